"""Episodes of extreme change, whether they were undone, and the pandemic's echo."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from tsfilters.analysis.diagnostics import JUMP, diagnosed_values
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.fitting.decomposition import Decomposition, decompose
from tsfilters.kernels.gaps import changes_across_gaps, usable_changes
from tsfilters.kernels.methods.seasonality import MAD_TO_STD
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.series.screening import why_unusable
from tsfilters.support.typing import Array, IntArray, Mask

# A change is extreme beyond this many robust standard deviations from the median.
EXTREME = 8
# Extreme changes within this many years of each other are one episode. It is temporary
# if, within the next number of years, its effect falls below this share of its peak.
EPISODE_YEARS, RECOVERY_YEARS, RECOVERED = 1, 3, 1 / 3
# The changes into and out of an outlier add up to less than this share of the first.
OUTLIER_REST = 0.1
# From the first lockdowns until most had been lifted. Where a series is volatile, or
# annual, nothing but its dates tells the pandemic from a recession.
PANDEMIC = "2020-01", "2021-06"


class Episode(NamedTuple):
    """Extreme changes that lie close together, and whether they were undone.

    Attributes
    ----------
    kind : {"temporary", "permanent", "recent"}
        "recent" is not undone so far, and too near the end of the sample to tell.
    first, last : int
        The dates that a temporary one affects. For others, those of `positions`.
    positions : ndarray
        The dates that end the extreme changes.
    size : float
        The largest of them with its sign, in robust standard deviations.
    partly_undone : bool
        Whether one that lasts has a temporary part too, which ends at `last`.
    of_regressor : bool
        Whether a regressor has put it into the series.
    """

    kind: Literal["temporary", "permanent", "recent"]
    first: int
    last: int
    positions: IntArray
    size: float
    partly_undone: bool = False
    of_regressor: bool = False

    def overlaps(self, other: "Episode") -> bool:
        """Tell whether two episodes share a date, or follow each other at once."""
        return self.first <= other.last + 1 and other.first <= self.last + 1


def ends_in_extreme(sample: Sample, series: SeriesView) -> bool:
    """Tell whether a series, or its unemployment, ends in an extreme change."""
    found = episodes(sample, series)
    if sample.unemployment is not None:
        found += episodes(sample, series, of_unemployment=True)
    return any(episode.positions[-1] == series.nobs - 1 for episode in found)


def _typical_change(x: Array, included: Mask) -> tuple[float, float] | None:
    """Return the median and the robust standard deviation of a series' changes."""
    changes = np.diff(x)[usable_changes(~included | np.isnan(x))]
    if not changes.size:
        return None
    median = np.median(changes)
    robust_std = MAD_TO_STD * np.median(abs(changes - median))
    # A series that mostly stands still, or lies on a line, has no typical change.
    if robust_std <= 1e-12 * np.nanmax(abs(x)):
        return None
    return float(median), float(robust_std)


def episodes(
    sample: Sample, series: SeriesView, *, of_unemployment: bool = False
) -> list[Episode]:
    """Return the episodes of extreme change that still shape the fit of a series."""
    x, included = (
        diagnosed_values(sample, series, of_unemployment),
        sample.included(series),
    )
    found = _episodes_in(x, included, sample.timeline.per_year)
    if of_unemployment or sample.regressors is None or not found:
        return found
    # The residual shows what the regression leaves unexplained. But the kind and the
    # dates of an episode are those in the series itself, less dummies and steps only.
    design = series.block.design
    assert design is not None
    others = (
        design.values[:, ~design.effects] @ series.block.coefficients[~design.effects]
    )
    own = _episodes_in(x + others[:, 0], included, sample.timeline.per_year)
    unexplained = [e for e in own if any(map(e.overlaps, found))]
    brought_in = [e for e in found if not any(map(e.overlaps, own))]
    return unexplained + [e._replace(of_regressor=True) for e in brought_in]


def _episodes_in(x: Array, included: Mask, per_year: float | None) -> list[Episode]:
    if (typical := _typical_change(x, included)) is None:
        return []
    median, robust_std = typical

    # The running sum of the changes less their median, in robust standard deviations.
    level = (x - median * np.arange(len(x))) / robust_std
    found = _outliers(level)
    smooth = level.copy()
    smooth[[outlier.first for outlier in found]] = np.nan
    ends, sizes = changes_across_gaps(smooth)
    ends, sizes = ends[abs(sizes) > EXTREME], sizes[abs(sizes) > EXTREME]
    while ends.size:
        episode = _first_episode(smooth, ends, sizes, per_year)
        found.append(episode)
        if episode.kind == "temporary":  # No later change is taken to undo it again.
            smooth[episode.first : episode.last + 1] = np.nan
        later = ends > episode.positions[-1]
        ends, sizes = ends[later], sizes[later]
    return [e for e in found if not _is_excluded(e, level, included)]


def _outliers(level: Array) -> list[Episode]:
    """Return the additive outliers: single values far from those on both sides.

    They are set apart first, as a large one would hide a level shift beside it.
    """
    ends, sizes = changes_across_gaps(level)
    into, out = sizes[:-1], sizes[1:]
    is_outlier = (abs(into) > EXTREME) & (abs(into + out) < OUTLIER_REST * abs(into))
    # Beside other extreme changes of a like size, it is part of their episode.
    padded = np.pad(abs(sizes), 1)
    is_outlier &= np.maximum(padded[:-3], padded[3:]) < np.maximum(
        EXTREME, abs(into) / 4
    )
    found = [(ends[i], into[i]) for i in np.flatnonzero(is_outlier)]
    if padded[1] > EXTREME >= padded[2]:
        found.insert(0, (np.isnan(level).argmin(), -sizes[0]))  # The first value
    return [
        Episode("temporary", int(t), int(t), np.array([t]), size) for t, size in found
    ]


