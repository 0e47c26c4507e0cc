"""Each message about dates has a remedy that gives the truth."""

import numpy as np
import pandas as pd
import pytest
from dense import close, walk
from files import by_date, following, table
from remedies import advises, each
from statsmodels.tsa.filters.bk_filter import bkfilter
from statsmodels.tsa.filters.hp_filter import hpfilter

import tsfilters as tsf

YEARS = {"2001": 1, "2002": 2}
QUARTERS = {"2001Q1": 1, "2001Q2": 2}
MONTHS = {"2001-01": 1, "2001-02": 2}
FISCAL = {"2001Q4": 1, "2002Q1": 2, "2002Q2": 3, "2002Q3": 4}
WINTER = {"2001-11": 1, "2001-12": 2, "2002-01": 3}
DAYS = {"2015-01-01": 1, "2015-01-02": 2}
JANUARY = {"2001-01-01": 1, "2001-01-02": 2}

PARTS = "d,y / 2001:1,1 / 2001:2,2"
SHORT = "d,y / 01-01-01,1 / 02-01-01,2"
MIXED = "d,y / 2001,1 / 2002,2 / 2001Q1,1 / 2001Q2,2"
COUNTS = "date,y / 20089,1 / 20090,2"
TWO_COUNTS = "quarter,x,y / 164,2001,1 / 165,2002,2"
COUNTER = "t,x,y / 1,2001,1 / 2,2002,2"
ONE_YEAR = "Year,Quarter,y / 2001,Q4,1 / ,Q1,2 / ,Q2,3 / ,Q3,4"
EACH_YEAR = ONE_YEAR.replace("/ ,", "/ 2001,")
NO_YEAR = "Year,Quarter,y / 2002,Q1,1 / ,Q2,2 / ,Q3,3 / ,Q4,4"
IRREGULAR = "date,y / 2001-01-01,1 / 2001-01-31,2 / 2001-03-02,3 / 2001-03-09,4"

