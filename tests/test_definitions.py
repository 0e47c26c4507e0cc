"""Each filter against its dense formula, the published figures, and known traps."""

import dense
import numpy as np
import pandas as pd
import pytest
from dense import close, quarterly, walk
from hypothesis import assume, given
from hypothesis import strategies as st
from statsmodels.tsa.stattools import adfuller

import tsfilters as tsf
from tsfilters.kernels.methods.hp_boosted import penalty_frequencies

seeds = st.integers(0, 10**6)
bands = st.sampled_from([(6, 32), (2, 8), (2.5, 9.7), (4, np.inf), (3, 12)])


@given(st.integers(12, 90), bands, st.sampled_from([1.0, 0.54, 0.5, 0.53]), seeds)
def test_fourier_filters(n, band, a, seed):
    y = walk(n, seed=seed)
    expected = dense.fourier(n, *band, a) @ y
    close(tsf.hw(y, *band, window=a, detrend=None), expected)
    if a == 1:
        close(tsf.dft(y, *band, detrend=None), expected)


@given(st.integers(3, 80), st.floats(0.01, 1e7), seeds)
def test_hp(n, lamb, seed):
    y = walk(n, seed=seed)
    close(tsf.hp(y, lamb=lamb), dense.hp(y, lamb), 1e-8)


@given(st.integers(1, 15), st.integers(1, 40), bands, seeds)
def test_bk(K, spare, band, seed):
    y = walk(2 * K + spare, seed=seed)
    close(tsf.bk(y, *band, K=K), dense.bk(y, *band, K))


@pytest.mark.parametrize("shape", [{}, {"symmetric": True}, {"K": 1}, {"K": 4}])
@given(
    st.integers(3, 40),
    bands,
    st.lists(st.floats(-1, 1), max_size=4),
    st.booleans(),
    seeds,
)
def test_cf(shape, n, band, terms, unit_root, seed):
    assume(n > 2 * shape.get("K", 0))
    y, options = (
        walk(n, seed=seed),
        {"theta": [1, *terms], "unit_root": unit_root, **shape},
    )
    close(
        tsf.cf(y, *band, detrend=None, **options), dense.cf(y, *band, **options), 1e-8
    )


@given(st.integers(3, 60), st.floats(2.5, 20), st.integers(2, 4), seeds)
def test_butterworth(n, period, order, seed):
    y = walk(n, seed=seed)
    close(
        tsf.butterworth(y, high=period, order=order),
        dense.butterworth(y, period, order),
        1e-7,
    )


@given(st.integers(1, 9), st.integers(1, 5), st.integers(4, 60), seeds)
def test_hamilton(h, p, spare, seed):
    y = walk(h + 2 * p + spare, seed=seed)
    close(tsf.hamilton(y, h, p), dense.hamilton(y, h, p)[0], 1e-8)


def test_hamilton_forms():
    y = walk(100)
    close(tsf.hamilton(y, 8, 0)[8:], y[8:] - y[:-8])
    mean = np.mean([dense.hamilton(y, h, 4)[0] for h in range(4, 13)], axis=0)
    close(tsf.hamilton(y, range(4, 13)), mean)
    close(tsf.hamilton(quarterly(y), "2Y", "1Y"), dense.hamilton(y, 8, 4)[0])


@pytest.mark.parametrize(
    "y",
    [
        np.full(80, 7.0),
        5 + 0.1 * np.arange(80),
        np.arange(80.0) ** 2,
        np.sin(np.arange(80)),
        1.02 ** np.arange(80),
    ],
)
def test_hamilton_with_collinear_lags(y):
    close(tsf.hamilton(y)[11:], 0)


def test_hamilton_with_collinear_lags_and_a_residual():
    y = np.append(np.arange(72.0), walk(8))
    close(tsf.hamilton(y), dense.hamilton(y, 8, 4)[0], 1e-8)


