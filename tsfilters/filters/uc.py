"""Clark's unobserved-components filter."""

import math
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from typing_extensions import Self, Unpack

from tsfilters.dates.frequency import QUARTERLY, years_or_quarterly
from tsfilters.display.description import Row, describe_length, series_where
from tsfilters.filters.base import Filter, filter_class
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.clark.kernel import FittedUC, UnobservedComponents
from tsfilters.results.unobserved import UCResults
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common, checked_options
from tsfilters.series.unemployment import sample_with_unemployment
from tsfilters.support.checks import flag
from tsfilters.support.messages import option, option_name
from tsfilters.support.typing import Data

UCMethod = Literal["ml", "calibrated"]
Params: TypeAlias = "Mapping[str, float] | pd.Series | None"

# From this sum of its two coefficients on, the cycle hardly returns to zero.
WANDERING = 0.99
# If this share of a swing is left a quarter later, the cycle is one lasting wave.
UNDAMPED = 0.97
# Swings of fewer years than this are noise or seasons.
SHORTEST_CYCLE = 1.5
_WHEN_ZERO = {
    "sigma_trend": "the trend has no shocks to its level",
    "sigma_growth": "the trend's growth is constant",
    "sigma_natural": "the natural rate is constant",
    "sigma_noise": "unemployment has no noise",
}


