"""Regressors for calendar effects: trading days, leap years and Easter.

X-13 has its own, but only for calendar quarters, and for the years 1901 to 2100.
"""

import numpy as np
import pandas as pd
from dateutil.easter import easter

from tsfilters.dates.spacing import DAY, wall_seconds
from tsfilters.dates.timeline import date_label
from tsfilters.support.messages import option
from tsfilters.support.typing import Array

# The years for which the date of Easter is known, in the Gregorian calendar.
EASTER_YEARS = range(1583, 4100)
# Days from Easter Sunday: the shopping before it, which is X-13's easter[8], and the
# holidays Good Friday and Easter Monday.
EASTER_WINDOWS = (range(-8, 0), (-2, 1))


def first_month(dates: pd.Index, row: int, period: int) -> np.datetime64:
    """Return the first calendar month of the month or quarter in some row."""
    day = np.datetime64(int(wall_seconds(dates[[row]])[0] // DAY), "D")
    month = day.astype("datetime64[M]")
    if period == 12 or isinstance(dates, pd.PeriodIndex):
        return month
    # A timestamp may stand for the start, the middle or the end of its quarter.
    day_of_month, month_of_quarter = dates[row].day, (dates[row].month - 1) % 3
    if day_of_month > 21:
        return month - np.timedelta64(2, "M")
    if isinstance(dates.freq, pd.offsets.QuarterBegin | pd.offsets.BQuarterBegin):
        return month
    if day_of_month <= 7 and month_of_quarter:
        raise ValueError(
            f"{option('calendar', True)} needs the months of each quarter, but "
            f"{date_label(dates[row])} may start a fiscal quarter or lie in a calendar "
            "one. Use periods as dates: to_period('Q'), or to_period('Q-JAN') for a "
            "fiscal year that ends in January."
        )
    return month - np.timedelta64(month_of_quarter, "M")


def calendar_regressors(start: np.datetime64, n: int, period: int) -> Array:
    """Return the regressors for `n` months or quarters from the month `start`.

    Each has a mean of zero in each season, so it moves neither level nor seasonality.
    """
    months = start + np.arange(n + 1) * np.timedelta64(12 // period, "M")
    edges = months.astype("datetime64[D]")
    first, last = months[[0, -1]].astype("datetime64[Y]").astype(int) + 1970
    if first not in EASTER_YEARS or last not in EASTER_YEARS:
        raise ValueError(
            f"{option('calendar', True)} needs dates in the years {EASTER_YEARS[0]} to "
            f"{EASTER_YEARS[-1]}, but they start in {first}. Correct the dates."
        )

    # The number of Mondays, Tuesdays and so on. Their sum varies only with leap years.
    weekmasks = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    if period == 4:
        # Quarters differ too little to tell more than working days from weekends.
        weekmasks = ["Mon Tue Wed Thu Fri", "Sat Sun"]
    counts = [np.busday_count(edges[:-1], edges[1:], mask) for mask in weekmasks]

    sundays = np.array([easter(y) for y in range(first, last + 1)], "datetime64[D]")
    for window in EASTER_WINDOWS:
        days = (sundays[:, None] + np.array(window, "timedelta64[D]")).ravel()
        counts.append(np.diff(np.searchsorted(days, edges)))

    regressors = np.array(counts, dtype=float).T
    for season in range(period):
        regressors[season::period] -= regressors[season::period].mean(axis=0)
    return regressors
