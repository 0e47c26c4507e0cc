"""Best linear forecasts and backcasts of an MA(q) series from a finite sample."""

from collections.abc import Iterator

import numpy as np
import scipy

from tsfilters.kernels.convolve import forward_solve
from tsfilters.support.arrays import Array, IntArray


def _covariances(theta: tuple[float, ...], n: int) -> tuple[Array, Array]:
    """Return the Cholesky band of n + q values, and their covariances with the past.

    Column h of the second array holds the covariance of each of the first `n`
    values with the value h + 1 dates before the start.
    """
    q = len(theta) - 1
    gamma = np.correlate(theta, theta, "full")[q:].astype(float)
    band = scipy.linalg.cholesky_banded(np.tile(gamma[:, None], n + q), lower=True)
    lags = np.arange(n)[:, None] + np.arange(1, q + 1)
    return band, np.append(gamma, 0.0)[np.minimum(lags, q + 1)]


def projections(
    u: Array, theta: tuple[float, ...], counts: IntArray
) -> Iterator[tuple[Array, Array]]:
    """Yield the backcast and the forecast for each of 1 to q steps.

    Row i of each is made from the first `counts[i]` values of `u`. The Cholesky
    factor of a shorter sample is a corner of the full one, so one pass serves all.
    """
    n, q = len(u), len(theta) - 1
    band, past = _covariances(theta, n)
    shocks = forward_solve(band[:, :n], u)
    loadings = forward_solve(band[:, :n], past)
    for step in range(1, q + 1):
        backcast = np.cumsum(loadings[:, [step - 1]] * shocks, axis=0)[counts - 1]
        forecast = np.zeros_like(backcast)
        for lag in range(step, q + 1):
            source = counts - 1 + step - lag
            known = source >= 0
            source = source[known]
            forecast[known] += band[lag, source, None] * shocks[source]
        yield backcast, forecast


def projection_weights(
    n: int, theta: tuple[float, ...], on_backcasts: Array, on_forecasts: Array
) -> Array:
    """Turn weights on the q backcasts and q forecasts into weights on the sample."""
    band, past = _covariances(theta, n)
    covariance = past @ on_backcasts + (past @ on_forecasts)[::-1]
    return scipy.linalg.cho_solve_banded((band[:, :n], True), covariance)
