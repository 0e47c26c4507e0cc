"""The variables of a band-spectrum regression, over their common dates."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.formula.patterns import repeats_yearly
from tsfilters.formula.variables import Evaluated, Variables, under_a_logarithm
from tsfilters.kernels.block import Block, make_block
from tsfilters.kernels.design import Design
from tsfilters.series.container import Container, as_pandas, unpack
from tsfilters.series.foreign.convert import in_pandas
from tsfilters.series.intake import ParsedInput, checked, make_sample
from tsfilters.series.keys import date_columns
from tsfilters.series.keywords import Options
from tsfilters.series.sample import Sample
from tsfilters.series.screening import screen
from tsfilters.support.messages import listing, quoted, suggestion
from tsfilters.support.typing import Array, IntArray, Mask


class VariablesInLogs(Variables):
    """The names that a formula sees, with some of them as 100 ln(x).

    A variable that `log` lists is in logs wherever it occurs, as in its lag. An
    expression that is listed is in logs as a whole. ``log=True`` lists each expression
    that is a series: not a dummy, a category or a function of time.

    Attributes
    ----------
    logged : list of str
        The variables and the expressions that have been put in logs.
    """

    def __init__(self, data: pd.DataFrame, options: Options) -> None:
        super().__init__(data, options)
        log = options["log"]
        self._all = log is True
        self._listed: list[Hashable] = [] if isinstance(log, bool) else log
        self.logged: list[str] = []
        self._met: list[str] = []
        # What the expression at hand has read, and whether it is listed itself.
        self._series_read: list[str] = []
        self._read_time = False
        self._as_a_whole = False

    def evaluate(self, code: str) -> Evaluated:
        """Return the value of an expression, in logs as far as that was asked for."""
        self._series_read, self._read_time = [], False
        self._as_a_whole = code in self._listed
        found = super().evaluate(code)
        self._met += [*self._series_read, code]
        inside = under_a_logarithm(code)
        if self._as_a_whole or (self._all and self._is_series(found.value)):
            if inside:
                raise _logged_twice(code)
            found = found._replace(value=self._in_logs(code, found.value))
        elif inside.intersection(self._listed):
            raise _logged_twice(code)
        return found

    def __getitem__(self, name: str) -> Any:
        value = super().__getitem__(name)
        if name == "t" or name in self.keys:
            self._read_time = True
        elif self.numbers(value) is not None:
            self._series_read.append(name)
        if name in self._listed and not self._as_a_whole:
            return self._in_logs(name, value)
        return value

    def check_all_met(self) -> None:
        """Refuse a listed name that the formula does not hold."""
        met = list(dict.fromkeys(self._met))
        for name in self._listed:
            if name not in self.logged:
                raise ValueError(
                    f"log= lists {quoted(name)}, which is not in the formula."
                    f"{suggestion(name, met)} List some of {listing(met)}."
                )

    def _is_series(self, value: Any) -> bool:
        only_time = self._read_time and not self._series_read
        is_numeric = self.numbers(value) is not None
        return is_numeric and not only_time and not self._is_dummy(value)

    def _in_logs(self, name: str, value: Any) -> Any:
        numbers = self.numbers(value)
        if numbers is None:
            raise ValueError(f"{name} is no series of numbers. Take it out of log=.")
        if (not_positive := numbers <= 0).any():
            row, column = np.argwhere(not_positive)[0]
            slots = self.timeline.slots
            date = self.timeline.label(row if slots is None else slots[row])
            raise ValueError(
                f"{name} is {numbers[row, column]:g} at {date}. It has no logarithm; "
                "name only positive variables in log=[...]."
            )
        if name not in self.logged:
            self.logged.append(name)
        logs = 100 * np.log(numbers)
        return self._series(logs[:, 0]) if np.ndim(value) == 1 else logs


def _logged_twice(code: str) -> ValueError:
    return ValueError(
        f"{code} takes a logarithm, and log= would take a second one. Write the plain "
        "variable in the formula, or name only the others in log=[...]."
    )


# The name of a term in a trend, such as t or I(t ** 2).
_TIME = re.compile(r"(^|[(: ])t($|[):, ])")
# The name of a dummy of `season`, whose months do not repeat exactly in weekly data.
_SEASON = re.compile(r"(season|C\(season[^:]*\))\[[^:]*\]")


class Terms(NamedTuple):
    """The columns of a formula, and the names of what is in logs in them."""

    layout: ParsedInput
    logged: list[str]


def joined(endog: Any, exog: Any, options: Options) -> ParsedInput:
    """Return `endog` and `exog` as one sample that is yet to be checked."""
    endog, exog = in_pandas(endog), in_pandas(exog)
    left, right = as_pandas(endog), as_pandas(exog)
    if len(left) != len(right):
        raise ValueError(
            f"endog and exog must have the same rows, but have {len(left)} and "
            f"{len(right)}. Take both from one DataFrame."
        )
    if left is endog and right is exog and not left.index.equals(right.index):
        exog = right = _in_the_order_of(left.index, right)
    if left is not endog:
        left = left.set_axis(right.index)
    sample = make_sample(left, {**options, "log": False, "exclude": None})
    container = replace(sample.container, labelled=left is endog or right is exog)
    layout = ParsedInput(sample.values, container, sample.timeline)
    values, inner = unpack(right, right is exog, date_columns(right))
    if inner.kept is not None:
        raise TypeError(
            f"exog has columns that are not series: {listing(inner.kept.columns)}. "
            "Drop them, or use from_formula."
        )
    named = right is exog and inner.names[0] is not None
    names = (
        list(inner.names) if named else [f"x{i + 1}" for i in range(values.shape[1])]
    )
    return with_columns(layout, values, names)


def _in_the_order_of(index: pd.Index, exog: Any) -> Any:
    """Match the regressors to the rows of `endog`, if only their order differs."""
    theirs = set(exog.index)
    lacking = [label for label in index if label not in theirs]
    if lacking:
        cause = f"exog has no row {lacking[0]}: its index starts at {exog.index[0]}"
    elif not index.is_unique:
        cause = "their labels repeat, and so cannot be matched"
    else:
        return exog.reindex(index)
    raise ValueError(
        f"endog and exog must have the same rows, but {cause}. Take both from one "
        "DataFrame or, to match them by position, pass exog.to_numpy()."
    )


def with_columns(sample: ParsedInput, values: Array, names: list[Any]) -> ParsedInput:
    """Return the one series to explain, with its regressors after it."""
    if sample.values.shape[1] > 1 or sample.timeline.units is not None:
        raise ValueError(
            "BandOLS explains one series, not several or a panel. Select one."
        )
    first = sample.container.names[0]
    labels = ("y" if first is None else first, *names)
    container = Container(
        sample.container.index, labels, sample.container.labelled, False
    )
    return ParsedInput(np.hstack([sample.values, values]), container, sample.timeline)


def _series_among(layout: ParsedInput) -> list[Any]:
    """Return the names that log=True means: not a constant, a dummy or time."""
    first, *others = layout.container.names
    return [first] + [
        name
        for name, column in zip(others, layout.values.T[1:], strict=True)
        if len(np.unique(column[~np.isnan(column)])) > 2 and not _TIME.search(str(name))
    ]


def common_span(layout: ParsedInput, options: Options) -> Sample:
    """Return the checked variables, cut to the dates that all of them span."""
    if options["log"] is True:
        options = {**options, "log": _series_among(layout)}
    sample = checked(layout, options)
    grid = sample.grid
    complete = np.flatnonzero(~np.isnan(grid).any(axis=1))
    if len(complete) < 3:
        raise ValueError(
            f"The variables have only {len(complete)} dates in common. Use more data."
        )
    span = slice(complete[0], complete[-1] + 1)
    inside = np.full(grid.shape, np.nan)
    inside[span] = grid[span]
    # A filter can do without one of its series, but a regression cannot.
    return screen(replace(sample, values=sample.to_rows(inside)), all_or_none=True)


def seasonal_regressors(sample: Sample) -> Mask:
    """Return, for each column of a common span, whether it is a seasonal regressor."""
    block, names = sample.batches[0].block, sample.container.names
    known = np.where(block.used, block.values, np.nan)
    one_unit = np.zeros(len(block), dtype=np.int64)
    seasonal = np.zeros(len(names), dtype=bool)
    for i in range(1, len(names)):
        repeats = repeats_yearly(known[:, [i]], one_unit, sample.timeline.per_year)
        seasonal[i] = repeats or bool(_SEASON.fullmatch(str(names[i])))
    return seasonal & (np.ptp(block.values, axis=0) > 0)


def without_seasons(block: Block, seasonal: Mask) -> Array:
    """Return each column less its seasonal pattern, which is estimated from changes."""
    regressors = np.column_stack([np.ones(len(block)), block.values[:, seasonal]])
    is_effect = np.arange(regressors.shape[1]) > 0
    design = Design(regressors, is_effect, in_differences=True)
    used = block.used & block.used[:, seasonal].all(axis=1, keepdims=True)
    known = np.where(used, block.values, np.nan)
    columns = [make_block(x[:, None], design=design).residuals() for x in known.T]
    return np.hstack([column.values for column in columns])


class Dates(NamedTuple):
    """Where the dates of the span stand in the input: -1 for a gap in any variable."""

    rows: IntArray
    container: Container

    @classmethod
    def of(cls, sample: Sample) -> "Dates":
        """Return those of a common span."""
        slots = sample.longest().slots
        gaps = np.isnan(sample.grid[slots]).any(axis=1)
        rows = np.where(gaps, -1, sample.timeline.rows[slots])
        return cls(rows, sample.container.column(0))

    def label(self, values: Array) -> Any:
        """Return values over the span in the shape of the dependent variable."""
        by_row = np.full((len(self.container.index), 1), np.nan)
        by_row[self.rows[self.rows >= 0], 0] = values[self.rows >= 0]
        return self.container.wrap(by_row)
