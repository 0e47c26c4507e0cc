"""The advice of the UC and BN filters helps when it is followed."""

import warnings

import numpy as np
import pandas as pd
import pytest
from dense import close, words
from scipy.signal import lfilter

import tsfilters as tsf
from tsfilters.kernels.methods.clark import search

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

    def test_logs_for_exponential_growth(self):
        y = pd.Series(np.exp(0.04 * np.arange(len(Y)) + Y / 100))
        assert "Take logs" in advice("bn", y)
        close(y.bp.bn(log=True), Y.bp.bn(), 1e-8)

    def test_a_given_delta_or_fewer_lags_after_an_explosive_choice(self, download):
        weeks = download("fred_qd_2026-02.csv")["UEMP15T26"][:"2019"]
        text = advice("bn", weeks, log=True)
        assert "delta=0.1" in text
        assert "smaller p" in text
        for followed in ({"delta": 0.1}, {"p": 4}):
            res = weeks.bp.fit("bn", log=True, **followed)
            assert "unit root" not in words(res.summary())
            # The number of the unemployed rises with the rate.
            assert res.cycle.diff(4).corr(U.diff(4)) > 0.4
