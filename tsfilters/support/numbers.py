"""Numbers held as text: separators, flags and marks for missing values."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, Literal

import numpy as np
import pandas as pd

from tsfilters.support.checks import is_number
from tsfilters.support.typing import Array

MAX_DIGITS = 15
_POWERS_OF_TEN = np.array([float(10**power) for power in range(MAX_DIGITS + 1)])
_ZERO_TO_SPACE = bytes.maketrans(b"\0", b" ")


def short_decimals(text: str, count: int) -> Array | None:
    """Return the `count` numbers between zero bytes, or None unless all are short.

    A short decimal has up to 15 digits, and perhaps a point and a leading minus. A
    whole number of up to 15 digits is exact in double precision, and so is a power of
    ten up to that. So 100.1257 is 1001257 / 10**4, which rounds just as `float` does.
    """
    raw = text.encode("ascii", "replace") + b"\0"
    if raw.translate(None, b"0123456789.-\0"):
        return None
    characters = np.frombuffer(raw, np.uint8)
    ends = np.flatnonzero(characters == 0)
    if len(ends) != count:
        return None
    starts = np.append(0, ends[:-1] + 1)
    is_negative = characters[starts] == ord("-")
    points = np.flatnonzero(characters == ord("."))
    with_point = _cells_of(points, starts, ends)
    digits = ends - starts - is_negative
    digits[with_point] -= 1
    stray_minus = raw.count(b"-") > is_negative.sum()
    second_point = (with_point[1:] == with_point[:-1]).any()
    if stray_minus or second_point or digits.min() < 1 or digits.max() > MAX_DIGITS:
        return None
    decimals = np.zeros(count, dtype=np.int64)
    decimals[with_point] = ends[with_point] - points - 1
    whole_numbers = raw.translate(_ZERO_TO_SPACE, b".-")
    values = np.fromstring(whole_numbers, np.int64, sep=" ") / _POWERS_OF_TEN[decimals]
    return np.where(is_negative, -values, values)


def _cells_of(
    positions: np.ndarray, starts: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """Return the cell that holds each position. Mostly each cell has one."""
    if (
        len(positions) == len(ends)
        and ((starts <= positions) & (positions < ends)).all()
    ):
        return np.arange(len(ends))
    return np.searchsorted(ends, positions)


DecimalMark = Literal[".", ","]

_MARKS: tuple[DecimalMark, ...] = (".", ",")
_COMMON_MISSING = ("", ".", "NA", ":", "..")
DASHES = frozenset("-–—−")
_MISSING = DASHES | {
    *("", ".", "..", "...", "....", "…", ":", "/", "x", "--", "---", "n/a", "#n/a"),
    *("na", "n.a.", "n.a", "<na>", "#na", "#nv", "nan", "null", "none", "nd", "n.d."),
    *("(na)", "(d)", "(x)", "(s)", "[x]", "[c]", "[z]", "***"),
}
# Status letters as Eurostat and others append them; "bn" is a unit and not two flags.
_FLAG = (
    r"(?:\s+(?!bn)[bcdefinprsuz]{1,3}|\s*[eprEPR]|\s*[(\[][a-zA-Z]{1,2}[)\]]|\s*[*†]+"
    r"|\s*@[A-Z])"
)
# Eurostat's colon may have any flags. Statistics Canada's F is "too unreliable".
# Stata and SAS have 26 more kinds of missing value, .a to .z. Bloomberg gives a reason
# after #N/A.
_FLAGGED_MISSING = re.compile(
    r":[\s(\[|@]*[a-zA-Z*†]{1,5}(?:[\s,|@]+[a-zA-Z])*[)\]]?|F|\.[a-zA-Z]"
    r"|#N/A [a-zA-Z/ .]+"
)
# Accountants write a loss in brackets, with the currency inside or outside.
_BRACKETED = re.compile(r"([$€£¥]?) ?\( ?([$€£¥]? ?[\d.,][^()a-zA-Z]*?) ?\)(.*)")
# East Asian keyboards type digits and signs at full width.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~"))}
# The mark of a footnote, as in 12.5¹. On a bare 10 it may be a power.
_SUPERSCRIPT = re.compile(
    r"(?<!^10)(?<![⁰¹²³⁴-⁹]) ?⁽?[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉᵖʳ][⁰¹²³⁴-⁹, ]{0,6}⁾?$"
)
_SPACES = " \u00a0\u202f\u2009'’"


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    mark, separators = re.escape(decimal), re.escape(group + _SPACES)
    grouped = rf"[1-9]\d{{0,2}}(?P<sep>[{separators}])\d{{3}}(?:(?P=sep)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(
        rf"(?P<sign>[-+−–]?)[$€£¥]? ?"
        rf"(?P<digits>(?:{grouped}{lakhs}|\d+)(?:{mark}\d*)?|{mark}\d+)"
        rf"(?P<exponent>[eE][-+]?\d+)?(?:\s?[%€])?{_FLAG}?",
        re.ASCII,
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_PLAIN = {
    mark: str.maketrans({mark: ".", group: None, **dict.fromkeys(_SPACES)})
    for mark, group in (".,", ",.")
}


def _match(text: str, decimal: DecimalMark) -> re.Match[str] | None:
    text = text.strip()
    if not text.isascii():
        text = _SUPERSCRIPT.sub("", text).translate(_FULL_WIDTH)
    if ")" in text and (loss := _BRACKETED.fullmatch(text)):
        text = "-" + "".join(loss.groups())
    return _GRAMMARS[decimal].fullmatch(text)


def is_missing(cell: Any) -> bool:
    """Tell whether a cell is empty or holds a known mark for a missing value."""
    if isinstance(cell, str):
        text = cell.strip()
        if not text.isascii():
            text = _SUPERSCRIPT.sub("", text) or text
        return text.lower() in _MISSING or bool(_FLAGGED_MISSING.fullmatch(text))
    return pd.isna(cell) is True


def parse_number(cell: Any, decimal: DecimalMark) -> float | None:
    """Return a cell's number, NaN if it is missing, and None if it is neither."""
    if is_number(cell) or isinstance(cell, Decimal):
        return float(cell)
    match = _match(cell, decimal) if isinstance(cell, str) else None
    if match is None:
        return math.nan if is_missing(cell) else None
    value = float(
        match["digits"].translate(_PLAIN[decimal]) + (match["exponent"] or "")
    )
    return value if match["sign"] in "+" else -value


