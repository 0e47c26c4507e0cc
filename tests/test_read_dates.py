"""How the reader finds the dates of a table, and their frequency."""

from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from dense import close
from files import DATES, manuals_spellings, read, series, table
from hypothesis import given
from hypothesis import strategies as st

import tsfilters as tsf
from tsfilters.dates.parsing import Hints, parse_dates


@pytest.mark.parametrize(
    ("dates", "labels"),
    [
        (["1999-06-30", "2000-06-30", "2001-06-30"], ["1999", "2000", "2001"]),
        (["1959-02-01", "1959-05-01", "1959-08-01"], ["1959Q1", "1959Q2", "1959Q3"]),
        (["2020-H1", "2020-H2", "2021-H1"], ["2020Q1", "2020Q3", "2021Q1"]),
        (
            ["2024-01-05", "2024-01-12", "2024-01-19"],
            ["2023-12-30/2024-01-05", "2024-01-06/2024-01-12", "2024-01-13/2024-01-19"],
        ),
        (
            ["2024-01-04", "2024-01-05", "2024-01-08"],
            ["2024-01-04", "2024-01-05", "2024-01-08"],
        ),
    ],
)
def test_periods(dates, labels):
    found = read("date,y\n" + "".join(f"{date},1.5\n" for date in dates))
    assert list(found.index.astype(str)) == labels


def test_mixed_frequencies():
    stacked = "period,y\n2001,7\n2002,8\n" + "".join(
        f"{d},{i}\n" for i, d in enumerate(DATES)
    )
    months = pd.date_range("2001", periods=12, freq="MS")
    beside = "date,m,q\n" + "".join(
        f"{d:%Y-%m-%d},{i},{'' if i % 3 else i}\n" for i, d in enumerate(months)
    )
    long = "geo,period,y\nA,2001,7\nA,2002,8\nB,2001Q1,1\nB,2001Q2,2\n"
    wide = "period,a,b\n2001,7,\n2002,8,\n2001Q1,,1\n2001Q2,,2\n"
    for text, freq, values, left_out in [
        (stacked, "Y", [7, 8], None),
        (stacked, "Q", range(5), None),
        (beside, "M", range(12), "q"),
        (beside, "Q", [0, 3, 6, 9], "m"),
        (long, "Y", [7, 8], "B"),
        (long, "Q", [1, 2], "A"),
        (wide, "Y", [7, 8], "b"),
        (wide, "Q", [1, 2], "a"),
    ]:
        with pytest.raises(ValueError, match=f"mixes.*freq='{freq}'"):
            read(text)
        named = pytest.warns(tsf.FilterWarning, match=rf"left out: '{left_out}'\.")
        with named if left_out else nullcontext():
            close(read(text, freq=freq), np.array(values)[:, None])
    with pytest.raises(ValueError, match="nothing weekly"):
        read(beside, freq="W")


def test_annual_figures_among_the_months():
    months = ",".join(pd.period_range("2000-01", periods=12, freq="M").strftime("%b"))
    rows = "".join(f"{y},{','.join(map(str, range(14)))}\n" for y in (2019, 2020))
    with pytest.warns(UserWarning, match="Only the columns Jan to Dec"):
        close(read(f"Year,{months},HALF1,HALF2\n{rows}")["value"], [*range(12)] * 2)
    rows = "".join(f"{y},M{k:02},{k}.5\n" for y in (2019, 2020) for k in range(1, 14))
    close(read(f"Year,Period,v\n{rows}", freq="M")["v"], [*np.arange(1.5, 13)] * 2)
    close(read(f"Year,Period,v\n{rows}", freq="Y")["v"], [13.5, 13.5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,A,date,B 2010,1,2012,12 2011,2,2013,13 2012,3,2014,14", "second table"),
        ("d,A,,e,B 2010-01,1,,2010-01,5 2010-02,2,,2010-04,6", "second table"),
        ("geo,2015,2016 A,1,2 B,4,5 geo,2018,2019 A,7,8 B,9,9.5", "second table"),
        ("Year,A,B 2018,1,10 2019,2,20 Year,B,A 2020,30,3 2021,40,4", "second table"),
        ("Year,Q2,Q3,Q4,Q1 2018,1,2,3,4 2019,5,6,7,8", "calendar year"),
        ("Year,Quarter,y 2019,Q3,1 ,Q4,2 ,Q1,3 ,Q2,4", "out of order"),
        (",,2019,, ,Q1,Q2,Q3,Q4 GDP,1,2,3,4", "first periods have no year"),
    ],
)
def test_values_are_not_put_on_doubtful_dates(text, message):
    with pytest.raises(ValueError, match=message):
        read(text.replace(" ", "\n"))


