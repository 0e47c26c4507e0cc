"""The Hamming- or Hann-windowed Fourier filter."""

from typing import Literal

from typing_extensions import Unpack

from tsfilters.dates.bands import Period
from tsfilters.display.description import Row
from tsfilters.filters.base import Filter, filter_class
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.fourier import Fourier
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.checks import choice, is_number
from tsfilters.support.messages import option
from tsfilters.support.typing import Data

Window = Literal["hamming", "hann", "hanning"] | float
WINDOWS = {"hamming": 0.54, "hann": 0.5, "hanning": 0.5}


@filter_class
class HWFilter(Filter[Data]):
    r"""The Fourier band-pass filter with a raised-cosine window.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years. ``low=2`` makes a
        high-pass filter, and ``high=np.inf`` a low-pass one.
    window : {"hamming", "hann", "hanning"} or float, default "hamming"
        The window, or its parameter a: 0.54 for Hamming, 0.5 for Hann, and 1 for
        none, which gives `DFTFilter`.

    Notes
    -----
    For the mask :math:`H` of the DFT filter, the gain at bin :math:`k` is

    .. math:: a H_k + \frac{1 - a}{2} (H_{k-1} + H_{k+1}).

    The gain at frequency zero is set to 0, or to 1 for a low-pass filter, as the
    window would otherwise move part of the mean.
    """

    _name = "Windowed DFT"
    _method = (
        "The cycle was found by scaling the discrete Fourier transform with the ideal "
        "band, smoothed by a raised-cosine window, and transforming back."
    )
    _citation = (
        "Iacobucci, A. and Noullez, A. (2005), A frequency selective filter for "
        "short-length time series, Computational Economics 25, 75-102."
    )
    _default_detrend = "drift"

    def __init__(
        self,
        endog: Endog[Data],
        low: Period | None = None,
        high: Period | None = None,
        *,
        window: Window = "hamming",
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, low, high, window, **common)

    def _make_kernel(
        self, low: Period | None, high: Period | None, window: Window
    ) -> Kernel:
        self.low, self.high = self._band(low, high)
        if not is_number(window):
            self._a = WINDOWS[choice("window", str(window), list(WINDOWS))]
        elif 0 <= window <= 1:
            self._a = float(window)
        else:
            raise ValueError(
                f"{option('window', window)} must lie from 0 to 1. Hamming's is 0.54."
            )
        self.window = window
        return Fourier(self.low, self.high, self._a)

    def _settings(self) -> list[Row]:
        name = "raised cosine"
        if isinstance(self.window, str):
            name = self.window.capitalize()
        return [("Window", f"{name}, a = {self._a:g}")]
