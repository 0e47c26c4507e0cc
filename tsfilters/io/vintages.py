"""Real-time data sets: one column for each vintage, oldest first."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.layouts import group_ids
from tsfilters.dates.parsing import parse_dates, with_centuries
from tsfilters.dates.spacing import DAY, wall_seconds
from tsfilters.dates.spellings import Kind, Token
from tsfilters.dates.timeline import date_label
from tsfilters.dates.tokens import Hints, tokenize
from tsfilters.io.columns import Column, Roles
from tsfilters.io.grid.cells import check_cells
from tsfilters.io.periods import RowDates
from tsfilters.io.table import DatedTable
from tsfilters.io.values import series_names
from tsfilters.support.messages import listing
from tsfilters.support.numbers import is_missing
from tsfilters.support.typing import Array, IntArray
from tsfilters.support.warnings import warn

_VALIDITY = re.compile(r"real.?time.?(start|end)(?:.?date)?", re.IGNORECASE)
_ALFRED = re.compile(r"(\w+)_(\d{8})")  # GDPC1_19911204
_PHILADELPHIA = re.compile(r"([A-Za-z]\w*?)(\d\d)([QM])(\d\d?)")  # ROUTPUT65Q4
_OPEN_END = np.iinfo(np.int64).max
# A whole vintage has at least this many values.
_MIN_VINTAGE = 12


class Validity(NamedTuple):
    """ALFRED's columns of the first and last day on which each value was the latest."""

    start: Column
    end: Column | None


def take_validity(columns: list[Column]) -> tuple[Validity | None, list[Column]]:
    """Return the columns realtime_start and realtime_end, if any, and the others."""
    found, others = {}, []
    for column in columns:
        if column.headings and (name := _VALIDITY.fullmatch(column.headings[-1])):
            found[name[1].lower()] = column
        else:
            others.append(column)
    if "start" not in found:
        return None, columns
    return Validity(found["start"], found.get("end")), others


def _days(column: Column, hints: Hints) -> IntArray:
    """Count days from 1970. A value that still stands ends in a blank or in 9999."""
    is_open = np.array([is_missing(c) or "9999" in str(c) for c in column.distinct])
    days = np.full(len(is_open), _OPEN_END)
    if not is_open.all():
        cells = np.array(column.distinct, dtype=object)[~is_open]
        try:
            dates = parse_dates(cells, Hints(dayfirst=hints.dayfirst))
        except ValueError as error:
            raise ValueError(f"Under {column.headings[-1]!r}: {error}") from None
        days[~is_open] = wall_seconds(dates) // DAY
    return days[column.codes]


def has_revisions(validity: Validity, rows: RowDates, roles: Roles) -> bool:
    """Tell whether some date of a series has several rows, from different days."""
    keys = group_ids([rows.times, roles.units])
    return len(validity.start.distinct) > 1 and keys.max() + 1 < len(keys)


def pivot_vintages(
    table: DatedTable,
    rows: RowDates,
    values: Array,
    roles: Roles,
    validity: Validity,
    hints: Hints,
) -> pd.DataFrame:
    """Return a series as it stood on each day on which a value was published."""
    name, *more = series_names(table, roles)
    if more:
        raise ValueError(
            f"The file has the vintages of several series: {listing([name, *more])}. "
            "Give each a file of its own."
        )
    starts = _days(validity.start, hints)
    invalid = pd.MultiIndex.from_arrays([rows.times, starts]).duplicated()
    if (invalid := invalid | (starts == _OPEN_END)).any():
        row = int(invalid.argmax())
        where = table.view.where(rows.numbers[row], validity.start.position)
        raise ValueError(
            f"In {where}, the value of {date_label(rows.dates[rows.times[row]])} needs "
            "a day of publication that no other value of that date has. Correct it, or "
            "delete the row."
        )
    published = np.unique(starts)
    check_cells(len(rows.dates) * len(published))
    first = np.searchsorted(published, starts)
    stop = np.full(len(starts), len(published))
    if validity.end is not None:
        stop = np.searchsorted(published, _days(validity.end, hints), side="right")
    wide = np.full((len(rows.dates), len(published)), np.nan)
    for row in np.argsort(starts):  # A later value replaces an earlier one.
        wide[rows.times[row], first[row] : stop[row]] = values[row, 0]
    days = published.view("datetime64[D]").astype(str)
    return pd.DataFrame(
        wide, rows.dates, [f"{name}_{d.replace('-', '')}" for d in days]
    )


def _vintage(name: str) -> tuple[str, Token | None]:
    """Return the series and the date of publication that a column's name gives."""
    if found := _ALFRED.fullmatch(name):
        return found[1], tokenize(found[2])
    if found := _PHILADELPHIA.fullmatch(name):
        kind: Kind = "Q" if found[3] == "Q" else "M"
        return found[1], Token(kind, int(found[2]), int(found[4]))
    return name, None


def as_vintages(frame: pd.DataFrame) -> pd.DataFrame:
    """Complete the columns if all are vintages, and put one series' oldest first."""
    series: dict[str, str] = {}
    dates: list[Token] = []
    for name in frame.columns:
        series[name], date = _vintage(name)
        if date is None or (dates and date.kind != dates[0].kind):
            return frame
        dates.append(date)
    if len({date.year for date in dates}) >= 100:  # No century can be told.
        return frame
    keys = [date.key for date in with_centuries(dates)]
    in_order = frame.iloc[:, sorted(range(len(keys)), key=keys.__getitem__)]
    if dates[0].kind == "D":
        groups = in_order.columns.groupby(in_order.columns.map(series)).values()
        completed = [_with_unchanged_values(in_order[names]) for names in groups]
        in_order = pd.concat(completed, axis=1)
    return in_order if len(set(series.values())) == 1 else in_order[frame.columns]


def _with_unchanged_values(vintages: pd.DataFrame) -> pd.DataFrame:
    """Complete ALFRED's layout "new and revised observations only".

    It shows in that no vintage repeats a value, and later ones lack earlier dates.
    """
    known = vintages.ffill(axis=1)
    counts, known_counts = vintages.count(), known.count()
    has_blanks = counts < known_counts
    if (vintages == known.shift(axis=1)).any(axis=None) or not has_blanks.any():
        return vintages
    # A whole vintage on a new base repeats nothing either, and may start later. But it
    # is long, and keeps most dates.
    is_partial = has_blanks & ((2 * counts < known_counts) | (counts < _MIN_VINTAGE))
    later = len(counts) - 1
    adds_dates = known_counts.iloc[-1] > known_counts.iloc[0]
    revises_few = 10 * counts.iloc[-1] <= known_counts.iloc[-1]
    if 2 * is_partial.sum() >= later and (later > 1 or adds_dates or revises_few):
        warn(
            "The vintages hold only new and revised values, so each blank is taken "
            "from the vintage before. That is wrong where a value was withdrawn: to be "
            "sure, download all observations by vintage date."
        )
        return known
    warn(
        f"The vintage {has_blanks.idxmax()!r} lacks dates that an earlier one has, and "
        "is left so. If the file holds only new and revised values, fill them with "
        ".ffill(axis=1), or download all observations by vintage date."
    )
    return vintages
