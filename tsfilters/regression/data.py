"""The variables of a band-spectrum regression, over their common dates."""

import re
from collections.abc import Hashable
from dataclasses import replace
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.formula.terms import DesignMatrix, design_matrix, evaluate, formula_data
from tsfilters.formula.variables import EvaluatedFactor, Variables, under_a_logarithm
from tsfilters.kernels.block import Block, make_block
from tsfilters.kernels.design import Design, is_seasonal
from tsfilters.kernels.detrend import detrended
from tsfilters.kernels.gaps import interpolated
from tsfilters.series.container import Container, as_pandas, unpack
from tsfilters.series.foreign.convert import in_pandas
from tsfilters.series.intake import ParsedInput, make_sample, sample_from_parsed
from tsfilters.series.keys import date_columns
from tsfilters.series.keywords import Options
from tsfilters.series.sample import Sample
from tsfilters.series.screening import screen
from tsfilters.support.messages import listing, quoted, suggestion
from tsfilters.support.typing import Array, IntArray, Mask

# A series this many times the size of its deviations from trend is mostly level.
MAX_LEVEL_RATIO = 3
# The name of a term in a trend, such as t or I(t ** 2).
_TIME = re.compile(r"(^|[(: ])t($|[):, ])")
# The name of a dummy of `season`, whose months do not repeat exactly in weekly data.
_SEASON = re.compile(r"(season|C\(season[^:]*\))\[[^:]*\]")


class BandData(NamedTuple):
    """The dependent series and then its regressors, over their common span.

    Attributes
    ----------
    logged : list of str
        The variables and the expressions that are in logs.
    moderators : dict
        The column of an interaction holds its series alone. This maps its number to
        the dummy or the function of time that multiplies the series, over the span.
    products_of_levels : list of str
        The other interactions, in which a large level swamps the cycle.
    """

    sample: Sample
    logged: list[str]
    moderators: dict[int, Array]
    products_of_levels: list[str]


def data_from_arrays(endog: Any, exog: Any, options: Options) -> BandData:
    """Match `exog` to the rows of `endog`, and check both."""
    endog, exog = in_pandas(endog), in_pandas(exog)
    left, right = as_pandas(endog), as_pandas(exog)
    if len(left) != len(right):
        raise ValueError(
            f"endog and exog must have the same rows, but have {len(left)} and "
            f"{len(right)}. Take both from one DataFrame."
        )
    if left is endog and right is exog and not left.index.equals(right.index):
        exog = right = _reordered(right, left.index)
    if left is not endog:
        left = left.set_axis(right.index)
    sample = make_sample(left, {**options, "log": False, "exclude": None})
    container = replace(sample.container, labelled=left is endog or right is exog)
    parsed = ParsedInput(sample.values, container, sample.timeline)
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
    parsed = _with_regressors(parsed, values, names)
    if options["log"] is True:
        # That means the series: not a constant, a dummy or time.
        series = [
            name
            for name, column in zip(names, values.T, strict=True)
            if pd.Series(column).nunique() > 2 and not _TIME.search(str(name))
        ]
        options = {**options, "log": [parsed.container.names[0], *series]}
    sample = _common_span(parsed, options)
    labels = np.array([str(name) for name in sample.container.names])
    return BandData(sample, labels[sample.logged].tolist(), {}, _dummy_products(sample))


def _reordered(exog: Any, index: pd.Index) -> Any:
    """Match the regressors to the rows of `endog`, if only their order differs."""
    labels = set(exog.index)
    absent = [label for label in index if label not in labels]
    if absent:
        cause = f"exog has no row {absent[0]}: its index starts at {exog.index[0]}"
    elif not index.is_unique:
        cause = "their labels repeat, and so cannot be matched"
    else:
        return exog.reindex(index)
    raise ValueError(
        f"endog and exog must have the same rows, but {cause}. Take both from one "
        "DataFrame or, to match them by position, pass exog.to_numpy()."
    )


