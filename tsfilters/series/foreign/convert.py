"""Labelled data of other libraries than pandas, none of which is a dependency."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.series.foreign import from_polars, from_xarray
from tsfilters.series.foreign.origin import Converted, Origin, is_from
from tsfilters.support.warnings import warn

_NATIVE = (pd.Series, pd.DataFrame, np.ndarray, list)
# An object that has one of these, and not as a method, has labels.
_LABELS = ("columns", "column_names", "colnames", "coords", "dims", "index")


def _has_labels(data: Any) -> bool:
    found = (getattr(data, attribute, None) for attribute in _LABELS)
    return any(labels is not None and not callable(labels) for labels in found)


def _is_groupby(data: Any) -> bool:
    return type(data).__name__.lower().endswith("groupby")


def is_foreign(data: Any) -> bool:
    """Tell whether data have labels, and can be had as a pandas object."""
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
        return from_polars.open_series(data)
    if is_from("polars", "DataFrame", data):
        return from_polars.open_frame(data)
    if is_from("xarray", "DataArray", data):
        return from_xarray.open_array(data, date, by)
    if is_from("xarray", "Dataset", data):
        return from_xarray.open_dataset(data, date, by)
    return Converted(data.compute() if _is_dask(data) else data.to_pandas(), None, {})


def in_pandas(data: Any) -> Any:
    """Return foreign data in pandas for good, and any other as they are."""
    _refuse_lazy(data)
    return converted(data).data if is_foreign(data) else data


def as_argument(value: Any, origin: Origin | None = None) -> Any:
    """Return what goes beside the data, such as a mask, in the types of pandas.

    What can only be matched by position, or has the very rows of the data, whose
    origin is given, becomes an Index or an array.
    """
    if is_from("polars", "Series", value):
        return pd.Index(from_polars.pandas_series(value))
    if not is_from("xarray", "DataArray", value):
        return in_pandas(value)
    if value.ndim == 0:
        return value.to_numpy()[()]
    if isinstance(origin, from_xarray.XarrayOrigin) and origin.shares_rows_with(value):
        return value.transpose(*origin.down).to_numpy().ravel()
    return from_xarray.pandas_series(value)


def as_table(data: Any) -> Any:
    """Return data in a type of which `column_names` knows the columns, if any."""
    stays = is_from("polars", "DataFrame", data) or hasattr(type(data), "coords")
    return data if stays else in_pandas(data)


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
