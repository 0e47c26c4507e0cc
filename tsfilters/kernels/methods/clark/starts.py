"""Where the search starts: a fixed spread of cycles, and the waves in the data."""

import itertools

import numpy as np

from tsfilters.kernels.methods.clark import parameters as par
from tsfilters.kernels.methods.clark.climb import Climb
from tsfilters.kernels.methods.clark.likelihood import Likelihood
from tsfilters.support.typing import Array, ComplexArray

# Coordinates of sigma_growth: nearly fixed, slowly drifting and volatile growth.
GROWTHS = (2.0, 5.5, 10.0)
MOST_WAVES = 8


def broad_starts(
    likelihood: Likelihood, y: Array, u: Array | None, per_year: float
) -> list[Array]:
    """Return starts with cycles of several lengths, both small and large."""
    points = []
    if u is None:
        for shape, share in itertools.product(_shapes(per_year), (0.25, 0.95)):
            points.append(_output_point(shape, share))
    else:
        # Unemployment moves against output or with it, and what the cycle leaves of
        # it may be the natural rate or noise.
        okun = np.copysign(0.7, np.nansum(np.diff(y) * np.diff(u)))
        for shape in _shapes(per_year):
            for share, natural, noise in ((0.9, 1.8, 0), (0.6, 0, 1), (0.1, 1.8, 0)):
                rest = [okun, 0, 0, natural, noise]
                points.append(np.r_[_output_point(shape, share), rest])
    return [_best_growth(likelihood, point) for point in points]


def _shapes(per_year: float) -> list[tuple[float, float]]:
    """Return pairs of partial autocorrelations; the first is near cos(2 pi/period)."""
    business = max(8 * per_year, 8)
    return [
        (np.cos(2 * np.pi / business), -0.6),
        (np.cos(2 * np.pi / (3 * business)), -0.85),
        (np.cos(2 * np.pi / business), 0.0),
        (0.3, -0.6),
        (-0.6, -0.5),
    ]


def _output_point(shape: tuple[float, float], share: float) -> Array:
    """Give the cycle `share` of the variance of growth, and the trend the rest."""
    trend = np.arcsinh((1 - share) / par.KNEES[par.TREND])
    partials = np.arctanh(np.minimum(shape, 1 - 1e-5))
    return np.array([trend, 0.0, np.sqrt(share), *partials])


def _best_growth(likelihood: Likelihood, point: Array) -> Array:
    """Complete a start with the growth variance and the overall scale that fit best."""
    degrees = likelihood.nobs - likelihood.diffuse
    best, least = point, np.inf
    for growth in GROWTHS:
        trial = point.copy()
        trial[par.GROWTH] = growth
        solved = likelihood.at(trial)
        if np.isfinite(solved.llf):
            # Minus twice the likelihood, with the scale concentrated out.
            misfit = solved.log_determinant + degrees * np.log(solved.squares)
            if misfit < least:
                best, least = par.rescaled(trial, solved.squares / degrees), misfit
    return best


def wave_starts(likelihood: Likelihood, y: Array, u: Array | None) -> list[Array]:
    """Start an almost undamped cycle at each of the periodogram's highest peaks.

    Every peak has a maximum of its own, too narrow to be found from afar.
    """
    n = len(y)
    angles = np.pi * np.arange(1, 4 * n + 1) / (4 * n)
    trend = _without_cycle(likelihood)

    # Measure the peaks against the spectra that the changes have without a cycle.
    difference = 2 - 2 * np.cos(angles)
    waves = [_amplitudes(y)]
    spectrum = par.variance_at(trend, par.GROWTH) / difference
    height = abs(waves[0]) ** 2 / (spectrum + par.variance_at(trend, par.TREND))
    if u is not None:
        waves.append(_amplitudes(u))
        spectrum = par.variance_at(trend, par.NOISE) * difference
        height += abs(waves[1]) ** 2 / (spectrum + par.variance_at(trend, par.NATURAL))
    # A long wave can hide in the drift of growth, so take output's largest as well.
    peaks = {*_highest(height, MOST_WAVES), *_highest(abs(waves[0]), 2)}

    starts = []
    for peak in sorted(peaks):
        start = trend.copy()
        start[par.CYCLE] = abs(waves[0][peak])
        start[par.AR1] = np.arctanh(np.cos(angles[peak]) * (1 - 1e-5))
        if u is not None:
            # Choose the Okun terms that give unemployment's wave its size and phase.
            wanted = waves[1][peak] * np.exp(-1j * np.angle(waves[0][peak]))
            lags = np.exp(-1j * angles[peak] * np.arange(3))
            start[par.OKUN0 : par.NATURAL] = np.linalg.lstsq(
                [lags.real, lags.imag], [wanted.real, wanted.imag], rcond=0.05
            )[0]
        # One wave fades over the sample, and the other lasts.
        for damping in (4 / n, 0.1 / n):
            start[par.AR2] = np.arctanh(damping - 1)
            starts.append(par.within_bounds(start))
        # Once the wave is out, growth may prove fixed where it seemed to drift, or
        # the other way round.
        if trend[par.GROWTH] > GROWTHS[1]:
            start[[par.TREND, par.GROWTH]] = 2.5, 0
        else:
            start[[par.TREND, par.GROWTH]] = 1.5, GROWTHS[-1]
        starts.append(par.within_bounds(start))
    return starts


def _highest(curve: Array, count: int) -> list[int]:
    """Return the positions of the highest local maxima."""
    around = np.pad(curve, 1)
    peaks = np.flatnonzero((curve > around[:-2]) & (curve >= around[2:]))
    return peaks[np.argsort(-curve[peaks])][:count].tolist()


def _without_cycle(likelihood: Likelihood) -> Array:
    """Fit the trends alone, with every loading on the cycle held at zero."""
    point = np.zeros(likelihood.size)
    point[par.TREND] = 3.0
    if likelihood.size > par.OUTPUT_ONLY:
        point[par.NATURAL] = 3.0
    cycle = range(par.CYCLE, par.NATURAL)
    climb = Climb(likelihood, _best_growth(likelihood, point), fixed=cycle)
    climb.advance(10, 0.02)
    return climb.here.point


def _amplitudes(x: Array) -> ComplexArray:
    """Return the size (an s.d.) and phase of each wave in the changes of `x`."""
    seen = np.flatnonzero(~np.isnan(x))
    changes = np.diff(np.interp(np.arange(len(x)), seen, x[seen]))
    # Padding makes the grid of frequencies eight times as fine.
    transform = np.fft.rfft(changes - changes.mean(), 8 * len(x))[1:]
    return transform * np.sqrt(2) / (seen[-1] - seen[0])
