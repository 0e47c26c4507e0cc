"""Dates that a file holds as Stata's counts of periods, or as counts of days."""

import io

import pandas as pd
import pytest
from files import read, series, table

import tsfilters as tsf

STATA, SPREADSHEET = pd.Timestamp("1960-01-01"), pd.Timestamp("1899-12-30")


def saved(frame, kind):
    if kind == "csv":
        return frame.to_csv(index=False)
    stream = io.BytesIO()
    if kind == "dta":
        frame.to_stata(stream, write_index=False)
    else:
        pytest.importorskip("openpyxl")
        frame.to_excel(stream, index=False)
    return stream.getvalue()


@pytest.mark.parametrize("kind", ["csv", "dta", "xlsx"])
@pytest.mark.parametrize("chosen", [False, True])
@pytest.mark.parametrize(
    ("heading", "number", "first", "last"),
    [
        ("mdate", 708, "2019-01", "2019-05"),
        ("ym", 708, "2019-01", "2019-05"),
        ("qdate", 236, "2019Q1", "2020Q1"),
        ("quarter", 236, "2019Q1", "2020Q1"),
        ("qdate", -2, "1959Q3", "1960Q3"),
        ("hdate", 118, "2019Q1", "2021Q1"),
        ("wdate", 2080, "1999-12-26/2000-01-01", "2000-01-23/2000-01-29"),
        ("ddate", 20089, "2015-01-01", "2015-01-05"),
        ("ddate", 366, "1961-01-01", "1961-01-05"),
    ],
)
def test_statas_periods(heading, number, first, last, chosen, kind):
    jobs = [1851, 1852, 1854, 1855, 1856]
    frame = pd.DataFrame({heading: range(number, number + 5), "jobs": jobs})
    found = read(saved(frame, kind), date=heading if chosen else None)
    assert found.to_dict("list") == {"jobs": jobs}
    assert [str(date) for date in found.index[[0, -1]]] == [first, last]


def test_a_panel_with_years_beside_statas_quarters():
    found = table(
        "country,year,qdate,y / A,2019,239,1 / A,2020,240,2 / B,2019,239,3 / "
        "B,2020,240,4"
    )
    assert list(found.index.astype(str)) == ["2019Q4", "2020Q1"]
    assert found.to_dict("list") == {"A": [1, 2], "B": [3, 4]}


def test_months_that_are_a_series_stay_one():
    found = table("year,months / 2001,14 / 2002,15 / 2003,16 / 2004,17 / 2005,18")
    assert series(found)["2004"] == 17


def day_numbers(days, epoch, heading="date"):
    return pd.DataFrame({heading: (days - epoch).days, "y": 1.5})


def months(first):
    return pd.period_range(first, periods=14, freq="M")


FIRSTS = months("2015-01").to_timestamp()
LASTS = months("2015-01").to_timestamp(how="end").normalize()
OLD_FIRSTS = months("1955-01").to_timestamp()
OLD_LASTS = months("1955-01").to_timestamp(how="end").normalize()
EVERY_DAY = pd.date_range("2015-01-01", periods=14)


@pytest.mark.parametrize("date", [False, True])
@pytest.mark.parametrize(
    ("days", "epoch", "heading", "kind"),
    [
        (LASTS, STATA, "date", "csv"),
        (pd.bdate_range("2015-01-01", periods=14), STATA, "date", "csv"),
        (FIRSTS, STATA, "sasdate", "csv"),
        (FIRSTS, STATA, "date", "dta"),
        (EVERY_DAY, STATA, "statadate", "xlsx"),
        (OLD_FIRSTS, SPREADSHEET, "date", "csv"),
        (OLD_LASTS, SPREADSHEET, "exceldate", "csv"),
        (LASTS, SPREADSHEET, "date", "csv"),
        (FIRSTS, SPREADSHEET, "date", "dta"),
    ],
)
def test_the_epoch_that_a_file_shows(days, epoch, heading, kind, date):
    content = saved(day_numbers(days, epoch, heading), kind)
    found = read(content, date=heading if date else None)
    assert list(found.index) == list(days.to_period(found.index.freq))


@pytest.mark.parametrize(("days", "epoch"), [(FIRSTS, STATA), (OLD_LASTS, SPREADSHEET)])
def test_a_column_of_years_shows_the_epoch(days, epoch):
    found = read(saved(day_numbers(days, epoch).assign(year=days.year), "csv"))
    assert list(found.index) == list(days.to_period("M"))


@pytest.mark.parametrize("date", [None, "date"])
def test_statas_first_days_are_a_spreadsheets_last_days(date):
    with pytest.warns(tsf.FilterWarning, match="1954-12-31.*as Stata's.*exceldate"):
        found = read(saved(day_numbers(FIRSTS, STATA), "csv"), date=date)
    assert list(found.index) == list(months("2015-01"))


@pytest.mark.parametrize("date", [None, "date"])
def test_an_epoch_that_nothing_shows(date):
    frame = day_numbers(EVERY_DAY, STATA)
    with pytest.raises(ValueError, match=r"2015-01-01 in Stata.*statadate"):
        read(saved(frame, "csv"), date=date)
    with pytest.warns(tsf.FilterWarning, match="read as a spreadsheet's"):
        assert str(read(saved(frame, "xlsx"), date=date).index[0]) == "1954-12-31"


@pytest.mark.parametrize(("is_1904", "first"), [(False, 43466), (True, 42004)])
def test_a_workbooks_own_epoch(is_1904, first):
    # Excel's two date systems are 1,462 days apart.
    openpyxl = pytest.importorskip("openpyxl")
    book, stream = openpyxl.Workbook(), io.BytesIO()
    if is_1904:
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for row in [["date", "y"], [first, 1.5], [first + 1, 2.5], [first + 2, 3.5]]:
        book.active.append(row)
    book.save(stream)
    found = series(read(stream.getvalue()))
    assert found == {"2019-01-01": 1.5, "2019-01-02": 2.5, "2019-01-03": 3.5}
