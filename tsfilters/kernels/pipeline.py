"""The steps around a kernel: regression, padding, detrending and gaps."""

from dataclasses import dataclass, replace

import numpy as np

from tsfilters.kernels.autoregression import Padding
from tsfilters.kernels.detrend import Trend, detrended, regression_fit
from tsfilters.kernels.gaps import by_pattern, interpolated, onto_observed
from tsfilters.kernels.operator import Operator
from tsfilters.support.arrays import Array, Mask

# Many short series go through one matrix product: up to this length, and from
# this many columns for each date.
DENSE_LONGEST = 600
DENSE_COLUMNS_PER_DATE = 3


@dataclass(frozen=True, eq=False)
class Block:
    """Series of one length, side by side, with straight lines across their gaps.

    A block with regressors in `design` has the same gaps in every column.
    """

    values: Array
    gaps: Mask | None = None
    design: Array | None = None

    def columns(self, chosen: list[int]) -> "Block":
        """Return some of the series."""
        gaps = None if self.gaps is None else self.gaps[:, chosen]
        any_gap = gaps is not None and gaps.any()
        return Block(self.values[:, chosen], gaps if any_gap else None, self.design)

    def head(self, n: int) -> "Block":
        """Return the first `n` dates. No column may have a gap at the last."""
        return Block(
            self.values[:n],
            None if self.gaps is None else self.gaps[:n],
            None if self.design is None else self.design[:n],
        )

    def residuals(self) -> Array:
        """Return the values less their regression on the design, if there is one."""
        if self.design is None:
            return self.values
        if self.gaps is None:
            rows = np.ones(len(self.values), dtype=bool)
            return self.values - regression_fit(self.values, self.design, rows)
        fit = regression_fit(self.values, self.design, ~self.gaps[:, 0])
        return interpolated(self.values - fit, self.gaps)

    def filled(self) -> Array:
        """Return the values, with the regression's part in place at the gaps."""
        if self.design is None or self.gaps is None:
            return self.values
        fit = regression_fit(self.values, self.design, ~self.gaps[:, 0])
        return np.where(self.gaps, fit + self.residuals(), self.values)


@dataclass(frozen=True, eq=False)
class Pipeline:
    """A kernel and the steps that surround it.

    A low-pass filter keeps in its cycle what the other steps remove.
    """

    operator: Operator
    detrend: Trend | None = None
    padding: Padding | None = None
    lowpass: bool = False

    @property
    def lost(self) -> tuple[int, int]:
        """The number of dates without a cycle at the start and at the end."""
        return (0, 0) if self.padding else self.operator.lost

    def objection(self, n: int) -> str | None:
        """Say why a series of `n` observations cannot be filtered, if so."""
        padding = self.padding
        if padding and n < padding.min_nobs:
            return (
                f"extending it with an AR({padding.order}) needs at least "
                f"{padding.min_nobs}. Give extend= a lower order, or use more data."
            )
        # Padding can move the Fourier frequencies out of a narrow band.
        return self.operator.objection(n) or (
            self.operator.objection(n + 2 * padding.length) if padding else None
        )

    def cycle(self, block: Block) -> Array:
        """Return the cycle of each series, also at its gaps."""
        if block.gaps is None or not self.operator.solves_gaps:
            out = self._filter(block.residuals())
        else:
            out, residuals = np.empty_like(block.values), block.residuals()
            for columns in by_pattern(block.gaps):
                gaps = block.gaps[:, columns[0]]
                out[:, columns] = self._through(gaps)._filter(residuals[:, columns])
        if self.lowpass and block.design is not None:
            out += block.filled() - block.residuals()
        return out

    def highpass(self, block: Block, cycle: Array) -> Array:
        """Return the data less the trend, which is the cycle and the noise."""
        if self.lowpass:
            return np.where(np.isnan(cycle), np.nan, block.filled())
        operator = self.operator.highpass()
        if operator == self.operator:
            return cycle
        return replace(self, operator=operator).cycle(block)

    def fitted(self, block: Block) -> Operator:
        """Return the kernel with the estimates that it makes from these series."""
        return self.operator.fit(detrended(block.residuals(), self.detrend))

    def rows(self, series: Block, dates: list[int]) -> Array:
        """Return the weights of one series' observations at each of some dates."""
        n, operator = len(series.values), self.fitted(series)
        if series.gaps is None:
            return np.array([operator.row(n, t) for t in dates])
        gaps = series.gaps[:, 0]
        operator = operator.through(gaps)
        return np.array([onto_observed(operator.row(n, t), gaps) for t in dates])

    def matrix(self, series: Block) -> Array:
        """Return the matrix of all the steps, with the padding fitted to one series."""
        unit: Array = np.eye(len(series.values))
        gaps = series.gaps
        if gaps is not None:
            gaps = np.broadcast_to(gaps, unit.shape)
            unit = interpolated(unit, gaps)
        padding = self.padding and self.padding.fit(series.residuals())
        return replace(self, padding=padding).cycle(Block(unit, gaps, series.design))

    def _through(self, gaps: Mask) -> "Pipeline":
        if not gaps.any():
            return self
        padded = np.pad(gaps, self.padding.length) if self.padding else gaps
        return replace(self, operator=self.operator.through(padded))

    def _filter(self, x: Array) -> Array:
        (n, k), operator = x.shape, self.operator
        if self.padding:
            start = self.padding.length
            if operator.estimated:
                operator = self.fitted(Block(x))
            return self._detrend_and(operator, self.padding.apply(x))[start : start + n]
        if k >= DENSE_COLUMNS_PER_DATE * n and n <= DENSE_LONGEST and self._dense:
            matrix = self._detrend_and(operator, np.eye(n))
            return (x.T @ matrix.T).T if x.flags.f_contiguous else matrix @ x
        return self._detrend_and(operator, x)

    @property
    def _dense(self) -> bool:
        """Whether one matrix can and should stand for the kernel.

        A moving average is faster as it is. A one-sided filter must give the same
        digits whatever follows, which a product over the whole sample would not.
        """
        operator = self.operator
        return not (operator.estimated or operator.one_sided or operator.lost[0] > 1)

    def _detrend_and(self, operator: Operator, x: Array) -> Array:
        residuals = detrended(x, self.detrend)
        out = operator.apply(residuals)
        if self.lowpass and self.detrend:
            out += x - residuals
        return out
