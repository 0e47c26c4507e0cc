"""The ways in which one or more columns spell the dates of their rows: a rule each."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.labels import without_remark
from tsfilters.dates.spellings import PER_YEAR, YEARS, Token
from tsfilters.dates.text import joined
from tsfilters.dates.tokens import is_whole_year, is_year_part, tokenize
from tsfilters.io.dated_cells import is_value
from tsfilters.io.day_numbers import as_day
from tsfilters.io.grid.cells import factorized, text_of
from tsfilters.series.dating import dates_if_statas
from tsfilters.series.fields import Field
from tsfilters.support.numbers import parse_number
from tsfilters.support.typing import IntArray, Mask

_YEAR_NUMBER = re.compile(r"([1-9]\d{0,3})(?:\.0)?", re.ASCII)


class Spelt(NamedTuple):
    """How each row spells its date, as codes into the distinct spellings.

    `carried` tells which rows take their year from a row above.
    """

    cells: list[Any]
    codes: IntArray
    carried: Mask

    def respelt(self, rows: Sequence[int] | IntArray, cells: list[Any]) -> "Spelt":
        """Give some rows other spellings."""
        more, distinct = pd.factorize(np.fromiter(cells, object, len(cells)))
        codes = self.codes.copy()
        codes[rows] = len(self.cells) + more
        return self._replace(cells=[*self.cells, *distinct], codes=codes)


def combined(codes: Sequence[IntArray]) -> IntArray:
    """Number the distinct combinations of codes, in the order in which they appear."""
    both = codes[0]
    for more in codes[1:]:
        both = pd.factorize(both * (int(more.max()) + 1) + more)[0]
    return both


def first_rows(codes: IntArray) -> IntArray:
    """Return the first row of each code, where they are numbered as they appear."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))


def last_marked(marked: Mask) -> IntArray:
    """Return for each row the nearest marked one at or above it, or else the first."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), 0))


def as_written(column: np.ndarray) -> Spelt:
    """One whole date in each cell."""
    codes, cells = factorized(column)
    return Spelt(cells, codes, np.zeros(len(column), dtype=bool))


def without_remarks(spelt: Spelt) -> Spelt:
    """2020 (provisional), Q4 flash and Forecast 2021."""
    return spelt._replace(cells=[without_remark(cell) for cell in spelt.cells])


def year_and_parts(columns: Sequence[np.ndarray], role: str | None) -> Spelt:
    """2019 | Q1, or 2019 | 1 | 31. A year may stand once for the rows under it.

    `role` is what the heading of the second column says that it holds.
    """
    years, *parts = (without_remarks(as_written(column)) for column in columns)
    has_year = np.array([cell != "" for cell in years.cells])[years.codes]
    above = years.codes[last_marked(has_year)]
    codes = combined([years.codes, above, *(part.codes for part in parts)])
    labels = [_year_label(cell) for cell in years.cells]
    letter = role if role in PER_YEAR else ""
    cells = []
    for row in first_rows(codes):
        rest = [cell for part in parts if (cell := part.cells[part.codes[row]]) != ""]
        if rest:
            cells.append(joined([labels[above[row]], *rest], letter))
        else:
            cells.append(years.cells[years.codes[row]])
    # A date is the same whether its year is written beside it or above.
    same, distinct = pd.factorize(np.array([cell or "" for cell in cells], object))
    return Spelt(distinct.tolist(), same[codes], ~has_year)


def _year_label(cell: Any) -> Any:
    """Write a year without its footnote, so that a month can follow it."""
    token = tokenize(cell)
    if token and (token.kind == "Y" or token.may_be_split_year):
        return _year_of(token)
    return cell


def _year_of(token: Token) -> str:
    if token.split or token.may_be_split_year:
        return f"{token.year}-{token.year + 1}"
    return f"FY{token.year:02}" if token.fiscal else f"{token.year:02}"


def year_written_once(spelt: Spelt, cells: np.ndarray) -> Spelt:
    """2019 Q1, Q2, Q3 in one column, or 2019 on a row of its own above Q1, Q2, Q3."""
    tokens = [tokenize(cell) for cell in spelt.cells]
    undated = [c for c, token in zip(spelt.cells, tokens, strict=True) if not token]
    parts = set(filter(is_year_part, undated))
    if not parts:
        return spelt
    parts.update(filter(is_whole_year, undated))
    rows, dates, year = [], [], None
    for row, code in enumerate(spelt.codes.tolist()):
        token, cell = tokens[code], spelt.cells[code]
        if token and (token.kind in PER_YEAR or token.may_be_split_year):
            year = _year_of(token)
        elif year and cell in parts:
            rows.append(row)
            dates.append(f"{year} {cell}")
        elif (cells[row] != "").any():
            year = None  # A date in a title does not reach past the headings.
    carried = spelt.carried.copy()
    carried[rows] = True
    return spelt.respelt(rows, dates)._replace(carried=carried)


def date_written_once(spelt: Spelt, cells: np.ndarray, position: int) -> Spelt:
    """2019 | North, then blank | South: one date for a row of each series.

    That is how a pivot table is laid out. The labels must come round again.
    """
    if "" not in spelt.cells or position + 1 == cells.shape[1]:
        return spelt
    is_blank = spelt.codes == spelt.cells.index("")
    if 4 * is_blank.sum() < len(is_blank):
        return spelt
    labels = as_written(cells[:, position + 1])
    counts = np.bincount(labels.codes)
    is_label = [
        count > 1 and cell != "" and not is_value(cell)
        for cell, count in zip(labels.cells, counts, strict=True)
    ]
    continues = is_blank & np.array(is_label)[labels.codes]
    return spelt._replace(codes=spelt.codes[last_marked(~continues)])


def early_years(spelt: Spelt, cells: np.ndarray, role: str | None) -> Spelt:
    """1, 730, 1000, 1820: years of fewer than four digits, as in Maddison's data."""
    years = np.array([_year_number(cell) for cell in spelt.cells])
    early, late = years[(years > 0) & (years < YEARS[0])], years[years >= YEARS[0]]
    if not (early.size and late.size):
        return spelt
    if role != "year":  # They may only count the rows.
        is_ancient = 1 in early and 999 not in early
        if not (is_ancient and (role == "date" or late.min() < 1700)):
            return spelt
    rows = np.flatnonzero(years[spelt.codes])
    if _numbers_the_columns(cells[rows[0]]):
        rows = rows[1:]
    if np.sign(np.diff(years[spelt.codes[rows]])).sum() < 0:
        rows = rows[::-1]
    rising = years[spelt.codes[rows]].tolist()
    found = _early_places(rising)
    return spelt.respelt(rows[found], [Token("Y", rising[i]) for i in found])


