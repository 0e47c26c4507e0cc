"""The search for the highest of the likelihood's many maxima.

Climbs from a fixed list of starts advance together. One is dropped when it joins
another, or trails too far for its pace. All gains are in log-likelihood.
"""

from tsfilters.kernels.methods.clark import parameters as par
from tsfilters.kernels.methods.clark.climb import Climb
from tsfilters.kernels.methods.clark.likelihood import Likelihood
from tsfilters.kernels.methods.clark.starts import broad_starts, wave_starts
from tsfilters.support.typing import Array

# The most steps, and the gain at which a climb rests: in the race, then at the finish.
RACE_STEPS, RACE_TOLERANCE = 40, 2e-3
FINAL_STEPS, FINAL_TOLERANCE = 200, 1e-6
# A climb stays in the race while this many more steps at its last pace would bring
# it within the margin of the leader.
STEPS_OF_HOPE, MARGIN = 10, 1.0
# A wave starts near its own top, so one that starts this far behind cannot win.
HOPELESS_WAVE = 25.0


def highest_maximum(y: Array, u: Array | None, per_year: float) -> tuple[Array, bool]:
    """Return the best point for standardised data, and whether its climb converged."""
    likelihood = Likelihood(y, u)
    starts = broad_starts(likelihood, y, u, per_year)
    climbs = _race([Climb(likelihood, start) for start in starts])

    waves = [Climb(likelihood, start) for start in wave_starts(likelihood, y, u)]
    least = climbs[0].here.llf - HOPELESS_WAVE
    waves = [wave for wave in waves if wave.here.llf > least]
    if waves:
        climbs += _race(waves)

    least = max(map(_height, climbs)) - MARGIN / 2
    for climb in climbs:
        if climb.here.llf > least:
            climb.advance(FINAL_STEPS, FINAL_TOLERANCE)
    best = max(climbs, key=_height)
    return best.here.point, best.at_top()


def _height(climb: Climb) -> float:
    return climb.here.llf


def _race(climbs: list[Climb]) -> list[Climb]:
    """Return the climbs that may still win, best first."""
    for _ in range(RACE_STEPS):
        for climb in climbs:
            climb.advance(1, RACE_TOLERANCE)
        leader, *others = sorted(climbs, key=_height, reverse=True)
        climbs = [leader]
        for climb in others:
            hope = climb.here.llf + STEPS_OF_HOPE * climb.last_gain
            if hope < leader.here.llf - MARGIN:
                continue
            if not any(_joins(climb, higher) for higher in climbs):
                climbs.append(climb)
    return climbs


def _joins(climb: Climb, higher: Climb) -> bool:
    """Tell whether a climb is within about half a standard error of a higher one."""
    apart = climb.here.point - higher.here.point
    # Near the edge of stationarity the information is too flat to tell hills apart.
    if abs(apart[[par.AR1, par.AR2]]).max() > 0.5:
        return False
    return bool(apart @ higher.information @ apart < 0.3)
