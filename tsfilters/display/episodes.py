"""Advice on extreme changes: which dates to exclude, and where a break may be."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from tsfilters.analysis.episodes import (
    Episode,
    episodes,
    pandemic_echoes,
    pandemic_slots,
)
from tsfilters.dates.frequency import QUARTERLY
from tsfilters.display.description import consecutive_runs, date_range, titles
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.messages import counted, in_words, option
from tsfilters.support.typing import Mask

# In a seasonal series, more temporary episodes than this are its holidays.
MAX_EPISODES = 4
# Advice writes out up to this many excluded spans.
MAX_SPANS = 8

Found = list[tuple[SeriesView, Episode]]


def without_holidays(found: Found, seasonal: Sequence[SeriesView]) -> Found:
    """Return the temporary episodes, less those that recur in a seasonal series."""
    kept = [pair for pair in found if pair[1].kind == "temporary"]
    for series in seasonal:
        if sum(owner is series for owner, _ in kept) > MAX_EPISODES:
            kept = [pair for pair in kept if pair[0] is not series]
    return kept


def episodes_of(
    sample: Sample, all_series: Iterable[SeriesView], *, of_unemployment: bool = False
) -> Found:
    """Return the episodes of extreme change in some series, the largest first."""
    found = [
        (s, episode)
        for s in all_series
        for episode in episodes(sample, s, of_unemployment=of_unemployment)
    ]
    return sorted(found, key=lambda pair: -abs(pair[1].size))


def date_argument(sample: Sample, series: SeriesView, position: int) -> Any:
    """Return what `exclude` and `breaks` take for a date of a series."""
    timeline, slot = sample.timeline, series.start + position
    if timeline.dated:
        return timeline.label(slot)
    return timeline.dates[timeline.rows[[slot]]].tolist()[0]


def _dates(sample: Sample, series: SeriesView, episode: Episode) -> str:
    """Write the dates of an episode's extreme changes."""
    return date_range(sample, *(series.start + episode.positions[[0, -1]]))


def extreme_changes(sample: Sample, series: SeriesView, episode: Episode) -> str:
    """Write the size and the dates of an episode's extreme changes."""
    size = f"{abs(episode.size):.0f} robust standard deviations"
    if len(episode.positions) == 1:
        return f"an extreme change of {size} in {_dates(sample, series, episode)}"
    return f"extreme changes in {_dates(sample, series, episode)}, of up to {size}"


def _dates_affected(series: SeriesView, episode: Episode) -> Mask:
    """Mark the dates of an episode. One that is not yet undone lasts to the end."""
    affected = np.zeros(series.nobs, dtype=bool)
    goes_on = episode.kind == "recent" and not episode.partly_undone
    affected[episode.first : None if goes_on else episode.last + 1] = True
    return affected


def exclusion_of(sample: Sample, series: SeriesView, episode: Episode) -> str:
    """Write the option that excludes an episode."""
    return _exclusion(sample, series, _dates_affected(series, episode))


def _exclusion(sample: Sample, series: SeriesView, dates: Mask) -> str:
    """Write the option that excludes some dates, and keeps those excluded already."""
    if sample.excluded is None:
        return _excluding(sample, series, dates)
    # Other series have other dates, and a formula adds the dates that its lags reach.
    if len(sample) == 1 and sample.regressors is None:
        together = dates | ~sample.included(series)
        if len(consecutive_runs(np.flatnonzero(together))) <= MAX_SPANS:
            return _excluding(sample, series, together)
    return f"{_excluding(sample, series, dates)} along with the dates you exclude now"


def _excluding(sample: Sample, series: SeriesView, dates: Mask) -> str:
    items = []
    for run in consecutive_runs(np.flatnonzero(dates)):
        first, last = (date_argument(sample, series, t) for t in run[[0, -1]])
        items.append(first if len(run) == 1 else slice(first, last))
    return option("exclude", items[0] if len(items) == 1 else items)


def and_others(sample: Sample, others: Found, what: str) -> str:
    """Name further episodes, each with its series if there are several."""
    items = [
        _dates(sample, series, episode)
        + f" ({sample.title(series)})" * (len(sample) > 1)
        for series, episode in others
    ]
    return f" There are also {what} in {in_words(items)}." if items else ""


def on_temporary(sample: Sample, found: Found) -> list[str]:
    """Return a filter's note on some temporary episodes, if there are any."""
    if not found:
        return []
    scope = ""
    if sample.timeline.unit_count > 1:
        scope = " That applies to every unit; for one alone, pass a boolean Series."
    elif len(sample) > 1:
        scope = " That applies to every series; if it concerns one, filter that alone."
    return [
        temporary_episodes(sample, found, "distorts the cycle at other dates", scope)
    ]


