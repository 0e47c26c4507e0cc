"""Real-time estimates, from today's data or from vintages, and their revisions."""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.analysis.statistics import correlation, on_common_dates, ratio, std
from tsfilters.dates.alignment import NO_ORDINAL, date_ordinals
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.fitting.pipeline import Pipeline
from tsfilters.kernels.base import EstimationError
from tsfilters.kernels.block import Block
from tsfilters.series.foreign.convert import in_pandas
from tsfilters.series.intake import make_sample
from tsfilters.series.keywords import checked_options
from tsfilters.series.matching import matched_by_date
from tsfilters.series.sample import Batch, Sample, SeriesView
from tsfilters.support.messages import option, option_name, quoted
from tsfilters.support.progress import progress
from tsfilters.support.typing import Array, Mask
from tsfilters.support.warnings import warn

# A vintage is in other units than the data if its standard deviation differs by more
# than this factor. In logs a new base year changes only the level, so it takes more.
OTHER_UNITS, OTHER_UNITS_IN_LOGS = 1.25, 2.0
# The changes of some vintage have at least this correlation with the data's and, in
# logs, a standard deviation within this factor of theirs.
MIN_CORRELATION, MAX_VOLATILITY_RATIO = 0.85, 1.5
# Only vintages that share this many years with the data are compared with them.
MIN_COMMON_YEARS = 5


class Vintages:
    """A real-time data set, on the timeline of one series.

    Attributes
    ----------
    names : list
        The name of each vintage, oldest first.
    """

    def __init__(self, frame: Any, sample: Sample) -> None:
        subject, frame = option_name("vintages"), in_pandas(frame)
        if not isinstance(frame, pd.DataFrame):
            raise TypeError(
                f"{subject} must be a DataFrame with a column for each vintage, as "
                f"read() returns one, not {type(frame).__name__}."
            )
        self._series = series = sample.single_series(
            f"A real-time exercise with {subject}"
        )
        logged = bool(sample.logged[series.column])
        theirs = make_sample(frame, checked_options({"log": logged}))
        if theirs.timeline.dated != sample.timeline.dated:
            raise ValueError(
                f"Of {subject} and the data, only one has dates. Give both their dates."
            )
        self.names = list(theirs.container.names)
        self._grid = matched_by_date(
            "vintages", theirs.grid, theirs.timeline, sample.timeline, broadcast=False
        )
        self._dates = date_ordinals(sample.timeline)
        self._last_dates = _last_dates(theirs)
        self._check_order()
        if not np.isin(self._last_dates, self._dates[series.slots]).any():
            raise ValueError(
                f"No column of {subject} ends within the sample, "
                f"{sample.extent(series)}. Each must hold the series as it was known "
                "at one time, and be empty after that."
            )
        self._check_lengths()
        # A few common dates say nothing of a vintage's units or of what it measures.
        then, now = on_common_dates(
            self._grid[series.slots], series.of(sample.grid)[:, None]
        )
        common = (~np.isnan(then)).sum(axis=0)
        enough = years_or_quarterly(MIN_COMMON_YEARS, sample.timeline.per_year)
        then = np.where(common >= min(enough, common.max()), then, np.nan)
        self._check_same_series(then, now, logged)
        self._check_units(then, now, logged)

    def first_ending_at(self, end: int) -> Array | None:
        """Return the first vintage that ends at a slot, cut to the model's first date.

        A vintage that starts later keeps its own start. Publication was at times
        held up, so there may be none.
        """
        candidates = np.flatnonzero(self._last_dates == self._dates[end])
        if not candidates.size:
            return None
        values = self._grid[self._series.start : end + 1, candidates[0]]
        return values[np.isnan(values).argmin() :]

    def _check_order(self) -> None:
        steps = np.diff(self._last_dates[self._last_dates != NO_ORDINAL])
        if (steps < 0).sum() > (steps > 0).sum():
            raise ValueError(
                f"The columns of {option_name('vintages')} run from the newest to the "
                "oldest. Put the oldest first, as frame.iloc[:, ::-1] does."
            )

    def _check_lengths(self) -> None:
        lengths = (~np.isnan(self._grid[self._series.slots])).sum(axis=0)
        filled = np.flatnonzero(lengths)
        for before, column in pairwise(filled):
            if lengths[column] < lengths[before] / 2:
                warn(
                    f"The vintage {quoted(self.names[column])} has {lengths[column]} "
                    f"values in the sample, and the one before it {lengths[before]}. "
                    "If the columns hold only new and revised values, fill them from "
                    "the left, as frame.ffill(axis=1) does. Otherwise its real-time "
                    "value rests on that short sample."
                )
                return

    def _check_same_series(self, then: Array, now: Array, logged: bool) -> None:
        then, now = np.diff(then, axis=0), np.diff(now, axis=0)
        correlations = correlation(then, now)
        if np.isnan(correlations).all():
            return
        best = int(np.nanargmax(correlations))
        volatility = ratio(std(then[:, best]), std(now[:, best]))
        if correlations[best] < MIN_CORRELATION:
            evidence = (
                f"the correlation of their changes is at most {correlations[best]:.2f}"
            )
        elif logged and max(volatility, 1 / volatility) > MAX_VOLATILITY_RATIO:
            evidence = (
                f"the closest has changes that are {volatility:.2g} times as large"
            )
        else:
            return
        warn(
            f"No column of {option_name('vintages')} moves like the data: {evidence}. "
            "Check that they are vintages of this series."
        )

    def _check_units(self, then: Array, now: Array, logged: bool) -> None:
        scales = ratio(std(then), std(now))
        limit = OTHER_UNITS_IN_LOGS if logged else OTHER_UNITS
        if (apart := (scales > limit) | (scales < 1 / limit)).any():
            first = int(apart.argmax())
            remedy = "Give both in the same units, and neither in logs."
            if not logged:
                remedy = f"With {option('log', True)} a new base year does no harm."
            warn(
                f"The vintage {quoted(self.names[first])} varies {scales[first]:.2g} "
                "times as much as the data over the same dates, so it is in other "
                f"units, and the revisions count that change. {remedy}"
            )


