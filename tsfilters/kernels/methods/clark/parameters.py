"""Clark's parameters, and the coordinates in which the likelihood is climbed.

The search writes the cycle as a loading times a factor x, an AR(2) whose changes
have unit variance, and gives unemployment its own loadings on x. A cycle that fades
away, wanders or turns into a pure wave is then an ordinary point, where in the
model's own parameters it would lie at the end of a long, bent ridge.
"""

from typing import NamedTuple

import numpy as np

from tsfilters.support.typing import Array, Mask

NAMES = (
    "sigma_trend",
    "sigma_growth",
    "sigma_cycle",
    "ar1",
    "ar2",
    "okun0",
    "okun1",
    "okun2",
    "sigma_natural",
    "sigma_noise",
)
# A point has one coordinate for each name; without unemployment, the first five.
TREND, GROWTH, CYCLE, AR1, AR2, OKUN0, OKUN1, OKUN2, NATURAL, NOISE = range(10)
OUTPUT_ONLY = 5

# A variance is knee * sinh(coordinate): like a logarithm above the knee, and linear
# below it, so that zero can be reached and left again.
KNEES = {TREND: 0.1, GROWTH: 1e-5, NATURAL: 0.1, NOISE: 0.1}

# The partial autocorrelations are tanh(coordinate), and stop just short of one.
_EDGE1, _EDGE2 = np.arctanh([1 - 1e-5, 1 - 1e-4])
UPPER = np.array([12, 20, 1e3, _EDGE1, _EDGE2, 1e3, 1e3, 1e3, 12, 12])
LOWER = -UPPER
LOWER[list(KNEES)] = 0.0


class Factor(NamedTuple):
    """The AR(2) behind the cycle, with its two partial autocorrelations."""

    partial1: Array
    partial2: Array
    ar1: Array
    ar2: Array
    shock_variance: Array


def factor_at(point: Array) -> Factor:
    """Return the factor's law. Here and below, `point` may hold one in each column."""
    r1, r2 = np.tanh(point[AR1]), np.tanh(point[AR2])
    return Factor(r1, r2, r1 * (1 - r2), r2, (1 - r2**2) * (1 + r1) / 2)


def variance_at(point: Array, which: int) -> Array:
    """Return the variance of one of the shocks in `KNEES`."""
    return KNEES[which] * np.sinh(point[which])


def to_params(point: Array) -> Array:
    """Turn a point of the search into the parameters in `NAMES`."""
    factor = factor_at(point)
    params = np.empty_like(point)
    for which in KNEES:
        if which < len(point):
            params[which] = np.sqrt(variance_at(point, which))
    params[CYCLE] = abs(point[CYCLE]) * np.sqrt(factor.shock_variance)
    params[AR1], params[AR2] = factor.ar1, factor.ar2
    params[OKUN0:NATURAL] = point[OKUN0:NATURAL] / point[CYCLE]
    return params


def rescaled(point: Array, ratio: float) -> Array:
    """Multiply the variance of every shock by `ratio`."""
    out = point.copy()
    for which in KNEES:
        if which < len(point):
            out[which] = np.arcsinh(ratio * np.sinh(point[which]))
    out[CYCLE] *= np.sqrt(ratio)
    out[OKUN0:NATURAL] *= np.sqrt(ratio)
    return within_bounds(out)


def within_bounds(point: Array) -> Array:
    """Return the nearest point that the search may visit."""
    return np.clip(point, LOWER[: len(point)], UPPER[: len(point)])


def on_edge(point: Array) -> Mask:
    """Mark the coordinates that are at a bound, or too near it for a derivative."""
    size = len(point)
    return np.minimum(point - LOWER[:size], UPPER[:size] - point) < 1e-4


def has_no_cycle(point: Array) -> bool:
    """Tell whether the cycle makes under a millionth of the variance of growth."""
    return bool(abs(point[CYCLE]) < 1e-3)


def at_zero(point: Array) -> Mask:
    """Mark the standard deviations that are zero, as nearly as the search allows."""
    zero = on_edge(point) & np.isin(np.arange(len(point)), list(KNEES))
    # A cycle that repeats for ever is the limit in which its shocks vanish.
    undamped = on_edge(point)[AR2] or (on_edge(point)[AR1] and point[AR1] < 0)
    zero[CYCLE] = undamped or has_no_cycle(point)
    return zero
