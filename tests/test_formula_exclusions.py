"""Excluded values reach no other date through the lags and windows of a formula."""

import numpy as np
import pandas as pd
import pytest
from dense import close, quarterly, walk, words
from hypothesis import given, settings
from hypothesis import strategies as st

import tsfilters as tsf

PANDEMIC = slice("2020Q2", "2020Q4")
N = 80
# Each expression, and how many dates after an excluded one it uses that value.
LAGS = {
    "x.shift(4)": [4],
    "x.shift(-2)": [-2],
    "x.diff()": [1],
    "x.diff(4).shift(1)": [1, 5],
    "x.pct_change(2)": [2],
    "x.rolling(3).mean()": [1, 2],
    "x.rolling(3, center=True).mean()": [-1, 1],
    "center(Q('x').shift(2))": [2],
    "outside.shift(3)": [3],
    "table.x.diff()": [1],
    "np.roll(array, 2)": [2],
}
# These skip missing values or hide them, and so see a line across the excluded dates.
SKIPPING = [
    "x.ewm(span=4).mean()",
    "x.expanding().mean()",
    "x.rolling(4, min_periods=1).max()",
    "x.diff().fillna(0)",
    "x.dropna().to_numpy()",
    "I(x - x.mean())",
    "I(x / array.mean())",
]
RIGHT_ONLY = [
    "I(x.diff(2) > 0)",
    "C(code.shift(1))",
    "word.shift(2)",
    "I((~flag).astype(int).shift(1))",
    "x:x.shift(1)",
    "season + x.shift(1):after('1990Q1')",
]


