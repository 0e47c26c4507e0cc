"""Gather from a fit the values that each figure shows."""

import io
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import scipy

from tsfilters.analysis import intervals
from tsfilters.analysis.latest import ALPHA
from tsfilters.analysis.response import Response, SurfaceKind
from tsfilters.analysis.statistics import power
from tsfilters.dates.parsing import Hints, parse_dates
from tsfilters.display.description import Description, figure_title
from tsfilters.display.plots import axes, frequency_domain, time_domain
from tsfilters.display.plots.axes import Marks
from tsfilters.display.plots.time_domain import Interval, Overlay, PlottedSeries, Spans
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.detrend import detrended
from tsfilters.kernels.methods.ideal import in_band
from tsfilters.series.exclusion import window
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.files import bundled_text
from tsfilters.support.typing import Array, Mask

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Under this share of the highest gain, the phase jumps about and means nothing.
MIN_GAIN_FOR_PHASE = 0.1


def recession_spans(recessions: Any, sample: Sample) -> Spans:
    """Return the spans to shade: none, the NBER's, or those of a table."""
    if recessions is None or recessions is False:
        return []
    if recessions is True:
        recessions = pd.read_csv(io.StringIO(bundled_text("recessions.csv")))
    if not (
        isinstance(recessions, pd.DataFrame) and {"peak", "trough"} <= set(recessions)
    ):
        raise TypeError(
            "recessions must be True, for the NBER's dates; the result of "
            "turning_points; or a DataFrame with the columns 'peak' and 'trough', not "
            f"{type(recessions).__name__}."
        )
    if not sample.timeline.dated:
        raise ValueError(
            "The data have no dates, so recessions cannot be shaded. Add dates."
        )
    table = recessions[["peak", "trough"]].dropna()
    if table.empty:
        return []
    ends = (axes.positions(parse_dates(pd.Index(table[end]), Hints())) for end in table)
    return list(zip(*ends, strict=True))


def to_level(values: Array, logged: bool) -> Array:
    """Undo 100 times the logarithm, if that was taken."""
    return np.exp(values / 100) if logged else values


def windowed(
    sample: Sample, series: SeriesView, values: np.ndarray, shown: Mask
) -> pd.Series:
    """Label the values over a series' span by date, and keep the slots `shown`."""
    return sample.to_series(series, values)[
        sample.to_series(series, shown[series.slots]).array
    ]


def _marks(sample: Sample, series: SeriesView, shown: Mask) -> Marks:
    breaks = (
        np.zeros(series.nobs, bool)
        if sample.breaks is None
        else series.of(sample.breaks)
    )
    return Marks(
        windowed(sample, series, ~sample.included(series), shown),
        windowed(sample, series, breaks, shown),
    )


def overlay(
    sample: Sample, series: SeriesView, lines: Mapping[str, Array], shown: Mask
) -> Overlay:
    """Return the panel that shows some lines over one series' span."""
    dated = {label: windowed(sample, series, x, shown) for label, x in lines.items()}
    logged = bool(sample.logged[series.column])
    return Overlay(sample.title(series), dated, _marks(sample, series, shown), logged)


def _parts(
    fit: Decomposition, series: SeriesView, alpha: float | None, shown: Mask
) -> PlottedSeries:
    sample, lowpass = fit.sample, fit.pipeline.lowpass
    logged = bool(sample.logged[series.column])

    def dated(values: Array) -> pd.Series:
        return windowed(sample, series, values, shown)

    def level(values: Array) -> pd.Series:
        return dated(to_level(values, logged))

    band = unemployment = None
    if alpha is not None and not intervals.unavailable_reason(fit, series):
        ends = map(level if lowpass else dated, intervals.bounds(fit, series, alpha))
        band = Interval(next(ends), next(ends), f"{100 * (1 - alpha):g}% interval")
    if sample.unemployment is not None:
        natural = fit.fitted_to(series).components["natural_rate"]
        unemployment = dated(series.of(sample.unemployment.values)), dated(natural)
    return PlottedSeries(
        level(series.of(sample.grid)),
        level(series.of(fit.grid("cycle" if lowpass else "trend"))),
        dated(series.of(fit.grid("cycle"))),
        dated(series.of(fit.grid("noise"))),
        _marks(sample, series, shown),
        logged,
        band,
        unemployment,
    )


