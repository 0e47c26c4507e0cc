"""Regressors that act as dummies do: pulses, steps and seasonal patterns.

Each test takes the columns `x` of one variable, in order of time, with NaN at the dates
that do not count. `units` numbers the unit of each row in a panel.
"""

import numpy as np

from tsfilters.support.typing import Array, IntArray, Mask

# Values this close, as a share of the largest, are equal, as are sin(pi) and sin(2 pi).
SAME = 1e-9
# For undated data, a "year" that both quarterly and monthly patterns repeat after.
UNDATED_YEAR = 12


def stands_still(x: Array, units: IntArray) -> bool:
    """Tell whether a variable keeps its last value on most dates."""
    moves = _moves(x, units)
    return bool(np.count_nonzero(moves) < len(moves) / 2)


def repeats_yearly(x: Array, units: IntArray, per_year: float | None) -> bool:
    """Tell whether a variable moves, and takes the same values in every year."""
    year = max(round(per_year or UNDATED_YEAR), 1)
    dates = _known(x)
    seasons = units[dates] * year + dates % year
    _, first, season = np.unique(seasons, return_index=True, return_inverse=True)
    if len(dates) < 2 * len(first) or not _moves(x, units).any():
        return False
    return not _differ(x[dates], x[dates[first[season]]]).any()


def _known(x: Array) -> IntArray:
    return np.flatnonzero(np.isfinite(x).all(axis=1))


def _moves(x: Array, units: IntArray) -> Mask:
    """Return, for each step from a known date to its unit's next, whether x changes."""
    dates = _known(x)
    within_a_unit = np.diff(units[dates]) == 0
    return _differ(x[dates[1:]], x[dates[:-1]])[within_a_unit]


def _differ(a: Array, b: Array) -> Mask:
    largest = np.abs(a).max(axis=0, initial=0.0)
    return np.asarray((np.abs(a - b) > SAME * largest).any(axis=1))
