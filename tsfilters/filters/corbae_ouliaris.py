"""The Corbae-Ouliaris filter."""

from typing_extensions import Unpack

from tsfilters.dates.bands import Period
from tsfilters.filters.base import Filter, filter_class
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.fourier import CorbaeOuliaris
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.typing import Data


@filter_class
class CorbaeOuliarisFilter(Filter[Data]):
    r"""The DFT filter for series with a unit root, which need no detrending first.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years. ``low=2`` makes a
        high-pass filter, and ``high=np.inf`` a low-pass one.

    See Also
    --------
    DFTFilter : The same mask, after detrending in time.

    Notes
    -----
    With :math:`P` the DFT filter, :math:`u = Py` and :math:`v = P(1, \dots, N)'`, the
    cycle is :math:`u - (u'v / v'v) v`. The low-pass filter is the data less the
    high-pass one over the other frequencies.
    """

    _name = "Corbae-Ouliaris"
    _method = (
        "The Fourier coefficients outside the band were set to zero, and what the "
        "trend leaks into the band was removed by a regression on those of a line."
    )
    _citation = (
        "Corbae, D. and Ouliaris, S. (2006), Extracting cycles from nonstationary "
        "data, in Econometric Theory and Practice, Cambridge University Press, 167-177."
    )

    def __init__(
        self,
        endog: Endog[Data],
        low: Period | None = None,
        high: Period | None = None,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, low, high, **common)

    def _make_kernel(self, low: Period | None, high: Period | None) -> Kernel:
        self.low, self.high = self._band(low, high)
        return CorbaeOuliaris(self.low, self.high)
