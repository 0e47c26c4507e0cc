"""Autoregressions of first differences, and the padding that they forecast."""

from dataclasses import dataclass, replace

import numpy as np

from tsfilters.kernels.gaps import usable_changes
from tsfilters.support.typing import Array, Mask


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


@dataclass(frozen=True, eq=False)
class Padding:
    """Forecasts for `length` dates beyond each end, from an AR of the given order."""

    order: int
    length: int
    coefs: Array | None = None

    @property
    def min_nobs(self) -> int:
        """Enough changes for two per coefficient."""
        return 2 * self.order + 3

    def fit(self, x: Array, excluded: Mask | None) -> "Padding":
        """Fix the coefficients, which makes the padding linear in the data."""
        if self.coefs is not None:
            return self
        return replace(self, coefs=yule_walker(x, self.order, excluded)[0])

    def of_columns(self, columns: list[int]) -> "Padding":
        """Return the fitted padding of some of the series."""
        assert self.coefs is not None
        if self.coefs.shape[1] == 1:
            return self
        return replace(self, coefs=self.coefs[:, columns])

    def apply(self, x: Array) -> Array:
        """Return the columns with backcasts before them and forecasts after."""
        assert self.coefs is not None
        p, coefs = self.order, self.coefs
        ends = np.stack([x[p::-1], x[-p - 1 :]], axis=1)  # Both read outwards.
        drift = np.outer([-1, 1], (x[-1] - x[0]) / (len(x) - 1))
        # The changes less the drift: the last p that are known, then their forecasts.
        changes = np.empty((p + self.length, *drift.shape))
        changes[:p] = np.diff(ends, axis=0) - drift
        oldest_first = coefs[::-1, None]
        for step in range(self.length):
            (oldest_first * changes[step : step + p]).sum(axis=0, out=changes[step + p])
        paths = ends[-1] + np.cumsum(changes[p:] + drift, axis=0)
        return np.concatenate([paths[::-1, 0], x, paths[:, 1]])
