"""The latest values in summaries and reports, and how later data may revise them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from tsfilters.analysis import estimates, intervals, real_time
from tsfilters.analysis.latest import (
    ALPHA,
    Latest,
    PastRevisions,
    latest,
    padded_latest,
    past_revisions,
)
from tsfilters.dates.frequency import QUARTERLY, years_or_quarterly
from tsfilters.dates.timeline import date_label
from tsfilters.display import notes
from tsfilters.display.description import Description
from tsfilters.display.formats.page import Section
from tsfilters.display.formats.tables import Table, cell, share, table_of_cells
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import SeriesView
from tsfilters.series.selection import selection_of
from tsfilters.support.messages import counted, in_words
from tsfilters.support.progress import progress

INTERVAL, PADDED, TREND = f"{1 - ALPHA:.0%} interval", "With padding", "Trend"
GROWTH, NATURAL_RATE, WARNING = "Trend growth", "Natural rate", "Warning"
_LATEST = ["Date", "Cycle", PADDED, INTERVAL, TREND, GROWTH, NATURAL_RATE, WARNING]
_REVISIONS = [
    "RMS revision",
    "RMS/s.d.",
    "Mean revision",
    "Sign changed",
    "Dates used",
]
# A report spends about this many seconds on refits, which is a few times what the
# rest of it takes.
REFIT_SECONDS = 5.0
# Revisions over fewer years than this are mostly of values that are not yet final.
ENOUGH_YEARS = 10


class LatestRow(NamedTuple):
    """One row of a table of latest values: a series of a fit, under a label."""

    label: str
    fit: Decomposition
    description: Description
    series: SeriesView


def _cells(
    entry: LatestRow, value: Latest, write: Callable[[float], str] = cell
) -> dict[str, str]:
    padded = padded_latest(entry.fit, entry.series, value.position)
    interval = ""
    if value.is_final:
        interval = "final"
    elif not np.isnan(value.lower):
        interval = f"{write(value.lower)} to {write(value.upper)}"
    return {
        "Date": date_label(value.date),
        "Cycle": write(value.cycle),
        PADDED: "" if padded is None else write(padded),
        INTERVAL: interval,
    }


def summary_table(entries: Sequence[LatestRow]) -> tuple[Table, list[str]]:
    """Return the latest values for a summary, and the notes that explain them.

    A fixed filter's interval is slow to find, and is shown only beside a model's.
    """
    rows, remarks = [], []
    has_model = any(e.fit.fitted_to(e.series).cycle_se is not None for e in entries)
    for entry in entries:
        if value := latest(entry.fit, entry.series, interval=has_model):
            rows.append((entry.label, _cells(entry, value)))
            has_interval = not np.isnan(value.lower)
            remarks.append((entry, entry.description.interval if has_interval else ""))
    table = table_of_cells(rows, _LATEST, "Latest value")
    padding = [notes.on_padding()] if PADDED in table.header else []
    return table, padding + _grouped(remarks)


def _grouped(remarks: Sequence[tuple[LatestRow, str]]) -> list[str]:
    """Give each remark once, with its rows if it does not hold for them all."""
    count, texts = len({entry.label for entry, _ in remarks}), []
    for remark in dict.fromkeys(remark for _, remark in remarks if remark):
        labels = [entry.label for entry, said in remarks if said == remark]
        texts.append(
            remark if len(labels) == count else f"{in_words(labels)}: {remark}"
        )
    return texts


def _levels(entry: LatestRow, position: int) -> dict[str, float]:
    """Return the trend at a date and, of a model, its growth and the natural rate."""
    fit, series = entry.fit, entry.series
    if fit.pipeline.lowpass:
        return {}
    trend = series.of(fit.grid("trend"))[position]
    found = {TREND: np.exp(trend / 100) if fit.sample.logged[series.column] else trend}
    components = fit.fitted_to(series).components
    if "growth" in components:
        per_year = fit.sample.timeline.per_year or QUARTERLY
        found[GROWTH] = per_year * estimates.series_growth(fit, series)[position]
    if "natural_rate" in components:
        found[NATURAL_RATE] = components["natural_rate"][position]
    return found


def _rounded(level: float, in_percent: bool = False) -> str:
    """Write a number with the digits that a report needs."""
    if 1e3 <= abs(level) < 1e15:
        return f"{level:,.0f}"
    return f"{level:.2f}" if in_percent or 0.1 <= abs(level) < 1e3 else cell(level)


def _is_invalid(entry: LatestRow) -> bool:
    fit = entry.fit.select(selection_of(entry.fit.sample, entry.series))
    return bool(notes.warnings(fit, entry.description, [fit.sample.longest()]))


def _headline(entry: LatestRow, value: Latest) -> str:
    """Say in a few sentences where a series stands."""
    fit, series = entry.fit, entry.series
    levels = _levels(entry, value.position)
    in_percent = fit.sample.logged[series.column] and not fit.pipeline.lowpass

    def number(x: float) -> str:
        return f"{x:+.1f}%" if in_percent else f"{x:+.3g}"

    # A model of trend growth is one of potential output.
    cycle, trend = (
        ("gap", "potential output") if GROWTH in levels else ("cycle", "its trend")
    )
    text = f"In {date_label(value.date)} the {cycle} of {fit.sample.title(series)} "
    text += f"stood at {number(value.cycle)}" + (f" of {trend}" if in_percent else "")
    if not (np.isnan(value.lower) or value.is_final):
        text += (
            f", with a {INTERVAL} from {number(value.lower)} to {number(value.upper)}"
        )
        if value.lower < 0 < value.upper:
            text += ", so that its sign is uncertain"
    if (padded := padded_latest(fit, series, value.position)) is not None:
        text += f". With padding, which is more reliable, it is {number(padded)}"
    if GROWTH in levels:
        growth = f"{levels[GROWTH]:.1f}%" if in_percent else f"{levels[GROWTH]:.3g}"
        text += f". Potential output, the trend, was {_rounded(levels[TREND])}"
        text += f", and was growing by {growth} a year"
    if NATURAL_RATE in levels:
        text += f". The natural rate of unemployment was {levels[NATURAL_RATE]:.1f}%"
    return f"{text}."


def latest_section(entries: Sequence[LatestRow], has_warnings: bool) -> Section:
    """Return the section that opens a report."""
    rows, remarks, lead = [], [], []
    for entry in entries:
        fit, series = entry.fit, entry.series
        if (value := latest(fit, series)) is None:
            continue
        levels = _levels(entry, value.position)
        write = partial(_rounded, in_percent=bool(fit.sample.logged[series.column]))
        cells = _cells(entry, value, write) | {k: write(x) for k, x in levels.items()}
        if TREND in levels:
            cells[TREND] = _rounded(levels[TREND])
        if has_warnings and _is_invalid(entry):
            cells[WARNING] = "see above"
        elif len(entries) == 1:
            lead.append(_headline(entry, value))
        rows.append((entry.label, cells))
        if reason := intervals.unavailable_reason(fit, series):
            remarks.append((entry, f"There is no interval. {reason.cause}"))
        else:
            remarks.append((entry, entry.description.interval))
        if TREND in levels and fit.pipeline.has_noise:
            text = "Observed = trend + cycle + noise, and the noise is not shown."
            remarks.append((entry, text))
    if not rows:
        return Section("The latest value", "No date has a cycle.")
    table = table_of_cells(rows, _LATEST)
    if len(entries) > 1:
        lead.append(_units(entries, table))
    if PADDED in table.header:
        lead.append(notes.on_padding())
    if all("growth" in e.fit.fitted_to(e.series).components for e in entries):
        names = {"Cycle": "Gap", TREND: "Potential output", GROWTH: "Its growth"}
        table = table._replace(header=[names.get(text, text) for text in table.header])
    heading = "The latest values" if len(entries) > 1 else "The latest value"
    return Section(heading, " ".join(lead), table, " ".join(_grouped(remarks)))


def _units(entries: Sequence[LatestRow], table: Table) -> str:
    """Say in which units the columns of the table are."""
    logged = [entry.fit.sample.logged[entry.series.column] for entry in entries]
    cycle = "percent of the trend" if all(logged) else "the units that were filtered"
    text = f"The cycle, or gap, is in {cycle}."
    if TREND in table.header:
        text += " The trend is in the data's own units."
    if GROWTH in table.header:
        growth = "in percent a year" if all(logged) else "per year"
        text += f" It estimates potential output, whose growth is {growth}."
    return text


def revisions_section(
    entries: Sequence[LatestRow], on_vintages: PastRevisions | None = None
) -> Section:
    """Return how later data revised the latest value in the past."""
    rows, remarks = [], []
    for entry in progress(entries, "Measuring revisions"):
        fit, series = entry.fit, entry.series
        past = on_vintages or past_revisions(fit, series, REFIT_SECONDS / len(entries))
        if past is None:
            too_slow = "The refits would take too long for a report. Use revisions()."
            remarks.append((entry, real_time.unavailable_reason(fit) or too_slow))
            continue
        found, timeline = past.statistics, fit.sample.timeline
        first, last = (
            timeline.label(series.start + t) for t in past.positions[[0, -1]]
        )
        dates = f"{first} to {last}" + (
            f", 1 in {past.stride}" if past.stride > 1 else ""
        )
        # A mean that is tiny beside the RMS needs no more digits than that.
        mean = f"{found.mean:.3f}" if 0.1 <= found.rms < 1e3 else cell(found.mean)
        values = [cell(found.rms), cell(round(found.relative_rms, 3)), mean]
        values += [share(1 - found.same_sign), dates]
        if fit.is_real_time and on_vintages is None:
            values = ["none, by construction", "", "", "", ""]
        rows.append((entry.label, dict(zip(_REVISIONS, values, strict=True))))
        remarks += [(entry, text) for text in _on_revisions(fit, past)]
    text = ""
    if rows:
        data = "today's data" if on_vintages is None else "the data as first published"
        text = (
            "This is how later data changed the latest value in the past, measured on "
            f"{data}. A revision is the final value less the first."
        )
    table = table_of_cells(rows, _REVISIONS) if rows else None
    return Section(
        "Revisions of the latest value", text, table, " ".join(_grouped(remarks))
    )


def _on_revisions(fit: Decomposition, past: PastRevisions) -> list[str]:
    """Say how the measured revisions may mislead."""
    remarks = [notes.on_one_sided_revisions(fit)]
    if fit.is_real_time:
        return remarks
    if past.stride > 1:
        remarks.append("Dates were skipped to save time; revisions() uses them all.")
    count, per_year = past.statistics.nobs, fit.sample.timeline.per_year
    if count * past.stride < years_or_quarterly(ENOUGH_YEARS, per_year):
        remarks.append(
            f"The revisions rest on only {counted(count, 'date')}, whose values are "
            "not yet final, so the true ones may be much larger."
        )
    elif fit.pipeline.kernel.estimated:
        remarks.append("The early revisions come from short samples, and may be large.")
    return remarks
