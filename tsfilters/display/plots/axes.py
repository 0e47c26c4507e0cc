"""The look that all figures share: lines, date axes, period axes and shading."""

import functools
import itertools
import math
import os
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.display.formats.escape import for_plot, one_line
from tsfilters.support.checks import optional
from tsfilters.support.warnings import warn, warning_once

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


class Marks(NamedTuple):
    """By date, whether it is excluded, and whether it is a break."""

    excluded: pd.Series
    breaks: pd.Series


def new_figure(managed: bool = True) -> "Figure":
    """Return an empty figure, which pyplot knows of unless `managed` is False."""
    if not managed:
        module = optional("matplotlib.figure", "plot", "The report")
        return module.Figure(layout="constrained")
    pyplot = optional("matplotlib.pyplot", "plot", "Plotting")
    figure = pyplot.figure(layout="constrained")
    # A notebook shows a cell's last value, and then all of pyplot's open figures.
    # Closing the figure as it is shown keeps it from appearing twice.
    figure._repr_mimebundle_ = functools.partial(_close, figure)
    return figure


def _close(figure: "Figure", **_: Any) -> dict[str, Any]:
    optional("matplotlib.pyplot", "plot", "Plotting").close(figure)
    return {}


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


@warning_once()
def finish(figure: Any, axes: Sequence[Any]) -> None:
    """Put one legend under the figure, and find fonts for the names in it."""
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
    for text in figure.findobj(lambda artist: hasattr(artist, "get_fontfamily")):
        if not text.get_text().isascii():
            _find_fonts(text)


@functools.lru_cache(64)
def _characters(font_file: str) -> frozenset[str]:
    from matplotlib.ft2font import FT2Font

    return frozenset(map(chr, FT2Font(font_file).get_charmap()))


def _find_fonts(text: Any) -> None:
    """Add installed fonts for the characters that a text's own fonts lack."""
    from matplotlib import font_manager

    families, lacking = list(text.get_fontfamily()), set(text.get_text()) - {"\n"}
    for family in families:
        wanted = font_manager.FontProperties(family=[family])
        lacking -= _characters(font_manager.findfont(wanted))
    for font in font_manager.fontManager.ttflist:
        if not lacking:
            break
        # The last-resort font has a placeholder for every character.
        is_usable = os.path.isfile(font.fname) and "Last Resort" not in font.name
        is_regular = (font.style, font.weight) == ("normal", 400)
        if is_usable and is_regular and lacking & _characters(font.fname):
            families.append(font.name)
            lacking -= _characters(font.fname)
    text.set_fontfamily(families)
    if lacking:
        text.set_text(text.get_text().translate({ord(c): "□" for c in lacking}))
        warn(
            "No font that matplotlib knows has the characters of some names, so they "
            "are drawn as boxes. Rename those series, or install a font such as Noto "
            "Sans CJK and delete the folder matplotlib.get_cachedir()."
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


def thin_ticks(ax: Any) -> None:
    """Leave a small panel with no more dates on its axis than fit."""
    from matplotlib import dates

    if isinstance(ax.xaxis.get_major_locator(), dates.DateLocator):
        locator = dates.AutoDateLocator(minticks=2, maxticks=5)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))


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


def mark_dates(ax: Any, marks: Marks) -> None:
    """Draw a line at each break, and hatch the excluded dates."""
    excluded = marks.excluded
    for date in positions(marks.breaks.index)[marks.breaks.to_numpy()]:
        ax.axvline(date, color="#b5539c", linewidth=1, linestyle=":", label="Break")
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
