"""Refuse a table whose values would land on the wrong dates, or be dropped unseen."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from tsfilters.dates import labels
from tsfilters.dates.detection import NO_FIRST_YEAR
from tsfilters.dates.parsing import resolve
from tsfilters.dates.spellings import Token
from tsfilters.dates.tokens import Hints, is_year_part, tokenize
from tsfilters.dates.words import mentions_date
from tsfilters.io.columns import Column
from tsfilters.io.grid.cells import text_of
from tsfilters.io.table import DatedTable
from tsfilters.support.messages import option, quoted
from tsfilters.support.numbers import is_numeric, is_value
from tsfilters.support.typing import IntArray
from tsfilters.support.warnings import warn

_REMEDY = "Give each table a file or a sheet of its own"


def check_undated_rows(table: DatedTable) -> None:
    """Refuse a row with numbers and no date, unless it is a heading or a summary."""
    cells, (first, last) = table.view.cells, table.dated.rows[[0, -1]]
    beside = np.delete(np.arange(cells.shape[1]), table.date_columns)
    is_plain = table.view.orient(table.view.grid.is_plain)[last]
    valued = [i for i in beside if is_plain[i] or is_value(cells[last, i])]
    for row in table.undated_rows:
        numbers = [cell for cell in cells[row, beside] if is_numeric(cell)]
        if not numbers:
            continue
        label = " ".join(text_of(c) for c in cells[row, table.date_columns] if c != "")
        if row < first and _lacks_only_its_year(table, row):
            raise ValueError(f"In {table.where_date(row)}: {NO_FIRST_YEAR}")
        is_summary = _is_summary(table, row, label)
        if first < row < last:
            # Here "2005, mean of 9 months" would stand in for a date.
            is_data = not is_summary or bool(re.search(r"\d", label))
        else:
            is_data = _continues_table(table, row, label, numbers)
            if not is_summary and any(map(is_numeric, cells[row, valued])):
                is_data |= row == last + 1 and not label
                is_data |= is_year_part(label) or labels.is_mistyped_date(label)
        if is_data and not labels.is_span(label, table.dated.dates):
            found = f"{quoted(label)} is not a date" if label else "there is no date"
            raise ValueError(
                f"In {table.where_date(row)}, {found}, but there are numbers beside "
                "it. Correct the date, or delete those cells."
            )


def _lacks_only_its_year(table: DatedTable, row: int) -> bool:
    """Tell whether a row has a month or a quarter, and a blank for the year."""
    year, *parts = (text_of(cell) for cell in table.view.cells[row, table.date_columns])
    if year or not parts:
        return False
    return is_year_part(parts[0]) or (parts[0].isdecimal() and int(parts[0]) <= 12)


def _is_summary(table: DatedTable, row: int, label: str) -> bool:
    """Tell whether a row is labelled Total or the like, in place of its date or key."""
    if label:
        return labels.is_summary(label)
    cells = table.view.cells
    # Where the data have the key Total too, it is a series that has lost its date.
    return any(
        labels.is_summary(str(cell)) and cell not in cells[table.dated.rows, position]
        for position, cell in enumerate(cells[row])
    )


def _continues_table(
    table: DatedTable, row: int, label: str, numbers: list[Any]
) -> bool:
    """Tell whether a row beyond the table, such as 2020 (so far), carries it on."""
    dated = table.dated
    near, far = (0, -1) if row < dated.rows[0] else (-1, 0)
    adjoins = abs(row - dated.rows[near]) == 1
    end, other_end = (dated.dates[dated.codes[i]] for i in (near, far))
    if not label or labels.is_cut_sentence(label, numbers, end):
        return False
    if adjoins:
        # 238 (flash) follows Stata's 237.
        count = text_of(dated.columns[0].values[dated.rows[near]])
        is_count = len(count) > 1 and count.isdecimal() and not tokenize(count)
        if is_count and re.match(rf"\d{{{len(count)}}}(?!\d)", label):
            return True
        # Q4 (so far) follows Q3, under a year that is written once.
        if dated.carried.any() and is_year_part(re.split("[ (]", label)[0]):
            return True
    return labels.continues_dates(label, end, other_end, adjoins)


def warn_of_two_year_spans(table: DatedTable) -> None:
    """Warn of a 2016-17 among plain years, which may be a mean of two of them."""
    dated = table.dated
    years = [
        (d, c) for d, c in zip(dated.dates, dated.cells, strict=True) if d.kind == "Y"
    ]
    spans = [(date, cell) for date, cell in years if date.split]
    if 0 < 2 * len(spans) < len(years):
        date, cell = spans[0]
        warn(
            f"{quoted(cell)} stands among plain years, and is read as {date.year}. If "
            "it sums up two years, delete it and its values."
        )


def drop_repeated_dates(
    table: DatedTable, rows: IntArray, columns: Sequence[Column], chosen: bool
) -> list[Column]:
    """Leave out repeats of the dates, and refuse the dates of a second table.

    `chosen` tells that the user has named the dates.
    """
    found = {column.position: _own_dates(column) for column in columns}
    valued = [c.position for c in columns if c.is_numeric and not found[c.position]]

    def is_among_values(position: int) -> bool:
        return bool(valued) and valued[0] < position < valued[-1]

    # The dates that were found may themselves be those of the second table.
    is_second = is_among_values(table.date_columns[0])
    kept = []
    for column in columns:
        dates, is_inside = found[column.position], is_among_values(column.position)
        if not (dates and is_inside):
            kept.append(column)
        is_first = is_second and column.position < valued[0]
        if dates and (is_inside or is_first) and not chosen:
            _check_same_dates(table, rows[column.is_filled], column, dates)
    return kept


def _own_dates(column: Column) -> list[Token] | None:
    """Return the dates of a column that could date a table of its own."""
    top = list(islice(column.iter_filled(), 3))
    if not all(map(tokenize, top)):
        return None
    # Nothing says that plain numbers are dates, unless they are successive years.
    is_bare = all(map(is_numeric, top)) and not any(map(mentions_date, column.headings))
    if is_bare and not (_is_run_of_years(top) and _is_run_of_years(column.filled)):
        return None
    if not 1 < len(column.filled) == column.is_filled.sum():
        return None
    try:
        return resolve(column.filled, Hints())
    except ValueError:
        return None


def _is_run_of_years(cells: list[Any]) -> bool:
    years = [t.year if t and t.kind == "Y" else np.nan for t in map(tokenize, cells)]
    return set(np.diff(years)) in ({1}, {-1})


def _check_same_dates(
    table: DatedTable, rows: IntArray, column: Column, dates: list[Token]
) -> None:
    codes = table.dated.codes[np.searchsorted(table.dated.rows, rows)]
    for row, code, date in zip(rows, codes, dates, strict=True):
        own = table.dated.dates[code]
        if date.key == own.key or (date.year == own.year and date.kind != own.kind):
            continue
        remedy = _REMEDY
        if not table.view.across:
            remedy += f"; if there is only one, pass {option('date')}"
        raise ValueError(
            f"In {table.view.where(row, column.position)}, "
            f"{quoted(text_of(table.view.cells[row, column.position]))} seems to date "
            f"a second table. {remedy}."
        )


def check_headings(table: DatedTable, valued: Sequence[Column]) -> None:
    """Refuse a row among the data that heads the series anew, and differently."""
    if table.view.across:
        return
    positions = [column.position for column in valued]
    known = {tuple(row) for row in table.head[:, positions]}
    undated, (first, last) = table.undated_rows, table.dated.rows[[0, -1]]
    for row in undated[(first < undated) & (undated < last)]:
        cells = table.view.cells[row, positions]
        has_words = 2 * sum(not (c == "" or is_value(c)) for c in cells) > len(cells)
        if has_words and tuple(cells) not in known:
            raise ValueError(
                f"Row {row + 1} seems to head a second table. {_REMEDY}, or "
                "delete the row."
            )
