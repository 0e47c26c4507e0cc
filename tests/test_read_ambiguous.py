"""Numbers, dates and bytes that can be read in more than one way."""

import pytest
from files import PLAIN, read, same, series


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
def test_the_delimiter_or_another_value_settles_the_decimal_mark(
    delimiter, last, expected
):
    assert values(delimiter, "1,234", "2,345", last) == expected


@pytest.mark.parametrize(
    ("delimiter", "last"), [("|", "3,456"), ("\t", "3,456"), (";", "987")]
)
def test_a_decimal_mark_that_nothing_settles_is_refused(delimiter, last):
    with pytest.raises(ValueError, match="decimal mark or a thousands separator"):
        values(delimiter, "1,234", "2,345", last)


def test_vintages_with_two_digit_years_are_sorted_over_99_years():
    names = [f"GDP{year % 100:02}Q1" for year in range(1931, 2030)]
    lines = [["date", *names[::-1]], ["1929", *["1.5"] * 99], ["1930", *["2.5"] * 99]]
    assert list(read("\n".join(map(",".join, lines)))) == names


@pytest.mark.parametrize(
    "encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
)
def test_a_byte_order_mark_settles_the_encoding(encoding):
    """A Chinese title has none of the zero bytes that would show UTF-16 too."""
    title = "国内生产总值" * 20
    same(read(f"\ufeff{title}\n{PLAIN}".encode(encoding)))
