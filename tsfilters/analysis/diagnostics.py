"""Diagnostics: end jumps, drift, exponential growth, distortion and seasonality."""

from typing import NamedTuple

import numpy as np

from tsfilters.dates.frequency import seasonal_period
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.block import Block
from tsfilters.kernels.detrend import detrended
from tsfilters.kernels.gaps import interpolated, usable_changes
from tsfilters.kernels.methods.seasonality import is_seasonal
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.typing import Array

# Values further apart than this many typical changes are not on one level.
JUMP = 3
# Padding moves the jump away from the data, where it takes a larger one to matter.
PADDED_JUMP = 60
# A mean change with a t statistic above this counts as drift.
DRIFT = 3
# A regression distorts a series if it makes the s.d. of its changes this many times
# as large. One that explains something makes it smaller.
DISTORTION = 3


class Jump(NamedTuple):
    """A series whose ends do not meet, and their distance."""

    series: SeriesView
    size: float


def end_jump(fit: Decomposition) -> Jump | None:
    """Return a series that meets a jump where a transform joins its ends, if any."""
    padding = fit.pipeline.padding
    if not fit.pipeline.kernel.circular:
        return None
    for batch in fit.sample.batches:
        x = batch.block.residuals().values
        if padding is not None:
            x = padding.fit(x, batch.block.excluded).apply(x)
        x = detrended(x, fit.pipeline.detrend)
        rounding = 1e-12 * abs(batch.block.values).max(axis=0)
        typical_step = np.sqrt((np.diff(x, axis=0) ** 2).mean(axis=0)) + rounding
        distance = abs(x[-1] - x[0])
        jumps = distance > (PADDED_JUMP if padding else JUMP) * typical_step
        if jumps.any() and _distorts_linear_trend(fit.pipeline.kernel, len(x)):
            position = int(jumps.argmax())
            return Jump(fit.sample.series_at(batch, position), distance[position])
    return None


def _distorts_linear_trend(kernel: Kernel, n: int) -> bool:
    """Tell whether a filter turns a straight line into spurious cycles."""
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
    # A straight line has no typical change to compare with.
    if own > 1e-12 * abs(block.values).max() and left > DISTORTION * own:
        return float(left / own)
    return None


def grows_exponentially(sample: Sample, series: SeriesView) -> bool:
    """Tell whether a series in levels grows fourfold, and its changes twofold."""
    x = series.block.residuals().values[:, 0]
    if sample.logged[series.column] or sample.regressors or len(x) < 3:
        return False
    if not (x[-1] > 4 * x[0] and x.min() > 0):
        return False
    early, late = np.array_split(abs(np.diff(x)), 2)
    return bool(late.mean() > 2 * early.mean())


def diagnosed_values(
    sample: Sample, series: SeriesView, of_unemployment: bool
) -> Array:
    """Return a series less its regression and breaks, or the unemployment beside it.

    It has its own values at the excluded dates, and NaN at its gaps. A series whose
    swings grow with it is in logs.
    """
    if of_unemployment:
        assert sample.unemployment is not None
        return series.of(sample.unemployment.values)
    x, block = series.of(sample.grid), series.block
    if block.design is not None:
        x = x - (block.design.values @ block.coefficients)[:, 0]
    if grows_exponentially(sample, series):
        return np.log(np.where(x > 0, x, np.nan))
    return x


def has_seasonality(
    sample: Sample, series: SeriesView, *, of_unemployment: bool = False
) -> bool:
    """Tell whether a series, or the unemployment beside it, has a seasonal pattern."""
    x = diagnosed_values(sample, series, of_unemployment)
    period = seasonal_period(sample.timeline.per_year)
    usable = sample.included(series) & ~np.isnan(x)
    if period is None or not usable.any():
        return False
    return is_seasonal(interpolated(x[:, None], ~usable[:, None])[:, 0], usable, period)
