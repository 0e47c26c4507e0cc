"""Signs in the data that a filter's settings may mislead."""

from typing import NamedTuple

import numpy as np

from tsfilters.dates.frequency import seasons_in_a_year
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.block import Block
from tsfilters.kernels.detrend import detrended
from tsfilters.kernels.gaps import usable_changes
from tsfilters.kernels.methods.seasonality import MAD_TO_STD, is_seasonal
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.typing import Array, IntArray

# Ends further apart than this many typical steps count as a jump.
JUMP = 3
# A mean change with a t statistic above this counts as drift.
DRIFT = 3
# A change is extreme beyond this many robust standard deviations from the median.
EXTREME = 8
# A regression distorts a series if it makes the s.d. of its changes this many times
# as large. One that explains something makes it smaller.
DISTORTION = 3


class Jump(NamedTuple):
    """A series whose ends do not meet, and their distance."""

    series: SeriesView
    size: float


class Extremes(NamedTuple):
    """The places of some extreme changes, and their sizes in robust s.d."""

    positions: IntArray
    sizes: Array


def end_jump(fit: Decomposition) -> Jump | None:
    """Return a series that meets a jump where a transform joins its ends, if any."""
    if fit.pipeline.padding or not fit.pipeline.kernel.circular:
        return None
    for batch in fit.sample.batches:
        x = detrended(batch.block.residuals().values, fit.pipeline.detrend)
        rounding = 1e-12 * abs(batch.block.values).max(axis=0)
        typical_step = np.sqrt((np.diff(x, axis=0) ** 2).mean(axis=0)) + rounding
        distance = abs(x[-1] - x[0])
        jumps = distance > JUMP * typical_step
        if jumps.any() and _distorts_linear_trend(fit.pipeline.kernel, len(x)):
            position = int(jumps.argmax())
            return Jump(fit.sample.series_at(batch, position), distance[position])
    return None


def _distorts_linear_trend(kernel: Kernel, n: int) -> bool:
    """Tell whether a filter makes waves of a straight line, whose ends do not meet."""
    line = np.linspace(0.0, 1.0, n)[:, None]
    curvature = np.diff(kernel.fit(Block(line)).cycle, 2, axis=0)
    return bool(abs(curvature).max() > 1e-12)


def drifts(sample: Sample) -> bool:
    """Tell whether some series has a mean change that is clearly not zero."""
    for batch in sample.batches:
        changes = np.diff(batch.block.residuals().values, axis=0)
        standard_error = changes.std(axis=0) / np.sqrt(len(changes))
        if (abs(changes.mean(axis=0)) > DRIFT * standard_error).any():
            return True
    return False


def distortion(series: SeriesView) -> float | None:
    """Return the s.d. of the residual's changes over the series' own, if gross."""
    block = series.block
    clean = usable_changes(~block.used[:, 0])
    if block.design is None or np.count_nonzero(clean) < 2:
        return None
    own = np.diff(block.values[:, 0])[clean].std()
    left = np.diff(block.residuals().values[:, 0])[clean].std()
    # A straight line has no usual change to compare with.
    if own > 1e-12 * abs(block.values).max() and left > DISTORTION * own:
        return float(left / own)
    return None


def grows_exponentially(sample: Sample, series: SeriesView) -> bool:
    """Tell whether a series in levels grows fourfold, and its changes twofold."""
    x = series.block.values[:, 0]
    if sample.logged[series.column] or sample.regressors or len(x) < 3:
        return False
    if not (x[-1] > 4 * x[0] and x.min() > 0):
        return False
    early, late = np.array_split(abs(np.diff(x)), 2)
    return bool(late.mean() > 2 * early.mean())


def _comparable(sample: Sample, series: SeriesView) -> Array:
    """Return a series less its regression, or in logs if its swings grow with it."""
    x = series.block.residuals().values[:, 0]
    return np.log(x) if grows_exponentially(sample, series) else x


def has_seasons(sample: Sample, series: SeriesView) -> bool:
    """Tell whether a series, less its regression, has a pattern within the year."""
    seasons = seasons_in_a_year(sample.timeline.per_year)
    if seasons is None:
        return False
    used = series.block.used[:, 0]
    return is_seasonal(_comparable(sample, series), used, seasons)


def extreme_changes(sample: Sample, series: SeriesView) -> Extremes:
    """Return the dates that end an extreme change, of those between two used dates."""
    x = _comparable(sample, series)
    positions = np.flatnonzero(usable_changes(~series.block.used[:, 0])) + 1
    changes = x[positions] - x[positions - 1]
    if changes.size:
        distances = abs(changes - np.median(changes))
        spread = MAD_TO_STD * np.median(distances)
        # A series that mostly stands still, or lies on a line, has no usual change.
        if spread > 1e-12 * abs(x).max():
            extreme = distances > EXTREME * spread
            return Extremes(positions[extreme], distances[extreme] / spread)
    return Extremes(positions[:0], changes[:0])
