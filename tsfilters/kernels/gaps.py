"""Straight lines across the gaps inside a series."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from tsfilters.support.arrays import Array, IntArray, Mask


def _bridges(gaps: Mask) -> tuple[IntArray, IntArray, IntArray, IntArray, Array]:
    """Return each gap's row and column, its two neighbours, and the later's share."""
    n = len(gaps)
    dates = np.arange(n)[:, None]
    rows, columns = np.nonzero(gaps)
    before = np.maximum.accumulate(np.where(gaps, 0, dates))[rows, columns]
    after = np.minimum.accumulate(np.where(gaps, n, dates)[::-1])[::-1][rows, columns]
    return rows, columns, before, after, (rows - before) / (after - before)


def interpolated(x: Array, gaps: Mask) -> Array:
    """Return a copy with the gaps filled. No column may start or end in a gap."""
    rows, columns, before, after, share = _bridges(gaps)
    out, start = x.copy(), x[before, columns]
    out[rows, columns] = start + share * (x[after, columns] - start)
    return out


def onto_observed(weights: Array, gaps: Mask) -> Array:
    """Move the weight of each filled date to the observations that filled it."""
    rows, _, before, after, share = _bridges(gaps[:, None])
    out = np.where(gaps, 0.0, weights)
    np.add.at(out, before, (1 - share) * weights[rows])
    np.add.at(out, after, share * weights[rows])
    return out


def by_pattern(gaps: Mask) -> Iterator[list[int]]:
    """Group the columns that have their gaps at the same dates."""
    groups = defaultdict(list)
    for column, pattern in enumerate(np.packbits(gaps, axis=0).T):
        groups[pattern.tobytes()].append(column)
    yield from groups.values()
