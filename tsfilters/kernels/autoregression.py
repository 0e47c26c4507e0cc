"""Autoregressions of first differences, and the padding that they forecast."""

from dataclasses import dataclass, replace

import numpy as np

from tsfilters.support.arrays import Array


def yule_walker(x: Array, order: int) -> tuple[Array, Array]:
    """Fit an AR to the demeaned changes of each column, by Levinson's recursion.

    Return the (order, k) coefficients and the variance of the shocks. Unlike least
    squares this is never explosive, an outlier at the end shrinks the coefficients
    and does not inflate them, and the same fit serves for backcasts.
    """
    u = np.diff(x, axis=0)
    u -= u.mean(axis=0)
    n = len(u)
    gamma = np.array(
        [np.einsum("nk,nk->k", u[j:], u[: n - j]) for j in range(order + 1)]
    )
    coefs, variance = np.zeros((order, x.shape[1])), gamma[0].copy()
    for m in range(order):
        error = gamma[m + 1] - np.einsum("pk,pk->k", coefs[:m], gamma[m:0:-1])
        coefs[m] = error / np.where(variance > 0, variance, 1.0)
        coefs[:m] -= coefs[m] * coefs[:m][::-1]
        variance *= 1 - coefs[m] ** 2
    return coefs, variance * (1 / max(n - order - 1, 1))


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

    def fit(self, x: Array) -> "Padding":
        """Fix the coefficients, which makes the padding linear in the data."""
        return replace(self, coefs=yule_walker(x, self.order)[0])

    def apply(self, x: Array) -> Array:
        """Return the columns with backcasts before them and forecasts after."""
        p = self.order
        coefs = yule_walker(x, p)[0] if self.coefs is None else self.coefs
        ends = np.stack([x[p::-1], x[-p - 1 :]], axis=1)  # Both read outwards.
        drift = np.outer([-1, 1], (x[-1] - x[0]) / (len(x) - 1))
        changes = np.empty((p + self.length, *drift.shape))
        changes[:p] = np.diff(ends, axis=0) - drift
        oldest_first = coefs[::-1, None]
        for step in range(self.length):
            (oldest_first * changes[step : step + p]).sum(axis=0, out=changes[step + p])
        paths = ends[-1] + np.cumsum(changes[p:] + drift, axis=0)
        return np.concatenate([paths[::-1, 0], x, paths[:, 1]])
