"""Find the dates in a grid of cells, whether they run down or across."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from tsfilters.dates.labels import has_remark
from tsfilters.dates.spacing import DAY, wall_seconds
from tsfilters.dates.spellings import Token
from tsfilters.dates.text import as_index, settle
from tsfilters.dates.tokens import AmbiguousDatesError, Hints, tokenize
from tsfilters.io import date_layouts as layouts
from tsfilters.io.date_columns import (
    SEARCHED,
    Candidate,
    Survey,
    candidates,
    first_year,
)
from tsfilters.io.date_faults import Surveyed, refuse_guess, why_no_table
from tsfilters.io.dated_cells import DatedCells, NoTableError, Turned, is_value
from tsfilters.io.day_numbers import choose_epoch, may_be_day_numbers
from tsfilters.io.fiscal_labels import marked_by_headings, placed_in_calendar
from tsfilters.io.grid.cells import CellGrid
from tsfilters.support.messages import option
from tsfilters.support.numbers import is_numeric, starts_as_number
from tsfilters.support.typing import IntArray


def find_dates(grid: CellGrid, date: Sequence[str], hints: Hints) -> DatedCells:
    """Return a grid with its dates. `date` names their columns, if the user did."""
    down, across = _Finder(grid, False, hints), _Finder(grid, True, hints)
    if date:
        table = down.named(date)
    else:
        table = down.search()
        # A column far inside a table of dates across may hold dates of release.
        if table is None or not down.is_first_or_headed(table):
            other = across.search()
            if table is None or (other and not _may_name_series(other)):
                table = other
        if table is not None:
            refuse_guess(table, down.surveyed, across.surveyed)
    if table is None:
        raise why_no_table(down.surveyed, across.surveyed)
    return table


def _may_name_series(table: DatedCells) -> bool:
    """Tell whether all the dates have remarks, as 2019 budget and 2020 budget do."""
    return all(map(has_remark, table.cells[table.rows, table.date_columns[0]]))


class _Finder:
    """The search in one direction."""

    def __init__(self, grid: CellGrid, across: bool, hints: Hints) -> None:
        self.view, self.hints = Turned(grid, across), hints
        self.cells = self.view.cells
        width = min(self.cells.shape[1], SEARCHED)
        self.columns = [Survey(self.cells, position) for position in range(width)]
        self.surveyed = Surveyed(self.view, self.columns)

    def is_first_or_headed(self, table: DatedCells) -> bool:
        column = self.columns[table.date_columns[0]]
        is_headed = column.role is not None or column.counter_row is not None
        return column.position == 0 or is_headed

    def named(self, names: Sequence[str]) -> DatedCells | None:
        """Return the table that the columns with these headings date."""
        columns = []
        for name in names:
            found = np.argwhere(self.cells[:SEARCHED] == name)
            if not found.size:
                raise NoTableError(
                    f"{option('date', name)} is not a heading. Give the name of a "
                    "column."
                )
            columns.append(Survey(self.cells, int(found[0, 1])))
        if len(columns) > 1:
            return self._table(Candidate(columns), trusted=True)
        if may_be_day_numbers(columns[0].sample):
            return self._table_of_day_numbers(columns[0], chosen=True)
        periods = columns[0].as_stata_periods(chosen=True)
        return self._table(Candidate(columns, stata_periods=periods), trusted=True)

    def search(self) -> DatedCells | None:
        """Return the table of the most likely columns that do hold dates."""
        for candidate in candidates(self.columns):
            first, *parts = candidate.columns
            if candidate.counts_days:
                table = self._table_of_day_numbers(first, chosen=False)
            else:
                headed = first.is_headed and not self.view.across
                trusted = headed or bool(parts or candidate.stata_periods)
                table = self._table(candidate, trusted)
            if table:
                return table
        return None

    def _table_of_day_numbers(self, column: Survey, chosen: bool) -> DatedCells | None:
        """Return the table that counts of days date. The user may have chosen them."""
        spelt = self._written(column)
        epoch = choose_epoch(spelt.cells, self.view.grid, first_year(self.columns))
        days = layouts.day_numbers(spelt, epoch.year)
        table = self._dated(days, [column.position], trusted=chosen)
        if table is None or not (chosen or column.hints_at_dates or _are_months(table)):
            return None
        if not epoch.is_likely:
            raise AmbiguousDatesError(epoch.doubt)
        return replace(table, doubt=epoch.doubt)

    def _written(self, column: Survey) -> layouts.Spelt:
        """Return the cells of one column, with a date written once carried down."""
        return self._carried_down(layouts.as_written(column.column), column)

    def _carried_down(self, spelt: layouts.Spelt, column: Survey) -> layouts.Spelt:
        if self.view.across:
            return spelt
        return layouts.date_written_once(spelt, self.cells, column.position)

    def _spelt(self, candidate: Candidate) -> layouts.Spelt:
        """Apply the rules of the layout that a candidate has."""
        first, *parts = candidate.columns
        if parts:
            columns = [survey.column for survey in candidate.columns]
            return layouts.year_and_parts(columns, parts[0].role)
        if candidate.stata_periods:
            return self._carried_down(candidate.stata_periods, first)
        spelt = layouts.without_remarks(self._written(first))
        if first.holds_years:
            spelt = layouts.early_years(spelt, self.cells, first.role)
        return layouts.year_written_once(spelt, self.cells)

    def _table(self, candidate: Candidate, trusted: bool) -> DatedCells | None:
        """Return the table that some columns date, if they are dates."""
        positions = [column.position for column in candidate.columns]
        return self._dated(self._spelt(candidate), positions, trusted)

    def _dated(
        self, spelt: layouts.Spelt, positions: list[int], trusted: bool
    ) -> DatedCells | None:
        """Settle some spellings. Unless `trusted`, they must be evenly spaced."""
        rows = self._data_rows(spelt, positions)
        if len(rows) < 2:
            return None
        codes, used = pd.factorize(spelt.codes[rows])
        cells = [spelt.cells[code] for code in used]
        try:
            dates = settle(cells, self.hints, codes)
            if not trusted and not _evenly_spaced(dates):
                return None
        except ValueError as error:
            is_first = isinstance(error, AmbiguousDatesError) and positions == [0]
            if trusted or is_first or not all(map(is_numeric, cells)):
                raise
            return None  # Numbers that only looked like dates
        dates = marked_by_headings(dates, self.cells[: rows[0], positions].flat)
        dates = placed_in_calendar(dates, codes, self.hints)
        grid, across = self.view.grid, self.view.across
        carried = spelt.carried[rows]
        return DatedCells(grid, across, positions, rows, dates, codes, carried)

    def _data_rows(self, spelt: layouts.Spelt, positions: list[int]) -> IntArray:
        """Return the rows that have a date and values. A dated title has no values."""
        tokens = [tokenize(cell) for cell in spelt.cells]
        kinds = pd.factorize(np.array([t and t.kind for t in tokens], object))[0]
        kinds = kinds[spelt.codes]  # -1 where there is no date
        beside = np.delete(np.arange(self.cells.shape[1]), positions)
        is_plain = self.view.turn(self.view.grid.is_plain)
        valued = np.asarray(is_plain[:, beside].any(axis=1))
        unsure = np.flatnonzero((kinds >= 0) & ~valued)
        cells, known = self.cells[np.ix_(unsure, beside)], cache(is_value)
        valued[unsure] = [any(map(known, row)) for row in cells.tolist()]
        rows = np.flatnonzero((kinds >= 0) & valued)
        if len(rows) < 2:
            return rows
        # With the same spelling, a row whose values are all unreadable is data too.
        usual = kinds[unsure] == np.bincount(kinds[rows]).argmax()
        inside = (rows[0] < unsure) & (unsure < rows[-1])
        # But "2020 provisional, subject to revision" under the table is a footnote.
        is_filled = (cells != "").any(axis=1)
        for i in np.flatnonzero(is_filled & ~inside):
            if any(map(has_remark, self.cells[unsure[i], positions])):
                is_filled[i] = any(map(starts_as_number, cells[i]))
        valued[unsure[usual & (inside | is_filled)]] = True
        return np.flatnonzero((kinds >= 0) & valued)


def _are_months(table: DatedCells) -> bool:
    """Tell whether the days of a table are all the first of a month, or the last."""
    days = as_index([date for date in table.dates if date.kind == "D"])
    return bool(
        days.is_month_start.all() or (days.is_month_end.all() and len(days) > 2)
    )


def _evenly_spaced(dates: list[Token]) -> bool:
    """Tell dates from numbers that happen to look like them."""
    kind = Counter(date.kind for date in dates).most_common(1)[0][0]
    seconds = wall_seconds(as_index([date for date in dates if date.kind == kind]))
    steps = np.diff(np.unique(seconds))
    if not steps.size:
        return False
    usual = np.sort(steps)[(len(steps) - 1) // 2]
    return bool(
        usual < 3700 * DAY and (abs(steps - usual) <= 0.2 * usual).mean() >= 0.5
    )
