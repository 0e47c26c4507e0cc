"""Seasonal adjustment of each series of a sample."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from tsfilters.dates.alignment import date_ordinals
from tsfilters.dates.frequency import frequency_name, seasons_in_a_year
from tsfilters.kernels.methods import stl
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.series.screening import drop_series, screen
from tsfilters.support.messages import option
from tsfilters.support.progress import progress
from tsfilters.support.typing import Array, Mask

Adjustment = Literal["stl", "x13"]


@dataclass(frozen=True)
class _WholeYears:
    """What seasonal adjustment asks of a series."""

    period: int

    def check_nobs(self, n: int) -> str | None:
        least = stl.FEWEST_YEARS * self.period
        if n >= least:
            return None
        return (
            f"seasonal adjustment needs {stl.FEWEST_YEARS} years, which are {least}. "
            "Use a longer sample."
        )

    def can_exclude(self, excluded: Mask) -> bool:
        return True


def _period(per_year: float | None) -> int:
    """Return the number of seasons in a year."""
    if per_year is None:
        raise ValueError(
            "The data have no dates, so their seasons are unknown. Add dates, or pass "
            f"{option('freq', 'Q')} or the true frequency."
        )
    if per_year < 2:
        raise ValueError(
            f"The data are {frequency_name(per_year)}, so they have no seasons to "
            "remove. Filter them as they are."
        )
    seasons = seasons_in_a_year(per_year)
    if seasons is None:
        raise ValueError(
            f"The data are {frequency_name(per_year)}, and a year holds no fixed "
            "number of their dates. Average them to months first."
        )
    return seasons


def deseasonalized(sample: Sample, method: Adjustment, calendar: bool = False) -> Array:
    """Return the data by row, in their own units, without their seasonal patterns."""
    if calendar:
        raise NotImplementedError("Calendar effects cannot be removed yet.")
    period = _period(sample.timeline.per_year)
    sample = screen(sample, _WholeYears(period))
    grid, failures = np.full(sample.grid.shape, np.nan), {}
    for series in progress(list(sample.all_series()), "Adjusting"):
        try:
            series.of(grid)[:] = _adjusted(sample, series, period, method)
        except ValueError as error:
            subject = sample.subject(series.column, series.unit)
            failures[series.series_id] = f"{subject} cannot be adjusted. {error}"
    drop_series(sample, failures)
    return sample.to_rows(np.where(np.isnan(sample.grid), np.nan, grid))


def _adjusted(
    sample: Sample, series: SeriesView, period: int, method: Adjustment
) -> Array:
    logged = bool(sample.logged[series.column])
    x, gaps = series.block.values[:, 0], ~series.block.used[:, 0]
    if method == "x13":
        from tsfilters.seasonal.x13 import x13_adjusted

        season = int(date_ordinals(sample.timeline)[series.start] % period) + 1
        own_units = np.exp(x / 100) if logged else x
        return x13_adjusted(own_units, gaps, period, season, logged)
    adjusted = x - stl.stl_pattern(x, gaps, period)
    return np.exp(adjusted / 100) if logged else adjusted