def _first_episode(
    level: Array, ends: IntArray, sizes: Array, per_year: float | None
) -> Episode:
    """Return the episode that begins with the first of some extreme changes."""
    first, year = int(ends[0]), years_or_quarterly(EPISODE_YEARS, per_year)
    departure = level - level[np.flatnonzero(~np.isnan(level[:first]))[-1]]

    # Each later extreme change joins it, unless a year has passed, or the episode
    # was undone and that change leads away again.
    for count, last in enumerate(ends.tolist(), 1):
        peak = departure[first + np.nanargmax(abs(departure[first : last + 1]))]
        share = departure / peak
        if count == len(ends) or ends[count] - last > year:
            break
        until_next = abs(share[last : ends[count]])
        if np.nanmin(until_next) < min(RECOVERED, abs(share[ends[count]])):
            break
    size = float(max(sizes[:count], key=abs))
    episode = Episode("permanent", first, last, ends[:count], size)

    # One change may itself undo a slower one before it, as when a strike ends.
    start = max(first - year, 0)
    before = start + np.flatnonzero(share[start:first] > 1 - RECOVERED)
    if count == 1 and before.size:
        return episode._replace(
            kind="temporary", first=int(before[-1]) + 1, last=last - 1
        )

    horizon = last + years_or_quarterly(RECOVERY_YEARS, per_year)
    left = share[last : horizon + 1]
    # A later episode is no recovery, unless it brings the level back to stay. Else a
    # slump would seem to undo a new definition of two years before.
    if count < len(ends) and (abs(share[ends[count] :][: year + 1]) >= RECOVERED).any():
        left = left[: ends[count] - last]
    # A rebound far past the old level has a shift in it, and so is no recovery.
    recovered = last + np.flatnonzero(abs(left) < RECOVERED)
    if not recovered.size:
        if horizon >= len(level):
            episode = episode._replace(kind="recent")
        # A slump may be partly made up, as in annual data after 2020.
        made_up = last + np.flatnonzero(left < 1 - RECOVERED)
        if sizes[:count].min() < 0 < sizes[:count].max():
            return episode._replace(partly_undone=True)
        if peak < 0 and made_up.size:
            return episode._replace(partly_undone=True, last=int(made_up[0]))
        return episode
    if abs(departure[last]) <= JUMP:  # The last change brought it all the way back.
        return episode._replace(kind="temporary", last=last - 1)
    return episode._replace(
        kind="temporary",
        last=max(int(recovered[0]) - 1, last),
        positions=ends[ends <= recovered[0]],
    )


def _is_excluded(episode: Episode, level: Array, included: Mask) -> bool:
    """Tell whether the user's exclusions keep an episode out of the fit."""
    first, last = episode.first, episode.last
    if episode.kind != "temporary" and not episode.partly_undone:
        # A shift in the level stays as long as there are dates on both of its sides.
        return not (included[: episode.positions[-1]].any() and included[first:].any())
    if episode.kind == "temporary" and not included[first : last + 1].any():
        return True
    # Part of it may be enough, if no extreme change remains across the excluded dates.
    ends, sizes = changes_across_gaps(np.where(included, level, np.nan))
    start, stop = np.searchsorted(ends, [first, episode.positions[-1]])
    return not (abs(sizes[start : stop + 1]) > EXTREME).any()


def pandemic_slots(sample: Sample) -> Mask:
    """Tell which slots lie in the pandemic."""
    timeline = sample.timeline
    if not timeline.dated:
        return np.zeros(len(sample.grid), dtype=bool)
    first, last = (timeline.compare_to("exclude", date) for date in PANDEMIC)
    return timeline.to_slots((first >= 0) & (last <= 0), False)


def pandemic_echoes(fit: Decomposition, horizon: int) -> list[tuple[SeriesView, Array]]:
    """Return the series whose forecasts the pandemic misleads, and by how much.

    That is the change in the cycle from excluding those dates. It is zero before the
    first forecast from one of them, and where it is less than a typical forecast error.
    """
    sample, pandemic = fit.sample, pandemic_slots(fit.sample)
    excluded = np.zeros_like(pandemic) if sample.excluded is None else sample.excluded
    if excluded[pandemic].all():  # No date of the pandemic is in the fit.
        return []
    without = replace(sample, excluded=excluded | pandemic)
    unusable = why_unusable(without, fit.pipeline)
    without = replace(without, left_out={**sample.left_out, **unusable})
    if not len(without):
        return []
    changes = fit.grid("cycle") - decompose(without, fit.pipeline).grid("cycle")
    found = []
    for series in sample.all_series():
        dates = np.flatnonzero(pandemic[series.slots])
        x, used = series.block.values[:, 0], series.block.used[:, 0]
        if dates.size and (typical := _typical_change(x, used)):
            # The error of a random walk's forecast grows with the root of the horizon.
            _, robust_std = typical
            echo = series.of(changes)
            is_large = abs(echo) > robust_std * np.sqrt(horizon)
            is_large[: dates[0] + horizon] = False
            if is_large.any():
                found.append((series, np.where(is_large, echo, 0.0)))
    return found
