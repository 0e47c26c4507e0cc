"""Convert polars, xarray, Dask and other labelled data to pandas, and polars back."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.series.foreign import from_xarray
from tsfilters.series.foreign.origin import Converted, Origin, ValueKind, is_from
from tsfilters.support.typing import Array, IntArray
from tsfilters.support.warnings import warn

_NATIVE = (pd.Series, pd.DataFrame, np.ndarray, list)
# An object that has one of these, and not as a method, has labels.
_LABEL_ATTRIBUTES = ("columns", "column_names", "colnames", "coords", "dims", "index")


def _has_labels(data: Any) -> bool:
    found = (getattr(data, attribute, None) for attribute in _LABEL_ATTRIBUTES)
    return any(labels is not None and not callable(labels) for labels in found)


def _is_groupby(data: Any) -> bool:
    return type(data).__name__.lower().endswith("groupby")


def is_foreign(data: Any) -> bool:
    """Tell whether data have labels, and can be converted to pandas."""
    if isinstance(data, _NATIVE) or _is_groupby(data):
        return False
    if is_from("polars", "Series", data) or is_from("xarray", "Dataset", data):
        return True
    is_convertible = hasattr(type(data), "to_pandas") or _is_dask(data)
    return is_convertible and _has_labels(data)


def _is_dask(data: Any) -> bool:
    return any(
        is_from("dask.dataframe", kind, data) for kind in ("DataFrame", "Series")
    )


def converted(data: Any, date: Any = None, by: Any = None) -> Converted:
    """Return foreign data in pandas. Only polars and xarray get their type back."""
    if is_from("polars", "Series", data):
        return Converted(_from_polars(data), PolarsOrigin(), {})
    if is_from("polars", "DataFrame", data):
        columns = {column.name: _from_polars(column) for column in data.get_columns()}
        return Converted(pd.DataFrame(columns), PolarsOrigin(data.clone()), {})
    if is_from("xarray", "DataArray", data):
        return from_xarray.convert_array(data, date, by)
    if is_from("xarray", "Dataset", data):
        return from_xarray.convert_dataset(data, date, by)
    return Converted(data.compute() if _is_dask(data) else data.to_pandas(), None, {})


def in_pandas(data: Any) -> Any:
    """Return foreign data in pandas, with no way back, and other data unchanged."""
    _refuse_lazy(data)
    return converted(data).data if is_foreign(data) else data


def as_argument(value: Any, origin: Origin | None = None) -> Any:
    """Return an argument that accompanies the data, such as a mask, in pandas.

    It becomes an Index or an array if it can only be matched by position, or if it
    has the same rows as the data of `origin`.
    """
    if is_from("polars", "Series", value):
        return pd.Index(_from_polars(value))
    if not is_from("xarray", "DataArray", value):
        return in_pandas(value)
    if value.ndim == 0:
        return value.to_numpy()[()]
    if isinstance(origin, from_xarray.XarrayOrigin) and origin.shares_rows_with(value):
        return value.transpose(*origin.row_dims).to_numpy().ravel()
    return from_xarray.pandas_series(value)


def as_table(data: Any) -> Any:
    """Return data in a type of which `column_names` knows the columns, if any."""
    has_columns = is_from("polars", "DataFrame", data) or hasattr(type(data), "coords")
    return data if has_columns else in_pandas(data)


def column_names(data: Any) -> list[Hashable] | None:
    """Return the columns of a table, or None for data that are no table."""
    if isinstance(data, pd.DataFrame) or is_from("polars", "DataFrame", data):
        return list(data.columns)
    if is_from("xarray", "Dataset", data):
        return list(data.data_vars)
    return None


def _refuse_lazy(data: Any) -> None:
    if is_from("polars", "LazyFrame", data):
        raise TypeError(
            "A LazyFrame has no values yet, and a filter needs them all. Pass "
            "frame.collect()."
        )
    if is_from("polars", "Expr", data):
        raise TypeError(
            "A polars expression has no values. Pass the DataFrame or its columns, "
            "with by= for the units of a panel."
        )


def check_is_array(data: Any) -> None:
    """Refuse, or warn of, labelled data that are about to be taken as a plain array."""
    if isinstance(data, list):
        return
    _refuse_lazy(data)
    if _is_groupby(data):
        raise TypeError("endog is a groupby object. Pass the table itself, with by=.")
    is_array = isinstance(data, np.ndarray)
    if isinstance(data, Mapping) or (is_array and data.dtype.names):
        kind = "structured array" if is_array else type(data).__name__
        raise TypeError(
            f"The data are a {kind}, and not a list, an array, a Series or a "
            "DataFrame. If it holds columns, pass pd.DataFrame(data)."
        )
    if not is_array and _has_labels(data):
        warn(
            f"The labels of a {type(data).__name__} are not read, so any dates are "
            "lost and every column is taken for a series. Convert it to pandas or, to "
            "accept that, pass np.asarray(data) with freq=."
        )


class PolarsOrigin(NamedTuple):
    """The DataFrame whose series are to be replaced, or None for a Series."""

    frame: Any = None

    def wrap(
        self, values: Array, names: Any, positions: IntArray, meaning: ValueKind
    ) -> Any:
        """Return a Series or a DataFrame, with null where there is no value."""
        import polars as pl

        series = [
            pl.Series(name, values[:, i], nan_to_null=True)
            for i, name in enumerate(names)
        ]
        return series[0] if self.frame is None else self.frame.with_columns(series)

    def column(self, position: int, name: Hashable) -> "PolarsOrigin":
        """Return the origin of one series."""
        return PolarsOrigin()

    def rows(self, rows: IntArray) -> "PolarsOrigin":
        """Return the origin of some rows."""
        return self if self.frame is None else PolarsOrigin(self.frame[rows])


def _from_polars(column: Any) -> pd.Series:
    """Return a polars Series in pandas, by way of numpy, so as not to need pyarrow."""
    import polars as pl

    dtype, name = column.dtype, column.name or None
    if dtype in (pl.Categorical, pl.Enum):
        return pd.Series(column.to_list(), dtype="category", name=name)
    if dtype.is_nested() or dtype == pl.Object:
        return pd.Series(column.to_list(), dtype=object, name=name)
    if dtype.is_decimal() or str(dtype).endswith("Int128"):  # numpy has neither.
        column = column.cast(pl.Float64)
    series = pd.Series(column.to_numpy(), name=name)
    if zone := getattr(dtype, "time_zone", None):
        return series.dt.tz_localize("UTC").dt.tz_convert(zone)
    return series
