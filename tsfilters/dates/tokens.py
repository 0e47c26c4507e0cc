"""From one cell, of any type, to what it says of its date."""

import datetime
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.spellings import (
    MAX_PARTS,
    Token,
    if_valid,
    read_spelling,
)
from tsfilters.support.checks import is_number

_ISO_DAY = re.compile(r"([12]\d{3})-(\d\d)-(\d\d)", re.ASCII)
# Decimals with no year on either side of the point, as most values in a file are
_PLAIN_VALUE = re.compile(r"-.*|(?!\d{4}\.)\d+\.(?!\d{4}$)\d+(?:[eE][-+]\d+)?")
_WEEKDAY = re.compile(
    r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b,? "
)
_TIME = re.compile(
    r"[t ]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?"
    r" ?([ap]m)? ?(?:z|utc|[-+]\d\d(?::?\d\d)?)?$"
)
_FOOTNOTE = re.compile(
    r"(?<=\w)(?: ?(?:\[\w{1,8}\]|\([a-z]\)|\*+)| \d\)|(?: \d/)+)$"
    r"|(?<=\d) ?(?:[pre]|(?:est|prov|prel)\.?)$"
)
# This has to go before the accents do, or 2020¹ would become the quarter 20201.
_SUPERSCRIPT = re.compile(r"(?<=\S) ?⁽?[⁰¹²³⁴-⁹]{1,2}[⁾)]?$")
_FISCAL = re.compile(r"(?<![a-z])fy(?![a-z])")

# In "Q3 (Oct-Dec)" and "Total (Apr-Mar)" the months are more reliable.
_WITH_MONTHS = re.compile(r"(?:q[1-4]|total|annual) ?\(([a-z. ]+(?:-| to )[a-z. ]+)\)")
# Spellings in other scripts, and the same in Latin letters
_TO_LATIN = (
    (re.compile(r"(\d+) ?[年년] ?(\d+) ?[月월] ?(\d+) ?[日일]"), r"\1-\2-\3"),
    (re.compile(r"(\d+) ?年 ?(\d+)[-~〜](\d+)月期?"), r"\1/\2-\3"),
    (re.compile(r"(\d+) ?[年년] ?(\d+) ?[月월]份?"), r"\1m\2"),
    (re.compile(r"(\d+) ?[年년] ?第? ?(\d) ?(?:四半期|季度?|분기)"), r"\1q\2"),
    (re.compile(r"(\d+) ?(?:年度?|년)(?= ?[Qq]\d$|$)"), r"\1"),
    (re.compile(r"ç(?= ?[1-4]\b)|(?<=[1-4])ç\b"), "q"),  # Turkish çeyrek
)
_CHINESE_QUARTER = re.compile("[一二三四](?=季|四半期)")
# The ending of an ordinal number, as in 1º trimestre and 2e kwartaal
_ORDINAL_ENDING = re.compile(
    r"(?<=(?<!\d)\d)\.?(?:[oae°]|[dtr]o)\.?(?= [a-z])|(?<=\d)°"
)


def tokenize(cell: Any) -> Token | None:
    """Return what a cell says of its date, or None if it is no date."""
    if isinstance(cell, str):
        return _from_cell_text(cell)
    if isinstance(cell, Token):
        return cell
    if isinstance(cell, np.datetime64):
        cell = pd.Timestamp(cell)
    if cell is pd.NaT:
        return None
    if isinstance(cell, datetime.datetime):
        seconds = 3600 * cell.hour + 60 * cell.minute + cell.second
        return Token("D", cell.year, cell.month, cell.day, seconds)
    if is_number(cell):
        return _from_cell_text(f"{cell:.4f}".rstrip("0").rstrip("."))
    if isinstance(cell, datetime.date | pd.Period):
        return _from_cell_text(str(cell))
    return None


def year_part(cell: Any) -> Token | None:
    """Return the part of a year that a cell names, as Q1, M01, IV and Januar do."""
    token = _within_any_year(cell)
    return token if token and token.kind in MAX_PARTS else None


def is_year_part(cell: Any) -> bool:
    """Tell whether a cell names a part of a year."""
    return year_part(cell) is not None


def is_whole_year(cell: Any) -> bool:
    """Tell whether a cell heads the annual figure among parts, as Total and M13 do."""
    token = _within_any_year(cell)
    return token is not None and token.kind == "Y" and len(cell) > 2


def _within_any_year(cell: Any) -> Token | None:
    if not isinstance(cell, str) or tokenize(cell) is not None:
        return None
    return tokenize(f"2000 {cell}")


@lru_cache(4096)  # The search for dates meets each cell several times.
def _from_cell_text(cell: str) -> Token | None:
    """Take off what surrounds a date: accents, a weekday, a footnote, a time of day."""
    if day := _ISO_DAY.fullmatch(cell):  # The commonest, which needs none of that.
        return if_valid(Token("D", int(day[1]), int(day[2]), int(day[3])))
    if len(cell) > 48 or _PLAIN_VALUE.fullmatch(cell):
        return None
    text = cell.strip().lower()
    if not text.isascii():
        text = _SUPERSCRIPT.sub("", text)
        text = unicodedata.normalize("NFKC", re.sub("[‐-–−]", "-", text))
        text = _CHINESE_QUARTER.sub(lambda q: str(" 一二三四".index(q[0])), text)
        for pattern, latin in _TO_LATIN:
            text = pattern.sub(latin, text)
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(c for c in letters if not unicodedata.combining(c))
    if "(" in text:
        text = _WITH_MONTHS.sub(r" \1", text).strip()
    text = _ORDINAL_ENDING.sub(" ", _WEEKDAY.sub("", _FOOTNOTE.sub("", text)))
    if clock := _TIME.search(text):
        token = read_spelling(text[: clock.start()])
        if token and token.kind in ("D", "ambiguous_day"):
            seconds = _seconds(*clock.groups())
            return token._replace(seconds=seconds) if seconds <= 24 * 3600 else None
    token = read_spelling(text)
    if token and token.kind not in ("D", "W", "ambiguous_day") and _FISCAL.search(text):
        return token._replace(fiscal=True)
    return token


def _seconds(hour: str, minute: str, second: str | None, half: str | None) -> int:
    hours = int(hour)
    if half == "am":
        hours = hours % 12
    elif half == "pm":
        hours = hours % 12 + 12
    return 3600 * hours + 60 * int(minute) + int(second or 0)


class AmbiguousDatesError(ValueError):
    """A column holds dates, but more than one reading of them is possible."""


class Hints(NamedTuple):
    """What the user said that can resolve an ambiguous spelling."""

    per_year: float | None = None
    dayfirst: bool | None = None
    fiscal_start: int | None = None
