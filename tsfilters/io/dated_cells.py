"""A grid of cells in which the dates have been found."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsfilters.dates.spellings import Token
from tsfilters.io.grid.cells import CellGrid
from tsfilters.support.numbers import is_missing, is_numeric
from tsfilters.support.typing import IntArray, Mask


class NoTableError(ValueError):
    """A sheet has no dates with numbers beside them."""


@dataclass(frozen=True, eq=False)
class Turned:
    """A grid, transposed if `across`, so that later steps see dates run down."""

    grid: CellGrid
    across: bool

    def turn(self, array: np.ndarray) -> np.ndarray:
        """Turn an array of the grid's shape as the grid is turned."""
        return array.T if self.across else array

    @property
    def cells(self) -> np.ndarray:
        """All the cells."""
        return self.turn(self.grid.cells)

    def where(self, row: int, column: int) -> str:
        """Name the place of a cell in the file."""
        row, column = (column, row) if self.across else (row, column)
        return f"row {row + 1}, column {column + 1}"


@dataclass(frozen=True, eq=False)
class DatedCells(Turned):
    """A turned grid, with the date of each row of data.

    Attributes
    ----------
    date_columns : list of int
        The columns that spell the dates.
    rows : ndarray
        The rows that have a date.
    dates : list of Token
        The distinct dates, settled.
    codes : ndarray
        For each of `rows`, the position of its date in `dates`.
    carried : ndarray
        For each of `rows`, whether its year is taken from a row above.
    doubt : str
        A warning about the dates, to be given if this table is the one read.
    """

    date_columns: list[int]
    rows: IntArray
    dates: list[Token]
    codes: IntArray
    carried: Mask
    doubt: str = ""

    @property
    def head(self) -> np.ndarray:
        """The rows above the data or, if only the right has labels, those below."""
        above = self.cells[: self.rows[0]]
        if self.across and (above == "").all():
            return self.cells[self.rows[-1] + 1 :]
        return above

    @property
    def undated_rows(self) -> IntArray:
        """The rows that have no date: headings, notes and blank lines."""
        undated = np.ones(len(self.cells), dtype=bool)
        undated[self.rows] = False
        return np.flatnonzero(undated)


def take_rows(array: np.ndarray, rows: IntArray) -> np.ndarray:
    """Return some rows, given in ascending order. If they adjoin, nothing is copied."""
    if rows[-1] - rows[0] + 1 == len(rows):
        return array[rows[0] : rows[-1] + 1]
    return array[rows]


def is_value(cell: Any) -> bool:
    """Tell whether a cell holds a number, or a mark that stands for one."""
    return cell != "" and (is_numeric(cell) or is_missing(cell))
