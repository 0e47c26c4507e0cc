"""Which fields date the rows, and the dates that they spell."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.text import AmbiguousDatesError, Hints, joined, parse_dates
from tsfilters.dates.tokens import is_year_part, tokenize
from tsfilters.dates.words import count_of, is_telling, role_of
from tsfilters.series.counters import is_counter, is_week_of_year, is_whole, stata_dates
from tsfilters.series.fields import Field
from tsfilters.support.messages import listing
from tsfilters.support.numbers import is_missing, is_numeric
from tsfilters.support.typing import IntArray
from tsfilters.support.warnings import warn

# The greatest number of each part of a date.
_PARTS = {"Q": 4, "M": 12, "H": 2, "day": 31}
# The parts that may follow a year, the finest first.
_AFTER_YEAR = (["M", "day"], ["M"], ["Q"], ["H"], ["date"])
_SPELLING_ORDER = ["year", None, "date", "H", "Q", "M", "day"]
# Numbers under no telling name are taken for dates only within these years.
_LIKELY_YEARS = range(1700, 2061)
# A year with its part, such as 19591 or 195901, is at least this.
_LEAST_SPELT = 10_000


class Dating(NamedTuple):
    """The fields that date the rows, and their dates or the counts that stand for them.

    `per_year` is the frequency of such counts, where their name tells it.
    """

    fields: list[Field]
    dates: pd.Index | None
    per_year: float | None = None


def read_dates(fields: list[Field], hints: Hints) -> Dating:
    """Return the dates that some fields spell, or the counts that stand for them."""
    first, alone = fields[0], len(fields) == 1
    if alone and first.is_typed:
        return Dating(fields, first.values)
    if alone and _counts_periods(first) and (dating := _counted(first)):
        return dating
    try:
        if alone:
            return Dating(fields, parse_dates(first.values, hints))
        return Dating(fields, _joined_dates(fields, hints))
    except ValueError as error:
        if alone and _counts(first) and (dating := _counted(first)):
            return dating
        names = listing(field.name for field in fields if field.name is not None)
        raise type(error)(f"In {names or 'the index'}: {error}") from None


def _joined_dates(fields: list[Field], hints: Hints) -> pd.Index:
    """Return the dates that a year and its parts spell together."""
    roles = [role_of(field.name) for field in fields]
    if "year" in roles and "maybe" not in roles:
        fields = sorted(fields, key=lambda f: _SPELLING_ORDER.index(role_of(f.name)))
    role = role_of(fields[1].name) or ""
    letter = role if role in _PARTS else ""
    codes, parts = pd.MultiIndex.from_arrays([f.values for f in fields]).factorize()
    spelt = np.array([joined(part, letter) for part in parts], dtype=object)
    return parse_dates(spelt, hints).take(codes)


def _counted(field: Field) -> Dating | None:
    """Read whole numbers as Stata's dates or, if none is blank, as a count of time."""
    if (dates := stata_dates(field)) is not None:
        return Dating([field], dates)
    if field.values.hasnans:
        return None
    count = count_of(field.name)
    per_year = None if count is None else count.per_year
    return Dating([field], pd.Index(field.values.to_numpy(np.int64)), per_year)


def dates_if_statas(field: Field, is_chosen: bool) -> pd.Index | None:
    """Return Stata's dates, if a field holds them. The user may have chosen it."""
    if _counts_periods(field) and (is_chosen or _counts_time(field, None)):
        return stata_dates(field)
    return None


def _counts(field: Field) -> bool:
    """Tell whether a field has whole numbers that count time without spelling dates."""
    if not is_whole(field) or field.values.hasnans:
        return False
    sample = field.values.unique()[:200]
    spelt = [value for value in sample if tokenize(value) is not None]
    return len(spelt) <= 0.9 * len(sample)


def _counts_periods(field: Field) -> bool:
    """Tell whether a field counts, across years, the part of a year that it names."""
    count = count_of(field.name)
    if count is None or count.per_year in (None, 1) or not is_whole(field):
        return False
    if _is_part(field) or is_week_of_year(field):
        return False
    return field.values.max() < _LEAST_SPELT or _counts(field)


def _looks_dated(field: Field) -> bool:
    """Tell whether most of a field's first values are spelt like dates."""
    values = field.values
    if field.is_numeric and field.column is not None and not is_telling(field.name):
        return False
    try:
        sample = [v for v in values[:2000].unique()[:40] if not is_missing(v)]
    except TypeError:  # Lists and the like.
        return False
    tokens = [token for value in sample if (token := tokenize(value))]
    if 2 * len(tokens) <= len(sample):
        return False
    if role_of(field.name) in ("date", "year") or not all(map(is_numeric, sample)):
        return True
    if field.column is None:
        return _in_likely_years(field)
    are_years = all(token.kind == "Y" for token in tokens)
    if not is_telling(field.name) or (are_years and role_of(field.name) in _PARTS):
        return False
    return _in_likely_years(field)


