"""The one-sided Hodrick-Prescott filter, as an exactly started Kalman filter."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import scipy

from tsfilters.kernels.base import LinearFilter, impulse
from tsfilters.kernels.linalg.banded import diff2, diff2_transpose
from tsfilters.kernels.linalg.cache import CACHE_SIZE, cached_when_short
from tsfilters.kernels.linalg.convolve import forward_solve
from tsfilters.kernels.methods.hodrick_prescott import HodrickPrescott, hp_gain
from tsfilters.support.typing import Array, Mask


def _gains(n: int, lamb: float, gaps: Mask | None = None) -> Array:
    """Return the shares of each innovation that go to the cycle and to the slope.

    They do not depend on the data, and converge to constants, so the loop covers
    only the dates soon after the start or a gap. The noise has variance 1, and
    the first two observations fix the level and the slope.
    """
    shock, transient = 1 / lamb, math.ceil(30 * lamb**0.25) + 30
    missing = [] if gaps is None else np.flatnonzero(gaps).tolist()
    # The second observation comes m dates after the first. Given those two, these are
    # the variances of the trend's level and slope, and their covariance.
    m = 1 if gaps is None else 1 + int(np.argmin(gaps[1:]))
    level, cross = 1.0, 1 / m
    slope = 2 / m**2 + shock * sum((j / m) ** 2 for j in range(m))
    gains = np.zeros((2, n))
    start = m + 1
    for stop in [t for t in missing if t > m] + [n]:
        steps = []
        for _ in range(min(stop - start, transient)):
            # Forecast one date ahead, and then update with the observation.
            slope += shock
            level, cross = level + 2 * cross + slope, cross + slope
            to_cycle = 1 / (1 + level)
            level, cross, slope = (
                level * to_cycle,
                cross * to_cycle,
                slope - cross**2 * to_cycle,
            )
            steps.append((to_cycle, cross))
        if steps:
            gains[:, start:stop] = np.array(steps[-1])[:, None]
            gains[:, start : start + len(steps)] = np.array(steps).T
        # A gap: the forecast stands, and its variance grows.
        gains[0, stop : stop + 1] = 1.0
        slope += shock
        level, cross = level + 2 * cross + slope, cross + slope
        start = stop + 1
    return gains[:, 2:]


_gains_without_gaps = cached_when_short(_gains)


@lru_cache(CACHE_SIZE)
def adjustment(lamb: float) -> tuple[float, float]:
    """Return the smoothing parameter and scale of Wolf, Mokinski and Schueler.

    They bring the one-sided power gain closest to the two-sided one at `lamb`, on
    1000 points. Past lamb = 1e6 that is too few, so they grow with the cutoff.
    """
    n = 2 * math.ceil(500 * min(max(lamb / 1e6, 1.0) ** 0.25, 1000.0))
    target = hp_gain(np.fft.rfftfreq(n), lamb) ** 2

    def fitted(log_ratio: float) -> tuple[float, float]:
        weights = HodrickPrescott(lamb * math.exp(log_ratio)).weights_at(n, n - 1)
        power = abs(scipy.fft.rfft(weights)) ** 2
        scale = power @ target / (power @ power)
        return ((scale * power - target) ** 2).sum(), math.sqrt(scale)

    best = scipy.optimize.minimize_scalar(
        lambda log_ratio: fitted(log_ratio)[0],
        bounds=(-4, 2),
        method="bounded",
        options={"xatol": 1e-9},
    ).x
    return lamb * math.exp(best), fitted(best)[1]


@dataclass(frozen=True, eq=False)
class OneSidedHP(LinearFilter):
    """At each date, `scale` times the last value of the HP cycle up to that date.

    The filter starts at the date `first`, from which `gaps` are counted.
    """

    lamb: float
    scale: float = 1.0
    gaps: Mask | None = None
    first: int = 0

    one_sided = True

    # The Kalman filter skips a gap.
    handles_missing = True

    def with_missing(self, unused: Mask) -> LinearFilter:
        """Return the filter with gaps at these dates."""
        first = int(unused.argmin())
        return replace(self, gaps=unused[first:], first=first)

    def _recursion(self, n: int) -> tuple[Array, Array]:
        """Return the band that maps innovations to second differences, and a gain."""
        if self.gaps is None:
            to_cycle, to_slope = _gains_without_gaps(n, self.lamb)
        else:
            to_cycle, to_slope = _gains(n, self.lamb, self.gaps)
        band = np.empty((3, n - 2), order="F")
        band[0], band[1], band[2] = 1.0, to_slope - to_cycle - 1, to_cycle
        return band, to_cycle[:, None]

    def apply(self, x: Array) -> Array:
        """Find every innovation in one forward pass."""
        band, to_cycle = self._recursion(len(x) - self.first)
        innovations = forward_solve(band, diff2(x[self.first :]))
        # A line fits the first two values exactly, so their cycle is zero.
        out = np.zeros_like(x)
        out[self.first + 2 :] = self.scale * to_cycle * innovations
        return out

    def weights_at(self, n: int, t: int) -> Array:
        """Run the pass backwards from `t`."""
        band, to_cycle = self._recursion(n - self.first)
        rhs = self.scale * to_cycle * impulse(n, t)[self.first + 2 :]
        solved = scipy.linalg.lapack.dtbtrs(band, rhs, uplo="L", trans="T")[0]
        return np.pad(diff2_transpose(solved)[:, 0], (self.first, 0))
