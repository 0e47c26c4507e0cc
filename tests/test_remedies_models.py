"""The advice of the UC and BN filters helps when it is followed."""

import warnings

import numpy as np
import pandas as pd
import pytest
from dense import close, words
from dense_clark import Dense
from remedies import advises, notes
from scipy.signal import lfilter

import tsfilters as tsf
from tsfilters.kernels.methods.clark import kernel, search

US = tsf.datasets.us_quarterly().loc["1948":"2019"]
Y, U = 100 * np.log(US["gdp"]), US["unemployment"]
SEASONAL = Y + np.tile([3, -1, 2, -4], len(Y) // 4)
CALIBRATED = {"method": "calibrated"}


def advice(name, y, **options):
    """Return the error or else the summary, with its warnings and notes."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tsf.FilterWarning)
        try:
            return words(y.bp.fit(name, **options).summary())
        except ValueError as error:
            return str(error)


def economy(seed, nobs=120, swings=0):
    """Return output, unemployment with a drifting natural rate, and the true gap."""
    shocks = np.random.default_rng(seed).normal(size=(4, nobs))
    gap = lfilter([0.6], [1, -1.5, 0.6], shocks[0])
    y = np.cumsum(0.6 + 0.03 * shocks[1].cumsum() + 0.5 * shocks[2]) + gap
    u = 7 + 0.2 * shocks[3].cumsum() - 0.4 * gap
    # Long swings move potential output and the natural rate together.
    slow = swings * np.sin(2 * np.pi * np.arange(nobs) / nobs)
    y, u = y + slow, u - 0.5 * slow
    return (pd.Series(x, Y.index[:nobs]) for x in (y, u, gap))


def rms(x):
    return (x**2).mean() ** 0.5


class TestUC:
    @pytest.mark.parametrize(
        ("failure", "planted", "unemployment"),
        [
            ("near a unit root", {"swings": 10}, True),
            ("sigma_natural is at zero", {}, True),
            ("finds no business cycle", {"nobs": 48}, False),
        ],
    )
    def test_calibration_after_a_failure(self, failure, planted, unemployment):
        y, u, gap = economy(0, **planted)
        u = u if unemployment else None
        remedy = f"{failure}[^=]*Use method='calibrated'"
        with pytest.warns(tsf.FilterWarning, match=remedy):
            failed = y.bp.uc(unemployment=u)
        res = y.bp.fit("uc", unemployment=u, **CALIBRATED)
        assert rms(res.cycle - gap) < 0.8 * rms(failed - gap)
        assert res.cycle.corr(gap) > 0.5
        assert gap.between(*res.conf_int(0.1).T.to_numpy()).mean() > 0.7

    def test_calibration_after_a_cycle_of_mere_noise(self, shared):
        table = pd.read_csv(shared / "countries" / "quarterly.csv").dropna()
        greece = table[table["country"] == "GRC"].set_index("date")["gdp"]
        options = {"log": True, "exclude": slice("2020Q1", "2021Q2")}
        with pytest.warns(tsf.FilterWarning, match="mere noise[^=]*='calibrated'"):
            assert greece.bp.uc(**options)["2013Q1"] > -1
        # The OECD puts the gap of 2013 at -9.7.
        assert greece.bp.uc(**options, **CALIBRATED)["2013Q1"] < -4

    def test_calibration_after_no_convergence(self, monkeypatch):
        monkeypatch.setattr(search, "CONVERGENCE_TOLERANCE", -1)
        y, u, gap = economy(0)
        with pytest.warns(tsf.FilterWarning, match="not converge[^=]*='calibrated'"):
            y.bp.uc(unemployment=u)
        assert y.bp.uc(unemployment=u, **CALIBRATED).corr(gap) > 0.8

    def test_the_parameters_of_a_failed_fit_still_warn(self):
        y, _, _ = economy(0, nobs=48)
        with pytest.warns(tsf.FilterWarning):
            params = y.bp.fit("uc").params
        with pytest.warns(tsf.FilterWarning, match="'calibrated' in place of params"):
            y.bp.uc(params=params)

    @pytest.mark.parametrize("options", [{}, CALIBRATED])
    def test_extreme_dates_and_seasonality(self, options):
        truth = Y.bp.uc(**options)
        longer = 100 * np.log(tsf.datasets.us_quarterly()["gdp"]["1948":])
        assert "extreme dates out with exclude=" in advice("uc", longer)
        found = longer.bp.uc(exclude=slice("2020Q2", "2020Q4"), **options)
        assert found.corr(truth) > 0.98
        assert "remove any seasonality" in advice("uc", SEASONAL)
        assert SEASONAL.bp.deseasonalize().bp.uc(**options).corr(truth) > 0.95

    def test_employment_in_place_of_unemployment(self):
        note = "Check that unemployment is the rate of unemployment"
        assert note in advice("uc", Y, unemployment=100 - U, **CALIBRATED)
        res = Y.bp.fit("uc", unemployment=U, **CALIBRATED)
        assert note not in words(res.summary())
        assert abs(res.natural_rate.mean() - U.mean()) < 0.3

    def test_too_short_for_maximum_likelihood(self):
        y, _, gap = (x.groupby(x.index.asfreq("Y")).mean() for x in economy(0, 72))
        assert "or method='calibrated'" in advice("uc", y)
        assert y.bp.uc(**CALIBRATED).corr(gap) > 0.7
        # Calibration is not advised where it would be refused too.
        assert "calibrated" not in advice("uc", y.iloc[:9])
        assert y.iloc[:9].bp.hp().notna().all()

    @pytest.mark.parametrize("options", [{}, CALIBRATED])
    @pytest.mark.parametrize("u", [U["1975":], 0 * U + 5])
    def test_leaving_unusable_unemployment_out(self, u, options):
        y, _, gap = economy(0)
        assert "leave it out" in advice("uc", y, unemployment=u, **options)
        assert y.bp.uc(**options).corr(gap) > 0.6

    def test_a_persistent_cycle_is_compared_with_the_calibrated_one(self):
        y, u, gap = economy(3, swings=3)
        res = y.bp.fit("uc", unemployment=u)
        assert "Compare it with that of method='calibrated'" in notes(res)
        assert rms(y.bp.uc(unemployment=u, **CALIBRATED) - gap) < rms(res.cycle - gap)

    def test_a_series_with_no_shocks_is_left_to_hp(self):
        line = 0 * Y + np.arange(len(Y))
        assert "a filter without a model, such as HP" in advice("uc", line)
        close(line.bp.hp(), 0)

    def test_a_lower_frequency_for_too_many_observations(self, monkeypatch):
        monkeypatch.setattr(kernel, "MAX_NOBS", 200)
        y, _, gap = economy(0)
        assert "Use a lower frequency" in advice("uc", y.resample("M").ffill())
        assert y.bp.uc().corr(gap) > 0.6


OUTPUT, RATE, GAP = economy(0)
# The parameters that made that economy.
ALONE = {"sigma_trend": 0.5, "sigma_growth": 0.03, "sigma_cycle": 0.6}
ALONE |= {"ar1": 1.5, "ar2": -0.6}
JOINT = ALONE | {"okun0": -0.4, "okun1": 0, "okun2": 0}
JOINT |= {"sigma_natural": 0.2, "sigma_noise": 0}
NO_SHOCKS = {"sigma_trend": 0, "sigma_growth": 0, "sigma_cycle": 0}


@pytest.mark.parametrize(
    ("mistake", "advice", "followed"),
    [
        (list(ALONE.values()), "a mapping or a Series with the names", ALONE),
        (pd.DataFrame({"a": ALONE, "b": ALONE}), "pass res.params[key]", ALONE),
        (ALONE | {"ar_1": 1.5}, "Did you mean 'ar1'?", ALONE),
        (pd.concat([pd.Series(ALONE)] * 2), "Keep one value", ALONE),
        ({"ar1": 1.5}, "Give every name", ALONE),
        (ALONE | {"ar1": np.nan}, "must be a finite number", ALONE),
        (ALONE | {"sigma_cycle": -0.6}, "must be zero or more", ALONE),
        (ALONE | {"ar2": 0.6}, "|ar2| < 1 and |ar1| < 1 - ar2", ALONE),
        (ALONE | NO_SHOCKS, "or sigma_cycle positive", ALONE),
        (JOINT | {"sigma_natural": 0, "okun0": 0}, "Make sigma_natural or", JOINT),
    ],
)
def test_given_parameters(mistake, advice, followed):
    u = RATE if followed is JOINT else None
    with advises(advice):
        OUTPUT.bp.uc(params=mistake, unemployment=u)
    close(OUTPUT.bp.uc(params=followed, unemployment=u), smoothed(followed, u), 1e-5)


def smoothed(params, u):
    """Return the expected cycle by the dense formula."""
    rate = None if u is None else u.to_numpy()
    return Dense(np.array(list(params.values())), OUTPUT.to_numpy(), rate).estimate(
        "cycle"
    )[0]


def uc(y=OUTPUT, **options):
    return y.bp.uc(**CALIBRATED | options)


TABLE = pd.DataFrame({"y": OUTPUT, "u": RATE})
PANEL = pd.concat({"A": TABLE, "B": TABLE})
EVERY_OTHER_YEAR = OUTPUT.index.year % 2 == 1
GIVEN = {"method": "ml", "params": JOINT}


@pytest.mark.parametrize(
    ("mistake", "advice", "followed"),
    [
        (
            lambda: uc(**GIVEN),
            "Pass unemployment= too",
            lambda: uc(unemployment=RATE, **GIVEN),
        ),
        (
            lambda: uc(params=ALONE),
            "Leave method out",
            lambda: OUTPUT.bp.uc(params=ALONE),
        ),
        (
            lambda: uc(OUTPUT.reset_index(drop=True), freq=0.5),
            "Leave method out",
            lambda: OUTPUT.bp.uc(),
        ),
        (
            lambda: uc(unemployment="u"),
            "Pass the series itself",
            lambda: uc(unemployment=RATE),
        ),
        (
            lambda: uc(TABLE, unemployment="U"),
            "Did you mean 'u'?",
            lambda: uc(TABLE, unemployment="u")["y"],
        ),
        (
            lambda: uc(PANEL["y"], unemployment=RATE),
            "as a column of the panel",
            lambda: uc(PANEL, unemployment="u").loc["A", "y"],
        ),
        (
            lambda: uc(unemployment=RATE.mask(RATE.index == "1960Q1", np.inf)),
            "Replace it with NaN",
            lambda: uc(unemployment=RATE.mask(RATE.index == "1960Q1")),
        ),
        (
            lambda: uc(method="ml", unemployment=3 - OUTPUT / 2),
            "Check that they are different series",
            lambda: uc(unemployment=RATE),
        ),
        (
            lambda: uc(exclude=EVERY_OTHER_YEAR),
            "Exclude fewer dates",
            lambda: uc(exclude="1961"),
        ),
        (
            lambda: uc(OUTPUT[:30], exclude=slice("1950", "1951")),
            "Use a longer sample",
            lambda: uc(exclude=slice("1950", "1951")),
        ),
        (
            lambda: OUTPUT.bp.fit("uc").natural_rate,
            "Pass that series as unemployment=",
            lambda: (
                OUTPUT.bp.fit("uc", unemployment=RATE, **CALIBRATED).natural_rate - RATE
            ),
        ),
    ],
)
def test_the_cycle_follows_the_planted_gap(mistake, advice, followed):
    with advises(advice):
        mistake()
    assert followed().corr(GAP) > 0.6


class TestBN:
    @pytest.mark.parametrize(
        ("options", "remedy", "followed"),
        [
            ({"delta": 1e300}, "Leave it out", {}),
            ({"delta": 0.005}, "Leave delta out", {}),
            ({"delta": 0.005}, "nearer to 1", {"delta": 0.05}),
            ({"delta": 1e4}, "nearer to 1", {"delta": 0.05}),
            ({"delta": 150}, "method='original'", {"method": "original"}),
            ({"method": "classical"}, "method='refined'", {}),
            ({"window": 400}, "smaller window", {"window": 60}),
            ({"p": 150}, "smaller p", {"p": 16}),
            ({"p": 200}, "Give a smaller p", {"p": 16}),
            (
                {"method": "original", "window": 40},
                "Leave window out",
                {"method": "original"},
            ),
            (
                {"exclude": list(Y.index[5::12])},
                "Exclude fewer dates",
                {"exclude": list(Y.index[5::120])},
            ),
        ],
    )
    def test_settings(self, options, remedy, followed):
        assert remedy in advice("bn", Y, **options)
        # Okun's law, which the classical cycle does not show.
        assert Y.bp.bn(**followed).diff(4).corr(U.diff(4)) < -0.5

    def test_the_classical_method_takes_no_delta(self):
        assert "Leave delta out" in advice("bn", Y, method="classical", delta=0.1)
        # With one lag the cycle is -phi / (1 - phi) times growth less its drift.
        close(Y.bp.bn(method="classical").corr(Y.diff()), -1)

    def test_a_straight_line_is_left_out(self):
        table = pd.DataFrame({"y": Y, "line": 0.5 * np.arange(len(Y))})
        with advises("or leave this series out"):
            table.bp.bn()
        assert table[["y"]].bp.bn()["y"].diff(4).corr(U.diff(4)) < -0.5

    def test_logs_for_exponential_growth(self):
        y = pd.Series(np.exp(0.04 * np.arange(len(Y)) + Y / 100))
        assert "Take logs" in advice("bn", y)
        close(y.bp.bn(log=True), Y.bp.bn(), 1e-8)

    def test_exclusion_after_an_explosive_choice(self, shared):
        table = pd.read_csv(shared / "countries" / "quarterly.csv")
        uk = table[table["country"] == "GBR"].set_index("date")["gdp"][:"2022Q2"]
        assert "fragile. Leave any extreme dates out" in advice("bn", uk, log=True)
        res = uk.bp.fit("bn", log=True, exclude=slice("2020Q1", "2021Q2"))
        assert res.conf_int().iloc[-1].abs().max() < 3

    def test_logs_or_fewer_lags_after_a_search_in_vain(self, download):
        debt = download("fred_qd_2026-02.csv")["TLBSNNBx"][:"2019"]
        text = advice("bn", debt, method="original")
        assert (
            "arbitrary. Take logs if it grows exponentially, or try a smaller p" in text
        )
        assert debt.bp.fit("bn", method="original", p=4).delta < 10
        assert debt.bp.bn(method="original", log=True).std() < 10

    def test_a_given_delta_or_fewer_lags_after_an_explosive_choice(self):
        hours = US["hours"]
        text = advice("bn", hours, log=True)
        assert "a smaller p, or a larger delta than was taken" in text
        for followed in ({"delta": 0.1}, {"p": 4}):
            res = hours.bp.fit("bn", log=True, **followed)
            assert "unit root" not in words(res.summary())
            # Hours worked fall as unemployment rises.
            assert res.cycle.diff(4).corr(U.diff(4)) < -0.4
