"""Take the numbers out of the user's object, and return results in the same type."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.timeline import date_label
from tsfilters.series.foreign.convert import check_is_array
from tsfilters.series.foreign.origin import Origin, Quantity, ValueKind
from tsfilters.support.messages import listing, quoted
from tsfilters.support.numbers import decimal_mark, is_missing, is_numeric, parse_number
from tsfilters.support.typing import Array, IntArray, Mask


class ColumnOrder(NamedTuple):
    """All the column labels, and where each is when the kept ones follow the series."""

    labels: pd.Index
    positions: IntArray


@dataclass(eq=False)
class Container:
    """The shape and labels of the input.

    Attributes
    ----------
    index : Index
        The labels of the rows.
    names : Index or tuple
        The name of each series.
    labelled : bool
        Whether the input had labels, as a list or an array has not.
    single : bool
        Whether the input had one dimension.
    kept : DataFrame or None
        The columns that pass through unchanged.
    layout : ColumnOrder or None
        With `kept`, how to put them back among the series.
    origin : Origin or None
        For the input of another library than pandas, the way back to its type.
    """

    index: pd.Index
    names: Any
    labelled: bool
    single: bool
    kept: pd.DataFrame | None = None
    layout: ColumnOrder | None = None
    origin: Origin | None = None

    def wrap(
        self, values: Array, quantity: Quantity = "level", logged: Mask | bool = False
    ) -> Any:
        """Return (rows, series) values as the input's type, without copying them.

        `quantity` is what they measure, and `logged` tells which series are in
        100 ln(y). The two decide which of xarray's attributes still hold.
        """
        if not self.labelled:
            return values[:, 0] if self.single else values
        if self.origin is not None:
            meaning = ValueKind(quantity, np.broadcast_to(logged, len(self.names)))
            return self.origin.wrap(values, self.names, self._positions(), meaning)
        index = self.index.view()
        if self.single:
            return pd.Series(values[:, 0], index, name=self.names[0], copy=False)
        if self.layout is None:
            return pd.DataFrame(values, index, self.names.view(), copy=False)
        labels, positions = self.layout
        both = pd.concat([pd.DataFrame(values, copy=False), self.kept], axis=1)
        return (
            both.take(positions, axis=1).set_axis(labels.view(), axis=1).set_axis(index)
        )

    def _positions(self) -> IntArray:
        """Return the position of each series among all the columns."""
        if self.layout is None:
            return np.arange(len(self.names))
        return np.argsort(self.layout.positions)[: len(self.names)]

    def side_by_side(self, parts: dict[str, Array]) -> pd.DataFrame:
        """Return one column for each part or, given a table, one group of columns."""
        index = self.index.view()
        if self.single:
            return pd.DataFrame({name: v[:, 0] for name, v in parts.items()}, index)
        frames = [pd.DataFrame(values, columns=self.names) for values in parts.values()]
        return pd.concat(frames, axis=1, keys=list(parts)).set_axis(index)

    def column(self, position: int) -> "Container":
        """Return the container of one series."""
        name, origin = self.names[position], self.origin
        if origin is not None:
            origin = origin.column(int(self._positions()[position]), name)
        return Container(self.index, (name,), self.labelled, True, origin=origin)

    def rows(self, rows: IntArray) -> "Container":
        """Return the container of some rows."""
        kept, origin = self.kept, self.origin
        if kept is not None:
            kept = kept.iloc[rows].reset_index(drop=True)
        if origin is not None:
            origin = origin.rows(rows)
        return replace(self, index=self.index[rows], kept=kept, origin=origin)


def as_pandas(data: Any) -> pd.Series | pd.DataFrame:
    """Return a list or an array as a pandas object, and a pandas object as it is."""
    if isinstance(data, (pd.Series, pd.DataFrame)):
        return data
    check_is_array(data)
    if isinstance(data, np.ma.MaskedArray) and data.dtype.kind in "fiu":
        data = np.ma.filled(data.astype(float), np.nan)
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(
            "The rows of endog differ in length. Pad them with NaN."
        ) from None
    if array.ndim == 0:
        raise TypeError(
            "endog must be a list, an array, a Series or a DataFrame, "
            f"not {type(data).__name__}."
        )
    if array.ndim > 2:
        raise ValueError(
            f"endog has the shape {array.shape}. Give one or two dimensions, "
            "with time down the rows."
        )
    if array.dtype.kind == "f":
        array = array.astype(float, copy=False)  # pandas lacks some float types.
    return (pd.Series if array.ndim == 1 else pd.DataFrame)(array, copy=False)


def unpack(
    data: pd.Series | pd.DataFrame, labelled: bool, key_columns: frozenset[int]
) -> tuple[Array, Container]:
    """Return the series as (rows, series) floats, perhaps a view, and the rest."""
    index = data.index.view()
    if isinstance(data, pd.Series):
        values = numbers_of(data)
        if values is None:
            found = next((cell for cell in data if not is_missing(cell)), None)
            raise TypeError(
                f"{_subject(data.name)} holds {data.dtype} values such as "
                f"{quoted(found)}, not real numbers. Select a numeric series."
            )
        return values[:, None], Container(index, (data.name,), labelled, True)
    dtypes = data.dtypes.tolist()
    plain = {t for t in set(dtypes) if isinstance(t, np.dtype) and t.kind in "fiu"}
    if not key_columns and plain.issuperset(dtypes):
        return data.to_numpy(float), Container(
            index, data.columns.view(), labelled, False
        )
    found = {
        i: column
        for i in range(len(dtypes))
        if i not in key_columns and (column := numbers_of(data.iloc[:, i])) is not None
    }
    others = [i for i in range(len(dtypes)) if i not in found]
    if not found or (others and not labelled):
        raise TypeError(
            f"The columns {listing(data.columns[others])} hold dates, units or text, "
            "and no series to filter. Select numeric columns."
        )
    container = Container(index, data.columns[list(found)], labelled, False)
    if others:
        container = replace(
            container,
            kept=data.iloc[:, others].reset_index(drop=True).copy(),
            layout=ColumnOrder(data.columns.view(), np.argsort([*found, *others])),
        )
    return np.array(list(found.values())).T, container


def _subject(name: Hashable) -> str:
    return "endog" if name is None else f"Column {quoted(name)}"


def numbers_of(column: pd.Series) -> Array | None:
    """Return a column as floats, or None if it is not one of numbers."""
    dtype = column.dtype
    if dtype.kind in "fiu":
        if isinstance(dtype, np.dtype):
            return column.to_numpy().astype(float, copy=False)
        return column.to_numpy(float, na_value=np.nan)
    if dtype.kind == "c":
        raise TypeError(f"{_subject(column.name)} is complex. Filter its real part.")
    if dtype.kind in "bmM" or isinstance(dtype, pd.PeriodDtype):
        return None
    try:
        codes, cells = pd.factorize(column)
    except TypeError:  # Lists and the like.
        return None
    filled = [cell for cell in cells[:1000] if not is_missing(cell)]
    if 2 * sum(map(is_numeric, filled)) <= len(filled):
        return None
    if isinstance(dtype, pd.CategoricalDtype) and column.nunique() <= len(column) / 2:
        return None  # Codes of groups.
    try:
        mark = decimal_mark(cells)
    except ValueError as error:
        raise ValueError(
            f"{_subject(column.name)}: {error} Convert the column yourself: "
            ".replace(',', '', regex=True) if that is a thousands separator, or "
            ".replace(',', '.', regex=True) if it is a decimal mark."
        ) from None
    numbers = [parse_number(cell, mark) for cell in cells]
    if None in numbers:
        row = int(np.argmax(codes == numbers.index(None)))
        raise ValueError(
            f"{_subject(column.name)} holds numbers, but {quoted(column.iloc[row])} "
            f"in row {date_label(column.index[row])} is not one. Correct it or set it "
            "to NaN."
        )
    return np.array([*numbers, np.nan])[codes]
