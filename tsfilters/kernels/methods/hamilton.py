"""Hamilton's regression filter."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.kernels.autoregression import steep_changes
from tsfilters.kernels.base import FittedFilter, Kernel, KernelResult
from tsfilters.kernels.block import Block
from tsfilters.kernels.linalg.least_squares import least_squares
from tsfilters.support.messages import option
from tsfilters.support.typing import Array, IntArray, Mask

# The number of values in one batch of regressions, so that it stays in the cache.
BATCH_SIZE = 250_000
# One regression may hold this many values, and take this many operations.
MAX_VALUES, MAX_OPERATIONS = 10**8, 5 * 10**10
# Marks a date from which no forecast can be made.
NO_ORIGIN = -1


def _lagged(series: np.ndarray, h: int, p: int) -> np.ndarray:
    """Return a (k, p, dates) view of lags h to h + p - 1 of (k, n) series."""
    dates = series.shape[1] - h - p + 1
    return sliding_window_view(series[:, :-h], dates, axis=1)[:, ::-1]


def _clean_rows(excluded: Mask, h: int, p: int) -> Mask:
    """Tell which rows of the regressions of (k, n) series touch no excluded date."""
    return ~(excluded[:, h + p - 1 :] | _lagged(excluded, h, p).any(axis=1))


def _forecast_origins(block: Block, p: int) -> IntArray | None:
    """Return, by date and series, the forecast origin to use in place of that date.

    It is the date itself, unless its p lags touch a steep line across excluded
    dates. Then it is the last date whose lags are all observed. Return None if there
    is no such line.
    """
    if block.excluded is None:
        return None
    steep = steep_changes(block.values, block.excluded)
    if not steep.any():
        return None
    # A date takes the slope of the change into it, and the first date that of the next.
    on_steep_line = block.excluded & np.vstack([steep[:1], steep])

    def in_lags(marked: Mask) -> Mask:
        # Lags before the sample are not observed either.
        padded = np.pad(marked, ((p - 1, 0), (0, 0)), constant_values=True)
        return np.any(sliding_window_view(padded, p, axis=0), axis=-1)

    dates = np.arange(len(block))[:, None]
    clean_dates = np.where(in_lags(block.excluded), NO_ORIGIN, dates)
    return np.where(in_lags(on_steep_line), np.maximum.accumulate(clean_dates), dates)


def _demean(rows: Array, clean: Mask | None) -> Array:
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
    means = _demean(regressors, None if clean is None else clean[:, None])
    mean_change = _demean(change, clean)
    rounding = 1e-14 * np.sqrt(np.einsum("kn,kn->k", series, series))
    slopes = least_squares(regressors, change, rounding)
    # Turn those slopes back into the slopes on the lags.
    params = np.empty((len(series), p + 1))
    params[:, 0] = mean_change - (slopes * means).sum(axis=1)
    params[:, 1] = 1 + slopes[:, 0]
    params[:, 2:] = -slopes[:, 1:]
    params[:, 1:-1] += slopes[:, 1:]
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

    # The weights are one-sided, though estimated from the whole sample.
    one_sided = True

    def check_nobs(self, n: int) -> str | None:
        """Refuse too short a series, and a regression too large to solve."""
        too_large = n * self.p > MAX_VALUES or n * self.p**2 > MAX_OPERATIONS
        if too_large and n >= self.min_nobs:
            return (
                f"a regression on {option('p', self.p)} lags of so many would take too "
                "much memory or time. Use fewer lags, or a lower frequency."
            )
        return super().check_nobs(n)

    def can_exclude(self, excluded: Mask) -> bool:
        """Tell whether the regression at each horizon keeps enough rows."""
        return not self.p or all(
            self._has_enough_rows(excluded[None], h)[0] for h in self.horizons
        )

    def _has_enough_rows(self, excluded: Mask, h: int) -> Mask:
        """Tell which of (k, n) series keep more rows than there are coefficients."""
        return _clean_rows(excluded, h, self.p).sum(axis=1) >= self.p + 2

    def _coefficients(self, block: Block, h: int) -> Array:
        """Return the constant and slopes of each series, NaN if it has too few rows."""
        x, count = block.values, block.values.shape[1]
        if not self.p:
            # A random walk is forecast by its latest value.
            return np.tile([0.0, 1.0], (count, 1))
        params, columns = np.full((count, self.p + 1), np.nan), np.arange(count)
        if block.excluded is not None:
            columns = columns[self._has_enough_rows(block.excluded.T, h)]
        step = max(BATCH_SIZE // (len(x) * self.p), 1)
        for first in range(0, len(columns), step):
            batch = columns[first : first + step]
            excluded = None if block.excluded is None else block.excluded.T[batch]
            params[batch] = _estimate(x.T[batch], excluded, h, self.p)
        return params

    def _forecast(
        self,
        x: Array,
        h: int,
        origins: IntArray | None,
        coefficients: Callable[[int], Array],
    ) -> Array:
        """Return the forecasts at horizon h of the dates that have a cycle."""
        first, p = self.lost[0], max(self.p, 1)
        lags = _lagged(x.T, h, p)[:, :, first - len(x) :]
        forecast = np.einsum("kp,kpn->nk", coefficients(h)[:, 1:], lags)
        forecast += coefficients(h)[:, 0]
        if origins is None:
            return forecast
        # Where the origin has moved back, use the regression at that longer horizon.
        origins = origins[first - h : -h]
        dates = np.arange(first, len(x))[:, None]
        horizons = np.where(origins == NO_ORIGIN, h, dates - origins)
        for longer in np.unique(horizons[horizons > h]).tolist():
            t, k = np.nonzero(horizons == longer)
            params = coefficients(longer)[k]
            lags = x[origins[t, k, None] - np.arange(p), k[:, None]]
            forecast[t, k] = params[:, 0] + (params[:, 1:] * lags).sum(axis=1)
        return np.where(origins == NO_ORIGIN, np.nan, forecast)

    def fit(self, block: Block) -> KernelResult:
        """Estimate the regressions, and subtract the mean of their forecasts."""
        x, first = block.values, self.lost[0]
        origins = _forecast_origins(block, max(self.p, 1))
        estimates: dict[int, Array] = {}

        def coefficients(h: int) -> Array:
            if h not in estimates:
                estimates[h] = self._coefficients(block, h)
            return estimates[h]

        total = sum(self._forecast(x, h, origins, coefficients) for h in self.horizons)
        cycle = x.copy("K")
        cycle[first:] -= total / len(self.horizons)
        cycle[:first] = np.nan
        fitted = [FittedHamilton(self, estimates, origins, k) for k in range(len(x.T))]
        return KernelResult(cycle, fitted)


@dataclass(eq=False, slots=True)
class FittedHamilton(FittedFilter):
    """The regressions of one series, which is `column` of a block.

    The block's series share `coefficients`, by horizon, and the `_forecast_origins`.
    """

    kernel: Hamilton
    coefficients: dict[int, Array]
    origins: IntArray | None
    column: int

    @property
    def params(self) -> dict[str, float]:
        """The coefficients, by horizon if there are several."""
        horizons, p = self.kernel.horizons, self.kernel.p
        if not p:
            return {}
        params: dict[str, float] = {}
        for h in horizons:
            prefix = f"h{h}." if len(horizons) > 1 else ""
            names = [f"{prefix}const", *(f"{prefix}L{h + lag}" for lag in range(p))]
            values = self.coefficients[h][self.column].tolist()
            params.update(zip(names, values, strict=True))
        return params

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights, without the constant."""
        horizons = self.kernel.horizons
        weights = np.zeros(n)
        weights[t] = 1.0
        for h in horizons:
            origin = t - h if self.origins is None else self.origins[t - h, self.column]
            slopes = self.coefficients[t - origin][self.column, 1:]
            weights[origin - np.arange(len(slopes))] -= slopes / len(horizons)
        return weights
