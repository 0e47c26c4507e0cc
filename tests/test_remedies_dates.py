"""Each message about dates or a file's layout has a remedy that gives the truth."""

import numpy as np
import pandas as pd
import pytest
from dense import close, walk
from files import series, table
from statsmodels.tsa.filters.hp_filter import hpfilter

import tsfilters as tsf

YEARS = {"2001": 1, "2002": 2}
QUARTERS = {"2001Q1": 1, "2001Q2": 2}
FISCAL = {"2001Q4": 1, "2002Q1": 2, "2002Q2": 3, "2002Q3": 4}
DAYS = {"2015-01-01": 1, "2015-01-02": 2}

# The file, the advice, how it is followed, and the truth. A pair is an edit of the
# file, and a dict holds the options.
FILES = [
    ("d,y / 2001:1,1 / 2001:2,2", "Pass freq='Q'", {"freq": "Q"}, QUARTERS),
    ("d,y / 1/1/2015,1 / 2/1/2015,2", "dayfirst=True", {"dayfirst": True}, DAYS),
    (
        "d,y / 01-01-01,1 / 02-01-01,2",
        "year is first, pass freq=",
        {"freq": "Y"},
        YEARS,
    ),
    ("d,y / 2001,1 / 2002,2 / 2001Q1,8 / 2001Q2,9", "freq='Y'", {"freq": "Y"}, YEARS),
    (
        "date,y / 164,1 / 165,2",
        "head Stata's counts qdate",
        ("date", "qdate"),
        QUARTERS,
    ),
    ("date,y / 20089,1 / 20090,2", "'statadate'", ("date", "statadate"), DAYS),
    ("date,x,y / a1,2001,1 / a2,2002,2", "true dates with date=", {"date": "x"}, YEARS),
    (
        "year,q,y / 2001,1,1 / 2001,2,2",
        "list them in date=",
        {"date": ["year", "q"], "freq": "Q"},
        QUARTERS,
    ),
    (
        "d,y / 2001,1 / 2002,2 / 2003 YTD,9",
        "delete those",
        (" / 2003 YTD,9", ""),
        YEARS,
    ),
    ("d,y / 2001,1 / 2001,1 / 2002,2", "Delete the repeat", ("y / 2001,1", "y"), YEARS),
    ("d,y / 2001,1M / 2002,2M", "with no unit", ("M", ""), YEARS),
    (
        "Year,Quarter,y / 2001-02,Q1,1 / ,Q2,2 / ,Q3,3 / ,Q4,4",
        "fiscal_start=",
        {"fiscal_start": 10},
        FISCAL,
    ),
    (
        "d,y / FY2002 Q1,1 / Q2,2 / Q3,3 / Q4,4",
        "fiscal_start=10",
        {"fiscal_start": 10},
        FISCAL,
    ),
    (
        "Year,Quarter,y / 2001,Q4,1 / ,Q1,2 / ,Q2,3 / ,Q3,4",
        "a fiscal year as 2019-20",
        ("2001", "2001-02"),
        FISCAL,
    ),
    (
        "year,quarter,y / ,4,1 / 2002,1,2 / ,2,3 / ,3,4",
        "Write it at the first",
        (",4,1", "2001,4,1"),
        FISCAL,
    ),
    (
        "d,y / 2001,1 / 2002,2 / 1998-99,9",
        "delete it and its values",
        (" / 1998-99,9", ""),
        YEARS,
    ),
    (
        "d,y,z / 2001,1,1 / 2002,2,2 / d,a,b / 2003,3,3",
        "a file or a sheet of its own",
        (",z / 2001,1,1 / 2002,2,2 / d,a,b / 2003,3,3", " / 2001,1 / 2002,2"),
        YEARS,
    ),
    (
        "d,y / 2001,1 / 2002,2,000",
        "Put quotes around numbers",
        ("2,000", '"2,000"'),
        {"2001": 1, "2002": 2000},
    ),
    ('d,y / 2001,"1 / 2002,2', "Close or remove it", ('"', ""), YEARS),
    ("d;y / 2001;1.000 / 2002;2.000", "Pass decimal='.'", {"decimal": "."}, YEARS),
    ("d,y / 2015-01-01,1 / 2015-02-30,2", "Correct it", ("02-30", "01-02"), DAYS),
    (
        "d,y / 13/1/2015,1 / 1/14/2015,2",
        "Write all dates in one order",
        ("1/14", "14/1"),
        {"2015-01-13": 1, "2015-01-14": 2},
    ),
    (
        "t,y / 164,1851 / 165,1852",
        "add a column of dates",
        ("t,y / 164,1851 / 165", "d,y / 2001,1851 / 2002"),
        {"2001": 1851, "2002": 1852},
    ),
    (
        "k,date,y / A,2001,1 / a,2002,2 / A,2000, / a,2001,",
        "spell them alike",
        ("a,2002,2 / A,2000, / a,2001,", "A,2002,2"),
        YEARS,
    ),
]


