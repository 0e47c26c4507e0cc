"""Months and quarters of fiscal years, such as 2011-12 and FY2012."""

import pandas as pd
import pytest
from files import read, series, table
from hypothesis import given
from hypothesis import strategies as st

import tsfilters as tsf

QUARTERS = "Year,Quarter,GDP / 2011-12,Q3,1 / ,Q4,2 / 2012-13,Q1,3"


def test_months_run_into_the_next_year():
    found = table(
        "Year,Month,Exports / 2020-21,November,1 / 2020-21,December,2 / "
        "2020-21,January,3 / 2020-21,Annual,30"
    )
    assert series(found) == {"2020-11": 1, "2020-12": 2, "2021-01": 3}


@given(
    first=st.integers(1995, 2015),
    count=st.integers(1, 4),
    start=st.integers(2, 12),
    label=st.sampled_from(["{0}-{2:02}", "{0}/{1}", "FY {0}/{2:02}", "{0} - {2:02}"]),
    total=st.sampled_from([None, "Annual", "Grand Total", "Total (Apr-Mar)"]),
    newest_first=st.booleans(),
    written_once=st.booleans(),
)
def test_full_years(first, count, start, label, total, newest_first, written_once):
    lines, expected = ["Year,Month,y"], {}
    for year in sorted(range(first, first + count), reverse=newest_first):
        name = label.format(year, year + 1, (year + 1) % 100)
        for month in pd.period_range(f"{year}-{start}", periods=12, freq="M"):
            expected[str(month)] = month.ordinal + 0.5
            lines.append(f"{name},{month.strftime('%B')},{month.ordinal + 0.5}")
            if written_once:
                name = ""
        if total:
            lines.append(f"{name},{total},9999")
    assert series(read("\n".join(lines))) == expected


def test_months_across():
    months = pd.period_range("2019-04", periods=24, freq="M")
    lines = [["Year", *months[:12].strftime("%b"), "Total"]]
    lines += [["2019-20", *range(12), 99], ["2020-21", *range(12, 24), 99]]
    found = read("\n".join(",".join(map(str, line)) for line in lines))
    assert found["value"].to_dict() == dict(zip(months, range(24), strict=True))


@pytest.mark.parametrize(
    ("text", "start", "expected"),
    [
        (QUARTERS, 4, {"2011Q4": 1, "2012Q1": 2, "2012Q2": 3}),
        (QUARTERS, 7, {"2012Q1": 1, "2012Q2": 2, "2012Q3": 3}),
        ("d,y / Q4 2011-12,1 / Q1 2012-13,2", 10, {"2012Q3": 1, "2012Q4": 2}),
        ("Year,Month,y / 2020-21,May,1 / ,June,2", 4, {"2020-05": 1, "2020-06": 2}),
        ("Year,Month,y / 2020-21,May,1 / ,June,2", 7, {"2021-05": 1, "2021-06": 2}),
    ],
)
def test_an_open_calendar_year_needs_fiscal_start(text, start, expected):
    with pytest.raises(ValueError, match="fiscal_start="):
        table(text)
    assert series(table(text, fiscal_start=start)) == expected


def test_quarters_that_name_their_months_need_nothing():
    text = QUARTERS.replace("Q3", "Q3 (Oct-Dec)").replace("Q4", "Q4 (Jan-Mar)")
    found = table(text.replace("Q1", "Q1 (Apr-Jun)"))
    assert series(found) == {"2011Q4": 1, "2012Q1": 2, "2012Q2": 3}


@pytest.mark.parametrize("start", [None, 4])
@pytest.mark.parametrize(
    "rows",
    [
        "2001-02,1,5 / ,2,6",
        "2001-02,2,5 / 2001-02,1,6",
        "2001-02,11,5 / ,12,6 / 2002-03,1,7",
        "2001-02,3,5 / ,6,6 / ,9,7 / ,12,8 / 2002-03,3,9",
        " / ".join(f"2001-02,{month},5" for month in range(1, 13)),
    ],
)
def test_months_that_may_count_from_the_start_of_the_year_are_refused(rows, start):
    with pytest.raises(ValueError, match="Write them by name"):
        table(f"year,month,y / {rows}", fiscal_start=start)


@pytest.mark.parametrize(
    "rows",
    ["2001-02,12,5 / ,1,6 / ,2,7 / ,3,8", "2001-02,1,6 / ,2,7 / ,3,8 / 2002-03,4,9"],
)
def test_the_order_of_numbered_months_may_show_the_calendar(rows):
    found = series(table(f"year,month,y / {rows}"))
    assert found.items() > {"2002-01": 6, "2002-02": 7, "2002-03": 8}.items()


