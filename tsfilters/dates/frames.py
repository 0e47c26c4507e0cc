"""The dates of a Series or DataFrame.

The rules are those of `detection`. But a frame may have no dates, so only the columns
with firm evidence are searched; and a counter such as t may stand in for dates.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates import words
from tsfilters.dates.counts import MIN_RUN, DaySource
from tsfilters.dates.detection import (
    DateCandidate,
    DateSource,
    Layout,
    candidates,
    chosen_candidate,
)
from tsfilters.dates.frequency import DAILY, same_frequency
from tsfilters.dates.layouts import DateCells
from tsfilters.dates.parsing import index_of_rows
from tsfilters.dates.profile import LIKELY_YEARS, ColumnProfile
from tsfilters.dates.spacing import is_annual, usual_frequency
from tsfilters.dates.tokens import AmbiguousDatesError, Hints, tokenize
from tsfilters.support.messages import listing, option, quoted
from tsfilters.support.typing import IntArray
from tsfilters.support.warnings import warn


class FrameDates(NamedTuple):
    """The columns that date the rows, and their dates or the counts that stand in.

    `per_year` is the frequency of such counts, where their name tells it.
    """

    columns: Sequence[ColumnProfile] = ()
    dates: pd.Index | None = None
    per_year: float | None = None


def positions_to_search(frame: pd.DataFrame, has_dates: bool) -> list[int]:
    """Return the columns that may not be series. This is fast even for thousands.

    They are not numbers, or are named like time, or open with numbers such as 200001.
    The last are not looked for if a column or the index (`has_dates`) has typed dates.
    """
    dtypes = frame.dtypes.tolist()
    other = {dtype for dtype in set(dtypes) if dtype.kind not in "fiu"}
    found = {i for i, dtype in enumerate(dtypes) if dtype in other} if other else set()
    if frame.columns.dtype.kind not in "fiu":
        for i, name in enumerate(frame.columns.tolist()):
            if words.is_date_heading(name) or words.count_of(name):
                found.add(i)
    has_dates |= any(t.kind == "M" or isinstance(t, pd.PeriodDtype) for t in other)
    if has_dates or len(frame) < MIN_RUN:
        return sorted(found)
    top, numeric = frame.iloc[:MIN_RUN], np.arange(len(dtypes))
    if other:
        numeric = np.delete(numeric, list(found))
        top = top.take(numeric, axis=1)
    first = top.to_numpy(float, na_value=np.nan)
    is_large = ((first >= 10 * LIKELY_YEARS[0]) & (first == first.round())).all(axis=0)
    for i in np.flatnonzero(is_large).tolist():
        if all(map(tokenize, first[:, i])):
            found.add(int(numeric[i]))
    return sorted(found)


def find_dates(
    data: pd.Series | pd.DataFrame, columns: list[ColumnProfile], hints: Hints
) -> FrameDates:
    """Return the dates that some index levels and columns give, if they give any."""
    levels = [column for column in columns if column.position is None][::-1]
    if typed := next((level for level in levels if level.is_typed), None):
        return FrameDates([typed], typed.values)

    # Plain numbers in an index may be row numbers or codes, so they come last.
    last = [
        level for level in levels if level.holds_numbers and not level.has_date_heading
    ]
    ordered = [column for column in columns if column not in last] + last
    # A groupby on an index of dates gives every level that index's name.
    names = [level.name for level in levels]
    ordered = [c for c in ordered if not (c.numbered_share and names.count(c.name) > 1)]
    source = _FrameSource(data, list(filter(_has_firm_evidence, ordered)), hints)
    repeated_years = None
    for candidate in candidates(source.columns, across=False):
        source.check_is_only_one(candidate)
        if found := source.dates_of(candidate, chosen=False):
            if not _are_repeated_years(found):
                return found
            repeated_years = repeated_years or found  # Finer dates may follow.

    counters = [column for column in columns if column.is_time_index]
    if periods := [column for column in counters if column.is_period_count]:
        return _as_counter(max(periods, key=lambda column: column.periods_a_year))
    if repeated_years:
        return repeated_years
    for column in columns:
        # What is headed as the dates is never passed over, unless it is a measurement.
        if column.has_date_heading and (
            column.is_count or not column.has_numeric_dtype
        ):
            return read_dates(data, [column], hints)
    if len(levels) > 1 and levels[0].is_count:
        counters.insert(sum(c.position is None for c in counters), levels[0])
    return _as_counter(counters[0]) if counters else FrameDates()


def read_dates(
    data: pd.Series | pd.DataFrame, columns: list[ColumnProfile], hints: Hints
) -> FrameDates:
    """Return the dates of the columns that the user has named."""
    source = _FrameSource(data, columns, hints)
    found = source.dates_of(chosen_candidate(columns), chosen=True)
    found = found or _as_counter(columns[0])
    if found.dates is None:
        raise ValueError(
            f"In {_names(columns)}, some rows have no date. Fill or drop those rows."
        )
    return found


def is_date_column(column: ColumnProfile) -> bool:
    """Tell whether a column describes the dates, and so is no series and no unit."""
    may_be = column.has_numeric_dtype or words.is_date_heading(column.name)
    return may_be and column.is_date_like


def _has_firm_evidence(column: ColumnProfile) -> bool:
    if column.is_date_like or (column.may_be_stata_dates and column.is_time_index):
        return True
    is_named = words.is_date_heading(column.name) or column.position is None
    return is_named and column.holds_day_numbers


def _as_counter(column: ColumnProfile) -> FrameDates:
    """Take whole numbers, if none is blank, for a count of time."""
    numbers = column.whole_numbers
    if numbers is None or np.isnan(numbers).any():
        return FrameDates()
    if column.has_numeric_dtype:  # Floats would round very large integers.
        numbers = column.values.to_numpy(np.int64)
    per_year = column.periods_a_year or None
    return FrameDates([column], pd.Index(numbers.astype(np.int64)), per_year)


def _names(columns: Sequence[ColumnProfile]) -> str:
    return listing(c.name for c in columns if c.name is not None) or "the index"


class _FrameSource(DateSource):
    """The columns of a frame, in which every row with values is data."""

    def __init__(
        self, data: pd.Series | pd.DataFrame, columns: list[ColumnProfile], hints: Hints
    ) -> None:
        super().__init__(columns, hints, DaySource())
        self.data = data

    def trusts(self, column: ColumnProfile) -> bool:
        return True

    def data_rows(self, cells: DateCells, columns: Sequence[ColumnProfile]) -> IntArray:
        is_data, kinds = ~cells.is_blank, cells.kinds
        # A footnote needs no date, and nor does a year that only heads its months.
        is_other = is_data & (kinds < 0)
        if len(columns) > 1 or cells.carried.any():
            usual = np.bincount(kinds[kinds >= 0], minlength=1).argmax()
            is_other = is_data & (kinds != usual)
        if is_other.any():
            rows = pd.DataFrame(self.data).iloc[is_other]
            own = [c.position for c in self.columns if c.position is not None]
            is_data[is_other] = np.delete(rows.notna().to_numpy(), own, 1).any(axis=1)
        return np.flatnonzero(is_data)

    def check_is_only_one(self, candidate: DateCandidate) -> None:
        """Refuse to choose among several columns of dates under other headings."""
        rivals = [c for c in self.columns if c.holds_dates and not c.holds_numbers]
        rivals = [column for column in rivals if column.role != "year"]
        first = candidate.columns[0]
        is_guess = first in rivals and not first.has_date_heading
        if is_guess and len(rivals) > 1 and all(c.position is not None for c in rivals):
            raise AmbiguousDatesError(
                f"The columns {_names(rivals)} all hold dates. Name the one that dates "
                f"the rows with {option('date')}."
            )

    def dates_of(self, candidate: DateCandidate, chosen: bool) -> FrameDates | None:
        """Return the dates of a candidate, or None if its numbers only count time."""
        columns, first = candidate.columns, candidate.columns[0]
        if len(columns) == 1:
            if first.is_typed:
                return FrameDates(columns, first.values)
            if first.is_period_count and candidate.layout is Layout.WRITTEN:
                return None
        try:
            dated = self.read(candidate, chosen)
            if dated is None:
                return None
            dated.check_order(lambda row: f"the row at position {row}")
            codes = np.full(len(self.data), -1)
            codes[dated.rows] = dated.codes
            dates = index_of_rows(dated.dates, dated.cells, codes)
        except ValueError as error:
            if len(columns) == 1 and first.is_count:
                return None
            raise type(error)(f"In {_names(columns)}: {error}") from None
        if self._only_counts_rows(candidate, dates, chosen):
            return None
        if dated.warning:
            warn(dated.warning)
        is_guess = first.name is None and first.has_numeric_dtype and not chosen
        if is_guess and is_annual(dates) and self.hints.per_year is None:
            warn(
                f"The index runs from {dates.min()} to {dates.max()}, so the data are "
                "taken as annual. Pass freq='Y' or name the index 'year' to confirm "
                "it; if these are row numbers, pass the true freq=."
            )
        return FrameDates(columns, dates)

    def _only_counts_rows(
        self, candidate: DateCandidate, dates: pd.Index, chosen: bool
    ) -> bool:
        """Tell whether numbers that read as years or as days only count the rows."""
        first, given = candidate.columns[0], self.hints.per_year
        if candidate.layout is Layout.DAY_NUMBERS:
            if usual_frequency(dates) not in (None, DAILY):
                return False
            # A time of 10000, 10001, ... may be the steps of a simulation.
            is_daily = given is None or same_frequency(given, DAILY)
            return not (is_daily and words.names_a_date(first.name))
        is_guess = first.holds_numbers and not (chosen or first.has_date_heading)
        return is_guess and is_annual(dates) and given not in (None, 1)


def _are_repeated_years(found: FrameDates) -> bool:
    """Tell whether a column, not the index, gives some unit the same year twice."""
    years = found.columns[0]
    return years.position is not None and is_annual(found.dates) and years.has_repeats


def check_index_units(units: list[ColumnProfile], found: FrameDates) -> None:
    """Refuse to take for units what a groupby on the year and its part leaves."""
    if not is_annual(found.dates):
        return
    for level in units:
        is_unnamed = level.name in (None, found.columns[0].name)
        if is_unnamed and level.values.isin(range(1, 54)).all():
            raise AmbiguousDatesError(
                "Beside the years, the index has small numbers that may be quarters, "
                "months or units. Name the levels, as in rename_axis(['year', "
                "'quarter']) or rename_axis(['year', 'unit'])."
            )


def warn_of_even_steps(series: list[ColumnProfile]) -> None:
    """Warn of a column that is named like time and rises evenly, but is no counter."""
    for column in series:
        count = column.count
        if count is None or count.kind == "rows" or not column.has_numeric_dtype:
            continue
        numbers = column.values.to_numpy(float, na_value=np.nan)
        if len(numbers) < MIN_RUN or not np.isfinite(numbers).all():
            continue
        moves = np.diff(numbers)
        step = np.median(moves)
        if step > 0 and np.mean(np.isclose(moves, step, rtol=1e-3, atol=0)) > 0.9:
            warn(
                f"Column {quoted(column.name)} is taken for a series, though it rises "
                f"by {step:.4g} a row. If it is time, make it the index or count it in "
                f"whole steps of 1, and pass {option('freq')}; otherwise rename it."
            )
            return
