"""The sheets of an xlsx or xls workbook, as python-calamine reads them.

Calamine builds each sheet as a dense block, reads an error such as #DIV/0! as an empty
cell, loses dates before the epoch, and does not tell the epoch. So each format has a
class that scans the file first: it checks the limit on cells, and keeps those facts.
"""

import datetime
import io
import re
import struct
import zipfile
from collections.abc import Iterator
from typing import Any, Literal
from xml.parsers import expat

from tsfilters.io.grid.cells import CellGrid, check_bytes, check_cells, grid_of_rows
from tsfilters.support.checks import is_number, optional
from tsfilters.support.warnings import warn

Rows = list[list[Any]]


class Workbook:
    """A workbook that is within the limit on cells. There is a subclass per format."""

    epoch: Literal[1900, 1904] = 1900
    # The date of day number 0 under the epoch of 1900, for negative day numbers.
    day_zero_1900: datetime.datetime

    def to_bytes(self, *, number_formats: bool) -> bytes:
        """Return the file for calamine. Without number formats, dates are numbers."""
        raise NotImplementedError

    def grids(self) -> list[CellGrid]:
        """Return the cells of each worksheet, hidden ones included."""
        grids = []
        day_numbers: dict[str, Rows] = {}
        for name, rows in self._worksheets(number_formats=True):
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if type(cell) is datetime.date:
                        row[j] = datetime.datetime(cell.year, cell.month, cell.day)
                    elif type(cell) is datetime.time:
                        if not day_numbers:
                            day_numbers = dict(self._worksheets(number_formats=False))
                        row[j] = (
                            self._date_before_epoch(day_numbers[name][i][j]) or cell
                        )
            grids.append(grid_of_rows(rows, name=name, day_numbers=self.epoch))
            check_cells(sum(grid.cells.size for grid in grids))
        return grids

    def _worksheets(self, *, number_formats: bool) -> Iterator[tuple[str, Rows]]:
        calamine = optional("python_calamine", "excel", "Reading an Excel file")
        stream = io.BytesIO(self.to_bytes(number_formats=number_formats))
        book = calamine.CalamineWorkbook.from_filelike(stream)
        for position, sheet in enumerate(book.sheets_metadata):
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
                block = book.get_sheet_by_index(position)
                rows = block.to_python(skip_empty_area=False)
                self._restore_errors(position, rows)
                yield sheet.name, rows

    def _restore_errors(self, position: int, rows: Rows) -> None:
        """Write the error values of a sheet into its rows, if calamine lost them."""

    def _date_before_epoch(self, day_number: Any) -> datetime.datetime | None:
        """Return the date of a cell that calamine took for a time, if it is a date."""
        if not is_number(day_number):
            return None
        elapsed = datetime.timedelta(seconds=round(86_400 * day_number))
        if self.epoch == 1904 and day_number <= 0:
            return datetime.datetime(1904, 1, 1) + elapsed
        return self.day_zero_1900 + elapsed if day_number < 0 else None


# xlsx: a zip archive of XML parts

# A cell that lies outside A1:ZZ9999, or outside A1:Z99999, or is written unusually.
_CELL_OUTSIDE = [
    re.compile(rb'<(?:[^\s<>:]+:c\b|c\b(?! r="%b"))' % block)
    for block in (rb"[A-Z]{1,2}\d{1,4}", rb"[A-Z]\d{1,5}")
]
_ERROR_TYPE = re.compile(rb"""t=["']e["'](?=[^<>]*>)""")
_EPOCH_1904 = re.compile(rb"""<[^<>]*workbookPr[^<>]*date1904=["'](?:1|true)""")
_EXTENSIONS = re.compile(rb"<(\w+:|)extLst>.*</\1extLst>", re.DOTALL)
_UNCALCULATED = re.compile(
    rb'<c r="\w+"(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


class Xlsx(Workbook):
    """The format of Excel since 2007."""

    day_zero_1900 = datetime.datetime(1899, 12, 30)

    def __init__(self, raw: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            check_bytes(sum(member.file_size for member in archive.infolist()))
            # With only these parts, calamine cannot open the file as xlsb or ods,
            # whose cells are not counted here.
            names = (n for n in archive.namelist() if n.endswith((".xml", ".rels")))
            self._parts = {name: archive.read(name) for name in names}
        sheets = {n: xml for n, xml in self._parts.items() if b"sheetData" in xml}
        if not sheets:
            raise ValueError("it has no xlsx worksheet")
        for name, xml in self._parts.items():
            if b"date1904" in xml and _EPOCH_1904.search(xml):
                self.epoch = 1904
                # Calamine 0.8 forgets the epoch at an extension that Excel writes.
                self._parts[name] = _EXTENSIONS.sub(b"", xml)
        for name, xml in sheets.items():
            # Parsing is slow, and a sheet within either block is far below the limit.
            if all(outside.search(xml) for outside in _CELL_OUTSIDE):
                check_cells(_block_size(xml))
            # Calamine keeps an error value if its type is text.
            self._parts[name] = _ERROR_TYPE.sub(b't="str"', xml)

    def to_bytes(self, *, number_formats: bool) -> bytes:
        """Return the archive, uncompressed."""
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, xml in self._parts.items():
                if number_formats or not name.endswith("styles.xml"):
                    archive.writestr(name, xml)
        return stream.getvalue()

    def warn_of_uncalculated(self) -> None:
        """Warn of formulas that were saved without their values."""
        with_formulas = (xml for xml in self._parts.values() if b"<f>" in xml)
        if any(map(_UNCALCULATED.search, with_formulas)):
            warn(
                "Some formulas have no saved value, and are read as missing. Open the "
                "file in a spreadsheet program, and save it again."
            )


def _row_and_column(reference: str) -> tuple[int, int]:
    """Return the position of a cell such as AB12, counting from 1."""
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]), column


