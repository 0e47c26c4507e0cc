"""Hamilton's regression filter."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.kernels.operator import Operator
from tsfilters.kernels.regression import least_squares
from tsfilters.support.arrays import Array

# The number of values in one batch of regressions, so that it stays in the cache.
BATCH = 250_000


def _lagged(series: Array, h: int, p: int) -> Array:
    """Return a (k, p, dates) view of lags h to h + p - 1 of (k, n) series."""
    dates = series.shape[1] - h - p + 1
    return sliding_window_view(series[:, :-h], dates, axis=1)[:, ::-1]


def _estimate(series: Array, h: int, p: int) -> Array:
    """Return the constant and the p slopes of each of (k, n) series."""
    lags, target = _lagged(series, h, p), series[:, h + p - 1 :]
    # The level and its changes span the same space, and are far less collinear.
    regressors = np.empty(lags.shape)
    regressors[:, 0] = lags[:, 0]
    np.subtract(lags[:, :-1], lags[:, 1:], out=regressors[:, 1:])
    means = regressors.mean(axis=2)
    regressors -= means[:, :, None]
    change = target - lags[:, 0]
    mean_change = change.mean(axis=1)
    floor = 1e-14 * np.sqrt(np.einsum("kn,kn->k", series, series))
    found = least_squares(regressors, change - mean_change[:, None], floor)
    params = np.empty((len(series), p + 1))
    params[:, 0] = mean_change - (found * means).sum(axis=1)
    params[:, 1] = 1 + found[:, 0]
    params[:, 2:] = -found[:, 1:]
    params[:, 1:-1] += found[:, 1:]
    return params


@dataclass(frozen=True, eq=False)
class Hamilton(Operator):
    """The mean, over `horizons`, of the error in forecasting from p lags.

    Once fitted, `params` has the shape (horizons, columns, 1 + p).
    """

    horizons: tuple[int, ...]
    p: int
    params: Array | None = None

    @property
    def lost(self) -> tuple[int, int]:
        """The dates before the longest lag."""
        return max(self.horizons) + max(self.p, 1) - 1, 0

    @property
    def min_nobs(self) -> int:
        """Enough for one more equation than there are coefficients."""
        return self.lost[0] + (self.p + 2 if self.p else 1)

    @property
    def estimated(self) -> bool:
        """True but for the random-walk form."""
        return self.p > 0

    @property
    def one_sided(self) -> bool:
        """True, although the coefficients come from the whole sample."""
        return True

    def _params(self, x: Array) -> Array:
        if self.params is not None:
            return self.params
        if not self.p:
            return np.tile([0.0, 1.0], (len(self.horizons), x.shape[1], 1))
        batches = min(x.size * self.p // BATCH + 1, x.shape[1])
        parts = [np.ascontiguousarray(part) for part in np.array_split(x.T, batches)]
        return np.array(
            [np.vstack([_estimate(s, h, self.p) for s in parts]) for h in self.horizons]
        )

    def fit(self, x: Array) -> Operator:
        """Estimate the regressions."""
        return replace(self, params=self._params(x))

    def estimates(self) -> dict[str, Array]:
        """Return the coefficients, by horizon if there are several."""
        if self.params is None or not self.p:
            return {}
        found: dict[str, Array] = {}
        for h, params in zip(self.horizons, self.params, strict=True):
            prefix = f"h{h}." if len(self.horizons) > 1 else ""
            names = ["const", *(f"L{h + lag}" for lag in range(self.p))]
            found.update(zip((prefix + name for name in names), params.T, strict=True))
        return found

    def apply(self, x: Array) -> Array:
        """Subtract the mean forecast."""
        first = self.lost[0]
        out = x.copy("K")
        for h, params in zip(self.horizons, self._params(x), strict=True):
            lags = _lagged(x.T, h, max(self.p, 1))[:, :, first - len(x) :]
            share = params / len(self.horizons)
            out[first:] -= np.einsum("kp,kpn->nk", share[:, 1:], lags)
            out[first:] -= share[:, 0]
        out[:first] = np.nan
        return out

    def row(self, n: int, t: int) -> Array:
        """Return the weights of a filter fitted to one column, its constant aside."""
        assert self.params is not None
        weights = np.zeros(n)
        weights[t] = 1.0
        for h, slopes in zip(self.horizons, self.params[:, 0, 1:], strict=True):
            weights[t - h - np.arange(len(slopes))] -= slopes / len(self.horizons)
        return weights
