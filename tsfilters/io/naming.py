"""Name the series of a table from its headings and keys."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from typing import Any, NamedTuple

from tsfilters.dates.tokens import tokenize
from tsfilters.dates.words import role_of
from tsfilters.io.dated_cells import DatedCells
from tsfilters.io.grid.cells import text_of
from tsfilters.io.heading_words import is_unit, is_variable, mentions_measure
from tsfilters.io.sections import sections_of
from tsfilters.support.numbers import is_numeric

_CODE = re.compile(r"(id|code|key|mnemonic|ticker)$", re.IGNORECASE)
_LABEL = re.compile(
    r"title|label|name|series|variable|libell|titre|bezeichnung|nombre", re.IGNORECASE
)


def distinct_names(fields: Sequence[Sequence[str]]) -> list[str]:
    """Give each series a different name, from some fields or else with a number."""
    return _numbered(_from_fields(fields))


def _from_fields(fields: Sequence[Sequence[str]]) -> list[str]:
    """Name some series by the first field, and by those others that tell them apart.

    A field of numbers, such as line numbers, is added only to repeated names.
    """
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
        names[i] = name or f"series {i + 1}"
        while names[i] in taken:
            copies[name] = copies.get(name, 1) + 1
            names[i] = f"{name} ({copies[name]})"
        taken.add(names[i])
    return names


def _is_all_numbers(field: Sequence[str]) -> bool:
    return all(map(is_numeric, field))


def _join(name: str, more: str) -> str:
    return ", ".join(filter(None, [name, more]))


class _Stub(IntEnum):
    """What stands over the dates in a row of headings, from least to most telling."""

    OTHER = 0
    LABEL = 1
    CODE = 2
    BLANK = 3
    DATE = 4


class _RankDown(NamedTuple):
    """How well a row names the series where dates run down. The greatest wins."""

    is_mostly_filled: bool
    is_heading: bool
    stub: _Stub
    preference: int


class _RankAcross(NamedTuple):
    """How well a column names the series where dates run across. The greatest wins."""

    is_mostly_filled: bool
    has_words: bool
    varies: bool
    nearness_to_left: int


def _stub(cell: Any, headings: list[Any]) -> _Stub:
    text = text_of(cell)
    if role_of(text) and not all(map(tokenize, headings)):
        return _Stub.DATE
    if not text:
        return _Stub.BLANK
    if _CODE.search(text):
        return _Stub.CODE
    return _Stub.LABEL if _LABEL.search(text) else _Stub.OTHER


def heading_rows(table: DatedCells, columns: Sequence[int]) -> list[int]:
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
        if table.across:
            return _RankAcross(is_mostly_filled, has_words, len(set(cells)) > 1, -row)
        stub = _stub(head[row, table.date_columns[0]], cells)
        is_heading = stub == _Stub.DATE or (has_words and row > end_of_titles)
        # Of two alike, the one next to the data; but a title comes before its unit.
        preference = row if stub in (_Stub.DATE, _Stub.OTHER) else -row
        return _RankDown(is_mostly_filled, is_heading, stub, preference)

    return sorted(rows, key=rank, reverse=True)


def column_names(table: DatedCells, columns: Sequence[int]) -> list[str]:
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
    fields = [_as_above(written[best], lower)]
    subjects = [written[row] for row in others if _adjoins(table, row, best)]
    fields = _subjects_before_units(fields[0], subjects)
    for row in others:
        if table.across:
            fields.append(_carried(written[row]))
        else:
            fields.append(_spanned(written[row], fields[0], columns))
    names = _from_fields(fields)
    if table.across and len(set(names)) < len(names):
        for sections in sections_of(table, columns, names):
            names = _told_apart(names, sections)
    return _numbered(names)


def _adjoins(table: DatedCells, row: int, other: int) -> bool:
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
    rest = [name for name in names if not is_unit(name)]
    if not rest:
        subjects = _carried(subjects)
    # If half are units, so are the rest, unless they say what they measure.
    is_row_of_units = 2 * len(rest) <= len(names) and all(subjects)
    if is_row_of_units and not any(map(mentions_measure, rest)):
        return [subjects, names]
    first, second = list(names), [""] * len(names)
    for i, (subject, name) in enumerate(zip(subjects, names, strict=True)):
        if is_unit(name) and mentions_measure(subject):
            first[i], second[i] = subject, name
    return [first, second]


def _has_subjects(row: list[str]) -> bool:
    """Tell whether a row may say what the series are, unlike one of sources or sums."""
    filled = [cell for cell in row if cell]
    if len(filled) > 1 and len(set(filled)) == 1:
        return False
    return not any(is_numeric(c) or tokenize(c) or is_unit(c) for c in filled)


def _told_apart(names: list[str], more: list[str]) -> list[str]:
    """Add a label to each repeated name, where that tells its series apart."""
    labels = Counter(name for name, _ in set(zip(names, more, strict=True)))
    return [
        _join(name, label) if labels[name] > 1 else name
        for name, label in zip(names, more, strict=True)
    ]


def _carried(labels: list[str]) -> list[str]:
    """Fill each blank with the label before it."""
    carried = [""]
    for label in labels:
        carried.append(label or carried[-1])
    return carried[1:]


def _as_above(labels: list[str], lower: list[list[str]]) -> list[str]:
    """Employment | Adjusted, and then blank | Trend: the second is Employment too."""
    carried = _carried(labels)
    for i, label in enumerate(labels):
        if not label and not any(f[i] and not is_numeric(f[i]) for f in lower):
            carried[i] = ""
    return carried


def _spanned(upper: list[str], names: list[str], columns: Sequence[int]) -> list[str]:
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
                or _is_set_off(columns, start, i)
                or _has_own_subject(names[i], names[start], headings, counts)
                or _is_another_variable(upper[start], names[start:i], names[i], counts)
            )
            if not stands_alone:
                spanned[i] = upper[start]
    return spanned


def _is_set_off(columns: Sequence[int], start: int, i: int) -> bool:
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
    if not (is_variable(name) and mentions_measure(heading)):
        return False
    parts = [other for other in before if counts[other] > 1]
    return bool(parts) and not any(map(is_variable, parts))


def _has_own_subject(
    name: str, first: str, headings: set[str], counts: Counter[str]
) -> bool:
    """Tell whether a name is whole in itself, as World GDP is beside East and West."""
    if counts[first] == 1:
        return False
    return any(heading in name.casefold() for heading in headings if len(heading) > 2)
