"""The real-time values of a filter, beside its final ones."""

from typing import TYPE_CHECKING, Any, Generic

import pandas as pd

from tsfilters.analysis.real_time import RealTime, RevisionStatistics
from tsfilters.display.description import Description
from tsfilters.display.formats.frame import ReportFrame
from tsfilters.display.plots.axes import check_count
from tsfilters.display.revisions import revisions_content, revisions_figure
from tsfilters.series.exclusion import window
from tsfilters.support.checks import ReadOnly
from tsfilters.support.typing import Array, Data

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from statsmodels.iolib.summary import Summary


class Revisions(ReadOnly, Generic[Data]):
    """The cycle as it was known at each date, beside its full-sample value.

    A revision is the final value less the real-time one. Make this object with
    `FilterResults.revisions`.
    """

    def __init__(self, past: RealTime, description: Description) -> None:
        self._past, self._description, self._sample = past, description, past.fit.sample
        self._frozen = True

    def __repr__(self) -> str:
        return f"<Revisions: {self._description.title}, {len(self._sample)} series>"

    def _labelled(self, grid: Array) -> Data:
        return self._past.fit.wrap(self._sample.to_rows(grid).copy(), "cycle")

    @property
    def realtime(self) -> Data:
        """The last value of the model fitted up to each date; NaN before `start`.

        With vintages it is from the data as first published, and NaN at a date at
        which no vintage ends.
        """
        return self._labelled(self._past.realtime)

    @property
    def quasi_realtime(self) -> Data:
        """The same from today's data cut at each date, as `realtime` is by default."""
        return self._labelled(self._past.quasi_realtime)

    @property
    def final(self) -> Data:
        """The full-sample cycle at the dates of `realtime`."""
        return self._labelled(self._past.final)

    @property
    def table(self) -> pd.DataFrame:
        """One row for each series, without the excluded dates.

        The columns are ``nobs``; the ``mean`` and root mean square (``rms``) of the
        revisions; ``relative_rms``, over the final cycle's standard deviation;
        ``corr``, of real-time with final values; and the share with the ``same_sign``.
        """
        all_series = list(self._sample.all_series())
        rows = [tuple(self._past.revision_statistics(series)) for series in all_series]
        return ReportFrame(
            rows, self._sample.key_index(), list(RevisionStatistics._fields)
        )

    def summary(self) -> "Summary":
        """Summarize the revisions.

        Returns
        -------
        Summary
            The filter's settings and the statistics of `table`. With vintages, it
            splits the revision into the parts due to the data and to the filter.
        """
        return revisions_content(self._past, self._description).summary()

    def plot(self, *, start: Any = None, end: Any = None) -> "Figure":
        """Draw the real-time and final cycles.

        Parameters
        ----------
        start, end : date, optional
            The first and last date to show.

        Returns
        -------
        matplotlib.figure.Figure
            A panel for each series, of which there may be 12.
        """
        check_count(len(self._sample))
        shown = window(self._sample, start, end)
        return revisions_figure(self._past, self._description, shown)
