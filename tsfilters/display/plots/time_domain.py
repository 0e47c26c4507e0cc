"""Figures with time along the bottom, drawn from plain series."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from tsfilters.display.formats.escape import for_plot, truncate
from tsfilters.display.plots import axes
from tsfilters.display.plots.axes import BLUE, GREY, INK, ORANGE, Marks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Spans = Sequence[tuple[Any, Any]]


class Interval(NamedTuple):
    """An interval by date, and its name in the legend."""

    lower: pd.Series
    upper: pd.Series
    label: str


class PlottedSeries(NamedTuple):
    """What is drawn of one series, by date.

    `observed` and `smooth` are in the data's own units. `smooth` is the trend or, for
    a low-pass filter, the cycle. `unemployment` is the rate, with the natural rate.
    """

    observed: pd.Series
    smooth: pd.Series
    cycle: pd.Series
    noise: pd.Series
    marks: Marks
    logged: bool
    band: Interval | None
    unemployment: tuple[pd.Series, pd.Series] | None


class Overlay(NamedTuple):
    """Several lines that belong to one series, by their labels."""

    name: str
    lines: Mapping[str, pd.Series]
    marks: Marks
    logged: bool


def _cycle_units(logged: bool) -> str:
    return "Percent" if logged else "Data units"


def _level_panel(ax: Any, parts: PlottedSeries, lowpass: bool) -> None:
    label = "Low-pass" if lowpass else "Trend"
    axes.draw(ax, parts.observed, color=INK, linewidth=1, label="Observed")
    axes.draw(ax, parts.smooth, color=ORANGE, linewidth=1.3, ls="--", label=label)
    if lowpass:
        _draw_band(ax, parts.band)
    axes.level_axis(ax, parts.logged)


def _cycle_panel(ax: Any, parts: PlottedSeries) -> None:
    axes.draw(ax, parts.cycle, color=BLUE, linewidth=1.1)
    axes.zero_line(ax)
    _draw_band(ax, parts.band)
    ax.set_ylabel(_cycle_units(parts.logged))


def _noise_panel(ax: Any, parts: PlottedSeries) -> None:
    axes.draw(ax, parts.noise, color=GREY, linewidth=1.1)
    axes.zero_line(ax)
    ax.set_ylabel(_cycle_units(parts.logged))


def _unemployment_panel(ax: Any, parts: PlottedSeries) -> None:
    assert parts.unemployment is not None
    rate, natural = parts.unemployment
    axes.draw(ax, rate, color=INK, linewidth=1)
    axes.draw(ax, natural, color=axes.GREEN, lw=1.3, ls="-.", label="Natural rate")
    ax.set_ylabel("Percent")


def _draw_band(ax: Any, band: Interval | None) -> None:
    if band is not None:
        times = axes.positions(band.lower.index)
        style = {"color": BLUE, "alpha": 0.25, "linewidth": 0, "label": band.label}
        ax.fill_between(times, band.lower, band.upper, **style)


def decomposition(
    figure: "Figure",
    title: str,
    series: Sequence[PlottedSeries],
    recessions: Spans,
    *,
    lowpass: bool,
) -> "Figure":
    """Draw one series in stacked panels, or several with a row for each."""
    single, first = len(series) == 1, series[0]
    others = {}
    if not lowpass:
        others["Cycle"] = _cycle_panel
    if (single or lowpass) and first.noise.abs().max() > 0:
        others["Noise"] = _noise_panel
    if first.unemployment is not None:
        others["Unemployment"] = _unemployment_panel
    count = 1 + len(others)
    if single:
        title = f"{truncate(first.cycle.name, 30)}: {title}"
        grid = axes.panels(figure, title, count, 1, 1.9, sharex=True).T
    else:
        grid = axes.panels(figure, title, len(series), count, 1.4, sharex=True)
    for (top, *rest), parts in zip(grid, series, strict=True):
        _level_panel(top, parts, lowpass)
        axes.heading(top, "Level" if single else parts.cycle.name)
        for ax, (name, draw) in zip(rest, others.items(), strict=True):
            draw(ax, parts)
            axes.heading(ax, name)
    # The shading comes last, once the shared axis has all of its dates.
    for row, parts in zip(grid, series, strict=True):
        for ax in row:
            axes.shade(ax, recessions, "Recession")
            axes.mark_dates(ax, parts.marks)
    axes.finish(figure, list(grid.flat))
    figure.align_ylabels()
    return figure


def cycles(
    figure: "Figure",
    title: str,
    named: Sequence[tuple[str, PlottedSeries]],
    recessions: Spans,
) -> "Figure":
    """Draw each cycle in a small panel, four to a row, on one time axis."""
    grid = axes.panels(figure, title, math.ceil(len(named) / 4), 4, 1.45, sharex=True)
    for ax, (name, parts) in zip(grid.flat, named, strict=False):
        _cycle_panel(ax, parts)
        if parts.marks.excluded.any():
            # Scale the panel to the other dates, which an excluded slump would flatten.
            lines = [parts.cycle, *(parts.band[:2] if parts.band else ())]
            values = pd.concat([line[~parts.marks.excluded.array] for line in lines])
            if values.max() > values.min():
                margin = 0.08 * (values.max() - values.min())
                ax.set_ylim(values.min() - margin, values.max() + margin)
        axes.heading(ax, name, 24)
        ax.xaxis.set_tick_params(labelbottom=True)
        if (
            not ax.get_subplotspec().is_first_col()
            and parts.logged == named[0][1].logged
        ):
            ax.set_ylabel("")
    for ax, (_, parts) in zip(grid.flat, named, strict=False):
        axes.shade(ax, recessions, "Recession")
        axes.mark_dates(ax, parts.marks)
        axes.thin_ticks(ax)
    for spare in grid.flat[len(named) :]:
        spare.remove()
    axes.finish(figure, list(grid.flat[: len(named)]))
    return figure


def _draw_lines(ax: Any, panel: Overlay, recessions: Spans) -> None:
    styles = axes.line_styles()
    for (label, series), style in zip(panel.lines.items(), styles, strict=False):
        text = for_plot(label, 56)
        if text.startswith("_"):
            text = f" {text}"  # matplotlib would leave it out of the legend.
        axes.draw(ax, series, label=text, **style)
    axes.shade(ax, recessions, "Recession")
    axes.mark_dates(ax, panel.marks)
    axes.heading(ax, panel.name)


def overlays(
    figure: "Figure", title: str, panels: Sequence[Overlay], recessions: Spans
) -> "Figure":
    """Draw a panel for each series, with its cycles over one another."""
    grid = axes.small_multiples(figure, title, len(panels))
    for ax, panel in zip(grid, panels, strict=True):
        _draw_lines(ax, panel, recessions)
        axes.zero_line(ax)
        ax.set_ylabel(_cycle_units(panel.logged))
    axes.finish(figure, grid)
    return figure


def trends(
    figure: "Figure", panel: Overlay, observed: pd.Series, recessions: Spans
) -> "Figure":
    """Draw several trends over the series that they belong to."""
    (ax,) = axes.small_multiples(figure, "Trends by filter", 1)
    axes.draw(ax, observed, color="0.7", linewidth=2.5, label="Observed")
    _draw_lines(ax, panel, recessions)
    axes.level_axis(ax, panel.logged)
    axes.finish(figure, [ax])
    return figure
