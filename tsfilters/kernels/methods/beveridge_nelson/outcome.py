"""What a Beveridge-Nelson decomposition ends in: a fit, or a refusal."""

from dataclasses import dataclass

import numpy as np

from tsfilters.kernels.base import EstimationError
from tsfilters.kernels.methods.beveridge_nelson.autoregression import (
    cycle_loadings,
    largest_root,
)
from tsfilters.support.typing import Array


class NoCycleError(EstimationError):
    """No stable cycle exists. The text follows "The series cannot be filtered: "."""


@dataclass(frozen=True, eq=False)
class BNFit:
    """The decomposition of one series.

    Attributes
    ----------
    cycle, se : ndarray
        The cycle and the authors' standard error, by date. Both are NaN at the
        first date of the original method, and the first p of the classical one.
    phi : ndarray
        The coefficients of the autoregression of the changes.
    delta : float
        The signal-to-noise ratio, or NaN for the classical method.
    band_dof : int
        The degrees of freedom of the variance behind `se`.
    converged : bool
        Whether the refined method's drift and cycle settled.
    last_change : float
        The standard deviation of the cycle's change in the refined method's last
        iteration, which says how much a failure to settle matters. Otherwise 0.
    delta_raised : bool
        Whether the rule's delta was explosive, and gave way to the next stable one.
    delta_at_limit : bool
        Whether the rule found no delta before the end of the search.
    """

    cycle: Array
    se: Array
    phi: Array
    delta: float
    band_dof: int
    converged: bool
    last_change: float
    delta_raised: bool
    delta_at_limit: bool

    @property
    def largest_root(self) -> float:
        """The largest modulus of the AR's roots. The band is unbounded towards 1."""
        return largest_root(self.phi)

    def weights(self, t: int) -> Array:
        """Return the weight of each observation in the cycle at position `t`.

        The drift and the backcasts are left aside, so the weights sum to zero. They
        are NaN at a date that has no cycle.
        """
        n = len(self.cycle)
        if np.isnan(self.cycle[t]):
            return np.full(n, np.nan)
        t = range(n)[t]
        loadings = cycle_loadings(self.phi)[:t]
        # The loading h_j falls on the change y[t - j + 1] - y[t - j].
        dates = t - np.arange(len(loadings))
        weights = np.zeros(n)
        weights[dates] += loadings
        weights[dates - 1] -= loadings
        return weights
