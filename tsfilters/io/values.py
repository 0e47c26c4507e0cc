"""Read the numbers of a table: the plain ones at once, and the rest cell by cell."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from tsfilters.io.columns import Column
from tsfilters.io.dated_cells import DatedCells, take_rows
from tsfilters.support.messages import option, quoted
from tsfilters.support.numbers import (
    DASHES,
    DecimalMark,
    decimal_mark,
    is_missing,
    is_numeric,
    parse_number,
)
from tsfilters.support.typing import Array, IntArray


def read_values(
    table: DatedCells,
    rows: IntArray,
    columns: Sequence[Column],
    decimal: DecimalMark | None,
    na_values: Collection[Any],
) -> Array:
    """Return the numbers of some columns, refusing any cell that is not one."""
    odd = {cell for column in columns for cell in column.odd[1]}
    mark = decimal or _decimal_mark(table, columns, odd)
    positions = [column.position for column in columns]
    values = take_rows(table.turn(table.grid.plain), rows)[:, positions]
    for out, column in zip(values.T, columns, strict=True):
        if mark == table.grid.likely_mark:
            rest, (codes, cells) = ~column.is_plain, column.odd
        else:  # The plain numbers were converted with the other mark.
            rest, codes, cells = np.ones(len(rows), bool), column.codes, column.distinct
        if not cells:
            continue
        numbers = [parse_number(cell, mark) for cell in cells]
        for code, number in enumerate(numbers):
            if number is None or abs(number) == np.inf:
                row = rows[rest][np.argmax(codes == code)]
                raise _refusal(table.where(row, column.position), cells[code], mark)
        out[rest] = np.array(numbers)[codes]
    values[np.isin(values, _missing_numbers(na_values, mark))] = np.nan
    if odd & DASHES and any(map(_is_other_mark, odd)):
        _dashes_to_zero(values, columns)
    return values


def _decimal_mark(
    table: DatedCells, columns: Sequence[Column], odd: set[Any]
) -> DecimalMark:
    grid = table.grid
    no_comma = not any(map(_may_have_decimal_comma, odd))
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


def _refusal(place: str, cell: Any, mark: DecimalMark) -> ValueError:
    hint = f"if it means missing, pass it in {option('na_values')}"
    if is_numeric(cell) and parse_number(cell, mark) is None:
        hint = f"its decimal mark is not {mark!r}, so check {option('decimal')}"
    return ValueError(
        f"In {place}, {quoted(cell)} is not a number or a known mark. Correct it; "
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
        if (out < 0).any() and not DASHES.isdisjoint(column.odd[1]):
            out[[cell in DASHES for cell in column.cells]] = 0.0