def data_from_formula(formula: str, data: pd.DataFrame, options: Options) -> BandData:
    """Evaluate and check both sides of a formula."""
    variables = _VariablesInLogs(formula_data(formula, data), options)
    left, right, options, excluded = evaluate(
        formula, variables, {**options, "log": False}
    )
    if right is None:
        raise ValueError(f"The formula {formula!r} has no regressors. Write 'y ~ x'.")
    variables.check_all_logged()
    values, by_row = _split_interactions(right)
    parsed = _with_regressors(left, values, right.info.column_names)
    sample = _common_span(parsed, options)
    moderators = {}
    for column, moderator in by_row.items():
        series = sample.series_at(sample.batches[0], column + 1)
        over_span = sample.to_grid(moderator[:, None])[series.slots]
        moderators[column + 1] = interpolated(over_span, ~series.block.used)[:, 0]
    products = _dummy_products(sample) + _trend_products(right, excluded)
    return BandData(sample, variables.logged, moderators, products)


def _split_interactions(design: DesignMatrix) -> tuple[Array, dict[int, Array]]:
    """Split each product of one series with dummies or time into those two parts.

    Return the design with the series in such a column, and the other part by column.
    """
    values, n = design.values.copy(), len(design.values)
    moderators = {}
    for term, columns in (design.info.term_slices or {}).items():
        codes = _series_in(term, design)
        if len(term.factors) < 2 or len(codes) != 1:
            continue
        factor = design.factors[codes[0]]
        if np.size(factor.value) != n:  # It has several columns, as a spline has.
            continue
        with_ones = {**design.factors, codes[0]: factor._replace(value=np.ones(n))}
        rest = design_matrix(design.info.terms, with_ones, n).values
        for column in range(columns.start, columns.stop):
            moderators[column] = rest[:, column]
            observed = ~np.isnan(values[:, column])
            values[observed, column] = np.ravel(factor.value)[observed]
    return values, moderators


def _series_in(term: Any, design: DesignMatrix) -> list[str]:
    """Return the factors of a term that are series, and do not act as dummies."""
    factors = {factor.name(): design.factors[factor.name()] for factor in term.factors}
    return [code for code, f in factors.items() if f.is_series and not f.is_effect]


def _dummy_products(sample: Sample) -> list[str]:
    """Return the regressors that are a dummy times the level of another regressor."""
    block, products = sample.batches[0].block, {}
    values = block.values[block.used.all(axis=1)]
    for i, j in permutations(range(1, values.shape[1]), 2):
        nonzero = values[:, i] != 0
        level = values[nonzero, i]
        is_product = not nonzero.all() and np.array_equal(level, values[nonzero, j])
        if is_product and len(np.unique(level)) > 2 and _swamps_cycle(level):
            products[i] = str(sample.container.names[i])
    return list(products.values())


def _trend_products(design: DesignMatrix, excluded: Mask) -> list[str]:
    """Return the products of several series in levels, of which one has a trend."""
    used, products = ~excluded & ~np.isnan(design.values).any(axis=1), []
    for term in design.info.terms or ():
        values = [design.factors[code].value for code in _series_in(term, design)]
        levels = [np.asarray(x, dtype=float)[used] for x in values if np.ndim(x) == 1]
        in_levels = len(levels) > 1 and all(map(_swamps_cycle, levels))
        if in_levels and any(_swamps_cycle(x - x.mean()) for x in levels):
            products.append(term.name())
    return products


def _swamps_cycle(x: Array) -> bool:
    """Tell whether a series' mean and trend far exceed its deviations from them."""
    deviations = detrended(x[:, None], "linear")
    return bool(np.linalg.norm(x) > MAX_LEVEL_RATIO * np.linalg.norm(deviations))


