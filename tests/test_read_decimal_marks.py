"""A number such as 1,234, which the file must show how to read."""

import pytest
from files import read, series


def values(delimiter, *cells):
    rows = [f'{2001 + i}{delimiter}"{cell}"' for i, cell in enumerate(cells)]
    return list(series(read("\n".join([f"year{delimiter}y", *rows]))).values())


@pytest.mark.parametrize(
    ("delimiter", "last", "expected"),
    [
        (";", "3,456", [1.234, 2.345, 3.456]),
        (",", "3,456", [1234, 2345, 3456]),
        ("|", "987", [1234, 2345, 987]),
        ("\t", "987", [1234, 2345, 987]),
        ("|", "3,5", [1.234, 2.345, 3.5]),
    ],
)
def test_the_delimiter_or_another_value_settles_it(delimiter, last, expected):
    assert values(delimiter, "1,234", "2,345", last) == expected


@pytest.mark.parametrize(
    ("delimiter", "last"), [("|", "3,456"), ("\t", "3,456"), (";", "987")]
)
def test_it_is_refused_if_nothing_settles_it(delimiter, last):
    with pytest.raises(ValueError, match="decimal mark or a thousands separator"):
        values(delimiter, "1,234", "2,345", last)
