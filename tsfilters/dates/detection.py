"""Which columns of a table hold the dates: one set of rules for files and frames."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates import counts, fiscal, layouts
from tsfilters.dates.labels import split_measures, without_remark
from tsfilters.dates.layouts import DateCells
from tsfilters.dates.parsing import as_index, resolve
from tsfilters.dates.profile import ColumnProfile
from tsfilters.dates.spacing import is_evenly_spaced
from tsfilters.dates.spellings import PER_YEAR, Token
from tsfilters.dates.tokens import AmbiguousDatesError, Hints, is_year_part, tokenize
from tsfilters.support.numbers import is_numeric, parse_number
from tsfilters.support.typing import IntArray, Mask

_ORDER_OF_PARTS = ["year", None, "date", "H", "Q", "M", "day"]
_MONEY_STOCK = re.compile(r"M[0-4][\W_]+\d{4}")
NO_FIRST_YEAR = "The first periods have no year. Write it at the first of them."


class Layout(Enum):
    """How some columns give the dates."""

    WRITTEN = auto()  # 2019Q1
    YEAR_AND_PARTS = auto()  # 2019 | Q1
    DAY_NUMBERS = auto()  # 43466
    STATA = auto()  # 236 under qdate
    WITH_MEASURES = auto()  # GDP 2019Q1


class DateCandidate(NamedTuple):
    """Columns that may date the rows."""

    columns: Sequence[ColumnProfile]
    layout: Layout = Layout.WRITTEN


class DatedRows(NamedTuple):
    """The rows of a table that have a date.

    Attributes
    ----------
    dates : list of Token
        The distinct dates, and in `cells` how each is written.
    codes : ndarray
        For each of `rows`, the position of its date in `dates`.
    carried : ndarray
        For each of `rows`, whether its year is taken from a row above.
    measures : ndarray or None
        For every row of the table, the words that stand beside its date.
    warning : str
        What was assumed, to be issued if these dates are used.
    """

    columns: Sequence[ColumnProfile]
    rows: IntArray
    dates: list[Token]
    cells: list[Any]
    codes: IntArray
    carried: Mask
    measures: np.ndarray | None = None
    warning: str = ""

    def check_order(self, where: Callable[[int], str]) -> None:
        """Refuse rows whose order leaves their year open. `where` names a row."""
        carried = np.flatnonzero(self.carried[1:]) + 1
        fiscal.check_order(
            self.dates, self.codes, carried, lambda i: where(self.rows[i])
        )


def candidates(columns: list[ColumnProfile], across: bool) -> Iterator[DateCandidate]:
    """Yield the ways in which columns may date their rows, the most likely first.

    `across` tells that the columns are the lines of a file, and so may be headings.
    """
    # Dates that are headed as such. A day number like 17533 also looks like a quarter.
    headed = [
        c for c in columns if c.has_date_heading and c.holds_dates and not c.holds_years
    ]
    yield from (DateCandidate([c]) for c in headed if not c.holds_day_numbers)
    year = _first_year(columns)
    for column in columns:
        if column.hints_at_dates and column.holds_day_numbers:
            first_day = min(filter(None, map(counts.day_number, column.sample)))
            if year is None or counts.epochs_that_fit(first_day, year):
                yield DateCandidate([column], Layout.DAY_NUMBERS)

    if found := _year_and_parts(columns):
        yield DateCandidate(found, Layout.YEAR_AND_PARTS)

    # Years that are headed as such, unless finer dates stand beside them.
    rest = [c for c in columns if c.holds_dates and c not in headed]
    if across:
        rest = [column for column in rest if not _heads_money_stocks(column)]
    rest.sort(key=_may_be_series)
    years = [column for column in rest if column.has_date_heading]
    if years:
        yield from (DateCandidate([c]) for c in rest if _refines(c, years[0]))
    if all(column.holds_years for column in rest):
        yield from _stata_dates(columns, year)
    yield from (DateCandidate([column]) for column in years)

    # Dates under any heading. Where that heading is GDP 2019, the numbers are data.
    if across and all(c.holds_numbers and c.values[0] != "" for c in rest):
        labelled = (column for column in columns if split_measures(column.sample))
        yield from (
            DateCandidate([column], Layout.WITH_MEASURES) for column in labelled
        )
    if columns and columns[0].holds_day_numbers and not columns[0].hints_at_dates:
        yield DateCandidate(columns[:1], Layout.DAY_NUMBERS)
    yield from (
        DateCandidate([column]) for column in rest if not column.has_date_heading
    )
    yield from _stata_dates(columns, year)


def chosen_candidate(columns: Sequence[ColumnProfile]) -> DateCandidate:
    """Return the layout of the columns that the user has named as the dates."""
    roles = [column.role for column in columns]
    if len(columns) > 1:
        if "year" in roles and "index" not in roles:
            columns = sorted(columns, key=lambda c: _ORDER_OF_PARTS.index(c.role))
        return DateCandidate(columns, Layout.YEAR_AND_PARTS)
    if columns[0].may_be_stata_dates:
        return DateCandidate(columns, Layout.STATA)
    if columns[0].holds_day_numbers:
        return DateCandidate(columns, Layout.DAY_NUMBERS)
    return DateCandidate(columns)


def _may_be_series(column: ColumnProfile) -> bool:
    """Tell whether numbers read as dates, as 1851 and 1851.25 do, perhaps by chance."""
    return column.holds_numbers and (column.holds_years or not column.is_date_like)


def _heads_money_stocks(column: ColumnProfile) -> bool:
    """Tell M1 2018, M2 2018, M1 2019 from months, which would go on to M12."""
    dates = [str(cell) for cell in column.sample if tokenize(cell)]
    years = {date[-4:] for date in dates}
    return len(years) > 1 and all(map(_MONEY_STOCK.fullmatch, dates))


def _first_year(columns: list[ColumnProfile]) -> int | None:
    """Return the earliest year of the years that are headed as such, if any."""
    for column in columns:
        if (
            column.has_date_heading
            and column.holds_years
            and not column.is_period_count
        ):
            return min(token.year for token in column.sample_dates)
    return None


def _stata_dates(
    columns: list[ColumnProfile], year: int | None
) -> Iterator[DateCandidate]:
    """Yield the columns of Stata's dates: a month before the quarter beside it."""
    found = {}
    for column in columns:
        if column.may_be_stata_dates and column.is_time_index:
            assert column.whole_numbers is not None
            first = np.nanmin(column.whole_numbers) // column.periods_a_year
            # Counts that contradict a column of years are a series, such as an age.
            if year is None or abs(counts.STATA_EPOCH + first - year) <= 1:
                found[column] = column.periods_a_year
    for column in sorted(found, key=found.__getitem__, reverse=True):
        yield DateCandidate([column], Layout.STATA)


