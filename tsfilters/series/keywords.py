"""The keywords of every filter: each is declared, checked and explained here alone."""

import inspect
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from functools import partial
from typing import (
    Annotated,
    Any,
    Literal,
    NamedTuple,
    TypedDict,
    TypeVar,
    get_type_hints,
)

import numpy as np
import pandas as pd

from tsfilters.dates.frequency import Frequency, per_year_of
from tsfilters.kernels.detrend import TRENDS, Trend
from tsfilters.series.breaks import Breaks
from tsfilters.series.exclusion import Exclude
from tsfilters.series.keys import Key
from tsfilters.series.sample import MISSING, Missing
from tsfilters.support.checks import choice, integer
from tsfilters.support.docstrings import with_entries, with_keywords
from tsfilters.support.messages import option_name, suggestion

T = TypeVar("T", bound=Callable[..., Any])
Log = bool | Collection[Hashable]
Extend = Literal["ar"] | int | None
# Every common keyword with its value, once checked.
Options = Mapping[str, Any]


class Keyword(NamedTuple):
    """A keyword's default, its check, and its entry in a docstring.

    The check returns the value to use. What can be checked only against the data,
    such as the name of a column, is checked as the data are taken in.
    """

    default: Any
    check: Callable[[Any], Any]
    kind: str
    meaning: str


def _frequency(freq: Any) -> float | None:
    return None if freq is None else per_year_of(freq)


def _log(log: Any) -> bool | list[Hashable]:
    if isinstance(log, (bool, np.bool_)):
        return bool(log)
    if isinstance(log, (list, tuple, set, pd.Index, np.ndarray)):
        return list(log)
    raise TypeError(
        f"{option_name('log')} must be True or False, or a list of columns, "
        f"not {log!r}."
    )


def _extend(extend: Any) -> Extend:
    if isinstance(extend, (pd.Series, pd.DataFrame, np.ndarray, list)):
        raise TypeError(
            "extend takes 'ar' or the order of an autoregression, not forecasts. To "
            "use your own, append them, filter, and cut them off again: "
            "pd.concat([y, forecasts]).bp.hp().loc[y.index]"
        )
    if extend is None or isinstance(extend, (str, bool)):
        choice("extend", extend, (None, "ar"))
        return None if extend is None else "ar"
    return integer("extend", extend, 0)


def _reusable(dates: Any) -> Any:
    # The dates are read more than once, which would exhaust a generator.
    return list(dates) if isinstance(dates, Iterator) else dates


def _as_given(value: Any) -> Any:
    return value


