"""From polars to pandas and back, by way of numpy, so that pyarrow is not needed."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import pandas as pd

from tsfilters.series.foreign.origin import Converted
from tsfilters.support.typing import Array, IntArray


class PolarsOrigin(NamedTuple):
    """The DataFrame whose series are to be replaced, or None for a Series."""

    frame: Any = None

    def wrap(self, values: Array, names: Any, positions: IntArray) -> Any:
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


def open_series(series: Any) -> Converted:
    """Return a polars Series in pandas."""
    return Converted(pandas_series(series), PolarsOrigin(), {})


def open_frame(frame: Any) -> Converted:
    """Return a polars DataFrame in pandas."""
    columns = {column.name: pandas_series(column) for column in frame.get_columns()}
    return Converted(pd.DataFrame(columns), PolarsOrigin(frame.clone()), {})


def pandas_series(column: Any) -> pd.Series:
    """Return one column in pandas."""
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
