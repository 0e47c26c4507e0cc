"""A filter, its data and its resolved settings, in words."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from tsfilters.dates.alignment import NO_ORDINAL, date_ordinals
from tsfilters.dates.frequency import frequency_name
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import FittedFilter
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.messages import counted, in_words
from tsfilters.support.typing import IntArray


def describe_length(count: float, per_year: float | None) -> str:
    """Word a length of time in observations and, if there are dates, in years."""
    if per_year is None or math.isinf(count):
        return f"{count:.5g} obs."
    years = count / per_year
    return f"{count:.5g} obs. ({years:.3g} year{'' if years == 1 else 's'})"


def describe_band(low: float, high: float, per_year: float | None) -> str:
    """Word a band in observations and, if there are dates, in years."""
    if math.isinf(high):
        return f"{describe_length(low, per_year)} and longer"
    years = (
        f" ({low / per_year:.3g} to {high / per_year:.3g} years)" if per_year else ""
    )
    return f"{low:.5g} to {high:.5g} obs.{years}"


Row = tuple[str, str]
# Tables show this many series.
MAX_ROWS = 300
DETRENDING = {
    None: "none",
    "constant": "the mean",
    "linear": "a least-squares line",
    "quadratic": "a least-squares quadratic",
    "drift": "the line through the first and last value",
}


class Description(NamedTuple):
    """What a filter says of itself in summaries, figures and reports.

    Attributes
    ----------
    has_band : bool
        Whether it aims at the band against which it is measured.
    short_settings : str
        Its main settings in a few words, for a figure.
    interval : str
        What its interval covers.
    warnings, notes : callable
        Give, for a fit, what invalidates it and what is merely doubtful.
    estimate_rows : callable
        Gives rows on what was estimated from one series.
    """

    title: str
    method: str
    citation: str
    has_band: bool
    short_settings: str
    settings: list[Row]
    interval: str
    params_title: str
    warnings: Callable[[Decomposition], list[str]]
    notes: Callable[[Decomposition], list[str]]
    estimate_rows: Callable[[FittedFilter], list[Row]]


def date_range(sample: Sample, first: int, last: int) -> str:
    """Write the dates from one slot to another."""
    label = sample.timeline.label
    return label(first) if first == last else f"{label(first)} to {label(last)}"


def consecutive_runs(positions: IntArray) -> list[IntArray]:
    """Split some ascending positions wherever one is skipped."""
    return np.split(positions, np.flatnonzero(np.diff(positions) > 1) + 1)


def date_runs(sample: Sample, slots: IntArray) -> str:
    """Write some ascending slots as ranges of consecutive dates."""
    runs = consecutive_runs(slots)
    return in_words([date_range(sample, run[0], run[-1]) for run in runs])


def excluded_dates(sample: Sample) -> str:
    """Write the excluded dates or, if they differ by unit, those of each."""
    if sample.excluded is None or not sample.excluded.any():
        return ""
    timeline, slots = sample.timeline, np.flatnonzero(sample.excluded)
    units, ordinals = timeline.unit_at(slots), date_ordinals(timeline)
    # The units share their exclusions if all exclude any such date that they have.
    is_shared = np.isin(ordinals, ordinals[slots]) & (ordinals != NO_ORDINAL)
    if timeline.units is None or sample.excluded[is_shared].all():
        return date_runs(sample, slots[units == np.bincount(units).argmax()])
    return in_words(
        [
            f"{date_runs(sample, slots[units == unit])} in {timeline.units[unit]}"
            for unit in np.unique(units)
        ]
    )


def break_steps(sample: Sample) -> str:
    """Write each break with its estimated step and, of several, its series."""
    items = []
    for series in sample.all_series() if sample.breaks is not None else ():
        owner = f" in {sample.title(series)}" if len(sample) > 1 else ""
        for position, size in sample.steps(series).items():
            date = sample.timeline.label(series.start + position)
            items.append(f"{size:+.4g} at {date}{owner}")
    return in_words(items) if items else ""


def unemployment_source(sample: Sample) -> str:
    """Write the name, frequency and span of the unemployment rate."""
    rate, timeline = sample.unemployment, sample.timeline
    assert rate is not None
    parts = [] if rate.name is None else [str(rate.name)]
    if rate.per_year and timeline.per_year and rate.per_year > timeline.per_year:
        parts.append(f"{frequency_name(rate.per_year)}, averaged over each period")
    rows = timeline.rows[~np.isnan(rate.values).all(axis=1)]
    if (rows >= 0).any():
        parts.append(timeline.extent(rows[rows >= 0]))
    later = "" if rate.later_end is None else f" (it runs on to {rate.later_end})"
    return ", ".join(parts) + later


def units_of(sample: Sample) -> str:
    """Say which series are in logs."""
    if sample.logged.all():
        return "100 x log, so that differences are in percent"
    if not sample.logged.any():
        return "as given"
    names = np.array([str(name) for name in sample.container.names])
    in_logs, as_given = names[sample.logged].tolist(), names[~sample.logged].tolist()
    return (
        f"100 x log, so that differences are in percent, for {in_words(in_logs)}; "
        f"as given for {in_words(as_given)}"
    )


def mixed_units(sample: Sample) -> dict[Hashable, str]:
    """Return the units of each column's cycle, if some are in logs and some are not."""
    if sample.logged.all() or not sample.logged.any():
        return {}
    pairs = zip(sample.container.names, sample.logged, strict=True)
    return {name: "percent" if logged else "own units" for name, logged in pairs}


