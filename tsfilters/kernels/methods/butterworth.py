"""Pollock's finite-sample Butterworth filter."""

import math
from dataclasses import dataclass

import numpy as np

from tsfilters.kernels.base import LinearFilter, impulse
from tsfilters.kernels.linalg.banded import (
    BandedSystem,
    PrecisionError,
    diff2,
    diff2_transpose,
    toeplitz_power,
)
from tsfilters.support.messages import option
from tsfilters.support.typing import Array

# Refinement converges, and to full accuracy, up to this condition number.
MAX_CONDITION = 2e14


@dataclass(frozen=True)
class Butterworth(LinearFilter):
    """The high-pass filter whose gain is one half at `period`."""

    period: float
    order: int

    def __post_init__(self) -> None:
        if self._log_condition() > math.log(MAX_CONDITION):
            raise self._precision_error()

    def _log_lambda(self) -> float:
        return -2 * self.order * math.log(math.tan(math.pi / self.period))

    def _log_condition(self) -> float:
        """Return the log of the ratio of the extremes of the system's spectrum."""
        angle = np.linspace(1e-9, math.pi / 2, 129)
        spectrum = np.logaddexp(
            2 * self.order * np.log(np.cos(angle)) - self._log_lambda(),
            2 * self.order * np.log(np.sin(angle)),
        )
        return float(np.ptp(spectrum))

    def _precision_error(self) -> ValueError:
        return ValueError(
            f"A Butterworth filter of {option('order', self.order)} with a cutoff "
            f"of {self.period:g} observations cannot be solved in double precision. "
            "Use a lower order, or a cutoff nearer to 4 observations."
        )

    def _solve(self, x: Array, before: int, after: int) -> Array:
        """Return S^after D' A^-1 D S^before x, where S is Pollock's Sigma."""
        lamb, condition = math.exp(self._log_lambda()), math.exp(self._log_condition())
        system = BandedSystem(lamb, self.order, self.order, condition)
        extra = self.order - 2
        try:
            return system.solve(
                diff2(toeplitz_power(x, before * extra, -1)),
                lambda z: toeplitz_power(diff2_transpose(z), after * extra, -1),
            )
        except PrecisionError:
            raise self._precision_error() from None

    def apply(self, x: Array) -> Array:
        """Solve the banded system."""
        return self._solve(x, before=0, after=1)

    def weights_at(self, n: int, t: int) -> Array:
        """Apply the transposed filter to an impulse."""
        return self._solve(impulse(n, t), before=1, after=0)[:, 0]

    def asymptotic_response(self, frequencies: Array) -> Array:
        """Return the Butterworth gain."""
        angle, power = np.pi * frequencies, 2 * self.order
        passed = math.exp(self._log_lambda()) * np.sin(angle) ** power
        return passed / (passed + np.cos(angle) ** power)
