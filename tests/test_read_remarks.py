"""Dates that carry words: they are read or refused, and never dropped."""

import io

import pandas as pd
import pytest
from files import read, series, table
from hypothesis import given
from hypothesis import strategies as st

SPELLINGS = [
    (["2017", "2018", "2019", "2020"], "2017", "Y"),
    (["2016-17", "2017-18", "2018-19", "2019-20"], "2016", "Y"),
    (["2019Q1", "2019Q2", "2019Q3", "2019Q4"], "2019Q1", "Q"),
    (["Jan 2020", "Feb 2020", "Mar 2020", "Apr 2020"], "2020-01", "M"),
    (["Oct-19", "Nov-19", "Dec-19", "Jan-20"], "2019-10", "M"),
    (["2019-10", "2019-11", "2019-12", "2020-01"], "2019-10", "M"),
    (["31/01/2020", "29/02/2020", "31/03/2020", "30/04/2020"], "2020-01", "M"),
]
KNOWN = [
    *("{} (provisional)", "{} (Estimate)", "{} [revised]", "{} forecast", "{} (flash)"),
    *("{} (est)", "{} (RE)", "{} (1st AE)", "{} proj.", "{} 1/", "{}²", "{} (1)"),
    *("{} - Budget estimate", "{}, prelim.*", "Forecast {}", "{}F", "{} (vorläufig)"),
]
UNKNOWN = ["{} YTD", "{} (first nine months)", "{} staff baseline", "{}† ennuste"]
TABLES = {
    "spelling": st.sampled_from(SPELLINGS),
    "newest_first": st.booleans(),
    "across": st.booleans(),
}


def laid_out(dates, newest_first, across):
    frame = pd.DataFrame({"GDP": [1, 2, 3, 4]}, pd.Index(dates, name="Period"))
    if newest_first:
        frame = frame[::-1]
    return (frame.T if across else frame).to_csv()


@pytest.mark.parametrize("form", KNOWN)
@given(marked=st.sets(st.integers(0, 3), min_size=1), **TABLES)
def test_remarks_are_passed_over(form, marked, spelling, newest_first, across):
    cells, first, freq = spelling
    cells = [form.format(c) if i in marked else c for i, c in enumerate(cells)]
    found = read(laid_out(cells, newest_first, across))
    dates = pd.period_range(first, periods=4, freq=freq)
    assert found["GDP"].to_dict() == dict(zip(dates, [1, 2, 3, 4], strict=True))


@pytest.mark.parametrize("form", UNKNOWN)
@given(place=st.sampled_from([0, 3]), **TABLES)
def test_other_words_are_refused(form, place, spelling, newest_first, across):
    cells = list(spelling[0])
    cells[place] = form.format(cells[place])
    with pytest.raises(ValueError, match="is not a date, but there are numbers"):
        read(laid_out(cells, newest_first, across))


@pytest.mark.parametrize(
    "text",
    [
        "Year,GDP / 2018,1 / 2019,2 / Outlook for 2020,3",
        "Year,GDP / 2018,1 / 2019,2 /  / 2025 high scenario,3",
        "Year,A,B / 2018,1,2 / 2019,2, / 2020 staff baseline,,3",
        "Year,GDP / 2018,1 / 2019,2 / 2020_nowcasting_value,3",
        "Year,GDP / 2018,1 / 2019,2 / 2020 as projected by the staff,1987",
        "qdate,GDP / 236,1 / 237,2 / 238 (provisional),3",
        "date,GDP / 43466,1 / 43497,2 / 43525 (provisional),3",
        "Year,Quarter,GDP / 2019,Q2,1 / ,Q3,2 / ,Q4 so far,3",
        "geo,year,y / A,2019,1 / A,2020,2 / B,2019,3 / B,2020 staff baseline,4",
    ],
)
def test_no_row_that_continues_the_dates_is_dropped(text):
    with pytest.raises(ValueError, match="is not a date"):
        table(text)


