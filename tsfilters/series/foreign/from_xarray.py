"""From xarray to pandas and back.

A DataArray becomes a wide table, with a column for each position along its other
dimensions. A Dataset becomes a long one, with a column for each variable and the
other dimensions as the units of a panel.
"""

import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.parsing import periods
from tsfilters.dates.tokens import tokenize
from tsfilters.dates.words import count_of, is_date_heading
from tsfilters.series.foreign.origin import Converted, Quantity, ValueKind, is_from
from tsfilters.support.messages import listing, quoted, suggestion
from tsfilters.support.typing import Array, IntArray, Mask
from tsfilters.support.warnings import warn

# These and `standard_name` are attributes of the CF conventions for netCDF files.
_RANGE_ATTRS = ("valid_range", "valid_min", "valid_max", "actual_range")


def _items(key: Any) -> list[Any]:
    """Return the items of `date` or `by`."""
    if key is None:
        return []
    return list(key) if isinstance(key, list | tuple) else [key]


def _coordinate_name(data: Any, item: Any) -> Any:
    """Return the name of a coordinate that was passed itself, or else the item."""
    if not is_from("xarray", "DataArray", item) or item.name not in data.coords:
        return item
    return item.name if item.variable.equals(data[item.name].variable) else item


def _time_dimension(data: Any, date: Any) -> Hashable:
    """Return the dimension that `date` names or lies along, or else the likeliest."""
    dims = list(data.sizes)
    if not dims:
        raise TypeError("The data are one number, with no dimension. Pass a series.")
    for item in _items(date):
        is_array = is_from("xarray", "DataArray", item)
        if is_array and item.ndim == 1 and item.dims[0] in dims:
            return item.dims[0]
        if isinstance(item, Hashable):
            return _dimension_of(data, item)
    if len(dims) == 1:
        return dims[0]
    along = [c for c in data.coords.values() if c.ndim == 1]
    # In order of evidence: dates as an index, a name like time, other coordinates.
    for found in (
        {c.dims[0] for c in along if c.name in dims and _holds_dates(c)},
        {dim for dim in dims if _is_named_like_time(dim)},
        {c.dims[0] for c in along if _holds_dates(c) or _is_named_like_time(c.name)},
    ):
        if len(found) == 1:
            return found.pop()
        if found:
            raise ValueError(
                f"Time may run along {listing(dim for dim in dims if dim in found)}. "
                "Name its dimension with date=."
            )
    if dims[0] != "dim_0":  # xarray's own name, for the rows of a plain array.
        warn(
            f"No dimension has dates, so time is taken to run along {quoted(dims[0])}. "
            "Name its dimension with date=."
        )
    return dims[0]


def _dimension_of(data: Any, name: Hashable) -> Hashable:
    known = [*data.sizes, *data.coords, *getattr(data, "data_vars", [])]
    known = [other for other in dict.fromkeys(known) if data[other].ndim == 1]
    if name not in known:
        raise ValueError(
            f"date={quoted(name)} is not a dimension, or a coordinate along one."
            f"{suggestion(name, known)} Use one of {listing(known)}."
        )
    return data[name].dims[0]


def _is_named_like_time(name: Hashable) -> bool:
    count = count_of(name)
    return is_date_heading(name) if count is None else count.kind != "rows"


def _is_cftime(values: Any) -> bool:
    return len(values) > 0 and is_from("cftime", "datetime", values[0])


def _holds_dates(coordinate: Any) -> bool:
    """Tell whether a coordinate has dates by their type, or as text."""
    values = coordinate.to_numpy()
    if values.dtype.kind == "M" or _is_cftime(values):
        return True
    return values.dtype.kind in "OU" and all(map(tokenize, values[:5].tolist()))


def _from_cftime(values: Any) -> Any:
    """Return cftime's dates as months, which all calendars have; others as given."""
    if not _is_cftime(values):
        return values
    months = np.array([12 * (date.year - 1970) + date.month - 1 for date in values])
    if len(set(months)) < len(set(values)):
        raise ValueError(
            "These cftime dates are less than a month apart, and their calendar is not "
            "read. Average them to months with .resample(time='MS').mean(), or pass "
            ".to_numpy() with the observations per year as freq=."
        )
    return periods(months, "M")


def _coordinate_index(data: Any, name: Hashable) -> pd.Index:
    """Return a coordinate, or the positions along a dimension that has none."""
    if name not in data.coords:
        return pd.RangeIndex(data.sizes[name], name=name)
    index = data[name].variable.to_index()
    if isinstance(index, pd.MultiIndex):
        return index if name in data.sizes else index.get_level_values(name)
    return pd.Index(_from_cftime(index), name=name)


def _product_index(indexes: list[pd.Index]) -> pd.Index:
    """Return each combination of some labels, of which the last change fastest."""
    if len(indexes) == 1:
        return indexes[0]
    return pd.MultiIndex.from_product([index.to_flat_index() for index in indexes])


