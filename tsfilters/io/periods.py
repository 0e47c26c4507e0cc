"""Choose the frequency of a file's series, and label their rows with periods."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates import fiscal
from tsfilters.dates.detection import DatedRows
from tsfilters.dates.frequency import (
    BUSINESS_DAILY,
    DAILY,
    PERIOD_CODES,
    QUARTERLY,
    frequency_name,
    same_frequency,
)
from tsfilters.dates.labels import without_remark
from tsfilters.dates.layouts import year_label
from tsfilters.dates.parsing import as_index, periods, resolve
from tsfilters.dates.spacing import (
    DAY,
    WEEKLY,
    is_annual,
    usual_frequency,
    wall_seconds,
)
from tsfilters.dates.spellings import PER_YEAR, Kind, Token
from tsfilters.dates.timeline import date_label
from tsfilters.dates.tokens import Hints, is_whole_year, year_part
from tsfilters.support.messages import in_words, listing, option
from tsfilters.support.typing import IntArray, Mask
from tsfilters.support.warnings import warn

_CODES = {**PERIOD_CODES, 2: "2Q", WEEKLY: "W", BUSINESS_DAILY: "B", DAILY: "D"}
_WEEKDAYS = ("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT")
# A series needs this many values to show a frequency of its own.
_MIN_VALUES = 4
OTHER_FREQUENCY = "These series have another frequency"


class WrongFrequencyError(ValueError):
    """A table has nothing at the frequency that was asked for."""


def _choose(found: Collection[float], wanted: float | None) -> float:
    """Return the one frequency to read, of those that a table has."""
    words = in_words([frequency_name(per_year) for per_year in sorted(found)])
    options = " or ".join(option("freq", _CODES.get(f, f)) for f in sorted(found))
    if wanted is None:
        if len(found) > 1:
            raise ValueError(f"The file mixes {words} data. Choose with {options}.")
        return next(iter(found))
    for per_year in sorted(found, reverse=True):
        if same_frequency(wanted, per_year) or (wanted, per_year) == (
            DAILY,
            BUSINESS_DAILY,
        ):
            return per_year
    raise WrongFrequencyError(
        f"The file has {words} data, and nothing {frequency_name(wanted)}. Pass "
        f"{options}."
    )


class RowDates(NamedTuple):
    """The rows to read, and the position of each one's date in the sorted `dates`."""

    numbers: IntArray
    times: IntArray
    dates: pd.Index


def rows_to_read(dated: DatedRows, wanted: float | None) -> RowDates:
    """Return the rows whose dates are written for one frequency."""
    found = {
        kind: as_index([date for date in dated.dates if date.kind == kind])
        for kind in sorted({date.kind for date in dated.dates})
    }
    only_totals = all(date.total for date in dated.dates if date.kind == "Y")
    if only_totals and len(found) > 1 and wanted != 1:
        found.pop("Y", None)
    kind = _kind_to_read(found, wanted)
    positions = np.full(len(dated.dates), -1)
    is_read = np.array([date.kind == kind for date in dated.dates])
    positions[is_read], dates = found[kind].factorize(sort=True)
    times = positions[dated.codes]
    return RowDates(dated.rows[times >= 0], times[times >= 0], dates)


def _kind_to_read(found: dict[Kind, pd.Index], wanted: float | None) -> Kind:
    if len(found) == 1:
        return next(iter(found))
    by_frequency = {
        PER_YEAR.get(kind) or usual_frequency(dates) or DAILY: kind
        for kind, dates in found.items()
    }
    if len(by_frequency) < len(found):
        raise ValueError(
            "The dates are written in more than one way, such as "
            f"{in_words([date_label(dates[0]) for dates in found.values()])}. Use one "
            "spelling."
        )
    return by_frequency[_choose(by_frequency, wanted)]


def stack_parts(
    frame: pd.DataFrame, hints: Hints, written: list[Token]
) -> pd.DataFrame:
    """Make one series of a table with years down and quarters or months across.

    `written` has the dates of the file, which tell whether its years are fiscal.
    """
    if not is_annual(frame.index) or hints.per_year == 1:
        return frame
    parts = _part_columns(list(frame.columns), hints.per_year)
    if not parts:
        return frame
    years = {date.year: year_label(date) for date in written if date.kind == "Y"}
    cells = [f"{years[y]} {without_remark(p)}" for y in frame.index.year for p in parts]
    order = np.arange(len(cells))
    dates = fiscal.fiscal_to_calendar(resolve(cells, hints), [], order, hints)
    fiscal.check_order(dates, order)
    left_out = list(frame.drop(columns=parts).dropna(axis=1, how="all"))
    if left_out and not (dates[0].split and all(map(is_whole_year, left_out))):
        warn(
            f"Only the columns {parts[0]} to {parts[-1]} were read, as one series. "
            f"Left out: {listing(left_out)}. Read those with {option('freq', 'Y')}, or "
            "delete them."
        )
    values = frame[parts].to_numpy().ravel()
    return pd.DataFrame({"value": values}, as_index(dates)).sort_index()


def _part_columns(names: list[str], wanted: float | None) -> list[str]:
    """Return the twelve months or the four quarters among some names, if any."""
    parts: dict[float, list[str]] = {}
    for name in names:
        if (token := year_part(without_remark(name))) and token.kind in PER_YEAR:
            parts.setdefault(PER_YEAR[token.kind], []).append(name)
    whole = [count for count in (12, 4) if len(parts.get(count, ())) == count]
    # Beside the parts may stand a few totals and averages.
    if not whole or len(names) > sum(map(len, parts.values())) + 3:
        return []
    return parts[wanted if wanted in whole else whole[0]]


