"""The regressors of a formula, which are removed before a series is filtered.

Least squares on a trending level gives a dummy the distance of its dates from the
sample mean. So the *effects* (dummies, breaks and seasons) are estimated from first
differences, and the other terms from the level less those effects.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.gaps import interpolated
from tsfilters.support.typing import Array, IntArray, Mask

# Of regressors scaled to unit length, a combination this short is rounding error.
NEGLIGIBLE = 1e-11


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

        The unused dates, which are gaps or are excluded, reach no estimate.
        """
        if not self.effects.any():
            return scaled_least_squares(self.values[~unused], x[~unused])
        return TwoSteps(self, unused).coefficients(x)


def scaled_least_squares(regressors: Array, targets: Array) -> Array:
    """Solve with columns of unit length, so that t and t cubed keep their digits."""
    scale = _lengths(regressors)
    solution = np.linalg.lstsq(regressors / scale, targets, rcond=None)[0]
    return solution / scale[:, None]


def _lengths(regressors: Array) -> Array:
    lengths = np.linalg.norm(regressors, axis=0)
    return np.where(lengths > 0, lengths, 1.0)


class _Step(NamedTuple):
    """A regression that may move the coefficients only in some directions.

    Its regressors, in those directions, have the orthonormal `basis`. A unit of each
    takes one column of `moves`. The directions that it cannot identify stay `free`.
    """

    regressors: Array
    basis: Array
    moves: Array
    free: Array

    def solve(self, start: Array, targets: Array | float) -> Array:
        """Return the coefficients that fit best, of those that can be reached."""
        return start + self.moves @ (self.basis.T @ (targets - self.regressors @ start))


def _step(regressors: Array, free: Array) -> _Step:
    matrix = regressors @ free
    wide = matrix.shape[0] < matrix.shape[1]
    basis, sizes, directions = np.linalg.svd(matrix, full_matrices=wide)
    rank = np.count_nonzero(sizes > NEGLIGIBLE)
    moves = free @ directions[:rank].T / sizes[:rank]
    return _Step(regressors, basis[:, :rank], moves, free @ directions[rank:].T)


class Precision(NamedTuple):
    """The coefficients of one series, and how well the two steps know them."""

    coefficients: Array
    covariance: Array
    from_differences: Mask
    estimated: Mask


class TwoSteps:
    """The regression with effects: first in differences, and then in levels.

    Each step settles what it can identify, and leaves the rest to the next. Thus the
    common level of a full set of dummies, which differences cannot see, comes from
    the levels.
    """

    def __init__(self, design: Design, unused: Mask) -> None:
        self.effects, self.dates = design.effects, np.flatnonzero(~unused)
        self.scale = _lengths(design.values[self.dates])[:, None]
        columns = design.values / self.scale.T
        identity = np.eye(len(self.effects))

        # 1. Regress the changes of y on a constant and the changes of all the columns,
        # and keep the effects. Partialling out the others gives the same (Frisch and
        # Waugh). The constant, under the name of drift, is the change of time.
        time = np.arange(len(columns))[:, None] / len(columns) ** 1.5
        others = self._changes(np.hstack([time, columns[:, ~self.effects]]))
        self.others = _step(others, np.eye(others.shape[1])).basis
        changes = np.zeros((len(others), len(self.effects)))
        if design.in_differences:
            changes[:, self.effects] = self._unexplained(columns[:, self.effects])
        self.differences = _step(changes, identity)

        # 2. Fit all else to the level less those effects.
        self.levels = _step(columns[self.dates], self.differences.free)

        # 3. The data say nothing of an effect that is constant over the used dates.
        # It may not make the path jump at the other dates, and is otherwise zero.
        everywhere = np.broadcast_to(unused[:, None], columns.shape)
        jumps = (columns - interpolated(columns, everywhere))[unused]
        self.no_jump = _step(np.where(self.effects, jumps, 0.0), self.levels.free)
        self.zero = _step(identity[self.effects], self.no_jump.free)

    def _changes(self, x: Array) -> Array:
        """Return the changes from each used date to the next, with equal variances.

        The change of a random walk over k dates has k times the variance.
        """
        return np.diff(x[self.dates], axis=0) / np.sqrt(np.diff(self.dates))[:, None]

    def _unexplained(self, x: Array) -> Array:
        """Return the changes, less their regression on the drift and other terms."""
        changes = self._changes(x)
        return changes - self.others @ (self.others.T @ changes)

    def _completed(self, first: Array, levels: Array | float) -> Array:
        """Take the steps that follow the first, and undo the scaling."""
        found = self.levels.solve(first, levels)
        found = self.no_jump.solve(found, self.no_jump.regressors @ first)
        return self.zero.solve(found, 0.0) / self.scale

    def coefficients(self, x: Array) -> Array:
        """Return a column of coefficients for each column of `x`."""
        start = np.zeros((len(self.effects), x.shape[1]))
        first = self.differences.solve(start, self._unexplained(x))
        return self._completed(first, x[self.dates])

    def precision(self, y: Array) -> Precision:
        """Return one column's coefficients, with their covariance and sources.

        Each step adds its own covariance, as ordinary least squares would find it.
        """
        differences, levels = self.differences, self.levels
        # What one unit of error in each step does to the final coefficients.
        first = self._completed(differences.moves, 0.0)
        second = self._completed(np.zeros_like(levels.moves), levels.basis)

        changes = self._unexplained(y)
        changes -= differences.basis @ (differences.basis.T @ changes)
        coefficients = self.coefficients(y)
        fitted = levels.regressors @ (coefficients * self.scale)
        rank = first.shape[1] + second.shape[1]
        of_changes = _variance(changes, first.shape[1] + self.others.shape[1])
        of_levels = _variance(y[self.dates] - fitted, rank)
        covariance = of_changes * first @ first.T + of_levels * second @ second.T

        # A coefficient comes from a step if that step's errors move it.
        by_first, by_second = (
            np.linalg.norm(moves * self.scale, axis=1) > np.sqrt(NEGLIGIBLE)
            for moves in (first, second)
        )
        moved = by_first | by_second
        return Precision(
            np.where(moved, coefficients[:, 0], 0.0),  # Less the rounding error.
            covariance,
            from_differences=by_first & ~by_second,
            estimated=moved & levels.regressors.any(axis=0),
        )


def _variance(residuals: Array, estimated: int) -> float:
    freedom = len(residuals) - estimated
    return float(np.sum(residuals**2)) / freedom if freedom > 0 else np.nan
