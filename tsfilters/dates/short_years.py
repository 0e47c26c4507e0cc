"""Years of two digits: which number is the year, and in which century."""

import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.frequency import PERIOD_CODES, agrees
from tsfilters.dates.reading import AmbiguousDatesError, Hints, Token
from tsfilters.dates.spacing import IrregularError, spacing
from tsfilters.support.messages import option

# Two-digit years are placed so that the column ends by this one.
LAST_SHORT_YEAR = 2049


def _lacks_century(token: Token) -> bool:
    return token.year < 100 and token.kind != "Y"


def with_centuries(tokens: list[Token]) -> list[Token]:
    """Give two-digit years the centuries that leave no long hole among them."""
    short = sorted({token.year for token in tokens if _lacks_century(token)})
    if not short:
        return tokens
    if len(short) == 100:
        raise AmbiguousDatesError(
            "Two-digit years cannot date 100 years or more. Write the years in full."
        )
    holes = np.diff(short, append=short[0] + 100)
    last = LAST_SHORT_YEAR - (LAST_SHORT_YEAR - short[int(holes.argmax())]) % 100
    return [
        t._replace(year=last - (last - t.year) % 100) if _lacks_century(t) else t
        for t in tokens
    ]


class _Merit(NamedTuple):
    """How regular some dates are. The greatest wins."""

    fits_frequency: bool
    share_filled: float


class _Grid(NamedTuple):
    """What one order of year, month and day makes of a column."""

    merit: _Merit
    per_year: float | None
    on_first_days: bool


def _grid(days: list[Token], hints: Hints) -> _Grid | None:
    """Lay some days on their grid. None means that one of them does not exist."""
    try:
        dates = {datetime.date(t.year, t.first, t.second) for t in with_centuries(days)}
    except ValueError:
        return None
    index = pd.DatetimeIndex(np.array(sorted(dates), dtype="datetime64[s]"))
    try:
        steps, per_year, _ = spacing(index, slice(None), np.ones(len(index) - 1, bool))
    except IrregularError:
        return _Grid(_Merit(False, 0.0), None, False)
    fits = bool(hints.per_year and per_year and agrees(hints.per_year, per_year))
    first_days = all(date.day == 1 for date in dates)
    return _Grid(_Merit(fits, len(index) / (steps.sum() + 1)), per_year, first_days)


def _year_month_day(token: Token) -> Token:
    return Token("D", token.first, token.second, token.year, token.seconds)


def settle_year_first(tokens: list[Token], example: str, hints: Hints) -> list[Token]:
    """Take the first number of 10-01-01 for the year, if that makes a better grid."""
    open_ = [token for token in tokens if token.kind == "either"]
    if hints.dayfirst or any(token.year >= 100 for token in open_):
        return tokens
    year_first = _grid([_year_month_day(token) for token in open_], hints)
    if year_first is None:
        return tokens
    orders = [[Token("D", t.year, t.second, t.first) for t in open_]]
    if not open_[0].named:
        orders.append([Token("D", t.year, t.first, t.second) for t in open_])
    rivals = [grid for order in orders if (grid := _grid(order, hints))]
    if rivals and not _is_better(year_first, rivals, example, hints):
        return tokens
    return [_year_month_day(t) if t.kind == "either" else t for t in tokens]


def _is_better(grid: _Grid, rivals: list[_Grid], example: str, hints: Hints) -> bool:
    """Tell whether the year first beats the year last, which is the more usual."""
    best = max(rival.merit for rival in rivals)
    if grid.merit != best:
        return grid.merit > best and grid.merit.share_filled > 0.5
    # Equally regular. The first of each month or year is too usual to pass over.
    if not grid.on_first_days or any(rival.on_first_days for rival in rivals):
        return False
    if grid.merit.fits_frequency:
        return True
    if hints.dayfirst is not None or hints.per_year is not None:
        return False
    code = PERIOD_CODES.get(grid.per_year, grid.per_year)
    raise AmbiguousDatesError(
        f"Dates such as {example} may have the year first or last, and the column does "
        f"not settle which. If it is first, pass {option('freq', code)}; if it is "
        f"last, pass {option('dayfirst', True)} or {option('dayfirst', False)}."
    )
