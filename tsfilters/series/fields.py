"""The index levels and the columns that may hold dates or units."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.words import count_of, is_telling
from tsfilters.series.foreign.convert import as_argument
from tsfilters.support.messages import listing, quoted, suggestion


class Field(NamedTuple):
    """A level of the index, or the column at a position."""

    name: Hashable
    values: pd.Index
    column: int | None = None

    @property
    def is_typed(self) -> bool:
        """Whether the values are periods or timestamps."""
        return isinstance(self.values, (pd.PeriodIndex, pd.DatetimeIndex))

    @property
    def is_numeric(self) -> bool:
        """Whether the values have a type of real numbers."""
        return self.values.dtype.kind in "fiu"

    def is_among(self, fields: list["Field"]) -> bool:
        """Tell whether this very level or column is one of some fields."""
        if self.column is None:
            return any(self.values is other.values for other in fields)
        return any(self.column == other.column for other in fields)


def _plain(values: Any) -> pd.Index:
    """Return values as an Index, with categories written out."""
    values = pd.Index(values, tupleize_cols=False)
    if isinstance(values, pd.CategoricalIndex):
        return pd.Index(
            np.asarray(values, dtype=object), tupleize_cols=False
        ).infer_objects()
    return values


def index_levels(index: pd.Index) -> list[Field]:
    """Return the levels of an index."""
    return [
        Field(name, _plain(index.get_level_values(i)))
        for i, name in enumerate(index.names)
    ]


def candidate_columns(frame: pd.DataFrame) -> list[Field]:
    """Return the columns that are not numbers, or are named like dates or counters."""
    dtypes = frame.dtypes.tolist()
    odd = {dtype for dtype in set(dtypes) if dtype.kind not in "fiu"}
    if not odd and frame.columns.dtype.kind in "fiu":
        return []
    return [
        Field(name, _plain(frame.iloc[:, i]), i)
        for i, name in enumerate(frame.columns.tolist())
        if is_telling(name) or count_of(name) or (odd and dtypes[i] in odd)
    ]


def named_fields(
    argument: str, key: Any, data: Any, levels: list[Field]
) -> list[Field]:
    """Return the columns or levels that an argument names, or the values it holds."""
    if key is None:
        return []
    names = list(data.columns) if isinstance(data, pd.DataFrame) else []
    several = isinstance(key, list) or (isinstance(key, tuple) and key not in names)
    fields = []
    for item in key if several else [key]:
        if not isinstance(item, Hashable):
            fields.append(_given(argument, item, data))
        elif item in names:
            position = names.index(item)
            fields.append(Field(item, _plain(data.iloc[:, position]), position))
        elif level := next((f for f in levels if f.name == item), None):
            fields.append(level)
        else:
            known = names + [field.name for field in levels if field.name is not None]
            remedy = f"Use one of {listing(known)}." if known else "Pass a DataFrame."
            raise ValueError(
                f"{argument}={quoted(item)} is not a column or an index level."
                f"{suggestion(item, known)} {remedy}"
            )
    return fields


def _given(argument: str, given: Any, data: Any) -> Field:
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
        if _plain(data.iloc[:, position]).equals(_plain(values)):
            return Field(name, _plain(values), position)
    return Field(name, _plain(values))