class RowLabels(NamedTuple):
    """The index of a table, and what `date` and `by` become in terms of it."""

    labels: pd.Index
    keywords: dict[str, Any]


def _is_name(item: Any, names: Any) -> bool:
    return isinstance(item, Hashable) and item in names


def _row_labels(data: Any, row_dims: list[Hashable], date: Any, by: Any) -> RowLabels:
    """Label the rows, which run over `row_dims`, of which the last is time."""
    *unit_dims, time = row_dims
    dates = [_coordinate_name(data, item) for item in _items(date)]
    units = [_coordinate_name(data, item) for item in _items(by)]
    # Where date= names the bare dimension, its dates are yet to be found.
    dates = [item for item in dates if not _is_name(item, {time} - set(data.coords))]
    # Each position along another dimension has its own series, with no need of by=.
    units = [item for item in units if not _is_name(item, set(data.sizes) - {time})]
    keywords = {"date": dates or None, "by": unit_dims + units}

    if isinstance(data.indexes.get(time), pd.MultiIndex):
        # A stacked dimension is read as the MultiIndex of pandas is.
        index = _coordinate_index(data, time)
        keywords["by"] = keywords["by"] or None
        if any(_is_name(item, [time]) for item in dates):
            keywords["date"] = None
    else:
        index = _time_index(data, time, dates, units)
    if unit_dims:
        index = _panel_index(data, row_dims, index)
    return RowLabels(index, keywords)


def _time_index(data: Any, time: Hashable, dates: list, units: list) -> pd.Index:
    """Return as an index the coordinates that are named, and any that may be dates."""
    along = [name for name, found in data.coords.items() if found.dims == (time,)]
    names = [item for item in units + dates if _is_name(item, along)]
    if not dates:
        names += _date_coordinates(data, time, [n for n in along if n not in names])
    if len(names) > 1:
        return pd.MultiIndex.from_arrays(
            [_coordinate_index(data, name) for name in names]
        )
    if names:
        return _coordinate_index(data, names[0])
    return (
        _coordinate_index(data, time)
        if time in along
        else pd.RangeIndex(data.sizes[time])
    )


def _date_coordinates(
    data: Any, time: Hashable, along: list[Hashable]
) -> list[Hashable]:
    """Return those of some coordinates that may date the dimension `time`."""
    dated = [name for name in along if _holds_dates(data[name])]
    if time in dated:
        return [time]
    if len(dated) > 1:
        raise ValueError(
            f"The coordinates {listing(dated)} all hold dates. Name the one that dates "
            "the values with date=."
        )
    return dated or [name for name in along if _is_named_like_time(name)]


def _panel_index(data: Any, row_dims: list[Hashable], time_index: pd.Index) -> pd.Index:
    """Repeat the labels of time for each position along the other dimensions."""
    shape = [data.sizes[dim] for dim in row_dims]
    *unit_positions, time_positions = np.indices(shape).reshape(len(shape), -1)
    levels = [
        _coordinate_index(data, dim).to_flat_index().rename(dim)[positions]
        for dim, positions in zip(row_dims[:-1], unit_positions, strict=True)
    ]
    levels += [
        time_index.get_level_values(i)[time_positions]
        for i in range(time_index.nlevels)
    ]
    return pd.MultiIndex.from_arrays(levels)


def _valid_attrs(attrs: dict, quantity: Quantity, logged: Mask) -> dict:
    """Return the input's attributes that hold for new values, with the right units."""
    if quantity == "other":
        return {}
    # Even a trend may leave the range of the data, and netCDF readers then mask it.
    valid = {key: value for key, value in attrs.items() if key not in _RANGE_ATTRS}
    if quantity == "deviation" or logged.any():
        valid.pop("standard_name", None)  # It implies the quantity and its units.
    if "units" in valid and logged.any():
        units = valid.pop("units")
        if logged.all():  # Otherwise the columns differ in their units.
            valid["units"] = (
                "percent" if quantity == "deviation" else f"100 ln({units})"
            )
    return valid


