"""The steps around a kernel: regression, padding, detrending and gaps."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tsfilters.dates.bands import MIN_PERIOD, longest_cutoff
from tsfilters.kernels.autoregression import Padding
from tsfilters.kernels.base import Kernel, KernelResult, LinearFilter
from tsfilters.kernels.block import Block
from tsfilters.kernels.detrend import Trend, detrended
from tsfilters.kernels.gaps import by_pattern, interpolated
from tsfilters.support.messages import option_name
from tsfilters.support.typing import Array, Mask

# Many short series go through one matrix product: up to this length, and from
# this many columns for each date.
DENSE_MAX_NOBS = 600
DENSE_COLUMNS_PER_DATE = 3
# Padding is cut to this many times the length of the data, whatever the band.
MAX_PADDING = 10


@dataclass(eq=False)
class Pipeline:
    """A kernel and the steps that surround it.

    The regression of a formula is removed first. What is left is padded, then
    detrended, then filtered. A low-pass filter keeps in its cycle what those steps
    remove. `band` is the ideal band against which the filter is measured.
    """

    kernel: Kernel
    detrend: Trend | None = None
    padding: Padding | None = None
    band: tuple[float, float] = (MIN_PERIOD, 32)

    @property
    def lowpass(self) -> bool:
        """Whether the cycle holds the longest periods, and so the level."""
        return self.band[1] == math.inf

    def padded(self, order: int, nobs: int) -> "Pipeline":
        """Return the pipeline with forecasts for twice the longest period kept."""
        length = min(math.ceil(2 * longest_cutoff(self.band)), MAX_PADDING * nobs)
        return replace(self, padding=Padding(order, max(length, *self.kernel.lost)))

    @property
    def lost(self) -> tuple[int, int]:
        """The number of dates without a cycle at the start and at the end."""
        return (0, 0) if self.padding else self.kernel.lost

    @property
    def has_noise(self) -> bool:
        """Whether the shortest periods are kept out of the cycle."""
        return self.lowpass or self.kernel.highpass() != self.kernel

    def check_nobs(self, n: int) -> str | None:
        """Say why a series of `n` observations cannot be filtered, if so."""
        padding = self.padding
        if padding is None:
            return self.kernel.check_nobs(n)
        if n < padding.min_nobs:
            return (
                f"extending it with an AR({padding.order}) needs at least "
                f"{padding.min_nobs}. Give {option_name('extend')} a lower order, or "
                "use more data."
            )
        # Padding can move the Fourier frequencies out of a narrow band.
        return self.kernel.check_nobs(n) or self.kernel.check_nobs(
            n + 2 * padding.length
        )

    def can_exclude(self, excluded: Mask) -> bool:
        """Tell whether enough observations remain without these dates."""
        least = self.padding.min_nobs if self.padding else 3
        remain = np.count_nonzero(~excluded)
        return bool(remain >= least) and self.kernel.can_exclude(excluded)

    def fit(self, block: Block) -> KernelResult:
        """Return the cycle of each series, at its unused dates too, and estimates."""
        residuals = block.residuals()
        if isinstance(self.kernel, LinearFilter):
            cycle = self._apply_fixed(self.kernel, residuals)
            if self.lowpass and block.design is not None:
                cycle += block.filled() - residuals.values
            return KernelResult(cycle)
        # A model is estimated on the data alone, and never on their padding.
        outcome = self.kernel.fit(
            residuals.with_values(detrended(residuals.values, self.detrend))
        )
        if self.padding is None:
            return outcome
        at_estimates = partial(self.kernel.apply_fitted, fitted=outcome.fitted)
        return outcome._replace(cycle=self._filter(at_estimates, residuals))

    def highpass(self, block: Block, cycle: Array) -> Array:
        """Return the data less the trend, which is the cycle and the noise."""
        if self.lowpass:
            return np.where(np.isnan(cycle), np.nan, block.filled())
        if not self.has_noise:
            return cycle
        return replace(self, kernel=self.kernel.highpass()).fit(block).cycle

    def matrix(self, series: Block) -> Array:
        """Return the matrix of all the steps, with the padding fitted to one series.

        Column s is what the steps make of a series that is 1 at s, and otherwise 0.
        """
        impulses = Block(np.eye(len(series)), design=series.design)
        if series.unused is not None:
            unused = np.broadcast_to(series.unused, impulses.values.shape)
            values = interpolated(impulses.values, unused)
            impulses = Block(values, unused, series.excluded, series.design)
        padding = self.padding
        if padding is not None:
            padding = padding.fit(series.residuals().values, series.excluded)
        return replace(self, padding=padding).fit(impulses).cycle

    def _apply_fixed(self, kernel: LinearFilter, block: Block) -> Array:
        x = block.values
        if block.unused is not None and kernel.handles_missing:
            return self._solve_gaps(kernel, block, block.unused)
        if self._use_dense_matrix(x.shape):
            matrix = self._filter(kernel.apply, Block(np.eye(len(x))))
            return (x.T @ matrix.T).T if x.flags.f_contiguous else matrix @ x
        return self._filter(kernel.apply, block)

    def _solve_gaps(self, kernel: LinearFilter, block: Block, unused: Mask) -> Array:
        """Filter together the series that have the same unused dates."""
        out = np.empty_like(block.values)
        padding = self.padding and self.padding.fit(block.values, block.excluded)
        for columns in by_pattern(unused):
            dates, pipeline = unused[:, columns[0]], self
            if padding is not None:
                dates = np.pad(dates, padding.length)
                pipeline = replace(self, padding=padding.of_columns(columns))
            chosen = kernel.with_missing(dates) if dates.any() else kernel
            out[:, columns] = pipeline._apply_fixed(
                chosen, Block(block.values[:, columns])
            )
        return out

    def _use_dense_matrix(self, shape: tuple[int, ...]) -> bool:
        """Tell whether one matrix can and should stand for all the steps.

        Padding is fitted to each series. A moving average is faster as it is. A
        one-sided filter must give the same digits whatever follows, which a product
        over the whole sample would not.
        """
        n, count = shape
        if count < DENSE_COLUMNS_PER_DATE * n or n > DENSE_MAX_NOBS:
            return False
        return not (self.padding or self.kernel.one_sided or self.kernel.lost[0] > 1)

    def _filter(self, apply: Callable[[Array], Array], block: Block) -> Array:
        """Pad, detrend, filter, and cut the padding off."""
        x, padding = block.values, self.padding
        if padding is not None:
            x = padding.fit(x, block.excluded).apply(x)
        residuals = detrended(x, self.detrend)
        cycle = apply(residuals)
        if self.lowpass and self.detrend:
            cycle += x - residuals
        if padding is not None:
            return cycle[padding.length : padding.length + len(block)]
        return cycle
