"""The search for the global maximum of the likelihood, which has many local ones.

Optimizers from a fixed list of starting values take their steps in turn. One is
dropped when it duplicates another, or is too far behind to catch up. All gains and
margins are in log-likelihood.
"""

import itertools
from collections.abc import Sequence
from operator import attrgetter

import numpy as np

from tsfilters.kernels.methods.clark import model
from tsfilters.kernels.methods.clark.likelihood import Likelihood
from tsfilters.support.typing import Array, ComplexArray, Mask

# The iteration limit and the gain at which to stop: for all starts, then for the best.
PRUNING_MAXITER, PRUNING_TOLERANCE = 40, 2e-3
FINAL_MAXITER, FINAL_TOLERANCE = 200, 1e-6
# A start is kept while this many more steps with its last gain would bring it within
# the margin of the best.
LOOKAHEAD_STEPS, MARGIN = 10, 1.0
# A periodogram start is near its own maximum, so one this far behind is dropped.
PERIODOGRAM_MARGIN = 25.0
MAX_PERIODOGRAM_PEAKS = 8
# Coordinates of sigma_growth: nearly constant, slowly drifting and volatile growth.
GROWTH_STARTS = (2.0, 5.5, 10.0)

# No coordinate moves further than this in one step.
MAX_STEP = 1.5
MIN_DAMPING, MAX_DAMPING = 1e-6, 1e7
# The search has converged if one more step is predicted to gain less than this.
CONVERGENCE_TOLERANCE = 0.01


def maximize_likelihood(
    y: Array, u: Array | None, per_year: float
) -> tuple[Array, bool]:
    """Return the best point for standardised data, and whether the search converged."""
    likelihood, llf = Likelihood(y, u), attrgetter("llf")
    starts = _grid_starts(likelihood, y, u, per_year)
    runs = _prune_starts([ScoringOptimizer(likelihood, start) for start in starts])

    starts = _periodogram_starts(likelihood, y, u)
    periodic = [ScoringOptimizer(likelihood, start) for start in starts]
    periodic = [run for run in periodic if run.llf > runs[0].llf - PERIODOGRAM_MARGIN]
    if periodic:
        runs += _prune_starts(periodic)

    threshold = max(map(llf, runs)) - MARGIN / 2
    for run in runs:
        if run.llf > threshold:
            run.iterate(FINAL_MAXITER, FINAL_TOLERANCE)
    best = max(runs, key=llf)
    return best.current.point, best.converged()


class ScoringOptimizer:
    """The method of scoring within bounds, which can be paused between steps.

    The coordinates listed in `fixed` keep their starting values.
    """

    def __init__(
        self, likelihood: Likelihood, start: Array, fixed: Sequence[int] = ()
    ) -> None:
        self.likelihood = likelihood
        self.fixed = np.isin(np.arange(len(start)), fixed)
        self.current = likelihood.evaluate(start)
        self.damping = 1.0
        self.last_gain = np.inf
        self.information: Array = np.zeros((len(start), len(start)))

    @property
    def llf(self) -> float:
        """The log-likelihood at the current point."""
        return self.current.llf

    def iterate(self, maxiter: int, tolerance: float) -> None:
        """Take up to `maxiter` steps, and stop at one that gains under `tolerance`."""
        for _ in range(maxiter):
            if self.last_gain < tolerance or not np.isfinite(self.llf):
                return
            self._step()

    def converged(self) -> bool:
        """Tell whether the score is near zero, apart from coordinates at a bound."""
        point = self.current.point
        score, information = self.likelihood.score_and_information(self.current)
        curvature = information + np.eye(len(point))
        step = _bounded_step(point, score, curvature, self.fixed) - point
        return bool(score @ step < CONVERGENCE_TOLERANCE)

    def _step(self) -> None:
        """Take a Levenberg-Marquardt step, damped until the likelihood rises."""
        point = self.current.point
        score, information = self.likelihood.score_and_information(self.current)
        self.last_gain = 0.0
        self.information = information
        if not np.isfinite(score).all():
            return
        while self.damping < MAX_DAMPING:
            curvature = information + self.damping * np.eye(len(point))
            target = _bounded_step(point, score, curvature, self.fixed)
            trial = self.likelihood.evaluate(target)
            gain = trial.llf - self.llf
            if gain > 0:
                # Damp less if the quadratic approximation predicted the gain well.
                step = target - point
                predicted = score @ step - step @ information @ step / 2
                if gain > 0.6 * predicted:
                    self.damping = max(self.damping / 5, MIN_DAMPING)
                elif gain < 0.3 * predicted:
                    self.damping *= 3
                self.current, self.last_gain = trial, gain
                return
            self.damping = max(6 * self.damping, 0.01)


