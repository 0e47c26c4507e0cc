"""The Beveridge-Nelson filter."""

from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np
from typing_extensions import Self, Unpack

from tsfilters.analysis.estimates import by_series
from tsfilters.dates.bands import whole_observations
from tsfilters.display.description import Row, describe_length, series_where
from tsfilters.filters.base import Filter, filter_class
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.results.filter_results import FilterResults
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.checks import NotApplicableError, choice, positive
from tsfilters.support.messages import option, option_name
from tsfilters.support.typing import Data, Model

if TYPE_CHECKING:
    from tsfilters.kernels.methods.beveridge_nelson.kernel import FittedBN

Method = Literal["refined", "original", "classical"]
Delta = Literal["auto"] | float
# The search for delta takes minutes with more lags than this.
MAX_LAGS = 160
# The cycle has not converged if its last step was this share of its s.d.
MAX_LAST_STEP = 0.05
# From this root on, a small change in the coefficients moves the cycle a lot.
NEAR_UNIT_ROOT = 0.99
_METHODS = {
    "refined": "refined (Kamber, Morley and Wong 2025)",
    "original": "original (Kamber, Morley and Wong 2018)",
    "classical": "classical, by least squares",
}


class BNResults(FilterResults[Data, Model]):
    """The results of `BNFilter`, whose ``params`` are the AR coefficients."""

    @property
    def delta(self) -> Any:
        """The signal-to-noise ratio: a number or, for several series, a Series.

        For the classical method it is the one that the coefficients imply.
        """
        return self._one_or_each(by_series(self._fit, _signal_to_noise))


def _signal_to_noise(fitted: Any) -> float:
    """Return the variance of the trend's shocks over that of the forecast errors."""
    estimates = fitted.estimates
    if np.isnan(estimates.delta):
        return float((1 - estimates.phi.sum()) ** -2)
    return float(estimates.delta)


