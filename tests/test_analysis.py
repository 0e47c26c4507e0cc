"""Periodograms, moments, comparisons, turning points and the bundled data."""

import dense
import numpy as np
import pandas as pd
import pytest
import scipy.signal
import statsmodels.api as sm
from dense import close, quarterly, walk, words
from hypothesis import given
from hypothesis import strategies as st

import tsfilters as tsf


def test_periodogram():
    y = walk(51)
    frequencies, power = scipy.signal.periodogram(
        y, detrend=False, return_onesided=False
    )
    ours = tsf.periodogram(np.append(np.nan, y))
    close(ours.index, frequencies[:26])
    close(ours, power[:26], 1e-8)
    close(
        tsf.periodogram(pd.DataFrame({"a": y, "b": 2 * y}))["b"], 4 * power[:26], 1e-7
    )


def test_moments(us):
    res = us.bp.fit("hp", log=True)
    table, cycles = res.moments("hours", lags=2), res.cycle
    assert list(table) == [
        "std",
        "relative_std",
        "autocorr",
        "corr(-2)",
        "corr(-1)",
        "corr(0)",
        "corr(+1)",
        "corr(+2)",
    ]
    for name, x in cycles.items():
        leads = [x.shift(-k).corr(cycles["hours"]) for k in range(-2, 3)]
        one, other = x.dropna().align(cycles["hours"].dropna(), join="inner")
        close(table.loc[name], [x.std(), one.std() / other.std(), x.autocorr(), *leads])
    close(res.moments(), res.moments("gdp"))
    close(res["cpi"].moments(cycles["gdp"].iloc[::-1]), res.moments().loc[["cpi"]])


def test_leakage_and_compression():
    n = 120
    table = tsf.compare(walk(n), ["dft", "bk"], low=6, high=24).table
    close(table.loc["dft", ["leakage", "compression"]], 0)
    weights = dense.ideal(np.arange(-12, 13), 6, 24)
    power = abs(np.fft.fft(weights - weights.mean(), n)) ** 2
    inside = np.isin(np.minimum(np.arange(n), n - np.arange(n)), range(5, 21))
    close(table.loc["bk", "leakage"], power[~inside].sum() / power.sum())
    close(table.loc["bk", "compression"], (1 - power[inside]).clip(0).mean())


def test_compare_with_a_target():
    y, target = tsf.datasets.two_cycles(noise=1, seed=0)
    filters = {
        "HP": "hp",
        "BK": ("bk", {"K": 16}),
        "Plain": ("hp", {"lamb": 1600}),
        "H": "hamilton",
    }
    found = tsf.compare(
        y, filters, low=6, high=24, target=target, detrend=None, freq="Q"
    )
    close(found.cycles["HP"], tsf.hp(y, 6, 24))
    close(found.cycles["Plain"], tsf.hp(y, lamb=1600))
    close(found.table.filter(like="corr("), found.cycles.corr())
    names = ["error_mean", "error_std", "target_corr", "r_squared", "std_error"]
    for prefix, dates in (("", slice(None)), ("common_", slice(17, 104))):
        x, z = found.cycles["HP"].loc[dates], target.loc[dates]
        ols = sm.OLS(z, sm.add_constant(x)).fit()
        expected = [
            (x - z).mean(),
            (x - z).std(),
            x.corr(z),
            ols.rsquared,
            ols.scale**0.5,
        ]
        close(found.table.loc["HP", [prefix + name for name in names]], expected)
    assert "common sample" in str(found.summary())
    assert len(found.plot().legends[0].texts) == 5


