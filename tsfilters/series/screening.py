"""Which series can be filtered, and the warnings on gaps and on undated data."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Protocol

import numpy as np

from tsfilters.series.sample import Batch, Sample, SeriesId
from tsfilters.support.messages import counted, listing, option
from tsfilters.support.typing import Mask
from tsfilters.support.warnings import GapWarning, warn

# A warning names this many of the series that are left out.
MAX_NAMED = 5


class SampleRequirements(Protocol):
    """What a method asks of a series."""

    def check_nobs(self, n: int) -> str | None:
        """Say why a series of `n` observations is unusable, if it is."""

    def can_exclude(self, excluded: Mask) -> bool:
        """Tell whether enough observations remain without these dates."""


def screen(
    sample: Sample,
    needs: SampleRequirements | None = None,
    *,
    all_or_none: bool = False,
) -> Sample:
    """Drop the unusable series, and warn of the gaps in the others."""
    if sample.is_one_block and not (needs and needs.check_nobs(len(sample.values))):
        return sample
    sample = usable_series(sample, needs, all_or_none=all_or_none)
    _report_gaps(sample)
    return sample


def usable_series(
    sample: Sample,
    needs: SampleRequirements | None = None,
    *,
    all_or_none: bool = False,
) -> Sample:
    """Leave out the series that are empty, too short or too sparse."""
    reasons = why_unusable(sample, needs)
    if reasons and all_or_none:
        raise ValueError(reasons[min(reasons)])
    return drop_series(sample, reasons)


def why_unusable(
    sample: Sample, needs: SampleRequirements | None
) -> dict[SeriesId, str]:
    """Return the series that cannot be filtered, each with the reason."""
    reasons = dict(_empty_columns(sample))
    for batch in sample.batches:
        # Where there are two reasons, the later one is given.
        reasons.update(_too_short(sample, batch, needs))
        reasons.update(_too_sparse(sample, batch, needs))
    return reasons


def drop_series(sample: Sample, reasons: Mapping[SeriesId, str]) -> Sample:
    """Return a sample without some series, with one warning about them all.

    Refuse if no series would be left, or if the user asked for that.
    """
    if not reasons:
        return sample
    series_ids = sorted(reasons)
    first = reasons[series_ids[0]]
    rest = replace(sample, left_out={**sample.left_out, **reasons})
    if sample.missing == "raise" or not len(rest):
        raise ValueError(first)
    names = listing((sample.key(series_id) for series_id in series_ids), MAX_NAMED)
    message = (
        f"{len(reasons)} of {len(reasons) + len(rest)} series cannot be filtered, and "
        f"{'is' if len(reasons) == 1 else 'are'} left NaN: {names}. {first}"
    )
    if sample.missing == "warn":
        message += f" To refuse such data, pass {option('missing', 'raise')}."
    warn(message)
    return rest


def _empty_columns(sample: Sample) -> Iterator[tuple[SeriesId, str]]:
    """Yield the columns with no value at all. One unit may well lack a variable."""
    for column in np.flatnonzero(np.isnan(sample.values).all(axis=0)).tolist():
        name = sample.container.names[column]
        if SeriesId(0, column) in sample.left_out:
            continue
        if name is None:
            reason = "The series is empty: all of its values are missing. Pass another."
        else:
            reason = (
                f"Column {name!r} is empty: all of its values are missing. Drop it, "
                "as dropna(axis=1, how='all') does."
            )
        yield SeriesId(0, column), reason


def _too_short(
    sample: Sample, batch: Batch, needs: SampleRequirements | None
) -> Iterator[tuple[SeriesId, str]]:
    n = len(batch.block)
    reason = needs.check_nobs(n) if needs else None
    if sample.regressors is not None and n <= len(sample.regressors.names):
        count = len(sample.regressors.names)
        reason = f"{count} regressors leave nothing to filter. Use fewer, or more data."
    if reason is None:
        return
    for unit, column in zip(batch.units.tolist(), batch.columns.tolist(), strict=True):
        subject = sample.subject(column, unit)
        text = f"{subject} has {counted(n, 'observation')}, but {reason}"
        yield SeriesId(unit, column), text


def _too_sparse(
    sample: Sample, batch: Batch, needs: SampleRequirements | None
) -> Iterator[tuple[SeriesId, str]]:
    """Yield the series that lack, or exclude, too many of their dates."""
    unused, excluded, n = batch.block.unused, batch.block.excluded, len(batch.block)
    if unused is None:
        return
    counts = unused.sum(axis=0)
    for position in np.flatnonzero(counts).tolist():
        excludes = excluded is not None and excluded[:, position].any()
        if 2 * counts[position] > n:
            problem = "which is more than half"
        elif excludes and needs and not needs.check_nobs(n):
            if needs.can_exclude(unused[:, position]):
                continue
            problem = "which leaves too few for this filter"
        else:
            continue
        series = sample.series_at(batch, position)
        verb, remedy = "lacks", "Keep a fuller span, or use a lower frequency."
        if excludes:
            verb, remedy = (
                "excludes or lacks",
                "Exclude fewer dates, or cut the sample.",
            )
        reason = (
            f"{sample.subject(series.column, series.unit)} {verb} {counts[position]} "
            f"of the {n} values from {sample.extent(series)}, {problem}. {remedy}"
        )
        yield series.series_id, reason


def _report_gaps(sample: Sample) -> None:
    """Refuse, or warn of, the gaps inside the series."""
    gapped = [(s, gaps) for s in sample.batches if (gaps := s.block.gaps) is not None]
    if not gapped or sample.missing == "interpolate":
        return
    batch, gaps = gapped[0]
    position, step = np.argwhere(gaps.T)[0]
    subject = sample.subject(batch.columns[position], batch.units[position])
    date = sample.timeline.label(batch.starts[position] + step)
    found = f"{subject} has no value at {date}"
    more = sum(gaps.sum() for _, gaps in gapped) - 1
    if more:
        found += f", and the data have {more} more missing inside a series"
    quietly = option("missing", "interpolate")
    if sample.missing == "raise":
        raise ValueError(f"{found}. Supply values, or pass {quietly}.")
    warn(
        f"{found}. Gaps are filled for filtering, and have no cycle. "
        f"Pass {quietly} to accept that quietly.",
        GapWarning,
    )


def warn_if_labelled(sample: Sample) -> None:
    """Warn that undated data get quarterly defaults, unless they are a plain array.

    Labelled data have usually left their dates behind by accident.
    """
    if sample.container.labelled:
        warn(
            "The data have no dates, so the defaults are those of quarterly data. If "
            f"the dates are in another column, pass them with {option('date')} or make "
            f"them the index; otherwise pass {option('freq', 'Q')} or the true "
            "frequency."
        )


def warn_if_time_runs_across(sample: Sample, longest_period: float) -> None:
    """Warn of an undated table that is wide, and too short for the periods sought."""
    rows, columns = sample.values.shape
    if rows < columns and rows < longest_period and not sample.timeline.dated:
        warn(
            f"The data are taken as {columns} series of {rows} observations, which "
            f"is too short for periods of {longest_period:.4g}. Time must run down "
            "the rows: if it runs across, pass the transpose, x.T."
        )
