"""What a kernel is given: series of one length, as plain arrays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tsfilters.kernels.design import Design
from tsfilters.kernels.gaps import interpolated
from tsfilters.support.typing import Array, Mask


@dataclass(eq=False)
class Block:
    """Series side by side, with time down the rows.

    The values at excluded dates never enter a block, so no estimate can see them.

    Attributes
    ----------
    values : ndarray
        The series, with straight lines across their unused dates.
    unused : ndarray or None
        The dates that are gaps or are excluded. None if there are none.
    excluded : ndarray or None
        Those of them that the user excluded. A regression leaves out each row that
        touches one, whereas it takes the line across a gap for data.
    design : Design or None
        Regressors to remove first. All the columns then have the same unused dates.
    unemployment : ndarray or None
        The unemployment rate beside each series, with NaN where it has no value.
    """

    values: Array
    unused: Mask | None = None
    excluded: Mask | None = None
    design: Design | None = None
    unemployment: Array | None = None

    def __len__(self) -> int:
        return len(self.values)

    @property
    def gaps(self) -> Mask | None:
        """The unused dates that were not excluded, if there are any."""
        if self.unused is None or self.excluded is None:
            return self.unused
        return _if_any(self.unused & ~self.excluded)

    @property
    def used(self) -> Mask:
        """The dates whose values are the data's own."""
        if self.unused is None:
            return np.ones(self.values.shape, dtype=bool)
        return ~self.unused

    def subset(self, rows: slice, columns: list[int] | slice) -> "Block":
        """Return some dates of some series, as if the other dates were unknown."""

        def part(array: np.ndarray | None) -> np.ndarray | None:
            return None if array is None else array[rows, columns]

        values = self.values[rows, columns]
        design = None if self.design is None else self.design.rows(rows)
        if self.unused is None:
            return Block(values, None, None, design, part(self.unemployment))
        values = np.where(self.unused[rows, columns], np.nan, values)
        return make_block(values, part(self.excluded), design, part(self.unemployment))

    def column(self, position: int) -> "Block":
        """Return one of the series."""
        if self.values.shape[1] == 1:
            return self
        return self.subset(slice(None), [position])

    def with_values(self, values: Array) -> "Block":
        """Return other values at the same dates, with no regressors left to remove."""
        return Block(values, self.unused, self.excluded, None, self.unemployment)

    @cached_property
    def coefficients(self) -> Array:
        """The coefficients on the regressors, with a column for each series."""
        assert self.design is not None
        return self.design.coefficients(self.values, ~self.used[:, 0])

    def residuals(self) -> "Block":
        """Return the series less their regression, if there is one."""
        if self.design is None:
            return self
        residuals: Array = self.values - self.design.values @ self.coefficients
        if self.unused is not None:
            residuals = interpolated(residuals, self.unused)
        return self.with_values(residuals)

    def filled(self) -> Array:
        """Return the values, with the regression's part in place at unused dates."""
        if self.design is None or self.unused is None:
            return self.values
        path = self.design.values @ self.coefficients + self.residuals().values
        return np.where(self.unused, path, self.values)


def _if_any(mask: Mask | None) -> Mask | None:
    return mask if mask is not None and mask.any() else None


def make_block(
    values: Array,
    excluded: Mask | None = None,
    design: Design | None = None,
    unemployment: Array | None = None,
) -> Block:
    """Return the block of some series that have NaN at their gaps."""
    unused, excluded = np.isnan(values), _if_any(excluded)
    if excluded is not None:
        unused |= excluded
        if unemployment is not None:
            unemployment = np.where(excluded, np.nan, unemployment)
    if not unused.any():
        return Block(values, None, None, design, unemployment)
    return Block(interpolated(values, unused), unused, excluded, design, unemployment)
