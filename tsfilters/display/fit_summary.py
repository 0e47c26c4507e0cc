"""What the summary of a fit says."""

from statistics import NormalDist

import numpy as np
import pandas as pd

from tsfilters.analysis import estimates, spectrum
from tsfilters.analysis.response import Response
from tsfilters.analysis.statistics import correlation, dominant_period, std
from tsfilters.display import notes
from tsfilters.display.description import (
    MAX_ROWS,
    Description,
    Row,
    data_rows,
    describe_band,
    filter_rows,
    is_ragged,
    later_data,
    mixed_units,
    truncation_note,
)
from tsfilters.display.formats.content import SummaryContent
from tsfilters.display.formats.tables import (
    Table,
    cell,
    share,
    table_of,
    table_of_cells,
)
from tsfilters.display.latest import LatestRow, summary_table
from tsfilters.fitting.decomposition import Decomposition
from tsfilters.kernels.base import FittedFilter
from tsfilters.series.sample import Sample, SeriesView

# Up to this many series get a table of coefficients each.
MAX_COEFFICIENT_TABLES = 12


def fit_content(fit: Decomposition, description: Description) -> SummaryContent:
    """Return all that the summary of a fit says."""
    sample = fit.sample
    all_series = list(sample.all_series(MAX_ROWS))
    rows = data_rows(sample) + filter_rows(fit, description) + _diagnostic_rows(fit)
    tables = [Table(rows), *_sample_table(sample, all_series)]
    tables += _estimate_tables(fit, description, all_series)
    tables += _regression_tables(sample, all_series)
    entries = [
        LatestRow(title_with_units(sample, s), fit, description, s) for s in all_series
    ]
    latest_values, remarks = summary_table(entries)
    tables += [_cycle_table(fit, all_series), latest_values]
    remarks += notes.on_the_filter(fit, description) + notes.on_the_data(
        sample, all_series
    )
    if sample.regressors:
        remarks.append(_regression_note(sample.regressors.design.in_differences))
        remarks += truncation_note(
            sample, MAX_COEFFICIENT_TABLES, "tables of coefficients"
        )
    remarks += truncation_note(sample)
    warnings = notes.warnings(fit, description, all_series)
    return SummaryContent(f"{description.title} Results", tables, remarks, warnings)


def _gap_count(series: SeriesView) -> int:
    return 0 if series.block.gaps is None else int(series.block.gaps.sum())


def _diagnostic_rows(fit: Decomposition) -> list[Row]:
    """Return the rows on points lost, gaps, and the distance from the ideal."""
    start, end = fit.pipeline.lost
    lost = f"{start} at the start, {end} at the end" if start + end else "none"
    gaps = sum(
        s.block.gaps.sum() for s in fit.sample.batches if s.block.gaps is not None
    )
    how = "given no weight" if fit.pipeline.kernel.handles_missing else "interpolated"
    rows = [
        ("Points lost", lost),
        ("Gaps filled", f"{gaps}, {how}" if gaps else "none"),
        ("Later data", later_data(fit)),
    ]
    leaked, lost_inside = spectrum.series_leakage(Response(fit), fit.pipeline.band)
    band = describe_band(*fit.pipeline.band, None)
    if not np.isnan(leaked):
        text = f"{share(leaked)} of the cycle's variance is from outside {band}"
        rows.append(("Leakage", text))
    if not np.isnan(lost_inside):
        text = f"{share(lost_inside)} of the variance inside that band is lost"
        rows.append(("Compression", text))
    return rows


def _sample_table(sample: Sample, all_series: list[SeriesView]) -> list[Table]:
    """Return each series' dates and gaps, unless the settings say it all."""
    some_gaps = len(all_series) > 1 and any(map(_gap_count, all_series))
    if not (is_ragged(sample) or some_gaps):
        return []
    rows = [
        [
            sample.title(series),
            sample.extent(series),
            str(series.nobs),
            str(_gap_count(series)),
        ]
        for series in all_series
    ]
    return [Table(rows, ["", "Dates", "Obs.", "Gaps filled"], "Samples")]


def title_with_units(sample: Sample, series: SeriesView) -> str:
    """Return the name of a series, with its units where the series differ in them."""
    units = mixed_units(sample).get(sample.container.names[series.column])
    return f"{sample.title(series)} ({units})" if units else sample.title(series)


