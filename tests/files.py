"""One small table, and ways to write and read files, for the tests of the reader."""

import datetime
import io
import re
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import xlwt
from manual import DOCS, text_of
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from remedies import advises

import tsfilters as tsf

DATES = pd.period_range("2001Q3", periods=5, freq="Q")
EXPECTED = pd.DataFrame(
    {
        "Zürich": [1200.5, 1310.25, np.nan, 1402.0, 1500.75],
        "Bern": [-1.5, 2.0, 3.25, 4.0, 5.5],
    },
    DATES.rename("date"),
)
PLAIN = """date,Zürich,Bern
2001Q3,1200.5,-1.5
2001Q4,1310.25,2
2002Q1,,3.25
2002Q2,1402,4
2002Q3,1500.75,5.5
"""
LONG = [(c, d, v) for c in EXPECTED for d, v in EXPECTED[c].dropna().items()]
SHEET = "xl/worksheets/sheet1.xml"


def read(content, name="data.csv", **options):
    """Read text or bytes as a file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tsf.read(path, **options)


def table(text, **options):
    """Read a file whose lines are separated by " / "."""
    return read(text.replace(" / ", "\n"), **options)


def following(mistake, advice, remedy):
    """Read a table, or a table with options, expect some advice, and then follow it.

    The remedy is a dict of options, or a tuple of old and new texts in turn.
    """
    text, options = (mistake, {}) if isinstance(mistake, str) else mistake
    with advises(advice):
        table(text, **options)
    if isinstance(remedy, dict):
        return table(text, **options | remedy)
    for old, new in zip(remedy[::2], remedy[1::2], strict=True):
        text = text.replace(old, new)
    return table(text, **options)


def series(frame):
    """Return the values of the only column, by the text of their dates."""
    (name,) = frame.columns
    return {str(date): value for date, value in frame[name].items()}


def by_date(frame):
    """Return the values by date and, if there are several series, first by name."""
    found = {name: series(frame[[name]].dropna()) for name in frame}
    return found if len(found) > 1 else found.popitem()[1]


def same(frame):
    pd.testing.assert_frame_equal(frame, EXPECTED, check_column_type=False)


def manuals_spellings():
    """Yield each spelling in the manual's table, with what it is said to mean."""
    section = text_of(DOCS / "files.md").split("| Spelling |")[1].split("\n\n")[0]
    for line in section.splitlines()[2:]:
        _, cells, meaning, _ = line.split("|")
        for cell in re.findall("`(.*?)`", cells):
            yield cell, meaning.split()[-1]


def xlsx(rows, epoch=1900):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    if epoch == 1904:
        book.epoch = CALENDAR_MAC_1904
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def xls(rows, epoch=1900):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    book.dates_1904 = epoch == 1904
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if isinstance(value, datetime.date):
                sheet.write(r, c, value, dated)
            elif str(value).startswith("#"):
                sheet.row(r).set_cell_error(c, value.replace("#N/A", "#N/A!"))
            else:
                sheet.write(r, c, value)
    return saved(book)


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def edited(raw, part, edit):
    """Return an xlsx file with the text of one part changed."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(raw)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            assert name != part or edit(text) != text
            new.writestr(name, edit(text) if name == part else text)
    return stream.getvalue()
