"""Moving averages and recursions, arranged so that BLAS and the FFT do the work."""

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.support.arrays import Array

BLOCK = 32
# Switch points between the ways to take a moving average.
DIRECT_SIZE = 4_096
FFT_WEIGHTS = 513
WIDE_COLUMNS = 32


def fft_convolve(x: Array, weights: Array) -> Array:
    """Return the full convolution of each column with `weights`."""
    length = len(x) + len(weights) - 1
    size = scipy.fft.next_fast_len(length, real=True)
    spectrum = scipy.fft.rfft(x, size, axis=0)
    spectrum *= scipy.fft.rfft(weights, size)[:, None]
    return scipy.fft.irfft(spectrum, size, axis=0, overwrite_x=True)[:length]


def moving_average(x: Array, weights: Array) -> Array:
    """Apply 2K + 1 symmetric weights to each column, leaving K NaN at each end."""
    (n, k), reach = x.shape, len(weights) // 2
    if len(weights) > FFT_WEIGHTS:
        out = fft_convolve(x, weights)[reach : reach + n]
    elif k >= WIDE_COLUMNS and x.flags.c_contiguous:
        out = _by_row_blocks(x, weights)
    else:
        # End to end, the columns mix only at dates that are NaN in any case.
        line = x.ravel(order="F")
        if x.size <= DIRECT_SIZE:
            line = np.convolve(line, weights, "same")
        else:
            line = _by_line_blocks(line, weights)
        out = line.reshape((n, k), order="F")
    out[:reach] = out[n - reach :] = np.nan
    return out


def _sliding_matrix(weights: Array, rows: int) -> Array:
    """Return the matrix whose row i holds the weights from column i on."""
    return np.ascontiguousarray(
        sliding_window_view(np.pad(weights, rows - 1), rows + len(weights) - 1)[::-1]
    )


def _by_row_blocks(x: Array, weights: Array) -> Array:
    """Filter a block of dates of all the columns in each matrix product."""
    reach = len(weights) // 2
    count = len(x) - 2 * reach
    rows = min(BLOCK, count)
    matrix = _sliding_matrix(weights, rows)
    windows = sliding_window_view(x, rows + 2 * reach, axis=0).swapaxes(1, 2)
    out = np.empty_like(x)
    inner = out[reach : len(x) - reach]
    whole = inner[: count - count % rows].reshape(-1, rows, x.shape[1])
    np.matmul(matrix, windows[::rows], out=whole)
    np.matmul(matrix, windows[-1], out=inner[-rows:])
    return out


def _by_line_blocks(line: Array, weights: Array) -> Array:
    """Fold one long line into rows, each of which needs only itself and the next."""
    overlap, reach = len(weights) - 1, len(weights) // 2
    width = max(BLOCK, overlap)
    matrix = _sliding_matrix(weights, width).T
    rows = _folded(line, width, reach)
    out = rows[:-1] @ matrix[:width]
    out += rows[1:, :overlap] @ matrix[width:]
    return out.ravel()[: len(line)]


def _folded(line: Array, width: int, lead: int = 0) -> Array:
    """Copy a line into rows, after `lead` zeros and before a spare row or more."""
    rows = np.empty((len(line) // width + 2, width))
    flat = rows.ravel()
    flat[:lead] = flat[lead + len(line) :] = 0.0
    flat[lead : lead + len(line)] = line
    return rows


def forward_solve(band: Array, rhs: Array) -> Array:
    """Solve with a lower triangular matrix that is held in LAPACK's band form."""
    solution: Array = scipy.linalg.lapack.dtbtrs(band, rhs, uplo="L")[0]
    return solution


def recurse(line: Array, a1: float, a2: float) -> Array:
    """Return v, where v[t] + a1 v[t-1] + a2 v[t-2] = line[t], starting from rest.

    The line is folded into rows. What a row inherits from the past amounts to a
    change in its first two inputs, and those changes obey a short recursion of
    their own. With them made, one matrix product runs all the rows at once.
    """
    unit = np.eye(BLOCK)
    response = forward_solve(np.tile([[1.0], [a1], [a2]], BLOCK), unit).T
    handed_on = response[:, -2:] @ np.array([[-a2, 0.0], [-a1, -a2]])
    rows = _folded(line, BLOCK)
    (p, q), (r, s) = handed_on[:2]
    band = np.tile([[1.0, 0.0, -p, -q], [1.0, -r, -s, 0.0]], (len(rows), 1)).T
    changes = forward_solve(band, (rows @ handed_on).reshape(-1, 1))
    rows[1:, :2] += changes.reshape(-1, 2)[:-1]
    return (rows @ response).ravel()[: len(line)]
