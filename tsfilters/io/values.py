"""Read the numbers of a table, wide or long, into one column for each series."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.dates.layouts import first_rows
from tsfilters.dates.timeline import date_label
from tsfilters.io.columns import Column, Roles, columns_of, take_rows
from tsfilters.io.grid.cells import check_cells, text_of
from tsfilters.io.naming import column_names, distinct_names, heading_rows
from tsfilters.io.periods import RowDates
from tsfilters.io.table import DatedTable
from tsfilters.support.messages import listing, option, quoted
from tsfilters.support.numbers import (
    DASHES,
    DecimalMark,
    decimal_mark,
    is_missing,
    is_numeric,
    parse_number,
)
from tsfilters.support.typing import Array, IntArray
from tsfilters.support.warnings import warn


def read_values(
    table: DatedTable,
    rows: IntArray,
    columns: Sequence[Column],
    decimal: DecimalMark | None,
    na_values: Collection[Any],
) -> Array:
    """Return the numbers of some columns, refusing any cell that is not one."""
    non_plain = {cell for column in columns for cell in column.non_plain[1]}
    mark = decimal or _decimal_mark(table, columns, non_plain)
    positions = [column.position for column in columns]
    values = take_rows(table.view.orient(table.view.grid.plain), rows)[:, positions]
    for out, column in zip(values.T, columns, strict=True):
        if mark == table.view.grid.likely_mark:
            rest, (codes, cells) = ~column.is_plain, column.non_plain
        else:  # The plain numbers were converted with the other mark.
            rest, codes, cells = np.ones(len(rows), bool), column.codes, column.distinct
        if not cells:
            continue
        numbers = [parse_number(cell, mark) for cell in cells]
        for code, number in enumerate(numbers):
            if number is None or abs(number) == np.inf:
                row = rows[rest][np.argmax(codes == code)]
                raise _not_a_number(
                    table.view.where(row, column.position), cells[code], mark
                )
        out[rest] = np.array(numbers)[codes]
    values[np.isin(values, _missing_numbers(na_values, mark))] = np.nan
    if non_plain & DASHES and any(map(_is_other_mark, non_plain)):
        _dashes_to_zero(values, columns)
    return values


def _decimal_mark(
    table: DatedTable, columns: Sequence[Column], non_plain: set[Any]
) -> DecimalMark:
    grid = table.view.grid
    no_comma = not any(map(_may_have_decimal_comma, non_plain))
    if no_comma and grid.likely_mark == "." and grid.delimiter != ";":
        return "."  # No cell is left that could speak for a comma.
    cells = np.concatenate([column.cells for column in columns])
    try:
        return decimal_mark(cells.tolist(), grid.delimiter)
    except ValueError as error:
        raise ValueError(
            f"{error} Pass {option('decimal', '.')} or {option('decimal', ',')}."
        ) from None


def _may_have_decimal_comma(cell: Any) -> bool:
    """Tell whether a cell has a comma, or points between its thousands."""
    return isinstance(cell, str) and ("," in cell or cell.strip(".").count(".") > 1)


def _not_a_number(where: str, cell: Any, mark: DecimalMark) -> ValueError:
    hint = f"if it means missing, pass it in {option('na_values')}"
    if is_numeric(cell) and parse_number(cell, mark) is None:
        hint = f"its decimal mark is not {mark!r}, so check {option('decimal')}"
    return ValueError(
        f"In {where}, {quoted(cell)} is not a number or a known mark. Correct it; "
        f"{hint}."
    )


def _missing_numbers(na_values: Collection[Any], mark: DecimalMark) -> list[float]:
    """Return the user's marks as numbers, so that -999 matches -999.0 and -999,0."""
    numbers = []
    for given in na_values:
        number = parse_number(given, mark)
        if number is None:  # A shell gives -99.9 as text, whatever the file's mark.
            number = parse_number(given, "." if mark == "," else ",")
        if number is not None:
            with np.errstate(over="ignore"):
                numbers += [number, float(np.float32(number))]  # As Stata stores it
    return numbers


def _is_other_mark(cell: Any) -> bool:
    return cell != "" and cell not in DASHES and is_missing(cell)


def _dashes_to_zero(values: Array, columns: Sequence[Column]) -> None:
    """Where other marks mean missing, a dash among rises and falls is no change."""
    for out, column in zip(values.T, columns, strict=True):
        if (out < 0).any() and not DASHES.isdisjoint(column.non_plain[1]):
            out[[cell in DASHES for cell in column.cells]] = 0.0


