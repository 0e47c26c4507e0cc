"""The results of a band-spectrum regression, whose rows are not dates."""

from functools import cached_property
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLSResults

from tsfilters.display import band_regression
from tsfilters.support.typing import Array
from tsfilters.support.warnings import warn

# Each of these covariance types takes neighbouring rows for neighbouring dates.
_OVER_TIME = ("hac", "hac-panel", "hac-groupsum", "nw-panel", "nw-groupsum")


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
            raise ValueError("remove_data() has dropped the cycles. Fit again.")
        return model._dates.label(model._band.series(getattr(self, name)))

    def predict(self, exog: Any = None, *args: Any, **kwargs: Any) -> Any:
        """Return the fitted Fourier coordinates. There is no prediction by date."""
        _refuse_new_data(exog)
        return super().predict(None, *args, **kwargs)

    def get_prediction(self, exog: Any = None, *args: Any, **kwargs: Any) -> Any:
        """Return the fitted Fourier coordinates, with their standard errors."""
        _refuse_new_data(exog)
        return super().get_prediction(None, *args, **kwargs)

    def get_robustcov_results(
        self, cov_type: str = "HC1", use_t: bool | None = None, **kwargs: Any
    ) -> Any:
        """Return the results with another covariance, as in statsmodels."""
        if cov_type.lower() in _OVER_TIME:
            warn(
                f"cov_type={cov_type!r} has no meaning here: it allows for correlation "
                "between neighbouring dates, and these rows are frequencies. Serial "
                "correlation shows as unequal variances across them, so keep the "
                "default, cov_type='HC3'."
            )
        return super().get_robustcov_results(cov_type, use_t, **kwargs)

    # A line that was fitted within the band is one more regressor, and has leverage.
    @cached_property
    def _with_line(self) -> Any:
        return self.model._plain(with_line=True).fit()._results

    def _corrected_for_leverage(self, name: str) -> Array:
        if self.model._line is None:
            return getattr(super(), name)
        covariance = getattr(self._with_line, name)
        self.het_scale = self._with_line.het_scale
        return covariance[:-1, :-1]

    @cached_property
    def cov_HC2(self) -> Array:
        """The covariance with each squared residual over 1 - h."""
        return self._corrected_for_leverage("cov_HC2")

    @cached_property
    def cov_HC3(self) -> Array:
        """The covariance with each squared residual over (1 - h) squared."""
        return self._corrected_for_leverage("cov_HC3")

    def get_influence(self) -> Any:
        """Return the influence of each Fourier coordinate, as in statsmodels."""
        return self._with_line.get_influence()

    def remove_data(self) -> None:
        """Drop the arrays, as statsmodels does, and keep what the summary needs."""
        self.summary()
        self.__dict__.pop("_with_line", None)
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
                "the same series, dates, band and detrending."
            )
        # Unwrapped, as statsmodels' score test fails on residuals that are a Series.
        return getattr(restricted, "_results", restricted)

    def t_test_pairwise(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Refuse: the rows of a band regression hold no categories."""
        raise ValueError(
            "A band regression keeps no record of categories. Name the two slopes in "
            "t_test, as in t_test('a = b')."
        )

    def el_test(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Refuse: the rows of a band regression are not identically distributed."""
        raise ValueError(
            "Empirical likelihood needs an intercept and many rows of one "
            "distribution, which a band lacks. Use t_test or conf_int."
        )

    conf_int_el = el_test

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
        return band_regression.sheet(
            self, settings, yname, xname, title, alpha
        ).summary()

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

        sheet = band_regression.sheet(
            self, self.model._settings, yname, xname, title, alpha
        )
        slopes = summary_params(self, alpha=alpha, use_t=self.use_t)
        slopes.index = pd.Index([row[0] for row in sheet.tables[1].rows])
        summary = Summary()
        summary.add_dict({f"{k}:": text for k, text in sheet.tables[0].rows}, ncols=1)
        summary.add_df(slopes, float_format=float_format)
        summary.add_title(sheet.title)
        for note in sheet.notes:
            summary.add_text(note)
        return summary


def _refuse_new_data(exog: Any) -> None:
    if exog is not None:
        raise ValueError(
            "A band regression has no level to predict. For the fit in the band, by "
            "date, use fitted_cycle."
        )