def make_data(excluded, seed):
    """Return the same data for every seed, except at the excluded dates."""
    rng = np.random.default_rng(seed)
    data = quarterly(walk(N)).to_frame().assign(x=500 + walk(N, seed=1))
    data += excluded[:, None] * rng.normal(0, 30, (N, 2))
    code = np.where(excluded, rng.integers(0, 5, N), np.arange(N) // 5 % 3)
    return data.assign(code=code, word=np.array(list("abcde"))[code], flag=code == 1)


def fit(model, formula, data, excluded):
    outside, table, array = data["x"][::-1], data, data["x"].to_numpy()  # noqa: F841
    return model.from_formula(formula, data, exclude=excluded).fit()


def mask(positions):
    return np.isin(np.arange(N), list(positions))


DATES = st.sets(st.integers(5, N - 3), min_size=1, max_size=3)


@pytest.mark.filterwarnings("ignore:.*(distorts|swamps):tsfilters.FilterWarning")
@pytest.mark.parametrize("term", [*LAGS, *SKIPPING, *RIGHT_ONLY])
@settings(max_examples=2)
@given(DATES)
def test_regressors_carry_no_excluded_value(term, dates):
    excluded = mask({*dates, 40, 41, N - 1})
    tables = [make_data(excluded, seed) for seed in (0, 1)]
    one, other = (fit(tsf.CFFilter, f"y ~ t + {term}", x, excluded) for x in tables)
    close(other.regression.params, one.regression.params, 0)
    close(other.to_frame()[~excluded], one.to_frame()[~excluded], 0)
    one, other = (fit(tsf.BandOLS, f"y ~ {term}", x, excluded) for x in tables)
    for name in ("params", "bse", "resid_cycle"):
        close(getattr(other, name), getattr(one, name), 0)


@pytest.mark.parametrize("term", [*LAGS, *SKIPPING])
@settings(max_examples=2)
@given(DATES)
def test_the_left_side_carries_no_excluded_value(term, dates):
    excluded = mask(dates)
    reached = mask(date + lag for date in dates for lag in [0, *LAGS.get(term, [])])
    tables = [make_data(excluded, seed) for seed in (0, 1)]
    one, other = (fit(tsf.HPFilter, f"{term} ~ t", x, excluded) for x in tables)
    close(other.trend, one.trend, 0)
    close(other.cycle[~reached], one.cycle[~reached], 0)
    one, other = (fit(tsf.BandOLS, f"{term} ~ y", x, excluded) for x in tables)
    close(other.params, one.params, 0)


@pytest.mark.parametrize(("term", "lags"), LAGS.items(), ids=LAGS)
def test_exactly_the_rows_that_use_an_excluded_value_are_left_out(term, lags):
    excluded = mask([30, 31, 60])
    data = make_data(excluded, 0)
    found = fit(tsf.HPFilter, f"y ~ t + {term}", data, excluded).regression
    every_row = fit(tsf.HPFilter, f"y ~ t + {term}", data, None).regression
    reached = mask(date + lag for date in (30, 31, 60) for lag in [0, *lags])
    expected = every_row.resid.index.difference(data.index[reached])
    assert found.resid.index.equals(expected)
    close(found.resid, fit_by_hand(every_row, expected), 1e-8)


def fit_by_hand(every_row, dates):
    x = every_row.model.data.orig_exog.loc[dates]
    y = every_row.model.data.orig_endog.loc[dates]
    return y - x @ np.linalg.lstsq(x, y, rcond=None)[0]


def test_a_lag_of_unemployment_makes_no_boom_in_2021(us):
    data, formula = us["1985":], "gdp ~ t + unemployment.shift(4)"
    res = tsf.HPFilter.from_formula(formula, data, log=True, exclude=PANDEMIC).fit()
    assert "2020Q2 to 2020Q4 and 2021Q2 to 2021Q4" in words(res.summary())
    # The same by hand: a line across the lagged values, and both spans excluded.
    line = data["unemployment"].copy()
    line[PANDEMIC] = np.nan
    expected = tsf.HPFilter.from_formula(
        "gdp ~ t + lag",
        data.assign(lag=line.interpolate().shift(4)),
        log=True,
        exclude=[PANDEMIC, slice("2021Q2", "2021Q4")],
    ).fit()
    close(res.cycle, expected.cycle)
    assert abs(res.cycle["2021Q2"]) < 1


def test_the_left_side_keeps_its_observed_values(us):
    res = tsf.HPFilter.from_formula("gdp.diff(4)", us, exclude=PANDEMIC).fit()
    both = [PANDEMIC, slice("2021Q2", "2021Q4")]
    close(res.to_frame(), us["gdp"].diff(4).bp.fit("hp", exclude=both).to_frame())


def test_dates_that_only_a_lag_uses_may_be_excluded(us):
    res = tsf.HPFilter.from_formula("gdp.shift(4) ~ t", us, exclude="1947Q3").fit()
    close(res.cycle, tsf.hp(us["gdp"].shift(4), exclude="1948Q3"), 1e-6)


def test_lags_of_the_built_in_names_exclude_nothing(us):
    formula = "gdp ~ t.shift(1) + after('2008Q4').shift(2)"
    res = tsf.HPFilter.from_formula(formula, us, log=True, exclude="2009Q3").fit()
    assert res.regression.nobs == len(us) - 2 - 1


def test_a_lag_within_the_units_of_a_shuffled_panel(us):
    def lag(x, unit):
        return x.sort_index().groupby(unit).shift(1)

    units = {"a": us["1960":"1999"], "b": us["1985":]}
    table = pd.concat(units, names=["unit"]).reset_index()
    exclude = ["1990Q1", "1999Q4"]
    res = tsf.HPFilter.from_formula(
        "gdp ~ t + lag(hours, unit)",
        table.sample(frac=1, random_state=0),
        by="unit",
        log=True,
        exclude=exclude,
    ).fit()
    for unit, data in units.items():
        formula = "gdp ~ t + hours.shift(1)"
        alone = tsf.HPFilter.from_formula(formula, data, log=True, exclude=exclude)
        close(res[unit].cycle.sort_index(), alone.fit().cycle, 1e-8)
