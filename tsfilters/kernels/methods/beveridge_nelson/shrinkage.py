"""The autoregression of Kamber, Morley and Wong, and their rules for delta.

The signal-to-noise ratio delta is the variance of the trend's shocks over that of
the forecast errors. It fixes the sum of the coefficients at rho = 1 - 1 / sqrt(delta),
and a prior shrinks what is left towards zero, the more so the longer the lag.
Many values of delta are fitted at once.
"""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from tsfilters.kernels.base import EstimationError
from tsfilters.kernels.methods.beveridge_nelson.autoregression import (
    cycle_loadings,
    is_stable,
    with_lags,
)
from tsfilters.support.messages import option
from tsfilters.support.typing import Array, IntArray, Mask

# The authors' rule for the backcasts. It stops just short of convergence.
MAX_BACKCAST_ITERATIONS = 98
BACKCAST_TOLERANCE = 1e-5
# This share is added to each sum of squares, so that collinear lags can be solved.
RIDGE = 1e-13
# Explosive backcasts stop here, short of overflow. x is of order 1.
MAX_BACKCAST = 1e30
MIN_DELTA = 0.01
# Further than this factor from 1, delta leaves too few digits in 1 - sum(phi), or in x.
MAX_DELTA_FACTOR = 1e12
# The deltas in the first batch, and the most cross products that a batch may hold.
FIRST_BATCH = 48
BATCH_VALUES = 50_000


class ARFits(NamedTuple):
    """One autoregression for each delta, down the rows."""

    phi: Array
    presample: Array  # The p + 2 values of x before the sample, oldest first.
    error_variance: Array
    converged: Mask  # Whether the backcasts converged.


def _dickey_fuller_form(rows: Array) -> Array:
    """Turn rows of x_t and its p lags into p - 1 lagged changes, x_(t-1) and x_t."""
    changes = rows[..., 1:-1] - rows[..., 2:]
    return np.concatenate([changes, rows[..., 1:2], rows[..., :1]], axis=-1)


class ShrinkageAR:
    """The regression of `x` on p lags, over the rows marked `usable`.

    Only the first p rows reach before the sample, where the values may depend on
    delta. The cross products of all later rows are therefore formed once.
    """

    def __init__(self, x: Array, usable: Mask, p: int, *, backcast: bool) -> None:
        self.x, self.usable, self.p, self.backcast = x, usable, p, backcast
        self.nobs = int(usable.sum())
        self.std = float(x.std(ddof=1))
        later = _dickey_fuller_form(with_lags(x, p)[usable[p:]])
        self.later_products = later.T @ later
        # Where the first rows' values lie among the p before the sample and p after.
        self.first_positions = (
            p + np.flatnonzero(usable[:p])[:, None] - np.arange(p + 1)
        )

    def fit(self, deltas: Array) -> ARFits:
        """Estimate the autoregression at each delta."""
        rho = 1 - 1 / np.sqrt(deltas)
        presample = np.zeros((len(deltas), self.p + 2))
        converged = np.ones(len(deltas), dtype=bool)
        if self.backcast:
            converged[self._iterate_backcasts(rho, presample)] = False
        phi = self._coefficients(rho, presample)
        return ARFits(phi, presample, self._error_variance(phi, presample), converged)

    def cycle_variance(self, fits: ARFits) -> Array:
        """Return the cycle's variance over the usable rows, with zeros before x."""
        recent = with_lags(np.pad(self.x, (self.p - 1, 0)), self.p - 1)[self.usable]
        recent = recent - recent.mean(axis=0)
        loadings = cycle_loadings(fits.phi)
        return ((loadings @ (recent.T @ recent)) * loadings).sum(axis=1) / self.nobs

    def _iterate_backcasts(self, rho: Array, presample: Array) -> IntArray:
        """Fit and backcast in turn, in place. Return the unconverged rows."""
        active = np.arange(len(rho))
        for _ in range(MAX_BACKCAST_ITERATIONS):
            previous = presample[active]
            backcasts = self._backcasts(self._coefficients(rho[active], previous))
            presample[active] = backcasts
            move = np.abs((backcasts - previous).mean(axis=1))
            active = active[move > BACKCAST_TOLERANCE * self.std]
            if not len(active):
                break
        return active

    def _backcasts(self, phi: Array) -> Array:
        """Run the autoregression backwards: x_t = phi_1 x_(t+1) + phi_2 x_(t+2) ..."""
        p = self.p
        path = np.empty((len(phi), 2 * p + 2))
        path[:, -p:] = self.x[:p]
        for t in reversed(range(p + 2)):
            path[:, t] = np.einsum("dp,dp->d", phi, path[:, t + 1 : t + 1 + p])
        # Unlike clip, these also replace the NaN that follows an overflow.
        return np.fmax(np.fmin(path[:, :-p], MAX_BACKCAST), -MAX_BACKCAST)

    def _first_rows(self, presample: Array) -> Array:
        """Return the usable rows among the first p, for each row of `presample`."""
        p = self.p
        start = np.empty((len(presample), 2 * p))
        start[:, :p], start[:, p:] = presample[:, -p:], self.x[:p]
        return _dickey_fuller_form(start.take(self.first_positions, axis=1))

    def _coefficients(self, rho: Array, presample: Array) -> Array:
        """Return phi for each rho, given its values of x before the sample."""
        p, count, first = self.p, len(rho), self._first_rows(presample)
        products = self.later_products + first.transpose(0, 2, 1) @ first
        diagonal = np.einsum("dcc->dc", products)  # A view.
        diagonal += RIDGE * (diagonal + self.std**2)

        # The prior's scale is the error variance of OLS. With x_t in the last column,
        # the last pivot of the Cholesky factor is the root of its residual sum.
        s2 = np.linalg.cholesky(products)[:, -1, -1] ** 2 / (self.nobs - p)

        # Regress z = x_t - rho x_(t-1) on the lagged changes Z:
        # psi = (Z'Z + s2 diag(2 j^2))^-1 Z'z.
        diagonal[:, :-2] += s2[:, None] * 2 * np.arange(1, p) ** 2
        zz = products[:, :-2, :-2]
        zy = products[:, :-2, -1] - rho[:, None] * products[:, :-2, -2]
        psi = np.linalg.solve(zz, zy[:, :, None])[:, :, 0]

        # phi_j = psi_j - psi_(j-1), where psi_0 = -rho and psi_p = 0.
        phi = np.zeros((count, p))
        phi[:, 0] = rho
        phi[:, :-1] += psi
        phi[:, 1:] -= psi
        return phi

    def _error_variance(self, phi: Array, presample: Array) -> Array:
        """Return the mean square of the errors over the usable rows."""
        # An error is x_t - rho x_(t-1) - Z psi, where -psi_j = phi_(j+1) + ... + phi_p.
        tails = np.cumsum(phi[:, ::-1], axis=1)[:, ::-1]
        error = np.column_stack([tails[:, 1:], -tails[:, 0], np.ones(len(phi))])
        later = ((error @ self.later_products) * error).sum(axis=1)
        first = np.einsum("dtc,dc->dt", self._first_rows(presample), error)
        return (later + (first**2).sum(axis=1)) / self.nobs


