"""The values of the names and the expressions in a formula, on the data's rows."""

import ast
import builtins
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.formula.exclusion import ExcludedValues
from tsfilters.kernels.design import is_piecewise_constant, is_seasonal
from tsfilters.series.container import Container, numbers_of
from tsfilters.series.exclusion import excluded_slots
from tsfilters.series.intake import timeline_of
from tsfilters.series.keywords import Options
from tsfilters.series.matching import matched
from tsfilters.series.sample import Sample
from tsfilters.support.messages import listing, option
from tsfilters.support.typing import Array, IntArray, Mask
from tsfilters.support.warnings import FilterWarning, caller

# The prefix of a name that stands for a function, though a variable has that name too.
_FUNCTION = "__function__"
_LOGARITHMS = ("log", "log2", "log10", "log1p", "ln")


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


class EvaluatedFactor(NamedTuple):
    """One expression of a formula, evaluated. Patsy multiplies factors into terms.

    Attributes
    ----------
    is_effect : bool
        Whether it holds a dummy, or acts as dummies do.
    is_series : bool
        Whether it is numeric, and neither a dummy nor a function of time alone.
    excluded : ndarray
        The rows that are excluded, or at which it uses an excluded value.
    """

    value: Any
    is_effect: bool
    is_series: bool
    excluded: Mask


class _Namespace(dict[str, Any]):
    """The names that one expression has used, each looked up at its first use."""

    def __init__(self, lookup: Callable[[str], Any]) -> None:
        self._lookup = lookup

    def __missing__(self, name: str) -> Any:
        return self.setdefault(name, self._lookup(name))


