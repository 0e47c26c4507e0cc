"""Make sure that a sheet holds one table, whose dates go with all of its values."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np

from tsfilters.dates.spellings import Token
from tsfilters.dates.text import settle
from tsfilters.dates.tokens import Hints, tokenize
from tsfilters.dates.words import mentions_date
from tsfilters.io.columns import Column
from tsfilters.io.dated_cells import DatedCells
from tsfilters.io.grid.cells import text_of
from tsfilters.support.messages import option, quoted
from tsfilters.support.numbers import is_missing, is_numeric
from tsfilters.support.typing import IntArray, Mask

_REMEDY = "Give each table a file or a sheet of its own"


def _filled(column: Column) -> Mask:
    return np.array([not is_missing(cell) for cell in column.distinct])[column.codes]


def _as_dates(column: Column) -> list[Token] | None:
    """Return the dates of a column that could date a table of its own."""
    is_headed = any(map(mentions_date, column.headings))
    if not is_headed and _opens_with_numbers(column):
        # Nothing says that these are dates, unless they are years in a row.
        if not _are_successive_years(islice(column.filled_in_turn(), 3)):
            return None
        if not _are_successive_years(column.filled):
            return None
    if not all(map(tokenize, column.filled_in_turn())):
        return None
    if not 1 < len(column.filled) == _filled(column).sum():
        return None
    try:
        return settle(column.filled, Hints())
    except ValueError:
        return None


def _opens_with_numbers(column: Column) -> bool:
    if column.is_plain[:3].all():
        return True
    return all(map(is_numeric, islice(column.filled_in_turn(), 3)))


def _are_successive_years(cells: Iterable[Any]) -> bool:
    years = []
    for token in map(tokenize, cells):
        if token is None or token.kind != "Y":
            return False
        years.append(token.year)
    return set(np.diff(years)) in ({1}, {-1})


def without_more_dates(
    table: DatedCells, rows: IntArray, columns: Sequence[Column], chosen: bool
) -> list[Column]:
    """Leave out repeats of the dates, and refuse other dates that lead more values.

    `chosen` tells that the user has named the dates.
    """
    found = {column.position: _as_dates(column) for column in columns}
    valued = [c.position for c in columns if c.is_numeric and not found[c.position]]
    kept = []
    for column in columns:
        dates = found[column.position]
        if not (dates and valued and valued[0] < column.position < valued[-1]):
            kept.append(column)
        elif not chosen:
            _check_same_dates(table, rows[_filled(column)], column, dates)
    return kept


def _check_same_dates(
    table: DatedCells, rows: IntArray, column: Column, dates: list[Token]
) -> None:
    codes = table.codes[np.searchsorted(table.rows, rows)]
    for row, code, date in zip(rows, codes, dates, strict=True):
        own = table.dates[code]
        if date.place == own.place or (date.year == own.year and date.kind != own.kind):
            continue
        remedy = _REMEDY
        if not table.across:
            remedy += f"; if there is only one, pass {option('date')}"
        raise ValueError(
            f"In {table.where(row, column.position)}, "
            f"{quoted(text_of(table.cells[row, column.position]))} seems to date a "
            f"second table. {remedy}."
        )


def check_headings(table: DatedCells, valued: Sequence[Column]) -> None:
    """Refuse a row among the data that heads the series anew, and differently."""
    if table.across:
        return
    positions = [column.position for column in valued]
    known = {tuple(row) for row in table.head[:, positions]}
    undated = table.undated_rows
    for row in undated[(table.rows[0] < undated) & (undated < table.rows[-1])]:
        cells = table.cells[row, positions]
        mostly_filled = 2 * sum(not is_missing(cell) for cell in cells) > len(cells)
        if mostly_filled and tuple(cells) not in known:
            raise ValueError(
                f"Row {row + 1} seems to head a second table. {_REMEDY}, or "
                "delete the row."
            )
