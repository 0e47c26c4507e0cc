"""The data as they were first published, laid beside those of a fit."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.analysis.statistics import correlation, on_common_dates, ratio, std
from tsfilters.dates.alignment import NO_ORDINAL, date_ordinals
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.series.foreign.convert import in_pandas
from tsfilters.series.intake import make_sample
from tsfilters.series.keywords import checked_options
from tsfilters.series.matching import matched_by_date
from tsfilters.series.sample import Sample
from tsfilters.support.messages import option, option_name, quoted
from tsfilters.support.typing import Array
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
        self._series = series = sample.only(f"A real-time exercise with {subject}")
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