class XarrayOrigin(NamedTuple):
    """A copy of the object, and its dimensions in the order of the table.

    The last of `row_dims` is time.
    """

    template: Any
    row_dims: list[Hashable]
    column_dims: list[Hashable]

    def wrap(
        self, values: Array, names: Any, positions: IntArray, meaning: ValueKind
    ) -> Any:
        """Return the DataArray or the Dataset with new values in its series."""
        quantity, logged = meaning
        if is_from("xarray", "DataArray", self.template):
            table = self._with_passthrough(values, positions)
            return self._with_values(self.template, table, quantity, logged)
        filled = {
            name: self._with_values(
                self.template[name], values[:, i], quantity, logged[[i]]
            ).variable
            for i, name in enumerate(names)
        }
        return self.template.copy().assign(filled)

    def _with_passthrough(self, values: Array, positions: IntArray) -> np.ndarray:
        """Add to the series the columns that pass through, such as one of years."""
        if values.size == self.template.size:
            return values
        old = self.template.transpose(*self.row_dims, *self.column_dims).to_numpy()
        table = old.reshape(len(values), -1).astype(np.result_type(old, float))
        table[:, positions] = values
        return table

    def _with_values(
        self, array: Any, values: Array, quantity: Quantity, logged: Mask
    ) -> Any:
        order = self.row_dims + self.column_dims
        shaped = values.reshape([array.sizes[dim] for dim in order])
        filled = array.transpose(*order, transpose_coords=False).copy(data=shaped)
        filled.attrs = _valid_attrs(filled.attrs, quantity, logged)
        filled.encoding = {}  # The input's packing, such as int16, would spoil a cycle.
        return filled.transpose(*array.dims, transpose_coords=False)

    def column(self, position: int, name: Hashable) -> "XarrayOrigin":
        """Return the origin of one series, or of one variable."""
        if is_from("xarray", "Dataset", self.template):
            return self._replace(template=self.template[name])
        indexers = self._unravel(position, self.column_dims) if self.column_dims else {}
        return XarrayOrigin(self.template.isel(indexers), self.row_dims, [])

    def rows(self, rows: IntArray) -> "XarrayOrigin":
        """Return the origin of the rows of one unit."""
        positions, time = self._unravel(rows, self.row_dims), self.row_dims[-1]
        unit = {dim: positions[dim][0] for dim in self.row_dims[:-1]}
        chosen = self.template.isel({**unit, time: positions[time]})
        return XarrayOrigin(chosen, [time], self.column_dims)

    def _unravel(self, flat: Any, dims: list[Hashable]) -> dict[Hashable, Any]:
        shape = [self.template.sizes[dim] for dim in dims]
        return dict(zip(dims, np.unravel_index(flat, shape), strict=True))

    def shares_rows_with(self, array: Any) -> bool:
        """Tell whether a DataArray has just these rows, with the same coordinates."""
        ours = self.template
        if dict(array.sizes) != {dim: ours.sizes[dim] for dim in self.row_dims}:
            return False
        return all(
            name in ours.coords and coordinate.variable.equals(ours[name].variable)
            for name, coordinate in array.coords.items()
            if coordinate.ndim
        )


def convert_array(array: Any, date: Any, by: Any) -> Converted:
    """Return a DataArray as a Series or, with more dimensions, a wide DataFrame."""
    array = array.compute().copy()
    time = _time_dimension(array, date)
    column_dims = [dim for dim in array.dims if dim != time]
    index, keywords = _row_labels(array, [time], date, by)
    values = array.transpose(time, *column_dims).to_numpy()
    if column_dims:
        width = math.prod(values.shape[1:])
        columns = _product_index([_coordinate_index(array, dim) for dim in column_dims])
        data = pd.DataFrame(values.reshape(len(index), width), index, columns)
    else:
        data = pd.Series(values, index, name=array.name)
    return Converted(data, XarrayOrigin(array, [time], column_dims), keywords)


def convert_dataset(dataset: Any, date: Any, by: Any) -> Converted:
    """Return the variables that vary in time as the columns of a DataFrame."""
    dataset = dataset.compute().copy(deep=True)
    time = _time_dimension(dataset, date)
    variables = {name: v for name, v in dataset.data_vars.items() if time in v.dims}
    numeric = [v.dims for v in variables.values() if v.dtype.kind in "fiu"]
    widest = max(numeric, key=len, default=())
    row_dims = [*(dim for dim in widest if dim != time), time]
    columns = {}
    for name, variable in variables.items():
        if variable.ndim == len(row_dims) and set(variable.dims) == set(row_dims):
            columns[name] = variable.transpose(*row_dims).to_numpy().ravel()
        elif variable.dtype.kind in "fiu":
            raise ValueError(
                f"The variable {quoted(name)} has the dimensions "
                f"{listing(variable.dims)}, and another has {listing(widest)}. Filter "
                "those with different dimensions one at a time."
            )
    index, keywords = _row_labels(dataset, row_dims, date, by)
    data = pd.DataFrame(columns, index)
    return Converted(data, XarrayOrigin(dataset, row_dims, []), keywords)


def pandas_series(array: Any) -> pd.Series:
    """Return a DataArray as one Series, with an index level for each dimension."""
    if array.ndim == 1:
        index = _row_labels(array, list(array.dims), None, None).labels
    else:
        index = _product_index([_coordinate_index(array, dim) for dim in array.dims])
    values = _from_cftime(array.to_numpy().ravel())
    return pd.Series(values, index, name=array.name)
