"""The rows of a band-spectrum regression, and the way back from rows to dates."""

from typing import Literal, NamedTuple

import numpy as np
import scipy

from tsfilters.kernels.detrend import Trend, detrended
from tsfilters.kernels.gaps import interpolated
from tsfilters.kernels.methods.ideal import band_bins
from tsfilters.kernels.methods.seasonality import MAD_TO_STD
from tsfilters.support.typing import Array, IntArray, Mask

# "auto" is a line fitted within the band.
Detrend = Trend | Literal["auto"] | None
# A wave with less than this share of its variance in a band has only leaked into it.
MIN_SHARE = 0.2
# The noise in the two values beside an excluded span distorts tests once the line
# between them gives it this many times the weight of other dates in the band, ...
MAX_NOISE_WEIGHT = 4.0
# ... unless the noise is under this share of the series' power in the band.
MAX_NOISE_SHARE = 0.05
# A column with less than this share of its norm outside some others depends on them.
RANK_TOLERANCE = 1e-9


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

    def rows(self, x: Array, detrend: Detrend) -> Array:
        """Return the coordinates of the detrended columns.

        "auto" subtracts their regression on the coordinates of a straight line, which
        is detrending in the frequency domain (Corbae, Ouliaris and Phillips 2002). It
        removes a series' trend, the jump between its ends, and the noise in those two.
        """
        if detrend != "auto":
            return self.coordinates(detrended(x, detrend))
        # The line through the ends goes first only to keep the digits.
        return partialled_out(self.rows(x, "drift"), self.line())

    def line(self) -> Array:
        """Return the coordinates of a straight line, as a column of unit norm."""
        line = self.coordinates(np.arange(float(self.n))[:, None])
        return line / np.linalg.norm(line)

    def contains(self, x: Array) -> bool:
        """Tell whether every combination of some columns varies within the band."""
        basis = scipy.linalg.orth(x - x.mean(axis=0), rcond=RANK_TOLERANCE)
        rows = self.coordinates(basis)
        # The least share of any combination's variance that lies in the band.
        return bool(np.linalg.eigvalsh(rows.T @ rows)[0] > MIN_SHARE)

    def end_noise(self, x: Array, excluded: Mask) -> Array:
        """Return the share of each column's power that "drift" takes from its ends.

        Noise of variance s2 in the first and the last value tilts the line through
        them by a rise of variance 2 s2.
        """
        unit_rise = self.coordinates(np.linspace(0.0, 1.0, self.n)[:, None])
        added = 2 * _noise_variance(x, excluded) * np.sum(unit_rise**2)
        shares: Array = added / (added + np.sum(self.rows(x, "auto") ** 2, axis=0))
        return shares

    def rows_lost(self, excluded: Mask) -> int:
        """Return the degrees of freedom that lines across the excluded dates remove.

        A line replaces m changes by their mean. Of their variance m at the frequency
        w, it keeps (sin(m w/2) / sin(w/2))^2 / m. So a span longer than the band's
        periods loses its share of the rows, and a far shorter one loses next to none.
        At an end of the sample, nothing of the excluded changes is kept.
        """
        dates = np.flatnonzero(~excluded)
        at_the_ends = self.n - 1 - (dates[-1] - dates[0])
        m, counts = np.unique(np.diff(dates), return_counts=True)
        half_w = np.pi * self._bins()[0][:, None] / self.n
        lost = m - (np.sin(m * half_w) / np.sin(half_w)) ** 2 / m
        return round(self.size * (np.mean(lost @ counts) + at_the_ends) / self.n)

    def interpolation_noise(self, x: Array, excluded: Mask, detrend: Detrend) -> Array:
        """Return the directions in which lines across excluded dates spread noise.

        Such a line turns the noise of its two end values into long waves, of the same
        shape in every variable. There are no directions if the data are smooth.
        """
        none = np.empty((self.size, 0))
        dates = np.flatnonzero(~excluded)
        # The used dates beside a span that is long enough to matter.
        is_long = np.diff(np.r_[-1, dates, self.n]) > MAX_NOISE_WEIGHT
        ends = dates[is_long[:-1] | is_long[1:]]
        if not ends.size:
            return none
        impulses = (np.arange(self.n)[:, None] == ends).astype(float)
        weights = interpolated(impulses, np.tile(excluded[:, None], len(ends)))
        basis, norms, _ = np.linalg.svd(
            self.rows(weights, detrend), full_matrices=False
        )
        directions = basis[:, norms**2 > MAX_NOISE_WEIGHT]
        power = np.mean(partialled_out(self.rows(x, detrend), directions) ** 2, axis=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = _noise_variance(x, excluded) / power
            is_noisy = np.sqrt(shares[0] * shares[1:].max()) > MAX_NOISE_SHARE
        return directions if is_noisy else none


def _noise_variance(x: Array, excluded: Mask) -> Array:
    """Estimate the variance s2 of white noise in each column.

    Its second differences have the variance 6 s2, which is measured by their median
    size so that a year like 2020 does not count.
    """
    second_differences = np.diff(x[~excluded], 2, axis=0)
    return (MAD_TO_STD * np.median(np.abs(second_differences), axis=0)) ** 2 / 6


def partialled_out(x: Array, basis: Array) -> Array:
    """Return the columns less their regression on an orthonormal basis."""
    return x - basis @ (basis.T @ x)


class BandRows(NamedTuple):
    """The rows of the dependent series and its regressors, less some controls.

    `controls` is an orthonormal basis of the regressors whose slopes are not shown.
    """

    values: Array
    controls: Array


def band_rows(
    band: Band, x: Array, detrend: Detrend, excluded: Mask, moderators: dict[int, Array]
) -> BandRows:
    """Return the rows for the regression of the first column of `x` on the others.

    `moderators` holds, for each column that enters an interaction, what multiplies it
    at each date. That multiplies the column's cycle: times a trending level, a dummy
    would be one large jump, with a slope near zero whatever the truth.
    """
    rows = band.rows(x, detrend)
    controls = [band.line()] if detrend == "auto" else []
    controls.append(band.interpolation_noise(x, excluded, detrend))
    time = np.arange(band.n)
    for column, moderator in moderators.items():
        product = moderator * band.series(rows[:, column])
        rows[:, [column]] = band.coordinates(product[:, None])
    # Each regime gets its own intercept and trend, as the whole sample has. The trend
    # is zero at the break, so that the dummy's own slope remains the jump there.
    for moderator in moderators.values():
        changes = np.abs(np.diff(moderator))
        if not changes.any():
            continue
        terms = [moderator]
        if detrend not in (None, "constant"):
            terms.append(moderator * (time - np.average(time[1:], weights=changes)))
        for term in terms:
            control = band.rows(term[:, None] / np.linalg.norm(term), detrend)
            if _is_independent(control, np.hstack([rows[:, 1:], *controls])):
                controls.append(control)
    basis = np.hstack(controls)
    if basis.size:
        basis = np.linalg.qr(basis)[0]
    return BandRows(partialled_out(rows, basis), basis)


def _is_independent(column: Array, others: Array) -> bool:
    others = others[:, others.any(axis=0)]
    basis = scipy.linalg.orth(others / np.linalg.norm(others, axis=0))
    return bool(np.linalg.norm(partialled_out(column, basis)) > RANK_TOLERANCE)
