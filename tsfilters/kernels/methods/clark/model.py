"""Clark's model in statsmodels' state-space form.

    y_t = tau_t + c_t
    u_t = n_t + okun0 c_t + okun1 c_{t-1} + okun2 c_{t-2} + noise_t

The trend tau is a random walk whose growth g is a random walk too, the natural rate n
is a random walk, and the cycle c is a stationary AR(2).
"""

from typing import Any

import numpy as np

from tsfilters.kernels.methods.clark import parameters as par
from tsfilters.support.typing import Array

# The states. The cycle's two lags follow it, and the last needs unemployment.
TREND, GROWTH, FACTOR, LAG1, LAG2, NATURAL = range(6)


def state_space(point: Array, y: Array, u: Array | None) -> Any:
    """Return a statsmodels `KalmanSmoother` for the model at a point of the search.

    The state holds the cycle as the factor of `parameters`, so the Okun terms stay
    finite where output has almost no cycle.
    """
    from statsmodels.tsa.statespace.initialization import Initialization
    from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

    series = [y] if u is None else [y, u]
    states = NATURAL if u is None else NATURAL + 1
    factor = par.factor_at(point)
    design = np.zeros((len(series), states))
    noise = np.zeros((len(series), len(series)))
    transition = np.zeros((states, states))
    shocks = np.zeros(states)
    start = Initialization(states)

    design[0, [TREND, FACTOR]] = 1, point[par.CYCLE]
    transition[TREND, [TREND, GROWTH]] = 1
    transition[GROWTH, GROWTH] = 1
    shocks[TREND] = par.variance_at(point, par.TREND)
    shocks[GROWTH] = par.variance_at(point, par.GROWTH)
    start.set((TREND, FACTOR), "diffuse")

    transition[FACTOR, [FACTOR, LAG1]] = factor.ar1, factor.ar2
    transition[LAG1, FACTOR] = transition[LAG2, LAG1] = 1
    shocks[FACTOR] = factor.shock_variance
    start.set((FACTOR, NATURAL), "known", stationary_cov=_stationary(factor))

    if u is not None:
        design[1, FACTOR:] = *point[par.OKUN0 : par.NATURAL], 1
        noise[1, 1] = par.variance_at(point, par.NOISE)
        transition[NATURAL, NATURAL] = 1
        shocks[NATURAL] = par.variance_at(point, par.NATURAL)
        start.set(NATURAL, "diffuse")

    # A tolerance of zero keeps the filter from assuming a steady state.
    model = KalmanSmoother(len(series), states, tolerance=0)
    model.bind(np.column_stack(series))
    model["design"], model["obs_cov"] = design, noise
    model["transition"], model["selection"] = transition, np.eye(states)
    model["state_cov"] = np.diag(shocks)
    model.initialize(start)
    model.filter_univariate = True
    return model


def estimate_states(
    point: Array, y: Array, u: Array | None, one_sided: bool
) -> tuple[Array, Array]:
    """Return the states (one in each row), and the variance of the factor's error."""
    model = state_space(point, y, u)
    if not one_sided:
        smoothed = model.smooth()
        return smoothed.smoothed_state, smoothed.smoothed_state_cov[FACTOR, FACTOR]

    # While a state is diffuse, the filter reports its arbitrary starting value. One
    # observation fixes the trend at that date only, and two fix its growth as well.
    filtered = model.filter()
    mean = filtered.filtered_state.copy()
    growth_unknown = np.cumsum(np.isfinite(y)) < 2
    mean[GROWTH, growth_unknown] = np.nan
    mean[TREND, growth_unknown & np.isnan(y)] = np.nan
    if u is not None:
        mean[NATURAL, np.cumsum(np.isfinite(u)) < 1] = np.nan
    return mean, filtered.filtered_state_cov[FACTOR, FACTOR]


def _stationary(factor: par.Factor) -> Array:
    """Return the covariance of three consecutive values, by Yule and Walker."""
    lag1 = factor.partial1
    lag2 = factor.ar1 * lag1 + factor.ar2
    variance = factor.shock_variance / ((1 - lag1**2) * (1 - factor.partial2**2))
    return variance * np.array([[1, lag1, lag2], [lag1, 1, lag1], [lag2, lag1, 1]])
