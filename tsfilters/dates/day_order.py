"""Whether the day or the month comes first, going by the whole column."""

from collections.abc import Sequence
from typing import Any

from tsfilters.dates.reading import AmbiguousDatesError, Hints, Token
from tsfilters.support.messages import option, quoted


def settle_days(tokens: list[Token], cells: Sequence[Any], hints: Hints) -> list[Token]:
    """Tell whether 3/1/1959 is in March or in January."""
    tokens = [_as_day(t, True) if t.kind == "either" and t.named else t for t in tokens]
    open_ = [token for token in tokens if token.kind == "either"]
    if not open_:
        return tokens
    dayfirst = _is_day_first(open_, hints)
    if dayfirst is None and _is_one_day_each_year(open_):
        return [Token("Y", t.year) if t.kind == "either" else t for t in tokens]
    if dayfirst is None:
        example = quoted(cells[tokens.index(open_[0])])
        raise AmbiguousDatesError(
            f"Dates such as {example} may have the day or "
            "the month first, and the column does not settle which. Pass "
            f"{option('dayfirst', True)} or {option('dayfirst', False)} when the "
            "dates are read."
        )
    settled = []
    for token, cell in zip(tokens, cells, strict=True):
        if token.kind == "either":
            token = _as_day(token, dayfirst)
            if token.first > 12:
                raise AmbiguousDatesError(
                    f"{quoted(cell)} is no date with the "
                    f"{'day' if dayfirst else 'month'} first. Write all dates in one "
                    f"order, and check {option('dayfirst')}."
                )
        settled.append(token)
    return settled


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
        return len(firsts) < len(seconds)  # The month is what runs on.
    return None
