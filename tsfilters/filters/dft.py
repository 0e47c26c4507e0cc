"""The discrete Fourier transform filter."""

from typing_extensions import Unpack

from tsfilters.dates.bands import Period
from tsfilters.filters.base import Filter, filter_class
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.fourier import Fourier
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.typing import Data


@filter_class
class DFTFilter(Filter[Data]):
    r"""The band-pass filter that zeroes the Fourier coefficients outside the band.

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
    HWFilter : The same mask with its edges smoothed.

    Notes
    -----
    Of the :math:`N` coefficients :math:`A_k`, those with
    :math:`N / \text{high} \le |k| \le N / \text{low}` are kept. The transform takes
    the series to be periodic. The default detrending makes its ends meet, which a
    least-squares line does not.

    Examples
    --------
    >>> import tsfilters as tsf
    >>> gdp = tsf.datasets.us_quarterly()["gdp"]
    >>> res = tsf.DFTFilter(gdp, "1.5Y", "6Y", log=True).fit()
    >>> res.model.low, res.model.high
    (6, 24)
    """

    _name = "DFT"
    _method = (
        "The cycle was found by taking the discrete Fourier transform, setting the "
        "coefficients outside the band to zero, and transforming back."
    )
    _citation = (
        "Hinich, M. J., Foster, J. and Wild, P., An investigation of the cycle "
        "extraction properties of several bandpass filters used to identify business "
        "cycles, University of Queensland."
    )
    _default_detrend = "drift"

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
        return Fourier(self.low, self.high)
