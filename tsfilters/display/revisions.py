"""The summary and the figure of a filter's revisions."""

from typing import TYPE_CHECKING

import numpy as np

from tsfilters.analysis.real_time import (
    RealTime,
    RevisionStatistics,
    revision_statistics,
)
from tsfilters.display import notes
from tsfilters.display.description import (
    MAX_ROWS,
    Description,
    data_rows,
    figure_title,
    filter_rows,
    truncation_note,
)
from tsfilters.display.formats.content import SummaryContent
from tsfilters.display.formats.tables import Table, cell, share
from tsfilters.display.plots import axes, figures, time_domain
from tsfilters.support.typing import Mask

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HEADER = ["Obs.", "Mean", "RMS", "RMS/s.d.", "Corr.", "Same sign"]


def _cells(found: RevisionStatistics) -> list[str]:
    values = found.mean, found.rms, found.relative_rms, found.corr
    return [str(found.nobs), *map(cell, values), share(found.same_sign)]


def revisions_content(past: RealTime, description: Description) -> SummaryContent:
    """Return the settings of a filter and the statistics of its revisions."""
    sample, rows = past.fit.sample, []
    for series in sample.all_series(MAX_ROWS):
        positions = np.flatnonzero(~np.isnan(series.of(past.realtime)))
        first = (
            sample.timeline.label(series.start + positions[0]) if positions.size else ""
        )
        rows.append(
            [sample.title(series), first, *_cells(past.revision_statistics(series))]
        )
    settings = data_rows(sample) + filter_rows(past.fit, description)
    is_zero = past.fit.is_real_time and past.vintages is None
    title = "Zero by construction, which shows no reliability" if is_zero else ""
    tables = [Table(rows, ["", "From", *_HEADER], title)]
    remarks = [
        "A revision is the full-sample value less the value that the same filter "
        "gave when that date was the last."
    ]
    if past.vintages is None:
        remarks[0] += " Revisions of the data themselves are not counted."
    else:
        names = past.vintages.names
        settings.append(("Vintages", f"{len(names)}, from {names[0]} to {names[-1]}"))
        tables.append(_sources(past))
        remarks.append(
            "The real-time value is from the first vintage that ends at its date, and "
            "the quasi-real-time value from today's data cut at that date. Revised "
            "data make the difference between the two, and the filter makes the rest. "
            "The two means add up to the total; the two RMS do not."
        )
    if one_sided := notes.on_one_sided_revisions(past.fit):
        remarks.insert(0, one_sided)
    if not past.fit.is_real_time:
        remarks.append(
            "The final values of the last few years will themselves be revised."
        )
    return SummaryContent(
        f"Revisions of the {description.title}",
        [Table(settings), *tables],
        remarks + truncation_note(sample),
        notes.warnings(past.fit, description, sample.all_series(MAX_ROWS)),
    )


def _sources(past: RealTime) -> Table:
    """Split the revision into what revised data and what later data caused."""
    series = past.fit.sample.longest()
    first, quasi, final = (
        past.at_realtime_dates(series, grid)
        for grid in (past.realtime, past.quasi_realtime, past.final)
    )
    rows = []
    for source, early, late in (
        ("Data: real time to quasi-real time", first, quasi),
        ("Filter: quasi-real time to final", quasi, final),
    ):
        found = revision_statistics(early, late)
        values = cell(found.mean), cell(found.rms), cell(found.corr)
        rows.append([source, *values, share(found.same_sign)])
    header = ["", "Mean", "RMS", "Corr.", "Same sign"]
    return Table(rows, header, "Sources of the revision")


def revisions_figure(
    past: RealTime, description: Description, shown: Mask, *, managed: bool = True
) -> "Figure":
    """Draw the real-time and final cycles of each series."""
    sample = past.fit.sample
    grids = {"Final": past.final, "Real time": past.realtime}
    if past.vintages is not None:
        grids["Quasi-real time"] = past.quasi_realtime
    panels = []
    for series in sample.all_series():
        lines = {label: series.of(grid) for label, grid in grids.items()}
        panels.append(figures.overlay(sample, series, lines, shown))
    title = f"{figure_title(description)}: revisions"
    return time_domain.overlays(axes.new_figure(managed), title, panels, ())