def _year_and_parts(columns: list[ColumnProfile]) -> list[ColumnProfile]:
    """Return the columns of the year, of its finest part and of the day, if any."""
    years = [column for column in columns if column.holds_years]
    if not years:
        return []
    year = next((column for column in years if column.role == "year"), years[0])
    parts = [c for c in columns if c.named_parts and not _is_only_heading(c, year)]
    if any(token.may_be_split_year for token in year.sample_dates):
        # The same month beside each split year only tells when that year ends.
        parts = [column for column in parts if len(set(column.named_parts)) > 1]
    numbered = [column for column in columns if column.numbered_share >= 0.5]
    # Numbers that all differ, under no heading, are rather data beside a count.
    if (
        year.has_date_heading
        or len(set(year.sample)) < len(year.sample)
        or _has_gaps(year)
    ):
        parts += [column for column in numbered if column.role != "day"]
    if not parts:
        return []
    part = max(parts, key=_parts_a_year)
    days = [column for column in numbered if column.role == "day"]
    return [year, part, *days[:1]] if _parts_a_year(part) in (0, 12) else [year, part]


def _is_only_heading(column: ColumnProfile, year: ColumnProfile) -> bool:
    """Tell whether a column's one part is above the years, as Q4 over no values is."""
    if len(column.named_parts) > 1:
        return False
    above = np.arange(year.written.where(tokenize).argmax())
    return any(is_year_part(without_remark(cell)) for cell in column.cells_at(above))


def _has_gaps(column: ColumnProfile) -> bool:
    """Tell whether a cell under the first is empty, as under a year written once."""
    is_blank = column.written.is_blank
    return bool(is_blank[is_blank.argmin() :].any())


def _parts_a_year(column: ColumnProfile) -> int:
    """Return how many of a column's parts make a year, or 0 if nothing tells."""
    if column.named_parts:
        return max(PER_YEAR.get(token.kind, 52) for token in column.named_parts)
    return column.periods_a_year


