"""From a formula to its series and its design matrix, through patsy."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
import pandas as pd

from tsfilters.formula.variables import EvaluatedFactor, Variables
from tsfilters.kernels.design import Design
from tsfilters.kernels.detrend import Trend
from tsfilters.series.container import Container
from tsfilters.series.foreign.convert import in_pandas
from tsfilters.series.intake import ParsedInput, sample_from_parsed
from tsfilters.series.keywords import Options
from tsfilters.series.sample import Regressors, Sample
from tsfilters.support.checks import choice
from tsfilters.support.messages import listing, option
from tsfilters.support.typing import Array, Mask

Effects = Literal["differences", "levels"]

_LAGS = re.compile(r"\.(diff|shift|pct_change|rolling|expanding|ewm|cum[a-z]+) *\(")
_SEASON = re.compile(r"season|C\(season(, [^:]*)?\)")


class DesignMatrix(NamedTuple):
    """Some terms as columns, with patsy's DesignInfo, and their factors by name."""

    values: Array
    info: Any
    factors: dict[str, EvaluatedFactor]

    def is_categorical(self, factor: Any) -> bool:
        """Tell whether patsy coded one of its factors as dummies."""
        return bool(self.info.factor_infos[factor].type == "categorical")


class EvaluatedFormula(NamedTuple):
    """Both sides of a formula, and the rows that use an excluded value.

    `options` are the common keywords, with all those rows under "exclude".
    """

    left: ParsedInput
    right: DesignMatrix | None
    options: Options
    excluded: Mask


def design_matrix(
    terms: list[Any], factors: dict[str, EvaluatedFactor], n: int
) -> DesignMatrix:
    """Code the categories and multiply the factors. Missing rows are NaN."""
    import patsy

    class Recorder(patsy.NAAction):
        """Let patsy drop the missing rows, and remember which they were."""

        def handle_NA(self, values: Any, is_NAs: Any, origins: Any) -> Any:
            self.dropped = np.any(is_NAs, axis=0)
            return super().handle_NA(values, is_NAs, origins)

    if not factors:
        return DesignMatrix(np.ones((n, 1)), patsy.DesignInfo(["Intercept"]), {})
    terms = [
        patsy.Term(
            [patsy.LookupFactor(f.name(), origin=f.origin) for f in term.factors]
        )
        for term in terms
    ]
    recorder, table = Recorder(), {code: f.value for code, f in factors.items()}
    matrix = patsy.dmatrix(patsy.ModelDesc([], terms), table, NA_action=recorder)
    if len(recorder.dropped) != n:
        raise ValueError(
            f"The formula gives {len(recorder.dropped)} rows, and the data have {n}. "
            "Use variables of the same length."
        )
    values = np.full((n, matrix.shape[1]), np.nan)
    values[~recorder.dropped] = matrix
    return DesignMatrix(values, matrix.design_info, factors)


def _evaluate_terms(
    terms: list[Any], variables: Variables, *, on_left: bool
) -> DesignMatrix:
    codes = dict.fromkeys(factor.code for term in terms for factor in term.factors)
    factors = {code: variables.evaluate(code, on_left=on_left) for code in codes}
    for code, factor in factors.items():
        if np.ndim(factor.value) and np.asarray(pd.isna(factor.value)).all():
            raise ValueError(
                f"{code} is empty: all of its values are missing. Leave it out of the "
                "formula."
            )
    return design_matrix(terms, factors, len(variables.data))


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


def formula_data(formula: str, data: pd.DataFrame) -> pd.DataFrame:
    """Check the types of a formula and its data, and return the data in pandas."""
    data = in_pandas(data)
    if not isinstance(formula, str) or not isinstance(data, pd.DataFrame):
        raise TypeError(
            "from_formula takes a string and then a DataFrame, not "
            f"{type(formula).__name__} and {type(data).__name__}."
        )
    return data


def evaluate(formula: str, variables: Variables, options: Options) -> EvaluatedFormula:
    """Evaluate a formula. The series on its left are yet to be checked."""
    import patsy

    data, timeline = variables.data, variables.timeline
    consecutive = timeline.slots is None and timeline.units is None
    if not consecutive and (lag := _LAGS.search(formula)):
        raise ValueError(
            f"{lag[1]}() in a formula runs down the rows as they stand, and these are "
            "out of order, lack some dates, or are a panel. Give it one unit with a "
            "row for every date in order, or compute that variable in a column first."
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
        series = [_evaluate_terms([term], variables, on_left=True) for term in left]
        design = _evaluate_terms(right, variables, on_left=False) if right else None
    except (patsy.PatsyError, SyntaxError) as error:
        raise ValueError(
            f"Cannot evaluate the formula: {error}\nThe columns are "
            f"{listing(data.columns)}."
        ) from error
    for term, matrix in zip(left, series, strict=True):
        if any(map(matrix.is_categorical, matrix.info.factor_infos or ())):
            raise ValueError(
                f"{term.name()} is not numeric. Put only series on the left."
            )
    if design is not None and (infinite := np.isinf(design.values).any(axis=0)).any():
        raise ValueError(
            f"The regressor {design.info.column_names[infinite.argmax()]} is infinite "
            "at some date. Replace that value with NaN or a finite one."
        )

    excluded = variables.excluded
    for matrix in series if design is None else [*series, design]:
        for factor in matrix.factors.values():
            excluded = excluded | factor.excluded
    if (excluded != variables.excluded).any():
        options = {**options, "exclude": excluded}
    names = pd.Index([name for matrix in series for name in matrix.info.column_names])
    values = np.hstack([matrix.values for matrix in series])
    container = Container(data.index.view(), names, True, len(names) == 1)
    return EvaluatedFormula(
        ParsedInput(values, container, timeline), design, options, excluded
    )


def sample_from_formula(
    formula: str, data: pd.DataFrame, options: Options, effects: Effects
) -> Sample:
    """Return a filter's checked sample. A missing regressor makes a row missing."""
    choice("effects", effects, get_args(Effects))
    variables = Variables(formula_data(formula, data), options)
    left, right, options, excluded = evaluate(formula, variables, options)
    if right is None:
        return sample_from_parsed(left, options)
    left.values[np.isnan(right.values).any(axis=1)] = np.nan

    names = right.info.column_names
    is_effect, only_seasonal = np.zeros(len(names), dtype=bool), True
    for term, columns in (right.info.term_slices or {}).items():
        if any(
            right.is_categorical(factor) or right.factors[factor.name()].is_effect
            for factor in term.factors
        ):
            is_effect[columns] = True
            only_seasonal &= bool(_SEASON.fullmatch(term.name())) or (
                variables.is_seasonal(right.values[:, columns], excluded)
            )
    # Seasons are spread evenly over the sample, so beside a trend levels are sound.
    levels_suffice = not is_effect.any() or (only_seasonal and "t" in names)
    in_differences = effects == "differences" and not levels_suffice
    design = Design(right.values, is_effect, in_differences)
    return replace(
        sample_from_parsed(left, options), regressors=Regressors(design, names, formula)
    )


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
            "The right side of the formula replaces "
            f"{option('detrend', given['detrend'])}. Put the trend there, as in "
            "'y ~ t', and leave detrend out."
        )
    return None
