"""One small table, and a way to read it from text, for the tests of the reader."""

import re
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from manual import DOCS, text_of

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


def read(content, name="data.csv", **options):
    """Read text or bytes as a file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tsf.read(path, **options)


def table(text, **options):
    """Read a file whose lines are separated by " / "."""
    return read(text.replace(" / ", "\n"), **options)


def series(frame):
    """Return the values of the only column, by the text of their dates."""
    (name,) = frame.columns
    return {str(date): value for date, value in frame[name].items()}


def same(frame):
    pd.testing.assert_frame_equal(frame, EXPECTED, check_column_type=False)


def manuals_spellings():
    """Yield each spelling in the manual's table, with what it is said to mean."""
    section = text_of(DOCS / "files.md").split("| Spelling |")[1].split("\n\n")[0]
    for line in section.splitlines()[2:]:
        _, cells, meaning, _ = line.split("|")
        for cell in re.findall("`(.*?)`", cells):
            yield cell, meaning.split()[-1]
