"""The errors about a file's encoding name a remedy that brings the data back."""

import re

import pytest
from files import read

MONTHS = [f"2020年{month}月" for month in (1, 2, 3)]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [("gbk", "工业生产"), ("shift_jis", "鉱工業"), ("big5", "工業")],
)
def test_the_suggested_encoding_reads_the_file(encoding, name, across):
    rows = [["日期", *MONTHS], [name, "1.5", "2.5", "3.5"]]
    lines = rows if across else zip(*rows, strict=True)
    raw = "\r\n".join(map(",".join, lines)).encode(encoding)
    with pytest.raises(ValueError, match="encoding=") as error:
        read(raw)
    (suggested,) = re.findall(r"encoding='(\w+)'", str(error.value))
    frame = read(raw, encoding=suggested)
    assert frame.to_dict("list") == {name: [1.5, 2.5, 3.5]}
    assert list(frame.index.astype(str)) == ["2020-01", "2020-02", "2020-03"]


def test_legible_dates_leave_the_encoding_to_a_warning():
    text = "2020年1月\ndate,工业\n2020-01,1.5\n2020-02,2.5\n2020-03,3.5\n"
    with pytest.warns(UserWarning, match="encoding="):
        assert read(text.encode("gbk")).iloc[:, -1].tolist() == [1.5, 2.5, 3.5]
    assert list(read(text.encode("gbk"), encoding="gbk")) == ["工业"]