def is_ragged(sample: Sample) -> bool:
    """Tell whether the series differ in their length or their first date."""
    batches, timeline = sample.batches, sample.timeline
    firsts = timeline.dates[timeline.rows[np.concatenate([s.starts for s in batches])]]
    return len({len(batch.block) for batch in batches}) > 1 or firsts.nunique() > 1


def series_names(sample: Sample) -> str:
    """Name the series, or count them, and count the units of a panel."""
    names, units = sample.container.names, sample.timeline.units
    if units is None:
        return (
            sample.title(sample.longest())
            if len(sample) == 1
            else f"{len(sample)} series"
        )
    what = f"{len(sample)} series" if len(names) > 1 or names[0] is None else names[0]
    return f"{what} in {counted(len(units), 'unit')}"


def data_rows(sample: Sample) -> list[Row]:
    """Return the rows that describe the data."""
    longest, per_year = sample.longest(), sample.timeline.per_year
    extent = f"{sample.extent(longest)}, {longest.nobs} obs."
    if is_ragged(sample):
        extent += " (the longest)"
    frequency = "undated, so any defaults are quarterly"
    if per_year:
        frequency = frequency_name(per_year)
    rows = [("Series", series_names(sample))]
    if sample.left_out:
        titles = [sample.title(series_id) for series_id in sorted(sample.left_out)]
        rows.append(("Left out", f"{in_words(titles)}, which cannot be filtered"))
    rows += [("Sample", extent), ("Frequency", frequency), ("Units", units_of(sample))]
    if sample.prepared:
        rows.append(("Data", sample.prepared))
    if excluded := excluded_dates(sample):
        rows.append(("Excluded", f"{excluded}, from the fit and from all statistics"))
    return rows


def filter_rows(fit: Decomposition, description: Description) -> list[Row]:
    """Return the rows that state the resolved settings."""
    sample, pipeline, rows = fit.sample, fit.pipeline, []
    if description.has_band:
        band = describe_band(*pipeline.band, sample.timeline.per_year)
        rows.append(("Periods kept", band))
    rows += description.settings
    if sample.unemployment is not None:
        rows.append(("Unemployment", unemployment_source(sample)))
    if steps := break_steps(sample):
        rows.append(("Breaks", f"{steps}, as part of the trend"))
    rows.append(("Removed first", removed_first(fit)))
    if padding := pipeline.padding:
        text = f"{padding.length} forecasts at each end, AR({padding.order})"
        rows.append(("Padding", f"{text} in differences"))
    return rows


def removed_first(fit: Decomposition) -> str:
    """Say what was removed from the data before they were filtered."""
    regressors, detrend = fit.sample.regressors, fit.pipeline.detrend
    if regressors is None:
        return DETRENDING[detrend]
    text = f"the regression {regressors.formula}"
    return f"{text}, and then {DETRENDING[detrend]}" if detrend else text


def later_data(fit: Decomposition) -> str:
    """Say whether the cycle at a date depends on the data after it."""
    pipeline = fit.pipeline
    if not pipeline.kernel.one_sided:
        if pipeline.lost[1]:
            return "used"
        return "used, so the latest values will be revised"
    if fit.is_real_time:
        return "not used"
    return "used only in estimating coefficients, so this is not real time"


def truncation_note(
    sample: Sample, most: int = MAX_ROWS, what: str = "tables"
) -> list[str]:
    """Return a note, if there are too many series to show."""
    if len(sample) <= most:
        return []
    return [f"The {what} show the first {most} of {len(sample)} series."]


def figure_title(description: Description) -> str:
    """Return the name of a filter with its main settings."""
    return (
        f"{description.title} ({description.short_settings})"
        if description.short_settings
        else description.title
    )


def series_where(fit: Decomposition, test: Callable[[Any], object]) -> str:
    """Name the series whose fitted filter passes a test, or return nothing."""
    sample = fit.sample
    titles = [sample.title(a) for a in sample.series_ids() if test(fit.fitted_to(a))]
    return in_words(titles) if titles else ""


def titles(sample: Sample, all_series: Iterable[SeriesView], most: int = 8) -> str:
    """Name the first few of some series."""
    return in_words(list(dict.fromkeys(map(sample.title, all_series))), most)