@pytest.mark.parametrize("gaps", [[], [1], [1, 2, 20, 21, 22, 48]])
@pytest.mark.parametrize("lamb", [0.5, 1600, 4e5])
def test_one_sided_hp_is_the_last_two_sided_value(lamb, gaps):
    y = walk(50)
    y[gaps] = np.nan
    expected = [
        0 * y[t] if t < 2 else dense.hp(y[: t + 1], lamb)[-1] for t in range(50)
    ]
    close(tsf.hp(y, lamb=lamb, one_sided=True, missing="interpolate"), expected, 1e-8)


def test_one_sided_hp_long_after_its_gains_settle():
    y = walk(700)
    y[400] = np.nan
    ours = tsf.hp(y, one_sided=True, missing="interpolate")
    close(
        ours[[399, 401, 699]], [dense.hp(y[: t + 1], 1600)[-1] for t in (399, 401, 699)]
    )


@pytest.mark.parametrize("kind", [True, "adjusted"])
@given(st.integers(3, 399), seeds)
def test_appending_data_never_changes_a_one_sided_value(kind, n, seed):
    y = walk(400, seed=seed)
    assert (tsf.hp(y[:n], one_sided=kind) == tsf.hp(y, one_sided=kind)[:n]).all()


def test_adjusted_one_sided_hp_has_the_authors_values(gdp):
    ours = tsf.hp(gdp, one_sided="adjusted", log=True)
    close(ours, 1.1513 * tsf.hp(gdp, lamb=650, one_sided=True, log=True), 2e-3)
    assert "1.1513" in str(gdp.bp.fit("hp", one_sided="adjusted").summary())


@pytest.mark.parametrize("n", [3, 4, 5, 10, 101])
def test_eigenvalues_of_the_hp_penalty(n):
    d = np.diff(np.eye(n), 2, axis=0)
    close(
        (2 * np.sin(np.pi * penalty_frequencies(n))) ** 4,
        np.linalg.eigvalsh(d @ d.T),
        1e-12,
    )


@pytest.mark.filterwarnings("ignore:adfuller currently returns")
@pytest.mark.parametrize("seed", range(4))
def test_boosted_hp(seed):
    y = walk(150, seed=seed).cumsum()
    step = dense.hp_matrix(150, 1600)
    powers = [np.linalg.matrix_power(step, m) for m in range(1, 101)]
    cycles = [power @ dense.less_drift(y) for power in powers]
    criterion = [
        cycle.var() / cycles[0].var()
        + np.log(150) * (150 - np.trace(power)) / np.trace(step)
        for cycle, power in zip(cycles, powers, strict=True)
    ]
    by_bic = int(np.argmax(np.diff(criterion) > 0)) + 1
    tests = (tuple(adfuller(c, 5, "ct", autolag=None)) for c in cycles)
    by_adf = next(m for m, test in enumerate(tests, 1) if test[0] <= test[4]["5%"])
    for stop, passes in (("bic", by_bic), ("adf", by_adf), (5, 5)):
        res = tsf.BoostedHPFilter(y, stop=stop).fit()
        assert res.iterations == passes
        close(res.cycle, cycles[passes - 1], 1e-7)
    capped = tsf.BoostedHPFilter(y, max_iter=2).fit()
    assert capped.iterations == 2
    assert "max_iter=2" in str(capped.summary())


def test_each_column_has_its_own_number_of_passes(us):
    res = us[["gdp", "cpi"]].bp.fit("boosted_hp", log=True)
    own = {
        name: us[name].bp.fit("boosted_hp", log=True).iterations
        for name in ("gdp", "cpi")
    }
    assert res.iterations.to_dict() == own
    assert own["gdp"] != own["cpi"]


