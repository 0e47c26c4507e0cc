"""From the bytes of a text file to its cells: encoding, delimiter and quotes."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from tsfilters.dates.tokens import tokenize
from tsfilters.io.grid.cells import (
    CellGrid,
    check_cells,
    rectangle,
    sample_positions,
    trimmed,
)
from tsfilters.support.messages import option
from tsfilters.support.numbers import is_numeric
from tsfilters.support.typing import IntArray

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Chinese, Japanese, Korean, Cyrillic, Central European and Turkish
_LEGACY_ENCODINGS = ("gb18030", "big5", "cp932", "cp949", "cp1251", "cp1250", "cp1254")
_DELIMITERS = ",;\t|"
# A shell passes '\t' as two characters.
_NAMED_DELIMITERS = {"\\t": "\t", "tab": "\t"}
_ASCII_SPACES = " \t\x0b\x0c\x1c\x1d\x1e\x1f"
_SENTINEL = "\x03end"
# The text is cut into cells about this many characters at a time.
_BLOCK = 65_536


class _Rows(NamedTuple):
    """Cells, row after row, and the number of them in each row."""

    cells: list[str]
    lengths: IntArray


def grid_of_text(raw: bytes, encoding: str | None, sep: str | None) -> CellGrid:
    """Return the cells of a CSV file or the like."""
    text, guessed = _decode(raw, encoding)
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise ValueError(
            f"This is not a text, Excel or Stata file: line {line} has a zero byte. "
            "Save it as CSV."
        )
    text = text.lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?(?=\n|$)', text):
        sep, text = sep or declared[1], text[declared.end() :]
    text = _drop_trailing_blank_rows(text)
    delimiter = _detect_delimiter(text) if sep is None else _check_delimiter(sep)
    if guessed:
        _check_guessed_encoding(raw[:_BLOCK], delimiter)
    lengths: list[IntArray] = []

    def blocks_of_cells() -> Iterator[list[str]]:
        count = 0
        for rows in _blocks_of_rows(text, delimiter):
            lengths.append(rows.lengths)
            count += len(rows.cells)
            check_cells(count)
            yield rows.cells

    cells = np.fromiter(chain.from_iterable(blocks_of_cells()), object)
    row_lengths = np.concatenate(lengths)
    grid = rectangle(cells, row_lengths)
    return CellGrid(grid, row_lengths, delimiter=delimiter, guessed_encoding=guessed)


def _detect_unicode(raw: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or the zeros of UTF-16."""
    for mark, name in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return name
    start = raw[:200]
    if start.count(0) <= len(start) / 4:
        return None
    return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"


def _decode(raw: bytes, encoding: str | None) -> tuple[str, bool]:
    """Return the text, and whether its encoding is a guess."""
    encoding = encoding or _detect_unicode(raw)
    try:
        return raw.decode(encoding or "utf-8"), False
    except LookupError:
        raise ValueError(
            f"{option('encoding', encoding)} is not known. Try 'utf-8' or 'cp1252'."
        ) from None
    except UnicodeDecodeError as error:
        if encoding is None:
            return raw.decode("cp1252", errors="replace"), True
        raise ValueError(
            f"The file is not {encoding} text at byte {error.start}. Pass the right "
            f"{option('encoding')}."
        ) from None


def _check_guessed_encoding(start: bytes, delimiter: str) -> None:
    """Refuse a file most of whose dates are legible only in another encoding."""

    def count_dates(encoding: str) -> int:
        lines = start.decode(encoding, errors="replace").splitlines()[:60]
        cells = (cell for line in lines for cell in line.split(delimiter)[:30])
        return sum(tokenize(cell.strip('" ')) is not None for cell in cells)

    best = max(_LEGACY_ENCODINGS, key=count_dates)
    if count_dates(best) > 2 * count_dates("cp1252") + 1:
        raise ValueError(
            "The file is neither UTF-8 nor Windows-1252. Pass its encoding: the dates "
            f"can be read with {option('encoding', best)}."
        )


def _drop_trailing_blank_rows(text: str) -> str:
    """Drop the last lines if they are only delimiters, as a spreadsheet may save."""
    empty = _DELIMITERS + " \n"
    # Stripping copies the text, so try its end alone first.
    start = max(len(text) - _BLOCK, 0) if text[-_BLOCK:].rstrip(empty) else 0
    end = text.find("\n", start + len(text[start:].rstrip(empty)))
    return text + "\n" if end < 0 else text[: end + 1]


