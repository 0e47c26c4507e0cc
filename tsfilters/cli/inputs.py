"""From the flags of a command to the data and the keywords of its filters."""

import inspect
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from tsfilters import datasets
from tsfilters.cli.arguments import (
    DATASETS,
    READER_OPTIONS,
    flag_of,
    own_options,
    value,
)
from tsfilters.display.formats.escape import one_line
from tsfilters.filters import FILTERS
from tsfilters.io.periods import OTHER_FREQUENCY, on_other_frequencies
from tsfilters.io.reader import read
from tsfilters.series.exclusion import rows_between
from tsfilters.series.intake import make_sample
from tsfilters.series.keywords import checked_options
from tsfilters.series.screening import MAX_NAMED
from tsfilters.support.messages import listing, suggestion
from tsfilters.support.warnings import warn, warnings_sent_to


class Inputs(NamedTuple):
    """The series to filter, which of them are in logs, and unemployment if named."""

    data: pd.DataFrame
    log: bool | list[str]
    unemployment: pd.Series | None


def load(source: Path, args: dict[str, Any]) -> pd.DataFrame:
    """Return all the series of a file or of a bundled data set."""
    if str(source) in DATASETS and not source.is_file():
        return getattr(datasets, str(source))()
    if not source.exists():
        raise ValueError(
            f"There is no file {str(source)!r}.{suggestion(source, DATASETS)} "
            f"Give a data file, or one of {listing(DATASETS)}."
        )
    data = read(source, **{name: args[name] for name in READER_OPTIONS if name in args})
    args.pop("freq", None)  # It has chosen the series, whose dates now tell it.
    return data


def contents(data: pd.DataFrame) -> str:
    """List the series, each with its span."""
    rows = [("First", "Last", "Obs.", "Series")]
    for name, column in data.items():
        first, last = column.first_valid_index(), column.last_valid_index()
        rows.append((str(first), str(last), str(column.count()), one_line(name)))
    width = max(len(row[0]) for row in rows)
    return "\n".join(
        f"{a:{width}}  {b:{width}}  {n:>6}  {name}" for a, b, n, name in rows
    )


def load_with_unemployment(
    source: Path, args: dict[str, Any]
) -> tuple[pd.DataFrame, pd.Series | None]:
    """Return the series of a file, and the unemployment rate if a flag names one."""
    name = args.get("unemployment")
    if name is None:
        return load(source, args), None
    if (other := unemployment_file(args)) is not None:
        rates = read(other)
        if rates.shape[1] > 1:
            raise ValueError(
                f"--unemployment takes a file with one series, but {name!r} has "
                f"{listing(rates.columns, MAX_NAMED)}. Save the rate on its own."
            )
        return load(source, args), rates.iloc[:, 0]
    tables = _by_frequency(source, args)
    if len(tables) < 2:
        data = load(source, args)
        return data, data[_column(data, name)]
    # The rate is taken at its highest frequency, and output at the lowest.
    names = list(dict.fromkeys(column for table in tables.values() for column in table))
    name = _column(names, name)
    rate = next(table[name] for table in tables.values() if name in table)
    wanted = [_column(names, s) for s in args.get("series", [])]
    fitting = [
        freq for freq, table in tables.items() if {*wanted} <= {*table} != {name}
    ]
    freq = args.pop("freq", None) or (fitting or list(tables))[-1]
    messages: list[str] = []
    with warnings_sent_to(messages.append):
        data = load(source, {**args, "freq": freq})
    # The reader has left the rate out, but it is used.
    left_out = [other for other in names if other not in data and other != name]
    for message in messages:
        if not message.startswith(OTHER_FREQUENCY):
            warn(message)
        elif left_out:
            warn(on_other_frequencies(left_out))
    return data, rate


def _by_frequency(source: Path, args: dict[str, Any]) -> dict[str, pd.DataFrame]:
    """Return the monthly, quarterly and annual series of a file, in that order."""
    tables = {}
    for freq in ("M", "Q", "Y") if source.is_file() else ():
        # The file's warnings and errors come when it is read for use.
        with warnings_sent_to(lambda message: None), suppress(ValueError):
            tables[freq] = load(source, {**args, "freq": freq})
    return tables


def unemployment_file(args: dict[str, Any]) -> Path | None:
    """Return the file that --unemployment names, or None if it names a series."""
    path = Path(args.get("unemployment", "")).expanduser()
    return path if path.suffix and path.is_file() else None


