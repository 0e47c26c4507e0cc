"""The stylised facts of some cycles: volatility, persistence and comovement."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.analysis.statistics import correlation, on_common_dates, ratio, std
from tsfilters.dates.alignment import align
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.foreign.convert import as_argument
from tsfilters.series.intake import make_sample
from tsfilters.series.keywords import checked_options
from tsfilters.series.matching import matched, matched_by_date
from tsfilters.series.sample import Sample
from tsfilters.support.checks import integer
from tsfilters.support.messages import listing, quoted, suggestion
from tsfilters.support.typing import Array, Mask
from tsfilters.support.warnings import warn

# Lags past the end of the sample give NaN, up to this many.
MAX_EMPTY_LAGS = 1_000
# relative_std may differ from the ratio of the stds by this share without a warning.
MAX_DISCREPANCY = 0.03
# The most products, summed over all the lags. That takes about half a minute.
MAX_PRODUCTS = 10**9


def moments(
    fit: Decomposition,
    reference: Any,
    lags: int,
    shown: Mask,
    *,
    warn_of_spans: bool = True,
) -> pd.DataFrame:
    """Return the stylised facts at the slots `shown`, within each unit of a panel."""
    sample = fit.sample
    lags = _checked_lags(lags, sample)
    counted = shown if sample.excluded is None else shown & ~sample.excluded
    cycles = np.where(counted[:, None], fit.included_cycle, np.nan)
    base = np.where(counted[:, None], _reference(reference, sample, cycles), np.nan)
    shifts = range(-lags, lags + 1)
    tables, own_ratios = [], []
    for start, stop in pairwise(sample.timeline.bounds):
        x, y = cycles[start:stop], base[start:stop]
        own, theirs = on_common_dates(x, y)
        facts = [std(x), ratio(std(own), std(theirs)), _cross_correlation(x, x, 1)]
        own_ratios.append(ratio(std(x), std(y)))
        tables.append(
            np.column_stack(facts + [_cross_correlation(x, y, k) for k in shifts])
        )
    columns = ["std", "relative_std", "autocorr"]
    columns += [f"corr({k:+d})" if k else "corr(0)" for k in shifts]
    table = pd.DataFrame(np.vstack(tables), _row_labels(sample), columns)
    if warn_of_spans:
        _warn_of_spans(table, np.concatenate(own_ratios))
    return table


def _warn_of_spans(table: pd.DataFrame, own_ratios: Array) -> None:
    """Say why relative_std is not the ratio of two standard deviations in the table."""
    differs = (
        abs(ratio(table["relative_std"].to_numpy(), own_ratios) - 1) > MAX_DISCREPANCY
    )
    if differs.any():
        warn(
            f"For {listing(table.index[differs], 5)}, relative_std uses the dates "
            "shared with the reference, and std the series' own, so the two columns "
            "disagree. For one sample throughout, pass start= and end=."
        )


def _checked_lags(lags: int, sample: Sample) -> int:
    lags = integer("lags", lags, 0)
    longest = int(np.diff(sample.timeline.bounds).max())
    affordable = max(MAX_PRODUCTS // (2 * sample.grid.size), 12)
    most = min(max(longest, MAX_EMPTY_LAGS), affordable)
    if lags > most:
        raise ValueError(
            f"lags={lags} is too many for series of {longest} observations. "
            f"Ask for {min(most, longest - 1)} or fewer."
        )
    return lags


def _cross_correlation(x: Array, y: Array, k: int) -> Any:
    """Return the correlation of x(t + k) with y(t)."""
    n = max(len(x) - abs(k), 0)
    return correlation(x[max(k, 0) :][:n], y[max(-k, 0) :][:n])


def _names(sample: Sample) -> list[Any]:
    return ["y" if name is None else name for name in sample.container.names]


def _row_labels(sample: Sample) -> pd.Index:
    names, units = pd.Index(_names(sample)), sample.timeline.units
    if units is None:
        return names
    if sample.container.single:
        return units
    return pd.MultiIndex.from_product([units.to_flat_index(), names.to_flat_index()])


def _reference(reference: Any, sample: Sample, cycles: Array) -> Array:
    """Return the reference by slot: one column for all, or one for each series."""
    names = _names(sample)
    if reference is None:
        return cycles[:, [int(min(batch.columns.min() for batch in sample.batches))]]
    reference = as_argument(reference, sample.container.origin)
    if isinstance(reference, pd.DataFrame):
        return _from_table(reference, sample)
    if isinstance(reference, pd.Series | pd.Index | np.ndarray | list):
        return _for_all_units(
            matched("reference", reference, sample, broadcast=True), sample
        )
    if reference not in names:
        raise ValueError(
            f"reference={quoted(reference)} is not one of the series."
            f"{suggestion(reference, names)} Use one of {listing(names)}, or a cycle."
        )
    return cycles[:, [names.index(reference)]]


def _from_table(table: pd.DataFrame, sample: Sample) -> Array:
    """Return the one series of a table or, of several, each series' namesake."""
    theirs = make_sample(table, checked_options({}))
    names, grid = _names(theirs), theirs.grid
    if len(names) > 1:
        lacking = [name for name in _names(sample) if name not in names]
        if lacking:
            raise ValueError(
                f"reference has several series, but none named {listing(lacking)} to "
                "go with that of the data. Select one of its columns."
            )
        grid = grid[:, [names.index(name) for name in _names(sample)]]
    if theirs.timeline.dated and sample.timeline.dated:
        found = matched_by_date(
            "reference", grid, theirs.timeline, sample.timeline, broadcast=True
        )
    else:
        columns = pd.DataFrame(theirs.to_rows(grid), table.index).items()
        found = np.hstack([matched("reference", x, sample) for _, x in columns])
    return _for_all_units(found, sample)


def _for_all_units(grid: Array, sample: Sample) -> Array:
    """Let a reference that only one unit of a panel has serve them all, by date."""
    timeline = sample.timeline
    units = np.unique(timeline.unit_at(np.flatnonzero(~np.isnan(grid).all(axis=1))))
    if timeline.units is None or len(units) != 1:
        return grid
    first, stop = timeline.bounds[units[0] : units[0] + 2]
    return align(grid[first:stop], timeline.of_unit(units[0]), timeline)
