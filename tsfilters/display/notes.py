"""Notes on signs, in the data or the sample, that a result may mislead."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from tsfilters.analysis import diagnostics
from tsfilters.analysis.diagnostics import Extremes
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.display.description import Description, date_range, runs
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.messages import in_words, option, step

# A note names this many episodes of extreme change. Changes within a quarter of a
# year, or next to each other, are one episode.
MOST_EPISODES = 4


def on_the_data(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    """Return the notes that hold whatever the filter."""
    # What a regression has put into a series is no fault of the data.
    sound = [series for series in all_series if diagnostics.distortion(series) is None]
    remarks = on_distortion(sample, all_series)
    remarks += on_seasonality(sample, sound) + _extremes(sample, sound)
    return remarks + _growth(sample, all_series)


def on_distortion(sample: Sample, all_series: Iterable[SeriesView]) -> list[str]:
    """Return the note on a formula whose regression adds swings to some series."""
    ratios = {
        sample.title(series): diagnostics.distortion(series) for series in all_series
    }
    found = {title: ratio for title, ratio in ratios.items() if ratio is not None}
    if sample.regressors is None or not found:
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


def on_the_filter(fit: Decomposition, description: Description) -> list[str]:
    """Return the notes on settings that are doubtful for these data."""
    return (
        _jump(fit)
        + description.warnings(fit)
        + description.notes(fit)
        + _short_sample(fit, description)
    )


def on_padding() -> str:
    """Explain the padded value that stands beside the latest one."""
    return (
        "The Fourier transform joins the end of the sample to its start, which biases "
        f"the latest values. The padded value is that of {option('extend', 'ar')}, "
        "which continues the series with forecasts instead. Prefer it."
    )


def _jump(fit: Decomposition) -> list[str]:
    jump = diagnostics.end_jump(fit)
    if jump is None:
        return []
    remedy = option("extend", "ar")
    if fit.sample.regressors is None:
        remedy = f"{option('detrend', 'drift')} or {remedy}"
    return [
        f"The transform joins the last value of {fit.sample.title(jump.series)} to its "
        f"first, and they differ by {jump.size:.3g}. That jump distorts the cycle "
        f"near both ends; {remedy} avoids it."
    ]


def _short_sample(fit: Decomposition, description: Description) -> list[str]:
    batch = min(fit.sample.batches, key=lambda batch: len(batch.block))
    shortest = fit.sample.series_at(batch, 0)
    if not (
        description.has_band and shortest.nobs < 2 * fit.pipeline.band[1] < math.inf
    ):
        return []
    return [
        f"The {shortest.nobs} observations of {fit.sample.title(shortest)} hold fewer "
        "than two of the longest cycles, so they say little about them."
    ]


def on_seasonality(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    """Return a note, if some series have a seasonal pattern."""
    found = [series for series in all_series if diagnostics.has_seasons(sample, series)]
    if not found:
        return []
    in_logs = "log=True" if sample.logged[found[0].column] else ""
    remedy = step(f"bp.deseasonalize({in_logs})", "deseasonalize")
    return [
        f"There is a seasonal pattern in {in_words([sample.title(m) for m in found])}. "
        "It distorts the cycle, above all at the ends. Use seasonally adjusted data, "
        f"or remove it first with {remedy}."
    ]


def _growth(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    for series in all_series:
        if diagnostics.grows_exponentially(sample, series):
            return [
                f"{sample.title(series)} grows more than fourfold, and its swings grow "
                f"with it. With {option('log', True)} the cycle would be in percent."
            ]
    return []


def _extremes(sample: Sample, all_series: Sequence[SeriesView]) -> list[str]:
    found = [
        (series, diagnostics.extreme_changes(sample, series)) for series in all_series
    ]
    found = [
        (series, extremes) for series, extremes in found if extremes.positions.size
    ]
    if not found:
        return []
    series, extremes = found[0]
    episodes = _episodes(sample, extremes)
    shown = sorted(episodes[:MOST_EPISODES])
    slots = [(series.start + first, series.start + last) for first, last in shown]
    dates = in_words([date_range(sample, *pair) for pair in slots])
    if len(episodes) > len(shown):
        dates += f" (the largest of {len(episodes)} episodes)"
    labels = [_label_to_exclude(sample, *pair) for pair in slots]
    note = (
        f"{sample.title(series)} has extreme changes in {dates}, of up to "
        f"{extremes.sizes.max():.0f} robust standard deviations. They distort the "
        "cycle at other dates. If they are no part of the business cycle, pass "
        f"{option('exclude', labels if len(labels) > 1 else labels[0])}"
    )
    if sample.excluded is not None:
        note += " as well"
    if len(found) > 1:
        others = in_words([sample.title(other) for other, _ in found[1:]], 3)
        note += f". There are extreme changes in {others} too"
    return [f"{note}."]


def _episodes(sample: Sample, extremes: Extremes) -> list[tuple[int, int]]:
    """Return the first and last place of each episode, the most extreme first."""
    quarter = years_or_quarterly(1 / 4, sample.timeline.per_year)
    size_at = dict(zip(extremes.positions.tolist(), extremes.sizes, strict=True))

    def size(episode: tuple[int, int]) -> float:
        return max(size_at.get(t, 0) for t in range(episode[0], episode[1] + 1))

    return sorted(runs(extremes.positions, quarter), key=size, reverse=True)


def _label_to_exclude(sample: Sample, first: int, last: int) -> Any:
    """Return what `exclude` takes for the dates from one slot to another."""
    timeline = sample.timeline
    labels: list[Any] = [timeline.label(first), timeline.label(last)]
    if not timeline.dated:
        labels = timeline.dates[timeline.rows[[first, last]]].tolist()
    return labels[0] if first == last else slice(*labels)
