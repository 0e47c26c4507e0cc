"""The standard errors of Kamber, Morley and Wong."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.kernels.linalg.least_squares import least_squares
from tsfilters.kernels.methods.beveridge_nelson.autoregression import (
    autocovariances,
    cycle_loadings,
    with_lags,
)
from tsfilters.support.typing import Array, Mask

# The number of values in one batch of regressions, so that it stays in the cache.
BATCH = 250_000
# A regressor that varies by less than this holds only rounding. x is of order 1.
FLOOR = 1e-9


class StandardErrors(NamedTuple):
    """The standard error at each date of the level, and its degrees of freedom."""

    se: Array
    dof: int


def ols(samples: Array) -> tuple[Array, Array]:
    """Fit an AR with a constant to each of (k, 1 + p, rows) samples of x and its lags.

    Return the (k, p) slopes and the k residual sums of squares.
    """
    centred = samples - samples.mean(axis=2, keepdims=True)
    target, lags = centred[:, 0], centred[:, 1:]
    slopes = least_squares(lags.copy(), target.copy(), np.full(len(samples), FLOOR))
    residuals = target - np.einsum("kp,kpn->kn", slopes, lags)
    return slopes, (residuals**2).sum(axis=1)


def band(x: Array, usable: Mask, phi: Array, window: int | None) -> StandardErrors:
    """Return sigma sqrt(h'Gh), with sigma from OLS on the `window` x up to each date.

    A window holds window - p rows. Where some are not usable it reaches further
    back, so that every date has the same degrees of freedom. With no window, or one
    too short to leave any, sigma comes from the whole sample.
    """
    p = len(phi)
    rows = with_lags(x, p)[usable[p:]]
    length = len(rows)
    if window is not None and window - p > p + 1:
        length = min(window - p, length)
    dof = length - p - 1

    samples = sliding_window_view(rows, length, axis=0)
    batches = min(samples.size // BATCH + 1, len(samples))
    squares = np.concatenate([ols(s)[1] for s in np.array_split(samples, batches)])
    # A date takes the last sample that is complete by then, or else the first.
    rows_so_far = np.pad(np.cumsum(usable[p:]), (p + 1, 0))
    variance = squares[np.maximum(rows_so_far - length, 0)] / dof

    loadings = cycle_loadings(phi)
    return StandardErrors(
        np.sqrt(variance * (loadings @ autocovariances(phi) @ loadings)), dof
    )