def test_compare_refuses(us):
    assert list(us["gdp"].bp.compare().cycles) == ["dft", "hw", "hp", "bk", "cf"]
    for call, message in [
        (lambda: us.bp.compare(), "one series"),
        (lambda: us["gdp"].bp.compare([]), "empty"),
        (lambda: us["gdp"].bp.compare(target=[1, 2]), "303 numbers"),
        (
            lambda: us["gdp"].bp.compare({"a": ("hp", {"log": True})}),
            "'log' to compare itself",
        ),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_two_cycles():
    t = np.arange(1, 121)
    y, target = tsf.datasets.two_cycles()
    close(target, np.cos(2 * np.pi * (t - 4) / 15))
    close(y - target, 5 * np.sin(2 * np.pi * (t + 10) / 40))
    draws = tsf.datasets.two_cycles(noise=2, seed=1, replications=200).series
    close(draws.sub(y, axis=0).to_numpy().std(), 2, 0.03)
    close(draws[0], tsf.datasets.two_cycles(noise=2, seed=1).series)


def test_bundled_data(us):
    monthly, euro, recessions = (
        tsf.datasets.us_monthly(),
        tsf.datasets.euro_area(),
        tsf.datasets.recessions(),
    )
    assert (
        " ".join(us)
        == "gdp consumption investment government hours productivity unemployment cpi"
    )
    assert " ".join(monthly) == "industrial_production payrolls unemployment cpi"
    assert [str(df.index[0]) for df in (us, monthly, euro)] == [
        "1947Q1",
        "1947-01",
        "1970Q1",
    ]
    assert monthly.loc["2020-04", "unemployment"] == 14.7
    close(
        us.loc["2020Q2", "unemployment"],
        monthly.loc["2020-04":"2020-06", "unemployment"].mean(),
        1e-4,
    )
    assert len(recessions) == 13
    assert recessions.iloc[-2].astype(str).tolist() == ["2007-12", "2009-06"]


def test_relative_volatility_is_on_common_dates(us):
    res = us[["gdp"]].assign(late=us["gdp"]["1990":]).bp.fit("hp", log=True)
    common = res.cycle.dropna().std()
    with pytest.warns(tsf.FilterWarning, match="For 'late', relative_std .* start="):
        found = res.moments()
    close(found.loc["late", "relative_std"], common["late"] / common["gdp"])
    table = res.moments(start="1990")
    close(table["relative_std"], table["std"] / table.loc["gdp", "std"])


class TestTurningPoints:
    def test_a_wave(self):
        found = tsf.turning_points(
            quarterly(3 * np.cos(2 * np.pi * (np.arange(40) - 3) / 16))
        )
        assert list(found.peaks.astype(str)) == ["1980Q4", "1984Q4", "1988Q4"]
        assert list(found.troughs.astype(str)) == ["1982Q4", "1986Q4"]
        close(found.phases[["duration", "amplitude"]], [[8, -6], [8, 6]] * 2)
        assert "contraction" in str(found.summary())
        # The last contraction is still under way.
        assert len(found.plot().axes[0].patches) == 3

    @pytest.mark.parametrize("y", [np.arange(30.0), np.ones(30), [1.0, 2.0, 1.0]])
    def test_no_turns(self, y):
        found = tsf.turning_points(quarterly(y))
        assert len(found.peaks) == len(found.troughs) == len(found.phases) == 0
        assert "Turns: 0" in " ".join(str(found.summary()).split())
        assert not found.plot().axes[0].patches

    @pytest.mark.parametrize(
        ("freq", "window", "phase", "cycle"), [("Q", 2, 2, 5), ("M", 5, 6, 15)]
    )
    @given(st.integers(0, 10**6), st.booleans())
    def test_the_rules_hold(self, freq, window, phase, cycle, seed, ties):
        y = np.round(
            np.random.default_rng(seed).normal(size=200).cumsum(), 0 if ties else 9
        )
        found = tsf.turning_points(y, freq=freq)
        turns = sorted([(t, 1) for t in found.peaks] + [(t, -1) for t in found.troughs])
        dates, signs = np.transpose(turns)
        assert (signs[1:] != signs[:-1]).all()
        assert (np.diff(dates) >= phase).all()
        assert (dates[2:] - dates[:-2] >= cycle).all()
        assert phase <= dates[0] <= dates[-1] < 200 - phase
        assert all(
            sign * y[t] == max(sign * y[t - window : t + window + 1])
            for t, sign in turns
        )
        assert all(signs[i] * (y[dates[i]] - y[i]) >= 0 for i in (0, -1))

    def test_monthly_payrolls_turn_near_the_nber_dates(self):
        found = tsf.turning_points(tsf.datasets.us_monthly()["payrolls"][:"2019"])
        for peak in tsf.datasets.recessions()["peak"][1:-1]:
            if str(peak) != "1980-01":  # Jobs fell for only four months.
                assert abs(found.peaks.asi8 - peak.ordinal).min() <= 8

    def test_a_short_dip_before_the_peak_does_not_move_it(self):
        y = np.interp(range(60), [0, 15, 18, 23, 40, 59], [0, 10, 6, 12, 2, 20])
        found = tsf.turning_points(y, freq="M")
        assert (list(found.peaks), list(found.troughs)) == ([23], [40])

    def test_other_frequencies_are_refused(self):
        with pytest.raises(
            ValueError, match="quarterly and monthly data, and these are annual"
        ):
            tsf.turning_points(walk(50), freq="Y")


class TestRecessions:
    WAVE = quarterly(3 * np.cos(2 * np.pi * (np.arange(40) - 3) / 16))

    def test_from_after_a_peak_through_the_trough_or_the_end(self):
        expected = np.isin(np.arange(40), np.r_[4:12, 20:28, 36:40])
        found = tsf.turning_points(self.WAVE).in_recession
        pd.testing.assert_series_equal(
            found, pd.Series(expected, self.WAVE.index, name="in_recession")
        )
        assert not tsf.turning_points(-np.arange(30.0)).in_recession.any()

    def test_each_unit_of_a_panel_is_dated_alone(self):
        units = {"A": self.WAVE, "B": -self.WAVE[5:]}
        long = pd.concat(units, names=["country", "date"]).reset_index()
        long = long.sample(frac=1, random_state=0)
        found = tsf.turning_points(long, by="country")
        dummy = long.assign(x=found.in_recession).set_index(["country", "date"])["x"]
        assert found.peaks.names == ["country", "date"]
        for unit, y in units.items():
            alone = tsf.turning_points(y)
            assert dummy[unit].sort_index().tolist() == alone.in_recession.tolist()
            assert [d for u, d in found.troughs if u == unit] == list(alone.troughs)
            assert found[unit].peaks.equals(alone.peaks)
            close(found.phases.loc[unit, "duration"], alone.phases["duration"])
        assert "A 3 50.0% 1988Q4 peak" in words(found.summary())
        assert len(found.plot().axes) == 2
        with pytest.raises(ValueError, match=r"Select one, as in turns\['[AB]'\]"):
            found.concordance(found)
        assert found["A"].concordance(found["B"])["index"] == 0

    def test_a_wide_table(self):
        found = tsf.turning_points(pd.DataFrame({"a": self.WAVE, "b": -self.WAVE}))
        assert (found.in_recession["a"] != found.in_recession["b"]).all()
