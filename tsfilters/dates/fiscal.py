"""The calendar dates of the months and quarters of fiscal years: 2011-12, FY2012.

A fiscal year under one number is named for the calendar year in which it ends. Once
its first month is known, FY2012 is the split year 2011-12.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.dates.spacing import is_annual
from tsfilters.dates.spellings import PER_YEAR, Kind, Token
from tsfilters.dates.tokens import AmbiguousDatesError, Hints
from tsfilters.support.messages import option
from tsfilters.support.typing import IntArray
from tsfilters.support.warnings import warn

JANUARY = 1
_NOUNS = {"M": "months", "Q": "quarters", "H": "half-years"}
_YEAR = re.compile(r"(fiscal|financial|f)[ _.]*(years?|yr|y|yearq)( ?\(.*\))?")
_PERIOD = re.compile(r"(fiscal|financial|f)[ _.]*(quarter|qtr|half|period)( ?\(.*\))?")


class _SubPeriods:
    """The periods of one kind in a column, in the order of its rows.

    `months` holds the month in which each would begin in a calendar year.
    """

    def __init__(self, tokens: Sequence[Token], order: IntArray, kind: Kind) -> None:
        rows = order[np.array([token.kind == kind for token in tokens])[order]]
        self.length = 12 // PER_YEAR[kind]
        self.years = np.array([token.year for token in tokens])[rows]
        numbers = np.array([token.first for token in tokens])[rows]
        self.months = (numbers - 1) * self.length + 1

    def month_numbers(self, start: int) -> IntArray:
        """Count months from the year 0, given the month in which each year starts."""
        return 12 * self.years + start + (self.months - start) % 12

    def has_no_gaps(self, start: int) -> bool:
        """Tell whether this start leaves no period out."""
        return bool(
            (np.diff(np.unique(self.month_numbers(start))) == self.length).all()
        )

    def possible_starts(self) -> list[int]:
        """Return the starts of the year under which the rows are best in order.

        April to December and then January to March is in order only in a year that
        starts in April. Rows that are in no order give none.
        """
        within = self.years[1:] == self.years[:-1]
        pairs = (13 * self.months[:-1] + self.months[1:])[within]
        # counts[a, b] is how often the month b follows the month a within a year.
        counts = np.bincount(pairs, minlength=13 * 13).reshape(13, 13)
        np.fill_diagonal(counts, 0)
        steps, breaks = counts.sum(), {}
        for start in range(1, 13, self.length):
            position = (np.arange(13) - start) % 12
            forward = counts[position[:, None] < position].sum()
            breaks[start] = min(forward, steps - forward)  # The newest may be first.
        fewest = min(breaks.values())
        # In a panel the order may break once a year, where the next series begins.
        if fewest * (12 // self.length - 1) > steps:
            return []
        return [start for start, count in breaks.items() if count == fewest]


def resolve_split_years(
    tokens: list[Token], order: IntArray, hints: Hints
) -> list[Token]:
    """Give each part of a split year its calendar year and number."""
    kinds = {token.kind for token in tokens}
    chosen = [kind for kind in kinds if PER_YEAR.get(kind, 0) == hints.per_year]
    start = hints.fiscal_start
    for kind in ("M", "Q", "H"):  # The months may show the start for the quarters.
        split = [token.split and token.kind == kind for token in tokens]
        if not any(split):
            continue
        parts = _SubPeriods(tokens, order[np.array(split)[order]], kind)
        named = tokens[split.index(True)].named
        try:
            start, is_count = _start(parts, kind, named, start)
        except AmbiguousDatesError:
            if not chosen or kind in chosen:
                raise
            continue  # These rows will not be read.
        tokens = [
            _calendar_period(token, start, is_count) if is_split else token
            for token, is_split in zip(tokens, split, strict=True)
        ]
    return tokens


def _start(
    parts: _SubPeriods, kind: Kind, named: bool, given: int | None
) -> tuple[int, bool]:
    """Return the year's first month, and whether the parts are counted from it."""
    possible = parts.possible_starts()
    # Q1 opens the fiscal year, unless the rows show otherwise, as Q2 Q3 Q4 Q1 do.
    is_count = not named and (JANUARY in possible or not possible)
    if kind == "M" and is_count and given != JANUARY:
        # Months are numbered both ways. Only gaps can still speak against a count.
        if parts.has_no_gaps(JANUARY) or not any(map(parts.has_no_gaps, possible)):
            raise AmbiguousDatesError(
                "The months of each fiscal year are numbered, and 1 may be January or "
                "the first month of that year. Write them by name."
            )
        is_count = False
    if given is not None:
        _check_given(parts, possible, given)
        return given, is_count
    likely = [start for start in possible if parts.has_no_gaps(start)] or possible
    likely = [start for start in likely if start != JANUARY]
    readings = {parts.month_numbers(start).tobytes() for start in likely}
    if is_count or len(readings) != 1:
        year = parts.years[0]
        raise AmbiguousDatesError(
            f"The {_NOUNS[kind]} of the split year {year}-{(year + 1) % 100:02} may "
            f"lie in {year} or {year + 1}, and the rows do not settle which. Give "
            f"the month in which that year begins, such as "
            f"{option('fiscal_start', 4)} for April, when the file is read."
        )
    return likely[0], False