def _cycle_table(fit: Decomposition, all_series: list[SeriesView]) -> Table:
    rows, per_year = [], fit.sample.timeline.per_year
    for series in all_series:
        cycle = series.of(fit.included_cycle)
        known = cycle[~np.isnan(cycle)]
        extremes = [known.min(), known.max()] if known.size else [np.nan, np.nan]
        values = [std(cycle), *extremes, correlation(cycle[1:], cycle[:-1])]
        period = dominant_period(series.of(fit.filled_cycle))
        years = f" ({period / per_year:.1f}y)" if per_year else ""
        text = "" if np.isnan(period) else f"{period:.1f}{years}"
        name = title_with_units(fit.sample, series)
        rows.append([name, str(known.size), *map(cell, values), text])
    header = ["", "Obs.", "Std.dev.", "Min", "Max", "Autocorr.", "Dominant period"]
    return Table(rows, header, "Cycle")


def _estimate_tables(
    fit: Decomposition, description: Description, all_series: list[SeriesView]
) -> list[Table]:
    if fit.fitted is None or not fit.fitted_to(all_series[0]).params:
        return []
    titles = [fit.sample.title(series) for series in all_series]
    filters = [fit.fitted_to(series) for series in all_series]
    has_likelihood = filters[0].llf is not None
    if has_likelihood and len(filters) <= MAX_COEFFICIENT_TABLES:
        tables = []
        for title, fitted in zip(titles, filters, strict=True):
            tables += [
                _coefficient_table(f"{description.params_title} for {title}", fitted),
                Table(description.estimate_rows(fitted)),
            ]
        return tables
    found = pd.DataFrame([fitted.params for fitted in filters], titles, dtype=float)
    if (found % 1 == 0).all(axis=None):
        found = found.astype(int)
    if has_likelihood:
        # Their names are long, so the standard deviations get a table of their own.
        sigmas = found.filter(like="sigma_")
        return [
            table_of(part, description.params_title)
            for part in (sigmas, found.drop(columns=sigmas.columns))
        ]
    if found.shape[1] > 6 and len(found) <= 4:
        found = found.T
    estimate_rows = [dict(description.estimate_rows(fitted)) for fitted in filters]
    rows = list(zip(titles, estimate_rows, strict=True))
    tables = [table_of(found, "Estimated from the data")]
    return (
        [*tables, table_of_cells(rows, list(estimate_rows[0]))]
        if estimate_rows[0]
        else tables
    )


def _coefficient_table(title: str, fitted: FittedFilter) -> Table:
    """Return estimates by maximum likelihood, in the layout of statsmodels."""
    rows, normal = [], NormalDist()
    errors = estimates.standard_errors(fitted)
    for name, value in fitted.params.items():
        row = [name, f"{value:.4f}" if abs(value) < 1e3 else cell(value)]
        if errors[name] > 0:
            z, margin = value / errors[name], normal.inv_cdf(0.975) * errors[name]
            row += [cell(errors[name]), cell(z), f"{2 * normal.cdf(-abs(z)):.3f}"]
            row += [cell(value - margin), cell(value + margin)]
        else:
            row += [""] * 5
        rows.append(row)
    header = ["", "coef", "std err", "z", "P>|z|", "[0.025", "0.975]"]
    width = len(header) if any(error > 0 for error in errors.values()) else 2
    return Table([row[:width] for row in rows], header[:width], title)


def _regression_tables(sample: Sample, all_series: list[SeriesView]) -> list[Table]:
    if sample.regressors is None:
        return []
    from tsfilters.formula.regression import regression_results  # It is slow to load.

    tables = []
    for series in all_series[:MAX_COEFFICIENT_TABLES]:
        ols = regression_results(sample, series)
        with np.errstate(all="ignore"):
            columns = {"coef": ols.params, "std err": ols.bse, "t": ols.tvalues}
            fit = f"R-squared {ols.rsquared:.3f}"
        if ols.df_model + ols.k_constant < len(ols.params):
            fit += "; collinear terms"
        title = f"Regression of {sample.title(series)}"
        if series.block.design is not None and series.block.design.in_differences:
            # No R-squared: these coefficients do not aim to fit the level.
            columns["from"] = ols.model.sources
        else:
            title += f" ({fit})"
        tables.append(table_of(pd.DataFrame(columns), title))
    return tables


def _regression_note(in_differences: bool) -> str:
    if not in_differences:
        return (
            "The regression's standard errors ignore autocorrelation, and are too "
            "small."
        )
    return (
        "Dummies, breaks and seasonality are estimated from first differences, with "
        "standard errors that take the changes to be uncorrelated. The other terms are "
        "fitted to the level less those effects; their standard errors ignore "
        "autocorrelation, and are too small."
    )
