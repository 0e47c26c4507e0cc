"""The Beveridge-Nelson cycle: the level less its long-run forecast, net of drift.

`autoregression` has the algebra of an AR(p), `shrinkage` the fit of Kamber, Morley
and Wong for a given signal-to-noise ratio delta, `search` their rules for delta,
`band` their standard errors, `methods` the three decompositions, and `kernel` their
place among the other filters.
"""

from tsfilters.kernels.methods.beveridge_nelson.methods import fit_bn, min_nobs
from tsfilters.kernels.methods.beveridge_nelson.outcome import BNFit, NoCycleError

__all__ = ["BNFit", "NoCycleError", "fit_bn", "min_nobs"]
