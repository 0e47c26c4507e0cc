"""Dates with words beside them, such as 2020 (provisional)."""

import re
from typing import Any, NamedTuple

from tsfilters.dates.spellings import Token
from tsfilters.dates.tokens import is_year_part, tokenize
from tsfilters.dates.words import STATUS

_LONGEST = 80
_STATUS_WORD = "(?:" + "|".join(sorted(STATUS)) + r")(?![^\W\d])\.?"
_STATUS = rf"(?:(?:1st|2nd|3rd|first|second|third) )?{_STATUS_WORD}"
_STATUSES = rf"{_STATUS}(?:[ ,/-]*{_STATUS}){{0,3}}"
_MARK = r"(?: ?(?:\*+|\(\d\d?\)|\[\d\d?\]| \d[/)]))"
_REMARK = re.compile(
    rf"(?:[ ,:–-]*[(\[]{_STATUSES}[)\]]|(?:[ ,:–-]+|(?<=\d)){_STATUSES}){_MARK}?$"
    rf"|{_MARK}$"
    r"|(?<=\d\d)[abf]$"  # Actual, budget and forecast, as in 2021F
    rf"|^{_STATUSES}:? ",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\s()\[\];_]+")
_OPENING_YEAR = re.compile(r"\d{4}(?:[QM]\d\d?|[-/]\d\d)?(?!\d)", re.IGNORECASE)
# The longest spellings, such as "quarter ended June 2019", have this many words.
_MOST_WORDS = 4


def without_remark(cell: Any) -> Any:
    """Take off a remark on how firm the figures are, if that leaves a date or its part.

    Other words may change what the date means, as in 2020 (Jan-Sep) and 2020 YTD.
    """
    if not isinstance(cell, str) or len(cell) > _LONGEST or not _REMARK.search(cell):
        return cell
    if tokenize(cell):
        return cell
    rest = _REMARK.sub("", " ".join(cell.split()))
    return rest if tokenize(rest) or is_year_part(rest) else cell


def has_remark(cell: Any) -> bool:
    """Tell whether a cell is a date or its part only once a remark is taken off."""
    return without_remark(cell) is not cell


class Mention(NamedTuple):
    """A date within a label, and whether the label opens with it."""

    date: Token
    opens: bool


def mentioned_date(label: str) -> Mention | None:
    """Return the first date among some words, in its longest spelling."""
    words = _WORD.findall(label[: 2 * _LONGEST])
    for start in range(len(words)):
        for end in range(min(start + _MOST_WORDS, len(words)), start, -1):
            if date := tokenize(" ".join(words[start:end]).rstrip(".,:*†‡#")):
                return Mention(date, start == 0)
    # The words may be joined on, as in 2020_nowcast.
    if (year := _OPENING_YEAR.match(label)) and (date := tokenize(year[0])):
        return Mention(date, True)
    return None