@filter_class
class UCFilter(Filter[Data]):
    r"""Clark's model of trend and cycle, which can also learn from unemployment.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    unemployment : Series or label, optional
        The unemployment rate in percent, which is matched by date and may have
        another span; or the column of `endog` that holds it, which then passes
        through. `log` never applies to it.
    one_sided : bool, default False
        Use at each date only the data up to it. The parameters still come from the
        whole sample.
    method : {"ml", "calibrated"}, default "ml"
        Estimate the parameters by maximum likelihood, or set them by a rule.
    params : mapping or Series, optional
        Parameters to use as they are, such as the ``params`` of an earlier fit.

    Notes
    -----
    The series is :math:`y_t = \tau_t + c_t`. With independent normal shocks,

    .. math::

        \tau_t &= \tau_{t-1} + g_{t-1} + \varepsilon^\tau_t, \qquad
        g_t = g_{t-1} + \varepsilon^g_t, \\
        c_t &= \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t, \\
        u_t &= n_t + \alpha_0 c_t + \alpha_1 c_{t-1} + \alpha_2 c_{t-2}
        + \varepsilon^u_t, \qquad n_t = n_{t-1} + \varepsilon^n_t.

    The last line is there only with unemployment. The estimates maximise the exact
    diffuse likelihood, from several starting points. In ``params`` the
    :math:`\phi` are ``ar1`` and ``ar2``, and the :math:`\alpha` are ``okun0`` to
    ``okun2``. The shocks' standard deviations are ``sigma_trend``, ``sigma_growth``,
    ``sigma_cycle``, ``sigma_noise`` and ``sigma_natural``.
    """

    _name = "Unobserved-Components"
    _method = (
        "The series is the sum of a random walk, whose drift is a random walk too, and "
        "a stationary AR(2) cycle. The model was estimated by maximum likelihood, and "
        "the cycle is its expected value given the data."
    )
    _citation = (
        "Clark, P. K. (1987), The cyclical component of U.S. economic activity, "
        "Quarterly Journal of Economics 102(4), 797-814, and (1989), Trend reversion "
        "in real output and unemployment, Journal of Econometrics 40(1), 15-32."
    )
    _interval = (
        "The interval covers the model's cycle at the estimated parameters. It leaves "
        "out doubt about those, and about the model."
    )

    def __init__(
        self,
        endog: Endog[Data],
        *,
        unemployment: Any = None,
        one_sided: bool = False,
        method: UCMethod = "ml",
        params: Params = None,
        **common: Unpack[Common],
    ) -> None:
        options = checked_options(common, type(self))
        sample = sample_with_unemployment(endog, unemployment, options)
        super().__init__(sample, one_sided, method, params, **common)

    def _make_kernel(self, one_sided: bool, method: UCMethod, params: Params) -> Kernel:
        self.one_sided = flag("one_sided", one_sided)
        self._per_year = self._default_frequency()
        return UnobservedComponents(self._per_year, self.one_sided)

    def fit(self) -> UCResults[Data, Self]:
        """Estimate the model, and its trend and cycle.

        Returns
        -------
        UCResults
            `FilterResults` with ``bse``, ``llf``, ``converged``, ``growth`` and
            ``natural_rate``.
        """
        return UCResults(self, self._decompose())

    def _check_padding(self, kernel: Kernel) -> str:
        return "the model makes its own forecasts, so padding would add nothing"

    @property
    def _sees_unemployment(self) -> bool:
        return self._sample.unemployment is not None

    def _title(self) -> str:
        title = super()._title()
        return f"One-Sided {title}" if self.one_sided else title

    def _short_settings(self) -> list[str]:
        return ["with unemployment"] if self._sees_unemployment else []

    def _settings(self) -> list[Row]:
        if not self._sees_unemployment:
            return [("Model", "Clark (1987), of the series alone")]
        text = (
            "Clark (1989), in which unemployment is a natural rate, which is a random "
            "walk, plus a response to the cycle and its first two lags"
        )
        return [("Model", text)]

    def _estimate_rows(self, fitted: Any) -> list[Row]:
        estimates = fitted.estimates
        swings = "none: it dies away without swinging"
        if math.isfinite(estimates.period):
            swings = describe_length(round(estimates.period), self.freq)
        rows = [
            ("Log-likelihood", f"{fitted.llf:.3f}"),
            ("Converged", "yes" if fitted.converged else "no"),
            ("Persistence", f"ar1 + ar2 = {estimates.persistence:.3f}"),
            ("Cycle's period", swings),
        ]
        if self._sees_unemployment:
            text = (
                f"{fitted.okun:.3f}, the change in unemployment for each point of a "
                "lasting gap"
            )
            rows.append(("Okun's coefficient", text))
        return rows

    def _warnings(self, fit: Decomposition) -> list[str]:
        alarms = []
        if names := series_where(fit, lambda fitted: not fitted.converged):
            alarms.append(f"For {names}, the search did not converge.")
        if names := series_where(fit, self._wanders):
            alarms.append(
                f"For {names}, ar1 + ar2 is {WANDERING} or more, so the cycle wanders: "
                "it holds part of the trend, and its level is no gap."
            )
        if names := series_where(fit, self._has_no_business_cycle):
            alarms.append(
                f"For {names}, the model finds no business cycle: its cycle is nil, a "
                "quick zigzag or one lasting wave, and is no gap."
            )
        if alarms:
            remedies = [f"leave extreme dates out with {option('exclude')}"]
            if not self._sees_unemployment:
                remedies.insert(0, f"add {option('unemployment')}")
            alarms[-1] += (
                f" Try to {', '.join(remedies)}, remove any seasons, or use another "
                "sample or filter."
            )
        return alarms

    def _wanders(self, fitted: FittedUC) -> bool:
        # Monthly coefficients sum to nearly one in any cycle. Judge those of the same
        # cycle seen once a quarter, whose roots are powers of the monthly ones.
        dates_a_quarter = years_or_quarterly(1 / 4, self.freq)
        roots = np.roots([1, -fitted.params["ar1"], -fitted.params["ar2"]])
        persistence = 1 - np.prod(1 - roots**dates_a_quarter).real
        return bool(persistence >= WANDERING)

    def _has_no_business_cycle(self, fitted: FittedUC) -> bool:
        estimates = fitted.estimates
        if "sigma_cycle" in estimates.at_zero:
            return True
        if self._wanders(fitted):
            return False
        if estimates.period < SHORTEST_CYCLE * self._per_year:
            return True
        left_after_a_quarter = estimates.modulus ** (self._per_year / QUARTERLY)
        return math.isfinite(estimates.period) and left_after_a_quarter > UNDAMPED

    def _notes(self, fit: Decomposition) -> list[str]:
        notes = []
        for name, meaning in _WHEN_ZERO.items():
            if names := _series_at_zero(fit, name):
                notes.append(
                    f"For {names}, {name} is at zero, so {meaning}. It has no standard "
                    "error there."
                )
        if names := series_where(fit, _moves_with_unemployment):
            notes.append(
                f"For {names}, Okun's coefficient is positive, against Okun's law. "
                f"Check that {option_name('unemployment')} is the rate of unemployment."
            )
        return notes


def _series_at_zero(fit: Decomposition, name: str) -> str:
    return series_where(fit, lambda fitted: name in fitted.estimates.at_zero)


def _moves_with_unemployment(fitted: FittedUC) -> bool:
    return fitted.okun > 0
