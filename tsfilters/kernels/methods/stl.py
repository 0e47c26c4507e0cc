"""The seasonal pattern by STL (Cleveland, Cleveland, McRae and Terpenning, 1990).

STL's own robust weights judge all dates on one scale. They discard much of a
volatile era, such as the 1950s or the late years of a series in levels, and fit
the seasons to what is left. So plain STL is run here, on a series whose extreme
changes have been taken out, each judged against those of the years around it.
"""

import numpy as np
import scipy

from tsfilters.kernels.methods.seasonality import MAD_TO_STD
from tsfilters.support.typing import Array, IntArray, Mask

# With fewer years, a season's effect cannot be told from one unusual value.
FEWEST_YEARS = 3
# Each seasonal factor is a weighted mean over this many years. Shorter windows take
# part of the cycle for seasons; longer ones lag behind a pattern that changes.
WINDOW_YEARS = 11
# A change counts in full up to this many standard deviations, and not at all beyond
# three times as many (Hampel's rule).
ORDINARY = 2.0
# A surprise recurs if its season has one as large in most of this many years.
RECURRING_YEARS = 5
# Rounds of taking out the extremes and fitting again.
PASSES = 10


def stl_pattern(y: Array, gaps: Mask | None, period: int) -> Array:
    """Return the additive seasonal component of a series, at every date.

    Parameters
    ----------
    y : ndarray
        One series. Give its logarithm for a multiplicative pattern.
    gaps : ndarray of bool or None
        The dates without data, never the first or last. Their values are not read.
    period : int
        Observations per year, 2 or more.

    Raises
    ------
    ValueError
        If fewer than `FEWEST_YEARS` years are observed.
    """
    dates = observed_dates(len(y), gaps)
    if len(dates) < FEWEST_YEARS * period:
        raise ValueError(
            f"Seasonal adjustment needs {FEWEST_YEARS} years of data "
            f"({FEWEST_YEARS * period} observations), but got {len(dates)}. "
            "Use a longer sample."
        )
    # STL fits a fixed pattern exactly, so the first guess matters only in the gaps.
    growth, pattern = _fixed_pattern(y, dates, period)
    line = growth * np.arange(len(y))
    pattern = _stl(refilled(y, dates, pattern) - line, period)
    for _ in range(PASSES):
        pattern = _stl(_calm_path(y - pattern, dates, period) + pattern, period)
    return pattern


def observed_dates(n: int, gaps: Mask | None) -> IntArray:
    """Return the positions that are not gaps."""
    if gaps is None:
        return np.arange(n)
    return np.flatnonzero(~gaps)


def refilled(y: Array, dates: IntArray, pattern: Array) -> Array:
    """Fill the gaps between `dates` with a straight line plus the pattern."""
    return np.interp(np.arange(len(y)), dates, (y - pattern)[dates]) + pattern


def _fixed_pattern(y: Array, dates: IntArray, period: int) -> tuple[float, Array]:
    """Fit steady growth and a fixed pattern to the changes between observations."""
    design = np.column_stack([dates, np.eye(period)[dates % period]])
    params = np.linalg.lstsq(np.diff(design, axis=0), np.diff(y[dates]), rcond=None)[0]
    return params[0], np.resize(params[1:], len(y))


def _calm_path(adjusted: Array, dates: IntArray, period: int) -> Array:
    """Rebuild a series from its changes, without the extreme ones or its growth.

    Working on changes takes out a lasting shift of the level as well as a spike.
    The path crosses each gap in a straight line.
    """
    steps = np.diff(dates)
    changes = np.diff(adjusted[dates]) / steps
    usual = _running_median(changes, WINDOW_YEARS * period)
    surprise = changes - usual
    size = np.abs(surprise)
    limit = ORDINARY * MAD_TO_STD * _running_median(size, WINDOW_YEARS * period)
    # A surprise that comes back each year is no extreme, but a pattern on the move.
    seasons = dates[1:] % period
    for season in np.unique(seasons):
        same = seasons == season
        recurring = _running_median(size[same], RECURRING_YEARS)
        limit[same] = np.maximum(limit[same], recurring)
    kept = np.clip(3 * limit - size, 0, np.minimum(size, limit))
    # At the ends of the sample STL would take some of the growth for seasons.
    calm = usual - np.median(changes) + np.sign(surprise) * kept
    return np.concatenate([[0.0], np.cumsum(np.repeat(calm, steps))])


def _running_median(x: Array, width: int) -> Array:
    """Return the median of the `width` values nearest to each date."""
    if width >= len(x):
        return np.full(len(x), np.median(x))
    half = (width - 1) // 2
    medians = scipy.ndimage.median_filter(x, 2 * half + 1)
    return np.pad(medians[half:-half], half, mode="edge")


def _stl(y: Array, period: int) -> Array:
    from statsmodels.tsa.seasonal import STL

    # A local mean of each season (degree 0), as a local line swings at the ends.
    # The trend window is STL's usual one, of a year and a half and a little more.
    return STL(y, period, seasonal=WINDOW_YEARS, seasonal_deg=0).fit().seasonal