@filter_class
class BNFilter(Filter[Data]):
    r"""The Beveridge-Nelson filter: the level less its long-run forecast.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    method : {"refined", "original", "classical"}, default "refined"
        The filter of Kamber, Morley and Wong, as refined in 2025 or as first
        published in 2018, or the classical decomposition by least squares.
    p : int or str, optional
        The lags of the autoregression of the changes: by default three years, and 1
        for the classical method.
    delta : float or "auto", default "auto"
        The signal-to-noise ratio: the variance of the trend's shocks over that of the
        forecast errors. A smaller one gives a smoother trend. Not for "classical".
    window : int or str, optional
        The span over which "refined" averages the drift, by default ten years.

    Attributes
    ----------
    p : int
        The resolved number of lags.
    window : int or None
        The resolved window.

    Notes
    -----
    With :math:`x_t` the change less its drift, and :math:`\phi_j` the coefficients of
    its autoregression, the cycle is :math:`\sum_j h_j x_{t-j+1}`, where
    :math:`h_j = -(\phi_j + \dots + \phi_p) / (1 - \sum \phi)`. Kamber, Morley and Wong
    impose :math:`\sum \phi = 1 - 1 / \sqrt{\delta}` and shrink the longer lags.
    """

    _name = "Beveridge-Nelson"
    _method = (
        "The trend is the level that an autoregression of the changes forecasts for "
        "the long run, net of drift, and the cycle is the distance from it."
    )
    _citation = (
        "Beveridge, S. and Nelson, C. R. (1981), Journal of Monetary Economics 7(2), "
        "151-174; Kamber, G., Morley, J. and Wong, B. (2018), Intuitive and reliable "
        "estimates of the output gap from a Beveridge-Nelson filter, Review of "
        "Economics and Statistics 100(3), 550-566, and (2025), Trend-cycle "
        "decomposition in the presence of large shocks, Journal of Economic Dynamics "
        "and Control."
    )
    _interval = (
        "The interval is the band of Kamber, Morley and Wong. It reflects the variance "
        "of the cycle under the fitted autoregression, and not uncertainty about the "
        "coefficients, delta or the model."
    )

    def __init__(
        self,
        endog: Endog[Data],
        *,
        method: Method = "refined",
        p: int | str | None = None,
        delta: Delta = "auto",
        window: int | str | None = None,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, method, p, delta, window, **common)

    def _make_kernel(
        self,
        method: Method,
        p: int | str | None,
        delta: Delta,
        window: int | str | None,
    ) -> Kernel:
        # This is loaded on first use, to keep the package's import quick.
        from tsfilters.kernels.methods.beveridge_nelson.kernel import BeveridgeNelson

        self.method = choice("method", method, get_args(Method))
        if p is None:
            p = 1 if method == "classical" else self._years(3)
        self.p = whole_observations("p", p, self.freq, 1)
        if self.p > MAX_LAGS:
            raise ValueError(
                f"{self.p} lags are more than the {MAX_LAGS} that this filter takes. "
                f"Give a smaller {option_name('p')}, or use a lower frequency."
            )
        self.delta: Delta = "auto"
        if isinstance(delta, str):
            choice("delta", delta, ["auto"])
        elif method == "classical":
            raise NotApplicableError(
                "delta", delta, "the classical method imposes none"
            )
        else:
            self.delta = positive("delta", delta)
        self.window: int | None = None
        if method == "refined":
            window = self._years(10) if window is None else window
            self.window = whole_observations("window", window, self.freq, 2)
        elif window is not None:
            raise NotApplicableError(
                "window", window, "only the refined method has one"
            )
        imposed = None if self.delta == "auto" else self.delta
        return BeveridgeNelson(method, self.p, imposed, self.window)

    def fit(self) -> BNResults[Data, Self]:
        """Estimate the autoregression, and apply the filter.

        Returns
        -------
        BNResults
            `FilterResults` with the signal-to-noise ratio as ``delta``.
        """
        return BNResults(self, self._decompose())

    def _check_padding(self, kernel: Kernel) -> str:
        return "this filter rests on forecasts of its own"

    def _settings(self) -> list[Row]:
        rows = [
            ("Method", _METHODS[self.method]),
            ("Lags", f"p = {describe_length(self.p, self.freq)}"),
        ]
        if self.delta != "auto":
            rows.append(("Delta", f"{self.delta:g} (given)"))
        elif self.method != "classical":
            rows.append(("Delta", "chosen from the data"))
        if self.window is not None:
            span = describe_length(self.window, self.freq)
            rows.append(("Drift", f"the trend's mean change over the last {span}"))
        return rows

    def _short_settings(self) -> list[str]:
        words = [self.method, f"p = {self.p}"]
        return words if self.delta == "auto" else [*words, f"δ = {self.delta:g}"]

    def _estimate_rows(self, fitted: Any) -> list[Row]:
        return [
            ("Delta", f"{_signal_to_noise(fitted):.4g}"),
            ("Largest root", f"{fitted.estimates.largest_root:.3f}"),
        ]

    def _warnings(self, fit: Decomposition) -> list[str]:
        messages, lags = [], option_name("p")
        if names := series_where(fit, lambda f: f.estimates.delta_raised):
            messages.append(
                f"For {names}, the rule for delta chose an explosive autoregression, "
                "which has no cycle, so the first stable delta was taken. Such a cycle "
                f"is fragile. Leave any extreme dates out with {option('exclude')}. "
                f"Failing that, try a smaller {lags}, or a larger "
                f"{option_name('delta')} than was taken."
            )
        if names := series_where(fit, lambda f: f.estimates.delta_at_limit):
            messages.append(
                f"For {names}, the rule found no delta before the end of its search, "
                "so the cycle is arbitrary. Take logs if it grows exponentially, or "
                f"try a smaller {lags}."
            )
        if names := series_where(fit, _has_not_converged):
            delta = f"Give {option('delta', 0.1)}"
            if self.delta != "auto":
                delta = f"Give a {option_name('delta')} nearer to 1"
            messages.append(
                f"For {names}, the drift and the cycle did not converge. {delta}, or "
                f"use {option('method', 'original')}."
            )
        return messages

    def _notes(self, fit: Decomposition) -> list[str]:
        notes = []
        if names := series_where(fit, _is_near_a_unit_root):
            notes.append(
                f"For {names}, the autoregression of the changes is near a unit root, "
                "so the cycle is poorly determined and its band is wide. Remove any "
                f"seasonality, try a smaller {option_name('p')}, or filter the changes."
            )
        if self.method == "classical":
            notes.append(
                "The classical cycle of output is small, and often rises in a "
                f"recession. For an output gap, use {option('method', 'refined')}."
            )
        return notes


def _has_not_converged(fitted: "FittedBN") -> bool:
    estimates = fitted.estimates
    size = MAX_LAST_STEP * np.nanstd(estimates.cycle)
    return not estimates.converged and bool(estimates.last_change > size)


def _is_near_a_unit_root(fitted: "FittedBN") -> bool:
    return fitted.estimates.largest_root > NEAR_UNIT_ROOT
