"""What the report of a fit says."""

from collections.abc import Sequence

import numpy as np

from tsfilters.analysis import intervals, real_time
from tsfilters.analysis.latest import ALPHA, Latest, latest, padded_latest
from tsfilters.analysis.moments import moments
from tsfilters.analysis.real_time import RealTime
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.display import figures, notes
from tsfilters.display.axes import MAX_SERIES
from tsfilters.display.description import (
    MAX_ROWS,
    Description,
    describe_band,
    excluded_dates,
    figure_title,
    later_data,
    mixed_units,
    removed_first,
    truncation_note,
    units_of,
)
from tsfilters.display.fit_summary import (
    INTERVAL,
    PADDED,
    fit_content,
    interval_cell,
    latest_cells,
    table_of_cells,
    title_with_units,
)
from tsfilters.display.report import Section, page
from tsfilters.display.revisions import revisions_content, revisions_figure
from tsfilters.display.tables import cell, share, table_of
from tsfilters.display.time_plots import Spans
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.exclusion import window
from tsfilters.series.sample import SeriesView
from tsfilters.support.messages import counted
from tsfilters.support.progress import progress

TREND = "Trend"
# Revisions over fewer years than this are mostly of values that are not yet final.
ENOUGH_YEARS = 10
ON_NOISE = "The data lie off the trend by the cycle plus the noise, which is left out."
REVISIONS = ["Usual revision", "Over s.d.", "Mean revision", "Sign later changed"]
LATEST_HEADINGS = ["Date", "Cycle", PADDED, INTERVAL, TREND, *REVISIONS]
ON_REVISIONS = (
    "The usual revision is the root mean square change that later data made to the "
    "latest value in the past, as it is and over the cycle's standard deviation. "
    "A mean revision far from zero shows a bias: if it is "
    "negative, the latest value has tended to be too high."
)


def method_paragraph(fit: Decomposition, description: Description) -> str:
    """Say what was done, with every setting that a reader needs to do it again."""
    sample, pipeline = fit.sample, fit.pipeline
    sentences = [description.method]
    if description.has_band:
        band = describe_band(*pipeline.band, sample.timeline.per_year)
        sentences.append(f"It was set to keep periods of {band}")
    sentences += [f"{name}: {text}" for name, text in description.settings]
    if sample.prepared:
        sentences.append(f"The data were {sample.prepared}")
    if sample.logged.all():
        sentences.append("The data were taken as 100 times their natural logarithm")
    elif sample.logged.any():
        sentences.append(f"The units are {units_of(sample)}")
    if excluded := excluded_dates(sample):
        sentences.append(f"The values of {excluded} were kept out of the fit")
    if sample.regressors or pipeline.detrend:
        sentences.append(f"Removed before filtering: {removed_first(fit)}")
    if pipeline.padding:
        sentences.append(
            f"Each end was padded with {pipeline.padding.length} forecasts from an "
            f"AR({pipeline.padding.order}) model of the first differences"
        )
    sentences += [
        f"Later data are {later_data(fit)}",
        f"Reference: {description.citation}",
    ]
    return " ".join(sentence.rstrip(".") + "." for sentence in sentences)


def full_latest_cells(
    fit: Decomposition, series: SeriesView, found: Latest
) -> dict[str, str]:
    """Return, by heading, the latest value with its interval, trend and revisions."""
    cells = latest_cells(fit, series, found.position)
    cells[INTERVAL] = interval_cell(found.lower, found.upper)
    if not fit.pipeline.lowpass:
        level = series.of(fit.grid("trend_level"))[found.position]
        cells[TREND] = f"{level:,.0f}" if 1e3 <= abs(level) < 1e15 else cell(level)
    if (past := found.revisions) is not None:
        # A mean that is tiny beside the usual revision needs no more digits than that.
        mean = f"{past.mean:.3f}" if 0.1 <= past.rms < 1e3 else cell(past.mean)
        relative = cell(round(past.relative_rms, 3))
        values = cell(past.rms), relative, mean, share(1 - past.same_sign)
        cells.update(zip(REVISIONS, values, strict=True))
    return cells


def on_the_revisions(
    fit: Decomposition, series: SeriesView, found: Latest, data: str = "today's data"
) -> str:
    """Say on which dates the revisions were measured, and how that may mislead."""
    if found.revisions is None or found.revised_from is None:
        return ""
    timeline, count = fit.sample.timeline, found.revisions.nobs
    date = timeline.label(series.start + found.revised_from)
    text = f"Revisions are measured from {date}, on {data}."
    if count < years_or_quarterly(ENOUGH_YEARS, timeline.per_year):
        text += (
            f" They rest on only {counted(count, 'date')}, whose values are not yet "
            "final, so the true revisions may be much larger."
        )
    elif fit.pipeline.kernel.estimated:
        text += " The first of them rest on estimates from few data, and may be large."
    return text


