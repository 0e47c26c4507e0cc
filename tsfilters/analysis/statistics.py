"""Periodograms, deviations, correlations and measures of fit, on arrays with NaN."""

from typing import Any

import numpy as np
import pandas as pd
import scipy

from tsfilters.support.typing import Array


def power(x: Array) -> pd.Series:
    """Return |A(k)|^2 / N by frequency, over the dates that have a value."""
    x = x[~np.isnan(x)]
    index = pd.Index(np.fft.rfftfreq(len(x)), name="frequency")
    return pd.Series(abs(scipy.fft.rfft(x)) ** 2 / len(x), index)


def dominant_period(x: Array) -> float:
    """Return the period at which the periodogram is highest, the mean aside."""
    found = power(x).iloc[1:] if not np.isnan(x).all() else pd.Series([0.0])
    return 1 / float(found.idxmax()) if found.max() > 0 else np.nan


def std(x: Array) -> Any:
    """Return the standard deviation (n - 1) of each column, leaving out NaN."""
    squares, count = (_centred(x) ** 2).sum(axis=0), (~np.isnan(x)).sum(axis=0)
    return np.sqrt(ratio(squares, np.maximum(count - 1, 0)))


def on_common_dates(x: Array, y: Array) -> tuple[Array, Array]:
    """Return two arrays with NaN wherever either has it."""
    lacking = np.isnan(x) | np.isnan(y)
    return np.where(lacking, np.nan, x), np.where(lacking, np.nan, y)


def correlation(x: Array, y: Array) -> Any:
    """Return the correlation of each column pair, over the dates that both have."""
    x, y = map(_centred, on_common_dates(x, y))
    scale = np.sqrt((x * x).sum(axis=0)) * np.sqrt((y * y).sum(axis=0))
    return ratio((x * y).sum(axis=0), scale)


def ratio(numerator: Any, denominator: Any) -> Any:
    """Divide, with NaN where the bottom is zero."""
    return numerator / np.where(denominator == 0, np.nan, denominator)


def _centred(x: Array) -> Array:
    """Return each column less its mean, with zeros for NaN."""
    seen = ~np.isnan(x)
    mean = np.where(seen, x, 0.0).sum(axis=0) / np.maximum(seen.sum(axis=0), 1)
    return np.where(seen, x - mean, 0.0)


def fit_statistics(filtered: Array, target: Array) -> dict[str, float]:
    """Return the five statistics of Hinich, Foster and Wild."""
    both = ~np.isnan(filtered + target)
    error, n = (filtered - target)[both], int(both.sum())
    r = float(correlation(filtered, target))
    unexplained = max(1 - r * r, 0.0) * std(target[both]) ** 2
    return {
        "error_mean": float(ratio(error.sum(), n)),
        "error_std": float(std(error)),
        "target_corr": r,
        "r_squared": r * r,
        "std_error": float(np.sqrt(ratio(unexplained * (n - 1), max(n - 2, 0)))),
    }
