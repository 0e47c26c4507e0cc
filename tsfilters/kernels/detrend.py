"""The deterministic trends that can be removed before filtering."""

from typing import Literal, get_args

import numpy as np

from tsfilters.support.typing import Array

Trend = Literal["constant", "linear", "quadratic", "drift"]
TRENDS: tuple[Trend, ...] = get_args(Trend)


def detrended(x: Array, kind: Trend | None) -> Array:
    """Return each column less its trend. With no trend, return `x` itself."""
    if kind is None:
        return x
    n = len(x)
    if kind == "drift":
        # The line through the first and the last value.
        out = x - x[0]
        out -= (np.arange(n) / (n - 1))[:, None] * out[-1]
        return out
    # 1, t and t squared are orthogonal once each is centred.
    out = x - x.mean(axis=0)
    time = np.arange(n) - (n - 1) / 2
    for power in range(1, min(TRENDS.index(kind) + 1, n)):
        basis = time**power
        basis -= basis.mean()
        out -= np.outer(basis, basis @ out / (basis @ basis))
    return out
