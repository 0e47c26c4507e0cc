"""Periodograms, moments and measures of fit."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import scipy

from tsfilters.analysis.fit import Fit
from tsfilters.display.tables import ReportFrame
from tsfilters.series.container import as_pandas, numbers_of
from tsfilters.series.sample import Sample
from tsfilters.support.arrays import Array
from tsfilters.support.checks import integer, listing, quoted, suggestion


def power(x: Array) -> pd.Series:
    """Return |A(k)|^2 / N by frequency, over the dates that have a value."""
    x = x[~np.isnan(x)]
    index = pd.Index(np.fft.rfftfreq(len(x)), name="frequency")
    return pd.Series(abs(scipy.fft.rfft(x)) ** 2 / len(x), index)


def dominant_period(x: Array) -> float:
    """Return the period at which the periodogram is highest, the mean aside."""
    found = power(x).iloc[1:]
    return 1 / float(found.idxmax()) if found.max() > 0 else np.nan


def deviation(x: Array) -> Any:
    """Return the standard deviation (n - 1) of each column, leaving out NaN."""
    squares, count = (_centred(x) ** 2).sum(axis=0), (~np.isnan(x)).sum(axis=0)
    return np.sqrt(ratio(squares, np.maximum(count - 1, 0)))


def correlation(x: Array, y: Array) -> Any:
    """Return the correlation of each column pair, over the dates that both have."""
    x, y = _centred(x + 0 * y), _centred(y + 0 * x)
    scale = np.sqrt((x * x).sum(axis=0)) * np.sqrt((y * y).sum(axis=0))
    return ratio((x * y).sum(axis=0), scale)


def ratio(top: Any, bottom: Any) -> Any:
    """Divide, with NaN where the bottom is zero."""
    return top / np.where(bottom == 0, np.nan, bottom)


def _centred(x: Array) -> Array:
    """Return each column less its mean, with zeros for NaN."""
    seen = ~np.isnan(x)
    mean = np.where(seen, x, 0.0).sum(axis=0) / np.maximum(seen.sum(axis=0), 1)
    return np.where(seen, x - mean, 0.0)


def _lead(x: Array, y: Array, k: int) -> Any:
    """Return the correlation of x(t + k) with y(t)."""
    n = max(len(x) - abs(k), 0)
    return correlation(x[max(k, 0) :][:n], y[max(-k, 0) :][:n])


def fit_statistics(filtered: Array, target: Array) -> dict[str, float]:
    """Return the five statistics of Hinich, Foster and Wild."""
    both = ~np.isnan(filtered + target)
    error, n = (filtered - target)[both], int(both.sum())
    r = float(correlation(filtered, target))
    unexplained = max(1 - r * r, 0.0) * deviation(target[both]) ** 2
    return {
        "error_mean": float(ratio(error.sum(), n)),
        "error_std": float(deviation(error)),
        "target_corr": r,
        "r_squared": r * r,
        "std_error": float(np.sqrt(ratio(unexplained * (n - 1), max(n - 2, 0)))),
    }


def aligned(name: str, other: Any, sample: Sample) -> Array:
    """Return a series that goes with a sample, as one column by slot."""
    series, index = as_pandas(other), sample.container.index
    if series is other and sample.container.labelled and not series.index.equals(index):
        if not (series.index.is_unique and series.index.isin(index).any()):
            raise ValueError(
                f"{name} shares no index with the data. Give it their index."
            )
        series = series.reindex(index)
    values = numbers_of(series) if isinstance(series, pd.Series) else None
    if values is None or len(values) != len(index):
        raise ValueError(
            f"{name} must be one series of {len(index)} numbers, like the data, "
            f"but has the shape {series.shape}."
        )
    return sample.to_grid(values[:, None])


def moments(fit: Fit, reference: Any, lags: int) -> pd.DataFrame:
    """Return the table of stylised facts, within each unit of a panel."""
    lags = integer("lags", lags, 0)
    sample, cycles = fit.sample, fit.grid("cycle")
    names = ["y" if name is None else name for name in sample.container.names]
    if isinstance(reference, pd.Series | np.ndarray | list):
        base = aligned("reference", reference, sample)
    elif reference is None or reference in names:
        base = cycles[:, [0 if reference is None else names.index(reference)]]
    else:
        raise ValueError(
            f"reference={quoted(reference)} is not one of the series."
            f"{suggestion(reference, names)} Use one of {listing(names)}, or a cycle."
        )
    bounds, units = sample.timeline.bounds, sample.timeline.units
    shifts = range(-lags, lags + 1)
    tables = []
    for start, stop in pairwise(bounds):
        x, y = cycles[start:stop], base[start:stop]
        relative = ratio(deviation(x + 0 * y), deviation(y + 0 * x))
        own = [deviation(x), relative, _lead(x, x, 1)]
        tables.append(np.column_stack(own + [_lead(x, y, k) for k in shifts]))
    columns = ["std", "relative_std", "autocorr"]
    columns += [f"corr({k:+d})" if k else "corr(0)" for k in shifts]
    index = pd.Index(names)
    if units is not None:
        pairs = pd.MultiIndex.from_product(
            [units.to_flat_index(), index.to_flat_index()]
        )
        index = units if sample.container.single else pairs
    return ReportFrame(np.vstack(tables), index, columns)
