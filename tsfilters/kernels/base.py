"""What every kernel offers to the layers that follow.

A `Kernel` is a filter with its settings resolved. Given a block of series, it returns
their cycles and, for each series, a `FittedFilter` that holds what it estimated. A
`LinearFilter` has fixed weights, and so is both.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.block import Block
from tsfilters.support.typing import Array, Mask


class FittedFilter(ABC):
    """The filter of one series, with nothing left to estimate."""

    __slots__ = ()

    @abstractmethod
    def weights_at(self, n: int, t: int) -> Array:
        """Return the weight of each of `n` observations in the cycle at `t`."""

    def weight_matrix(self, n: int, dates: list[int]) -> Sequence[Array] | Array:
        """Return the weights at several dates, one row for each."""
        return [self.weights_at(n, t) for t in dates]

    def with_missing(self, unused: Mask) -> "FittedFilter":
        """Return the filter that gives no weight to some dates, if it can do so."""
        return self

    @property
    def params(self) -> dict[str, float]:
        """The estimates, by name."""
        return {}

    @property
    def covariance(self) -> Array | None:
        """The covariance matrix of `params`, if the method gives one."""
        return None

    @property
    def llf(self) -> float | None:
        """The log-likelihood, if the method has one."""
        return None

    @property
    def converged(self) -> bool:
        """Whether the optimizer, if any, converged."""
        return True

    @property
    def cycle_se(self) -> Array | None:
        """The standard error of the cycle by date, if the method has its own."""
        return None

    @property
    def components(self) -> dict[str, Array]:
        """Other series that the model yields, by name and date."""
        return {}


class KernelResult(NamedTuple):
    """The cycle of each column of a block and, if it was estimated, its filter."""

    cycle: Array
    fitted: Sequence[FittedFilter] = ()


class EstimationError(ValueError):
    """A model cannot be estimated on a series. The text gives cause and remedy."""


class Kernel(ABC):
    """A filter with its settings resolved."""

    @abstractmethod
    def fit(self, block: Block) -> KernelResult:
        """Estimate what is to be estimated, and find the cycle: NaN where none is."""

    def apply_fitted(self, x: Array, fitted: Sequence[FittedFilter]) -> Array:
        """Filter padded series at the estimates from the series themselves."""
        raise NotImplementedError(f"{type(self).__name__} cannot be padded.")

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
        return True

    @property
    def per_series(self) -> bool:
        """Whether each series needs a search of its own, and so a block of its own."""
        return False

    @property
    def one_sided(self) -> bool:
        """Whether only current and earlier observations have weight."""
        return False

    @property
    def handles_missing(self) -> bool:
        """Whether unused dates get no weight, in place of a line across them."""
        return False

    @property
    def circular(self) -> bool:
        """Whether the last observation is joined to the first."""
        return False

    @property
    def has_judgement(self) -> bool:
        """Whether the user has fixed the trend at some dates."""
        return False

    @property
    def burn_in_years(self) -> float:
        """The years of data after which real-time values are worth measuring."""
        return 10

    def cost(self, n: int) -> float:
        """Return roughly the seconds that one fit takes, to limit a report's refits."""
        return 3e-4 + 1e-6 * n

    def check_nobs(self, n: int) -> str | None:
        """Say why a series of `n` observations cannot be filtered, if so."""
        if n >= self.min_nobs:
            return None
        return f"the filter needs at least {self.min_nobs}. Use a longer sample."

    def can_exclude(self, excluded: Mask) -> bool:
        """Tell whether enough observations remain without these dates."""
        return True

    def highpass(self) -> "Kernel":
        """Return the same filter without its short-period cutoff."""
        return self

    def asymptotic_response(self, frequencies: Array) -> Array | None:
        """Return the response with unlimited data on both sides, if there is one."""
        return None


class LinearFilter(Kernel, FittedFilter):
    """A kernel with nothing to estimate, which is thus its own fitted filter.

    A subclass gives `apply` and `weights_at`.
    """

    @abstractmethod
    def apply(self, x: Array) -> Array:
        """Return the cycle of each column as a new array, NaN where it has none."""

    def fit(self, block: Block) -> KernelResult:
        """Apply the filter."""
        return KernelResult(self.apply(block.values))

    @property
    def estimated(self) -> bool:
        """False."""
        return False

    def highpass(self) -> "LinearFilter":
        """Return the same filter without its short-period cutoff."""
        return self

    def with_missing(self, unused: Mask) -> "LinearFilter":
        """Return the filter that gives no weight to some dates, if it can do so."""
        return self


@dataclass(frozen=True)
class BandFilter(LinearFilter):
    """A filter that keeps the periods from `low` to `high`."""

    low: float
    high: float

    @property
    def level_gain(self) -> float:
        """The gain at frequency zero: 1 for a low-pass filter, and otherwise 0."""
        return float(math.isinf(self.high))

    def highpass(self) -> LinearFilter:
        """Return the same filter with `low` at 2."""
        return replace(self, low=2.0)


@dataclass(frozen=True)
class Difference(LinearFilter):
    """A band-pass filter made of two high-pass filters."""

    wide: LinearFilter
    narrow: LinearFilter

    def apply(self, x: Array) -> Array:
        """Return the wide cycle less the narrow one."""
        return self.wide.apply(x) - self.narrow.apply(x)

    def weights_at(self, n: int, t: int) -> Array:
        """Return the wide weights less the narrow ones."""
        return self.wide.weights_at(n, t) - self.narrow.weights_at(n, t)

    @property
    def one_sided(self) -> bool:
        """Whether the parts are one-sided."""
        return self.narrow.one_sided

    @property
    def handles_missing(self) -> bool:
        """Whether the parts give missing dates no weight."""
        return self.narrow.handles_missing

    @property
    def has_judgement(self) -> bool:
        """Whether the trend, which the wide filter finds, is fixed at some dates."""
        return self.wide.has_judgement

    def highpass(self) -> LinearFilter:
        """Return the wide filter."""
        return self.wide

    def asymptotic_response(self, frequencies: Array) -> Array | None:
        """Return the difference of the parts' responses."""
        wide, narrow = (
            self.wide.asymptotic_response(frequencies),
            self.narrow.asymptotic_response(frequencies),
        )
        return None if wide is None or narrow is None else wide - narrow

    def with_missing(self, unused: Mask) -> LinearFilter:
        """Let each part give those dates no weight."""
        return Difference(
            self.wide.with_missing(unused), self.narrow.with_missing(unused)
        )


class Identity(LinearFilter):
    """The filter that keeps everything."""

    def apply(self, x: Array) -> Array:
        """Return a copy."""
        return x.copy()

    def weights_at(self, n: int, t: int) -> Array:
        """Return all the weight at `t`."""
        return impulse(n, t)[:, 0]

    @property
    def min_nobs(self) -> int:
        """Two, which define a line."""
        return 2

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return ones."""
        return np.ones_like(frequencies)


def band_pass(wide: LinearFilter | None, narrow: LinearFilter | None) -> LinearFilter:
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
