"""Warnings and notes on the signs that a result may mislead."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from tsfilters.analysis import diagnostics
from tsfilters.analysis.episodes import ends_in_extreme
from tsfilters.display.description import Description, date_runs, titles
from tsfilters.display.episodes import (
    and_others,
    episodes_of,
    exclusion_of,
    extreme_changes,
    on_level_shifts,
    on_regressors,
    on_temporary,
    without_holidays,
)
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.series.unemployment import dates_lacking_at_end
from tsfilters.support.messages import code_or_flag, counted, in_words, option


def warnings(
    fit: Decomposition, description: Description, all_series: Iterable[SeriesView]
) -> list[str]:
    """Return what invalidates a result, which summaries and reports put first."""
    all_series = list(all_series)
    messages = description.warnings(fit) + on_distortion(fit.sample, all_series)
    if last := [s for s in all_series if ends_in_extreme(fit.sample, s)]:
        what = (
            "the data" if fit.sample.unemployment is None else "output or unemployment"
        )
        messages.append(
            f"For {titles(fit.sample, last)}, there is an extreme change in {what} "
            "at the last date, and it dominates the latest value. Check that figure, "
            "and see the notes."
        )
    return messages


def on_the_data(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    """Return the notes that hold whatever the filter."""
    # What a regression has put into a series is not in the data.
    sound = [series for series in all_series if diagnostics.distortion(series) is None]
    seasonal = [
        series for series in sound if diagnostics.has_seasonality(sample, series)
    ]
    found = episodes_of(sample, sound)
    own = [pair for pair in found if not pair[1].of_regressor]
    return [
        *on_seasonality(sample, seasonal),
        *on_level_shifts(sample, own),
        *on_temporary(sample, without_holidays(own, seasonal)),
        *on_regressors(sample, [pair for pair in found if pair[1].of_regressor]),
        *_on_growth(sample, all_series),
    ]


def on_the_filter(fit: Decomposition, description: Description) -> list[str]:
    """Return the notes on settings that are doubtful for these data."""
    remarks = _on_jump(fit) + description.notes(fit) + _on_length(fit, description)
    return remarks + _on_unemployment(fit.sample)


def on_distortion(sample: Sample, all_series: Iterable[SeriesView]) -> list[str]:
    """Return the warning on a formula whose regression adds swings to some series."""
    if sample.regressors is None:
        return []
    ratios = {sample.title(s): diagnostics.distortion(s) for s in all_series}
    found = {title: ratio for title, ratio in ratios.items() if ratio is not None}
    if not found:
        return []
    if "t" in sample.regressors.names:
        remedy = "Add a trend that bends, such as I(t**2), or drop that regressor."
    else:
        remedy = "Add t to the right side of the formula."
    return [
        f"The regression distorts {in_words(list(found), 3)}: the changes of what is "
        f"left have {max(found.values()):.1f} times the standard deviation of the "
        "series' own. A regressor stands in for the trend, and its swings end up in "
        f"the cycle. {remedy}"
    ]


def on_padding() -> str:
    """Explain the padded value that stands beside the latest one."""
    return (
        "The Fourier transform joins the end of the sample to its start, which biases "
        f"the latest values. The padded value is that of {option('extend', 'ar')}, "
        "which continues the series with forecasts instead. Prefer it."
    )


def on_one_sided_revisions(fit: Decomposition) -> str:
    """Say why the revisions of a one-sided filter show no reliability."""
    if not fit.pipeline.kernel.one_sided:
        return ""
    size = "zero by construction" if fit.is_real_time else "only those of its estimates"
    return (
        f"This filter gives later data no weight, so its revisions are {size}. They do "
        "not show that the latest value is right: its errors are never corrected."
    )


def on_seasonality(sample: Sample, seasonal: Sequence[SeriesView]) -> list[str]:
    """Return the note on some series that have a seasonal pattern, if there are any."""
    if not seasonal:
        return []
    in_logs = "log=True" if sample.logged[seasonal[0].column] else ""
    remedy = code_or_flag(f"bp.deseasonalize({in_logs})", "deseasonalize")
    steps = "" if sample.breaks is None else ", and the step at each break"
    return [
        f"There is a seasonal pattern in {titles(sample, seasonal)}. It distorts the "
        f"cycle, above all at the ends{steps}. Use seasonally adjusted data, or remove "
        f"it first with {remedy}."
    ]


def _on_jump(fit: Decomposition) -> list[str]:
    jump = diagnostics.end_jump(fit)
    if jump is None:
        return []
    # Padding continues a trend, so it cannot mend a jump that comes from one.
    regressors, remedy = fit.sample.regressors, option("detrend", "drift")
    if regressors is not None and "t" not in regressors.names:
        remedy = "t in the formula"
    elif regressors is not None:
        padded = fit.pipeline.padding is not None
        remedy = (
            "higher powers of t in the formula" if padded else option("extend", "ar")
        )
    return [
        f"The transform joins the last value of {fit.sample.title(jump.series)} to its "
        f"first, and they differ by {jump.size:.3g}. That jump distorts the cycle "
        f"near both ends. Use {remedy}."
    ]


def _on_length(fit: Decomposition, description: Description) -> list[str]:
    batch = min(fit.sample.batches, key=lambda batch: len(batch.block))
    shortest = fit.sample.series_at(batch, 0)
    is_short = shortest.nobs < 2 * fit.pipeline.band[1] < math.inf
    # A one-sided filter has a note of its own on how few data it starts from.
    if fit.pipeline.kernel.one_sided or not (description.has_band and is_short):
        return []
    return [
        f"The {shortest.nobs} observations of {fit.sample.title(shortest)} hold fewer "
        "than two of the longest cycles, so they say little about them."
    ]


def _on_growth(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    for series in all_series:
        if diagnostics.grows_exponentially(sample, series):
            return [
                f"{sample.title(series)} grows more than fourfold, and its swings grow "
                f"with it. With {option('log', True)} the cycle would be in percent."
            ]
    return []


def _on_unemployment(sample: Sample) -> list[str]:
    """Return the notes on the unemployment rate that a model reads."""
    rate = sample.unemployment
    if rate is None:
        return []
    all_series = list(sample.all_series())

    def subject(found: Iterable[SeriesView]) -> str:
        if len(sample) > 1:
            return f"The unemployment rate of {titles(sample, found, 4)}"
        return "The unemployment rate"

    remarks = []
    if not 0.5 < (typical := np.nanmedian(rate.values)) < 100:
        remarks.append(
            f"The unemployment rate is typically {typical:.3g}, so it is not in "
            "percent, and nor are the natural rate and Okun's coefficient."
        )
    lacking = [(s, dates_lacking_at_end(sample, s)) for s in all_series]
    if early := [(series, count) for series, count in lacking if count]:
        up_to = "up to " if len(early) > 1 else ""
        most = counted(max(count for _, count in early), "observation")
        remarks.append(
            f"{subject(series for series, _ in early)} ends {up_to}{most} before "
            "output, so the latest gaps are less well informed."
        )
    if late := [series for series in all_series if _runs_on(sample, series)]:
        remarks.append(
            f"{subject(late)} runs on after output ends. Those values are not used."
        )
    partial = [
        s for s in all_series if (s.of(rate.incomplete) & sample.included(s)).any()
    ]
    if partial:
        slots = partial[0].start + np.flatnonzero(partial[0].of(rate.incomplete))
        remarks.append(
            f"{subject(partial)} is incomplete in {date_runs(sample, slots)}, where it "
            "is the mean of the values that there are."
        )
    if found := [
        s
        for s in all_series
        if diagnostics.has_seasonality(sample, s, of_unemployment=True)
    ]:
        remarks.append(
            f"{subject(found)} has a seasonal pattern, which the model takes for a "
            "cycle. Use the seasonally adjusted rate, or adjust it first with "
            f"{code_or_flag('bp.deseasonalize()', 'deseasonalize')}."
        )
    if extremes := episodes_of(sample, all_series, of_unemployment=True):
        (series, episode), *others = extremes
        text = (
            f"{subject([series])} has {extreme_changes(sample, series, episode)}, and "
            "that moves the gap. Correct any wrong value, and splice the series at any "
            "change of definition."
        )
        if episode.kind == "temporary":
            exclusion = exclusion_of(sample, series, episode)
            text += f" If it is not part of the business cycle, pass {exclusion}."
        remarks.append(text + and_others(sample, others, "such changes"))
    return remarks


def _runs_on(sample: Sample, series: SeriesView) -> bool:
    """Tell whether unemployment has values after the last date of a series."""
    rate = sample.unemployment
    assert rate is not None
    later = rate.values[series.slots.stop : sample.timeline.bounds[series.unit + 1]]
    if not np.isnan(later[:, series.column]).all():
        return True
    return rate.later_end is not None and not dates_lacking_at_end(sample, series)
