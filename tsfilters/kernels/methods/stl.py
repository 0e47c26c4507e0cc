"""The seasonal component by STL (Cleveland, Cleveland, McRae and Terpenning, 1990).

STL's own robust weights judge all dates on one scale. They discard much of a
volatile era, such as the 1950s or the late years of a series in levels, and fit
the seasonality to what is left. So plain STL is run here, on a series whose outlying
changes have been removed, each judged against those of the years around it.
"""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
import scipy

from tsfilters.kernels.methods.seasonality import MAD_TO_STD, ROUNDING
from tsfilters.support.typing import Array, IntArray, Mask

# With fewer years, a seasonal effect cannot be told from one outlier.
MIN_YEARS = 3
# Each seasonal factor is a weighted mean over this many years. Shorter windows take
# part of the cycle for seasonality; longer ones lag behind a pattern that changes.
WINDOW_YEARS = 11
# A change counts in full up to this many standard deviations, and not at all beyond
# three times as many (Hampel's rule).
HAMPEL_THRESHOLD = 2.0
# A deviation recurs if its season has one as large in most of this many years.
RECURRING_YEARS = 5
# Rounds of removing the outliers and fitting again.
ITERATIONS = 10


def stl_seasonal(
    y: Array, observed: Mask, period: int, first_day: int | None = None
) -> Array:
    """Return the additive seasonal component of a series, at every date.

    Parameters
    ----------
    y : ndarray
        One series. Give its logarithm for multiplicative seasonality.
    observed : ndarray of bool
        The dates that have data, with the first and last. No other value is read.
    period : int
        Observations per year, 2 or more.
    first_day : int, optional
        For data that are one, two or four weeks apart: the first date, in days from
        1970-01-01. The pattern then follows the day of the year.
    """
    t = np.arange(len(y))
    # STL fits a fixed pattern exactly, so the first guess matters only in the gaps.
    dummies = np.eye(period)[t % period]
    drift, *effects = regress_changes(y, observed, np.column_stack([t, dummies]))
    filled = fill_gaps(y, observed, np.resize(effects, len(y)))
    stl: Callable[[Array], Array] = partial(_stl, period=period)
    if first_day is not None:
        # The dummies miss a holiday that changes its week, but the median ignores it.
        drift = np.median(filled[period:] - filled[:-period]) / period
        stl = _WeeklySTL(filled - drift * t, observed, period, first_day).seasonal
    seasonal = stl(filled - drift * t)
    for _ in range(ITERATIONS):
        seasonal = stl(_without_outliers(y - seasonal, t[observed], period) + seasonal)
    return seasonal


class _WeeklySTL:
    """STL by the day of the year, since a period of 52 drifts against the calendar.

    Cut each year into 52 weeks that start on fixed dates, and run STL on those. The
    first week may start on any of seven days, and the mean over these partitions
    follows a smooth pattern. But a holiday such as Christmas falls into the same week
    every year in only one of them. So, week by week, each is weighted by its fit to y.
    """

    def __init__(self, y: Array, observed: Mask, period: int, first_day: int) -> None:
        self.period, step = period, 364 // period
        days = first_day + step * np.arange(len(y))
        y = y / (np.abs(y).max() or 1.0)
        # Week numbers count from January. Holidays count from March, past the leap day.
        partitions = list(product((1, 3), range(step)))
        self.weights = np.zeros((len(partitions), len(y)))
        for weights, (month, offset) in zip(self.weights, partitions, strict=True):
            weeks = _days_since(month, days - offset) // step
            # One or two days of a year are left over. An observation there is skipped.
            kept = weeks < period
            adjusted = y[kept] - self._stl(y[kept])
            weights[kept] = _fit_weights(adjusted, observed[kept], weeks[kept])
        self.weights /= self.weights.sum(axis=0)

    def seasonal(self, y: Array) -> Array:
        """Return the weighted mean of the partitions' seasonal components."""
        seasonal = np.zeros(len(y))
        for weights in self.weights:
            kept = weights > 0
            seasonal[kept] += weights[kept] * self._stl(y[kept])
        return seasonal

    def _stl(self, y: Array) -> Array:
        # The trend is smooth enough to be fitted at eight dates a year.
        return _stl(y, self.period, jump=self.period // 8)


def _days_since(month: int, days: IntArray) -> IntArray:
    """Return the day, from 0, of a year that starts with the given month."""
    dates, shift = days.astype("datetime64[D]"), np.timedelta64(month - 1, "M")
    years = (dates.astype("datetime64[M]") - shift).astype("datetime64[Y]")
    return (dates - (years + shift)).astype(np.int64)


def _fit_weights(adjusted: Array, observed: Mask, weeks: IntArray) -> Array:
    """Return, by date, the inverse square of the irregular's variance in its week."""
    trend = scipy.ndimage.uniform_filter1d(adjusted, 3, mode="nearest")
    irregular = np.where(observed, adjusted - trend, 0.0)
    variance = np.bincount(weeks, irregular**2) / np.bincount(weeks, observed).clip(1)
    # The floor keeps a week that fits well by chance from taking all the weight.
    return np.maximum(variance, np.median(variance) + ROUNDING**2)[weeks] ** -2


def regress_changes(y: Array, observed: Mask, design: Array) -> Array:
    """Return the least-squares coefficients in differences between observed dates."""
    changes = np.diff(design[observed], axis=0)
    return np.linalg.lstsq(changes, np.diff(y[observed]), rcond=None)[0]


def fill_gaps(y: Array, observed: Mask, seasonal: Array) -> Array:
    """Fill the gaps with a straight line plus the seasonal component."""
    t = np.arange(len(y))
    return np.interp(t, t[observed], (y - seasonal)[observed]) + seasonal


def _without_outliers(adjusted: Array, dates: IntArray, period: int) -> Array:
    """Rebuild a series from its changes, without the outlying ones or its drift.

    Working on changes removes a level shift as well as an additive outlier.
    The path crosses each gap in a straight line.
    """
    steps = np.diff(dates)
    changes = np.diff(adjusted[dates]) / steps
    median = _running_median(changes, WINDOW_YEARS * period)
    deviation = changes - median
    size = np.abs(deviation)
    limit = HAMPEL_THRESHOLD * MAD_TO_STD * _running_median(size, WINDOW_YEARS * period)
    # A deviation that comes back each year is moving seasonality, and no outlier.
    seasons = dates[1:] % period
    for season in np.unique(seasons):
        same = seasons == season
        recurring = _running_median(size[same], RECURRING_YEARS)
        limit[same] = np.maximum(limit[same], recurring)
    kept = np.clip(3 * limit - size, 0, np.minimum(size, limit))
    # At the ends of the sample STL would take some of the drift for seasonality.
    cleaned = median - np.median(changes) + np.sign(deviation) * kept
    return np.concatenate([[0.0], np.cumsum(np.repeat(cleaned, steps))])


def _running_median(x: Array, width: int) -> Array:
    """Return the median of the `width` values nearest to each date."""
    if width >= len(x):
        return np.full(len(x), np.median(x))
    half = (width - 1) // 2
    medians = scipy.ndimage.median_filter(x, 2 * half + 1)
    return np.pad(medians[half:-half], half, mode="edge")


def _stl(y: Array, period: int, jump: int = 1) -> Array:
    from statsmodels.tsa.seasonal import STL

    # A local mean of each season (degree 0), as a local line swings at the ends.
    # The trend window is STL's usual one, of a year and a half and a little more.
    jumps = {"trend_jump": jump, "low_pass_jump": jump}
    return STL(y, period, seasonal=WINDOW_YEARS, seasonal_deg=0, **jumps).fit().seasonal
