"""The cells of a file or a sheet, in any format, and the limits on their number."""

import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from tsfilters.support.checks import is_number
from tsfilters.support.numbers import DecimalMark, plain_numbers, voted_mark
from tsfilters.support.typing import Array, IntArray, Mask

# Room for ten million numbers written to full precision.
MAX_BYTES = 250_000_000
MAX_CELLS = 20_000_000
# Cells are converted this many at a time, so that one text cell slows few others.
_BATCH = 4096
# Titles and headers take up fewer rows than this.
_MAX_HEADER_ROWS = 100


class TooLargeError(ValueError):
    """A file is beyond the limits on bytes or cells."""


def check_cells(count: int) -> None:
    """Refuse a table that is too large."""
    if count > MAX_CELLS:
        raise TooLargeError(
            f"The table has more than the limit of {MAX_CELLS:,} cells. "
            "Cut it down, or load it with pandas."
        )


def check_bytes(count: int) -> None:
    """Refuse a file that is too large."""
    if count > MAX_BYTES:
        raise TooLargeError(
            f"The file holds more than the limit of {MAX_BYTES // 10**6} MB, once any "
            "compression is undone. Cut it down, or load it with pandas."
        )


def read_within_limit(stream: Any) -> bytes:
    """Return all the bytes of a stream, unless they are too many."""
    raw: bytes = stream.read(MAX_BYTES + 1)
    check_bytes(len(raw))
    return raw


@dataclass(frozen=True, eq=False)
class CellGrid:
    """A rectangle of cells: trimmed text, numbers and dates, with "" for an empty cell.

    Attributes
    ----------
    lengths : ndarray
        The number of cells that each row had before it was padded.
    day_numbers : {1900, 1904, None}
        The year from which the file's program counts days. None if it is no
        spreadsheet.
    value_labels : mapping
        For each labelled column of a Stata file, the label of each number.
    """

    cells: np.ndarray
    lengths: IntArray
    name: str = ""
    delimiter: str | None = None
    guessed_encoding: bool = False
    day_numbers: Literal[1900, 1904, None] = 1900
    value_labels: Mapping[int, Mapping[Any, Any]] = field(default_factory=dict)

    @cached_property
    def likely_mark(self) -> DecimalMark:
        """The decimal mark that a sample suggests. The values decide it later."""
        if self.delimiter is None:
            return "."
        rows, columns = (sample_positions(length, 30) for length in self.cells.shape)
        sample = self.cells[np.ix_(rows, columns)].ravel().tolist()
        return voted_mark(sample) or ("," if self.delimiter == ";" else ".")

    @cached_property
    def plain(self) -> Array:
        """The cells that are plain numbers under the likely mark, and NaN elsewhere.

        Converting these at once is what makes the reader fast. Every step treats NaN
        as "not known", and then asks the rules for single cells.
        """
        values = np.full(self.cells.shape, np.nan)
        sample = self._convert(self.cells[sample_positions(len(self.cells), 20)])
        columns = np.flatnonzero(~np.isnan(sample).all(axis=0))
        height = max(_BATCH // max(len(columns), 1), 1)
        for top in range(0, len(values), height):
            rows = slice(top, top + height)
            values[rows, columns] = self._convert(self.cells[rows].take(columns, 1))
        return values

    @cached_property
    def is_plain(self) -> Mask:
        """Which cells are known to be numbers."""
        return ~np.isnan(self.plain)

    def _convert(self, block: np.ndarray) -> Array:
        numbers = plain_numbers(block.ravel().tolist(), self.likely_mark)
        return numbers.reshape(block.shape)


def sample_positions(length: int, count: int) -> IntArray:
    """Return up to `count` positions from the first to the last."""
    return np.linspace(0, length - 1, min(length, count)).astype(np.int64)


def factorized(cells: np.ndarray) -> tuple[IntArray, list[Any]]:
    """Return each cell's position among the distinct ones, and those in their order."""
    top = cells[:_BATCH]
    if len(cells) > _BATCH:
        # The keys and the dates of a long table come in runs, or in the same order
        # again and again. Comparing cells is cheaper than looking each of them up.
        if 10 * (top[1:] != top[:-1]).sum() <= len(top):
            starts = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
            codes, distinct = pd.factorize(cells[starts])
            lengths = np.diff(starts, append=len(cells))
            return np.repeat(codes, lengths), distinct.tolist()
        if (found := _factorized_by_period(cells)) is not None:
            return found
    codes, distinct = pd.factorize(cells)
    return codes, distinct.tolist()


def _factorized_by_period(cells: np.ndarray) -> tuple[IntArray, list[Any]] | None:
    """Factorize cells that repeat with a fixed period below their first few rows."""
    repeats = np.flatnonzero(
        cells[_MAX_HEADER_ROWS + 1 : _BATCH] == cells[_MAX_HEADER_ROWS]
    )
    if not repeats.size:
        return None
    period = repeats[0] + 1
    body = cells[_MAX_HEADER_ROWS:]
    for stop in (2 * _BATCH, len(body)):  # A look at the start rules out most columns.
        if (body[period:stop] != body[:stop][:-period]).any():
            return None
    codes, distinct = pd.factorize(cells[: _MAX_HEADER_ROWS + period])
    repeated = np.resize(codes[_MAX_HEADER_ROWS:], len(body))
    return np.concatenate([codes[:_MAX_HEADER_ROWS], repeated]), distinct.tolist()


def text_of(cell: Any) -> str:
    """Return a cell as a name, on one line."""
    return f"{cell:.15g}" if is_number(cell) else " ".join(str(cell).split())


def trimmed(cell: Any) -> Any:
    """Return a cell without spaces or invisible marks around it, or "" for none."""
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell.strip().strip("\ufeff\u200b\x1a"))
    if isinstance(cell, float):  # The usual case, for which pd.isna is slow
        return "" if math.isnan(cell) else cell
    return "" if pd.isna(cell) else cell


def rectangle(cells: np.ndarray, lengths: IntArray) -> np.ndarray:
    """Lay out cells, given row after row, in rows that are padded to the longest."""
    width = int(lengths.max(initial=1))
    check_cells(len(lengths) * width)
    if len(cells) == len(lengths) * width:
        return cells.reshape(-1, width)
    padded = np.full((len(lengths), width), "", dtype=object)
    padded[np.arange(width) < lengths[:, None]] = cells
    return padded


def grid_of_rows(rows: Iterable[Sequence[Any]], **details: Any) -> CellGrid:
    """Return the grid of a sheet, up to its last row and column with a value."""
    cells: list[Any] = []
    lengths: dict[int, int] = {}
    for number, row in enumerate(rows):
        if row.count("") == len(row):
            continue
        kept = [trimmed(cell) for cell in row]
        while kept and kept[-1] == "":
            kept.pop()
        if kept:
            cells += kept
            lengths[number] = len(kept)
            check_cells(len(cells))
    height = max(lengths, default=-1) + 1
    check_cells(height)
    counts = np.zeros(height, dtype=np.int64)
    counts[list(lengths)] = list(lengths.values())
    grid = rectangle(np.fromiter(cells, object, len(cells)), counts)
    return CellGrid(grid, np.full(height, grid.shape[1]), **details)
