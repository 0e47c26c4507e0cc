"""What the report of a fit says."""

from collections.abc import Sequence

import numpy as np

from tsfilters.analysis import intervals
from tsfilters.analysis.latest import ALPHA, summarize
from tsfilters.analysis.moments import moments
from tsfilters.analysis.real_time import RealTime
from tsfilters.display.description import (
    MAX_ROWS,
    Description,
    break_steps,
    describe_band,
    excluded_dates,
    figure_title,
    is_ragged,
    later_data,
    mixed_units,
    removed_first,
    series_names,
    truncation_note,
    unemployment_source,
    units_of,
)
from tsfilters.display.fit_summary import (
    fit_content,
    title_with_units,
)
from tsfilters.display.formats.page import Section, page
from tsfilters.display.formats.tables import table_of
from tsfilters.display.latest import LatestRow, latest_section, revisions_section
from tsfilters.display.plots import figures
from tsfilters.display.plots.axes import MAX_SERIES
from tsfilters.display.plots.time_domain import Spans
from tsfilters.display.revisions import revisions_content, revisions_figure
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.exclusion import window
from tsfilters.support.warnings import warning_once

# Many cycles are drawn as small multiples: up to this many, and this many a figure.
MAX_MULTIPLES, MULTIPLES_PER_FIGURE = 48, 24


def method_paragraph(fit: Decomposition, description: Description) -> str:
    """Say what was done, with every setting that a reader needs to do it again."""
    sample, pipeline = fit.sample, fit.pipeline
    sentences = [description.method]
    if description.has_band:
        band = describe_band(*pipeline.band, sample.timeline.per_year)
        sentences.append(f"It was set to keep periods of {band}")
    sentences += [f"{name}: {text}" for name, text in description.settings]
    if sample.unemployment is not None:
        sentences.append(f"Unemployment: {unemployment_source(sample)}")
    if sample.prepared:
        sentences.append(f"The data were {sample.prepared}")
    if sample.logged.all():
        sentences.append("The data were taken as 100 times their natural logarithm")
    elif sample.logged.any():
        sentences.append(f"The units are {units_of(sample)}")
    if excluded := excluded_dates(sample):
        sentences.append(f"The values of {excluded} were kept out of the fit")
    if steps := break_steps(sample):
        sentences.append(f"Breaks, which are part of the trend: {steps}")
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


def _cycle_sections(entries: Sequence[LatestRow], shading: Spans) -> list[Section]:
    """Return the figure of the decomposition or, of many series, their cycles."""
    fit, description = entries[0].fit, entries[0].description
    if len(entries) <= MAX_SERIES:
        has_band = not all(intervals.unavailable_reason(fit, e.series) for e in entries)
        alpha, everything = ALPHA if has_band else None, window(fit.sample, None, None)
        figure = figures.decomposition(
            fit, description, shading, alpha, everything, managed=False
        )
        return [Section("Decomposition", "", figure)]
    sections, shown = [], entries[:MAX_MULTIPLES]
    for first in range(0, len(shown), MULTIPLES_PER_FIGURE):
        some = [
            (e.label, e.series) for e in shown[first : first + MULTIPLES_PER_FIGURE]
        ]
        figure = figures.cycles(fit, description, some, shading)
        if first:
            sections.append(Section("Cycles, continued", "", figure))
        else:
            text = " ".join(truncation_note(fit.sample, MAX_MULTIPLES, "figures"))
            sections.append(Section("Cycles", text, figure))
    return sections


@warning_once()
def html(
    fit: Decomposition,
    description: Description,
    shading: Spans,
    past: RealTime | None = None,
) -> str:
    """Return the report as one HTML page. `past` holds revisions on true vintages."""
    sample, everything = fit.sample, window(fit.sample, None, None)
    entries = [
        LatestRow(title_with_units(sample, s), fit, description, s)
        for s in sample.all_series(MAX_ROWS)
    ]
    summary = fit_content(fit, description)
    latest = latest_section(entries, bool(summary.warnings))
    revisions = revisions_section(entries, None if past is None else summarize(past))
    cycles = _cycle_sections(entries, shading)
    sections = [latest, revisions, *cycles]
    if len(entries) > MAX_SERIES:
        remarks = " ".join([latest.remarks, *truncation_note(sample)])
        sections = [latest._replace(remarks=remarks), *cycles, revisions]
    sections += [
        Section("Method", method_paragraph(fit, description)),
        Section("Settings and summary", "", summary._replace(warnings=())),
    ]
    if past is not None:
        figure = revisions_figure(past, description, everything, managed=False)
        sections.append(Section("In real time", "", figure))
        sections.append(
            Section(
                "Sources of the revisions", "", revisions_content(past, description)
            )
        )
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
        Section(
            "Spectrum",
            " ".join(truncation_note(sample, MAX_SERIES, "periodograms")),
            figures.spectrum(fit, description, managed=False),
        ),
        _moments_section(fit, everything),
    ]
    names = series_names(sample)
    subtitle = f"{figure_title(description)}, {sample.extent(sample.longest())}"
    return page(f"The cycle of {names}", subtitle, summary.warnings, sections)


def _moments_section(fit: Decomposition, shown: np.ndarray) -> Section:
    first = min(series_id.column for series_id in fit.sample.series_ids())
    reference = fit.sample.container.names[first]
    table = table_of(
        moments(fit, None, 4, shown, warn_of_spans=False).head(MAX_ROWS).round(3)
    )
    # Short headings let all twelve columns fit the page.
    leads = [f"{k:+d}" if k else "0" for k in range(-4, 5)]
    text = (
        "The columns from -4 to +4 give the correlation of each cycle at t + k with "
        f"that of {'the series' if reference is None else reference} at t."
    )
    if is_ragged(fit.sample):
        text += " Those and the relative s.d. are over the dates that both series have."
    if mixed_units(fit.sample):
        text += f" The units are {units_of(fit.sample)}."
    header = ["", "Std.dev.", "Relative s.d.", "Autocorr.", *leads]
    return Section("Moments", text, table._replace(header=header))