def _block_size(xml: bytes) -> int:
    """Return the number of cells from A1 to the last row and column with a value.

    The dimension that a sheet declares is often wrong, so this goes by its cells.
    """
    parser = expat.ParserCreate()
    row = column = height = width = 0

    def start_element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, height, width
        tag = tag.rpartition(":")[2]
        # A row or cell that states no position follows the one before it.
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif tag == "c" and "r" in attributes:
            row, column = _row_and_column(attributes["r"])
        elif tag == "c":
            column += 1
        elif tag in ("v", "is"):  # A value, or an inline string
            height, width = max(height, row), max(width, column)

    parser.StartElementHandler = start_element
    parser.Parse(xml, True)
    return height * width


# xls: a stream of binary records (BIFF) in an OLE container

_FORMULA, _END_OF_SHEET, _DATE_1904, _SHEET_OFFSET = 0x06, 0x0A, 0x22, 0x85
_NUMBER_RUN, _CELL_FORMAT, _DIMENSIONS, _BOOLEAN_OR_ERROR = 0xBD, 0xE0, 0x200, 0x205
_TEXTS, _NUMBERS = (0xD6, 0xFD, 0x204), (0x203, 0x27E)
# Each of these begins with its row and column.
_VALUE_RECORDS = {*_TEXTS, *_NUMBERS, _NUMBER_RUN, _FORMULA, _BOOLEAN_OR_ERROR}
_ERROR_VALUES = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}


class Xls(Workbook):
    """The format of Excel 95 to 2003."""

    day_zero_1900 = datetime.datetime(1899, 12, 31)

    def __init__(self, raw: bytes) -> None:
        self._raw = raw
        with self._container(io.BytesIO(raw)) as container:
            names = [name for name in ("Workbook", "Book") if container.exists(name)]
            if not names:
                raise ValueError("it has a password, or is no workbook")
            self._stream_name = names[0]
            self._stream = bytearray(container.openstream(names[0]).read())
        self._errors: list[dict[tuple[int, int], str]] = []
        cells = 0
        for kind, _, body in self._records(0):
            if kind == _DATE_1904 and body[0]:
                self.epoch = 1904
            elif kind == _SHEET_OFFSET:
                cells += self._scan_sheet(int.from_bytes(body[:4], "little"))
        check_cells(cells)  # Calamine builds all the sheets as it opens the file.

    def to_bytes(self, *, number_formats: bool) -> bytes:
        """Return the container, with the edited stream in it."""
        edited = self._stream.copy()
        for kind, start, _ in self._records(0):
            if kind == _CELL_FORMAT and not number_formats:
                edited[start + 2 : start + 4] = b"\0\0"  # The format "General"
        file = io.BytesIO(self._raw)
        with self._container(file) as container:
            container.write_stream(self._stream_name, bytes(edited))
            return file.getvalue()

    @staticmethod
    def _container(file: io.BytesIO) -> Any:
        return optional("olefile", "excel", "Reading an xls file").OleFileIO(file)

    def _records(self, offset: int) -> Iterator[tuple[int, int, bytearray]]:
        """Yield the kind, offset and body of each record, up to the end of a sheet."""
        while offset + 4 <= len(self._stream):
            kind, length = struct.unpack_from("<HH", self._stream, offset)
            if kind == _END_OF_SHEET:
                return
            start, offset = offset + 4, offset + 4 + length
            yield kind, start, self._stream[start:offset]

    def _scan_sheet(self, offset: int) -> int:
        """Note the error values of a sheet, and return the size of its block."""
        errors = {}
        height = width = 0
        for kind, start, body in self._records(offset):
            if kind == _DIMENSIONS:  # Calamine would reserve the memory it declares.
                self._stream[start : start + len(body)] = bytes(len(body))
            if kind not in _VALUE_RECORDS:
                continue
            row, column = struct.unpack_from("<HH", body)
            if kind == _NUMBER_RUN:  # It ends with its last column.
                column = int.from_bytes(body[-2:], "little")
            elif kind == _BOOLEAN_OR_ERROR and body[7]:
                errors[row, column] = _ERROR_VALUES.get(body[6], "#N/A")
            elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
                # FFFF marks a result that is no number, and type 2 an error value.
                errors[row, column] = _ERROR_VALUES.get(body[8], "#N/A")
            height, width = max(height, row + 1), max(width, column + 1)
        self._errors.append(errors)
        return height * width

    def _restore_errors(self, position: int, rows: Rows) -> None:
        for (row, column), text in self._errors[position].items():
            rows[row][column] = text
