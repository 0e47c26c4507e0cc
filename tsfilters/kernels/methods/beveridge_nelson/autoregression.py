"""The algebra of an AR(p), its OLS fit, and the standard errors of its cycle.

Lags run along the last axis, after any batch of models.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.kernels.linalg.least_squares import least_squares
from tsfilters.support.typing import Array, Mask

# A root nearer to the unit circle than this cannot be told from one that lies on it.
MAX_ROOT = 1 - 1e-7
# The number of values in one batch of regressions, so that it stays in the cache.
BATCH_VALUES = 250_000
# A regressor that varies by less than this holds only rounding. x is of order 1.
MIN_NORM = 1e-9


def with_lags(x: Array, p: int) -> Array:
    """Return a view whose rows are x_t, x_(t-1), ..., x_(t-p), from t = p on."""
    return sliding_window_view(x, p + 1, axis=-1)[..., ::-1]


def usable_rows(excluded: Mask, p: int) -> Mask:
    """Mark the rows, of a change and its p lags, that touch no excluded date."""
    dates_of_row = sliding_window_view(np.pad(excluded, (p, 0)), p + 2)
    return np.count_nonzero(dates_of_row, axis=1) == 0


def cycle_loadings(phi: Array) -> Array:
    """Return h, for which the cycle is h_1 x_t + ... + h_p x_(t-p+1).

    That is minus the sum of all forecasts of x, and so
    h_j = -(phi_j + ... + phi_p) / (1 - sum(phi)).
    """
    tails = np.cumsum(phi[..., ::-1], axis=-1)[..., ::-1]
    return -tails / (1 - tails[..., :1])


def cycle_of(x: Array, presample: Array, phi: Array) -> Array:
    """Return the cycle at each date of the level, given p or more x before it."""
    changes = np.concatenate([presample[-len(phi) :], x])
    return np.convolve(changes, cycle_loadings(phi), mode="valid")


def largest_root(phi: Array) -> float:
    """Return the largest modulus of the companion matrix's eigenvalues."""
    return float(np.abs(np.roots(np.append(1.0, -phi))).max())


def is_stable(phi: Array) -> Mask:
    """Mark the rows of `phi` whose roots are all inside the unit circle.

    They are if every partial autocorrelation is below 1 in size. Levinson's
    recursion, run backwards, gives those far faster than the roots can be found.
    """
    count, p = phi.shape
    phi = phi / MAX_ROOT ** np.arange(1, p + 1)
    inside = np.ones(count, dtype=bool)
    for _ in range(p):
        inside &= np.abs(phi[:, -1]) < 1
        partial = np.where(inside, phi[:, -1], 0.0)[:, None]
        shorter = phi[:, :-1]
        phi = (shorter + partial * shorter[:, ::-1]) / (1 - partial**2)
    return inside


def autocovariances(phi: Array) -> Array:
    """Return the p by p covariance matrix of a stable AR whose shocks have variance 1.

    It solves G = F G F' + e_1 e_1' for the companion matrix F. The Yule-Walker
    equations say the same with p + 1 unknowns.
    """
    p = len(phi)
    lags, equations = np.arange(p + 1), np.eye(p + 1)
    for j, coefficient in enumerate(phi, start=1):
        equations[lags, np.abs(lags - j)] -= coefficient
    gamma = np.linalg.solve(equations, np.eye(p + 1)[0])
    return gamma[np.abs(lags[:p, None] - lags[:p])]


def ols(samples: Array) -> tuple[Array, Array]:
    """Fit an AR with a constant to each of (k, 1 + p, rows) samples of x and its lags.

    Return the (k, p) slopes and the k residual sums of squares.
    """
    centred = samples - samples.mean(axis=2, keepdims=True)
    target, lags = centred[:, 0], centred[:, 1:]
    slopes = least_squares(lags.copy(), target.copy(), np.full(len(samples), MIN_NORM))
    residuals = target - np.einsum("kp,kpn->kn", slopes, lags)
    return slopes, (residuals**2).sum(axis=1)


def standard_errors(
    x: Array, usable: Mask, phi: Array, window: int | None
) -> tuple[Array, int]:
    """Return the authors' standard error by date, and its degrees of freedom.

    It is sigma sqrt(h'Gh), with sigma from OLS on the `window` x up to each date.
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
    batches = min(samples.size // BATCH_VALUES + 1, len(samples))
    squares = np.concatenate([ols(s)[1] for s in np.array_split(samples, batches)])
    # A date takes the last sample that is complete by then, or else the first.
    rows_so_far = np.pad(np.cumsum(usable[p:]), (p + 1, 0))
    variance = squares[np.maximum(rows_so_far - length, 0)] / dof

    loadings = cycle_loadings(phi)
    return np.sqrt(variance * (loadings @ autocovariances(phi) @ loadings)), dof
