"""Numbers held as text: separators, flags and marks for missing values."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Literal

import pandas as pd

from tsfilters.support.checks import is_number

DecimalMark = Literal[".", ","]

DASHES = frozenset("-–—−")
_MISSING = DASHES | {
    *("", ".", "..", "...", "....", "…", ":", "/", "x", "--", "---", "n/a", "#n/a"),
    *("na", "n.a.", "n.a", "<na>", "#na", "#nv", "nan", "null", "none", "nd", "n.d."),
    *("(na)", "(d)", "(x)", "(s)", "[x]", "[c]", "[z]"),
}
# Status letters as Eurostat and others append them; "bn" is a unit and not two flags.
_FLAG = (
    r"(?:\s+(?!bn)[bcdefinprsuz]{1,3}|\s*[eprEPR]|\s*[(\[][a-zA-Z]{1,2}[)\]]|\s*[*†]+"
    r"|\s*@[A-Z])"
)
_FLAGGED_MISSING = re.compile(rf":{_FLAG}|:[bcdefinprsuz]")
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


def is_missing(cell: Any) -> bool:
    """Tell whether a cell is empty or holds a known mark for a missing value."""
    if isinstance(cell, str):
        text = cell.strip()
        return text.lower() in _MISSING or bool(_FLAGGED_MISSING.fullmatch(text))
    return pd.isna(cell) is True


def parse_number(cell: Any, decimal: DecimalMark) -> float | None:
    """Return a cell's number, NaN if it is missing, and None if it is neither."""
    if is_number(cell) or isinstance(cell, Decimal):
        return float(cell)
    match = (
        _GRAMMARS[decimal].fullmatch(cell.strip()) if isinstance(cell, str) else None
    )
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


def decimal_mark(cells: Iterable[Any], delimiter: str | None = None) -> DecimalMark:
    """Settle the decimal mark from all the cells of a table.

    Where every cell can be read both ways, as 1.234 can, the delimiter of the file
    may settle it. Otherwise this raises ValueError, with the cause only.
    """
    votes, doubtful, small_whole = {".": 0, ",": 0}, None, False
    for cell in cells:
        if not isinstance(cell, str):
            continue
        if "." not in cell and "," not in cell:
            small_whole = small_whole or (cell.isdigit() and 1 < len(cell) <= 3)
            continue
        point, comma = (_GRAMMARS[mark].fullmatch(cell.strip()) for mark in ".,")
        if point and comma:
            doubtful = cell if doubtful is None or "," in cell else doubtful
        elif point or comma:
            votes["." if point else ","] += 1
    if any(votes.values()) or doubtful is None:
        return "," if votes[","] > votes["."] else "."
    if "," not in doubtful and delimiter != ";":
        return "."
    if "," in doubtful and (small_whole != (delimiter == ";") or delimiter == ","):
        return "," if delimiter == ";" else "."
    raise ValueError(
        f"{doubtful!r} may have a decimal mark or a thousands separator, "
        "and no other value settles which."
    )
