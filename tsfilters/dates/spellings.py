"""The spellings of a date: one rule for each, whose docstring gives examples."""

import re
from typing import Literal, NamedTuple

from tsfilters.dates.words import (
    ANNUAL_CODES,
    FILLERS,
    MONTHS,
    ORDINALS,
    PERIODS,
    ROMAN,
    TOTALS,
)

Kind = Literal["Y", "H", "Q", "M", "W", "D", "part", "decimal", "ambiguous_day"]

PER_YEAR: dict[Kind, int] = {"Y": 1, "H": 2, "Q": 4, "M": 12}
KIND_OF = {per_year: kind for kind, per_year in PER_YEAR.items()}
YEARS = range(1000, 2300)
MAX_PARTS = {"H": 2, "Q": 4, "M": 12, "W": 53}


class Token(NamedTuple):
    """A date as far as its own spelling tells.

    Attributes
    ----------
    kind : str
        Y, H, Q, M and W are periods, numbered by `first`. D is the month `first`
        and the day `second`. The others depend on the rest of the column: "part" is
        1959:1, "decimal" is 1959.25, and "ambiguous_day" is 3/1/1959.
    year : int
        Under 100 it lacks its century, unless the kind is Y.
    written : str
        The separator, the decimal digits, or the ambiguous word kw.
    split : bool
        Whether `year` is the first of a split year, such as 2011-12.
    named : bool
        Whether the month is given by its name, and so cannot be a mere count.
    total : bool
        Whether it is a year called a total or an average, as among months.
    fiscal : bool
        Whether its year is said to be fiscal, as in FY2019.
    """

    kind: Kind
    year: int
    first: int = 1
    second: int = 1
    seconds: int = 0
    written: str = ""
    split: bool = False
    named: bool = False
    total: bool = False
    fiscal: bool = False

    @property
    def key(self) -> tuple[str, int, int, int, int]:
        """What identifies a resolved date, and sorts those of a kind."""
        return self.kind, self.year, self.first, self.second, self.seconds

    @property
    def may_be_split_year(self) -> bool:
        """Whether it is written as 2011-12 is, which may also be a December."""
        follows = (self.first - self.year) % 100 == 1
        alone = self.kind == "part" and not self.split
        return alone and follows and self.written in ("-", "/")


_ALLOWED = re.compile(r"[a-z0-9][a-z0-9 .,:/_'-]*")
_WORD = re.compile(r"\d+|[a-z]+")
_SEPARATOR = re.compile(r" *([^\da-z])|$")
_FRACTION = re.compile(r"\d{4}[ .] ?([1-4]/4|[12]/2)")
_SPLIT_YEAR = re.compile(r"(?<!\d)(\d{4}) ?[-/] ?(\d{4}|\d\d)(?!\d)")
_NUMBERED_MONTHS = re.compile(r"\d{4}[/. ] *\d\d? *- *\d\d?\.?")


class _Words(NamedTuple):
    """A spelling, taken apart.

    `shape` has a letter for each number: Y for a year, n for one or two digits, and
    ? for any other. `separator` is the first mark between them, or else a space.
    """

    text: str
    numbers: list[str]
    names: list[str]
    shape: str
    separator: str

    @property
    def values(self) -> list[int]:
        return [int(number) for number in self.numbers]


def read_spelling(text: str) -> Token | None:
    """Return the reading of the first rule that knows the spelling."""
    if not _ALLOWED.fullmatch(text):
        return None
    text = text.removeprefix("fy ")
    found = [word for word in _WORD.findall(text) if word not in FILLERS]
    numbers = [word for word in found if word.isdigit()]
    names = [word for word in found if not word.isdigit()]
    shape = "".join(map(_shape, numbers))
    if "Y" not in shape and shape not in ("?", "n", "nn", "nnn"):
        return None
    words = _Words(text, numbers, names, shape, _SEPARATOR.findall(text)[0])
    for rule in _RULES_WITH_NAMES if names else _RULES_OF_DIGITS:
        if token := rule(words):
            return if_valid(token)
    return None


def _shape(number: str) -> str:
    if len(number) <= 2:
        return "n"
    return "Y" if len(number) == 4 and int(number) in YEARS else "?"


