"""The unemployment rate that a model reads beside output."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tsfilters.dates.alignment import (
    can_average,
    date_ordinals,
    period_means,
    period_ordinals,
)
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.series.intake import Endog, as_sample, make_sample
from tsfilters.series.keywords import Options
from tsfilters.series.matching import (
    check_overlap,
    check_same_units,
    column_named,
    is_column_name,
    matched_by_date,
    on_own_timeline,
)
from tsfilters.series.sample import Sample, SeriesView, Unemployment
from tsfilters.support.messages import in_words, listing, option_name, quoted
from tsfilters.support.warnings import warn

_KEYWORD = "unemployment"


def sample_with_unemployment(endog: Endog, given: Any, options: Options) -> Sample:
    """Return the sample of output, with a Series, table or column as unemployment."""
    if is_column_name(given):
        column = column_named(_KEYWORD, given, endog)
        sample = make_sample(endog, options, keep=[given])
        rate = _for_all_columns(column, sample)._replace(name=given)
    else:
        sample = as_sample(endog, options)
        if given is None:
            return sample
        names = sample.container.names
        if isinstance(given, pd.DataFrame) and any(name in given for name in names):
            rate = _by_column(given, sample)
        else:
            rate = _for_all_columns(given, sample)
            _check_one_economy(rate, sample)
    sample = replace(sample, unemployment=rate)
    _warn_of_early_end(sample)
    return sample


def _for_all_columns(given: Any, sample: Sample) -> Unemployment:
    """Match one series to the sample by date, averaging it if it is more frequent."""
    target = sample.timeline
    grid, source = on_own_timeline(_KEYWORD, given, sample)
    if np.isinf(grid).any():
        raise ValueError(
            f"{option_name(_KEYWORD)} is infinite at "
            f"{source.label(int(np.isinf(grid).argmax()))}. Replace it with NaN or a "
            "finite value."
        )
    values, incomplete = grid, np.zeros((len(sample.grid), 1), dtype=bool)
    if source is not target and can_average(source, target):
        check_same_units(_KEYWORD, source, target, broadcast=False)
        values, incomplete = period_means(grid, source, target)
        check_overlap(_KEYWORD, values)
    elif source is not target:
        values = matched_by_date(_KEYWORD, grid, source, target, broadcast=False)

    later_end = None
    if source is not target:
        ordinals = np.where(
            np.isnan(grid[:, 0]), -np.inf, period_ordinals(source, target)
        )
        if ordinals.max() > date_ordinals(target).max():
            later_end = source.label(
                int(np.flatnonzero(ordinals == ordinals.max())[-1])
            )
    width = len(sample.container.names)
    values, incomplete = np.tile(values, width), np.tile(incomplete, width)
    name = (
        given.columns[-1]
        if isinstance(given, pd.DataFrame)
        else getattr(given, "name", None)
    )
    return Unemployment(values, incomplete, name, source.per_year, later_end)


def _by_column(table: pd.DataFrame, sample: Sample) -> Unemployment:
    """Give each column of output the column of unemployment that has its name."""
    names = list(sample.container.names)
    if lacking := [name for name in names if name not in table]:
        raise ValueError(
            f"{option_name(_KEYWORD)} has no column {listing(lacking)} to go with that "
            "of the data. Add it, or drop that column from the data."
        )
    # Columns of dates or units stay beside each rate.
    is_key = [
        dtype.kind != "f" and name not in names for name, dtype in table.dtypes.items()
    ]
    rates = [
        _for_all_columns(table[[*table.columns[is_key], name]], sample)
        for name in names
    ]
    return Unemployment(
        np.column_stack([rate.values[:, 0] for rate in rates]),
        np.column_stack([rate.incomplete[:, 0] for rate in rates]),
        names[0] if len(names) == 1 else "a column for each series",
        rates[0].per_year,
        max((rate.later_end for rate in rates if rate.later_end), default=None),
    )


def _check_one_economy(rate: Unemployment, sample: Sample) -> None:
    """Refuse one rate for columns that are countries, and warn if they may be."""
    names = sample.container.names
    if len(names) == 1:
        return
    remedy = (
        "Give each its own, in a DataFrame with the same columns as the data, or "
        "filter one column at a time."
    )
    if rate.name in list(names):
        column = list(names).index(rate.name)
        output = sample.grid[:, column]
        if np.allclose(
            np.exp(output / 100) if sample.logged[column] else output,
            rate.values[:, 0],
            equal_nan=True,
        ):
            return  # It is one of the data's own columns, and so of the same economy.
        raise ValueError(
            f"{option_name(_KEYWORD)} is the one series {quoted(rate.name)}, but the "
            f"data have {listing(names, 5)}. {remedy}"
        )
    warn(
        f"{option_name(_KEYWORD)} is one series, but serves {listing(names, 5)}. "
        f"That is wrong if they are different countries. {remedy}"
    )


def dates_lacking_at_end(sample: Sample, series: SeriesView) -> int:
    """Return how long before the last usable date of a series unemployment ends."""
    assert sample.unemployment is not None
    has_rate = ~np.isnan(series.of(sample.unemployment.values))
    last_rate = np.flatnonzero(has_rate).max(initial=-1)
    last_used = np.flatnonzero(series.block.used[:, 0]).max(initial=-1)
    return max(int(last_used - last_rate), 0)


def _warn_of_early_end(sample: Sample) -> None:
    assert sample.unemployment is not None
    year = years_or_quarterly(1, sample.timeline.per_year)
    titles = [
        sample.title(series)
        for series in (sample.all_series() if len(sample) else ())
        if dates_lacking_at_end(sample, series) > year
        and not np.isnan(series.of(sample.unemployment.values)).all()
    ]
    if titles:
        warn(
            f"{option_name(_KEYWORD)} ends over a year before {in_words(titles)}, so "
            "it hardly informs the latest gaps, which may be far off. Pass "
            "unemployment up to the last date of output."
        )
