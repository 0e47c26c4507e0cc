"""Find the dates, and the units of a panel, in a pandas object."""

from collections.abc import Hashable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from tsfilters.dates.text import AmbiguousDatesError, Hints
from tsfilters.dates.timeline import RowKeys
from tsfilters.series.counters import from_text, is_counter, warn_of_even_steps
from tsfilters.series.dating import detect_dates, is_calendar, read_dates
from tsfilters.series.fields import Field, candidate_columns, index_levels, named_fields
from tsfilters.support.typing import IntArray, Shaped

Key: TypeAlias = Hashable | list[Hashable] | Shaped | None

_TYPED = (pd.PeriodIndex, pd.DatetimeIndex)


class Units(NamedTuple):
    """The number of each row's unit, or -1, and the labels of the units."""

    codes: IntArray | None = None
    labels: pd.Index | None = None


def _numbers_rows(index: pd.Index) -> bool:
    """Tell whether an index is pandas' default, which says nothing of time."""
    return isinstance(index, pd.RangeIndex) and index.name is None and index.start == 0


def find_keys(data: Any, date: Key, by: Key, per_year: float | None) -> RowKeys:
    """Return the keys of a Series or DataFrame, from the arguments or by looking."""
    index = data.index
    columns = candidate_columns(data) if isinstance(data, pd.DataFrame) else []
    if date is None and by is None and not columns:
        if isinstance(index, _TYPED):
            return RowKeys(index)
        if _numbers_rows(index):
            return RowKeys()
    columns = [from_text(field) for field in columns]
    levels = [] if _numbers_rows(index) else index_levels(index)
    unit_fields = named_fields("by", by, data, levels)
    units = _factorized(unit_fields)

    if date_fields := named_fields("date", date, data, levels):
        dating = read_dates([from_text(f) for f in date_fields], Hints(per_year))
    else:
        free = [field for field in levels + columns if not field.is_among(unit_fields)]
        dating = detect_dates(free, Hints(per_year), units.codes)

    # Beside the dates, the other levels of a MultiIndex are the units.
    dated_by_index = all(field.column is None for field in dating.fields)
    if by is None and len(levels) > 1 and dated_by_index:
        in_time = dating.fields or levels[-1:]
        unit_fields = [field for field in levels if not field.is_among(in_time)]
        if dating.dates is not None and dating.dates.dtype == pd.PeriodDtype("Y"):
            _refuse_parts(unit_fields, in_time[0].name)
        units = _factorized(unit_fields)

    passed = dating.fields + unit_fields
    passed += [
        field
        for field in columns
        if not field.is_among(passed)
        and (is_calendar(field) or is_counter(field, units.codes))
    ]
    rest = [field for field in columns if not field.is_among(passed)]
    warn_of_even_steps(rest)
    return RowKeys(
        dates=dating.dates,
        codes=units.codes,
        units=units.labels,
        columns=frozenset(field.column for field in passed if field.column is not None),
        others=tuple(field.name for field in rest if not field.is_numeric),
        per_year=dating.per_year,
    )


def date_columns(data: pd.Series | pd.DataFrame) -> frozenset[int]:
    """Return the columns that can be no regressors. A counter such as t can be one."""
    if isinstance(data, pd.Series):
        return frozenset()
    found = candidate_columns(data)
    return frozenset(f.column for f in found if f.column is not None and is_calendar(f))


def _refuse_parts(units: list[Field], year: Hashable) -> None:
    """Refuse to take for units what a groupby on the year and its part leaves."""
    for field in units:
        if field.name in (None, year) and field.values.isin(range(1, 54)).all():
            raise AmbiguousDatesError(
                "Beside the years, the index has small numbers that may be quarters, "
                "months or units. Name the levels, as in rename_axis(['year', "
                "'quarter']) or rename_axis(['year', 'unit'])."
            )


def _factorized(fields: list[Field]) -> Units:
    """Return the units that some fields name together."""
    if not fields:
        return Units()
    if len(fields) == 1:
        codes, labels = fields[0].values.factorize()
        return Units(codes, labels.rename(fields[0].name))
    together = pd.MultiIndex.from_arrays([field.values for field in fields])
    codes, labels = together.factorize()
    codes[np.any([field.values.isna() for field in fields], axis=0)] = -1
    return Units(codes, labels.set_names([field.name for field in fields]))
