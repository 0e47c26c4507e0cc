"""Clark's unobserved-components model of output, alone or with unemployment.

Read `model` for the equations and `fit` for what an estimate offers. The likelihood
that is reported, the states and their errors come from statsmodels' Kalman filter.

The rest finds the estimates. The likelihood has many maxima, so `search` races a
`climb` from each of the `starts`, in the coordinates of `parameters`. That takes
thousands of evaluations, which `likelihood` makes faster by solving one banded system.
The same system gives the curvature for each step, the `covariance` and the weights.
"""

from tsfilters.kernels.methods.clark.fit import ClarkFit, States, fit_clark
from tsfilters.kernels.methods.clark.sample import check_nobs, min_nobs

__all__ = ["ClarkFit", "States", "check_nobs", "fit_clark", "min_nobs"]
