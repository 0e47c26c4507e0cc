"""The summary, the figures and the report of several filters side by side."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from tsfilters.analysis import spectrum
from tsfilters.analysis.comparison import ComparedFits
from tsfilters.analysis.response import Response
from tsfilters.dates.frequency import years_or_quarterly
from tsfilters.display import notes
from tsfilters.display.description import (
    Description,
    data_rows,
    describe_band,
    filter_rows,
)
from tsfilters.display.fit_report import method_paragraph
from tsfilters.display.formats.content import SummaryContent
from tsfilters.display.formats.page import Section, page
from tsfilters.display.formats.tables import Table, cell, share, table_of
from tsfilters.display.latest import (
    LatestRow,
    latest_section,
    revisions_section,
    summary_table,
)
from tsfilters.display.plots import axes, figures, time_domain
from tsfilters.display.plots.time_domain import Spans
from tsfilters.series.exclusion import window
from tsfilters.support.messages import in_words, option_name
from tsfilters.support.typing import Mask
from tsfilters.support.warnings import warning_once

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SCORES = ["", "Mean error", "Error s.d.", "Correlation", "R-squared", "Std. error"]


class IgnoredOption(NamedTuple):
    """An option that was given for all the filters, and that one cannot take."""

    label: Hashable
    keyword: str


class DescribedFits(NamedTuple):
    """The numbers of a comparison, and what each filter says of itself."""

    numbers: ComparedFits
    description: Mapping[Hashable, Description]
    dropped: Sequence[IgnoredOption]

    def label(self, label: Hashable) -> str:
        """Return a filter's label with its main settings, which the label may hide."""
        short_settings = self.description[label].short_settings
        return f"{label} ({short_settings})" if short_settings else str(label)

    @property
    def entries(self) -> list[LatestRow]:
        """Each filter's row in a table of latest values."""
        return [
            LatestRow(
                self.label(label), fit, self.description[label], fit.sample.longest()
            )
            for label, fit in self.numbers.fits.items()
        ]

    @property
    def band(self) -> str:
        """The common band, in words."""
        return describe_band(*self.numbers.band, self.numbers.sample.timeline.per_year)


def comparison_content(compared: DescribedFits) -> SummaryContent:
    """Return each filter's settings, and the statistics of its cycle."""
    numbers = compared.numbers
    shared = [*data_rows(numbers.sample), ("Common band", compared.band)]
    described, cycles = [], []
    sizes = numbers.sizes().itertuples(index=False)
    for (label, fit), (nobs, std) in zip(numbers.fits.items(), sizes, strict=True):
        description = compared.description[label]
        own = [
            f"{name.lower()}: {text}"
            for name, text in filter_rows(fit, description)
            if text not in ("none", compared.band)
        ]
        described.append((str(label), "; ".join([description.title, *own])))
        shares = spectrum.series_leakage(Response(fit), numbers.band)
        cycles.append([str(label), str(nobs), cell(std), *map(share, shares)])
    latest_table, remarks = summary_table(compared.entries)
    tables = [
        Table(shared),
        Table(described),
        latest_table,
        Table(cycles, ["", "Obs.", "Std.dev.", "Leakage", "Compression"], "Cycles"),
        table_of(numbers.correlations(), "Correlations"),
        *_score_tables(numbers),
    ]
    warnings = [
        f"{entry.label}: {text}"
        for entry in compared.entries
        for text in notes.warnings(entry.fit, entry.description, [entry.series])
    ]
    remarks += _notes(compared)
    return SummaryContent("Comparison of Filters", tables, remarks, warnings)


def _score_tables(numbers: ComparedFits) -> list[Table]:
    if numbers.target is None:
        return []
    tables = []
    for common, dates in ((False, "each filter's own"), (True, "the common")):
        # Adding zero turns the -0.0 that rounding may leave into 0.0.
        scores = numbers.scores(common=common).round(10) + 0.0
        table = table_of(scores, f"Fit to the target, on {dates} sample")
        tables.append(table._replace(header=_SCORES))
    return tables


def _notes(compared: DescribedFits) -> list[str]:
    numbers, remarks = compared.numbers, []
    for keyword in dict.fromkeys(dropped.keyword for dropped in compared.dropped):
        labels = [str(d.label) for d in compared.dropped if d.keyword == keyword]
        remarks.append(
            f"{option_name(keyword)} is left out for {in_words(labels)}, which cannot "
            "take it."
        )
    for label, fit in numbers.fits.items():
        own = notes.on_the_filter(fit, compared.description[label])
        remarks += [f"{label}: {note}" for note in own]
    remarks += notes.on_the_data(numbers.sample, [numbers.series])
    return remarks


def cycles_figure(
    compared: DescribedFits, shading: Spans, shown: Mask, *, managed: bool = True
) -> "Figure":
    """Draw the cycles, and the target if there is one, over one another."""
    numbers, series = compared.numbers, compared.numbers.series
    lines = {}
    if numbers.target is not None:
        lines["Target"] = numbers.target[series.slots, 0]
    for label, fit in numbers.fits.items():
        lines[compared.label(label)] = series.of(fit.grid("cycle"))
    panel = figures.overlay(numbers.sample, series, lines, shown)
    figure = axes.new_figure(managed)
    return time_domain.overlays(figure, "Cycles by filter", [panel], shading)


def _trends_figure(compared: DescribedFits, shading: Spans, shown: Mask) -> "Figure":
    """Draw the series and each filter's trend, in the data's own units."""
    numbers, series = compared.numbers, compared.numbers.series
    logged = bool(numbers.sample.logged[series.column])
    lines = {}
    for label, fit in numbers.fits.items():
        smooth = series.of(fit.grid("cycle" if fit.pipeline.lowpass else "trend"))
        lines[compared.label(label)] = figures.to_level(smooth, logged)
    observed = figures.to_level(series.of(numbers.sample.grid), logged)
    panel = figures.overlay(numbers.sample, series, lines, shown)
    data = figures.windowed(numbers.sample, series, observed, shown)
    return time_domain.trends(axes.new_figure(False), panel, data, shading)


@warning_once()
def comparison_html(compared: DescribedFits, shading: Spans) -> str:
    """Return the report of a comparison as one HTML page."""
    numbers, series = compared.numbers, compared.numbers.series
    sample = numbers.sample
    everything = window(sample, None, None)
    cycles = cycles_figure(compared, shading, everything, managed=False)
    summary = comparison_content(compared)
    sections = [
        latest_section(compared.entries, bool(summary.warnings)),
        revisions_section(compared.entries),
        Section("Cycles", "", cycles),
    ]
    # Over many decades the trends lie on top of one another.
    recent = everything.copy()
    twenty_years = years_or_quarterly(20, sample.timeline.per_year)
    recent[: max(series.slots.stop - twenty_years, 0)] = False
    text = "" if recent[series.slots].all() else "These are the last twenty years."
    sections.append(Section("Trends", text, _trends_figure(compared, shading, recent)))
    sections.append(Section("Settings and summary", "", summary._replace(warnings=())))
    for label, fit in numbers.fits.items():
        description = compared.description[label]
        heading = f"Method of {label}: {description.title}"
        sections.append(Section(heading, method_paragraph(fit, description)))
    labels = in_words([str(label) for label in numbers.fits])
    subtitle = f"A comparison of {labels}, {sample.extent(series)}"
    return page(
        f"The cycle of {sample.title(series)}", subtitle, summary.warnings, sections
    )
