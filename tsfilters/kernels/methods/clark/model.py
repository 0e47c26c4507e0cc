"""Clark's model: its parameters, their calibration, and its state-space form.

    y_t = tau_t + c_t
    u_t = n_t + okun0 c_t + okun1 c_{t-1} + okun2 c_{t-2} + noise_t

The trend tau is a random walk whose growth g is a random walk too, the natural rate n
is a random walk, and the cycle c is a stationary AR(2).

The computations use a transform of the parameters, called a `point`. It writes the
cycle as a loading times a factor x, an AR(2) whose changes have unit variance, and
gives unemployment its own loadings on x. A cycle that vanishes, has a unit root or is
deterministic is then an ordinary point. In the model's own parameters it would lie at
the end of a long, curved ridge of the likelihood.
"""

import enum
from typing import Any, NamedTuple

import numpy as np

from tsfilters.support.typing import Array, Mask

NAMES = (
    "sigma_trend",
    "sigma_growth",
    "sigma_cycle",
    "ar1",
    "ar2",
    "okun0",
    "okun1",
    "okun2",
    "sigma_natural",
    "sigma_noise",
)
# Positions in the parameters and in a point. Output alone has the first five.
TREND, GROWTH, CYCLE, AR1, AR2, OKUN0, OKUN1, OKUN2, NATURAL, NOISE = range(10)
OKUN = slice(OKUN0, NATURAL)
OUTPUT_ONLY = 5

# A variance is scale * sinh(coordinate). That is exponential above the scale, and
# linear below it, so that the search can reach zero and leave it again.
VARIANCE_SCALES = {TREND: 0.1, GROWTH: 1e-5, NATURAL: 0.1, NOISE: 0.1}

# The bounds of the search. The partial autocorrelations are tanh(coordinate), and
# stop just short of one.
UPPER = np.array(
    [12, 20, 1e3, *np.arctanh([1 - 1e-5, 1 - 1e-4]), 1e3, 1e3, 1e3, 12, 12]
)
LOWER = -UPPER
LOWER[list(VARIANCE_SCALES)] = 0.0

# The calibrated cycle, in years.
CALIBRATED_PERIOD, CALIBRATED_HALF_LIFE = 10, 0.75


def annual_changes(x: Array, per_year: float) -> Array:
    """Return the changes over one year, which are NaN where either end is."""
    lag = round(per_year)
    return x[lag:] - x[:-lag]


def calibrate(y: Array, u: Array | None, per_year: float) -> Array:
    """Set the parameters by a rule, from the size of the changes over one year.

    The constants are round values near the best fit to the OECD's output gaps for
    1998-2018, on half of its members.
    """
    dy = annual_changes(y, per_year)
    s = _std_from_mean_deviation(dy)
    modulus = 0.5 ** (1 / (CALIBRATED_HALF_LIFE * per_year))
    ar1 = 2 * modulus * np.cos(2 * np.pi / (CALIBRATED_PERIOD * per_year))
    ar2 = -(modulus**2)
    # These shocks give the cycle the standard deviation s.
    sigma_cycle = s * np.sqrt((1 + ar2) * ((1 - ar2) ** 2 - ar1**2) / (1 - ar2))
    sigma_trend = 0.5 * s / np.sqrt(per_year)
    sigma_growth = 0.125 * s / per_year**1.5
    output = [sigma_trend, sigma_growth, sigma_cycle, ar1, ar2]
    if u is None:
        return np.array(output)

    du = annual_changes(u, per_year)
    s_u = _std_from_mean_deviation(du)
    both = ~np.isnan(dy + du)
    correlation = np.corrcoef(dy[both] / s, du[both] / s_u)[0, 1]
    # The slope of du on dy, scaled up because shocks to the trend flatten it.
    okun0 = 1.5 * correlation * s_u / s
    sigma_natural = 0.9 * s_u / np.sqrt(per_year)
    sigma_noise = 0.1 * s_u
    return np.array([*output, okun0, 0, 0, sigma_natural, sigma_noise])


def _std_from_mean_deviation(x: Array) -> float:
    """Estimate a normal standard deviation, with less weight on outliers."""
    x = x[~np.isnan(x)]
    return float(np.sqrt(np.pi / 2) * abs(x - x.mean()).mean())


class Factor(NamedTuple):
    """The AR(2) behind the cycle, with its two partial autocorrelations."""

    partial1: Array
    partial2: Array
    ar1: Array
    ar2: Array
    shock_variance: Array


def factor_at(point: Array) -> Factor:
    """Return the factor's AR(2). `point` may hold one point in each column."""
    r1, r2 = np.tanh(point[AR1]), np.tanh(point[AR2])
    return Factor(r1, r2, r1 * (1 - r2), r2, (1 - r2**2) * (1 + r1) / 2)


def variance_at(point: Array, which: int) -> Array:
    """Return the variance of one of the shocks in `VARIANCE_SCALES`."""
    return VARIANCE_SCALES[which] * np.sinh(point[which])


def to_params(point: Array) -> Array:
    """Transform a point, or one in each column, to the parameters in `NAMES`."""
    factor = factor_at(point)
    params = np.empty_like(point)
    for which in VARIANCE_SCALES:
        if which < len(point):
            params[which] = np.sqrt(variance_at(point, which))
    params[CYCLE] = abs(point[CYCLE]) * np.sqrt(factor.shock_variance)
    params[AR1], params[AR2] = factor.ar1, factor.ar2
    params[OKUN] = point[OKUN] / point[CYCLE]
    return params