# A mistake is a file, or a file and options. See `following` for the remedies.
SPELLINGS = [
    (PARTS, "Pass freq='Q'", {"freq": "Q"}, QUARTERS),
    (PARTS, "or freq='M'", {"freq": "M"}, MONTHS),
    ("d,y / 1/1/2015,1 / 2/1/2015,2", "dayfirst=True", {"dayfirst": True}, DAYS),
    ("d,y / 1/1/2015,1 / 1/2/2015,2", "dayfirst=False", {"dayfirst": False}, DAYS),
    (SHORT, "year is first, pass freq=", {"freq": "Y"}, YEARS),
    (SHORT, "Pass dayfirst=True", {"dayfirst": True}, JANUARY),
    (MIXED, "Choose with freq='Y'", {"freq": "Y"}, YEARS),
    (MIXED, "or freq='Q'", {"freq": "Q"}, QUARTERS),
    ((MIXED, {"freq": "W"}), "nothing weekly. Pass freq='Y'", {"freq": "Y"}, YEARS),
    ("d,y / 2001,1 / 2002,2 / 2003 YTD,9", "delete those", ("2003 YTD,9", ""), YEARS),
    (
        "d,y / 2000,0 / 2001,1 / 2OO2,2",
        "Correct the",
        ("OO", "00"),
        {"2000": 0} | YEARS,
    ),
    ("d,y / 2001,1 / 2002,2 / 1998-99,9", "delete it and", ("1998-99,9", ""), YEARS),
    ("d,y / 2015-01-01,1 / 2015-02-30,2", "Correct it", ("02-30", "01-02"), DAYS),
    (
        "d,y / 13/1/2015,1 / 1/14/2015,2",
        "Write all dates in one order",
        ("1/14", "14/1"),
        {"2015-01-13": 1, "2015-01-14": 2},
    ),
    (
        ("d,y / 13/1/2015,1 / 14/1/2015,2", {"dayfirst": False}),
        "check dayfirst=",
        {"dayfirst": True},
        {"2015-01-13": 1, "2015-01-14": 2},
    ),
    (
        "date,y / 2015.001,1 / 2015.094,2",
        "not years with quarters or months. Write the dates as",
        ("2015.001", "2015-01-01", "2015.094", "2015-02-04"),
        {"2015-01": 1, "2015-02": 2},
    ),
    (
        "date,y / 191201,1 / 200101,2",
        "of two digits each. Write the years in full",
        ("/ 19", "/ 2019", "/ 2001", "/ 202001"),
        {"2019-12": 1, "2020-01": 2},
    ),
    (
        "date,y / 2012-13,1 / 2013-04,2",
        "'2012-13' is a split year, but '2013-04' is not. Correct",
        ("-04", "-14"),
        {"2012": 1, "2013": 2},
    ),
    (
        "d,y / 2001Q4,1 / 2002Q1,2 / 2002-04-01,3 / 2002-07-01,4",
        "such as 2002-04-01 and 2001Q4. Use one spelling",
        ("-04-01", "Q2", "-07-01", "Q3"),
        FISCAL,
    ),
    (
        (IRREGULAR, {"freq": "M"}),
        "'y' has several values in 2001-01. Correct the dates",
        ("01-31", "02-01", "03-09", "04-01"),
        MONTHS | {"2001-03": 3, "2001-04": 4},
    ),
    (
        (IRREGULAR, {"freq": "M"}),
        "or leave out freq=",
        {"freq": None},
        {"2001-01-01": 1, "2001-01-31": 2, "2001-03-02": 3, "2001-03-09": 4},
    ),
]
COLUMNS = [
    ("date,y / 164,1 / 165,2", "Stata's counts qdate", ("date", "qdate"), QUARTERS),
    ("date,y / a1,1 / a2,2", "Write the dates as 1959Q1", (" a", " 2001Q"), QUARTERS),
    ("date,x,y / a1,2001,1 / a2,2002,2", "true dates with date=", {"date": "x"}, YEARS),
    (COUNTS, "Name the column 'statadate'", ("date", "statadate"), DAYS),
    (COUNTS, "'exceldate'", ("date", "exceldate"), {"1954-12-31": 1, "1955-01-01": 2}),
    (COUNTS, "convert it", ("20089", "2015-01-01", "20090", "2015-01-02"), DAYS),
    (
        "date,y / 14976,1 / 15007,2",
        "It is read as Stata's. Name the column",
        ("date", "statadate"),
        MONTHS,
    ),
    (
        "year,date,y / n/a,42005,1 / 1850,42006,2",
        "format them as dates",
        ("42005", "2015-01-01", "42006", "2015-01-02"),
        DAYS,
    ),
    (
        TWO_COUNTS,
        "Stata's counts under 'quarter'",
        {"date": "quarter"},
        {"x": {"2001Q1": 2001, "2001Q2": 2002}, "y": QUARTERS},
    ),
    (TWO_COUNTS, "numbers under 'x'. Choose with date=", {"date": "x"}, YEARS),
    (COUNTER, "pass date='x'", {"date": "x"}, {"t": YEARS, "y": YEARS}),
    (
        "t,y / 164,1851 / 165,1852",
        "add a column of dates",
        ("t,", "d,", "164", "2001", "165", "2002"),
        {"2001": 1851, "2002": 1852},
    ),
    (
        "year,q,y / 2001,1,1 / 2001,2,2",
        "list them in date=",
        {"date": ["year", "q"], "freq": "Q"},
        QUARTERS,
    ),
    ((MIXED, {"date": "D"}), "name of a column", {"date": "d", "freq": "Y"}, YEARS),
    ("y / 1 / 2", "needs a column", ("y / 1 / 2", "d,y / 2001,1 / 2002,2"), YEARS),
    (("d;y / 2001;1 / 2002;2", {"sep": ","}), "check also sep=", {"sep": ";"}, YEARS),
    (
        "d,y / 2001,1 / 2002,2 / 2010,3 / 2040,4 / 2041,5 / 2070,6",
        "and date=",
        {"date": "d"},
        YEARS | {"2010": 3, "2040": 4, "2041": 5, "2070": 6},
    ),
]
FISCAL_YEARS = [
    (
        NO_YEAR.replace("2002", "2001-02"),
        "fiscal_start=4",
        {"fiscal_start": 10},
        FISCAL,
    ),
    (
        NO_YEAR.replace("2002", "FY2002"),
        "fiscal_start=10",
        {"fiscal_start": 10},
        FISCAL,
    ),
    (ONE_YEAR, "a fiscal year as 2019-20", ("2001", "2001-02"), FISCAL),
    (ONE_YEAR, "out of order. Write the calendar", (",Q1", "2002,Q1"), FISCAL),
    (EACH_YEAR, "or a fiscal year as 2019-20", ("2001", "2001-02"), FISCAL),
    (EACH_YEAR, "each. Write the calendar", ("01,", "02,", "02,Q4", "01,Q4"), FISCAL),
    (ONE_YEAR.replace("2001", "FY2002"), "it ends, give", {"fiscal_start": 10}, FISCAL),
    (EACH_YEAR.replace("2001", "FY2002"), "begins with", {"fiscal_start": 10}, FISCAL),
    (
        "year,quarter,y / ,4,1 / 2002,1,2 / ,2,3 / ,3,4",
        "no year. Write it at the first",
        (",4,1", "2001,4,1"),
        FISCAL,
    ),
    (
        ("Year,Month,y / 2001-02,Nov,1 / ,Dec,2 / ,Jan,3", {"fiscal_start": 12}),
        "begin in month 11. Leave the option out",
        {"fiscal_start": None},
        WINTER,
    ),
    (
        ("Year,Month,y / 2001-02,1,1 / ,2,2 / ,3,3", {"fiscal_start": 11}),
        "Write them by name",
        (",1,", ",Nov,", ",2,", ",Dec,", ",3,", ",Jan,"),
        WINTER,
    ),
    (
        ("d,y / 2001Q1,1 / 2001Q2,2", {"fiscal_start": 10}),
        "calendar dates. Leave the option out",
        {"fiscal_start": None},
        QUARTERS,
    ),
    ((NO_YEAR, {"fiscal_start": 10}), "head the", ("Year", "Fiscal year"), FISCAL),
    *(
        (
            (NO_YEAR.replace("2002", "FY2002"), {"fiscal_start": start}),
            "Give its number, from 1 to 12",
            {"fiscal_start": 10},
            FISCAL,
        )
        for start in ("October", 0, 10.5)
    ),
]


