"""The peaks and troughs of a series."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from tsfilters.analysis.chronology import PEAK, TROUGH, Chronology, concordance
from tsfilters.display.formats.frame import ReportFrame
from tsfilters.display.plots.axes import check_count
from tsfilters.display.plots.figures import recession_spans
from tsfilters.display.plots.time_domain import Spans
from tsfilters.display.turning_points import turns_content, turns_figure
from tsfilters.series.sample import Sample
from tsfilters.series.selection import selection_by_key, subsample
from tsfilters.support.checks import ReadOnly
from tsfilters.support.messages import quoted

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from statsmodels.iolib.summary import Summary


class TurningPoints(ReadOnly):
    """The peaks and troughs of one or more series. Make it with `turning_points`.

    Of a panel or a table, ``turns["USA"]`` gives one unit's or one column's own.
    """

    __iter__ = None  # Without this, __getitem__ would be tried with 0, 1, ...

    def __init__(self, sample: Sample) -> None:
        self._sample = sample
        self._chronologies = [Chronology(sample, s) for s in sample.all_series()]
        self._frozen = True

    def __repr__(self) -> str:
        counts = f"{len(self.peaks)} peaks and {len(self.troughs)} troughs"
        return f"<TurningPoints: {counts} in {len(self._sample)} series>"

    def __getitem__(self, key: Hashable) -> "TurningPoints":
        return TurningPoints(
            subsample(self._sample, selection_by_key(self._sample, key))
        )

    def _only(self, purpose: str) -> Chronology:
        if len(self._sample) > 1:
            key = quoted(self._sample.short_key(self._chronologies[0].series))
            raise ValueError(
                f"{purpose} takes the turning points of one series, but there are "
                f"{len(self._sample)}. Select one, as in turns[{key}]."
            )
        return self._chronologies[0]

    def _stacked(self, tables: list[Any]) -> Any:
        """Return one series' table, or those of several under their keys."""
        if len(tables) == 1:
            return tables[0]
        keys = self._sample.short_keys()
        return pd.concat(tables, keys=keys, names=keys.names)

    def _dates(self, sign: int) -> pd.Index:
        dates = [c.dates(c.positions(sign)) for c in self._chronologies]
        return self._stacked([pd.Series(sign, index) for index in dates]).index

    @property
    def peaks(self) -> pd.Index:
        """The dates of the peaks; for undated data, their labels or positions.

        For several series it is a MultiIndex of the series and the date.
        """
        return self._dates(PEAK)

    @property
    def troughs(self) -> pd.Index:
        """The dates of the troughs, laid out like `peaks`."""
        return self._dates(TROUGH)

    @property
    def in_recession(self) -> Any:
        """Whether each date is in a recession, on the index of the data.

        It is True from the date after a peak through the next trough, or through the
        end of the sample, and also up to a trough that is the first turn. It is False
        outside a series' span. For several columns it is a DataFrame.
        """
        sample = self._sample
        grid = np.zeros(sample.grid.shape)
        for chronology in self._chronologies:
            chronology.series.of(grid)[:] = chronology.in_recession()
        values, index = sample.to_rows(grid) == 1, sample.container.index.view()
        if values.shape[1] == 1:
            return pd.Series(values[:, 0], index, name="in_recession")
        return pd.DataFrame(values, index, sample.container.names.view())

    @property
    def phases(self) -> pd.DataFrame:
        """One row for each complete expansion or contraction.

        The columns are ``phase``, ``start``, ``end``, ``duration`` in observations,
        and ``amplitude``, the change from start to end.
        """
        return ReportFrame(self._stacked([c.phases() for c in self._chronologies]))

    def concordance(self, other: "TurningPoints") -> pd.Series:
        r"""Measure how often two series are in the same phase.

        Parameters
        ----------
        other : TurningPoints
            Those of another series, of the same frequency.

        Returns
        -------
        Series
            ``index``, the share of the common dates on which both expand or both
            contract; the share ``expected`` of unrelated series; the ``correlation``
            of the two states; and ``t`` and ``pvalue``, which test that it is zero.

        Notes
        -----
        The state :math:`S_t` is 1 from the date after a trough through the next peak.
        The test divides the covariance of the states by :math:`\sqrt{V / n}`, where

        .. math::

            V = \gamma_x(0) \gamma_y(0) + 2 \sum_{j=1}^{L}
            \left(1 - \frac{j}{L + 1}\right) \gamma_x(j) \gamma_y(j),

        :math:`\gamma` are their autocovariances, and :math:`L` is 1.5 years.
        """
        if not isinstance(other, TurningPoints):
            raise TypeError(
                f"concordance takes TurningPoints, not {type(other).__name__}. "
                "Pass turning_points(series)."
            )
        pair = self._only("concordance"), other._only("concordance")
        return pd.Series(concordance(*pair), name="concordance")

    def summary(self) -> "Summary":
        """Summarize the turning points.

        Returns
        -------
        Summary
            The rules, each turn with the phase that it ends, and the mean phases.
            For several series, a row each with its recessions and its latest turn.
        """
        return turns_content(self._chronologies).summary()

    def plot(self) -> "Figure":
        """Draw up to 12 series, with turns marked and contractions shaded.

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        check_count(len(self._sample))
        return turns_figure(self._chronologies)


Recessions: TypeAlias = bool | pd.DataFrame | TurningPoints


def shading(recessions: Recessions, sample: Sample) -> Spans:
    """Return the spans that a figure of a sample shades as recessions."""
    if not isinstance(recessions, TurningPoints):
        return recession_spans(recessions, sample)
    if not recessions._sample.timeline.dated:
        raise ValueError(
            "These turning points have no dates, so they cannot be shaded. Find them "
            "on a series with dates."
        )
    return recession_spans(recessions._only("recessions=").contractions(), sample)