def _bounded_step(point: Array, score: Array, curvature: Array, fixed: Mask) -> Array:
    """Return the end of a Newton step, holding each coordinate at its bound."""
    lower, upper = model.LOWER[: len(point)], model.UPPER[: len(point)]
    binding = ((point <= lower) & (score <= 0)) | ((point >= upper) & (score >= 0))
    held = fixed | binding
    target = point.copy()
    while not held.all():
        free = ~held
        gradient = score - curvature[:, held] @ (target - point)[held]
        step = np.linalg.solve(curvature[free][:, free], gradient[free])
        length = abs(step).max()
        if length > MAX_STEP:
            step *= MAX_STEP / length
        target[free] = point[free] + step
        outside = (target < lower) | (target > upper)
        if not outside.any():
            break
        target = np.clip(target, lower, upper)
        held |= outside
    return target


def _prune_starts(runs: list[ScoringOptimizer]) -> list[ScoringOptimizer]:
    """Iterate from each start, and return those that may be the best, in order."""
    for _ in range(PRUNING_MAXITER):
        for run in runs:
            run.iterate(1, PRUNING_TOLERANCE)
        best, *others = sorted(runs, key=attrgetter("llf"), reverse=True)
        runs = [best]
        for run in others:
            if run.llf + LOOKAHEAD_STEPS * run.last_gain < best.llf - MARGIN:
                continue
            if not any(_is_duplicate(run, better) for better in runs):
                runs.append(run)
    return runs


def _is_duplicate(run: ScoringOptimizer, better: ScoringOptimizer) -> bool:
    """Tell whether a run is within about half a standard error of a better one."""
    distance = run.current.point - better.current.point
    # Near a unit root the information is too small to tell two maxima apart.
    if abs(distance[[model.AR1, model.AR2]]).max() > 0.5:
        return False
    return bool(distance @ better.information @ distance < 0.3)


def _grid_starts(
    likelihood: Likelihood, y: Array, u: Array | None, per_year: float
) -> list[Array]:
    """Return starts with cycles of several lengths, both small and large."""
    points, cycles = [], _partial_autocorrelations(per_year)
    if u is None:
        for partials, share in itertools.product(cycles, (0.25, 0.95)):
            points.append(_output_point(partials, share))
    else:
        # Unemployment moves against output or with it, and what the cycle leaves of
        # it may be the natural rate or noise.
        okun = np.copysign(0.7, np.nansum(np.diff(y) * np.diff(u)))
        for partials in cycles:
            for share, natural, noise in ((0.9, 1.8, 0), (0.6, 0, 1), (0.1, 1.8, 0)):
                rest = [okun, 0, 0, natural, noise]
                points.append(np.r_[_output_point(partials, share), rest])
    return [_with_best_scale(likelihood, point) for point in points]


def _partial_autocorrelations(per_year: float) -> list[tuple[float, float]]:
    """Return pairs of partial autocorrelations; the first is near cos(2 pi/period)."""
    period = max(8 * per_year, 8)
    return [
        (np.cos(2 * np.pi / period), -0.6),
        (np.cos(2 * np.pi / (3 * period)), -0.85),
        (np.cos(2 * np.pi / period), 0.0),
        (0.3, -0.6),
        (-0.6, -0.5),
    ]


def _output_point(partials: tuple[float, float], share: float) -> Array:
    """Give the cycle `share` of the variance of growth, and the trend the rest."""
    trend = np.arcsinh((1 - share) / model.VARIANCE_SCALES[model.TREND])
    ar = np.arctanh(np.minimum(partials, 1 - 1e-5))
    return np.array([trend, 0.0, np.sqrt(share), *ar])


def _with_best_scale(likelihood: Likelihood, point: Array) -> Array:
    """Complete a start with the growth variance and the overall scale that fit best."""
    dof = likelihood.nobs - likelihood.k_diffuse
    best, lowest = point, np.inf
    for growth in GROWTH_STARTS:
        trial = point.copy()
        trial[model.GROWTH] = growth
        found = likelihood.evaluate(trial)
        if np.isfinite(found.llf):
            # Minus twice the log-likelihood, with the scale concentrated out.
            deviance = found.log_determinant + dof * np.log(found.squares)
            if deviance < lowest:
                best, lowest = _scale_variances(trial, found.squares / dof), deviance
    return best


