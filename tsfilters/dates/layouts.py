"""The layouts in which one or more columns give the dates of their rows."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.labels import without_remark
from tsfilters.dates.spellings import PER_YEAR, YEARS, Token
from tsfilters.dates.tokens import is_whole_year, is_year_part, tokenize
from tsfilters.support.checks import is_number
from tsfilters.support.numbers import is_value
from tsfilters.support.typing import IntArray, Mask

_YEAR_NUMBER = re.compile(r"([1-9]\d{0,3})(?:\.0)?", re.ASCII)


class DateCells(NamedTuple):
    """The date of each row as it is written: `cells[codes[row]]`, or "" for none.

    `carried` tells which rows take their year from a row above.
    """

    cells: list[Any]
    codes: IntArray
    carried: Mask

    def map(self, function: Callable[[Any], Any]) -> "DateCells":
        """Apply a function to each distinct cell."""
        return self._replace(cells=[function(cell) for cell in self.cells])

    def where(self, test: Callable[[Any], Any]) -> Mask:
        """Tell which rows have a cell that passes a test."""
        return np.array([bool(test(cell)) for cell in self.cells], bool)[self.codes]

    def with_rows(self, rows: Sequence[int] | IntArray, cells: list) -> "DateCells":
        """Give some rows other cells."""
        more, distinct = pd.factorize(np.fromiter(cells, object, len(cells)))
        codes = self.codes.copy()
        codes[rows] = len(self.cells) + more
        return self._replace(cells=[*self.cells, *distinct], codes=codes)

    @property
    def is_blank(self) -> Mask:
        """Which rows have an empty cell."""
        return self.where(lambda cell: cell == "")

    @property
    def kinds(self) -> IntArray:
        """For each row, a number for the kind of its date, or -1 if it has none."""
        kinds = [token and token.kind for token in map(tokenize, self.cells)]
        return pd.factorize(np.array(kinds, object))[0][self.codes]


def group_ids(codes: Sequence[IntArray]) -> IntArray:
    """Number the distinct combinations of codes, in the order in which they appear."""
    both = codes[0]
    for more in codes[1:]:
        both = pd.factorize(both * (int(more.max()) + 1) + more)[0]
    return both


def first_rows(codes: IntArray) -> IntArray:
    """Return the first row of each code, where they are numbered as they appear."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))


