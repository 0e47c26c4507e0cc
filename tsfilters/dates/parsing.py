"""Parse a column of dates, using all of its cells to resolve what one leaves open."""

import datetime
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.fiscal import resolve_split_years
from tsfilters.dates.frequency import PERIOD_CODES, same_frequency
from tsfilters.dates.spacing import WEEKLY, sorted_spacing
from tsfilters.dates.spellings import KIND_OF, PER_YEAR, Kind, Token
from tsfilters.dates.tokens import AmbiguousDatesError, Hints, tokenize
from tsfilters.support.messages import listing, option, quoted
from tsfilters.support.typing import IntArray

_DAY_OF_1970 = datetime.date(1970, 1, 1).toordinal()
# Two-digit years get the centuries that end the column by this year.
_MAX_SHORT_YEAR = 2049


def periods(ordinals: IntArray, freq: str) -> pd.PeriodIndex:
    """Return the periods with these ordinals."""
    dtype = pd.PeriodDtype(freq)
    return pd.PeriodIndex(pd.arrays.PeriodArray(ordinals.astype(np.int64), dtype=dtype))


def parse_dates(values: Any, hints: Hints) -> pd.Index:
    """Return a column as periods or timestamps, with NaT where it is empty."""
    codes, cells = pd.factorize(values)
    blank = np.array([isinstance(c, str) and not c.strip() for c in cells] + [True])
    codes = np.where(blank[codes], -1, (np.cumsum(~blank) - 1)[codes])
    cells = list(cells[~blank[:-1]])
    return index_of_rows(resolve(cells, hints, codes[codes >= 0]), cells, codes)


def index_of_rows(dates: list[Token], cells: list[Any], codes: IntArray) -> pd.Index:
    """Return `dates[codes]`, with NaT for -1. `cells` tell how each date is written."""
    examples = {date.kind: cell for date, cell in zip(dates, cells, strict=True)}
    if len(examples) > 1:
        raise AmbiguousDatesError(
            f"The dates mix frequencies, as {listing(examples.values())} do. "
            "Keep the rows of one frequency."
        )
    return as_index(dates).take(codes, allow_fill=True, fill_value=pd.NaT)


def resolve(
    cells: Sequence[Any], hints: Hints, order: IntArray | None = None
) -> list[Token]:
    """Return the date of each cell, with no ambiguity left.

    Where the cells are the distinct ones of a column, `order` has that of each row.
    """
    tokens = []
    for cell in cells:
        if (token := tokenize(cell)) is None:
            raise ValueError(
                f"{quoted(cell)} is not a date. Correct it, or drop its row; "
                "dates look like 1959Q1, 1959-01, 1959-01-31 or 1959."
            )
        tokens.append(token)
    if not tokens:
        raise ValueError("There are no dates.")
    if example := _example(tokens, cells, "ambiguous_day"):
        tokens = _resolve_year_first(tokens, example, hints)
    tokens = with_centuries(tokens)
    tokens = _resolve_decimals(tokens, cells)
    tokens = _resolve_split_labels(tokens)
    tokens = _resolve_parts(tokens, cells, hints)
    tokens = _resolve_days(tokens, cells, hints)
    tokens = _resolve_weeks(tokens, hints)
    if not any(token.split for token in tokens):
        return tokens
    rows = np.arange(len(tokens)) if order is None else order
    return resolve_split_years(tokens, rows, hints)


def as_index(tokens: Sequence[Token]) -> pd.Index:
    """Return resolved dates of one kind as periods or timestamps."""
    kind = tokens[0].kind
    if kind in PER_YEAR:
        year, part = np.array([(token.year, token.first) for token in tokens]).T
        ordinals = (year - 1970) * PER_YEAR[kind] + part - 1
        return periods(2 * ordinals, "2Q") if kind == "H" else periods(ordinals, kind)
    days = np.array([_day(token).toordinal() for token in tokens], dtype=np.int64)
    seconds = 86_400 * (days - _DAY_OF_1970) + [token.seconds for token in tokens]
    return pd.DatetimeIndex(seconds.view("datetime64[s]"))


def _day(token: Token) -> datetime.date:
    """Return a day, or the Sunday that ends an ISO week."""
    try:
        if token.kind == "W":
            return datetime.date.fromisocalendar(token.year, token.first, 7)
        return datetime.date(token.year, token.first, token.second)
    except ValueError:
        rest = f"{token.first:02}-{token.second:02}"
        if token.kind == "W":
            rest = f"W{token.first}"
        raise ValueError(
            f"The date {token.year}-{rest} does not exist. Correct it."
        ) from None


