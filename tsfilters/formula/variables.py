"""The values of the names and the expressions in a formula, on the data's rows."""

import ast
import builtins
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.formula.patterns import repeats_yearly, stands_still
from tsfilters.series.container import Container, numbers_of
from tsfilters.series.exclusion import excluded_slots
from tsfilters.series.intake import timeline_of
from tsfilters.series.keywords import Options
from tsfilters.series.matching import matched
from tsfilters.series.sample import Sample
from tsfilters.support.messages import listing
from tsfilters.support.typing import Array, IntArray
from tsfilters.support.warnings import FilterWarning, caller

# The mark of a name that stands for a function, though a variable has that name too.
AS_FUNCTION = "__function__"
_LOGARITHMS = ("log", "log2", "log10", "log1p", "ln")


def with_functions_marked(code: str, is_variable: Callable[[str], bool]) -> str:
    """Mark the variables' names that are called, such as the first I in I(C + I)."""
    tree = ast.parse(code, mode="eval")
    for node in ast.walk(tree):
        called = node.func if isinstance(node, ast.Call) else None
        if isinstance(called, ast.Name) and is_variable(called.id):
            called.id = AS_FUNCTION + called.id
    return ast.unparse(tree)


def under_a_logarithm(code: str) -> set[str]:
    """Return the names in those parts of an expression that take a logarithm."""
    names = set()
    for call in _logarithms(ast.parse(code, mode="eval")):
        for node in ast.walk(call):
            if isinstance(node, ast.Name):
                names.add(node.id)
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                names.add(node.value)  # As in Q('real gdp').
    return names


def _logarithms(node: ast.AST) -> Iterator[ast.Call]:
    """Yield calls such as np.log(x) and x.apply(np.log), unless exp undoes them."""
    if isinstance(node, ast.Call):
        passed = [arg for arg in node.args if isinstance(arg, ast.Attribute)]
        functions = [ast.unparse(f).rpartition(".")[2] for f in [node.func, *passed]]
        if "exp" in functions:
            return
        if any(function in _LOGARITHMS for function in functions):
            yield node
    for part in ast.iter_child_nodes(node):
        yield from _logarithms(part)


class Evaluated(NamedTuple):
    """The value of one expression, and whether its terms are effects."""

    value: Any
    is_effect: bool


