"""The autoregression of Kamber, Morley and Wong, for many values of delta at once.

The signal-to-noise ratio delta is the variance of the trend's shocks over that of
the forecast errors. It fixes the sum of the coefficients at rho = 1 - 1 / sqrt(delta),
and a prior shrinks what is left towards zero, the more so the longer the lag.
"""

from typing import NamedTuple

import numpy as np

from tsfilters.kernels.methods.beveridge_nelson.autoregression import (
    cycle_loadings,
    with_lags,
)
from tsfilters.support.typing import Array, IntArray, Mask

# The authors' rule for the backcasts. It stops just short of convergence.
MOST_BACKCAST_ROUNDS = 98
BACKCAST_TOLERANCE = 1e-5
# This share is added to each sum of squares, so that collinear lags can be solved.
NUDGE = 1e-13
# Explosive backcasts stop here, short of overflow. x is of order 1.
LARGEST_BACKCAST = 1e30


class Fits(NamedTuple):
    """One autoregression for each delta, down the rows."""

    phi: Array
    earlier: Array  # The p + 2 values of x before the sample, oldest first.
    error_variance: Array
    settled: Mask  # Whether the backcasts stopped moving.


def _dickey_fuller_form(rows: Array) -> Array:
    """Turn rows of x_t and its p lags into p - 1 lagged changes, x_(t-1) and x_t."""
    changes = rows[..., 1:-1] - rows[..., 2:]
    return np.concatenate([changes, rows[..., 1:2], rows[..., :1]], axis=-1)


class Shrinkage:
    """The regression of `x` on p lags, over the rows marked `usable`.

    Only the first p rows reach before the sample, where the values may depend on
    delta. The cross products of all later rows are therefore formed once.
    """

    def __init__(self, x: Array, usable: Mask, p: int, *, backcast: bool) -> None:
        self.x, self.usable, self.p, self.backcast = x, usable, p, backcast
        self.nobs = int(usable.sum())
        self.spread = float(x.std(ddof=1))
        later = _dickey_fuller_form(with_lags(x, p)[usable[p:]])
        self.later_products = later.T @ later
        # Where the first rows' values lie among the p before the sample and p after.
        self.first_positions = (
            p + np.flatnonzero(usable[:p])[:, None] - np.arange(p + 1)
        )

    def fit(self, deltas: Array) -> Fits:
        """Estimate the autoregression at each delta."""
        rho = 1 - 1 / np.sqrt(deltas)
        earlier = np.zeros((len(deltas), self.p + 2))
        settled = np.ones(len(deltas), dtype=bool)
        if self.backcast:
            settled[self._settle_backcasts(rho, earlier)] = False
        phi = self._coefficients(rho, earlier)
        return Fits(phi, earlier, self._error_variance(phi, earlier), settled)

    def cycle_variance(self, fits: Fits) -> Array:
        """Return the cycle's variance over the usable rows, with zeros before x."""
        recent = with_lags(np.pad(self.x, (self.p - 1, 0)), self.p - 1)[self.usable]
        recent = recent - recent.mean(axis=0)
        loadings = cycle_loadings(fits.phi)
        return ((loadings @ (recent.T @ recent)) * loadings).sum(axis=1) / self.nobs

    def _settle_backcasts(self, rho: Array, earlier: Array) -> IntArray:
        """Fit and backcast in turn, in place. Return the rows that keep moving."""
        moving = np.arange(len(rho))
        for _ in range(MOST_BACKCAST_ROUNDS):
            previous = earlier[moving]
            backcasts = self._backcasts(self._coefficients(rho[moving], previous))
            earlier[moving] = backcasts
            move = np.abs((backcasts - previous).mean(axis=1))
            moving = moving[move > BACKCAST_TOLERANCE * self.spread]
            if not len(moving):
                break
        return moving

    def _backcasts(self, phi: Array) -> Array:
        """Run the autoregression backwards: x_t = phi_1 x_(t+1) + phi_2 x_(t+2) ..."""
        p = self.p
        path = np.empty((len(phi), 2 * p + 2))
        path[:, -p:] = self.x[:p]
        for t in reversed(range(p + 2)):
            path[:, t] = np.einsum("dp,dp->d", phi, path[:, t + 1 : t + 1 + p])
        # Unlike clip, these also replace the NaN that follows an overflow.
        return np.fmax(np.fmin(path[:, :-p], LARGEST_BACKCAST), -LARGEST_BACKCAST)

    def _first_rows(self, earlier: Array) -> Array:
        """Return the usable rows among the first p, for each row of `earlier`."""
        p = self.p
        start = np.empty((len(earlier), 2 * p))
        start[:, :p], start[:, p:] = earlier[:, -p:], self.x[:p]
        return _dickey_fuller_form(start.take(self.first_positions, axis=1))

    def _coefficients(self, rho: Array, earlier: Array) -> Array:
        """Return phi for each rho, given its values of x before the sample."""
        p, count, first = self.p, len(rho), self._first_rows(earlier)
        products = self.later_products + first.transpose(0, 2, 1) @ first
        diagonal = np.einsum("dcc->dc", products)  # A view.
        diagonal += NUDGE * (diagonal + self.spread**2)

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

    def _error_variance(self, phi: Array, earlier: Array) -> Array:
        """Return the mean square of the errors over the usable rows."""
        # An error is x_t - rho x_(t-1) - Z psi, where -psi_j = phi_(j+1) + ... + phi_p.
        tails = np.cumsum(phi[:, ::-1], axis=1)[:, ::-1]
        error = np.column_stack([tails[:, 1:], -tails[:, 0], np.ones(len(phi))])
        later = ((error @ self.later_products) * error).sum(axis=1)
        first = np.einsum("dtc,dc->dt", self._first_rows(earlier), error)
        return (later + (first**2).sum(axis=1)) / self.nobs
