"""Whether a series has a seasonal pattern that is both real and large."""

import numpy as np
import scipy

from tsfilters.support.typing import Array, Mask

# The fewest years of changes on which the test is tried.
FEWEST_YEARS = 3
# The test runs unasked on every series, so a false alarm must be rare.
SIGNIFICANCE = 1e-4
# The least spread of the pattern, as a share of that of the year-on-year changes.
# Unadjusted US national accounts have 0.13 to 2.4. What is left of the seasons in
# officially adjusted series can be significant, but seldom passes 0.08.
SMALLEST_SIZE = 0.1
# Movements below this share of the largest value are rounding error.
ROUNDING = 1e-12
# The standard deviation of a normal variable, in median absolute deviations.
MAD_TO_STD = 1.4826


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
    if period < 2 or len(dates) <= FEWEST_YEARS * period:
        return False
    largest = np.abs(y[dates]).max()
    if largest == 0:
        return False
    span = np.arange(dates[0], dates[-1] + 1)
    y, usable = np.interp(span, dates, y[dates] / largest), usable[span]

    changes, seen = _changes_by_year(y, usable, period)
    if seen.sum() < FEWEST_YEARS * period:
        return False
    changes = _without_wild_years(changes, seen)
    typical = changes.sum(axis=0) / np.maximum(seen.sum(axis=0), 1)

    # The typical changes add up to the pattern in the level.
    size = np.cumsum(typical - typical.mean()).std()
    if size <= max(SMALLEST_SIZE * _yearly_spread(y, usable, period), ROUNDING):
        return False
    return _seasons_differ(changes, seen, typical)


def _changes_by_year(y: Array, usable: Mask, period: int) -> tuple[Array, Mask]:
    """Return the changes less their year's mean, a row a year, and which were seen."""
    # Years are counted back from the end, so that the latest data are all used.
    first = (len(y) - 1) % period
    changes = np.diff(y)[first:].reshape(-1, period)
    seen = (usable[1:] & usable[:-1])[first:].reshape(-1, period)
    changes = np.where(seen, changes - changes.mean(axis=1, keepdims=True), 0.0)
    has_data = seen.any(axis=1)
    return changes[has_data], seen[has_data]


def _without_wild_years(changes: Array, seen: Mask) -> Array:
    """Scale down each year that swings more than the median year, to that size.

    A year such as 2020 then has one vote like any other. So have the late years
    of a series in levels, whose swings grow with it.
    """
    swing = np.sqrt((changes**2).sum(axis=1) / seen.sum(axis=1))
    limit = max(float(np.median(swing)), ROUNDING)
    if changes.shape[1] == 2:
        # Half-years scaled to one size differ only in sign, and agree by chance.
        limit *= 2
    return changes * (limit / np.maximum(swing, limit))[:, None]


def _yearly_spread(y: Array, usable: Mask, period: int) -> float:
    """Measure the cycle by the spread of year-on-year changes, which have no season."""
    yearly = (y[period:] - y[:-period])[usable[period:] & usable[:-period]]
    if len(yearly) == 0:
        return np.inf
    return MAD_TO_STD * float(np.median(np.abs(yearly - np.median(yearly))))


def _seasons_differ(changes: Array, seen: Mask, typical: Array) -> bool:
    """Run the F test for seasons in an analysis of variance by season and year."""
    explained = (seen.sum(axis=0) * typical**2).sum()
    residual = ((changes - typical)[seen] ** 2).sum()
    df_seasons = max(seen.any(axis=0).sum() - 1, 1)
    df_residual = seen.sum() - len(changes) - df_seasons
    if df_residual < 1:
        return False
    # The residual's share of the sum of squares is a beta variable. This form of
    # the test needs no special case for a pattern that fits exactly.
    share = residual / (explained + residual)
    pvalue = scipy.special.betainc(df_residual / 2, df_seasons / 2, share)
    return bool(pvalue < SIGNIFICANCE)