def _last_dates(vintages: Sample) -> np.ndarray:
    """Return the date ordinal of the last value of each column."""
    seen = ~np.isnan(vintages.grid)
    last = len(seen) - 1 - seen[::-1].argmax(axis=0)
    return np.where(
        seen.any(axis=0), date_ordinals(vintages.timeline)[last], NO_ORDINAL
    )


# The most observations, summed over all the refits of one series.
MAX_TOTAL_NOBS = 50_000_000


class RevisionStatistics(NamedTuple):
    """How the final values of one series differ from earlier ones."""

    nobs: int
    mean: float
    rms: float
    relative_rms: float
    corr: float
    same_sign: float


def revision_statistics(early: Array, final: Array) -> RevisionStatistics:
    """Describe `final` less `early`, over the dates that both have."""
    both = ~np.isnan(early + final)
    early, final, n = early[both], final[both], int(both.sum())
    revision = final - early
    rms = np.sqrt(ratio(revision @ revision, n))
    return RevisionStatistics(
        n,
        ratio(revision.sum(), n),
        rms,
        ratio(rms, std(final)),
        correlation(early, final),
        ratio((np.sign(early) == np.sign(final)).sum(), n),
    )


def unavailable_reason(fit: Decomposition) -> str | None:
    """Say why a filter has no real-time values, if so."""
    if fit.pipeline.kernel.has_judgement:
        return (
            "A judgement on the trend is made with today's knowledge, so this filter "
            "has no real-time value to revise. Fit without it for one."
        )
    if fit.pipeline.lost[1]:
        return (
            "This filter stops short of the last date, so it has no real-time value "
            f"to revise. With {option('extend', 'ar')} it reaches the end."
        )
    return None


