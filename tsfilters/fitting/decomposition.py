"""A fit, made once and stored: the parts of each series, and what was estimated."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from tsfilters.fitting.pipeline import Pipeline
from tsfilters.kernels.base import EstimationError, FittedFilter, KernelResult
from tsfilters.kernels.block import Block
from tsfilters.kernels.gaps import onto_observed
from tsfilters.series.sample import Sample, SeriesId, SeriesView
from tsfilters.series.screening import drop_series
from tsfilters.series.selection import Selection, subsample
from tsfilters.support.progress import progress
from tsfilters.support.typing import Array, Mask

Component = Literal["cycle", "trend", "noise", "trend_level"]
COMPONENTS: tuple[Component, ...] = get_args(Component)
PARTS = ("observed", "trend", "cycle", "noise")


class _TrendAndNoise(NamedTuple):
    """The two parts beside the cycle, by slot."""

    trend: Array
    noise: Array


@dataclass(eq=False)
class Decomposition:
    """What a pipeline made of a sample.

    Attributes
    ----------
    filled_cycle : ndarray
        The cycle by slot, as the filter found it with straight lines across the gaps
        and the excluded dates.
    fitted : ndarray or None
        The `FittedFilter` of each series, by unit and column. None if the kernel
        estimates nothing.
    """

    sample: Sample
    pipeline: Pipeline
    filled_cycle: Array
    fitted: np.ndarray | None = None

    def grid(self, part: str) -> Array:
        """Return a part by slot. It may be shared, and must not be changed."""
        if part == "observed":
            return self.sample.grid
        if part == "trend":
            return self._trend_and_noise.trend
        if part == "trend_level":
            return self._trend_level()
        # What an excluded value departs from the line across it goes to the noise or,
        # for a filter that has none, to the cycle.
        found = self.filled_cycle if part == "cycle" else self._trend_and_noise.noise
        if self.sample.excluded is not None:
            taker = "noise" if self.pipeline.has_noise else "cycle"
            if part == taker:
                found = found + self._excluded_residuals()
        return self.sample.blank_at_gaps(found)

    def rows(self, part: str) -> Array:
        """Return a part by row of the input. It too may be shared."""
        return self.sample.to_rows(self.grid(part))

    def labelled(self, part: str, *, copy: bool = True) -> Any:
        """Return a part with the type and the labels of the input."""
        rows = self.rows(part)
        return self.wrap(rows.copy("K") if copy else rows, part)

    def wrap(self, rows: Array, part: str) -> Any:
        """Label some values by row, which are in the units of one of the parts."""
        container, logged = self.sample.container, self.sample.logged
        if part == "trend_level":
            return container.wrap(rows)
        is_deviation = part == "noise" or (
            part == "cycle" and not self.pipeline.lowpass
        )
        return container.wrap(rows, "deviation" if is_deviation else "level", logged)

    @cached_property
    def _trend_and_noise(self) -> _TrendAndNoise:
        # For a band-pass filter this takes a second pass, and so waits to be asked for.
        sample, trends, noises = self.sample, [], []
        for batch, cycle in zip(
            sample.batches, sample.scatter(self.filled_cycle), strict=True
        ):
            highpass = self.pipeline.highpass(batch.block, cycle)
            trends.append(batch.block.filled() - highpass)
            noises.append(highpass - cycle)
        return _TrendAndNoise(sample.gather(trends), sample.gather(noises))

    def _excluded_residuals(self) -> Array:
        sample = self.sample
        return sample.grid - sample.gather([s.block.filled() for s in sample.batches])

    def _trend_level(self) -> Array:
        if self.pipeline.lowpass:
            raise ValueError(
                "A low-pass filter has no trend: its smooth path is the cycle. With "
                "logs, exp(cycle / 100) is that path in the data's own units."
            )
        level, logged = self._trend_and_noise.trend.copy("K"), self.sample.logged
        level[:, logged] = np.exp(level[:, logged] / 100)
        return level

    @cached_property
    def included_cycle(self) -> Array:
        """The cycle by slot, without the excluded dates. Statistics use this."""
        cycle, excluded = (
            self.sample.blank_at_gaps(self.filled_cycle),
            self.sample.excluded,
        )
        if excluded is None:
            return cycle
        return np.where(excluded[:, None], np.nan, cycle)

    @property
    def is_real_time(self) -> bool:
        """Whether no value of the cycle depends on later data, even by an estimate."""
        sample, kernel = self.sample, self.pipeline.kernel
        has_regression = sample.regressors is not None or sample.breaks is not None
        is_estimated = kernel.estimated or self.pipeline.detrend or has_regression
        return kernel.one_sided and not is_estimated

    def has_cycle(self, series: SeriesView) -> Mask:
        """Tell at which dates of its span a series has a cycle, and is not excluded."""
        return ~np.isnan(series.of(self.included_cycle))

    def fitted_to(self, series: SeriesView | SeriesId) -> FittedFilter:
        """Return the filter of one series, at its estimates."""
        found: Any = self.pipeline.kernel
        if self.fitted is not None:
            found = self.fitted[series.unit, series.column]
        return found

    def weights(self, series: SeriesView, dates: list[int]) -> Array:
        """Return the weights of one series' observations at each of some dates."""
        fitted, unused = self.fitted_to(series), series.block.unused
        if unused is None:
            return np.array(fitted.weight_matrix(series.nobs, dates))
        rows = fitted.with_missing(unused[:, 0]).weight_matrix(series.nobs, dates)
        return np.array([onto_observed(row, unused[:, 0]) for row in rows])

    def select(self, chosen: Selection) -> "Decomposition":
        """Return the part of the fit that belongs to some columns and units."""
        fitted = self.fitted
        if fitted is not None:
            fitted = fitted[chosen.units, chosen.columns]
        filled_cycle = self.filled_cycle[chosen.slots(self.sample), chosen.columns]
        sample = subsample(self.sample, chosen)
        return Decomposition(sample, self.pipeline, filled_cycle, fitted)


def decompose(sample: Sample, pipeline: Pipeline) -> Decomposition:
    """Run a pipeline on each block of a sample."""
    if pipeline.kernel.per_series:
        sample, outcomes = _fit_each_series(sample, pipeline)
    elif sample.is_one_block:
        outcomes = [pipeline.fit(Block(sample.values))]
    else:
        outcomes = [pipeline.fit(batch.block) for batch in sample.batches]
    filled_cycle = sample.gather([outcome.cycle for outcome in outcomes])
    if not outcomes[0].fitted:
        return Decomposition(sample, pipeline, filled_cycle)
    fitted = np.empty((sample.timeline.unit_count, filled_cycle.shape[1]), dtype=object)
    for batch, outcome in zip(sample.batches, outcomes, strict=True):
        fitted[batch.units, batch.columns] = np.fromiter(outcome.fitted, dtype=object)
    return Decomposition(sample, pipeline, filled_cycle, fitted)


def _fit_each_series(
    sample: Sample, pipeline: Pipeline
) -> tuple[Sample, list[KernelResult]]:
    """Estimate a model on each series, and leave out those on which it fails."""
    sample = replace(sample, per_series=True)
    outcomes, failures = [], {}
    for batch in progress(sample.batches, "Estimating"):
        try:
            outcomes.append(pipeline.fit(batch.block))
        except EstimationError as error:
            series = sample.series_at(batch, 0)
            subject = sample.subject(series.column, series.unit)
            failures[series.series_id] = f"{subject} cannot be filtered: {error}"
    return drop_series(sample, failures), outcomes
