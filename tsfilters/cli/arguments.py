"""The flags of the command line, and how messages spell them."""

import argparse
import inspect
import shlex
from pathlib import Path
from typing import Any, get_args

from tsfilters.filters import FILTERS
from tsfilters.fitting.decomposition import COMPONENTS
from tsfilters.kernels.detrend import TRENDS
from tsfilters.seasonal.adjustment import Adjustment
from tsfilters.series.keywords import KEYWORDS
from tsfilters.series.sample import MISSING
from tsfilters.support.docstrings import parameter_help
from tsfilters.support.messages import ANY_VALUE
from tsfilters.support.version import VERSION


def value(text: str) -> Any:
    """Return a word of the command line as a number, if it is one."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def flag_of(name: str) -> str:
    """Return the flag of a keyword."""
    return "--" + name.replace("_", "-")


def _word(value: object) -> str:
    if value is ...:
        return "NAME"
    if value == "\t":
        return r"'\t'"
    return "none" if value is None else shlex.quote(str(value))


def as_flag(name: str, value: object) -> str:
    """Write an option as it is typed on the command line."""
    flag = flag_of(name)
    if name in ("low", "high"):
        end = f"--band {name.upper()}"
        return end if value is ANY_VALUE else f"{end}={_word(value)}"
    if value is ANY_VALUE or value is True:
        return flag
    if value is False:
        return (
            f"--no-{flag[2:]}"
            if name in ("dayfirst", "unit_root")
            else f"{flag} left out"
        )
    if isinstance(value, dict) and name == "breaks":
        ((series, dates),) = value.items()
        return f"{as_flag(name, dates)} in a run with only {as_flag('series', series)}"
    if isinstance(value, dict):
        return " ".join([flag, *(_word(f"{date}={x:g}") for date, x in value.items())])
    if isinstance(value, slice):
        return f"{flag} {_word(value.start)} {_word(value.stop)}"
    if not isinstance(value, list | tuple):
        return f"{flag} {_word(value)}"
    if name == "exclude":
        return " ".join(as_flag(name, item) for item in value)
    if name == "log":
        flag = "--log-series"
    return " ".join([flag, *map(_word, value)])


# These have flags of their own below, but for `params`, which has none.
_NOT_OWN = ("endog", "low", "high", "params", *KEYWORDS)
_SEVERAL = {"type": value, "nargs": "+"}
_BY_DATE = {"nargs": "+", "action": "extend", "metavar": "DATE=VALUE"}
# A filter's keyword is a switch if its default is True or False, and otherwise takes
# one value. These are the exceptions.
_FLAG_OPTIONS: dict[str, dict[str, Any]] = {
    "h": _SEVERAL,
    "theta": _SEVERAL,
    "one_sided": {"type": value, "nargs": "?", "const": True, "metavar": "KIND"},
    "level": _BY_DATE | {"help": "(hp) The trend at some dates, in the data's units."},
    "growth": _BY_DATE
    | {"help": "(hp) The trend's change per year, in percent with --log."},
    "unemployment": {
        "metavar": "NAME",
        "help": "(uc) The unemployment rate, at the same or a higher frequency: a "
        "series in FILE, or another file that holds one series.",
    },
}


def own_options() -> dict[str, list[str]]:
    """Return each keyword that only some filters have, and the names of those."""
    owners: dict[str, list[str]] = {}
    for name, model in FILTERS.items():
        for keyword in inspect.signature(model).parameters:
            if keyword not in _NOT_OWN:
                owners.setdefault(keyword, []).append(name)
    return owners


def _add_own_flags(add: Any) -> None:
    """Add a flag for each of those keywords, with the help of its docstrings."""
    for keyword, owners in own_options().items():
        default = inspect.signature(FILTERS[owners[0]]).parameters[keyword].default
        options: dict[str, Any] = {"type": value}
        if keyword in _FLAG_OPTIONS:
            options = _FLAG_OPTIONS[keyword]
        elif default is True:
            options = {"action": argparse.BooleanOptionalAction}
        elif default is False:
            options = {"action": "store_true"}
        text = " ".join(f"({n}) {parameter_help(FILTERS[n], keyword)}" for n in owners)
        add(flag_of(keyword), **{"help": text.replace("%", "%%"), **options})


DATASETS = ("us_quarterly", "us_monthly", "euro_area")
READER_OPTIONS = (
    "freq",
    "sheet",
    "date",
    "by",
    "decimal",
    "dayfirst",
    "na_values",
    "sep",
    "encoding",
    "fiscal_start",
)


def _delimiter(text: str) -> str:
    """Take the usual ways to type a tab for one."""
    return "\t" if text.lower() in (r"\t", "tab") else text


def parser() -> argparse.ArgumentParser:
    """Return the parser. A flag that is not given leaves no attribute."""
    main = argparse.ArgumentParser(
        prog="tsfilters",
        usage="tsfilters FILE [options]",
        description="Split economic time series into trend, business cycle and noise.",
        epilog="Example: tsfilters us_quarterly --series gdp --log --filter hp "
        "--extend --exclude 2020Q2 2020Q4",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    add = main.add_argument
    add(
        "file",
        metavar="FILE",
        help=f"a CSV, TSV, gzip, Excel or Stata file, or one of {', '.join(DATASETS)}",
    )
    add("--version", action="version", version=f"tsfilters {VERSION}")
    add("--list", action="store_true", help="show the file's series, and stop")
    add(
        "--series",
        nargs="+",
        action="extend",
        metavar="NAME",
        help="the series to filter (default: all)",
    )
    add("--start", metavar="DATE", help="drop the data before this date")
    add("--end", metavar="DATE", help="drop the data after this date")
    _add_filtering(main.add_argument_group("filtering").add_argument)
    _add_output(main.add_argument_group("output").add_argument)
    _add_own_flags(main.add_argument_group("options of some filters").add_argument)
    _add_reading(main.add_argument_group("reading an ambiguous file").add_argument)
    return main


def _add_filtering(add: Any) -> None:
    add(
        "--filter",
        choices=list(FILTERS),
        metavar="NAME",
        help=f"{', '.join(FILTERS)} (default: dft)",
    )
    add(
        "--compare",
        nargs="+",
        action="extend",
        choices=list(FILTERS),
        metavar="NAME",
        help="set several filters side by side on one series, with one band; hp is "
        "then band-pass, unless --lamb is given",
    )
    add(
        "--band",
        nargs=2,
        type=value,
        metavar=("LOW", "HIGH"),
        help="the periods to keep, such as 6 32, 18M 8Y or 32 inf",
    )
    add(
        "--log",
        action="store_true",
        help="filter 100 ln(y), so that the cycle is in percent",
    )
    add(
        "--log-series",
        nargs="+",
        action="extend",
        metavar="NAME",
        help="take logs of these series alone",
    )
    add(
        "--exclude",
        nargs="+",
        action="append",
        metavar=("FIRST", "LAST"),
        help="keep one date, or those from FIRST to LAST, out of the fit (repeatable)",
    )
    add(
        "--breaks",
        nargs="+",
        action="extend",
        metavar="DATE",
        help="the first dates on a new level, after a change of definition or base",
    )
    add(
        "--deseasonalize",
        nargs="?",
        const="stl",
        choices=get_args(Adjustment),
        metavar="METHOD",
        help="adjust for seasonality first: stl (the default) or x13",
    )
    add(
        "--calendar",
        action="store_true",
        help="with x13, also remove the effects of working days and Easter",
    )
    add("--detrend", choices=["none", *TRENDS], help="what to remove first")
    add(
        "--extend",
        type=value,
        nargs="?",
        const="ar",
        metavar="ORDER",
        help="pad the ends with forecasts: ar, or an order",
    )
    add("--missing", choices=MISSING, help="what to do about gaps (default: warn)")


def _add_output(add: Any) -> None:
    add(
        "--output",
        type=Path,
        metavar="FILE",
        help="write the cycles to a .csv or .xlsx file",
    )
    add(
        "--component",
        choices=COMPONENTS,
        default="cycle",
        help="the part that --output holds (default: cycle)",
    )
    add("--report", type=Path, metavar="FILE", help="write a report as one HTML file")
    add(
        "--recessions",
        action="store_true",
        help="shade the NBER's US recessions in the report",
    )
    add(
        "--vintages",
        type=Path,
        metavar="FILE",
        help="measure revisions on the series as first published, from a real-time "
        "data set",
    )


def _add_reading(add: Any) -> None:
    add("--freq", type=value, help="the frequency to take: Y, Q, M, W, D or B")
    add("--sheet", help="the name of the sheet, or its position from 0")
    add("--date", nargs="+", metavar="NAME", help="the heading of the dates")
    add("--by", nargs="+", metavar="NAME", help="the key columns of a long table")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark")
    add(
        "--dayfirst",
        action=argparse.BooleanOptionalAction,
        help="whether 3/1/1959 is in January",
    )
    add("--na-values", nargs="+", metavar="MARK", help="more marks for a missing value")
    add("--sep", type=_delimiter, help=r"the delimiter, such as ';' or '\t'")
    add("--encoding", help="the encoding, such as cp1250")
    add(
        "--fiscal-start",
        type=value,
        metavar="MONTH",
        help="the month, 1 to 12, in which a year such as 2011-12 or FY12 begins",
    )
