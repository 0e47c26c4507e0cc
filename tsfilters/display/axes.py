"""The look that all figures share: lines, date axes, period axes and shading."""

import itertools
import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tsfilters.display.escape import for_plot, one_line
from tsfilters.support.checks import optional

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH = 7.5
MAX_SERIES = 12
INK, BLUE, ORANGE, GREEN, GREY = "#1a1a1a", "#0a5ba8", "#d9730d", "#1b9e77", "#8c8c8c"
# Each line differs from the others in its dashes too, for printing in greyscale.
_LINES = (
    (INK, "-"),
    (ORANGE, "--"),
    (BLUE, "-."),
    (GREEN, ":"),
    ("#b5539c", (0, (6, 1.5, 1, 1.5, 1, 1.5))),
    (GREY, (0, (8, 2))),
    ("#56b4e9", (0, (2, 1))),
    ("#7a5c00", (0, (1, 3))),
)


def new_figure(managed: bool = True) -> "Figure":
    """Return an empty figure, which pyplot knows of unless `managed` is False."""
    if managed:
        return optional("matplotlib.pyplot", "plot", "Plotting").figure(
            layout="constrained"
        )
    return optional("matplotlib.figure", "plot", "The report").Figure(
        layout="constrained"
    )


def check_count(count: int) -> None:
    """Refuse more series than one figure can show."""
    if count > MAX_SERIES:
        raise ValueError(
            f"A figure shows at most {MAX_SERIES} series, and there are {count}. "
            "Select one with res[name], or filter fewer columns."
        )


def line_styles() -> Any:
    """Yield the keywords of lines that can be told apart without colour."""
    for color, dashes in itertools.cycle(_LINES):
        yield {"color": color, "linestyle": dashes, "linewidth": 1.2}


def panels(
    figure: "Figure", title: str, rows: int, columns: int, height: float, **options: Any
) -> Any:
    """Give the figure a title and a grid of plain axes, each `height` inches high."""
    figure.set_size_inches(WIDTH if columns == 1 else WIDTH + 1.5, 0.7 + rows * height)
    lines = textwrap.wrap(one_line(title), 84)
    figure.suptitle("\n".join(for_plot(line, 90) for line in lines[:2]), fontsize=11)
    grid = figure.subplots(rows, columns, squeeze=False, **options)
    for ax in grid.flat:
        ax.spines[["top", "right"]].set_visible(False)
        ax.tick_params(labelsize=8)
        for text in (ax.xaxis.label, ax.yaxis.label, ax.yaxis.get_offset_text()):
            text.set_fontsize(8.5)
    return grid


def small_multiples(
    figure: "Figure", title: str, count: int, **options: Any
) -> list[Any]:
    """Return one axes for each of `count` series, in one column or two."""
    columns = 1 if count <= 3 else 2
    height = 3.4 if count == 1 else 2.3
    grid = panels(figure, title, math.ceil(count / columns), columns, height, **options)
    for spare in grid.flat[count:]:
        spare.remove()
    return list(grid.flat[:count])


def heading(ax: Any, text: object, most: int = 50) -> None:
    """Name a panel."""
    ax.set_title(for_plot(text, most), loc="left", fontsize=9.5)


