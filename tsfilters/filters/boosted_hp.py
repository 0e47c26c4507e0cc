"""The boosted Hodrick-Prescott filter."""

from typing import Any, Literal

import pandas as pd
from typing_extensions import Self, Unpack

from tsfilters.analysis.estimates import by_series
from tsfilters.display.description import Row
from tsfilters.filters.base import Filter, filter_class
from tsfilters.filters.hp import resolve_lambda
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.hp_boosted import BoostedByRule, BoostedHP
from tsfilters.results.filter_results import FilterResults
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.checks import choice, integer
from tsfilters.support.messages import option
from tsfilters.support.typing import Data, Model

Stop = Literal["bic", "adf"] | int
_RULES = {"bic": "the information criterion", "adf": "the ADF test at 5%"}


class BoostedHPResults(FilterResults[Data, Model]):
    """The results of `BoostedHPFilter`, which also hold the number of passes."""

    @property
    def iterations(self) -> Any:
        """The number of passes: an integer or, for several series, a Series."""
        found = self.params.loc["iterations"]
        return found.astype(int) if isinstance(found, pd.Series) else int(found)


@filter_class
class BoostedHPFilter(Filter[Data]):
    r"""The Hodrick-Prescott filter, applied again and again to its own cycle.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    lamb : float, optional
        The smoothing parameter. The default follows `ravn_uhlig`.
    stop : {"bic", "adf"} or int, default "bic"
        The rule that ends the passes, or their number.
    max_iter : int, default 100
        The most passes that a rule may take.

    Attributes
    ----------
    lamb : float
        The resolved smoothing parameter.

    Notes
    -----
    With :math:`S = (I + \lambda D'D)^{-1}`, the cycle is :math:`c_m = (I - S)^m y`.
    "bic" stops before the first rise in

    .. math::

        \frac{\operatorname{var} c_m}{\operatorname{var} c_1} + \ln N \,
        \frac{\operatorname{tr}(I - (I - S)^m)}{\operatorname{tr}(I - S)}.

    "adf" stops once the cycle rejects a unit root at 5%, with a constant, a trend
    and :math:`\lfloor (N - 1)^{1/3} \rfloor` lags. The results' ``iterations`` is m.
    """

    _name = "Boosted Hodrick-Prescott"
    _method = (
        "The Hodrick-Prescott filter was applied to the data, and then repeatedly to "
        "its own cycle, each pass moving what was left of the trend out of it."
    )
    _citation = (
        "Phillips, P. C. B. and Shi, Z. (2021), Boosting: why you can use the HP "
        "filter, International Economic Review 62(2), 521-570."
    )

    def __init__(
        self,
        endog: Endog[Data],
        *,
        lamb: float | None = None,
        stop: Stop = "bic",
        max_iter: int = 100,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, lamb, stop, max_iter, **common)

    def _make_kernel(self, lamb: float | None, stop: Stop, max_iter: int) -> Kernel:
        self.lamb = resolve_lambda(lamb, self._default_frequency)
        self.stop = stop
        self.max_iter = integer("max_iter", max_iter, 1)
        if isinstance(stop, str):
            choice("stop", stop, list(_RULES))
            return BoostedByRule(self.lamb, stop, self.max_iter)
        self.stop = integer("stop", stop, 1)
        return BoostedHP(self.lamb, self.stop)

    def fit(self) -> BoostedHPResults[Data, Self]:
        """Apply the filter.

        Returns
        -------
        BoostedHPResults
            `FilterResults` with the number of passes as ``iterations``.
        """
        return BoostedHPResults(self, self._decompose())

    def _settings(self) -> list[Row]:
        passes = str(self.stop)
        if isinstance(self.stop, str):
            passes = f"chosen by {_RULES[self.stop]}"
        return [("Lambda", f"{self.lamb:.7g}"), ("Passes", passes)]

    def _short_settings(self) -> list[str]:
        return [f"λ = {self.lamb:.6g}", f"stop = {self.stop}"]

    def _notes(self, fit: Decomposition) -> list[str]:
        passes = by_series(fit, lambda fitted: fitted.params["iterations"])
        if not isinstance(self.stop, str) or passes.max() < self.max_iter:
            return []
        limit = option("max_iter", self.max_iter)
        return [f"The passes ended at {limit}, and not by the rule."]
