"""Find the dates in a grid of cells, whether they run down or across."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from tsfilters.dates import layouts
from tsfilters.dates.counts import DaySource
from tsfilters.dates.detection import (
    DatedRows,
    DateSource,
    candidates,
    chosen_candidate,
)
from tsfilters.dates.labels import has_remark, without_remark
from tsfilters.dates.layouts import DateCells
from tsfilters.dates.profile import SEARCH_LIMIT, ColumnProfile
from tsfilters.dates.tokens import Hints, tokenize
from tsfilters.io.grid.cells import CellGrid, factorized, text_of
from tsfilters.support.messages import option, quoted
from tsfilters.support.numbers import is_numeric, is_value, starts_as_number
from tsfilters.support.typing import IntArray

_NEARLY_A_NUMBER = re.compile(r"[-+(<>~$€£¥ ]*\d\S*( \S+)?")
_DOWNLOAD_AGAIN = "Download the series again, for a period in which it has values."
NO_VALUES = f"There are dates, but every value is missing. {_DOWNLOAD_AGAIN}"


class NoTableError(ValueError):
    """A sheet has no dates with numbers beside them."""


class OrientedGrid(DateSource):
    """A grid, transposed if `across`, so that later steps see the dates run down."""

    def __init__(self, grid: CellGrid, across: bool, hints: Hints) -> None:
        self.grid, self.across = grid, across
        self.cells = self.orient(grid.cells)
        width = min(self.cells.shape[1], SEARCH_LIMIT)
        days = DaySource(grid.day_numbers, may_assume=grid.delimiter is None)
        super().__init__([self._profile(i) for i in range(width)], hints, days)

    def orient(self, array: np.ndarray) -> np.ndarray:
        """Transpose an array of the grid's shape if the grid is transposed."""
        return array.T if self.across else array

    def where(self, row: int, column: int | None) -> str:
        """Name the position of a cell in the file."""
        assert column is not None
        row, column = (column, row) if self.across else (row, column)
        return f"row {row + 1}, column {column + 1}"

    def _profile(self, position: int) -> ColumnProfile:
        cells = self.cells[:, position]
        return ColumnProfile(
            cells, position, cells[:SEARCH_LIMIT].tolist(), factorize=factorized
        )

    def search(self) -> DatedRows | None:
        """Return the rows that the most likely columns date."""
        found = map(self.read, candidates(self.columns, self.across))
        return next(filter(None, found), None)

    def read_named(self, names: Sequence[str]) -> DatedRows | None:
        """Return the rows that the columns with these headings date."""
        columns = []
        for name in names:
            found = np.argwhere(self.cells[:SEARCH_LIMIT] == name)
            if not found.size:
                raise NoTableError(
                    f"{option('date', name)} is not a heading. Give the name of a "
                    "column."
                )
            columns.append(self._profile(int(found[0, 1])))
        return self.read(chosen_candidate(columns), chosen=True)

    def trusts(self, column: ColumnProfile) -> bool:
        """Trust a column that is headed as the dates. A line may only begin so."""
        return column.has_date_heading and not self.across

    def written(self, columns: Sequence[ColumnProfile]) -> list[DateCells]:
        """Return the cells, with a date that spans several rows beside its values."""
        found = [column.written for column in columns]
        if 4 * found[-1].is_blank.sum() < len(self.cells):
            return found
        beside = self._beside(columns)
        right = beside[beside > (columns[0].position or 0)]
        if len(columns) == 1 and right.size and not self.across:
            found[0] = layouts.forward_fill_dates(
                found[0], self._profile(right[0]).written
            )

        def has_numbers(rows: IntArray) -> bool:
            return any(is_numeric(c) for row in rows for c in self.cells[row, beside])

        return [*found[:-1], layouts.date_over_flags(found[-1], has_numbers)]

    def _beside(self, columns: Sequence[ColumnProfile]) -> IntArray:
        own = [column.position or 0 for column in columns]
        return np.delete(np.arange(self.cells.shape[1]), own)

    def data_rows(self, cells: DateCells, columns: Sequence[ColumnProfile]) -> IntArray:
        """Return the rows that have a date and values. A dated title has no values."""
        kinds, beside = cells.kinds, self._beside(columns)
        has_values = np.asarray(self.orient(self.grid.is_plain)[:, beside].any(axis=1))
        unsure = np.flatnonzero((kinds >= 0) & ~has_values)
        block, known = self.cells[np.ix_(unsure, beside)], cache(is_value)
        has_values[unsure] = [any(map(known, row)) for row in block.tolist()]
        rows = np.flatnonzero((kinds >= 0) & has_values)
        if len(rows) < 2:
            return rows[:0]
        # With the same spelling, a row whose values are all unreadable is data too.
        usual = kinds[unsure] == np.bincount(kinds[rows]).argmax()
        inside = (rows[0] < unsure) & (unsure < rows[-1])
        # But "2020 provisional, subject to revision" under the table is a footnote.
        is_filled = (block != "").any(axis=1)
        for i in np.flatnonzero(is_filled & ~inside):
            if any(has_remark(column.values[unsure[i]]) for column in columns):
                is_filled[i] = any(map(starts_as_number, block[i]))
        has_values[unsure[usual & (inside | is_filled)]] = True
        return np.flatnonzero((kinds >= 0) & has_values)


