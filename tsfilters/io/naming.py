"""Name the series of a table from its headings, keys and sections."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from typing import Any, NamedTuple

from tsfilters.dates.tokens import tokenize
from tsfilters.dates.words import role_of
from tsfilters.io.grid.cells import text_of
from tsfilters.io.table import DatedTable
from tsfilters.support.numbers import is_numeric

# The OECD indents the members of a group with dots.
_INDENT = re.compile(r"^(?:[·•∙‧・]\s*)+")
_CODE = re.compile(r"(id|code|key|mnemonic|ticker)$", re.IGNORECASE)
_LABEL = re.compile(
    r"title|label|name|series|variable|libell|titre|bezeichnung|nombre", re.IGNORECASE
)

_UNIT_WORDS = {
    *("bn", "bil", "bln", "billion", "mn", "mln", "mil", "mill", "million", "trillion"),
    *("tn", "thousand", "ths", "thous", "mio", "mrd", "tsd", "crore", "lakh", "000"),
    *("%", "percent", "percentage", "pct", "cent", "prozent", "pp", "point", "index"),
    *("person", "people", "number", "unit", "tonne", "barrel", "ratio", "yoy"),
    *("qoq", "saar", "$", "€", "£", "¥"),
}
# These make a unit only with one of the above: USD alone may name an exchange rate.
_QUALIFIERS = {
    *("usd", "eur", "gbp", "jpy", "chf", "cad", "aud", "nzd", "cny", "inr", "lcu"),
    *("dollar", "euro", "pound", "yen", "rupee", "rs", "us", "m", "b", "k", "s"),
    *("of", "in", "at", "per", "current", "constant", "chained", "price", "annual"),
    *("change", "rate", "seasonally", "not", "national", "local", "currency"),
    *("sa", "nsa", "adjusted", "year", "on", "previous", "p", "a", "y", "o", "q"),
}
_WORD = re.compile(r"[^\W\d_]+|\d+|[%$€£¥]")
_SHARE = re.compile(r"\(?(in )?(%|per ?cent(age)?) of( \w+){1,3}\)?")
_BASE = re.compile(r"\(?(index\W*)?([a-z]{3,9} )?\d{4}[\dqm :/–-]*= ?100\)?")
_PRICES = re.compile(r"\(?(at )?(current|constant|chained|\d{4})( \d{4})? \w+\)?")

_VARIABLES = (
    "gdp|gnp|gni|gva|cpi|hicp|ppi|population|inflation|unemployment|employment|"
    "labou?r force|exports|imports|consumption|investment|wages|productivity|"
    "industrial production|(interest|exchange|policy) rates?|money supply|oil price"
)
_VARIABLE = re.compile(rf"((real|nominal|total|world) )?({_VARIABLES})\b.*")
_MEASURE = re.compile(
    rf"\b({_VARIABLES}|prices?|sales|output|production|income|earnings|revenues?|"
    r"spending|expenditures?|debt|credit|trade|hours|jobs)\b"
)


def distinct_names(fields: Sequence[Sequence[str]]) -> list[str]:
    """Give each series a different name, from some fields or else with a number."""
    return _numbered(_from_fields(fields))


def _from_fields(fields: Sequence[Sequence[str]]) -> list[str]:
    """Name some series by the first field, and by those others that tell them apart.

    A field of numbers, such as line numbers, is added only to repeated names.
    """
    fields = [[_INDENT.sub("", label) for label in field] for field in fields]
    names = list(fields[0])
    for field in sorted(fields[1:], key=_is_all_numbers):
        counts, only_repeats = Counter(names), _is_all_numbers(field)
        longer = [
            name if only_repeats and counts[name] == 1 else _join(name, more)
            for name, more in zip(names, field, strict=True)
        ]
        if len(set(longer)) > len(counts):
            names = longer
    return names


def _numbered(given: list[str]) -> list[str]:
    """Number the series that have no name, or one that is taken."""
    names = list(given)
    taken: set[str] = set()
    copies: dict[str, int] = {}
    for i, name in enumerate(names):
        names[i] = name = name or f"series {i + 1}"
        while names[i] in taken:
            copies[name] = copies.get(name, 1) + 1
            names[i] = f"{name} ({copies[name]})"
        taken.add(names[i])
    return names


def _is_all_numbers(field: Sequence[str]) -> bool:
    return all(map(is_numeric, field))


def _join(name: str, more: str) -> str:
    return ", ".join(filter(None, [name, more]))


class _CornerCell(IntEnum):
    """What stands over the dates in a row of headings. The greatest marks names."""

    OTHER = 0
    LABEL = 1
    CODE = 2
    BLANK = 3
    DATE = 4


class _RankDown(NamedTuple):
    """How well a row names the series where dates run down. The greatest wins."""

    is_mostly_filled: bool
    is_heading: bool
    stub: _CornerCell
    preference: int


class _RankAcross(NamedTuple):
    """How well a column names the series where dates run across. The greatest wins."""

    is_mostly_filled: bool
    has_words: bool
    varies: bool
    nearness_to_left: int


def _stub(cell: Any, headings: list[Any]) -> _CornerCell:
    text = text_of(cell)
    if role_of(text) and not all(map(tokenize, headings)):
        return _CornerCell.DATE
    if not text:
        return _CornerCell.BLANK
    if _CODE.search(text):
        return _CornerCell.CODE
    return _CornerCell.LABEL if _LABEL.search(text) else _CornerCell.OTHER


def heading_rows(table: DatedTable, columns: Sequence[int]) -> list[int]:
    """Return the rows above the data that head these columns, the best first."""
    head = table.head
    filled = [[cell for cell in row if cell != ""] for row in head[:, list(columns)]]
    rows = [row for row, cells in enumerate(filled) if cells]
    # A blank line ends the titles and notes.
    blank = [row for row in range(max(rows, default=0)) if (head[row] == "").all()]
    end_of_titles = max(blank, default=-1)

    def rank(row: int) -> _RankDown | _RankAcross:
        cells = filled[row]
        is_mostly_filled = 2 * len(cells) > len(columns)
        has_words = not all(is_numeric(cell) or tokenize(cell) for cell in cells)
        if table.view.across:
            return _RankAcross(is_mostly_filled, has_words, len(set(cells)) > 1, -row)
        stub = _stub(head[row, table.date_columns[0]], cells)
        is_heading = stub == _CornerCell.DATE or (has_words and row > end_of_titles)
        # Of two alike, the one next to the data; but a title comes before its unit.
        preference = row if stub in (_CornerCell.DATE, _CornerCell.OTHER) else -row
        return _RankDown(is_mostly_filled, is_heading, stub, preference)

    return sorted(rows, key=rank, reverse=True)


def column_names(table: DatedTable, columns: Sequence[int]) -> list[str]:
    """Return a different name for each of these columns."""
    rows = heading_rows(table, columns)
    if not rows:
        return distinct_names([[""] * len(columns)])
    head = table.head
    written = {
        row: [text_of(cell) for cell in head[row, list(columns)]] for row in rows
    }
    best, *others = rows
    # A blank in the best row means "as above" only where a later one tells more.
    lower = [written[row] for row in others if row > best]
    fields = [_filled_from_above(written[best], lower)]
    subjects = [written[row] for row in others if _adjoins(table, row, best)]
    fields = _subjects_before_units(fields[0], subjects)
    for row in others:
        if table.view.across:
            fields.append(_forward_filled(written[row]))
        else:
            fields.append(_fill_merged_headings(written[row], fields[0], columns))
    names = _from_fields(fields)
    if table.view.across and len(set(names)) < len(names):
        for sections in _sections_of(table, columns, names):
            names = _disambiguated(names, sections)
    return _numbered(names)


def _adjoins(table: DatedTable, row: int, other: int) -> bool:
    """Tell whether no blank line parts two rows of headings, as it would a title."""
    between = table.head[min(row, other) : max(row, other)]
    return not (between == "").all(axis=1).any()


def _subjects_before_units(names: list[str], rows: list[list[str]]) -> list[list[str]]:
    """GDP over bn USD, and CPI over 2015=100: the series are GDP and CPI.

    Return the fields to name them by. Names that repeat get their subjects anyway.
    """
    subjects = next(filter(_has_subjects, rows), None)
    if subjects is None or len(set(names)) < len(names):
        return [names]
    rest = [name for name in names if not _is_unit(name)]
    if not rest:
        subjects = _forward_filled(subjects)
    # If half are units, so are the rest, unless they say what they measure.
    is_row_of_units = 2 * len(rest) <= len(names) and all(subjects)
    if is_row_of_units and not any(map(_mentions_measure, rest)):
        return [subjects, names]
    first, second = list(names), [""] * len(names)
    for i, (subject, name) in enumerate(zip(subjects, names, strict=True)):
        if _is_unit(name) and _mentions_measure(subject):
            first[i], second[i] = subject, name
    return [first, second]


def _has_subjects(row: list[str]) -> bool:
    """Tell whether a row may say what the series are, unlike one of sources or sums."""
    filled = [cell for cell in row if cell]
    if len(filled) > 1 and len(set(filled)) == 1:
        return False
    return not any(is_numeric(c) or tokenize(c) or _is_unit(c) for c in filled)


def _disambiguated(names: list[str], more: list[str]) -> list[str]:
    """Add a label to each repeated name, where that tells its series apart."""
    labels = Counter(name for name, _ in set(zip(names, more, strict=True)))
    return [
        _join(name, label) if labels[name] > 1 else name
        for name, label in zip(names, more, strict=True)
    ]


def _forward_filled(labels: list[str]) -> list[str]:
    """Fill each blank with the label before it."""
    carried = [""]
    for label in labels:
        carried.append(label or carried[-1])
    return carried[1:]


def _filled_from_above(labels: list[str], lower: list[list[str]]) -> list[str]:
    """Employment | Adjusted, and then blank | Trend: the second is Employment too."""
    carried = _forward_filled(labels)
    for i, label in enumerate(labels):
        if not label and not any(f[i] and not is_numeric(f[i]) for f in lower):
            carried[i] = ""
    return carried


def _fill_merged_headings(
    upper: list[str], names: list[str], columns: Sequence[int]
) -> list[str]:
    """Repeat each heading that is written once over the columns that it spans."""
    starts = [i for i, heading in enumerate(upper) if heading]
    groups = list(pairwise([*starts, len(upper)]))
    # No next heading ends the last group, which is taken to be no wider than others.
    widest = max((end - start for start, end in groups[:-1]), default=len(upper))
    headings = {upper[start].casefold() for start in starts}
    counts, spanned = Counter(names), list(upper)
    for start, end in groups:
        for i in range(start + 1, end):
            stands_alone = counts[names[i]] == 1 and (
                i - start >= widest
                or _follows_blank_column(columns, start, i)
                or _has_own_subject(names[i], names[start], headings, counts)
                or _is_another_variable(upper[start], names[start:i], names[i], counts)
            )
            if not stands_alone:
                spanned[i] = upper[start]
    return spanned


def _follows_blank_column(columns: Sequence[int], start: int, i: int) -> bool:
    """Tell whether a column lies beyond a gap, in a group that otherwise has none."""
    return i > start + 1 and (
        columns[start + 1] - columns[start]
        < max(after - before for before, after in pairwise(columns[start : i + 1]))
    )


def _is_another_variable(
    heading: str, before: list[str], name: str, counts: Counter[str]
) -> bool:
    """Tell whether a variable follows the parts of another, as Population may Exports'.

    Only the words can tell: France after US and UK, under GDP, is laid out alike.
    """
    if not (_is_variable(name) and _mentions_measure(heading)):
        return False
    parts = [other for other in before if counts[other] > 1]
    return bool(parts) and not any(map(_is_variable, parts))


def _has_own_subject(
    name: str, first: str, headings: set[str], counts: Counter[str]
) -> bool:
    """Tell whether a name is whole in itself, as World GDP is beside East and West."""
    if counts[first] == 1:
        return False
    return any(heading in name.casefold() for heading in headings if len(heading) > 2)


def _sections_of(
    table: DatedTable, columns: Sequence[int], names: list[str]
) -> list[list[str]]:
    """Return the section of each series, and then the part that holds that section.

    Sections may repeat, as Exports does under US and under UK. Parts do not.
    """
    titles = _without_empty_series(_titles(table), columns, names)
    counts = Counter(titles.values())
    parts = {line: title for line, title in titles.items() if counts[title] == 1}
    return [_last_before(titles, columns), _last_before(parts, columns)]


def _titles(table: DatedTable) -> dict[int, str]:
    """Return the label of each line that has no values, or that repeats the dates."""
    top, body = max(table.date_columns), table.view.cells[table.dated.rows]
    is_title = (body == "").all(axis=0)
    has_dates = (body == body[:, [top]]).all(axis=0)
    if has_dates.sum() > 1:
        is_title |= has_dates
    titles = {}
    for line in range(top, len(is_title)):
        labels = [cell for cell in table.head[:, line] if cell != ""]
        if is_title[line] and labels:
            titles[line] = text_of(labels[0]).rstrip(": ")
    return titles


def _without_empty_series(
    titles: dict[int, str], columns: Sequence[int], names: list[str]
) -> dict[int, str]:
    """Drop a label that stands between two series which elsewhere follow each other."""
    neighbours = list(zip(pairwise(columns), pairwise(names), strict=True))
    adjoining = {pair for (above, below), pair in neighbours if below == above + 1}
    empty = {
        line
        for (above, below), pair in neighbours
        if pair in adjoining
        for line in range(above + 1, below)
    }
    return {line: title for line, title in titles.items() if line not in empty}


def _last_before(titles: dict[int, str], columns: Sequence[int]) -> list[str]:
    current = _forward_filled([titles.get(line, "") for line in range(max(columns))])
    return [current[line - 1] for line in columns]


def _is_unit(heading: str) -> bool:
    """Tell whether a heading is only a unit, as bn USD, % of GDP and 2015=100 are."""
    text = heading.casefold()
    if _SHARE.fullmatch(text) or _BASE.fullmatch(text):
        return True
    words = {_singular(word) for word in _WORD.findall(text)}
    others = {word for word in words - _UNIT_WORDS - _QUALIFIERS if not word.isdigit()}
    return not others and bool(words & _UNIT_WORDS or _PRICES.fullmatch(text))


def _singular(word: str) -> str:
    return word if word in _UNIT_WORDS | _QUALIFIERS else word.removesuffix("s")


def _is_variable(heading: str) -> bool:
    """Tell whether a heading is a well-known variable, as Population and CPI are."""
    return bool(_VARIABLE.fullmatch(heading.casefold()))


def _mentions_measure(heading: str) -> bool:
    """Tell whether a heading says what is measured, rather than where or for whom."""
    return bool(_MEASURE.search(heading.casefold()))
