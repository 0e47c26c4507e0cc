"""The dates that the user names: exclusions, structural breaks and windows."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsfilters.dates.timeline import date_label, not_a_date
from tsfilters.series.foreign.convert import as_argument
from tsfilters.series.matching import matched
from tsfilters.series.sample import Sample
from tsfilters.series.selection import Selection, selection_named
from tsfilters.support.messages import option, option_name
from tsfilters.support.typing import IntArray, Mask

Exclude: TypeAlias = Hashable | slice | Iterable[Any] | None

MAX_ITEMS_ONE_BY_ONE = 50


def excluded_slots(exclude: Exclude, sample: Sample) -> Mask | None:
    """Return the slots that `exclude` names, or None if it names none."""
    if exclude is None:
        return None
    exclude = as_argument(exclude, sample.container.origin)
    if _is_mask(exclude):
        slots = _from_mask(exclude, sample)
    else:
        rows, others = _exact_matches(_items(exclude), sample)
        for item in others:
            rows |= _rows_of(item, sample)
        slots = sample.timeline.to_slots(rows, False)
    return slots if slots.any() else None


def _is_mask(exclude: Any) -> bool:
    if not isinstance(exclude, pd.Series | pd.Index | np.ndarray | list):
        return False
    return pd.api.types.infer_dtype(exclude, skipna=True) == "boolean"


def _from_mask(mask: Any, sample: Sample) -> Mask:
    """Match True and False to the data as numbers. An absent date is not excluded."""
    if isinstance(mask, pd.Series):
        numbers = mask.astype("Float64").astype(float)
    else:
        numbers = np.asarray(mask, dtype=float)
    return matched("exclude", numbers, sample, broadcast=True)[:, 0] == 1


def _items(exclude: Any) -> list[Any]:
    if isinstance(exclude, tuple) and len(exclude) == 2:
        first, last = exclude
        raise TypeError(
            f"exclude={exclude!r} may mean two dates, or all between them. Write "
            f"[{first!r}, {last!r}] or slice({first!r}, {last!r})."
        )
    if isinstance(exclude, pd.DataFrame | dict | bool):
        raise TypeError(
            "exclude takes a date, a slice of dates, a list of those or a boolean "
            f"Series, not a {type(exclude).__name__}."
        )
    if isinstance(exclude, pd.Series) and set(exclude.dropna()) == {0, 1}:
        raise TypeError(
            "exclude is a Series of 0 and 1, which are no dates. To exclude where a "
            "dummy is 1, pass dummy == 1."
        )
    if isinstance(exclude, np.ndarray) and exclude.ndim == 1:
        return list(pd.Index(exclude))
    if isinstance(exclude, Iterable) and not isinstance(exclude, str):
        return list(exclude)
    return [exclude]


def _exact_matches(items: list[Any], sample: Sample) -> tuple[Mask, list[Any]]:
    """Return the rows of the items that print as dates of the data, and the others.

    This is only a shortcut for a long list. Any other item takes a pass over the rows.
    """
    if len(items) <= MAX_ITEMS_ONE_BY_ONE:
        return np.zeros(len(sample.values), dtype=bool), items
    codes, dates = sample.timeline.dates.factorize()
    observed = np.unique(codes[~np.isnan(sample.values).all(axis=1)]).tolist()
    labels = [date_label(date) for date in dates]
    code_of = {labels[code]: code for code in observed}
    found = [code_of.get(date_label(item)) for item in items]
    others = [item for item, code in zip(items, found, strict=True) if code is None]
    return np.isin(codes, [code for code in found if code is not None]), others


def _rows_of(item: Any, sample: Sample) -> Mask:
    """Return the rows of one label, or of a slice with both of its ends."""
    if not isinstance(item, slice):
        return _compare(item, sample) == 0
    if item.step is not None:
        raise ValueError(f"exclude={item!r} has a step. List those dates instead.")
    rows = np.ones(len(sample.values), dtype=bool)
    if item.start is not None:
        rows &= _compare(item.start, sample) >= 0
    if item.stop is not None:
        rows &= _compare(item.stop, sample) <= 0
    if not rows.any():
        raise ValueError(
            f"{option('exclude', item)} holds no date. Give the earlier date first."
        )
    return rows


def _may_be_two_years(label: Any, per_year: float | None) -> bool:
    """Tell whether a label is like 2020-21, and is no month of the data."""
    found = re.fullmatch(r"(\d{4})[-/](\d\d)?(\d\d)", str(label).strip())
    if found is None or (int(found[3]) - int(found[1])) % 100 != 1:
        return False
    is_month = found[2] is None and int(found[3]) <= 12
    return not (is_month and (per_year or 0) >= 12)


def _compare(label: Any, sample: Sample) -> np.ndarray:
    """Tell whether each row is before, at or after a date, which is in the sample."""
    timeline = sample.timeline
    if _may_be_two_years(label, timeline.per_year):
        raise ValueError(not_a_date("exclude", label))
    sides = timeline.compare_to("exclude", label)
    has_value = ~np.isnan(sample.values).all(axis=1)
    earlier, later = has_value & (sides <= 0), has_value & (sides >= 0)
    if not (earlier.any() and later.any()):
        raise ValueError(
            f"{option('exclude', label)} is outside the sample, which runs from "
            f"{timeline.extent(has_value)}. Correct the date, or leave it out."
        )
    if not (sides == 0).any() and (timeline.rows >= 0).all():
        before = date_label(timeline.dates[earlier].max())
        raise ValueError(
            f"{option('exclude', label)} is not one of the dates: the last before it "
            f"is {before}. Name a date of the data, or a whole month or quarter."
        )
    return sides


def window(sample: Sample, start: Any, end: Any) -> Mask:
    """Return the slots from `start` to `end`, both included. None is open."""
    if start is None and end is None:
        return np.ones(sample.timeline.bounds[-1], dtype=bool)
    return sample.timeline.to_slots(rows_between(sample, start, end), False)


def rows_between(sample: Sample, start: Any, end: Any) -> Mask:
    """Return the rows from `start` to `end`, which must hold some value."""
    rows, given = np.ones(len(sample.values), dtype=bool), []
    if start is not None:
        rows &= sample.timeline.compare_to("start", start) >= 0
        given.append(f"from {option('start', start)}")
    if end is not None:
        rows &= sample.timeline.compare_to("end", end) <= 0
        given.append(f"up to {option('end', end)}")
    if np.isnan(sample.values[rows]).all():
        raise ValueError(
            f"No data lie {' '.join(given)}. The sample is "
            f"{sample.extent(sample.longest())}; give dates in it, the earlier first."
        )
    return rows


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
    for date in _dates(dates):
        from_date = timeline.to_slots(timeline.compare_to("breaks", date) >= 0, False)
        # By unit and column: is there a value before the date, and which is the next?
        earlier = np.logical_or.reduceat(has_value & ~from_date[:, None], starts)
        later = np.where(has_value & from_date[:, None], slots, len(cells))
        first = np.minimum.reduceat(later, starts)
        is_inside = earlier & (first < len(cells))
        if not is_inside.any():
            raise ValueError(
                _not_inside(date, sample, np.flatnonzero(has_value.any(axis=1)))
            )
        usable_later = np.logical_or.reduceat(usable & from_date[:, None], starts)
        if not (
            np.logical_or.reduceat(usable & ~from_date[:, None], starts) & usable_later
        ).any():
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
