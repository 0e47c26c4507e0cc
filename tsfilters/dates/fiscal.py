"""Place the months and quarters of a split year, such as 2011-12, in the calendar."""

from collections.abc import Sequence

import numpy as np

from tsfilters.dates.spellings import PER_YEAR, Kind, Token
from tsfilters.dates.tokens import AmbiguousDatesError, Hints
from tsfilters.support.messages import option
from tsfilters.support.typing import IntArray

JANUARY = 1
_NOUNS = {"M": "months", "Q": "quarters", "H": "half-years"}


class SubPeriods:
    """The periods of one kind in a column, in the order of its rows.

    `months` holds the month in which each would begin in a calendar year.
    """

    def __init__(self, tokens: Sequence[Token], order: IntArray, kind: Kind) -> None:
        rows = order[np.array([token.kind == kind for token in tokens])[order]]
        self.length = 12 // PER_YEAR[kind]
        self.years = np.array([token.year for token in tokens])[rows]
        numbers = np.array([token.first for token in tokens])[rows]
        self.months = (numbers - 1) * self.length + 1

    def placed(self, start: int) -> IntArray:
        """Count months from the year 0, given the month in which each year starts."""
        return 12 * self.years + start + (self.months - start) % 12

    def is_unbroken(self, start: int) -> bool:
        """Tell whether this start leaves no period out."""
        return bool((np.diff(np.unique(self.placed(start))) == self.length).all())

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
            place = (np.arange(13) - start) % 12
            forward = counts[place[:, None] < place].sum()
            breaks[start] = min(forward, steps - forward)  # The newest may be first.
        fewest = min(breaks.values())
        # In a panel the order may break once a year, where the next series begins.
        if fewest * (12 // self.length - 1) > steps:
            return []
        return [start for start, count in breaks.items() if count == fewest]


def settle_split_years(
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
        parts = SubPeriods(tokens, order[np.array(split)[order]], kind)
        named = tokens[split.index(True)].named
        try:
            start, is_count = _start(parts, kind, named, start)
        except AmbiguousDatesError:
            if not chosen or kind in chosen:
                raise
            continue  # These rows will not be read.
        tokens = [
            _in_calendar(token, start, is_count) if is_split else token
            for token, is_split in zip(tokens, split, strict=True)
        ]
    return tokens


def _start(
    parts: SubPeriods, kind: Kind, named: bool, given: int | None
) -> tuple[int, bool]:
    """Return the year's first month, and whether the parts are counted from it."""
    possible = parts.possible_starts()
    if kind == "M" and not named and possible == [JANUARY] and given != JANUARY:
        raise AmbiguousDatesError(
            "The months of each fiscal year are numbered from 1, which may be January "
            "or the first month of that year. Write them by name."
        )
    # Q1 opens the fiscal year, unless the rows show otherwise, as Q2 Q3 Q4 Q1 do.
    is_count = kind != "M" and not named and (JANUARY in possible or not possible)
    if given is not None:
        _check_given(parts, possible, given)
        return given, is_count
    likely = [start for start in possible if parts.is_unbroken(start)] or possible
    likely = [start for start in likely if start != JANUARY]
    readings = {parts.placed(start).tobytes() for start in likely}
    if is_count or len(readings) != 1:
        year = parts.years[0]
        raise AmbiguousDatesError(
            f"The {_NOUNS[kind]} of the split year {year}-{(year + 1) % 100:02} may "
            f"lie in {year} or {year + 1}, and the rows do not settle which. Give "
            f"the month in which that year begins, such as "
            f"{option('fiscal_start', 4)} for April, when the file is read."
        )
    return likely[0], False


def _check_given(parts: SubPeriods, possible: list[int], given: int) -> None:
    if not possible or JANUARY in possible:
        return
    wanted = parts.placed(given)
    if not any(np.array_equal(wanted, parts.placed(start)) for start in possible):
        raise AmbiguousDatesError(
            f"With {option('fiscal_start', given)} the rows would be out of order: "
            f"their year seems to begin in month {possible[-1]}. Leave the option out."
        )


def _in_calendar(token: Token, start: int, is_count: bool) -> Token:
    """Return the calendar period in which a part of a split year begins."""
    length = 12 // PER_YEAR[token.kind]
    month = (token.first - 1) * length  # From 0
    if is_count:
        month += start - 1
    elif month < start - 1:
        month += 12
    years, month = divmod(month, 12)
    return token._replace(year=token.year + years, first=month // length + 1)
