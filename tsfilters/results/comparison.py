"""Several filters on one series."""

import os
from typing import TYPE_CHECKING, Any

import pandas as pd

from tsfilters.display.comparison import (
    DescribedFits,
    comparison_content,
    comparison_html,
    cycles_figure,
)
from tsfilters.display.formats.frame import ReportFrame, with_names_as_text
from tsfilters.results.turning_points import Recessions, shading
from tsfilters.series.exclusion import window
from tsfilters.support.checks import ReadOnly
from tsfilters.support.files import report_path, write_atomically
from tsfilters.support.messages import listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from statsmodels.iolib.summary import Summary


class Comparison(ReadOnly):
    """The cycles that several filters find in one series. Make it with `compare`."""

    def __init__(self, compared: DescribedFits) -> None:
        self._compared, self._numbers = compared, compared.numbers
        self._sample = compared.numbers.sample
        self._frozen = True

    def __repr__(self) -> str:
        return f"<Comparison of {listing(self._numbers.labels)}>"

    def _part(self, part: str) -> pd.DataFrame:
        values = self._sample.to_rows(self._numbers.grid(part))
        index, labels = self._sample.container.index, self._numbers.labels
        return with_names_as_text(pd.DataFrame(values, index.view(), labels.view()))

    @property
    def cycles(self) -> pd.DataFrame:
        """One column for each filter, on the index of the data."""
        return self._part("cycle")

    @property
    def trends(self) -> pd.DataFrame:
        """The trends, laid out like `cycles`; with logs, 100 times their logarithm."""
        return self._part("trend")

    @property
    def latest(self) -> pd.DataFrame:
        """The latest value of each filter that is not excluded, one row each.

        The columns are its ``date``, the ``cycle``, the ``lower`` and ``upper`` end of
        its 90% interval, and the ``rms_revision`` and ``mean_revision`` that later data
        made to such values in the past. They are NaN where a filter has no such figure.
        """
        return ReportFrame(self._numbers.latest_table.copy())

    @property
    def table(self) -> pd.DataFrame:
        """One row for each filter, without the excluded dates.

        The columns are ``nobs``, ``std``, ``leakage`` and ``compression`` for white
        noise against the common band, and ``corr(label)`` with each filter. A target
        adds ``error_mean``, ``error_std``, ``target_corr``, ``r_squared`` and
        ``std_error`` on the filter's own sample, and again, led by ``common_``, on the
        dates that all the filters have.
        """
        numbers = self._numbers
        correlations = numbers.correlations().add_prefix("corr(").add_suffix(")")
        parts = [numbers.sizes(), numbers.white_noise_leakage(), correlations]
        if numbers.target is not None:
            parts.append(numbers.scores(common=False))
            parts.append(numbers.scores(common=True).add_prefix("common_"))
        return ReportFrame(pd.concat(parts, axis=1))

    def summary(self) -> "Summary":
        """Summarize the comparison.

        Returns
        -------
        Summary
            Each filter's resolved settings, latest value and statistics.
        """
        return comparison_content(self._compared).summary()

    def plot(
        self, *, recessions: Recessions = False, start: Any = None, end: Any = None
    ) -> "Figure":
        """Draw the cycles, and the target if there is one, over one another.

        Parameters
        ----------
        recessions : bool, DataFrame or TurningPoints, default False
            As in `FilterResults.plot`.
        start, end : date, optional
            The first and last date to show.

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        spans, shown = (
            shading(recessions, self._sample),
            window(self._sample, start, end),
        )
        return cycles_figure(self._compared, spans, shown)

    def save_report(
        self, path: str | os.PathLike[str], *, recessions: Recessions = False
    ) -> None:
        """Write a report as one HTML file, which opens with the latest values.

        Parameters
        ----------
        path : str or path
            The file, as in `FilterResults.save_report`.
        recessions : bool, DataFrame or TurningPoints, default False
            As in `FilterResults.plot`.
        """
        target = report_path(path)
        write_atomically({target: self._report(recessions)})

    def _report(self, recessions: Recessions) -> bytes:
        return comparison_html(
            self._compared, shading(recessions, self._sample)
        ).encode()
