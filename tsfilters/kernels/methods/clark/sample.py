"""What a sample must be like for Clark's model, and its standard units."""

import math
from dataclasses import dataclass

import numpy as np

from tsfilters.support.typing import Array

# A change under this share of the level is lost in the rounding of the level.
ROUNDING = 1e-13
# An exact rule is sought among this many consecutive second differences, which
# covers polynomials, exponentials, two waves and a quarterly pattern.
RULE_LENGTH = 5


def min_nobs(per_year: float) -> int:
    """Return the fewest usable observations: six years, and never under twenty."""
    return max(20, math.ceil(6 * per_year))


def check_nobs(y: Array, u: Array | None, per_year: float) -> str | None:
    """Say why the model cannot be estimated on these data, or return None.

    The text completes "The series cannot be filtered: ".
    """
    needed = min_nobs(per_year)
    if np.isinf(y).any():
        return "it has infinite values. Replace them with NaN."
    usable = int(np.isfinite(y).sum())
    if usable < needed:
        return (
            f"the unobserved-components model needs at least {needed} usable "
            f"observations, and it has {usable}. Use a longer sample, or a filter "
            "that estimates nothing, such as HP."
        )
    shape = _deterministic_shape(y)
    if shape is not None:
        return (
            f"it {shape}, so there are no shocks to estimate the model from. "
            "Check the data, or use a filter that estimates nothing, such as HP."
        )
    if u is None:
        return None
    return _objection_to_unemployment(y, u, needed)


def _objection_to_unemployment(y: Array, u: Array, needed: int) -> str | None:
    if np.isinf(u).any():
        return "unemployment has infinite values. Replace them with NaN."
    shared = int((np.isfinite(y) & np.isfinite(u)).sum())
    if shared < needed:
        return (
            f"it shares {shared} usable dates with unemployment, and the model needs "
            f"at least {needed}. Give unemployment for more of the sample, or leave "
            "it out."
        )
    shape = _deterministic_shape(np.where(np.isnan(y), np.nan, u))
    if shape is not None:
        return (
            f"unemployment {shape}, so it says nothing about the cycle. "
            "Check that series, or leave it out."
        )
    if _obey_exact_rule([y, u]):
        return (
            "unemployment is an exact linear function of it, so the likelihood has "
            "no maximum. Check that they are different series, or leave "
            "unemployment out."
        )
    return None


def _deterministic_shape(x: Array) -> str | None:
    rounding = ROUNDING * np.nanmax(abs(x))
    if np.nanmax(x) - np.nanmin(x) <= rounding:
        return "is constant"
    if np.nanmax(abs(x - line_through_ends(x)[0])) <= rounding:
        return "is a straight line"
    if _obey_exact_rule([x]):
        return "follows an exact path, such as a polynomial or a pure wave"
    return None


def _obey_exact_rule(series: list[Array]) -> bool:
    """Tell whether some combination of recent second differences is always zero."""
    columns = []
    for x in series:
        bends = np.diff(x / np.nanmax(abs(x)), 2)
        columns.append(np.lib.stride_tricks.sliding_window_view(bends, RULE_LENGTH))
    windows = np.hstack(columns)
    windows = windows[~np.isnan(windows).any(axis=1)]
    if len(windows) <= windows.shape[1]:
        return False
    least = np.linalg.svd(windows, compute_uv=False)[-1]
    return bool(least <= ROUNDING / 10 * np.sqrt(len(windows)))


def line_through_ends(x: Array) -> tuple[Array, float]:
    """Return the line through the first and last observed values, and its slope."""
    first, last = np.flatnonzero(~np.isnan(x))[[0, -1]]
    slope = float((x[last] - x[first]) / (last - first))
    return x[first] + slope * (np.arange(len(x)) - first), slope


@dataclass(frozen=True, eq=False)
class Standardised:
    """A series as `base + scale * values`, where `values` change by about one.

    The diffuse states absorb the base exactly. So estimates made on `values` hold
    in any units, and lose no digits to a large level.
    """

    values: Array
    base: Array
    slope: float
    scale: float


def standard_output(y: Array) -> Standardised:
    """Remove from output a line, which its trend and growth absorb."""
    return _standardised(y, *line_through_ends(y))


def standard_unemployment(u: Array) -> Standardised:
    """Remove from unemployment its mean, which the natural rate absorbs."""
    return _standardised(u, np.full(len(u), np.nanmean(u)), 0.0)


def _standardised(x: Array, base: Array, slope: float) -> Standardised:
    rest = x - base
    seen = np.flatnonzero(~np.isnan(x))
    # Across a gap of k dates a random walk moves sqrt(k) times as far.
    changes = np.diff(rest[seen]) / np.sqrt(np.diff(seen))
    largest = abs(changes).max()  # Squares of extreme units would overflow.
    scale = float(largest * np.sqrt(np.mean((changes / largest) ** 2)))
    return Standardised(rest / scale, base, slope, scale)
