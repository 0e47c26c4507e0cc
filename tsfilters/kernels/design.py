"""The regressors of a formula, which are removed before a series is filtered.

Least squares on a trending level gives a dummy the distance of its dates from the
sample mean. So the *effects* (dummies, breaks and seasonal terms) are estimated from
first differences, and the other terms from the level less those effects.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.gaps import interpolated
from tsfilters.support.typing import Array, IntArray, Mask

# For regressors scaled to unit norm, a singular value below this is rounding error.
RANK_TOLERANCE = 1e-11
# Values this close, relative to the largest, are equal, as are sin(pi) and sin(2 pi).
EQUALITY_TOLERANCE = 1e-9
# For undated data, a period after which both quarterly and monthly patterns repeat.
UNDATED_PERIOD = 12


@dataclass(frozen=True, eq=False)
class Design:
    """The regressors, one column each, by date.

    Attributes
    ----------
    effects : ndarray
        For each column, whether it is an effect.
    in_differences : bool
        Whether the effects are estimated from first differences.
    """

    values: Array
    effects: Mask
    in_differences: bool

    def rows(self, rows: slice | IntArray) -> "Design":
        """Return the regressors at some dates."""
        return self.with_values(self.values[rows])

    def with_values(self, values: Array) -> "Design":
        """Return the same regressors, with other values."""
        return replace(self, values=values)

    def coefficients(self, x: Array, unused: Mask) -> Array:
        """Regress each column of `x` on the regressors. This is linear in `x`.

        The unused dates, which are gaps or are excluded, enter no estimate.
        """
        if self.effects.any():
            return TwoStepRegression(self, unused).coefficients(x)
        # With columns of unit norm, t and t cubed both keep their digits.
        regressors = self.values[~unused]
        scale = _norms(regressors)
        solution = np.linalg.lstsq(regressors / scale, x[~unused], rcond=None)[0]
        return solution / scale[:, None]


def _norms(regressors: Array) -> Array:
    norms = np.linalg.norm(regressors, axis=0)
    return np.where(norms > 0, norms, 1.0)


def is_piecewise_constant(x: Array, units: IntArray) -> bool:
    """Tell whether a variable keeps its previous value on most dates, as steps do.

    `x` holds its columns in order of time, with NaN at the dates to ignore. `units`
    numbers the panel unit of each row.
    """
    changes = _changes(x, units)
    return bool(np.count_nonzero(changes) < len(changes) / 2)


def is_seasonal(x: Array, units: IntArray, per_year: float | None) -> bool:
    """Tell whether a variable varies, and takes the same values in every year."""
    period = max(round(per_year or UNDATED_PERIOD), 1)
    dates = np.flatnonzero(np.isfinite(x).all(axis=1))
    seasons = units[dates] * period + dates % period
    _, first, season = np.unique(seasons, return_index=True, return_inverse=True)
    if len(dates) < 2 * len(first) or not _changes(x, units).any():
        return False
    return not _differ(x[dates], x[dates[first[season]]]).any()


def _changes(x: Array, units: IntArray) -> Mask:
    """Tell whether x changes from each observed date to its unit's next."""
    dates = np.flatnonzero(np.isfinite(x).all(axis=1))
    within_a_unit = np.diff(units[dates]) == 0
    return _differ(x[dates[1:]], x[dates[:-1]])[within_a_unit]


def _differ(a: Array, b: Array) -> Mask:
    largest = np.abs(a).max(axis=0, initial=0.0)
    return np.asarray((np.abs(a - b) > EQUALITY_TOLERANCE * largest).any(axis=1))


class _RestrictedLeastSquares:
    """A regression that may change the coefficients only in the directions `free`.

    Attributes
    ----------
    basis : ndarray
        An orthonormal basis of the fitted values that those directions can give.
    loadings : ndarray
        The change in the coefficients for one unit of each basis vector.
    null_space : ndarray
        The free directions that this regression does not identify.
    """

    def __init__(self, regressors: Array, free: Array) -> None:
        matrix = regressors @ free
        wide = matrix.shape[0] < matrix.shape[1]
        basis, singular_values, directions = np.linalg.svd(matrix, full_matrices=wide)
        rank = np.count_nonzero(singular_values > RANK_TOLERANCE)
        self.regressors, self.basis = regressors, basis[:, :rank]
        self.loadings = free @ directions[:rank].T / singular_values[:rank]
        self.null_space = free @ directions[rank:].T

    def solve(self, start: Array, targets: Array | float) -> Array:
        """Return the coefficients that fit best, from `start` along the free ones."""
        residuals = targets - self.regressors @ start
        return start + self.loadings @ (self.basis.T @ residuals)


