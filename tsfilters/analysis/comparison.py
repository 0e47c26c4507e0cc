"""The cycles that several filters find in one series, and how they relate."""

from collections.abc import Hashable, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from tsfilters.analysis.latest import latest, latest_table, past_revisions
from tsfilters.analysis.response import Response
from tsfilters.analysis.spectrum import white_noise_leakage
from tsfilters.analysis.statistics import correlation, fit_statistics, std
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import Sample
from tsfilters.support.progress import progress
from tsfilters.support.typing import Array


class ComparedFits:
    """Several fits of one series, a common band, and perhaps the true cycle by slot."""

    def __init__(
        self,
        sample: Sample,
        fits: Mapping[Hashable, Decomposition],
        band: tuple[float, float],
        target: Array | None,
    ) -> None:
        self.sample, self.fits, self.band, self.target = sample, fits, band, target
        self.series = sample.longest()
        self.labels = pd.Index(list(fits), tupleize_cols=False)
        # Statistics leave out the excluded dates.
        self._cycles = self._columns([fit.included_cycle for fit in fits.values()])

    def _columns(self, grids: list[Array]) -> Array:
        return np.column_stack([grid[:, self.series.column] for grid in grids])

    def grid(self, part: str) -> Array:
        """Return one part by slot, with a column for each filter."""
        return self._columns([fit.grid(part) for fit in self.fits.values()])

    def sizes(self) -> pd.DataFrame:
        """Return the number of values and the standard deviation of each cycle."""
        counts = (~np.isnan(self._cycles)).sum(axis=0)
        return pd.DataFrame({"nobs": counts, "std": std(self._cycles)}, self.labels)

    def white_noise_leakage(self) -> pd.DataFrame:
        """Return each filter's leakage and compression against the common band."""
        rows = [
            white_noise_leakage(Response(fit), self.band) for fit in self.fits.values()
        ]
        return pd.DataFrame(rows, self.labels)

    def correlations(self) -> pd.DataFrame:
        """Return the correlation of each pair of cycles."""
        rows = [correlation(self._cycles, cycle[:, None]) for cycle in self._cycles.T]
        return pd.DataFrame(rows, self.labels, self.labels)

    def scores(self, *, common: bool) -> pd.DataFrame:
        """Score the cycles against the target, on their own or the common dates."""
        assert self.target is not None
        target = self.target[:, 0]
        if common:
            target = np.where(np.isnan(self._cycles).any(axis=1), np.nan, target)
        rows = [fit_statistics(cycle, target) for cycle in self._cycles.T]
        return pd.DataFrame(rows, self.labels)

    @cached_property
    def latest_table(self) -> pd.DataFrame:
        """The latest value of each cycle, with its interval and its past revisions."""
        values, revisions = [], []
        for fit in progress(list(self.fits.values()), "Measuring revisions"):
            series = fit.sample.longest()
            values.append(latest(fit, series))
            past = values[-1] and past_revisions(fit, series)
            revisions.append(
                (past.statistics.rms, past.statistics.mean)
                if past
                else (np.nan, np.nan)
            )
        table = latest_table(values, self.labels)
        table[["rms_revision", "mean_revision"]] = revisions
        return table
