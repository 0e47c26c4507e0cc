"""The ``bp`` accessor of Series and DataFrame."""

import inspect
import re
from collections.abc import Callable
from typing import Any, get_args

import pandas as pd

from tsfilters.api import functions
from tsfilters.api.compare import compare
from tsfilters.dates.frequency import Frequency
from tsfilters.filters import filter_named
from tsfilters.fitting.decomposition import decompose
from tsfilters.fitting.pipeline import Pipeline
from tsfilters.kernels.base import Identity
from tsfilters.kernels.detrend import TRENDS, Trend
from tsfilters.results.filter_results import FilterResults
from tsfilters.seasonal.adjustment import Adjustment, deseasonalized
from tsfilters.series.exclusion import Exclude
from tsfilters.series.intake import make_sample
from tsfilters.series.keys import Key
from tsfilters.series.keywords import Log, checked_options, with_common_keywords
from tsfilters.series.sample import Missing
from tsfilters.series.screening import screen
from tsfilters.support.checks import choice, flag


def _method(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function as a method, with its signature and docstring less `endog`."""

    def method(self: "Accessor", *args: Any, **kwargs: Any) -> Any:
        return function(self._data, *args, **kwargs)

    signature = inspect.signature(function)
    _, *rest = signature.parameters.values()
    first = inspect.Parameter("self", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    vars(method)["__signature__"] = signature.replace(parameters=[first, *rest])
    method.__name__ = function.__name__
    method.__qualname__ = f"Accessor.{function.__name__}"
    method.__doc__ = re.sub(r" *endog : .*\n.*\n", "", function.__doc__ or "", count=1)
    return method


@pd.api.extensions.register_series_accessor("bp")
@pd.api.extensions.register_dataframe_accessor("bp")
class Accessor:
    """The filters as methods of a Series or DataFrame: ``df.bp.hp(log=True)``.

    Each method is the function of the same name, with the object as its data.
    """

    def __init__(self, data: pd.Series | pd.DataFrame) -> None:
        self._data = data

    dft = _method(functions.dft)
    hw = _method(functions.hw)
    corbae_ouliaris = _method(functions.corbae_ouliaris)
    hp = _method(functions.hp)
    bk = _method(functions.bk)
    cf = _method(functions.cf)
    butterworth = _method(functions.butterworth)
    hamilton = _method(functions.hamilton)
    boosted_hp = _method(functions.boosted_hp)
    bn = _method(functions.bn)
    uc = _method(functions.uc)
    compare = _method(compare)

    def fit(self, name: str, *args: Any, **kwargs: Any) -> FilterResults:
        """Apply a filter, and return its full results.

        Parameters
        ----------
        name : str
            The name of a filter's function, such as "hp".
        *args, **kwargs
            The arguments of that filter.

        Returns
        -------
        FilterResults
            The trend, cycle and noise, with the filter's gain, phase and summary.
        """
        return filter_named(name)(self._data, *args, **kwargs).fit()

    @with_common_keywords
    def detrend(
        self,
        kind: Trend = "linear",
        *,
        freq: Frequency | None = None,
        log: Log = False,
        missing: Missing = "warn",
        exclude: Exclude = None,
        date: Key = None,
        by: Key = None,
    ) -> Any:
        """Remove a deterministic trend, and do nothing more.

        Parameters
        ----------
        kind : {"constant", "linear", "quadratic", "drift"}, default "linear"
            A least-squares polynomial, or the line through the first and last value.

        Returns
        -------
        Series or DataFrame
            The data less the trend.
        """
        pipeline = Pipeline(Identity(), choice("kind", kind, TRENDS))
        given = {"freq": freq, "log": log, "missing": missing, "date": date, "by": by}
        sample = make_sample(
            self._data, checked_options({**given, "exclude": exclude}), copy=False
        )
        fit = decompose(screen(sample, pipeline), pipeline)
        return fit.labelled("cycle", copy=False)

    @with_common_keywords
    def deseasonalize(
        self,
        method: Adjustment = "stl",
        *,
        log: Log = False,
        calendar: bool = False,
        freq: Frequency | None = None,
        date: Key = None,
        by: Key = None,
    ) -> Any:
        """Remove the seasonal pattern, and keep the data's own units.

        Parameters
        ----------
        method : {"stl", "x13"}, default "stl"
            statsmodels' STL, or the Census Bureau's X-13ARIMA-SEATS, which comes from
            the extra ``x13`` or from your own copy in ``X13PATH``.
        log : bool or list of labels, default False
            Take the pattern to be multiplicative, as it is in a series that grows. A
            list names the columns for which it is.
        calendar : bool, default False
            With "x13", also remove the effects of working days and of Easter.

        Returns
        -------
        Series or DataFrame
            The adjusted data. Each column is adjusted over its own span, and a gap
            stays a gap.

        Examples
        --------
        >>> import pandas as pd
        >>> dates = pd.period_range("2020Q1", periods=12, freq="Q")
        >>> sales = pd.Series([9.0, 10.0, 8.0, 13.0] * 3, dates)
        >>> sales.bp.deseasonalize().round(6).unique().tolist()
        [10.0]
        """
        choice("method", method, get_args(Adjustment))
        given = {"freq": freq, "log": log, "date": date, "by": by}
        options = checked_options({**given, "missing": "interpolate"})
        sample = make_sample(self._data, options, copy=False)
        return sample.container.wrap(
            deseasonalized(sample, method, flag("calendar", calendar))
        )