def _refines(column: ColumnProfile, years: ColumnProfile) -> bool:
    """Tell whether a column has a date for each row that lies in the year beside it."""
    if column.is_typed or (column.position is None and not column.holds_numbers):
        return years.role == "year"
    if column.holds_years or _may_be_series(column) or column.has_repeats:
        return False
    rows = np.arange(0, len(column.values), len(column.values) // 200 * 2 + 1)
    own, beside = (map(tokenize, c.cells_at(rows)) for c in (column, years))
    same = [a.year == b.year for a, b in zip(own, beside, strict=True) if a and b]
    return 3 * sum(same) > len(same)  # A fiscal year differs for some of its months.


class DateSource(ABC):
    """The columns of a file or a frame, from which candidates are read as dates."""

    def __init__(
        self, columns: list[ColumnProfile], hints: Hints, days: counts.DaySource
    ) -> None:
        self.columns, self.hints, self.days = columns, hints, days

    @abstractmethod
    def data_rows(self, cells: DateCells, columns: Sequence[ColumnProfile]) -> IntArray:
        """Return the rows that hold data, and so must have a date."""

    @abstractmethod
    def trusts(self, column: ColumnProfile) -> bool:
        """Tell whether a column's dates are taken even if they are unevenly spaced."""

    def written(self, columns: Sequence[ColumnProfile]) -> list[DateCells]:
        """Return the cells that these columns have for each row."""
        return [column.written for column in columns]

    def read(self, candidate: DateCandidate, chosen: bool = False) -> DatedRows | None:
        """Return the rows that a candidate dates, or None if it holds no dates.

        `chosen` tells that the user has named its columns.
        """
        columns, layout = candidate
        first, written = columns[0], self.written(columns)
        cells = written[0]
        if layout is Layout.YEAR_AND_PARTS:
            cells = layouts.year_and_parts(written, columns[1].role)
            return self._resolve(cells, columns, trusted=True)
        if layout is Layout.STATA:
            cells = cells.map(lambda cell: _stata_date(cell, first.periods_a_year))
            return self._resolve(cells, columns, trusted=True)
        if layout is Layout.DAY_NUMBERS:
            return self._read_day_numbers(cells, first, chosen)
        if layout is Layout.WITH_MEASURES:
            pairs = split_measures(cells.cells)
            measures = np.array([pairs.get(c, ("", c))[0] for c in cells.cells], object)
            cells = cells.map(lambda cell: pairs.get(cell, ("", cell))[1])
            dated = self._resolve(cells, columns, trusted=False)
            return dated and dated._replace(measures=measures[cells.codes])
        cells = cells.map(without_remark)
        if first.holds_years:
            cells = layouts.early_years(cells, first.role, self._row_at)
        cells = layouts.forward_fill_years(cells, self._row_at)
        return self._resolve(cells, columns, chosen or self.trusts(first))

    def _row_at(self, row: int) -> list[Any]:
        cells = (column.cells_at([row])[0] for column in self.columns)
        return [cell for cell in cells if cell != ""]

    def _read_day_numbers(
        self, cells: DateCells, column: ColumnProfile, chosen: bool
    ) -> DatedRows | None:
        def counted_from(epoch: int) -> DatedRows | None:
            days = [counts.as_day(n, epoch) if n else c for c, n in pairs]
            return self._resolve(cells._replace(cells=days), [column], chosen)

        pairs = [(cell, counts.day_number(cell)) for cell in cells.cells]
        numbers = [number for _, number in pairs if number]
        names = [h for h in column.headings if isinstance(h, str) and h[:1].isalpha()]
        year = _first_year(self.columns)
        is_named = chosen or column.hints_at_dates
        try:
            epoch, warning = counts.choose_epoch(numbers, names, self.days, year)
        except AmbiguousDatesError:
            if is_named and counted_from(counts.STATA_EPOCH):
                raise
            return None  # Under no epoch are they dates.
        dated = counted_from(epoch)
        if dated is None or not (is_named or _are_months(dated.dates)):
            return None
        return dated._replace(warning=warning)

    def _resolve(
        self, cells: DateCells, columns: Sequence[ColumnProfile], trusted: bool
    ) -> DatedRows | None:
        """Parse the dates of the data rows. Unless `trusted`, they must be regular."""
        rows = self.data_rows(cells, columns)
        if not rows.size:
            return None
        codes, used = pd.factorize(cells.codes[rows])
        distinct = [cells.cells[code] for code in used]
        if cells.carried[rows[0]] and not tokenize(distinct[0]):
            raise ValueError(NO_FIRST_YEAR)
        try:
            dates = resolve(distinct, self.hints, codes)
            if not trusted and not is_evenly_spaced(_commonest_kind(dates)):
                return None
        except ValueError as error:
            is_first = (
                isinstance(error, AmbiguousDatesError) and not columns[0].position
            )
            if trusted or is_first or not all(map(is_numeric, distinct)):
                raise
            return None  # Numbers that only looked like dates
        headings = [heading for column in columns for heading in column.headings]
        dates = fiscal.fiscal_to_calendar(dates, headings, codes, self.hints)
        return DatedRows(columns, rows, dates, distinct, codes, cells.carried[rows])


def _stata_date(cell: Any, per_year: int) -> Any:
    number = parse_number(cell, ".")
    if number is None or number % 1 or not abs(number) < 300 * per_year:
        return cell
    return counts.stata_date(int(number), per_year)


def _commonest_kind(dates: list[Token]) -> pd.Index:
    kind = Counter(date.kind for date in dates).most_common(1)[0][0]
    return as_index([date for date in dates if date.kind == kind])


def _are_months(dates: list[Token]) -> bool:
    """Tell whether some days are all the first of a month, or the last."""
    days = as_index([date for date in dates if date.kind == "D"])
    return days.is_month_start.all() or (days.is_month_end.all() and len(days) > 2)
