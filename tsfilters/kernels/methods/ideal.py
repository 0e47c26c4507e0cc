"""The ideal band-pass filter, which the others approximate."""

import math

import numpy as np

from tsfilters.support.typing import Array, Mask

# A frequency this close to a cutoff, in relative terms, is on it.
CUTOFF_TOLERANCE = 1e-12


def sine_difference(n: int, a: float, b: float) -> Array:
    """Return sin(b j) - sin(a j) for j from 0 to n - 1.

    With j a coarse step plus a fine one, the addition formula makes this a matrix
    product, and only the square root of n sines are needed.
    """
    steps = np.arange(math.isqrt(n) + 1)
    coarse, fine = np.outer(steps * len(steps), [b, a]), np.outer([b, a], steps)
    left = np.hstack([np.sin(coarse), np.cos(coarse)]) * [1, -1, 1, -1]
    return (left @ np.vstack([np.cos(fine), np.sin(fine)])).ravel()[:n]


def ideal_half(n: int, low: float, high: float) -> Array:
    """Return the ideal weights at lags 0 to n - 1."""
    a, b = 2 * math.pi / high, 2 * math.pi / low
    weights = sine_difference(n, a, b)
    weights[0] = b - a
    weights[1:] /= np.arange(1.0, n)
    weights /= math.pi
    return weights


def mirrored(half: Array) -> Array:
    """Return the symmetric weights whose lags 0, 1, ... are `half`."""
    return np.concatenate([half[:0:-1], half])


def in_band(frequencies: Array, low: float, high: float) -> Mask:
    """Tell which frequencies lie in the band, both ends included."""
    return (frequencies >= (1 - CUTOFF_TOLERANCE) / high) & (
        frequencies <= (1 + CUTOFF_TOLERANCE) / low
    )


def band_bins(n: int, low: float, high: float) -> range:
    """Return the Fourier bins, of 0 to n // 2, that lie in the band."""
    first = math.ceil(n / high * (1 - CUTOFF_TOLERANCE))
    last = math.floor(n / low * (1 + CUTOFF_TOLERANCE))
    return range(first, min(last, n // 2) + 1)