@each(SPELLINGS + COLUMNS + FISCAL_YEARS)
def test_files(mistake, advice, followed, truth):
    assert by_date(following(mistake, advice, followed)) == truth


def test_a_century_of_short_years_is_written_in_full():
    dates = pd.period_range("1920Q1", "2019Q4", freq="Q")
    frame = pd.DataFrame({"date": dates.strftime("Q%q %y"), "y": 1.5})
    with advises("100 years or more. Write the years in full"):
        table(frame.to_csv(index=False))
    found = table(frame.assign(date=dates.strftime("Q%q %Y")).to_csv(index=False))
    assert list(found.index) == list(dates)


@pytest.mark.parametrize(
    ("options", "last"),
    [
        ({"freq": "Y"}, "2020"),
        ({"freq": "D"}, "2001-01-20"),
        ({"dayfirst": True}, "2001-01-20"),
    ],
)
def test_an_option_settles_whether_the_year_is_first(options, last):
    """The years 2001 to 2020, or the first 20 days of January 2001."""
    text = "date,y\n" + "".join(f"{i:02}-01-01,{i}.5\n" for i in range(1, 21))
    with advises("If it is first, pass freq='Y'; if it is last, pass dayfirst=True"):
        table(text)
    assert by_date(table(text, **options))[last] == 20.5


Y = walk(40)
DATES = pd.period_range("2001Q1", periods=40, freq="Q")
STARTS = DATES.to_timestamp()
SERIES = pd.Series(Y, DATES)
CYCLE = hpfilter(Y, 1600)[0]


