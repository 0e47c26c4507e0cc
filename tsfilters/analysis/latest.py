"""The latest value of a cycle, and how far to trust it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.analysis import intervals, real_time
from tsfilters.analysis.real_time import RealTime, RevisionStatistics
from tsfilters.analysis.statistics import std
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import SeriesView
from tsfilters.series.selection import selection_of
from tsfilters.support.typing import IntArray

ALPHA = 0.1
COLUMNS = ["date", "cycle", "lower", "upper"]
# A longer series has its revisions measured over this many of its latest dates.
MAX_REFITS = 400
# Their samples may hold this many observations in all: for a filter, and for a model.
MAX_FILTERED, MAX_ESTIMATED = 10**7, 10**5
# Fewer refits than this say nothing about revisions.
MIN_REFITS = 5
# Padding matters if it moves the latest value by this share of the cycle's s.d.
MATERIAL = 0.25


class Latest(NamedTuple):
    """The last value of one cycle that is not excluded, and its position in the span.

    `lower` and `upper` are NaN where there is no interval.
    """

    position: int
    date: Any
    cycle: float
    lower: float
    upper: float

    @property
    def is_final(self) -> bool:
        """Whether the interval is empty, as no later data can change the value."""
        return abs(self.upper - self.lower) <= 1e-6 * abs(self.upper)


class PastRevisions(NamedTuple):
    """How later data revised one series' latest value, and at which positions."""

    statistics: RevisionStatistics
    positions: IntArray
    stride: int


def latest(
    fit: Decomposition, series: SeriesView, *, interval: bool = True
) -> Latest | None:
    """Return the latest value of a series, if it has a cycle at any date."""
    positions = np.flatnonzero(fit.has_cycle(series))
    if not positions.size:
        return None
    position, timeline = int(positions[-1]), fit.sample.timeline
    lower = upper = np.nan
    if interval and not intervals.unavailable_reason(fit, series):
        at = slice(position, position + 1)
        (lower,), (upper,) = intervals.bounds(fit, series, ALPHA, at)
    date = timeline.dates[timeline.rows[series.start + position]]
    return Latest(position, date, series.of(fit.filled_cycle)[position], lower, upper)


def latest_table(values: Sequence[Latest | None], labels: pd.Index) -> pd.DataFrame:
    """Return some latest values as the rows of a table."""
    rows = [{} if value is None else value._asdict() for value in values]
    return pd.DataFrame(rows, labels, COLUMNS)


def past_revisions(
    fit: Decomposition, series: SeriesView, seconds: float = math.inf
) -> PastRevisions | None:
    """Measure a series' revisions, at evenly spaced dates if all would take too long.

    The time is reckoned from the kernel's `cost`, so the dates are the same on any
    machine. Return None if the filter has no revisions, or too few refits fit in.
    """
    if real_time.unavailable_reason(fit):
        return None
    kernel, n = fit.pipeline.kernel, series.nobs
    count = n - real_time.default_start(fit, n)
    if n > MAX_REFITS:
        limit = MAX_ESTIMATED if kernel.per_series else MAX_FILTERED
        count = min(MAX_REFITS, limit // n + 1)
    stride = max(math.ceil(count * kernel.cost(n - count // 2) / seconds), 1)
    if stride > 1 and count / stride < MIN_REFITS:
        return None
    alone = fit.select(selection_of(fit.sample, series))
    return summarize(RealTime(alone, -count, stride=stride), stride)


def summarize(found: RealTime, stride: int = 1) -> PastRevisions:
    """Return the revisions of the one series that some real-time values are for."""
    series = found.fit.sample.longest()
    positions = np.flatnonzero(~np.isnan(series.of(found.realtime)))
    return PastRevisions(found.revision_statistics(series), positions, stride)


def padded_latest(
    fit: Decomposition, series: SeriesView, position: int
) -> float | None:
    """Return the latest value with padding, if that differs materially from the fit's.

    A Fourier filter joins the last observation to the first, so that its latest value
    depends on how the sample began. Padding moves that joint away from the data.
    """
    if fit.pipeline.padding or not fit.pipeline.kernel.circular:
        return None
    order = years_or_quarterly(1, fit.sample.timeline.per_year)
    padded = fit.pipeline.padded(order, len(fit.sample.values))
    if padded.check_nobs(series.nobs):
        return None
    value = float(padded.fit(series.block).cycle[position, 0])
    cycle = series.of(fit.included_cycle)
    rounding = 1e-9 * abs(series.block.values).max()
    if abs(value - cycle[position]) <= MATERIAL * std(cycle) + rounding:
        return None
    return value
