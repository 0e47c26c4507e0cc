"""One column, one unit or one series of a sample."""

from dataclasses import replace
from typing import Any, NamedTuple

from tsfilters.series.sample import Sample, SeriesId, SeriesView
from tsfilters.support.messages import listing, quoted, suggestion


class Selection(NamedTuple):
    """The number of a column and of a unit, where None stands for all of them."""

    column: int | None = None
    unit: int | None = None

    @property
    def columns(self) -> slice:
        """The chosen columns."""
        return _one_or_all(self.column)

    @property
    def units(self) -> slice:
        """The chosen units."""
        return _one_or_all(self.unit)

    def slots(self, sample: Sample) -> slice:
        """Return the slots of the chosen units."""
        if self.unit is None:
            return slice(None)
        return slice(*sample.timeline.bounds[self.unit : self.unit + 2])

    def holds(self, series_id: SeriesId) -> bool:
        """Tell whether a series is among those chosen."""
        same_column = self.column in (None, series_id.column)
        return same_column and self.unit in (None, series_id.unit)


def _one_or_all(number: int | None) -> slice:
    return slice(None) if number is None else slice(number, number + 1)


def selection_of(sample: Sample, series: SeriesView) -> Selection:
    """Return the selection of one series."""
    is_panel = sample.timeline.units is not None
    return Selection(series.column, series.unit if is_panel else None)


def selection_by_key(sample: Sample, key: Any) -> Selection:
    """Return what a column, a unit or a (column, unit) pair selects."""
    chosen = selection_named(sample, key)
    if not len(subsample(sample, chosen)):
        reasons = [
            r for series_id, r in sample.left_out.items() if chosen.holds(series_id)
        ]
        if reasons:
            raise KeyError(f"{quoted(key)} was left out. {reasons[0]}")
        raise KeyError(f"{quoted(key)} has no values here. Choose another.")
    return chosen


def selection_named(sample: Sample, key: Any) -> Selection:
    """Return what a key selects, whether or not that has values."""
    names, units = list(sample.container.names), sample.timeline.units
    labels = [] if units is None else list(units)
    is_pair = bool(labels) and isinstance(key, tuple) and len(key) == 2
    if names.count(key[0] if is_pair else key) > 1:
        raise KeyError(f"Several columns are named {quoted(key)}. Rename them.")
    if key in names:
        return Selection(column=names.index(key))
    if key in labels:
        return Selection(unit=labels.index(key))
    if is_pair and key[0] in names:
        if key[1] in labels:
            return Selection(names.index(key[0]), labels.index(key[1]))
        key = key[1]
    raise KeyError(
        f"There is no series {quoted(key)}.{suggestion(key, names + labels)} "
        f"Use one of {listing(names + labels)}."
    )


def subsample(sample: Sample, chosen: Selection) -> Sample:
    """Return the sample of a selection."""
    container, timeline = sample.container, sample.timeline
    values, regressors = sample.values[:, chosen.columns], sample.regressors
    if chosen.column is not None:
        container = container.column(chosen.column)
    if chosen.unit is not None:
        rows = timeline.unit_rows(chosen.unit)
        values, container = values[rows], container.rows(rows)
        timeline = timeline.of_unit(chosen.unit)
        if regressors is not None:
            regressors = regressors._replace(design=regressors.design.rows(rows))
    # What was chosen becomes the column, or the unit, number 0.
    first = SeriesId(chosen.unit or 0, chosen.column or 0)
    left_out = {
        SeriesId(series_id.unit - first.unit, series_id.column - first.column): reason
        for series_id, reason in sample.left_out.items()
        if chosen.holds(series_id)
    }
    slots, rate = chosen.slots(sample), sample.unemployment
    cells = slots, chosen.columns
    if rate is not None:
        rate = rate._replace(
            values=rate.values[cells], incomplete=rate.incomplete[cells]
        )
    return replace(
        sample,
        values=values,
        container=container,
        timeline=timeline,
        logged=sample.logged[chosen.columns],
        regressors=regressors,
        excluded=None if sample.excluded is None else sample.excluded[slots],
        breaks=None if sample.breaks is None else sample.breaks[cells],
        unemployment=rate,
        left_out=left_out,
    )