@dataclass(frozen=True, eq=False)
class DatedTable:
    """An oriented grid, and the date of each of its rows of data."""

    view: OrientedGrid
    dated: DatedRows

    @property
    def date_columns(self) -> list[int]:
        """The positions of the columns that hold the dates."""
        return [c.position for c in self.dated.columns if c.position is not None]

    @property
    def head(self) -> np.ndarray:
        """The rows above the data or, if only the right has labels, those below."""
        above = self.view.cells[: self.dated.rows[0]]
        if self.view.across and (above == "").all():
            return self.view.cells[self.dated.rows[-1] + 1 :]
        return above

    @property
    def undated_rows(self) -> IntArray:
        """The rows that have no date: headings, notes and blank lines."""
        return np.delete(np.arange(len(self.view.cells)), self.dated.rows)

    def where_date(self, row: int) -> str:
        """Name the position in the file of a row's date."""
        return self.view.where(row, self.date_columns[0])


def find_table(grid: CellGrid, date: Sequence[str], hints: Hints) -> DatedTable:
    """Return a grid with its dates. `date` names their columns, if the user did."""
    down, across = OrientedGrid(grid, False, hints), OrientedGrid(grid, True, hints)
    view, dated = down, down.read_named(date) if date else down.search()
    if not date and (dated is None or not _is_first_or_headed(dated.columns[0])):
        # A column far inside a table of dates across may hold dates of release.
        other = across.search()
        if dated is None or (other and not _may_name_series(other, dated)):
            view, dated = across, other
    if dated is None:
        raise _no_table_error(down, across)
    if not date:
        _check_guess(dated, view, across if view is down else down)
    return DatedTable(view, dated)


def _is_first_or_headed(column: ColumnProfile) -> bool:
    return column.position == 0 or bool(column.role) or column.periods_a_year > 1


def _may_name_series(across: DatedRows, down: DatedRows) -> bool:
    """Tell whether headings such as 2019 budget and GDP 2019 are names, not dates."""
    if across.measures is not None:
        return down.columns[0].position not in across.rows
    return all(map(has_remark, across.columns[0].cells_at(across.rows)))


def _check_guess(dated: DatedRows, own: OrientedGrid, other: OrientedGrid) -> None:
    """Refuse to take a named series for the dates while others are headed as such."""
    guess = dated.columns[0]
    labels = [cell for cell in guess.values[: dated.rows[0]] if cell != ""]
    # The guess may be one row of data, whose own date could not be read.
    rivals = [
        (other, column)
        for column in other.columns[: dated.rows[0]]
        if _has_digit(column.values[guess.position]) or dated.measures is not None
    ]
    if dated.measures is None:
        is_named = len(dated.columns) > 1 or guess.hints_at_dates or guess.is_time_index
        cells = guess.cells_at(dated.rows[:SEARCH_LIMIT])
        if is_named or not labels or not all(map(is_numeric, cells)):
            return
        _check_no_counter(own.columns[: guess.position], labels[-1])
        rivals = [(own, column) for column in own.columns] + rivals
    for view, column in rivals:
        if message := _unread_dates(view, column):
            raise ValueError(message)


