"""Clark's model fitted to one series, and the checks that its data must pass."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.base import EstimationError, FittedFilter, Kernel, KernelResult
from tsfilters.kernels.block import Block
from tsfilters.kernels.gaps import changes_across_gaps
from tsfilters.kernels.methods.clark import model
from tsfilters.kernels.methods.clark.likelihood import Likelihood
from tsfilters.kernels.methods.clark.model import State
from tsfilters.kernels.methods.clark.search import maximize_likelihood
from tsfilters.support.messages import option
from tsfilters.support.typing import Array

# The search takes about a minute on a series of this length.
MAX_NOBS = 20_000
MIN_YEARS = 6
# A change under this share of the level is lost in the rounding of the level.
ROUNDING = 1e-13
# An exact recurrence is sought among this many consecutive second differences, which
# covers polynomials, exponentials, two sinusoids and a quarterly pattern.
RECURRENCE_LENGTH = 5


@dataclass(frozen=True)
class UnobservedComponents(Kernel):
    """The model of one series, and of unemployment if its block has that.

    `method` is "ml", "calibrated", or "given" with `params` in the order of `NAMES`.
    """

    per_year: float
    filtered: bool = False
    method: str = "ml"
    params: tuple[float, ...] = ()

    # Each series has its own parameters and states.
    per_series = True

    @property
    def one_sided(self) -> bool:
        """Whether the cycle is the filtered state, and not the smoothed one."""
        return self.filtered

    # The Kalman filter skips a missing value.
    handles_missing = True

    @property
    def burn_in_years(self) -> float:
        """Twenty for maximum likelihood, which needs several cycles."""
        return 20 if self.method == "ml" else super().burn_in_years

    @property
    def min_nobs(self) -> int:
        """Six years, and ten observations or, for maximum likelihood, twenty."""
        return max(20 if self.method == "ml" else 10, self._min_span)

    @property
    def _min_span(self) -> int:
        return math.ceil(MIN_YEARS * self.per_year)

    def cost(self, n: int) -> float:
        """Return the time of a search, or else of one pass of the Kalman smoother."""
        return 0.04 + 5e-4 * n if self.method == "ml" else 1.5e-3 + 5e-6 * n

    def check_nobs(self, n: int) -> str | None:
        """Refuse a series that is too short, or that would take too long."""
        if n > MAX_NOBS:
            return f"the model is limited to {MAX_NOBS:,}. Use a lower frequency."
        if n >= self.min_nobs:
            return None
        return f"the filter needs at least {self.min_nobs}. {self._if_too_short(n)}"

    def _if_too_short(self, n: int) -> str:
        if n >= max(10, self._min_span):
            return f"Use a longer sample, or {option('method', 'calibrated')}."
        return "Use a longer sample, or a filter without a model, such as HP."

    def fit(self, block: Block) -> KernelResult:
        """Fit the model to the one series of a block, without its unused dates."""
        values, used = block.values[:, 0], block.used[:, 0]
        u = None if block.unemployment is None else block.unemployment[:, 0]
        fitted = self.fit_series(np.where(used, values, np.nan), u)
        # At an unused date the block holds a straight line. Its distance from the
        # model's trend counts as cycle, so that the trend is the model's at every date.
        cycle = np.where(used, fitted.states.cycle, values - fitted.states.trend)
        return KernelResult(cycle[:, None], [fitted])

    def fit_series(self, y: Array, u: Array | None) -> "FittedUC":
        """Fit the model to output and any unemployment, with NaN at unused dates."""
        self._check_usable_dates(y, u)
        if self.method == "given":
            return _at_params(y, u, np.array(self.params), self.filtered)
        if self.method == "calibrated":
            _check_annual_changes(y, u, self.per_year)
            return _at_params(y, u, model.calibrate(y, u, self.per_year), self.filtered)
        _check_stochastic(y, u)
        data = Standardised(y, u)
        point, converged = maximize_likelihood(data.y, data.u, self.per_year)
        params = model.to_params(point) * data.param_units
        return FittedUC(data, point, params, self.filtered, True, converged)

    def _check_usable_dates(self, y: Array, u: Array | None) -> None:
        if (usable := int(np.isfinite(y).sum())) < self.min_nobs:
            raise EstimationError(
                f"the unobserved-components model needs at least {self.min_nobs} "
                f"usable observations, and it has {usable}. "
                + self._if_too_short(usable)
            )
        if u is not None and (shared := np.isfinite(y + u).sum()) < self.min_nobs:
            raise EstimationError(
                f"it shares {shared} usable dates with unemployment, and the model "
                f"needs at least {self.min_nobs}. Give unemployment for more of the "
                "sample, or leave it out."
            )


def _check_annual_changes(y: Array, u: Array | None, per_year: float) -> None:
    """Refuse data whose changes over a year give the calibration no scale."""
    complete = ~np.isnan(model.annual_changes(y if u is None else y + u, per_year))
    if complete.sum() < 3:
        raise EstimationError(
            f"only {complete.sum()} of its usable dates have another a year before, "
            "and the calibration needs 3. Exclude fewer dates, or fill the gaps."
        )
    for subject, x in (("it", y), ("unemployment", u)):
        if x is None:
            continue
        changes = model.annual_changes(x, per_year)[complete]
        if np.ptp(changes) <= ROUNDING * np.nanmax(abs(x)):
            shape = _straight_shape(x) or "changes by the same amount in every year"
            raise EstimationError(
                f"{subject} {shape}, so the calibration has no scale for its shocks. "
                "Check that series, or leave it out."
            )


def _check_stochastic(y: Array, u: Array | None) -> None:
    """Refuse deterministic data, for which the likelihood has no maximum."""
    if shape := _deterministic_shape(y):
        raise EstimationError(
            f"it {shape}, so there are no shocks to estimate the model from. "
            "Check the data, or use a filter without a model, such as HP."
        )
    if u is None:
        return
    if shape := _deterministic_shape(np.where(np.isnan(y), np.nan, u)):
        raise EstimationError(
            f"unemployment {shape}, so it says nothing about the cycle. "
            "Check that series, or leave it out."
        )
    if _has_exact_recurrence([y, u]):
        raise EstimationError(
            "unemployment is an exact linear function of it, so the likelihood has "
            "no maximum. Check that they are different series, or leave "
            "unemployment out."
        )


def _straight_shape(x: Array) -> str | None:
    rounding = ROUNDING * np.nanmax(abs(x))
    if np.nanmax(x) - np.nanmin(x) <= rounding:
        return "is constant"
    if np.nanmax(abs(x - _line_through_ends(x)[0])) <= rounding:
        return "is a straight line"
    return None


def _deterministic_shape(x: Array) -> str | None:
    shape = _straight_shape(x)
    if shape is None and _has_exact_recurrence([x]):
        return "follows an exact path, such as a polynomial or a sinusoid"
    return shape


def _has_exact_recurrence(series: list[Array]) -> bool:
    """Tell whether some combination of recent second differences is always zero."""
    columns = []
    for x in series:
        second = np.diff(x / np.nanmax(abs(x)), 2)
        columns.append(
            np.lib.stride_tricks.sliding_window_view(second, RECURRENCE_LENGTH)
        )
    windows = np.hstack(columns)
    windows = windows[~np.isnan(windows).any(axis=1)]
    if len(windows) <= windows.shape[1]:
        return False
    smallest = np.linalg.svd(windows, compute_uv=False)[-1]
    return bool(smallest <= ROUNDING / 10 * np.sqrt(len(windows)))


def _line_through_ends(x: Array) -> tuple[Array, float]:
    """Return the line through the first and last observed values, and its slope."""
    first, last = np.flatnonzero(~np.isnan(x))[[0, -1]]
    slope = float((x[last] - x[first]) / (last - first))
    return x[first] + slope * (np.arange(len(x)) - first), slope


def _rms_change(x: Array) -> float:
    _, changes = changes_across_gaps(x)
    largest = abs(changes).max()  # Squares of extreme units would overflow.
    return float(largest * np.sqrt(np.mean((changes / largest) ** 2)))


class Standardised:
    """Output less a line and unemployment less its mean, each over a scale.

    The diffuse states absorb the line and the mean exactly. So the results hold in
    any units, and lose no digits to a large level. The default scale is the root
    mean square of the changes.
    """

    def __init__(
        self, y: Array, u: Array | None, y_scale: float = 0, u_scale: float = 0
    ) -> None:
        self.line, self.slope = _line_through_ends(y)
        self.y_scale = y_scale or _rms_change(y - self.line)
        self.y = (y - self.line) / self.y_scale
        self.u, self.u_mean, self.u_scale = None, 0.0, 1.0
        if u is not None:
            self.u_mean = float(np.nanmean(u))
            self.u_scale = u_scale or _rms_change(u - self.u_mean)
            self.u = (u - self.u_mean) / self.u_scale

    @property
    def param_units(self) -> Array:
        """The factors that take the parameters to the units of the data."""
        units = np.ones(len(model.NAMES))
        units[: model.AR1], units[model.OKUN0 :] = self.y_scale, self.u_scale
        units[model.OKUN] /= self.y_scale
        return units[: model.OUTPUT_ONLY] if self.u is None else units


def _at_params(y: Array, u: Array | None, params: Array, filtered: bool) -> "FittedUC":
    """Return the model at parameters that were set, in units of its largest shocks."""
    y_scale = params[: model.AR1].max()
    u_shocks = np.r_[params[model.OKUN] * params[model.CYCLE], params[model.NATURAL :]]
    data = Standardised(y, u, y_scale, abs(u_shocks).max(initial=0))
    return FittedUC(data, model.to_point(params / data.param_units), params, filtered)


class States(NamedTuple):
    """The model's components at every date, in the units of the data.

    `growth` is the trend's expected change to the next date. A one-sided estimate is
    NaN until the data identify it, except the cycle, which starts at its mean of zero.
    """

    cycle: Array
    cycle_se: Array
    trend: Array
    growth: Array
    natural_rate: Array | None


@dataclass(frozen=True, eq=False)
class FittedUC(FittedFilter):
    """The model of one series, at parameters that were estimated or set."""

    data: Standardised
    point: Array
    param_values: Array
    filtered: bool
    estimated: bool = False
    converged: bool = True

    @property
    def params(self) -> dict[str, float]:
        """The standard deviations of the shocks, and the coefficients."""
        return dict(zip(model.NAMES, self.param_values.tolist(), strict=False))

    @property
    def okun(self) -> float:
        """The long-run Okun coefficient, or 0 without unemployment."""
        return float(self.param_values[model.OKUN].sum())

    @property
    def at_zero(self) -> list[str]:
        """The standard deviations at zero; `sigma_cycle` too if it is undamped."""
        return [model.NAMES[i] for i in np.flatnonzero(model.at_zero(self.point))]

    @property
    def roots(self) -> np.ndarray:
        """The two inverse roots of the cycle's AR polynomial."""
        return np.roots([1, *-self.param_values[[model.AR1, model.AR2]]])

    @property
    def modulus(self) -> float:
        """The largest modulus of the roots. Near one, the cycle is undamped."""
        return float(abs(self.roots).max())

    @property
    def period(self) -> float:
        """The period of the dominant root in observations; inf if it is positive."""
        angle = abs(np.angle(max(self.roots, key=abs)))
        return float(2 * np.pi / angle) if angle else np.inf

    @property
    def relative_volatility(self) -> float:
        """The standard deviation of output's changes, over that of the model's."""
        # The factor's changes have unit variance. The trend's growth moves too slowly
        # to count.
        implied = (
            model.variance_at(self.point, model.TREND) + self.point[model.CYCLE] ** 2
        )
        with np.errstate(divide="ignore"):
            return float(_rms_change(self.data.y) / np.sqrt(implied))

    @cached_property
    def llf(self) -> float:
        """The exact diffuse log-likelihood, in the units of the data."""
        data = self.data
        llf = model.state_space(self.point, data.y, data.u).loglike()
        # A change of units scales the density of each observation, except those
        # that go to fix the diffuse states: two of output, one of unemployment.
        llf -= (np.isfinite(data.y).sum() - 2) * np.log(data.y_scale)
        if data.u is not None:
            llf -= (np.isfinite(data.u).sum() - 1) * np.log(data.u_scale)
        return float(llf)

    @property
    def df_model(self) -> float:
        """The count of estimates and diffuse states, as in statsmodels; else NaN."""
        k_diffuse = 2 if self.data.u is None else 3
        return len(self.point) + k_diffuse if self.estimated else np.nan

    @property
    def aic(self) -> float:
        """Akaike's information criterion."""
        return -2 * self.llf + 2 * self.df_model

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, on the usable dates of output."""
        return -2 * self.llf + math.log(np.isfinite(self.data.y).sum()) * self.df_model

    @cached_property
    def covariance(self) -> Array:
        """The inverse of minus the Hessian; NaN for parameters set or at a bound."""
        units = self.data.param_units
        standardised = np.full((len(units), len(units)), np.nan)
        if self.estimated:
            standardised = Likelihood(self.data.y, self.data.u).cov_params(self.point)
        covariance = standardised * np.outer(units, units)
        covariance.flags.writeable = False
        return covariance

    @cached_property
    def states(self) -> States:
        """The smoothed or, if one-sided, the filtered components."""
        data = self.data
        mean, variance = model.estimate_states(
            self.point, data.y, data.u, self.filtered
        )
        natural_rate = None
        if data.u is not None:
            natural_rate = data.u_mean + data.u_scale * mean[State.NATURAL]
        loading = data.y_scale * self.point[model.CYCLE]
        return States(
            cycle=loading * mean[State.FACTOR],
            cycle_se=abs(loading) * np.sqrt(np.maximum(variance, 0)),
            trend=data.line + data.y_scale * mean[State.TREND],
            growth=data.slope + data.y_scale * mean[State.GROWTH],
            natural_rate=natural_rate,
        )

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
        """Return the weights on output at several dates, with 0 where it is missing.

        The part of the cycle that comes from unemployment is not in them.
        """
        y, u, positions = self.data.y, self.data.u, np.arange(n)[dates]
        if not self.filtered:
            return Likelihood(y, u).weights(self.point, positions)
        # The filtered cycle is the last smoothed value of the sample that ends there.
        out = np.zeros((len(positions), n))
        for row, date in enumerate(positions):
            known = slice(date + 1)
            if np.isfinite(y[known]).sum() > 2:  # The first two go to fix the trend.
                so_far = Likelihood(y[known], None if u is None else u[known])
                out[row, known] = so_far.weights(self.point, np.array([date]))[0]
        return out
