"""The regression of a filter's formula, as statsmodels' results.

statsmodels is slow to import, so import this module inside the function that needs it.
"""

from functools import cached_property
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import (
    OLS,
    OLSResults,
    RegressionResultsWrapper,
)
from statsmodels.tools.tools import pinv_extended

from tsfilters.kernels.block import Block
from tsfilters.kernels.design import TwoStepRegression
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.typing import Array

_TITLE = "Regression with Effects from First Differences"
_ERRORS = (
    "Dummies, breaks and seasonal terms are estimated from first differences, and\n"
    "the other terms from the level less those effects. Standard errors ignore\n"
    "autocorrelation in each step, and so are too small for the terms from the level."
)


def regression_results(sample: Sample, series: SeriesView) -> RegressionResultsWrapper:
    """Return the regression of one series on the right side of the formula."""
    assert sample.regressors is not None
    rows = sample.timeline.rows[series.slots][series.block.used[:, 0]]
    index = sample.container.index[rows]
    values = sample.values[rows, series.column]
    endog = pd.Series(values, index, name=sample.title(series))
    design, names = series.block.design, list(sample.regressors.names)
    assert design is not None
    for position in sample.steps(series):
        names.append(f"break[{sample.timeline.label(series.start + position)}]")
    exog = pd.DataFrame(design.values[series.block.used[:, 0]], index, names)
    if design.in_differences:
        return EffectsInDifferences(endog, exog, series.block).fit()
    return _fit_by_pseudoinverse(OLS(endog, exog))


def _fit_by_pseudoinverse(model: OLS) -> RegressionResultsWrapper:
    """Return what ``model.fit()`` does, without its warning about collinear terms.

    Such terms, as in a spline beside the intercept, leave the residuals unique.
    """
    model.pinv_wexog, model.wexog_singular_values = pinv_extended(model.wexog)
    model.normalized_cov_params = model.pinv_wexog @ model.pinv_wexog.T
    model.rank = np.linalg.matrix_rank(np.diag(model.wexog_singular_values))
    params = model.pinv_wexog @ model.wendog
    results = OLSResults(model, params, model.normalized_cov_params)
    return RegressionResultsWrapper(results)


def _needs_least_squares(self: Any, *args: Any, **kwargs: Any) -> NoReturn:
    """Refuse what holds only for the coefficients of least squares on the levels."""
    raise ValueError(
        "This holds only for least squares on the levels, and these effects were "
        "estimated from first differences. Use bse, conf_int, t_test or f_test, or "
        "pass effects='levels' to from_formula."
    )


class EffectsInDifferences(OLS):
    """The levels of one series and its regressors, to be fitted in two steps.

    Attributes
    ----------
    sources : Series
        For each coefficient: "differences", "levels" or "not estimated".
    """

    def __init__(self, endog: pd.Series, exog: pd.DataFrame, block: Block) -> None:
        super().__init__(endog, exog)
        assert block.design is not None
        regression = TwoStepRegression(block.design, ~block.used[:, 0])
        self._estimates = estimates = regression.estimates(block.values)
        self.sources = pd.Series("levels", exog.columns)
        self.sources[estimates.from_differences] = "differences"
        self.sources[~estimates.estimated] = "not estimated"

    def fit(self, *args: Any, **kwargs: Any) -> RegressionResultsWrapper:
        """Return the coefficients that were removed before filtering."""
        if args or kwargs:
            _needs_least_squares(self)
        results = _TwoStepResults(self, self._estimates.coefficients)
        results.cov_type, results.cov_kwds = "two-step", {"description": _ERRORS}
        results.cov_params_default = self._estimates.covariance
        return RegressionResultsWrapper(results)

    fit_regularized = _needs_least_squares


class _TwoStepResults(OLSResults):
    """Results whose tests use both steps.

    The residuals are in levels, and so are ``rsquared`` and ``llf``, which these
    coefficients do not maximize.
    """

    @cached_property
    def bse(self) -> Array:
        """The standard errors, which are NaN for an effect that was not estimated."""
        errors = np.sqrt(np.diag(self.cov_params()))
        return np.where(self.model._estimates.estimated, errors, np.nan)

    @cached_property
    def _joint_test(self) -> tuple[float, float]:
        estimated = self.model._estimates.estimated
        varies = np.ptp(self.model.exog, axis=0) > 0
        tested = estimated & varies
        # As in statsmodels, there is no test if a full set of dummies is the intercept.
        implicit_intercept = self.k_constant and varies[estimated].all()
        if implicit_intercept or not tested.any():
            return np.nan, np.nan
        test = self.f_test(np.eye(len(tested))[tested])
        return float(np.squeeze(test.fvalue)), float(test.pvalue)

    @property
    def fvalue(self) -> float:
        """The Wald statistic for all the estimated terms but the intercept."""
        return self._joint_test[0]

    @property
    def f_pvalue(self) -> float:
        """The p-value of `fvalue`."""
        return self._joint_test[1]

    def summary(
        self,
        yname: str | None = None,
        xname: list[str] | None = None,
        title: str | None = None,
        alpha: float = 0.05,
        slim: bool = True,
    ) -> Any:
        """Summarize the regression, without the statistics of a fit to the levels."""
        from statsmodels.iolib.summary import Summary

        summary = Summary()
        summary.add_table_2cols(
            self,
            title=title or _TITLE,
            gleft=[("Dep. Variable:", None), ("No. Observations:", None)],
            gright=[("Covariance Type:", [self.cov_type]), ("Df Residuals:", None)],
            yname=yname,
            xname=xname,
        )
        summary.add_table_params(self, yname, xname, alpha, use_t=True)
        summary.add_extra_txt([_ERRORS])
        return summary

    get_robustcov_results = get_influence = outlier_test = _needs_least_squares
    compare_f_test = compare_lm_test = compare_lr_test = _needs_least_squares
    el_test = conf_int_el = summary2 = _needs_least_squares
    cov_HC0 = cov_HC1 = cov_HC2 = cov_HC3 = property(_needs_least_squares)