def decomposition(
    fit: Decomposition,
    description: Description,
    recessions: Spans,
    alpha: float | None,
    shown: Mask,
    *,
    managed: bool = True,
) -> "Figure":
    """Draw the parts of the first series, as many as a figure holds."""
    all_series = fit.sample.all_series(axes.MAX_SERIES)
    parts = [_parts(fit, series, alpha, shown) for series in all_series]
    figure, lowpass = axes.new_figure(managed), fit.pipeline.lowpass
    return time_domain.decomposition(
        figure, figure_title(description), parts, recessions, lowpass=lowpass
    )


def cycles(
    fit: Decomposition,
    description: Description,
    named: Sequence[tuple[str, SeriesView]],
    recessions: Spans,
) -> "Figure":
    """Draw some cycles as small multiples, with their 90% intervals, for a report."""
    everything = window(fit.sample, None, None)
    parts = [(name, _parts(fit, series, ALPHA, everything)) for name, series in named]
    figure = axes.new_figure(managed=False)
    return time_domain.cycles(figure, figure_title(description), parts, recessions)


def response(
    fit: Decomposition, description: Description, at: Any, *, managed: bool = True
) -> "Figure":
    """Draw the gain and phase at one date."""
    found, timeline = Response(fit), fit.sample.timeline
    t = found.position(at)
    size = scipy.fft.next_fast_len(max(min(16 * found.n, 2**16), found.n), real=True)
    fine, fourier = (found.gain_and_phase(t, n).iloc[1:] for n in (size, found.n))
    for table in (fine, fourier):
        table.loc[table["gain"] < MIN_GAIN_FOR_PHASE * table["gain"].max(), "phase"] = (
            np.nan
        )
    # Break the line where the phase wraps around.
    fine.loc[fine["phase"].diff().abs() > 2, "phase"] = np.nan
    date = timeline.label(found.series.start + t)
    title = f"{figure_title(description)}: response at {date}"
    figure = axes.new_figure(managed)
    return frequency_domain.response(
        figure, title, fine, fourier, fit.pipeline.band, timeline.per_year
    )


def spectrum(
    fit: Decomposition, description: Description, *, managed: bool = True
) -> "Figure":
    """Draw the periodograms of the first series, before and after filtering."""
    sample, pairs = fit.sample, []
    for series in sample.all_series(axes.MAX_SERIES):
        cycle = series.of(fit.filled_cycle)
        cycle = cycle[~np.isnan(cycle), None]
        if fit.pipeline.lowpass and len(cycle) > 1:
            cycle = detrended(cycle, "drift")
        before = power(detrended(series.block.values, "drift")[:, 0])
        after = power(cycle[:, 0])
        before = before.iloc[1:].rename(sample.title(series))
        logged = bool(sample.logged[series.column])
        pairs.append(frequency_domain.Spectra(before, after.iloc[1:], logged))
    return frequency_domain.spectra(
        axes.new_figure(managed),
        f"{figure_title(description)}: periodogram",
        pairs,
        fit.pipeline.band,
        sample.timeline.per_year,
    )


def surface(
    fit: Decomposition, description: Description, kind: SurfaceKind
) -> "Figure":
    """Draw a surface, scaling the colours of the phase and shift to the band."""
    found = Response(fit)
    table = found.surface(kind)
    sizes = table.abs()
    if kind in ("phase", "shift"):
        gain = found.surface("gain")
        table = table.where(gain >= MIN_GAIN_FOR_PHASE * gain.max(axis=None))
        sizes = sizes.loc[:, in_band(table.columns.to_numpy(), *fit.pipeline.band)]
    limit = float(sizes.max().max())
    return frequency_domain.surface(
        axes.new_figure(),
        f"{figure_title(description)}: {kind} by date",
        table,
        kind,
        fit.pipeline.band,
        fit.sample.timeline.per_year,
        limit if limit > 0 else 1.0,
    )
