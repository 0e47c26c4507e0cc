"""What the heading and the cells of one column, in a file or a frame, say of time.

A heading alone is not enough, as t may be taxes. Nor are the values, as 1851 may be a
count of jobs.
"""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.dates import counts, words
from tsfilters.dates.labels import without_remark
from tsfilters.dates.layouts import DateCells
from tsfilters.dates.parsing import parse_dates
from tsfilters.dates.spacing import WEEKLY, is_evenly_spaced, sorted_spacing
from tsfilters.dates.spellings import PER_YEAR, Token
from tsfilters.dates.tokens import (
    AmbiguousDatesError,
    Hints,
    is_whole_year,
    tokenize,
    year_part,
)
from tsfilters.support.numbers import is_missing, is_numeric, parse_number
from tsfilters.support.typing import Array, IntArray

# In a file, dates and their headings are looked for in this many columns and rows.
SEARCH_LIMIT = 60
# The greatest number under each heading that may follow a year, as "period" may.
_MAX_PART = {"M": 12, "Q": 4, "H": 2, "date": 12, "day": 31}
# Numbers that are not headed as dates are taken for dates only within these years.
LIKELY_YEARS = range(1700, 2061)
# "Week ending" and "Date (month)", but not "Weekly pay" or "Pay per month"
_OPENS_WITH_TIME = re.compile(r"(date|day|week|month|quarter|period)(\b|_)", re.I)


def _as_cells(values: np.ndarray | pd.Index) -> list[Any]:
    """Return a frame's values as a file has them: trimmed, with "" for nothing."""
    if isinstance(values, np.ndarray):
        return values.tolist()
    cells = np.where(values.isna(), "", values.to_numpy(object)).tolist()
    return [cell.strip() if isinstance(cell, str) else cell for cell in cells]


def _factorize(values: Any) -> tuple[IntArray, list[Any]]:
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    return codes, _as_cells(distinct)


