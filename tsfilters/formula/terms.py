"""Formulas, through patsy, with time built in."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
import pandas as pd

from tsfilters.formula.variables import Variables
from tsfilters.kernels.design import Design
from tsfilters.kernels.detrend import Trend
from tsfilters.series.container import Container
from tsfilters.series.foreign.convert import in_pandas
from tsfilters.series.intake import ParsedInput, checked
from tsfilters.series.keywords import Options
from tsfilters.series.sample import Regressors, Sample
from tsfilters.support.checks import choice
from tsfilters.support.messages import listing
from tsfilters.support.typing import Array

Effects = Literal["differences", "levels"]

_LAGS = re.compile(r"\.(diff|shift|pct_change|rolling|expanding|ewm|cum[a-z]+) *\(")
_SEASON = re.compile(r"season|C\(season(, [^:]*)?\)")


class _Columns(NamedTuple):
    """Some terms as numbers, with patsy's account of them, and their effects."""

    values: Array
    info: Any
    effects: list[str]


def _columns(terms: list[Any], variables: Variables) -> _Columns:
    """Return the columns of some terms, with NaN where they are missing."""
    import patsy

    class Recorder(patsy.NAAction):
        """Let patsy drop the missing rows, and remember which they were."""

        def handle_NA(self, values: Any, is_NAs: Any, origins: Any) -> Any:
            self.dropped = np.any(is_NAs, axis=0)
            return super().handle_NA(values, is_NAs, origins)

    n = len(variables.data)
    codes = dict.fromkeys(factor.code for term in terms for factor in term.factors)
    if not codes:
        return _Columns(np.ones((n, 1)), patsy.DesignInfo(["Intercept"]), [])
    # The expressions are evaluated here. Patsy codes the categories and multiplies.
    factors = {code: variables.evaluate(code) for code in codes}
    for code, factor in factors.items():
        if np.ndim(factor.value) and np.asarray(pd.isna(factor.value)).all():
            raise ValueError(
                f"{code} is empty: all of its values are missing. Leave it out of the "
                "formula."
            )
    terms = [
        patsy.Term([patsy.LookupFactor(f.code, origin=f.origin) for f in term.factors])
        for term in terms
    ]
    recorder, table = Recorder(), {code: f.value for code, f in factors.items()}
    found = patsy.dmatrix(patsy.ModelDesc([], terms), table, NA_action=recorder)
    if len(recorder.dropped) != n:
        raise ValueError(
            f"The formula gives {len(recorder.dropped)} rows, and the data have {n}. "
            "Use variables of the same length."
        )
    values = np.full((n, found.shape[1]), np.nan)
    values[~recorder.dropped] = found
    info = found.design_info

    def makes_an_effect(factor: Any) -> bool:
        is_category = info.factor_infos[factor].type == "categorical"
        return is_category or factors[factor.name()].is_effect

    effects = [term.name() for term in terms if any(map(makes_an_effect, term.factors))]
    return _Columns(values, info, effects)


def _regressors(
    right: _Columns, formula: str, variables: Variables, effects: Effects
) -> Regressors:
    """Check the right side, and settle how its effects are to be estimated."""
    names = right.info.column_names
    if (infinite := np.isinf(right.values).any(axis=0)).any():
        raise ValueError(
            f"The regressor {names[infinite.argmax()]} is infinite at some date. "
            "Replace that value with NaN or a finite one."
        )
    is_effect = np.zeros(len(names), dtype=bool)
    for term in right.effects:
        is_effect[right.info.term_name_slices[term]] = True
    # Seasons are spread evenly over the sample, so beside a trend levels are sound.
    only_seasons = all(
        _SEASON.fullmatch(term)
        or variables.is_seasonal(right.values[:, right.info.term_name_slices[term]])
        for term in right.effects
    )
    levels_will_do = not right.effects or (only_seasons and "t" in names)
    in_differences = effects == "differences" and not levels_will_do
    return Regressors(Design(right.values, is_effect, in_differences), names, formula)


