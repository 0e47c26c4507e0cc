"""The Butterworth filter."""

import math

from typing_extensions import Unpack

from tsfilters.dates.bands import MIN_PERIOD, Period
from tsfilters.display.description import Row
from tsfilters.filters.base import Filter, filter_class
from tsfilters.kernels.base import Kernel, band_pass
from tsfilters.kernels.methods.butterworth import Butterworth
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.checks import integer
from tsfilters.support.typing import Data


@filter_class
class ButterworthFilter(Filter[Data]):
    r"""Pollock's Butterworth filter, whose cutoff sharpens with its order.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The periods at which the gain is one half, in observations or as calendar
        time such as "8Y". Without `low` the filter is high-pass. `high` defaults to
        8 years, and ``np.inf`` makes a low-pass filter.
    order : int, default 2
        At least 2. An order and cutoff that double precision cannot solve are
        refused: at a cutoff of 32, an order above 7.

    Notes
    -----
    With :math:`\lambda = \tan(\pi / \text{high})^{-2n}`, the cycle is
    :math:`\lambda \Sigma D' (M + \lambda D \Sigma D')^{-1} D y`. Here :math:`D` takes
    second differences, and :math:`M` and :math:`\Sigma` are the Toeplitz matrices of
    :math:`|1 + z|^{2n}` and :math:`|1 - z|^{2n - 4}`. The band-pass filter is the
    cycle at `high` less the cycle at `low`.
    """

    _name = "Butterworth"
    _method = (
        "The cycle is the output of a Butterworth filter, in the finite-sample form "
        "that needs no values from beyond the ends."
    )
    _citation = (
        "Pollock, D. S. G. (2000), Trend estimation and de-trending via rational "
        "square-wave filters, Journal of Econometrics 99(2), 317-334."
    )

    def __init__(
        self,
        endog: Endog[Data],
        low: Period | None = None,
        high: Period | None = None,
        *,
        order: int = 2,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, low, high, order, **common)

    def _make_kernel(
        self, low: Period | None, high: Period | None, order: int
    ) -> Kernel:
        self.low, self.high = self._band(MIN_PERIOD if low is None else low, high)
        self.order = integer("order", order, 2)
        wide = Butterworth(self.high, self.order) if self.high < math.inf else None
        narrow = Butterworth(self.low, self.order) if self.low > MIN_PERIOD else None
        return band_pass(wide, narrow)

    def _settings(self) -> list[Row]:
        return [("Order", str(self.order))]

    def _short_settings(self) -> list[str]:
        return [*super()._short_settings(), f"order {self.order}"]