@dataclass(frozen=True, eq=False)
class ColumnProfile:
    """A column that may hold dates, or a part of them.

    Attributes
    ----------
    values : ndarray or Index
        The cells of a file, or the values of a frame's column or index level.
    position : int or None
        Its position among the columns. None for an index level.
    headings : sequence
        The labels that may be its name. In a file these are its first cells.
    units : ndarray or None
        The number of each row's unit, in a panel whose units are known.
    """

    values: Any
    position: int | None
    headings: Sequence[Hashable]
    units: IntArray | None = None
    factorize: Callable[[Any], tuple[IntArray, list[Any]]] = _factorize

    # The heading

    @cached_property
    def heading_row(self) -> int:
        """Which of the headings says most about time. Of equals, the lowest."""

        def rank(row: int) -> tuple[int, int]:
            heading = self.headings[row]
            count = words.count_of(heading)
            if words.role_of(heading) or (count and count.kind == "date"):
                return 3, row
            if count:
                return 2 if count.per_year > 1 else 1, row
            return 0, row

        return max(range(len(self.headings)), key=rank)

    @property
    def name(self) -> Hashable:
        """That heading."""
        return self.headings[self.heading_row]

    @cached_property
    def role(self) -> str | None:
        """What the name says that it holds: date, year, H, Q, M, day or index."""
        return words.role_of(self.name)

    @cached_property
    def count(self) -> words.Count | None:
        """What the name says that its whole numbers count."""
        return words.count_of(self.name)

    @property
    def periods_a_year(self) -> int:
        """How many of those make a year, or 0 if the name does not tell."""
        return self.count.per_year if self.count else 0

    @property
    def has_date_heading(self) -> bool:
        """Whether it is headed as the dates or the years."""
        return self.role in ("date", "year")

    @cached_property
    def hints_at_dates(self) -> bool:
        """Whether any heading has to do with time."""
        return any(
            words.is_date_heading(heading) or _OPENS_WITH_TIME.match(str(heading))
            for heading in self.headings
        )

    # The cells

    @property
    def is_typed(self) -> bool:
        """Whether the values are pandas' periods or timestamps."""
        return isinstance(self.values, pd.PeriodIndex | pd.DatetimeIndex)

    @property
    def has_numeric_dtype(self) -> bool:
        """Whether the values have a type of real numbers."""
        return self.values.dtype.kind in "fiu"

    def cells_at(self, rows: Sequence[int] | IntArray) -> list[Any]:
        """Return the cells of some rows, with "" for nothing."""
        return _as_cells(self.values[rows])

    @cached_property
    def written(self) -> DateCells:
        """All the cells."""
        codes, cells = self.factorize(self.values)
        return DateCells(cells, codes, np.zeros(len(codes), dtype=bool))

    @cached_property
    def sample(self) -> list[Any]:
        """Filled cells from all along it, without remarks on dates.

        They come in runs, as a fixed step could meet only the Januaries.
        """
        length = len(self.values)
        starts = np.linspace(-5, length - 6, 10).astype(np.int64)
        rows = np.unique((starts[:, None] + np.arange(11)).clip(0, length - 1))
        cells = self.cells_at(rows) if length > 150 else []
        if 2 * sum(isinstance(c, str) and not c for c in cells) >= len(cells):
            cells = _as_cells(self.values)
        cells = [c for c in cells if isinstance(c, Hashable) and c != ""]
        return [without_remark(cell) for cell in cells[:: max(len(cells) // 100, 1)]]

    @cached_property
    def sample_dates(self) -> list[Token]:
        """The dates in the sample."""
        return [token for token in map(tokenize, self.sample) if token]

    @cached_property
    def sample_numbers(self) -> list[Any]:
        """The numbers in the sample."""
        return list(filter(is_numeric, self.sample))

    @property
    def holds_numbers(self) -> bool:
        """Whether it has numbers, rather than dates that are text."""
        if self.is_typed:
            return False
        return len(self.sample_numbers) >= max(len(self.sample_dates), 1)

    @property
    def has_repeats(self) -> bool:
        """Whether a filled cell occurs twice within a unit."""
        cells, keys, _ = self.written
        if self.units is not None:
            keys = keys + len(cells) * self.units
        return bool(pd.Index(keys[~self.written.is_blank]).has_duplicates)

    # Dates that are written out

    @property
    def holds_dates(self) -> bool:
        """Whether it has dates, and not only a stray number that looks like one."""
        if self.is_typed:
            return True
        found = len(self.sample_dates)
        return found > 0 and (
            2 * found >= len(self.sample_numbers) or self.role == "year"
        )

    @cached_property
    def holds_years(self) -> bool:
        """Whether those dates are all years, whole or split."""
        if self.is_typed or not self.holds_dates:
            return False
        return all(t.kind == "Y" or t.may_be_split_year for t in self.sample_dates)

    @cached_property
    def named_parts(self) -> list[Token]:
        """The months or quarters that it names, if it is mostly such names."""
        if self.holds_dates or 2 * len(self.sample_numbers) > len(self.sample):
            return []
        parts = [token for token in map(year_part, self.sample) if token]
        if self.role in PER_YEAR:  # The rest are then typing errors, and are refused.
            return parts
        totals = sum(map(is_whole_year, self.sample))
        return parts if 2 * len(parts) > len(self.sample) - totals else []

    @cached_property
    def numbered_share(self) -> float:
        """The share of its numbers that fit a heading such as month: 1 to 12."""
        if self.role not in _MAX_PART or self.is_typed or not self.sample_numbers:
            return 0.0
        possible = range(1, _MAX_PART[self.role] + 1)
        fit = [parse_number(cell, ".") in possible for cell in self.sample_numbers]
        return sum(fit) / len(fit)

    @cached_property
    def is_date_like(self) -> bool:
        """Whether there is firm evidence that it holds dates or their parts.

        Text that reads as dates is enough. Numbers need a heading too, or must be the
        index, or must make an unbroken run such as 199911, 199912, 200001.
        """
        if self.is_typed or self.numbered_share == 1:
            return True
        if self.named_parts:  # M1 and Q1 may also be money and quintiles.
            return self.hints_at_dates or all(part.named for part in self.named_parts)
        filled = [cell for cell in self.sample if not is_missing(cell)]
        dated = sum(1 for cell in filled if tokenize(cell) or year_part(cell))
        if not self.sample_dates or 2 * dated <= len(filled):
            return False
        if dated > len(self.sample_numbers):
            return True
        return not self.is_count if self.has_date_heading else self._numbers_are_dates()

    def _numbers_are_dates(self) -> bool:
        """Weigh the evidence for numbers that are not headed as the dates."""
        cells = list(filter(is_numeric, self.written.cells))
        if not all(t and t.year in LIKELY_YEARS for t in map(tokenize, cells)):
            return False
        if (self.holds_years and self.role in _MAX_PART) or self._restarts_each_year:
            return False
        is_named = words.is_date_heading(self.name) or self.is_time_index
        try:
            dates = parse_dates(np.array(cells, object), Hints()).unique().sort_values()
        except AmbiguousDatesError:
            return is_named or self.position is None
        except ValueError:
            return False
        if self.position is None:
            return True
        if is_named:  # An "index" may be a price index.
            return self.role != "index" or is_evenly_spaced(dates)
        # A run of plain years is any straight line, which a series may be.
        found = sorted_spacing(dates)
        is_long = len(dates) >= counts.MIN_RUN and not self.holds_years
        return is_long and found is not None and bool((found.steps == 1).all())

    @property
    def only_describes_dates(self) -> bool:
        """Whether, beside the dates of a file, it is neither a series nor a key."""
        if not self.sample_numbers:
            filled = [c for c in self.sample if not (is_missing(c) or is_whole_year(c))]
            return bool(filled) and all(tokenize(c) or year_part(c) for c in filled)
        if self.role is None:
            return False
        if self.has_date_heading and len(self.sample_dates) >= len(self.sample_numbers):
            return True
        if self.whole_numbers is None:
            return False
        distinct = pd.Series(self.whole_numbers).dropna().drop_duplicates()
        low, high = distinct.min(), distinct.max()
        is_run = high - low == len(distinct) - 1
        if self.role == "index":  # It may number the rows, or be a price index.
            return is_run and low in (0, 1)
        if self.role == "date" and self.holds_day_numbers:
            return distinct.is_monotonic_increasing or distinct.is_monotonic_decreasing
        return is_run or 0 <= low <= high <= 31 or self.is_date_like

    # Whole numbers that count time

    @cached_property
    def holds_day_numbers(self) -> bool:
        """Whether its numbers may count days, as a spreadsheet's do."""
        return not self.is_typed and counts.may_be_day_numbers(self.sample)

    @cached_property
    def whole_numbers(self) -> Array | None:
        """The number in each row, or NaN. None unless there are some, all whole."""
        if self.has_numeric_dtype:
            numbers = self.values.to_numpy(float, na_value=np.nan)
        elif not self.holds_numbers or len(self.sample_numbers) < len(self.sample) // 2:
            return None
        else:
            distinct = [parse_number(cell, ".") for cell in self.written.cells]
            numbers = np.array(distinct, float)[self.written.codes]
            if isinstance(self.values, np.ndarray):  # A file has titles at the top.
                numbers[: self.heading_row] = np.nan
        known = numbers[~np.isnan(numbers)]
        is_whole = (
            known.size and np.isfinite(known).all() and (known == known.round()).all()
        )
        return numbers if is_whole else None

    @cached_property
    def is_count(self) -> bool:
        """Whether it has whole numbers of which many do not read as dates."""
        if self.whole_numbers is None:
            return False
        first = list(filter(is_numeric, self.written.cells[:200]))
        return sum(tokenize(cell) is not None for cell in first) <= 0.9 * len(first)

    @cached_property
    def is_counter(self) -> bool:
        """Whether it is named and filled like a count of time or of rows."""
        if self.count is None or self.whole_numbers is None:
            return False
        return self.count.kind == "date" or counts.runs_as_counter(
            self.whole_numbers, self.count, self.units, self.position is None
        )

    @property
    def _restarts_each_year(self) -> bool:
        """Whether it numbers the months, quarters or weeks within each year."""
        if self.periods_a_year != WEEKLY or self.whole_numbers is None:
            return self.numbered_share == 1
        weeks = pd.Series(self.whole_numbers).dropna()
        if weeks.min() > 100 * LIKELY_YEARS[0]:  # The year comes first, as in 199052.
            weeks %= 100
        return bool(weeks.between(0, WEEKLY + 1).all())

    @property
    def is_time_index(self) -> bool:
        """Whether it is a counter that can put the rows in order."""
        if self.count is None or self.count.kind == "rows":
            return False
        return self.is_counter and not self._restarts_each_year

    @cached_property
    def is_period_count(self) -> bool:
        """Whether it counts, across years, the part of a year that it names."""
        if self.periods_a_year <= 1 or self.whole_numbers is None:
            return False
        # From 10,000 on, a number may be a year with its part, as 19591 is.
        is_small = bool(np.nanmax(self.whole_numbers) < 10_000)
        return not self._restarts_each_year and (is_small or self.is_count)

    @cached_property
    def may_be_stata_dates(self) -> bool:
        """Whether it counts periods from 1960, if it counts time at all."""
        if not self.is_period_count or self.count is None or self.whole_numbers is None:
            return False
        return counts.may_be_stata_dates(self.whole_numbers, self.count)
