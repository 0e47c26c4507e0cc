"""The rules of Kamber, Morley and Wong for the signal-to-noise ratio delta."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.methods.beveridge_nelson.autoregression import stable
from tsfilters.kernels.methods.beveridge_nelson.outcome import NoCycleError
from tsfilters.kernels.methods.beveridge_nelson.shrinkage import Fits, Shrinkage
from tsfilters.support.messages import option
from tsfilters.support.typing import Array

LOWEST = 0.01
# Further than this factor from 1, delta leaves too few digits in 1 - sum(phi), or in x.
MOST_EXTREME = 1e12
# The deltas in the first batch, and the most cross products that a batch may hold.
FIRST_BATCH = 48
BATCH_VALUES = 50_000


class Rule(NamedTuple):
    """Walk up from LOWEST in steps, for as long as the loss falls."""

    step: float
    highest: float
    loss: Callable[[Shrinkage, Array, Fits], Array]


class Choice(NamedTuple):
    """A delta, its autoregression, and how the search came to it."""

    delta: float
    phi: Array
    earlier: Array
    raised: bool = False
    at_limit: bool = False


class Step(NamedTuple):
    """One step of the walk."""

    delta: float
    phi: Array
    earlier: Array
    loss: float
    stable: bool


def _minus_amplitude_to_noise(model: Shrinkage, deltas: Array, fits: Fits) -> Array:
    return -model.cycle_variance(fits) / fits.error_variance


def _trend_shock_variance(model: Shrinkage, deltas: Array, fits: Fits) -> Array:
    return deltas * fits.error_variance


# The authors' searches have no end. On the FRED-QD series in logs the original rule
# stops by about 3, and the refined rule by about 0.1.
ORIGINAL = Rule(step=0.01, highest=10.0, loss=_minus_amplitude_to_noise)
REFINED = Rule(step=0.0005, highest=2.0, loss=_trend_shock_variance)


def _candidates(model: Shrinkage, rule: Rule) -> Iterator[Step]:
    """Yield the grid in order, fitting it in growing batches as the walk proceeds."""
    steps = round((rule.highest - LOWEST) / rule.step)
    remaining = np.round(LOWEST + rule.step * np.arange(steps + 1), 10)
    largest = max(BATCH_VALUES // (model.p + 1) ** 2, 1)
    size = min(FIRST_BATCH, largest)
    while len(remaining):
        deltas, remaining = remaining[:size], remaining[size:]
        fits = model.fit(deltas)
        losses, is_stable = rule.loss(model, deltas, fits), stable(fits.phi)
        # Under an explosive autoregression the backcasts may wander chaotically.
        # Rounding then decides the loss, and so would decide where the walk stops.
        for i in np.flatnonzero(fits.settled):
            yield Step(
                float(deltas[i]), fits.phi[i], fits.earlier[i], losses[i], is_stable[i]
            )
        size = min(2 * size, largest)


def choose_delta(model: Shrinkage, rule: Rule) -> Choice:
    """Return the last delta before the loss first fails to fall, or the next stable."""
    candidates = _candidates(model, rule)
    best: Step | None = None
    for following in candidates:
        if best is not None and following.loss >= best.loss:
            if best.stable:
                return Choice(best.delta, best.phi, best.earlier)
            # An explosive autoregression has no long-run forecast, and so no cycle.
            for later in chain([following], candidates):
                if later.stable:
                    return Choice(later.delta, later.phi, later.earlier, raised=True)
            break
        best = following
    if best is not None and best.stable:
        return Choice(best.delta, best.phi, best.earlier, at_limit=True)
    raise NoCycleError(
        "the autoregression of its changes is explosive at every delta from the "
        f"rule's choice up to {rule.highest:g}, so it has no long-run forecast. Take "
        "logs if it grows exponentially, remove any seasonal pattern, exclude extreme "
        "dates, or use another p."
    )


def impose_delta(model: Shrinkage, delta: float) -> Choice:
    """Return the autoregression at the user's delta, stable or not."""
    if not 1 / MOST_EXTREME <= delta <= MOST_EXTREME:
        raise NoCycleError(
            f"{option('delta', delta)} is too extreme to give a stable autoregression. "
            "Leave it out, or try a value nearer to 1."
        )
    fits = model.fit(np.array([delta], dtype=float))
    return Choice(float(delta), fits.phi[0], fits.earlier[0])
