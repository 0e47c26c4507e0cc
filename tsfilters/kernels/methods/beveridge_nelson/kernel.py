"""The classical, original and refined Beveridge-Nelson decompositions."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.autoregression import steep_changes
from tsfilters.kernels.base import EstimationError, FittedFilter, Kernel, KernelResult
from tsfilters.kernels.block import Block
from tsfilters.kernels.methods.beveridge_nelson.autoregression import (
    cycle_loadings,
    cycle_of,
    is_stable,
    largest_root,
    ols,
    standard_errors,
    usable_rows,
    with_lags,
)
from tsfilters.kernels.methods.beveridge_nelson.shrinkage import (
    ORIGINAL,
    REFINED,
    DeltaChoice,
    DeltaRule,
    ShrinkageAR,
    choose_delta,
    impose_delta,
)
from tsfilters.support.messages import option, option_name
from tsfilters.support.typing import Array, Mask

# The authors' rule for the refined method's drift.
MAX_ITERATIONS = 100
TOLERANCE = 1e-3
# The iteration has diverged once a step is this many times the first.
DIVERGENCE_RATIO = 1e6
# Changes are all the same if they differ by this share of the level, or of their mean.
LEVEL_ROUNDING, CHANGE_ROUNDING = 1e-14, 1e-9


@dataclass(frozen=True)
class BeveridgeNelson(Kernel):
    """One of the three methods. A `delta` of None is chosen from the data."""

    method: str
    p: int
    delta: float | None
    window: int | None

    # Each series has its own search for delta, and may have no cycle.
    per_series = True

    # The weights are one-sided, though estimated from the whole sample.
    one_sided = True

    @property
    def lost(self) -> tuple[int, int]:
        """The dates before the first that has a change or, if classical, p of them."""
        return {"refined": 0, "original": 1, "classical": self.p}[self.method], 0

    @property
    def min_nobs(self) -> int:
        """More rows than the band's regression has coefficients, and one window."""
        return max(2 * self.p + 3, (self.window or 0) + 1)

    def cost(self, n: int) -> float:
        """Return the time of the regressions, which the refined method repeats."""
        rounds = 50 if self.method == "refined" else 1
        return rounds * (5e-4 + 2e-9 * n * self.p**2)

    def check_nobs(self, n: int) -> str | None:
        """Refuse a series that is too short for the lags or the window."""
        if n >= self.min_nobs:
            return None
        setting = "p"
        if self.window is not None and self.window + 1 == self.min_nobs:
            setting = "window"
        return (
            f"the filter needs at least {self.min_nobs}. Use a longer sample, or a "
            f"smaller {option_name(setting)}."
        )

    def fit(self, block: Block) -> KernelResult:
        """Decompose the one series of a block."""
        excluded = None if block.excluded is None else block.excluded[:, 0]
        y = block.values[:, 0]
        found = fit_bn(y, excluded, self.method, self.p, self.delta, self.window)
        return KernelResult(found.cycle[:, None].copy(), [FittedBN(found)])


@dataclass(frozen=True, eq=False)
class BNFit:
    """The decomposition of one series.

    Attributes
    ----------
    cycle, se : ndarray
        The cycle and the authors' standard error, by date. Both are NaN at the
        first date of the original method, and the first p of the classical one.
    phi : ndarray
        The coefficients of the autoregression of the changes.
    delta : float
        The signal-to-noise ratio, or NaN for the classical method.
    band_dof : int
        The degrees of freedom of the variance behind `se`.
    converged : bool
        Whether the refined method's drift and cycle converged.
    last_change : float
        The standard deviation of the cycle's change in the refined method's last
        iteration, which says how much a failure to converge matters. Otherwise 0.
    delta_raised : bool
        Whether the rule's delta was explosive, and the next stable one was taken.
    delta_at_limit : bool
        Whether the rule found no delta before the end of the search.
    steep : ndarray
        Marks the changes in whose place the classical method's lags hold the drift.
    """

    cycle: Array
    se: Array
    phi: Array
    delta: float
    band_dof: int
    converged: bool
    last_change: float
    delta_raised: bool
    delta_at_limit: bool
    steep: Mask

    @property
    def largest_root(self) -> float:
        """The largest modulus of the AR's roots. The band is unbounded towards 1."""
        return largest_root(self.phi)


