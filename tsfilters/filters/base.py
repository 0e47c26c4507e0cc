"""What all the filters share."""

import inspect
import math
from collections.abc import Hashable
from typing import Any, ClassVar, Generic, TypeVar

import pandas as pd
from typing_extensions import Self, Unpack

from tsfilters.dates.bands import (
    MIN_PERIOD,
    Period,
    default_band,
    longest_cutoff,
    resolve_band,
)
from tsfilters.dates.frequency import QUARTERLY, years_or_quarterly
from tsfilters.display.description import Description, Row
from tsfilters.display.notes import on_distortion
from tsfilters.fitting.decomposition import Decomposition, decompose
from tsfilters.fitting.pipeline import Pipeline
from tsfilters.formula.terms import Effects, detrending, sample_from_formula
from tsfilters.formula.variables import under_a_logarithm
from tsfilters.kernels.base import FittedFilter, Kernel
from tsfilters.kernels.detrend import Trend
from tsfilters.results.filter_results import FilterResults
from tsfilters.series.intake import Endog, as_sample
from tsfilters.series.keywords import (
    Common,
    checked_options,
    data_options,
    with_common_keywords,
)
from tsfilters.series.matching import column_named, is_column_name
from tsfilters.series.sample import Sample
from tsfilters.series.screening import (
    screen,
    warn_if_labelled,
    warn_if_time_runs_across,
)
from tsfilters.support.checks import NotApplicableError, ReadOnly
from tsfilters.support.messages import listing
from tsfilters.support.typing import Data
from tsfilters.support.warnings import warn

Class = TypeVar("Class", bound=type["Filter"])


