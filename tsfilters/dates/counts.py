"""Whole numbers that stand for time: day numbers, Stata's dates, and counters."""

import datetime
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.frequency import DAILY
from tsfilters.dates.parsing import stata_week
from tsfilters.dates.spacing import WEEKLY
from tsfilters.dates.spellings import KIND_OF, Token
from tsfilters.dates.tokens import AmbiguousDatesError, tokenize
from tsfilters.dates.words import Count, counts_days_as_stata
from tsfilters.support.typing import Array, IntArray

# Stata counts half-years, quarters, months, weeks and days from the start of this year.
STATA_EPOCH = 1960
_DAY_ZERO = {
    1900: datetime.datetime(1899, 12, 30),
    1904: datetime.datetime(1904, 1, 1),
    STATA_EPOCH: datetime.datetime(STATA_EPOCH, 1, 1),  # SAS counts from it too.
}
_DAY_NUMBER = re.compile(r"\d{3,5}([.,]\d+)?", re.ASCII)
_MAX_DAY_NUMBER = 73_050  # The end of 2099
# Day numbers that Stata would put after this year are a spreadsheet's.
_MAX_STATA_YEAR = 2037
# A column of years may be this far off, as fiscal years and the epoch of 1904 are.
_YEAR_MARGIN = 5
# Fewer distinct values than this may be a dummy, or the codes of some groups.
MIN_RUN = 5
# A counter may skip some dates, but at least this share of its steps are the usual one.
_MIN_USUAL_SHARE = 0.75


def day_number(cell: Any) -> float | None:
    """Return the number in a cell, if it could be a count of days."""
    if not _DAY_NUMBER.fullmatch(text := str(cell)):
        return None
    number = float(text.replace(",", "."))
    return number if number <= _MAX_DAY_NUMBER else None


def may_be_day_numbers(cells: Sequence[Any]) -> bool:
    """Tell whether cells are mostly day numbers, and not years or the like of 19591."""
    numbers = [number for cell in cells if (number := day_number(cell))]
    if 2 * len(numbers) < len(cells) or max(numbers, default=0) < 10_000:
        return False
    return sum(tokenize(number) is not None for number in numbers) < 0.7 * len(numbers)


def as_day(number: float, epoch: int) -> datetime.datetime:
    """Return the day that a number counts: 43466 is 1 January 2019 in a spreadsheet."""
    return _DAY_ZERO[epoch] + datetime.timedelta(seconds=round(86_400 * number))


def epochs_that_fit(first_day: float, first_year: int) -> list[int]:
    """Return the epochs that put a day number in about the given year."""
    implied = first_year - first_day / 365.25
    return [e for e in (1900, STATA_EPOCH) if abs(e - implied) <= _YEAR_MARGIN]


class DaySource(NamedTuple):
    """What the origin of a table says about its day numbers.

    `epoch` is that of a spreadsheet, or None for a Stata file. Where nothing settles
    the epoch, it is assumed with a warning if `may_assume`, and otherwise refused.
    """

    epoch: int | None = 1900
    may_assume: bool = True


