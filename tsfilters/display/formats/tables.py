"""Tables as plain values."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from tsfilters.support.checks import is_integer, is_number


class Table(NamedTuple):
    """Rows of text, each led by its label. Without a header: settings and values."""

    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()
    title: str = ""


def cell(value: Any) -> str:
    """Write a value for a table: three decimals, unless that hides or swamps it."""
    if is_integer(value) or not is_number(value):
        return str(value)
    if math.isnan(value):
        return ""
    if 1e3 <= abs(value) < 1e7:
        return f"{value:.1f}"
    return f"{value:.3f}" if value == 0 or 1e-3 <= abs(value) < 1e3 else f"{value:.2e}"


def share(value: float) -> str:
    """Write a share as a percentage."""
    return "" if math.isnan(value) else f"{value:.1%}"


def table_of(frame: pd.DataFrame, title: str = "") -> Table:
    """Return a DataFrame as a table, with its index in the first column."""
    rows = [
        [", ".join(map(str, label)) if isinstance(label, tuple) else str(label)]
        + [cell(value) for value in values]
        for label, *values in frame.itertuples(name=None)
    ]
    return Table(rows, ["", *map(str, frame.columns)], title)


def table_of_cells(
    rows: list[tuple[str, dict[str, str]]], order: list[str], title: str = ""
) -> Table:
    """Return named rows of cells by heading, with the headings that some row fills."""
    header = [heading for heading in order if any(r.get(heading) for _, r in rows)]
    body = [[name, *(row.get(heading, "") for heading in header)] for name, row in rows]
    return Table(body, ["", *header], title)
