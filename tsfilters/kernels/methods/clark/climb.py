"""One ascent of the likelihood, by the method of scoring within bounds."""

from collections.abc import Sequence

import numpy as np

from tsfilters.kernels.methods.clark import parameters as par
from tsfilters.kernels.methods.clark.likelihood import Likelihood
from tsfilters.support.typing import Array, Mask

# No coordinate moves further than this in one step.
LONGEST_STEP = 1.5
LEAST_DAMPING, MOST_DAMPING = 1e-6, 1e7
NEGLIGIBLE_GAIN = 0.01


class Climb:
    """An ascent that can be paused, so that several can be raced.

    The coordinates listed in `fixed` stay where they start.
    """

    def __init__(
        self, likelihood: Likelihood, start: Array, fixed: Sequence[int] = ()
    ) -> None:
        self.likelihood = likelihood
        self.fixed = np.isin(np.arange(len(start)), fixed)
        self.here = likelihood.at(start)
        self.damping = 1.0
        self.last_gain = np.inf
        self.information: Array = np.zeros((len(start), len(start)))

    def advance(self, steps: int, tolerance: float) -> None:
        """Take up to `steps` steps, and stop at one that gains under `tolerance`."""
        for _ in range(steps):
            if self.last_gain < tolerance or not np.isfinite(self.here.llf):
                return
            self._step()

    def at_top(self) -> bool:
        """Tell whether the slope here promises no gain worth having."""
        point = self.here.point
        score, information = self.likelihood.slope(self.here)
        curvature = information + np.eye(len(point))
        step = bounded_step(point, score, curvature, self.fixed) - point
        return bool(score @ step < NEGLIGIBLE_GAIN)

    def _step(self) -> None:
        """Take Levenberg and Marquardt's step: damp it more until it leads uphill."""
        point = self.here.point
        score, information = self.likelihood.slope(self.here)
        self.last_gain = 0.0
        self.information = information
        if not np.isfinite(score).all():
            return
        while self.damping < MOST_DAMPING:
            curvature = information + self.damping * np.eye(len(point))
            target = bounded_step(point, score, curvature, self.fixed)
            there = self.likelihood.at(target)
            gain = there.llf - self.here.llf
            if gain > 0:
                # Trust the quadratic more, or less, by how well it foretold the gain.
                step = target - point
                promised = score @ step - step @ information @ step / 2
                if gain > 0.6 * promised:
                    self.damping = max(self.damping / 5, LEAST_DAMPING)
                elif gain < 0.3 * promised:
                    self.damping *= 3
                self.here, self.last_gain = there, gain
                return
            self.damping = max(6 * self.damping, 0.01)


def bounded_step(point: Array, score: Array, curvature: Array, fixed: Mask) -> Array:
    """Return where Newton's step ends, holding at its bound whatever would pass it."""
    lower, upper = par.LOWER[: len(point)], par.UPPER[: len(point)]
    pressing = ((point <= lower) & (score <= 0)) | ((point >= upper) & (score >= 0))
    held = fixed | pressing
    target = point.copy()
    while not held.all():
        free = ~held
        pull = score - curvature[:, held] @ (target - point)[held]
        step = np.linalg.solve(curvature[free][:, free], pull[free])
        length = abs(step).max()
        if length > LONGEST_STEP:
            step *= LONGEST_STEP / length
        target[free] = point[free] + step
        outside = (target < lower) | (target > upper)
        if not outside.any():
            break
        target = np.clip(target, lower, upper)
        held |= outside
    return target
