"""Band-spectrum regression."""

import inspect
import pickle
import warnings

import dense
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from dense import close, quarterly, walk
from scipy import stats
from scipy.interpolate import interp1d
from scipy.signal import lfilter
from statsmodels.iolib.summary2 import summary_col

import tsfilters as tsf

PANDEMIC = slice("2020Q2", "2020Q4")


def waves(n, low, high):
    """Return the cosines and then the sines in a band, as rows of unit length."""
    bins = np.array([k for k in range(1, n // 2 + 1) if n / high <= k <= n / low])
    angles = 2 * np.pi * np.outer(bins, np.arange(n)) / n
    basis = np.vstack([np.cos(angles), -np.sin(angles[2 * bins < n])])
    return basis / np.linalg.norm(basis, axis=1, keepdims=True)


@pytest.mark.parametrize(
    ("n", "band"),
    [(100, (6, 32)), (101, (2, 8)), (100, (2, 8)), (100, (8, np.inf))],
)
def test_against_regression_on_sines_and_cosines(n, band):
    data = walk(n, 3)
    rows = waves(n, *band) @ dense.less_drift(data)
    expected = sm.OLS(rows[:, 0], rows[:, 1:]).fit(cov_type="HC3", use_t=True)
    res = tsf.BandOLS(
        data[:, 0], sm.add_constant(data[:, 1:]), *band, detrend="drift"
    ).fit()
    for name in ("params", "bse", "pvalues", "df_resid", "rsquared"):
        close(getattr(res, name), getattr(expected, name))


def test_the_whole_band_is_plain_ols():
    data = walk(60, 2)
    res = tsf.BandOLS(data[:, 0], data[:, 1], 2, np.inf, detrend=None).fit(
        cov_type="nonrobust"
    )
    plain = sm.OLS(data[:, 0], sm.add_constant(data[:, 1])).fit()
    close(
        [res.params.iloc[0], res.bse.iloc[0], res.df_resid],
        [plain.params[1], plain.bse[1], 58],
    )


def test_results_are_those_of_statsmodels(us):
    us["output"] = 100 * np.log(us["gdp"])
    res = tsf.BandOLS.from_formula(
        "unemployment ~ output", us, low="1.5Y", high="8Y"
    ).fit()
    close(res.params, tsf.BandOLS(us["unemployment"], us[["output"]]).fit().params)
    close(np.squeeze(res.t_test("output = 0").tvalue), res.tvalues["output"])
    assert isinstance(res, sm.regression.linear_model.RegressionResultsWrapper)
    assert "output" in str(summary_col([res, res], stars=True))
    text = " ".join(str(res.summary()).split())
    assert "1948Q1 to 2022Q3" in text
    assert "6 to 32 obs. (1.5 to 8 years)" in text
    assert "Df residuals: 79" in text
    assert str(pickle.loads(pickle.dumps(res)).summary()) == str(res.summary())


def test_errors(us):
    y = quarterly(walk(40))
    for call, message in [
        (lambda: tsf.BandOLS(y, y[1:]), "same rows"),
        (lambda: tsf.BandOLS(y, y.reset_index(drop=True)), "has no row 1980Q1"),
        (
            lambda: tsf.BandOLS.from_formula("gdp ~ season", us),
            "seasonal terms outside",
        ),
        (
            lambda: tsf.BandOLS(y, walk(40, 3), 15, 30),
            "2 Fourier coordinates for 3",
        ),
        (
            lambda: tsf.BandOLS.from_formula("gdp ~ t + cpi", us),
            "'t' has no variation",
        ),
        (lambda: tsf.BandOLS.from_formula("gdp + cpi ~ hours", us), "one series"),
        (
            lambda: tsf.BandOLS(
                y, y.mask(y.index == "1983Q1").rename("x"), missing="raise"
            ),
            "'x' has no value at 1983Q1",
        ),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


@pytest.mark.parametrize("band", [(32, np.inf), (8, 40), (2, np.inf)])
@pytest.mark.parametrize("cov_type", ["nonrobust", "HC0", "HC1", "HC2", "HC3"])
def test_at_long_periods_a_line_is_one_more_regressor(band, cov_type):
    data = walk(150, 3)
    rows = waves(150, *band) @ np.column_stack([data, np.arange(150)])
    expected = sm.OLS(rows[:, 0], rows[:, 1:]).fit(cov_type=cov_type, use_t=True)
    res = tsf.BandOLS(data[:, 0], data[:, 1:], *band).fit(cov_type=cov_type)
    for name in ("params", "bse", "pvalues", "HC3_se"):
        close(getattr(res, name), getattr(expected, name)[:2])
    close(res.resid, expected.resid)
    close(
        res.get_influence().cooks_distance[0],
        expected.get_influence().cooks_distance[0],
    )
    assert res.df_resid == expected.df_resid
    assert "a line, fitted within the band" in str(res.summary())


@pytest.mark.parametrize(
    ("freq", "band", "detrend"),
    [
        ("Q", (None, None), "drift"),
        ("M", (None, None), "drift"),
        ("M", ("1.5Y", "8Y"), "drift"),
        ("Q", (2, 6), "drift"),
        ("Q", (32, 100), "auto"),
        ("M", ("8Y", np.inf), "auto"),
        ("Q", (150, np.inf), "linear"),
    ],
)
def test_the_band_chooses_the_detrending(freq, band, detrend):
    y, x = walk(240, 2).T
    model = tsf.BandOLS(y, x, *band, freq=freq)
    assert model.detrend == detrend
    again = tsf.BandOLS(y, x, *band, freq=freq, detrend=detrend)
    close(model.fit().bse, again.fit().bse)


def p_values(y, x, basis, detrend):
    """Test each column of y on that of x, with HC3 errors."""
    line = np.zeros((len(basis), 1))
    if detrend == "drift":
        y, x = dense.less_drift(y), dense.less_drift(x)
    else:
        line = basis @ np.arange(len(y))[:, None]
        line /= np.linalg.norm(line)
    y, x = (basis @ v - line @ (line.T @ basis @ v) for v in (y, x))
    squares = (x**2).sum(axis=0)
    slopes = (x * y).sum(axis=0) / squares
    errors = (y - slopes * x) / (1 - line**2 - x**2 / squares)
    t = slopes * squares / np.linalg.norm(x * errors, axis=0)
    return 2 * stats.t.sf(abs(t), len(y) - 1 - line.any())


QUARTERLY_BANDS = [(2, 6), (6, 32), (32, 100), (32, np.inf), (8, 40), (6, 100)]
MONTHLY_BANDS = [(2, 18), (96, 300), (96, np.inf), (24, 120)]


@pytest.mark.parametrize(
    ("n", "freq"),
    [(80, "Q"), (200, "Q"), (333, "Q"), (600, "Q"), (240, "M"), (600, "M")],
)
def test_no_band_rejects_over_12_percent(n, freq):
    """The formula above runs the 2,000 draws, and BandOLS must agree on the first."""
    shocks = np.random.default_rng(n).normal(size=(2, n + 50, 2000))
    for rho in (0, 0.5, 0.9, 1):
        y, x = lfilter([1], [1, -rho], shocks, axis=1)[:, 50:]
        for band in QUARTERLY_BANDS if freq == "Q" else MONTHLY_BANDS:
            model = tsf.BandOLS(y[:, 0], x[:, 0], *band, freq=freq)
            found = p_values(y, x, waves(n, *band), model.detrend)
            close(model.fit().pvalues.iloc[0], found[0])
            assert 0.02 < np.mean(found < 0.05) < 0.12, (rho, band)
            if (n, band) == (200, (6, 32)):
                assert 0.03 <= np.mean(found < 0.05) <= 0.09


def test_the_default_monthly_band_rejects_white_noise_too_often():
    y, x = np.random.default_rng(0).normal(size=(2, 240, 4000))
    close(np.mean(p_values(y, x, waves(240, 18, 96), "drift") < 0.05), 0.14, 0.015)
    expected = p_values(y, x, waves(240, 18, 96), "drift")
    for i in range(20):
        with pytest.warns(tsf.FilterWarning, match="detrend='linear'") as caught:
            res = tsf.BandOLS(y[:, i], x[:, i], freq="M").fit()
        assert [warning.filename for warning in caught] == [__file__]
        close(res.pvalues.iloc[0], expected[i])
    assert "so noisy" in str(res.summary())
    # Warnings are errors in these tests, so a chosen detrending is silent.
    tsf.BandOLS(y[:, 0], x[:, 0], freq="M", detrend="drift").fit()
    remedied = [
        tsf.BandOLS(y[:, i], x[:, i], freq="M", detrend="linear").fit().pvalues.iloc[0]
        for i in range(300)
    ]
    assert np.mean(np.array(remedied) < 0.05) < 0.09


@pytest.mark.parametrize("start", ["1950", "1985", "2005"])
def test_monthly_macro_series_draw_no_warning_on_their_ends(start):
    logs = np.log(tsf.datasets.us_monthly()[start:])
    for table in (logs, logs.diff(12), logs.diff()):
        res = tsf.BandOLS(table["payrolls"], table.drop(columns="payrolls")).fit()
        assert "so noisy" not in str(res.summary())


def test_logs(us):
    logs = 100 * np.log(us)
    us["dummy"] = logs["dummy"] = (us.index == "2020Q2") + 1.0
    for formula in ("consumption ~ gdp", "consumption ~ gdp + dummy + I(t**2)"):
        expected = tsf.BandOLS.from_formula(formula, logs).fit()
        close(
            tsf.BandOLS.from_formula(formula, us, log=True).fit().params,
            expected.params,
        )
    expected = tsf.BandOLS(us["unemployment"], logs["gdp"]).fit()
    res = tsf.BandOLS(us["unemployment"], us["gdp"], log=["gdp"]).fit()
    close(res.params, expected.params)
    assert "As 100 x log: gdp Band" in " ".join(str(res.summary()).split())
    with pytest.raises(ValueError, match="gpd"):
        tsf.BandOLS(us["unemployment"], us["gdp"], log=["gpd"])


@pytest.mark.parametrize("band", [(6, 32), (32, np.inf)])
@pytest.mark.parametrize("dates", [PANDEMIC, slice("2022Q1", "2022Q3")])
def test_excluded_values_reach_nothing(us, band, dates):
    def fit():
        return tsf.BandOLS.from_formula(
            "unemployment ~ gdp",
            us,
            low=band[0],
            high=band[1],
            log=["gdp"],
            exclude=dates,
        ).fit()

    one = fit()
    us.loc[dates] *= 3
    other = fit()
    for name in ("params", "bse", "fitted_cycle", "resid_cycle"):
        close(getattr(other, name), getattr(one, name))
    assert f"{dates.start} to {dates.stop}" in str(one.summary())


def test_excluded_dates_are_bridged_by_a_line(us):
    lines = us[["unemployment", "hours"]].dropna()
    res = tsf.BandOLS(lines["unemployment"], lines["hours"], exclude=PANDEMIC).fit()
    lines.loc[PANDEMIC] = np.nan
    lines = lines.interpolate()
    close(res.params, tsf.BandOLS(lines["unemployment"], lines["hours"]).fit().params)


@pytest.mark.parametrize(
    ("dates", "message"),
    [("2050", "outside"), (slice("1950", "2010"), "more than half")],
)
def test_bad_exclusions(us, dates, message):
    with pytest.raises(ValueError, match=message):
        tsf.BandOLS(us["unemployment"], us["gdp"], exclude=dates)


def test_one_sparse_variable_is_an_error_and_no_warning(us):
    sparse = us["hours"].where(np.arange(len(us)) % 3 == 0)
    with pytest.raises(ValueError, match="'hours' lacks"):
        tsf.BandOLS(us["gdp"], sparse)


@pytest.mark.parametrize(("n", "band"), [(100, (6, 32)), (100, (2, 8)), (99, (2, 8))])
def test_the_cycles_are_those_of_the_dft_filter(n, band):
    data = walk(n, 3)
    res = tsf.BandOLS(data[:, 0], data[:, 1:], *band).fit()
    cycles = dense.fourier(n, *band) @ dense.less_drift(data)
    assert isinstance(res.fitted_cycle, np.ndarray)
    close(res.fitted_cycle, cycles[:, 1:] @ res.params)
    close(res.fitted_cycle + res.resid_cycle, cycles[:, 0])


def test_the_cycles_at_long_periods_lack_the_line():
    y, x = walk(120, 2).T
    res = tsf.BandOLS(y, x, 20, 60).fit()
    cycles = dense.fourier(120, 20, 60) @ np.column_stack([y, x, np.arange(120)])
    close(res.resid_cycle, sm.OLS(cycles[:, 0], cycles[:, 1:]).fit().resid)
    close(
        res.fitted_cycle + res.resid_cycle,
        sm.OLS(cycles[:, 0], cycles[:, 2]).fit().resid,
    )


def test_the_cycles_keep_the_rows_of_the_input(us):
    us.loc["1990Q1"] = np.nan
    options = {"missing": "interpolate", "log": ["gdp"]}
    res = tsf.BandOLS.from_formula("unemployment ~ gdp", us, **options).fit()
    absent = res.resid_cycle.index[res.resid_cycle.isna()]
    assert list(absent.astype(str)) == [*(f"1947Q{q}" for q in range(1, 5)), "1990Q1"]
    table = us.reset_index().dropna(subset="gdp").sample(frac=1, random_state=0)
    other = tsf.BandOLS.from_formula("unemployment ~ gdp", table, **options).fit()
    assert other.fitted_cycle.index.equals(table.index)
    close(other.fitted_cycle, res.fitted_cycle.iloc[table.index])


def test_labelled_data_without_dates_warn_of_the_default_band():
    table = pd.DataFrame(walk(80, 2), columns=["y", "x"])
    for call in (
        lambda: tsf.BandOLS(table["y"], table["x"]),
        lambda: tsf.BandOLS(table["y"], table["x"], low=4),
        lambda: tsf.BandOLS.from_formula("y ~ x", table),
    ):
        with pytest.warns(tsf.FilterWarning, match="no dates") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]
    # Warnings are errors in these tests, so these are silent.
    tsf.BandOLS(table["y"], table["x"], 32, np.inf)
    tsf.BandOLS(table["y"], table["x"], freq="Q")
    tsf.BandOLS(*table.to_numpy().T)


@pytest.mark.parametrize(
    ("cov_type", "more"),
    [
        ("HAC", {}),
        ("hac", {}),
        ("hac-panel", {"groups": np.zeros(80, int)}),
        ("hac-groupsum", {"time": np.arange(80)}),
    ],
)
def test_errors_for_serial_correlation_warn(us, cov_type, more):
    model, options = tsf.BandOLS(us["unemployment"], us["gdp"]), {"maxlags": 2, **more}
    for call in (
        lambda: model.fit(cov_type=cov_type, cov_kwds=options),
        lambda: model.fit().get_robustcov_results(cov_type, **options),
    ):
        with pytest.warns(tsf.FilterWarning, match="no meaning.*HC3") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("band", [(6, 32), (32, np.inf)])
def test_all_that_is_inherited_works_or_refuses(us, band, tmp_path):
    def model(formula="unemployment ~ gdp + cpi"):
        return tsf.BandOLS.from_formula(formula, us, low=band[0], high=band[1])

    res, path = model().fit(), str(tmp_path / "results.pickle")
    res.save(path)
    arguments = {
        "params": res.params.to_numpy(),
        "scale": 1.0,
        "x": res.model.exog,
        "formula": "gdp ~ hours",
        "data": us,
        "restricted": model("unemployment ~ gdp").fit(),
        "r_matrix": "gdp = 0",
        "crit": "aic",
        "model": res.model,
        "fname": path,
        "param_num": 0,
        "param_nums": np.array([0]),
        "b0_vals": res.params.to_numpy()[:1],
    }
    refused = set()
    for make in (model, lambda: model().fit()):
        for name in (name for name in dir(make()) if not name.startswith("_")):
            member = getattr(make(), name)
            if not callable(member):
                continue
            needed = [
                arguments[p.name]
                for p in inspect.signature(member).parameters.values()
                if p.default is p.empty and p.kind is p.POSITIONAL_OR_KEYWORD
            ]
            with warnings.catch_warnings():
                # statsmodels warns of its own plans, and of tests that are not robust.
                warnings.simplefilter("ignore")
                try:
                    member(*needed)
                except ValueError as error:
                    refused.add((name, "t_test" in str(error)))
    assert refused == {("t_test_pairwise", True)}


@pytest.mark.filterwarnings("ignore:el_test currently returns:FutureWarning")
def test_inherited_methods_give_the_numbers_of_the_rows(us):
    def fit(formula, **options):
        return tsf.BandOLS.from_formula(formula, us.dropna(), **options).fit(
            cov_type="nonrobust"
        )

    res = fit("unemployment ~ gdp + hours")
    plain = sm.OLS(res.model.endog, res.model.exog).fit()
    close(res.get_influence().dfbetas, plain.get_influence().dfbetas)
    null = np.array([0.0]), np.array([0])
    close(res.el_test(*null), plain.el_test(*null))
    close(res.get_prediction().se_mean, plain.get_prediction().se_mean)
    close(
        res.model.fit_regularized(alpha=0.1).params,
        plain.model.fit_regularized(alpha=0.1).params,
    )
    close(res.compare_f_test(fit("unemployment ~ gdp"))[0], res.tvalues["hours"] ** 2)
    with pytest.raises(ValueError, match="different rows"):
        res.compare_f_test(fit("unemployment ~ gdp", low=8))
    for method in (res.predict, res.get_prediction):
        with pytest.raises(ValueError, match=r"no level to predict.*fitted_cycle"):
            method(us)


def test_summaries(us):
    res = tsf.BandOLS(us["unemployment"], us["hours"], 32, np.inf).fit()
    text, other = str(res.summary()), str(res.summary2(xname=["work"]))
    assert str(res.summary(slim=True)) == text
    assert f"work {res.params.iloc[0]:.4f}" in " ".join(other.split())
    assert "Durbin" not in other
    res.remove_data()
    assert str(res.summary()) == text
    with pytest.raises(ValueError, match="remove_data"):
        res.fitted_cycle  # noqa: B018


def test_regressors_in_another_order_are_matched(us):
    expected = tsf.BandOLS(us["consumption"], us[["gdp", "cpi"]]).fit()
    found = tsf.BandOLS(us["consumption"], us[["gdp", "cpi"]][::-1]).fit()
    close(found.params, expected.params)
    close(found.resid_cycle, expected.resid_cycle)


@pytest.mark.parametrize(
    "right",
    ["gdp + gdp.shift(1)", "gdp * after('1984')", "gdp + gdp:t", "Q('gdp') + z"],
)
@pytest.mark.parametrize("log", [True, ["consumption", "gdp"]])
def test_a_variable_is_in_logs_wherever_it_occurs(us, right, log):
    z = us.index == "2020Q2"  # noqa: F841
    formula = f"consumption ~ {right}"
    expected = tsf.BandOLS.from_formula(formula, 100 * np.log(us)).fit()
    close(tsf.BandOLS.from_formula(formula, us, log=log).fit().params, expected.params)


@pytest.mark.parametrize(
    ("right", "log", "same"),
    [
        ("gdp + gdp.shift(1)", ["gdp", "gdp.shift(1)"], "gdp + gdp.shift(1)"),
        ("gdp.diff() + I(gdp**2)", ["gdp"], "gdp.diff() + I(gdp**2)"),
        ("gdp + I(gdp / hours)", ["gdp", "I(gdp / hours)"], "gdp + I(gdp - hours)"),
        ("z + I(100 * np.log(hours))", ["z"], "gdp + hours"),
    ],
)
def test_logs_in_expressions(us, right, log, same):
    z, logs = us["gdp"], 100 * np.log(us).assign(cpi=us["cpi"] / 100)  # noqa: F841
    res = tsf.BandOLS.from_formula(f"cpi ~ {right}", us, log=log).fit()
    close(res.params, tsf.BandOLS.from_formula(f"cpi ~ {same}", logs).fit().params)
    assert f"log: {', '.join(log)} Band" in " ".join(str(res.summary()).split())


@pytest.mark.parametrize(
    ("formula", "log", "message"),
    [
        ("consumption ~ np.log(gdp)", True, "second one"),
        ("np.log(consumption) ~ gdp", True, "second one"),
        ("consumption ~ gdp.apply(np.log)", True, "second one"),
        ("consumption ~ np.log(gdp)", ["gdp"], "second one"),
        ("consumption ~ np.log(Q('gdp'))", ["gdp"], "second one"),
        ("consumption ~ np.log(gdp)", ["np.log(gdp)"], "second one"),
        ("consumption ~ gdp", ["gpd"], "'gpd', which is not in the formula"),
        ("consumption ~ gdp + season", ["season"], "no series of numbers"),
        ("consumption ~ gdp.diff()", True, r"diff\(\) is -.* at 1947Q2"),
    ],
)
def test_bad_logs(us, formula, log, message):
    with pytest.raises(ValueError, match=message):
        tsf.BandOLS.from_formula(formula, us, log=log)


@pytest.mark.parametrize(
    "seasons",
    ["season", "np.sin(np.pi*t/2) + np.cos(np.pi*t/2) + np.cos(np.pi*t)"],
)
@pytest.mark.parametrize("band", [{}, {"low": 3}, {"low": 32, "high": np.inf}])
def test_seasons_outside_the_band_are_removed_first(us, seasons, band):
    logs = 100 * np.log(us[["consumption", "gdp"]])
    logs += np.outer(us.index.quarter == 3, [9, -7])
    dummies = pd.get_dummies(us.index.quarter, drop_first=True).to_numpy(float)
    changes = sm.add_constant(np.diff(dummies, axis=0))
    pattern = np.linalg.lstsq(changes, np.diff(logs, axis=0), rcond=None)[0][1:]
    expected = tsf.BandOLS.from_formula(
        "consumption ~ gdp", logs - dummies @ pattern, **band
    ).fit()
    res = tsf.BandOLS.from_formula(f"consumption ~ gdp + {seasons}", logs, **band).fit()
    close(res.params, expected.params)
    close(res.bse, expected.bse)
    assert "removed from every variable" in str(res.summary())
    assert "seasonal pattern in" not in str(res.summary())


def test_excluded_values_do_not_reach_the_seasons(us):
    formula = "consumption ~ gdp + season"
    one = tsf.BandOLS.from_formula(formula, us, exclude=PANDEMIC).fit()
    us.loc[PANDEMIC] *= 3
    us[us.index.quarter == 1] += 500
    other = tsf.BandOLS.from_formula(formula, us, exclude=PANDEMIC).fit()
    close(other.params, one.params)


def test_seasons_inside_the_band_are_estimated():
    data = quarterly(walk(80)).to_frame().assign(x=walk(80, seed=1))
    columns = [data["y"], *(data.index.quarter == q for q in (2, 3, 4)), data["x"]]
    rows = waves(80, 2, 8) @ dense.less_drift(np.column_stack(columns))
    res = tsf.BandOLS.from_formula("y ~ season + x", data, low=2, high=8).fit()
    close(res.params, sm.OLS(rows[:, 0], rows[:, 1:]).fit().params)


def test_the_summary_notes_a_seasonal_pattern(us):
    def summary():
        res = tsf.BandOLS(us["consumption"], us["gdp"], log=True).fit()
        return " ".join(str(res.summary()).split())

    assert "seasonal" not in summary()
    us.loc[us.index.quarter == 4, "consumption"] *= 1.03
    assert "seasonal pattern in consumption. " in summary()


@pytest.mark.parametrize("by_formula", [False, True])
def test_a_prediction_is_the_slopes_times_exog(us, by_formula):
    model = tsf.BandOLS(us["unemployment"], us[["gdp", "hours"]], log=["gdp"])
    if by_formula:
        model = tsf.BandOLS.from_formula("unemployment ~ gdp + hours", us, log=["gdp"])
    res, x = model.fit(), np.array([1.0, -2.0])
    mean, error = x @ res.params, np.sqrt(x @ res.cov_params() @ x)
    half = error * stats.t.ppf(0.975, res.df_resid)
    named = {"hours": -2.0, "gdp": 1.0}
    for exog in (x, [x], named, pd.Series(named), pd.DataFrame([named])):
        table = res.get_prediction(exog).summary_frame()
        close(table.iloc[0, :4], [mean, error, mean - half, mean + half])


def test_a_prediction_from_one_regressor_keeps_its_dates(us):
    res = tsf.BandOLS(us["consumption"], us["gdp"], log=True).fit()
    cycle = tsf.dft(us["gdp"], log=True)
    predicted = res.get_prediction(cycle).summary_frame()["mean"]
    assert predicted.index.equals(us.index)
    close(predicted, res.fitted_cycle)


def test_a_misspelt_keyword_of_from_formula(us):
    with pytest.raises(TypeError, match=r"no keyword 'hihg'.*'high'"):
        tsf.BandOLS.from_formula("gdp ~ hours", us, hihg=40)
    with pytest.raises(TypeError, match="no keyword 'by'"):
        tsf.BandOLS.from_formula("gdp ~ hours", us, by="unit")


@pytest.fixture
def okun(us):
    data = us["1948":"2019"]
    return data.assign(x=100 * np.log(data["gdp"]), d=(data.index > "1983Q4") * 1.0)


# How a series with some slope on x at each date is made.
PLANTED = {
    "DFT cycle": lambda slope, x: slope * tsf.dft(x),
    "CF cycle": lambda slope, x: slope * tsf.cf(x),
    "growth": lambda slope, x: (slope * x.diff().fillna(0)).cumsum(),
    "level": lambda slope, x: slope * x,
}


@pytest.mark.parametrize("plant", PLANTED.values(), ids=PLANTED)
@pytest.mark.parametrize("right", ["x + x:after('1983Q4')", "x * d", "x + C(d):x"])
def test_a_planted_change_in_a_slope_is_found(okun, plant, right):
    okun["u"] = plant(-0.4 - 0.5 * okun["d"], okun["x"])
    params = tsf.BandOLS.from_formula(f"u ~ {right}", okun).fit().params
    close([params["x"], params.filter(like=":").item()], [-0.4, -0.5], 0.05)


@pytest.mark.parametrize("band", [(6, 32), (8, 60)])
@pytest.mark.parametrize("right", ["x + x:d", "x * d"])
def test_an_interaction_against_regression_on_sines_and_cosines(okun, band, right):
    n, d = len(okun), okun["d"].to_numpy()
    basis, since = waves(n, *band), np.arange(n) - d.argmax()
    columns = np.column_stack([okun["unemployment"], okun["x"], d, d * since])
    rows = basis @ dense.less_drift(columns)
    line = [] if band == (6, 32) else [basis @ since]
    cycle = basis.T @ (sm.OLS(rows[:, 1], line[0]).fit().resid if line else rows[:, 1])
    exog = np.column_stack([rows[:, 1], basis @ (d * cycle), rows[:, 2:], *line])
    expected = sm.OLS(rows[:, 0], exog).fit(cov_type="HC3", use_t=True)
    res = tsf.BandOLS.from_formula(
        f"unemployment ~ {right}", okun, low=band[0], high=band[1]
    ).fit()
    names = ["x", "x:d", "d"][: len(res.params)]
    for name in ("params", "bse", "pvalues"):
        close(getattr(res, name)[names], getattr(expected, name)[: len(names)])
    assert "In x:d, the series enters as its cycle" in str(res.summary())


def test_an_interaction_ignores_units_trend_coding_and_the_order_of_rows(okun):
    def slopes(right, data):
        return tsf.BandOLS.from_formula(f"unemployment ~ {right}", data).fit().params

    expected = slopes("x + x:d", okun)
    moved = okun.assign(x=okun["x"] - 700 + 3 * np.arange(len(okun)))
    close(slopes("x + x:d", moved.sample(frac=1, random_state=0)), expected, 1e-8)
    close(slopes("x:C(d)", okun), expected.cumsum())


def test_an_interaction_over_the_whole_band_is_plain_ols(okun):
    model = tsf.BandOLS.from_formula(
        "unemployment ~ x + x:d", okun, low=2, high=np.inf, detrend=None
    )
    res, plain = model.fit(cov_type="nonrobust"), smf.ols("unemployment ~ x * d", okun)
    close(res.params, plain.fit().params[["x", "x:d"]])
    close(res.bse, plain.fit().bse[["x", "x:d"]])


def excluded_spans(n):
    i, third = np.arange(n), 12 * n // 35
    return {
        "middle": (i >= n // 3) & (i < n // 3 + third),
        "end": i >= n - third,
        "three spans": (i % (n // 3) >= n // 9) & (i % (n // 3) < n // 9 + third // 3),
        "scattered": np.random.default_rng(1).random(n) < 1 / 3,
    }


def rejection_rate(excluded, rho, draws, **options):
    """Return how often a 5% test rejects for two unrelated autoregressions."""
    shocks = np.random.default_rng(0).normal(size=(draws, 2, len(excluded) + 50))
    pairs = lfilter([1], [1, -rho], shocks)[:, :, 50:]
    fits = (tsf.BandOLS(y, x, exclude=excluded, **options).fit() for y, x in pairs)
    return np.mean([fit.pvalues.iloc[0] < 0.05 for fit in fits])


@pytest.mark.slow
@pytest.mark.parametrize("pattern", excluded_spans(140))
@pytest.mark.parametrize("band", [(6, 32), (32, np.inf)], ids=["cycle", "long run"])
def test_size_with_long_exclusions(pattern, band):
    excluded = excluded_spans(140)[pattern]
    rates = [
        rejection_rate(excluded, rho, 500, low=band[0], high=band[1])
        for rho in (0, 0.9, 1)
    ]
    print(band, pattern, np.round(rates, 3))  # For the manual.
    assert max(rates) < 0.1
    assert band != (6, 32) or min(rates) > 0.03


@pytest.mark.parametrize("cov_type", ["nonrobust", "HC0", "HC1", "HC3", "cluster"])
@pytest.mark.parametrize("pattern", ["middle", "end"])
def test_a_long_exclusion_takes_its_share_of_the_rows(pattern, cov_type):
    data, excluded = walk(140, 2), excluded_spans(140)[pattern]
    options = {"groups": np.arange(38) // 2} if cov_type == "cluster" else None
    res = tsf.BandOLS(*data.T, exclude=excluded).fit(
        cov_type=cov_type, cov_kwds=options
    )
    if pattern == "middle":
        lines = interp1d(np.flatnonzero(~excluded), data[~excluded], axis=0)
        filled = dense.less_drift(lines(np.arange(140)))
    else:  # The line continues the drift, which leaves zeros.
        filled = np.vstack([dense.less_drift(data[~excluded]), np.zeros((48, 2))])
    rows = waves(140, 6, 32) @ filled
    plain = sm.OLS(rows[:, 0], rows[:, 1]).fit(cov_type=cov_type, cov_kwds=options)
    # 48 of 140 dates are 13 of 38 rows.
    assert res.df_resid == 37 - 13
    close(res.params, plain.params)
    ratio = 37 / 24 if cov_type in ("nonrobust", "HC1") else 38 / 25
    close(res.bse, plain.bse * np.sqrt(ratio))
    assert "take 13 from the degrees of freedom" in str(res.summary())


def test_noise_beside_a_long_exclusion_does_not_reach_the_long_run():
    excluded = excluded_spans(240)["middle"]
    data = np.random.default_rng(0).normal(size=(240, 2))
    one = tsf.BandOLS(*data.T, 32, np.inf, exclude=excluded).fit()
    data[np.flatnonzero(excluded)[[0, -1]] + [-1, 1]] += [[3, 3], [-2, -2]]
    close(tsf.BandOLS(*data.T, 32, np.inf, exclude=excluded).fit().params, one.params)


def test_exclusions_that_leave_no_degrees_of_freedom(us):
    with pytest.raises(ValueError, match=r"less \d for exclusions.*widen the band"):
        tsf.BandOLS(
            us["gdp"], us[["cpi", "hours"]], 140, np.inf, exclude=slice("1990", None)
        )
