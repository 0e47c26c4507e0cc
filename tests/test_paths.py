"""Fast paths give the same numbers as slow ones, at any size and conditioning."""

import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import dense
import mpmath
import numpy as np
import pytest
import scipy.sparse as sparse
import statsmodels.api as sm
from dense import NAMES, VARIANTS, close, walk
from scipy.sparse.linalg import spsolve

import tsfilters as tsf
from tsfilters.fitting import pipeline
from tsfilters.kernels.linalg import banded, cache, convolve
from tsfilters.kernels.methods import (
    christiano_fitzgerald,
    fourier,
    hamilton,
    hodrick_prescott,
)


@pytest.mark.parametrize(("name", "options"), VARIANTS.values(), ids=list(VARIANTS))
@pytest.mark.parametrize("order", "CF")
def test_one_matrix_product_for_many_series(name, options, order):
    n, function = 40, getattr(tsf, name)
    x = np.asarray(walk(n, pipeline.DENSE_COLUMNS_PER_DATE * n), order=order)
    together = function(x, **options)
    close(together[:, :-1], function(x[:, :-1], **options))
    close(together[:, -1], function(x[:, -1], **options))


@pytest.mark.parametrize("n", [pipeline.DENSE_MAX_NOBS, pipeline.DENSE_MAX_NOBS + 1])
def test_the_longest_matrix_product(n):
    x = walk(n, pipeline.DENSE_COLUMNS_PER_DATE * n)
    close(tsf.hp(x)[:, 5], dense.hp(x[:, 5], 1600))