@pytest.mark.parametrize(("text", "advice", "remedy", "truth"), FILES)
def test_files(text, advice, remedy, truth):
    # Warnings are errors in these tests.
    with pytest.raises((ValueError, tsf.FilterWarning), match=advice):
        table(text)
    if isinstance(remedy, dict):
        found = table(text, **remedy)
    else:
        found = table(text.replace(*remedy))
    assert series(found) == truth


def test_the_months_of_a_fiscal_year_are_written_by_name():
    months = pd.period_range("2018-04", "2020-03", freq="M")
    years = np.repeat(["2018-19", "2019-20"], 12)

    def written(names):
        frame = pd.DataFrame({"Year": years, "Month": names, "y": np.arange(24) / 2})
        return table(frame.to_csv(index=False))

    with pytest.raises(ValueError, match="Write them by name"):
        written(np.tile(range(1, 13), 2))
    assert list(written(months.strftime("%b")).index) == list(months)


Y = walk(40)
DATES = pd.period_range("2001Q1", periods=40, freq="Q")
STARTS = DATES.to_timestamp()
FRAMES = [
    (
        pd.DataFrame({"a": DATES.astype(str), "b": STARTS.astype(str), "y": Y}),
        "Name the one that dates the rows with date=",
        lambda data: tsf.hp(data, date="a"),
    ),
    (
        pd.DataFrame({"y": Y}, range(1901, 1941)),
        "pass the true freq=",
        lambda data: tsf.hp(data, freq="Q"),
    ),
    (
        pd.DataFrame({"y": Y}, [DATES.year, DATES.quarter]),
        "taken as annual|Name the levels",
        lambda data: tsf.hp(data.rename_axis(["year", "quarter"])),
    ),
    (
        pd.DataFrame({"t": np.arange(40) / 4, "y": Y}),
        "make it the index.*pass freq=",
        lambda data: tsf.hp(data.set_index("t"), freq="Q"),
    ),
    (
        pd.DataFrame({"date": (STARTS - pd.Timestamp("1960")).days, "y": Y}),
        "Name the column 'statadate'",
        lambda data: tsf.hp(data.rename(columns={"date": "statadate"})),
    ),
    (
        pd.DataFrame({"date": [*DATES.astype(str), "Mean"], "y": [*Y, Y.mean()]}),
        "drop its row",
        lambda data: tsf.hp(data[:-1]),
    ),
    (
        pd.DataFrame({"date": [*DATES.astype(str), "2011"], "y": [*Y, 1.0]}),
        "Keep the rows of one frequency",
        lambda data: tsf.hp(data[:-1]),
    ),
]


@pytest.mark.parametrize(("data", "advice", "remedy"), FRAMES)
def test_frames(data, advice, remedy):
    with pytest.raises((ValueError, tsf.FilterWarning), match=advice):
        tsf.hp(data)
    close(remedy(data)["y"], hpfilter(Y, 1600)[0], 1e-8)
