"""Functions that filter nothing: periodogram, turning points and conversions."""

from typing import Any

import pandas as pd

from tsfilters.analysis.statistics import power
from tsfilters.dates.bands import MIN_PERIOD, resolve_band
from tsfilters.dates.frequency import Frequency
from tsfilters.kernels.methods.hodrick_prescott import cutoff_at, lambda_at
from tsfilters.kernels.methods.ideal import ideal_half, mirrored
from tsfilters.results.turning_points import TurningPoints
from tsfilters.series.intake import make_sample
from tsfilters.series.keys import Key
from tsfilters.series.keywords import Log, checked_options, with_common_keywords
from tsfilters.series.sample import Missing
from tsfilters.series.screening import screen, warn_if_labelled
from tsfilters.support.checks import integer, positive
from tsfilters.support.typing import Array


@with_common_keywords
def periodogram(
    x: Any,
    *,
    log: Log = False,
    missing: Missing = "warn",
    date: Key = None,
    by: Key = None,
) -> Any:
    """Give the periodogram, the squared modulus of the Fourier transform over N.

    Parameters
    ----------
    x : array_like
        The series, each taken over its own span. Nothing is removed first, so the
        value at frequency zero is N times the squared mean.

    Returns
    -------
    Series or DataFrame
        Indexed by frequency, in cycles per observation. Series of unequal length
        have different frequencies, and are NaN at each other's.

    Examples
    --------
    >>> periodogram([1.0, -1.0, 1.0, -1.0]).tolist()
    [0.0, 0.0, 4.0]
    """
    options = checked_options({"log": log, "missing": missing, "date": date, "by": by})
    sample = screen(make_sample(x, options, copy=False))
    all_series = list(sample.all_series())
    found = [power(series.block.values[:, 0]) for series in all_series]
    if sample.is_one_series:
        return found[0].rename(sample.container.names[0])
    return pd.concat(found, axis=1, sort=True).set_axis(sample.key_index(), axis=1)


@with_common_keywords
def turning_points(
    endog: Any,
    *,
    freq: Frequency | None = None,
    log: Log = False,
    missing: Missing = "warn",
    date: Key = None,
    by: Key = None,
) -> TurningPoints:
    """Date the peaks and troughs of quarterly or monthly series.

    Parameters
    ----------
    endog : array_like
        A series, a table or a panel: levels for the classical cycle, or filtered
        cycles. Undated data are taken as quarterly.

    Returns
    -------
    TurningPoints
        The peaks, troughs and phases, which are empty if the series never turns.

    Notes
    -----
    These are the rules of Harding and Pagan. In quarterly data a peak is the
    highest of two values on each side, peaks and troughs alternate, a phase lasts
    at least 2 quarters and a cycle at least 5, and no turn lies in the first or
    last 2. For monthly data those numbers are 5, 6, 15 and 6. A first or last turn
    that the end value passes is dropped.

    Examples
    --------
    >>> import tsfilters as tsf
    >>> gdp = tsf.datasets.us_quarterly().loc["2000":"2015", "gdp"]
    >>> str(tsf.turning_points(gdp).troughs[-1])
    '2009Q2'
    """
    given = {"freq": freq, "log": log, "missing": missing, "date": date, "by": by}
    sample = screen(make_sample(endog, checked_options(given)))
    turns = TurningPoints(sample)
    if sample.timeline.per_year is None:
        warn_if_labelled(sample)
    return turns


def hp_lambda(period: float) -> float:
    """Give the HP smoothing parameter whose gain is one half at a period.

    Parameters
    ----------
    period : float
        In observations, at least 2.

    Returns
    -------
    float
        ``(2 sin(pi / period)) ** -4``.

    Examples
    --------
    >>> round(hp_lambda(32), 4)
    677.1298
    """
    if positive("period", period) < MIN_PERIOD:
        raise ValueError(f"period={period} is under 2 observations. Give 2 or more.")
    return lambda_at(float(period))


def hp_cutoff(lamb: float) -> float:
    """Give the period at which the HP filter's gain is one half.

    Parameters
    ----------
    lamb : float
        The smoothing parameter, at least 1/16.

    Returns
    -------
    float
        The period in observations.

    Examples
    --------
    >>> round(hp_cutoff(1600), 3)
    39.697
    """
    if positive("lamb", lamb) < 1 / 16:
        raise ValueError(
            f"With lamb={lamb} the gain never reaches one half. Give 1/16 or more."
        )
    return cutoff_at(float(lamb))


def ideal_weights(low: float, high: float, K: int) -> Array:
    """Give the central weights of the ideal band-pass filter.

    Parameters
    ----------
    low, high : float
        The shortest and longest period kept, in observations.
    K : int
        The number of leads and of lags.

    Returns
    -------
    ndarray
        The 2K + 1 weights, from lag -K to K.

    Examples
    --------
    >>> ideal_weights(6, 32, 1).round(4)
    array([0.2136, 0.2708, 0.2136])
    """
    return mirrored(ideal_half(integer("K", K, 0) + 1, *resolve_band(low, high, None)))