def frame(**columns):
    return pd.DataFrame({**columns, "y": Y})


def and_one_more(dates, last):
    return pd.DataFrame({"date": [*dates, last], "y": [*Y, 1.0]})


def dated(dates):
    """Return a remedy that writes the column of dates anew."""
    return lambda data: tsf.hp(data.assign(date=dates))


def without_last(data):
    return tsf.hp(data[:-1])


LEVELS = frame().set_axis([DATES.year.rename("date"), DATES.quarter.rename("date")])
STEPS = frame(t=np.arange(40) / 4)
NO_DATE = frame(date=STARTS.where(STARTS != "2005-01-01"))
SLIP = frame(date=STARTS.where(STARTS != "2005-01-01", pd.Timestamp("2004-10-02")))
FRAMES = [
    (
        frame(a=DATES.astype(str), b=STARTS.astype(str)),
        "Name the one that dates the rows with date=",
        lambda data: tsf.hp(data, date="a"),
    ),
    (
        frame().set_axis(range(1901, 1941)),
        "pass the true freq=",
        lambda data: tsf.hp(data, freq="Q"),
    ),
    (
        LEVELS,
        "Name the levels, as in rename_axis(['year', 'quarter'])",
        lambda data: tsf.hp(data.rename_axis(["year", "quarter"])),
    ),
    (STEPS, "make it the index", lambda data: tsf.hp(data.set_index("t"), freq="Q")),
    (STEPS, "steps of 1", lambda data: tsf.hp(data.assign(t=range(40)), freq="Q")),
    (STEPS, "rename it", lambda d: tsf.hp(d.rename(columns={"t": "x"}), freq="Q")),
    (
        frame(date=(STARTS - pd.Timestamp("1960")).days),
        "Name the column 'statadate'",
        lambda data: tsf.hp(data.rename(columns={"date": "statadate"})),
    ),
    (and_one_more(DATES.astype(str), "Mean"), "drop its row", without_last),
    (and_one_more(DATES.astype(str), "2011"), "rows of one frequency", without_last),
    (and_one_more(STARTS, pd.NaT), "has values but no date. Give it", without_last),
    (
        and_one_more(range(40), None),
        "or drop those",
        lambda d: tsf.hp(d[:-1], freq="Q"),
    ),
    (NO_DATE, "Give it a date", dated(STARTS)),
    (frame(date=None), "some rows have no date. Fill", dated(DATES)),
    (SLIP, "follows 2004-10-01. Correct", dated(STARTS)),
    (
        and_one_more(STARTS, STARTS[-1] + pd.Timedelta(days=1)),
        "or resample them",
        lambda data: tsf.hp(data.resample("QS", on="date").first()),
    ),
    (SLIP, ".to_numpy() and freq=", lambda d: {"y": tsf.hp(d.y.to_numpy(), freq="Q")}),
    (
        frame(
            year=np.where(DATES.year > 2001, DATES.year, None), quarter=DATES.quarter
        ),
        "first periods have no year. Write it at the first",
        lambda data: tsf.hp(data.assign(year=[2001, *data["year"][1:]])),
    ),
]


@each([(*row, CYCLE) for row in FRAMES])
def test_frames(mistake, advice, followed, truth):
    with advises(advice):
        tsf.hp(mistake)
    close(followed(mistake)["y"], truth, 1e-8)


def test_the_order_of_day_and_month_is_given_where_a_frame_is_read():
    days = pd.date_range("2001-03-01", periods=12)
    data = pd.DataFrame({"date": days.strftime("%d/%m/%Y"), "y": Y[:12]})
    with advises("Pass dayfirst=True or dayfirst=False when the dates are read"):
        tsf.hp(data, lamb=10)
    for found in (
        table(data.to_csv(index=False), dayfirst=True),
        data.assign(date=pd.to_datetime(data["date"], dayfirst=True)),
    ):
        close(tsf.hp(found, lamb=10)["y"], hpfilter(Y[:12], 10)[0], 1e-8)


