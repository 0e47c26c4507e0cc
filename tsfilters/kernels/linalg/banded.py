"""The banded system behind the Hodrick-Prescott and Butterworth filters."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from tsfilters.kernels.linalg.cache import cached_when_short
from tsfilters.support.typing import Array

# Condition numbers above which a solution is refined, and not attempted.
REFINE_ABOVE = 1e7
MAX_CONDITION = 2e15
MAX_REFINEMENTS = 40
TOLERANCE = 1e-11


class PrecisionError(ValueError):
    """A system cannot be solved in double precision."""


def diff2(x: Array) -> Array:
    """Multiply by the second-difference matrix D."""
    first = x[1:] - x[:-1]
    return first[1:] - first[:-1]


def diff2_transpose(z: Array) -> Array:
    """Multiply by the transpose of D."""
    return diff2(zero_padded(z, 2))


def zero_padded(x: Array, count: int) -> Array:
    """Put `count` rows of zeros at each end."""
    n, k = x.shape
    out = np.zeros((n + 2 * count, k), order="F" if x.flags.f_contiguous else "C")
    out[count : n + count] = x
    return out


def toeplitz_power(x: Array, order: int, sign: int) -> Array:
    """Multiply by the Toeplitz matrix of ((1 + sign z)(1 + sign / z)) ** order.

    Repeated sums or differences lose far fewer digits than the expanded weights.
    """
    out = zero_padded(x, order)
    for _ in range(2 * order):
        out = out[1:] + sign * out[:-1]
    return out * sign**order


@cached_when_short
def _factor(n: int, lamb: float, order: int, smoothing: int) -> Array:
    band = np.empty((order + 1, n), order="F")
    for lag in range(order + 1):
        penalty = (-1) ** lag * math.comb(2 * order, order + lag)
        band[lag] = penalty + math.comb(2 * smoothing, smoothing + lag) / lamb
    factor, failed = scipy.linalg.lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    if failed:
        raise PrecisionError
    return factor


@dataclass(frozen=True)
class BandedSystem:
    """The Toeplitz matrix of |1 + z|^(2 smoothing) / lamb + |1 - z|^(2 order)."""

    lamb: float
    order: int
    smoothing: int
    condition: float

    def solve(self, rhs: Array, output: Callable[[Array], Array]) -> Array:
        """Return `output` of the solution, for a linear `output` that differences.

        The solution is large and smooth, so adding a small correction to it would
        round the correction away. Each one goes through `output` by itself.
        """
        if self.condition > MAX_CONDITION:
            raise PrecisionError
        factor = _factor(len(rhs), self.lamb, self.order, self.smoothing)
        step = scipy.linalg.lapack.dpbtrs(factor, rhs, lower=1)[0]
        total = output(step)
        if self.condition <= REFINE_ABOVE:
            return total
        for _ in range(MAX_REFINEMENTS):
            rhs = rhs - toeplitz_power(step, self.order, -1)
            rhs -= toeplitz_power(step, self.smoothing, 1) / self.lamb
            step = scipy.linalg.lapack.dpbtrs(factor, rhs, lower=1)[0]
            change = output(step)
            total += change
            if (abs(change).max(axis=0) <= TOLERANCE * abs(total).max(axis=0)).all():
                return total
        raise PrecisionError