def _in_likely_years(field: Field) -> bool:
    tokens = (tokenize(value) for value in field.values.unique())
    return all(token and token.year in _LIKELY_YEARS for token in tokens)


def _is_part(field: Field) -> bool:
    """Tell whether a field is named and filled like a part of the year."""
    role = role_of(field.name)
    if role not in _PARTS and role != "date":
        return False
    possible = range(1, _PARTS.get(role, 12) + 1)
    numbers = {f"{n}" for n in possible} | {f"{n:02}" for n in possible}
    return all(
        joined([value]) in numbers or is_year_part(value)
        for value in field.values.dropna().unique()
    )


def is_calendar(field: Field) -> bool:
    """Tell whether a column describes the date, and so is no series."""
    return is_telling(field.name) and (_is_part(field) or _looks_dated(field))


def detect_dates(fields: list[Field], hints: Hints, units: IntArray | None) -> Dating:
    """Return the fields that date the rows, and those dates."""
    for found in _candidates(fields, units):
        first = found[0]
        is_named = role_of(first.name) in ("date", "year")
        if len(found) > 1 or not first.is_numeric or is_named:
            return read_dates(found, hints)
        if _counts_time(first, units):
            dating = _from_counter(first, hints)
        else:
            dating = _from_unnamed_numbers(first, hints)
        if dating is not None:
            return dating
    return Dating([], None)


def _counts_time(field: Field, units: IntArray | None) -> bool:
    """Tell whether a field is a counter that can put the rows in order."""
    count = count_of(field.name)
    if count is None or count.kind == "rows" or not is_counter(field, units):
        return False
    return not (_is_part(field) or is_week_of_year(field))


def _candidates(fields: list[Field], units: IntArray | None) -> Iterator[list[Field]]:
    """Yield the sets of fields that may date the rows, the most telling first."""
    levels = [field for field in fields if field.column is None][::-1]
    yield from ([field] for field in levels if field.is_typed)

    # Dates that are written out, in one field or as a year and its parts.
    periods = [f for f in fields if _counts_periods(f) and _counts_time(f, units)]
    years = [f for f in fields if role_of(f.name) == "year" and _looks_dated(f)]
    whole = [
        field
        for field in fields
        if not field.is_among(years + periods)
        and (field.is_typed or _looks_dated(field))
    ]
    yield from ([field] for field in whole if role_of(field.name) == "date")
    parts = {role_of(field.name): field for field in fields if _is_part(field)}
    for wanted in _AFTER_YEAR:
        if years and all(role in parts for role in wanted):
            yield [years[0], *(parts[role] for role in wanted)]
    spelt = [field for field in whole if not field.is_numeric]
    if len(spelt) > 1 and all(field.column is not None for field in spelt):
        raise AmbiguousDatesError(
            f"The columns {listing(f.name for f in spelt)} all hold dates. "
            "Name the one that dates the rows with date=."
        )
    yield from ([field] for field in spelt)

    # Numbers. A month dates the rows better than the quarter or the year beside it.
    periods.sort(key=_periods_a_year, reverse=True)
    yield from ([field] for field in periods + years + whole[::-1])
    for field in fields:
        is_measured = field.is_numeric and not _counts(field)
        if role_of(field.name) in ("date", "year") and not is_measured:
            yield [field]
    counters = [field for field in fields if _counts_time(field, units)]
    yield from ([field] for field in counters if field.column is None)
    if len(levels) > 1 and _counts(levels[0]):
        yield [levels[0]._replace(name="time")]
    yield from ([field] for field in counters if field.column is not None)


def _periods_a_year(field: Field) -> int:
    count = count_of(field.name)
    assert count is not None
    return count.per_year or 1


def _from_counter(field: Field, hints: Hints) -> Dating | None:
    """Read a counter, which may yet spell dates, as t = 1990, 1991, ... does."""
    may_spell = not _counts_periods(field) and _in_likely_years(field)
    if may_spell and (dating := _from_unnamed_numbers(field, hints)):
        return dating
    return _counted(field)


def _from_unnamed_numbers(field: Field, hints: Hints) -> Dating | None:
    """Read numbers as dates where no name says that they are."""
    try:
        dates = parse_dates(field.values, hints)
    except AmbiguousDatesError:
        raise
    except ValueError:
        return None
    plain_years = dates.dtype == pd.PeriodDtype("Y")
    if plain_years and hints.per_year not in (None, 1):
        return None
    if plain_years and hints.per_year is None and field.name is None:
        warn(
            f"The index runs from {dates.min()} to {dates.max()}, so the data are "
            "taken as annual. Pass freq='Y' or name the index 'year' to confirm "
            "it; if these are row numbers, pass the true freq=."
        )
    return Dating([field], dates)
