"""The advice of formulas and of BandOLS gives the truth when it is followed."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from dense import close, quarterly, walk, words
from remedies import advises, notes, option_in

import tsfilters as tsf

N = 160
T = np.arange(1.0, N + 1)
# The truth: y is a line plus 2 x, and so are their logarithms for Y and X.
DATA = quarterly(walk(N)).rename("x").to_frame()
DATA["y"] = 5 + 0.3 * T + 2 * DATA["x"]
DATA["X"], DATA["Y"] = np.exp(DATA["x"] / 100), np.exp(DATA["y"] / 100)
DATA["dx"] = DATA["x"].diff().fillna(DATA["x"].iloc[0])
UNDATED = DATA.reset_index(drop=True)
Z = UNDATED["x"]
SHIFTED = DATA.assign(y=DATA["y"] + 30 * (DATA.index >= "2005Q1"))
THIN = DATA.assign(x=DATA["x"].mask((T > 1) & (T <= 100)))
SPIKE = DATA.index == "1990Q1"


def hp(formula, data=DATA, **options):
    model = tsf.HPFilter.from_formula(formula, data, **options)
    return model.fit().regression.params.iloc[-1]


def band(formula, data=DATA, **options):
    return tsf.BandOLS.from_formula(formula, data, **options).fit().params.iloc[-1]


def arrays(endog, exog, *periods):
    return tsf.BandOLS(endog, exog, *periods).fit().params.iloc[-1]


# The advice, the call that draws it, and the call that follows it.
ERRORS = [
    (r"inside I\(\)", lambda: hp("y - x ~ t"), lambda: 2 * hp("I(y - x) ~ t + x")),
    ("To multiply, write", lambda: hp("y ~ x(1)"), lambda: hp("y ~ t + I(x * 1)")),
    ("Write, say", lambda: hp("~ t + x"), lambda: hp("y ~ t + x")),
    (
        "only series on the left",
        lambda: hp("y + season ~ x"),
        lambda: hp("y ~ season + t + x"),
    ),
    (
        "Put the trend there",
        lambda: hp("y ~ x", detrend="linear"),
        lambda: hp("y ~ t + x"),
    ),
    (
        "Leave it out of the",
        lambda: hp("y ~ I(x * np.nan) + t + x"),
        lambda: hp("y ~ t + x"),
    ),
    (
        "Replace that value with NaN",
        lambda: hp("y ~ t + x.mask(SPIKE, np.inf)"),
        lambda: hp("y ~ t + x.mask(SPIKE)", missing="interpolate"),
    ),
    (
        "a row for every date in order",
        lambda: hp("y ~ t + x.shift(1)", DATA.assign(x=DATA["x"].shift(-1))[::-1]),
        lambda: hp("y ~ t + x.shift(1)", DATA.assign(x=DATA["x"].shift(-1))),
    ),
    (r"pass \.to_numpy", lambda: hp("y ~ t + Z"), lambda: hp("y ~ t + Z.to_numpy()")),
    (
        "pass freq=",
        lambda: hp("y ~ season + t + x", UNDATED),
        lambda: hp("y ~ season + t + x", UNDATED, freq="Q"),
    ),
    (
        "a date inside it",
        lambda: hp("y ~ after('2090') + t + x"),
        lambda: hp("y ~ after('1990') + t + x"),
    ),
    (
        "Compute it in a column first",
        lambda: hp("y ~ t + dx.cumsum()", exclude="1990Q1"),
        lambda: hp("y ~ t + z", DATA.assign(z=DATA["dx"].cumsum()), exclude="1990Q1"),
    ),
    (
        "a string and then a DataFrame",
        lambda: hp(DATA, "y ~ t + x"),
        lambda: hp("y ~ t + x", DATA),
    ),
    ("expected a noun", lambda: hp("y ~ t +"), lambda: hp("y ~ t + x")),
    ("The columns are 'x', 'y'", lambda: hp("y ~ t + xx"), lambda: hp("y ~ t + x")),
    (
        "of the same length",
        lambda: hp("y ~ Z.to_numpy()[1:]"),
        lambda: hp("y ~ t + Z.to_numpy()"),
    ),
    (
        "Use fewer, or more data",
        lambda: hp("y ~ t + x", DATA[:3]),
        lambda: hp("y ~ t + x", DATA[:9]),
    ),
    (
        "2 dates in common. Use more data",
        lambda: band("y ~ x", DATA[:2]),
        lambda: band("y ~ x"),
    ),
    (
        "Did you mean 'exclude'",
        lambda: band("y ~ x", exlude="1990"),
        lambda: band("y ~ x", exclude="1990"),
    ),
    (
        r"a break at 2005Q1 is .y ~ x \+ after\('2004Q4'\)",
        lambda: band("y ~ x", SHIFTED, breaks="2005Q1"),
        lambda: band("y ~ after('2004Q4') + x", SHIFTED),
    ),
    ("Write 'y ~ x'", lambda: band("y"), lambda: band("y ~ x")),
    ("Select one", lambda: band("y + Y ~ x"), lambda: band("y ~ x")),
    ("Leave it out", lambda: band("y ~ t + x"), lambda: band("y ~ x")),
    (
        "widen the band",
        lambda: band("y ~ X + x", low=31, high=33),
        lambda: band("y ~ X + x", low=6, high=33),
    ),
    (
        "Write the plain variable",
        lambda: band("Y ~ np.log(X)", log=True),
        lambda: band("Y ~ X", log=True),
    ),
    (
        "name only the others",
        lambda: band("Y ~ I(100 * np.log(X))", log=True),
        lambda: band("Y ~ I(100 * np.log(X))", log=["Y"]),
    ),
    (
        "name only positive variables",
        lambda: band("Y.diff() ~ X.diff()", log=True),
        lambda: band("Y.diff() ~ X.diff()", log=["Y", "X"]),
    ),
    (
        "List some of 'Y', 'X'",
        lambda: band("Y ~ X", log=["Y", "XX"]),
        lambda: band("Y ~ X", log=["Y", "X"]),
    ),
    (
        "Take it out of log=",
        lambda: band("Y ~ season + X", log=["Y", "X", "season"]),
        lambda: band("Y ~ season + X", log=["Y", "X"]),
    ),
    (
        r"pass exog\.to_numpy",
        lambda: arrays(DATA["y"], Z),
        lambda: arrays(DATA["y"], Z.to_numpy()),
    ),
    (
        "Take both from one DataFrame",
        lambda: arrays(DATA["y"], DATA["x"][8:]),
        lambda: band("y ~ x", pd.DataFrame({"y": DATA["y"], "x": DATA["x"][8:]})),
    ),
    (
        "Keep a fuller span",
        lambda: band("y ~ x", THIN, missing="interpolate"),
        lambda: band("y ~ x", THIN["2005":]),
    ),
    (
        "Drop them",
        lambda: arrays(DATA["y"], DATA[["x"]].assign(note="a")),
        lambda: arrays(DATA["y"], DATA[["x"]]),
    ),
]


@pytest.mark.parametrize(
    ("advice", "wrong", "right"), ERRORS, ids=[e[0] for e in ERRORS]
)
def test_an_errors_advice_gives_the_planted_slope(advice, wrong, right):
    with pytest.raises((ValueError, TypeError), match=advice):
        wrong()
    close(right(), 2, 1e-6)


@pytest.fixture
def okun(us):
    data = us["1948":"2019"]
    return data.assign(x=100 * np.log(data["gdp"]), d=(data.index > "1983Q4") * 1.0)


def test_a_dummy_times_a_level(okun):
    okun["y"] = (-0.4 - 0.5 * okun["d"]) * tsf.cf(okun["x"])
    okun["product"] = okun["x"] * okun["d"]
    for call in (
        lambda: band("y ~ x + I(x * d)", okun),
        lambda: arrays(okun["y"], okun[["x", "product"]]),
    ):
        with pytest.warns(tsf.FilterWarning, match=r"write 'y ~ x \+ x:d'"):
            close(call(), 0, 0.01)
    close(band("y ~ x + x:d", okun), -0.5, 0.03)


def test_a_series_times_a_level(okun):
    okun["z"] = 5 + np.sin(np.arange(len(okun)) / 12) + walk(len(okun)) / 50
    okun["y"] = (2 - 0.5 * okun["z"]) * tsf.dft(okun["x"])
    with pytest.warns(tsf.FilterWarning, match=r"'y ~ x \+ z \+ tsf.dft\(x\):z'"):
        assert abs(band("y ~ x * z", okun)) < 0.1
    close(band("y ~ x + z + tsf.dft(x):z", okun), -0.5, 0.03)


def test_a_seasonal_pattern():
    seasonal = DATA[["y", "x"]] + np.outer(DATA.index.quarter == 4, [-30, 20])
    res = tsf.BandOLS.from_formula("y ~ x", seasonal).fit()
    assert "add season to the formula" in words(res.summary())
    assert abs(res.params["x"] - 2) > 1
    res = tsf.BandOLS.from_formula("y ~ x + season", seasonal).fit()
    close(res.params, [2], 1e-8)
    assert "There is a seasonal pattern" not in words(res.summary())


def test_the_tests_that_a_band_regression_refuses(okun):
    def fit(right):
        model = tsf.BandOLS.from_formula(f"unemployment ~ {right}", okun)
        return model.fit(cov_type="nonrobust")

    res = fit("x + x:d")
    with pytest.raises(ValueError, match="with f_test"):
        res.compare_f_test(fit("x"))
    close(res.f_test("x:d = 0").pvalue, res.pvalues["x:d"])
    regimes = fit("x:C(d)")
    with pytest.raises(ValueError, match="in t_test"):
        regimes.t_test_pairwise("x:C(d)")
    test = regimes.t_test(" = ".join(regimes.params.index))
    close(test.pvalue, res.pvalues["x:d"])


def test_a_prediction_from_cycles():
    res = tsf.BandOLS.from_formula("y ~ x", DATA).fit()
    with pytest.raises(ValueError, match=r"fitted_cycle.*get_prediction"):
        res.predict(DATA)
    close(res.fitted_cycle, tsf.dft(DATA["y"]))
    close(res.get_prediction(tsf.dft(DATA["x"])).predicted_mean, tsf.dft(DATA["y"]))


def test_robust_errors_need_least_squares_on_the_levels():
    data = DATA.assign(y=DATA["y"] + 4 * SPIKE)

    def robust(**options):
        model = tsf.HPFilter.from_formula("y ~ SPIKE + t + x", data, **options)
        return model.fit().regression.get_robustcov_results("HAC", maxlags=4)

    with pytest.raises(ValueError, match="effects='levels'"):
        robust()
    close(robust(effects="levels").params, [5, 4, 0.3, 2])


def test_requests_to_a_band_regressions_results():
    def fit(**options):
        return tsf.BandOLS.from_formula("y ~ x", DATA).fit(**options)

    res = fit()
    with advises("none for a constant"):
        res.summary(xname=["const", "slope"])
    assert "slope 2.000" in words(res.summary(xname=["slope"]))
    with advises("give one column for the cycle of each of 'x', and no constant"):
        res.get_prediction([[1, 3]])
    close(res.get_prediction([[3]]).predicted_mean, 6)
    with advises("keep the default, cov_type='HC3'"):
        fit(cov_type="HAC", cov_kwds={"maxlags": 4})
    close(fit(cov_type="HC3").conf_int(), 2)
    res.remove_data()
    with advises("Make a new model, and fit it"):
        _ = res.fitted_cycle
    close(fit().fitted_cycle, tsf.dft(DATA["y"]))


def test_noisy_ends_need_a_least_squares_line():
    rng, rejected = np.random.default_rng(0), []
    for y, x in rng.normal(size=(200, 2, 360)):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            fits = [tsf.BandOLS(y, x, freq="M").fit()]
        if caught:
            remedy = option_in(caught[0].message, "detrend")
            fits.append(tsf.BandOLS(y, x, freq="M", **remedy).fit())
            rejected.append([fit.pvalues.iloc[0] < 0.05 for fit in fits])
    before, after = np.mean(rejected, axis=0)
    assert after < 0.08 < 0.1 < before


@pytest.mark.parametrize(
    ("mistake", "advice", "followed"),
    [
        ("y ~ x", "Add t to the right side", "y ~ t + x"),
        (
            "bent ~ t + x",
            "such as I(t**2), or drop that regressor",
            "bent ~ t + I(t**2) + x",
        ),
    ],
)
def test_a_regressor_that_stands_in_for_the_trend(mistake, advice, followed):
    wave = np.sin(2 * np.pi * T / 16)
    data = DATA.assign(x=walk(N, seed=3) - 0.3 * T + 0.004 * T**2, y=0.8 * T + wave)
    data["bent"] = 0.02 * T**2 + wave
    data["x"] += 20 * np.random.default_rng(0).normal(size=N)
    with advises(advice):
        tsf.HPFilter.from_formula(mistake, data)
    res = tsf.HPFilter.from_formula(followed, data).fit()
    close(res.cycle, tsf.hp(wave), 0.2)
    assert "distorts" not in words(res.summary())
    kept = tsf.HPFilter.from_formula(mistake, data, effects="levels").fit()
    close(kept.regression.params, smf.ols(mistake, data.assign(t=T)).fit().params)


class TestExtremeChanges:
    """The advice names the dates of the values themselves, and not of their lags."""

    PANDEMIC = slice("2020Q2", "2020Q3")

    def test_a_lagged_regressor_in_the_pandemic(self, us):
        def fit(**options):
            formula = "gdp ~ t + unemployment.shift(4)"
            return tsf.HPFilter.from_formula(
                formula, us["1985":], log=True, **options
            ).fit()

        assert fit().cycle["2021Q2"] > 5
        assert option_in(fit().summary(), "exclude") == {"exclude": self.PANDEMIC}
        mended = fit(exclude=self.PANDEMIC)
        assert abs(mended.cycle["2021Q2"]) < 1
        assert "extreme" not in notes(mended)
        # Nor does the lag bring 2020Q2 to a date that the user excludes too.
        assert abs(fit(exclude=slice("2020Q2", "2021Q2")).cycle["2021Q2"]) < 1

    @pytest.mark.parametrize("model", [tsf.HPFilter, tsf.BandOLS])
    def test_a_slip_in_a_lagged_regressor(self, model):
        data = DATA.assign(x=DATA["x"].shift(-4) + 25 * SPIKE)
        data["y"] += np.random.default_rng(0).normal(size=N)
        formula = "y ~ t + x.shift(4)" if model is tsf.HPFilter else "y ~ x.shift(4)"
        text = notes(model.from_formula(formula, data).fit())
        assert re.search("A regressor causes .* in 1991Q1.* are earlier dates", text)
        mended = model.from_formula(formula, data, exclude="1990Q1").fit()
        assert "extreme" not in notes(mended)
        close(getattr(mended, "regression", mended).params.iloc[-1], 2, 0.1)

    def test_a_regressor_does_not_make_a_level_shift_look_temporary(self, shared):
        table = pd.read_csv(shared / "countries" / "quarterly.csv")
        ireland = table[table["country"] == "IRL"].dropna()
        res = tsf.HPFilter.from_formula(
            "gdp ~ t + unemployment", ireland, log=True
        ).fit()
        assert option_in(res.summary(), "breaks") == {"breaks": "2015Q1"}

    def test_what_a_regressor_explains_draws_no_note(self):
        data = DATA + np.outer(SPIKE, [30, 60, 0, 0, 0])
        data["y"] += walk(N, seed=1)
        assert "extreme" not in notes(
            tsf.HPFilter.from_formula("y ~ t + x", data).fit()
        )

    def test_a_slip_in_a_band_regression(self):
        data = DATA.assign(x=DATA["x"] + 100 * SPIKE)
        res = tsf.BandOLS.from_formula("y ~ x", data).fit()
        assert res.params["x"] < 0.5
        remedy = option_in(res.summary(), "exclude")
        mended = tsf.BandOLS.from_formula("y ~ x", data, **remedy).fit()
        close(mended.params, 2, 1e-8)
        assert "extreme" not in notes(mended)
        with_dummy = tsf.BandOLS.from_formula("y ~ SPIKE + x", data).fit()
        close(with_dummy.params["x"], 2, 1e-8)
        assert "extreme" not in notes(with_dummy)

    def test_a_step_at_an_excluded_date_ends_the_note(self):
        def fit(formula):
            return tsf.BandOLS.from_formula(formula, SHIFTED, exclude="2005").fit()

        assert "add after('2004Q4')" in notes(fit("y ~ x"))
        mended = fit("y ~ x + after('2004Q4')")
        close(mended.params["x"], 2, 1e-8)
        assert "level shift" not in notes(mended)

    def test_growth_rates_in_the_pandemic_have_no_level_shift(self, shared):
        table = pd.read_csv(shared / "countries" / "quarterly.csv")
        uk = table[table["country"] == "GBR"].dropna().drop(columns="country")
        excluded = [slice("2020Q2", "2020Q4"), slice("2021Q2", "2021Q4")]
        model = tsf.BandOLS.from_formula(
            "unemployment.diff() ~ gdp.diff()", uk, log=["gdp"], exclude=excluded
        )
        assert "level shift" not in notes(model.fit())

    def test_okuns_law_in_the_pandemic(self, us):
        def fit(data, **options):
            formula = "unemployment ~ gdp"
            return tsf.BandOLS.from_formula(formula, data, log=["gdp"], **options).fit()

        res, before = fit(us["1985":]), fit(us["1985":"2019"])
        mended = fit(us["1985":], **option_in(res.summary(), "exclude"))
        assert (
            abs(mended.params - before.params).item()
            < 0.05
            < abs(res.params - before.params).item()
        )