def ffill_indexer(marked: Mask) -> IntArray:
    """Return for each row the nearest marked one at or above it, or else the first."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), 0))


def year_and_parts(columns: Sequence[DateCells], role: str | None) -> DateCells:
    """2019 | Q1, or 2019 | 1 | 31. A year may stand once for the rows under it.

    `role` is what the heading of the second column says that it holds.
    """
    years, *parts = (column.map(without_remark) for column in columns)
    has_year = ~years.is_blank
    above = years.codes[ffill_indexer(has_year)]
    codes = group_ids([years.codes, above, *(part.codes for part in parts)])
    labels = [year_label(cell) or _as_word(cell) for cell in years.cells]
    parts = [part.map(_as_word) for part in parts]
    cells = []
    for row in first_rows(codes):
        rest = [word for part in parts if (word := part.cells[part.codes[row]])]
        if len(rest) == 1 and rest[0].isdigit():
            letter = role if role in PER_YEAR else ":"
            cells.append(f"{labels[above[row]]}{letter}{rest[0]}")
        elif rest:
            cells.append(" ".join([labels[above[row]], *rest]))
        else:
            cells.append(years.cells[years.codes[row]])
    # A date is the same whether its year is written beside it or above.
    same, distinct = pd.factorize(np.array(cells, object))
    return DateCells(distinct.tolist(), same[codes], ~has_year)


def _as_word(cell: Any) -> str:
    return f"{cell:g}" if is_number(cell) else str(cell).removesuffix(".0")


def year_label(cell: Any, kinds: Sequence[str] = ("Y",)) -> str | None:
    """Write the year of a date of some kinds, in a form that a month can follow."""
    token = tokenize(cell)
    if token is None or not (token.kind in kinds or token.may_be_split_year):
        return None
    if token.split or token.may_be_split_year:
        return f"{token.year}-{token.year + 1}"
    return f"FY{token.year:02}" if token.fiscal else f"{token.year:02}"


def forward_fill_years(dates: DateCells, row_at: Callable[[int], list]) -> DateCells:
    """2019 Q1, Q2, Q3 in one column, or 2019 on a row of its own above Q1, Q2, Q3.

    `row_at` returns the filled cells of a row of the table.
    """
    parts = set(filter(is_year_part, dates.cells))
    if not parts:
        return dates
    parts.update(filter(is_whole_year, dates.cells))
    years = [year_label(cell, list(PER_YEAR)) for cell in dates.cells]
    rows, cells, year = [], [], None
    for row, code in enumerate(dates.codes.tolist()):
        if years[code]:
            year = years[code]
        elif year and dates.cells[code] in parts:
            rows.append(row)
            cells.append(f"{year} {dates.cells[code]}")
        elif year and row_at(row):
            year = None  # A date in a title does not reach past the headings.
    carried = dates.carried.copy()
    carried[rows] = True
    return dates.with_rows(rows, cells)._replace(carried=carried)


def forward_fill_dates(dates: DateCells, labels: DateCells) -> DateCells:
    """2019 | North, then blank | South: one date for a row of each series.

    That is how a pivot table is laid out. The labels must repeat.
    """
    is_repeated = np.bincount(labels.codes)[labels.codes] > 1
    is_label = labels.where(lambda cell: cell != "" and not is_value(cell))
    continues = dates.is_blank & is_repeated & is_label
    return dates._replace(codes=dates.codes[ffill_indexer(~continues)])


def date_over_flags(dates: DateCells, has_numbers: Callable[[Any], bool]) -> DateCells:
    """2019 | flag, then blank | value: a date spans two or three rows, the flag first.

    `has_numbers` tells whether there is a number in any of some rows.
    """
    is_blank = np.append(dates.is_blank, [True, True])
    rows = np.flatnonzero(dates.where(lambda c: tokenize(c) or is_year_part(c)))
    for shift in (1, 2):
        if not is_blank[rows + shift].all() or has_numbers(rows + shift - 1):
            break
        moved = rows[rows + shift < len(dates.codes)]
        if has_numbers(moved + shift):
            codes = dates.codes.copy()
            codes[moved], codes[moved + shift] = codes[moved + shift], codes[moved]
            return dates._replace(codes=codes)
    return dates


def early_years(
    dates: DateCells, role: str | None, row_at: Callable[[int], list]
) -> DateCells:
    """1, 730, 1000, 1820: years of fewer than four digits, as in Maddison's data."""
    years = np.array([_year_number(cell) for cell in dates.cells])
    early, late = years[(years > 0) & (years < YEARS[0])], years[years >= YEARS[0]]
    if not (early.size and late.size):
        return dates
    if role != "year":  # They may only count the rows.
        is_ancient = 1 in early and 999 not in early
        if not (is_ancient and (role == "date" or late.min() < 1700)):
            return dates
    rows = np.flatnonzero(years[dates.codes])
    # A printed table may number its columns 1, 2, 3 under the headings.
    top = [_year_number(cell) for cell in row_at(rows[0])]
    if len(top) > 1 and top == list(range(1, len(top) + 1)):
        rows = rows[1:]
    if np.sign(np.diff(years[dates.codes[rows]])).sum() < 0:
        rows = rows[::-1]
    rising = years[dates.codes[rows]].tolist()
    found = _early_positions(rising)
    return dates.with_rows(rows[found], [Token("Y", rising[i]) for i in found])


def _year_number(cell: Any) -> int:
    found = _YEAR_NUMBER.fullmatch(str(cell))
    return int(found[1]) if found and int(found[1]) <= YEARS[-1] else 0


def _early_positions(years: list[int]) -> list[int]:
    """Return where short numbers lead up to a later year, and are not typing errors."""
    found, leads_on = [], False
    for i in reversed(range(len(years))):
        year = years[i]
        if year >= YEARS[0]:
            leads_on = True
        elif leads_on:
            following = years[i + 1]
            before = years[i - 1] if i else 0
            fills_a_gap = before >= YEARS[0] and following - before in (1, 2)
            is_typo = following >= YEARS[0] and (
                fills_a_gap or _is_truncated(year, following - 1)
            )
            leads_on = year <= following and not is_typo
            if leads_on:
                found.append(i)
    return found


def _is_truncated(number: int, year: int) -> bool:
    """Tell whether a number is a year that has lost digits, as 99 or 199 for 1999."""
    if number <= 9 or number == year:
        return False
    return bool(re.search(".*".join(str(number)), str(year)))