def _check_delimiter(sep: Any) -> str:
    if isinstance(sep, str):
        delimiter = _NAMED_DELIMITERS.get(sep.lower(), sep)
        if len(delimiter) == 1 and delimiter not in '"\r\n':
            return delimiter
    raise ValueError(
        f"{option('sep', sep)} must be one character, such as ';', or ' ' for any "
        "number of spaces."
    )


def _sample_lines(text: str) -> list[str]:
    """Return the starts of the first 60 lines, and of 60 from all along the rest."""
    starts = [0]
    while len(starts) < 60 and (start := text.find("\n", starts[-1]) + 1) > 0:
        starts.append(start)
    later = starts[-1] + sample_positions(len(text) - starts[-1], 60)
    starts += [text.find("\n", position) + 1 for position in later]
    return [text[at : at + 2000].partition("\n")[0] for at in dict.fromkeys(starts)]


def _detect_delimiter(text: str) -> str:
    """Return the delimiter that leaves the most cells that are numbers or dates."""
    sample = _sample_lines(text)

    def score(delimiter: str) -> int:
        rows = (row for line in sample for row in _csv_rows([line], delimiter))
        cells = (cell for row in rows if len(row) > 1 for cell in islice(row, 30))
        return sum(is_numeric(cell) or tokenize(cell) is not None for cell in cells)

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if scores[best] <= len(sample) / 4 and score(" ") > len(sample):
        return " "
    return best


def _csv_rows(lines: Iterable[str], delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


class _UnclosedQuoteError(ValueError):
    """A piece of text ends within quotes."""


def _blocks_of_rows(text: str, delimiter: str) -> Iterator[_Rows]:
    """Cut text into cells: by plain splitting where that is safe, as it is faster."""
    start, size, rows_before = 0, _BLOCK, 0
    while start < len(text):
        end = text.find("\n", start + size) + 1 or len(text)
        block = text[start:end]
        if len(block) > 2 * _BLOCK:  # One line may be too many cells to split.
            check_cells(block.count(delimiter))
        try:
            rows = _split(block, delimiter) or _parse_csv(block, delimiter, rows_before)
        except _UnclosedQuoteError:
            if end == len(text):
                raise
            size *= 2  # A cell of several lines lies across the end of the block.
            continue
        yield rows._replace(cells=_trim_cells(rows.cells, block, delimiter))
        start, size, rows_before = end, _BLOCK, rows_before + len(rows.lengths)


def _split(block: str, delimiter: str) -> _Rows | None:
    """Split at every delimiter and line end, unless some of them are within quotes."""
    if delimiter == " " or not delimiter.isascii():
        return None
    flat = block.replace("\n", delimiter)
    if '"' in flat:
        pieces = flat.split('"')
        opening = (delimiter + flat).count(delimiter + '"')
        if len(pieces) != 2 * opening + 1 or delimiter in "".join(pieces[1::2]):
            return None
        flat = "".join(pieces)
    characters = np.frombuffer(block.encode(errors="replace"), np.uint8)
    is_line_end = characters == ord("\n")
    cell_ends = np.flatnonzero(is_line_end | (characters == ord(delimiter)))
    lengths = np.diff(np.flatnonzero(is_line_end[cell_ends]), prepend=-1)
    return _Rows(flat[:-1].split(delimiter), lengths)


def _parse_csv(block: str, delimiter: str, rows_before: int) -> _Rows:
    """Split by the full rules of CSV."""
    lines = block.split("\n")
    if delimiter == " ":
        lines = [line.strip() for line in lines]
    lines[-1] = _SENTINEL  # A quote that is never closed would swallow this line.
    cells: list[str] = []
    lengths: list[int] = []
    try:
        for row in _csv_rows((line + "\n" for line in lines), delimiter):
            cells += row or [""]
            lengths.append(len(row) or 1)
    except csv.Error as error:
        raise ValueError(
            f"Row {rows_before + len(lengths) + 1}: {error}. Check the quotes in it."
        ) from None
    if cells.pop() != _SENTINEL:
        raise _UnclosedQuoteError(
            f"A quote in row {rows_before + len(lengths)} is never closed. Close or "
            "remove it."
        )
    return _Rows(cells, np.array(lengths[:-1]))


def _trim_cells(cells: list[str], block: str, delimiter: str) -> list[str]:
    """Trim each cell, with no more work than the characters of the block call for."""
    if "\x1a" in block:
        return list(map(trimmed, cells))
    if not block.isascii():
        return [cell.strip() if cell.isascii() else trimmed(cell) for cell in cells]
    spaces = '"' + _ASCII_SPACES.replace(delimiter, "")  # Quotes may hold any.
    if any(space in block for space in spaces):
        return list(map(str.strip, cells))
    return cells