def _check_given(parts: _SubPeriods, possible: list[int], given: int) -> None:
    if not possible or JANUARY in possible:
        return
    wanted = parts.month_numbers(given)
    if not any(
        np.array_equal(wanted, parts.month_numbers(start)) for start in possible
    ):
        raise AmbiguousDatesError(
            f"With {option('fiscal_start', given)} the rows would be out of order: "
            f"their year seems to begin in month {possible[-1]}. Leave the option out."
        )


def _calendar_period(token: Token, start: int, is_count: bool) -> Token:
    """Return the calendar period in which a part of a split year begins."""
    length = 12 // PER_YEAR[token.kind]
    month = (token.first - 1) * length  # From 0
    if is_count:
        month += start - 1
    elif month < start - 1:
        month += 12
    years, month = divmod(month, 12)
    return token._replace(year=token.year + years, first=month // length + 1)


def _has_fiscal_labels(dates: Sequence[Token]) -> bool:
    """Tell whether some dates are of a fiscal year, and still bear its one number."""
    return any(date.fiscal and not date.split for date in dates)


def fiscal_to_calendar(
    dates: list[Token], headings: Sequence[Any], order: IntArray, hints: Hints
) -> list[Token]:
    """Give the parts of FY2019, or of years headed as fiscal, their calendar dates.

    Without the year's first month they keep their labels, and are marked as fiscal.
    """
    texts = [" ".join(h.lower().split()) for h in headings if isinstance(h, str)]
    if any(map(_YEAR.fullmatch, texts)):
        dates = [date._replace(fiscal=date.kind in PER_YEAR) for date in dates]
    elif any(map(_PERIOD.fullmatch, texts)):
        # Under "Fiscal quarter", 2019Q1 is counted, but Dec 2018 is in the calendar.
        dates = [
            d._replace(fiscal=True) if d.kind in ("Q", "H") and not d.named else d
            for d in dates
        ]
    if hints.fiscal_start in (None, JANUARY) or any(date.split for date in dates):
        return dates
    split = [
        d._replace(year=d.year - 1, split=True) if d.fiscal and d.kind in _NOUNS else d
        for d in dates
    ]
    return resolve_split_years(split, order, hints)


def check_order(
    dates: list[Token],
    order: IntArray,
    carried: Iterable[int] = (),
    where: Callable[[int], str] = str,
) -> None:
    """Refuse rows whose order shows that their year is not the calendar year.

    `carried` are the rows that take their year from above, and `where` names a row.
    """
    remedy = "Write the calendar year beside each date, or a fiscal year as 2019-20."
    if _has_fiscal_labels(dates):
        remedy = (
            "If each fiscal year is named for the year in which it ends, give the "
            f"month in which it begins with {option('fiscal_start')}, when the file is "
            "read."
        )
    direction = None
    for row in carried:
        before, date = dates[order[row - 1]], dates[order[row]]
        if date.kind != before.kind or date.key == before.key:
            continue
        if direction not in (None, date.key > before.key):
            raise ValueError(
                f"In {where(row)} there is no year, and the last one given would put "
                f"the dates out of order. {remedy}"
            )
        direction = date.key > before.key

    # 2019 April to 2019 March may begin or end in 2019.
    for kind in {d.kind for d in dates if d.kind in ("M", "Q") and not d.split}:
        parts = _SubPeriods(dates, order, kind)
        starts = parts.possible_starts()
        if JANUARY in starts or len(parts.months) * parts.length < 12:
            continue
        for start in starts:
            if (abs(np.diff(parts.month_numbers(start))) == parts.length).mean() > 0.7:
                raise ValueError(
                    f"The dates of each year run from month {start} into the next "
                    f"calendar year, which leaves open the year of each. {remedy}"
                )


def warn_of_fiscal_labels(
    dates: Sequence[Token], index: pd.Index, hints: Hints
) -> None:
    """Warn of fiscal periods that keep their labels, or of a needless fiscal_start."""
    if (
        hints.fiscal_start is None
        and _has_fiscal_labels(dates)
        and not is_annual(index)
    ):
        warn(
            f"The periods are those of fiscal years, and keep their labels: {index[0]} "
            "may not be that of the calendar. To place them in it, give the month in "
            f"which the year begins, such as {option('fiscal_start', 10)} for October."
        )
    is_fiscal = any(date.split or date.fiscal for date in dates)
    if hints.fiscal_start not in (None, JANUARY) and not is_fiscal:
        warn(
            f"{option('fiscal_start')} has no effect, as the file has no fiscal years "
            "such as 2011-12, FY2012 or a column headed 'Fiscal year'. Its dates are "
            "read as calendar dates. Leave the option out, or head the years so."
        )
