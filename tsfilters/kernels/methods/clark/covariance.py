"""The covariance of the estimates, from the curvature of the likelihood."""

import itertools

import numpy as np

from tsfilters.kernels.methods.clark import parameters as par
from tsfilters.kernels.methods.clark.likelihood import Likelihood
from tsfilters.support.typing import Array

STEP = 2e-3


def covariance_at(likelihood: Likelihood, point: Array) -> Array:
    """Return the inverse of minus the Hessian, for the parameters in `NAMES`.

    An estimate on the edge of what is allowed has no standard error. It is held
    fixed, and its row and column are NaN. All is NaN where the top is flat.
    """
    size = len(point)
    out = np.full((size, size), np.nan)
    held = par.on_edge(point)
    if par.has_no_cycle(point):
        held[par.CYCLE : par.NATURAL] = True
    free = np.flatnonzero(~held)

    # Differentiate in the search's coordinates, where a step cannot leave the
    # stationary region. At a maximum the chain rule then gives the same matrix.
    room = np.minimum(point - par.LOWER[:size], par.UPPER[:size] - point)
    steps = np.diag(np.minimum(STEP, room / 2))[free]
    curvature = np.empty((len(free), len(free)))
    for i, j in itertools.combinations_with_replacement(range(len(free)), 2):
        along, across = steps[i] + steps[j], steps[i] - steps[j]
        curvature[i, j] = curvature[j, i] = (
            likelihood.at(point + across).llf
            + likelihood.at(point - across).llf
            - likelihood.at(point + along).llf
            - likelihood.at(point - along).llf
        ) / 4
    if not np.isfinite(curvature).all() or (np.linalg.eigvalsh(curvature) <= 0).any():
        return out

    # How far each parameter moves with each step, from a small share of that step.
    share = 0.01
    ahead, behind = point[:, None] + share * steps.T, point[:, None] - share * steps.T
    change = (par.to_params(ahead) - par.to_params(behind)) / (2 * share)
    out = change @ np.linalg.solve(curvature, change.T)

    # Both AR coefficients depend on the two coordinates, so they share an edge.
    if held[par.AR1] or held[par.AR2]:
        held[[par.AR1, par.AR2]] = True
    held |= par.at_zero(point)
    out[held], out[:, held] = np.nan, np.nan
    return (out + out.T) / 2