def _headline(fit: Decomposition, series: SeriesView, found: Latest) -> str:
    """Say in one sentence where a series stands."""
    sample = fit.sample
    date = sample.timeline.label(series.start + found.position)
    units = "%" if sample.logged[series.column] and not fit.pipeline.lowpass else ""
    digits = ".1f" if units else ".3g"
    text = f"In {date} the cycle of {sample.title(series)} stood at "
    text += f"{found.cycle:+{digits}}{units}"
    if units:
        text += " of its trend"
    if interval_cell(found.lower, found.upper) not in ("", "final"):
        text += f", with a {INTERVAL} from {found.lower:+{digits}}{units} to "
        text += f"{found.upper:+{digits}}{units}"
        if found.lower < 0 < found.upper:
            text += ", so that its sign is uncertain"
    if (padded := padded_latest(fit, series)) is not None:
        text += (
            f". With padding, which is more reliable, it is {padded:+{digits}}{units}"
        )
    return f"{text}."


def _latest_section(
    fit: Decomposition,
    description: Description,
    all_series: Sequence[SeriesView],
    past: RealTime | None,
) -> Section:
    """Return the latest value of each series, its interval and its usual revision."""
    sample = fit.sample
    found = [
        (m, latest(fit, m, past)) for m in progress(all_series, "Measuring revisions")
    ]
    described = [(series, value) for series, value in found if value is not None]
    rows = [
        (title_with_units(sample, m), full_latest_cells(fit, m, v))
        for m, v in described
    ]
    table = table_of_cells(rows, LATEST_HEADINGS)
    lead = [_headline(fit, *described[0])] if len(described) == 1 else []
    if PADDED in table.header:
        lead.append(notes.on_padding())
    remarks = []
    if INTERVAL in table.header:
        remarks.append(description.interval)
    else:
        remarks.append(f"There is no interval. {_first_sentence(fit, all_series[0])}")
    if TREND in table.header:
        remarks.append("The trend is in the data's own units.")
        if fit.pipeline.has_noise:
            remarks.append(ON_NOISE)
    remarks.append(real_time.unavailable_reason(fit) or ON_REVISIONS)
    if described:
        data = "today's data" if past is None else "the data as first published"
        remarks.append(on_the_revisions(fit, *described[0], data))
    remarks += truncation_note(sample, MAX_SERIES, "table and the figures")
    content = table if rows else None
    return Section("The latest value", " ".join(lead), content, " ".join(remarks))


def _first_sentence(fit: Decomposition, series: SeriesView) -> str:
    """Return why a series has no interval, without the remedy that a caller needs."""
    reason = intervals.unavailable_reason(fit, series) or ""
    return reason[: reason.find(". ") + 1]


def html(
    fit: Decomposition,
    description: Description,
    shading: Spans,
    past: RealTime | None = None,
) -> str:
    """Return the report as one HTML page. `past` holds revisions on true vintages."""
    sample = fit.sample
    all_series = list(sample.all_series(MAX_SERIES))
    banded = not all(intervals.unavailable_reason(fit, series) for series in all_series)
    everything = window(sample, None, None)
    parts = figures.decomposition(
        fit, description, shading, ALPHA if banded else None, everything, managed=False
    )
    sections = [
        _latest_section(fit, description, all_series, past),
        Section("Decomposition", "", parts),
        Section("Method", method_paragraph(fit, description)),
        Section("Settings and summary", "", fit_content(fit, description)),
    ]
    if past is not None:
        figure = revisions_figure(past, description, everything, managed=False)
        sections.append(Section("In real time", "", figure))
        sections.append(Section("Revisions", "", revisions_content(past, description)))
    on_the_gain = (
        "The gain is the share of each period's amplitude that reaches the cycle. The "
        "phase is how far the filter moves it in time."
    )
    if sample.unemployment is not None:
        on_the_gain += " Both leave aside what the cycle takes from unemployment."
    sections += [
        Section(
            "Gain and phase",
            on_the_gain,
            figures.response(fit, description, None, managed=False),
        ),
        Section("Spectrum", "", figures.spectrum(fit, description, managed=False)),
        _moments_section(fit, everything),
    ]
    names = sample.title(all_series[0])
    if len(sample) > 1:
        names += f" and {len(sample) - 1} more"
    subtitle = f"{figure_title(description)}, {sample.extent(sample.longest())}"
    return page(f"The cycle of {names}", subtitle, sections)


def _moments_section(fit: Decomposition, shown: np.ndarray) -> Section:
    first = min(series_id.column for series_id in fit.sample.series_ids())
    reference = fit.sample.container.names[first]
    table = table_of(moments(fit, None, 4, shown).head(MAX_ROWS).round(3))
    # Short headings let all twelve columns fit the page.
    leads = [f"{k:+d}" if k else "0" for k in range(-4, 5)]
    text = (
        "The columns from -4 to +4 give the correlation of each cycle at t + k with "
        f"that of {'the series' if reference is None else reference} at t."
    )
    if mixed_units(fit.sample):
        text += f" The units are {units_of(fit.sample)}."
    header = ["", "Std.dev.", "Relative s.d.", "Autocorr.", *leads]
    return Section("Moments", text, table._replace(header=header))
