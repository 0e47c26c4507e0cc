"""The Baxter-King moving average."""

import math
from dataclasses import dataclass

import numpy as np

from tsfilters.kernels.base import BandFilter, centred
from tsfilters.kernels.linalg.cache import cached_when_short
from tsfilters.kernels.linalg.convolve import expanding_windows, moving_average
from tsfilters.kernels.methods.ideal import ideal_half, in_band, mirrored
from tsfilters.support.messages import option
from tsfilters.support.typing import Array


@cached_when_short
def _weights(K: int, low: float, high: float, total: float) -> Array:
    weights = mirrored(ideal_half(K + 1, low, high))
    return weights + (total - weights.sum()) / len(weights)


def resolving_K(low: float, high: float) -> int:
    """Return the least K for which 2K + 1 exceeds `high` and resolves the band."""
    length = low if math.isinf(high) else max(high, low * high / (high - low))
    return math.floor((length - 1) / 2 + 1e-9) + 1


def too_short_message(K: int) -> str:
    """Say that a series is too short for K leads and lags."""
    return (
        f"{option('K', K)} needs at least 2K + 1 = {2 * K + 1}. "
        "Use a smaller K or a longer sample."
    )


@dataclass(frozen=True)
class BaxterKing(BandFilter):
    """The ideal weights out to `K`, shifted to have the right sum."""

    K: int

    @property
    def weights(self) -> Array:
        """The 2K + 1 weights."""
        return _weights(self.K, self.low, self.high, self.level_gain)

    @property
    def lost(self) -> tuple[int, int]:
        """K dates at each end."""
        return self.K, self.K

    def check_nobs(self, n: int) -> str | None:
        """Refuse a series shorter than the moving average."""
        return too_short_message(self.K) if n <= 2 * self.K else None

    def apply(self, x: Array) -> Array:
        """Take the moving average."""
        return moving_average(x, self.weights)

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights, centred on `t`."""
        return centred(self.weights, n, t)

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return the filter's own response, which more data do not change."""
        terms = 2 * self.weights[self.K :]
        terms[0] /= 2
        return np.polynomial.chebyshev.chebval(np.cos(2 * np.pi * frequencies), terms)


@dataclass(frozen=True)
class VariableBaxterKing(BaxterKing):
    """At each date, the longest Baxter-King filter that fits, from `K` lags up."""

    def apply(self, x: Array) -> Array:
        """Filter from each end of the sample up to its middle."""
        n, level = len(x), x[0]
        out = np.empty_like(x)
        early = self._first_half(x - level)
        out[: len(early)] = early
        out[n - len(early) :] = self._first_half(x[::-1] - level)[::-1]
        out[: self.K] = out[n - self.K :] = np.nan
        return out + self.level_gain * level

    def _first_half(self, x: Array) -> Array:
        """Return the filter with K = t, whose window is 0 to 2t, at each t."""
        half = ideal_half((len(x) + 1) // 2, self.low, self.high)
        # The 2t + 1 ideal weights all get the shift that gives them the right sum.
        ideal_sums = 2 * half.cumsum() - half[0]
        shifts = (self.level_gain - ideal_sums) / (2 * np.arange(len(half)) + 1)
        window_sums = x.cumsum(axis=0)[::2]
        return expanding_windows(half, x) + shifts[:, None] * window_sums

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights that reach the nearer end of the sample."""
        K = min(t, n - 1 - t)
        return centred(_weights(K, self.low, self.high, self.level_gain), n, t)

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return the ideal response, which is the limit as K grows."""
        return in_band(frequencies, self.low, self.high).astype(float)
