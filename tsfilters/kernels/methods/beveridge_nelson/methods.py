"""The classical, original and refined Beveridge-Nelson decompositions."""

import math
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.methods.beveridge_nelson.autoregression import (
    cycle_of,
    largest_root,
    stable,
    usable_rows,
    with_lags,
)
from tsfilters.kernels.methods.beveridge_nelson.band import band, ols
from tsfilters.kernels.methods.beveridge_nelson.outcome import BNFit, NoCycleError
from tsfilters.kernels.methods.beveridge_nelson.search import (
    ORIGINAL,
    REFINED,
    Choice,
    Rule,
    choose_delta,
    impose_delta,
)
from tsfilters.kernels.methods.beveridge_nelson.shrinkage import Shrinkage
from tsfilters.support.messages import option, option_name
from tsfilters.support.typing import Array, Mask

# The authors' rule for the refined method's drift.
MOST_ITERATIONS = 100
TOLERANCE = 1e-3
# The iteration has run away once a step is this many times the first.
RUNAWAY = 1e6
# Changes are all the same if they differ by this share of the level, or of their mean.
LEVEL_ROUNDING, CHANGE_ROUNDING = 1e-14, 1e-9


class Split(NamedTuple):
    """The cycle, the changes less their drift, and the model that links them."""

    cycle: Array
    x: Array
    choice: Choice
    converged: bool = True
    last_change: float = 0.0


def min_nobs(method: str, p: int, window: int | None) -> int:
    """Return the length of the shortest series that can be filtered.

    The band needs more rows than the p + 1 coefficients of its regression, and the
    refined method also one full window of changes.
    """
    if method == "refined" and window is not None:
        return max(2 * p + 3, window + 1)
    return 2 * p + 3


def fit_bn(
    y: Array,
    excluded: Mask | None,
    method: str,
    p: int,
    delta: float | None,
    window: int | None,
) -> BNFit:
    """Return the Beveridge-Nelson decomposition of one series.

    Parameters
    ----------
    y : ndarray
        The complete series, with straight lines across gaps and excluded dates.
    excluded : ndarray or None
        Marks the dates that no row of any autoregression may touch.
    method : {"refined", "original", "classical"}
        Kamber, Morley and Wong (2025) or (2018), or plain least squares.
    p : int
        The number of lags.
    delta : float or None
        The signal-to-noise ratio, or None to choose it. The classical method has none.
    window : int or None
        The number of changes behind the refined method's drift and band.

    Raises
    ------
    NoCycleError
        If the series is too short or straight, or its autoregression is explosive.

    Notes
    -----
    The sample mean and the rolling mean count the changes along a line across
    excluded dates. Those add up to the change between two dates that are not
    excluded, so a fall and its rebound cancel wherever the exclusion begins and
    ends. The classical drift is the mean that its regression implies.
    """
    if method != "refined":
        window = None
    usable = _usable(len(y), excluded, p, min_nobs(method, p, window))
    # Work in units of the changes' range, so that no tolerance depends on the data's.
    unit = _range_of_changes(y, usable)
    growth = np.diff(y) / unit

    if method == "classical":
        found = _classical(growth, usable, p)
    elif method == "original":
        found = _original(growth, usable, p, delta)
    elif method == "refined" and window is not None and window > 1:
        found = _refined(growth, usable, p, delta, window)
    else:
        raise ValueError(
            'method must be "classical", "original" or, with a window of at least 2, '
            f'"refined"; got {method!r} and window={window}.'
        )

    choice = found.choice
    se, dof = band(found.x, usable, choice.phi, window)
    return BNFit(
        cycle=unit * found.cycle,
        se=np.where(np.isnan(found.cycle), np.nan, unit * se),
        phi=choice.phi.copy(),
        delta=choice.delta,
        band_dof=dof,
        converged=found.converged,
        last_change=unit * found.last_change,
        delta_raised=choice.raised,
        delta_at_limit=choice.at_limit,
    )


def _usable(n: int, excluded: Mask | None, p: int, shortest: int) -> Mask:
    """Mark the rows that the autoregressions may use, if there are enough."""
    if n < shortest:
        raise NoCycleError(
            f"it has {n} observations, and these settings need at least {shortest}. "
            "Use a longer sample, a smaller p or, if it is refined, a shorter window."
        )
    if excluded is None:
        return np.ones(n - 1, dtype=bool)
    usable = usable_rows(excluded, p)
    complete = int(usable[p:].sum())
    if complete < p + 2:
        raise NoCycleError(
            f"the excluded dates leave {complete} rows for an autoregression with "
            f"{p} lags, which needs {p + 2}. Exclude fewer dates, or use fewer lags."
        )
    return usable


