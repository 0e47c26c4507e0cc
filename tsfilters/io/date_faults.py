"""Say why no dates were found, or why those found are too much of a guess."""

import re
from typing import NamedTuple

from tsfilters.dates.labels import without_remark
from tsfilters.dates.tokens import tokenize
from tsfilters.io.date_columns import SEARCHED, Survey
from tsfilters.io.dated_cells import DatedCells, NoTableError, Turned
from tsfilters.io.day_numbers import may_be_day_numbers
from tsfilters.io.grid.cells import text_of
from tsfilters.support.messages import option, quoted
from tsfilters.support.numbers import is_numeric

_NEARLY_A_NUMBER = re.compile(r"[-+(<>~$€£¥ ]*\d\S*( \S+)?")


class Surveyed(NamedTuple):
    """A grid seen in one direction, and the columns that were searched for dates."""

    view: Turned
    columns: list[Survey]


def _has_digit(cell: object) -> bool:
    return any(character.isdigit() for character in str(cell))


def _unread_dates(side: Surveyed, column: Survey) -> str | None:
    """Say what is wrong with a column that is headed as the dates and has figures."""
    if not column.is_headed or column.heading_row is None:
        return None
    top = column.heading_row + 1
    below = column.column[top : top + SEARCHED]
    figures = [row for row, cell in enumerate(below) if _has_digit(cell)]
    unread = [row for row in figures if not tokenize(without_remark(below[row]))]
    if 2 * len(unread) <= (below != "").sum():
        return None
    cell = below[unread[0]]
    remedy = "Write the dates as 1959Q1, 1959-01 or 1959-01-31"
    if may_be_day_numbers(column.sample):
        remedy = (
            "If these are day numbers, format them as dates and save the file again"
        )
    elif text_of(cell).lstrip("-").isdecimal():
        remedy += ", head Stata's counts qdate, mdate or the like"
    return (
        f"In {side.view.where(top + unread[0], column.position)}, "
        f"{quoted(text_of(cell))} is not a date, though it is headed "
        f"{quoted(column.column[top - 1])}. {remedy}, or name the true dates with "
        f"{option('date')}."
    )


def refuse_guess(table: DatedCells, down: Surveyed, across: Surveyed) -> None:
    """Refuse to take a named series for the dates while others are headed as such."""
    own, other = (across, down) if table.across else (down, across)
    guess = own.columns[table.date_columns[0]]
    if len(table.date_columns) > 1 or guess.hints_at_dates:
        return
    labels = [cell for cell in guess.column[: table.rows[0]] if cell != ""]
    if not labels or not all(map(is_numeric, guess.column[table.rows[:SEARCHED]])):
        return
    for column in own.columns[: guess.position]:
        if column.counter_row is not None and column.as_stata_periods(chosen=True):
            heading = column.column[column.counter_row]
            raise ValueError(
                f"The dates may be Stata's counts under {quoted(heading)}, or the "
                f"numbers under {quoted(labels[-1])}. Choose with {option('date')}."
            )
    rivals = [(own, column) for column in own.columns]
    # The guess may also be one row of data, whose own date could not be read.
    rivals += [
        (other, column)
        for column in other.columns[: table.rows[0]]
        if _has_digit(column.column[guess.position])
    ]
    for side, column in rivals:
        if fault := _unread_dates(side, column):
            raise ValueError(fault)


def why_no_table(down: Surveyed, across: Surveyed) -> NoTableError:
    """Point to a cell, if there are dates without numbers, or the reverse."""
    for side in (down, across):
        for column in side.columns:
            if fault := _unread_dates(side, column) or _unread_value(side, column):
                return NoTableError(fault)
    return NoTableError(
        "No dates with numbers beside them were found. The file needs a column or row "
        f"of dates such as 1959Q1, 1959-01-31 or 1959; check also {option('sep')} and "
        f"{option('date')}."
    )


def _unread_value(side: Surveyed, column: Survey) -> str | None:
    """Say what is wrong with the first cell beside some dates that is like 1.5M."""
    if not column.holds_dates or len(column.dates) < 2:
        return None
    for row, cells in enumerate(side.view.cells[:SEARCHED, :SEARCHED]):
        if not tokenize(cells[column.position]):
            continue
        for place, cell in enumerate(cells):
            is_like = _NEARLY_A_NUMBER.fullmatch(str(cell))
            if is_like and not (is_numeric(cell) or tokenize(cell)):
                return (
                    f"In {side.view.where(row, place)}, {quoted(cell)} is not a "
                    "number. Write the numbers in full, with no unit; check also "
                    f"{option('sep')}."
                )
    return None
