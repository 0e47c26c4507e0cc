"""The index levels and columns of a pandas object that hold its dates and units."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from tsfilters.dates import frames
from tsfilters.dates.profile import ColumnProfile
from tsfilters.dates.timeline import RowKeys
from tsfilters.dates.tokens import Hints
from tsfilters.series.foreign.convert import as_argument
from tsfilters.support.messages import listing, quoted, suggestion
from tsfilters.support.typing import IntArray, Shaped

Key: TypeAlias = Hashable | list[Hashable] | Shaped | None


class _Units(NamedTuple):
    """The number of each row's unit, or -1, and the labels of the units."""

    codes: IntArray | None = None
    labels: pd.Index | None = None


def find_keys(data: Any, date: Key, by: Key, per_year: float | None) -> RowKeys:
    """Return the keys of a Series or DataFrame, from the arguments or by looking."""
    index = data.index
    has_dates = isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)
    # pandas' default index says nothing of time.
    is_default = isinstance(index, pd.RangeIndex) and (index.name, index.start) == (
        None,
        0,
    )
    columns = _columns_to_search(data, has_dates)
    if date is None and by is None and not columns and (has_dates or is_default):
        return RowKeys(index if has_dates else None)
    levels = [] if is_default else _levels(index)
    unit_keys = _named("by", by, data, levels)
    units = _factorize(unit_keys)

    columns = _without(columns, unit_keys)
    if date_keys := _named("date", date, data, levels):
        found = frames.read_dates(data, date_keys, Hints(per_year))
    else:
        columns = _in_panel(columns, units)
        free = _in_panel(_without(levels, unit_keys), units) + columns
        found = frames.find_dates(data, free, Hints(per_year))

    # Beside the dates, the other levels of a MultiIndex are the units.
    if by is None and len(levels) > 1 and not _positions(found.columns):
        unit_keys = _without(levels, found.columns or levels[-1:])
        frames.check_index_units(unit_keys, found)
        units = _factorize(unit_keys)

    columns = _in_panel(_without(columns, found.columns), units)
    passed = [c for c in columns if c.is_counter or frames.is_date_column(c)]
    rest = _without(columns, passed)
    frames.warn_of_even_steps(rest)
    return RowKeys(
        dates=found.dates,
        codes=units.codes,
        units=units.labels,
        columns=_positions([*found.columns, *unit_keys, *passed]),
        others=tuple(column.name for column in rest if not column.has_numeric_dtype),
        per_year=found.per_year,
    )


def date_columns(data: pd.Series | pd.DataFrame) -> frozenset[int]:
    """Return the columns that can be no regressors. A counter such as t can be one."""
    columns = _columns_to_search(data, has_dates=True)
    return _positions(list(filter(frames.is_date_column, columns)))


def _positions(keys: Sequence[ColumnProfile]) -> frozenset[int]:
    return frozenset(key.position for key in keys if key.position is not None)


def _without(
    keys: list[ColumnProfile], taken: Sequence[ColumnProfile]
) -> list[ColumnProfile]:
    """Return the levels and columns that are not among some others."""
    positions = _positions(taken)
    return [
        key
        for key in keys
        if key.position not in positions
        and all(key.values is not t.values for t in taken)
    ]


def _in_panel(keys: list[ColumnProfile], units: _Units) -> list[ColumnProfile]:
    return [
        k if k.units is units.codes else replace(k, units=units.codes) for k in keys
    ]


def _profile(name: Hashable, values: Any, position: int | None = None) -> ColumnProfile:
    """Return a level or a column, with its categories written out."""
    values = pd.Index(values, tupleize_cols=False)
    if isinstance(values, pd.CategoricalIndex):
        cells = np.asarray(values, dtype=object)
        values = pd.Index(cells, tupleize_cols=False).infer_objects()
    return ColumnProfile(values, position, [name])


def _levels(index: pd.Index) -> list[ColumnProfile]:
    return [_profile(n, index.get_level_values(i)) for i, n in enumerate(index.names)]


def _columns_to_search(data: Any, has_dates: bool) -> list[ColumnProfile]:
    if not isinstance(data, pd.DataFrame):
        return []
    positions = frames.positions_to_search(data, has_dates)
    return [_profile(data.columns[i], data.iloc[:, i], i) for i in positions]


def _named(
    argument: str, key: Any, data: Any, levels: list[ColumnProfile]
) -> list[ColumnProfile]:
    """Return the columns or levels that an argument names, or the values it holds."""
    if key is None:
        return []
    names = list(data.columns) if isinstance(data, pd.DataFrame) else []
    several = isinstance(key, list) or (isinstance(key, tuple) and key not in names)
    found = []
    for item in key if several else [key]:
        if not isinstance(item, Hashable):
            found.append(_given(argument, item, data))
        elif item in names:
            position = names.index(item)
            found.append(_profile(item, data.iloc[:, position], position))
        elif level := next((k for k in levels if k.name == item), None):
            found.append(level)
        else:
            known = names + [k.name for k in levels if k.name is not None]
            remedy = f"Use one of {listing(known)}." if known else "Pass a DataFrame."
            raise ValueError(
                f"{argument}={quoted(item)} is not a column or an index level."
                f"{suggestion(item, known)} {remedy}"
            )
    return found


def _given(argument: str, given: Any, data: Any) -> ColumnProfile:
    """Return values that were passed in place of a name."""
    values = as_argument(given)
    if not isinstance(values, pd.Series | pd.Index | np.ndarray):
        raise TypeError(
            f"{argument}= takes the name of a column, or one value for each row, not a "
            f"{type(given).__name__}."
        )
    aligned = not isinstance(given, pd.Series) or given.index.equals(data.index)
    if len(values) != len(data) or not aligned:
        raise ValueError(
            f"The values passed as {argument}= must have the rows of the data, "
            "in the same order. Pass a column of the same DataFrame."
        )
    name = getattr(values, "name", None)
    if isinstance(data, pd.DataFrame) and name in (names := list(data.columns)):
        position = names.index(name)
        if _profile(name, data.iloc[:, position]).values.equals(
            _profile(name, values).values
        ):
            return _profile(name, values, position)
    return _profile(name, values)


def _factorize(keys: list[ColumnProfile]) -> _Units:
    """Return the units that some levels or columns name together."""
    if not keys:
        return _Units()
    if len(keys) == 1:
        codes, labels = keys[0].values.factorize()
        return _Units(codes, labels.rename(keys[0].name))
    codes, labels = pd.MultiIndex.from_arrays([key.values for key in keys]).factorize()
    codes[np.any([key.values.isna() for key in keys], axis=0)] = -1
    return _Units(codes, labels.set_names([key.name for key in keys]))
