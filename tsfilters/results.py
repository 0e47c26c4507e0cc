"""The results of a filter."""

import os
from collections.abc import Hashable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsfilters.analysis import estimates, intervals, plots, report, statistics, summary
from tsfilters.analysis.fit import PARTS, Description, Fit
from tsfilters.analysis.response import Response, SurfaceKind
from tsfilters.analysis.revisions import Revisions
from tsfilters.display.axes import check_count
from tsfilters.series.container import Data
from tsfilters.support.arrays import Array, ComplexArray
from tsfilters.support.atomic import write_whole
from tsfilters.support.frozen import Frozen

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from statsmodels.iolib.summary import Summary

    from tsfilters.filters.base import Filter


class FilterResults(Frozen):
    """The trend, cycle and noise of some series, and how the filter found them.

    The ``fit`` method of a filter returns this object. It is read-only, and
    computes each thing when it is first asked for. The parts have the type, shape
    and labels of the input, and ``observed == trend + cycle + noise`` wherever the
    cycle exists.

    With several series, the weights and all that follows from them are those of
    the longest. ``res["gdp"]`` gives one column's own results and, in a panel,
    ``res["US"]`` one unit's and ``res["gdp", "US"]`` one series'.

    Attributes
    ----------
    model : Filter
        The filter, with its resolved settings.
    """

    __iter__ = None  # Without this, __getitem__ would be tried with 0, 1, ...

    def __init__(self, model: "Filter", fit: Fit, description: Description) -> None:
        self.model = model
        self._fit, self._about = fit, description
        self._frozen = True

    def __repr__(self) -> str:
        count = len(self._fit.sample)
        return (
            f"<{type(self).__name__}: {self._about.title}, {count} series, "
            f"{self.nobs} obs.>"
        )

    def __getitem__(self, key: Hashable) -> "FilterResults":
        fit = Fit(self._fit.sample.select(key), self._fit.pipeline)
        return type(self)(self.model, fit, self._about)

    @cached_property
    def _response(self) -> Response:
        return Response(self._fit)

    @cached_property
    def _middle(self) -> pd.DataFrame:
        return self._response.gain_and_phase(self._response.position(None), self.nobs)

    def _part(self, name: str) -> Data:
        return self._fit.sample.container.wrap(self._fit.rows(name).copy("K"))

    @property
    def observed(self) -> Data:
        """The data; with ``log=True``, 100 times their logarithm."""
        return self._part("observed")

    @property
    def trend(self) -> Data:
        """The periods above `high`, and whatever was removed before filtering."""
        return self._part("trend")

    @property
    def cycle(self) -> Data:
        """The periods from `low` to `high`."""
        return self._part("cycle")

    @property
    def noise(self) -> Data:
        """The periods below `low`, which are zero for a high-pass filter."""
        return self._part("noise")

    @property
    def nobs(self) -> int:
        """The length of the longest series, from its first value to its last."""
        return self._response.n

    @property
    def frequencies(self) -> Array:
        """The Fourier frequencies from 0 to one half, in cycles per observation."""
        return np.fft.rfftfreq(self.nobs)

    @property
    def periods(self) -> Array:
        """The period of each frequency, in observations. The first is infinite."""
        return np.append(np.inf, self.nobs / np.arange(1, self.nobs // 2 + 1))

    @property
    def gain(self) -> Array:
        """The modulus of `response` at the middle date, at each frequency."""
        return self._middle["gain"].to_numpy(copy=True)

    @property
    def phase(self) -> Array:
        """The angle of `response` in radians, positive for a lead.

        It is 0 where the gain is 0, and throughout for a symmetric filter, even
        where that turns a sinusoid upside down: `response` keeps the sign.
        """
        return self._middle["phase"].to_numpy(copy=True)

    @property
    def params(self) -> pd.Series | pd.DataFrame:
        """What the filter estimated, with a column for each of several series.

        These are the coefficients of the Hamilton filter, and the passes of the
        boosted HP filter. For the other filters it is empty.
        """
        found = estimates.estimates(self._fit)
        return found.iloc[:, 0] if self._one_series else found

    @property
    def regression(self) -> Any:
        """The OLS results of a formula's right side, or None if there was none.

        For several series it is a dict, whose keys select them as in ``res[key]``.
        """
        sample = self._fit.sample
        if sample.regressors is None:
            return None
        found = {
            sample.key(m): estimates.regression(sample, m) for m in sample.members()
        }
        return found.popitem()[1] if self._one_series else found

    @property
    def _one_series(self) -> bool:
        sample = self._fit.sample
        return sample.container.single and sample.timeline.units is None

    def to_frame(self) -> pd.DataFrame:
        """Put the parts side by side.

        Returns
        -------
        DataFrame
            The columns ``observed``, ``trend``, ``cycle`` and ``noise``, on the index
            of the input. For a table, each of them holds a column for each series.
        """
        return self._fit.sample.container.side_by_side(
            {p: self._fit.rows(p) for p in PARTS}
        )

    def weights(self, at: Any = None) -> Data:
        """Give the weight of each observation in the cycle at one date.

        Detrending, padding and a regression's constant are left aside.

        Parameters
        ----------
        at : date or int, optional
            A date such as ``"2008Q4"``, or the position of a row. The default is
            the middle date.

        Returns
        -------
        Series or ndarray
            One weight for each row of the input, or of the unit in a panel.
        """
        return self._response.weights(at)

    def response(
        self, frequencies: ArrayLike | None = None, *, at: Any = None
    ) -> ComplexArray:
        r"""Give the complex frequency response at one date.

        Parameters
        ----------
        frequencies : array_like, optional
            In cycles per observation. The default is the Fourier frequencies.
        at : date or int, optional
            As in `weights`.

        Returns
        -------
        ndarray
            :math:`\sum_s w_s \exp(-2 \pi i f (t - s))` for each frequency.
        """
        return self._response.at_frequencies(frequencies, at)

    def surface(self, kind: SurfaceKind) -> pd.DataFrame:
        r"""Give the weights or the response at every date.

        Parameters
        ----------
        kind : {"weights", "gain", "phase", "shift"}
            The shift is the phase over :math:`2 \pi f`, in observations.

        Returns
        -------
        DataFrame
            Dates down, and dates or frequencies across. A series of more than 3,000
            observations is refused.
        """
        return self._response.surface(kind)

    def moments(self, reference: Any = None, lags: int = 4) -> pd.DataFrame:
        """Tabulate the stylised facts of the cycles.

        Parameters
        ----------
        reference : label or array_like, optional
            The name of a series, by default the first; or a cycle from elsewhere,
            which is taken as it is. In a panel, each unit has its own.
        lags : int, default 4
            The number of leads and of lags.

        Returns
        -------
        DataFrame
            One row for each series: ``std``, ``relative_std``, ``autocorr``, and as
            ``corr(k)`` the correlation of x(t + k) with the reference at t.
            Comparisons with the reference use the dates that both have. Its
            ``to_latex`` escapes the labels.
        """
        return statistics.moments(self._fit, reference, lags)

    def revisions(self, start: Any = None) -> Revisions:
        """Measure how later data have changed the latest value.

        The model is fitted again at each date, with its detrending, padding and
        coefficients estimated from the data up to that date.

        Parameters
        ----------
        start : date or int, optional
            The first such date, or its position in each series. The default is
            after ten years, or half of a shorter series.

        Returns
        -------
        Revisions
            The real-time and final values, and their statistics.
        """
        return Revisions(self._fit, self._about, start)

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Give an interval for the value that unlimited data would yield.

        It covers what the same filter (for DFT, HW and CF, the ideal filter) would
        give with unlimited data on both sides, if the first differences follow an
        autoregression. It does not say whether that cycle is the economy's.

        Parameters
        ----------
        alpha : float, default 0.05
            One less the coverage.

        Returns
        -------
        DataFrame
            The columns ``lower`` and ``upper``, laid out as in `to_frame`. A series
            of more than 3,000 observations is refused.
        """
        fit, cycle = self._fit, self._fit.grid("cycle")
        half = np.full(cycle.shape, np.nan)
        for member in fit.sample.members():
            found = intervals.margins(fit, member, self._about.band, alpha)
            half[member.slots, member.column] = found
        lower, upper = (
            fit.sample.to_rows(cycle - half),
            fit.sample.to_rows(cycle + half),
        )
        return fit.sample.container.side_by_side({"lower": lower, "upper": upper})

    def summary(self) -> "Summary":
        """Summarize the settings, the sample and the cycle.

        Returns
        -------
        Summary
            It prints, shows in a notebook, and has ``as_text``, ``as_html``,
            ``as_latex`` and ``as_csv``.
        """
        return summary.sheet(self._fit, self._about).summary()

    def plot(
        self, *, recessions: bool | pd.DataFrame = False, alpha: float | None = None
    ) -> "Figure":
        """Draw the decomposition of up to 12 series.

        Parameters
        ----------
        recessions : bool or DataFrame, default False
            True shades the NBER's recessions in the United States. A table with the
            columns ``peak`` and ``trough`` shades others.
        alpha : float, optional
            Draw the band of ``conf_int(alpha)``.

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        check_count(len(self._fit.sample))
        return plots.decomposition(self._fit, self._about, recessions, alpha)

    def plot_response(self, *, at: Any = None) -> "Figure":
        """Draw the gain and phase against the ideal band.

        Parameters
        ----------
        at : date or int, optional
            As in `weights`.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. It leaves out the phase where the gain is near zero.
        """
        return plots.response(self._fit, self._about, at)

    def plot_spectrum(self) -> "Figure":
        """Draw the periodograms of up to 12 series, before and after filtering.

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        check_count(len(self._fit.sample))
        return plots.spectrum(self._fit, self._about)

    def plot_surface(self, kind: SurfaceKind) -> "Figure":
        """Draw a `surface` as a map.

        Parameters
        ----------
        kind : {"weights", "gain", "phase", "shift"}
            What to draw.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. It leaves out the phase and shift where the gain is near zero.
        """
        return plots.surface(self._fit, self._about, kind)

    def save_report(
        self, path: str | os.PathLike[str], *, recessions: bool | pd.DataFrame = False
    ) -> None:
        """Write a report as one HTML file that needs no network.

        Parameters
        ----------
        path : str or path
            The file, which is replaced only once the report is complete.
        recessions : bool or DataFrame, default False
            As in `plot`.
        """
        write_whole({Path(path).expanduser(): self._report(recessions)})

    def _report(self, recessions: bool | pd.DataFrame = False) -> bytes:
        return report.html(self._fit, self._about, recessions).encode()
