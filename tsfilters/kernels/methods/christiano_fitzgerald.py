"""The Christiano-Fitzgerald filter: ideal weights on a series and its projection."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from tsfilters.kernels.base import BandFilter, centred
from tsfilters.kernels.linalg.cache import cached_when_short
from tsfilters.kernels.linalg.convolve import (
    expanding_windows,
    forward_solve,
    moving_average,
    toeplitz_gain,
    toeplitz_product,
)
from tsfilters.kernels.methods.baxter_king import too_short_message
from tsfilters.kernels.methods.ideal import ideal_half, in_band, mirrored
from tsfilters.support.typing import Array, IntArray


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
    innovations = forward_solve(band[:, :n], u)
    loadings = forward_solve(band[:, :n], past)
    for step in range(1, q + 1):
        backcast = np.cumsum(loadings[:, [step - 1]] * innovations, axis=0)[counts - 1]
        forecast = np.zeros_like(backcast)
        for lag in range(step, q + 1):
            source = counts - 1 + step - lag
            known = source >= 0
            source = source[known]
            forecast[known] += band[lag, source, None] * innovations[source]
        yield backcast, forecast


def projection_weights(
    n: int, theta: tuple[float, ...], on_backcasts: Array, on_forecasts: Array
) -> Array:
    """Turn weights on the q backcasts and q forecasts into weights on the sample."""
    band, past = _covariances(theta, n)
    covariance = past @ on_backcasts + (past @ on_forecasts)[::-1]
    return scipy.linalg.cho_solve_banded((band[:, :n], True), covariance)


# The longest single series for which direct sums are faster than the FFT.
DIRECT_MAX_NOBS = 500


@cached_when_short
def _ideal(n: int, low: float, high: float, total: float) -> Array:
    """Return the ideal weights, and below them their sums from each lag outwards."""
    out = np.empty((2, n))
    out[0] = ideal_half(n, low, high)
    out[1, 0] = (total + out[0, 0]) / 2
    np.negative(out[0, :-1], out=out[1, 1:])
    np.cumsum(out[1], out=out[1])
    return out


@cached_when_short
def _ideal_gain(n: int, low: float, high: float) -> Array:
    return toeplitz_gain(ideal_half(n, low, high))


@dataclass(frozen=True)
class ChristianoFitzgerald(BandFilter):
    """The best approximation to the ideal filter for an MA or integrated MA series."""

    unit_root: bool = True
    symmetric: bool = False
    K: int | None = None
    theta: tuple[float, ...] = (1.0,)

    @property
    def lost(self) -> tuple[int, int]:
        """K dates at each end, or one for the symmetric filter of varying length."""
        if self.K:
            return self.K, self.K
        return (1, 1) if self.symmetric else (0, 0)

    def check_nobs(self, n: int) -> str | None:
        """Refuse a series shorter than a filter of fixed length."""
        if self.K and n <= 2 * self.K:
            return too_short_message(self.K)
        return super().check_nobs(n)

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return the ideal response."""
        return in_band(frequencies, self.low, self.high).astype(float)

    def apply(self, x: Array) -> Array:
        """Filter about the first value or, without a unit root, about the mean."""
        level = x[0] if self.unit_root else x.mean(axis=0)
        z, n = x - level, len(x)
        if self.K:
            out = moving_average(z, self._window(2 * self.K + 1, self.K))
        elif self.symmetric:
            out = np.full_like(z, np.nan)
            early = self._first_half(z)
            out[1 : 1 + len(early)] = early
            out[-1 - len(early) : -1] = self._first_half(z[::-1])[::-1]
        else:
            out = self._ideal_product(z)
            self._add_projections(
                out, z, slice(n), slice(n - 1, None, -1), np.array([n - 1])
            )
        if self.level_gain:
            out += level
        return out

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights, with the removal of the mean folded in."""
        if self.K or self.symmetric:
            K = self.K or min(t, n - 1 - t)
            weights = centred(self._window(2 * K + 1, K), n, t)
        else:
            weights = self._window(n, t)
        if not self.unit_root:
            weights += (self.level_gain - weights.sum()) / n
        return weights

    def _weights(self, n: int) -> Array:
        return _ideal(n + len(self.theta), self.low, self.high, self.level_gain)

    def _ideal_product(self, z: Array) -> Array:
        """Apply the ideal weights, with zeros beyond both ends."""
        n = len(z)
        if z.size == n <= DIRECT_MAX_NOBS:
            weights = mirrored(self._weights(n)[0, :n])
            return np.correlate(weights, z[::-1, 0])[:, None]
        return toeplitz_product(_ideal_gain(n, self.low, self.high), z)

    def _first_half(self, z: Array) -> Array:
        """Return the symmetric filter at each t from 1 whose window is 0 to 2t."""
        count = (len(z) + 1) // 2
        half = self._weights(len(z))[0, :count]
        out = expanding_windows(half, z)[1:]
        dates = slice(1, count)
        self._add_projections(out, z, dates, dates, 2 * np.arange(1, count))
        return out

    def _add_projections(
        self, out: Array, z: Array, behind: slice, ahead: slice, ends: IntArray
    ) -> None:
        """Add what the values projected beyond the window 0 to `ends` contribute.

        `behind` and `ahead` are the distances of the dates from the window's ends.
        With a unit root, the end value and each projected change are permanent,
        so they take the sum of all weights from their date outwards.
        """
        ideal, tail_sums = self._weights(len(z))[:, :, None]
        outer = tail_sums if self.unit_root else ideal
        if self.unit_root:
            out += outer[1:][behind] * z[0] + outer[1:][ahead] * z[ends]
        if len(self.theta) == 1:
            return
        if self.unit_root:
            sign, found = -1, projections(np.diff(z, axis=0), self.theta, ends)
        else:
            sign, found = 1, projections(z, self.theta, ends + 1)
        for step, (backcast, forecast) in enumerate(found, 1):
            out += sign * outer[step:][behind] * backcast
            out += outer[step:][ahead] * forecast

    def _window(self, n: int, t: int) -> Array:
        """Return the weights at `t` when all of `n` observations are used."""
        half, tails = self._weights(n)
        weights = half[np.abs(np.arange(n) - t)]
        if self.unit_root:
            weights[0] += tails[t + 1]
            weights[-1] += tails[n - t]
        steps = np.arange(1, len(self.theta))
        if steps.size:
            back, ahead = t + steps, n - 1 - t + steps
            if self.unit_root:
                projected = projection_weights(
                    n - 1, self.theta, -tails[back], tails[ahead]
                )
                weights -= np.diff(projected, prepend=0.0, append=0.0)
            else:
                weights += projection_weights(n, self.theta, half[back], half[ahead])
        return weights
