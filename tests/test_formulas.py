"""Formulas of our own, and our functions in statsmodels' formulas."""

import pickle
import warnings

import dense
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from dense import close

import tsfilters as tsf
from tsfilters.formula.regression import regression_results

FORMULA = "I(100*np.log(gdp)) ~ t + I(t**2) + season + after('2008Q4')"


def by_hand(us):
    t, quarter = np.arange(1, len(us) + 1), us.index.quarter
    x = np.column_stack(
        [t**0, *(quarter == q for q in (2, 3, 4)), t, t**2, us.index > "2008Q4"]
    )
    return sm.OLS(100 * np.log(us["gdp"]), x.astype(float), missing="drop").fit()


def test_the_right_side_is_removed_first(us):
    ols, res = (
        by_hand(us),
        tsf.DFTFilter.from_formula(FORMULA, us, effects="levels", low=6, high=24).fit(),
    )
    close(res.regression.params, ols.params, 1e-8)
    close(res.cycle, dense.fourier(len(us), 6, 24) @ ols.resid.to_numpy(), 1e-8)
    close(res.trend + res.cycle + res.noise, 100 * np.log(us["gdp"]))
    assert res.cycle.index.equals(us.index)
    assert "after('2008Q4')" in str(res.summary())
    close(pickle.loads(pickle.dumps(res)).regression.bse, ols.bse)
    low = tsf.DFTFilter.from_formula(
        FORMULA, us, effects="levels", low=8, high=np.inf
    ).fit()
    close(
        low.cycle,
        ols.fittedvalues + dense.fourier(len(us), 8, np.inf) @ ols.resid.to_numpy(),
        1e-8,
    )


@pytest.mark.parametrize("left", ["gdp - hours", "gdp / hours", "cpi + 100 * gdp"])
def test_arithmetic_on_the_left_needs_i(us, left):
    with pytest.raises(ValueError, match=r"inside I\(\)"):
        tsf.HPFilter.from_formula(f"{left} ~ t", us)


def test_lags_need_consecutive_rows(us):
    formula = "I(cpi.diff()) ~ t"
    close(tsf.HPFilter.from_formula(formula, us).fit().cycle, us["cpi"].diff().bp.hp())
    for rows in (us[::-1], us.drop(us.index[9]), pd.concat({"a": us, "b": us})):
        with pytest.raises(ValueError, match=r"diff\(\) in a formula"):
            tsf.HPFilter.from_formula(formula, rows)


def test_seasons_have_plain_names(us):
    params = tsf.HPFilter.from_formula("gdp ~ season", us).fit().regression.params
    assert list(params.index)[1:] == ["season[T.2]", "season[T.3]", "season[T.4]"]


def test_dates_in_a_column_in_any_order_with_a_gap(us):
    us.loc[pd.Period("1990Q1"), "gdp"] = np.nan
    expected = by_hand(us).resid.reindex(us.index).bp.hp(missing="interpolate").dropna()
    shuffled = us.dropna(subset="gdp").reset_index().sample(frac=1, random_state=0)
    res = tsf.HPFilter.from_formula(
        FORMULA, shuffled, effects="levels", missing="interpolate"
    ).fit()
    assert res.cycle.index.equals(shuffled.index)
    close(res.cycle.sort_index(), expected, 1e-8)


def test_several_series_keep_their_own_spans(us):
    res = tsf.CFFilter.from_formula("gdp + unemployment ~ t", us).fit()
    close(res.cycle, us[["gdp", "unemployment"]].bp.cf(detrend="linear"), 1e-8)
    assert res.regression["gdp"].nobs == 303
    assert res["unemployment"].regression.nobs == 299


def test_a_missing_regressor_shortens_the_span(us):
    res = fitted("gdp ~ unemployment", us, effects="levels")
    resid = smf.ols("I(100 * np.log(gdp)) ~ unemployment", us).fit().resid
    close(res.cycle.dropna(), tsf.hp(resid))


def test_names_come_from_the_data_then_the_built_ins_then_the_caller(us):
    def squared(x):
        return x**2

    t, scale = "not this", 3  # noqa: F841
    res = tsf.HPFilter.from_formula("I(scale * gdp) ~ squared(t)", us).fit()
    close(res.regression.model.exog[:3, 1], [1, 4, 9])
    close(res.observed, 3 * us["gdp"])
    own = tsf.HPFilter.from_formula("gdp ~ t", us.assign(t=us["cpi"])).fit()
    close(own.regression.model.exog[:, 1], us["cpi"])


