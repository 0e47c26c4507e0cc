"""Fiscal years that are labelled with one number, as FY2019 is.

Such a year is named for the calendar year in which it ends. Once the month in which
it begins is known, FY2019 is the split year 2018-19, and is placed as that is.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from tsfilters.dates.fiscal import JANUARY, settle_split_years
from tsfilters.dates.spellings import PER_YEAR, Token
from tsfilters.dates.tokens import Hints
from tsfilters.io.grid.cells import text_of
from tsfilters.support.messages import option
from tsfilters.support.typing import IntArray
from tsfilters.support.warnings import warn

_YEAR = re.compile(r"(fiscal|financial|f)[ _.]?(years?|yr|y|yearq)( ?\(.*\))?")
_PERIOD = re.compile(r"(fiscal|financial|f)[ _.]?(quarter|qtr|half|period)( ?\(.*\))?")


def marked_by_headings(dates: list[Token], headings: Iterable[Any]) -> list[Token]:
    """Mark as fiscal the dates under a heading such as Fiscal Year."""
    texts = [text_of(heading).lower() for heading in headings]
    if any(map(_YEAR.fullmatch, texts)):
        return [date._replace(fiscal=date.kind in PER_YEAR) for date in dates]
    if any(map(_PERIOD.fullmatch, texts)):
        # Under "Fiscal quarter", 2019Q1 is counted, but Dec 2018 is in the calendar.
        return [
            date._replace(fiscal=True)
            if date.kind in ("Q", "H") and not date.named
            else date
            for date in dates
        ]
    return dates


def has_fiscal_labels(dates: Sequence[Token]) -> bool:
    """Tell whether some dates are of a fiscal year, and still bear its one number."""
    return any(date.fiscal and not date.split for date in dates)


def moves_fiscal_labels(hints: Hints) -> bool:
    """Tell whether fiscal years are known to differ from calendar years."""
    return hints.fiscal_start not in (None, JANUARY)


def placed_in_calendar(
    dates: list[Token], order: IntArray, hints: Hints
) -> list[Token]:
    """Give the quarters and months of FY2019 their calendar dates, if that can be."""
    if not moves_fiscal_labels(hints) or any(date.split for date in dates):
        return dates
    split = [
        date._replace(year=date.year - 1, split=True)
        if date.fiscal and date.kind in ("H", "Q", "M")
        else date
        for date in dates
    ]
    return settle_split_years(split, order, hints)


def report_fiscal(dates: Sequence[Token], index: pd.Index, hints: Hints) -> None:
    """Warn of fiscal periods left unplaced, or of a start with nothing to place."""
    is_annual = index.dtype == pd.PeriodDtype("Y")
    if hints.fiscal_start is None and has_fiscal_labels(dates) and not is_annual:
        warn(
            f"The periods are those of fiscal years, and keep their labels: {index[0]} "
            "may not be that of the calendar. To place them in it, give the month in "
            f"which the year begins, such as {option('fiscal_start', 10)} for October."
        )
    if moves_fiscal_labels(hints) and not any(d.split or d.fiscal for d in dates):
        warn(
            f"{option('fiscal_start')} has no effect, as the file has no fiscal years "
            "such as 2011-12, FY2012 or a column headed 'Fiscal year'. Its dates are "
            "read as calendar dates."
        )