class Common(TypedDict, total=False):
    """The keywords of every filter class, function and accessor method."""

    freq: Annotated[
        Frequency | None,
        Keyword(
            None,
            _frequency,
            "str or float, optional",
            '"Y", "Q", "M", "W", "D", "B", their pandas spellings, or the observations '
            "per year. The default comes from the dates, which it may not contradict.",
        ),
    ]
    log: Annotated[
        Log,
        Keyword(
            False,
            _log,
            "bool or list of labels, default False",
            "Work on 100 ln(y), so that differences and cycles are in percent. A list "
            "names the columns to take in logs, and leaves the others as they are.",
        ),
    ]
    detrend: Annotated[
        Trend | None,
        Keyword(
            None,
            partial(choice, "detrend", options=(None, *TRENDS)),
            '{None, "constant", "linear", "quadratic", "drift"}',
            "What to remove first, and then put back into the trend: a least-squares "
            'polynomial or, for "drift", the line through the first and last value.',
        ),
    ]
    missing: Annotated[
        Missing,
        Keyword(
            "warn",
            partial(choice, "missing", options=MISSING),
            '{"warn", "interpolate", "raise"}, default "warn"',
            "Fill the gaps inside a series with a `GapWarning`, fill them quietly, or "
            "refuse them. Of several series, one that is too short or too sparse is "
            'left NaN with a warning, unless this is "raise".',
        ),
    ]
    extend: Annotated[
        Extend,
        Keyword(
            None,
            _extend,
            '"ar" or int, optional',
            "Pad both ends with forecasts from an autoregression of the first "
            'differences, of this order or, for "ar", of one year. A filter that gives '
            "no weight to later dates, or makes its own forecasts, refuses this.",
        ),
    ]
    exclude: Annotated[
        Exclude,
        Keyword(
            None,
            _reusable,
            "label, slice, list of those, or boolean Series, optional",
            'Dates that may not shape the fit, such as "2020Q2", "2020" or '
            'slice("2020Q2", "2020Q4"), which includes both ends. Their values reach '
            "no estimate and no other date. Their departure from the fitted path goes "
            "to the noise or, if the filter has none, to the cycle.",
        ),
    ]
    breaks: Annotated[
        Breaks,
        Keyword(
            None,
            _reusable,
            "label, list of labels or mapping, optional",
            "Structural breaks in the level, from a change of definition, base or "
            "territory. Each is the first date on the new level, and its step goes to "
            "the trend. For a table or a panel, a mapping gives each column or unit "
            "its own dates.",
        ),
    ]
    date: Annotated[
        Key,
        Keyword(
            None,
            _as_given,
            "label, list of labels or Series, optional",
            "The column or columns that hold the dates. By default they are looked "
            "for, by type, name and spelling.",
        ),
    ]
    by: Annotated[
        Key,
        Keyword(
            None,
            _as_given,
            "label, list of labels or Series, optional",
            "The column or columns that name the units of a long panel.",
        ),
    ]


_DECLARED = get_type_hints(Common, include_extras=True)
KEYWORDS: dict[str, Keyword] = {
    name: declared.__metadata__[0] for name, declared in _DECLARED.items()
}
TYPES = {name: declared.__origin__ for name, declared in _DECLARED.items()}
_DEFAULTS = {name: keyword.default for name, keyword in KEYWORDS.items()}
# These shape the filtering, and may differ among filters. The others shape the data.
FILTERING = ("detrend", "extend")


def checked_options(given: Mapping[str, Any], owner: Any = None) -> dict[str, Any]:
    """Return all the common keywords: those given, checked, and the defaults.

    A misspelt one may have been meant for one of the `owner`'s own.
    """
    options = _DEFAULTS.copy()
    for name, value in given.items():
        if name not in KEYWORDS:
            known = KEYWORDS if owner is None else inspect.signature(owner).parameters
            raise TypeError(
                f"This filter has no keyword {name!r}.{suggestion(name, known)} "
                "help() on it lists them all."
            )
        options[name] = KEYWORDS[name].check(value)
    return options


def data_options(given: dict[str, Any]) -> dict[str, Any]:
    """Remove from some keywords those that shape the data, and return them."""
    names = [name for name in given if name in KEYWORDS and name not in FILTERING]
    return {name: given.pop(name) for name in names}


def with_common_keywords(target: T, detrend: str | None = None) -> T:
    """Show the common keywords in the help of a class or a function that takes them.

    ``**common`` is written out in its signature, with this default of `detrend`. Each
    common keyword that its docstring does not describe is added to the Parameters.
    """
    function: Any = vars(target)["__init__"] if isinstance(target, type) else target
    signature, defaults = inspect.signature(function), {**_DEFAULTS, "detrend": detrend}
    if "common" in signature.parameters:
        kind = inspect.Parameter.KEYWORD_ONLY
        common = [
            inspect.Parameter(
                name, kind, default=defaults[name], annotation=TYPES[name]
            )
            for name in KEYWORDS
        ]
        function.__signature__ = signature = with_keywords(signature, common)
    takes_all = "options" in signature.parameters
    entries = []
    for name, keyword in KEYWORDS.items():
        default = f", default {detrend!r}" if name == "detrend" else ""
        if takes_all or name in signature.parameters:
            entries.append((name, keyword.kind + default, keyword.meaning))
    if target.__doc__:  # Python's -OO drops them.
        target.__doc__ = with_entries(target.__doc__, entries)
    return target