def _example(tokens: list[Token], cells: Sequence[Any], kind: Kind) -> str:
    """Quote the first cell of a kind, if there is one."""
    pairs = zip(tokens, cells, strict=True)
    return next((quoted(cell) for token, cell in pairs if token.kind == kind), "")


def _resolve_decimals(tokens: list[Token], cells: Sequence[Any]) -> list[Token]:
    """Tell 1959.1 (a first part) and 1959.01 from 1959.25 (a share of the year)."""
    written = {token.written for token in tokens if token.kind == "decimal"}
    if not written:
        return tokens
    # Among 1959.01 to 1959.12, a program writes October as 1959.1.
    width = 2 if any(digits[0] == "0" for digits in written) else 1
    parts = {digits: int(digits.ljust(width, "0")) for digits in written}
    halves = written == {"5"} and any(token.kind == "Y" for token in tokens)
    if all(1 <= part <= 12 for part in parts.values()) and not halves:
        return [
            Token("part", t.year, parts[t.written], written=".")
            if t.kind == "decimal"
            else t
            for t in tokens
        ]
    shares = np.array([float(f"0.{digits}") for digits in written])
    for count, kind in KIND_OF.items():
        # The share marks the start of each period, or the middle of each.
        for offset in (0.0, 0.5):
            periods_in = shares * count - offset
            on_grid = abs(periods_in - periods_in.round()).max() <= 0.0051 * count
            if on_grid and periods_in.max() < count - 0.5:
                return [_from_share(token, kind, offset) for token in tokens]
    raise ValueError(
        f"Numbers such as {_example(tokens, cells, 'decimal')} are not years with "
        "quarters or months. Write the dates as 1959Q1, 1959-01 or 1959-01-31."
    )


def _from_share(token: Token, kind: Kind, offset: float) -> Token:
    if token.kind not in ("decimal", "Y"):
        return token
    periods_in = float(f"0.{token.written}") * PER_YEAR[kind] - offset
    return Token(kind, token.year, round(periods_in) + 1)


def _resolve_split_labels(tokens: list[Token]) -> list[Token]:
    """Tell whether 2011-12 is a December or a split year, dated by its start."""
    ambiguous = [token for token in tokens if token.kind == "part" and not token.split]
    if not ambiguous or not all(token.may_be_split_year for token in ambiguous):
        return tokens
    several = len({token.year for token in ambiguous}) > 1
    if not (several or ambiguous[0].first > 12 or any(token.split for token in tokens)):
        return tokens
    return [
        Token("Y", t.year, split=True) if t.may_be_split_year else t for t in tokens
    ]


def _resolve_parts(
    tokens: list[Token], cells: Sequence[Any], hints: Hints
) -> list[Token]:
    """Tell whether 1959:1 and 195901 are half-years, quarters or months."""
    ambiguous = [token for token in tokens if token.kind == "part"]
    if not ambiguous:
        return tokens
    if _may_be_short_days(ambiguous):
        raise AmbiguousDatesError(
            f"Dates such as {_example(tokens, cells, 'part')} seem to be a year, a "
            "month and a day, of two digits each. Write the years in full."
        )
    if max(token.first for token in ambiguous) > 12:
        pairs = [(t, c) for t, c in zip(tokens, cells, strict=True) if t.kind == "part"]
        split = next(cell for token, cell in pairs if token.first > 12)
        other = next(cell for token, cell in pairs if not token.may_be_split_year)
        raise ValueError(
            f"{quoted(split)} is a split year, but {quoted(other)} is not. Correct the "
            "one that is wrong."
        )
    kind = _kind_of_parts(ambiguous, hints)
    if kind is None:
        raise AmbiguousDatesError(
            f"Dates such as {_example(tokens, cells, 'part')} may be quarterly or "
            "monthly, and the column does not settle which. Pass "
            f"{option('freq', 'Q')} or {option('freq', 'M')}."
        )
    return [t._replace(kind=kind) if t.kind == "part" else t for t in tokens]


