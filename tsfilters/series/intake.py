"""From what the user passes to a checked `Sample`."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from tsfilters.dates.timeline import (
    RowKeys,
    Timeline,
    build_timeline,
    cached_timeline,
    consecutive,
)
from tsfilters.series.breaks import break_cells
from tsfilters.series.container import Container, as_pandas, unpack
from tsfilters.series.exclusion import excluded_slots
from tsfilters.series.foreign.convert import converted, is_foreign
from tsfilters.series.keys import find_keys
from tsfilters.series.keywords import Options
from tsfilters.series.sample import Sample
from tsfilters.support.messages import listing, option, suggestion
from tsfilters.support.typing import Array, Data, Mask, Numbers

# What a filter class takes: the user's data or, from a function, a formula, `compare`
# or the command line, the sample that it has made of them.
Endog: TypeAlias = Data | Numbers | Sample


class ParsedInput(NamedTuple):
    """The numbers of the input by row, with its labels and its timeline."""

    values: Array
    container: Container
    timeline: Timeline


def make_sample(
    data: Any, options: Options, *, copy: bool = True, keep: Sequence[Hashable] = ()
) -> Sample:
    """Return the series in the user's data, dated and checked, but not yet screened.

    A caller that keeps no results may pass ``copy=False``. The columns `keep` are not
    series, and pass through.
    """
    parsed = _parse(data, options, keep)
    if copy and not options["log"]:
        # Later changes to the input must not reach the results.
        parsed = parsed._replace(values=parsed.values.copy("K"))
    return sample_from_parsed(parsed, options)


def as_sample(endog: Endog, options: Options) -> Sample:
    """Return a sample as it is, and make one of anything else."""
    return endog if isinstance(endog, Sample) else make_sample(endog, options)


def _parse(endog: Any, options: Options, keep: Sequence[Hashable]) -> ParsedInput:
    """Find the numbers, the dates and the units."""
    per_year, date, by = options["freq"], options["date"], options["by"]
    if _is_float_array(endog) and date is None and by is None:
        values = endog[:, None] if endog.ndim == 1 else endog
        return ParsedInput(values, *_unlabelled(endog.shape, per_year))
    if type(endog) is pd.Series and date is None and by is None:
        parsed = _dated_series(endog, per_year)
        if parsed is not None:
            return parsed
    if is_foreign(endog):
        table = converted(endog, date, by)
        found = _parse(table.data, {**options, **table.keywords}, keep)
        return found._replace(container=replace(found.container, origin=table.origin))
    data = _non_empty(endog)
    keys = find_keys(data, date, by, per_year)
    others = keys.columns
    if keep:
        others |= {data.columns.get_loc(name) for name in keep}
    values, container = unpack(data, data is endog, others)
    timeline = build_timeline(
        keys, container.index, per_year, lambda: _empty_rows(values)
    )
    return ParsedInput(values, container, timeline)


def _is_float_array(data: Any) -> bool:
    is_array = type(data) is np.ndarray and data.dtype == np.float64
    return is_array and data.ndim in (1, 2) and data.size > 0


def _dated_series(series: pd.Series, per_year: float | None) -> ParsedInput | None:
    """Parse by a fast path the usual Series: floats on consecutive dates."""
    values = series.values
    if not _is_float_array(values):
        return None
    timeline = cached_timeline(series.index, per_year)
    if timeline is None:
        return None
    container = Container(timeline.dates, (series.name,), True, True)
    return ParsedInput(values[:, None], container, timeline)


@lru_cache(16)
def _unlabelled(
    shape: tuple[int, ...], per_year: float | None
) -> tuple[Container, Timeline]:
    """Return the labels of any array of this shape, cached for simulations."""
    rows, single = pd.RangeIndex(shape[0]), len(shape) == 1
    names = (None,) if single else pd.RangeIndex(shape[1])
    return Container(rows, names, False, single), consecutive(rows, per_year)


def timeline_of(data: pd.DataFrame, options: Options) -> tuple[Timeline, RowKeys]:
    """Return the timeline of a table whose series are yet to be chosen."""
    keys = find_keys(_non_empty(data), options["date"], options["by"], options["freq"])

    def blank() -> Mask:
        rest = [i for i in range(data.shape[1]) if i not in keys.columns]
        return data.iloc[:, rest].isna().all(axis=1).to_numpy()

    return build_timeline(keys, data.index, options["freq"], blank), keys


def _non_empty(endog: Any) -> pd.Series | pd.DataFrame:
    data = as_pandas(endog)
    if 0 in data.shape:
        raise ValueError(f"The data are empty, of shape {data.shape}. Pass a series.")
    return data


def _empty_rows(values: Array) -> Mask:
    blank: Any = np.isnan(values).all(axis=1)
    return blank


def sample_from_parsed(parsed: ParsedInput, options: Options) -> Sample:
    """Refuse values that cannot be filtered, take logs, and mark the named dates."""
    values, container, timeline = parsed
    # One pass shows that there is neither NaN nor infinity, as is usual.
    flat = values.ravel("K")
    complete = math.isfinite(np.vdot(flat, flat))
    logged = _logged_columns(options["log"], container)
    sample = Sample(values, container, timeline, logged, complete, options["missing"])
    if not complete:
        _refuse_values(
            sample, np.isinf(values), "Replace it with NaN or a finite value."
        )
    if options["log"]:
        sample = replace(sample, values=_in_logs(sample))
    if options["exclude"] is not None:
        sample = replace(sample, excluded=excluded_slots(options["exclude"], sample))
    if options["breaks"] is not None:
        sample = replace(sample, breaks=break_cells(options["breaks"], sample))
    return sample


def _logged_columns(log: bool | list[Hashable], container: Container) -> Mask:
    count = len(container.names)
    if isinstance(log, bool):
        return np.ones(count, dtype=bool) if log else np.zeros(count, dtype=bool)
    names = list(container.names)
    for name in log:
        if isinstance(name, bool) or name not in names:
            raise ValueError(
                f"{option('log', [name])} is not one of the series to filter."
                f"{suggestion(name, names)} List some of {listing(names)}, or pass "
                f"{option('log', True)} for all."
            )
    return np.array([name in log for name in names])


def _in_logs(sample: Sample) -> Array:
    """Return 100 ln(y) for the columns that are to be in logs, and y for the others."""
    values, logged = sample.values, sample.logged
    not_positive = (values <= 0) & logged
    if not_positive.any():
        remedy = f"filter it with {option('log', False)}"
        if len(logged) > 1:
            remedy += f", or name the other series alone in {option('log', [...])}"
        remedy = f"It has no logarithm; {remedy}. If the value is wrong, set it to NaN."
        _refuse_values(sample, not_positive, remedy)
    if logged.all():
        return 100 * np.log(values)
    out = values.copy("K")
    out[:, logged] = 100 * np.log(values[:, logged])
    return out


def _refuse_values(sample: Sample, bad: Mask, remedy: str) -> None:
    if bad.any():
        row, column = np.argwhere(bad)[0]
        timeline = sample.timeline
        slot = row if timeline.slots is None else timeline.slots[row]
        raise ValueError(
            f"{sample.subject(column, timeline.unit_at(slot))} is "
            f"{sample.values[row, column]:g} at {timeline.label(slot)}. {remedy}"
        )