def _own_frequencies(frame: pd.DataFrame, usual: float | None) -> pd.Series:
    """Return the frequency of each series, which is the table's unless it shows one."""
    found = pd.Series(usual, frame.columns, dtype=float)
    if usual == 1:
        return found
    dates, seen = frame.index, frame.notna().to_numpy()
    counts = seen.sum(axis=0)
    may_differ = (counts >= _MIN_VALUES) & (counts < len(dates))
    if usual is not None:
        may_differ &= ~_is_consecutive(dates, seen, usual)
    known: dict[bytes, float | None] = {}  # Many series have the same dates.
    for column in np.flatnonzero(may_differ):
        pattern = seen[:, column].tobytes()
        if pattern not in known:
            known[pattern] = usual_frequency(dates[seen[:, column]]) or usual
        found.iloc[column] = known[pattern] or np.nan
    if usual is not None and usual >= BUSINESS_DAILY:
        found[found >= BUSINESS_DAILY] = usual
    return found


def _is_consecutive(dates: pd.Index, seen: Mask, per_year: float) -> Mask:
    """Tell which series have most of their values one period after another."""
    in_periods = np.diff(wall_seconds(dates)) / DAY * per_year / 365
    one_period = (in_periods > 0.7) & (in_periods < 1.15)
    in_step = (seen[1:] & seen[:-1])[one_period].sum(axis=0)
    return 4 * in_step > 3 * seen.sum(axis=0)


def to_period_index(
    frame: pd.DataFrame, wanted: float | None, unnamed: Collection[str]
) -> pd.DataFrame:
    """Return the series of one frequency, on an index of such periods.

    A column of `unnamed` lies past the end of the headings. It is left out if it has
    a lower frequency, as a column of averages does, and is otherwise an error.
    """
    usual = 1 if is_annual(frame.index) else usual_frequency(frame.index)
    found = _own_frequencies(frame, usual)
    for name in unnamed:
        if not found[name] < found.max():
            raise ValueError(
                f"At {date_label(frame[name].first_valid_index())} there are more "
                "values than headings. Put quotes around numbers that hold the "
                "delimiter, or add a heading."
            )
        warn(
            "A column with no heading, and values at a lower frequency, is left out. "
            f"Give it a heading and choose it with {option('freq')}, or delete it."
        )
    found = found.drop(list(unnamed))
    known = {int(per_year) for per_year in found.dropna()}
    # A value beside 2020Q1 is that quarter's, even if its series skips quarters. Days
    # and months may also stand for a longer period, as Mar 2020 does for a quarter.
    is_by_quarter = isinstance(frame.index, pd.PeriodIndex) and usual == QUARTERLY
    if is_by_quarter and QUARTERLY in known and wanted in (None, QUARTERLY):
        found[:], known = QUARTERLY, {QUARTERLY}
    per_year = _choose(known, wanted) if known else wanted
    is_kept = found.isna() | (found == per_year)
    if not is_kept.all():
        warn(on_other_frequencies(list(found.index[~is_kept])))
    kept = frame[found.index[is_kept]]
    if len(known) > 1 or usual != per_year:
        kept = kept.dropna(how="all")
    index = _periods(kept.index, per_year)
    if index.has_duplicates:
        # Series may be dated on different days of the same periods.
        if (clash := kept.notna().groupby(index).sum() > 1).any(axis=None):
            name = clash.any().idxmax()
            remedy = "give that series a file of its own"
            if not known:
                remedy = f"leave out {option('freq')}, which takes no averages"
            raise ValueError(
                f"{name!r} has several values in {clash[name].idxmax()}. Correct the "
                f"dates, or {remedy}."
            )
        return kept.groupby(index).first().rename_axis("date")
    return kept.set_axis(index.rename("date"))


def on_other_frequencies(names: list[str]) -> str:
    """Say which series are left out, as they have no values at the chosen frequency."""
    return (
        f"{OTHER_FREQUENCY}, and are left out: {listing(names)}. "
        f"To get them, read the file again with another {option('freq')}."
    )


def _periods(dates: pd.Index, per_year: float | None) -> pd.PeriodIndex:
    seconds = wall_seconds(dates)
    days = seconds // DAY
    if per_year in (1, 2, 4, 12):
        months = days.view("datetime64[D]").astype("datetime64[M]").view(np.int64)
        ordinals = months // int(12 // per_year)
        return periods(ordinals * (2 if per_year == 2 else 1), _CODES[per_year])
    if per_year is None and isinstance(dates, pd.PeriodIndex):
        return dates
    if per_year is None and len(np.unique(days)) < len(days):
        return periods(seconds, "s")
    index = periods(days, "D")
    return _weeks(index) if per_year == WEEKLY else index


def _weeks(days: pd.PeriodIndex) -> pd.PeriodIndex:
    """Label weekly dates with the calendar weeks that hold them."""
    weekdays = set(days.strftime("%w"))
    if len(weekdays) == 1:
        return days.asfreq(f"W-{_WEEKDAYS[int(weekdays.pop())]}")
    # The weekday moves about, with holidays or because Stata's weeks start anew on
    # each 1 January. End the weeks on a day that opens no false gap.
    steps = (np.diff(days.asi8) + 3) // 7
    for day in _WEEKDAYS:
        weeks = days.asfreq(f"W-{day}")
        if np.array_equal(np.diff(weeks.asi8), steps):
            return weeks
    if steps.min() == 0:  # Series are dated on different days of the same weeks.
        return days.asfreq("W-SUN")
    # Over six years, 52 weeks a year fall a whole week short. The days stay true.
    return days
