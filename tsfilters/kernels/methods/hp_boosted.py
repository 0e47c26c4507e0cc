"""The boosted Hodrick-Prescott filter of Phillips and Shi."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.kernels.base import (
    FittedFilter,
    Kernel,
    KernelResult,
    LinearFilter,
    impulse,
)
from tsfilters.kernels.block import Block
from tsfilters.kernels.methods.hodrick_prescott import hp_cycle, hp_gain
from tsfilters.support.typing import Array, Mask


def penalty_frequencies(n: int) -> Array:
    """Return the f for which (2 sin(pi f))^4 are the n - 2 eigenvalues of DD'.

    An eigenvector is a sinusoid plus a hyperbolic term that makes it vanish at
    two dates beyond each end. That condition is solved for all of them together
    by iteration, which gains a factor of about n in each iteration.
    """
    index = np.arange(2, n)
    parity = np.where(index % 2, -1.0, 1.0)
    half_angle = (index - 0.5) * math.pi / (2 * n)
    for _ in range(math.ceil(40 / math.log(n))):
        sine = np.sin(half_angle)
        ratio = np.cos(half_angle) / np.sqrt(1 + sine**2)
        ratio *= np.tanh(n * np.arcsinh(sine)) ** parity
        half_angle = (index * math.pi / 2 - np.arctan(ratio)) / n
    return half_angle / math.pi


def _adf_lags(n: int) -> int:
    return math.floor((n - 1) ** (1 / 3) + 1e-9)


def rejects_unit_root(x: Array) -> Mask:
    """Run the augmented Dickey-Fuller test with a trend, at 5%, on each column."""
    from statsmodels.tsa.adfvalues import mackinnoncrit

    lags = _adf_lags(len(x))
    changes = sliding_window_view(np.diff(x, axis=0), lags + 1, axis=0).swapaxes(0, 1)
    count = changes.shape[1]
    table = np.empty((x.shape[1], count, lags + 4))
    table[:, :, 0], table[:, :, 1] = 1.0, np.arange(count)
    table[:, :, 2:-2], table[:, :, -1] = changes[:, :, :-1], changes[:, :, -1]
    table[:, :, -2] = x[lags:-1].T
    # With the level and the target last, the corner of R holds the t statistic.
    r = np.asarray(np.linalg.qr(table, mode="r"))
    effect = r[:, -2, -1] * np.sign(r[:, -2, -2]) * math.sqrt(count - lags - 3)
    return effect <= mackinnoncrit(1, "ct", count)[1] * abs(r[:, -1, -1])


@dataclass(frozen=True)
class BoostedHP(LinearFilter):
    """The HP filter, applied to its own cycle for a fixed number of passes."""

    lamb: float
    passes: int

    @property
    def params(self) -> dict[str, float]:
        """The number of passes."""
        return {"iterations": self.passes}

    def apply(self, x: Array) -> Array:
        """Return the cycle after the last pass."""
        for _ in range(self.passes):
            x = hp_cycle(x, self.lamb)
        return x

    def weights_at(self, n: int, t: int) -> Array:
        """Filter an impulse, as the matrix of the filter is symmetric."""
        return self.apply(impulse(n, t))[:, 0]

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return a power of the HP gain."""
        return hp_gain(frequencies, self.lamb) ** self.passes


@dataclass(frozen=True)
class BoostedByRule(Kernel):
    """The HP filter, applied to its own cycle until the stopping `rule` is met."""

    lamb: float
    rule: Literal["bic", "adf"]
    max_iter: int

    @property
    def min_nobs(self) -> int:
        """More for the unit-root test."""
        return 10 if self.rule == "adf" else 3

    def _passes(self, x: Array) -> Iterator[tuple[Array, Mask]]:
        """Yield the cycle after each pass, and the columns for which it is final."""
        cycle = hp_cycle(x, self.lamb)
        if self.rule == "adf":
            for _ in range(1, self.max_iter):
                yield cycle, rejects_unit_root(cycle)
                cycle = hp_cycle(cycle, self.lamb)
        else:
            # The criterion rises once a pass lowers the RSS by less than the penalty on
            # the degrees of freedom that it adds. Both sides are multiplied by the
            # first cycle's sum of squares, which may be 0.
            n, squares = len(x), np.einsum("nk,nk->k", cycle, cycle)
            power = gains = hp_gain(penalty_frequencies(n), self.lamb)
            penalty = squares * math.log(n) / gains.sum()
            for _ in range(1, self.max_iter):
                following = hp_cycle(cycle, self.lamb)
                next_squares = np.einsum("nk,nk->k", following, following)
                yield cycle, squares - next_squares <= penalty * (power @ (1 - gains))
                cycle, squares, power = following, next_squares, power * gains
        yield cycle, np.ones(x.shape[1], dtype=bool)

    def fit(self, block: Block) -> KernelResult:
        """Take each column's cycle at the first pass that meets the stopping rule."""
        x = block.values
        out, passes = np.empty_like(x), np.zeros(x.shape[1], dtype=np.int64)
        filters = {}
        for m, (cycle, final) in enumerate(self._passes(x), 1):
            done = final & (passes == 0)
            if done.any():
                out[:, done], passes[done] = cycle[:, done], m
                filters[m] = BoostedHP(self.lamb, m)
                if passes.all():
                    break
        return KernelResult(out, [filters[m] for m in passes.tolist()])

    def apply_fitted(self, x: Array, fitted: Sequence[FittedFilter]) -> Array:
        """Give each column the number of passes that was chosen for it."""
        passes = np.array([each.params["iterations"] for each in fitted], dtype=int)
        out = np.empty_like(x)
        for m in np.unique(passes).tolist():
            out[:, passes == m] = BoostedHP(self.lamb, m).apply(x[:, passes == m])
        return out
