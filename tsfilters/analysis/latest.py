"""The latest value of a cycle, and how far to trust it."""

from typing import NamedTuple

import numpy as np

from tsfilters.analysis import intervals, real_time
from tsfilters.analysis.real_time import RealTime, Statistics
from tsfilters.analysis.statistics import std
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import SeriesView
from tsfilters.series.selection import selection_of

ALPHA = 0.1
# A longer series has its revisions measured over this many of its latest dates, or
# over fewer if that would filter more observations than the second or, for a model
# that needs a search each time, the third number.
MOST_REFITS, MAX_TOTAL_NOBS, MOST_SEARCHED = 400, 10**7, 10**5
# Padding matters if it moves the latest value by this share of the cycle's s.d.
MATERIAL = 0.25


class Latest(NamedTuple):
    """The last value of one cycle that is not excluded, and its place in the span.

    `lower` and `upper` are NaN where there is no interval. `revisions` is None where
    there are none, and `revised_from` is the place of the first.
    """

    position: int
    cycle: float
    lower: float
    upper: float
    revisions: Statistics | None
    revised_from: int | None


def last_position(fit: Decomposition, series: SeriesView) -> int | None:
    """Return the place in its span of a series' last cycle value, if it has any."""
    positions = np.flatnonzero(fit.has_cycle(series))
    return int(positions[-1]) if positions.size else None


def latest(
    fit: Decomposition, series: SeriesView, past: RealTime | None = None
) -> Latest | None:
    """Describe the latest value. `past` holds real-time values already found for it."""
    position = last_position(fit, series)
    if position is None:
        return None
    lower = upper = np.nan
    if not intervals.unavailable_reason(fit, series):
        lower, upper = (end[position] for end in intervals.bounds(fit, series, ALPHA))
    if past is None:
        past = _past(fit, series)
    revisions = revised_from = None
    if past is not None:
        alone = past.fit.sample.longest()
        revisions = past.statistics(alone)
        revised_from = int(np.isnan(alone.of(past.realtime)).argmin())
    cycle = series.of(fit.path)[position]
    return Latest(position, cycle, lower, upper, revisions, revised_from)


def _past(fit: Decomposition, series: SeriesView) -> RealTime | None:
    if real_time.unavailable_reason(fit):
        return None
    start = None
    if series.nobs > MOST_REFITS:
        work = MOST_SEARCHED if fit.pipeline.kernel.per_series else MAX_TOTAL_NOBS
        start = -min(MOST_REFITS, work // series.nobs + 1)
    return RealTime(fit.select(selection_of(fit.sample, series)), start)


def padded_latest(fit: Decomposition, series: SeriesView) -> float | None:
    """Return the latest value with padding, if that differs materially from the fit's.

    A Fourier filter joins the last observation to the first, so that its latest value
    depends on how the sample began. Padding moves that joint away from the data.
    """
    position = last_position(fit, series)
    if position is None or fit.pipeline.padding or not fit.pipeline.kernel.circular:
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
