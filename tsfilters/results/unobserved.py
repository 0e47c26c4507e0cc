"""The results of the unobserved-components model."""

from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd
import scipy

from tsfilters.analysis import estimates
from tsfilters.dates.frequency import QUARTERLY
from tsfilters.results.filter_results import FilterResults
from tsfilters.support.typing import Data, Model


class UCResults(FilterResults[Data, Model]):
    """The results of `UCFilter`, with its parameters and its other states.

    For several series, each number becomes a Series and each Series a DataFrame.
    Where the parameters were set and not estimated, `bse`, `tvalues`, `pvalues`,
    `cov_params`, `aic` and `bic` are NaN.
    """

    def _statistic(self, name: str) -> Any:
        return self._one_or_each(estimates.by_series(self._fit, attrgetter(name)))

    @property
    def bse(self) -> Any:
        """The standard errors of ``params``, and NaN for an estimate at its bound."""
        errors = estimates.table_by_series(self._fit, estimates.standard_errors)
        return self._one_or_each(errors)

    @property
    def tvalues(self) -> Any:
        """The z statistics: ``params`` over their standard errors."""
        return self.params / self.bse

    @property
    def pvalues(self) -> Any:
        """The two-sided p-values of `tvalues`, from the normal distribution."""
        return scipy.special.erfc(abs(self.tvalues) / np.sqrt(2))

    def cov_params(self) -> pd.DataFrame:
        """Return the covariance matrix of ``params``: the inverse of minus the Hessian.

        Returns
        -------
        DataFrame
            NaN in the row and column of an estimate at its bound. For several series
            the matrices are stacked, with the series as the outer index.
        """
        found = estimates.by_series(self._fit, attrgetter("covariance"))
        names = self.params.index
        tables = [pd.DataFrame(matrix, names, names, copy=True) for matrix in found]
        if self._fit.sample.is_one_series:
            return tables[0]
        return pd.concat(tables, keys=found.index)

    @property
    def llf(self) -> Any:
        """The exact diffuse log-likelihood, in the units that were filtered."""
        return self._statistic("llf")

    @property
    def aic(self) -> Any:
        """Akaike's criterion, -2 llf + 2 k.

        As in statsmodels, k counts the parameters and the diffuse states.
        """
        return self._statistic("aic")

    @property
    def bic(self) -> Any:
        """The Bayesian criterion, -2 llf + k ln(n), for n usable dates of output."""
        return self._statistic("bic")

    @property
    def converged(self) -> Any:
        """Whether the score is near zero at the estimates; True if they were set."""
        return self._statistic("converged")

    @property
    def growth(self) -> Data:
        """The expected growth of the trend per year, which is in percent with logs."""
        per_year = self._fit.sample.timeline.per_year or QUARTERLY
        growth = estimates.by_slot(
            self._fit, partial(estimates.series_growth, self._fit)
        )
        return self._labelled(per_year * growth)

    @property
    def natural_rate(self) -> Data:
        """The trend of unemployment, labelled as the series it was fitted with."""
        if self._fit.sample.unemployment is None:
            raise ValueError(
                "The model has no natural rate, as it has not seen unemployment. Pass "
                "that series as unemployment=."
            )
        fit = self._fit
        rates = estimates.by_slot(
            fit, lambda s: fit.fitted_to(s).components["natural_rate"]
        )
        return self._labelled(rates)
