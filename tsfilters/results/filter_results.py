"""The results of a filter."""

import os
from collections.abc import Hashable
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Generic

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsfilters.analysis import estimates, intervals
from tsfilters.analysis.latest import ALPHA, latest, latest_table
from tsfilters.analysis.moments import moments
from tsfilters.analysis.real_time import RealTime
from tsfilters.analysis.response import Response, SurfaceKind
from tsfilters.display import fit_report, fit_summary
from tsfilters.display.description import Description, mixed_units
from tsfilters.display.formats.frame import UNITS, ReportFrame, with_names_as_text
from tsfilters.display.plots import figures
from tsfilters.display.plots.axes import check_count
from tsfilters.fitting.decomposition import PARTS, Decomposition
from tsfilters.results.revisions import Revisions
from tsfilters.results.turning_points import Recessions, shading
from tsfilters.series.exclusion import window
from tsfilters.series.selection import selection_by_key
from tsfilters.support.checks import ReadOnly
from tsfilters.support.files import report_path, write_atomically
from tsfilters.support.typing import Array, ComplexArray, Data, Model


class Parts(ReadOnly, Generic[Data, Model]):
    """The members of `FilterResults` that read the stored fit."""

    __iter__ = None  # Without this, __getitem__ would be tried with 0, 1, ...

    def __init__(self, model: Model, fit: Decomposition) -> None:
        self.model = model
        self._fit = fit
        self._frozen = True

    def __repr__(self) -> str:
        count = len(self._fit.sample)
        return (
            f"<{type(self).__name__}: {self._description.title}, {count} series, "
            f"{self.nobs} obs.>"
        )

    def __getitem__(self, key: Hashable) -> Any:
        chosen = selection_by_key(self._fit.sample, key)
        return type(self)(self.model, self._fit.select(chosen))

    @cached_property
    def _description(self) -> Description:
        model: Any = self.model
        return model._description()

    def _labelled(self, grid: Array) -> Data:
        """Return a copy of a grid that is no part of the data, labelled as they are."""
        sample = self._fit.sample
        return sample.container.wrap(sample.to_rows(grid).copy("K"), "other")

    def _one_or_each(self, found: pd.Series | pd.DataFrame) -> Any:
        """Return what has an entry for each series or, for one series, that entry."""
        if not self._fit.sample.is_one_series:
            return with_names_as_text(found) if found.ndim == 2 else found
        return found.iloc[:, 0] if found.ndim == 2 else found.tolist()[0]

    @property
    def observed(self) -> Data:
        """The data; where logs were taken, 100 times their logarithm."""
        return self._fit.labelled("observed")

    @property
    def trend(self) -> Data:
        """The periods above `high`, and whatever was removed before filtering."""
        return self._fit.labelled("trend")

    @property
    def trend_level(self) -> Data:
        """The trend in the data's own units: exp(trend / 100) where logs were taken."""
        return self._fit.labelled("trend_level")

    @property
    def cycle(self) -> Data:
        """The periods from `low` to `high`."""
        return self._fit.labelled("cycle")

    @property
    def noise(self) -> Data:
        """The periods below `low`, which are zero for a high-pass filter."""
        return self._fit.labelled("noise")

    @property
    def nobs(self) -> int:
        """The length of the longest series, from its first value to its last."""
        return max(len(batch.block) for batch in self._fit.sample.batches)

    @cached_property
    def _params(self) -> pd.DataFrame:
        return estimates.table_by_series(self._fit, attrgetter("params"))

    @property
    def params(self) -> Any:
        """What the filter estimated: a Series or, for several series, a DataFrame.

        These are the coefficients of the Hamilton, Beveridge-Nelson and
        unobserved-components filters, and the passes of the boosted HP filter. For
        the other filters it is empty.
        """
        return self._one_or_each(self._params).copy()

    @cached_property
    def _regressions(self) -> dict[Hashable, Any]:
        # This loads statsmodels, which takes a second.
        from tsfilters.formula.regression import regression_results

        sample = self._fit.sample
        return {
            sample.key(series): regression_results(sample, series)
            for series in sample.all_series()
        }

    @property
    def regression(self) -> Any:
        """The OLS results of a formula's right side, or None if there was none.

        For several series it is a dict, whose keys select them as in ``res[key]``.
        """
        if self._fit.sample.regressors is None:
            return None
        found = dict(self._regressions)
        return found.popitem()[1] if self._fit.sample.is_one_series else found

    def to_frame(self) -> pd.DataFrame:
        """Put the parts side by side.

        Returns
        -------
        DataFrame
            The columns ``observed``, ``trend``, ``cycle`` and ``noise``, on the index
            of the input. For a table, each of them holds a column for each series.
        """
        parts = {part: self._fit.rows(part) for part in PARTS}
        return with_names_as_text(self._fit.sample.container.side_by_side(parts))


