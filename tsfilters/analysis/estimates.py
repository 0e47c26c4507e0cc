"""What a fit estimated from the data: its own coefficients, and a regression."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import FittedFilter
from tsfilters.kernels.detrend import detrended
from tsfilters.support.typing import Array


def by_series(fit: Decomposition, read: Callable[[FittedFilter], Any]) -> pd.Series:
    """Return something of each series' fitted filter, under the series' keys."""
    series_ids = fit.sample.series_ids()
    keys = pd.Index([fit.sample.key(series_id) for series_id in series_ids])
    return pd.Series([read(fit.fitted_to(series_id)) for series_id in series_ids], keys)


def table_by_series(
    fit: Decomposition, read: Callable[[FittedFilter], Mapping[str, float]]
) -> pd.DataFrame:
    """Return some named numbers of each fitted filter, with a column for each."""
    found = by_series(fit, read)
    return pd.DataFrame(found.tolist(), found.index, dtype=float).T


def standard_errors(fitted: FittedFilter) -> dict[str, float]:
    """Return the standard error of each estimate of a model that has them."""
    assert fitted.covariance is not None
    errors = np.sqrt(np.diag(fitted.covariance))
    return dict(zip(fitted.params, errors.tolist(), strict=True))


def path_grid(fit: Decomposition, name: str) -> Array:
    """Return by slot one of the other series that a model yields."""
    grid = np.full(fit.path.shape, np.nan)
    for series in fit.sample.all_series():
        series.of(grid)[:] = fit.fitted_to(series).components[name]
    return grid


def trend_growth(fit: Decomposition) -> Array:
    """Return by slot the trend's expected change to the next date.

    That is the model's own, and the change in what was removed before it was fitted.
    """
    grid = path_grid(fit, "growth")
    for series in fit.sample.all_series():
        modelled = detrended(series.block.residuals().values, fit.pipeline.detrend)
        removed = np.diff((series.block.filled() - modelled)[:, 0])
        series.of(grid)[:] += np.append(removed, removed[-1])
    return grid
