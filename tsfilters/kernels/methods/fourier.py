"""Filters that scale the Fourier coefficients: DFT, windowed and Corbae-Ouliaris."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from tsfilters.kernels.base import BandFilter
from tsfilters.kernels.linalg.convolve import toeplitz_gain, toeplitz_product
from tsfilters.kernels.methods.ideal import band_bins, in_band, sine_difference
from tsfilters.support.typing import Array

# From this length on, a prime factor above the second number makes the FFT slower,
# and larger in memory, than a convolution at a fast length.
CONVOLUTION_MIN_NOBS = 20_000
MAX_PRIME_FACTOR = 300


def _is_slow_fft_length(n: int) -> bool:
    """Tell whether a length is long and has a large prime factor."""
    if n < CONVOLUTION_MIN_NOBS:
        return False
    for factor in range(2, MAX_PRIME_FACTOR + 1):
        while n % factor == 0:
            n //= factor
    return n > 1


@dataclass(frozen=True)
class Fourier(BandFilter):
    """The ideal mask, smoothed by the raised-cosine window with parameter `a`."""

    a: float = 1.0

    # The transform takes the series to repeat itself.
    circular = True

    def gain(self, n: int) -> Array:
        """Return the gain at bins 0 to n // 2."""
        bins = band_bins(n, self.low, self.high)
        mask = np.zeros(n // 2 + 1)
        mask[bins.start : bins.stop] = 1.0
        if self.a == 1:
            return mask
        # Around the circle, bin -1 is bin 1, and bin n // 2 + 1 is its own mirror.
        wrapped = np.concatenate([mask[1:2], mask, [mask[n - len(mask)]]])
        gain = self.a * mask + (1 - self.a) / 2 * (wrapped[:-2] + wrapped[2:])
        gain[0] = self.level_gain
        return gain

    def apply(self, x: Array) -> Array:
        """Transform, scale and transform back."""
        if _is_slow_fft_length(len(x)):
            level = x.mean(axis=0)
            out = toeplitz_product(toeplitz_gain(self._weights(len(x))), x - level)
            return out + self.level_gain * level
        spectrum = scipy.fft.rfft(x, axis=0)
        spectrum *= self.gain(len(x))[:, None]
        return scipy.fft.irfft(spectrum, len(x), axis=0, overwrite_x=True)

    def weights_at(self, n: int, t: int) -> Array:
        """Return the circular weights, shifted to `t`."""
        return np.roll(self._weights(n), t)

    def _weights(self, n: int) -> Array:
        """Return the inverse transform of the gain: a windowed Dirichlet kernel."""
        bins = band_bins(n, self.low, self.high)
        # The edges of the band, in half bins. Bins 0 and n / 2 have no mirror image.
        first, last = max(2 * bins.start - 1, 0), min(2 * bins.stop - 1, n)
        angle = math.pi / n
        half = sine_difference(n // 2 + 1, first * angle, last * angle)
        sines = sine_difference(n // 2 + 1, 0.0, angle)
        half[0] = last - first
        half[1:] /= sines[1:]
        half *= (1 - 2 * (1 - self.a) * sines**2) / n
        weights = np.concatenate([half, half[n - len(half) : 0 : -1]])
        return weights + (self.level_gain - weights.sum()) / n

    def check_nobs(self, n: int) -> str | None:
        """Refuse a band that falls between two Fourier frequencies."""
        if n < self.min_nobs or band_bins(n, self.low, self.high):
            return super().check_nobs(n)
        return (
            f"none of its Fourier periods ({n}/k) lies in the band from "
            f"{self.low:g} to {self.high:g}. Widen the band or use more data."
        )

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return the ideal response."""
        return in_band(frequencies, self.low, self.high).astype(float)


@dataclass(frozen=True)
class CorbaeOuliaris(Fourier):
    """The DFT filter, less what a trend leaks into its band.

    The ends of a trending series do not meet, and that jump reaches every Fourier
    frequency in the same proportions as it does for the line 1, ..., N. So the leak is
    a multiple of the filtered line, and a regression on that line removes it.
    """

    def apply(self, x: Array) -> Array:
        """Return u - (u'v / v'v) v, for the filtered series u and line v."""
        v = self._leakage(len(x))
        # The filter is a projection, so u'v = x'v. Subtracting x[0] avoids rounding.
        leak = np.outer(v, v @ (x - x[0]))
        if self.level_gain:
            # A low-pass filter gains what the high-pass filter gives up.
            return super().apply(x) + leak
        return super().apply(x) - leak

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights of the DFT filter, corrected in the same way."""
        v = self._leakage(n)
        if self.level_gain:
            return super().weights_at(n, t) + v[t] * v
        return super().weights_at(n, t) - v[t] * v

    def _leakage(self, n: int) -> Array:
        """Return the leakage of a linear trend, scaled to unit length."""
        line = np.linspace(-1.0, 1.0, n)[:, None]
        leakage = super().apply(line)
        if self.level_gain:
            leakage = line - leakage
        length = np.linalg.norm(leakage)
        # A filter that keeps every frequency has no leakage.
        return leakage[:, 0] / length if length > 1e-9 else np.zeros(n)
