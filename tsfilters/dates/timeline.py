"""The position of each row on a regular grid of dates.

A *slot* is one date of that grid, whether or not the data have a row for it. The grid
of a panel is that of each unit in turn, so that one array of slots serves a single
series and an unbalanced panel alike.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, TypeGuard

import numpy as np
import pandas as pd

from tsfilters.dates.arguments import parse_label
from tsfilters.dates.frequency import (
    BUSINESS_DAILY,
    frequency_name,
    int_if_whole,
    same_frequency,
)
from tsfilters.dates.spacing import (
    DAY,
    IrregularError,
    offset_frequency,
    on_public_holiday,
    spacing,
    wall_seconds,
)
from tsfilters.dates.spellings import YEARS
from tsfilters.support.checks import is_integer
from tsfilters.support.messages import option, option_name, quoted
from tsfilters.support.typing import IntArray, Mask

# Dates this much sparser than their grid are refused before it is laid out.
MAX_SLOTS_PER_ROW = 1_000


def date_label(date: Any) -> str:
    """Write a date, without a time of midnight."""
    if isinstance(date, pd.Timestamp) and date == date.normalize():
        return date.date().isoformat()
    return str(date)


@dataclass(frozen=True, eq=False)
class RowKeys:
    """The date and unit of each row, and the columns that hold such things."""

    dates: pd.Index | None = None
    codes: IntArray | None = None
    units: pd.Index | None = None
    columns: frozenset[int] = frozenset()
    others: tuple[Hashable, ...] = ()
    # For `dates` that only count time: the frequency, if their name tells it.
    per_year: float | None = None

    def likely_unit(self) -> str:
        """Return the name to suggest for `by`."""
        return quoted(self.others[0] if self.others else "country")


@dataclass(eq=False)
class Timeline:
    """Where the rows lie in time.

    Attributes
    ----------
    dates : Index
        The date of each row. For undated data, its label or number.
    per_year : float or None
        Observations per year, if the dates or the user told.
    bounds : ndarray
        The first slot of each unit, and last the number of slots.
    slots : ndarray or None
        The slot of each row, or -1 for a blank row that has none. None when the
        rows are the slots.
    units : Index or None
        The label of each unit of a panel.
    offset : object
        What to add to a date to reach the next.
    """

    dates: pd.Index
    per_year: float | None
    bounds: IntArray
    slots: IntArray | None = None
    units: pd.Index | None = None
    offset: Any = None

    @property
    def dated(self) -> bool:
        """Whether the rows have calendar dates."""
        return isinstance(self.dates, pd.PeriodIndex | pd.DatetimeIndex)

    @property
    def unit_count(self) -> int:
        """The number of units, which is 1 for data that are no panel."""
        return len(self.bounds) - 1

    @cached_property
    def rows(self) -> IntArray:
        """The row in each slot, or -1 where the data have none."""
        if self.slots is None:
            return np.arange(len(self.dates))
        rows = np.full(self.bounds[-1] + 1, -1)
        rows[self.slots] = np.arange(len(self.slots))
        return rows[:-1]

    def unit_at(self, slots: Any) -> Any:
        """Return the number of the unit that holds each slot."""
        return np.searchsorted(self.bounds, slots, side="right") - 1

    def unit_rows(self, unit: int) -> IntArray:
        """Return the rows of one unit, in the order of the input."""
        if self.units is None:
            return np.arange(len(self.dates))
        rows = self.rows[self.bounds[unit] : self.bounds[unit + 1]]
        return np.sort(rows[rows >= 0])

    def to_slots(self, by_row: np.ndarray, fill: Any = np.nan) -> np.ndarray:
        """Move values from the input's rows to the slots."""
        if self.slots is None:
            return by_row
        # A spare last slot takes the blank rows, whose slot is -1.
        shape = (self.bounds[-1] + 1, *by_row.shape[1:])
        by_slot = np.full(shape, fill, dtype=by_row.dtype)
        by_slot[self.slots] = by_row
        return by_slot[:-1]

    def is_position(self, value: object, length: int) -> TypeGuard[int]:
        """Tell whether a value is a position among `length` rows, and not a date.

        An integer is a position, unless it is too large for one and could be a year.
        """
        if not is_integer(value):
            return False
        return not (self.dated and value >= length and value in YEARS)

    def of_unit(self, unit: int) -> "Timeline":
        """Return the timeline of `unit_rows`."""
        rows, start = self.unit_rows(unit), self.bounds[unit]
        return replace(
            self,
            dates=self.dates[rows],
            bounds=self.bounds[unit : unit + 2] - start,
            slots=(rows if self.slots is None else self.slots[rows]) - start,
            units=None,
        )

    def label(self, slot: int) -> str:
        """Write the date of a slot, even one that has no row."""
        # Count on from the last slot that has a row.
        back = int(np.argmax(self.rows[slot::-1] >= 0)) if self.rows[slot] < 0 else 0
        date = self.dates[self.rows[slot - back]]
        if back:
            by_month = self.per_year is not None and self.per_year <= 12
            at_month_end = by_month and getattr(date, "is_month_end", False)
            date = date + back * self.offset
            if at_month_end:
                date += pd.offsets.MonthEnd(0)
        return date_label(date)

    def extent(self, rows: Any) -> str:
        """Write the first and the last date of some rows."""
        dates = self.dates[rows]
        return f"{date_label(dates.min())} to {date_label(dates.max())}"

    def compare_to(self, name: str, label: Any) -> IntArray:
        """Return -1, 0 or 1 for each row before, at or after a date."""
        dates = self.dates
        if not self.dated:
            if is_integer(label) and dates.dtype.kind in "iu":
                return np.sign(dates.to_numpy() - label)
            if label in dates and is_integer(row := dates.get_loc(label)):
                return np.sign(np.arange(len(dates)) - row)
            raise ValueError(
                f"{option(name, label)} cannot be placed, as the data have no dates. "
                "Give an integer, or add dates."
            )
        parsed = parse_label(name, label, dates, self.per_year)
        (start, end), (starts, ends) = _extent(parsed), _extent(dates)
        at_midnight = isinstance(parsed, pd.DatetimeIndex) and start[0] % DAY == 0
        if at_midnight and (self.per_year or 0) <= 366:
            end = end + DAY - 1  # The label means that whole day.
        return np.select([ends < start[0], starts > end[0]], [-1, 1], 0)