class Variables:
    """The names that a formula sees: columns, built-ins, the caller's, and patsy's."""

    def __init__(self, data: pd.DataFrame, options: Options) -> None:
        import patsy.builtins

        self.data = data
        self.timeline, keys = timeline_of(data, options)
        self.keys = set(data.columns[list(keys.columns)])
        # A stand-in for the series, which are yet to be chosen.
        container = Container(data.index, (None,), True, True)
        values, logged = np.ones((len(data), 1)), np.zeros(1, dtype=bool)
        self._sample = Sample(values, container, self.timeline, logged)
        self._kept = np.ones(len(data), dtype=bool)
        if (excluded := excluded_slots(options["exclude"], self._sample)) is not None:
            self._kept = self._by_row(excluded[:, None].astype(float)) != 1

        frame, _ = caller()
        self._outside = [frame.f_locals, frame.f_globals] if frame else []
        of_patsy = {n: getattr(patsy.builtins, n) for n in patsy.builtins.__all__}
        self._outside.append({"np": np, **of_patsy, "C": self._category})
        # What the expression at hand has looked up.
        self._saw_dummy = False
        self._unmatched: list[ValueError] = []

    def evaluate(self, code: str) -> Evaluated:
        """Return the value of an expression, with a row for each row of the data."""
        import patsy

        self._saw_dummy, self._unmatched = False, []
        try:
            marked = with_functions_marked(code, self._is_variable)
            value = patsy.EvalEnvironment([self]).eval(marked)
        except FilterWarning:  # The user has made warnings errors.
            raise
        except Exception as error:
            if self._unmatched and not isinstance(error, NameError | LookupError):
                raise self._unmatched[0] from error
            raise ValueError(
                f"Cannot evaluate {code} in the formula: {error!r}\n"
                f"The columns are {listing(self.data.columns)}."
            ) from error
        if self._unmatched and _is_labelled(value) and not self._has_our_rows(value):
            raise self._unmatched[0]
        value = self._on_our_rows(code, value)
        holds_dummy = self._saw_dummy or self._is_dummy(value)
        return Evaluated(value, holds_dummy or self._acts_as_dummies(value))

    def numbers(self, value: Any) -> Array | None:
        """Return a variable as columns of numbers, or None for anything else."""
        if not isinstance(value, pd.Series | pd.DataFrame | np.ndarray | list):
            return None
        if getattr(value, "ndim", 1) not in (1, 2) or len(value) != len(self.data):
            return None
        table = pd.DataFrame(value)
        if any(dtype.kind not in "biuf" for dtype in table.dtypes):
            return None
        numbers: Array = table.to_numpy(dtype=float, na_value=np.nan)
        return numbers

    def is_seasonal(self, numbers: Array) -> bool:
        """Tell whether some columns repeat exactly each year."""
        return repeats_yearly(*self._in_order(numbers), self.timeline.per_year)

    def __getitem__(self, name: str) -> Any:
        built_in: dict[str, Callable[[], Any]] = {
            "t": lambda: self._series(self._counts() + 1.0),
            "season": self._season,
            "after": lambda: self._after,
        }
        if name.startswith(AS_FUNCTION):
            return self._function(name.removeprefix(AS_FUNCTION))
        if name in self.data.columns:
            value = self._column(name)
        elif name in built_in:
            value = built_in[name]()
            self._saw_dummy |= name != "t"
        else:
            value = self._from_outside(name)
        if name not in self.keys:
            self._saw_dummy |= self._is_dummy(value)
        return value

    def _is_variable(self, name: str) -> bool:
        outside = [space[name] for space in self._outside if name in space]
        return name in self.data.columns or not all(map(callable, outside))

    def _function(self, name: str) -> Any:
        """Return the function of a name such as C or I, which a variable has too."""
        if name == "after":
            self._saw_dummy = True
            return self._after
        for space in [*self._outside, vars(builtins)]:
            if name in space and callable(space[name]):
                return self._ready(space[name])
        raise TypeError(f"{name} is a variable, not a function. To multiply, write *.")

    def _ready(self, function: Any) -> Any:
        if hasattr(function, "__patsy_stateful_transform__"):
            return partial(self._transformed, function)
        return function

    def _column(self, name: str) -> pd.Series:
        column = self.data[name]
        if name in self.keys or isinstance(column.dtype, pd.CategoricalDtype):
            return column
        numbers = numbers_of(column)
        return _plain(column) if numbers is None else self._series(numbers).rename(name)

    def _from_outside(self, name: str) -> Any:
        spaces = [space for space in self._outside if name in space]
        if not spaces:
            raise KeyError(name)  # Python then looks among its own built-ins.
        value = spaces[0][name]
        if callable(value):
            return self._ready(value)
        try:
            return self._on_our_rows(name, value)
        except ValueError as error:
            # That is no fault yet: it may be a table to look values up in.
            self._unmatched.append(error)
            return value

    def _by_row(self, by_slot: Array) -> Array:
        return self._sample.to_rows(by_slot)[:, 0]

    def _has_our_rows(self, value: pd.Series | pd.DataFrame) -> bool:
        return bool(value.index.equals(self.data.index))

    def _on_our_rows(self, name: str, value: Any) -> Any:
        """Match a Series or a DataFrame to the data, by date or else by index."""
        if not _is_labelled(value):
            return value
        if not self._has_our_rows(value):
            positions = pd.Series(np.arange(len(value), dtype=float), value.index)
            try:
                by_slot = matched("it", positions, self._sample, broadcast=True)
            except ValueError as error:
                raise ValueError(
                    f"{name} in the formula cannot be matched to the data's rows: "
                    f"{error}\nTo take its values by position, pass .to_numpy()."
                ) from None
            rows = np.nan_to_num(self._by_row(by_slot), nan=-1)
            value = value.reset_index(drop=True).reindex(rows.astype(int))
            value = value.set_axis(self.data.index)
        return _plain(value) if isinstance(value, pd.Series) else value

    def _is_dummy(self, value: Any) -> bool:
        """Tell whether a variable has two values, or only one in this sample."""
        numbers = self.numbers(value)
        if numbers is None:
            return False
        # A table counts if it holds nothing but dummies.
        return all(pd.Series(column).nunique() <= 2 for column in numbers[self._kept].T)

    def _acts_as_dummies(self, value: Any) -> bool:
        """Tell whether a variable is made of pulses or steps, or is seasonal."""
        numbers = self.numbers(value)
        if numbers is None:
            return False
        return stands_still(*self._in_order(numbers)) or self.is_seasonal(numbers)

    def _in_order(self, numbers: Array) -> tuple[Array, IntArray]:
        """Return some columns by slot, less excluded dates, and each slot's unit."""
        grid = self._sample.to_grid(np.where(self._kept[:, None], numbers, np.nan))
        return grid, self.timeline.unit_at(np.arange(len(grid)))

    def _category(self, values: Any, *args: Any, **kwargs: Any) -> Any:
        import patsy.builtins

        return patsy.builtins.C(self._on_our_rows("C(...)", values), *args, **kwargs)

    def _transformed(self, function: Any, *variables: Any, **settings: Any) -> Any:
        """Apply one of patsy's transforms, such as `center`, around missing values.

        It learns its mean or its knots from the dates that are not excluded.
        """
        import patsy.builtins

        arguments = [self._on_our_rows(function.__name__, v) for v in variables]
        n = len(self.data)
        by_row = {
            place: np.asarray(argument, dtype=float)
            for place, argument in enumerate(arguments)
            if np.shape(argument)[:1] == (n,)
        }
        if not by_row:
            return function(*arguments, **settings)
        known = ~np.isnan(np.column_stack(list(by_row.values()))).any(axis=1)
        typical = known & self._kept
        if function is patsy.builtins.bs:
            # A B-spline has no value past its knots, where an excluded value may lie.
            by_row[0] = by_row[0].clip(
                by_row[0][typical].min(), by_row[0][typical].max()
            )

        def at(rows: Any) -> list[Any]:
            return [
                by_row[i][rows] if i in by_row else a for i, a in enumerate(arguments)
            ]

        transform = function.__patsy_stateful_transform__()
        transform.memorize_chunk(*at(typical), **settings)
        transform.memorize_finish()
        found = np.asarray(transform.transform(*at(known), **settings))
        values = np.full((n, *found.shape[1:]), np.nan)
        values[known] = found
        return self._series(values) if values.ndim == 1 else values

    def _series(self, values: Any) -> pd.Series:
        return pd.Series(values, self.data.index)

    def _counts(self) -> IntArray:
        """Return the observations since the first date of each row's unit."""
        timeline = self.timeline
        if timeline.slots is None:
            return np.arange(len(self.data))
        return timeline.slots - timeline.bounds[timeline.unit_at(timeline.slots)]

    def _season(self) -> pd.Series:
        per_year, dates = self.timeline.per_year or 0, self.timeline.dates
        if per_year < 2 or per_year % 1:
            raise ValueError(
                "season needs two or more observations a year. Add dates or pass freq=."
            )
        if not self.timeline.dated:
            seasons = self._counts() % per_year + 1
        elif per_year == 4:
            seasons = dates.quarter
        else:
            seasons = (dates.month - 1) * min(per_year, 12) // 12 + 1
        seasons = pd.Series(seasons).where(~dates.isna())
        # Python's own integers, as patsy puts their repr into the column names.
        levels = pd.Index(sorted(map(int, seasons.dropna().unique())), dtype=object)
        codes = levels.astype(float).get_indexer(seasons)
        return self._series(pd.Categorical.from_codes(codes, levels))

    def _after(self, date: Any) -> pd.Series:
        later = self.timeline.compare_to("after", date) > 0
        if later.all() or not later.any():
            raise ValueError(
                f"after({date!r}) does not split the sample. Give a date inside it."
            )
        return self._series(later.astype(float))


def _is_labelled(value: Any) -> bool:
    return isinstance(value, pd.Series | pd.DataFrame)


def _plain(column: pd.Series) -> pd.Series:
    """Return a Series of a nullable type as patsy can read it, with NaN for NA."""
    if getattr(column.dtype, "na_value", None) is not pd.NA:
        return column
    if column.dtype.kind in "fiu":
        return pd.Series(numbers_of(column), column.index, name=column.name)
    if column.dtype.kind == "b" and not column.hasnans:
        return column.astype(bool)
    return column.astype(object).where(column.notna(), np.nan)
