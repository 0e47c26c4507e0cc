"""Hamilton's regression filter."""

from collections.abc import Iterable
from functools import partial

from typing_extensions import Unpack

from tsfilters.dates.bands import whole_observations
from tsfilters.display.description import Description, Row, describe_length
from tsfilters.display.episodes import on_echo, on_echo_at_the_end
from tsfilters.filters.base import Filter, filter_class
from tsfilters.kernels.base import Kernel
from tsfilters.kernels.methods.hamilton import Hamilton
from tsfilters.series.intake import Endog
from tsfilters.series.keywords import Common
from tsfilters.support.messages import option
from tsfilters.support.typing import Data

Horizon = int | str | Iterable[int | str] | None


@filter_class
class HamiltonFilter(Filter[Data]):
    r"""Hamilton's filter: the error in forecasting h dates ahead from p lags.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    h : int, str or sequence, optional
        The horizon, by default two years. A sequence averages the cycles of its
        horizons: ``range(4, 13)`` is the quarterly variant of Quast and Wolters.
    p : int or str, optional
        The number of lags, by default one year. 0 gives the random-walk form.

    Attributes
    ----------
    h : int or tuple of int
        The resolved horizon or horizons.
    p : int
        The resolved number of lags.

    Notes
    -----
    The cycle is the least-squares residual of :math:`y_t` on
    :math:`1, y_{t-h}, \dots, y_{t-h-p+1}`, or :math:`y_t - y_{t-h}` if :math:`p = 0`.
    The coefficients, which are the results' ``params``, come from the whole
    sample, so this is not a real-time estimate.
    """

    _name = "Hamilton"
    _method = (
        "The cycle is the part of each value that could not be forecast h dates "
        "before, by a regression on the p latest values then known (for p = 0, by "
        "the latest)."
    )
    _citation = (
        "Hamilton, J. D. (2018), Why you should never use the Hodrick-Prescott filter, "
        "Review of Economics and Statistics 100(5), 831-843."
    )

    def __init__(
        self,
        endog: Endog[Data],
        h: Horizon = None,
        p: int | str | None = None,
        **common: Unpack[Common],
    ) -> None:
        super().__init__(endog, h, p, **common)

    def _make_kernel(self, h: Horizon, p: int | str | None) -> Kernel:
        h = self._years(2) if h is None else h
        given = h if isinstance(h, Iterable) and not isinstance(h, str) else [h]
        horizons = tuple(whole_observations("h", one, self.freq, 1) for one in given)
        if not horizons or len(set(horizons)) < len(horizons):
            raise ValueError(
                f"{option('h', h)} must hold one or more horizons, each of them once."
            )
        self.h: int | tuple[int, ...] = horizons if len(horizons) > 1 else horizons[0]
        p = self._years(1) if p is None else p
        self.p = whole_observations("p", p, self.freq, 0)
        return Hamilton(horizons, self.p)

    def _settings(self) -> list[Row]:
        if isinstance(self.h, tuple):
            horizon = f"the mean over h = {', '.join(map(str, self.h))} obs."
        else:
            horizon = f"h = {describe_length(self.h, self.freq)}"
        lags = "none: a random walk"
        if self.p:
            lags = f"p = {describe_length(self.p, self.freq)}"
        return [("Horizon", horizon), ("Lags", lags)]

    def _description(self) -> Description:
        description, h = super()._description(), self.h
        if isinstance(h, tuple):  # A mean over several horizons spreads the echo thin.
            return description
        return description._replace(
            warnings=partial(on_echo_at_the_end, horizon=h),
            notes=partial(on_echo, horizon=h),
        )

    def _short_settings(self) -> list[str]:
        if isinstance(self.h, tuple):
            return [f"h = {min(self.h)} to {max(self.h)}", f"p = {self.p}"]
        return [f"h = {self.h}", f"p = {self.p}"]