class RealTime:
    """The last value of the model as fitted at each date, by slot.

    With a `stride` of k, it is fitted at every k-th date, counted from the last.

    Attributes
    ----------
    realtime : ndarray
        From the data as first published, if there are vintages.
    final : ndarray
        The full-sample cycle, at the dates that have a real-time value.
    """

    def __init__(
        self, fit: Decomposition, start: Any, vintages: Any = None, stride: int = 1
    ) -> None:
        if reason := unavailable_reason(fit):
            raise ValueError(reason)
        self.fit = fit
        self._realtime_dates = [
            _realtime_dates(fit, batch, start, stride) for batch in fit.sample.batches
        ]
        self.vintages = None if vintages is None else Vintages(vintages, fit.sample)
        self.realtime = self.quasi_realtime if vintages is None else self._published()
        if np.isnan(self.realtime).all():
            what = "date" if vintages is None else "vintage"
            raise ValueError(
                f"No {what} from {option('start', start)} on can be filtered. Start "
                "earlier."
            )
        self.final = np.where(np.isnan(self.realtime), np.nan, fit.grid("cycle"))

    @cached_property
    def quasi_realtime(self) -> Array:
        """From today's data, cut at each date."""
        sample, pipeline = self.fit.sample, self.fit.pipeline
        observed = sample.scatter(sample.grid)
        found = [np.full(values.shape, np.nan) for values in observed]
        for number, t, positions in progress(
            _refits(self._realtime_dates), "Refitting"
        ):
            known = sample.batches[number].block.subset(slice(t + 1), positions)
            last = observed[number][t, positions]
            found[number][t, positions] = _last_cycle(pipeline, known, last)
        return sample.gather(found)

    def _published(self) -> Array:
        """Return the model's last value on the first vintage to end at each date."""
        assert self.vintages is not None
        sample = self.fit.sample
        grid, series = np.full(self.fit.filled_cycle.shape, np.nan), sample.longest()
        ends = series.start + np.flatnonzero(self._realtime_dates[0][:, 0])
        for end in progress(ends.tolist(), "Fitting the vintages"):
            values = self.vintages.first_ending_at(end)
            if values is not None:
                slots = np.arange(end + 1 - len(values), end + 1)
                known = sample.block_at(
                    slots[:, None], np.array([series.column]), values[:, None]
                )
                last = _last_cycle(self.fit.pipeline, known, values[-1:])
                grid[end, series.column] = last[0]
        return grid

    def at_realtime_dates(self, series: SeriesView, grid: Array) -> Array:
        """Return one series' values at its real-time dates that are not excluded."""
        counts = self.fit.has_cycle(series) & ~np.isnan(series.of(self.realtime))
        return np.where(counts, series.of(grid), np.nan)

    def revision_statistics(self, series: SeriesView) -> RevisionStatistics:
        """Describe the revisions of one series."""
        return revision_statistics(
            self.at_realtime_dates(series, self.realtime), series.of(self.final)
        )


def default_start(fit: Decomposition, nobs: int) -> int:
    """Return the position of the first real-time value, if the user names none."""
    years = fit.pipeline.kernel.burn_in_years
    return min(years_or_quarterly(years, fit.sample.timeline.per_year), nobs // 2)


def _realtime_dates(fit: Decomposition, batch: Batch, start: Any, stride: int) -> Mask:
    """Tell at which dates of a batch each series gets a real-time value."""
    timeline, (n, count) = fit.sample.timeline, batch.block.values.shape
    if start is None:
        start = default_start(fit, n)
    if timeline.is_position(start, n):
        first = start + n if start < 0 else start
        wanted = np.tile(np.arange(n)[:, None] >= first, count)
    else:
        later = timeline.to_slots(timeline.compare_to("start", start) >= 0, False)
        wanted = later[batch.cells()[0]]
    wanted &= np.arange(n)[::-1, None] % stride == 0
    if batch.block.unused is not None:
        wanted &= ~np.isnan(fit.sample.grid[batch.cells()])
    lengths = np.flatnonzero(wanted.any(axis=1)) + 1
    if lengths.sum() > MAX_TOTAL_NOBS:
        raise ValueError(
            f"Revisions would refit {len(lengths)} samples of up to {n} observations, "
            f"past the limit of {MAX_TOTAL_NOBS:,} in all. Pass a later start=."
        )
    return wanted


def _refits(wanted: list[Mask]) -> list[tuple[int, int, list[int] | slice]]:
    """Return the batch, the last date and the series of each fit to be made."""
    refits: list[tuple[int, int, list[int] | slice]] = []
    for number, chosen in enumerate(wanted):
        counts = chosen.sum(axis=1).tolist()
        for t, count in enumerate(counts):
            if count == chosen.shape[1]:
                refits.append((number, t, slice(None)))
            elif count:
                refits.append((number, t, np.flatnonzero(chosen[t]).tolist()))
    return refits


def _last_cycle(pipeline: Pipeline, known: Block, last_observed: Array) -> Array:
    """Fit again, and return each series' last value: NaN if it cannot be filtered."""
    n, count = known.values.shape
    out = np.full(count, np.nan)
    regressors = 0 if known.design is None else known.design.values.shape[1]
    if pipeline.check_nobs(n) or n <= regressors:
        return out
    if known.excluded is not None:
        enough = np.array([pipeline.can_exclude(~used) for used in known.used.T])
        if not enough.all():
            if enough.any():
                rest = known.subset(slice(None), np.flatnonzero(enough).tolist())
                out[enough] = _last_cycle(pipeline, rest, last_observed[enough])
            return out
    try:
        out = pipeline.fit(known).cycle[-1]
    except EstimationError:
        return out
    if known.excluded is not None and not pipeline.has_noise:
        # The cycle takes the departure of an excluded value from the path.
        return out + (last_observed - known.filled()[-1])
    return out