if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Responses(Parts[Data, Model]):
    """The members of `FilterResults` that describe the filter by frequency."""

    @cached_property
    def _response(self) -> Response:
        return Response(self._fit)

    @cached_property
    def _middle(self) -> pd.DataFrame:
        return self._response.gain_and_phase(self._response.position(None), self.nobs)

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

    def weights(self, at: Any = None) -> Any:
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
        return figures.response(self._fit, self._description, at)

    def plot_spectrum(self) -> "Figure":
        """Draw the periodograms of up to 12 series, before and after filtering.

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        check_count(len(self._fit.sample))
        return figures.spectrum(self._fit, self._description)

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
        return figures.surface(self._fit, self._description, kind)


if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from statsmodels.iolib.summary import Summary


class FilterResults(Responses[Data, Model]):
    """The trend, cycle and noise of some series, and how the filter found them.

    The ``fit`` method of a filter returns this object. It is read-only. It stores the
    cycle and the estimates, and computes all else when it is asked for. The parts have
    the type, shape and labels of the input, and ``observed == trend + cycle + noise``
    wherever the cycle exists.

    With several series, the weights and all that follows from them are those of
    the longest. ``res["gdp"]`` gives one column's own results and, in a panel,
    ``res["US"]`` one unit's and ``res["gdp", "US"]`` one series'.

    Attributes
    ----------
    model : Filter
        The filter, with its resolved settings.
    """

    def __getitem__(self, key: Any) -> "FilterResults[Any, Model]":
        return super().__getitem__(key)

    @property
    def latest(self) -> pd.DataFrame:
        """The latest value of each series that is not excluded, one row each.

        The columns are its ``date``, the ``cycle``, and the ``lower`` and ``upper`` end
        of its 90% confidence interval, which are NaN where the filter has none.
        """
        sample = self._fit.sample
        values = [latest(self._fit, series) for series in sample.all_series()]
        return ReportFrame(latest_table(values, sample.short_keys()))

    def moments(
        self,
        reference: Any = None,
        lags: int = 4,
        *,
        start: Any = None,
        end: Any = None,
    ) -> pd.DataFrame:
        """Tabulate the stylised facts of the cycles, without the excluded dates.

        Parameters
        ----------
        reference : label or array_like, optional
            The name of a series, by default the first; in a panel, each unit has its
            own. Or a cycle from elsewhere, which is taken as it is and matched by
            date, so that one unit's cycle serves a whole panel. Of a table with
            several cycles, each series is set against the one of its own name.
        lags : int, default 4
            The number of leads and of lags.
        start, end : date, optional
            The first and last date to use. The cycles are still those of the whole
            sample.

        Returns
        -------
        DataFrame
            One row for each series: ``std``, ``relative_std``, ``autocorr``, and as
            ``corr(k)`` the correlation of x(t + k) with the reference at t.
            Comparisons with the reference use the dates that both have, with a warning
            if that makes ``relative_std`` differ from the ratio of the ``std``. Its
            ``to_latex`` and ``to_csv`` keep the labels as text. Where only some
            series are in logs, ``to_latex`` and ``attrs["units"]`` give their units.
        """
        shown = window(self._fit.sample, start, end)
        table = ReportFrame(moments(self._fit, reference, lags, shown))
        if units := mixed_units(self._fit.sample):
            table.attrs[UNITS] = units
        return table

    def revisions(
        self, start: Any = None, vintages: pd.DataFrame | None = None
    ) -> Revisions[Data]:
        """Measure how later data have changed the latest value.

        The model is fitted again at each date, with its detrending, padding and
        coefficients estimated from the data up to that date.

        Parameters
        ----------
        start : date or int, optional
            The first such date, or its position in each series. The default is
            after ten years (for `UCFilter`, twenty), or half of a shorter series.
        vintages : DataFrame, optional
            The one series as it was published, with a column for each vintage, oldest
            first. The value at a date is then from the first vintage that ends there,
            cut to the model's first date. Logs are taken as for the data.

        Returns
        -------
        Revisions
            The real-time and final values, and their statistics.
        """
        return Revisions(RealTime(self._fit, start, vintages), self._description)

    def conf_int(self, alpha: float = 0.05) -> pd.DataFrame:
        """Give an interval for the cycle.

        For a fixed filter it covers what the same filter (for the Fourier filters
        and CF, the ideal one) would give with unlimited data on both sides, if the
        first differences follow an autoregression. It does not say whether that cycle
        is the economy's. `BNFilter` and `UCFilter` have intervals of their own.

        Parameters
        ----------
        alpha : float, default 0.05
            One less the coverage.

        Returns
        -------
        DataFrame
            The columns ``lower`` and ``upper``, laid out as in `to_frame`, and NaN at
            the excluded dates. A fixed filter refuses over 3,000 observations.
        """
        sample = self._fit.sample
        lower, upper = np.full((2, *self._fit.filled_cycle.shape), np.nan)
        for series in intervals.series_with_intervals(self._fit):
            ends = intervals.bounds(self._fit, series, alpha)
            series.of(lower)[:], series.of(upper)[:] = ends
        by_row = {"lower": sample.to_rows(lower), "upper": sample.to_rows(upper)}
        return with_names_as_text(sample.container.side_by_side(by_row))

    def summary(self) -> "Summary":
        """Summarize the settings, the sample and the cycle.

        Returns
        -------
        Summary
            It prints, shows in a notebook, and has ``as_text``, ``as_html``,
            ``as_latex`` and ``as_csv``.
        """
        return fit_summary.fit_content(self._fit, self._description).summary()

    def plot(
        self,
        *,
        recessions: Recessions = False,
        alpha: float | None = None,
        start: Any = None,
        end: Any = None,
    ) -> "Figure":
        """Draw the decomposition of up to 12 series, with the excluded dates hatched.

        Parameters
        ----------
        recessions : bool, DataFrame or TurningPoints, default False
            True shades the NBER's recessions in the United States. The result of
            `turning_points`, or a table with the columns ``peak`` and ``trough``,
            shades others.
        alpha : float, optional
            Draw the band of ``conf_int(alpha)``. A model with an interval of its own
            shows that of 90% by default.
        start, end : date, optional
            The first and last date to show. The fit is still of the whole sample.

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        fit, sample = self._fit, self._fit.sample
        check_count(len(sample))
        if alpha is None and fit.fitted_to(sample.longest()).cycle_se is not None:
            alpha = ALPHA
        if alpha is not None:
            intervals.series_with_intervals(fit)  # It refuses or warns.
        spans, shown = shading(recessions, sample), window(sample, start, end)
        return figures.decomposition(fit, self._description, spans, alpha, shown)

    def save_report(
        self, path: str | os.PathLike[str], *, recessions: Recessions = False
    ) -> None:
        """Write a report as one HTML file that needs no network.

        Parameters
        ----------
        path : str or path
            The file. It replaces an earlier HTML page, once the report is complete,
            but no other file and none that is read-only.
        recessions : bool, DataFrame or TurningPoints, default False
            As in `plot`.
        """
        target = report_path(path)
        write_atomically({target: self._report(recessions)})

    def _report(self, recessions: Recessions, past: Revisions | None = None) -> bytes:
        spans = shading(recessions, self._fit.sample)
        real_time = None if past is None else past._past
        return fit_report.html(self._fit, self._description, spans, real_time).encode()
