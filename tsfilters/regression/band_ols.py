"""Band-spectrum regression."""

from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS, RegressionResultsWrapper

from tsfilters.dates.bands import Period, default_band, resolve_band
from tsfilters.dates.frequency import Frequency
from tsfilters.display.band_regression import (
    END_NOISE,
    Settings,
    on_seasons,
    setting_rows,
)
from tsfilters.formula.terms import evaluate, table_for
from tsfilters.kernels.detrend import TRENDS, Trend, detrended
from tsfilters.kernels.methods.band_regression import Band
from tsfilters.regression.data import (
    Dates,
    Terms,
    VariablesInLogs,
    common_span,
    joined,
    seasonal_regressors,
    with_columns,
    without_seasons,
)
from tsfilters.regression.results import BandResults
from tsfilters.series.exclusion import Exclude
from tsfilters.series.keys import Key
from tsfilters.series.keywords import Log, checked_options, with_common_keywords
from tsfilters.series.sample import Missing
from tsfilters.series.screening import warn_if_labelled
from tsfilters.support.checks import choice
from tsfilters.support.messages import quoted
from tsfilters.support.typing import Array
from tsfilters.support.warnings import warn

Detrend = Trend | Literal["auto"] | None
# The line through two noisy end values adds power at long periods, and the same to
# every variable. Up to this period, in observations, tests hardly feel it.
LONGEST_FOR_DRIFT = 32
# That noise may move a t statistic by this much, typically, before the fit warns.
# From here on a 5% test rejects about a tenth of unrelated pairs.
MOST_SHIFT = 0.7


def _for_the_band(band: Band, per_year: float | None, regressors: int) -> Detrend:
    """Return the default detrending, where "auto" is a line fitted within the band."""
    if band.high <= LONGEST_FOR_DRIFT or (band.low, band.high) == default_band(
        per_year
    ):
        return "drift"
    # The line takes one row, and one must be left for the errors.
    return "auto" if band.size >= regressors + 2 else "linear"