def is_numeric(cell: Any) -> bool:
    """Tell whether a cell holds a number under either decimal mark."""
    value = parse_number(cell, ".")
    if value is None:
        value = parse_number(cell, ",")
    return value is not None and not math.isnan(value)


def is_value(cell: Any) -> bool:
    """Tell whether a cell holds a number, or a mark that stands for one."""
    return cell != "" and (is_numeric(cell) or is_missing(cell))


def starts_as_number(cell: Any) -> bool:
    """Tell whether a cell seems to be meant for a number, as 4bn and <0.1 do."""
    return bool(re.match(r"[-+(<>~]?\d", str(cell)))


def plain_numbers(cells: list[Any], decimal: DecimalMark) -> Array:
    """Convert many cells at once, with NaN for each that is not plainly a number.

    This is a shortcut, and no second set of rules: any number that it gives is the
    one that `parse_number` gives, and NaN means only that `parse_number` must decide.
    """
    try:
        text = "\0".join(cells)
    except TypeError:  # Not all are text, as in a workbook.
        values = np.array([c if is_number(c) else math.nan for c in cells], dtype=float)
        return np.where(np.isinf(values), np.nan, values)
    if decimal == "," or "_" in text or not text.isascii():
        # Mask what Python takes for a number and we do not: 1_000, or other scripts.
        text = text.encode("ascii", "replace").decode().replace("_", "?")
        if decimal == ",":
            text = text.replace(".", "?").replace(",", ".")
        if len(masked := text.split("\0")) != len(cells):
            return np.full(len(cells), np.nan)
        cells = masked
    if (short := short_decimals(text, len(cells))) is not None:
        return short
    try:
        values = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        values = np.fromiter(map(_float_or_nan, cells), float, len(cells))
    values[np.isinf(values)] = np.nan
    return values


def _float_or_nan(text: str) -> float:
    if text in _COMMON_MISSING:  # Failing is slow, and these may fill half a file.
        return math.nan
    try:
        return float(text)
    except ValueError:
        return math.nan


def _marks_that_fit(cell: Any) -> list[DecimalMark]:
    """Return the decimal marks under which text with a point or comma is a number."""
    if not isinstance(cell, str) or ("." not in cell and "," not in cell):
        return []
    return [mark for mark in _MARKS if _match(cell, mark)]


def voted_mark(cells: Sequence[Any]) -> DecimalMark | None:
    """Return the mark of most cells that can be read in only one way, if any can."""
    votes = [marks[0] for marks in map(_marks_that_fit, cells) if len(marks) == 1]
    if not votes:
        return None
    return "," if votes.count(",") > votes.count(".") else "."


def decimal_mark(cells: Sequence[Any], delimiter: str | None = None) -> DecimalMark:
    """Settle the decimal mark from all the cells of a table.

    Where every cell can be read both ways, as 1.234 can, the delimiter of the file
    may settle it. Otherwise this raises ValueError, with the cause only.
    """
    # A sample will do: a cell that disagrees with it is refused when it is read.
    if mark := voted_mark(cells[:: len(cells) // 1000 + 1]):
        return mark
    texts = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)]
    if mark := voted_mark(texts):
        return mark
    ambiguous = [text for text in texts if _marks_that_fit(text)]
    with_comma = [text for text in ambiguous if "," in text]
    if not ambiguous or (not with_comma and delimiter != ";"):
        return "."
    # A whole number such as 987 suggests that 1,234 is a whole number too.
    small_whole = any(text.isdigit() and 1 < len(text) <= 3 for text in texts)
    if with_comma and delimiter == ";" and not small_whole:
        return ","
    if with_comma and delimiter != ";" and (small_whole or delimiter == ","):
        return "."
    raise ValueError(
        f"{(with_comma or ambiguous)[0]!r} may have a decimal mark or a thousands "
        "separator, and no other value settles which."
    )