def _scale_variances(point: Array, ratio: float) -> Array:
    """Multiply the variance of every shock by `ratio`."""
    out = point.copy()
    for which in model.VARIANCE_SCALES:
        if which < len(point):
            out[which] = np.arcsinh(ratio * np.sinh(point[which]))
    out[model.CYCLE] *= np.sqrt(ratio)
    out[model.OKUN] *= np.sqrt(ratio)
    return _clip(out)


def _clip(point: Array) -> Array:
    """Return the nearest point within the bounds."""
    return np.clip(point, model.LOWER[: len(point)], model.UPPER[: len(point)])


def _periodogram_starts(
    likelihood: Likelihood, y: Array, u: Array | None
) -> list[Array]:
    """Start an almost undamped cycle at each of the periodogram's highest peaks.

    Every peak has a maximum of its own, too narrow to be found from other starts.
    """
    n = len(y)
    angles = np.pi * np.arange(1, 4 * n + 1) / (4 * n)
    trend = _without_cycle(likelihood)

    # Measure the peaks against the spectra that the changes have without a cycle.
    difference = 2 - 2 * np.cos(angles)
    amplitudes = [_amplitudes(y)]
    spectrum = model.variance_at(trend, model.GROWTH) / difference
    power = abs(amplitudes[0]) ** 2 / (spectrum + model.variance_at(trend, model.TREND))
    if u is not None:
        amplitudes.append(_amplitudes(u))
        spectrum = model.variance_at(trend, model.NOISE) * difference
        power += abs(amplitudes[1]) ** 2 / (
            spectrum + model.variance_at(trend, model.NATURAL)
        )
    # Drifting growth can absorb a long cycle, so add output's largest peaks.
    peaks = {
        *_highest_peaks(power, MAX_PERIODOGRAM_PEAKS),
        *_highest_peaks(abs(amplitudes[0]), 2),
    }

    starts = []
    for peak in sorted(peaks):
        start = trend.copy()
        start[model.CYCLE] = abs(amplitudes[0][peak])
        start[model.AR1] = np.arctanh(np.cos(angles[peak]) * (1 - 1e-5))
        if u is not None:
            # Choose the Okun terms that give unemployment its amplitude and phase.
            wanted = amplitudes[1][peak] * np.exp(-1j * np.angle(amplitudes[0][peak]))
            lags = np.exp(-1j * angles[peak] * np.arange(3))
            start[model.OKUN] = np.linalg.lstsq(
                [lags.real, lags.imag], [wanted.real, wanted.imag], rcond=0.05
            )[0]
        # One cycle decays over the sample, and the other hardly does.
        for damping in (4 / n, 0.1 / n):
            start[model.AR2] = np.arctanh(damping - 1)
            starts.append(_clip(start))
        # Net of this cycle, growth may be constant where it seemed to drift, or the
        # other way round.
        if trend[model.GROWTH] > GROWTH_STARTS[1]:
            start[[model.TREND, model.GROWTH]] = 2.5, 0
        else:
            start[[model.TREND, model.GROWTH]] = 1.5, GROWTH_STARTS[-1]
        starts.append(_clip(start))
    return starts


def _highest_peaks(curve: Array, count: int) -> list[int]:
    """Return the positions of the highest local maxima."""
    around = np.pad(curve, 1)
    peaks = np.flatnonzero((curve > around[:-2]) & (curve >= around[2:]))
    return peaks[np.argsort(-curve[peaks])][:count].tolist()


def _without_cycle(likelihood: Likelihood) -> Array:
    """Fit the trends alone, with every loading on the cycle held at zero."""
    point = np.zeros(likelihood.size)
    point[model.TREND] = 3.0
    if likelihood.size > model.OUTPUT_ONLY:
        point[model.NATURAL] = 3.0
    cycle = range(model.CYCLE, model.NATURAL)
    run = ScoringOptimizer(likelihood, _with_best_scale(likelihood, point), fixed=cycle)
    run.iterate(10, 0.02)
    return run.current.point


def _amplitudes(x: Array) -> ComplexArray:
    """Return the amplitude (as an s.d.) and phase of the changes, by frequency."""
    observed = np.flatnonzero(~np.isnan(x))
    changes = np.diff(np.interp(np.arange(len(x)), observed, x[observed]))
    # Padding makes the grid of frequencies eight times as fine.
    transform = np.fft.rfft(changes - changes.mean(), 8 * len(x))[1:]
    return transform * np.sqrt(2) / (observed[-1] - observed[0])
