"""From xarray to pandas and back.

A DataArray becomes a wide table, with a column for each place along its other
dimensions. A Dataset becomes a long one, with a column for each variable and the
other dimensions as the units of a panel.
"""

import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.text import periods
from tsfilters.dates.tokens import tokenize
from tsfilters.dates.words import count_of, is_telling
from tsfilters.series.foreign.origin import Converted, is_from
from tsfilters.support.messages import listing, quoted, suggestion
from tsfilters.support.typing import Array, IntArray
from tsfilters.support.warnings import warn


def _items(key: Any) -> list[Any]:
    """Return the items of `date` or `by`."""
    if key is None:
        return []
    return list(key) if isinstance(key, list | tuple) else [key]


def _name_in(data: Any, item: Any) -> Any:
    """Return the name of a coordinate that was passed itself, or else the item."""
    if not is_from("xarray", "DataArray", item) or item.name not in data.coords:
        return item
    return item.name if item.variable.equals(data[item.name].variable) else item


def time_dimension(data: Any, date: Any) -> Hashable:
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
    # The most telling first: dates as the index of a dimension, or beside it; a name.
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
    return is_telling(name) if count is None else count.kind != "rows"


def _is_cftime(values: Any) -> bool:
    return len(values) > 0 and is_from("cftime", "datetime", values[0])


def _holds_dates(coordinate: Any) -> bool:
    """Tell whether a coordinate has dates by their type, or as text."""
    values = coordinate.to_numpy()
    if values.dtype.kind == "M" or _is_cftime(values):
        return True
    return values.dtype.kind in "OU" and all(map(tokenize, values[:5].tolist()))


def readable(values: Any) -> Any:
    """Return cftime's dates as months, which all calendars have; others as given."""
    if not _is_cftime(values):
        return values
    months = np.array([12 * (date.year - 1970) + date.month - 1 for date in values])
    if len(set(months)) < len(set(values)):
        raise ValueError(
            "These cftime dates are less than a month apart, and their calendar is not "
            "read. Convert them with convert_calendar('standard', use_cftime=False), "
            "or pass .to_numpy() with freq=."
        )
    return periods(months, "M")


def labels_of(data: Any, name: Hashable) -> pd.Index:
    """Return a coordinate, or the positions along a dimension that has none."""
    if name not in data.coords:
        return pd.RangeIndex(data.sizes[name], name=name)
    index = data[name].variable.to_index()
    if isinstance(index, pd.MultiIndex):
        return index if name in data.sizes else index.get_level_values(name)
    return pd.Index(readable(index), name=name)


def product(indexes: list[pd.Index]) -> pd.Index:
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


def rows_of(data: Any, down: list[Hashable], date: Any, by: Any) -> RowLabels:
    """Label the rows of a table that runs over `down`, of which the last is time."""
    *unit_dims, time = down
    dates = [_name_in(data, item) for item in _items(date)]
    units = [_name_in(data, item) for item in _items(by)]
    # Where date= names the bare dimension, its dates are yet to be found.
    dates = [item for item in dates if not _is_name(item, {time} - set(data.coords))]
    # Each place along another dimension has its own series, with no need of by=.
    units = [item for item in units if not _is_name(item, set(data.sizes) - {time})]
    keywords = {"date": dates or None, "by": unit_dims + units}

    if isinstance(data.indexes.get(time), pd.MultiIndex):
        # A stacked dimension is read as the MultiIndex of pandas is.
        index = labels_of(data, time)
        keywords["by"] = keywords["by"] or None
        if any(_is_name(item, [time]) for item in dates):
            keywords["date"] = None
    else:
        index = _along_time(data, time, dates, units)
    if unit_dims:
        index = _for_each_unit(data, down, index)
    return RowLabels(index, keywords)


def _along_time(data: Any, time: Hashable, dates: list, units: list) -> pd.Index:
    """Return as an index the coordinates that are named, and any that may be dates."""
    along = [name for name, found in data.coords.items() if found.dims == (time,)]
    names = [item for item in units + dates if _is_name(item, along)]
    if not dates:
        names += _likely_dates(data, time, [n for n in along if n not in names])
    if len(names) > 1:
        return pd.MultiIndex.from_arrays([labels_of(data, name) for name in names])
    if names:
        return labels_of(data, names[0])
    return labels_of(data, time) if time in along else pd.RangeIndex(data.sizes[time])


def _likely_dates(data: Any, time: Hashable, along: list[Hashable]) -> list[Hashable]:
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


def _for_each_unit(data: Any, down: list[Hashable], in_time: pd.Index) -> pd.Index:
    """Repeat the labels of time for each place along the other dimensions."""
    shape = [data.sizes[dim] for dim in down]
    *unit_places, time_places = np.indices(shape).reshape(len(shape), -1)
    levels = [
        labels_of(data, dim).to_flat_index().rename(dim)[places]
        for dim, places in zip(down[:-1], unit_places, strict=True)
    ]
    levels += [in_time.get_level_values(i)[time_places] for i in range(in_time.nlevels)]
    return pd.MultiIndex.from_arrays(levels)


