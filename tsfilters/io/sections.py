"""Lines such as Exports,,, that head the series under them, where dates run across."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tsfilters.io.dated_cells import DatedCells
from tsfilters.io.grid.cells import text_of


def sections_of(
    table: DatedCells, columns: Sequence[int], names: list[str]
) -> list[list[str]]:
    """Return the section of each series, and then the part that holds that section.

    Sections may come round again, as Exports does under US and under UK. Parts do not.
    """
    titles = _without_empty_series(_titles(table), columns, names)
    counts = Counter(titles.values())
    parts = {line: title for line, title in titles.items() if counts[title] == 1}
    return [_last_before(titles, columns), _last_before(parts, columns)]


def _titles(table: DatedCells) -> dict[int, str]:
    """Return the label of each line that has no values, or that repeats the dates."""
    top, body = max(table.date_columns), table.cells[table.rows]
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
    current = [""]
    for line in range(max(columns)):
        current.append(titles.get(line, current[-1]))
    return [current[line] for line in columns]
