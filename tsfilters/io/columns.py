"""What each column holds: values, keys that tell series apart, or neither."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.layouts import ffill_indexer, first_rows, group_ids
from tsfilters.dates.profile import ColumnProfile
from tsfilters.dates.words import role_of
from tsfilters.io.grid.cells import factorized, text_of
from tsfilters.io.periods import RowDates
from tsfilters.io.table import DatedTable
from tsfilters.support.messages import listing, option
from tsfilters.support.numbers import is_missing, is_numeric, is_value, starts_as_number
from tsfilters.support.typing import IntArray, Mask

_VALUE = re.compile(r"(obs.?)?(value|valeur|wert|valor)|observation value")
_FLAG = re.compile(
    r"flag|status|(?<![a-z])(foot|end|obs)?note"
    r"|comment|remark|(?<![a-z])qualit|conf\b|conf_"
)
_SUBJECT = re.compile(
    r"(ref.?)?area|geo\b.*|countr.*|location|region|state|entity|pays|land|pa[ií]s|"
    r"series.*|variable|indicator.*|iso.*"
)
_FREQUENCY = re.compile(r".*(freq|fréq|periodicit|time.?format).*")
_CODE = re.compile(r"(.*[ _])?(id|code)")
_FOOTNOTE_MARK = re.compile(r"\(\d\d?\)")


@dataclass(frozen=True, eq=False)
class Column:
    """A column of the data rows.

    Attributes
    ----------
    cells : ndarray
        The cell of each row.
    is_plain : ndarray
        Which of them are already known to be numbers.
    labels : mapping
        The label of each number, if it is a labelled variable from Stata.
    """

    position: int
    headings: list[str]
    cells: np.ndarray
    is_plain: Mask
    labels: Mapping[Any, Any]

    @cached_property
    def _factorized(self) -> tuple[IntArray, list[Any]]:
        return factorized(self.cells)

    @property
    def codes(self) -> IntArray:
        """For each row, the position of its cell in `distinct`."""
        return self._factorized[0]

    @property
    def distinct(self) -> list[Any]:
        """The distinct cells, in the order in which they appear."""
        return self._factorized[1]

    @cached_property
    def filled(self) -> list[Any]:
        """The distinct cells that are not missing."""
        return [cell for cell in self.distinct if not is_missing(cell)]

    @property
    def is_filled(self) -> Mask:
        """Which rows have a cell that is not missing."""
        return np.array([not is_missing(cell) for cell in self.distinct])[self.codes]

    def iter_filled(self) -> Iterator[Any]:
        """Yield the cells that are not missing, for a test that may stop early."""
        return (cell for cell in self.cells if cell != "" and not is_missing(cell))

    @cached_property
    def non_plain(self) -> tuple[IntArray, list[Any]]:
        """The cells that are not plain numbers, as codes into the distinct ones."""
        if self.is_plain.all():
            return np.empty(0, dtype=np.int64), []
        if not self.is_plain.any():
            return self._factorized
        codes, distinct = pd.factorize(self.cells[~self.is_plain])
        return codes, distinct.tolist()

    @cached_property
    def is_empty(self) -> bool:
        """Whether all its cells are missing."""
        return not self.is_plain.any() and all(map(is_missing, self.distinct))

    def _headed(self, pattern: re.Pattern[str]) -> bool:
        return bool(self.headings and pattern.fullmatch(self.headings[-1].lower()))

    @property
    def is_value_column(self) -> bool:
        """Whether it is headed as the one column of values in a long table."""
        return self._headed(_VALUE)

    @property
    def names_subject(self) -> bool:
        """Whether it is headed as the region or the variable of a series."""
        return self._headed(_SUBJECT)

    @property
    def is_id_column(self) -> bool:
        """Whether it is headed as something that tells series apart."""
        return (self.names_subject or self._headed(_CODE)) and not self.is_flag

    @property
    def names_frequency(self) -> bool:
        """Whether it is headed as the frequency of each row."""
        return self._headed(_FREQUENCY)

    @property
    def is_flag(self) -> bool:
        """Whether it is headed as remarks on single values."""
        return any(_FLAG.search(heading.lower()) for heading in self.headings)

    @property
    def marks_footnotes(self) -> bool:
        """Whether it is only a few (1) or (2), which are then not negative numbers."""
        if self.is_plain.any():
            return False
        if not all(_FOOTNOTE_MARK.fullmatch(str(cell)) for cell in self.filled):
            return False
        return self.is_flag or not self.headings or "" in self.distinct

    @cached_property
    def is_numeric(self) -> bool:
        """Whether its cells are, or were meant to be, mostly numbers."""
        if self.marks_footnotes:
            return False
        if self.is_plain.any() and all(
            c == "" or is_value(c) for c in self.non_plain[1]
        ):
            return True
        sample = self.filled[:: max(len(self.filled) // 50, 1)]
        if 2 * sum(map(is_numeric, sample)) >= len(sample):
            return True
        like = sum(map(starts_as_number, sample))
        return 2 * like > len(sample) and 2 * len(self.filled) > len(self.cells)

    @property
    def has_numbers(self) -> bool:
        """Whether any cell is a number."""
        return any(map(is_numeric, self.filled)) and not self.marks_footnotes

    @property
    def is_row_number(self) -> bool:
        """Whether it is the unheaded first column that pandas and R write."""
        if self.position != 0 or self.headings:
            return False
        all_differ = len(self.distinct) == len(self.cells)
        return all_differ and all(text_of(cell).isdecimal() for cell in self.distinct)

    @property
    def is_sorted(self) -> bool:
        """Whether the rows of each cell stand together."""
        return bool((np.diff(self.codes) >= 0).all())

    @property
    def describes_dates(self) -> bool:
        """Whether it only repeats or describes the dates."""
        name = self.headings[-1] if self.headings else ""
        if role_of(name) is None and is_numeric(next(self.iter_filled())):
            return False  # Most columns, and so this comes first.
        return ColumnProfile(self.cells, self.position, [name]).only_describes_dates

    def label_of(self, cell: Any) -> str:
        """Return a cell as a part of the name of a series."""
        return text_of(self.labels.get(cell, cell))


def take_rows(array: np.ndarray, rows: IntArray) -> np.ndarray:
    """Return some rows, given in ascending order. If they adjoin, nothing is copied."""
    if rows[-1] - rows[0] + 1 == len(rows):
        return array[rows[0] : rows[-1] + 1]
    return array[rows]


def columns_of(
    table: DatedTable, rows: IntArray, marks: Collection[Any]
) -> list[Column]:
    """Return the columns, other than those of the dates.

    A cell that is one of the user's `marks` for a missing value is left blank.
    """
    cells = take_rows(table.view.cells, rows)
    is_plain = take_rows(table.view.orient(table.view.grid.is_plain), rows)
    if marks:
        marked = pd.Series(cells.ravel(), dtype=object).isin(marks).to_numpy()
        marked = marked.reshape(cells.shape)
        cells, is_plain = np.where(marked, "", cells), is_plain & ~marked
    is_plain = np.asfortranarray(is_plain)  # It is read column by column.
    labels = {} if table.view.across else table.view.grid.value_labels
    found = []
    for i, above in enumerate(table.head.T.tolist()):
        if i not in table.date_columns:
            headings = [text_of(cell) for cell in above if cell != ""]
            column = Column(i, headings, cells[:, i], is_plain[:, i], labels.get(i, {}))
            found.append(column)
    return found


class Roles(NamedTuple):
    """The columns of a table by what they hold, and the unit of each row.

    `unread` are numbers that vary beside the one column of values in a long table.
    """

    values: list[Column]
    keys: list[Column]
    others: list[Column]
    unread: list[Column]
    units: IntArray

    @property
    def is_long(self) -> bool:
        """Whether the table has keys, or a column that is headed as the values."""
        return bool(self.keys) or any(c.is_value_column for c in self.values)


def classify_columns(
    table: DatedTable,
    columns: list[Column],
    empty: list[Column],
    rows: RowDates,
    by: Sequence[str],
) -> Roles:
    """Give each column that is not `empty` its role. There may be none of values."""
    times = rows.times
    if table.view.across:
        columns = _without_footnotes(columns)
    else:
        columns = [_labels_filled_down(_with_single_spaces(c), times) for c in columns]
    named = [_named(columns, name) for name in by]
    rest = _without(columns, named)
    if not table.view.across:
        headed = any(column.headings for column in columns)
        rest = [
            c for c in rest if not (c.describes_dates or (headed and c.is_row_number))
        ]
    numeric = [column for column in rest if column.is_numeric]
    text = _without(rest, numeric)
    the_value = (
        [] if table.view.across else [c for c in numeric if c.is_value_column][:1]
    )
    keys = (
        named
        if by or table.view.across
        else _keys(numeric, text, times, bool(the_value))
    )
    if (measures := table.dated.measures) is not None:
        cells, is_plain = measures[rows.numbers], np.zeros(len(times), dtype=bool)
        if len(set(cells)) > 1:
            keys = [*keys, Column(table.date_columns[0], [], cells, is_plain, {})]
    units = group_ids([key.codes for key in keys] or [np.zeros_like(times)])
    values = _without(numeric, keys)
    unread = []
    lacks_value = not table.view.across and any(c.is_value_column for c in empty)
    if keys and the_value:
        rest = [
            c for c in _without(values, the_value) if not (c.is_flag or c.is_id_column)
        ]
        values, unread = the_value, [c for c in rest if _varies(c, units)]
    elif lacks_value and not the_value:
        # The other numbers of a long table do not stand in for its missing values.
        values = [] if keys else [c for c in values if _varies(c, units)]
    elif keys or (the_value and text):
        # A number that never changes within a series describes it, as a base year does.
        values = [column for column in values if _varies(column, units)] or values
    else:
        # In a wide table, text with numbers in it is a series with invalid cells.
        values += [c for c in text if c.has_numbers and not c.is_flag]
        values.sort(key=lambda column: column.position)
    # Values that are mostly text are refused later, by the first such cell.
    values = values or [column for column in text if column.is_value_column]
    return Roles(values, keys, _without(text, keys + values), unread, units)


def _without(columns: list[Column], taken: list[Column]) -> list[Column]:
    positions = {column.position for column in taken}
    return [column for column in columns if column.position not in positions]


def _named(columns: list[Column], name: str) -> Column:
    for column in columns:
        if name in column.headings:
            return column
    known = listing(column.headings[-1] for column in columns if column.headings)
    remedy = f"Leave it out, or use one of {known}" if known else "Leave it out"
    raise ValueError(f"There are no keys under {option('by', name)}. {remedy}.")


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


def _with_single_spaces(column: Column) -> Column:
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
    return replace(column, cells=column.cells[ffill_indexer(labelled)])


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
    return len(times) - 1 - int(group_ids([times, *(key.codes for key in keys)]).max())


def _keys(
    numeric: list[Column], text: list[Column], times: IntArray, long: bool
) -> list[Column]:
    """Return the columns that tell series apart. `long` means one column of values."""
    varying = [c for c in text if len(c.distinct) > 1 and not c.is_flag]
    labelled = [c for c in numeric if c.labels and len(c.distinct) > 1]
    if not _repeats(times, []):
        named = [c for c in varying + labelled if c.is_id_column]
        return [column for column in named if long or column.is_sorted]
    possible = [column for column in varying if _may_be_flags(column)]
    keys = _without(varying, possible)
    possible += [
        column
        for column in numeric
        if column.labels or column.is_id_column or (long and not column.is_value_column)
    ]
    # Add the other possible keys only as far as they are needed to end the repeats.
    while possible and (left := _repeats(times, keys)):
        possible.sort(key=lambda column: _repeats(times, [*keys, column]))
        if _repeats(times, [*keys, possible[0]]) == left:
            break
        keys.append(possible.pop(0))
    if keys and labelled:  # A label that is fixed for each unit may help to name it.
        units = group_ids([key.codes for key in keys])
        keys += [c for c in _without(labelled, keys) if not _varies(c, units)]
    return sorted(keys, key=lambda column: column.position)


def _may_be_flags(column: Column) -> bool:
    """Single letters and columns with blanks may be flags, which would cut a series."""
    if column.is_id_column:
        return False
    return "" in column.distinct or all(len(str(c)) < 2 for c in column.distinct)
