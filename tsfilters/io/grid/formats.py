"""From a file to grids of cells: the choice of its format, gzip, and Stata."""

import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from tsfilters.dates.tokens import is_year_part, tokenize
from tsfilters.io.grid.cells import (
    CellGrid,
    TooLargeError,
    check_bytes,
    check_cells,
    grid_of_rows,
    read_within_limit,
    trimmed,
)
from tsfilters.io.grid.delimited import grid_of_text
from tsfilters.io.grid.excel import Xls, Xlsx

_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")


def load(path: Path, encoding: str | None, sep: str | None) -> list[CellGrid]:
    """Return the sheets of a file, whose format is told by its first bytes."""
    check_bytes(path.stat().st_size)
    with path.open("rb") as stream:
        raw = read_within_limit(stream)
    if raw.startswith(b"\x1f\x8b"):
        raw = _decompress(raw)
    if raw.startswith(b"PK\x03\x04"):
        with _opening("xlsx"):
            book = Xlsx(raw)
            grids = book.grids()
        book.warn_of_uncalculated()
        return grids
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        with _opening("xls"):
            return Xls(raw).grids()
    if _STATA.match(raw):
        with _opening("stata"):
            return _stata(raw)
    return [grid_of_text(raw, encoding, sep)]


def _decompress(raw: bytes) -> bytes:
    try:
        return read_within_limit(gzip.GzipFile(fileobj=io.BytesIO(raw)))
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(
            f"The gzip data are damaged ({error}). Download it again."
        ) from None


@contextmanager
def _opening(file_format: str) -> Iterator[None]:
    """Turn the many ways in which libraries fail on a damaged file into one error."""
    try:
        yield
    except (ImportError, MemoryError, KeyboardInterrupt, SystemExit, TooLargeError):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is no Exception.
        raise ValueError(
            f"The file cannot be opened as {file_format} ({error}). If it is a zip "
            "archive, unpack it; otherwise download it again, or save it as xlsx with "
            "no password."
        ) from error


def _stata(raw: bytes) -> list[CellGrid]:
    """Read the numbers of a Stata file, and keep their labels aside for naming."""
    with pd.read_stata(io.BytesIO(raw), iterator=True) as reader:
        frame = reader.read(convert_categoricals=False)
        has_labels = bool(reader.value_labels())
    check_cells(frame.size)
    found = _value_labels(raw, frame) if has_labels else {}
    labels = {}
    for name, label_of in found.items():
        if all(map(_is_date_label, label_of.values())):
            frame[name] = frame[name].map(label_of)
        else:
            labels[frame.columns.get_loc(name)] = label_of
    rows = [list(frame.columns), *frame.astype(object).to_numpy().tolist()]
    return [grid_of_rows(rows, day_numbers=None, value_labels=labels)]


def _is_date_label(label: Any) -> bool:
    """Tell whether a label is a date, as `encode` leaves one, or a part of a year."""
    return isinstance(label, str) and bool(tokenize(label) or is_year_part(label))


def _value_labels(raw: bytes, frame: pd.DataFrame) -> dict[str, dict[Any, Any]]:
    """Return the label of each number, for the variables that have labels."""
    names = list(frame.columns)
    try:
        labelled = pd.read_stata(io.BytesIO(raw), columns=names)
    except ValueError:
        # pandas refuses labels that repeat. Find the variable, and keep its numbers.
        if len(names) == 1:
            return {names[0]: {number: number for number in frame[names[0]].dropna()}}
        half = len(names) // 2
        left, right = frame[names[:half]], frame[names[half:]]
        return _value_labels(raw, left) | _value_labels(raw, right)
    found = {}
    for name in labelled.select_dtypes("category"):
        firsts = frame[name].dropna().drop_duplicates()
        labels = map(trimmed, labelled[name][firsts.index])
        found[name] = dict(zip(firsts, labels, strict=True))
    return found
