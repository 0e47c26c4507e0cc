"""Read a file of time series as an agency or a spreadsheet wrote it.

The steps, in the order of `_series_of`, and the modules that hold their rules:

1. Cut the file into cells: `grid`.
2. Find the dates, by the rules of `dates.detection`: `table`, `checks`.
3. Tell values from keys and remarks: `columns`.
4. Give each series its numbers and its name: `values`, `naming`, `vintages`.
5. Choose the frequency: `periods`.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.fiscal import warn_of_fiscal_labels
from tsfilters.dates.frequency import Frequency, per_year_of
from tsfilters.dates.tokens import Hints
from tsfilters.io.checks import (
    check_headings,
    check_undated_rows,
    drop_repeated_dates,
    warn_of_two_year_spans,
)
from tsfilters.io.columns import Column, classify_columns, columns_of
from tsfilters.io.grid.cells import CellGrid, text_of
from tsfilters.io.grid.formats import load
from tsfilters.io.naming import heading_rows
from tsfilters.io.periods import (
    WrongFrequencyError,
    on_other_frequencies,
    rows_to_read,
    stack_parts,
    to_period_index,
)
from tsfilters.io.table import NO_VALUES, DatedTable, NoTableError, find_table
from tsfilters.io.values import (
    pivot,
    read_values,
    series_only_in,
    warn_of_similar_names,
    warn_of_unread_columns,
    with_empty_series,
)
from tsfilters.io.vintages import (
    as_vintages,
    has_revisions,
    pivot_vintages,
    take_validity,
)
from tsfilters.support.checks import choice, flag, is_integer, is_number
from tsfilters.support.messages import listing, option
from tsfilters.support.numbers import DecimalMark
from tsfilters.support.warnings import warn


class _Options(NamedTuple):
    hints: Hints
    date: list[str]
    by: list[str]
    decimal: DecimalMark | None
    na_values: list[Any]


def read(
    path: str | os.PathLike[str],
    *,
    freq: Frequency | None = None,
    sheet: str | int | None = None,
    date: str | Sequence[str] | None = None,
    by: str | Sequence[str] | None = None,
    decimal: DecimalMark | None = None,
    dayfirst: bool | None = None,
    na_values: str | float | Sequence[str | float] | None = None,
    sep: str | None = None,
    encoding: str | None = None,
    fiscal_start: int | None = None,
) -> pd.DataFrame:
    """Read the time series in a CSV, TSV, gzip, Excel or Stata file.

    The dates may run down or across, and the table may be long, with key columns.
    Titles, notes and flags are passed over. The keywords are needed only where a
    file is ambiguous, and the error then names the one to give.

    Parameters
    ----------
    path : str or path
        A file of up to 250 MB, also once unpacked, and 20 million cells.
    freq : str or float, optional
        The frequency to take from a file that has several.
    sheet : str or int, optional
        The name of the sheet, or its position from 0, if several have data.
    date : str or list of str, optional
        The heading of the dates, or those of the year and its part.
    by : str or list of str, optional
        The headings of the keys that tell the series of a long table apart.
    decimal : {".", ","}, optional
        The decimal mark.
    dayfirst : bool, optional
        Whether 3/1/1959 is in January.
    na_values : str, float or list, optional
        More marks for a missing value, such as -999, which also matches -999.0.
    sep : str, optional
        The delimiter of a text file.
    encoding : str, optional
        The encoding of a text file. The default is what a byte-order mark says,
        then UTF-8, and then Windows-1252.
    fiscal_start : int, optional
        The month, 1 to 12, in which a fiscal year such as 2011-12 or FY2012 begins.
        Its Q1 begins in that month, and FY2012 is the year that ends in 2012.

    Returns
    -------
    DataFrame
        Floats on an ascending PeriodIndex, with one column for each series that
        has a value. A real-time data set has one for each vintage, oldest first.
    """
    hints = Hints(
        None if freq is None else per_year_of(freq),
        None if dayfirst is None else flag("dayfirst", dayfirst),
        None if fiscal_start is None else _month(fiscal_start),
    )
    choice("decimal", decimal, (None, ".", ","))
    options = _Options(hints, _texts(date), _texts(by), decimal, _as_list(na_values))
    path = Path(path).expanduser()
    sheets: list[CellGrid] = []
    try:
        sheets = load(path, encoding, sep)
        return _only_table(_chosen(sheets, sheet), options)
    except ValueError as error:
        message = f"{path.name}: {error}"
        if (
            any(s.guessed_encoding for s in sheets)
            and option("encoding") not in message
        ):
            message += " The file is not UTF-8. Unless it is Windows-1252, pass "
            message += f"{option('encoding')}."
        raise ValueError(message) from None


def _month(given: Any) -> int:
    message = (
        f"{option('fiscal_start', given)} is not a month. Give its number, from 1 to "
        "12, such as 4 for April."
    )
    if not is_number(given):
        raise TypeError(message)
    if given not in range(1, 13):
        raise ValueError(message)
    return int(given)


def _as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if pd.api.types.is_list_like(given) else [given]


def _texts(given: Any) -> list[str]:
    return [text_of(one) for one in _as_list(given)]


def _chosen(sheets: list[CellGrid], wanted: str | int | None) -> list[CellGrid]:
    """Return the sheet of that name or position. A shell gives a position as text."""
    if wanted is None:
        return sheets
    names = [sheet.name for sheet in sheets]
    if names == [""]:
        raise ValueError(
            f"{option('sheet', wanted)} is for Excel files, and this is not one. Leave "
            "it out."
        )
    positions = [str(position) for position in range(-len(sheets), len(sheets))]
    is_position = str(wanted) in positions
    if str(wanted) in names and not (is_position and is_integer(wanted)):
        return [sheets[names.index(str(wanted))]]
    if is_position:
        return [sheets[int(wanted)]]
    raise ValueError(
        f"There is no {option('sheet', wanted)}. Use one of {listing(names)}, or a "
        "position from 0."
    )


def _only_table(sheets: list[CellGrid], options: _Options) -> pd.DataFrame:
    """Read the one sheet that has data at the wanted frequency."""
    found: dict[str, pd.DataFrame | ValueError] = {}
    failure: ValueError = NoTableError("The file is empty. Download or save it again.")
    for sheet in sheets:
        if not any(cell != "" for cell in sheet.cells.flat):
            continue
        try:
            found[sheet.name] = _series_of(sheet, options)
        except (NoTableError, WrongFrequencyError) as error:
            if not isinstance(failure, WrongFrequencyError):  # That one tells more.
                failure = error
        except ValueError as error:
            found[sheet.name] = error
    if len(found) > 1:
        raise ValueError(
            f"The sheets {listing(found)} all have data. Choose one with "
            f"{option('sheet')}."
        )
    result = next(iter(found.values()), failure)
    if isinstance(result, ValueError):
        raise result
    return result


def _series_of(grid: CellGrid, options: _Options) -> pd.DataFrame:
    hints, na_values = options.hints, options.na_values
    table = find_table(grid, options.date, hints)
    check_undated_rows(table)
    table.dated.check_order(table.where_date)
    rows = rows_to_read(table.dated, hints.per_year)

    columns = columns_of(table, rows.numbers, na_values + _texts(na_values))
    empty = [column for column in columns if column.is_empty]
    columns = [column for column in columns if not column.is_empty]
    validity = None
    if not options.by:
        validity, columns = take_validity(columns)
    columns = drop_repeated_dates(table, rows.numbers, columns, bool(options.date))
    roles = classify_columns(table, columns, empty, rows, options.by)
    if not roles.values:
        raise _no_values_error(options)
    check_headings(table, roles.values)

    values = read_values(table, rows.numbers, roles.values, options.decimal, na_values)
    if validity and has_revisions(validity, rows, roles):
        frame = pivot_vintages(table, rows, values, roles, validity, hints)
    else:
        frame = pivot(table, rows, values, roles)
    # The frame repeats the columns of values, in their order, for each unit.
    beyond = _beyond_headings(table, columns, roles.values)
    unnamed = frame.columns[np.resize(beyond, frame.shape[1])]

    # Long tables and those with dates across routinely list countries with no data.
    is_wide = not (table.view.across or roles.is_long or validity)
    if is_wide:
        frame = with_empty_series(frame, table, roles.values, empty)
    frame = stack_parts(frame, hints, table.dated.dates)
    is_empty = frame.isna().all()
    if is_empty.all():
        raise _no_values_error(options)
    frame = frame.dropna(axis=1, how="all")
    frame = to_period_index(frame, hints.per_year, [n for n in unnamed if n in frame])

    other_rows = np.setdiff1d(table.dated.rows, rows.numbers, assume_unique=True)
    if left_out := series_only_in(table, other_rows, columns, roles):
        warn(on_other_frequencies(left_out))
    if is_wide and is_empty.any():
        warn(
            "These columns have no values, and are left out: "
            f"{listing(is_empty.index[is_empty], 5)}. Fill or delete them."
        )
    warn_of_unread_columns(roles, table.view.across)
    warn_of_similar_names(frame)
    warn_of_two_year_spans(table)
    if grid.guessed_encoding and not all(name.isascii() for name in frame.columns):
        warn(
            "The file is not UTF-8, and was read as Windows-1252. If the names look "
            f"wrong, pass {option('encoding')}."
        )
    if table.dated.warning:
        warn(table.dated.warning)
    warn_of_fiscal_labels(table.dated.dates, frame.index, hints)
    return as_vintages(frame)


def _no_values_error(options: _Options) -> NoTableError:
    """Say that no value is left, and which options may have taken them all."""
    given = [option(name) for name in ("by", "na_values") if getattr(options, name)]
    if not given:
        return NoTableError(NO_VALUES)
    return NoTableError(
        f"{NO_VALUES} If the file has values, take them out of {' or '.join(given)}."
    )


def _beyond_headings(
    table: DatedTable, columns: list[Column], valued: list[Column]
) -> list[bool]:
    """Tell which columns of values lie past the end of the lines that head them."""
    if table.view.across:
        return [False] * len(valued)
    headings = heading_rows(table, [column.position for column in columns])
    width = max(table.view.grid.lengths[headings], default=table.view.cells.shape[1])
    return [column.position >= width for column in valued]
