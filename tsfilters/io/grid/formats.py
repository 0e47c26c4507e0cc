"""From a file to grids of cells: gzip, Excel and Stata. Text is in `delimited`."""

import gzip
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable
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
from tsfilters.support.checks import optional
from tsfilters.support.warnings import warn

_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_UNCALCULATED = re.compile(
    rb'<c r="\w+"(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def load(path: Path, encoding: str | None, sep: str | None) -> list[CellGrid]:
    """Return the sheets of a file, whose format is told by its first bytes."""
    check_bytes(path.stat().st_size)
    with path.open("rb") as stream:
        raw = read_within_limit(stream)
    if raw.startswith(b"\x1f\x8b"):
        raw = _unpacked(raw)
    if raw.startswith(b"PK\x03\x04"):
        grids = _opened(raw, _xlsx, "xlsx")
        _report_uncalculated(raw)
        return grids
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        return _opened(raw, _xls, "xls")
    if _STATA.match(raw):
        return _opened(raw, _stata, "stata")
    return [grid_of_text(raw, encoding, sep)]


def _unpacked(raw: bytes) -> bytes:
    try:
        return read_within_limit(gzip.GzipFile(fileobj=io.BytesIO(raw)))
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(
            f"The gzip data are damaged ({error}). Download it again."
        ) from None


def _opened(
    raw: bytes, reader: Callable[[bytes], list[CellGrid]], kind: str
) -> list[CellGrid]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They concern styles and labels.
            return reader(raw)
    except (ImportError, MemoryError, TooLargeError):
        raise
    except Exception as error:  # These libraries fail in many ways on a damaged file.
        raise ValueError(
            f"The file cannot be opened as {kind} ({error}). If it is a zip archive, "
            "unpack it; otherwise download or save it again."
        ) from error


def _xlsx(raw: bytes) -> list[CellGrid]:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
    openpyxl = optional("openpyxl", "excel", "Reading an xlsx file")
    book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    origin = 1904 if book.epoch.year == 1904 else 1900
    grids = []
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs state them wrongly.
        rows = sheet.iter_rows(values_only=True)
        grids.append(grid_of_rows(rows, name=sheet.title, day_numbers=origin))
        check_cells(sum(grid.cells.size for grid in grids))
    book.close()
    return grids


def _report_uncalculated(raw: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        pages = (n for n in archive.namelist() if n.startswith("xl/worksheets/"))
        if any(_UNCALCULATED.search(archive.read(name)) for name in pages):
            warn(
                "Some formulas have no saved value, and are read as missing. Open the "
                "file in a spreadsheet program, and save it again."
            )


def _xls(raw: bytes) -> list[CellGrid]:
    xlrd = optional("xlrd", "excel", "Reading an xls file")
    book = xlrd.open_workbook(
        file_contents=raw, logfile=io.StringIO(), ragged_rows=True
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    return [
        grid_of_rows(
            ([value(cell) for cell in row] for row in sheet.get_rows()),
            name=sheet.name,
            day_numbers=1904 if book.datemode else 1900,
        )
        for sheet in book.sheets()
    ]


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