@pytest.mark.parametrize(
    ("kind", "degree"),
    [("constant", 0), ("linear", 1), ("quadratic", 2), ("drift", None)],
)
def test_detrending(kind, degree):
    y, t = walk(60), np.arange(60)
    rest = (
        dense.less_drift(y)
        if degree is None
        else y - np.polyval(np.polyfit(t, y, degree), t)
    )
    close(pd.Series(y).bp.detrend(kind), rest)
    close(tsf.dft(y, detrend=kind), dense.fourier(60, 6, 32) @ rest)
    close(
        tsf.dft(y, 8, np.inf, detrend=kind),
        y - rest + dense.fourier(60, 8, np.inf) @ rest,
    )


@pytest.mark.parametrize("name", ["dft", "hw", "hp", "bk", "cf", "butterworth"])
def test_trend_is_the_data_less_the_high_pass_output(name):
    y, function = walk(100), getattr(tsf, name)
    close(function(y, 6, 24, component="trend"), y - function(y, 2, 24))
    assert np.nanmax(abs(function(y, 2, 24, component="noise"))) == 0
    assert np.nanmax(abs(function(y, 7, np.inf, component="trend"))) == 0
    close(function(y, 7, np.inf), y - function(y, 2, 7))


def test_lambdas():
    close(
        [tsf.hp_lambda(p) for p in (24, 6, 32, 8)],
        [215.3225, 1, 677.1298, 2.9142],
        5e-5,
    )
    assert [tsf.ravn_uhlig(f) for f in ("Y", "Q", "M", 12)] == [
        6.25,
        1600,
        129600,
        129600,
    ]
    assert tsf.ravn_uhlig("Y", 400_000) == 400_000 / 256
    close(tsf.hp_cutoff(tsf.hp_lambda(17.5)), 17.5)


@pytest.mark.parametrize(
    ("f2", "expected"),
    [
        (8 / 120, [0, 0, 0.4524, 0.3339, 0.1478]),
        (0.0625, [0.1488, 0.1411, 0.4696, 0.3251, 0.0777]),
    ],
)
def test_hinich_error_table(f2, expected):
    y, target = tsf.datasets.two_cycles(f2=f2)
    for name, wanted in zip(["dft", "hw", "hp", "bk", "cf"], expected, strict=True):
        cycle = getattr(tsf, name)(
            y, 6, 24, detrend=None, **({"K": 16} if name == "bk" else {})
        )
        close(
            np.sqrt(((cycle - target) ** 2).mean()), wanted, 5e-5 if wanted else 1e-12
        )


def test_amplitude_shares_of_iacobucci_and_noullez():
    j = np.arange(1, 121)
    y = pd.Series(np.sin(2 * np.pi * j / 24) - 0.15 * np.sin(2 * np.pi * j / 6))
    for name, wanted in {"hw": 0.77, "hp": 0.457, "bk": 0.452, "cf": 0.465}.items():
        cycle = getattr(tsf, name)(
            y, 6, 24, detrend=None, **({"K": 16} if name == "bk" else {})
        ).dropna()
        source = y[cycle.index]
        close(cycle @ source / (source @ source), wanted, 5e-4)


