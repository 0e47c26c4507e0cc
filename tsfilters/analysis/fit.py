"""A filter together with its data: the parts, each computed when first asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from tsfilters.kernels.pipeline import Pipeline
from tsfilters.series.sample import Member, Sample
from tsfilters.support.arrays import Array

Component = Literal["cycle", "trend", "noise"]
COMPONENTS: tuple[Component, ...] = get_args(Component)
PARTS = ("observed", "trend", "cycle", "noise")


class Description(NamedTuple):
    """What a filter says of itself in summaries and reports.

    `band` is the ideal band against which it is measured, and `own_band` tells
    whether the filter aims at that band. `doubts` words notes on its settings.
    """

    title: str
    method: str
    citation: str
    band: tuple[float, float]
    own_band: bool
    settings: list[tuple[str, str]]
    doubts: Callable[["Fit"], list[str]]


@dataclass(frozen=True, eq=False)
class Fit:
    """The decomposition of a sample by a pipeline."""

    sample: Sample
    pipeline: Pipeline

    @cached_property
    def cycles(self) -> list[Array]:
        """The cycle of each span, with values at the gaps too."""
        return [self.pipeline.cycle(span.block) for span in self.sample.spans]

    @cached_property
    def _highpass(self) -> list[Array]:
        pairs = zip(self.sample.spans, self.cycles, strict=True)
        return [self.pipeline.highpass(span.block, cycle) for span, cycle in pairs]

    def grid(self, part: str) -> Array:
        """Return a part by slot. It may be shared, and must not be changed."""
        sample = self.sample
        if part == "observed":
            return sample.to_grid(sample.values)
        if part == "cycle":
            return sample.gather(self.cycles)
        if part == "noise":
            pairs = zip(self._highpass, self.cycles, strict=True)
            return sample.gather([highpass - cycle for highpass, cycle in pairs])
        trends = [
            span.block.filled() - highpass
            for span, highpass in zip(sample.spans, self._highpass, strict=True)
        ]
        return sample.gather(trends, at_gaps=True)

    def rows(self, part: str) -> Array:
        """Return a part by row of the input. It too may be shared."""
        return self.sample.to_rows(self.grid(part))

    def cycle_of(self, member: Member) -> Array:
        """Return one series' cycle over its span, with values at the gaps too."""
        return self._cycle_grid[member.slots, member.column]

    @cached_property
    def _cycle_grid(self) -> Array:
        return self.sample.gather(self.cycles, at_gaps=True)

    def has_cycle(self, member: Member) -> np.ndarray:
        """Tell at which dates of its span a series has a cycle."""
        start, end = self.pipeline.lost
        found = np.zeros(member.nobs, dtype=bool)
        found[start : member.nobs - end] = True
        gaps = member.block.gaps
        return found if gaps is None else found & ~gaps[:, 0]