def temporary_episodes(sample: Sample, found: Found, harm: str, scope: str = "") -> str:
    """Advise on the first of some temporary episodes, and list the others."""
    (series, episode), *others = found
    count = sum(owner is series for owner, _ in found)
    if count > max(MAX_EPISODES, series.nobs / (sample.timeline.per_year or QUARTERLY)):
        return (
            f"{sample.title(series)} has {count} brief extreme changes, more than one "
            "a year. That is a pattern, as of weekends, and no set of dates to "
            "exclude. Average the data to a lower frequency first."
        )
    exclusion = exclusion_of(sample, series, episode)
    remedy = f"If it is not part of the business cycle, pass {exclusion}."
    if episode.first == episode.last:
        remedy = f"Check that value. {remedy}"
    elif episode.last > episode.positions[-1]:
        remedy += " By its end, most of the change was undone."
    return (
        f"{sample.title(series)} has {extreme_changes(sample, series, episode)}. That "
        f"episode was temporary, but it {harm}. {remedy}{scope}"
        + and_others(sample, others, "temporary episodes")
    )


def on_regressors(sample: Sample, found: Found) -> list[str]:
    """Return the note on episodes that come from a regressor, which may be a lag."""
    if not found:
        return []
    (series, episode), *others = found
    return [
        f"A regressor causes {extreme_changes(sample, series, episode)}."
        f"{and_others(sample, others, 'such changes')} Correct the values that it "
        f"uses there, or pass their own dates in {option('exclude')}. For a lag, those "
        "are earlier dates."
    ]


def _pandemic_exclusion(sample: Sample, series: SeriesView) -> str:
    """Write the option that excludes the pandemic, and any slump that outlasted it."""
    dates = pandemic_slots(sample)[series.slots]
    for episode in episodes(sample, series):
        if episode.kind == "temporary" and dates[episode.first]:
            dates = dates | _dates_affected(series, episode)
    return _exclusion(sample, series, dates)


def on_echo_at_the_end(fit: Decomposition, horizon: int) -> list[str]:
    """Return the warning on a latest value that repeats the pandemic."""
    last = [s for s, echo in pandemic_echoes(fit, horizon) if echo[-1]]
    if not last:
        return []
    return [
        f"For {titles(fit.sample, last)}, an echo of the pandemic distorts the latest "
        f"value. Pass {_pandemic_exclusion(fit.sample, last[0])}."
    ]


def on_echo(fit: Decomposition, horizon: int) -> list[str]:
    """Return the note on a forecast at some horizon that repeats the pandemic."""
    sample, found = fit.sample, pandemic_echoes(fit, horizon)
    if not found:
        return []
    (series, echo), *others = found
    peak = int(abs(echo).argmax())
    also = titles(sample, (other for other, _ in others), 4) if others else ""
    return [
        f"This filter repeats the pandemic {counted(horizon, 'observation')} later "
        f"with the opposite sign. That moves the cycle of {sample.title(series)} by "
        f"{echo[peak]:+.3g} in {sample.timeline.label(series.start + peak)}."
        + (f" It also affects {also}." if also else "")
        + f" For this filter, pass {_pandemic_exclusion(sample, series)}."
    ]


def level_shifts(sample: Sample, found: Found) -> str:
    """Say where some series shift in level, and that the data do not tell why."""
    (series, episode), *others = found
    changes = extreme_changes(sample, series, episode)
    state = "only partly undone" if episode.partly_undone else "not undone"
    return (
        f"{sample.title(series)} has a level shift: {changes}, {state}"
        f"{' so far' if episode.kind == 'recent' else ''}."
        f"{and_others(sample, others, 'level shifts')} The data cannot tell a new "
        "definition, base or territory from a real boom or recession."
    )


def on_level_shifts(sample: Sample, found: Found) -> list[str]:
    """Return a filter's note on the episodes that last, if there are any."""
    found = [pair for pair in found if pair[1].kind != "temporary"]
    if not found:
        return []
    # A lasting fall is often a real recession, so the advice is on a rise, if any.
    found.sort(key=lambda pair: (len(pair[1].positions) > 1, pair[1].size < 0))
    series, episode = found[0]
    remedies = on_undone_part(sample, series, episode)
    remedies.append(_break_advice(sample, series, episode))
    if episode.kind == "recent" and not episode.partly_undone:
        exclusion = exclusion_of(sample, series, episode)
        remedies.append(f"If it proves temporary, pass {exclusion}.")
    return [" ".join([level_shifts(sample, found), *remedies])]


def on_undone_part(sample: Sample, series: SeriesView, episode: Episode) -> list[str]:
    """Advise on the temporary part of a level shift, if one is still in the fit."""
    in_the_fit = sample.included(series)[episode.first : episode.last + 1].any()
    if not (episode.partly_undone and in_the_fit):
        return []
    exclusion = exclusion_of(sample, series, episode)
    return [f"If the part that was undone is no business cycle, pass {exclusion}."]


def _break_advice(sample: Sample, series: SeriesView, episode: Episode) -> str:
    """Offer a break at a level shift, on the condition that the shift is not real."""
    dates = [date_argument(sample, series, t) for t in episode.positions]
    also = "" if sample.breaks is None else " along with the other breaks"
    if len(dates) > 1:
        return (
            f"Only if one of {in_words([str(date) for date in dates])} is not a real "
            f"boom or recession, pass that date in {option('breaks')}{also}."
        )
    positions = sorted({*sample.steps(series), episode.first})
    own = [date_argument(sample, series, t) for t in positions]
    given: Any = own[0] if len(own) == 1 else own
    if len(sample) > 1:
        given = {sample.short_key(series): given}
    else:
        also = ""
    return (
        f"Only if it is not a real boom or recession, pass {option('breaks', given)}"
        f"{also}."
    )
