"""Periods and bands, given in observations or in calendar time."""

import math
import re
from functools import lru_cache

from tsfilters.dates.frequency import DAILY, QUARTERLY, int_if_whole
from tsfilters.support.checks import integer, is_number
from tsfilters.support.messages import option

Period = float | str

MIN_PERIOD = 2
_UNITS_PER_YEAR = {
    "y|a|yrs?|years?": 1,
    "q|qtrs?|quarters?": 4,
    "m|mo|months?": 12,
    "w|weeks?": 52,
    "b|business days?": 260,
    "d|days?": DAILY,
}


def observations(name: str, period: object, per_year: float | None) -> float:
    """Return a length of time as a number of observations."""
    if is_number(period):
        if math.isnan(period):
            raise ValueError(f"{name} is NaN. Give a number of observations.")
        return float(period) if math.isinf(period) else int_if_whole(float(period))
    remedy = "Give a number of observations, or a time such as '6Q', '18M' or '8Y'."
    if not isinstance(period, str):
        raise TypeError(f"{option(name, period)} is not a length of time. {remedy}")
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(\D+)", period.strip().lower())
    for pattern, units in _UNITS_PER_YEAR.items():
        if match is None or not re.fullmatch(pattern, match[2]):
            continue
        if per_year is None:
            raise ValueError(
                f"{option(name, period)} is calendar time, but the data have no dates. "
                "Pass freq=, or give a number of observations."
            )
        # A year is not a whole number of weeks, but a week is seven days.
        if (units, per_year) == (52, DAILY):
            return int_if_whole(float(match[1]) * 7)
        if (units, per_year) == (DAILY, 52):
            return int_if_whole(float(match[1]) / 7)
        return int_if_whole(float(match[1]) * per_year / units)
    raise ValueError(f"{option(name, period)} is not a length of time. {remedy}")


def whole_observations(
    name: str, period: object, per_year: float | None, least: int
) -> int:
    """Return a length of time that must be a whole number of observations."""
    if not isinstance(period, str):
        return integer(name, period, least)
    count = observations(name, period, per_year)
    if count < least or count % 1:
        raise ValueError(
            f"{option(name, period)}, in observations, must be a whole number of at "
            f"least {least}, not {count:g}. Give one, such as "
            f"{option(name, max(round(count), least))}."
        )
    return int(count)


@lru_cache(16)
def default_band(per_year: float | None) -> tuple[float, float]:
    """Return 1.5 to 8 years in observations, and never under 2."""
    year = per_year or QUARTERLY
    return max(int_if_whole(1.5 * year), MIN_PERIOD), max(
        int_if_whole(8 * year), MIN_PERIOD
    )


def resolve_band(
    low: Period | None, high: Period | None, per_year: float | None
) -> tuple[float, float]:
    """Return a checked band in observations. None takes the default."""
    shortest, longest = default_band(per_year)
    if low is not None:
        shortest = observations("low", low, per_year)
    if high is not None:
        longest = observations("high", high, per_year)
    if MIN_PERIOD <= shortest < longest:
        return shortest, longest
    low_text, high_text = (
        _describe_end("low", low, shortest),
        _describe_end("high", high, longest),
    )
    if min(shortest, longest) < MIN_PERIOD:
        invalid = low_text if shortest < MIN_PERIOD else high_text
        raise ValueError(
            f"{invalid} is under 2 observations, the shortest "
            "period that data can show. Give periods, not frequencies: a count of "
            "observations, or a time such as '1.5Y'."
        )
    swapped = shortest > longest and low is not None and high is not None
    raise ValueError(
        f"The band is empty: {low_text} must be less than {high_text}. They are the "
        "shortest and longest period kept, so "
        f"{'swap them' if swapped else 'widen it'}."
    )


def _describe_end(name: str, given: Period | None, value: float) -> str:
    """Write one end of a band, with what the user gave for it."""
    text = option(name, value if math.isinf(value) else int_if_whole(round(value, 4)))
    if given is None:
        return f"{text} (the default)"
    return f"{text} ({given!r})" if isinstance(given, str) else text


def longest_cutoff(band: tuple[float, float]) -> float:
    """Return `high` or, for a low-pass band, `low`."""
    low, high = band
    return low if high == math.inf else high