def test_a_mistyped_count_is_corrected():
    with advises("1000000 follows 38. Correct"):
        tsf.hp(frame(t=[*range(39), 10**6]), date="t", freq="Q")
    close(tsf.hp(frame(t=range(40)), date="t", freq="Q")["y"], CYCLE, 1e-8)


def test_unnamed_levels_of_years_are_named():
    annual = pd.Series(Y, range(1981, 2021))
    truth = hpfilter(Y, 6.25)[0]
    with advises("Pass freq='Y' or name the index 'year'"):
        tsf.hp(annual)
    close(tsf.hp(annual, freq="Y"), truth, 1e-8)
    close(tsf.hp(annual.rename_axis("year")), truth, 1e-8)
    panel = pd.concat({1: annual, 2: 2 * annual}).swaplevel()
    with advises("or rename_axis(['year', 'unit'])"):
        tsf.hp(panel, freq="Y")
    close(tsf.hp(panel.rename_axis(["year", "unit"])), [*truth, *2 * truth], 1e-8)


def test_a_row_with_no_unit_is_given_one():
    with advises("position 39 has values but no unit. Give it a unit"):
        tsf.hp(frame(date=DATES, geo=["A"] * 39 + [None]), by="geo")
    close(tsf.hp(frame(date=DATES, geo="A"), by="geo")["y"], CYCLE, 1e-8)


FREQUENCIES = "Use 'Y', 'Q', 'M', 'W', 'D', 'B' or the number"
LENGTHS = "Give a number of observations, or a time such as '6Q', '18M'"
BAND = [
    ({"freq": "quarters"}, f"is not known. {FREQUENCIES}", {"freq": "Q"}),
    ({"freq": ["Q"]}, f"is not a frequency. {FREQUENCIES}", {"freq": 4}),
    ({"low": np.nan}, "is NaN. Give a number of observations", {"low": 6}),
    ({"low": "six"}, LENGTHS, {"low": "6Q"}),
    ({"low": pd.Timedelta(days=548)}, LENGTHS, {"low": "18M"}),
    ({"K": "35M"}, "not 11.6667. Give one, such as K=12", {"K": 12}),
]


@each([(*row, bkfilter(Y, 6, 32, 12)) for row in BAND])
def test_frequencies_and_lengths_of_time(mistake, advice, followed, truth):
    with advises(advice):
        tsf.bk(SERIES, **mistake)
    close(tsf.bk(SERIES, **followed).dropna(), truth, 1e-8)


ONE_DATE = "Write one date, such as 2020Q2, 2020-04 or 2020"
SPAN = "For a span, write exclude=slice("
LABELS = [
    ("crisis", ONE_DATE, "2008Q4", ("2008Q4", "2008Q4")),
    ("", ONE_DATE, "2008", ("2008Q1", "2008Q4")),
    ("2008-2010", SPAN, slice("2008Q1", "2010Q4"), ("2008Q1", "2010Q4")),
    ("2008-09", SPAN, slice("2008", "2009"), ("2008Q1", "2009Q4")),
    ("1/10/2008", "Write a calendar date such as", "2008-10-01", ("2008Q4", "2008Q4")),
    ("Q3 2008-09", "Write a calendar date such as", "2008Q4", ("2008Q4", "2008Q4")),
]


@each(LABELS)
def test_a_date_as_an_argument(mistake, advice, followed, truth):
    """The trend of a line is that line, once the dates of a slump are excluded."""
    line = pd.Series(np.arange(40.0), DATES)
    slump = pd.Series(0.0, DATES)
    slump[slice(*truth)] = -5
    with advises(advice):
        tsf.hp(line + slump, exclude=mistake)
    close(tsf.hp(line + slump, exclude=followed), slump, 1e-8)


def test_the_date_of_a_break_is_written_as_one():
    shifted = pd.Series(np.arange(40.0) + 5 * (DATES.year >= 2008), DATES)
    with advises(f"breaks: '2007-2008' is not a date. {ONE_DATE}"):
        tsf.hp(shifted, breaks="2007-2008")
    close(tsf.hp(shifted, breaks="2008"), np.zeros(40), 1e-8)
