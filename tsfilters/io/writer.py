"""Series as the bytes of a CSV or Excel file, with their names kept as text."""

import io
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from tsfilters.display.formats.escape import for_csv, one_line
from tsfilters.support.checks import optional

EXCEL_SHAPE = 1_048_576, 16_384


def _dates(frame: pd.DataFrame) -> list[str]:
    """Write periods so that `read` takes them back."""
    if frame.index.freqstr.startswith("W"):
        return list(frame.index.asfreq("D", "end").astype(str))
    return list(frame.index.astype(str))


def _csv(frame: pd.DataFrame) -> bytes:
    table = frame.set_axis(_dates(frame)).rename(columns=for_csv)
    text = table.to_csv(index_label="date", lineterminator="\n")
    # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _xlsx(frame: pd.DataFrame) -> bytes:
    if any(size >= limit for size, limit in zip(frame.shape, EXCEL_SHAPE, strict=True)):
        raise ValueError(
            f"A table of {frame.shape} is too large for Excel. Write a .csv file."
        )
    book = optional("openpyxl", "excel", "Writing an xlsx file").Workbook()
    sheet = book.active
    sheet.append(["date", *map(one_line, frame.columns)])
    for cell in sheet[1]:
        cell.data_type, cell.quotePrefix = "s", True
    for date, row in zip(_dates(frame), frame.to_numpy().tolist(), strict=True):
        sheet.append([date, *(value if value == value else None for value in row)])
    sheet.freeze_panes = "B2"
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def writer_for(path: Path) -> Callable[[pd.DataFrame], bytes]:
    """Return the function that writes the format which a file's name asks for."""
    writers = {".csv": _csv, ".xlsx": _xlsx}
    if path.suffix.lower() not in writers:
        raise ValueError(
            f"Cannot tell the format of {path.name!r}. End it in .csv or .xlsx."
        )
    return writers[path.suffix.lower()]
