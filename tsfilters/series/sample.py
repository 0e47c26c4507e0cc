"""The user's data, checked and cut into blocks that the kernels can take."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np
import pandas as pd

from tsfilters.dates.timeline import Timeline
from tsfilters.kernels.block import Block, make_block
from tsfilters.kernels.design import Design
from tsfilters.kernels.gaps import interpolated
from tsfilters.series.container import Container
from tsfilters.support.messages import listing, quoted
from tsfilters.support.typing import Array, IntArray, Mask

Missing = Literal["warn", "interpolate", "raise"]
MISSING: tuple[Missing, ...] = get_args(Missing)


class Regressors(NamedTuple):
    """The right side of a formula, with a row for each row of the input."""

    design: Design
    names: list[str]
    formula: str


class Unemployment(NamedTuple):
    """The unemployment rate beside each series, and what a summary says of its source.

    Attributes
    ----------
    values : ndarray
        By slot, with a column for each column of the sample.
    incomplete : ndarray
        Where a value is the mean of only part of its period.
    per_year : float or None
        The frequency at which it was given.
    later_end : str or None
        Its last date, if that is after all the dates of the sample.
    """

    values: Array
    incomplete: Mask
    name: Hashable
    per_year: float | None
    later_end: str | None


class SeriesId(NamedTuple):
    """Which series of a sample: the numbers of its unit and its column."""

    unit: int
    column: int


class Batch(NamedTuple):
    """A block, with the column, the unit and the first slot of each of its series."""

    block: Block
    columns: IntArray
    units: IntArray
    starts: IntArray

    def cells(self) -> tuple[IntArray, IntArray]:
        """Return the index of the block's values in the grid."""
        return self.starts + np.arange(len(self.block))[:, None], self.columns


class SeriesView(NamedTuple):
    """One series: a column of one unit, over its own span."""

    column: int
    unit: int
    start: int
    block: Block

    @property
    def series_id(self) -> SeriesId:
        """Its unit and its column."""
        return SeriesId(self.unit, self.column)

    @property
    def nobs(self) -> int:
        """The length of the span."""
        return len(self.block)

    @property
    def slots(self) -> slice:
        """The position of the span in the grid."""
        return slice(self.start, self.start + self.nobs)

    def of(self, grid: np.ndarray) -> np.ndarray:
        """Return this series' part of a grid."""
        return grid[self.slots, self.column]


