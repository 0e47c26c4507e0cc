"""Sort the columns of a table into values, keys that tell series apart, and others."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tsfilters.io.columns import Column
from tsfilters.io.date_layouts import combined, first_rows, last_marked
from tsfilters.io.dated_cells import DatedCells, NoTableError
from tsfilters.io.grid.cells import text_of
from tsfilters.support.messages import listing, option
from tsfilters.support.numbers import is_numeric
from tsfilters.support.typing import IntArray


class Roles(NamedTuple):
    """The columns of a table by what they hold, and the unit of each row."""

    values: list[Column]
    keys: list[Column]
    others: list[Column]
    units: IntArray


def sort_columns(
    table: DatedCells, columns: list[Column], times: IntArray, by: Sequence[str]
) -> Roles:
    """Give each column its role. `times` numbers the date of each row."""
    if table.across:
        columns = _without_footnotes(columns)
    else:
        columns = [_labels_filled_down(_spaced_alike(c), times) for c in columns]
    named = [_named(columns, name) for name in by]
    rest = _without(columns, named)
    if not table.across:
        headed = any(column.headings for column in columns)
        rest = [c for c in rest if not (c.is_calendar or (headed and c.is_row_number))]
    numeric = [column for column in rest if column.is_numeric]
    text = _without(rest, numeric)
    the_value = [] if table.across else [c for c in numeric if c.is_the_value][:1]
    keys = named if by or table.across else _keys(numeric, text, times, bool(the_value))
    units = combined([key.codes for key in keys] or [np.zeros_like(times)])
    values = _without(numeric, keys)
    if keys and the_value:
        values = the_value
    elif keys or (the_value and text):
        # A number that never changes within a series describes it, as a base year does.
        values = [column for column in values if _varies(column, units)] or values
    else:
        # Beside the series of a wide table, text with numbers in it is a faulty series.
        values += [c for c in text if c.has_numbers and not c.is_flag]
        values.sort(key=lambda column: column.position)
    if not values:
        raise NoTableError(
            f"There are dates, but no numbers beside them. Check {option('sep')}."
        )
    return Roles(values, keys, _without(text, keys + values), units)


def _without(columns: list[Column], taken: list[Column]) -> list[Column]:
    positions = {column.position for column in taken}
    return [column for column in columns if column.position not in positions]


def _named(columns: list[Column], name: str) -> Column:
    for column in columns:
        if name in column.headings:
            return column
    known = listing(column.headings[-1] for column in columns if column.headings)
    raise ValueError(f"{option('by', name)} is not a heading. Use one of {known}.")


def _without_footnotes(series: list[Column]) -> list[Column]:
    """Drop the notes under a table of dates across, which commas cut into its cells."""
    end = len(series)
    while end > 1 and _is_footnote(series[end - 1]):
        end -= 1
    return series[:end]


def _is_footnote(row: Column) -> bool:
    words = [str(cell) for cell in row.filled if not is_numeric(cell)]
    if not words:
        return False
    if any('"' in text for text in words + row.headings):
        return True  # Quotes within quotes
    is_prose = any(len(text.split()) > 2 for text in words + row.headings)
    return (
        is_prose and not row.is_numeric and not row.has_numbers and "" in row.distinct
    )


def _spaced_alike(column: Column) -> Column:
    """Take labels for one if they differ only in the kind or number of spaces."""
    if column.is_plain.any() or column.is_numeric:
        return column
    labels = [text_of(cell) for cell in column.distinct]
    if len(set(labels)) == len(labels):
        return column
    return replace(column, cells=np.array(labels, dtype=object)[column.codes])


def _labels_filled_down(column: Column, times: IntArray) -> Column:
    """Take a blank for "as above", where a label stands only at each series' start."""
    if column.is_plain.any() or column.is_flag or "" not in column.distinct[1:]:
        return column
    labelled = column.codes != column.distinct.index("")
    steps = np.sign(np.diff(times))
    starts_again = steps != np.sign(steps.sum())
    if not (labelled[1:].any() and starts_again[labelled[1:]].all()):
        return column
    return replace(column, cells=column.cells[last_marked(labelled)])


def _varies(column: Column, units: IntArray) -> bool:
    """Tell whether a column has more than one value within some unit."""
    firsts = first_rows(units)
    top = slice(0, 1000)  # Most series show it at once.
    for rows in (top, slice(None)):
        if (column.cells[rows] != column.cells[firsts[units[rows]]]).any():
            return True
    return False


def _repeats(times: IntArray, keys: Sequence[Column]) -> int:
    """Count the rows whose date and keys an earlier row has."""
    return len(times) - 1 - int(combined([times, *(key.codes for key in keys)]).max())


def _keys(
    numeric: list[Column], text: list[Column], times: IntArray, long: bool
) -> list[Column]:
    """Return the columns that tell series apart. `long` means one column of values."""
    varying = [c for c in text if len(c.distinct) > 1 and not c.is_flag]
    labelled = [c for c in numeric if c.labels and len(c.distinct) > 1]
    if not _repeats(times, []):
        named = [c for c in varying + labelled if c.names_units]
        return [column for column in named if long or column.is_sorted]
    doubtful = [column for column in varying if _may_be_flags(column)]
    keys = _without(varying, doubtful)
    doubtful += [
        column
        for column in numeric
        if column.labels or column.names_units or (long and not column.is_the_value)
    ]
    # Add the doubtful ones only as far as they are needed to end the repeats.
    while doubtful and (left := _repeats(times, keys)):
        doubtful.sort(key=lambda column: _repeats(times, [*keys, column]))
        if _repeats(times, [*keys, doubtful[0]]) == left:
            break
        keys.append(doubtful.pop(0))
    if keys and labelled:  # A label that is fixed for each unit may help to name it.
        units = combined([key.codes for key in keys])
        keys += [c for c in _without(labelled, keys) if not _varies(c, units)]
    return sorted(keys, key=lambda column: column.position)


def _may_be_flags(column: Column) -> bool:
    """Single letters and columns with blanks may be flags, which would cut a series."""
    if column.names_units:
        return False
    return "" in column.distinct or all(len(str(c)) < 2 for c in column.distinct)
