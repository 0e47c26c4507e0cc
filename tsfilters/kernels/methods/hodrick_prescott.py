"""The two-sided Hodrick-Prescott filter."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
import scipy

from tsfilters.kernels.base import LinearFilter, impulse
from tsfilters.kernels.linalg.banded import (
    REFINE_ABOVE,
    BandedSystem,
    PrecisionError,
    diff2,
    diff2_transpose,
)
from tsfilters.kernels.linalg.convolve import ar2_recursion
from tsfilters.support.typing import Array, Mask

# The length from which two recursions are faster than the banded solve.
RECURSION_MIN_NOBS = 20_000


def lambda_at(period: float) -> float:
    """Return the smoothing parameter whose gain is one half at `period`."""
    return (2 * math.sin(math.pi / period)) ** -4


def cutoff_at(lamb: float) -> float:
    """Return the period at which the gain is one half, or 2 if it is always less."""
    return math.pi / math.asin(min(lamb**-0.25 / 2, 1.0))


def hp_gain(frequencies: Array, lamb: float) -> Array:
    """Return the gain far from the ends of the sample."""
    penalty = lamb * (2 * np.sin(np.pi * frequencies)) ** 4
    return penalty / (1 + penalty)


def hp_cycle(x: Array, lamb: float) -> Array:
    """Return D'(I / lamb + DD')^-1 D x, which is free of the level of `x`."""
    if len(x) >= RECURSION_MIN_NOBS and 16 * lamb <= REFINE_ABOVE:
        return _recursive_cycle(x, lamb)
    try:
        return _banded_cycle(x, lamb)
    except PrecisionError:
        return _weighted_cycle(x, lamb, np.zeros(len(x), dtype=bool))


def _banded_cycle(x: Array, lamb: float) -> Array:
    system = BandedSystem(lamb, order=2, smoothing=0, condition=1 + 16 * lamb)
    return system.solve(diff2(x), diff2_transpose)


def _recursive_cycle(x: Array, lamb: float) -> Array:
    """Use the constants to which the rows of the Cholesky factor converge.

    That leaves an error at the start only, which decays like the powers of
    `root`. The start is therefore solved again by itself.
    """
    centre = 1 + 0.5j / math.sqrt(lamb)
    root = 1 / (centre + cmath.sqrt(centre - 1) * cmath.sqrt(centre + 1))
    a1, a2 = -2 * root.real, abs(root) ** 2
    transient = math.ceil(-45 / math.log(abs(root))) + 2
    out = np.empty(x.shape, order="F")
    for column, series in zip(out.T, x.T, strict=True):
        forward = ar2_recursion(diff2(series), a1, a2)
        both = ar2_recursion(forward[::-1], a1, a2)[::-1]
        np.multiply(diff2_transpose(both[:, None])[:, 0], a2, out=column)
    out[:transient] = _banded_cycle(x[: 2 * transient], lamb)[:transient]
    return out


def _weighted_cycle(x: Array, lamb: float, gaps: Mask) -> Array:
    """Return `x` less the trend that gives no weight to the gaps.

    With W the weights and s the root of lamb, the cycle c solves W c = s D'u and
    u + s D c = s D x. Interleaving c and u makes that a band matrix whose condition
    number is the square root of the usual one, so it also serves an extreme lamb.
    """
    n, root = len(x), math.sqrt(lamb)
    band = np.zeros((10, 2 * n), order="F")  # LAPACK's form: the diagonal is row 6.
    band[6, 0::2], band[6, 1::2] = ~gaps, 1.0
    links = np.arange(3, 2 * n - 1, 2)
    for offset, weight in ((-3, root), (-1, -2 * root), (1, root)):
        band[6 - offset, links + offset] = weight
        band[6 + offset, links] = -weight
    rhs = np.zeros((2 * n, x.shape[1]), order="F")
    rhs[links] = root * diff2(x)
    solved = scipy.linalg.lapack.dgbsv(3, 3, band, rhs, overwrite_ab=1, overwrite_b=1)
    return solved[2][0::2].copy()


@dataclass(frozen=True, eq=False)
class HodrickPrescott(LinearFilter):
    """The high-pass filter with smoothing parameter `lamb`."""

    lamb: float
    gaps: Mask | None = None

    # A gap has no weight in the fit.
    handles_missing = True

    def with_missing(self, unused: Mask) -> LinearFilter:
        """Return the filter with gaps at these dates."""
        return HodrickPrescott(self.lamb, unused)

    def apply(self, x: Array) -> Array:
        """Return the data less the smooth trend."""
        if self.gaps is None:
            return hp_cycle(x, self.lamb)
        return _weighted_cycle(x, self.lamb, self.gaps)

    def weights_at(self, n: int, t: int) -> Array:
        """Filter an impulse: among the observed dates the matrix is symmetric."""
        weights = self.apply(impulse(n, t))[:, 0]
        return weights if self.gaps is None else np.where(self.gaps, 0.0, weights)

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return the gain of King and Rebelo."""
        return hp_gain(frequencies, self.lamb)
