"""Whole numbers that stand for time: Stata's dates, and counters such as t.

A name alone does not make a counter, as t may be taxes. Nor do the values, as a
series may be a straight line. It takes both.
"""

import numpy as np
import pandas as pd

from tsfilters.dates.frequency import DAILY
from tsfilters.dates.spacing import WEEKLY
from tsfilters.dates.text import periods
from tsfilters.dates.words import count_of
from tsfilters.series.fields import Field
from tsfilters.support.messages import option, quoted
from tsfilters.support.typing import Array, IntArray
from tsfilters.support.warnings import warn

# Stata counts half-years, quarters, months, weeks and days from the start of this year.
STATA_EPOCH = 1960
# Outside these years the numbers count from another start, as 12 * year + month does.
FIRST_YEAR, LAST_YEAR = 1700, 2100
# Fewer values than this may be a dummy, or the codes of some groups.
FEWEST_DATES = 5
# A counter may skip some dates, but at least this share of its steps are the usual one.
USUAL_SHARE = 0.75


def _numbers(field: Field) -> Array:
    return field.values.to_numpy(float, na_value=np.nan)


def is_whole(field: Field) -> bool:
    """Tell whether a field has whole numbers, and nothing else but blanks."""
    if not field.is_numeric:
        return False
    numbers = _numbers(field)
    numbers = numbers[~np.isnan(numbers)]
    if not numbers.size or not np.isfinite(numbers).all():
        return False
    return bool((numbers == numbers.round()).all())


def from_text(field: Field) -> Field:
    """Read the whole numbers of a field that is named like a counter, but is text."""
    if count_of(field.name) is None or field.values.dtype.kind != "O" or field.is_typed:
        return field
    try:
        read = field._replace(values=pd.Index(pd.to_numeric(field.values)))
    except (ValueError, TypeError):
        return field
    return read if is_whole(read) else field


def _mostly(true: np.ndarray) -> bool:
    return true.size > 0 and bool(true.mean() >= USUAL_SHARE)


def is_counter(field: Field, units: IntArray | None) -> bool:
    """Tell whether a field is named and filled like a count of time or of rows."""
    count = count_of(field.name)
    if count is None or not is_whole(field):
        return False
    if count.kind == "date":
        return True
    numbers = _numbers(field)
    distinct, repeats = np.unique(numbers[~np.isnan(numbers)], return_counts=True)
    if len(distinct) < FEWEST_DATES:
        return False
    # A counter goes up by one, but months may go up by 3 to date quarters, and so on.
    steps = np.diff(distinct)
    step = steps.min()
    if (count.per_year or 1) % step or not _mostly(steps == step):
        return False
    if field.column is None:
        return True  # An index is no series.
    # Whole degrees of temperature pass that test too, but they recur at random.
    return _runs_in_each_unit(numbers, step, units) or _is_stacked(
        numbers, step, repeats
    )


def _runs_in_each_unit(numbers: Array, step: float, units: IntArray | None) -> bool:
    """Tell whether each unit's sorted numbers go up by a step and never recur."""
    if units is None:
        units = np.zeros(len(numbers), np.int64)
    order = np.lexsort((numbers, units))
    moves = np.diff(numbers[order])[np.diff(units[order]) == 0]
    return _mostly(moves == step) and not (moves == 0).any()


def _is_stacked(numbers: Array, step: float, repeats: IntArray) -> bool:
    """Tell whether numbers recur as do the dates of a panel that names no units."""
    usual = np.median(repeats)
    is_balanced = usual > 1 and _mostly(repeats == usual)
    moves = np.diff(numbers)
    is_unit_by_unit = _mostly(moves == step) or _mostly(moves == -step)
    return is_balanced or is_unit_by_unit


def is_week_of_year(field: Field) -> bool:
    """Tell whether a field numbers the weeks within each year."""
    count = count_of(field.name)
    if count is None or count.per_year != WEEKLY or not is_whole(field):
        return False
    numbers = field.values.dropna()
    if numbers.min() > 100 * FIRST_YEAR:  # The year comes first, as in 199052.
        numbers = numbers % 100
    return bool(numbers.isin(range(WEEKLY + 2)).all())


def stata_dates(field: Field) -> pd.Index | None:
    """Return the dates that whole numbers are in Stata, if the name tells the unit."""
    count = count_of(field.name)
    if count is None or count.per_year in (None, 1):
        return None
    assert count.per_year is not None
    numbers = _numbers(field)
    first, last = np.nanmin(numbers), np.nanmax(numbers)
    if count.kind == "time" and first in (0, 1):
        return None  # The months of a simulation, more likely than those of 1960.
    if STATA_EPOCH + first / count.per_year < FIRST_YEAR:
        return None
    if STATA_EPOCH + last / count.per_year > LAST_YEAR:
        return None
    blank = np.isnan(numbers)
    dates = _since_epoch(np.where(blank, 0, numbers).astype(np.int64), count.per_year)
    return dates.where(~blank)


def _since_epoch(numbers: IntArray, per_year: int) -> pd.Index:
    """Return the dates that lie some periods after the start of 1960."""
    if per_year == DAILY:
        days = np.datetime64(f"{STATA_EPOCH}-01-01") + numbers
        return pd.DatetimeIndex(days.astype("datetime64[s]"))
    # numpy and pandas count from 1970.
    ordinals = numbers + (STATA_EPOCH - 1970) * per_year
    if per_year == WEEKLY:
        # Each of Stata's years has 52 weeks, of which the first starts on 1 January.
        years, weeks = np.divmod(ordinals, WEEKLY)
        days = years.astype("datetime64[Y]").astype("datetime64[D]") + 7 * weeks
        return pd.DatetimeIndex(days.astype("datetime64[s]"))
    if per_year == 2:
        return periods(2 * ordinals, "2Q")
    return periods(ordinals, "Q" if per_year == 4 else "M")


def warn_of_even_steps(series: list[Field]) -> None:
    """Warn of a column that is named like time and rises evenly, but is no counter."""
    for field in series:
        count = count_of(field.name)
        if count is None or count.kind == "rows" or not field.is_numeric:
            continue
        numbers = _numbers(field)
        if len(numbers) < FEWEST_DATES or not np.isfinite(numbers).all():
            continue
        moves = np.diff(numbers)
        step = np.median(moves)
        if step > 0 and np.mean(np.isclose(moves, step, rtol=1e-3, atol=0)) > 0.9:
            warn(
                f"Column {quoted(field.name)} is taken for a series, though it rises "
                f"by {step:.4g} a row. If it is time, make it the index or count it in "
                f"whole steps of 1, and pass {option('freq')}; otherwise rename it."
            )
            return
