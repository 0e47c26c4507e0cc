"""Excluded values in a formula, which lags and differences would carry to other dates.

An expression is evaluated twice more. With the excluded values missing, it shows which
rows use them, and those rows are excluded too. With a straight line in their place, it
has values that cannot depend on them, even where it skips missing values as `ewm` does.
"""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.series.sample import Sample
from tsfilters.support.messages import option
from tsfilters.support.typing import Mask

# Evaluates an expression, after a function has been applied to each of its variables.
Evaluator = Callable[[Callable[[Any], Any]], Any]
_CUMULATIVE = re.compile(r"cum(sum|prod)\b")


class ExcludedValues(NamedTuple):
    """The rows that the user excluded, in a sample that gives their order in time."""

    rows: Mask
    sample: Sample

    def isolate(
        self, code: str, actual: Any, evaluate_with: Evaluator, on_left: bool
    ) -> tuple[Any, Mask]:
        """Return an expression's value, and the rows that must be excluded for it.

        At those rows the value is `actual`, unless it is a regressor that reads other
        dates, as a lag does. Nowhere else does it depend on an excluded value.
        """
        table = self._as_table(actual)
        if table is None:
            return actual, self.rows
        value = evaluate_with(lambda x: self._by_column(self._interpolated, x))
        try:
            masked = evaluate_with(lambda x: self._by_column(self._masked, x))
        except ValueError:  # Some expressions, such as ~dummy, take no missing value.
            masked = value
        missing = self._is_missing(value)
        excluded = self.rows | (self._is_missing(masked) & ~missing)
        if (excluded | missing).all():
            # A statistic of the whole sample, such as a mean, singles out no row.
            excluded = self.rows
        if table[~self.rows].equals(self._as_table(value)[~self.rows]):
            return actual, excluded
        if _CUMULATIVE.search(code):
            raise ValueError(
                f"{code} carries the excluded values to all later dates. Compute it in "
                f"a column first: {option('exclude')} then applies to that column."
            )
        if isinstance(value, pd.Series | pd.DataFrame | np.ndarray) and all(
            dtype.kind == "f" for dtype in table.dtypes
        ):
            value = np.array(value, dtype=float)
            if on_left or (excluded == self.rows).all():
                value[excluded] = np.asarray(actual)[excluded]
        return value, excluded

    def _is_missing(self, value: Any) -> Mask:
        table = self._as_table(value)
        if table is None:
            return np.zeros_like(self.rows)
        return np.asarray(table.isna().any(axis=1))

    def _as_table(self, value: Any) -> Any:
        """Return a value as a DataFrame, or None if it has not the data's rows."""
        import patsy.builtins

        if isinstance(value, type(patsy.builtins.C([]))):
            value = value.data
        if np.ndim(value) not in (1, 2) or len(value) != len(self.rows):
            return None
        return pd.DataFrame(np.asarray(value))

    def _by_column(self, change: Callable[[pd.Series], pd.Series], value: Any) -> Any:
        """Change each column of a variable, and leave any other value as it is."""
        if isinstance(value, pd.Series | pd.DataFrame):
            if not value.index.equals(self.sample.container.index):
                return value
            return change(value) if value.ndim == 1 else value.apply(change)
        if isinstance(value, np.ndarray) and self._as_table(value) is not None:
            return self._as_table(value).apply(change).to_numpy().reshape(value.shape)
        return value

    def _masked(self, column: pd.Series) -> pd.Series:
        return column.mask(self.rows)

    def _interpolated(self, column: pd.Series) -> pd.Series:
        """Replace excluded numbers by a line, and other values by the previous one."""
        timeline, observed = self.sample.timeline, column.notna().to_numpy()
        own = np.arange(len(column)) if timeline.slots is None else timeline.slots
        used = observed & ~self.rows
        slots = self.sample.to_grid(np.where(used, own, np.nan)[:, None])[:, 0]
        by_unit = pd.Series(slots).groupby(timeline.unit_at(np.arange(len(slots))))
        # The nearest used date on each side. At an end of a unit, both are the same.
        previous, following = by_unit.ffill(), by_unit.bfill()
        before = previous.fillna(following).to_numpy()[own]
        after = following.fillna(previous).to_numpy()[own]
        rows = np.flatnonzero(self.rows & observed & ~np.isnan(before))
        before, after = before[rows].astype(int), after[rows].astype(int)

        values = column.iloc[timeline.rows[before]].to_numpy()
        if column.dtype.kind == "f":
            share = (own[rows] - before) / np.maximum(after - before, 1)
            rise = column.iloc[timeline.rows[after]].to_numpy() - values
            values = values + (share * rise).astype(values.dtype)
            if (column[used] % 1 == 0).all():  # These may be the codes of categories.
                values = values.round()
        column = column.copy()
        column.iloc[rows] = values
        return column
