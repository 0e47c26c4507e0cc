"""Clark's model estimated on one sample, and what follows from the estimates."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tsfilters.kernels.methods.clark import model, sample
from tsfilters.kernels.methods.clark import parameters as par
from tsfilters.kernels.methods.clark.covariance import covariance_at
from tsfilters.kernels.methods.clark.likelihood import Likelihood
from tsfilters.kernels.methods.clark.search import highest_maximum
from tsfilters.support.typing import Array


class States(NamedTuple):
    """The model's parts at every date, in the units of the data.

    Attributes
    ----------
    cycle, cycle_se : ndarray
        The cycle, and its standard error at the estimated parameters.
    trend, growth : ndarray
        The trend, and its expected change to the next date.
    natural_rate : ndarray or None
        None without unemployment.
    """

    cycle: Array
    cycle_se: Array
    trend: Array
    growth: Array
    natural_rate: Array | None


@dataclass(frozen=True, eq=False)
class ClarkFit:
    """Maximum-likelihood estimates of Clark's model, as `fit_clark` returns them.

    Attributes
    ----------
    converged : bool
        Whether the likelihood is level at the estimates.
    """

    _output: sample.Standardised
    _unemployment: sample.Standardised | None
    _point: Array
    converged: bool

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the parameters."""
        return par.NAMES[: len(self._point)]

    @property
    def params(self) -> Array:
        """The estimates, in the units of the data."""
        return par.to_params(self._point) * self._units

    @cached_property
    def llf(self) -> float:
        """The exact diffuse log-likelihood, in the units of the data."""
        y, u = self._series
        llf = model.state_space(self._point, y, u).loglike()
        # A change of units scales the density of each observation, except those
        # that go to fix the diffuse states: two of output, one of unemployment.
        llf -= (np.isfinite(y).sum() - 2) * np.log(self._output.scale)
        if self._unemployment is not None:
            count = np.isfinite(self._unemployment.values).sum()
            llf -= (count - 1) * np.log(self._unemployment.scale)
        return float(llf)

    @cached_property
    def covariance(self) -> Array:
        """The inverse of minus the Hessian; NaN for estimates at a bound."""
        standard = covariance_at(Likelihood(*self._series), self._point)
        covariance = standard * np.outer(self._units, self._units)
        covariance.flags.writeable = False
        return covariance

    @property
    def at_zero(self) -> tuple[str, ...]:
        """The standard deviations at zero; `sigma_cycle` too for a pure wave."""
        return tuple(self.names[i] for i in np.flatnonzero(par.at_zero(self._point)))

    @property
    def persistence(self) -> float:
        """ar1 + ar2. Near one, the cycle wanders and need not return to zero."""
        return float(self.params[par.AR1] + self.params[par.AR2])

    @property
    def modulus(self) -> float:
        """The share of a swing that is left a date later. Near one, it never dies."""
        return float(abs(self._slowest_root))

    @property
    def period(self) -> float:
        """The length of the cycle's swings in observations; inf if it only decays."""
        angle = abs(np.angle(self._slowest_root))
        return float(2 * np.pi / angle) if angle else np.inf

    def states(self, one_sided: bool) -> States:
        """Estimate the parts at every date.

        Parameters
        ----------
        one_sided : bool
            Use the data up to each date (the Kalman filter) instead of all of them
            (the smoother). A part that those data cannot yet tell is NaN. The cycle
            always has a value, which before any evidence is its mean of zero.

        Returns
        -------
        States
        """
        y, u = self._series
        mean, factor_variance = model.estimate_states(self._point, y, u, one_sided)
        output, unemployment = self._output, self._unemployment
        natural_rate = None
        if unemployment is not None:
            natural_rate = unemployment.base + unemployment.scale * mean[model.NATURAL]
        loading = output.scale * self._point[par.CYCLE]
        return States(
            cycle=loading * mean[model.FACTOR],
            cycle_se=abs(loading) * np.sqrt(np.maximum(factor_variance, 0)),
            trend=output.base + output.scale * mean[model.TREND],
            growth=output.slope + output.scale * mean[model.GROWTH],
            natural_rate=natural_rate,
        )

    def weights(self, dates: ArrayLike, one_sided: bool) -> Array:
        """Return the weight of each observation of output in the cycle.

        Parameters
        ----------
        dates : array_like of int
            Positions in the sample. Negative ones count from the end.
        one_sided : bool
            As in `states`.

        Returns
        -------
        ndarray
            A row for each of `dates`, with 0 where output is missing. The part of
            the cycle that comes from unemployment is not in it.
        """
        y, u = self._series
        positions = np.arange(len(y))[np.array(dates, dtype=int, ndmin=1)]
        if not one_sided:
            return Likelihood(y, u).weights(self._point, positions)
        # The filtered cycle is the last smoothed value of the sample that ends there.
        out = np.zeros((len(positions), len(y)))
        for row, date in enumerate(positions):
            known = slice(date + 1)
            if np.isfinite(y[known]).sum() > 2:  # The first two go to fix the trend.
                so_far = Likelihood(y[known], None if u is None else u[known])
                out[row, known] = so_far.weights(self._point, np.array([date]))[0]
        return out

    @property
    def _series(self) -> tuple[Array, Array | None]:
        if self._unemployment is None:
            return self._output.values, None
        return self._output.values, self._unemployment.values

    @property
    def _units(self) -> Array:
        """What each parameter is multiplied by to leave the standard units."""
        units = np.ones(len(self._point))
        units[: par.AR1] = self._output.scale
        if self._unemployment is not None:
            units[par.OKUN0 :] = self._unemployment.scale
            units[par.OKUN0 : par.NATURAL] /= self._output.scale
        return units

    @property
    def _slowest_root(self) -> complex:
        roots = np.roots([1, -self.params[par.AR1], -self.params[par.AR2]])
        return complex(max(roots, key=abs))


def fit_clark(y: Array, u: Array | None, per_year: float) -> ClarkFit:
    """Estimate Clark's unobserved-components model by maximum likelihood.

    Parameters
    ----------
    y : ndarray
        Output at evenly spaced dates, with NaN where it is missing or excluded.
    u : ndarray or None
        Unemployment at the same dates, with NaN likewise.
    per_year : float
        Observations a year.

    Returns
    -------
    ClarkFit

    Raises
    ------
    ValueError
        If `check_nobs` has one.
    """
    y = np.asarray(y, dtype=float)
    u = None if u is None else np.asarray(u, dtype=float)
    if y.ndim != 1 or (u is not None and u.shape != y.shape):
        raise ValueError(
            "Output must be one series, and unemployment must have the same length. "
            "Put NaN at the dates that either lacks."
        )
    reason = sample.check_nobs(y, u, per_year)
    if reason is not None:
        raise ValueError(f"The series cannot be filtered: {reason}")

    output = sample.standard_output(y)
    unemployment = None if u is None else sample.standard_unemployment(u)
    point, converged = highest_maximum(
        output.values, None if unemployment is None else unemployment.values, per_year
    )
    return ClarkFit(output, unemployment, point, converged)