def _extent(dates: pd.Index) -> tuple[IntArray, IntArray]:
    """Return the first and the last second of each date."""
    starts = wall_seconds(dates)
    if isinstance(dates, pd.PeriodIndex):
        return starts, dates.asfreq("s", "end").asi8
    return starts, starts


def consecutive(dates: pd.Index, per_year: float | None) -> Timeline:
    """Return the timeline of rows that follow one another, with none absent."""
    return Timeline(dates, per_year, np.array([0, len(dates)]))


def build_timeline(
    keys: RowKeys, labels: pd.Index, given: float | None, blank: Callable[[], Mask]
) -> Timeline:
    """Place the rows in time. `blank` tells which rows have no value at all."""
    n, dates = len(labels), keys.dates
    if keys.units is None:
        if dates is None:
            return consecutive(labels, given)
        # Business days may have blank holidays among them.
        if (found := _index_frequency(dates)) not in (None, BUSINESS_DAILY):
            return consecutive(dates, _checked_frequency(given, found))
    if dates is None:
        assert keys.codes is not None
        dates = pd.Index(pd.Series(keys.codes).groupby(keys.codes).cumcount())
    codes = np.zeros(n, dtype=np.int64) if keys.codes is None else keys.codes
    no_slot = dates.isna() | (codes < 0)
    if no_slot.any() and (stray := np.flatnonzero(no_slot & ~blank())).size:
        what = "unit" if codes[stray[0]] < 0 else "date"
        raise ValueError(
            f"The row at position {stray[0]} has values but no {what}. "
            f"Give it a {what}, or drop it."
        )
    timeline = _sorted_timeline(dates, codes, keys, no_slot)
    if timeline.per_year == BUSINESS_DAILY and (empty := blank() & ~no_slot).any():
        no_slot[empty] = on_public_holiday(dates[empty])
        timeline = _sorted_timeline(dates, codes, keys, no_slot)
    if keys.per_year and not given:
        given = int_if_whole(keys.per_year / timeline.offset)
    return replace(timeline, per_year=_checked_frequency(given, timeline.per_year))


def _index_frequency(dates: pd.Index) -> float | None:
    """Return the frequency of an index that is regular by construction."""
    if isinstance(dates, pd.PeriodIndex):
        ordinals, freq = dates.asi8, dates.freq
        uneven = np.count_nonzero(ordinals[1:] - ordinals[:-1] != freq.n)
        return None if uneven or ordinals[0] == pd.NaT.value else offset_frequency(freq)
    freq = getattr(dates, "freq", None)
    if freq is None or isinstance(freq, pd.offsets.CustomBusinessDay):
        return None
    return offset_frequency(freq)