@dataclass(frozen=True, eq=False)
class FittedBN(FittedFilter):
    """The filter of one series, at its autoregression."""

    estimates: BNFit

    @property
    def params(self) -> dict[str, float]:
        """The coefficient on each lag of the changes."""
        phi = self.estimates.phi.tolist()
        return {f"ar{lag}": value for lag, value in enumerate(phi, 1)}

    @property
    def converged(self) -> bool:
        """Whether the drift and the cycle converged."""
        return self.estimates.converged

    @property
    def cycle_se(self) -> Array:
        """The standard errors of Kamber, Morley and Wong."""
        return self.estimates.se

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weight of each observation in the cycle at position `t`.

        The drift and the backcasts are left out, so the weights sum to zero. They
        are NaN at a date that has no cycle.
        """
        if np.isnan(self.estimates.cycle[t]):
            return np.full(n, np.nan)
        t = range(n)[t]
        loadings = cycle_loadings(self.estimates.phi)[:t]
        # The loading h_j falls on the change y[t - j + 1] - y[t - j].
        dates = t - np.arange(len(loadings))
        loadings[self.estimates.steep[dates - 1]] = 0
        weights = np.zeros(n)
        weights[dates] += loadings
        weights[dates - 1] -= loadings
        return weights


class _Solution(NamedTuple):
    """The cycle, the changes less their drift, and the model that links them."""

    cycle: Array
    x: Array
    choice: DeltaChoice
    converged: bool = True
    last_change: float = 0.0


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
    EstimationError
        If the series is a straight line, or its autoregression is explosive.

    Notes
    -----
    The sample mean and the rolling mean count the changes along a line across
    excluded dates. Those add up to the change between two dates that are not
    excluded, so a fall and its rebound cancel wherever the exclusion begins and
    ends. The classical drift is the mean that its regression implies.

    Least squares often finds persistent changes, and would then extrapolate a steep
    line across excluded dates. So the classical method takes the drift in its place.
    The other methods restrict the sum of the coefficients, and read such a line as
    the fall that it is.
    """
    usable = _usable(len(y), excluded, p)
    # Work in units of the changes' range, so that no tolerance depends on the data's.
    unit = _range_of_changes(y, usable)
    growth = np.diff(y) / unit
    steep = np.zeros(len(growth), dtype=bool)

    if method == "classical":
        if excluded is not None:
            steep = steep_changes(y[:, None], excluded[:, None])[:, 0]
        found = _classical(growth, usable, steep, p)
    elif method == "original":
        found = _original(growth, usable, p, delta)
    else:
        assert window is not None
        found = _refined(growth, usable, p, delta, window)

    choice = found.choice
    se, dof = standard_errors(found.x, usable, choice.phi, window)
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
        steep=steep,
    )


def _usable(n: int, excluded: Mask | None, p: int) -> Mask:
    """Mark the rows that the autoregressions may use, if there are enough."""
    if excluded is None:
        return np.ones(n - 1, dtype=bool)
    usable = usable_rows(excluded, p)
    complete = int(usable[p:].sum())
    if complete < p + 2:
        raise EstimationError(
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
    raise EstimationError(
        f"it is {shape}{where}, so its changes leave an autoregression nothing to "
        "explain. Check the data, or leave this series out."
    )


def _check_stable(phi: Array, estimate: str, remedy: str) -> None:
    if not is_stable(phi[None])[0]:
        raise EstimationError(
            f"{estimate} the autoregression of its changes is explosive or has a unit "
            f"root (the largest root is {largest_root(phi):.4g}), so it has no "
            f"long-run forecast. {remedy}"
        )


def _check_stable_at_delta(choice: DeltaChoice) -> None:
    remedy = f"Leave {option_name('delta')} out, or try a value nearer to 1."
    _check_stable(choice.phi, f"with {option('delta', choice.delta)}", remedy)


def _choose(model: ShrinkageAR, rule: DeltaRule, delta: float | None) -> DeltaChoice:
    if delta is None:
        return choose_delta(model, rule)
    return impose_delta(model, delta)


def _classical(growth: Array, usable: Mask, steep: Mask, p: int) -> _Solution:
    """Estimate the autoregression and its drift by least squares."""
    rows = with_lags(growth, p)[usable[p:]]
    phi = ols(rows.T[None])[0][0]
    _check_stable(
        phi,
        "by least squares",
        f"Use {option('method', 'refined')} or other lags, take logs if it grows "
        "exponentially, or exclude extreme dates.",
    )
    means = rows.mean(axis=0)
    constant = means[0] - phi @ means[1:]
    x = growth - constant / (1 - phi.sum())
    x[steep] = 0
    unknown = np.full(p, np.nan)
    return _Solution(cycle_of(x, unknown, phi), x, DeltaChoice(math.nan, phi, unknown))


def _original(growth: Array, usable: Mask, p: int, delta: float | None) -> _Solution:
    """Take the sample mean as the drift, and as every change before the sample."""
    x = growth - growth.mean()
    choice = _choose(ShrinkageAR(x, usable, p, backcast=False), ORIGINAL, delta)
    _check_stable_at_delta(choice)
    cycle = cycle_of(x, choice.presample, choice.phi)
    cycle[0] = np.nan
    return _Solution(cycle, x, choice)


def _rolling_mean(values: Array, window: int) -> Array:
    """Return the mean of the window that ends at each date, or else of the first."""
    means = np.convolve(values, np.full(window, 1 / window), mode="valid")
    return np.pad(means, (window - 1, 0), mode="edge")


def _refined(
    growth: Array, usable: Mask, p: int, delta: float | None, window: int
) -> _Solution:
    """Take the recent growth of the trend as the drift.

    The trend depends on the cycle and the cycle on the drift, so estimate them in turn.
    """
    cycle: Array = np.zeros(len(growth) + 1)
    steps: list[float] = []
    for _ in range(MAX_ITERATIONS):
        x = growth - _rolling_mean(growth - np.diff(cycle), window)
        model = ShrinkageAR(x, usable, p, backcast=True)
        choice = _choose(model, REFINED, delta)
        previous, cycle = cycle, cycle_of(x, choice.presample, choice.phi)
        steps.append(float(np.std(cycle - previous, ddof=1)))
        converged = steps[-1] <= TOLERANCE * model.std
        if converged or steps[-1] > DIVERGENCE_RATIO * steps[0]:
            break
    _check_stable_at_delta(choice)
    # The first step is the size of a whole cycle. Smaller ones that never end are
    # usually delta switching between neighbours on its grid.
    if steps[-1] > steps[0]:
        raise EstimationError(
            f"with a delta of {choice.delta:g} and a window of {window}, the estimates "
            "of its drift and its cycle diverge. Use a longer window, a "
            f"delta nearer to 1, or {option('method', 'original')}."
        )
    return _Solution(cycle, x, choice, converged, steps[-1])