def _year_number(cell: Any) -> int:
    found = _YEAR_NUMBER.fullmatch(text_of(cell))
    return int(found[1]) if found and int(found[1]) <= YEARS[-1] else 0


def _numbers_the_columns(row: np.ndarray) -> bool:
    """Tell whether a row is 1, 2, 3, as under the headings of a printed table."""
    texts = [text_of(cell) for cell in row if cell != ""]
    return texts == [str(number) for number in range(1, len(texts) + 1)]


def _early_places(years: list[int]) -> list[int]:
    """Return where short numbers lead up to a later year, and are no typing slip."""
    found, leads_on = [], False
    for i in reversed(range(len(years))):
        year = years[i]
        if year >= YEARS[0]:
            leads_on = True
        elif leads_on:
            following = years[i + 1]
            before = years[i - 1] if i else 0
            fills_a_hole = before >= YEARS[0] and following - before in (1, 2)
            is_slip = following >= YEARS[0] and (
                fills_a_hole or _is_cut_short(year, following - 1)
            )
            leads_on = year <= following and not is_slip
            if leads_on:
                found.append(i)
    return found


def _is_cut_short(number: int, year: int) -> bool:
    """Tell whether a number is a year that has lost digits, as 99 or 199 for 1999."""
    if number <= 9 or number == year:
        return False
    return bool(re.search(".*".join(str(number)), str(year)))


def day_numbers(spelt: Spelt, epoch: int) -> Spelt:
    """43466, which a spreadsheet shows as 1 January 2019."""
    return spelt._replace(cells=[as_day(cell, epoch) for cell in spelt.cells])


def stata_periods(column: np.ndarray, heading_row: int, chosen: bool) -> Spelt | None:
    """236 under qdate, which Stata shows as 2019q1. The rule is that of a DataFrame.

    `chosen` tells that the user has named the column.
    """
    spelt, heading = as_written(column), column[heading_row]
    numbers = np.array([parse_number(c, ".") for c in spelt.cells], float)[spelt.codes]
    rows = np.flatnonzero(~np.isnan(numbers))
    rows = rows[rows > heading_row]
    dates = dates_if_statas(Field(heading, pd.Index(numbers[rows]), 0), chosen)
    if dates is None:
        return None
    codes, distinct = dates.factorize()
    tokens = _as_tokens(distinct)
    return spelt.respelt(rows, [tokens[code] for code in codes])


def _as_tokens(dates: pd.Index) -> list[Token]:
    if not isinstance(dates, pd.PeriodIndex):
        return [Token("D", day.year, day.month, day.day) for day in dates]
    if dates.dtype == pd.PeriodDtype("M"):
        return [Token("M", date.year, date.month) for date in dates]
    if dates.dtype == pd.PeriodDtype("Q"):
        return [Token("Q", date.year, date.quarter) for date in dates]
    return [Token("H", date.year, (date.quarter + 1) // 2) for date in dates]
