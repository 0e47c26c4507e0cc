"""How far apart sorted dates are, in observations, and what frequency that makes."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.frequency import DAILY, NAMES, code_frequency, int_if_whole
from tsfilters.support.typing import IntArray, Mask

HOUR, DAY = 3_600, 86_400
# In data that skip weekends, up to this many working days in a row are holidays.
MAX_CLOSURE = 6
WEEKLY = 52
# Holidays move dates, so that a month or a week may seem as short as this, in days.
MIN_MONTH_DAYS, MIN_WEEK_DAYS = 26, 5
# Weekly dates are a whole number of weeks apart at least this often.
MIN_WHOLE_WEEK_SHARE = 0.7


class Spacing(NamedTuple):
    """The observations from each date to the next, and what one of them is."""

    steps: IntArray
    per_year: float | None
    offset: Any


class MonthCount(NamedTuple):
    """A way to number dates: move them by some days, and group their months."""

    shift_in_days: int
    months_in_period: int


_MONTH_COUNTS = (
    MonthCount(shift_in_days=0, months_in_period=1),
    MonthCount(shift_in_days=15, months_in_period=1),
    MonthCount(shift_in_days=0, months_in_period=3),
    MonthCount(shift_in_days=0, months_in_period=12),
)


class IrregularError(ValueError):
    """Dates lie on no regular grid. The argument is the index of a bad step."""


@lru_cache(64)
def offset_frequency(offset: pd.DateOffset) -> float | None:
    """Return the frequency of a pandas offset, if it is a calendar one."""
    return code_frequency(offset.freqstr)


def wall_seconds(dates: pd.Index) -> IntArray:
    """Return the local time at which each date starts, in seconds since 1970."""
    if isinstance(dates, pd.PeriodIndex):
        return dates.asfreq("s", "start").asi8
    stamps = dates if dates.tz is None else dates.tz_localize(None)
    return stamps.values.astype("datetime64[s]").view(np.int64)


def spacing(dates: pd.Index, order: IntArray | slice, within: Mask) -> Spacing:
    """Measure the steps between `dates[order]`, where `within` marks those to count."""
    if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex):
        return _regular(_differences(dates.to_numpy()[order], within), None, 1)
    if isinstance(dates, pd.PeriodIndex):
        base = offset_frequency(dates.freq.base)
        if base is not None and base <= WEEKLY:
            steps = _differences(dates.asi8[order], within)
            if not within.any():
                return Spacing(steps, offset_frequency(dates.freq), None)
            return _regular(steps, base, dates.freq.base)
    seconds = wall_seconds(dates)[order]
    if not within.any():
        return Spacing(_differences(seconds, within), None, None)
    days = _days(seconds)
    if _median(_differences(days, within)) > 0:
        return _by_day(days, within)
    # Several a day. Count in universal time, which has no summer time.
    if getattr(dates, "tz", None) is not None:
        seconds = wall_seconds(dates.tz_convert(None))[order]
    return _regular(_differences(seconds, within), DAILY * DAY, pd.offsets.Second())


def sorted_spacing(dates: pd.Index) -> Spacing | None:
    """Measure the steps of sorted, distinct dates. None if they lie on no grid."""
    try:
        return spacing(dates, slice(None), np.ones(len(dates) - 1, dtype=bool))
    except IrregularError:
        return None


def usual_frequency(dates: pd.Index) -> float | None:
    """Return the frequency of some dates, if it is one that has a name."""
    found = sorted_spacing(dates.dropna().unique().sort_values())
    return found.per_year if found and found.per_year in NAMES else None


def is_annual(dates: pd.Index | None) -> bool:
    """Tell whether dates are whole calendar years."""
    return dates is not None and dates.dtype == pd.PeriodDtype("Y")


def is_evenly_spaced(dates: pd.Index) -> bool:
    """Tell dates from numbers that look like them: most steps are near the median."""
    steps = np.diff(np.unique(wall_seconds(dates))).astype(np.int64)
    if not steps.size or (usual := _median(steps)) > 3700 * DAY:  # Over ten years
        return False
    return bool((abs(steps - usual) <= 0.2 * usual).mean() >= 0.5)


def _differences(ticks: IntArray, within: Mask) -> IntArray:
    return (ticks[1:] - ticks[:-1])[within]


def _median(gaps: IntArray) -> int:
    """Return the median, or the lower of the two in the middle."""
    middle = (len(gaps) - 1) // 2
    return int(np.partition(gaps, middle)[middle])


def _days(seconds: IntArray) -> IntArray:
    """Return the day of each moment, counted from 1970."""
    # In another time zone, summer time puts midnight into the day before.
    days, times = np.divmod(seconds + HOUR, DAY)
    all_at_midnight = times.max() <= HOUR
    return days if all_at_midnight else seconds // DAY


def _by_day(days: IntArray, within: Mask) -> Spacing:
    """Tell whether dates are months, weeks, working days or days apart."""
    gaps = _differences(days, within)
    median = _median(gaps)
    in_equal_weeks = median % 7 == 0 and (gaps == median).all()
    if median >= MIN_MONTH_DAYS and not in_equal_weeks:
        return _by_month(days, within)
    if median >= MIN_WEEK_DAYS and (gaps % 7 == 0).mean() >= MIN_WHOLE_WEEK_SHARE:
        nearest_weeks = (gaps + 3) // 7
        return _regular(nearest_weeks, WEEKLY, pd.offsets.Day(7))
    if median == 1 and len(days) > 5:
        weekdays = (days + 3) % 7  # Monday is 0, and day 0 was a Thursday.
        counts = np.bincount(weekdays, minlength=7)
        working = counts > counts.max() / 5
        if not working.all() and working.sum() >= 5 and gaps.min() > 0:
            return _by_working_day(days, within, working)
    return _regular(gaps, DAILY, pd.offsets.Day())


def _regular(ticks: IntArray, per_year: float | None, offset: Any) -> Spacing:
    """Take the shortest distance as one observation, if all are multiples of it."""
    step = int(ticks.min()) if ticks.size else 1
    if step < 1:
        raise IrregularError(int(ticks.argmin()))
    steps, rest = np.divmod(ticks, step)
    if rest.any():
        raise IrregularError(int(rest.argmax()))
    if per_year is not None:
        per_year = int_if_whole(per_year / step)
    return Spacing(steps, per_year, offset * step)


def _by_month(days: IntArray, within: Mask) -> Spacing:
    """Count calendar months, whatever the day, in the way that leaves fewest gaps.

    A holiday or a time zone can push a date over the edge of its month, so the
    months are also counted from mid-month, and in whole quarters and years.
    """
    found, failures = [], []
    for way in _MONTH_COUNTS:
        moved = (days + way.shift_in_days).view("datetime64[D]")
        length = way.months_in_period
        ticks = moved.astype("datetime64[M]").view(np.int64) // length
        try:
            in_months = _regular(_differences(ticks, within), 12 / length, length)
        except IrregularError as error:
            failures.append(error)
            continue
        found.append(in_months._replace(offset=_months(in_months.offset)))
        if in_months.steps.max() == 1:
            break
    if not found:
        raise failures[0]
    return min(found, key=lambda candidate: candidate.steps.sum())


@lru_cache(16)
def _months(count: int) -> pd.DateOffset:
    return pd.DateOffset(months=count)


def _by_working_day(days: IntArray, within: Mask, working: Mask) -> Spacing:
    dates = days.view("datetime64[D]")
    steps = np.busday_count(dates[:-1], dates[1:], weekmask=working.tolist())[within]
    steps[steps <= MAX_CLOSURE + 1] = 1
    weekmask = "".join("1" if works else "0" for works in working)
    per_year = WEEKLY * int(np.count_nonzero(working))
    return Spacing(steps, per_year, pd.offsets.CDay(weekmask=weekmask))


def on_public_holiday(dates: pd.Index) -> Mask:
    """Tell which dates are US federal or common European public holidays."""
    from pandas.tseries import holiday

    rules = [
        *holiday.USFederalHolidayCalendar.rules,
        holiday.GoodFriday,
        holiday.EasterMonday,
        holiday.Holiday("New Year's Day", month=1, day=1),
        holiday.Holiday("May Day", month=5, day=1),
        holiday.Holiday("Christmas Eve", month=12, day=24),
        holiday.Holiday("Christmas Day", month=12, day=25),
        holiday.Holiday("Boxing Day", month=12, day=26),
        holiday.Holiday("New Year's Eve", month=12, day=31),
    ]
    days = pd.DatetimeIndex((wall_seconds(dates) // DAY).view("datetime64[D]"))
    calendar = holiday.AbstractHolidayCalendar(rules=rules)
    return days.isin(calendar.holidays(days.min(), days.max()).as_unit("s"))
