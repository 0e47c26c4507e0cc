"""Warnings and notes on the signs that a result may mislead."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from tsfilters.analysis import diagnostics
from tsfilters.analysis.diagnostics import Episode
from tsfilters.display.description import Description, date_range, date_runs
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.series.unemployment import dates_lacking_at_end
from tsfilters.support.messages import code_or_flag, counted, in_words, option

# A note names this many episodes of extreme change.
MAX_EPISODES = 4

Found = list[tuple[SeriesView, Episode]]


def warnings(
    fit: Decomposition, description: Description, all_series: Iterable[SeriesView]
) -> list[str]:
    """Return what invalidates a result, which summaries and reports put first."""
    return description.warnings(fit) + on_distortion(fit.sample, all_series)


def on_the_data(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    """Return the notes that hold whatever the filter."""
    # What a regression has put into a series is not in the data.
    sound = [series for series in all_series if diagnostics.distortion(series) is None]
    found = [(s, episode) for s in sound for episode in diagnostics.episodes(sample, s)]
    remarks = on_seasonality(sample, sound)
    remarks += _on_level_shifts(sample, found) + _on_temporary_episodes(sample, found)
    return remarks + _on_growth(sample, all_series)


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
    """Say why the small revisions of a one-sided filter show no reliability."""
    if not fit.pipeline.kernel.one_sided:
        return ""
    size = "zero by construction" if fit.is_real_time else "small by construction"
    return (
        f"This filter gives later data no weight, so its revisions are {size}. They do "
        "not show that the latest value is right: its errors are never corrected."
    )


def on_seasonality(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    """Return a note, if some series have a seasonal pattern."""
    found = [
        series for series in all_series if diagnostics.has_seasonality(sample, series)
    ]
    if not found:
        return []
    in_logs = "log=True" if sample.logged[found[0].column] else ""
    remedy = code_or_flag(f"bp.deseasonalize({in_logs})", "deseasonalize")
    return [
        f"There is a seasonal pattern in {_titles(sample, found)}. It distorts the "
        "cycle, above all at the ends. Use seasonally adjusted data, or remove it "
        f"first with {remedy}."
    ]


def _titles(sample: Sample, all_series: Iterable[SeriesView], most: int = 8) -> str:
    return in_words(list(dict.fromkeys(map(sample.title, all_series))), most)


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


def _label(sample: Sample, series: SeriesView, position: int) -> Any:
    """Return what `exclude` and `breaks` take for a date of a series."""
    timeline, slot = sample.timeline, series.start + position
    if timeline.dated:
        return timeline.label(slot)
    return timeline.dates[timeline.rows[[slot]]].tolist()[0]


def _one_or_list(items: list[Any]) -> Any:
    return items[0] if len(items) == 1 else items


def _largest(found: Found) -> tuple[SeriesView, list[Episode]]:
    """Return the series with the largest episode, and its largest ones by date."""
    ranked = sorted(found, key=lambda pair: -pair[1].size)
    series = ranked[0][0]
    own = [episode for owner, episode in ranked if owner is series]
    return series, sorted(own[:MAX_EPISODES], key=lambda episode: episode.first)


def _describe(sample: Sample, series: SeriesView, episodes: list[Episode]) -> str:
    """Write the dates and the size of some episodes' extreme changes."""
    slots = [series.start + episode.positions[[0, -1]] for episode in episodes]
    dates = in_words([date_range(sample, *ends) for ends in slots])
    size = max(episode.size for episode in episodes)
    return f"in {dates}, of up to {size:.0f} robust standard deviations"


def _exclusion(sample: Sample, series: SeriesView, episodes: list[Episode]) -> str:
    """Write the option that keeps some episodes out of the fit."""
    labels = []
    for episode in episodes:
        # One that is not yet undone is excluded to the end of the sample.
        last = series.nobs - 1 if episode.kind == "recent" else episode.last
        ends = _label(sample, series, episode.first), _label(sample, series, last)
        labels.append(ends[0] if episode.first == last else slice(*ends))
    as_well = "" if sample.excluded is None else " as well"
    return option("exclude", _one_or_list(labels)) + as_well


def _and_others(sample: Sample, series: SeriesView, found: Found, what: str) -> str:
    others = [other for other, _ in found if other is not series]
    return f" There are {what} in {_titles(sample, others, 3)} too." if others else ""


