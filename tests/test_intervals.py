"""The width of the cycle's interval, against the dense filters."""

import numpy as np
import pytest
from dense import cf, close, fourier, less_drift, quarterly, walk
from scipy.stats import norm

N = 60


@pytest.mark.filterwarnings("ignore::tsfilters.FilterWarning")
@pytest.mark.parametrize(
    ("name", "band", "error_on"),
    [
        ("cf", (6, 32), lambda line: cf(line, 6, 32)),
        ("dft", (6, 32), lambda line: fourier(N, 6, 32) @ line),
        ("cf", (12, np.inf), lambda line: cf(line, 12, np.inf) - line),
    ],
)
def test_drift_that_a_filter_lets_through_widens_the_interval(name, band, error_on):
    """The mean squared error is the variance plus the square of the bias."""

    def rms_error(values):
        res = quarterly(values).bp.fit(name, *band, detrend=None)
        return (res.conf_int(0.1)["upper"] - res.cycle) / norm.ppf(0.95)

    no_drift, line = less_drift(walk(N)) + 100, 0.8 * np.arange(N)
    bias = error_on(line)
    assert abs(bias).max() > 0.4
    close(rms_error(no_drift + line), np.hypot(rms_error(no_drift), bias))
