"""Hamilton's regression filter."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.kernels.base import FittedFilter, Kernel, KernelResult
from tsfilters.kernels.block import Block
from tsfilters.kernels.linalg.least_squares import least_squares
from tsfilters.support.messages import option
from tsfilters.support.typing import Array, Mask

# The number of values in one batch of regressions, so that it stays in the cache.
BATCH = 250_000
# One regression may hold this many values, and take this many operations.
MOST_VALUES, MOST_OPERATIONS = 10**8, 5 * 10**10


def _lagged(series: np.ndarray, h: int, p: int) -> np.ndarray:
    """Return a (k, p, dates) view of lags h to h + p - 1 of (k, n) series."""
    dates = series.shape[1] - h - p + 1
    return sliding_window_view(series[:, :-h], dates, axis=1)[:, ::-1]


def _clean_rows(excluded: Mask, h: int, p: int) -> Mask:
    """Tell which rows of the regressions of (k, n) series touch no excluded date."""
    return ~(excluded[:, h + p - 1 :] | _lagged(excluded, h, p).any(axis=1))


def _centre(rows: Array, clean: Mask | None) -> Array:
    """Subtract in place the means over the clean dates, and return those means."""
    if clean is None:
        means = rows.mean(axis=-1)
        rows -= means[..., None]
        return means
    means = np.where(clean, rows, 0.0).sum(axis=-1) / clean.sum(axis=-1)
    # A row of zeros has no effect on a regression.
    rows[...] = np.where(clean, rows - means[..., None], 0.0)
    return means


def _estimate(series: Array, excluded: Mask | None, h: int, p: int) -> Array:
    """Return the constant and the p slopes of each of (k, n) series."""
    lags, target = _lagged(series, h, p), series[:, h + p - 1 :]
    clean = None if excluded is None else _clean_rows(excluded, h, p)
    # Regress y(t) - y(t - h) on the level y(t - h) and its p - 1 latest changes.
    # They span the same space as the lags, and are far less collinear.
    regressors = np.empty(lags.shape)
    regressors[:, 0] = lags[:, 0]
    np.subtract(lags[:, :-1], lags[:, 1:], out=regressors[:, 1:])
    change = target - lags[:, 0]
    means = _centre(regressors, None if clean is None else clean[:, None])
    mean_change = _centre(change, clean)
    rounding = 1e-14 * np.sqrt(np.einsum("kn,kn->k", series, series))
    found = least_squares(regressors, change, rounding)
    # Turn those slopes back into the slopes on the lags.
    params = np.empty((len(series), p + 1))
    params[:, 0] = mean_change - (found * means).sum(axis=1)
    params[:, 1] = 1 + found[:, 0]
    params[:, 2:] = -found[:, 1:]
    params[:, 1:-1] += found[:, 1:]
    return params


@dataclass(frozen=True)
class Hamilton(Kernel):
    """The mean, over `horizons`, of the error in forecasting from p lags."""

    horizons: tuple[int, ...]
    p: int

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

    def check_nobs(self, n: int) -> str | None:
        """Refuse too short a series, and a regression too large to solve."""
        too_large = n * self.p > MOST_VALUES or n * self.p**2 > MOST_OPERATIONS
        if too_large and n >= self.min_nobs:
            return (
                f"a regression on {option('p', self.p)} lags of so many would take too "
                "much memory or time. Use fewer lags, or a lower frequency."
            )
        return super().check_nobs(n)

    def can_exclude(self, excluded: Mask) -> bool:
        """Tell whether each regression keeps more rows than it has coefficients."""
        return not self.p or all(
            _clean_rows(excluded[None], h, self.p).sum() >= self.p + 2
            for h in self.horizons
        )

    def _coefficients(self, block: Block) -> Array:
        """Return the constant and the slopes, by series and then by horizon."""
        x, count = block.values, block.values.shape[1]
        if not self.p:
            # A random walk is forecast by its latest value.
            return np.tile([0.0, 1.0], (count, len(self.horizons), 1))
        found = np.empty((count, len(self.horizons), self.p + 1))
        step = max(BATCH // (len(x) * self.p), 1)
        for first in range(0, count, step):
            batch = slice(first, first + step)
            series = np.ascontiguousarray(x.T[batch])
            excluded = None if block.excluded is None else block.excluded.T[batch]
            for i, h in enumerate(self.horizons):
                found[batch, i] = _estimate(series, excluded, h, self.p)
        return found

    def fit(self, block: Block) -> KernelResult:
        """Estimate the regressions, and subtract the mean of their forecasts."""
        x, first = block.values, self.lost[0]
        coefficients = self._coefficients(block)
        out = x.copy("K")
        for i, h in enumerate(self.horizons):
            lags = _lagged(x.T, h, max(self.p, 1))[:, :, first - len(x) :]
            share = coefficients[:, i] / len(self.horizons)
            out[first:] -= np.einsum("kp,kpn->nk", share[:, 1:], lags)
            out[first:] -= share[:, 0]
        out[:first] = np.nan
        return KernelResult(out, [FittedHamilton(self, each) for each in coefficients])


@dataclass(eq=False, slots=True)
class FittedHamilton(FittedFilter):
    """The regressions of one series, with a row of coefficients for each horizon."""

    kernel: Hamilton
    coefficients: Array

    @property
    def params(self) -> dict[str, float]:
        """The coefficients, by horizon if there are several."""
        horizons, p = self.kernel.horizons, self.kernel.p
        if not p:
            return {}
        found = {}
        for h, row in zip(horizons, self.coefficients.tolist(), strict=True):
            prefix = f"h{h}." if len(horizons) > 1 else ""
            names = ["const", *(f"L{h + lag}" for lag in range(p))]
            for name, value in zip(names, row, strict=True):
                found[prefix + name] = value
        return found

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights, the constant aside."""
        horizons = self.kernel.horizons
        weights = np.zeros(n)
        weights[t] = 1.0
        for h, slopes in zip(horizons, self.coefficients[:, 1:], strict=True):
            weights[t - h - np.arange(len(slopes))] -= slopes / len(horizons)
        return weights