def _check_left(formula: str) -> None:
    """Refuse on the left what looks like arithmetic, and to patsy is none."""
    from patsy.parse_formula import parse_formula

    nodes = parse_formula(formula).args[:1]
    for node in nodes:
        if node.args and node.type != "+":
            raise ValueError(
                f"{node.type!r} on the left of {formula!r} would not be arithmetic. "
                "Put the expression inside I(), as in 'I(gdp / hours) ~ t'."
            )
        nodes.extend(node.args)


def table_for(formula: str, data: pd.DataFrame) -> pd.DataFrame:
    """Check the types of a formula and its data, and return the data in pandas."""
    data = in_pandas(data)
    if not isinstance(formula, str) or not isinstance(data, pd.DataFrame):
        raise TypeError(
            "from_formula takes a string and then a DataFrame, not "
            f"{type(formula).__name__} and {type(data).__name__}."
        )
    return data


def evaluate(
    formula: str, variables: Variables, effects: Effects = "differences"
) -> tuple[ParsedInput, Regressors | None]:
    """Return the left side of a formula, yet to be checked, and its right side."""
    import patsy

    data, timeline = variables.data, variables.timeline
    in_turn = timeline.slots is None and timeline.units is None
    if not in_turn and (found_lag := _LAGS.search(formula)):
        raise ValueError(
            f"{found_lag[1]}() in a formula runs down the rows as they stand, and "
            "these are out of order, lack some dates, or are a panel. Compute that "
            "variable in a column first."
        )
    try:
        _check_left(formula)
        sides = patsy.ModelDesc.from_formula(formula)
        left, right = sides.lhs_termlist, sides.rhs_termlist
        if not left:
            left, right = [term for term in right if term.factors], []
        if not left or formula.lstrip().startswith("~"):
            raise ValueError(
                f"The formula {formula!r} names no series. Write, say, 'gdp ~ t'."
            )
        # One at a time, so that each series keeps its own span.
        series = [_columns([term], variables) for term in left]
        found = _columns(right, variables) if right else None
    except (patsy.PatsyError, SyntaxError) as error:
        raise ValueError(
            f"Cannot evaluate the formula: {error}\nThe columns are "
            f"{listing(data.columns)}."
        ) from error
    for term, columns in zip(left, series, strict=True):
        if any(f.type == "categorical" for f in columns.info.factor_infos.values()):
            raise ValueError(
                f"{term.name()} is not numeric. Put only series on the left."
            )
    names = pd.Index([name for columns in series for name in columns.info.column_names])
    values = np.hstack([columns.values for columns in series])
    container = Container(data.index.view(), names, True, len(names) == 1)
    layout = ParsedInput(values, container, timeline)
    if found is None:
        return layout, None
    return layout, _regressors(found, formula, variables, effects)


def sample_from_formula(
    formula: str, data: pd.DataFrame, options: Options, effects: Effects
) -> Sample:
    """Return a filter's checked sample. A missing regressor makes a row missing."""
    choice("effects", effects, get_args(Effects))
    variables = Variables(table_for(formula, data), options)
    layout, regressors = evaluate(formula, variables, effects)
    if regressors is not None:
        layout.values[np.isnan(regressors.design.values).any(axis=1)] = np.nan
    return replace(checked(layout, options), regressors=regressors)


def detrending(
    regressors: Regressors, given: Mapping[str, Any], default: Trend | None
) -> Trend | None:
    """Return what a filter with this `default` removes after the regression."""
    design = regressors.design
    others = set(np.array(regressors.names)[~design.effects]) - {"Intercept"}
    if not others:
        # Effects and an intercept take out no trend, so the filter still must.
        chosen: Trend | None = given.get(
            "detrend", default if design.in_differences else None
        )
        return chosen
    if given.get("detrend") is not None:
        raise ValueError(
            f"The right side of the formula replaces detrend={given['detrend']!r}. "
            "Put the trend there, as in 'y ~ t', and leave detrend out."
        )
    return None