@pytest.mark.parametrize("heading", ["date", "Month", "Week ending", ""])
def test_day_numbers(heading):
    found = table(f"{heading},jobs / 43466,1851 / 43497,1852 / 43525,1854 / 43556,1855")
    assert series(found) == {
        "2019-01": 1851,
        "2019-02": 1852,
        "2019-03": 1854,
        "2019-04": 1855,
    }


def test_weekly_day_numbers():
    found = table("Week ending,jobs / 43469,1851 / 43476,1852 / 43483,1853")
    assert list(found.index) == list(
        pd.period_range("2019-01-04", periods=3, freq="W-FRI")
    )


@pytest.mark.parametrize("first", [1, 200, 1546300800])
def test_a_column_headed_as_the_date_is_never_data(first):
    rows = " / ".join(f"{first + i},{1851 + i},2.5" for i in range(4))
    with pytest.raises(ValueError, match=f"row 2, column 1, '{first}' is not a date"):
        table(f"date,jobs,rate / {rows}")


@pytest.mark.parametrize("form", ["%y-%m-%d", "%y/%m/%d", "%d-%m-%y", "%m/%d/%y"])
@pytest.mark.parametrize(
    ("start", "count", "freq"),
    [("2010", 168, "M"), ("2001", 48, "M"), ("1995", 60, "Q")],
)
def test_two_digit_years_make_a_regular_grid(form, start, count, freq):
    dates = pd.period_range(start, periods=count, freq=freq)
    text = "".join(f"{day},1.5\n" for day in dates.to_timestamp().strftime(form))
    assert list(read(text).index) == list(dates)


@pytest.mark.parametrize(
    "cells",
    [
        ["1994/ 7- 9.", "10-12.", "1995/ 1- 3."],
        ["1994年7-9月期", "1994年10-12月期", "1995年1-3月期"],
        ["Sep Qtr 1994", "Dec Qtr 1994", "Mar Qtr 1995"],
        ["199403", "199404", "199501"],
        ["1994 3/4", "1994 4/4", "1995 1/4"],
        ["Third quarter 1994", "Fourth quarter 1994", "First quarter 1995"],
        ["Jul-Sep 1994", "Oct-Dec 1994", "Jan-Mar 1995"],
    ],
)
def test_quarters_around_the_world(cells):
    found = read(",GDP\n" + "".join(f"{c},{i}\n" for i, c in enumerate(cells)))
    assert series(found) == {"1994Q3": 0, "1994Q4": 1, "1995Q1": 2}


def test_quarters_as_six_digits_in_a_frame():
    dates = [100 * year + part for year in range(1984, 1994) for part in (1, 2, 3, 4)]
    frame = pd.DataFrame({"date": dates, "y": np.sin(np.arange(40))})
    assert tsf.HPFilter(frame, missing="raise").freq == 4


@pytest.mark.parametrize("years", [[1, 730, 2016, 2017], [998, 999, 1000, 1001]])
def test_early_years(years):
    found = read("country,year,y\n" + "".join(f"GBR,{year},1.5\n" for year in years))
    assert found.index.dtype == pd.PeriodDtype("Y")
    assert list(found.index.year) == years