def _range_of_changes(y: Array, usable: Mask) -> float:
    """Return the range of the changes to be explained, if it is more than rounding."""
    changes = np.diff(y)[usable]
    rounding = LEVEL_ROUNDING * np.abs(y).max() + CHANGE_ROUNDING * abs(changes.mean())
    if np.ptp(changes) > rounding:
        return float(np.ptp(changes))
    shape = "constant" if np.abs(changes).max() <= rounding else "a straight line"
    where = "" if usable.all() else " away from the excluded dates"
    raise NoCycleError(
        f"it is {shape}{where}, so its changes leave an autoregression nothing to "
        "explain. Check the data, or leave this series out."
    )


def _refuse_explosive(phi: Array, estimate: str, remedy: str) -> None:
    if not stable(phi[None])[0]:
        raise NoCycleError(
            f"{estimate} the autoregression of its changes is explosive or has a unit "
            f"root (the largest root is {largest_root(phi):.4g}), so it has no "
            f"long-run forecast. {remedy}"
        )


def _refuse_explosive_delta(choice: Choice) -> None:
    remedy = f"Leave {option_name('delta')} out, or try a value nearer to 1."
    _refuse_explosive(choice.phi, f"with {option('delta', choice.delta)}", remedy)


def _choose(model: Shrinkage, rule: Rule, delta: float | None) -> Choice:
    if delta is None:
        return choose_delta(model, rule)
    return impose_delta(model, delta)


def _classical(growth: Array, usable: Mask, p: int) -> Split:
    """Estimate the autoregression and its drift by least squares."""
    rows = with_lags(growth, p)[usable[p:]]
    phi = ols(rows.T[None])[0][0]
    _refuse_explosive(
        phi,
        "by least squares",
        f"Use {option('method', 'refined')} or other lags, take logs if it grows "
        "exponentially, or exclude extreme dates.",
    )
    means = rows.mean(axis=0)
    constant = means[0] - phi @ means[1:]
    x = growth - constant / (1 - phi.sum())
    unknown = np.full(p, np.nan)
    return Split(cycle_of(x, unknown, phi), x, Choice(math.nan, phi, unknown))


def _original(growth: Array, usable: Mask, p: int, delta: float | None) -> Split:
    """Take the sample mean as the drift, and as every change before the sample."""
    x = growth - growth.mean()
    choice = _choose(Shrinkage(x, usable, p, backcast=False), ORIGINAL, delta)
    _refuse_explosive_delta(choice)
    cycle = cycle_of(x, choice.earlier, choice.phi)
    cycle[0] = np.nan
    return Split(cycle, x, choice)


def _rolling_mean(values: Array, window: int) -> Array:
    """Return the mean of the window that ends at each date, or else of the first."""
    means = np.convolve(values, np.full(window, 1 / window), mode="valid")
    return np.pad(means, (window - 1, 0), mode="edge")


def _refined(
    growth: Array, usable: Mask, p: int, delta: float | None, window: int
) -> Split:
    """Take the recent growth of the trend as the drift.

    The trend depends on the cycle and the cycle on the drift, so estimate them in turn.
    """
    cycle: Array = np.zeros(len(growth) + 1)
    steps: list[float] = []
    for _ in range(MOST_ITERATIONS):
        x = growth - _rolling_mean(growth - np.diff(cycle), window)
        model = Shrinkage(x, usable, p, backcast=True)
        choice = _choose(model, REFINED, delta)
        previous, cycle = cycle, cycle_of(x, choice.earlier, choice.phi)
        steps.append(float(np.std(cycle - previous, ddof=1)))
        converged = steps[-1] <= TOLERANCE * model.spread
        if converged or steps[-1] > RUNAWAY * steps[0]:
            break
    _refuse_explosive_delta(choice)
    # The first step is the size of a whole cycle. Smaller ones that never end are
    # usually delta switching between neighbours on its grid.
    if steps[-1] > steps[0]:
        raise NoCycleError(
            f"with a delta of {choice.delta:g} and a window of {window}, the estimates "
            "of its drift and its cycle drive each other apart. Use a longer window, a "
            f"delta nearer to 1, or {option('method', 'original')}."
        )
    return Split(cycle, x, choice, converged, steps[-1])