@with_common_keywords
class Filter(ReadOnly, Generic[Data]):
    """The base of the filter classes, which checks the data and the common keywords.

    Every filter class, function and accessor method takes the keywords below.

    Parameters
    ----------
    endog : array_like
        A list, an array with time down the rows, a Series or a DataFrame. Each
        column is filtered over its own span. Dates, units and text pass through.

    Attributes
    ----------
    low, high : float or None
        The shortest and longest period kept, in observations. None for a filter
        that has no band.
    freq : float or None
        The observations per year. None for undated data.
    detrend : str or None
        As given.
    extend : int or None
        The order of the autoregression that pads the ends.
    """

    # A subclass passes its own arguments to this constructor, which hands them to the
    # subclass's `_make_kernel`. It describes itself with the following.
    _name: ClassVar[str]
    _method: ClassVar[str]
    _citation: ClassVar[str]
    _interval: ClassVar[str] = (
        "The interval covers the value that the filter would give with unlimited data "
        "on both sides. It does not say whether the filter's cycle is the economy's."
    )
    _default_detrend: ClassVar[Trend | None] = None

    low: float | None = None
    high: float | None = None
    _assumes_quarterly = False

    def __init__(self, endog: Endog[Data], *own: Any, **common: Unpack[Common]) -> None:
        options = checked_options(common, type(self))
        self._sample = as_sample(endog, options)
        self._extend = options["extend"]
        self.freq: float | None = self._sample.timeline.per_year
        self.detrend: Trend | None = self._default_detrend
        if "detrend" in common:
            self.detrend = options["detrend"]

        self._pipeline = self._make_pipeline(self._make_kernel(*own))
        warn_if_time_runs_across(self._sample, longest_cutoff(self._pipeline.band))
        self._sample = screen(self._sample, self._pipeline)
        if self._assumes_quarterly:
            warn_if_labelled(self._sample)
        self._frozen = True

    def _make_kernel(self, *own: Any, **named: Any) -> Kernel:
        """Check a subclass's own arguments, store them resolved, and return its kernel.

        The arguments are those that the subclass passed to this class's constructor.
        """
        raise TypeError(
            "Filter is the base class of the filters, and has no method of its own. "
            "Use a subclass, such as HPFilter or DFTFilter."
        )

    def _make_pipeline(self, kernel: Kernel) -> Pipeline:
        """Put the detrending and the padding around a kernel."""
        if self.low is None or self.high is None:
            # A filter with no band is measured against the usual high-pass one.
            band: tuple[float, float] = MIN_PERIOD, default_band(self.freq)[1]
        else:
            band = self.low, self.high
        pipeline = Pipeline(kernel, self.detrend, None, band)
        self.extend: int | None = None
        if self._extend is None:
            return pipeline
        if reason := self._check_padding(kernel):
            raise NotApplicableError("extend", self._extend, reason)
        self.extend = self._years(1) if self._extend == "ar" else self._extend
        return pipeline.padded(self.extend, len(self._sample.values))

    @property
    def log(self) -> bool | list[Hashable]:
        """Whether the series are in logs or, if only some are, their names."""
        logged, names = self._sample.logged, self._sample.container.names
        if logged.all() or not logged.any():
            return bool(logged.all())
        return [name for name, in_logs in zip(names, logged, strict=True) if in_logs]

    def _default_frequency(self) -> float:
        """Return the observations per year for a default, which may be a guess."""
        if self.freq is None:
            self._assumes_quarterly = True
        return self.freq or QUARTERLY

    def _years(self, years: float) -> int:
        """Return a default that is given in years as observations."""
        return years_or_quarterly(years, self._default_frequency())

    def _band(self, low: Period | None, high: Period | None) -> tuple[float, float]:
        """Return a checked band in observations, by default 1.5 to 8 years."""
        if low is None or high is None:
            self._default_frequency()
        return resolve_band(low, high, self.freq)

    def _check_padding(self, kernel: Kernel) -> str | None:
        """Say why forecasts cannot be appended for this filter, if so."""
        if kernel.one_sided:
            return (
                "it is for two-sided filters, and this one gives no weight to later "
                "dates"
            )
        return None

    def _title(self) -> str:
        if self.high is None:
            return f"{self._name} Filter"
        if self.high == math.inf:
            return f"{self._name} Low-Pass Filter"
        if self.low == MIN_PERIOD:
            return f"{self._name} High-Pass Filter"
        return f"{self._name} Band-Pass Filter"

    def _short_settings(self) -> list[str]:
        """Return the main settings, each in a word or two, for a figure."""
        if self.low is None or self.high is None:
            return []
        if self.high == math.inf:
            return [f"over {self.low:.4g} obs."]
        return [f"{self.low:.4g} to {self.high:.4g} obs."]

    def _settings(self) -> list[Row]:
        """Return the filter's own rows for the summary."""
        return []

    def _notes(self, fit: Decomposition) -> list[str]:
        """Return notes on settings that are doubtful for these data."""
        return []

    def _warnings(self, fit: Decomposition) -> list[str]:
        """Return what invalidates a result. Summaries lead with it."""
        return []

    def _estimate_rows(self, fitted: FittedFilter) -> list[Row]:
        """Return rows on what was estimated from one series, for the summary."""
        return []

    def _params_title(self) -> str:
        """Return the heading of a model's table of parameters."""
        return "Estimates"

    def _description(self) -> Description:
        brief = self._short_settings()
        if self.extend is not None:
            brief.append("padded")
        return Description(
            self._title(),
            self._method,
            self._citation,
            self.high is not None,
            ", ".join(brief),
            self._settings(),
            self._interval,
            self._params_title(),
            self._warnings,
            self._notes,
            self._estimate_rows,
        )

    def __repr__(self) -> str:
        settings = {"freq": self.freq, "log": self.log, **vars(self)}
        for name in inspect.signature(type(self)).parameters:
            settings.setdefault(name, getattr(self, name, None))
        shown = ", ".join(
            f"{name}={value!r}"
            for name, value in settings.items()
            if not name.startswith("_") and value is not None
        )
        return f"{type(self).__name__}({shown})"

    def _decompose(self) -> Decomposition:
        fit = decompose(self._sample, self._pipeline)
        if messages := self._warnings(fit):
            warn(" ".join(messages))
        return fit

    def fit(self) -> FilterResults[Data, Self]:
        """Apply the filter.

        Returns
        -------
        FilterResults
            The trend, cycle and noise, with the filter's gain, phase and summary.
        """
        return FilterResults(self, self._decompose())

    @classmethod
    def from_formula(
        cls,
        formula: str,
        data: pd.DataFrame,
        *,
        effects: Effects = "differences",
        **kwargs: Any,
    ) -> Self:
        """Make a filter from a formula, whose right side is removed first.

        Parameters
        ----------
        formula : str
            The series on the left, joined by ``+``. On the right, regressors that
            are removed by least squares in place of `detrend`. Beside the columns
            and the caller's names it may use ``t`` (1, 2, ...), ``season``, and
            ``after("2008Q4")``, which is 1 at later dates. The caller's Series are
            matched by date or index. With no right side, or with only effects
            there, `detrend` applies as usual.
        data : DataFrame
            The variables, with their dates.
        effects : {"differences", "levels"}, default "differences"
            How to estimate the terms that hold a dummy, a category, ``season``,
            ``after``, or a variable that stands still on most dates or repeats each
            year. In first differences a trend cannot bias them; the other terms are
            then fitted to the level less these effects. "levels" is plain least
            squares, as for Perron's broken trend, and removes nothing else by
            default. If the only effects are seasonal and ``t`` is a term, levels are
            sound, and are used.
        **kwargs
            The arguments of the filter.

        Returns
        -------
        Filter
            The model. Its results hold the coefficients in ``regression``.

        Examples
        --------
        >>> import tsfilters as tsf
        >>> df = tsf.datasets.us_quarterly()
        >>> model = tsf.DFTFilter.from_formula("gdp ~ t + I(t**2)", df, log=True)
        >>> list(model.fit().regression.params.index)
        ['Intercept', 't', 'I(t ** 2)']
        """
        options = checked_options(data_options(kwargs))
        sample = sample_from_formula(formula, data, options, effects)
        if sample.regressors:
            kwargs["detrend"] = detrending(
                sample.regressors, kwargs, cls._default_detrend
            )
        if is_column_name(column := kwargs.get("unemployment")):
            kwargs["unemployment"] = column_named("unemployment", column, data)
        model = cls(sample, **kwargs)
        warn_if_misleading(model._sample, effects)
        return model


def filter_class(cls: Class) -> Class:
    """Show the common keywords in the signature and the help of a filter class."""
    return with_common_keywords(cls, cls._default_detrend)


def warn_if_misleading(sample: Sample, effects: Effects) -> None:
    """Warn of a logarithm taken twice, and of a regression that distorts a series."""
    names = zip(sample.container.names, sample.logged, strict=True)
    twice = [name for name, logged in names if logged and under_a_logarithm(str(name))]
    if twice:
        warn(
            f"log= takes a second logarithm of {listing(twice)}. Write the plain "
            "variable on the left, or leave log= out."
        )
    # Whoever asks for levels has chosen plain least squares.
    if sample.regressors is not None and effects != "levels":
        for message in on_distortion(sample, sample.all_series()):
            warn(f"{message} To keep this regression, pass effects='levels'.")
