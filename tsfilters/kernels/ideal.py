"""The ideal band-pass filter, which the others approximate."""

import math

import numpy as np

from tsfilters.support.arrays import Array, Mask

# A frequency this close to a cutoff, in relative terms, is on it.
EDGE = 1e-12


def ideal_half(n: int, low: float, high: float) -> Array:
    """Return the ideal weights at lags 0 to n - 1."""
    a, b = 2 * math.pi / high, 2 * math.pi / low
    lags = np.arange(1.0, n)
    weights = np.empty(n)
    weights[0] = (b - a) / math.pi
    weights[1:] = (np.sin(b * lags) - np.sin(a * lags)) / (math.pi * lags)
    return weights


def mirrored(half: Array) -> Array:
    """Return the symmetric weights whose lags 0, 1, ... are `half`."""
    return np.concatenate([half[:0:-1], half])


def in_band(frequencies: Array, low: float, high: float) -> Mask:
    """Tell which frequencies lie in the band, both ends included."""
    return (frequencies >= (1 - EDGE) / high) & (frequencies <= (1 + EDGE) / low)


def band_bins(n: int, low: float, high: float) -> range:
    """Return the Fourier bins, of 0 to n // 2, that lie in the band."""
    first = math.ceil(n / high * (1 - EDGE))
    last = math.floor(n / low * (1 + EDGE))
    return range(first, min(last, n // 2) + 1)
