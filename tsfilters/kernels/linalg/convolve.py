"""Moving averages and recursions, arranged so that BLAS and the FFT do the work."""

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.support.typing import Array

BLOCK = 32
# Switch points between the ways to take a moving average.
DIRECT_MAX_SIZE = 4_096
FFT_WEIGHTS = 513
WIDE_COLUMNS = 32
# The largest triangle of products that is summed without splitting it.
MAX_TRIANGLE = 256


def fft_convolve(x: Array, weights: Array) -> Array:
    """Return the full convolution of each column with `weights`."""
    length = len(x) + len(weights) - 1
    size = scipy.fft.next_fast_len(length, real=True)
    spectrum = scipy.fft.rfft(x, size, axis=0)
    spectrum *= scipy.fft.rfft(weights, size)[:, None]
    return scipy.fft.irfft(spectrum, size, axis=0, overwrite_x=True)[:length]


def toeplitz_gain(half: Array) -> Array:
    """Return the gain of a circulant that holds a symmetric Toeplitz matrix.

    `half` is the first row of that matrix. The circulant has an even length.
    """
    size = 2 * scipy.fft.next_fast_len(len(half), real=True)
    gain: Array = 2 * scipy.fft.rfft(half, size).real
    gain -= half[0]
    return gain


def toeplitz_product(gain: Array, x: Array) -> Array:
    """Multiply by the symmetric Toeplitz matrix that has this `toeplitz_gain`."""
    size = 2 * (len(gain) - 1)
    spectrum = scipy.fft.rfft(x, size, axis=0)
    spectrum *= gain[:, None]
    return scipy.fft.irfft(spectrum, size, axis=0, overwrite_x=True)[: len(x)].copy("K")


def moving_average(x: Array, weights: Array) -> Array:
    """Apply 2K + 1 symmetric weights to each column, leaving K NaN at each end."""
    (n, k), K = x.shape, len(weights) // 2
    if len(weights) > FFT_WEIGHTS:
        out = fft_convolve(x, weights)[K : K + n]
    elif k >= WIDE_COLUMNS and x.flags.c_contiguous:
        out = _by_row_blocks(x, weights)
    else:
        # End to end, the columns mix only at dates that are NaN in any case.
        flat = x.ravel(order="F")
        if x.size <= DIRECT_MAX_SIZE:
            flat = np.correlate(flat, weights, "same")
        else:
            flat = _by_flat_blocks(flat, weights)
        out = flat.reshape((n, k), order="F")
    out[:K] = out[n - K :] = np.nan
    return out


def _sliding_matrix(weights: Array, rows: int) -> Array:
    """Return the matrix whose row i holds the weights from column i on."""
    return np.ascontiguousarray(
        sliding_window_view(np.pad(weights, rows - 1), rows + len(weights) - 1)[::-1]
    )


def _by_row_blocks(x: Array, weights: Array) -> Array:
    """Filter a block of dates of all the columns in each matrix product."""
    K = len(weights) // 2
    count = len(x) - 2 * K
    rows = min(BLOCK, count)
    matrix = _sliding_matrix(weights, rows)
    windows = sliding_window_view(x, rows + 2 * K, axis=0).swapaxes(1, 2)
    out = np.empty_like(x)
    inner = out[K : len(x) - K]
    whole = inner[: count - count % rows].reshape(-1, rows, x.shape[1])
    np.matmul(matrix, windows[::rows], out=whole)
    np.matmul(matrix, windows[-1], out=inner[-rows:])
    return out


def _by_flat_blocks(flat: Array, weights: Array) -> Array:
    """Filter the flattened columns in blocks, as the rows of matrix products.

    Neighbouring windows overlap, which BLAS does not allow. Every second one does
    not, so two products cover them all with no copy of the data.
    """
    overlap, K = len(weights) - 1, len(weights) // 2
    width = max(BLOCK, overlap)
    matrix = _sliding_matrix(weights, width).T
    windows = sliding_window_view(flat, width + overlap)[::width]
    out = np.empty_like(flat)
    blocks = out[K : K + len(windows) * width].reshape(-1, width)
    for first in (0, 1):
        np.matmul(windows[first::2], matrix, out=blocks[first::2])
    out[-K - width : -K] = flat[-width - overlap :] @ matrix
    return out


def expanding_windows(half: Array, x: Array) -> Array:
    """Apply symmetric weights to the window from 0 to 2t, at each t below len(half).

    `half` holds the weights from lag 0 outwards. The cost is N (log N)^2.
    """
    count = len(half)
    lags = fft_convolve(x[:count], half)[:count]
    # Both sums hold the date itself.
    return lags + _expanding_leads(half, x) - half[0] * x[:count]


def _expanding_leads(weights: Array, x: Array) -> Array:
    """Return, for each t below len(weights), the sum of weights[j] x[t + j] for j <= t.

    The pairs (t, j) form a triangle: a square, which is one convolution, and two
    triangles of half the size.
    """
    n = len(weights)
    if n <= MAX_TRIANGLE:
        t, j = np.tril_indices(n)
        matrix = np.zeros((n, 2 * n - 1))
        matrix[t, t + j] = weights[j]
        return matrix @ x[: 2 * n - 1]
    h = n // 2
    square = fft_convolve(x[h : n + h - 1], weights[h - 1 :: -1])[h - 1 : n - 1]
    late = square + _expanding_leads(weights[h:], x[2 * h :])
    return np.concatenate([_expanding_leads(weights[:h], x), late])


def forward_solve(band: Array, rhs: Array) -> Array:
    """Solve with a lower triangular matrix that is held in LAPACK's band form."""
    solution: Array = scipy.linalg.lapack.dtbtrs(band, rhs, uplo="L")[0]
    return solution


def ar2_recursion(flat: Array, a1: float, a2: float) -> Array:
    """Return v, where v[t] + a1 v[t-1] + a2 v[t-2] = flat[t], from zero initial values.

    The input is reshaped into rows. The state carried into a row amounts to a
    change in its first two inputs, and those changes obey a short recursion of
    their own. With them made, one matrix product runs all the rows at once.
    """
    unit = np.eye(BLOCK)
    response = forward_solve(np.tile([[1.0], [a1], [a2]], BLOCK), unit).T
    carry = response[:, -2:] @ np.array([[-a2, 0.0], [-a1, -a2]])
    rows = np.zeros((len(flat) // BLOCK + 1, BLOCK))
    rows.ravel()[: len(flat)] = flat
    (p, q), (r, s) = carry[:2]
    band = np.tile([[1.0, 0.0, -p, -q], [1.0, -r, -s, 0.0]], (len(rows), 1)).T
    changes = forward_solve(band, (rows @ carry).reshape(-1, 1))
    rows[1:, :2] += changes.reshape(-1, 2)[:-1]
    return (rows @ response).ravel()[: len(flat)]
