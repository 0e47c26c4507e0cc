"""Sampling frequencies, held as the number of observations in a year."""

import re
from functools import lru_cache
from typing import Any, TypeAlias

import pandas as pd

from tsfilters.support.checks import is_number, positive
from tsfilters.support.messages import option

Frequency: TypeAlias = str | float | pd.DateOffset

QUARTERLY = 4
BUSINESS_DAILY = 260
DAILY = 365
NAMES: dict[float, str] = {
    1: "annual",
    2: "half-yearly",
    QUARTERLY: "quarterly",
    12: "monthly",
    52: "weekly",
    BUSINESS_DAILY: "business-daily",
    DAILY: "daily",
}
_CODES = {
    "B?[AY][SE]?|YEARLY|ANNUALLY": 1,
    "B?HY[SE]?|SEMIANNUAL": 2,
    "B?Q[SE]?": QUARTERLY,
    "(?:C?B)?M[SE]?": 12,
    "W": 52,
    "[BC]": BUSINESS_DAILY,
    "D": DAILY,
}
PERIOD_CODES: dict[float | None, str] = {1: "Y", 4: "Q", 12: "M"}


def int_if_whole(number: float) -> float:
    """Return a whole number as an int, so that it prints as one."""
    nearest = round(number)
    return nearest if abs(number - nearest) <= 1e-12 * abs(number) else number


def code_frequency(code: str) -> float | None:
    """Return the frequency of a pandas code such as "2QS-OCT", if it is known."""
    match = re.fullmatch(r"([1-9]\d*)?([A-Z]+)(?:-[A-Z]{3})?", code.strip().upper())
    if match is None or code == "ms":  # To pandas, that is milliseconds.
        return None
    count, unit = int(match[1] or 1), match[2]
    if unit == "D" and count % 7 == 0:
        count, unit = count // 7, "W"
    for pattern, per_year in _CODES.items():
        if re.fullmatch(pattern, unit):
            return int_if_whole(per_year / count)
    return None


def per_year_of(freq: Any) -> float:
    """Return the observations per year that a `freq` argument means."""
    if is_number(freq):
        return int_if_whole(positive("freq", freq))
    code = getattr(freq, "freqstr", freq)
    remedy = "Use 'Y', 'Q', 'M', 'W', 'D', 'B' or the number of observations per year."
    if not isinstance(code, str):
        raise TypeError(f"freq={freq!r} is not a frequency. {remedy}")
    named = {name: per_year for per_year, name in NAMES.items()}
    per_year = named.get(code.lower()) or code_frequency(code)
    if per_year is None:
        raise ValueError(f"{option('freq', freq)} is not known. {remedy}")
    return per_year


def frequency_name(per_year: float) -> str:
    """Return a word for a frequency."""
    return NAMES.get(per_year, f"{per_year:g} a year")


def seasonal_period(per_year: float | None) -> int | None:
    """Return the seasonal period, if it is a whole number from 2 to 52."""
    if per_year is None or per_year % 1 or not 2 <= per_year <= 52:
        return None
    return int(per_year)


def same_frequency(given: float, found: float) -> bool:
    """Tell whether two frequencies are the same, as 252 and 260 trading days are."""
    return abs(given / found - 1) <= (0.05 if found > 12 else 1e-9)


@lru_cache(64)
def years_or_quarterly(years: float, per_year: float | None) -> int:
    """Return a default given in years as observations, taking undated as quarterly."""
    return max(round(years * (per_year or QUARTERLY)), 1)