@pytest.mark.parametrize(
    "text",
    [
        "Year,Quarter,GDP / 2019,Q3,1 / ,Q4 (revised),2 / 2020 (provisional),Q1,3",
        "Period,GDP / 2019 Q3,1 / Q4 (revised),2 / 2020 Q1 flash,3",
    ],
)
def test_remarks_on_a_year_or_its_part(text):
    assert series(table(text)) == {"2019Q3": 1, "2019Q4": 2, "2020Q1": 3}


@pytest.mark.parametrize(
    "note",
    [
        "2020 figures are provisional",
        "2020 (provisional),",
        "2020 provisional, subject to revision",
        "2020 figures are due in March, 2021",
        "2018 was revised upwards by,0.3",
        "Average of the years 2018 and 2019,1.5",
        "Change since the year 2018,1",
    ],
)
def test_footnotes_are_passed_over(note):
    found = table(f"Year,GDP / 2018,1 / 2019,2 / {note}")
    assert series(found) == {"2018": 1, "2019": 2}


def test_a_remark_in_a_key_is_kept():
    found = table(
        "round,year,y / 2019 forecast,2020,1 / 2019 forecast,2021,2 / "
        "2020 forecast,2020,3 / 2020 forecast,2021,4"
    )
    assert list(found) == ["2019 forecast", "2020 forecast"]


def test_series_may_be_named_like_dates_with_remarks():
    found = table("geo,2019 budget,2020 budget,when / A,1,2,2001 / A,3,4,2002")
    assert list(found) == ["2019 budget", "2020 budget"]


def test_a_faulty_value_beside_a_remark_is_refused():
    with pytest.raises(ValueError, match="'3bn' is not a number"):
        table("Year,GDP / 2018,1 / 2019,2 / 2020 (provisional),3bn")


def test_a_remark_in_a_workbook():
    pytest.importorskip("openpyxl")
    stream = io.BytesIO()
    frame = pd.DataFrame({"Year": [2018, 2019, "2020 (provisional)"], "y": [1, 2, 3]})
    frame.to_excel(stream, index=False)
    assert series(read(stream.getvalue())) == {"2018": 1, "2019": 2, "2020": 3}


@pytest.mark.parametrize("gap", ["", ", / "])
@pytest.mark.parametrize(
    "label",
    [
        *("Full sample mean", "2024:1-2024:2", "Since 2024:2", "2024Q1 to 2024Q2"),
        *("2024-Q1 - 2024-Q2", "Average 2023-2024", "Mittelwert", "Past 4 qtrs"),
    ],
)
def test_summary_rows_are_passed_over(gap, label):
    found = table(f"date,v / 2024:Q1,1.1 / 2024:Q2,0.4 / {gap}{label},0.75")
    assert series(found) == {"2024Q1": 1.1, "2024Q2": 0.4}


@pytest.mark.parametrize(
    "text",
    [
        "geo,year,y / A,2018,1 / A,2019,2 / B,2018,3 / B,2019,4 / Total,,10",
        "geo,year,y / A,2018,1 / A,2019,2 / B,2018,3 / B,2019,4 / ,Grand total,10",
        "geo,year,y / A,2018,1 / A,2019,2 / A Total,,3 / B,2018,3 / B,2019,4",
        "geo,year,y / A,2018,1 / A,2019,2 / A,Mean,1.5 / B,2018,3 / B,2019,4",
        "geo,2018,2019,2010-19,2010-2019 / A,1,2,9,9 / B,3,4,9,9",
    ],
)
def test_totals_of_a_panel_are_passed_over(text):
    assert table(text).to_dict("list") == {"A": [1, 2], "B": [3, 4]}


@pytest.mark.parametrize(
    "text",
    [
        "geo,year,y / A,2018,1 / A,2019,2 / Total,2018,3 / Total,,4",
        "year,y / 2017,1 / 2018 mean of nine months,2 / 2019,3",
        "year,y / 2017,1 / 2018,2 / 2019 mean of nine months,3",
        "year,y / 2017-18,1 / 2018-19,2 / 2019-21,3",
    ],
)
def test_data_are_not_taken_for_a_summary(text):
    with pytest.raises(ValueError, match="but there are numbers"):
        table(text)
