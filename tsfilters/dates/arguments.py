"""One date that is given as an argument, as to `exclude` or `breaks`."""

import datetime as dt
import re
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.dates.parsing import Hints, parse_dates
from tsfilters.dates.spacing import offset_frequency
from tsfilters.dates.tokens import AmbiguousDatesError
from tsfilters.support.messages import option, option_name, quoted

# In a file, 2008-2009 is one fiscal year. As an argument it is meant for two years.
_TWO_YEARS = re.compile(r"\s*\d{4}\s*[-/]\s*\d{4}\s*")


def parse_label(
    name: str, label: Any, dates: pd.Index, per_year: float | None
) -> pd.Index:
    """Return an index of the one period or instant that a label means."""
    if isinstance(label, pd.Period):
        return pd.PeriodIndex([label])
    if isinstance(label, str) and (week := _week(label)):
        return pd.PeriodIndex([week])
    if isinstance(label, str) and _TWO_YEARS.fullmatch(label) and per_year != 1:
        raise ValueError(not_a_date(name, label))
    try:
        hints = Hints(per_year if (per_year or 0) <= 12 else None)
        parsed = parse_dates(np.array([label], dtype=object), hints)
    except AmbiguousDatesError:
        raise ValueError(
            f"{option_name(name)}: {quoted(label)} can be read in more than one "
            "way. Write a calendar date such as 2020Q2, 2020-04 or 2020-04-30."
        ) from None
    except (ValueError, TypeError):
        raise ValueError(not_a_date(name, label)) from None
    if isinstance(dates, pd.PeriodIndex) and isinstance(parsed, pd.PeriodIndex):
        # On fiscal quarters or years, "2008Q4" and "2008" mean the fiscal ones.
        same = offset_frequency(parsed.freq) == offset_frequency(dates.freq)
        if same and dates.freq.n == 1:
            return pd.PeriodIndex([str(parsed[0])], freq=dates.freq)
    return parsed


def _week(label: str) -> pd.Period | None:
    """Return the week that pandas prints so, as in 2020-03-15/2020-03-21, if any."""
    first, _, last = label.partition("/")
    try:
        start, end = dt.date.fromisoformat(first), dt.date.fromisoformat(last)
    except ValueError:
        return None
    ends_on = pd.offsets.Week(weekday=end.weekday())
    return pd.Period(end, ends_on) if (end - start).days == 6 else None


def refuse_split_year(name: str, label: Any, per_year: float | None) -> None:
    """Refuse a label such as 2011-12, which may be two years, unless it is a month."""
    found = re.fullmatch(r"(\d{4})[-/](\d\d)?(\d\d)", str(label).strip())
    if found is None or (int(found[3]) - int(found[1])) % 100 != 1:
        return
    if not (found[2] is None and int(found[3]) <= 12 and (per_year or 0) >= 12):
        raise ValueError(not_a_date(name, label))


def not_a_date(name: str, label: Any) -> str:
    """Say that an argument is not one date, and how to write one."""
    text = (
        f"{option_name(name)}: {quoted(label)} is not a date. Write one date, such as "
        "2020Q2, 2020-04 or 2020."
    )
    if name == "exclude":
        text += f" For a span, write {option(name, slice('2020Q2', '2020Q4'))}."
    return text
