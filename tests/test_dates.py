"""Dates as economists hold them, in an index or in columns."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from dense import close, quarterly, walk
from hypothesis import given
from hypothesis import strategies as st

import tsfilters as tsf
from tsfilters.dates.parsing import Hints, parse_dates
from tsfilters.support.numbers import decimal_mark, parse_number

Y = walk(120)
ROMAN = ["I", "II", "III", "IV"]
MONTHS = {
    "en": "January February March April May June July August September October "
    "November December",
    "fr": "janvier février mars avril mai juin juillet août septembre octobre novembre "
    "décembre",
    "fr.": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November "
    "Dezember",
    "es": "ene feb mar abr may jun jul ago sep oct nov dic",
}
QUARTER_SPELLINGS = [
    *(
        lambda p, form=form: form.format(y=p.year, q=p.quarter, yy=p.year % 100)
        for form in (
            "{y}Q{q}",
            "{y}-Q{q}",
            "{y} q{q}",
            "Q{q} {y}",
            "Q{q}-{y}",
            "{q}Q{yy:02}",
            "{y}:{q}",
            "{y}:0{q}",
            "{y}.{q}",
            "{y}-T{q}",
            "{q}. Quartal {y}",
            "{y}{q}",
            " {y}Q{q} (p)",
        )
    ),
    lambda p: f"{p.year}:{ROMAN[p.quarter - 1]}",
    lambda p: p.year + p.quarter / 10,
    lambda p: p.year + (p.quarter - 1) / 4,
    lambda p: f"{p.year + (p.quarter - 1) / 4:g}",
    lambda p: p.year + (p.quarter - 0.5) / 4,
]
MONTH_SPELLINGS = [
    *(
        lambda p, form=form: p.strftime(form)
        for form in (
            "%YM%m",
            "%Y%m",
            "%b %Y",
            "%b-%y",
            "%Y%b",
            "%Y-%m",
            "%m/%Y",
            "%Y:%m",
            "%Y.%m",
        )
    ),
    *(
        lambda p, names=names: f"{names.split()[p.month - 1]} {p.year}"
        for names in MONTHS.values()
    ),
    lambda p: p.strftime("%Y %b").upper(),
    lambda p: f"{p.year}m{p.month}",
    lambda p: f"{p.year}.{p.month}",
    lambda p: 100 * p.year + p.month,
    lambda p: p.year + p.month / 100,
    lambda p: p.year + (p.month - 1) / 12,
    lambda p: round(p.year + (p.month - 1) / 12, 2),
]
DAY_FORMATS = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%Y",
    "%Y%m%d",
    "%d%b%Y",
    "%B %d, %Y",
    "%d-%b-%y",
    "%m/%d/%y",
    "%Y-%m-%dT%H:%M:%SZ",
    "%A, %d %B %Y",
    "%m/%d/%Y %I:%M %p",
]


def parsed(cells, **hints):
    return parse_dates(np.array(cells, dtype=object), Hints(**hints))


@pytest.mark.parametrize(
    ("freq", "spell"),
    [("Q", s) for s in QUARTER_SPELLINGS] + [("M", s) for s in MONTH_SPELLINGS],
)
@given(
    st.integers(1950, 2020),
    st.integers(0, 11),
    st.integers(13, 40),
    st.randoms(use_true_random=False),
)
def test_spellings_of_periods(freq, spell, year, skip, count, random):
    dates = list(pd.period_range(str(year), periods=skip + count, freq=freq)[skip:])
    random.shuffle(dates)
    assert list(parsed([spell(date) for date in dates])) == dates


@pytest.mark.parametrize("form", DAY_FORMATS)
@given(st.integers(1950, 2020), st.sampled_from(["MS", "QS", "B", "W"]))
def test_spellings_of_days(form, year, freq):
    dates = pd.date_range(f"{year}-02-01", periods=30, freq=freq)
    assert list(parsed(dates.strftime(form))) == list(dates)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1957:03", "1957:04", "1958:01"], ["1957Q3", "1957Q4", "1958Q1"]),
        (["1957:04", "1957:05"], ["1957-04", "1957-05"]),
        (["1957:1", "1957:2", "1958:1"], ["1957Q1", "1957Q3", "1958Q1"]),
        (["2020-S1", "2020-S2"], ["2020Q1", "2020Q3"]),
        (["2010/11", "2011/12", "2012/13"], ["2010", "2011", "2012"]),
        (["1960 [YR1960]", "1961 [YR1961]"], ["1960", "1961"]),
        (["1959Q1", "", None], ["1959Q1", "NaT", "NaT"]),
    ],
)
def test_the_column_settles_the_spelling(cells, expected):
    assert [str(date) for date in parsed(cells)] == expected


def test_two_digit_years_run_on_through_the_century():
    dates = pd.period_range("1929-01", "2025-12", freq="M")
    assert parsed(dates.strftime("%b-%y")).equals(dates)


@pytest.mark.parametrize(
    ("cells", "message", "hint", "first"),
    [
        (
            ["1957:01", "1957:02", "1957:03"],
            "freq='Q' or freq='M'",
            {"per_year": 12},
            "1957-01",
        ),
        (
            ["01/02/2020", "01/03/2020", "01/04/2020"],
            "dayfirst=",
            {"dayfirst": True},
            "2020-02-01",
        ),
    ],
)
def test_ambiguity_is_refused_until_an_argument_settles_it(cells, message, hint, first):
    with pytest.raises(ValueError, match=message):
        parsed(cells)
    assert str(parsed(cells, **hint)[0]).startswith(first)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1959Q4", "1959Q5"], "'1959Q5' is not a date"),
        (["1959-02-28", "1959-02-30"], "does not exist"),
        (["13/01/1959", "01/14/1959"], "one order"),
        (["1959", "1959Q1"], "mix frequencies"),
    ],
)
def test_bad_dates(cells, message):
    with pytest.raises(ValueError, match=message):
        parsed(cells)


@given(st.text(max_size=20) | st.from_regex(r"[0-9QMIV:./ -]{1,12}", fullmatch=True))
def test_any_text_is_a_date_or_a_clear_error(text):
    try:
        found = parsed([text, text])
    except ValueError as error:
        found = str(error)
    assert found.endswith(".") if isinstance(found, str) else found[0] == found[1]


@pytest.mark.parametrize(
    ("decimal", "group"),
    [(".", ","), (".", ""), (".", "'"), (",", "."), (",", " "), (",", "\u202f")],
)
@given(
    st.lists(st.integers(-(10**12), 10**12), min_size=1, max_size=6),
    st.sampled_from(["", " p", " (e)", "*", "%"]),
)
def test_numbers(decimal, group, cents, flag):
    cells = [
        f"{c / 100:,.2f}".translate({ord("."): decimal, ord(","): group}) + flag
        for c in cents
    ]
    assert decimal_mark(cells) == decimal
    assert [parse_number(cell, decimal) for cell in cells] == [c / 100 for c in cents]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_printed_floats_come_back(value):
    assert parse_number(repr(value), ".") == value


@pytest.mark.parametrize(
    "cell",
    [
        "1,23",
        "1.2.3",
        "12 bn",
        "5k",
        "(-1.2)",
        "<0.1",
        "1_000",
        "1O0",
        "inf",
        "1 2",
        "--1",
        True,
    ],
)
def test_doubtful_cells_are_not_numbers(cell):
    assert parse_number(cell, ".") is None


def stamps(per_year):
    periods = pd.period_range(
        "1900", periods=120, freq={1: "Y", 4: "Q", 12: "M"}[per_year]
    )
    starts, ends = periods.to_timestamp(), periods.to_timestamp(how="end")
    zoned = (starts + pd.Timedelta(hours=12)).tz_localize("America/New_York")
    return [
        starts,
        ends,
        ends.normalize(),
        starts + pd.Timedelta(days=14),
        starts + pd.DateOffset(months=12 // per_year // 2),
        pd.DatetimeIndex([pd.offsets.BDay().rollback(day) for day in ends.normalize()]),
        pd.DatetimeIndex(
            [pd.offsets.BDay().rollforward(day) for day in ends.normalize()]
        ),
        zoned,
        starts.tz_localize("Asia/Tokyo").tz_convert("UTC"),
        pd.Index([day.date() for day in starts]),
        pd.Index(starts.strftime("%d/%m/%Y")),
        starts.to_period("D"),
        pd.CategoricalIndex(periods),
    ]


@pytest.mark.parametrize(
    ("index", "per_year"),
    [(index, per_year) for per_year in (1, 4, 12) for index in stamps(per_year)]
    + [
        (pd.period_range("1990Q1", periods=120, freq="Q-MAR"), 4),
        (pd.date_range("1990-02-01", periods=120, freq="QS-NOV"), 4),
        (pd.date_range("1950", periods=120, freq="6MS"), 2),
        (pd.period_range("1950Q1", periods=120, freq="2Q"), 2),
        (pd.period_range("1990-01", periods=360, freq="M")[::3], 4),
        (pd.date_range("2000", periods=120, freq="W-FRI"), 52),
        (
            pd.date_range("2000", periods=120, freq="W-FRI").map(
                lambda d: d - pd.Timedelta(days=int(d.day < 3))
            ),
            52,
        ),
        (pd.period_range("2000", periods=120, freq="W"), 52),
        (pd.date_range("2000", periods=120, freq="14D"), 26),
        (pd.date_range("2000-02-01", periods=120, tz="Europe/Paris"), 365),
        (pd.bdate_range("2000", periods=120), 260),
        (pd.bdate_range("2000", periods=124).delete([10, 50, 51, 90]), 260),
        (
            pd.bdate_range(
                "2000", periods=120, freq="C", weekmask="Sun Mon Tue Wed Thu"
            ),
            260,
        ),
        (
            pd.date_range("2000-03-24", periods=120, freq="60min", tz="Europe/Paris"),
            8760,
        ),
        (pd.Index(range(1900, 2020), name="year"), 1),
        (pd.Index(1959 + np.arange(120) / 4), 4),
        (pd.RangeIndex(120), None),
        (pd.Index([f"row {i}" for i in range(120)]), None),
    ],
)
def test_frequency_comes_from_the_dates(index, per_year):
    y = pd.Series(Y, index)
    expected = tsf.hp(Y, lamb=1600 * ((per_year or 4) / 4) ** 4)
    assert tsf.HPFilter(y, lamb=1).freq == per_year
    if per_year is None:
        with pytest.warns(tsf.FilterWarning, match="no dates"):
            close(y.bp.hp(), expected)
    else:
        close(y.bp.hp(), expected)
        close(y[::-1].bp.hp(), expected[::-1])
        close(
            y.rename_axis("when").reset_index(name="y").bp.hp(date="when")["y"],
            expected,
        )


def test_an_unnamed_index_of_years_is_never_silently_misread():
    y = pd.Series(Y, range(1900, 2020))
    with pytest.warns(UserWarning, match="taken as annual"):
        assert tsf.HPFilter(y).lamb == 6.25
    assert tsf.HPFilter(y, freq="Y").lamb == 6.25
    assert tsf.HPFilter(y, freq="Q").lamb == 1600


@pytest.mark.parametrize(
    "freq",
    [
        "Q",
        "QS",
        "QE",
        "Q-DEC",
        "BQE-MAR",
        "3M",
        "q",
        "quarterly",
        4,
        4.0,
        pd.offsets.QuarterEnd(),
    ],
)
def test_spellings_of_freq(freq):
    assert (
        tsf.HPFilter(Y, freq=freq).freq
        == tsf.HPFilter(quarterly(Y), freq=freq).freq
        == 4
    )


def test_macrodata_as_loaded():
    macro = sm.datasets.macrodata.load_pandas().data
    for data in (macro, macro.set_index(["year", "quarter"]), macro.set_index("year")):
        out = data.sample(frac=1, random_state=0).bp.hp()
        keys = [name for name in ("year", "quarter") if name in data]
        assert out[keys].equals(data.sample(frac=1, random_state=0)[keys])
        out = out.reset_index().sort_values(["year", "quarter"])
        close(out["realgdp"], sm.tsa.filters.hpfilter(macro["realgdp"])[0], 1e-7)
    assert "1959Q1 to 2009Q3" in str(macro.bp.fit("hp").summary())


@pytest.mark.parametrize(
    "names", [("Year", "Month"), ("Jahr", "Monat"), ("year", "period"), ("a", "b")]
)
@pytest.mark.parametrize(
    "spell", [lambda m: m, lambda m: f"M{m:02}", lambda m: MONTHS["de"].split()[m - 1]]
)
def test_year_and_month_columns(names, spell):
    dates = pd.period_range("1990-01", periods=120, freq="M")
    df = pd.DataFrame({names[0]: dates.year, names[1]: map(spell, dates.month), "y": Y})
    out = df.bp.hp(date=list(names) if names[0] == "a" else None)
    close(out["y"], tsf.hp(Y, lamb=129600))
    assert out[list(names)].equals(df[list(names)])


def test_other_columns_pass_through():
    df = pd.DataFrame(
        {"a": "x", "y": Y, "b": Y > 110, "c": pd.Categorical([1, 2] * 60), "d": None},
        quarterly(Y).index,
    )
    df["released"] = df.index.to_timestamp() + pd.Timedelta(days=120)
    df["a"] = df["a"].astype(object)
    pd.testing.assert_frame_equal(df.bp.hp(), df.assign(y=tsf.hp(Y)))


def test_repeated_and_nested_column_names():
    for columns in (["y", "y"], pd.MultiIndex.from_tuples([("US", "y"), ("UK", "y")])):
        df = pd.DataFrame(walk(60, 2), columns=columns)
        assert df.bp.hp(freq="Q").columns.equals(df.columns)
        assert len(df.bp.fit("hp", freq="Q").moments()) == 2


def test_numbers_held_as_text():
    text = quarterly([".", *(f"{value:,.2f}" for value in 20 * Y[1:])])
    close(text.to_frame().bp.hp()["y"].iloc[1:], tsf.hp(np.round(20 * Y[1:], 2)))
    text.iloc[5] = "2O1.3"
    with pytest.raises(ValueError, match=r"'y'.*'2O1\.3' in row 1981Q2"):
        text.to_frame().bp.hp()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            pd.DataFrame({"date": ["1959Q1", "1959Q2", "oops", "1959Q4"], "y": 1.0}),
            "'date': 'oops' is not a date",
        ),
        (
            pd.DataFrame({"date": ["1959Q1", None, "1959Q3", "1959Q4"], "y": 1.0}),
            "position 1 has values but no date",
        ),
        (
            pd.Series(
                1.0,
                pd.to_datetime(
                    [
                        "2000-01-01",
                        "2000-02-01",
                        "2000-02-10",
                        "2000-03-01",
                        "2000-04-01",
                        "2000-05-01",
                    ]
                ),
            ),
            "not evenly spaced: 2000-02-10 follows 2000-02-01",
        ),
        (
            pd.DataFrame(
                {
                    "a": pd.date_range("2000", periods=9),
                    "b": pd.date_range("2001", periods=9),
                    "y": 1.0,
                }
            ),
            "'a', 'b' all hold dates.*date=",
        ),
    ],
)
def test_dates_that_cannot_be_used(data, message):
    with pytest.raises(ValueError, match=message):
        data.bp.hp()


def test_dates_under_other_names():
    months = pd.period_range("1990-01", periods=len(Y), freq="M")
    for columns in (
        {"datadate": months.strftime("%Y%m%d").astype(int)},
        {"fiscal_year": months.year, "fiscal_month": months.month},
    ):
        table = pd.DataFrame({**columns, "y": Y})
        close(table.bp.hp(), table.assign(y=tsf.hp(Y, lamb=129600)))


@pytest.mark.parametrize("name", [None, "date"])
def test_a_groupby_on_year_and_quarter_is_not_a_panel(name):
    y = quarterly(Y).rename_axis(name)
    grouped = y.groupby([y.index.year, y.index.quarter]).mean()
    with pytest.raises(ValueError, match="rename_axis"):
        grouped.bp.hp(freq="Y")
    close(grouped.rename_axis(["year", "quarter"]).bp.hp(), tsf.hp(Y))


def test_business_days_seen_from_another_time_zone():
    days = pd.bdate_range("2023-01-02", periods=400, tz="Europe/London")
    y = pd.Series(walk(400), pd.DatetimeIndex(list(days))).tz_convert("UTC")
    assert tsf.HPFilter(y).freq == 260


def test_dates_select_weights():
    expected = tsf.HPFilter(Y).fit().weights(41)
    for y in (
        quarterly(Y),
        quarterly(Y).to_timestamp(how="end"),
        pd.Series(Y, pd.period_range("1980Q1", periods=120, freq="Q-JUN")),
    ):
        res = y.bp.fit("hp")
        close(res.weights("1990Q2"), expected)
        close(res.weights(y.index[41]), expected)
    annual = quarterly(Y).set_axis(pd.Index(range(1900, 2020), name="year"))
    close(annual.bp.fit("hp", lamb=1600).weights(1941), expected)
