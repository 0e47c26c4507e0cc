"""Figures with time along the bottom."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from tsfilters.display import axes
from tsfilters.display.axes import BLUE, GREY, INK, ORANGE
from tsfilters.display.escape import for_plot

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Spans = Sequence[tuple[Any, Any]]


class Parts(NamedTuple):
    """The parts of one series, by date, and the bounds of its cycle if wanted."""

    observed: pd.Series
    trend: pd.Series
    cycle: pd.Series
    noise: pd.Series
    bounds: tuple[pd.Series, pd.Series, str] | None


def level_units(log: bool) -> str:
    """Return the label for the level of a series."""
    return "100 × log" if log else "Data units"


def cycle_units(log: bool) -> str:
    """Return the label for a cycle."""
    return "Percent" if log else "Data units"


def decomposition(
    figure: "Figure",
    title: str,
    series: Sequence[Parts],
    recessions: Spans,
    *,
    log: bool,
    lowpass: bool,
) -> "Figure":
    """Draw one series in stacked panels, or several with a row for each."""
    single = len(series) == 1
    noisy = (single or lowpass) and bool(series[0].noise.abs().max() > 0)
    kinds = ["level"] + ["cycle"] * (not lowpass) + ["noise"] * noisy
    if single:
        title = f"{for_plot(series[0].cycle.name, 44)}: {title}".replace(r"\$", "$")
        grid = axes.panels(figure, title, len(kinds), 1, 1.9, sharex=True).T
    else:
        grid = axes.panels(figure, title, len(series), len(kinds), 1.4, sharex=True)
    for row, parts in zip(grid, series, strict=True):
        for ax, kind in zip(row, kinds, strict=True):
            if kind == "level":
                smooth, name = (
                    (parts.cycle, "Low-pass") if lowpass else (parts.trend, "Trend")
                )
                axes.draw(ax, parts.observed, color=INK, linewidth=1, label="Observed")
                axes.draw(
                    ax, smooth, color=ORANGE, linewidth=1.3, linestyle="--", label=name
                )
            else:
                color = BLUE if kind == "cycle" else GREY
                axes.draw(ax, getattr(parts, kind), color=color, linewidth=1.1)
                axes.zero_line(ax)
            if parts.bounds and kind == ("level" if lowpass else "cycle"):
                lower, upper, label = parts.bounds
                times = axes.positions(lower.index)
                ax.fill_between(
                    times, lower, upper, color=BLUE, alpha=0.25, lw=0, label=label
                )
            ax.set_ylabel(level_units(log) if kind == "level" else cycle_units(log))
            named = not single and kind == "level"
            axes.heading(ax, parts.cycle.name if named else kind.capitalize())
    for ax in grid.flat:
        axes.shade(ax, recessions, "Recession")
    axes.legend(figure, list(grid.flat))
    figure.align_ylabels()
    return figure


def overlays(
    figure: "Figure",
    title: str,
    groups: Sequence[tuple[str, Mapping[Any, pd.Series]]],
    recessions: Spans,
    *,
    log: bool,
) -> "Figure":
    """Draw a panel for each group, with its cycles over one another."""
    grid = axes.one_each(figure, title, len(groups))
    for ax, (name, lines) in zip(grid, groups, strict=True):
        for (label, series), style in zip(
            lines.items(), axes.line_styles(), strict=False
        ):
            # matplotlib leaves out of the legend a label that starts with "_".
            text = for_plot(label, 30)
            axes.draw(ax, series, label=" " * text.startswith("_") + text, **style)
        axes.zero_line(ax)
        axes.shade(ax, recessions, "Recession")
        axes.heading(ax, name)
        ax.set_ylabel(cycle_units(log))
    axes.legend(figure, grid)
    return figure


def turning_points(
    figure: "Figure",
    series: pd.Series,
    peaks: Any,
    troughs: Any,
    spans: Spans,
    log: bool,
) -> "Figure":
    """Draw a series with its peaks and troughs, given as positions."""
    (ax,) = axes.one_each(figure, "Turning points", 1)
    axes.draw(ax, series, color=INK, linewidth=1, label="Observed")
    times, values = axes.positions(series.index), series.to_numpy()
    for turns, marker, color, label in (
        (peaks, "^", BLUE, "Peak"),
        (troughs, "v", ORANGE, "Trough"),
    ):
        ax.plot(times[turns], values[turns], marker, color=color, ms=5, label=label)
    axes.shade(ax, spans, "Contraction")
    axes.heading(ax, series.name)
    ax.set_ylabel(level_units(log))
    axes.legend(figure, [ax])
    return figure