def to_point(params: Array) -> Array:
    """Invert `to_params`, for any stationary cycle."""
    point = np.zeros(len(params))
    for which, scale in VARIANCE_SCALES.items():
        if which < len(params):
            point[which] = np.arcsinh(params[which] ** 2 / scale)
    point[[AR1, AR2]] = np.arctanh([params[AR1] / (1 - params[AR2]), params[AR2]])
    point[CYCLE] = params[CYCLE] / np.sqrt(factor_at(point).shock_variance)
    point[OKUN] = params[OKUN] * point[CYCLE]
    return point


def distance_to_bounds(point: Array) -> Array:
    """Return the distance of each coordinate from the nearer bound of the search."""
    return np.minimum(point - LOWER[: len(point)], UPPER[: len(point)] - point)


def at_bound(point: Array) -> Mask:
    """Mark the coordinates that are at a bound, or too near it for a derivative."""
    return distance_to_bounds(point) < 1e-4


def has_no_cycle(point: Array) -> bool:
    """Tell whether the cycle makes under a millionth of the variance of growth."""
    return bool(abs(point[CYCLE]) < 1e-3)


def at_zero(point: Array) -> Mask:
    """Mark the standard deviations that are zero, as nearly as the search allows."""
    zero = at_bound(point) & np.isin(np.arange(len(point)), list(VARIANCE_SCALES))
    # An undamped cycle is the limit in which its shocks vanish.
    undamped = at_bound(point)[AR2] or (at_bound(point)[AR1] and point[AR1] < 0)
    zero[CYCLE] = undamped or has_no_cycle(point)
    return zero


class State(enum.IntEnum):
    """Positions in the state vector. The last is there only with unemployment."""

    TREND = 0
    GROWTH = 1
    FACTOR = 2
    LAG1 = 3
    LAG2 = 4
    NATURAL = 5


def state_space(point: Array, y: Array, u: Array | None) -> Any:
    """Return a statsmodels `KalmanSmoother` for the model at a point."""
    from statsmodels.tsa.statespace.initialization import Initialization
    from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

    trend, growth, x, lag1, lag2, natural = map(int, State)
    series = [y] if u is None else [y, u]
    k_states = natural if u is None else natural + 1
    factor = factor_at(point)
    design = np.zeros((len(series), k_states))
    obs_cov = np.zeros((len(series), len(series)))
    transition = np.zeros((k_states, k_states))
    shocks = np.zeros(k_states)
    start = Initialization(k_states)

    design[0, [trend, x]] = 1, point[CYCLE]
    transition[trend, [trend, growth]] = 1
    transition[growth, growth] = 1
    shocks[trend] = variance_at(point, TREND)
    shocks[growth] = variance_at(point, GROWTH)
    start.set((trend, x), "diffuse")

    transition[x, [x, lag1]] = factor.ar1, factor.ar2
    transition[lag1, x] = transition[lag2, lag1] = 1
    shocks[x] = factor.shock_variance
    start.set((x, natural), "known", stationary_cov=_stationary_cov(factor))

    if u is not None:
        design[1, x:] = *point[OKUN], 1
        obs_cov[1, 1] = variance_at(point, NOISE)
        transition[natural, natural] = 1
        shocks[natural] = variance_at(point, NATURAL)
        start.set(natural, "diffuse")

    # A tolerance of zero keeps the filter from assuming a steady state.
    smoother = KalmanSmoother(len(series), k_states, tolerance=0)
    smoother.bind(np.column_stack(series))
    smoother["design"], smoother["obs_cov"] = design, obs_cov
    smoother["transition"], smoother["selection"] = transition, np.eye(k_states)
    smoother["state_cov"] = np.diag(shocks)
    smoother.initialize(start)
    smoother.filter_univariate = True
    return smoother


def estimate_states(
    point: Array, y: Array, u: Array | None, one_sided: bool
) -> tuple[Array, Array]:
    """Return the states (one in each row), and the variance of the factor's error."""
    smoother = state_space(point, y, u)
    if not one_sided:
        smoother.set_smoother_output(0, smoother_state=True, smoother_state_cov=True)
        smoothed = smoother.smooth()
        variance = smoothed.smoothed_state_cov[State.FACTOR, State.FACTOR]
        return smoothed.smoothed_state, variance

    # While a state is diffuse, the filter reports its arbitrary starting value. One
    # observation fixes the trend at that date only, and two fix its growth as well.
    filtered = smoother.filter()
    mean = filtered.filtered_state.copy()
    growth_unknown = np.cumsum(np.isfinite(y)) < 2
    mean[State.GROWTH, growth_unknown] = np.nan
    mean[State.TREND, growth_unknown & np.isnan(y)] = np.nan
    if u is not None:
        mean[State.NATURAL, np.cumsum(np.isfinite(u)) < 1] = np.nan
    return mean, filtered.filtered_state_cov[State.FACTOR, State.FACTOR]


def _stationary_cov(factor: Factor) -> Array:
    """Return the covariance of three consecutive values, by Yule and Walker."""
    lag1 = factor.partial1
    lag2 = factor.ar1 * lag1 + factor.ar2
    variance = factor.shock_variance / ((1 - lag1**2) * (1 - factor.partial2**2))
    return variance * np.array([[1, lag1, lag2], [lag1, 1, lag1], [lag2, lag1, 1]])
