"""The boosted Hodrick-Prescott filter of Phillips and Shi."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.kernels.hodrick_prescott import hp_cycle, hp_gain
from tsfilters.kernels.operator import Operator, impulse
from tsfilters.support.arrays import Array, IntArray, Mask


def penalty_frequencies(n: int) -> Array:
    """Return the f for which (2 sin(pi f))^4 are the n - 2 eigenvalues of DD'.

    An eigenvector is a sinusoid plus a hyperbolic term that makes it vanish at
    two dates beyond each end. That condition is solved for all of them together
    by iteration, which gains a factor of about n in each round.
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


@dataclass(frozen=True, eq=False)
class BoostedHP(Operator):
    """The HP filter, applied to its own cycle until `stop` says that is enough.

    Once fitted, `passes` holds the number of passes for each column.
    """

    lamb: float
    stop: Literal["bic", "adf"] | int
    max_iter: int
    passes: IntArray | None = None

    @property
    def estimated(self) -> bool:
        """Whether the data choose the number of passes."""
        return isinstance(self.stop, str)

    @property
    def min_nobs(self) -> int:
        """More for the unit-root test."""
        return 10 if self.stop == "adf" else 3

    def _cycles(self, x: Array) -> Iterator[tuple[Array, Mask]]:
        """Yield the cycle after each pass, and the columns for which it is final."""
        cycle = hp_cycle(x, self.lamb)
        if self.passes is not None or not isinstance(self.stop, str):
            wanted = self.stop if self.passes is None else self.passes
            passes = np.broadcast_to(wanted, x.shape[1])
            for m in range(1, passes.max()):
                yield cycle, passes == m
                cycle = hp_cycle(cycle, self.lamb)
        elif self.stop == "adf":
            for _ in range(1, self.max_iter):
                yield cycle, rejects_unit_root(cycle)
                cycle = hp_cycle(cycle, self.lamb)
        else:
            # The criterion times the first cycle's sum of squares, which may be 0.
            n, squares = len(x), np.einsum("nk,nk->k", cycle, cycle)
            power = gains = hp_gain(penalty_frequencies(n), self.lamb)
            price = squares * math.log(n) / gains.sum()
            for _ in range(1, self.max_iter):
                following = hp_cycle(cycle, self.lamb)
                fewer = np.einsum("nk,nk->k", following, following)
                yield cycle, squares - fewer <= price * (power @ (1 - gains))
                cycle, squares, power = following, fewer, power * gains
        yield cycle, np.ones(x.shape[1], dtype=bool)

    def _boost(self, x: Array) -> tuple[Array, IntArray]:
        out, passes = np.empty_like(x), np.zeros(x.shape[1], dtype=np.int64)
        for m, (cycle, final) in enumerate(self._cycles(x), 1):
            if (done := final & (passes == 0)).any():
                out[:, done], passes[done] = cycle[:, done], m
                if passes.all():
                    break
        return out, passes

    def apply(self, x: Array) -> Array:
        """Return each column's cycle after its last pass."""
        return self._boost(x)[0]

    def fit(self, x: Array) -> Operator:
        """Choose the number of passes."""
        return replace(self, passes=self._boost(x)[1])

    def estimates(self) -> dict[str, Array]:
        """Return the number of passes."""
        return {} if self.passes is None else {"iterations": self.passes.astype(float)}

    def row(self, n: int, t: int) -> Array:
        """Filter an impulse with a fitted filter, whose matrix is symmetric."""
        return self.apply(impulse(n, t))[:, 0]

    def limit(self, frequencies: Array) -> Array | None:
        """Return a power of the HP gain, if more data would not change the power."""
        if isinstance(self.stop, str):
            return None
        return hp_gain(frequencies, self.lamb) ** self.stop