class XarrayOrigin(NamedTuple):
    """A copy of the object, and its dimensions in the order of the table.

    The rows run over `down`, of which the last is time, and the columns over `across`.
    """

    template: Any
    down: list[Hashable]
    across: list[Hashable]

    def wrap(self, values: Array, names: Any, positions: IntArray) -> Any:
        """Return the DataArray or the Dataset with new values in its series."""
        if is_from("xarray", "DataArray", self.template):
            return self._filled(self.template, self._among_kept(values, positions))
        filled = {
            name: self._filled(self.template[name], values[:, i]).variable
            for i, name in enumerate(names)
        }
        return self.template.copy().assign(filled)

    def _among_kept(self, values: Array, positions: IntArray) -> np.ndarray:
        """Add to the series the columns that pass through, such as one of years."""
        if values.size == self.template.size:
            return values
        old = self.template.transpose(*self.down, *self.across).to_numpy()
        table = old.reshape(len(values), -1).astype(np.result_type(old, float))
        table[:, positions] = values
        return table

    def _filled(self, array: Any, values: Array) -> Any:
        order = self.down + self.across
        shaped = values.reshape([array.sizes[dim] for dim in order])
        filled = array.transpose(*order, transpose_coords=False).copy(data=shaped)
        # How the data were packed in their file, as whole numbers say, suits no cycle.
        filled.encoding = {}
        return filled.transpose(*array.dims, transpose_coords=False)

    def column(self, position: int, name: Hashable) -> "XarrayOrigin":
        """Return the origin of one series, or of one variable."""
        if is_from("xarray", "Dataset", self.template):
            return self._replace(template=self.template[name])
        place = self._places(position, self.across) if self.across else {}
        return XarrayOrigin(self.template.isel(place), self.down, [])

    def rows(self, rows: IntArray) -> "XarrayOrigin":
        """Return the origin of the rows of one unit."""
        places, time = self._places(rows, self.down), self.down[-1]
        unit = {dim: places[dim][0] for dim in self.down[:-1]}
        chosen = self.template.isel({**unit, time: places[time]})
        return XarrayOrigin(chosen, [time], self.across)

    def _places(self, flat: Any, dims: list[Hashable]) -> dict[Hashable, Any]:
        shape = [self.template.sizes[dim] for dim in dims]
        return dict(zip(dims, np.unravel_index(flat, shape), strict=True))

    def shares_rows_with(self, array: Any) -> bool:
        """Tell whether a DataArray has just these rows, with the same coordinates."""
        ours = self.template
        if dict(array.sizes) != {dim: ours.sizes[dim] for dim in self.down}:
            return False
        return all(
            name in ours.coords and coordinate.variable.equals(ours[name].variable)
            for name, coordinate in array.coords.items()
            if coordinate.ndim
        )


def open_array(array: Any, date: Any, by: Any) -> Converted:
    """Return a DataArray as a Series or, with more dimensions, a wide DataFrame."""
    array = array.compute().copy()
    time = time_dimension(array, date)
    across = [dim for dim in array.dims if dim != time]
    index, keywords = rows_of(array, [time], date, by)
    values = array.transpose(time, *across).to_numpy()
    if across:
        width = math.prod(values.shape[1:])
        columns = product([labels_of(array, dim) for dim in across])
        data = pd.DataFrame(values.reshape(len(index), width), index, columns)
    else:
        data = pd.Series(values, index, name=array.name)
    return Converted(data, XarrayOrigin(array, [time], across), keywords)


def open_dataset(dataset: Any, date: Any, by: Any) -> Converted:
    """Return the variables that vary in time as the columns of a DataFrame."""
    dataset = dataset.compute().copy(deep=True)
    time = time_dimension(dataset, date)
    variables = {name: v for name, v in dataset.data_vars.items() if time in v.dims}
    numeric = [v.dims for v in variables.values() if v.dtype.kind in "fiu"]
    widest = max(numeric, key=len, default=())
    down = [*(dim for dim in widest if dim != time), time]
    columns = {}
    for name, variable in variables.items():
        if variable.ndim == len(down) and set(variable.dims) == set(down):
            columns[name] = variable.transpose(*down).to_numpy().ravel()
        elif variable.dtype.kind in "fiu":
            raise ValueError(
                f"The variable {quoted(name)} has the dimensions "
                f"{listing(variable.dims)}, and another has {listing(widest)}. Filter "
                "those with different dimensions one at a time."
            )
    index, keywords = rows_of(dataset, down, date, by)
    data = pd.DataFrame(columns, index)
    return Converted(data, XarrayOrigin(dataset, down, []), keywords)


def pandas_series(array: Any) -> pd.Series:
    """Return a DataArray as one Series, with an index level for each dimension."""
    if array.ndim == 1:
        index = rows_of(array, list(array.dims), None, None).labels
    else:
        index = product([labels_of(array, dim) for dim in array.dims])
    values = readable(array.to_numpy().ravel())
    return pd.Series(values, index, name=array.name)