def _ends_mislead(band: Band, values: Array) -> bool:
    """Tell whether the line through the end values would make series look related."""
    if band.high <= LONGEST_FOR_DRIFT:
        return False
    # The line gives two variables a false correlation of about the root of the product
    # of its shares in them. A t statistic is near the correlation times root n.
    shares = band.end_noise(values)
    return bool(np.sqrt(shares[0] * shares[1:].max() * band.size) > MOST_SHIFT)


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
        slice("2020Q2", "2020Q4"). Each variable runs on a straight line across them.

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

    A line that is fitted within the band is one more regressor on these rows, as in
    Corbae, Ouliaris and Phillips (2002). Its slope is not shown, but it counts in
    the degrees of freedom and in the leverage of the HC2 and HC3 errors.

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
        options = checked_options(
            {
                "freq": freq,
                "log": log,
                "missing": missing,
                "exclude": exclude,
                "date": date,
            }
        )
        choice("detrend", detrend, ("auto", None, *TRENDS))
        if isinstance(endog, Terms):
            layout, logged = endog
        else:
            layout, logged = joined(endog, exog, options), []
        self.freq = layout.timeline.per_year
        self.low, self.high = resolve_band(low, high, self.freq)
        sample = common_span(layout, options)

        block = sample.batches[0].block
        values = block.values
        names = np.array([str(name) for name in sample.container.names])
        logged = logged or names[sample.logged].tolist()
        self._band = band = Band(len(values), self.low, self.high)
        kept = np.ptp(values, axis=0) > 0
        kept[0] = True
        # Seasons outside the band reach it only by leakage, which gives no estimate.
        seasonal = seasonal_regressors(sample)
        adjusted = bool(seasonal.any()) and not band.holds(values[:, seasonal])
        if adjusted:
            values, kept = without_seasons(block, seasonal), kept & ~seasonal
        sizes = np.linalg.norm(block.values[:, kept], axis=0)
        values, names = values[:, kept], names[kept]
        if not 1 < len(names) <= band.size:
            raise ValueError(
                f"The band holds {band.size} Fourier coordinates for {len(names) - 1} "
                "regressors other than a constant and seasons outside it. It needs one "
                "or more regressors, and more coordinates than that: widen the band or "
                "use more data."
            )

        by_default = detrend == "auto"
        if by_default:
            detrend = _for_the_band(band, self.freq, len(names) - 1)
        self.detrend: Detrend = detrend
        self._line: Array | None = None
        if detrend == "auto":
            rows, self._line = band.without_line(values), band.line()
        else:
            rows = band.coordinates(detrended(values, detrend))
        empty = np.linalg.norm(rows, axis=0) <= 1e-13 * sizes
        if empty.any():
            raise ValueError(
                f"{quoted(names[empty.argmax()])} has no variation in the band once it "
                "is detrended. Leave it out."
            )

        if self.freq is None and (low is None or high is None):
            warn_if_labelled(sample)
        self._dates = Dates.of(sample)
        notes = [] if seasonal.any() else on_seasons(sample)
        if by_default and detrend == "drift" and _ends_mislead(band, values):
            notes.append(END_NOISE)
        shown = setting_rows(sample, logged, (self.low, self.high), detrend, adjusted)
        self._settings = Settings(shown, notes)
        table = pd.DataFrame(rows, columns=names.tolist())
        super().__init__(table.iloc[:, 0], table.iloc[:, 1:], hasconst=False)
        self._data_attr += ["_dates", "_line"]

    def initialize(self) -> None:
        """Prepare the rows, and count a line fitted within the band as a regressor."""
        super().initialize()
        if self._line is not None:
            self.df_resid = self.nobs - np.linalg.matrix_rank(self.exog) - 1

    def _plain(self, with_line: bool = False) -> OLS:
        """Return the rows as a plain OLS model, which statsmodels can cut and refit."""
        exog = pd.DataFrame(self.exog, columns=self.exog_names)
        if with_line and self._line is not None:
            exog = pd.concat(
                [exog, pd.DataFrame(self._line, columns=["(line)"])], axis=1
            )
        return OLS(pd.Series(self.endog, name=self.endog_names), exog, hasconst=False)

    @classmethod
    def from_formula(cls, formula: str, data: pd.DataFrame, **kwargs: Any) -> "BandOLS":
        """Make a band-spectrum regression from a formula.

        Parameters
        ----------
        formula : str
            As in statsmodels, with the built-in names of `Filter.from_formula`.
        data : DataFrame
            The variables, with their dates.
        **kwargs
            ``low``, ``high`` and the other keywords of the class.

        Returns
        -------
        BandOLS
            The model.
        """
        given = {name: kwargs.get(name) for name in ("freq", "date", "exclude")}
        options = checked_options({**given, "log": kwargs.pop("log", False)})
        kwargs["exclude"] = options["exclude"]
        variables = VariablesInLogs(table_for(formula, data), options)
        left, regressors = evaluate(formula, variables)
        if regressors is None:
            raise ValueError(
                f"The formula {formula!r} has no regressors. Write 'y ~ x'."
            )
        variables.check_all_met()
        layout = with_columns(left, regressors.design.values, regressors.names)
        model = cls(Terms(layout, variables.logged), None, **kwargs)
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
            "HAC" and its kin are for rows that are dates, and draw a warning.
        cov_kwds : dict, optional
            As in statsmodels.
        use_t : bool, default True
            Use the t distribution, with the true degrees of freedom.

        Returns
        -------
        RegressionResults
            The results of statsmodels, with ``fitted_cycle`` and ``resid_cycle``.
        """
        if END_NOISE in self._settings.notes:
            warn(END_NOISE)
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
        return self._plain().fit_regularized(*args, **kwargs)

    def information(self, params: Array) -> Array:
        """Return the information matrix, which is minus the Hessian."""
        return -self.hessian(params)
