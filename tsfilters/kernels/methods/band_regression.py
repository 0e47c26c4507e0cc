"""The rows of a band-spectrum regression, and the way back from rows to dates."""

from typing import NamedTuple

import numpy as np
import scipy

from tsfilters.kernels.detrend import detrended
from tsfilters.kernels.methods.ideal import band_bins
from tsfilters.kernels.methods.seasonality import MAD_TO_STD
from tsfilters.support.typing import Array, IntArray, Mask

# A wave with less than this share of its variance in a band has only leaked into it.
LEAST_SHARE = 0.2


class Band(NamedTuple):
    """The cosines and sines of `n` dates whose periods lie in a band, mean aside."""

    n: int
    low: float
    high: float

    def _bins(self) -> tuple[IntArray, Mask]:
        """Return the Fourier bins, and which have a sine: the Nyquist bin has none."""
        bins = band_bins(self.n, self.low, self.high)
        numbers = np.arange(max(bins.start, 1), bins.stop)
        return numbers, 2 * numbers < self.n

    @property
    def size(self) -> int:
        """The number of cosines and sines."""
        bins, paired = self._bins()
        return len(bins) + int(paired.sum())

    def coordinates(self, x: Array) -> Array:
        """Return each column's orthonormal coordinates: cosines, and then sines."""
        bins, paired = self._bins()
        spectrum = scipy.fft.rfft(x, axis=0, norm="ortho")[bins]
        spectrum[paired] *= np.sqrt(2)
        return np.concatenate([spectrum.real, spectrum.imag[paired]])

    def series(self, coordinates: Array) -> Array:
        """Return the one series in the band that has these coordinates."""
        bins, paired = self._bins()
        spectrum = np.zeros(self.n // 2 + 1, dtype=complex)
        spectrum[bins] = coordinates[: len(bins)]
        spectrum[bins[paired]] += 1j * coordinates[len(bins) :]
        spectrum[bins[paired]] /= np.sqrt(2)
        return scipy.fft.irfft(spectrum, self.n, norm="ortho")

    def line(self) -> Array:
        """Return the coordinates of a straight line, as a column of unit length."""
        line = self.coordinates(np.arange(float(self.n))[:, None])
        return line / np.linalg.norm(line)

    def without_line(self, x: Array) -> Array:
        """Return the coordinates, less their regression on those of a straight line.

        This is detrending in the frequency domain (Corbae, Ouliaris and Phillips
        2002). Whatever line a series holds or lacks is gone: its trend, the jump
        between its ends, and the noise in those two values.
        """
        # The line through the ends goes first only to keep the digits.
        rows, line = self.coordinates(detrended(x, "drift")), self.line()
        return rows - line @ (line.T @ rows)

    def holds(self, x: Array) -> bool:
        """Tell whether every mix of some columns has real variation in the band."""
        mixes = scipy.linalg.orth(x - x.mean(axis=0), rcond=1e-9)
        rows = self.coordinates(mixes)
        # Each mix has a sum of squares of one. This is the least that the band keeps.
        return bool(np.linalg.eigvalsh(rows.T @ rows)[0] > LEAST_SHARE)

    def end_noise(self, x: Array) -> Array:
        """Return the share of each column's power that "drift" takes from its ends.

        Noise of variance s2 in the first and the last value tilts the line through
        them by a rise of variance 2 s2. Its second differences have the variance 6 s2,
        which is measured by their median size so that a year like 2020 does not count.
        """
        bends = np.abs(np.diff(x, 2, axis=0))
        noise = (MAD_TO_STD * np.median(bends, axis=0)) ** 2 / 6
        unit_rise = self.coordinates(np.linspace(0.0, 1.0, self.n)[:, None])
        added = 2 * noise * np.sum(unit_rise**2)
        shares: Array = added / (added + np.sum(self.without_line(x) ** 2, axis=0))
        return shares
