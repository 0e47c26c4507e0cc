"""The structural breaks that the user names: the first dates on a new level."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsfilters.dates.arguments import refuse_split_year
from tsfilters.series.sample import Sample
from tsfilters.series.selection import Selection, selection_named
from tsfilters.support.messages import option, option_name
from tsfilters.support.typing import IntArray, Mask

Breaks: TypeAlias = Hashable | Iterable[Any] | Mapping[Any, Any] | None


def break_cells(breaks: Breaks, sample: Sample) -> Mask | None:
    """Return by slot and column where a new level begins, or None if nowhere."""
    cells = np.zeros(sample.grid.shape, dtype=bool)
    if not isinstance(breaks, Mapping):
        _mark(cells, breaks, sample, Selection())
        return cells if cells.any() else None
    for key, dates in breaks.items():
        try:
            chosen = selection_named(sample, key)
        except KeyError as error:
            raise ValueError(
                f"{option_name('breaks')} maps a column, a unit or a pair (column, "
                "unit) to its dates. "
                f"{error.args[0]}"
            ) from None
        _mark(cells, dates, sample, chosen)
    return cells if cells.any() else None


def _dates(given: Any) -> list[Any]:
    if isinstance(given, pd.Series | pd.DataFrame | Mapping | slice | bool):
        raise TypeError(
            "breaks takes the first date on a new level, a list of such dates, or a "
            f"dict from columns or units to those, not a {type(given).__name__}."
        )
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def _mark(cells: Mask, dates: Any, sample: Sample, chosen: Selection) -> None:
    """Mark each date in those of the chosen series that have values on both sides."""
    timeline, starts = sample.timeline, sample.timeline.bounds[:-1]
    has_value = np.zeros_like(cells)
    region = chosen.slots(sample), chosen.columns
    has_value[region] = ~np.isnan(sample.grid[region])
    usable = (
        has_value if sample.excluded is None else has_value & ~sample.excluded[:, None]
    )
    slots = np.arange(len(cells))[:, None]

    def in_each_series(marked: Mask) -> Mask:
        """Tell by unit and column whether any slot is marked."""
        return np.logical_or.reduceat(marked, starts)

    for date in _dates(dates):
        refuse_split_year("breaks", date, timeline.per_year)
        sides = timeline.compare_to("breaks", date)
        from_date = timeline.to_slots(sides >= 0, False)[:, None]
        # Is there a value before the date, and which is the next?
        earlier = in_each_series(has_value & ~from_date)
        later = np.where(has_value & from_date, slots, len(cells))
        first = np.minimum.reduceat(later, starts)
        is_inside = earlier & (first < len(cells))
        if not is_inside.any():
            raise ValueError(
                _not_inside(date, sample, np.flatnonzero(has_value.any(axis=1)))
            )
        usable_earlier = in_each_series(usable & ~from_date)
        if not (usable_earlier & in_each_series(usable & from_date)).any():
            raise ValueError(
                f"{option('breaks', date)} has only excluded dates on one side, so its "
                "step cannot be estimated. Give either the break or the exclusion."
            )
        cells[first[is_inside], np.nonzero(is_inside)[1]] = True


def _not_inside(date: Any, sample: Sample, slots: IntArray) -> str:
    """Say that no series has values both before a break and from it on."""
    timeline, subject = sample.timeline, option("breaks", date)
    rows = timeline.rows[slots]
    if not rows.size:
        return f"{subject} is given for a series that has no values. Leave it out."
    if timeline.compare_to("breaks", date)[rows].min() == 0:
        return (
            f"{subject} is the first date of the series, so there is no earlier level "
            "to shift from. Give the first date on the new level, or leave it out."
        )
    return (
        f"{subject} is outside the sample, which runs from {timeline.extent(rows)}. "
        "Correct the date, or leave it out."
    )
