"""Clark's unobserved-components filter."""

import math
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd
from typing_extensions import Self, Unpack

from tsfilters.dates.frequency import QUARTERLY, years_or_quarterly
from tsfilters.display.description import (
    Row,
    describe_length,
    series_where,
)
from tsfilters.filters.base import Filter, filter_class
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.results.unobserved import UCResults
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common, checked_options
from tsfilters.series.unemployment import sample_with_unemployment
from tsfilters.support.checks import NotApplicableError, choice, flag, is_number
from tsfilters.support.messages import listing, option, option_name, quoted, suggestion
from tsfilters.support.typing import Data

if TYPE_CHECKING:
    from tsfilters.kernels.methods.clark.kernel import FittedUC

UCMethod = Literal["ml", "calibrated"]
Params: TypeAlias = "Mapping[str, float] | pd.Series | None"

# From this sum of its two coefficients on, the cycle is near a unit root.
MAX_PERSISTENCE = 0.99
# From this sum on, it is more persistent than that of the US, at 0.94.
HIGH_PERSISTENCE = 0.97
# A cycle whose roots have a larger modulus, at a quarterly rate, is nearly undamped.
MAX_MODULUS = 0.97
# With a smaller modulus, half of a shock is gone in a quarter, which is noise.
MIN_MODULUS = 0.5
# A period of fewer years than this is noise or seasonality.
MIN_CYCLE_YEARS = 1.5
_WHEN_ZERO = {
    "sigma_trend": "the trend has no shocks to its level",
    "sigma_growth": "the trend's growth is constant",
    "sigma_noise": "unemployment has no noise",
}
_SOURCES = {
    "ml": "estimated by maximum likelihood",
    "calibrated": "set by a rule that is meant for real GDP, and not estimated",
    "given": "set by the user, and not estimated",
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
        Estimate the parameters by maximum likelihood, or set them by a rule. Maximum
        likelihood often cannot tell trend from cycle on data other than US GDP.
    params : mapping or Series, optional
        Parameters to use as they are, such as the ``params`` of an earlier fit. It
        must have every name, and the cycle must be stationary. Not with "calibrated".

    Notes
    -----
    The series is :math:`y_t = \tau_t + c_t`. With independent normal shocks,

    .. math::

        \tau_t &= \tau_{t-1} + g_{t-1} + \varepsilon^\tau_t, \qquad
        g_t = g_{t-1} + \varepsilon^g_t, \\
        c_t &= \phi_1 c_{t-1} + \phi_2 c_{t-2} + \varepsilon^c_t, \\
        u_t &= n_t + \alpha_0 c_t + \alpha_1 c_{t-1} + \alpha_2 c_{t-2}
        + \varepsilon^u_t, \qquad n_t = n_{t-1} + \varepsilon^n_t.

    The last line is there only with unemployment. In ``params`` the :math:`\phi` are
    ``ar1`` and ``ar2``, and the :math:`\alpha` are ``okun0`` to ``okun2``. The shocks'
    standard deviations are ``sigma_trend``, ``sigma_growth``, ``sigma_cycle``,
    ``sigma_noise`` and ``sigma_natural``.

    "ml" maximises the exact diffuse likelihood from several starting values.
    "calibrated" gives the cycle a period of ten years and a half-life of nine months,
    and scales the shocks and Okun's coefficient to the changes over one year. Both
    need six years of data, and at least 20 and 10 observations respectively.
    """

    _name = "Unobserved-Components"
    _method = (
        "The series is the sum of a random walk, whose drift is a random walk too, and "
        "a stationary AR(2) cycle. The cycle is its expected value given the data."
    )
    _citation = (
        "Clark, P. K. (1987), The cyclical component of U.S. economic activity, "
        "Quarterly Journal of Economics 102(4), 797-814, and (1989), Trend reversion "
        "in real output and unemployment, Journal of Econometrics 40(1), 15-32."
    )
    _interval = (
        "The interval covers the model's cycle at these parameters. It leaves out "
        "uncertainty about them and about the model, so it tends to be too narrow."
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
        # These are loaded on first use, to keep the package's import quick.
        from tsfilters.kernels.methods.clark import kernel, model

        self.one_sided = flag("one_sided", one_sided)
        self.method = choice("method", method, get_args(UCMethod))
        self._per_year = self._default_frequency()
        self._source: str = method
        self._given: dict[str, float] = {}
        if params is not None:
            if method == "calibrated":
                reason = f"{option_name('params')} already sets the parameters"
                raise NotApplicableError("method", method, reason)
            names = model.NAMES[: None if self._has_unemployment else model.OUTPUT_ONLY]
            self._source, self._given = (
                "given",
                _read_params(params, names, model.NAMES),
            )
            _check_admissible(self._given)
        elif method == "calibrated" and self._per_year < 1:
            reason = "its rule needs at least one observation a year"
            raise NotApplicableError("method", method, reason)
        values = tuple(self._given.values())
        return kernel.UnobservedComponents(
            self._per_year, self.one_sided, self._source, values
        )

    @property
    def params(self) -> Mapping[str, float] | None:
        """The parameters that were given, as a read-only mapping, or None."""
        return MappingProxyType(self._given) if self._given else None

    def fit(self) -> UCResults[Data, Self]:
        """Estimate or set the parameters, and find the trend and the cycle.

        Returns
        -------
        UCResults
            `FilterResults` with ``growth``, ``natural_rate``, and statsmodels' usual
            members, such as ``bse`` and ``llf``.
        """
        return UCResults(self, self._decompose())

    def _check_padding(self, kernel: Kernel) -> str:
        return "the model makes its own forecasts, so padding would add nothing"

    @property
    def _has_unemployment(self) -> bool:
        return self._sample.unemployment is not None

    def _title(self) -> str:
        title = super()._title()
        return f"One-Sided {title}" if self.one_sided else title

    def _short_settings(self) -> list[str]:
        words = {"calibrated": ["calibrated"], "given": ["given parameters"]}
        unemployment = ["with unemployment"] if self._has_unemployment else []
        return words.get(self._source, []) + unemployment

    def _params_title(self) -> str:
        titles = {"calibrated": "Calibrated parameters", "given": "Given parameters"}
        return titles.get(self._source, "Estimates")

    def _settings(self) -> list[Row]:
        source = ("Parameters", _SOURCES[self._source])
        if not self._has_unemployment:
            return [("Model", "Clark (1987), of the series alone"), source]
        model = (
            "Clark (1989), in which unemployment is a natural rate, which is a random "
            "walk, plus a response to the cycle"
        )
        if self._source != "calibrated":
            model += " and its first two lags"
        meaning = "only the trend of unemployment, and not a NAIRU"
        return [("Model", model), source, ("Natural rate", meaning)]

    def _estimate_rows(self, fitted: Any) -> list[Row]:
        period = "none: it decays without oscillating"
        if math.isfinite(fitted.period):
            period = describe_length(round(fitted.period), self.freq)
        rows = [("Log-likelihood", f"{fitted.llf:.3f}")]
        if fitted.estimated:
            rows.append(("AIC, BIC", f"{fitted.aic:.3f}, {fitted.bic:.3f}"))
            rows.append(("Converged", "yes" if fitted.converged else "no"))
        persistence = fitted.params["ar1"] + fitted.params["ar2"]
        rows.append(("Persistence", f"ar1 + ar2 = {persistence:.3f}"))
        rows.append(("Cycle's period", period))
        if self._has_unemployment:
            text = (
                f"{fitted.okun:.3f}, the long-run change in unemployment for each "
                "point of the gap"
            )
            rows.append(("Okun's coefficient", text))
        return rows

    def _warnings(self, fit: Decomposition) -> list[str]:
        if self._source == "calibrated":
            return []
        failures = {
            "the search did not converge": lambda fitted: not fitted.converged,
            f"ar1 + ar2 is {MAX_PERSISTENCE} or more, so the cycle is near a unit "
            "root, and holds part of the trend": self._is_near_a_unit_root,
            "the model finds no business cycle: its cycle is zero or mere noise, has a "
            f"period under {MIN_CYCLE_YEARS} years or is undamped, and is not a gap": (
                self._has_no_cycle
            ),
            "sigma_natural is at zero, so the natural rate is constant: the gap takes "
            "all lasting changes in unemployment, and its interval is too narrow": (
                _estimated_at_zero("sigma_natural")
            ),
        }
        messages = [
            f"For {names}, {failure}."
            for failure, test in failures.items()
            if (names := series_where(fit, test))
        ]
        if messages:
            messages[-1] += f" {self._remedy()}"
        return messages

    def _remedy(self) -> str:
        calibrated = f"Use {option('method', 'calibrated')}"
        if self._source == "given":
            return f"{calibrated} in place of {option_name('params')}."
        return (
            f"{calibrated}, which sets the parameters by a rule. With either method, "
            f"leave any extreme dates out with {option('exclude')}, and remove any "
            "seasonality."
        )

    def _is_near_a_unit_root(self, fitted: "FittedUC") -> bool:
        return self._persistence(fitted) >= MAX_PERSISTENCE

    def _is_persistent(self, fitted: "FittedUC") -> bool:
        is_high = HIGH_PERSISTENCE <= self._persistence(fitted) < MAX_PERSISTENCE
        return fitted.estimated and is_high

    def _persistence(self, fitted: "FittedUC") -> float:
        # Monthly coefficients sum to nearly one in any cycle. Judge those of the same
        # cycle seen once a quarter, whose roots are powers of the monthly ones.
        dates_a_quarter = years_or_quarterly(1 / 4, self.freq)
        return float(1 - np.prod(1 - fitted.roots**dates_a_quarter).real)

    def _has_no_cycle(self, fitted: "FittedUC") -> bool:
        if "sigma_cycle" in fitted.at_zero:
            return True
        if self._is_near_a_unit_root(fitted):
            return False
        if fitted.period < MIN_CYCLE_YEARS * self._per_year:
            return True
        quarterly_modulus = fitted.modulus ** (self._per_year / QUARTERLY)
        if quarterly_modulus < MIN_MODULUS:
            return True
        return math.isfinite(fitted.period) and quarterly_modulus > MAX_MODULUS

    def _notes(self, fit: Decomposition) -> list[str]:
        notes = []
        for name, meaning in _WHEN_ZERO.items():
            if names := series_where(fit, _estimated_at_zero(name)):
                notes.append(
                    f"For {names}, {name} is at zero, so {meaning}. It has no standard "
                    "error there."
                )
        if names := series_where(fit, self._is_persistent):
            notes.append(
                f"For {names}, the cycle is so persistent that it may hold part of the "
                f"trend. Compare it with that of {option('method', 'calibrated')}."
            )
        if self._source == "given" and (names := series_where(fit, _is_off_scale)):
            notes.append(
                f"For {names}, the changes are over twice or under half the size that "
                "the parameters imply. Parameters hold only for the frequency and the "
                f"units that they came from; {option('method', 'calibrated')} sets "
                "them for these."
            )
        if names := series_where(fit, lambda fitted: fitted.okun > 0):
            notes.append(
                f"For {names}, Okun's coefficient is positive, against Okun's law. "
                f"Check that {option_name('unemployment')} is the rate of unemployment."
            )
        return notes


def _is_off_scale(fitted: "FittedUC") -> bool:
    return not 0.5 < fitted.relative_volatility < 2


def _estimated_at_zero(name: str) -> Callable[["FittedUC"], bool]:
    return lambda fitted: fitted.estimated and name in fitted.at_zero


def _read_params(
    params: Any, names: Sequence[str], known: Sequence[str]
) -> dict[str, float]:
    """Return a finite number for each of `names`, in that order."""
    if isinstance(params, pd.DataFrame) and params.shape[1] == 1:
        params = params.iloc[:, 0]  # The results of a table with one series.
    if not isinstance(params, Mapping | pd.Series):
        raise TypeError(
            f"params must be a mapping or a Series with the names {listing(names)}, "
            f"not {type(params).__name__}. Of several series, pass res.params[key]."
        )
    keys = list(params.keys())
    for key in keys:
        if key not in known:
            raise ValueError(
                f"params has the unknown name {key!r}.{suggestion(key, known)} The "
                f"names are {listing(names)}."
            )
        if keys.count(key) > 1:
            raise ValueError(f"params has {key!r} more than once. Keep one value.")
    if extra := [key for key in keys if key not in names]:
        raise ValueError(
            f"params has {listing(extra)}, of the model with unemployment. Pass "
            "unemployment= too, or leave those out."
        )
    if missing := [name for name in names if name not in keys]:
        raise ValueError(
            f"params lacks {listing(missing)}. Give every name, as in res.params of a "
            f"fit {'with' if names == known else 'without'} unemployment."
        )
    for name in names:
        value = params[name]
        if not is_number(value) or not math.isfinite(value):
            error = ValueError if is_number(value) else TypeError
            raise error(
                f"params[{name!r}] must be a finite number, not {quoted(value)}."
            )
    return {name: float(params[name]) for name in names}


def _check_admissible(params: dict[str, float]) -> None:
    """Refuse parameters at which the model has no likelihood."""
    for name, value in params.items():
        if name.startswith("sigma") and value < 0:
            raise ValueError(
                f"params[{name!r}] is a standard deviation, and must be zero or more, "
                f"not {value}."
            )
    ar1, ar2 = params["ar1"], params["ar2"]
    if not (abs(ar2) < 1 and abs(ar1) < 1 - ar2):
        raise ValueError(
            f"With ar1 = {ar1} and ar2 = {ar2} in params, the cycle is not stationary. "
            "Choose them so that |ar2| < 1 and |ar1| < 1 - ar2."
        )
    # Each series needs a shock of its own. The cycle's can serve for only one of them.
    trend, cycle = (
        params["sigma_trend"] or params["sigma_growth"],
        params["sigma_cycle"],
    )
    if not (trend or cycle):
        raise ValueError(
            "params gives the series no shocks. Make sigma_trend, sigma_growth or "
            "sigma_cycle positive."
        )
    if params.get("sigma_natural") == params.get("sigma_noise") == 0:
        okun = params["okun0"] or params["okun1"] or params["okun2"]
        if not (trend and cycle and okun):
            raise ValueError(
                "params gives unemployment no shocks apart from those of output. Make "
                "sigma_natural or sigma_noise positive."
            )
