"""Seasonal adjustment of each series of a sample."""

from typing import Literal

import numpy as np

from tsfilters.dates.alignment import date_ordinals
from tsfilters.dates.frequency import frequency_name, seasonal_period
from tsfilters.dates.timeline import Timeline
from tsfilters.kernels.methods import stl
from tsfilters.kernels.methods.seasonality import ROUNDING
from tsfilters.seasonal import x13
from tsfilters.seasonal.calendar import calendar_regressors, first_month
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.series.screening import drop_series, screen
from tsfilters.support.messages import counted, option
from tsfilters.support.progress import progress
from tsfilters.support.typing import Array
from tsfilters.support.warnings import warn

Adjustment = Literal["stl", "x13"]
MIN_YEARS = {"stl": stl.MIN_YEARS, "x13": x13.MIN_YEARS}
# Observations per year of data that are one, two or four weeks apart.
WEEKLY_PERIODS = (52, 26, 13)


def deseasonalized(sample: Sample, method: Adjustment, calendar: bool = False) -> Array:
    """Return the seasonally adjusted data by row, in their own units."""
    period = _checked_period(sample.timeline, method, calendar)
    sample = screen(sample)
    grid, failures = np.full(sample.grid.shape, np.nan), {}
    for series in progress(list(sample.all_series()), "Adjusting"):
        subject = sample.subject(series.column, series.unit)
        nobs, years = int(series.block.used.sum()), MIN_YEARS[method]
        if nobs < years * period:
            failures[series.series_id] = (
                f"{subject} has {counted(nobs, 'observation')}, but "
                f"{x13.method_option(method)} needs {years} years, which are "
                f"{years * period}. Use a longer sample."
            )
            continue
        try:
            series.of(grid)[:] = _adjusted(sample, series, period, method, calendar)
        except ValueError as error:
            failures[series.series_id] = f"{subject} cannot be adjusted. {error}"
    grid[np.isnan(sample.grid)] = np.nan
    _warn_if_negative(drop_series(sample, failures), grid)
    return sample.to_rows(grid)


def _checked_period(timeline: Timeline, method: Adjustment, calendar: bool) -> int:
    """Return the seasonal period, if the method and the dates allow an adjustment."""
    if calendar and method != "x13":
        raise ValueError(
            f"STL cannot remove calendar effects. Use {option('calendar', True)} with "
            f"{x13.method_option('x13')}."
        )
    if calendar and not timeline.dated:
        raise ValueError(
            f"{option('calendar', True)} counts the days of each month or quarter, but "
            "the data have no dates. Make the dates the index, or name their column "
            f"with {option('date')}."
        )
    if timeline.per_year is None:
        raise ValueError(
            "The data have no dates, so their seasonal period is unknown. Add dates, "
            f"or pass {option('freq', 'Q')} or the true frequency."
        )
    data_are = f"The data are {frequency_name(timeline.per_year)}"
    if timeline.per_year < 2:
        raise ValueError(
            f"{data_are}, so they have no seasonality. Filter them as they are."
        )
    period = seasonal_period(timeline.per_year)
    if period is None:
        raise ValueError(
            f"{data_are}, and a year holds no fixed number of their dates. Average "
            "them to months first."
        )
    if method == "x13" and period not in x13.MAX_YEARS:
        raise ValueError(
            f"{data_are}, but X-13 takes only quarterly or monthly data. "
            f"{x13.use_stl(calendar)}"
        )
    return period


def _adjusted(
    sample: Sample, series: SeriesView, period: int, method: Adjustment, calendar: bool
) -> Array:
    """Return one series without its seasonality, in its own units."""
    timeline, log = sample.timeline, bool(sample.logged[series.column])
    x, observed = series.block.values[:, 0], series.block.used[:, 0]
    if log:
        x = x / 100
    ordinal = int(date_ordinals(timeline)[series.start])
    if method == "x13":
        # X-13 forecasts one year ahead, and needs the regressors for that year too.
        regressors: Array = np.empty((len(x) + period, 0))
        if calendar:
            start = first_month(timeline.dates, timeline.rows[series.start], period)
            regressors = calendar_regressors(start, len(regressors), period)
        spec = x13.X13Spec(period, ordinal, timeline.dated, log, regressors)
        seasonal = x13.x13_seasonal(x, observed, spec)
    elif timeline.dated and period in WEEKLY_PERIODS:
        seasonal = stl.stl_seasonal(x, observed, period, first_day=ordinal)
    else:
        seasonal = stl.stl_seasonal(x, observed, period)
    return np.exp(x - seasonal) if log else x - seasonal


def _warn_if_negative(sample: Sample, adjusted: Array) -> None:
    """Warn of series that have negative values after adjustment, and none before."""
    affected = []
    for series in sample.all_series():
        x = series.block.values
        if x.min() >= 0 and np.nanmin(series.of(adjusted)) < -ROUNDING * x.max():
            affected.append(series)
    if not affected:
        return
    series = affected[0]
    lowest = series.start + int(np.nanargmin(series.of(adjusted)))
    message = (
        f"{sample.subject(series.column, series.unit)} is never negative, but its "
        f"adjusted value at {sample.timeline.label(lowest)} is "
        f"{adjusted[lowest, series.column]:.4g}. "
    )
    if len(affected) > 1:
        message += f"The same happens in {len(affected) - 1} more series. "
    message += f"For multiplicative seasonality, pass {option('log', True)}."
    if series.block.values.min() == 0:
        message += " Zeros have no logarithm, so first sum to a frequency without any."
    warn(message)
