"""Band-spectrum regression."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS, RegressionResultsWrapper

from tsfilters.dates.bands import Period, default_band, resolve_band
from tsfilters.dates.frequency import Frequency
from tsfilters.display import band_regression as display
from tsfilters.kernels.detrend import TRENDS
from tsfilters.kernels.methods.band_regression import Band, Detrend, band_rows
from tsfilters.regression.data import (
    BandData,
    SpanLabels,
    data_from_arrays,
    data_from_formula,
    deseasonalized,
    seasonal_regressors,
)
from tsfilters.regression.results import BandResults
from tsfilters.series.exclusion import Exclude
from tsfilters.series.keys import Key
from tsfilters.series.keywords import Log, checked_options, with_common_keywords
from tsfilters.series.sample import Missing
from tsfilters.series.screening import warn_if_labelled
from tsfilters.support.checks import choice
from tsfilters.support.messages import quoted, suggestion
from tsfilters.support.typing import Array, Mask
from tsfilters.support.warnings import warn

_DATA_KEYWORDS = ("freq", "log", "missing", "exclude", "date")
# The line through two noisy end values adds power at long periods, and the same to
# every variable. Up to this period, in observations, that hardly affects tests.
MAX_PERIOD_FOR_DRIFT = 32
# That noise may move a t statistic by this much, typically, before the fit warns.
# From here on a 5% test rejects about a tenth of unrelated pairs.
MAX_T_SHIFT = 0.7


def _default_detrend(band: Band, per_year: float | None, df_resid: int) -> Detrend:
    """Return the default detrending, where "auto" is a line fitted within the band."""
    is_default_band = (band.low, band.high) == default_band(per_year)
    if band.high <= MAX_PERIOD_FOR_DRIFT or is_default_band:
        return "drift"
    # The line takes one row, and one must be left for the errors.
    return "auto" if df_resid >= 2 else "linear"


def _has_noisy_ends(band: Band, values: Array, excluded: Mask) -> bool:
    """Tell whether the line through the end values would make series look related."""
    if band.high <= MAX_PERIOD_FOR_DRIFT:
        return False
    # The line gives two variables a false correlation of about the root of the product
    # of its shares in them. A t statistic is near the correlation times root n.
    shares = band.end_noise(values, excluded)
    return bool(np.sqrt(shares[0] * shares[1:].max() * band.size) > MAX_T_SHIFT)


@partial(with_common_keywords, detrend="auto")
class BandOLS(OLS):
    """Band-spectrum regression: least squares on the frequencies of a band.

    Parameters
    ----------
    endog : array_like
        One series.
    exog : array_like
        The regressors. A constant has no variation in the band, and is left out.
        Seasonal regressors that lie outside the band are left out too, once their
        pattern has been removed from every variable.
    low, high : float or str, optional
        The shortest and longest period used, in observations or as calendar time.
        The default is 1.5 to 8 years.
    detrend : {"auto", None, "constant", "linear", "quadratic", "drift"}
        What to remove from every variable, over the dates that all of them span.
        The default, "auto", is "drift" for the default band and for periods of up to
        32 observations. For other bands it fits a line within the band. The fit
        warns where noisy data, as monthly ones can be, make that "drift" unreliable.
    log : bool or list of labels, default False
        Take 100 ln(x) of the variables that are listed or, if True, of the series on
        both sides: not of a constant, a dummy or ``t``. In a formula, a listed
        variable is in logs wherever it occurs, as in its lags and interactions.
    exclude : label, slice, list of those, or boolean Series, optional
        Dates whose values may not reach the estimates, such as "2020" or
        slice("2020Q2", "2020Q4"). Each variable runs on a straight line across them,
        and the degrees of freedom fall by what that takes from the band. In a formula,
        the dates whose lags, leads or differences use them are excluded too.

    Attributes
    ----------
    low, high : float
        The band in observations.
    detrend : str or None
        What was removed. It is still "auto" for a line fitted within the band.

    Notes
    -----
    This is the method of Engle (1974). The rows of the regression are the real and
    imaginary parts of the variables' Fourier transforms in the band. The slopes
    are those of OLS on DFT-filtered series, but the degrees of freedom count these
    rows and not the dates. So do ``nobs``, ``resid`` and ``fittedvalues``. The
    results' ``fitted_cycle`` and ``resid_cycle`` are by date.

    Some regressors are controls. Their slopes are not shown, but they count in the
    degrees of freedom and in the leverage of the HC2 and HC3 errors. They are a line
    fitted within the band, as in Corbae, Ouliaris and Phillips (2002); the intercept
    and trend of each regime of an interaction; and, for noisy data, the ends of the
    line across a long exclusion.

    Examples
    --------
    >>> import tsfilters as tsf
    >>> df = tsf.datasets.us_quarterly()
    >>> model = tsf.BandOLS.from_formula("unemployment ~ gdp", df, log=["gdp"])
    >>> int(model.fit().nobs)
    80
    """

    def __init__(
        self,
        endog: Any,
        exog: Any,
        low: Period | None = None,
        high: Period | None = None,
        *,
        freq: Frequency | None = None,
        log: Log = False,
        detrend: Detrend = "auto",
        missing: Missing = "warn",
        exclude: Exclude = None,
        date: Key = None,
    ) -> None:
        given = zip(_DATA_KEYWORDS, (freq, log, missing, exclude, date), strict=True)
        data = data_from_arrays(endog, exog, checked_options(dict(given)))
        self._init_from_data(data, low, high, detrend)

    def _init_from_data(
        self, data: BandData, low: Period | None, high: Period | None, detrend: Detrend
    ) -> None:
        """Initialize the model. The constructor and `from_formula` share this."""
        choice("detrend", detrend, ("auto", None, *TRENDS))
        sample, block = data.sample, data.sample.batches[0].block
        self.freq = sample.timeline.per_year
        self.low, self.high = resolve_band(low, high, self.freq)
        self._band = band = Band(len(block), self.low, self.high)
        excluded = np.zeros(len(block), dtype=bool)
        if block.excluded is not None:
            excluded = block.excluded[:, 0]

        # Leave out constants, and seasonal regressors outside the band. Those reach it
        # only by leakage, which gives no estimate.
        values, kept = block.values, np.ptp(block.values, axis=0) > 0
        kept[0] = True
        for column, moderator in data.moderators.items():
            kept[column] &= moderator.any()
        seasonal = seasonal_regressors(sample)
        adjusted = bool(seasonal.any()) and not band.contains(values[:, seasonal])
        if adjusted:
            values, kept = deseasonalized(block, seasonal), kept & ~seasonal
        columns, values = np.flatnonzero(kept).tolist(), values[:, kept]
        names = [str(sample.container.names[column]) for column in columns]
        moderators = {
            columns.index(column): moderator
            for column, moderator in data.moderators.items()
            if kept[column]
        }

        self._check_df(len(names) - 1, 0)
        self._rows_lost = band.rows_lost(excluded)
        is_default = detrend == "auto"
        if is_default:
            df_resid = band.size - self._rows_lost - len(names) + 1
            detrend = _default_detrend(band, self.freq, df_resid)
        self.detrend: Detrend = detrend
        rows, self._controls = band_rows(band, values, detrend, excluded, moderators)
        self._check_df(len(names) - 1, self._rows_lost + self._controls.shape[1])
        norms = np.linalg.norm(block.values[:, kept], axis=0)
        if (empty := np.linalg.norm(rows, axis=0) <= 1e-13 * norms).any():
            raise ValueError(
                f"{quoted(names[empty.argmax()])} has no variation in the band once it "
                "is detrended. Leave it out."
            )

        if self.freq is None and (low is None or high is None):
            warn_if_labelled(sample)
        self._warnings = []
        if (
            is_default
            and detrend == "drift"
            and _has_noisy_ends(band, values, excluded)
        ):
            self._warnings.append(display.on_end_noise())
        if absent := [i for i, dummy in data.moderators.items() if not dummy.any()]:
            labels = [str(sample.container.names[i]) for i in absent]
            self._warnings.append(display.on_unidentified(labels))
        if data.products_of_levels:
            self._warnings.append(display.on_products(data.products_of_levels))
        notes = display.on_the_data(sample, adjusted=bool(seasonal.any()))
        notes += display.on_method([names[i] for i in moderators], self._rows_lost)
        shown = display.setting_rows(sample, data.logged, band, detrend, adjusted)
        self._settings = display.Settings(shown, self._warnings + notes)
        self._labels = SpanLabels.from_sample(sample)
        table = pd.DataFrame(rows, columns=names)
        super().__init__(table.iloc[:, 0], table.iloc[:, 1:], hasconst=False)
        self._data_attr += ["_labels", "_controls"]

    def _check_df(self, regressors: int, taken: int) -> None:
        """Refuse a regression with no regressor or no residual degrees of freedom."""
        if not 0 < regressors < self._band.size - taken:
            less = f", less {taken} for exclusions and controls," if taken else ""
            raise ValueError(
                f"The band holds {self._band.size} Fourier coordinates{less} for "
                f"{regressors} regressors other than a constant and seasonal terms "
                "outside it. It needs one or more regressors, and more coordinates "
                "than that: widen the band or use more data."
            )

    def initialize(self) -> None:
        """Prepare the rows, and count the controls and the rows lost to exclusions."""
        super().initialize()
        taken = self._controls.shape[1] + self._rows_lost
        if taken:
            self.df_resid = self.nobs - np.linalg.matrix_rank(self.exog) - taken

    def _as_ols(self, with_controls: bool = False) -> OLS:
        """Return the rows as a plain OLS model, which statsmodels can cut and refit."""
        exog = pd.DataFrame(self.exog, columns=self.exog_names)
        if with_controls:
            controls = pd.DataFrame(self._controls).add_prefix("control ")
            exog = pd.concat([exog, controls], axis=1)
        return OLS(pd.Series(self.endog, name=self.endog_names), exog, hasconst=False)

    @classmethod
    def from_formula(cls, formula: str, data: pd.DataFrame, **kwargs: Any) -> "BandOLS":
        """Make a band-spectrum regression from a formula.

        Parameters
        ----------
        formula : str
            As in statsmodels, with the built-in names of `Filter.from_formula`. In
            an interaction such as ``gdp:after("1983Q4")``, the dummy multiplies the
            cycle of the series, so the coefficient is the change in the slope.
        data : DataFrame
            The variables, with their dates.
        **kwargs
            ``low``, ``high`` and the other keywords of the class.

        Returns
        -------
        BandOLS
            The model.
        """
        low, high = kwargs.pop("low", None), kwargs.pop("high", None)
        detrend = kwargs.pop("detrend", "auto")
        for name in set(kwargs).difference(_DATA_KEYWORDS):
            known = ("low", "high", "detrend", *_DATA_KEYWORDS)
            hint = suggestion(name, known)
            if name == "breaks":
                hint = (
                    " Put a step in the formula, with the last date before it: a break "
                    "at 2005Q1 is \"y ~ x + after('2004Q4')\"."
                )
            raise TypeError(
                f"BandOLS has no keyword {name!r}.{hint} help() on it lists them all."
            )
        variables = data_from_formula(formula, data, checked_options(kwargs))
        model = cls.__new__(cls)
        model._init_from_data(variables, low, high, detrend)
        model.formula = formula
        return model

    def fit(
        self,
        *,
        cov_type: str = "HC3",
        cov_kwds: dict[str, Any] | None = None,
        use_t: bool = True,
    ) -> RegressionResultsWrapper:
        """Estimate the slopes.

        Parameters
        ----------
        cov_type : str, default "HC3"
            As in statsmodels. Power varies across a band, so the rows differ in
            variance, and "nonrobust" errors are too small for persistent series.
            "HAC" and the like are for rows that are dates, and draw a warning.
        cov_kwds : dict, optional
            As in statsmodels.
        use_t : bool, default True
            Use the t distribution, with the true degrees of freedom.

        Returns
        -------
        RegressionResults
            The results of statsmodels, with ``fitted_cycle`` and ``resid_cycle``.
        """
        for message in self._warnings:
            warn(message)
        plain = super().fit()
        results = BandResults(
            self,
            np.asarray(plain.params),
            self.normalized_cov_params,
            cov_type=cov_type,
            cov_kwds=cov_kwds,
            use_t=use_t,
        )
        return RegressionResultsWrapper(results)

    def fit_regularized(self, *args: Any, **kwargs: Any) -> Any:
        """Fit the rows with a penalty. The arguments are those of statsmodels."""
        return self._as_ols().fit_regularized(*args, **kwargs)

    def information(self, params: Array) -> Array:
        """Return the information matrix, which is minus the Hessian."""
        return -self.hessian(params)