def if_valid(token: Token) -> Token | None:
    """Return a token unless it is out of range, as a fifth quarter is."""
    if token.year >= 100 and token.year not in YEARS:
        return None
    if token.kind == "D":
        return token if 1 <= token.first <= 12 and 1 <= token.second <= 31 else None
    if token.kind == "ambiguous_day" and token.year < 100:
        return token  # Its first number may be the year 00.
    return token if 1 <= token.first <= MAX_PARTS.get(token.kind, 9999) else None


def _year(words: _Words) -> Token | None:
    """1959, and 1959.0 as pandas writes it in a column with blanks."""
    is_year = words.shape == "Y" or (words.shape == "Yn" and words.text[4:] == ".0")
    return Token("Y", words.values[0]) if is_year else None


def _run_together(words: _Words) -> Token | None:
    """19591 (a quarter), 195901 (a month or a quarter) and 19590131."""
    if words.shape != "?" or int(words.numbers[0][:4]) not in YEARS:
        return None
    year, rest = int(words.numbers[0][:4]), words.numbers[0][4:]
    if len(rest) == 1:
        return Token("Q", year, int(rest))
    if len(rest) == 2 and int(rest) <= 12:
        return Token("part", year, int(rest))
    if len(rest) == 4:
        return Token("D", year, int(rest[:2]), int(rest[2:]))
    return None


def _decimal_year(words: _Words) -> Token | None:
    """1959.1 and 1959.25."""
    if words.shape in ("Yn", "Y?", "YY") and words.separator in (".", ","):
        return Token("decimal", words.values[0], written=words.numbers[1])
    return None


def _split_year(words: _Words) -> Token | None:
    """2019/20 and 2019-2020. The column may yet show that 2011-12 is a month."""
    if words.shape not in ("Yn", "YY") or words.separator not in ("/", "-"):
        return None
    year, following = words.values
    if (following - year) % 100 != 1:
        return None
    return Token("part", year, following % 100 or 100, written=words.separator)


def _year_and_number(words: _Words) -> Token | None:
    """1959:1, 1959-01 and 01/1959."""
    if words.shape not in ("Yn", "nY") or min(words.values) > 12:
        return None
    return Token("part", max(words.values), min(words.values), written=words.separator)


def _numbered_months(words: _Words) -> Token | None:
    """1994/ 1- 3., which in Japan is January to March."""
    if words.shape == "Ynn" and _NUMBERED_MONTHS.fullmatch(words.text):
        return _span_of_months(*words.values)
    return None


def _fraction_of_year(words: _Words) -> Token | None:
    """2019 3/4, which in Korea is the third quarter."""
    if words.shape != "Ynn" or not _FRACTION.fullmatch(words.text):
        return None
    year, part, per_year = words.values
    return Token(KIND_OF[per_year], year, part)


def _year_first_day(words: _Words) -> Token | None:
    """1959-01-31."""
    if words.shape != "Ynn":
        return None
    year, month, day = words.values
    return Token("D", year, month, day)


def _three_numbers(words: _Words) -> Token | None:
    """3/1/1959 and 10-01-01, whose order only the whole column shows."""
    if words.shape not in ("nnY", "nnn") or words.separator not in ("/", "-", "."):
        return None
    if len(words.numbers[2]) < 2:
        return None
    first, second, year = words.values
    return Token("ambiguous_day", year, first, second, written=words.separator)


def _part_of_split_year(words: _Words) -> Token | None:
    """2011-12 Q3, April 2011/12 and 2011-12:3."""
    found = _SPLIT_YEAR.search(words.text)
    if not found or (int(found[2]) - int(found[1])) % 100 != 1:
        return None
    rest = words.text[: found.start()] + words.text[found.end() :]
    is_numbered = re.fullmatch(r":\d\d?", rest)
    part = read_spelling(f"2000 {rest}") if len(words.numbers) <= 4 else None
    if part is None or not (is_numbered or part.total or part.kind in ("H", "Q", "M")):
        return None
    return part._replace(year=int(found[1]), split=True)


def _whole_year(words: _Words) -> Token | None:
    """2019 Annual, Total 2019 and 2019 M13."""
    if words.shape not in ("Y", "Yn", "nY"):
        return None
    year, rest = _year_and_rest(words)
    if "".join(words.names + rest) in ANNUAL_CODES:
        return Token("Y", year)
    if " ".join(words.names + rest) in TOTALS:
        return Token("Y", year, total=True)
    return None


