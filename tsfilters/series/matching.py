"""Align another series with a sample, by its index or by its dates."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.dates.alignment import align, check_same_frequency
from tsfilters.dates.timeline import Timeline, build_timeline
from tsfilters.series.container import as_pandas, numbers_of, unpack
from tsfilters.series.foreign.convert import as_argument, as_table, column_names
from tsfilters.series.keys import find_keys
from tsfilters.series.sample import Sample
from tsfilters.support.messages import listing, option, option_name, quoted, suggestion
from tsfilters.support.typing import Array
from tsfilters.support.warnings import warn


def matched(name: str, other: Any, sample: Sample, *, broadcast: bool = False) -> Array:
    """Return one series that goes with a sample, as one column by slot.

    A Series, a DataArray or a table of one series is matched by date if both have
    dates, and otherwise by its index. Anything else is matched by position. With
    `broadcast`, a dated series that names no unit serves all the units of a panel.
    """
    grid, timeline = on_own_timeline(name, other, sample)
    if timeline is sample.timeline:
        return grid
    return matched_by_date(name, grid, timeline, sample.timeline, broadcast=broadcast)


def on_own_timeline(name: str, other: Any, sample: Sample) -> tuple[Array, Timeline]:
    """Return one series by slot, on its own dates or else on the sample's timeline."""
    other = as_argument(other, sample.container.origin)
    if isinstance(other, pd.DataFrame) and len(other):
        other = _only_series(other, sample.timeline)
    series, index = as_pandas(other), sample.container.index
    if not len(series):
        raise ValueError(f"{option_name(name)} is empty. Pass a series with values.")
    values = numbers_of(series) if isinstance(series, pd.Series) else None
    labelled = series is other and sample.container.labelled
    if values is None or (not labelled and len(values) != len(index)):
        raise ValueError(
            f"{option_name(name)} must be one series of {len(index)} numbers, like the "
            f"data, but has the shape {series.shape}."
        )
    if not labelled or series.index.equals(index):
        return sample.to_grid(values[:, None]), sample.timeline
    keys = find_keys(series, None, None, None) if sample.timeline.dated else None
    if keys is not None and isinstance(keys.dates, pd.PeriodIndex | pd.DatetimeIndex):
        timeline = build_timeline(keys, series.index, None, lambda: np.isnan(values))
        return timeline.to_slots(values[:, None]), timeline
    if not (series.index.is_unique and series.index.isin(index).any()):
        raise ValueError(
            f"{option_name(name)} shares no index with the data. Give it their index."
        )
    is_numbered = all(x.equals(pd.RangeIndex(len(x))) for x in (series.index, index))
    if is_numbered and sample.timeline.dated and sample.timeline.units is None:
        warn(
            f"{option_name(name)} has no dates, so its {len(series)} rows are matched "
            f"by number to the {len(index)} of the data. If it is from another table, "
            "make its dates its index, as read() does."
        )
    by_row = pd.Series(values, series.index).reindex(index).to_numpy()
    return sample.to_grid(by_row[:, None]), sample.timeline


def _only_series(table: pd.DataFrame, target: Timeline) -> pd.Series | pd.DataFrame:
    """Return the one series of a table, on its dates and units. Leave a wider one."""
    unit_names = [] if target.units is None else target.units.names
    by = [name for name in unit_names if name in table.columns]
    keys = find_keys(table, None, by or None, None)
    values, container = unpack(table, True, keys.columns)
    if values.shape[1] > 1:
        return table
    has_dates = isinstance(keys.dates, pd.PeriodIndex | pd.DatetimeIndex)
    if not (has_dates and target.dated and keys.columns):
        return pd.Series(values[:, 0], container.index)
    if keys.units is None or keys.codes is None:
        return pd.Series(values[:, 0], keys.dates)
    units = keys.units.take(keys.codes).to_frame(index=False)
    levels = [*(column for _, column in units.items()), keys.dates]
    return pd.Series(values[:, 0], pd.MultiIndex.from_arrays(levels))[keys.codes >= 0]


def matched_by_date(
    name: str, grid: Array, source: Timeline, target: Timeline, *, broadcast: bool
) -> Array:
    """Return a grid on another timeline, after checking that the two go together."""
    check_same_frequency(name, source, target)
    check_same_units(name, source, target, broadcast=broadcast)
    found = align(grid, source, target)
    check_overlap(name, found)
    return found


def check_same_units(
    name: str, source: Timeline, target: Timeline, *, broadcast: bool
) -> None:
    """Refuse a panel beside one series and, without `broadcast`, the reverse."""
    subject = option_name(name)
    if target.units is None and source.unit_count > 1:
        raise ValueError(f"{subject} is a panel, but the data are not. Select a unit.")
    if source.units is None and target.unit_count > 1 and not broadcast:
        raise ValueError(
            f"{subject} is one series, but the data are a panel. Give each unit its "
            "own values, as a column of the panel."
        )


def check_overlap(name: str, matched: Array) -> None:
    """Refuse a series that has no value at any date of the data."""
    if np.isnan(matched).all():
        raise ValueError(
            f"{option_name(name)} shares no index or date with the data. Give it "
            "their dates."
        )


def is_column_name(value: Any) -> bool:
    """Tell whether an argument names a column, and does not hold values itself."""
    return isinstance(value, Hashable) and value is not None


def column_named(name: str, column: Hashable, data: Any) -> Any:
    """Return the column of a table that the argument `name` names."""
    table = as_table(data)
    columns = column_names(table)
    if columns is None:
        raise TypeError(
            f"{option(name, column)} names a column, but the data are not a "
            "DataFrame. Pass the series itself."
        )
    if columns.count(column) != 1:
        raise ValueError(
            f"{option_name(name)} names {quoted(column)}, which is not one column."
            f"{suggestion(column, columns)} Use one of {listing(columns)}."
        )
    return table[column]


def without_columns(data: Any, columns: list[Hashable]) -> Any:
    """Return a table less some columns that `column_named` has found."""
    table = as_table(data)
    if isinstance(table, pd.DataFrame):
        return table.drop(columns=columns)
    return table[[name for name in column_names(table) or [] if name not in columns]]