def _on_temporary_episodes(sample: Sample, found: Found) -> list[str]:
    found = [pair for pair in found if pair[1].kind == "temporary"]
    if not found:
        return []
    series, episodes = _largest(found)
    count = sum(owner is series for owner, _ in found)
    more = f" (the largest of {count} episodes)" if count > len(episodes) else ""
    return [
        f"{sample.title(series)} has extreme changes "
        f"{_describe(sample, series, episodes)}{more}. They were temporary, but "
        "distort the cycle at other dates. If they are no part of the business cycle, "
        f"pass {_exclusion(sample, series, episodes)}, which lasts until most of "
        "their effect was undone."
        f"{_and_others(sample, series, found, 'extreme changes')}"
    ]


def _on_level_shifts(sample: Sample, found: Found) -> list[str]:
    found = [pair for pair in found if pair[1].kind != "temporary"]
    if not found:
        return []
    series, episodes = _largest(found)
    positions = [int(t) for episode in episodes for t in episode.positions]
    title, described = sample.title(series), _describe(sample, series, episodes)
    others = _and_others(sample, series, found, "lasting extreme changes")
    if len(positions) > len(episodes):
        # Several changes in a row are an economic event, and not a new definition.
        text = f"{title} has extreme changes {described}, which were not undone. They "
        text += "bend the trend in the years around them."
    else:
        dates = _one_or_list([_label(sample, series, t) for t in positions])
        if len(sample) > 1:
            dates = {sample.short_key(series): dates}
        text = (
            f"{title} has a level shift {described}. The data cannot tell a new "
            "definition, base or territory from a real boom or recession. Only if it "
            f"is not a real one, pass {option('breaks', dates)}"
            f"{'' if sample.breaks is None else ' as well'}."
        )
    if episodes[-1].kind == "recent":
        text += (
            " It is too early to tell whether the latest will last. If it is "
            f"temporary, pass {_exclusion(sample, series, episodes[-1:])}."
        )
    return [text + others]


def _on_unemployment(sample: Sample) -> list[str]:
    """Return the notes on the unemployment rate that a model reads."""
    rate = sample.unemployment
    if rate is None:
        return []
    all_series = list(sample.all_series())

    def subject(found: Iterable[SeriesView]) -> str:
        if len(sample) > 1:
            return f"The unemployment rate of {_titles(sample, found, 4)}"
        return "The unemployment rate"

    remarks = []
    lacking = [(s, dates_lacking_at_end(sample, s)) for s in all_series]
    if early := [(series, count) for series, count in lacking if count]:
        up_to = "up to " if len(early) > 1 else ""
        most = counted(max(count for _, count in early), "date")
        remarks.append(
            f"{subject(series for series, _ in early)} ends {up_to}{most} before "
            "output, so the latest gap rests on output alone."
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
        s for s in all_series if diagnostics.unemployment_has_seasonality(sample, s)
    ]:
        remarks.append(
            f"{subject(found)} has a seasonal pattern, which the model takes for a "
            "cycle. Use the seasonally adjusted rate, or adjust it first with "
            f"{code_or_flag('bp.deseasonalize()', 'deseasonalize')}."
        )
    extremes = [
        (series, episode)
        for series in all_series
        for episode in diagnostics.unemployment_episodes(sample, series)
    ]
    if extremes:
        series, episodes = _largest(extremes)
        passing = [episode for episode in episodes if episode.kind != "lasting"]
        text = (
            f"{subject([series])} has extreme changes "
            f"{_describe(sample, series, episodes)}, and they move the gap. Correct "
            "any wrong value, and splice the series at any change of definition."
        )
        if passing:
            text += (
                " If they are no part of the business cycle, pass "
                f"{_exclusion(sample, series, passing)}."
            )
        remarks.append(text + _and_others(sample, series, extremes, "such changes"))
    return remarks


def _runs_on(sample: Sample, series: SeriesView) -> bool:
    """Tell whether unemployment has values after the last date of a series."""
    rate = sample.unemployment
    assert rate is not None
    later = rate.values[series.slots.stop : sample.timeline.bounds[series.unit + 1]]
    if not np.isnan(later[:, series.column]).all():
        return True
    return rate.later_end is not None and not dates_lacking_at_end(sample, series)
