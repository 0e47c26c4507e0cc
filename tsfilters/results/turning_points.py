"""The peaks and troughs of a series."""

from typing import TYPE_CHECKING, TypeAlias

import pandas as pd

from tsfilters.analysis.turns import PEAK, TROUGH, Chronology, concordance
from tsfilters.display.figures import recession_spans
from tsfilters.display.report_frame import ReportFrame
from tsfilters.display.time_plots import Spans
from tsfilters.display.turning_points import turns_content, turns_figure
from tsfilters.series.sample import Sample
from tsfilters.support.checks import ReadOnly

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from statsmodels.iolib.summary import Summary


class TurningPoints(ReadOnly):
    """The peaks and troughs of one series. Make it with `turning_points`."""

    def __init__(self, chronology: Chronology) -> None:
        self._found = chronology
        self._frozen = True

    @property
    def peaks(self) -> pd.Index:
        """The dates of the peaks; for undated data, their labels or positions."""
        return self._found.dates(self._found.positions(PEAK))

    @property
    def troughs(self) -> pd.Index:
        """The dates of the troughs; for undated data, their labels or positions."""
        return self._found.dates(self._found.positions(TROUGH))

    @property
    def phases(self) -> pd.DataFrame:
        """One row for each complete expansion or contraction.

        The columns are ``phase``, ``start``, ``end``, ``duration`` in observations,
        and ``amplitude``, the change from start to end.
        """
        return ReportFrame(self._found.phases())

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
        return pd.Series(concordance(self._found, other._found), name="concordance")

    def summary(self) -> "Summary":
        """Summarize the turning points.

        Returns
        -------
        Summary
            The rules, each turn with the phase that it ends, and the mean phases.
        """
        return turns_content(self._found).summary()

    def plot(self) -> "Figure":
        """Draw the series with its turns marked and its contractions shaded.

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        return turns_figure(self._found)


Recessions: TypeAlias = bool | pd.DataFrame | TurningPoints


def shading(recessions: Recessions, sample: Sample) -> Spans:
    """Return the spans that a figure of a sample shades as recessions."""
    if not isinstance(recessions, TurningPoints):
        return recession_spans(recessions, sample)
    if not recessions._found.sample.timeline.dated:
        raise ValueError(
            "These turning points have no dates, so they cannot be shaded. Find them "
            "on a series with dates."
        )
    return recession_spans(recessions._found.contractions(), sample)
