"""Align two timelines by their calendar dates."""

import numpy as np
import pandas as pd

from tsfilters.dates.frequency import PERIOD_CODES, agrees, frequency_name
from tsfilters.dates.spacing import DAY, wall_seconds
from tsfilters.dates.timeline import Timeline
from tsfilters.support.messages import option_name
from tsfilters.support.typing import Array, IntArray

# The calendar number of a slot that has no date.
NO_ORDINAL = np.iinfo(np.int64).min


def date_ordinals(timeline: Timeline) -> IntArray:
    """Number the slots so that a date has the same number in any data.

    Thus 1959Q1, 1959-01-01 and 1959-03-31 are one quarter.
    """
    dates, per_year, rows = timeline.dates, timeline.per_year, timeline.rows
    if not timeline.dated:
        counted = dates.dtype.kind in "iu"
        by_row = dates.to_numpy(np.int64) if counted else np.arange(len(dates))
        return np.where(rows >= 0, by_row[rows], NO_ORDINAL)
    seconds = wall_seconds(dates)
    if per_year is None or per_year > 12 or 12 % per_year:
        by_row = seconds if (per_year or 0) > 366 else seconds // DAY
        return np.where(rows >= 0, by_row[rows], NO_ORDINAL)
    # Count on from each unit's first period, which also numbers the absent rows.
    starts = timeline.bounds[:-1]
    months = seconds[rows[starts]].view("datetime64[s]").astype("datetime64[M]")
    first_periods = months.view(np.int64) // int(12 // per_year)
    offsets = np.repeat(first_periods - starts, np.diff(timeline.bounds))
    return offsets + np.arange(len(rows))


def check_same_frequency(name: str, theirs: Timeline, ours: Timeline) -> None:
    """Refuse another frequency than the data's, and show how to convert it."""
    if not (theirs.per_year and ours.per_year) or agrees(
        theirs.per_year, ours.per_year
    ):
        return
    remedy = "Use data of one frequency."
    if theirs.per_year > ours.per_year and ours.per_year in PERIOD_CODES:
        convert = "asfreq" if isinstance(theirs.dates, pd.PeriodIndex) else "to_period"
        code = PERIOD_CODES[ours.per_year]
        grouped = f"x.groupby(x.index.{convert}({code!r}))"
        remedy = f"Average it first: {grouped}.mean()"
        if name == "exclude":
            remedy = f"Convert it first: {grouped}.any()"
    raise ValueError(
        f"{option_name(name)} is {frequency_name(theirs.per_year)}, but the data are "
        f"{frequency_name(ours.per_year)}. {remedy}"
    )


def by_date(values: Array, theirs: Timeline, ours: Timeline) -> Array:
    """Move a grid to another timeline. Units are matched too, if both have them."""
    known, wanted = date_ordinals(theirs), date_ordinals(ours)
    dated = known != NO_ORDINAL
    if theirs.units is None or ours.units is None:
        places = pd.Index(known[dated]).get_indexer(wanted)
    else:
        their_units = theirs.unit_at(np.arange(len(known)))
        our_units = theirs.units.get_indexer(ours.units)
        our_units = our_units[ours.unit_at(np.arange(len(wanted)))]
        pairs = pd.MultiIndex.from_arrays([their_units[dated], known[dated]])
        places = pairs.get_indexer(pd.MultiIndex.from_arrays([our_units, wanted]))
    return np.where(places[:, None] >= 0, values[dated][places], np.nan)
