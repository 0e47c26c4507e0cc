"""One column of the data rows, and what its heading and its cells show it to be."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.dates.tokens import is_whole_year, is_year_part, tokenize
from tsfilters.dates.words import role_of
from tsfilters.io.dated_cells import DatedCells, take_rows
from tsfilters.io.day_numbers import may_be_day_numbers
from tsfilters.io.grid.cells import factorized, text_of
from tsfilters.support.numbers import is_missing, is_numeric, starts_as_number
from tsfilters.support.typing import IntArray, Mask

_VALUE = re.compile(r"(obs.?)?(value|valeur|wert|valor)|observation value")
_FLAG = re.compile(r"flag|status|note|comment|remark|qualit|conf\b|conf_")
_SUBJECT = re.compile(
    r"(ref.?)?area|geo\b.*|countr.*|location|region|state|entity|pays|land|pa[ií]s|"
    r"series.*|variable|indicator.*|iso.*"
)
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

    def filled_in_turn(self) -> Iterator[Any]:
        """Yield the cells that are not missing, for a test that may stop early."""
        return (cell for cell in self.cells if cell != "" and not is_missing(cell))

    @cached_property
    def odd(self) -> tuple[IntArray, list[Any]]:
        """The cells that are not plain numbers, as codes into the distinct ones."""
        if self.is_plain.all():
            return np.empty(0, dtype=np.int64), []
        if not self.is_plain.any():
            return self._factorized
        codes, distinct = pd.factorize(self.cells[~self.is_plain])
        return codes, distinct.tolist()

    @property
    def is_empty(self) -> bool:
        """Whether all its cells are missing."""
        return not self.is_plain.any() and all(map(is_missing, self.distinct))

    def _headed(self, pattern: re.Pattern[str]) -> bool:
        return bool(self.headings and pattern.fullmatch(self.headings[-1].lower()))

    @property
    def is_the_value(self) -> bool:
        """Whether it is headed as the one column of values in a long table."""
        return self._headed(_VALUE)

    @property
    def names_subject(self) -> bool:
        """Whether it is headed as the place or the variable of a series."""
        return self._headed(_SUBJECT)

    @property
    def names_units(self) -> bool:
        """Whether it is headed as something that tells series apart."""
        return (self.names_subject or self._headed(_CODE)) and not self.is_flag

    @property
    def is_flag(self) -> bool:
        """Whether it is headed as remarks on single values."""
        return any(_FLAG.search(heading.lower()) for heading in self.headings)

    @property
    def marks_footnotes(self) -> bool:
        """Whether it is only the odd (1) or (2), which are then no negative numbers."""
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
        if self.is_plain.any() and all(map(_is_number_or_missing, self.odd[1])):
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
        return all_differ and all(map(_is_count, self.distinct))

    @property
    def is_sorted(self) -> bool:
        """Whether the rows of each cell stand together."""
        return bool((np.diff(self.codes) >= 0).all())

    @property
    def is_calendar(self) -> bool:
        """Whether it only repeats or describes the dates."""
        role = role_of(self.headings[-1]) if self.headings else None
        if role is None and is_numeric(next(self.filled_in_turn())):
            return False
        sample = self.filled[:50]
        if not any(map(is_numeric, sample)):
            dated = [bool(tokenize(cell) or is_year_part(cell)) for cell in sample]
            totals = sum(map(is_whole_year, sample))
            return any(dated) and sum(dated) + totals == len(sample)
        if role in ("date", "year") and all(map(tokenize, sample)):
            return True
        if role == "date" and may_be_day_numbers(sample) and self._counts_days():
            return True
        if role is None or not all(map(_is_count, sample)):
            return False
        counts = sorted(int(text_of(cell)) for cell in sample)
        in_turn = counts[-1] - counts[0] == len(counts) - 1
        if role == "maybe":  # An "index" may number the rows, or be a price index.
            return in_turn and any(map(_is_zero_or_one, self.filled))
        return in_turn or counts[-1] <= 31

    def _counts_days(self) -> bool:
        """Tell whether it is whole numbers that only rise, or only fall."""
        if not all(map(_is_count, self.filled[:50])):
            return False
        steps = np.diff([int(text_of(cell)) for cell in self.filled[:50]])
        return bool((steps > 0).all() or (steps < 0).all())

    def label_of(self, cell: Any) -> str:
        """Return a cell as a part of the name of a series."""
        return text_of(self.labels.get(cell, cell))


def _is_number_or_missing(cell: Any) -> bool:
    return is_missing(cell) or is_numeric(cell)


def _is_count(cell: Any) -> bool:
    return text_of(cell).isdecimal()


def _is_zero_or_one(cell: Any) -> bool:
    return _is_count(cell) and int(text_of(cell)) <= 1


def columns_of(
    table: DatedCells, rows: IntArray, marks: Collection[Any]
) -> list[Column]:
    """Return the columns that are not empty, other than those of the dates.

    A cell that is one of the user's `marks` for a missing value is left blank.
    """
    cells = take_rows(table.cells, rows)
    is_plain = take_rows(table.turn(table.grid.is_plain), rows)
    if marks:
        marked = pd.Series(cells.ravel(), dtype=object).isin(marks).to_numpy()
        marked = marked.reshape(cells.shape)
        cells, is_plain = np.where(marked, "", cells), is_plain & ~marked
    is_plain = np.asfortranarray(is_plain)  # It is read column by column.
    labels = {} if table.across else table.grid.value_labels
    found = []
    for i, above in enumerate(table.head.T.tolist()):
        if i not in table.date_columns:
            headings = [text_of(cell) for cell in above if cell != ""]
            column = Column(i, headings, cells[:, i], is_plain[:, i], labels.get(i, {}))
            if not column.is_empty:
                found.append(column)
    return found