@dataclass(eq=False)
class Sample:
    """Series on a timeline.

    Values come in two layouts: by row of the input, and as a *grid*, which has a row
    for each slot of the timeline. A sample is not changed once it is made.

    Attributes
    ----------
    values : ndarray
        The series by row, as 100 times their logarithm where `logged` says so.
    logged : ndarray
        For each column, whether it is in logs.
    complete : bool
        A promise that no value is missing.
    excluded : ndarray or None
        For each slot, whether the user excluded its date.
    breaks : ndarray or None
        For each slot and column, whether it is the first date on a new level.
    unemployment : Unemployment or None
        For a filter that reads it.
    left_out : mapping
        The series that cannot be filtered, each with the reason. They are in no batch.
    per_series : bool
        Whether each series must have a block of its own.
    prepared : str
        What was done to the data before they came, where that is known.
    """

    values: Array
    container: Container
    timeline: Timeline
    logged: Mask
    complete: bool = False
    missing: Missing = "warn"
    regressors: Regressors | None = None
    excluded: Mask | None = None
    breaks: Mask | None = None
    unemployment: Unemployment | None = None
    left_out: Mapping[SeriesId, str] = field(default_factory=dict)
    per_series: bool = False
    prepared: str = ""

    def __post_init__(self) -> None:
        # Most calls have complete series on consecutive dates, which are one block
        # as they stand.
        self.is_one_block = (
            self.complete
            and self.timeline.slots is None
            and self.excluded is None
            and self.regressors is None
            and self.breaks is None
            and self.unemployment is None
            and not (self.left_out or self.per_series)
        )

    @property
    def is_one_series(self) -> bool:
        """Whether the input was one series, and not a table or a panel."""
        return self.container.single and self.timeline.units is None

    @cached_property
    def grid(self) -> Array:
        """The values by slot."""
        return self.to_grid(self.values)

    def to_grid(self, values: Array) -> Array:
        """Move values from the input's rows to the slots."""
        return self.timeline.to_slots(values)

    def to_rows(self, grid: Array) -> Array:
        """Move values from the slots to the input's rows."""
        slots = self.timeline.slots
        if slots is None:
            return grid
        return np.where(slots[:, None] < 0, np.nan, grid[slots])

    def blank_at_gaps(self, grid: Array) -> Array:
        """Return a grid with NaN where the data have no value."""
        if self.is_one_block or all(s.block.unused is None for s in self.batches):
            return grid
        return np.where(np.isnan(self.grid), np.nan, grid)

    @cached_property
    def batches(self) -> list[Batch]:
        """The series, each from its first value to its last, grouped by length."""
        if self.is_one_block:
            width = self.values.shape[1]
            zeros = np.zeros(width, np.int64)
            return [Batch(Block(self.values), np.arange(width), zeros, zeros)]
        # Find the first and the last value of each column within each unit.
        seen, edges = ~np.isnan(self.grid), self.timeline.bounds[:-1]
        slots = np.arange(len(seen))[:, None]
        first = np.minimum.reduceat(np.where(seen, slots, len(seen)), edges)
        last = np.maximum.reduceat(np.where(seen, slots, -1), edges)
        present = last >= 0
        for series_id in self.left_out:
            present[series_id] = False
        units, columns = np.nonzero(present)
        starts, lengths = first[present], (last - first + 1)[present]
        # A series with a model or regressors of its own is in a group of its own.
        alone = np.full(len(lengths), self.per_series or self.regressors is not None)
        if self.breaks is not None:
            alone |= np.logical_or.reduceat(self.breaks, edges)[present]
        groups = np.where(alone, len(seen) + 1 + np.arange(len(lengths)), lengths)
        order = np.argsort(groups, kind="stable")
        batches = []
        for chosen in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
            if chosen.size:
                rows = starts[chosen] + np.arange(lengths[chosen[0]])[:, None]
                values = self.grid[rows, columns[chosen]]
                block = self.block_at(rows, columns[chosen], values)
                batches.append(Batch(block, columns[chosen], units[chosen], rows[0]))
        return batches

    def block_at(self, slots: IntArray, columns: IntArray, values: Array) -> Block:
        """Return some values as a block, with all else that lies in their cells."""
        excluded = None if self.excluded is None else self.excluded[slots]
        rate = self.unemployment and self.unemployment.values[slots, columns]
        design = self._design_at(slots[:, 0], columns[0])
        return make_block(values, excluded, design, rate)

    @cached_property
    def _design_grid(self) -> Array:
        assert self.regressors is not None
        return self.to_grid(self.regressors.design.values)

    def _design_at(self, slots: IntArray, column: int) -> Design | None:
        """Return one series' regressors: the formula's, then a step for each break."""
        design = None
        if self.regressors is not None:
            values = self._design_grid[slots]
            gaps = np.isnan(values)
            # A gap is not filled from an excluded neighbour.
            unused = (
                gaps if self.excluded is None else gaps | self.excluded[slots, None]
            )
            values = np.where(gaps, interpolated(values, unused), values)
            design = self.regressors.design.with_values(values)
        if self.breaks is None or not self.breaks[slots, column].any():
            return design
        steps = (slots[:, None] >= slots[self.breaks[slots, column]]).astype(float)
        is_step = np.ones(steps.shape[1], dtype=bool)
        if design is None:
            return Design(steps, is_step, True)
        # A step always comes from differences, even if the formula's effects do not.
        effects = np.append(design.effects & design.in_differences, is_step)
        return Design(np.hstack([design.values, steps]), effects, True)

    def included(self, series: SeriesView) -> Mask:
        """Tell which dates of a series' span are not excluded."""
        if self.excluded is None:
            return np.ones(series.nobs, dtype=bool)
        return ~self.excluded[series.slots]

    def steps(self, series: SeriesView) -> dict[int, float]:
        """Return the estimated step at each break of a series, by its position."""
        if self.breaks is None or not series.of(self.breaks).any():
            return {}
        positions = np.flatnonzero(series.of(self.breaks)).tolist()
        sizes = series.block.coefficients[-len(positions) :, 0].tolist()
        return dict(zip(positions, sizes, strict=True))

    def gather(self, results: Sequence[Array]) -> Array:
        """Combine one result for each batch into a grid."""
        if self.is_one_block:
            return results[0]
        grid = np.full(self.grid.shape, np.nan)
        for batch, result in zip(self.batches, results, strict=True):
            grid[batch.cells()] = result
        return grid

    def scatter(self, grid: Array) -> list[Array]:
        """Return each batch's part of a grid, which undoes `gather`."""
        if self.is_one_block:
            return [grid]
        return [grid[batch.cells()] for batch in self.batches]

    def __len__(self) -> int:
        return sum(len(batch.columns) for batch in self.batches)

    def series_at(self, batch: Batch, position: int) -> SeriesView:
        """Return one series of a batch."""
        column, unit, start = (
            batch.columns[position],
            batch.units[position],
            batch.starts[position],
        )
        return SeriesView(
            int(column), int(unit), int(start), batch.block.column(position)
        )

    def all_series(self, most: int | None = None) -> Iterator[SeriesView]:
        """Yield the series, or the first `most`, by unit and then by column."""
        counts = [len(batch.columns) for batch in self.batches]
        batches = np.repeat(np.arange(len(counts)), counts)
        positions = np.concatenate([np.arange(count) for count in counts])
        columns = np.concatenate([batch.columns for batch in self.batches])
        units = np.concatenate([batch.units for batch in self.batches])
        for i in np.lexsort((columns, units))[:most]:
            yield self.series_at(self.batches[batches[i]], positions[i])

    def series_ids(self) -> list[SeriesId]:
        """Return where the series are, in the order of `all_series`."""
        return sorted(
            SeriesId(*pair)
            for batch in self.batches
            for pair in zip(batch.units.tolist(), batch.columns.tolist(), strict=True)
        )

    def longest(self) -> SeriesView:
        """Return the first of the longest series, taking one without gaps if any."""
        batch = max(self.batches, key=lambda batch: len(batch.block))
        unused = batch.block.unused
        position = 0 if unused is None else int(unused.sum(axis=0).argmin())
        return self.series_at(batch, position)

    def single_series(self, purpose: str) -> SeriesView:
        """Return the one series, or refuse if there are more."""
        if len(self) > 1:
            keys = listing((self.key(series) for series in self.all_series(4)), 4)
            raise ValueError(
                f"{purpose} takes one series, but there are {len(self)}, "
                f"starting with {keys}. Select one."
            )
        return self.longest()

    def key(self, series: SeriesView | SeriesId) -> Hashable:
        """Return what selects a series: its name, its unit, or both."""
        name, units = self.container.names[series.column], self.timeline.units
        if units is None:
            return "y" if name is None else name
        if self.container.single:
            return units[series.unit]
        return name, units[series.unit]

    def key_index(self) -> pd.Index:
        """Return the `key` of each series, in the order of `all_series`."""
        return pd.Index([self.key(series_id) for series_id in self.series_ids()])

    def short_keys(self) -> pd.Index:
        """Return `key_index` or, for a panel of one column, the units alone."""
        units = self.timeline.units
        if units is None or len(self.container.names) > 1:
            return self.key_index()
        return units[[series_id.unit for series_id in self.series_ids()]]

    def short_key(self, series: SeriesView) -> Hashable:
        """Return one series' entry in `short_keys`."""
        units = self.timeline.units
        if units is None or len(self.container.names) > 1:
            return self.key(series)
        return units[series.unit]

    def title(self, series: SeriesView | SeriesId) -> str:
        """Return the name of a series for a table or a figure."""
        name, units = self.container.names[series.column], self.timeline.units
        # In a panel of one column, the unit alone tells the series apart.
        is_only_column = units is not None and len(self.container.names) == 1
        labels = [] if name is None or is_only_column else [name]
        if units is not None:
            labels.append(units[series.unit])
        words: list[Hashable] = []
        for label in labels or ["y"]:
            words += label if isinstance(label, tuple) else [label]
        return ", ".join(map(str, words))

    def subject(self, column: int, unit: int) -> str:
        """Return the name of a series as the subject of a message."""
        name, units = self.container.names[column], self.timeline.units
        text = "The series" if name is None else f"Column {quoted(name)}"
        if units is not None:
            text += f" of unit {quoted(units[unit])}"
        return text

    def to_series(self, series: SeriesView, values: np.ndarray) -> pd.Series:
        """Label the values over a series' span by date, leaving out absent rows."""
        rows = self.timeline.rows[series.slots]
        dates = self.timeline.dates[rows[rows >= 0]]
        return pd.Series(values[rows >= 0], dates, name=self.title(series))

    def extent(self, series: SeriesView) -> str:
        """Write the first and last date of a series."""
        label = self.timeline.label
        return f"{label(series.start)} to {label(series.slots.stop - 1)}"