def _check_no_counter(columns: list[ColumnProfile], label: object) -> None:
    """Refuse to guess where a column before the guessed one counts time."""
    for column in columns:
        if column.may_be_stata_dates:
            raise ValueError(
                f"The dates may be Stata's counts under {quoted(column.name)}, or the "
                f"numbers under {quoted(label)}. Choose with {option('date')}."
            )
        is_time = (
            column.count and column.count.kind == "time" and not column.has_date_heading
        )
        if is_time and column.whole_numbers is not None:
            raise ValueError(
                f"The numbers under {quoted(column.name)} are not dates, and those "
                f"under {quoted(label)} may be a series. If they are the dates, pass "
                f"{option('date', label)}; otherwise add a column of dates."
            )


def _no_table_error(down: OrientedGrid, across: OrientedGrid) -> NoTableError:
    """Point to a cell, if there are dates without numbers, or the reverse."""
    for view in (down, across):
        for column in view.columns:
            if message := _unread_dates(view, column) or _unread_value(view, column):
                return NoTableError(message)
    if len(down.cells) == 1 and any(column.has_date_heading for column in down.columns):
        return NoTableError(f"There are headings, but no rows. {_DOWNLOAD_AGAIN}")
    return NoTableError(
        "No dates with numbers beside them were found. The file needs a column or row "
        "of dates such as 1959Q1, 1959-01-31 or 1959, two or more of them with values; "
        f"check also {option('sep')} and {option('date')}."
    )


def _has_digit(cell: object) -> bool:
    return any(character.isdigit() for character in str(cell))


def _unread_dates(view: OrientedGrid, column: ColumnProfile) -> str | None:
    """Say what is wrong with a column that is headed as the dates and has figures."""
    if not column.has_date_heading:
        return None
    top = column.heading_row + 1
    below = column.values[top : top + SEARCH_LIMIT]
    figures = [row for row, cell in enumerate(below) if _has_digit(cell)]
    unread = [row for row in figures if not tokenize(without_remark(below[row]))]
    if 2 * len(unread) <= (below != "").sum():
        return None
    text = text_of(below[unread[0]])
    remedy = "Write the dates as 1959Q1, 1959-01 or 1959-01-31"
    if column.holds_day_numbers:
        remedy = (
            "If these are day numbers, format them as dates and save the file again"
        )
    elif text.lstrip("-").isdecimal():
        remedy += ", head Stata's counts qdate, mdate or the like"
    return (
        f"In {view.where(top + unread[0], column.position)}, {quoted(text)} is not a "
        f"date, though it is headed {quoted(column.name)}. {remedy}, or name the true "
        f"dates with {option('date')}."
    )


def _unread_value(view: OrientedGrid, column: ColumnProfile) -> str | None:
    """Say what is wrong beside some dates: a cell is like 1.5M, or all are empty."""
    if not column.holds_dates or len(column.sample_dates) < 2:
        return None
    rows = [row for row, cell in enumerate(column.headings) if tokenize(cell)]
    block = view.cells[rows, :SEARCH_LIMIT]
    for (i, position), cell in np.ndenumerate(block):
        is_like = _NEARLY_A_NUMBER.fullmatch(str(cell))
        if is_like and not (is_numeric(cell) or tokenize(cell)):
            return (
                f"In {view.where(rows[i], position)}, {quoted(cell)} is not a number. "
                f"Write the numbers in full, with no unit; check also {option('sep')}."
            )
    beside = np.delete(block, column.position or 0, axis=1)  # Keys may stand there.
    if rows and (beside == "").all(axis=0).any():
        return None if any(map(is_numeric, beside.flat)) else NO_VALUES
    return None