def test_a_misspelt_month_is_refused():
    with pytest.raises(ValueError, match=r"row 4.*Febuary"):
        table("Year,Month,y / 2020-21,Dec,1 / ,Jan,2 / ,Febuary,3")


@pytest.mark.parametrize(
    ("start", "error"), [(0, ValueError), (4.5, ValueError), ("April", TypeError)]
)
def test_fiscal_start_is_a_month(start, error):
    with pytest.raises(error, match="from 1 to 12"):
        table(QUARTERS, fiscal_start=start)


ONE_NUMBER = [
    "Period,GDP / FY2019 Q1,1 / FY2019 Q2,2 / FY2019 Q3,3 / FY2019 Q4,4",
    "Period,GDP / Q4 FY19 (est),4 / Q3 FY19,3 / Q2 FY19,2 / Q1 FY19,1",
    "Period,GDP / FY 2019 Q1,1 / Q2,2 / Q3,3 / Q4,4",
    "Fiscal quarter,GDP / 2019Q1,1 / 2019Q2,2 / 2019Q3,3 / 2019Q4,4",
    "Fiscal Year,Quarter,GDP / 2019,Q1,1 / 2019,Q2,2 / 2019,Q3,3 / 2019,Q4,4",
    "fyear,fqtr,GDP / 2019,1,1 / 2019,2,2 / 2019,3,3 / 2019,4,4",
    "Year,Quarter,GDP / FY2019,1,1 / ,2,2 / ,3,3 / ,4,4",
    "Item,FY2019,,, / ,Q1,Q2,Q3,Q4 / GDP,1,2,3,4",
    "Financial year,Q1,Q2,Q3,Q4 / 2019,1,2,3,4 / 2020,5,6,7,8",
    "Quarter,FY2019,FY2020 / Q1,1,5 / Q2,2,6 / Q3,3,7 / Q4,4,8",
]


@pytest.mark.parametrize("text", ONE_NUMBER)
@pytest.mark.parametrize(
    ("start", "freq"), [(10, "Q-SEP"), (7, "Q-JUN"), (4, "Q-MAR"), (1, "Q-DEC")]
)
def test_a_fiscal_year_is_named_for_its_end_as_in_pandas(text, start, freq):
    found = table(text, fiscal_start=start).iloc[:4, 0]
    quarters = pd.period_range("2019Q1", periods=4, freq=freq).asfreq("Q")
    assert found.to_dict() == dict(zip(quarters, [1, 2, 3, 4], strict=True))


@pytest.mark.parametrize("text", ONE_NUMBER)
def test_fiscal_quarters_keep_their_labels_aloud(text):
    with pytest.warns(tsf.FilterWarning, match="fiscal_start=") as caught:
        found = series(table(text).iloc[:4])
    assert len(caught) == 1
    assert found == {"2019Q1": 1, "2019Q2": 2, "2019Q3": 3, "2019Q4": 4}


@pytest.mark.parametrize(
    ("heading", "prefix"), [("Year", "FY"), ("Fiscal Year", ""), ("FY", "")]
)
@pytest.mark.parametrize("across", [False, True])
def test_months_of_a_fiscal_year_under_one_number(heading, prefix, across):
    months = pd.period_range("2018-10", periods=24, freq="M")
    frame = pd.DataFrame({heading: [f"{prefix}{2019 + i // 12}" for i in range(24)]})
    frame = frame.assign(Month=months.strftime("%B"), y=range(24))
    text = frame.to_csv(index=False)
    if across:
        wide = frame.pivot(index=heading, columns="Month", values="y")
        text = wide[frame["Month"][:12]].to_csv()
    with pytest.raises(ValueError, match="fiscal_start="):
        read(text)
    found = read(text, fiscal_start=10).iloc[:, 0]
    assert found.to_dict() == dict(zip(months, range(24), strict=True))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Fiscal Year,y / FY2019,1 / FY2020,2", "2019"),
        ("Fiscal quarter,y / Dec 2018,1 / Mar 2019,2 / Jun 2019,3", "2018Q4"),
        ("Fiscal deficit, / Quarter,y / 2019Q1,1 / 2019Q2,2", "2019Q1"),
    ],
)
def test_fiscal_years_and_calendar_dates_need_no_warning(text, first):
    assert str(table(text).index[0]) == first
