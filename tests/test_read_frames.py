"""A file has the same dates for `read` as for a filter that is given `pd.read_csv`."""

import io

import numpy as np
import pandas as pd
import pytest
from dense import close, walk
from files import manuals_spellings, read
from statsmodels.tsa.filters.hp_filter import hpfilter
from test_dates import DAY_FORMATS, MONTH_SPELLINGS, QUARTER_SPELLINGS

import tsfilters as tsf
from tsfilters.series.keys import find_keys

N = 36
Y = walk(N).round(3)
YEARS = pd.period_range("1985", periods=N, freq="Y")
HALVES = pd.period_range("1994Q1", periods=N, freq="2Q")
QUARTERS = pd.period_range("1998Q1", periods=N, freq="Q")
MONTHS = pd.period_range("1999-01", periods=N, freq="M")
WEEKS = pd.period_range("2018-10-07", periods=N, freq="W-SUN")
DAYS = pd.period_range("2019-01-01", periods=N, freq="D")
PER_YEAR = {"Y": 1, "A": 1, "2": 2, "Q": 4, "M": 12, "W": 52, "D": 365}


def fields(date):
    year, quarter = date.year, date.quarter
    return {
        "y": year,
        "yy": f"{year % 100:02}",
        "next": year + 1,
        "nn": f"{(year + 1) % 100:02}",
        "h": (quarter + 1) // 2,
        "q": quarter,
        "roman": ["I", "II", "III", "IV"][quarter - 1],
        "nth": ["First", "Second", "Third", "Fourth"][quarter - 1],
        "es": ["Primer", "Segundo", "Tercer", "Cuarto"][quarter - 1],
        "zh": "一二三四"[quarter - 1],
        "m": date.month,
        "m1": 3 * quarter - 2,
        "mon": date.strftime("%b"),
        "mon1": date.asfreq("M", "start").strftime("%b"),
        "week": date.end_time.strftime("%V"),
        "iso": date.end_time.strftime("%G"),
    }


def written(dates, form):
    return [form.format(**fields(date)) for date in dates]


def first_of_year(dates, cells, others):
    return np.where(dates.start_time.month == 1, cells, others)


def days_since(dates, day):
    return (dates.to_timestamp() - pd.Timestamp(day)).days


FORMS = [
    (YEARS, "{y}|{y}-{nn}|{y}/{next}|{y}年|FY{y}|{y}JJ00|{y} [YR{y}]"),
    (HALVES, "{y}-H{h}|{y}-S{h}|{y} {h}/2"),
    (
        QUARTERS,
        "{nth} quarter {y}|{mon} Qtr {y}|{mon1}-{mon} {y}|{y}/ {m1}- {m}.|{y} {q}/4|"
        "{y}K{q}|{y}年第{zh}季度|{y}年{zh}季度|{y}年{q}季度|{y}년 {q}분기|"
        "{q}º trimestre {y}|{q}° trimestre {y}|{q}.º trimestre de {y}|"
        "{roman} trimestre {y}|{es} trimestre {y}|{q}e trimestre {y}|{y}KW0{q}|"
        "{y} {q}e kwartaal|{roman} kw. {y}|{y}-Ç{q}|{y} {q}. Çeyrek|{q}. kvartal {y}",
    ),
    (MONTHS, "{y}年{m}月|{y}MM{m:02}|{y}년 {m}월|{mon} {y} (provisional)"),
    (WEEKS, "{iso}-W{week}|{iso}w{week}|{iso}KW{week}|KW {week} {iso}"),
]
SPELLINGS = [
    *((dates, written(dates, f)) for dates, forms in FORMS for f in forms.split("|")),
    *((QUARTERS, list(map(spell, QUARTERS))) for spell in QUARTER_SPELLINGS),
    *(
        (MONTHS, list(map(spell, MONTHS)))
        for spell in MONTH_SPELLINGS
        # To pandas, the months 1999.1 and 1999.10 are one number.
        if spell(MONTHS[0]) != "1999.1"
    ),
    *((MONTHS, MONTHS.to_timestamp().strftime(form)) for form in DAY_FORMATS),
    (MONTHS, MONTHS.strftime("%y-%m-01")),
    (MONTHS, days_since(MONTHS, "1899-12-30")),
    (DAYS, days_since(DAYS, "1899-12-30")),
    (YEARS, [*YEARS.year[:-1], "2020 (provisional)"]),
    (MONTHS, first_of_year(MONTHS, MONTHS.strftime("%Y %b"), MONTHS.strftime("%b"))),
]
YEAR_ONCE = first_of_year(MONTHS, MONTHS.strftime("%Y"), "")
FISCAL = MONTHS + 3
TABLES = [
    *((dates, {"date": cells}) for dates, cells in SPELLINGS),
    (MONTHS, {"x": MONTHS.strftime("%Y%m")}),
    (MONTHS, {"year": MONTHS.year, "code": MONTHS.strftime("%Y%m")}),
    (MONTHS, {"x": MONTHS.strftime("%Y%m01")}),
    (QUARTERS, {"x": QUARTERS.strftime("%Y%q")}),
    (QUARTERS, {"year": QUARTERS.year, "when": QUARTERS}),
    (MONTHS, {"year": MONTHS.year, "mon": MONTHS.strftime("%b")}),
    (MONTHS, {"year": MONTHS.year, "x": MONTHS.strftime("%B")}),
    (MONTHS, {"yr": MONTHS.year, "mo": MONTHS.month}),
    (MONTHS, {"year": YEAR_ONCE, "month": MONTHS.strftime("%b")}),
    (MONTHS, {"year": YEAR_ONCE, "month": MONTHS.month}),
    (
        MONTHS,
        {
            "year": MONTHS.year,
            "quarter": written(MONTHS, "Q{q}"),
            "month": MONTHS.month,
        },
    ),
    (QUARTERS, {"date": QUARTERS.year, "quarter": QUARTERS.quarter}),
    (DAYS, {"year": DAYS.year, "month": DAYS.month, "day": DAYS.day}),
    (FISCAL, {"year": written(MONTHS, "{y}-{nn}"), "month": FISCAL.strftime("%b")}),
    (QUARTERS, {"qdate": 152 + np.arange(N)}),
    (MONTHS, {"month": 468 + np.arange(N)}),
    (DAYS, {"statadate": days_since(DAYS, "1960-01-01")}),
    (MONTHS, {"Month": days_since(MONTHS, "1899-12-30")}),
    (pd.period_range("0980", periods=N, freq="Y"), {"year": 980 + np.arange(N)}),
]


