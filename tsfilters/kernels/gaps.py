"""Linear interpolation across missing and excluded dates."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tsfilters.support.typing import Array, IntArray, Mask


class Neighbours(NamedTuple):
    """For each unused cell, the two dates whose line gives its value.

    That value is x[before] + share * (x[after] - x[before]).
    """

    rows: IntArray
    columns: IntArray
    before: IntArray
    after: IntArray
    share: Array


def _neighbours(unused: Mask) -> Neighbours:
    n = len(unused)
    dates = np.arange(n)[:, None]
    rows, columns = np.nonzero(unused)
    previous = np.maximum.accumulate(np.where(unused, -1, dates))
    following = np.minimum.accumulate(np.where(unused, n, dates)[::-1])[::-1]
    before, after = previous[rows, columns], following[rows, columns]
    # At an end there is only one neighbour. The line through the first and the last
    # usable value carries on from it with the series' mean change.
    at_an_end = (before < 0) | (after == n)
    before = np.where(at_an_end, np.minimum(following[0, columns], n - 1), before)
    after = np.where(at_an_end, previous[-1, columns], after)
    share = (rows - before) / np.maximum(after - before, 1)
    return Neighbours(rows, columns, before, after, share)


def interpolated(x: Array, unused: Mask) -> Array:
    """Return a copy with straight lines in place of the unused values."""
    rows, columns, before, after, share = _neighbours(unused)
    out, start = x.copy(), x[before, columns]
    out[rows, columns] = start + share * (x[after, columns] - start)
    return out


def onto_observed(weights: Array, unused: Mask) -> Array:
    """Move the weight of each filled date to the observations that filled it."""
    rows, _, before, after, share = _neighbours(unused[:, None])
    out = np.where(unused, 0.0, weights)
    np.add.at(out, before, (1 - share) * weights[rows])
    np.add.at(out, after, share * weights[rows])
    return out


def changes_across_gaps(x: Array) -> tuple[IntArray, Array]:
    """Return each date that has a value after another, and the change to it.

    The change of a random walk over k dates has root k times the standard deviation,
    so a change across a gap is divided by that.
    """
    dates = np.flatnonzero(~np.isnan(x))
    return dates[1:], np.diff(x[dates]) / np.sqrt(np.diff(dates))


def usable_changes(unused: Mask) -> Mask:
    """Tell which first differences touch no unused date."""
    return ~(unused[1:] | unused[:-1])


def by_pattern(unused: Mask) -> Iterator[list[int]]:
    """Group the columns that have the same unused dates."""
    groups = defaultdict(list)
    for column, pattern in enumerate(np.packbits(unused, axis=0).T):
        groups[pattern.tobytes()].append(column)
    yield from groups.values()
