"""Whether a series has seasonality that is both significant and large."""

import numpy as np
import scipy

from tsfilters.support.typing import Array, Mask

# The test needs this many years of changes.
MIN_YEARS = 3
# The test runs on every series, so a false positive must be rare.
SIGNIFICANCE = 1e-4
# The minimum s.d. of the pattern, as a share of that of the year-on-year changes.
# Unadjusted US national accounts have 0.13 to 2.4. Residual seasonality in
# officially adjusted series can be significant, but seldom passes 0.08.
MIN_SIZE = 0.1
# Movements below this share of the largest value are rounding error.
ROUNDING = 1e-12
# The standard deviation of a normal variable, in median absolute deviations.
MAD_TO_STD = 1.4826
WEEKS_PER_YEAR = 365.2425 / 7


def is_seasonal(y: Array, usable: Mask | None, period: int) -> bool:
    """Tell whether the changes of y repeat from year to year, by enough to matter.

    Parameters
    ----------
    y : ndarray
        One series without missing values, in levels or in logs.
    usable : ndarray of bool or None
        The dates that count. The values at the others are never read.
    period : int
        Observations per year.

    Returns
    -------
    bool
        False also where the sample is too short to tell.
    """
    if usable is None:
        usable = np.ones(len(y), dtype=bool)
    dates = np.flatnonzero(usable)
    if period < 2 or len(dates) <= MIN_YEARS * period:
        return False
    largest = np.abs(y[dates]).max()
    if largest == 0:
        return False
    span = np.arange(dates[0], dates[-1] + 1)
    y, usable = np.interp(span, dates, y[dates] / largest), usable[span]
    if period == 52:
        # Weeks drift against the calendar, and their noise hides a smooth pattern.
        period = 13
        y, usable = _period_means(y, period), _period_means(1.0 - usable, period) == 0

    changes, valid = _changes_by_year(y, usable, period)
    if valid.sum() < MIN_YEARS * period:
        return False
    changes = _shrink_volatile_years(changes, valid)
    means = changes.sum(axis=0) / np.maximum(valid.sum(axis=0), 1)

    # The seasonal means of the changes add up to the pattern in the level.
    size = np.cumsum(means - means.mean()).std()
    if size <= max(MIN_SIZE * _yearly_std(y, usable, period), ROUNDING):
        return False
    return _is_significant(changes, valid, means)


def _period_means(weekly: Array, period: int) -> Array:
    """Average weekly values over `period` equal parts of each year."""
    width = WEEKS_PER_YEAR / period
    edges = np.arange(len(weekly), 0, -width)[::-1]
    sums = np.concatenate([[0.0], np.cumsum(weekly)])
    return np.diff(np.interp(edges, np.arange(len(sums)), sums)) / width


def _changes_by_year(y: Array, usable: Mask, period: int) -> tuple[Array, Mask]:
    """Return the changes less their year's mean, a row a year, and which are usable."""
    # Years are counted back from the end, so that the latest data are all used.
    first = (len(y) - 1) % period
    changes = np.diff(y)[first:].reshape(-1, period)
    valid = (usable[1:] & usable[:-1])[first:].reshape(-1, period)
    changes = np.where(valid, changes - changes.mean(axis=1, keepdims=True), 0.0)
    has_data = valid.any(axis=1)
    return changes[has_data], valid[has_data]


def _shrink_volatile_years(changes: Array, valid: Mask) -> Array:
    """Scale down each year that is more volatile than the median year, to that size.

    A year such as 2020 then counts as much as any other. So do the late years
    of a series in levels, whose variance grows with it.
    """
    rms = np.sqrt((changes**2).sum(axis=1) / valid.sum(axis=1))
    limit = max(float(np.median(rms)), ROUNDING)
    if changes.shape[1] == 2:
        # Half-years scaled to one size differ only in sign, and agree by chance.
        limit *= 2
    return changes * (limit / np.maximum(rms, limit))[:, None]


def _yearly_std(y: Array, usable: Mask, period: int) -> float:
    """Return the robust s.d. of year-on-year changes, which have no seasonality."""
    yearly = (y[period:] - y[:-period])[usable[period:] & usable[:-period]]
    if len(yearly) == 0:
        return np.inf
    return MAD_TO_STD * float(np.median(np.abs(yearly - np.median(yearly))))


def _is_significant(changes: Array, valid: Mask, means: Array) -> bool:
    """Run the F test for stable seasonality: a two-way ANOVA, by season and year."""
    explained = (valid.sum(axis=0) * means**2).sum()
    residual = ((changes - means)[valid] ** 2).sum()
    df_seasons = max(valid.any(axis=0).sum() - 1, 1)
    df_residual = valid.sum() - len(changes) - df_seasons
    if df_residual < 1:
        return False
    # The residual's share of the sum of squares is a beta variable. This form of
    # the test needs no special case for a pattern that fits exactly.
    share = residual / (explained + residual)
    pvalue = scipy.special.betainc(df_residual / 2, df_seasons / 2, share)
    return bool(pvalue < SIGNIFICANCE)