@pytest.mark.parametrize(
    ("n", "k", "K"),
    [
        (convolve.DIRECT_MAX_SIZE, 1, 12),
        (convolve.DIRECT_MAX_SIZE + 1, 1, 12),
        (2001, 3, 40),
        (5000, 1, convolve.FFT_WEIGHTS // 2),
        (5000, 1, convolve.FFT_WEIGHTS // 2 + 1),
        (200, convolve.WIDE_COLUMNS - 1, 12),
        (200, convolve.WIDE_COLUMNS, 12),
        (25, convolve.WIDE_COLUMNS, 12),
        (88, convolve.WIDE_COLUMNS, 12),
    ],
)
@pytest.mark.parametrize("order", "CF")
def test_moving_averages(n, k, K, order):
    x = np.asarray(walk(n, k), order=order)
    close(tsf.bk(x, 6, 24, K=K), np.transpose([dense.bk(y, 6, 24, K) for y in x.T]))


@pytest.mark.parametrize(
    "n",
    [
        hodrick_prescott.RECURSION_MIN_NOBS - 1,
        hodrick_prescott.RECURSION_MIN_NOBS,
        cache.MAX_CACHED_NOBS + 33,
    ],
)
@pytest.mark.parametrize("lamb", [1e-3, 1, 1600, 6e5, 7e5])
def test_long_hp(n, lamb):
    x = walk(n, 2)
    d = sparse.diags([1.0, -2.0, 1.0], [0, 1, 2], (n - 2, n))
    system = (sparse.eye(n - 2) / lamb + d @ d.T).tocsc()
    close(tsf.hp(x, lamb=lamb), d.T @ spsolve(system, np.diff(x, 2, axis=0)), 2e-8)


@pytest.mark.parametrize(
    "n", [2 * convolve.MAX_TRIANGLE + extra for extra in (0, 1, 601)]
)
def test_long_symmetric_cf(n):
    y, expected = walk(n), np.full(n, np.nan)
    for t in range(1, n - 1):
        reach = min(t, n - 1 - t)
        weights = dense.ideal(np.arange(-reach, reach + 1), 6, 32)
        weights[[0, -1]] -= weights.sum() / 2
        expected[t] = weights @ y[t - reach : t + reach + 1]
    close(tsf.cf(y, symmetric=True, detrend=None), expected)


@pytest.mark.parametrize("n", [19_997, 20_011, 20_014, 2 * 293 * 37, 2 * 307 * 37])
@pytest.mark.parametrize("band", [(6, 32), (2, 32), (12, np.inf), (4, 1e6)])
@pytest.mark.parametrize("a", [1, 0.54])
def test_lengths_with_a_large_prime_factor(n, band, a):
    assert 19_997 < fourier.CONVOLUTION_MIN_NOBS <= 20_011
    assert 293 <= fourier.MAX_PRIME_FACTOR < 307
    x, size = walk(n, 2), abs(np.fft.fftfreq(n))
    mask = 1.0 * ((size >= 1 / band[1]) & (size <= 1 / band[0]))
    gain = a * mask + (1 - a) / 2 * (np.roll(mask, 1) + np.roll(mask, -1))
    gain[0] = np.isinf(band[1])
    expected = np.fft.ifft(gain * np.fft.fft(x.T)).real.T
    close(tsf.hw(x, *band, window=a, detrend=None), expected)


@pytest.mark.parametrize("extra", [0, 1])
def test_cf_by_direct_sums_and_by_fft(extra):
    n = christiano_fitzgerald.DIRECT_MAX_NOBS + extra
    y = walk(n)
    close(tsf.cf(y), sm.tsa.filters.cffilter(y)[0])


def test_hamilton_in_several_batches():
    x = walk(100, hamilton.BATCH_SIZE // 100)
    close(
        tsf.hamilton(x)[:, ::97],
        np.transpose([dense.hamilton(y, 8, 4)[0] for y in x.T[::97]]),
    )


def exact_cycle(y, lamb, order=2, smoothing=0):
    """Solve the banded system by elimination in 60 digits; also the one-sided cycle."""
    with mpmath.workdps(60):
        z = list(np.diff(np.array([mpmath.mpf(v) for v in y], dtype=object), 2))
        n, choose = len(z), mpmath.binomial
        band = [
            (-1) ** j * choose(2 * order, order + j)
            + choose(2 * smoothing, smoothing + j) / lamb
            for j in range(order + 1)
        ]
        rows = [list(band) for _ in range(n)]
        for i in range(n):
            for j in range(1, min(order + 1, n - i)):
                factor = rows[i][j] / rows[i][0]
                z[i + j] -= factor * z[i]
                for k in range(j, order + 1):
                    rows[i + j][k - j] -= factor * rows[i][k]
        one_sided = [0, 0, *(z[i] / rows[i][0] for i in range(n))]
        for i in reversed(range(n)):
            known = sum(rows[i][j] * z[i + j] for j in range(1, min(order + 1, n - i)))
            z[i] = (z[i] - known) / rows[i][0]
        padded = np.array([0] * order + z + [0] * order, dtype=object)
        cycle = (-1) ** order * np.diff(padded, 2 * order - 2)
        return cycle.astype(float), np.array(one_sided, dtype=float)


@pytest.mark.parametrize(
    "lamb",
    [
        1600,
        banded.REFINE_ABOVE / 16.1,
        banded.REFINE_ABOVE / 15.9,
        1e11,
        1e14,
        banded.MAX_CONDITION / 15.9,
        1e18,
    ],
)
def test_hp_against_sixty_digits(lamb):
    y = walk(10_000)
    cycle, one_sided = exact_cycle(y, lamb)
    close(tsf.hp(y, lamb=lamb), cycle, 1e-8 * cycle.std())
    close(tsf.hp(y, lamb=lamb, one_sided=True), one_sided, 1e-8 * one_sided.std())


@pytest.mark.parametrize(
    ("period", "order"), [(32, 7), (96, 4), (2920, 2), (6, 18), (2.2, 8)]
)
def test_butterworth_at_the_edge_of_precision(period, order):
    y = walk(400)
    cycle, _ = exact_cycle(
        y, mpmath.tan(mpmath.pi / period) ** (-2 * order), order, order
    )
    close(tsf.butterworth(y, high=period, order=order), cycle, 1e-8 * cycle.std())


@pytest.mark.parametrize("name", NAMES)
def test_memory_at_a_prime_length(name):
    y = walk(1_000_003)
    getattr(tsf, name)(y[:30_000])  # Imports do not count.
    tracemalloc.start()
    getattr(tsf, name)(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * y.nbytes


def test_quadratic_work_is_refused():
    res = tsf.CFFilter(walk(200_000)).fit()
    assert "200000 obs." in str(res.summary())
    for call, message in [
        (lambda: res.surface("gain"), "limited to 3000"),
        (res.conf_int, "to 3000"),
        (res.revisions, "later start="),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    close(res.revisions(-1).realtime[-1], res.cycle[-1])


def test_threads_share_the_caches():
    def run(n):
        return np.array([getattr(tsf, name)(walk(n)) for name in ("hp", "cf", "bk")])

    sizes = list(range(40, 40 + 3 * cache.CACHE_SIZE)) * 2
    with ThreadPoolExecutor(8) as pool:
        for n, found in zip(sizes, pool.map(run, sizes), strict=True):
            close(found, run(n), 0)


def test_import_leaves_the_slow_modules_out():
    code = "import sys, tsfilters; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "tsfilters" in loaded
    assert not {
        "statsmodels",
        "matplotlib",
        "patsy",
        "scipy.signal",
        "scipy.linalg",
    } & set(loaded)
