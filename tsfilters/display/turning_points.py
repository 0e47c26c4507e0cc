"""The summary and the figure of a series' turning points."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from tsfilters.analysis import diagnostics
from tsfilters.analysis.chronology import PEAK, TROUGH, Chronology, Turn
from tsfilters.analysis.episodes import episodes
from tsfilters.display import notes
from tsfilters.display.description import MAX_ROWS, data_rows, truncation_note
from tsfilters.display.episodes import episodes_of, level_shifts
from tsfilters.display.formats.content import SummaryContent
from tsfilters.display.formats.tables import Table, cell, share
from tsfilters.display.plots import axes, figures
from tsfilters.support.messages import in_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MARKERS = {
    PEAK: {"marker": "^", "color": axes.BLUE, "label": "Peak"},
    TROUGH: {"marker": "v", "color": axes.ORANGE, "label": "Trough"},
}


def turns_content(chronologies: Sequence[Chronology]) -> SummaryContent:
    """Return the rules, and the turns of one series or an overview of several."""
    sample, rules = chronologies[0].sample, chronologies[0].rules
    text = (
        f"extreme among {rules.window} obs. on each side; phases of {rules.phase} "
        f"and cycles of {rules.cycle} obs. or more; none within {rules.ends} of an end"
    )
    count = sum(len(chronology.turns) for chronology in chronologies)
    tables = [Table([*data_rows(sample), ("Rules", text), ("Turns", str(count))])]
    shown = chronologies[:MAX_ROWS]
    tables += _turn_tables(shown[0]) if len(shown) == 1 else [_overview(shown)]
    all_series = [chronology.series for chronology in shown]
    seasonal = [s for s in all_series if diagnostics.has_seasonality(sample, s)]
    remarks = notes.on_seasonality(sample, seasonal)
    found = episodes_of(sample, all_series)
    if shifts := [pair for pair in found if pair[1].kind == "permanent"]:
        remedy = "If it is the former, it makes false turns: splice the series first."
        remarks.append(f"{level_shifts(sample, shifts)} {remedy}")
    remarks += _on_brief_falls(shown) + truncation_note(sample)
    return SummaryContent("Harding-Pagan Turning Points", tables, remarks)


def _turn_cells(found: Chronology, turn: Turn) -> list[str]:
    date = found.sample.timeline.label(found.series.start + turn.date)
    return [date, "peak" if turn.sign == PEAK else "trough"]


def _turn_tables(found: Chronology) -> list[Table]:
    """Return each turn with the phase that it ends, and the mean phases."""
    phases = found.phases()
    ended = [["", ""]]  # The first turn ends no complete phase.
    ended += [[cell(p.duration), cell(p.amplitude)] for p in phases.itertuples()]
    turns = [
        _turn_cells(found, turn) + phase
        for turn, phase in zip(found.turns, ended, strict=False)
    ]
    means = []
    for kind, group in phases.groupby("phase"):
        duration, amplitude = group["duration"].mean(), group["amplitude"].mean()
        means.append([kind, str(len(group)), cell(duration), cell(amplitude)])
    measures = ["Duration", "Amplitude"]
    return [
        Table(turns, ["", "Turn", *measures], "Turns, and the phase that each ends"),
        Table(means, ["", "Number", *measures], "Mean phases"),
    ]


def _overview(chronologies: Sequence[Chronology]) -> Table:
    rows = []
    for found in chronologies:
        last = " ".join(_turn_cells(found, found.turns[-1])) if found.turns else ""
        peaks, time = len(found.positions(PEAK)), found.in_recession().mean()
        rows.append([found.sample.title(found.series), str(peaks), share(time), last])
    return Table(rows, ["", "Peaks", "Time in recession", "Latest turn"])


def _on_brief_falls(chronologies: Sequence[Chronology]) -> list[str]:
    """Return a note on the extreme falls that lie in no contraction."""
    falls = []
    for found in chronologies:
        sample, series, y = found.sample, found.series, found.values
        owner = f" ({sample.title(series)})" if len(sample) > 1 else ""
        in_recession = found.in_recession()
        for episode in episodes(sample, series):
            for t in episode.positions:
                if y[t] < y[t - 1] and not in_recession[t]:
                    falls.append(sample.timeline.label(series.start + t) + owner)
    if not falls:
        return []
    return [
        f"The extreme fall in {in_words(falls)} counts as no contraction, as it was "
        "too brief for the rules, or too near the end of the sample."
    ]


def turns_figure(chronologies: Sequence[Chronology]) -> "Figure":
    """Draw each series with its turns marked and its contractions shaded."""
    figure = axes.new_figure()
    grid = axes.small_multiples(figure, "Turning points", len(chronologies))
    for ax, found in zip(grid, chronologies, strict=True):
        sample, series = found.sample, found.series
        logged = bool(sample.logged[series.column])
        level = sample.to_series(series, figures.to_level(found.values, logged))
        axes.draw(ax, level, color=axes.INK, linewidth=1, label="Observed")
        # Absent rows are not drawn, and so move the positions of those after them.
        drawn = np.cumsum(sample.timeline.rows[series.slots] >= 0) - 1
        times, values = axes.positions(level.index)[drawn], level.to_numpy()[drawn]
        for sign, style in _MARKERS.items():
            turns = found.positions(sign)
            ax.plot(times[turns], values[turns], linestyle="", markersize=5, **style)
        contractions = [(times[a], times[b]) for a, b in found.contraction_spans()]
        axes.shade(ax, contractions, "Contraction")
        axes.heading(ax, level.name)
        axes.level_axis(ax, logged)
    axes.finish(figure, grid)
    return figure