class DeltaRule(NamedTuple):
    """A grid search upwards from MIN_DELTA, which stops when the loss stops falling."""

    step: float
    max_delta: float
    loss: Callable[[ShrinkageAR, Array, ARFits], Array]


class DeltaChoice(NamedTuple):
    """A delta, its autoregression, and how the search ended."""

    delta: float
    phi: Array
    presample: Array
    raised: bool = False
    at_limit: bool = False


class Candidate(NamedTuple):
    """One point of the grid."""

    delta: float
    phi: Array
    presample: Array
    loss: float
    is_stable: bool


def _minus_amplitude_to_noise(model: ShrinkageAR, deltas: Array, fits: ARFits) -> Array:
    return -model.cycle_variance(fits) / fits.error_variance


def _trend_shock_variance(model: ShrinkageAR, deltas: Array, fits: ARFits) -> Array:
    return deltas * fits.error_variance


# The authors' searches have no end. On the FRED-QD series in logs the original rule
# stops by about 3, and the refined rule by about 0.1.
ORIGINAL = DeltaRule(step=0.01, max_delta=10.0, loss=_minus_amplitude_to_noise)
REFINED = DeltaRule(step=0.0005, max_delta=2.0, loss=_trend_shock_variance)


def _candidates(model: ShrinkageAR, rule: DeltaRule) -> Iterator[Candidate]:
    """Yield the grid in order, fitting it in growing batches as they are needed."""
    steps = round((rule.max_delta - MIN_DELTA) / rule.step)
    remaining = np.round(MIN_DELTA + rule.step * np.arange(steps + 1), 10)
    largest = max(BATCH_VALUES // (model.p + 1) ** 2, 1)
    size = min(FIRST_BATCH, largest)
    while len(remaining):
        deltas, remaining = remaining[:size], remaining[size:]
        fits = model.fit(deltas)
        losses, stable_rows = rule.loss(model, deltas, fits), is_stable(fits.phi)
        # Under an explosive autoregression the backcasts may be chaotic.
        # Rounding then decides the loss, and so would decide where the search stops.
        for i in np.flatnonzero(fits.converged):
            yield Candidate(
                float(deltas[i]),
                fits.phi[i],
                fits.presample[i],
                losses[i],
                stable_rows[i],
            )
        size = min(2 * size, largest)


def choose_delta(model: ShrinkageAR, rule: DeltaRule) -> DeltaChoice:
    """Return the last delta before the loss first fails to fall, or the next stable."""
    candidates = _candidates(model, rule)
    best: Candidate | None = None
    for following in candidates:
        if best is not None and following.loss >= best.loss:
            if best.is_stable:
                return DeltaChoice(best.delta, best.phi, best.presample)
            # An explosive autoregression has no long-run forecast, and so no cycle.
            for later in chain([following], candidates):
                if later.is_stable:
                    return DeltaChoice(
                        later.delta, later.phi, later.presample, raised=True
                    )
            break
        best = following
    if best is not None and best.is_stable:
        return DeltaChoice(best.delta, best.phi, best.presample, at_limit=True)
    raise EstimationError(
        "the autoregression of its changes is explosive at every delta from the "
        f"rule's choice up to {rule.max_delta:g}, so it has no long-run forecast. Take "
        "logs if it grows exponentially, remove any seasonality, exclude extreme "
        "dates, or use another p."
    )


def impose_delta(model: ShrinkageAR, delta: float) -> DeltaChoice:
    """Return the autoregression at the user's delta, stable or not."""
    if not 1 / MAX_DELTA_FACTOR <= delta <= MAX_DELTA_FACTOR:
        raise EstimationError(
            f"{option('delta', delta)} is too extreme to give a stable autoregression. "
            "Leave it out, or try a value nearer to 1."
        )
    fits = model.fit(np.array([delta], dtype=float))
    return DeltaChoice(float(delta), fits.phi[0], fits.presample[0])