def _may_be_short_days(tokens: list[Token]) -> bool:
    """Tell 191201, 200101 (days of 2019 and 2020) from months of 1912 and 2001."""
    if not all(t.written == "" and 1 <= t.year % 100 <= 12 for t in tokens):
        return False
    return len({token.year // 100 for token in tokens}) > 1


def _kind_of_parts(tokens: list[Token], hints: Hints) -> Kind | None:
    seen = {(token.year, token.first) for token in tokens}
    numbers = {part for _, part in seen}
    highest = max(numbers)
    if highest > 4:
        return "M"
    run_together = tokens[0].written == ""
    # 1959-01 and 195901 are months unless there is a reason to think otherwise.
    like_months = run_together or tokens[0].written == "-"
    if like_months and len(seen) == 1:
        return "M"
    if run_together and (hints.per_year == 12 or numbers in ({1}, {1, 4})):
        return "M"
    ended = [year for year, part in seen if part == highest]
    if highest != 3 and any((year + 1, 1) in seen for year in ended):
        return KIND_OF[highest]  # The next year begins straight after the highest part.
    if hints.per_year in KIND_OF and highest <= hints.per_year:
        return KIND_OF[int(hints.per_year)]
    return "M" if like_months else None


def _resolve_weeks(tokens: list[Token], hints: Hints) -> list[Token]:
    """Tell ISO weeks from the quarters 2020KW01 to 2020KW04, and from Stata's weeks."""
    kw = [token.first for token in tokens if token.written == "kw"]
    if kw and max(kw) <= 4 and hints.per_year != WEEKLY:
        return [t._replace(kind="Q") if t.written == "kw" else t for t in tokens]
    # Stata counts 52 weeks from each 1 January. That shows where an ISO year has 53.
    weeks = {(t.year, t.first) for t in tokens if t.kind == "W" and t.written == ""}
    if not weeks or any(week == 53 for _, week in weeks):
        return tokens
    ended = [year for year, week in weeks if week == 52 and (year + 1, 1) in weeks]
    if not any(datetime.date(year, 12, 28).isocalendar().week == 53 for year in ended):
        return tokens
    return [stata_week(t.year, t.first) if t.kind == "W" else t for t in tokens]


def stata_week(year: int, week: int) -> Token:
    """Return the first day of a week as Stata counts it."""
    day = datetime.date(year, 1, 1) + datetime.timedelta(weeks=week - 1)
    return Token("D", day.year, day.month, day.day)


def _lacks_century(token: Token) -> bool:
    return token.year < 100 and token.kind != "Y"


def with_centuries(tokens: list[Token]) -> list[Token]:
    """Give two-digit years the centuries that leave no long gap among them."""
    short = sorted({token.year for token in tokens if _lacks_century(token)})
    if not short:
        return tokens
    if len(short) == 100:
        raise AmbiguousDatesError(
            "Two-digit years cannot date 100 years or more. Write the years in full."
        )
    gaps = np.diff(short, append=short[0] + 100)
    last = _MAX_SHORT_YEAR - (_MAX_SHORT_YEAR - short[int(gaps.argmax())]) % 100
    return [
        t._replace(year=last - (last - t.year) % 100) if _lacks_century(t) else t
        for t in tokens
    ]


class _Grid(NamedTuple):
    """What one order of year, month and day makes of a column."""

    fits_frequency: bool = False
    share_filled: float = 0.0
    per_year: float | None = None
    on_first_days: bool = False

    @property
    def regularity(self) -> tuple[bool, float]:
        return self.fits_frequency, self.share_filled


def _grid(days: list[Token], hints: Hints) -> _Grid | None:
    """Lay some days on their grid. None means that one of them does not exist."""
    try:
        dates = as_index(with_centuries(days)).normalize().unique().sort_values()
    except ValueError:
        return None
    if (found := sorted_spacing(dates)) is None:
        return _Grid()
    steps, per_year, _ = found
    fits = bool(
        hints.per_year and per_year and same_frequency(hints.per_year, per_year)
    )
    return _Grid(fits, len(dates) / (steps.sum() + 1), per_year, (dates.day == 1).all())


def _year_month_day(token: Token) -> Token:
    return Token("D", token.first, token.second, token.year, token.seconds)


def _resolve_year_first(tokens: list[Token], example: str, hints: Hints) -> list[Token]:
    """Take the first number of 10-01-01 for the year, if that makes a better grid."""
    ambiguous = [token for token in tokens if token.kind == "ambiguous_day"]
    if hints.dayfirst or any(token.year >= 100 for token in ambiguous):
        return tokens
    year_first = _grid([_year_month_day(token) for token in ambiguous], hints)
    if year_first is None:
        return tokens
    orders = [[Token("D", t.year, t.second, t.first) for t in ambiguous]]
    if not ambiguous[0].named:
        orders.append([Token("D", t.year, t.first, t.second) for t in ambiguous])
    rivals = [grid for order in orders if (grid := _grid(order, hints))]
    if rivals and not _is_better(year_first, rivals, example, hints):
        return tokens
    return [_year_month_day(t) if t.kind == "ambiguous_day" else t for t in tokens]


def _is_better(grid: _Grid, rivals: list[_Grid], example: str, hints: Hints) -> bool:
    """Tell whether the year first beats the year last, which is the more usual."""
    best = max(rival.regularity for rival in rivals)
    if grid.regularity != best:
        return grid.regularity > best and grid.share_filled > 0.5
    # Equally regular. The first of each month or year is too usual to pass over.
    if not grid.on_first_days or any(rival.on_first_days for rival in rivals):
        return False
    if grid.fits_frequency:
        return True
    if hints.dayfirst is not None or hints.per_year is not None:
        return False
    code = PERIOD_CODES.get(grid.per_year, grid.per_year)
    raise AmbiguousDatesError(
        f"Dates such as {example} may have the year first or last, and the column does "
        f"not settle which. If it is first, pass {option('freq', code)}; if it is "
        f"last, pass {option('dayfirst', True)} or {option('dayfirst', False)} when "
        "the dates are read."
    )


def _resolve_days(
    tokens: list[Token], cells: Sequence[Any], hints: Hints
) -> list[Token]:
    """Tell whether 3/1/1959 is in March or in January."""
    tokens = [
        _as_day(t, True) if t.kind == "ambiguous_day" and t.named else t for t in tokens
    ]
    ambiguous = [token for token in tokens if token.kind == "ambiguous_day"]
    if not ambiguous:
        return tokens
    dayfirst = _is_day_first(ambiguous, hints)
    if dayfirst is None and _is_one_day_each_year(ambiguous):
        return [Token("Y", t.year) if t.kind == "ambiguous_day" else t for t in tokens]
    if dayfirst is None:
        example = _example(tokens, cells, "ambiguous_day")
        message = (
            f"Dates such as {example} may have the day or "
            "the month first, and the column does not settle which. Pass "
            f"{option('dayfirst', True)} or {option('dayfirst', False)} when the "
            "dates are read."
        )
        if tokenize(cells[tokens.index(ambiguous[0])]) != ambiguous[0]:  # A short year
            message += f" If the year is first, pass {option('freq')}."
        raise AmbiguousDatesError(message)
    days = []
    for token, cell in zip(tokens, cells, strict=True):
        if token.kind == "ambiguous_day":
            token = _as_day(token, dayfirst)
            if token.first > 12:
                raise AmbiguousDatesError(
                    f"{quoted(cell)} is not a date with the "
                    f"{'day' if dayfirst else 'month'} first. Write all dates in one "
                    f"order, and check {option('dayfirst')}."
                )
        days.append(token)
    return days


def _as_day(token: Token, dayfirst: bool) -> Token:
    if dayfirst:
        return Token("D", token.year, token.second, token.first, token.seconds)
    return Token("D", token.year, token.first, token.second, token.seconds)


def _is_one_day_each_year(tokens: list[Token]) -> bool:
    days = {(token.first, token.second) for token in tokens}
    return len(days) == 1 and len({token.year for token in tokens}) > 1


def _is_day_first(tokens: list[Token], hints: Hints) -> bool | None:
    if hints.dayfirst is not None:
        return hints.dayfirst
    firsts, seconds = {t.first for t in tokens}, {t.second for t in tokens}
    if max(firsts) > 12 or max(seconds) > 12:
        return sum(t.first > 12 for t in tokens) > sum(t.second > 12 for t in tokens)
    several_years = len({token.year for token in tokens}) > 1
    if several_years and len(seconds) == 1 and len(firsts) >= 4:
        return False  # The same few days of one month, year after year, are no grid.
    if tokens[0].written == "." or all(t.first == t.second for t in tokens):
        return True
    monthly_or_less = several_years or (hints.per_year or 365) <= 12
    if monthly_or_less and len(firsts) != len(seconds):
        return len(firsts) < len(seconds)  # The month is the number that varies.
    return None
