"""The Beveridge-Nelson decomposition, in the form that every kernel has."""

from dataclasses import dataclass

from tsfilters.kernels.base import FittedFilter, Kernel, KernelResult
from tsfilters.kernels.block import Block
from tsfilters.kernels.methods.beveridge_nelson.methods import fit_bn, min_nobs
from tsfilters.kernels.methods.beveridge_nelson.outcome import BNFit
from tsfilters.support.messages import option_name
from tsfilters.support.typing import Array


@dataclass(frozen=True)
class BeveridgeNelson(Kernel):
    """One of the three methods. A `delta` of None is chosen from the data."""

    method: str
    p: int
    delta: float | None
    window: int | None

    @property
    def per_series(self) -> bool:
        """True: each series has its own search for delta, and may have no cycle."""
        return True

    @property
    def one_sided(self) -> bool:
        """True, although the coefficients come from the whole sample."""
        return True

    @property
    def lost(self) -> tuple[int, int]:
        """The dates before the first that has a change or, if classical, p of them."""
        return {"refined": 0, "original": 1, "classical": self.p}[self.method], 0

    @property
    def min_nobs(self) -> int:
        """Enough for the band's regression, and for one window."""
        return min_nobs(self.method, self.p, self.window)

    def check_nobs(self, n: int) -> str | None:
        """Refuse a series that is too short for the lags or the window."""
        if n >= self.min_nobs:
            return None
        setting = "p"
        if self.window is not None and self.window + 1 == self.min_nobs:
            setting = "window"
        return (
            f"the filter needs at least {self.min_nobs}. Use a longer sample, or a "
            f"smaller {option_name(setting)}."
        )

    def fit(self, block: Block) -> KernelResult:
        """Decompose the one series of a block."""
        excluded = None if block.excluded is None else block.excluded[:, 0]
        y = block.values[:, 0]
        found = fit_bn(y, excluded, self.method, self.p, self.delta, self.window)
        return KernelResult(found.cycle[:, None].copy(), [FittedBN(found)])


@dataclass(frozen=True, eq=False)
class FittedBN(FittedFilter):
    """The filter of one series, at its autoregression."""

    estimates: BNFit

    @property
    def params(self) -> dict[str, float]:
        """The coefficient on each lag of the changes."""
        phi = self.estimates.phi.tolist()
        return {f"ar{lag}": value for lag, value in enumerate(phi, 1)}

    @property
    def converged(self) -> bool:
        """Whether the drift and the cycle settled."""
        return self.estimates.converged

    @property
    def cycle_se(self) -> Array:
        """The standard errors of Kamber, Morley and Wong."""
        return self.estimates.se

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights, the drift aside."""
        return self.estimates.weights(t)