class TestTrapsInThePapers:
    def test_ideal_weights_are_not_negated(self):
        close(
            tsf.ideal_weights(6, 32, 20), dense.ideal(np.arange(-20, 21), 6, 32), 1e-15
        )
        assert tsf.ideal_weights(6, 32, 0)[0] > 0

    @pytest.mark.parametrize(
        ("n", "band", "bins"),
        [
            (120, (6, 24), (5, 20)),
            (49, (49 / 15, 49 / 11), (11, 15)),
            (121, (2.2, 12.1), (10, 55)),
        ],
    )
    def test_the_band_is_closed(self, n, band, bins):
        gain = tsf.DFTFilter(walk(n), *band).fit().gain
        assert list(np.flatnonzero(gain > 0.5)) == list(range(bins[0], bins[1] + 1))

    def test_the_nyquist_bin_counts_once(self):
        y = (-1.0) ** np.arange(64)
        close(tsf.hw(y, 2, 8, detrend=None), y)

    def test_the_window_leaks_no_mean_from_bin_one(self):
        close(tsf.hw(np.full(32, 100.0), 6, 32, detrend=None), 0)
        close(tsf.hw(np.full(32, 100.0), 64, np.inf, detrend=None), 100)

    def test_every_cf_row_sums_to_zero(self):
        close(tsf.CFFilter(walk(40)).fit().surface("weights").sum(axis=1), 0, 1e-13)

    def test_lambda_comes_from_the_exact_cutoff(self):
        cutoff = tsf.hp_cutoff(1600)
        close(cutoff, 39.697, 5e-4)
        close(tsf.hp_lambda(cutoff / 4), 6.655, 5e-4)
        close(tsf.hp_lambda(cutoff * 3), 129120, 0.5)

    @pytest.mark.parametrize(
        ("band", "K"), [((6, 32), 16), ((6, 33), 17), ((20, 24), 60), ((2, 8), 4)]
    )
    def test_the_resolution_rule(self, band, K):
        assert K == tsf.BKFilter(walk(200), *band, K="auto").K

    def test_the_prefilter_removes_long_periods(self):
        t = np.arange(512)
        slow, fast = np.sin(2 * np.pi * t / 256), np.sin(2 * np.pi * t / 16)
        close(tsf.hw(slow + fast, 2, "16Y", freq="Q", detrend=None), fast)


class TestFaultsOfOtherLibraries:
    def test_hp_leaves_no_cycle_in_a_line(self):
        close(tsf.hp(3 + 0.1 * np.arange(5000), lamb=1e14), 0, 1e-10)

    @pytest.mark.parametrize("unit_root", [True, False])
    def test_cf_leaves_no_cycle_in_a_constant(self, unit_root):
        close(tsf.cf(np.full(100, 100.0), unit_root=unit_root, detrend=None), 0)

    def test_one_nan_stays_one(self):
        y = walk(100)
        y[50] = np.nan
        with pytest.warns(tsf.GapWarning):
            assert np.isnan(tsf.cf(y)).sum() == 1

    def test_weekly_hp(self):
        y = pd.Series(walk(200), pd.date_range("2000-01-02", periods=200, freq="W"))
        close(y.bp.hp(), dense.hp(y.to_numpy(), 1600 * 13**4), 1e-7)

    def test_hamilton_with_one_lag(self):
        close(tsf.hamilton(walk(60), 8, 1), dense.hamilton(walk(60), 8, 1)[0])


@pytest.mark.parametrize(
    ("freq", "band", "lamb", "K", "h", "p"),
    [
        ("Y", (2, 8), 6.25, 3, 2, 1),
        ("Q", (6, 32), 1600, 12, 8, 4),
        ("M", (18, 96), 129600, 36, 24, 12),
    ],
)
@pytest.mark.parametrize("stamps", [False, True])
def test_defaults_follow_the_dates(freq, band, lamb, K, h, p, stamps):
    dates = pd.period_range("1900", periods=150, freq=freq)
    y = pd.Series(walk(150), dates.to_timestamp() if stamps else dates)
    model, hamilton = tsf.BKFilter(y), tsf.HamiltonFilter(y)
    assert ((model.low, model.high), model.K, model.freq) == (band, K, p)
    assert (tsf.HPFilter(y).lamb, hamilton.h, hamilton.p) == (lamb, h, p)
    assert tsf.DFTFilter(y, "24M", "8 years").low == 2 * p


def test_calendar_units():
    y = walk(900)
    for freq, text, count in [
        ("D", "2W", 14),
        ("B", "2 weeks", 10),
        ("W", "28D", 4),
        ("M", "1.5Y", 18),
        ("Q", "18M", 6),
        ("M", "6q", 18),
    ]:
        assert tsf.DFTFilter(y, text, 200, freq=freq).low == count
