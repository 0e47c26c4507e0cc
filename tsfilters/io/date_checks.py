"""Refuse a table whose values would land on doubtful dates, or be dropped unseen."""

import re
from difflib import get_close_matches
from typing import Any

import numpy as np

from tsfilters.dates.fiscal import JANUARY, SubPeriods
from tsfilters.dates.labels import Mention, mentioned_date
from tsfilters.dates.spellings import Token
from tsfilters.dates.tokens import is_year_part, tokenize
from tsfilters.dates.words import MONTHS
from tsfilters.io.dated_cells import DatedCells, is_value
from tsfilters.io.fiscal_labels import has_fiscal_labels
from tsfilters.io.grid.cells import text_of
from tsfilters.support.messages import option, quoted
from tsfilters.support.numbers import is_numeric

# A label of this many words, outside brackets, is a sentence.
_SENTENCE = 5


def check_dates(table: DatedCells) -> None:
    """Make all the checks on the dates of a table."""
    _check_strays(table)
    _check_carried_years(table)
    _check_unsplit_fiscal_years(table)


def _check_strays(table: DatedCells) -> None:
    """Refuse a row that has numbers and no date, unless it is a heading or a note."""
    first, last = table.rows[0], table.rows[-1]
    beside = np.delete(np.arange(table.cells.shape[1]), table.date_columns)
    is_plain = table.turn(table.grid.is_plain)[last]
    valued = [i for i in beside if is_plain[i] or is_value(table.cells[last, i])]
    for row in table.undated_rows:
        numbers = [cell for cell in table.cells[row, beside] if is_numeric(cell)]
        if not numbers:
            continue
        parts = table.cells[row, table.date_columns]
        spelt = " ".join(text_of(cell) for cell in parts if cell != "")
        runs_on = row == last + 1 and not spelt
        is_like_data = any(map(is_numeric, table.cells[row, valued])) and (
            runs_on or is_year_part(spelt) or _is_mistyped_date(spelt)
        )
        inside = first < row < last
        if inside or is_like_data or _continues_dates(table, row, spelt, numbers):
            found = f"{quoted(spelt)} is not a date" if spelt else "there is no date"
            raise ValueError(
                f"In {table.where(row, table.date_columns[0])}, {found}, but there are "
                "numbers beside it. Correct the date, or delete those cells."
            )


def _continues_dates(
    table: DatedCells, row: int, label: str, numbers: list[Any]
) -> bool:
    """Tell whether a row beyond the table, such as 2020 (so far), carries it on."""
    near, far = (0, -1) if row < table.rows[0] else (-1, 0)
    adjoins = abs(row - table.rows[near]) == 1
    end, other_end = (table.dates[table.codes[i]] for i in (near, far))
    words = re.sub(r"\(.*\)", "", label).split()
    if len(words) >= _SENTENCE and all(_is_year_near(n, end) for n in numbers):
        return False  # A comma has cut the year off "... is due in March, 2021".
    if adjoins and _continues_count(label, table, table.rows[near]):
        return True
    mention = mentioned_date(label)
    if mention is None:  # Q4 (so far), under a year that is written once
        is_part = bool(words) and is_year_part(words[0])
        return is_part and adjoins and bool(table.carried.any())
    if (end.year, end.place) >= (other_end.year, other_end.place):
        return (mention.opens or adjoins) and _is_later(mention, end)
    return mention.opens and adjoins and _is_just_before(mention.date, end)


def _is_year_near(number: Any, end: Token) -> bool:
    date = tokenize(number)
    return date is not None and date.kind == "Y" and abs(date.year - end.year) <= 10


def _continues_count(label: str, table: DatedCells, row: int) -> bool:
    """Tell whether a label follows a row's count, as 238 (flash) does Stata's 237."""
    cell = table.cells[row, table.date_columns[0]]
    count, opening = text_of(cell), re.match(r"\d+", label)
    if not (opening and count.isdecimal()) or tokenize(cell):
        return False
    return len(opening[0]) == len(count) > 1


def _years_after(date: Token, end: Token) -> int:
    """Count the years from one date to another, which may lack its century."""
    years = date.year - end.year
    return years if date.year >= 100 else (years + 50) % 100 - 50


def _is_later(mention: Mention, end: Token) -> bool:
    date = mention.date
    if end.kind == "Y" or date.kind == "Y":
        return _years_after(date, end) > 0
    if date.kind == end.kind and date.year >= 100 and not end.split:
        return date.place > end.place
    # Only the whole column could settle 3/1/2020 or 2019-20 Q4. Its year has to do.
    return mention.opens and abs(_years_after(date, end)) <= 1


def _is_just_before(date: Token, end: Token) -> bool:
    if end.kind == "Y":
        return _years_after(date, end) < 0
    return date.kind != "Y" and _years_after(date, end) in (-1, 0)


def _is_mistyped_date(text: str) -> bool:
    """Tell 2OO1Q3 and Febuary from the label of a note or a total."""
    if len(text) > 5 and get_close_matches(text.lower(), MONTHS, 1, cutoff=0.85):
        return True
    return len(text) <= 20 and len(re.findall(r"\d", text)) >= max(3, len(text) / 3)


def _fiscal_remedy(table: DatedCells) -> str:
    if has_fiscal_labels(table.dates):
        return (
            "If each fiscal year is named for the year in which it ends, give the "
            f"month in which it begins with {option('fiscal_start')}."
        )
    return (
        "Write the calendar year beside each date, or a fiscal year in full, as "
        "2019-20."
    )


def _check_carried_years(table: DatedCells) -> None:
    """Refuse a year that is written once, if the dates it is carried to turn back."""
    direction = None
    for i in np.flatnonzero(table.carried[1:]) + 1:
        before, date = (table.dates[code] for code in table.codes[i - 1 : i + 1])
        if date.kind != before.kind or date.place == before.place:
            continue
        rises = date.place > before.place
        if direction not in (None, rises):
            raise ValueError(
                f"In {table.where(table.rows[i], table.date_columns[0])} there is no "
                "year, and the last one given would put the dates out of order. "
                + _fiscal_remedy(table)
            )
        direction = rises


def _check_unsplit_fiscal_years(table: DatedCells) -> None:
    """Refuse 2019 April to 2019 March, which may begin or end in 2019."""
    for kind in ("M", "Q"):
        if not any(date.kind == kind and not date.split for date in table.dates):
            continue
        parts = SubPeriods(table.dates, table.codes, kind)
        starts = parts.possible_starts()
        if JANUARY in starts or len(parts.months) * parts.length < 12:
            continue
        for start in starts:
            steps = np.diff(parts.placed(start))
            if (abs(steps) == parts.length).mean() > 0.7:
                raise ValueError(
                    f"The rows of each year run from month {start} into the next "
                    "calendar year, which leaves open the year of each. "
                    + _fiscal_remedy(table)
                )