def choose_epoch(
    numbers: list[float], headings: list[str], source: DaySource, first_year: int | None
) -> tuple[int, str]:
    """Return the epoch of day numbers, and a warning if it is only assumed.

    Stata's epoch is 60 years after a spreadsheet's. `first_year` is the earliest in a
    column of years beside the numbers, if there is one.
    """
    sheet, is_stata_file = source.epoch or 1900, source.epoch is None
    as_sheet, as_stata = _days(numbers, sheet), _days(numbers, STATA_EPOCH)

    says_excel = any("excel" in heading.lower() for heading in headings)
    if says_excel or as_stata.year.min() > _MAX_STATA_YEAR:
        return sheet, ""
    if any(map(counts_days_as_stata, headings)):
        return STATA_EPOCH, ""
    if first_year and (fitting := epochs_that_fit(min(numbers), first_year)):
        return STATA_EPOCH if STATA_EPOCH in fitting else sheet, ""
    if as_stata.year.max() > _MAX_STATA_YEAR and not is_stata_file:
        return sheet, ""

    sheet_fits, stata_fits = _fit_calendar(as_sheet), _fit_calendar(as_stata)
    if sheet_fits and not stata_fits:
        return sheet, ""
    if is_stata_file or (stata_fits and not sheet_fits):
        return STATA_EPOCH, ""
    both = (
        f"The day number {numbers[0]:.15g} is {as_sheet[0]:%Y-%m-%d} in a spreadsheet, "
        f"and {as_stata[0]:%Y-%m-%d} in Stata or SAS."
    )
    remedy = "Name the column 'statadate' or 'exceldate', or convert it to dates."
    if stata_fits:
        # Stata's first day of a month is always a spreadsheet's last day of another.
        # First days are the more usual, and so are the later years.
        return STATA_EPOCH, f"{both} It is read as Stata's. {remedy}"
    if source.may_assume:
        return sheet, f"{both} It is read as a spreadsheet's. {remedy}"
    raise AmbiguousDatesError(f"{both} {remedy}")


def _days(numbers: list[float], epoch: int) -> pd.DatetimeIndex:
    days = np.datetime64(_DAY_ZERO[epoch], "D") + np.array(numbers).astype(np.int64)
    return pd.DatetimeIndex(days.astype("datetime64[s]"))


def _fit_calendar(days: pd.DatetimeIndex) -> bool:
    """Tell whether days are the first of months, the last, or Monday to Friday."""
    if days.is_month_start.all() or days.is_month_end.all():
        return True
    return len(days) >= 10 and set(days.day_of_week) == set(range(5))


def stata_date(number: int, per_year: int) -> Token | datetime.datetime:
    """Return the date that Stata shows for a number: quarter 236 is 2019Q1."""
    if per_year == DAILY:
        return as_day(number, STATA_EPOCH)
    years, part = divmod(number, per_year)
    if per_year == WEEKLY:
        return stata_week(STATA_EPOCH + years, part + 1)
    return Token(KIND_OF[per_year], STATA_EPOCH + years, part + 1)


def may_be_stata_dates(numbers: Array, count: Count) -> bool:
    """Tell whether a count of periods can have begun in 1960."""
    first, last = np.nanmin(numbers), np.nanmax(numbers)
    if count.kind == "time" and first in (0, 1):
        return False  # The months of a simulation, more likely than those of 1960.
    # Outside these years the numbers count from another start, as 12 * year + month.
    years = STATA_EPOCH + np.array([first, last]) / count.per_year
    return bool(years[0] >= 1700 and years[1] <= 2100)


def runs_as_counter(
    numbers: Array, count: Count, units: IntArray | None, is_index: bool
) -> bool:
    """Tell whether whole numbers go up in even steps, as a count of time does."""
    distinct, repeats = np.unique(numbers[~np.isnan(numbers)], return_counts=True)
    if len(distinct) < MIN_RUN:
        return False
    # A counter goes up by one, but months may go up by 3 to date quarters, and so on.
    step = np.diff(distinct).min()
    if (count.per_year or 1) % step or not _mostly(np.diff(distinct) == step):
        return False
    if is_index:
        return True  # An index is no series.

    # Whole degrees of temperature pass that test too, but they recur at random. A
    # counter never recurs within a unit.
    if units is None:
        units = np.zeros(len(numbers), np.int64)
    order = np.lexsort((numbers, units))
    within = np.diff(numbers[order])[np.diff(units[order]) == 0]
    if _mostly(within == step) and within.all():
        return True
    # A panel whose units are not named is balanced, or lists one unit after another.
    usual, moves = np.median(repeats), np.diff(numbers)
    is_balanced = usual > 1 and _mostly(repeats == usual)
    return is_balanced or _mostly(moves == step) or _mostly(moves == -step)


def _mostly(true: np.ndarray) -> bool:
    return true.size > 0 and bool(true.mean() >= _MIN_USUAL_SHARE)
