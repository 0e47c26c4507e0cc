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


# The years 2001 to 2020, or the first 20 days of January 2001.
YEARS_OR_DAYS = "date,y\n" + "".join(f"{i:02}-01-01,{i}.5\n" for i in range(1, 21))


def test_a_year_that_may_be_first_or_last_is_refused():
    with pytest.raises(ValueError, match=r"year first or last.* freq='Y'"):
        read(YEARS_OR_DAYS)


@pytest.mark.parametrize(
    ("options", "last"),
    [
        ({"freq": "Y"}, "2020"),
        ({"freq": "D"}, "2001-01-20"),
        ({"dayfirst": True}, "2001-01-20"),
    ],
)
def test_an_option_settles_whether_the_year_is_first(options, last):
    assert series(read(YEARS_OR_DAYS, **options))[last] == 20.5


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
