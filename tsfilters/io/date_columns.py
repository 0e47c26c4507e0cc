"""Which columns may hold the dates, going by their headings and a sample of cells."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tsfilters.dates.labels import without_remark
from tsfilters.dates.spellings import PER_YEAR, Token
from tsfilters.dates.tokens import is_whole_year, tokenize, year_part
from tsfilters.dates.words import count_of, mentions_date, role_of
from tsfilters.io.date_layouts import Spelt, stata_periods
from tsfilters.io.day_numbers import day_number, epochs_that_fit, may_be_day_numbers
from tsfilters.io.grid.cells import sample_positions
from tsfilters.support.numbers import is_numeric

# Dates are looked for in this many columns from the left, and rows from the top.
SEARCHED = 60
_PART_ROLES = ("M", "Q", "H", "date")
# "Week ending" and "Date (month)", but not "Weekly pay" or "Pay per month"
_OPENS_WITH_TIME = re.compile(r"(date|day|week|month|quarter|period)(\b|_)", re.I)


class Survey:
    """A first look at one column."""

    def __init__(self, cells: np.ndarray, position: int) -> None:
        self.column, self.position = cells[:, position], position

    @cached_property
    def heading_row(self) -> int | None:
        """The row of the lowest heading that says what the column holds."""
        top = enumerate(self.column[:SEARCHED])
        return max((row for row, cell in top if role_of(cell)), default=None)

    @property
    def role(self) -> str | None:
        """What that heading says: date, year, Q, M, H, day or maybe."""
        if self.heading_row is None:
            return None
        return role_of(self.column[self.heading_row])

    @property
    def is_headed(self) -> bool:
        """Whether it is headed as the dates or the years."""
        return self.role in ("date", "year")

    @property
    def hints_at_dates(self) -> bool:
        """Whether its heading has anything to do with time."""
        return bool(self.role) or any(
            mentions_date(cell) or _OPENS_WITH_TIME.match(str(cell))
            for cell in self.column[:SEARCHED]
        )

    @cached_property
    def counter_row(self) -> int | None:
        """The row of a heading, such as qdate, under which Stata counts periods."""
        for row, count in enumerate(map(count_of, self.column[:SEARCHED])):
            if count and count.per_year not in (None, 1):
                return row
        return None

    def as_stata_periods(self, chosen: bool) -> Spelt | None:
        """Return its numbers as Stata's dates, if they are. The user may say so."""
        if self.counter_row is None or not self.numbers:
            return None
        return stata_periods(self.column, self.counter_row, chosen)

    @cached_property
    def sample(self) -> list[Any]:
        """Filled cells from all along it, without remarks on dates.

        They come in runs, as a fixed step could meet only the Januaries.
        """
        rows = np.unique(
            sample_positions(len(self.column), 10)[:, None] + np.arange(-5, 6)
        )
        cells = self.column[rows[(rows >= 0) & (rows < len(self.column))]]
        if len(self.column) <= 150 or 2 * (cells == "").sum() > len(cells):
            cells = self.column[self.column != ""]
            cells = cells[:: max(len(cells) // 100, 1)]
        return [without_remark(cell) for cell in cells if cell != ""]

    @cached_property
    def dates(self) -> dict[int, Token]:
        """The dates in the sample, by their place in it."""
        tokens = enumerate(map(tokenize, self.sample))
        return {place: token for place, token in tokens if token}

    @cached_property
    def numbers(self) -> int:
        """How many of the sample are numbers."""
        return sum(map(is_numeric, self.sample))

    @property
    def holds_dates(self) -> bool:
        """Whether it has dates, and not only the odd number that looks like one."""
        if not self.dates:
            return False
        return 2 * len(self.dates) >= self.numbers or self.role == "year"

    @property
    def holds_years(self) -> bool:
        """Whether those dates are all years, whole or split."""
        return self.holds_dates and all(
            token.kind == "Y" or token.may_be_split_year
            for token in self.dates.values()
        )

    @property
    def holds_bare_years(self) -> bool:
        """Whether they are all written as 1851 is, and so might be counts of things."""
        return self.holds_years and all(is_numeric(self.sample[i]) for i in self.dates)

    @property
    def has_blanks(self) -> bool:
        """Whether any cell under its first is empty, as under a year written once."""
        filled = np.flatnonzero(self.column != "")
        return bool((np.diff(filled, append=len(self.column)) > 1).any())

    @cached_property
    def named_parts(self) -> list[Token]:
        """The months or quarters that it names, if it is mostly such names."""
        if self.holds_dates or 2 * self.numbers > len(self.sample):
            return []
        parts = [token for token in map(year_part, self.sample) if token]
        if self.role in PER_YEAR:  # The rest are then slips, and will be refused.
            return parts
        totals = sum(map(is_whole_year, self.sample))
        return parts if 2 * len(parts) > len(self.sample) - totals else []

    def has_numbers_as(self, role: str) -> bool:
        """Tell whether it holds numbers under a heading such as month."""
        return self.role == role and not self.holds_dates and self.numbers > 0


class Candidate(NamedTuple):
    """Columns that may date the rows, and whether they hold day numbers.

    `stata_periods` has the dates of a column that counts periods as Stata does.
    """

    columns: list[Survey]
    counts_days: bool = False
    stata_periods: Spelt | None = None


class _Likelihood(NamedTuple):
    """How likely a column is to hold the dates. The greatest wins."""

    is_headed: bool
    is_spelt_out: bool
    nearness_to_left: int


def _likelihood(column: Survey) -> _Likelihood:
    return _Likelihood(column.is_headed, not column.holds_bare_years, -column.position)


def candidates(columns: list[Survey]) -> Iterator[Candidate]:
    """Yield the ways in which columns may date their rows, the most likely first."""
    headed = [
        column
        for column in columns
        if column.is_headed and column.holds_dates and not column.holds_years
    ]
    for column in headed:
        # Some day numbers, such as 17533, also look like a year and a quarter.
        if not may_be_day_numbers(column.sample):
            yield Candidate([column])
    for column in columns:
        counts_days = column.hints_at_dates and may_be_day_numbers(column.sample)
        if counts_days and not _contradicts_years(column, columns):
            yield Candidate([column], counts_days=True)
    if both := _year_and_parts(columns):
        yield Candidate(both)
    rest = [c for c in columns if c.holds_dates and c not in headed]
    rest.sort(key=_likelihood, reverse=True)
    # Stata's counts date the rows better than years do, but not than dates spelt out.
    counted = _counted_by_stata(columns)
    if all(column.holds_years for column in rest):
        yield from counted
    yield from (Candidate([column]) for column in rest if column.is_headed)
    if may_be_day_numbers(columns[0].sample) and not columns[0].hints_at_dates:
        yield Candidate([columns[0]], counts_days=True)
    yield from (Candidate([column]) for column in rest if not column.is_headed)
    yield from counted


def _counted_by_stata(columns: list[Survey]) -> Iterator[Candidate]:
    """Yield the columns of Stata's dates: a month before the quarter beside it."""
    found, year = [], first_year(columns)
    for column in columns:
        if spelt := column.as_stata_periods(chosen=False):
            first = min(cell.year for cell in spelt.cells if isinstance(cell, Token))
            # Counts that contradict a column of years are a series, such as an age.
            if year is None or abs(first - year) <= 1:
                found.append(Candidate([column], stata_periods=spelt))
    yield from sorted(found, key=_distinct_dates, reverse=True)


def _distinct_dates(candidate: Candidate) -> int:
    return len(set(candidate.columns[0].column))


def first_year(columns: list[Survey]) -> int | None:
    """Return the earliest year of the column that is headed as the years, if any."""
    years = next((c for c in columns if c.role == "year" and c.holds_years), None)
    return min(token.year for token in years.dates.values()) if years else None


def _contradicts_years(days: Survey, columns: list[Survey]) -> bool:
    """Tell whether day numbers would begin far from the years of a column so headed."""
    year = first_year(columns)
    first_day = min(filter(None, map(day_number, days.sample)))
    return year is not None and not epochs_that_fit(first_day, year)


def _year_and_parts(columns: list[Survey]) -> list[Survey]:
    """Return the columns of the year, of its part and of the day, if there are such."""
    years = [column for column in columns if column.holds_years]
    if not years:
        return []
    year = next((column for column in years if column.role == "year"), years[0])
    named = sorted((c for c in columns if c.named_parts), key=_fineness, reverse=True)
    if any(token.may_be_split_year for token in year.dates.values()):
        # The same month beside each split year only tells when that year ends.
        named = [column for column in named if len(set(column.named_parts)) > 1]
    numbered = [c for role in _PART_ROLES for c in columns if c.has_numbers_as(role)]
    all_differ = len(set(year.sample)) == len(year.sample)
    if all_differ and not (year.is_headed or year.has_blanks):
        numbered = []  # Years with one part each are rather data beside a count.
    if not (parts := named + numbered):
        return []
    days = [column for column in columns if column.has_numbers_as("day")]
    return [year, parts[0], *days[:1]]


def _fineness(column: Survey) -> int:
    return max(PER_YEAR.get(token.kind, 52) for token in column.named_parts)
