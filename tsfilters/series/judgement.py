"""The user's judgement on an HP trend, from dates and own units to constraints."""

import math
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.dates.alignment import YEARS_AHEAD, slots_ahead
from tsfilters.kernels.methods.hp_judgement import ContradictionError, JudgedHP
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.checks import is_number
from tsfilters.support.messages import option, option_name, quoted
from tsfilters.support.warnings import warn


def checked_judgement(name: str, given: Any) -> dict[Hashable, float]:
    """Return a copy of a mapping from dates to finite numbers."""
    if given is None:
        return {}
    if not isinstance(given, Mapping | pd.Series):
        raise TypeError(
            f"{option_name(name)} must map dates to values, as in "
            f"{option(name, {'2019Q4': 2.0})}, not {given!r}."
        )
    for date, value in given.items():
        if not (is_number(value) and math.isfinite(value)):
            raise ValueError(
                f"{option_name(name)} is {quoted(value)} at {quoted(date)}. Give a "
                "finite number, or leave that date out."
            )
    return {date: float(value) for date, value in given.items()}


def positions_of(
    name: str, date: Hashable, sample: Sample, series: SeriesView
) -> list[int]:
    """Return the positions that a date covers, counted from the start of a series."""
    timeline = sample.timeline
    sides = timeline.compare_to(name, date)
    rows = np.flatnonzero(sides == 0)
    slots = rows if timeline.slots is None else timeline.slots[rows]
    if sides[timeline.rows[-1]] <= 0:
        slots = np.append(slots, slots_ahead(name, date, timeline))
    if not slots.size or slots.max() < series.start:
        raise ValueError(
            f"{option_name(name)} is given for {quoted(date)}, which is neither a date "
            f"of the series, {sample.extent(series)}, nor one in the {YEARS_AHEAD} "
            "years after it. Correct the date."
        )
    return sorted(int(slot) - series.start for slot in slots if slot >= series.start)


ByDate = Mapping[Hashable, float]


class Constraint(NamedTuple):
    """A constraint in the units that are filtered, and its date as it was given."""

    value: float
    date: Hashable


def constrained_hp(
    lamb: float, level: ByDate, growth: ByDate, sample: Sample, per_year: float
) -> JudgedHP:
    """Return the filter of a sample's one series, with its trend so constrained."""
    series = sample.single_series(option_name("level" if level else "growth"))
    levels = _levels(level, sample, series)
    changes = _changes(growth, sample, series, per_year)
    try:
        kernel = JudgedHP(
            lamb,
            {position: imposed.value for position, imposed in levels.items()},
            {position: imposed.value for position, imposed in changes.items()},
        )
    except ContradictionError as error:
        first, second = levels[error.first].date, levels[error.second].date
        raise ValueError(
            f"The levels at {quoted(first)} and {quoted(second)} contradict the growth "
            "that is given for the dates between them. Drop a level or a growth."
        ) from None
    _check_growth_units(growth, sample, series, per_year)
    return kernel


def _levels(level: ByDate, sample: Sample, series: SeriesView) -> dict[int, Constraint]:
    found: dict[int, Constraint] = {}
    data, doubtful = series.block.values[:, 0], []
    for date, given in level.items():
        positions, value = positions_of("level", date, sample, series), given
        if len(positions) > 1:
            raise ValueError(
                f"{option_name('level')} is given for {quoted(date)}, which covers "
                f"{len(positions)} observations. Name one of them."
            )
        if sample.logged[series.column]:
            if given <= 0:
                raise ValueError(
                    f"{option_name('level')} is {given:g} at {quoted(date)}, which has "
                    "no logarithm. Give the level in the data's own units."
                )
            value = 100 * math.log(given)
        # The filter sees the series without the steps at its breaks.
        steps = sum(
            size for t, size in sample.steps(series).items() if t <= positions[0]
        )
        _impose("level", found, positions[0], Constraint(value - steps, date))
        in_sample = positions[0] < len(data)
        if in_sample and abs(value - data[positions[0]]) > data.max() - data.min() > 0:
            doubtful.append(date)
    if doubtful:
        warn(
            f"{option('level', {doubtful[0]: level[doubtful[0]]})} differs from "
            "the observation by more than the sample's range. Give it in the data's "
            "own units, also where logs are taken."
        )
    return found


def _changes(
    growth: ByDate, sample: Sample, series: SeriesView, per_year: float
) -> dict[int, Constraint]:
    found: dict[int, Constraint] = {}
    for date, yearly in growth.items():
        # The first date has none before it to grow from.
        positions = [t for t in positions_of("growth", date, sample, series) if t > 0]
        if not positions:
            raise ValueError(
                f"{option_name('growth')} is given for {quoted(date)}, the first date, "
                "which has no change. Give a later date."
            )
        for position in positions:
            _impose("growth", found, position, Constraint(yearly / per_year, date))
    return found


def _check_growth_units(
    growth: ByDate, sample: Sample, series: SeriesView, per_year: float
) -> None:
    """Warn of a fraction that was meant as a percent, or a percent taken as units."""
    x = series.block.residuals().values[:, 0]
    mean_change = per_year * abs(np.diff(x).mean())
    largest = max(map(abs, growth.values()), default=0)
    if not (largest and mean_change):
        return
    if sample.logged[series.column]:
        if largest < min(0.1, mean_change / 20):
            warn(
                f"{option_name('growth')} is in percent a year, so {largest:g} is next "
                f"to none. For {100 * largest:g}%, give {100 * largest:g}."
            )
    elif x.min() > 0:
        # How many times too large or small the figure is, under each reading.
        as_units = abs(math.log(largest / mean_change))
        as_percent = abs(math.log(largest / 100 * x.mean() / mean_change))
        if as_percent < math.log(5) and as_units > as_percent + math.log(3):
            warn(
                f"Without logs, {option_name('growth')} is in the data's own units, so "
                f"{largest:g} means {100 * largest / x[-1]:.2g}% a year at the latest "
                f"level. For {largest:g}%, pass {option('log', True)}."
            )


def _impose(
    name: str, found: dict[int, Constraint], position: int, new: Constraint
) -> None:
    earlier = found.setdefault(position, new)
    if earlier.value != new.value:
        raise ValueError(
            f"The values of {option_name(name)} for {quoted(earlier.date)} and "
            f"{quoted(new.date)} contradict each other, as they fall on one date. "
            "Drop one."
        )
