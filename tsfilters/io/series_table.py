"""From a table, wide or long, to one column for each series."""

import re
import unicodedata

import numpy as np
import pandas as pd

from tsfilters.dates.timeline import date_label
from tsfilters.io.columns import Column
from tsfilters.io.date_layouts import first_rows
from tsfilters.io.dated_cells import DatedCells
from tsfilters.io.grid.cells import check_cells
from tsfilters.io.naming import column_names, distinct_names
from tsfilters.io.periods import Rows
from tsfilters.io.roles import Roles
from tsfilters.support.messages import option
from tsfilters.support.typing import Array
from tsfilters.support.warnings import warn

_MOST_NAMED, _LONGEST_LABEL = 5, 30


def spread_out(
    table: DatedCells, rows: Rows, values: Array, roles: Roles
) -> pd.DataFrame:
    """Return one row for each date, ascending, and one column for each series."""
    length, count, width = len(rows.dates), int(roles.units.max()) + 1, values.shape[1]
    check_cells(length * count * width)
    places = rows.times * count + roles.units
    if np.bincount(places).max() > 1:
        row = int(pd.Index(places).duplicated().argmax())
        raise ValueError(
            f"The date {date_label(rows.dates[rows.times[row]])} appears again in "
            f"{table.where(rows.numbers[row], table.date_columns[0])}. Delete the "
            "repeat or, if it belongs to another series, name the columns that tell "
            f"them apart with {option('by')}."
        )
    wide = np.full((length * count, width), np.nan)
    wide[places] = values
    return pd.DataFrame(
        wide.reshape(length, -1), rows.dates, series_names(table, roles)
    )


def series_names(table: DatedCells, roles: Roles) -> list[str]:
    """Name the series by their keys, by their headings, or by both."""
    names = column_names(table, [column.position for column in roles.values])
    keys = roles.keys
    if not keys and len(names) == 1 and roles.values[0].is_the_value:
        keys = [c for c in roles.others if c.names_subject and len(c.distinct) == 1][:1]
    if not keys:
        return names
    firsts = first_rows(roles.units)
    units = distinct_names([[k.label_of(c) for c in k.cells[firsts]] for k in keys])
    if len(names) == 1:
        return units
    return [f"{unit}, {name}" for unit in units for name in names]


def _label(column: Column) -> str:
    if not column.headings:
        return f"number {column.position + 1}"
    heading = column.headings[-1]
    if len(heading) > _LONGEST_LABEL:
        heading = heading[:_LONGEST_LABEL].rstrip() + "..."
    return repr(heading)


def report_left_out(roles: Roles, across: bool) -> None:
    """Warn of text that is neither a key, a flag nor the same throughout."""
    if roles.keys:
        return
    lost = [
        column
        for column in roles.others
        if not (column.is_flag or column.marks_footnotes or len(column.filled) == 1)
        and max(len(str(cell)) for cell in column.filled) > 2
    ]
    if not lost:
        return
    named = ", ".join(map(_label, lost[:_MOST_NAMED]))
    if len(lost) > _MOST_NAMED:
        named += f" and {len(lost) - _MOST_NAMED} more"
    lines = "rows" if across else "columns"
    warn(f"These {lines} hold text, and are left out: {named}.")


def report_misspelt(frame: pd.DataFrame) -> None:
    """Warn of two series with nearly one name and no date in common."""
    seen: dict[str, str] = {}
    for name in frame.columns.tolist():
        plain = re.sub(r"[\s.]", "", unicodedata.normalize("NFKC", name)).casefold()
        other = seen.setdefault(plain, name)
        if other != name and frame[[other, name]].count(axis=1).max() < 2:
            warn(
                f"{other!r} and {name!r} are read as two series. If they are one, "
                "spell them alike."
            )