class _VariablesInLogs(Variables):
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
        self._candidates: list[str] = []

    def evaluate(self, code: str, *, on_left: bool) -> EvaluatedFactor:
        """Evaluate an expression, in logs as far as that was asked for."""
        factor = super().evaluate(code, on_left=on_left)
        self._candidates.append(code)
        as_a_whole = code in self._listed or (self._all and factor.is_series)
        already = under_a_logarithm(code)
        if already and (as_a_whole or already.intersection(self._listed)):
            raise ValueError(
                f"{code} takes a logarithm, and log= would take a second one. Write "
                "the plain variable in the formula, or name only the others in "
                "log=[...]."
            )
        if as_a_whole:
            return factor._replace(value=self._in_logs(code, factor.value))
        return factor

    def _lookup(self, name: str, code: str) -> Any:
        value = super()._lookup(name, code)
        if self._is_data(name) and self._numbers(value) is not None:
            self._candidates.append(name)
        if name in self._listed and code not in self._listed:
            return self._in_logs(name, value)
        return value

    def check_all_logged(self) -> None:
        """Refuse a listed name that is not in the formula."""
        names = list(dict.fromkeys(self._candidates))
        for name in self._listed:
            if name not in self.logged:
                raise ValueError(
                    f"log= lists {quoted(name)}, which is not in the formula."
                    f"{suggestion(name, names)} List some of {listing(names)}."
                )

    def _in_logs(self, name: str, value: Any) -> Any:
        numbers = self._numbers(value)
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


def _with_regressors(left: ParsedInput, values: Array, names: list[Any]) -> ParsedInput:
    """Return the one dependent series, with its regressors after it."""
    if left.values.shape[1] > 1 or left.timeline.units is not None:
        raise ValueError(
            "BandOLS explains one series, not several or a panel. Select one."
        )
    first = left.container.names[0]
    labels = ("y" if first is None else first, *names)
    container = Container(left.container.index, labels, left.container.labelled, False)
    return ParsedInput(np.hstack([left.values, values]), container, left.timeline)


def _common_span(parsed: ParsedInput, options: Options) -> Sample:
    """Return the checked variables, cut to the dates that all of them span."""
    sample = sample_from_parsed(parsed, options)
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
    used = np.where(block.used, block.values, np.nan)
    one_unit = np.zeros(len(block), dtype=np.int64)
    seasonal = np.zeros(len(names), dtype=bool)
    for i in range(1, len(names)):
        repeats = is_seasonal(used[:, [i]], one_unit, sample.timeline.per_year)
        seasonal[i] = repeats or bool(_SEASON.fullmatch(str(names[i])))
    return seasonal & (np.ptp(block.values, axis=0) > 0)


def deseasonalized(block: Block, seasonal: Mask) -> Array:
    """Return each column less its seasonal pattern, which is estimated from changes."""
    regressors = np.column_stack([np.ones(len(block)), block.values[:, seasonal]])
    is_effect = np.arange(regressors.shape[1]) > 0
    design = Design(regressors, is_effect, in_differences=True)
    used = block.used & block.used[:, seasonal].all(axis=1, keepdims=True)
    values = np.where(used, block.values, np.nan)
    columns = [make_block(x[:, None], design=design).residuals() for x in values.T]
    return np.hstack([column.values for column in columns])


class SpanLabels(NamedTuple):
    """The input's row for each date of the span: -1 for a gap in any variable."""

    rows: IntArray
    container: Container

    @classmethod
    def from_sample(cls, sample: Sample) -> "SpanLabels":
        """Return those of a common span."""
        slots = sample.longest().slots
        gaps = np.isnan(sample.grid[slots]).any(axis=1)
        rows = np.where(gaps, -1, sample.timeline.rows[slots])
        return cls(rows, sample.container.column(0))

    def wrap(self, values: Array) -> Any:
        """Return values over the span in the shape of the dependent variable."""
        by_row = np.full((len(self.container.index), 1), np.nan)
        by_row[self.rows[self.rows >= 0], 0] = values[self.rows >= 0]
        return self.container.wrap(by_row)
