"""What a fit estimated from the data: its own coefficients, and a regression."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import FittedFilter
from tsfilters.kernels.detrend import detrended
from tsfilters.series.sample import SeriesView
from tsfilters.support.typing import Array


def by_series(fit: Decomposition, read: Callable[[FittedFilter], Any]) -> pd.Series:
    """Return something of each series' fitted filter, under the series' keys."""
    found = [read(fit.fitted_to(series_id)) for series_id in fit.sample.series_ids()]
    return pd.Series(found, fit.sample.key_index())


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


def by_slot(fit: Decomposition, values_of: Callable[[SeriesView], Array]) -> Array:
    """Return a grid of something that each series has at each date of its span."""
    grid = np.full(fit.filled_cycle.shape, np.nan)
    for series in fit.sample.all_series():
        series.of(grid)[:] = values_of(series)
    return grid


def series_growth(fit: Decomposition, series: SeriesView) -> Array:
    """Return by date the expected change of a series' trend to the next date.

    That is the model's own, and the change in what was removed before it was fitted.
    """
    modelled = detrended(series.block.residuals().values, fit.pipeline.detrend)
    removed = np.diff((series.block.filled() - modelled)[:, 0])
    for position, step in fit.sample.steps(series).items():
        removed[position - 1] -= step  # A break is not growth.
    return fit.fitted_to(series).components["growth"] + np.append(removed, removed[-1])
