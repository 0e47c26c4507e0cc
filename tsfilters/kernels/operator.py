"""What every kernel offers to the layers below."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from tsfilters.support.arrays import Array, Mask


class Operator(ABC):
    """A filter with its settings resolved, acting on complete (n, k) arrays."""

    @abstractmethod
    def apply(self, x: Array) -> Array:
        """Return the cycle of each column as a new array, NaN where it has none."""

    @abstractmethod
    def row(self, n: int, t: int) -> Array:
        """Return the weight of each of `n` observations in the cycle at `t`."""

    @property
    def min_nobs(self) -> int:
        """The length of the shortest series that can be filtered."""
        return 3

    @property
    def lost(self) -> tuple[int, int]:
        """The number of dates without a cycle at the start and at the end."""
        return 0, 0

    @property
    def estimated(self) -> bool:
        """Whether the weights depend on the data."""
        return False

    @property
    def one_sided(self) -> bool:
        """Whether only current and earlier observations have weight."""
        return False

    @property
    def solves_gaps(self) -> bool:
        """Whether `through` does better than a straight line across a gap."""
        return False

    def objection(self, n: int) -> str | None:
        """Say why a series of `n` observations cannot be filtered, if so."""
        if n >= self.min_nobs:
            return None
        return f"the filter needs at least {self.min_nobs}. Use a longer sample."

    def highpass(self) -> "Operator":
        """Return the same filter without its short-period cutoff."""
        return self

    def limit(self, frequencies: Array) -> Array | None:
        """Return the response with unlimited data on both sides, if there is one."""
        return None

    def through(self, gaps: Mask) -> "Operator":
        """Return the filter that gives no weight to the dates marked in `gaps`."""
        return self

    def fit(self, x: Array) -> "Operator":
        """Return the filter with what it estimates fixed at the estimates from `x`."""
        return self

    def estimates(self) -> dict[str, Array]:
        """Return what a fitted filter estimated, with one value for each column."""
        return {}


@dataclass(frozen=True)
class BandOperator(Operator):
    """A filter that keeps the periods from `low` to `high`."""

    low: float
    high: float

    @property
    def level_gain(self) -> float:
        """The gain at frequency zero: 1 for a low-pass filter, and otherwise 0."""
        return float(math.isinf(self.high))

    def highpass(self) -> Operator:
        """Return the same filter with `low` at 2."""
        return replace(self, low=2.0)


@dataclass(frozen=True)
class Difference(Operator):
    """A band-pass filter made of two high-pass filters."""

    wide: Operator
    narrow: Operator

    def apply(self, x: Array) -> Array:
        """Return the wide cycle less the narrow one."""
        return self.wide.apply(x) - self.narrow.apply(x)

    def row(self, n: int, t: int) -> Array:
        """Return the wide weights less the narrow ones."""
        return self.wide.row(n, t) - self.narrow.row(n, t)

    @property
    def one_sided(self) -> bool:
        """Whether the parts are one-sided."""
        return self.narrow.one_sided

    @property
    def solves_gaps(self) -> bool:
        """Whether the parts solve through gaps."""
        return self.narrow.solves_gaps

    def highpass(self) -> Operator:
        """Return the wide filter."""
        return self.wide

    def limit(self, frequencies: Array) -> Array | None:
        """Return the difference of the limits."""
        wide, narrow = self.wide.limit(frequencies), self.narrow.limit(frequencies)
        return None if wide is None or narrow is None else wide - narrow

    def through(self, gaps: Mask) -> Operator:
        """Let each part solve through the gaps."""
        return Difference(self.wide.through(gaps), self.narrow.through(gaps))


class Identity(Operator):
    """The filter that keeps everything."""

    def apply(self, x: Array) -> Array:
        """Return a copy."""
        return x.copy()

    def row(self, n: int, t: int) -> Array:
        """Return all the weight at `t`."""
        return impulse(n, t)[:, 0]

    @property
    def min_nobs(self) -> int:
        """Two, which define a line."""
        return 2

    def limit(self, frequencies: Array) -> Array:
        """Return ones."""
        return np.ones_like(frequencies)


def band_pass(wide: Operator | None, narrow: Operator | None) -> Operator:
    """Combine the high-pass filters at `high` and `low`, where those are cutoffs."""
    wide = wide or Identity()
    return Difference(wide, narrow) if narrow else wide


def impulse(n: int, t: int) -> Array:
    """Return one column with a 1 at `t`."""
    column = np.zeros((n, 1))
    column[t] = 1.0
    return column


def centred(weights: Array, n: int, t: int) -> Array:
    """Place an odd number of weights around `t` in a row of `n`."""
    row, reach = np.zeros(n), len(weights) // 2
    row[t - reach : t + reach + 1] = weights
    return row
