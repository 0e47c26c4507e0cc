"""What the command line does."""

import io
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from tsfilters.api.compare import compare
from tsfilters.cli.arguments import as_flag, parser
from tsfilters.cli.inputs import (
    contents,
    filter_names,
    filter_options,
    load,
    load_with_unemployment,
    prepared,
    unemployment_file,
)
from tsfilters.display.formats.escape import one_line
from tsfilters.filters import FILTERS
from tsfilters.io.reader import read
from tsfilters.io.writer import writer_for
from tsfilters.series.intake import make_sample
from tsfilters.series.keywords import checked_options, data_options
from tsfilters.series.sample import Sample
from tsfilters.support.files import check_target, write_atomically
from tsfilters.support.messages import formatting_options
from tsfilters.support.warnings import warning_once, warnings_sent_to


class CommandOutput(NamedTuple):
    """What a command prints, and how it makes each file that it may write."""

    summaries: list[Any]
    part: Callable[[str], pd.DataFrame]
    report: Callable[[bool], bytes]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    args = vars(parser().parse_args(argv))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    show = partial(_say, "warning")
    with warnings_sent_to(show), warning_once(), formatting_options(as_flag):
        try:
            print(_run(args), flush=True)
        except BrokenPipeError:  # The reader, such as head, has seen enough.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            _say(
                "error",
                f"{error.filename}: {error.strerror}." if error.filename else error,
            )
            return 1
        except (ValueError, TypeError, ImportError) as error:
            _say("error", error)
            return 1
    return 0


def _say(kind: str, message: object) -> None:
    print(f"tsfilters: {kind}: {one_line(message)}", file=sys.stderr)


def _run(args: dict[str, Any]) -> str:
    """Do the work, and return what to print."""
    source = Path(args["file"]).expanduser()
    output, report = _targets(source, args)
    writer = None if output is None else writer_for(output)
    if "list" in args:
        return contents(load(source, args))
    inputs = prepared(*load_with_unemployment(source, args), args)
    work = _compared if "compare" in args else _filtered
    answer = work(inputs.data, filter_options(args, inputs), args)
    printed, files = "\n\n".join(map(str, answer.summaries)), {}
    if output is not None and writer is not None:
        files[output] = writer(answer.part(args["component"]))
    if report is not None:
        files[report] = answer.report("recessions" in args)
    write_atomically(files)
    return "\n".join([printed, *(f"Wrote {path}" for path in files)])


def _targets(source: Path, args: dict[str, Any]) -> tuple[Path | None, Path | None]:
    """Return the output and the report, once it is clear that they destroy no input."""
    paths = {
        name: args[name].expanduser()
        for name in ("output", "report", "vintages")
        if name in args
    }
    sources = [source, paths.pop("vintages", source), unemployment_file(args) or source]
    for target in paths.values():
        check_target(target)
        if target.exists() and any(s.exists() and target.samefile(s) for s in sources):
            raise ValueError(
                f"{str(target)!r} is the input file. Give the output another name."
            )
    if len({target.resolve() for target in paths.values()}) < len(paths):
        raise ValueError(
            "--output and --report are the same file. Give them different names."
        )
    if "report" in paths and paths["report"].suffix.lower() not in (".html", ".htm"):
        raise ValueError("The report is an HTML file. End its name in .html.")
    return paths.get("output"), paths.get("report")


def _filtered(
    data: pd.DataFrame, options: dict[str, Any], args: dict[str, Any]
) -> CommandOutput:
    """Apply one filter. A series that it refuses is left out, unless it was named."""
    model: Any = FILTERS[filter_names(args)[0]]
    results = model(_sample(data, options, args), **options).fit()
    left_out = results._fit.sample.left_out
    if left_out and "series" in args:
        raise ValueError(left_out[min(left_out)])
    unusable = data.columns[[series_id.column for series_id in left_out]]
    summaries, past = [results.summary()], None
    if "vintages" in args:
        past = results.revisions(vintages=_vintages(data, args))
        summaries.append(past.summary())
    return CommandOutput(
        summaries,
        lambda part: getattr(results, part).drop(columns=unusable),
        lambda recessions: results._report(recessions, past),
    )


def _sample(
    data: pd.DataFrame, options: dict[str, Any], args: dict[str, Any]
) -> Sample:
    """Return the sample, with any seasonal adjustment on record for the summary."""
    sample = make_sample(data, checked_options(data_options(dict(options))), copy=False)
    if "deseasonalize" not in args:
        return sample
    name = {"stl": "STL", "x13": "X-13ARIMA-SEATS"}[args["deseasonalize"]]
    what = "seasonally and calendar" if "calendar" in args else "seasonally"
    return replace(sample, prepared=f"{what} adjusted by {name}")


def _vintages(data: pd.DataFrame, args: dict[str, Any]) -> pd.DataFrame:
    _check_one_series("--vintages", data)
    vintages = read(args["vintages"].expanduser())
    if method := args.get("deseasonalize"):
        logged = "log" in args or "log_series" in args
        return vintages.bp.deseasonalize(
            method, log=logged, calendar="calendar" in args
        )
    return vintages


def _compared(
    data: pd.DataFrame, options: dict[str, Any], args: dict[str, Any]
) -> CommandOutput:
    """Set several filters side by side."""
    _check_one_series("--compare", data)
    # Another series in the file may have more dates.
    data = data.loc[data.first_valid_index() : data.last_valid_index()]
    comparison = compare(_sample(data, options, args), filter_names(args), **options)
    return CommandOutput([comparison.summary()], comparison._part, comparison._report)


def _check_one_series(flag: str, data: pd.DataFrame) -> None:
    if data.shape[1] != 1:
        raise ValueError(
            f"{flag} takes one series, but there are {data.shape[1]}. Choose one with "
            "--series; --list shows them."
        )