def _checked_frequency(given: float | None, found: float | None) -> float | None:
    if given is not None and found is not None and not same_frequency(given, found):
        raise ValueError(
            f"{option_name('freq')} says that the data are {frequency_name(given)}, "
            f"but their dates are {frequency_name(found)}. Leave it out, or resample "
            "the data."
        )
    return given or found


def _sorted_timeline(
    dates: pd.Index, codes: IntArray, keys: RowKeys, no_slot: Mask
) -> Timeline:
    """Sort the rows by unit and date, and count the slots between them."""
    ticks = dates.to_numpy() if dates.dtype.kind in "iu" else dates.asi8
    order: Any = slice(None)
    if keys.units is not None or no_slot.any() or (ticks[1:] <= ticks[:-1]).any():
        order = np.lexsort((ticks, codes))
        order = order[~no_slot[order]]
    sorted_codes, ticks = codes[order], ticks[order]
    within = sorted_codes[1:] == sorted_codes[:-1]

    def pair(step: int) -> tuple[str, str, str]:
        first = np.flatnonzero(within)[step]
        unit = "" if keys.units is None else quoted(keys.units[sorted_codes[first]])
        one, other = (date_label(date) for date in dates[order][first : first + 2])
        return one, other, unit and f" for unit {unit}"

    if (repeats := (ticks[1:] == ticks[:-1])[within]).any():
        date, _, unit = pair(int(repeats.argmax()))
        if unit:
            remedy = "Add the column that tells them apart to by="
        else:
            remedy = "If this is a panel, name its unit column, as in by="
            remedy += keys.likely_unit()
        raise ValueError(
            f"The date {date} appears more than once{unit}. {remedy}; "
            "otherwise drop the repeated rows, or name all the date columns in date=."
        )
    try:
        steps, per_year, offset = spacing(dates, order, within)
        if steps.sum() > MAX_SLOTS_PER_ROW * len(ticks):
            raise IrregularError(int(steps.argmax()))
    except IrregularError as error:
        one, other, unit = pair(error.args[0])
        raise ValueError(
            f"The dates are not evenly spaced: {other} follows {one}{unit}. Correct "
            "or resample them or, to take the rows as consecutive, pass .to_numpy() "
            "and freq=."
        ) from None
    if isinstance(order, slice) and steps.sum() == len(steps):
        return Timeline(dates, per_year, np.array([0, len(dates)]), offset=offset)
    advance = np.ones(len(ticks), dtype=np.int64)
    advance[1:][within] = steps
    slot_numbers = np.cumsum(advance) - 1
    slots = np.full(len(dates), -1)
    slots[order] = slot_numbers
    starts = np.flatnonzero(np.concatenate([[True], ~within]))
    units = None if keys.units is None else keys.units[sorted_codes[starts]]
    bounds = np.append(slot_numbers[starts], slot_numbers[-1] + 1)
    return Timeline(dates, per_year, bounds, slots, units, offset)


# Longer indexes are not cached, as filtering takes longer than their timeline.
MAX_CACHED_NOBS = 5_000


def cached_timeline(dates: pd.Index, per_year: float | None) -> Timeline | None:
    """Return the timeline of dates that ascend with none absent, or else None."""
    is_typed = isinstance(dates, (pd.PeriodIndex, pd.DatetimeIndex))
    if not is_typed or len(dates) > MAX_CACHED_NOBS:
        return None
    known = _timeline_of_ticks(dates.asi8.tobytes(), dates.dtype, dates.freq, per_year)
    if known is None:
        return None
    return Timeline(dates.view(), known.per_year, known.bounds, offset=known.offset)


@lru_cache(32)
def _timeline_of_ticks(
    ticks: bytes, dtype: Any, freq: Any, per_year: float | None
) -> Any:
    """Rebuild some dates from their raw values, and build their timeline."""
    numbers = np.frombuffer(ticks, dtype=np.int64)
    if isinstance(dtype, pd.PeriodDtype):
        dates = pd.PeriodIndex(pd.arrays.PeriodArray(numbers, dtype=dtype))
    elif isinstance(dtype, np.dtype):
        dates = pd.DatetimeIndex(numbers.view(dtype), freq=freq)
    else:
        return None  # A time zone.
    if dates.hasnans:
        return None
    timeline = build_timeline(
        RowKeys(dates), dates, per_year, lambda: np.zeros(len(dates), bool)
    )
    # In daily data, the values too tell which dates are holidays.
    if timeline.slots is not None or (timeline.per_year or 0) > 52:
        return None
    return timeline
