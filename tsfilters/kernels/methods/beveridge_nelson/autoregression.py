"""The algebra of an AR(p). Lags run along the last axis, after any batch of models."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.support.typing import Array, Mask

# A root nearer to the unit circle than this cannot be told from one that lies on it.
STABLE_BELOW = 1 - 1e-7


def with_lags(x: Array, p: int) -> Array:
    """Return a view whose rows are x_t, x_(t-1), ..., x_(t-p), from t = p on."""
    return sliding_window_view(x, p + 1, axis=-1)[..., ::-1]


def usable_rows(excluded: Mask, p: int) -> Mask:
    """Mark the changes that touch no excluded date, and nor do their p lags."""
    dates_of_row = sliding_window_view(np.pad(excluded, (p, 0)), p + 2)
    return np.count_nonzero(dates_of_row, axis=1) == 0


def cycle_loadings(phi: Array) -> Array:
    """Return h, for which the cycle is h_1 x_t + ... + h_p x_(t-p+1).

    That is minus the sum of all forecasts of x, and so
    h_j = -(phi_j + ... + phi_p) / (1 - sum(phi)).
    """
    tails = np.cumsum(phi[..., ::-1], axis=-1)[..., ::-1]
    return -tails / (1 - tails[..., :1])


def cycle_of(x: Array, earlier: Array, phi: Array) -> Array:
    """Return the cycle at each date of the level, given p or more x before it."""
    changes = np.concatenate([earlier[-len(phi) :], x])
    return np.convolve(changes, cycle_loadings(phi), mode="valid")


def largest_root(phi: Array) -> float:
    """Return the largest modulus of the companion matrix's eigenvalues."""
    return float(np.abs(np.roots(np.append(1.0, -phi))).max())


def stable(phi: Array) -> Mask:
    """Mark the rows of `phi` whose roots are all inside the unit circle.

    They are if every partial autocorrelation is below 1 in size. Levinson's
    recursion, run backwards, gives those far faster than the roots can be found.
    """
    count, p = phi.shape
    phi = phi / STABLE_BELOW ** np.arange(1, p + 1)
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
