"""What the summary of a band-spectrum regression says."""

import re
from typing import Any, NamedTuple

import numpy as np

from tsfilters.analysis.diagnostics import has_seasonality
from tsfilters.display import episodes
from tsfilters.display.description import (
    DETRENDING,
    Row,
    describe_band,
    excluded_dates,
    titles,
)
from tsfilters.display.formats.content import SummaryContent
from tsfilters.display.formats.tables import Table, cell
from tsfilters.kernels.methods.band_regression import Band
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.messages import in_words, option

# A slump and its rebound look like a shift in the level of a growth rate.
_DIFFERENCE = re.compile(r"\.(diff|pct_change)\(")
TITLE = "Band-Spectrum Regression Results"
_REMOVED: dict[Any, str] = {**DETRENDING, "auto": "a line, fitted within the band"}


class Settings(NamedTuple):
    """What the summary says of the model, whatever the fit."""

    rows: list[Row]
    notes: list[str]


def on_the_data(sample: Sample, *, adjusted: bool) -> list[str]:
    """Return the notes on the variables, which a regressor may have `adjusted`."""
    variables = list(sample.all_series())
    seasonal = [series for series in variables if has_seasonality(sample, series)]
    # A dummy or a step takes up the extreme change at a date where it changes itself.
    changes = abs(np.diff(sample.grid[variables[0].slots], axis=0)) > 0
    modelled = 1 + np.flatnonzero(changes[:, changes.sum(axis=0) <= 2].any(axis=1))
    found = [
        (series, episode)
        for series, episode in episodes.episodes_of(sample, variables)
        if episode.first not in modelled
    ]
    remarks = [] if adjusted else _on_seasonality(sample, seasonal)
    remarks += _on_level_shifts(sample, found)
    return remarks + _on_temporary(sample, episodes.without_holidays(found, seasonal))


def _on_seasonality(sample: Sample, seasonal: list[SeriesView]) -> list[str]:
    if not seasonal:
        return []
    return [
        f"There is a seasonal pattern in {titles(sample, seasonal)}. It can bias the "
        "slopes even from outside the band, as it moves the first and last values. Use "
        "seasonally adjusted data, or add season to the formula."
    ]


def _on_level_shifts(sample: Sample, found: episodes.Found) -> list[str]:
    # Several lasting changes in a row are a recession, and no new definition.
    found = [
        (series, episode)
        for series, episode in found
        if episode.kind != "temporary"
        and (len(episode.positions) == 1 or episode.partly_undone)
        and not _DIFFERENCE.search(sample.title(series))
    ]
    if not found:
        return []
    series, episode = found[0]
    remarks = [episodes.level_shifts(sample, found)]
    if len(episode.positions) == 1:
        before = episodes.date_argument(sample, series, episode.first - 1)
        remarks.append(
            f"If it is the former, it biases the slopes: add after({before!r}) to the "
            "formula."
        )
    return [" ".join(remarks + episodes.on_undone_part(sample, series, episode))]


def _on_temporary(sample: Sample, found: episodes.Found) -> list[str]:
    # The dates at which a lag is extreme are not those to exclude.
    own = [pair for pair in found if ".shift(" not in sample.title(pair[0])]
    if not own:
        return episodes.on_regressors(sample, found)
    return [episodes.temporary_episodes(sample, own, "can dominate the slopes")]


def on_unidentified(names: list[str]) -> str:
    """Return the warning on interactions whose dummy is zero at every usable date."""
    return (
        f"The fit leaves out {in_words(names)}, which cannot be estimated: the dummy "
        "is zero at every date that is used. Exclude fewer dates, or drop that term."
    )


def on_end_noise() -> str:
    """Return the warning on noise in the first and the last value."""
    return (
        "These series are so noisy that the line through their first and last values, "
        "which is removed by default, has substantial power in the band. That makes "
        "unrelated series look related, and p-values too small. Pass "
        f"{option('detrend', 'linear')}."
    )


def on_products(names: list[str]) -> str:
    """Return the warning on interactions that were formed from levels."""
    return (
        f"In {in_words(names)}, the level of a series is multiplied, and swamps its "
        "cycle. That biases the slope towards zero. For a dummy d, write 'y ~ x + x:d' "
        "in from_formula. For another series z, write 'y ~ x + z + tsf.dft(x):z'."
    )


def on_method(interactions: list[str], rows_lost: int) -> list[str]:
    """Return the notes on how interactions and exclusions were treated."""
    notes = []
    if interactions:
        notes.append(
            f"In {in_words(interactions, 3)}, the series enters as its cycle in the "
            "band. Changes in the intercept and the trend are controlled for."
        )
    if rows_lost:
        notes.append(
            f"The excluded dates take {rows_lost} from the degrees of freedom, and the "
            "standard errors allow for that."
        )
    return notes


def setting_rows(
    sample: Sample,
    logged: list[str],
    band: Band,
    detrend: str | None,
    adjusted: bool,
) -> list[Row]:
    """Return the rows on the data, the band and the detrending."""
    series = sample.longest()
    rows = [("Sample", f"{sample.extent(series)}, {series.nobs} obs.")]
    if excluded := excluded_dates(sample):
        rows.append(("Excluded", excluded))
    if logged:
        rows.append(("As 100 x log", ", ".join(logged)))
    rows.append(("Band", describe_band(band.low, band.high, sample.timeline.per_year)))
    if adjusted:
        rows.append(("Seasonality", "removed from every variable, and not shown"))
    return [*rows, ("Removed first", _REMOVED[detrend])]


def summary_content(
    results: Any,
    settings: Settings,
    yname: str | None,
    xname: list[str] | None,
    title: str | None,
    alpha: float,
) -> SummaryContent:
    """Return the summary. It has no tests of residuals, as the rows are not dates."""
    model, kind = results.model, "t" if results.use_t else "z"
    rows = [
        ("Dep. variable", yname or model.endog_names),
        *settings.rows,
        ("Rows in the band", f"{results.nobs:.0f}"),
        ("Df residuals", f"{results.df_resid:.0f}"),
        ("Covariance type", results.cov_type),
        ("R-squared", f"{results.rsquared:.3f} of the variance in the band"),
    ]
    values = np.column_stack(
        [results.params, results.bse, results.tvalues, results.conf_int(alpha)]
    )
    names = model.exog_names if xname is None else xname
    if len(names) != len(values):
        raise ValueError(
            f"xname has {len(names)} names for {len(values)} slopes. Give one for "
            "each, and none for a constant."
        )
    slopes = [
        [name, *map(cell, row[:3]), f"{p:.3f}", *map(cell, row[3:])]
        for name, row, p in zip(names, values, results.pvalues, strict=True)
    ]
    ends = [f"[{alpha / 2:g}", f"{1 - alpha / 2:g}]"]
    header = ["", "coef", "std err", kind, f"P>|{kind}|", *ends]
    notes = [
        "The degrees of freedom count the Fourier coordinates in the band, not the "
        "dates.",
        *settings.notes,
    ]
    if model.rank < len(values):
        notes.append(
            "The regressors are collinear in the band, so the slopes are not "
            "identified."
        )
    return SummaryContent(title or TITLE, [Table(rows), Table(slopes, header)], notes)