def test_a_year_that_lost_a_digit_is_not_early():
    with pytest.raises(ValueError, match="'199' is not a date"):
        table("year,y / 1998,1 / 199,2 / 2000,3 / 2001,4")


def test_half_years_and_averages_among_bls_months():
    codes = [*(f"M{month:02}" for month in range(1, 13)), "S01", "S02", "S03"]
    rows = [f"{y},{code},{i}.5" for y in (2019, 2020) for i, code in enumerate(codes)]
    found = read("\n".join(["year,period,cpi", *rows]), freq="M")
    assert list(found.index) == list(pd.period_range("2019", periods=24, freq="M"))
    close(found["cpi"], [*np.arange(0.5, 12)] * 2)


@pytest.mark.parametrize(("cell", "meaning"), list(manuals_spellings()))
def test_the_manuals_spellings(cell, meaning):
    (date,) = parse_dates(np.array([cell], dtype=object), Hints())
    assert str(date).removesuffix(" 00:00:00") == meaning


@pytest.mark.parametrize("heading", ["Day visitors", "Period sales"])
def test_numbers_that_contradict_the_years_are_no_day_numbers(heading):
    found = table(f"year,{heading} / 2001,40000 / 2002,40365 / 2003,40730")
    assert series(found) == {"2001": 40000, "2002": 40365, "2003": 40730}


def test_ordinals_alone_are_no_quarters():
    found = table("year,First,Second,Third,Fourth / 2001,1,2,3,4 / 2002,5,6,7,8")
    assert list(found) == ["First", "Second", "Third", "Fourth"]


@pytest.mark.parametrize("freq", [None, "Q"])
@pytest.mark.parametrize("step", [2, 4])
def test_a_series_that_skips_quarters_is_quarterly(freq, step):
    dates = pd.period_range("2001Q1", periods=20, freq="Q", name="Quarter")
    frame = pd.DataFrame({"A": np.arange(20.0), "B": np.nan}, dates)
    frame.loc[dates[::step], "B"] = 5.5
    found = read(frame.to_csv(), freq=freq)
    assert found.index.equals(dates)
    close(found, frame)


@pytest.mark.parametrize("heading", ["t", "wave", "month"])
def test_a_series_beside_a_counter_is_not_taken_for_years(heading):
    text = f"{heading},emp,y / 1,1990,5.5 / 2,1991,6.5 / 3,1992,7.5"
    with pytest.raises(ValueError, match="pass date='emp'"):
        table(text)
    assert table(text, date="emp")["y"].to_dict()[pd.Period("1991", "Y")] == 6.5


@given(
    st.lists(
        st.integers(4000, 9000).map(lambda n: n / 4) | st.integers(10_000, 230_000),
        min_size=6,
        max_size=6,
    ),
    st.sampled_from([(2, 3), (3, 2)]),
    st.sampled_from(["", "region", "year"]),
    st.booleans(),
)
def test_values_that_look_like_dates_are_values(values, shape, corner, across):
    years = pd.Index(range(2019, 2019 + shape[0]), name=corner)
    frame = pd.DataFrame(np.reshape(values, shape), years).add_prefix("s")
    laid_out = frame.T.rename_axis(corner) if across else frame
    found = read(laid_out.to_csv(float_format="%g"))
    assert list(found.index.year) == list(years)
    close(found, frame)


def test_years_and_months_written_as_floats():
    found = table("year,month,y / 2001.0,12.0,1 / 2002.0,1.0,2 / ,2.0,3")
    assert series(found) == {"2001-12": 1, "2002-01": 2, "2002-02": 3}


def test_four_calendar_weeks_need_freq():
    text = "date,y / 2021KW01,1 / 2021KW02,2"
    assert series(table(text)) == {"2021Q1": 1, "2021Q2": 2}
    assert table(text, freq="W").index[0] == pd.Period("2021-01-04", "W")
