"""The results of the unobserved-components model."""

from operator import attrgetter
from typing import Any

from tsfilters.analysis import estimates
from tsfilters.dates.frequency import QUARTERLY
from tsfilters.results.filter_results import FilterResults
from tsfilters.support.typing import Data, Model


class UCResults(FilterResults[Data, Model]):
    """The results of `UCFilter`, with its estimates and its other states.

    For several series, each number becomes a Series and each Series a DataFrame.
    """

    @property
    def bse(self) -> Any:
        """The standard errors of ``params``, and NaN for an estimate at its bound."""
        errors = estimates.table_by_series(self._fit, estimates.standard_errors)
        return self._one_or_each(errors)

    @property
    def llf(self) -> Any:
        """The exact diffuse log-likelihood, in the units that were filtered."""
        return self._one_or_each(estimates.by_series(self._fit, attrgetter("llf")))

    @property
    def converged(self) -> Any:
        """Whether the likelihood is level at the estimates."""
        found = estimates.by_series(self._fit, attrgetter("converged"))
        return self._one_or_each(found)

    @property
    def growth(self) -> Data:
        """The expected growth of the trend per year, which is in percent with logs."""
        per_year = self._fit.sample.timeline.per_year or QUARTERLY
        return self._labelled(per_year * estimates.trend_growth(self._fit))

    @property
    def natural_rate(self) -> Data:
        """The trend of unemployment, labelled as the series it was fitted with."""
        if self._fit.sample.unemployment is None:
            raise ValueError(
                "The model has no natural rate, as it has not seen unemployment. Pass "
                "that series as unemployment=."
            )
        return self._labelled(estimates.path_grid(self._fit, "natural_rate"))
