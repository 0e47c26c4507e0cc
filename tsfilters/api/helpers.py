"""Conversions between smoothing parameters, periods and weights."""

from tsfilters.dates.bands import SHORTEST, resolve_band
from tsfilters.kernels.methods.hodrick_prescott import cutoff_at, lambda_at
from tsfilters.kernels.methods.ideal import ideal_half, mirrored
from tsfilters.support.checks import integer, positive
from tsfilters.support.typing import Array


def hp_lambda(period: float) -> float:
    """Give the HP smoothing parameter whose gain is one half at a period.

    Parameters
    ----------
    period : float
        In observations, at least 2.

    Returns
    -------
    float
        ``(2 sin(pi / period)) ** -4``.

    Examples
    --------
    >>> round(hp_lambda(32), 4)
    677.1298
    """
    if positive("period", period) < SHORTEST:
        raise ValueError(f"period={period} is under 2 observations. Give 2 or more.")
    return lambda_at(float(period))


def hp_cutoff(lamb: float) -> float:
    """Give the period at which the HP filter's gain is one half.

    Parameters
    ----------
    lamb : float
        The smoothing parameter, at least 1/16.

    Returns
    -------
    float
        The period in observations.

    Examples
    --------
    >>> round(hp_cutoff(1600), 3)
    39.697
    """
    if positive("lamb", lamb) < 1 / 16:
        raise ValueError(
            f"With lamb={lamb} the gain never reaches one half. Give 1/16 or more."
        )
    return cutoff_at(float(lamb))


def ideal_weights(low: float, high: float, K: int) -> Array:
    """Give the central weights of the ideal band-pass filter.

    Parameters
    ----------
    low, high : float
        The shortest and longest period kept, in observations.
    K : int
        The number of leads and of lags.

    Returns
    -------
    ndarray
        The 2K + 1 weights, from lag -K to K.

    Examples
    --------
    >>> ideal_weights(6, 32, 1).round(4)
    array([0.2136, 0.2708, 0.2136])
    """
    return mirrored(ideal_half(integer("K", K, 0) + 1, *resolve_band(low, high, None)))