class Variables:
    """The names that a formula sees: columns, built-ins, the caller's, and patsy's."""

    def __init__(self, data: pd.DataFrame, options: Options) -> None:
        import patsy.builtins

        self.data = data
        self.timeline, keys = timeline_of(data, options)
        self._keys = set(data.columns[list(keys.columns)])
        self._built_in = {"t", "season", "after"}.difference(data.columns)
        # A placeholder for the series, which are yet to be chosen.
        container = Container(data.index, (None,), True, True)
        values, logged = np.ones((len(data), 1)), np.zeros(1, dtype=bool)
        self._sample = Sample(values, container, self.timeline, logged)
        self.excluded = np.zeros(len(data), dtype=bool)
        if (slots := excluded_slots(options["exclude"], self._sample)) is not None:
            self.excluded = self._sample.to_rows(slots[:, None] * 1.0)[:, 0] == 1

        frame, _ = caller()
        self._scopes = [frame.f_locals, frame.f_globals] if frame else []
        of_patsy = {n: getattr(patsy.builtins, n) for n in patsy.builtins.__all__}
        self._scopes.append({"np": np, **of_patsy, "C": self._categorical})

    def evaluate(self, code: str, *, on_left: bool) -> EvaluatedFactor:
        """Evaluate an expression, with a row for each row of the data."""
        names = _Namespace(partial(self._lookup, code=code))
        value, excluded = self._eval(code, names), self.excluded
        variables = {name: names[name] for name in names if self._is_data(name)}
        if excluded.any() and variables:

            def evaluate_with(replace: Callable[[Any], Any]) -> Any:
                changed = _Namespace(names.__getitem__)
                changed.update({name: replace(x) for name, x in variables.items()})
                return self._eval(code, changed)

            exclusion = ExcludedValues(excluded, self._sample)
            value, excluded = exclusion.isolate(code, value, evaluate_with, on_left)

        built_in = self._built_in.intersection(names)
        holds_dummy = bool(built_in - {"t"}) or _FUNCTION + "after" in names
        holds_dummy |= any(self._is_dummy(x, self.excluded) for x in variables.values())
        numbers = self._numbers(value)
        if numbers is None:
            return EvaluatedFactor(value, holds_dummy, False, excluded)
        is_dummy, by_slot = (
            self._is_dummy(value, excluded),
            self._by_slot(numbers, excluded),
        )
        acts_as_dummy = is_piecewise_constant(*by_slot) or is_seasonal(
            *by_slot, self.timeline.per_year
        )
        uses_time = "t" in names or not self._keys.isdisjoint(names)
        uses_series = any(
            name != "t" and self._numbers(x) is not None
            for name, x in variables.items()
        )
        is_series = not is_dummy and (uses_series or not uses_time)
        is_effect = holds_dummy or is_dummy or acts_as_dummy
        return EvaluatedFactor(value, is_effect, is_series, excluded)

    def is_seasonal(self, numbers: Array, excluded: Mask) -> bool:
        """Tell whether some columns repeat exactly each year."""
        return is_seasonal(*self._by_slot(numbers, excluded), self.timeline.per_year)

    def _eval(self, code: str, names: _Namespace) -> Any:
        import patsy

        try:
            value = patsy.EvalEnvironment([names]).eval(self._rewritten(code))
        except FilterWarning:  # The user has made warnings errors.
            raise
        except Exception as error:
            if not isinstance(error, NameError | LookupError):
                self._check_aligned(names)
            raise ValueError(
                f"Cannot evaluate {code} in the formula: {error!r}\n"
                f"The columns are {listing(self.data.columns)}."
            ) from error
        if not self._is_aligned(value):
            self._check_aligned(names)
        return self._aligned(code, value)

    def _rewritten(self, code: str) -> str:
        """Prefix the variables' names that are called, as the first I in I(C + I)."""
        tree = ast.parse(code, mode="eval")
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            if isinstance(call.func, ast.Name):
                name = call.func.id
                is_function = all(map(callable, self._in_scopes(name)))
                if name in self.data.columns or not is_function:
                    call.func.id = _FUNCTION + name
            elif getattr(call.func, "attr", None) == "pct_change" and (
                len(call.args) < 2 and "fill_method" not in ast.unparse(call)
            ):
                # Before pandas 3, the default fills a missing value with the last one.
                call.keywords.append(ast.keyword("fill_method", ast.Constant(None)))
        return ast.unparse(tree)

    def _lookup(self, name: str, code: str) -> Any:
        """Return the value of a name in the expression `code`."""
        if name.startswith(_FUNCTION):
            return self._function(name.removeprefix(_FUNCTION))
        if name in self.data.columns:
            return self._column(name)
        if name == "t":
            return self._series(self._positions() + 1.0)
        if name == "season":
            return self._season()
        if name == "after":
            return self._after
        if not (values := self._in_scopes(name)):
            raise KeyError(name)  # Python then looks among its own built-ins.
        if callable(values[0]):
            return self._function(name)
        try:
            return self._aligned(name, values[0])
        except ValueError:
            return values[0]  # It may be a table to look values up in.

    def _in_scopes(self, name: str) -> list[Any]:
        return [scope[name] for scope in self._scopes if name in scope]

    def _is_data(self, name: str) -> bool:
        """Tell whether a name is the user's own, and no date or unit column."""
        return name not in self._keys and name not in self._built_in

    def _function(self, name: str) -> Any:
        """Return the function of a name, even if a variable has that name too."""
        if name == "after":
            return self._after
        for value in [*self._in_scopes(name), getattr(builtins, name, None)]:
            if hasattr(value, "__patsy_stateful_transform__"):
                return partial(self._stateful_transform, value)
            if callable(value):
                return value
        raise TypeError(f"{name} is a variable, not a function. To multiply, write *.")

    def _column(self, name: str) -> pd.Series:
        column = self.data[name]
        if name in self._keys or isinstance(column.dtype, pd.CategoricalDtype):
            return column
        if (numbers := numbers_of(column)) is None:
            return _with_nan(column)
        return self._series(numbers).rename(name)

    def _is_aligned(self, value: Any) -> bool:
        is_pandas = isinstance(value, pd.Series | pd.DataFrame)
        return not is_pandas or value.index.equals(self.data.index)

    def _check_aligned(self, names: _Namespace) -> None:
        """Refuse the first variable that cannot be matched to the data's rows."""
        for name, value in names.items():
            self._aligned(name, value)

    def _aligned(self, name: str, value: Any) -> Any:
        """Match a Series or a DataFrame to the data, by date or else by index."""
        if not self._is_aligned(value):
            positions = pd.Series(np.arange(len(value), dtype=float), value.index)
            try:
                by_slot = matched("it", positions, self._sample, broadcast=True)
            except ValueError as error:
                raise ValueError(
                    f"{name} in the formula cannot be matched to the data's rows: "
                    f"{error}\nTo take its values by position, pass .to_numpy()."
                ) from None
            rows = np.nan_to_num(self._sample.to_rows(by_slot)[:, 0], nan=-1)
            value = value.reset_index(drop=True).reindex(rows.astype(int))
            value = value.set_axis(self.data.index)
        return _with_nan(value) if isinstance(value, pd.Series) else value

    def _numbers(self, value: Any) -> Array | None:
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

    def _is_dummy(self, value: Any, excluded: Mask) -> bool:
        """Tell whether each column of a variable has at most two values."""
        numbers = self._numbers(value)
        if numbers is None:
            return False
        return all(pd.Series(column).nunique() <= 2 for column in numbers[~excluded].T)

    def _by_slot(self, numbers: Array, excluded: Mask) -> tuple[Array, IntArray]:
        """Return some columns by slot, less excluded dates, and each slot's unit."""
        grid = self._sample.to_grid(np.where(excluded[:, None], np.nan, numbers))
        return grid, self.timeline.unit_at(np.arange(len(grid)))

    def _categorical(self, values: Any, *args: Any, **kwargs: Any) -> Any:
        import patsy.builtins

        return patsy.builtins.C(self._aligned("C(...)", values), *args, **kwargs)

    def _stateful_transform(self, function: Any, *args: Any, **kwargs: Any) -> Any:
        """Apply one of patsy's transforms, such as `center`, skipping missing values.

        Its mean or its knots come from the dates that are not excluded.
        """
        import patsy.builtins

        arguments = [self._aligned(function.__name__, value) for value in args]
        n = len(self.data)
        by_row = {
            position: np.asarray(argument, dtype=float)
            for position, argument in enumerate(arguments)
            if np.shape(argument)[:1] == (n,)
        }
        if not by_row:
            return function(*arguments, **kwargs)
        observed = ~np.isnan(np.column_stack(list(by_row.values()))).any(axis=1)
        used = observed & ~self.excluded
        if function is patsy.builtins.bs:
            # A B-spline has no value past its knots, where an excluded value may lie.
            by_row[0] = by_row[0].clip(by_row[0][used].min(), by_row[0][used].max())

        def at(rows: Mask) -> list[Any]:
            return [
                by_row[i][rows] if i in by_row else a for i, a in enumerate(arguments)
            ]

        transform = function.__patsy_stateful_transform__()
        transform.memorize_chunk(*at(used), **kwargs)
        transform.memorize_finish()
        transformed = np.asarray(transform.transform(*at(observed), **kwargs))
        values = np.full((n, *transformed.shape[1:]), np.nan)
        values[observed] = transformed
        return self._series(values) if values.ndim == 1 else values

    def _series(self, values: Any) -> pd.Series:
        return pd.Series(values, self.data.index)

    def _positions(self) -> IntArray:
        """Return the observations since the first date of each row's unit."""
        timeline = self.timeline
        if timeline.slots is None:
            return np.arange(len(self.data))
        return timeline.slots - timeline.bounds[timeline.unit_at(timeline.slots)]

    def _season(self) -> pd.Series:
        per_year, dates = self.timeline.per_year or 0, self.timeline.dates
        if per_year < 2 or per_year % 1:
            raise ValueError(
                "season needs two or more observations a year. Add dates or pass "
                f"{option('freq')}."
            )
        if not self.timeline.dated:
            seasons = self._positions() % per_year + 1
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


def _with_nan(column: pd.Series) -> pd.Series:
    """Return a Series of a nullable type as patsy can read it, with NaN for NA."""
    if getattr(column.dtype, "na_value", None) is not pd.NA:
        return column
    if column.dtype.kind in "fiu":
        return pd.Series(numbers_of(column), column.index, name=column.name)
    if column.dtype.kind == "b" and not column.hasnans:
        return column.astype(bool)
    return column.astype(object).where(column.notna(), np.nan)
