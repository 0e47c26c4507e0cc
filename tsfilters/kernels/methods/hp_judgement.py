"""The Hodrick-Prescott filter with the trend's level or change imposed at some dates.

The trend minimises the usual objective subject to those constraints. Dates joined
by imposed changes form a run, and one level fixes every date of its run. That
leaves at most one constraint a date, none of them redundant, so the first-order
conditions are a band matrix however many constraints there are.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from tsfilters.kernels.base import LinearFilter, impulse
from tsfilters.kernels.linalg.banded import diff2
from tsfilters.support.typing import Array, IntArray, Mask

# Two levels agree if the changes between them are off by less than this share.
ROUNDING = 1e-12
# The unknowns of each date, in order, and how far apart linked ones can lie.
CYCLE, CURVATURE, MULTIPLIER, PER_DATE = 0, 1, 2, 3
BANDWIDTH = 5


class ContradictionError(ValueError):
    """The changes imposed between two levels do not lead from one to the other.

    `first` and `second` are the positions of those levels, in order.
    """

    def __init__(self, first: int, second: int) -> None:
        super().__init__(first, second)
        self.first, self.second = first, second


class Constraints(NamedTuple):
    """Independent constraints, with at most one at each date."""

    # The trend at `fixed` is `level + offset`. Their sum would round the offset.
    fixed: IntArray
    level: Array
    offset: Array
    # The trend at `linked` is that of the date before, plus `change`.
    linked: IntArray
    change: Array

    @property
    def last(self) -> int:
        """The last position that is constrained, or 0."""
        return int(max(self.fixed.max(initial=0), self.linked.max(initial=0)))


def _runs(levels: Mapping[int, float], changes: Mapping[int, float]) -> Iterator[range]:
    """Yield each run of dates that changes join, and each level that is alone."""
    for start in sorted({*levels, *(t - 1 for t in changes)} - set(changes)):
        stop = start + 1
        while stop in changes:
            stop += 1
        yield range(start, stop)


def _check_agreement(
    first: int, second: int, levels: Mapping[int, float], changes: Mapping[int, float]
) -> None:
    terms = [levels[first], -levels[second]]
    terms += [changes[t] for t in range(first + 1, second + 1)]
    if abs(math.fsum(terms)) > ROUNDING * math.fsum(map(abs, terms)):
        raise ContradictionError(first, second)


def _independent(
    levels: Mapping[int, float], changes: Mapping[int, float]
) -> Constraints:
    """Restate the constraints without those that follow from the others."""
    assert min(levels, default=0) >= 0  # The first date has a level, but no change.
    assert min(changes, default=1) >= 1
    fixed: list[int] = []
    level: list[float] = []
    offset: list[float] = []
    linked: list[int] = []
    for run in _runs(levels, changes):
        anchors = [t for t in run if t in levels]
        if not anchors:
            linked.extend(run[1:])
            continue
        for first, second in pairwise(anchors):
            _check_agreement(first, second, levels, changes)
        path = np.cumsum([0.0, *(changes[t] for t in run[1:])])
        fixed.extend(run)
        level.extend([levels[anchors[0]]] * len(run))
        offset.extend(path - path[anchors[0] - run.start])
    return Constraints(
        fixed=np.array(fixed, dtype=np.int64),
        level=np.array(level, dtype=float),
        offset=np.array(offset, dtype=float),
        linked=np.array(linked, dtype=np.int64),
        change=np.array([changes[t] for t in linked], dtype=float),
    )


def _used_dates(n: int, unused: Mask | None, constraints: Constraints) -> Mask:
    """Mark the dates that have weight, on a sample that reaches every constraint."""
    used = np.zeros(max(n, constraints.last + 1), dtype=bool)
    # At least two have, as no more than half are unused, and those fix a straight line.
    used[:n] = True if unused is None else ~unused
    return used


def _solve(used: Mask, lamb: float, constraints: Constraints, rhs: Array) -> Array:
    """Return c, for right-hand sides `rhs` of shape (dates, PER_DATE, k).

    With W the weights, s the root of lamb and A the constraints, the three
    equations of a date have the left-hand sides W c - s D'u + A'm, u + s D c and
    A c. Keeping u as an unknown takes the square root of the condition number.
    """
    size, root = PER_DATE * len(used), math.sqrt(lamb)
    band = np.zeros((3 * BANDWIDTH + 1, size), order="F")
    cycle, curvature, multiplier = (
        np.arange(unknown, size, PER_DATE) for unknown in (CYCLE, CURVATURE, MULTIPLIER)
    )

    def put(rows: IntArray, columns: IntArray, value: float) -> None:
        band[2 * BANDWIDTH + rows - columns, columns] = value  # LAPACK's band storage.

    put(cycle[used], cycle[used], 1.0)
    put(curvature, curvature, 1.0)
    for dates, weight in ((cycle[:-2], 1), (cycle[1:-1], -2), (cycle[2:], 1)):
        put(curvature[1:-1], dates, weight * root)
        put(dates, curvature[1:-1], -weight * root)

    # The multiplier of a date without a constraint is zero. The constraints are
    # scaled to be the pivots, so that they hold to the last digit.
    put(multiplier, multiplier, 1.0)
    fixed, linked, scale = constraints.fixed, constraints.linked, 4 * max(root, 1.0)
    for own, date, sign in (
        (fixed, fixed, 1),
        (linked, linked, 1),
        (linked, linked - 1, -1),
    ):
        put(multiplier[own], multiplier[own], 0.0)
        put(multiplier[own], cycle[date], sign * scale)
        put(cycle[date], multiplier[own], sign * scale)
    scaled = rhs.reshape(size, -1).copy(order="F")
    scaled[multiplier] *= scale
    solved = scipy.linalg.lapack.dgbsv(
        BANDWIDTH, BANDWIDTH, band, scaled, overwrite_ab=1, overwrite_b=1
    )
    return solved[2][cycle]


def judged_cycle(
    x: Array,
    lamb: float,
    unused: Mask | None,
    levels: Mapping[int, float],
    changes: Mapping[int, float],
) -> Array:
    """Return each column of `x` less its constrained trend.

    Parameters
    ----------
    x : ndarray
        Complete data of shape (n, k).
    lamb : float
        The smoothing parameter.
    unused : ndarray or None
        Marks the dates that have no weight in the fit.
    levels, changes : mapping
        From a position t to trend[t], and to trend[t] - trend[t - 1]. A position
        after the sample extends it with dates that have no weight.

    Raises
    ------
    ContradictionError
        If no trend meets all the constraints.
    """
    n, constraints = len(x), _independent(levels, changes)
    used = _used_dates(n, unused, constraints)

    # Any values serve for the added dates. A line keeps their cycle small.
    slope = (x[-1] - x[0]) / max(n - 1, 1)
    x = np.vstack([x, x[-1] + np.outer(np.arange(1, len(used) - n + 1), slope)])

    # The unknown is the cycle, so the data enter only through differences, and no
    # digits are lost to their level or slope.
    fixed, level, offset, linked, change = constraints
    rhs = np.zeros((len(used), PER_DATE, x.shape[1]))
    rhs[1:-1, CURVATURE] = math.sqrt(lamb) * diff2(x)
    rhs[fixed, MULTIPLIER] = (x[fixed] - level[:, None]) - offset[:, None]
    rhs[linked, MULTIPLIER] = (x[linked] - x[linked - 1]) - change[:, None]
    cycle = _solve(used, lamb, constraints, rhs)
    if not levels:
        # The trend is free to shift, so the cycle's mean is zero. Under a large lamb
        # the multipliers are so large that the solver rounds this condition away.
        cycle -= cycle[used].mean(axis=0)
    return cycle[:n]


def judged_weights(
    n: int,
    t: int,
    lamb: float,
    unused: Mask | None,
    levels: Mapping[int, float],
    changes: Mapping[int, float],
) -> Array:
    """Return the weight of each of `n` observations in `judged_cycle` at `t`.

    The imposed values add a constant, which is left out. An unused date has the
    weight 1 in its own cycle, and none in any other.
    """
    constraints = _independent(levels, changes)
    used = _used_dates(n, unused, constraints)
    own = impulse(n, t)[:, 0]
    # The trend is M W x plus a constant, and M is symmetric: its row is its column.
    rhs = np.zeros((len(used), PER_DATE, 1))
    rhs[:n, CYCLE, 0] = own
    column = _solve(used, lamb, constraints, rhs)[:n, 0]
    return own - np.where(used[:n], column, 0.0)


@dataclass(frozen=True, eq=False)
class JudgedHP(LinearFilter):
    """The HP filter whose trend has these `levels` and `changes`, by position."""

    lamb: float
    levels: Mapping[int, float]
    changes: Mapping[int, float]
    unused: Mask | None = None

    def __post_init__(self) -> None:
        _independent(self.levels, self.changes)  # It refuses a contradiction.

    has_judgement = True

    # A gap has no weight in the fit.
    handles_missing = True

    def with_missing(self, unused: Mask) -> LinearFilter:
        """Return the filter with gaps at these dates."""
        return replace(self, unused=unused)

    def apply(self, x: Array) -> Array:
        """Return the data less the constrained trend."""
        return judged_cycle(x, self.lamb, self.unused, self.levels, self.changes)

    def weights_at(self, n: int, t: int) -> Array:
        """Return the weights, apart from the imposed values."""
        return judged_weights(n, t, self.lamb, self.unused, self.levels, self.changes)
