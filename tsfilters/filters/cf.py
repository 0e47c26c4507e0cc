"""The Christiano-Fitzgerald filter."""

from collections.abc import Sequence

import numpy as np
from typing_extensions import Unpack

from tsfilters.analysis.diagnostics import drifts
from tsfilters.dates.bands import (
    Period,
    whole_observations,
)
from tsfilters.display.description import Row, describe_length
from tsfilters.filters.base import Filter, filter_class
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.christiano_fitzgerald import ChristianoFitzgerald
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.checks import flag
from tsfilters.support.messages import option
from tsfilters.support.typing import Data


def _polynomial(theta: Sequence[float] | None) -> tuple[float, ...]:
    if theta is None:
        return (1.0,)
    message = f"theta must be [1, theta_1, ..., theta_q], all finite, not {theta!r}."
    try:
        values = np.atleast_1d(np.asarray(theta, dtype=float))
    except (TypeError, ValueError):
        raise TypeError(message) from None
    starts_with_one = values.ndim == 1 and values.size and values[0] == 1
    if not (starts_with_one and np.isfinite(values).all()):
        raise ValueError(message)
    return tuple(values.tolist())


@filter_class
class CFFilter(Filter[Data]):
    r"""The Christiano-Fitzgerald band-pass filter.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years. ``low=2`` makes a
        high-pass filter, and ``high=np.inf`` a low-pass one.
    unit_root : bool, default True
        Take the series to be integrated. If False, it is demeaned and taken to be
        stationary.
    symmetric : bool, default False
        Use as many leads as lags at each date. The two end dates are then NaN.
    K : int or str, optional
        Use this fixed number of leads and of lags.
    theta : sequence of float, optional
        ``[1, theta_1, ..., theta_q]``: the moving average that the growth follows or,
        without a unit root, the level.

    Attributes
    ----------
    K : int or None
        The resolved number of leads and of lags.

    Notes
    -----
    This is the ideal filter applied to the series and its best linear forecasts
    and backcasts. For a random walk those are the end values, so the inner
    observations take the ideal weights :math:`B_j`, and an end observation at
    distance :math:`d` takes :math:`\sum_{j \ge d} B_j`.
    """

    _name = "Christiano-Fitzgerald"
    _method = (
        "The cycle is the best linear approximation to the ideal band-pass filter that "
        "the sample allows, under a simple model of the series."
    )
    _citation = (
        "Christiano, L. J. and Fitzgerald, T. J. (2003), The band pass filter, "
        "International Economic Review 44(2), 435-465."
    )
    _default_detrend = "drift"

    def __init__(
        self,
        endog: Endog[Data],
        low: Period | None = None,
        high: Period | None = None,
        *,
        unit_root: bool = True,
        symmetric: bool = False,
        K: int | str | None = None,
        theta: Sequence[float] | None = None,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, low, high, unit_root, symmetric, K, theta, **common)

    def _make_kernel(
        self,
        low: Period | None,
        high: Period | None,
        unit_root: bool,
        symmetric: bool,
        K: int | str | None,
        theta: Sequence[float] | None,
    ) -> Kernel:
        self.low, self.high = self._band(low, high)
        self.unit_root = flag("unit_root", unit_root)
        self.K = None if K is None else whole_observations("K", K, self.freq, 1)
        self.symmetric = flag("symmetric", symmetric) or K is not None
        self.theta = _polynomial(theta)
        return ChristianoFitzgerald(
            self.low, self.high, self.unit_root, self.symmetric, self.K, self.theta
        )

    def _settings(self) -> list[Row]:
        model = "a random walk" if self.unit_root else "white noise about its mean"
        if len(self.theta) > 1:
            terms = ", ".join(f"{value:g}" for value in self.theta)
            subject = "growth" if self.unit_root else "the level"
            model = f"{subject} is MA, theta = [{terms}]"
        max_lag = (
            "as many of each as there are" if self.symmetric else "the whole sample"
        )
        if self.K:
            max_lag = f"K = {describe_length(self.K, self.freq)}"
        return [("Assumed model", model), ("Leads and lags", max_lag)]

    def _notes(self, fit: Decomposition) -> list[str]:
        # Symmetric weights that sum to zero remove a line by themselves.
        removes_drift = self.detrend not in (None, "constant")
        if removes_drift or (self.symmetric and self.unit_root):
            return []
        if not drifts(fit.sample):
            return []
        remedy = option("detrend", "drift")
        if fit.sample.regressors:
            remedy = "t in the formula"
        return [f"The data drift, and this filter lets drift through. Use {remedy}."]
