"""Several filters on one series."""

import inspect
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any, Literal, NamedTuple, get_args, get_origin

from tsfilters.analysis.comparison import ComparedFits
from tsfilters.dates.bands import Period, resolve_band
from tsfilters.display.comparison import DescribedFits, IgnoredOption
from tsfilters.filters import filter_named
from tsfilters.filters.base import Filter
from tsfilters.results.comparison import Comparison
from tsfilters.series.intake import as_sample
from tsfilters.series.keywords import (
    checked_options,
    data_options,
    with_common_keywords,
)
from tsfilters.series.matching import (
    column_named,
    is_column_name,
    matched,
    without_columns,
)
from tsfilters.series.sample import Sample
from tsfilters.series.screening import screen, warn_if_labelled
from tsfilters.support.checks import NotApplicableError
from tsfilters.support.messages import listing, option_name, suggestion
from tsfilters.support.warnings import warning_once

__all__ = ["Comparison", "compare"]

Filters = Iterable[str] | Mapping[Hashable, str | tuple[str, Mapping[str, Any]]]


class FilterSpec(NamedTuple):
    """One filter of a comparison: its class, and the options that it alone gets."""

    model: type[Filter]
    own: dict[str, Any]

    def takes(self, keyword: str) -> bool:
        """Tell whether the filter has a keyword."""
        return keyword in inspect.signature(self.model).parameters

    def accepts(self, keyword: str, value: Any) -> bool:
        """Tell whether a value is among a keyword's choices, if it has such."""
        parameter = inspect.signature(self.model).parameters.get(keyword)
        if parameter is None or get_origin(parameter.annotation) is not Literal:
            return parameter is not None
        return value in get_args(parameter.annotation)

    def follows_band(self, shared: dict[str, Any]) -> bool:
        """Tell whether the filter gets an end of its band from the comparison."""
        has_lambda = self.takes("lamb") and "lamb" in shared | self.own
        return self.takes("high") and not (has_lambda or {"low", "high"} <= {*self.own})


def _entries(filters: Filters) -> dict[Hashable, FilterSpec]:
    if isinstance(filters, Mapping):
        given: dict[Hashable, Any] = dict(filters)
    else:
        names = [filters] if isinstance(filters, str) else list(filters)
        if not all(isinstance(name, str) for name in names):
            raise TypeError(
                "To give options, make filters a dict: {label: (name, options)}."
            )
        given = {name: name for name in names}
    if not given:
        raise ValueError("filters is empty. Name one or more, as in ('hp', 'cf').")
    entries = {}
    for label, entry in given.items():
        match entry:
            case str(name):
                entries[label] = FilterSpec(filter_named(name), {})
            case [name, Mapping() as own]:
                entries[label] = FilterSpec(filter_named(name), dict(own))
            case _:
                raise TypeError(
                    f"filters[{label!r}] is {entry!r}. Give a name, or (name, options)."
                )
        if misplaced := data_options(entries[label].own):
            raise ValueError(
                f"Give {listing(misplaced)} to compare itself, not to {label!r}."
            )
    return entries


def _split_unemployment(endog: Any, options: list[dict[str, Any]]) -> Any:
    """Move each column that is named as unemployment from the data to its option."""
    names = []
    for given in options:
        if is_column_name(name := given.get("unemployment")):
            names.append(name)
            given["unemployment"] = column_named("unemployment", name, endog)
    return without_columns(endog, names) if names else endog


def _model(
    entry: FilterSpec,
    entries: Collection[FilterSpec],
    sample: Sample,
    band: tuple[float, float],
    shared: dict[str, Any],
) -> tuple[Filter, list[str]]:
    """Return one filter, and the shared options that it could not take."""
    # BN and UC both have a method. A choice that no filter knows is refused later.
    usable = {
        name: value
        for name, value in shared.items()
        if entry.accepts(name, value)
        or (entry.takes(name) and not any(e.accepts(name, value) for e in entries))
    }
    while True:
        options = usable | entry.own
        # The smoothing parameter sets the cutoff, in place of the band.
        if entry.takes("high") and "lamb" not in options:
            options = {"low": band[0], "high": band[1]} | options
        try:
            return entry.model(sample, **options), [
                k for k in shared if k not in usable
            ]
        except NotApplicableError as error:
            if error.keyword in entry.own or error.keyword not in usable:
                raise
            del usable[error.keyword]


@with_common_keywords
def compare(
    endog: Any,
    filters: Filters = ("dft", "hw", "hp", "bk", "cf"),
    *,
    low: Period | None = None,
    high: Period | None = None,
    target: Any = None,
    **options: Any,
) -> Comparison:
    """Apply several filters to one series, with the same band.

    Parameters
    ----------
    endog : array_like
        One series.
    filters : sequence of str or mapping
        Names of filters, or a mapping from labels to ``(name, options)``.
    low, high : float or str, optional
        The band, by default 1.5 to 8 years. It goes to each filter that takes one,
        so HP is band-pass here, unless ``lamb`` is given.
    target : array_like, optional
        The true cycle, against which each filter is then scored.
    **options
        Keywords for all the filters, their own or those below. One that a filter
        cannot take is left out for that filter, and the summary says so.
    detrend : {None, "constant", "linear", "quadratic", "drift"}, optional
        What to remove first. By default each filter does as it would alone.

    Returns
    -------
    Comparison
        The cycles and trends, with tables, a summary, a plot and a report.

    Examples
    --------
    >>> import tsfilters as tsf
    >>> gdp = tsf.datasets.us_quarterly()["gdp"]
    >>> both = {"HP": ("hp", {"lamb": 1600}), "BK": ("bk", {"K": 16})}
    >>> tsf.compare(gdp, both, log=True).cycles.columns.tolist()
    ['HP', 'BK']
    """
    entries = _entries(filters)
    common = checked_options(data_options(options))
    known = {k for e in entries.values() for k in inspect.signature(e.model).parameters}
    for keyword in options:
        if keyword not in known:
            raise TypeError(
                f"None of these filters has the option {option_name(keyword)}."
                f"{suggestion(keyword, known)} Leave it out, or add a filter that has."
            )
    endog = _split_unemployment(endog, [options, *(e.own for e in entries.values())])
    with warning_once():
        sample = screen(as_sample(endog, common))
        sample.single_series("compare")
        band = resolve_band(low, high, sample.timeline.per_year)
        results, dropped = {}, []
        for label, entry in entries.items():
            try:
                model, unusable = _model(entry, entries.values(), sample, band, options)
                results[label] = model.fit()
            except (TypeError, ValueError) as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(f"For {label!r}: {error}") from None
            dropped += [IgnoredOption(label, keyword) for keyword in unusable]
        banded = any(entry.follows_band(options) for entry in entries.values())
        if banded and sample.timeline.per_year is None and None in (low, high):
            warn_if_labelled(sample)
    fits = {label: res._fit for label, res in results.items()}
    description = {label: res._description for label, res in results.items()}
    true_cycle = None if target is None else matched("target", target, sample).copy()
    numbers = ComparedFits(sample, fits, band, true_cycle)
    return Comparison(DescribedFits(numbers, description, dropped))