def label(table):
    return " ".join(f"{name}={list(cells)[-1]}" for name, cells in table[1].items())


@pytest.mark.parametrize(("dates", "columns"), TABLES, ids=map(label, TABLES))
def test_every_spelling_by_both_routes(dates, columns):
    text = pd.DataFrame({**columns, "y": Y}).to_csv(index=False)
    from_file = read(text)
    assert from_file.index.equals(dates)
    close(from_file["y"], Y)

    frame = pd.read_csv(io.StringIO(text))
    model = tsf.HPFilter(frame, lamb=100, missing="raise")
    assert model.freq == PER_YEAR[dates.freqstr[0]]
    found = find_keys(frame, None, None, None).dates
    if isinstance(found, pd.DatetimeIndex):
        found = found.to_period(dates.freq)
    assert list(found) == list(dates)
    cycle = model.fit().cycle
    close(cycle.pop("y"), hpfilter(Y, 100)[0], 1e-8)
    pd.testing.assert_frame_equal(cycle, frame.drop(columns="y"))


@pytest.mark.parametrize(("cell", "meaning"), list(manuals_spellings()))
def test_the_manuals_spellings_in_a_frame(cell, meaning):
    (date,) = find_keys(pd.DataFrame({"date": [cell]}), None, None, None).dates
    assert str(date).removesuffix(" 00:00:00") == meaning


@pytest.mark.parametrize(
    "columns",
    [
        {"jobs": 1900 + np.arange(N)},
        {"jobs": 200_001 + np.arange(N)},
        {"jobs": np.sort(200_001 + 100 * np.arange(N) + np.arange(N) ** 2 % 12)},
        {"index": (1900 + 10 * Y).round()},
        {"Day visitors": 43_466 + 7 * np.arange(N)},
        {"mon": 10 * Y},
    ],
    ids=lambda columns: label((None, columns)),
)
def test_a_frame_needs_firm_evidence(columns):
    frame = pd.DataFrame(columns)
    with pytest.warns(tsf.FilterWarning, match="no dates"):
        close(tsf.hp(frame).iloc[:, 0], hpfilter(frame.iloc[:, 0], 1600)[0], 1e-6)


@pytest.mark.parametrize("name", ["time", "date"])
def test_steps_of_a_simulation_are_not_day_numbers(name):
    frame = pd.DataFrame({name: 40_000 + np.arange(N), "y": Y})
    close(tsf.hp(frame, freq="Q")["y"], hpfilter(Y, 1600)[0], 1e-8)


def test_groups_named_like_quarters_are_not_dates_in_a_frame():
    frame = pd.DataFrame(
        {"year": QUARTERS.year, "group": written(QUARTERS, "Q{q}"), "y": Y}
    )
    with pytest.raises(ValueError, match="by='group'"):
        tsf.hp(frame)
    assert tsf.HPFilter(frame.set_index(["group", "year"])).freq == 1


def test_a_running_count_of_months_beats_the_years_beside_it():
    frame = pd.DataFrame({"year": MONTHS.year, "month": 1 + np.arange(N), "y": Y})
    assert tsf.HPFilter(frame).freq == 12


def test_rows_without_values_need_no_date():
    text = "date,y\n1999,\nQ1,1\nQ2,2\nQ3,4\nQ4,3\n2000,\nQ1,5\nSource: ONS,\n"
    frame = pd.read_csv(io.StringIO(text))
    close(tsf.hp(frame)["y"].dropna(), hpfilter(read(text)["y"], 1600)[0], 1e-8)


@pytest.mark.parametrize(
    "years",
    [MONTHS.year, first_of_year(MONTHS, MONTHS.year, np.nan)],
    ids=["each", "once"],
)
def test_a_fiscal_year_under_one_number_is_refused_by_both_routes(years):
    frame = pd.DataFrame({"year": years, "month": FISCAL.strftime("%b"), "y": Y})
    with pytest.raises(ValueError, match="Write the calendar year"):
        read(frame.to_csv(index=False))
    with pytest.raises(ValueError, match="Write the calendar year"):
        tsf.hp(frame)