def pivot(
    table: DatedTable, rows: RowDates, values: Array, roles: Roles
) -> pd.DataFrame:
    """Return one row for each date, ascending, and one column for each series."""
    length, count, width = len(rows.dates), int(roles.units.max()) + 1, values.shape[1]
    check_cells(length * count * width)
    positions = rows.times * count + roles.units
    if np.bincount(positions).max() > 1:
        row = int(pd.Index(positions).duplicated().argmax())
        raise ValueError(
            f"The date {date_label(rows.dates[rows.times[row]])} appears again in "
            f"{table.where_date(rows.numbers[row])}. Delete the repeat or, if it "
            "belongs to another series, name the columns that tell them apart with "
            f"{option('by')}. If the dates span columns, list them in {option('date')}."
        )
    wide = np.full((length * count, width), np.nan)
    wide[positions] = values
    return pd.DataFrame(
        wide.reshape(length, -1), rows.dates, series_names(table, roles)
    )


def with_empty_series(
    frame: pd.DataFrame, table: DatedTable, valued: list[Column], empty: list[Column]
) -> pd.DataFrame:
    """Put back the columns of a wide table that have a heading and no values."""
    names = dict(zip((c.position for c in valued), frame.columns, strict=True))
    if not empty or not (rows := heading_rows(table, list(names))):
        return frame
    for column in empty:
        name = text_of(table.head[rows[0], column.position])
        # A heading such as "Weights:" introduces the columns after it.
        if not name or name.endswith(":") or column.is_flag or name in names.values():
            continue
        cells = table.view.cells[table.dated.rows, column.position]  # Of any frequency
        if all(map(is_missing, set(cells))):
            names[column.position] = name
    return frame.reindex(columns=[names[position] for position in sorted(names)])


def series_names(table: DatedTable, roles: Roles) -> list[str]:
    """Name the series by their keys, by their headings, or by both."""
    names = column_names(table, [column.position for column in roles.values])
    keys = roles.keys
    if not keys and len(names) == 1 and roles.values[0].is_value_column:
        keys = [c for c in roles.others if c.names_subject and len(c.distinct) == 1][:1]
    if not keys:
        return names
    firsts = first_rows(roles.units)
    units = distinct_names([[k.label_of(c) for c in k.cells[firsts]] for k in keys])
    if len(names) == 1:
        return units
    return [f"{unit}, {name}" for unit in units for name in names]


def series_only_in(
    table: DatedTable, rows: IntArray, read: list[Column], roles: Roles
) -> list[str]:
    """Name the series that have values in some other rows, and none in those `read`."""
    if not rows.size:
        return []
    taken = {column.position for column in read}
    others = [c for c in columns_of(table, rows, ()) if c.position not in taken]
    lost = [c for c in others if not c.is_empty and c.is_numeric and not c.is_flag]
    positions = [column.position for column in lost + roles.values]
    names = column_names(table, positions)[: len(lost)]

    # In a long table, a key may be the same in all the rows that were read.
    fixed = [c for c in roles.others if len(c.distinct) == 1 and not c.is_flag]
    keys = [c for c in roles.keys + fixed if not c.names_frequency]
    if table.view.across or not keys:
        return names
    cells = table.view.cells[:, [key.position for key in keys]]
    seen = dict.fromkeys(map(tuple, cells[np.setdiff1d(table.dated.rows, rows)]))
    new = [unit for unit in dict.fromkeys(map(tuple, cells[rows])) if unit not in seen]
    fields = [[k.label_of(u[i]) for u in [*new, *seen]] for i, k in enumerate(keys)]
    varying = [field for field in fields if len(set(field)) > 1]
    return names + (distinct_names(varying)[: len(new)] if new else [])


def _labels(columns: list[Column]) -> str:
    """Quote the headings of the first few of some columns, cut to 30 characters."""
    names = [(c.headings or [f"number {c.position + 1}"])[-1] for c in columns]
    return listing((n if len(n) <= 30 else n[:30].rstrip() + "..." for n in names), 5)


def warn_of_unread_columns(roles: Roles, across: bool) -> None:
    """Warn of other numbers in a long table, and of text that is no key or flag."""
    if roles.unread:
        warn(
            f"The values are those under {_labels(roles.values)}, and these columns "
            f"are left out: {_labels(roles.unread)}. To read all, give that column "
            "another heading."
        )
    lost = [
        column
        for column in ([] if roles.keys else roles.others)
        if not (column.is_flag or column.marks_footnotes)
        # One text throughout is a unit or a source, unless it is #REF! or the like.
        and (len(column.filled) > 1 or str(column.filled[0]).startswith("#"))
        and max(len(str(cell)) for cell in column.filled) > 2
    ]
    if lost:
        lines = "rows" if across else "columns"
        warn(
            f"These {lines} hold text, and are left out: {_labels(lost)}. Write their "
            "values as numbers, or delete them."
        )


def warn_of_similar_names(frame: pd.DataFrame) -> None:
    """Warn of two series with nearly one name and no date in common."""
    seen: dict[str, str] = {}
    for name in frame.columns.tolist():
        plain = re.sub(r"[\s.]", "", unicodedata.normalize("NFKC", name)).casefold()
        other = seen.setdefault(plain, name)
        if other != name and frame[[other, name]].count(axis=1).max() < 2:
            warn(
                f"{other!r} and {name!r} are read as two series. If they are one, "
                "spell them alike."
            )
