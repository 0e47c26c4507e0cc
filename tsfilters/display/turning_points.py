"""The summary and the figure of a series' turning points."""

from typing import TYPE_CHECKING

import numpy as np

from tsfilters.analysis import diagnostics
from tsfilters.analysis.turns import PEAK, TROUGH, Chronology
from tsfilters.display import axes, figures, notes, time_plots
from tsfilters.display.description import data_rows
from tsfilters.display.sheet import SummaryContent
from tsfilters.display.tables import Table, cell
from tsfilters.support.messages import in_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def turns_content(found: Chronology) -> SummaryContent:
    """Return the rules, each turn with the phase that it ends, and the mean phases."""
    sample, phases, rules = found.sample, found.phases(), found.rules
    ended = [["", ""]]  # The first turn ends no complete phase.
    ended += [[cell(p.duration), cell(p.amplitude)] for p in phases.itertuples()]
    turns = []
    for turn, phase in zip(found.turns, ended, strict=False):
        date = sample.timeline.label(found.series.start + turn.date)
        turns.append([date, "peak" if turn.sign == PEAK else "trough", *phase])
    means = []
    for kind, group in phases.groupby("phase"):
        duration, amplitude = group["duration"].mean(), group["amplitude"].mean()
        means.append([kind, str(len(group)), cell(duration), cell(amplitude)])
    text = (
        f"extreme among {rules.window} obs. on each side; phases of {rules.phase} "
        f"and cycles of {rules.cycle} obs. or more; none within {rules.ends} of an end"
    )
    measures = ["Duration", "Amplitude"]
    tables = [
        Table([*data_rows(sample), ("Rules", text), ("Turns", str(len(turns)))]),
        Table(turns, ["", "Turn", *measures], "Turns, and the phase that each ends"),
        Table(means, ["", "Number", *measures], "Mean phases"),
    ]
    remarks = notes.on_seasonality(sample, [found.series]) + _on_brief_falls(found)
    return SummaryContent("Harding-Pagan Turning Points", tables, remarks)


def _on_brief_falls(found: Chronology) -> list[str]:
    """Return a note on the extreme falls that lie in no contraction."""
    sample, series, y = found.sample, found.series, found.values
    dates = []
    for position in diagnostics.extreme_changes(sample, series).positions:
        before = [turn for turn in found.turns if turn.date < position]
        if y[position] < y[position - 1] and before and before[-1].sign == TROUGH:
            dates.append(sample.timeline.label(series.start + position))
    if not dates:
        return []
    return [
        f"The extreme fall in {in_words(dates)} counts as no contraction, as it was "
        "too brief for the rules, or too near the end of the sample."
    ]


def turns_figure(found: Chronology) -> "Figure":
    """Draw the series with its turns marked and its contractions shaded."""
    sample, series = found.sample, found.series
    logged = bool(sample.logged[series.column])
    level = sample.dated(series, figures.to_level(found.values, logged))
    # Absent rows are not drawn, and so move the positions of those after them.
    positions = np.cumsum(sample.timeline.rows[series.slots] >= 0) - 1
    times = axes.positions(level.index)[positions[found.positions(PEAK, TROUGH)]]
    contractions = [
        (times[i], times[i + 1])
        for i, turn in enumerate(found.turns[:-1])
        if turn.sign == PEAK
    ]
    peaks, troughs = (
        positions[found.positions(PEAK)],
        positions[found.positions(TROUGH)],
    )
    return time_plots.turning_points(
        axes.new_figure(), level, peaks, troughs, contractions, logged
    )