def prepared(
    data: pd.DataFrame, rate: pd.Series | None, args: dict[str, Any]
) -> Inputs:
    """Choose the series, cut the sample, and adjust for seasonality, by the flags."""
    names = list(data)
    if rate is not None and unemployment_file(args) is None:
        names = [name for name in data if name != rate.name]
    if "series" in args:
        names = list(dict.fromkeys(_column(data, name) for name in args["series"]))
    log: bool | list[str] = "log" in args
    if "log_series" in args:
        if log:
            raise ValueError(
                "--log takes logs of all series, and --log-series of some. Give one."
            )
        log = [_column(data, name) for name in args["log_series"]]
    chosen = data[names]
    if "start" in args or "end" in args:
        sample = make_sample(chosen, checked_options({}), copy=False)
        rows = rows_between(sample, args.get("start"), args.get("end"))
        chosen = chosen[rows]
        if rate is not None:
            first, last = chosen.index[0].start_time, chosen.index[-1].end_time
            rate = rate[
                (rate.index.end_time >= first) & (rate.index.start_time <= last)
            ]
    if log is True and "series" not in args and args.get("missing") != "raise":
        chosen = _with_logarithms(chosen)
    if method := args.get("deseasonalize"):
        chosen = chosen.bp.deseasonalize(method, log=log, calendar="calendar" in args)
        if rate is not None:
            rate = rate.bp.deseasonalize(method)
    elif "calendar" in args:
        raise ValueError(
            "--calendar is part of seasonal adjustment. Add --deseasonalize x13."
        )
    return Inputs(chosen, log, rate)


def _with_logarithms(data: pd.DataFrame) -> pd.DataFrame:
    """Leave out with one warning the series with no logarithm, unless all are so."""
    positive = ~(data <= 0).any().to_numpy()
    if positive.all() or not positive.any():
        return data
    names = data.columns[~positive]
    warn(
        f"{len(names)} of {len(positive)} series are left out, as they have values of "
        f"zero or less, and so no logarithm: {listing(names, MAX_NAMED)}. To "
        "filter those as they are, name the others in --log-series, in place of --log."
    )
    return data.loc[:, positive]


def _column(data: Collection[str], name: str) -> str:
    found = [name] if name in data else [c for c in data if c.lower() == name.lower()]
    if len(found) == 1:
        return found[0]
    hint = suggestion(name, data)
    words = name.lower().split()
    if similar := [c for c in data if all(word in c.lower() for word in words)]:
        hint = f" Did you mean {listing(sorted(similar, key=len), MAX_NAMED)}?"
    raise ValueError(
        f"There is no series {name!r} with values.{hint} Run with --list to see those "
        "that there are."
    )


_AS_GIVEN = ("freq", "detrend", "extend", "missing", "breaks")


def filter_names(args: dict[str, Any]) -> list[str]:
    """Return the one filter to apply, or those to compare."""
    if "compare" not in args:
        return [args.get("filter", "dft")]
    if "filter" in args:
        raise ValueError("--compare names the filters itself. Leave --filter out.")
    if "vintages" in args:
        raise ValueError("--vintages takes one filter. Use --filter, not --compare.")
    return list(dict.fromkeys(args["compare"]))


def filter_options(args: dict[str, Any], inputs: Inputs) -> dict[str, Any]:
    """Return the keywords, after checking that some chosen filter has each."""
    names = filter_names(args)
    options = {key: args[key] for key in _AS_GIVEN if key in args}
    options["log"] = inputs.log
    if options.get("detrend") == "none":
        options["detrend"] = None
    if "exclude" in args:
        options["exclude"] = [_dates(words) for words in args["exclude"]]
    for keyword, owners in own_options().items():
        if keyword not in args:
            continue
        if not set(names) & set(owners):
            raise ValueError(
                f"{flag_of(keyword)} is not an option of {' or '.join(names)}. "
                f"Use it with --filter {' or '.join(owners)}."
            )
        options[keyword] = args[keyword]
    for keyword in options.keys() & {"level", "growth"}:
        options[keyword] = _by_date(keyword, args[keyword])
    if inputs.unemployment is not None:
        options["unemployment"] = inputs.unemployment
    if "band" in args:
        if "compare" not in args and not _has_band(names[0]):
            raise ValueError(f"The {names[0]} filter has no band. Leave --band out.")
        options["low"], options["high"] = args["band"]
    return options


def _has_band(name: str) -> bool:
    return "high" in inspect.signature(FILTERS[name]).parameters


def _dates(words: list[str]) -> str | slice:
    if len(words) > 2:
        raise ValueError(
            f"--exclude takes one date, or the first and the last, not {len(words)}. "
            "Repeat the flag for other dates, and put FILE before it."
        )
    return slice(*words) if len(words) == 2 else words[0]


def _by_date(keyword: str, words: list[str]) -> dict[str, Any]:
    """Read pairs, each typed as DATE=VALUE or as DATE VALUE."""
    parts = [part for word in words for part in word.split("=")]
    dates, values = parts[::2], parts[1::2]
    if len(dates) != len(values) or len(set(dates)) < len(dates):
        raise ValueError(
            f"{flag_of(keyword)} takes each date once, with its value, as in "
            f"{flag_of(keyword)} 2019Q4=2. It got {' '.join(words)}."
        )
    return dict(zip(dates, map(value, values), strict=True))
