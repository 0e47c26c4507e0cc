"""The Baxter-King filter."""

from typing import Literal

from typing_extensions import Unpack

from tsfilters.dates.bands import Period, whole_observations
from tsfilters.display.description import Row, describe_length
from tsfilters.filters.base import Filter, filter_class
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.baxter_king import (
    BaxterKing,
    VariableBaxterKing,
    resolving_K,
)
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.checks import flag
from tsfilters.support.messages import option
from tsfilters.support.typing import Data


@filter_class
class BKFilter(Filter[Data]):
    r"""The Baxter-King band-pass filter, a symmetric moving average.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years. ``low=2`` makes a
        high-pass filter, and ``high=np.inf`` a low-pass one.
    K : int, str or "auto", optional
        The number of leads and of lags, by default 3 years. "auto" is the least K
        that resolves the band.
    variable : bool, default False
        Use at each date as many leads and lags as the sample allows, and at least K.

    Attributes
    ----------
    K : int
        The resolved number of leads and of lags.

    Notes
    -----
    The weights are the ideal ones :math:`B_{-K}, \dots, B_K` less their mean or, for
    a low-pass filter, shifted to sum to one. The first and last K values are NaN
    unless the series is extended. "auto" makes :math:`2K + 1` exceed both `high` and
    :math:`1 / (1 / \text{low} - 1 / \text{high})`; for a low-pass filter, `low`.
    """

    _name = "Baxter-King"
    _method = (
        "The cycle is a symmetric moving average whose weights are those of the ideal "
        "filter, cut off at K leads and lags and shifted to have the right sum."
    )
    _citation = (
        "Baxter, M. and King, R. G. (1999), Measuring business cycles: approximate "
        "band-pass filters for economic time series, Review of Economics and "
        "Statistics 81(4), 575-593."
    )

    def __init__(
        self,
        endog: Endog[Data],
        low: Period | None = None,
        high: Period | None = None,
        *,
        K: int | Literal["auto"] | str | None = None,
        variable: bool = False,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, low, high, K, variable, **common)

    def _make_kernel(
        self,
        low: Period | None,
        high: Period | None,
        K: int | Literal["auto"] | str | None,
        variable: bool,
    ) -> Kernel:
        self.low, self.high = self._band(low, high)
        if K is None:
            self.K = self._years(3)
        elif isinstance(K, str) and K == "auto":
            self.K = resolving_K(self.low, self.high)
        else:
            self.K = whole_observations("K", K, self.freq, 1)
        self.variable = flag("variable", variable)
        kernel = VariableBaxterKing if self.variable else BaxterKing
        return kernel(self.low, self.high, self.K)

    def _settings(self) -> list[Row]:
        text = f"K = {describe_length(self.K, self.freq)}"
        if self.variable:
            text = f"as many as each date allows, and at least {text}"
        return [("Leads and lags", text)]

    def _short_settings(self) -> list[str]:
        relation = "≥" if self.variable else "="
        return [*super()._short_settings(), f"K {relation} {self.K}"]

    def _notes(self, fit: Decomposition) -> list[str]:
        needed = resolving_K(*fit.pipeline.band)
        if needed <= self.K or self.variable:
            return []
        return [
            f"{option('K', self.K)} is too short to resolve this band; "
            f"{option('K', 'auto')} gives {needed}."
        ]
