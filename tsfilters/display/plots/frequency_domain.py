"""Figures with frequency along the bottom."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from tsfilters.display.plots import axes
from tsfilters.display.plots.axes import BLUE, GREY, INK
from tsfilters.support.typing import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Band = tuple[float, float]
_SURFACE_UNITS = {
    "weights": "Weight",
    "gain": "Gain",
    "phase": "Phase lead (radians)",
    "shift": "Lead (observations)",
}


class Spectra(NamedTuple):
    """The periodograms of one series before and after filtering."""

    before: pd.Series
    after: pd.Series
    logged: bool


def _shade_band(ax: Any, band: Band) -> None:
    low, high = band
    ax.axvspan(
        max(1 / high, 1e-12), 1 / low, color="0.91", lw=0, zorder=0, label="Band"
    )


def response(
    figure: "Figure",
    title: str,
    fine: pd.DataFrame,
    fourier: pd.DataFrame,
    band: Band,
    per_year: float | None,
) -> "Figure":
    """Draw the columns gain and phase, between and at the Fourier frequencies."""
    grid = axes.panels(figure, title, 2, 1, 2.1, sharex=True, height_ratios=[3, 2])
    top, bottom = grid[:, 0]
    edges = np.repeat([1e-12, max(1 / band[1], 1e-12), 1 / band[0], 0.5], 2)[1:-1]
    top.plot(
        edges, [0, 0, 1, 1, 0, 0], color=INK, linewidth=0.9, ls="--", label="Ideal"
    )
    for ax, kind in ((top, "gain"), (bottom, "phase")):
        ax.plot(fine.index, fine[kind], color=BLUE, lw=0.9, label="This filter")
        if len(fourier) <= 600:
            label = "At the Fourier frequencies"
            ax.plot(fourier.index, fourier[kind], "o", color=INK, ms=2, label=label)
        _shade_band(ax, band)
        ax.set_ylabel(_SURFACE_UNITS[kind])
    bottom.set_ylim(-3.4, 3.4)
    bottom.set_yticks([-np.pi, 0, np.pi], ["−π", "0", "π"])
    axes.period_axis(bottom, fourier.index, per_year)
    axes.finish(figure, [top])
    figure.align_ylabels()
    return figure


def spectra(
    figure: "Figure",
    title: str,
    pairs: Sequence[Spectra],
    band: Band,
    per_year: float | None,
) -> "Figure":
    """Draw the periodogram of each series before and after filtering."""
    grid = axes.small_multiples(figure, title, len(pairs))
    for ax, (before, after, logged) in zip(grid, pairs, strict=True):
        ax.plot(
            before.index, before, color=GREY, lw=0.9, ls="--", label="Data less drift"
        )
        ax.plot(after.index, after, color=BLUE, lw=1.2, label="Cycle")
        if (top := max(before.max(), after.max())) > 0:
            ax.set_ylim(max(before.quantile(0.05) / 30, top * 1e-10), top * 3)
            ax.set_yscale("log")
        _shade_band(ax, band)
        axes.period_axis(ax, before.index, per_year)
        axes.heading(ax, before.name)
        ax.set_ylabel(f"Power ({'percent' if logged else 'data units'}²)")
    axes.finish(figure, grid)
    return figure


def surface(
    figure: "Figure",
    title: str,
    table: pd.DataFrame,
    kind: str,
    band: Band,
    per_year: float | None,
    limit: float,
) -> "Figure":
    """Draw a surface as a map with dates down, in colours that run up to `limit`."""
    ((ax,),) = axes.panels(figure, title, 1, 1, 4.6)
    across: Array = axes.positions(table.columns)
    values = table.to_numpy()
    if kind != "weights":
        across, values = across[1:], values[:, 1:]
    mesh = ax.pcolormesh(
        across,
        axes.positions(table.index),
        values,
        shading="nearest",
        cmap="cividis",  # Its lightness rises throughout, so greyscale keeps the sign.
        vmin=0 if kind == "gain" else -limit,
        vmax=limit,
        rasterized=True,
    )
    if kind == "weights":
        ax.set_xlabel("Date of the observation")
    else:
        for period in band:
            ax.axvline(
                max(1 / period, 1e-12), color="white", linewidth=0.8, linestyle="--"
            )
        axes.period_axis(ax, across, per_year)
    ax.invert_yaxis()
    ax.set_ylabel("Date of the cycle")
    clipped = np.nanmax(abs(values)) > limit
    bar = figure.colorbar(mesh, ax=ax, extend="both" if clipped else "neither")
    bar.set_label(_SURFACE_UNITS[kind], fontsize=8.5)
    bar.ax.tick_params(labelsize=8)
    return figure
