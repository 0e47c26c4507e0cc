"""Dates that are counts of days, and the day from which a column counts them."""

import datetime
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.tokens import tokenize
from tsfilters.dates.words import counts_days_as_stata
from tsfilters.io.grid.cells import CellGrid, text_of
from tsfilters.series.counters import STATA_EPOCH

_DAY_ZERO = {
    1900: datetime.datetime(1899, 12, 30),
    1904: datetime.datetime(1904, 1, 1),
    STATA_EPOCH: datetime.datetime(STATA_EPOCH, 1, 1),  # SAS counts from it too.
}
_DAY_NUMBER = re.compile(r"\d{3,5}([.,]\d+)?", re.ASCII)
_LAST_DAY_NUMBER = 73_050  # The end of 2099
# Numbers that Stata would put after this year are rather a spreadsheet's.
_LAST_STATA_YEAR = 2037
# A column of years may be this far off, as fiscal years and the epoch of 1904 are.
_MARGIN = 5
_REMEDY = (
    "Head the column 'statadate' or 'exceldate', or format the dates and save the "
    "file again."
)


def day_number(cell: Any) -> float | None:
    """Return the number in a cell, if it could be a count of days."""
    text = text_of(cell)
    if not _DAY_NUMBER.fullmatch(text):
        return None
    number = float(text.replace(",", "."))
    return number if number <= _LAST_DAY_NUMBER else None


def may_be_day_numbers(cells: Sequence[Any]) -> bool:
    """Tell whether cells are mostly day numbers, and not years or the like of 19591."""
    numbers = [number for cell in cells if (number := day_number(cell))]
    if 2 * len(numbers) < len(cells) or max(numbers, default=0) < 10_000:
        return False
    return sum(tokenize(number) is not None for number in numbers) < 0.7 * len(numbers)


def as_day(cell: Any, epoch: int) -> Any:
    """Return the day that a cell counts: 43466 is 1 January 2019 in a spreadsheet."""
    if (number := day_number(cell)) is None:
        return cell
    return _DAY_ZERO[epoch] + datetime.timedelta(seconds=round(86_400 * number))


def epochs_that_fit(first_day: float, first_year: int) -> list[int]:
    """Return the epochs that put a day number in about the given year."""
    years = {epoch: epoch + first_day / 365.25 for epoch in (1900, STATA_EPOCH)}
    return [epoch for epoch, year in years.items() if abs(year - first_year) <= _MARGIN]


class Epoch(NamedTuple):
    """The year from which days are counted, and any doubt about that.

    With a doubt, the table is read with a warning if the epoch `is_likely`, and is
    otherwise refused.
    """

    year: int
    doubt: str = ""
    is_likely: bool = True


def choose_epoch(cells: Sequence[Any], grid: CellGrid, first_year: int | None) -> Epoch:
    """Tell a spreadsheet's day numbers from Stata's, which begin 60 years later.

    `cells` are the distinct ones of a column, with its headings. `first_year` is the
    earliest in a column of years beside it, if there is one.
    """
    sheet = grid.day_numbers or 1900
    numbers = [number for number in map(day_number, cells) if number]
    as_sheet, as_stata = _days(numbers, sheet), _days(numbers, STATA_EPOCH)
    headings = [cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha()]

    if any("excel" in heading.lower() for heading in headings):
        return Epoch(sheet)
    if as_stata.year.min() > _LAST_STATA_YEAR:
        return Epoch(sheet)
    if any(map(counts_days_as_stata, headings)):
        return Epoch(STATA_EPOCH)
    if first_year and (fitting := epochs_that_fit(min(numbers), first_year)):
        return Epoch(STATA_EPOCH if STATA_EPOCH in fitting else sheet)
    is_stata_file = grid.day_numbers is None
    if as_stata.year.max() > _LAST_STATA_YEAR and not is_stata_file:
        return Epoch(sheet)

    sheet_fits, stata_fits = _keep_to_calendar(as_sheet), _keep_to_calendar(as_stata)
    if sheet_fits and not stata_fits:
        return Epoch(sheet)
    if is_stata_file or (stata_fits and not sheet_fits):
        return Epoch(STATA_EPOCH)
    both = (
        f"The day number {text_of(numbers[0])} is {as_sheet[0]:%Y-%m-%d} in a "
        f"spreadsheet, and {as_stata[0]:%Y-%m-%d} in Stata or SAS."
    )
    if stata_fits:
        # Stata's first day of a month is always a spreadsheet's last day of another.
        # First days are the more usual, and so are the later years.
        return Epoch(STATA_EPOCH, f"{both} It is read as Stata's. {_REMEDY}")
    if grid.delimiter is None:
        return Epoch(sheet, f"{both} It is read as a spreadsheet's. {_REMEDY}")
    return Epoch(sheet, f"{both} {_REMEDY}", is_likely=False)


def _days(numbers: list[float], epoch: int) -> pd.DatetimeIndex:
    days = np.datetime64(_DAY_ZERO[epoch], "D") + np.array(numbers).astype(np.int64)
    return pd.DatetimeIndex(days.astype("datetime64[s]"))


def _keep_to_calendar(days: pd.DatetimeIndex) -> bool:
    """Tell whether days are the first of months, the last, or Monday to Friday."""
    if days.is_month_start.all() or days.is_month_end.all():
        return True
    return len(days) >= 10 and set(days.day_of_week) == set(range(5))