def test_each_unit_has_its_own_regression(us):
    panel = pd.concat({"a": us[:100], "b": us[150:]}, names=["unit"]).reset_index(
        "unit"
    )
    res = tsf.CFFilter.from_formula("gdp ~ t + I(t**2)", panel, by="unit").fit()
    close(res["b"].cycle, us["gdp"][150:].bp.cf(detrend="quadratic"), 1e-7)


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("gpd ~ t", {}, "gpd(.|\n)*The columns are 'gdp'"),
        ("gdp ~ t +", {}, "Cannot evaluate"),
        ("~ t", {}, "names no series"),
        ("gdp ~ t", {"detrend": "linear"}, "replaces detrend"),
        ("gdp ~ after('2050Q1')", {}, "does not split"),
        ("season ~ t", {}, "not numeric"),
        ("gdp ~ C(t)", {}, "nothing to filter"),
        ("gdp ~ season", {"effects": "level"}, "effects"),
        ("gdp ~ t + after('2008Q4')", {"detrend": "drift"}, "replaces detrend"),
        ("gdp ~ I(hours * np.nan)", {}, r"I\(hours \* np.nan\) is empty"),
    ],
)
def test_bad_formulas(us, formula, options, message):
    with pytest.raises(ValueError, match=message):
        tsf.HPFilter.from_formula(formula, us, **options)


@pytest.mark.parametrize("engine", ["patsy", "formulaic"])
def test_functions_in_statsmodels_formulas(us, engine, monkeypatch):
    if engine == "formulaic":
        options = getattr(pytest.importorskip("statsmodels.formula"), "options", None)
        if options is None:
            pytest.skip("statsmodels before 0.15 has only patsy")
        monkeypatch.setattr(options, "_formula_engine", engine)
    formula = "tsf.bk(unemployment) ~ tsf.bk(gdp, log=True)"
    if engine == "formulaic":
        # This engine hands over the columns without their dates.
        with pytest.warns(tsf.FilterWarning, match="no dates"):
            ols = smf.ols(formula, us).fit()
    else:
        ols = smf.ols(formula, us).fit()
    bk = sm.tsa.filters.bkfilter
    y, x = bk(us["unemployment"].dropna()), bk(100 * np.log(us["gdp"]))
    close(ols.params, np.polyfit(x[y.index], y, 1)[::-1])
    assert ols.nobs == len(y)


def fitted(formula, data, z=None, **options):
    """Fit a formula that may use the caller's `z`."""
    return tsf.HPFilter.from_formula(formula, data, log=True, **options).fit()


WITH_Z = [
    "gdp ~ t + z",
    "gdp ~ t + np.log(z)",
    "gdp ~ t + I(z - productivity)",
    "gdp ~ t + center(z)",
    "gdp ~ t + I(z.diff())",
    "gdp ~ t + C(z > 80)",
    "I(gdp / z) ~ t",
]
SAME_DATES = {
    "reversed": lambda z: z[::-1],
    "shuffled": lambda z: z.sample(frac=1, random_state=0),
    "timestamps": lambda z: z.to_timestamp(how="end")[::-1],
    "nullable": lambda z: z.astype("Float64"),
}


@pytest.mark.parametrize("formula", WITH_Z)
@pytest.mark.parametrize("change", SAME_DATES.values(), ids=SAME_DATES)
def test_a_callers_series_is_matched_by_date(us, formula, change):
    data = us["1960":"2000"]
    expected = fitted(formula, data.assign(z=us["hours"]))
    found = fitted(formula, data, z=change(us["hours"]))
    close(found.regression.params, expected.regression.params)
    close(found.cycle, expected.cycle)


def test_tables_and_results_of_calls_are_matched_too(us):
    expected = fitted("gdp ~ t + hours", us).cycle
    close(fitted("gdp ~ t + z.hours", us, z=us[::-1]).cycle, expected)
    close(fitted("gdp ~ t + I(z.hours.values)", us, z=us[::-1]).cycle, expected)
    close(fitted("gdp ~ t + z()", us, z=lambda: us["hours"][::-1]).cycle, expected)


def test_a_short_series_shortens_the_span(us):
    res = fitted("gdp ~ t + z", us, z=us["hours"]["1970":"1999"])
    expected = fitted("gdp ~ t + hours", us["1970":"1999"])
    close(res.cycle.dropna(), expected.cycle)


def test_dates_in_a_column_take_a_series_by_date_or_by_index(us):
    table = us.reset_index().sample(frac=1, random_state=1)
    expected = fitted("gdp ~ t + hours", table).cycle
    for z in (us["hours"], table["hours"].sort_index(), table["hours"].to_numpy()):
        close(fitted("gdp ~ t + z", table, z=z).cycle, expected)


def test_one_dated_series_serves_every_unit(us):
    panel = pd.concat({"a": us[8:100], "b": us[150:]}, names=["unit"])
    expected = fitted("gdp ~ t + hours", panel).cycle
    for z in (us["hours"], panel["hours"][::-1]):
        close(fitted("gdp ~ t + z", panel, z=z).cycle, expected)


