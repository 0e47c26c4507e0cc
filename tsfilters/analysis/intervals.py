"""How far a cycle may lie from the one that unlimited data would give."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import scipy

from tsfilters.analysis.spectrum import (
    MidpointGrid,
    default_ar_order,
    spectrum_of_level,
)
from tsfilters.dates.bands import longest_cutoff
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import SeriesView
from tsfilters.support.checks import is_number
from tsfilters.support.typing import Array, IntArray
from tsfilters.support.warnings import warn

MAX_NOBS = 3_000
MIN_NOBS = 8
# Frequencies for each observation, in the integral of the error's spectrum.
RESOLUTION = 8
ROWS_AT_ONCE = 128


class Unavailable(NamedTuple):
    """Why a series has no interval, and what would give it one."""

    cause: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.cause} {self.remedy}"


def unavailable_reason(fit: Decomposition, series: SeriesView) -> Unavailable | None:
    """Say why a series has no interval, if so."""
    if fit.fitted_to(series).cycle_se is not None:
        return None
    if fit.pipeline.kernel.has_judgement:
        return Unavailable(
            "A trend that is set by judgement has no interval, as nothing says how "
            "far the judgement may be off.",
            "Fit without it for one.",
        )
    if fit.pipeline.kernel.one_sided:
        # Its revisions are no substitute, as later data never correct its errors.
        return Unavailable(
            "This filter gives later data no weight, so it has no two-sided limit for "
            "an interval to cover.",
            "For an interval, use the two-sided HP filter or the UC filter.",
        )
    if fit.pipeline.kernel.asymptotic_response(np.zeros(1)) is None:
        return Unavailable(
            "This filter is chosen from the data, so it has no two-sided limit "
            "for an interval to cover.",
            "Use revisions(), which shows how far later data moved its latest values.",
        )
    subject = f"{fit.sample.title(series)} has {series.nobs}"
    if series.nobs < MIN_NOBS:
        cause = f"An interval needs at least {MIN_NOBS} observations, and {subject}."
        return Unavailable(cause, "Use a longer sample.")
    if series.nobs > MAX_NOBS:
        return Unavailable(
            f"Intervals are limited to {MAX_NOBS} observations, as their cost grows "
            f"with the square of the length; {subject}.",
            "Use a shorter sample.",
        )
    return None


def revision_std(fit: Decomposition, series: SeriesView, dates: IntArray) -> Array:
    """Return the RMS distance of the cycle from its limit, at some dates.

    Each date's estimate is a linear filter, with every step of the pipeline in
    it. Its error has the spectrum of the data times the squared distance of its
    response from the limit. A filter that lets drift through adds a bias.
    """
    n, pipeline = series.nobs, fit.pipeline
    residuals = series.block.residuals()
    order = default_ar_order(fit.sample.timeline.per_year, n)
    if pipeline.padding:
        order = pipeline.padding.order
    longest = min(math.ceil(longest_cutoff(pipeline.band)), 20 * n)
    grid = MidpointGrid(scipy.fft.next_fast_len(RESOLUTION * max(n, longest)))
    spectrum = spectrum_of_level(residuals, order, grid)
    matrix = pipeline.matrix(series.block)
    limit = pipeline.kernel.asymptotic_response(grid.frequencies)

    variances = []
    for batch in np.array_split(dates, len(dates) // ROWS_AT_ONCE + 1):
        target = limit * np.exp(-2j * np.pi * np.outer(batch, grid.frequencies))
        squared_error = abs(grid.transform(matrix[batch]) - target) ** 2
        variances.append(squared_error @ spectrum * 2 / grid.size)

    # The asymptotic filter removes a linear trend or, if it is low-pass, keeps it.
    error_on_a_line = matrix[dates] @ np.arange(n)
    if pipeline.lowpass:
        error_on_a_line -= dates
    drift = (residuals.values[-1, 0] - residuals.values[0, 0]) / (n - 1)
    return np.sqrt(np.concatenate(variances) + (drift * error_on_a_line) ** 2)


def bounds(
    fit: Decomposition, series: SeriesView, alpha: float, at: slice = slice(None)
) -> tuple[Array, Array]:
    """Return the ends of a series' interval, which it must have. NaN if unused."""
    if not (is_number(alpha) and 0 < alpha < 1):
        raise ValueError(
            f"alpha must lie between 0 and 1, not {alpha!r}. For 90%, use 0.1."
        )
    errors = fit.fitted_to(series).cycle_se
    if errors is None:
        errors = revision_std(fit, series, np.arange(series.nobs)[at])
    else:
        errors = errors[at]
    margin = -NormalDist().inv_cdf(alpha / 2) * errors
    cycle = series.of(fit.included_cycle)[at]
    return cycle - margin, cycle + margin


def series_with_intervals(fit: Decomposition) -> list[SeriesView]:
    """Return the series that have an interval, with one warning about any others."""
    available, reasons = [], []
    for series in fit.sample.all_series():
        if reason := unavailable_reason(fit, series):
            reasons.append(str(reason))
        else:
            available.append(series)
    if not available:
        raise ValueError(reasons[0])
    if reasons:
        count = len(available) + len(reasons)
        warn(f"{len(reasons)} of {count} series get no interval. {reasons[0]}")
    return available