def _named_month(words: _Words) -> Token | None:
    """Jan 1959, 1959 janvier and Jan-59."""
    if words.shape in ("Y", "n") and (month := _only_month(words.names)):
        return _with_year(words, "M", month)
    return None


def _day_of_named_month(words: _Words) -> Token | None:
    """January 31, 1959 and 31-Jan-59."""
    month = _only_month(words.names)
    if not month or words.shape not in ("Yn", "nY", "nn"):
        return None
    year, (day,) = _year_and_rest(words)
    if re.fullmatch(r"\d\d\W?[a-z]+\W?\d\d", words.text):
        # The year may be at either end of 10-Jan-01.
        return Token("ambiguous_day", year, int(day), month, named=True)
    return Token("D", year, month, int(day)) if _has_year(words) else None


def _named_months(words: _Words) -> Token | None:
    """Jan-Mar 2019 and 2019 April to June."""
    names = [name for name in words.names if name != "to"]
    if words.shape == "Y" and len(names) == 2 and set(names) <= MONTHS.keys():
        return _span_of_months(words.values[0], MONTHS[names[0]], MONTHS[names[1]])
    return None


def _quarter_by_its_month(words: _Words) -> Token | None:
    """Mar Qtr 2019 and quarter ended June 2019, as in Australia and New Zealand."""
    names = [name for name in words.names if name not in ("ended", "ending")]
    month = _only_month([name for name in names if PERIODS.get(name) != "Q"])
    if words.shape in ("Y", "n") and len(names) == 2 and month:
        return _with_year(words, "Q", (month + 2) // 3)
    return None


def _numbered_period(words: _Words) -> Token | None:
    """1959Q1, 1Q59, 1959M01, 2020-S1, 2020-W05 and, in Roman figures, 1959:IV."""
    if words.shape not in ("Y", "n", "Yn", "nY", "nn") or not _has_year(words):
        return None
    year, rest = _year_and_rest(words)
    parts = [
        *map(int, rest),
        *(ROMAN[name] for name in words.names if name in ROMAN),
    ]
    names = [name for name in words.names if name not in ROMAN] or ["q"]
    if len(parts) != 1 or len(names) != 1 or names[0] not in PERIODS:
        return None
    if year < 100 and PERIODS[names[0]] != "Q":
        return None
    written = "kw" if names == ["kw"] else words.separator
    return Token(PERIODS[names[0]], year, parts[0], written=written)


def _period_in_words(words: _Words) -> Token | None:
    """First quarter 1959 and second half of 1959."""
    if words.shape != "Y" or len(words.names) != 2:
        return None
    ordinal, period = words.names
    if ordinal in ORDINALS and len(period) > 2 and PERIODS.get(period) in ("Q", "H"):
        return Token(PERIODS[period], words.values[0], ORDINALS[ordinal])
    return None


def _only_month(names: list[str]) -> int | None:
    return MONTHS.get(names[0]) if len(names) == 1 else None


def _has_year(words: _Words) -> bool:
    return any(len(number) > 1 for number in words.numbers)


def _year_and_rest(words: _Words) -> tuple[int, list[str]]:
    """Take the longer number for the year, as in 59Q1, or of two alike the last."""
    year = max(reversed(words.numbers), key=len)
    rest = list(words.numbers)
    rest.remove(year)
    return int(year), rest


def _with_year(words: _Words, kind: Kind, part: int) -> Token | None:
    return Token(kind, words.values[0], part, named=True) if _has_year(words) else None


def _span_of_months(year: int, first: int, last: int) -> Token | None:
    """Return the calendar quarter or half, or the year, that some months make."""
    if not (1 <= first <= 12 and 1 <= last <= 12):
        return None
    length = (last - first) % 12 + 1
    if length == 12:
        return Token("Y", year, total=True)
    if length in (3, 6) and last % length == 0:
        return Token(KIND_OF[12 // length], year, last // length, named=True)
    return None


_RULES_OF_DIGITS = (
    _year,
    _run_together,
    _decimal_year,
    _split_year,
    _year_and_number,
    _part_of_split_year,
    _numbered_months,
    _fraction_of_year,
    _year_first_day,
    _three_numbers,
)
_RULES_WITH_NAMES = (
    _part_of_split_year,
    _whole_year,
    _named_month,
    _day_of_named_month,
    _named_months,
    _quarter_by_its_month,
    _numbered_period,
    _period_in_words,
)
