"""Autoregressions of first differences, and the padding that they forecast."""

from dataclasses import dataclass, replace

import numpy as np

from tsfilters.kernels.gaps import by_pattern, usable_changes
from tsfilters.kernels.methods.seasonality import MAD_TO_STD, ROUNDING
from tsfilters.support.typing import Array, Mask

# The line across excluded dates may serve as lags if its slope is within this many
# robust standard deviations of the median change.
MAX_SLOPE = 3


def steep_changes(x: Array, excluded: Mask) -> Mask:
    """Tell which first differences lie on too steep a line across excluded dates.

    A series never moves so fast for so long, and a forecast would extrapolate it.
    """
    changes, clean = np.diff(x, axis=0), usable_changes(excluded)
    steep = np.zeros(changes.shape, dtype=bool)
    for columns in by_pattern(excluded):
        rows = clean[:, columns[0]]
        if rows.any() and not rows.all():
            group = changes[:, columns]
            distance = abs(group - np.median(group[rows], axis=0))
            robust_std = MAD_TO_STD * np.median(distance[rows], axis=0)
            rounding = ROUNDING * abs(x[:, columns]).max(axis=0)
            steep[:, columns] = distance > MAX_SLOPE * robust_std + rounding
    return steep & ~clean


def yule_walker(
    x: Array, order: int, excluded: Mask | None = None
) -> tuple[Array, Array]:
    """Fit an AR to the demeaned changes of each column, by Levinson's recursion.

    Return the (order, k) coefficients and the variance of the shocks. Unlike least
    squares this is never explosive, an outlier at the end shrinks the coefficients
    and does not inflate them, and the same fit serves for backcasts.
    """
    u = np.diff(x, axis=0)
    n = len(u)
    if excluded is None:
        count = np.full(x.shape[1], n)
        u -= u.mean(axis=0)
    else:
        # A change that touches an excluded date adds nothing to any sum.
        clean = usable_changes(excluded)
        count = np.maximum(clean.sum(axis=0), 1)
        mean = np.where(clean, u, 0.0).sum(axis=0) / count
        u = np.where(clean, u - mean, 0.0)
    gamma = np.array(
        [np.einsum("nk,nk->k", u[j:], u[: n - j]) for j in range(order + 1)]
    )
    coefs, variance = np.zeros((order, x.shape[1])), gamma[0].copy()
    for m in range(order):
        # What m lags leave unexplained at lag m + 1 gives the next coefficient.
        error = gamma[m + 1] - np.einsum("pk,pk->k", coefs[:m], gamma[m:0:-1])
        coefs[m] = error / np.where(variance > 0, variance, 1.0)
        coefs[:m] -= coefs[m] * coefs[:m][::-1]
        variance *= 1 - coefs[m] ** 2
    return coefs, variance / np.maximum(count - order - 1, 1)


def _both_ends(x: np.ndarray, count: int) -> np.ndarray:
    """Return the first and the last rows as (count, 2, k), both ordered outwards."""
    return np.stack([x[:count][::-1], x[len(x) - count :]], axis=1)


@dataclass(frozen=True, eq=False)
class Padding:
    """Forecasts for `length` dates beyond each end, from an AR of the given order.

    `fit` sets `coefs` and, if dates are excluded, `steep`: their `steep_changes`.
    """

    order: int
    length: int
    coefs: Array | None = None
    steep: Mask | None = None

    @property
    def min_nobs(self) -> int:
        """Enough for two first differences per coefficient."""
        return 2 * self.order + 3

    def fit(self, x: Array, excluded: Mask | None) -> "Padding":
        """Fix the coefficients, which makes the padding linear in the data."""
        if self.coefs is not None:
            return self
        steep = None if excluded is None else steep_changes(x, excluded)
        return replace(self, coefs=yule_walker(x, self.order, excluded)[0], steep=steep)

    def of_columns(self, columns: list[int]) -> "Padding":
        """Return the fitted padding of some of the series."""
        assert self.coefs is not None
        if self.coefs.shape[1] == 1:
            return self
        steep = None if self.steep is None else self.steep[:, columns]
        return replace(self, coefs=self.coefs[:, columns], steep=steep)

    def apply(self, x: Array) -> Array:
        """Return the columns with backcasts before them and forecasts after."""
        assert self.coefs is not None
        p, coefs = self.order, self.coefs
        ends = _both_ends(x, p + 1)
        drift = np.outer([-1, 1], (x[-1] - x[0]) / (len(x) - 1))
        # The changes less the drift: the last p that are known, then their forecasts.
        changes = np.empty((p + self.length, *drift.shape))
        changes[:p] = np.diff(ends, axis=0) - drift
        if self.steep is not None:
            # These changes are unknown, so they take their mean, as in the estimation.
            changes[:p] *= ~_both_ends(self.steep, p)
        oldest_first = coefs[::-1, None]
        for step in range(self.length):
            (oldest_first * changes[step : step + p]).sum(axis=0, out=changes[step + p])
        paths = ends[-1] + np.cumsum(changes[p:] + drift, axis=0)
        return np.concatenate([paths[::-1, 0], x, paths[:, 1]])
