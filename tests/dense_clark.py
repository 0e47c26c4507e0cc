"""Clark's model by dense matrices, and by statsmodels."""

import numpy as np
import scipy
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.structural import UnobservedComponents


class Dense:
    """The model as one regression on the three starting values, with GLS errors."""

    def __init__(self, params, y, u):
        n = len(y)
        trend, growth, cycle, ar1, ar2, *rest = params
        *okun, natural, noise = rest or np.zeros(5)
        # The independent sources are the cycle from date -2, and four kinds of shock.
        gamma = arma_acovf([1, -ar1, -ar2], [1], n + 2, cycle**2)
        variances = np.repeat([trend, growth, natural, noise], n) ** 2
        cov = scipy.linalg.block_diag(scipy.linalg.toeplitz(gamma), np.diag(variances))
        c, e_trend, e_growth, e_natural, e_noise = np.split(
            np.eye(len(cov)), n + 2 + n * np.arange(4)
        )
        walk = np.tri(n, k=-1)
        one, zero = np.ones(n), np.zeros(n)
        self.parts = {
            "cycle": (np.zeros((n, 3)), c[2:]),
            "trend": (
                np.c_[one, np.arange(n), zero],
                walk @ (e_trend + walk @ e_growth),
            ),
            "growth": (np.c_[zero, one, zero], walk @ e_growth),
            "natural_rate": (np.c_[zero, zero, one], walk @ e_natural),
        }
        okun_terms = okun[0] * c[2:] + okun[1] * c[1:-1] + okun[2] * c[:-2]
        x = np.r_[self.parts["trend"][0], self.parts["natural_rate"][0]]
        z = np.r_[
            self.parts["trend"][1] + c[2:],
            self.parts["natural_rate"][1] + okun_terms + e_noise,
        ]
        data = np.r_[y, np.full(n, np.nan) if u is None else u]
        self.seen = ~np.isnan(data)
        self.data, z = data[self.seen], z[self.seen]
        self.diffuse = 2 if u is None else 3
        x = x[self.seen, : self.diffuse]
        self.cov, self.with_data = cov, cov @ z.T
        corner = np.zeros((self.diffuse, self.diffuse))
        self.system = np.block([[z @ self.with_data, x], [x.T, corner]])

    def llf(self):
        rhs = np.r_[self.data, np.zeros(self.diffuse)]
        squares = rhs @ np.linalg.solve(self.system, rhs)
        log_det = np.linalg.slogdet(self.system)[1]
        return -(len(self.data) * np.log(2 * np.pi) + log_det + squares) / 2

    def estimate(self, name):
        """The best linear unbiased estimate, its error and its weights on output."""
        x, z = self.parts[name]
        rhs = np.c_[z @ self.with_data, x[:, : self.diffuse]]
        solution = np.linalg.solve(self.system, rhs.T).T
        variance = np.diag(z @ self.cov @ z.T) - (solution * rhs).sum(axis=1)
        weights = np.zeros((len(z), len(self.seen)))
        weights[:, self.seen] = solution[:, : len(self.data)]
        mean = weights[:, self.seen] @ self.data
        return mean, np.sqrt(abs(variance)), weights[:, : len(z)]


def statsmodels_model(y):
    return UnobservedComponents(
        y,
        level=True,
        trend=True,
        stochastic_level=True,
        stochastic_trend=True,
        autoregressive=2,
        use_exact_diffuse=True,
    )
