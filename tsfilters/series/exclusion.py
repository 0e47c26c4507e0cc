"""The dates that the user excludes from a fit, and windows on a fit."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsfilters.dates.arguments import refuse_split_year
from tsfilters.dates.timeline import date_label
from tsfilters.series.foreign.convert import as_argument
from tsfilters.series.matching import matched
from tsfilters.series.sample import Sample
from tsfilters.support.messages import option
from tsfilters.support.typing import Mask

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
            "exclude is a Series of 0 and 1, which are not dates. To exclude where a "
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


def _compare(label: Any, sample: Sample) -> np.ndarray:
    """Tell whether each row is before, at or after a date, which is in the sample."""
    timeline = sample.timeline
    refuse_split_year("exclude", label, timeline.per_year)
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