@pytest.mark.parametrize("term", ["z", "I(z - hours)", "np.log(z)", "C(z)", "scale(z)"])
def test_a_series_that_cannot_be_matched_is_refused(us, term):
    with pytest.raises(ValueError, match=r"z in the formula.*no index(.|\n)*to_numpy"):
        fitted(f"gdp ~ {term}", us, z=us["hours"].reset_index(drop=True))
    with pytest.raises(ValueError, match="monthly, but the data are quarterly"):
        fitted(f"gdp ~ {term}", us, z=tsf.datasets.us_monthly()["payrolls"])


def test_a_series_may_be_a_table_to_look_in(us):
    res = fitted("I(z['scale'] * gdp) ~ t", us, z=pd.Series({"scale": 2.0}))
    close(res.observed, 100 * np.log(2 * us["gdp"]))


TRANSFORMS = [
    "center(unemployment)",
    "standardize(unemployment, ddof=1)",
    "scale(np.log(unemployment))",
    "bs(unemployment, df=5)",
    "cr(unemployment, df=4, constraints='center')",
    "cc(unemployment, df=4, constraints='center')",
    "te(cr(unemployment, df=3), cr(hours, df=3), constraints='center')",
]


@pytest.mark.parametrize("term", TRANSFORMS)
def test_transforms_pass_over_missing_values(us, term):
    formula = f"I(100 * np.log(gdp)) ~ {term}"
    us.loc[us.isna().any(axis=1), ["unemployment", "hours"]] = np.nan
    expected = smf.ols(formula, us.dropna()).fit()
    res = tsf.HPFilter.from_formula(formula, us, effects="levels").fit()
    assert list(res.regression.params.index) == list(expected.params.index)
    close(res.regression.params, expected.params, 1e-6)
    close(res.cycle.dropna(), tsf.hp(expected.resid), 1e-6)


@pytest.mark.parametrize("term", TRANSFORMS)
def test_transforms_learn_nothing_from_excluded_dates(us, term):
    one = fitted(f"gdp ~ t + {term}", us, exclude="2020Q2")
    us.loc["2020Q2", "unemployment"] = 50
    other = fitted(f"gdp ~ t + {term}", us, exclude=iter(["2020Q2"]))
    close(other.regression.params, one.regression.params)
    elsewhere = us.index != "2020Q2"
    close(other.cycle[elsewhere], one.cycle[elsewhere])


@pytest.mark.parametrize("left", ["np.log(gdp)", "I(100 * np.log10(gdp))"])
def test_a_second_logarithm_warns(us, left):
    with pytest.warns(tsf.FilterWarning, match="second logarithm") as caught:
        res = fitted(f"{left} + hours ~ t", us)
    assert [warning.filename for warning in caught] == [__file__]
    close(res[left].observed, 100 * np.log(eval(left, {"np": np, "I": abs, **us})))
    # Warnings are errors in these tests, so these are silent.
    tsf.HPFilter.from_formula(f"{left} + hours ~ t", us, log=["hours"])
    fitted(f"np.exp({left} / 100) ~ t", us)


def test_variables_may_have_the_names_of_functions(us):
    us["q"] = us.index.quarter
    formula = "I({} + {}) ~ t + I(t**2) + C(q) + center({}) + after('2008Q4')"
    expected = fitted(formula.format("consumption", "investment", "hours"), us).cycle
    names = {"consumption": "C", "investment": "I", "hours": "center", "cpi": "after"}
    formula = formula.format("C", "I", "center")
    close(fitted(formula, us.rename(columns=names)).cycle, expected)
    C, I, center = us["consumption"], us["investment"], us["hours"]  # noqa: E741, F841
    close(tsf.HPFilter.from_formula(formula, us, log=True).fit().cycle, expected)
    with pytest.raises(ValueError, match="hours is a variable, not a function"):
        fitted("gdp ~ hours(t)", us)


def test_a_spline_that_holds_the_intercept(us):
    res = tsf.DFTFilter.from_formula("gdp ~ cr(t, df=4)", us, log=True).fit()
    alone = tsf.DFTFilter.from_formula("gdp ~ 0 + cr(t, df=4)", us, log=True).fit()
    close(res.cycle, alone.cycle, 1e-8)
    assert "collinear terms" in str(res.summary())
    assert "collinear terms" not in str(alone.summary())


@pytest.mark.parametrize("right", ["t + hours", "cr(t, df=4)", "t + I(2 * t)"])
def test_the_regression_is_that_of_statsmodels_and_is_silent(us, right):
    sample = fitted(f"gdp ~ {right}", us).model._sample
    found = regression_results(sample, sample.longest())
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The design matrix is rank-deficient")
        expected = sm.OLS(found.model.endog, found.model.exog).fit()
    for name in ("params", "bse", "HC3_se", "df_resid", "df_model", "fvalue", "aic"):
        close(getattr(found, name), getattr(expected, name))