class TwoStepEstimates(NamedTuple):
    """The coefficients of one series, their covariance, and the source of each."""

    coefficients: Array
    covariance: Array
    from_differences: Mask
    estimated: Mask


class TwoStepRegression:
    """The regression with effects: first in differences, and then in levels.

    Each step estimates what it identifies, and leaves the rest to the next. Thus the
    common level of a full set of dummies, which differencing removes, comes from the
    levels.
    """

    def __init__(self, design: Design, unused: Mask) -> None:
        self.effects, self.dates = design.effects, np.flatnonzero(~unused)
        self.scale = _norms(design.values[self.dates])[:, None]
        columns = design.values / self.scale.T
        identity = np.eye(len(self.effects))

        # 1. Regress the changes of y on a constant and the changes of all the columns,
        # and keep the effects. Partialling out the others gives the same (Frisch and
        # Waugh). The constant, which is the drift, is the change of time.
        time = np.arange(len(columns))[:, None] / len(columns) ** 1.5
        others = self._differenced(np.hstack([time, columns[:, ~self.effects]]))
        self.others = _RestrictedLeastSquares(others, np.eye(others.shape[1])).basis
        changes = np.zeros((len(others), len(self.effects)))
        if design.in_differences:
            changes[:, self.effects] = self._partialled_out(columns[:, self.effects])
        self.differences = _RestrictedLeastSquares(changes, identity)

        # 2. Fit all else to the level less those effects.
        free = self.differences.null_space
        self.levels = _RestrictedLeastSquares(columns[self.dates], free)

        # An effect that is constant over the used dates is still not identified. It
        # may not make the path jump at the other dates, and is otherwise zero.
        everywhere = np.broadcast_to(unused[:, None], columns.shape)
        jumps = (columns - interpolated(columns, everywhere))[unused]
        jumps = np.where(self.effects, jumps, 0.0)
        self.no_jump = _RestrictedLeastSquares(jumps, self.levels.null_space)
        free = self.no_jump.null_space
        self.zero = _RestrictedLeastSquares(identity[self.effects], free)

    def _differenced(self, x: Array) -> Array:
        """Return the changes from each used date to the next, with equal variances.

        The change of a random walk over k dates has k times the variance.
        """
        return np.diff(x[self.dates], axis=0) / np.sqrt(np.diff(self.dates))[:, None]

    def _partialled_out(self, x: Array) -> Array:
        """Return the changes, less their regression on the drift and other terms."""
        changes = self._differenced(x)
        return changes - self.others @ (self.others.T @ changes)

    def _second_step(self, first: Array, levels: Array | float) -> Array:
        """Complete the first step's coefficients, and undo the scaling."""
        params = self.levels.solve(first, levels)
        params = self.no_jump.solve(params, self.no_jump.regressors @ first)
        return self.zero.solve(params, 0.0) / self.scale

    def coefficients(self, x: Array) -> Array:
        """Return a column of coefficients for each column of `x`."""
        start = np.zeros((len(self.effects), x.shape[1]))
        first = self.differences.solve(start, self._partialled_out(x))
        return self._second_step(first, x[self.dates])

    def estimates(self, y: Array) -> TwoStepEstimates:
        """Return one column's coefficients, with their covariance and sources.

        Each step adds its own covariance, as ordinary least squares would find it.
        """
        differences, levels = self.differences, self.levels
        # What one unit of error in each step does to the final coefficients.
        first = self._second_step(differences.loadings, 0.0)
        second = self._second_step(np.zeros_like(levels.loadings), levels.basis)

        changes = self._partialled_out(y)
        changes -= differences.basis @ (differences.basis.T @ changes)
        coefficients = self.coefficients(y)
        fitted = levels.regressors @ (coefficients * self.scale)
        rank = first.shape[1] + second.shape[1]
        of_changes = _variance(changes, first.shape[1] + self.others.shape[1])
        of_levels = _variance(y[self.dates] - fitted, rank)
        covariance = of_changes * first @ first.T + of_levels * second @ second.T

        # A coefficient comes from a step if it depends on that step's errors.
        by_first, by_second = (
            np.linalg.norm(loadings * self.scale, axis=1) > np.sqrt(RANK_TOLERANCE)
            for loadings in (first, second)
        )
        identified = by_first | by_second
        return TwoStepEstimates(
            np.where(identified, coefficients[:, 0], 0.0),  # Less the rounding error.
            covariance,
            from_differences=by_first & ~by_second,
            estimated=identified & levels.regressors.any(axis=0),
        )


def _variance(residuals: Array, rank: int) -> float:
    df_resid = len(residuals) - rank
    return float(np.sum(residuals**2)) / df_resid if df_resid > 0 else np.nan
