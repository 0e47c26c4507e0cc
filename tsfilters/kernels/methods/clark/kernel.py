"""Clark's unobserved-components model, in the form that every kernel has."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from tsfilters.kernels.base import EstimationError, FittedFilter, Kernel, KernelResult
from tsfilters.kernels.block import Block
from tsfilters.support.typing import Array

# The model's own code is loaded on first use, to keep the package's import quick.
if TYPE_CHECKING:
    from tsfilters.kernels.methods.clark import ClarkFit, States

# The search takes about a minute on a series of this length.
LONGEST = 20_000


@dataclass(frozen=True)
class UnobservedComponents(Kernel):
    """The model of one series, and of unemployment if its block has a companion."""

    per_year: float
    filtered: bool

    @property
    def per_series(self) -> bool:
        """True: each series has its own likelihood to climb."""
        return True

    @property
    def one_sided(self) -> bool:
        """Whether the cycle is the filtered state, and not the smoothed one."""
        return self.filtered

    @property
    def handles_missing(self) -> bool:
        """True: the Kalman filter passes over a missing value."""
        return True

    @property
    def burn_in_years(self) -> float:
        """Twenty, as fewer years hold too few cycles to estimate the model from."""
        return 20

    @property
    def min_nobs(self) -> int:
        """The fewest observations from which the model is estimated."""
        from tsfilters.kernels.methods import clark

        return clark.min_nobs(self.per_year)

    def check_nobs(self, n: int) -> str | None:
        """Refuse a series that is too short, or that would take too long."""
        if n > LONGEST:
            return f"the model is limited to {LONGEST:,}. Use a lower frequency."
        return super().check_nobs(n)

    def fit(self, block: Block) -> KernelResult:
        """Estimate the model on the one series of a block, without its unused dates."""
        from tsfilters.kernels.methods import clark

        values, used = block.values[:, 0], block.used[:, 0]
        y = np.where(used, values, np.nan)
        u = None if block.unemployment is None else block.unemployment[:, 0]
        if reason := clark.check_nobs(y, u, self.per_year):
            raise EstimationError(reason)
        fitted = FittedUC(clark.fit_clark(y, u, self.per_year), self.filtered)
        # At an unused date the block holds a straight line. What that departs from the
        # model's trend counts as cycle, so that the trend is the model's at every date.
        cycle = np.where(used, fitted.states.cycle, values - fitted.states.trend)
        return KernelResult(cycle[:, None], [fitted])


@dataclass(frozen=True, eq=False)
class FittedUC(FittedFilter):
    """The model of one series, at its estimates."""

    estimates: "ClarkFit"
    filtered: bool

    @cached_property
    def states(self) -> "States":
        """The model's parts at every date."""
        return self.estimates.states(self.filtered)

    @property
    def params(self) -> dict[str, float]:
        """The standard deviations of the shocks, and the coefficients."""
        values = self.estimates.params.tolist()
        return dict(zip(self.estimates.names, values, strict=True))

    @property
    def okun(self) -> float:
        """The sum of unemployment's responses to the cycle and its lags, if any."""
        return sum(x for name, x in self.params.items() if name.startswith("okun"))

    @property
    def covariance(self) -> Array:
        """The inverse of minus the Hessian; NaN for estimates at a bound."""
        return self.estimates.covariance

    @property
    def llf(self) -> float:
        """The exact diffuse log-likelihood."""
        return self.estimates.llf

    @property
    def converged(self) -> bool:
        """Whether the likelihood is level at the estimates."""
        return self.estimates.converged

    @property
    def cycle_se(self) -> Array:
        """The standard deviation of the state, given the data."""
        return self.states.cycle_se

    @property
    def components(self) -> dict[str, Array]:
        """The trend's growth to the next date, and any natural rate."""
        found = {"growth": self.states.growth}
        if self.states.natural_rate is not None:
            found["natural_rate"] = self.states.natural_rate
        return found

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights on output."""
        return self.weight_matrix(n, [t])[0]

    def weight_matrix(self, n: int, dates: list[int]) -> Array:
        """Return the weights on output at several dates, in one pass."""
        return self.estimates.weights(dates, self.filtered)