def legend(figure: Any, axes: Sequence[Any]) -> None:
    """Put one legend under the figure, for all that has a label in the axes."""
    found: dict[str, Any] = {}
    for ax in axes:
        handles, labels = ax.get_legend_handles_labels()
        found.update(zip(labels, handles, strict=True))
    # About 125 characters fit in a line, and each handle takes ten.
    widest = max(map(len, found), default=0) + 10
    figure.legend(
        list(found.values()),
        list(found),
        loc="outside lower center",
        ncols=max(min(len(found), 125 // widest), 1),
        frameon=False,
        fontsize=8.5,
        handlelength=3,
    )


def positions(dates: pd.Index) -> Any:
    """Return what to plot on the time axis."""
    if isinstance(dates, pd.PeriodIndex):
        return dates.asfreq("s", "start").asi8.view("datetime64[s]")
    if isinstance(dates, pd.DatetimeIndex):
        return dates.tz_localize(None).to_numpy()
    numbered = dates.dtype.kind in "fiu" and dates.is_monotonic_increasing
    return dates.to_numpy() if numbered else np.arange(len(dates))


def draw(ax: Any, series: pd.Series, **style: Any) -> None:
    """Draw a series against time."""
    times = positions(series.index)
    ax.plot(times, series.to_numpy(), **style)
    ax.margins(x=0.01)
    if times.dtype.kind == "M":
        from matplotlib.dates import ConciseDateFormatter

        ax.xaxis.set_major_formatter(ConciseDateFormatter(ax.xaxis.get_major_locator()))
    elif ax.get_subplotspec().is_last_row():
        ax.set_xlabel("Observation")


def zero_line(ax: Any) -> None:
    """Mark zero."""
    ax.axhline(0, color=GREY, linewidth=0.5, zorder=1)


def shade(ax: Any, spans: Sequence[tuple[Any, Any]], label: str) -> None:
    """Shade the spans that fall within the dates shown."""
    limits = ax.get_xlim()
    for start, end in spans:
        left, right = ax.convert_xunits(start), ax.convert_xunits(end)
        if right > limits[0] and left < limits[1]:
            ax.axvspan(start, end, color="0.88", linewidth=0, zorder=0, label=label)
    ax.set_xlim(limits)


def mark_excluded(ax: Any, excluded: pd.Series) -> None:
    """Hatch the dates at which a series of True and False is True."""
    if not excluded.any():
        return
    limits = ax.get_xlim()
    times = np.asarray(ax.convert_xunits(positions(excluded.index)), dtype=float)
    half_step = np.median(np.diff(times)) / 2 if len(times) > 1 else 0.5
    # A run starts where False turns to True, and ends where it turns back.
    turns = np.flatnonzero(np.diff(excluded.to_numpy(), prepend=False, append=False))
    style = {"facecolor": "none", "edgecolor": "#c0392b", "alpha": 0.5, "linewidth": 0}
    for first, stop in turns.reshape(-1, 2):
        left, right = times[first] - half_step, times[stop - 1] + half_step
        ax.axvspan(left, right, hatch="//////", zorder=0.5, label="Excluded", **style)
    ax.set_xlim(limits)


def level_axis(ax: Any, logged: bool) -> None:
    """Label the level of a series in its own units, on a log scale if it is in logs."""
    from matplotlib import ticker

    if not logged:
        ax.set_ylabel("Data units")
        return
    ax.set_yscale("log")
    low, high = ax.get_ylim()
    if high < 6 * low:
        ax.yaxis.set_major_locator(ticker.MaxNLocator(5))
    elif high < 300 * low:
        ax.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    ax.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.8g}"))
    ax.yaxis.set_minor_locator(ticker.NullLocator())
    ax.set_ylabel("Data units, log scale")


def period_axis(ax: Any, frequencies: Any, per_year: float | None) -> None:
    """Label a logarithmic frequency axis with periods, the longest on the left."""
    scale = per_year if per_year and per_year <= 366 else 1
    steps = (0.01, 0.02, 0.05, 0.1, 0.25, 0.5) if scale > 1 else ()
    periods = np.array([*steps, *(2.0**power for power in range(31))])
    ticks = 1 / (periods * scale)
    shown = (ticks >= frequencies[0] * 0.999) & (ticks <= 0.5)
    every = math.ceil(max(shown.sum(), 1) / 10)
    ax.set_xscale("log")
    ax.set_xticks(ticks[shown][::every], [f"{p:g}" for p in periods[shown][::every]])
    ax.set_xticks([], minor=True)
    ax.set_xlim(min(frequencies[0], 0.25), 0.5)
    ax.set_xlabel(f"Period ({'years' if scale == per_year else 'observations'})")
