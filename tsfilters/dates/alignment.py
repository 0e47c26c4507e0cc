"""Align two timelines by their calendar dates."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from tsfilters.dates.frequency import (
    PERIOD_CODES,
    QUARTERLY,
    frequency_name,
    same_frequency,
)
from tsfilters.dates.spacing import DAY, wall_seconds
from tsfilters.dates.timeline import Timeline, consecutive
from tsfilters.support.messages import option_name
from tsfilters.support.typing import Array, IntArray, Mask

# The ordinal of a slot that has no date.
NO_ORDINAL = np.iinfo(np.int64).min


def _months(dates: pd.Index) -> IntArray:
    """Return the month in which each date begins, counted from January 1970."""
    return (
        wall_seconds(dates).view("datetime64[s]").astype("datetime64[M]").view(np.int64)
    )


def date_ordinals(timeline: Timeline) -> IntArray:
    """Number the slots so that a date has the same number in any data.

    Thus 1959Q1, 1959-01-01 and 1959-03-31 are one quarter.
    """
    dates, per_year, rows = timeline.dates, timeline.per_year, timeline.rows
    if not timeline.dated:
        counted = dates.dtype.kind in "iu"
        by_row = dates.to_numpy(np.int64) if counted else np.arange(len(dates))
        return np.where(rows >= 0, by_row[rows], NO_ORDINAL)
    if per_year is None or per_year > 12 or 12 % per_year:
        seconds = wall_seconds(dates)
        by_row = seconds if (per_year or 0) > 366 else seconds // DAY
        return np.where(rows >= 0, by_row[rows], NO_ORDINAL)
    # Count on from each unit's first period, which also numbers the absent rows.
    starts = timeline.bounds[:-1]
    first_periods = _months(dates[rows[starts]]) // int(12 // per_year)
    offsets = np.repeat(first_periods - starts, np.diff(timeline.bounds))
    return offsets + np.arange(len(rows))


def check_same_frequency(name: str, source: Timeline, target: Timeline) -> None:
    """Refuse another frequency than the data's, and show how to convert it."""
    if not (source.per_year and target.per_year) or same_frequency(
        source.per_year, target.per_year
    ):
        return
    remedy = "Use data of one frequency."
    if source.per_year > target.per_year and target.per_year in PERIOD_CODES:
        convert = "asfreq" if isinstance(source.dates, pd.PeriodIndex) else "to_period"
        code = PERIOD_CODES[target.per_year]
        grouped = f"x.groupby(x.index.{convert}({code!r}))"
        remedy = f"Average it first: {grouped}.mean()"
        if name == "exclude":
            remedy = f"Convert it first: {grouped}.any()"
    raise ValueError(
        f"{option_name(name)} is {frequency_name(source.per_year)}, but the data are "
        f"{frequency_name(target.per_year)}. {remedy}"
    )


def _lookup(
    known: IntArray, source: Timeline, wanted: IntArray, target: Timeline
) -> IntArray:
    """Return for each slot of `target` that of `source` with its ordinal, or -1.

    The units must be the same too, if both timelines have units.
    """
    slots = np.flatnonzero(known != NO_ORDINAL)
    if source.units is None or target.units is None:
        found = pd.Index(known[slots]).get_indexer(wanted)
    else:
        units = source.units.get_indexer(target.units)
        units = units[target.unit_at(np.arange(len(wanted)))]
        pairs = pd.MultiIndex.from_arrays([source.unit_at(slots), known[slots]])
        found = pairs.get_indexer(pd.MultiIndex.from_arrays([units, wanted]))
    return np.where(found >= 0, slots[found], -1)


def align(values: Array, source: Timeline, target: Timeline) -> Array:
    """Move a grid to another timeline of the same frequency."""
    slots = _lookup(date_ordinals(source), source, date_ordinals(target), target)
    return np.where(slots[:, None] >= 0, values[slots], np.nan)


def can_average(source: Timeline, target: Timeline) -> bool:
    """Tell whether their dates are more frequent than our months, quarters or years."""
    if not (source.dated and source.per_year and target.per_year in (1, 2, 4, 12)):
        return False
    fits_evenly = source.per_year > 12 or source.per_year % target.per_year == 0
    return source.per_year > target.per_year and fits_evenly


def period_ordinals(source: Timeline, target: Timeline) -> IntArray:
    """Return for each of their slots the ordinal of our period that holds its date."""
    if not can_average(source, target):
        return date_ordinals(source)
    assert target.per_year is not None
    months_per_period, first_month = int(12 // target.per_year), 0
    if isinstance(
        target.dates, pd.PeriodIndex
    ):  # A fiscal year may begin in any month.
        first_month = _months(target.dates[target.rows[:1]])[0] % months_per_period
    by_row = (_months(source.dates) - first_month) // months_per_period
    return np.where(source.rows >= 0, by_row[source.rows], NO_ORDINAL)


def period_means(
    values: Array, source: Timeline, target: Timeline
) -> tuple[Array, Mask]:
    """Average a grid over our periods, and tell which of them are incomplete."""
    assert source.per_year is not None
    assert target.per_year is not None
    slots = _lookup(
        date_ordinals(target), target, period_ordinals(source, target), source
    )
    periods = pd.DataFrame(values).groupby(slots)
    means, counts = (
        table.reindex(range(target.bounds[-1])).to_numpy(float)
        for table in (periods.mean(), periods.count())
    )
    # The number of weeks or days in a period varies.
    expected = (
        source.per_year / target.per_year * (1 if source.per_year <= 12 else 0.85)
    )
    return means, (counts > 0) & (counts < expected)


# A date may lie this many years after the sample.
YEARS_AHEAD = 100


def slots_ahead(name: str, date: Hashable, timeline: Timeline) -> IntArray:
    """Return the slots that a date would cover, if the data went on."""
    per_year, last = timeline.per_year, timeline.dates[timeline.rows[-1]]
    count = round(YEARS_AHEAD * min(per_year or QUARTERLY, 366))
    if isinstance(last, pd.Timestamp) and per_year in PERIOD_CODES:
        # Any day of a later month, quarter or year then stands for it.
        last = last.tz_localize(None).to_period(PERIOD_CODES[per_year])
    if isinstance(last, pd.Period):
        dates = pd.period_range(last, periods=count + 1)
    elif isinstance(last, pd.Timestamp):
        step = timeline.offset or timeline.dates.freq
        dates = pd.date_range(last, periods=count + 1, freq=step)
    elif timeline.dates.dtype.kind in "iu":
        dates = pd.RangeIndex(last, last + count + 1)
    else:
        return np.array([], dtype=np.int64)
    sides = consecutive(dates[1:], per_year).compare_to(name, date)
    return timeline.bounds[-1] + np.flatnonzero(sides == 0)
