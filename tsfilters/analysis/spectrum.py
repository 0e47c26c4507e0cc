"""The spectrum of a series, and a filter's leakage and compression under it."""

import math
from typing import NamedTuple

import numpy as np
import scipy

from tsfilters.analysis.response import Response
from tsfilters.analysis.statistics import ratio
from tsfilters.dates.bands import longest_cutoff
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.kernels.autoregression import yule_walker
from tsfilters.kernels.block import Block
from tsfilters.kernels.methods.ideal import in_band
from tsfilters.support.typing import Array, ComplexArray, Mask


class MidpointGrid(NamedTuple):
    """The frequencies (j + 1/2) / size, from 0 to one half.

    They are the midpoints of equal cells, and so keep clear of frequency zero, where
    the spectrum of a trending series is infinite.
    """

    size: int

    @property
    def frequencies(self) -> Array:
        """The frequencies, in cycles per observation."""
        return (np.arange(self.size // 2) + 0.5) / self.size

    def transform(self, rows: Array) -> ComplexArray:
        """Return the Fourier transform of each row at these frequencies."""
        half_a_cell = np.exp(-1j * np.pi * np.arange(rows.shape[-1]) / self.size)
        return scipy.fft.fft(rows * half_a_cell, self.size)[..., : self.size // 2]


def default_ar_order(per_year: float | None, n: int) -> int:
    """Return a year of lags, or fewer for a short series."""
    return min(years_or_quarterly(1, per_year), n // 4)


def spectrum_of_changes(series: Block, order: int, grid: MidpointGrid) -> Array:
    """Return sigma^2 / |phi(z)|^2, for an AR of one series' first differences."""
    coefs, variance = yule_walker(series.values, order, series.excluded)
    return variance[0] / abs(grid.transform(np.append(1.0, -coefs[:, 0]))) ** 2


def spectrum_of_level(series: Block, order: int, grid: MidpointGrid) -> Array:
    """Return the spectrum of the changes over |1 - z|^2, which sums them up."""
    differencing = (2 * np.sin(np.pi * grid.frequencies)) ** 2
    return spectrum_of_changes(series, order, grid) / differencing


# Frequencies for each weight, in the integrals.
RESOLUTION = 16
# Weights count out to this lag, or to this many of the longest period.
MAX_LAG, MAX_LAG_IN_PERIODS = 2_000, 16


class Leakage(NamedTuple):
    """Two shares of variance.

    Leakage is the share of the cycle's variance that comes from outside the band, and
    compression the share of the band's variance that is lost.
    """

    leakage: float
    compression: float


def _shares(power_gain: Array, spectrum: Array, inside: Mask) -> Leakage:
    passed = power_gain * spectrum
    lost = np.maximum(1 - power_gain, 0) * spectrum
    return Leakage(
        float(ratio(passed[~inside].sum(), passed.sum())),
        float(ratio(lost[inside].sum(), spectrum[inside].sum())),
    )


def white_noise_leakage(response: Response, band: tuple[float, float]) -> Leakage:
    """Measure the filter on white noise, at the Fourier frequencies alone."""
    frequencies = np.fft.rfftfreq(response.n)
    # Each frequency stands for its mirror image too, but for zero and one half.
    is_own_mirror = (frequencies == 0) | (2 * np.arange(len(frequencies)) == response.n)
    gain = abs(response.at_frequencies(None, None))
    return _shares(
        gain**2, np.where(is_own_mirror, 1, 2.0), in_band(frequencies, *band)
    )


def series_leakage(response: Response, band: tuple[float, float]) -> Leakage:
    """Measure the filter on the series itself, over all frequencies.

    An economic series has most of its variance at long periods, so that a small gain
    there lets in much. Its spectrum is taken from an autoregression of its changes.
    """
    fit, series = response.fit, response.series
    if series.block.unemployment is not None:
        # Much of the cycle then comes from the second series, and not by these weights.
        return Leakage(math.nan, math.nan)
    middle = response.position(None)
    max_lag = max(MAX_LAG, math.ceil(MAX_LAG_IN_PERIODS * longest_cutoff(band)))
    weights = response.weights_at(middle)[
        max(middle - max_lag, 0) : middle + max_lag + 1
    ]
    grid = MidpointGrid(scipy.fft.next_fast_len(RESOLUTION * max(len(weights), 512)))
    residuals = series.block.residuals()
    order = default_ar_order(fit.sample.timeline.per_year, series.nobs)
    if fit.pipeline.lowpass:
        # The level has unbounded variance inside this band, so measure its changes.
        spectrum = spectrum_of_changes(residuals, order, grid)
    else:
        spectrum = spectrum_of_level(residuals, order, grid)
        # Weights that do not sum to zero, as Hamilton's, act on the demeaned series.
        weights = weights - weights.mean()
    power_gain = abs(grid.transform(weights)) ** 2
    return _shares(power_gain, spectrum, in_band(grid.frequencies, *band))
