"""The results of a band-spectrum regression, whose rows are not dates."""

from functools import cached_property
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLSResults

from tsfilters.display.band_regression import summary_content
from tsfilters.support.messages import listing
from tsfilters.support.typing import Array
from tsfilters.support.warnings import warn

# Each of these covariance types takes neighbouring rows for neighbouring dates.
_HAC_TYPES = ("hac", "hac-panel", "hac-groupsum", "nw-panel", "nw-groupsum")


class BandResults(OLSResults):
    """The results of `BandOLS.fit`, which are those of statsmodels' OLS.

    ``resid``, ``fittedvalues`` and the measures of influence have a row for each
    Fourier coordinate. `fitted_cycle` and `resid_cycle` are by date.
    """

    @property
    def fitted_cycle(self) -> Any:
        """The fit in the band, by date: the regressors' cycles times the slopes."""
        return self._by_date("fittedvalues")

    @property
    def resid_cycle(self) -> Any:
        """The cycle of the dependent series less `fitted_cycle`, by date."""
        return self._by_date("resid")

    def _by_date(self, name: str) -> Any:
        model = self.model
        if model.endog is None:
            raise ValueError(
                "remove_data() has dropped the cycles. Make a new model, and fit it."
            )
        return model._labels.wrap(model._band.series(getattr(self, name)))

    def predict(self, exog: Any = None, *args: Any, **kwargs: Any) -> Any:
        """Return the fitted Fourier coordinates. There is no prediction by date."""
        if exog is not None:
            raise ValueError(
                "A band regression has no level to predict. For the fit in the band, "
                "by date, use fitted_cycle. For the slopes times given cycles of the "
                "regressors, use get_prediction."
            )
        return super().predict(None, *args, **kwargs)

    def get_prediction(
        self, exog: Any = None, transform: bool = True, *args: Any, **kwargs: Any
    ) -> Any:
        """Return the slopes times `exog`, with standard errors and intervals.

        Parameters
        ----------
        exog : array_like, optional
            Values of the regressors' cycles, with a column for each slope. Columns
            with the slopes' names may be in any order. The default is the model's
            Fourier coordinates.
        transform : bool
            Ignored: neither the formula nor ``log`` is applied to `exog`.
        *args, **kwargs
            As in statsmodels.

        Returns
        -------
        PredictionResults
            The cycle that goes with those values, as statsmodels' results.
        """
        names = self.model.exog_names
        if isinstance(exog, dict):
            exog = pd.DataFrame({name: np.ravel(x) for name, x in exog.items()})
        elif isinstance(exog, pd.Series) and set(exog.index) == set(names):
            exog = exog.to_frame().T
        if isinstance(exog, pd.DataFrame) and set(exog.columns) == set(names):
            exog = exog[names]
        is_one_column = len(names) == 1 and np.ndim(exog) < 2
        if not (exog is None or is_one_column or np.shape(exog)[-1:] == (len(names),)):
            raise ValueError(
                f"exog has the shape {np.shape(exog)}. A band regression has no level "
                f"to predict: give one column for the cycle of each of {listing(names)}"
                ", and no constant. For the fit by date, use fitted_cycle."
            )
        return super().get_prediction(exog, False, *args, **kwargs)

    def get_robustcov_results(
        self, cov_type: str = "HC1", use_t: bool | None = None, **kwargs: Any
    ) -> Any:
        """Return the results with another covariance, as in statsmodels."""
        if cov_type.lower() in _HAC_TYPES:
            warn(
                f"cov_type={cov_type!r} has no meaning here: it allows for correlation "
                "between neighbouring dates, and these rows are frequencies. Serial "
                "correlation shows as unequal variances across them, so keep the "
                "default, cov_type='HC3'."
            )
        results = super().get_robustcov_results(cov_type, use_t, **kwargs)
        if cov_type.lower() in ("cluster", *_HAC_TYPES):
            results.cov_params_default = results.cov_params_default * self._inflation
        return results

    @property
    def _inflation(self) -> float:
        """The factor by which exclusions raise a covariance that ignores df_resid."""
        return float(self.nobs / (self.nobs - self.model._rows_lost))

    @cached_property
    def _with_controls(self) -> Any:
        return self.model._as_ols(with_controls=True).fit()._results

    def _robust_covariance(self, name: str) -> Array:
        """Return an HC covariance that allows for the controls and the exclusions."""
        if not self.model._controls.size:
            return self._inflation * getattr(super(), name)
        covariance, k = getattr(self._with_controls, name), len(self.params)
        self.het_scale = self._with_controls.het_scale
        return self._inflation * covariance[:k, :k]

    @cached_property
    def cov_HC0(self) -> Array:
        """White's covariance, from the squared residuals."""
        return self._robust_covariance("cov_HC0")

    @cached_property
    def cov_HC2(self) -> Array:
        """The covariance with each squared residual over 1 - h."""
        return self._robust_covariance("cov_HC2")

    @cached_property
    def cov_HC3(self) -> Array:
        """The covariance with each squared residual over (1 - h) squared."""
        return self._robust_covariance("cov_HC3")

    def get_influence(self) -> Any:
        """Return the influence of each Fourier coordinate, as in statsmodels."""
        return self._with_controls.get_influence()

    def remove_data(self) -> None:
        """Drop the arrays, as statsmodels does, and keep what the summary needs."""
        self.summary()
        self.__dict__.pop("_with_controls", None)
        super().remove_data()

    def compare_f_test(self, restricted: Any) -> Any:
        """Test against fewer regressors on the same band and dates."""
        return super().compare_f_test(self._comparable(restricted))

    def compare_lm_test(self, restricted: Any, *args: Any, **kwargs: Any) -> Any:
        """Test against fewer regressors on the same band and dates."""
        return super().compare_lm_test(self._comparable(restricted), *args, **kwargs)

    def compare_lr_test(self, restricted: Any, *args: Any, **kwargs: Any) -> Any:
        """Test against fewer regressors on the same band and dates."""
        return super().compare_lr_test(self._comparable(restricted), *args, **kwargs)

    def _comparable(self, restricted: Any) -> Any:
        ours, theirs = self.model.endog, restricted.model.endog
        if ours.shape != theirs.shape or not np.allclose(ours, theirs, atol=0):
            raise ValueError(
                "The two regressions explain different rows. Fit both with BandOLS, on "
                "the same series, dates, band, detrending and interactions, or test "
                "the slopes of the larger one with f_test."
            )
        # Unwrapped, as statsmodels' score test fails on residuals that are a Series.
        return getattr(restricted, "_results", restricted)

    def t_test_pairwise(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Refuse: the rows of a band regression hold no categories."""
        raise ValueError(
            "A band regression keeps no record of categories. Name the two slopes in "
            "t_test, as in t_test('a = b')."
        )

    def summary(
        self,
        yname: str | None = None,
        xname: list[str] | None = None,
        title: str | None = None,
        alpha: float = 0.05,
        slim: bool = False,
    ) -> Any:
        """Summarize the regression, with the arguments of statsmodels.

        The tests of the residuals are left out, as the rows are not dates. So the
        summary is the same with `slim`.
        """
        settings = self.model._settings
        return summary_content(self, settings, yname, xname, title, alpha).summary()

    def summary2(
        self,
        yname: str | None = None,
        xname: list[str] | None = None,
        title: str | None = None,
        alpha: float = 0.05,
        float_format: str = "%.4f",
    ) -> Any:
        """Return the same summary in statsmodels' other layout."""
        from statsmodels.iolib.summary2 import Summary, summary_params

        settings = self.model._settings
        content = summary_content(self, settings, yname, xname, title, alpha)
        slopes = summary_params(self, alpha=alpha, use_t=self.use_t)
        slopes.index = pd.Index([row[0] for row in content.tables[1].rows])
        summary = Summary()
        summary.add_dict({f"{k}:": text for k, text in content.tables[0].rows}, ncols=1)
        summary.add_df(slopes, float_format=float_format)
        summary.add_title(content.title)
        for note in content.notes:
            summary.add_text(note)
        return summary
