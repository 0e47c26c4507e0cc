"""One function for each filter, which returns the cycle or another part."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from typing_extensions import Unpack

from tsfilters.dates.bands import Period
from tsfilters.filters.base import Filter
from tsfilters.filters.bk import BKFilter
from tsfilters.filters.bn import BNFilter, Delta, Method
from tsfilters.filters.boosted_hp import BoostedHPFilter, Stop
from tsfilters.filters.butterworth import ButterworthFilter
from tsfilters.filters.cf import CFFilter
from tsfilters.filters.corbae_ouliaris import CorbaeOuliarisFilter
from tsfilters.filters.dft import DFTFilter
from tsfilters.filters.hamilton import HamiltonFilter, Horizon
from tsfilters.filters.hp import HPFilter, Judgement, OneSided
from tsfilters.filters.hw import HWFilter, Window
from tsfilters.filters.uc import Params, UCFilter, UCMethod
from tsfilters.fitting.decomposition import COMPONENTS, Component
from tsfilters.series.intake import make_sample
from tsfilters.series.keywords import Common, checked_options, with_common_keywords
from tsfilters.support.checks import choice
from tsfilters.support.docstrings import with_entries
from tsfilters.support.typing import Like, Numbers

Function = TypeVar("Function", bound=Callable[..., Any])

_COMPONENT = (
    "component",
    '{"cycle", "trend", "noise", "trend_level"}, default "cycle"',
    'The part to return. "trend_level" is the trend in the data\'s own units, also '
    "where logs were taken.",
)


def function_of(model: type[Filter]) -> Callable[[Function], Function]:
    """Return the decorator that completes the help of a filter's function."""

    def decorate(function: Function) -> Function:
        if function.__doc__:
            function.__doc__ = with_entries(function.__doc__, [_COMPONENT])
        return with_common_keywords(function, model._default_detrend)

    return decorate


def _filtered(
    model: type[Filter],
    endog: Any,
    component: Component,
    common: Common,
    **own: Any,
) -> Any:
    """Fit a filter, and return one part with the type and the labels of its data."""
    choice("component", component, COMPONENTS)
    # No results are kept, so neither the data nor the part needs a copy.
    sample = make_sample(endog, checked_options(common, model), copy=False)
    return model(sample, **own, **common)._decompose().labelled(component, copy=False)


@function_of(DFTFilter)
def dft(
    endog: Like | Numbers,
    low: Period | None = None,
    high: Period | None = None,
    *,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Keep a band of periods by zeroing the other Fourier coefficients.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `DFTFilter` gives more.
    """
    return _filtered(DFTFilter, endog, component, common, low=low, high=high)


@function_of(HWFilter)
def hw(
    endog: Like | Numbers,
    low: Period | None = None,
    high: Period | None = None,
    *,
    window: Window = "hamming",
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Keep a band of periods with a windowed Fourier filter.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years.
    window : {"hamming", "hann", "hanning"} or float, default "hamming"
        The raised-cosine window, or its parameter.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `HWFilter` gives more.
    """
    return _filtered(
        HWFilter, endog, component, common, low=low, high=high, window=window
    )


@function_of(CorbaeOuliarisFilter)
def corbae_ouliaris(
    endog: Like | Numbers,
    low: Period | None = None,
    high: Period | None = None,
    *,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Keep a band of Fourier frequencies, less what a unit root leaks into it.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `CorbaeOuliarisFilter` gives more.
    """
    return _filtered(CorbaeOuliarisFilter, endog, component, common, low=low, high=high)


@function_of(BKFilter)
def bk(
    endog: Like | Numbers,
    low: Period | None = None,
    high: Period | None = None,
    *,
    K: int | str | None = None,
    variable: bool = False,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Apply the Baxter-King moving average.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years.
    K : int, str or "auto", optional
        The leads and lags, by default 3 years. As many values are NaN at each end.
    variable : bool, default False
        Use at each date as many leads and lags as the sample allows, and at least K.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `BKFilter` gives more.
    """
    return _filtered(
        BKFilter, endog, component, common, low=low, high=high, K=K, variable=variable
    )


@function_of(CFFilter)
def cf(
    endog: Like | Numbers,
    low: Period | None = None,
    high: Period | None = None,
    *,
    unit_root: bool = True,
    symmetric: bool = False,
    K: int | str | None = None,
    theta: Sequence[float] | None = None,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Apply the Christiano-Fitzgerald filter.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The shortest and longest period kept, in observations or as calendar time
        such as "6Q" or "8Y". The default is 1.5 to 8 years.
    unit_root : bool, default True
        Take the series to be integrated, and not stationary.
    symmetric : bool, default False
        Use as many leads as lags at each date.
    K : int or str, optional
        Use this fixed number of leads and of lags.
    theta : sequence of float, optional
        ``[1, theta_1, ..., theta_q]``, the moving average that the growth follows.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `CFFilter` gives more.
    """
    return _filtered(
        CFFilter,
        endog,
        component,
        common,
        low=low,
        high=high,
        unit_root=unit_root,
        symmetric=symmetric,
        K=K,
        theta=theta,
    )


@function_of(ButterworthFilter)
def butterworth(
    endog: Like | Numbers,
    low: Period | None = None,
    high: Period | None = None,
    *,
    order: int = 2,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Apply the Butterworth filter.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The periods at which the gain is one half, in observations or as calendar
        time. Without `low` the filter is high-pass; `high` defaults to 8 years.
    order : int, default 2
        A higher order makes a sharper cutoff.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `ButterworthFilter` gives more.
    """
    return _filtered(
        ButterworthFilter, endog, component, common, low=low, high=high, order=order
    )


@function_of(HPFilter)
def hp(
    endog: Like | Numbers,
    low: Period | None = None,
    high: Period | None = None,
    *,
    lamb: float | None = None,
    one_sided: OneSided = False,
    level: Judgement = None,
    growth: Judgement = None,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Apply the Hodrick-Prescott filter.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    low, high : float or str, optional
        The periods at which the gain is one half, in observations or as calendar
        time such as "8Y". Without `low` the filter is high-pass.
    lamb : float, optional
        The smoothing parameter, in place of `high`. Without either it is 1600 for
        quarterly data, and follows `ravn_uhlig` for others.
    one_sided : bool or "adjusted", default False
        Use at each date only the data up to it.
    level, growth : mapping, optional
        Your judgement of one series' trend, from date to value: its level in the
        data's own units, or its change per year, which is in percent with `log`.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `HPFilter` gives more.
    """
    return _filtered(
        HPFilter,
        endog,
        component,
        common,
        low=low,
        high=high,
        lamb=lamb,
        one_sided=one_sided,
        level=level,
        growth=growth,
    )


@function_of(BoostedHPFilter)
def boosted_hp(
    endog: Like | Numbers,
    *,
    lamb: float | None = None,
    stop: Stop = "bic",
    max_iter: int = 100,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Apply the Hodrick-Prescott filter repeatedly to its own cycle.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    lamb : float, optional
        The smoothing parameter. The default follows `ravn_uhlig`.
    stop : {"bic", "adf"} or int, default "bic"
        The rule that ends the passes, or their number.
    max_iter : int, default 100
        The most passes that a rule may take.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `BoostedHPFilter` gives more.
    """
    return _filtered(
        BoostedHPFilter,
        endog,
        component,
        common,
        lamb=lamb,
        stop=stop,
        max_iter=max_iter,
    )


@function_of(HamiltonFilter)
def hamilton(
    endog: Like | Numbers,
    h: Horizon = None,
    p: int | str | None = None,
    *,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Apply Hamilton's regression filter.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    h : int, str or sequence, optional
        The horizon, by default two years, or several whose cycles are averaged.
    p : int or str, optional
        The number of lags, by default one year. 0 gives the random-walk form.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `HamiltonFilter` gives more.
    """
    return _filtered(HamiltonFilter, endog, component, common, h=h, p=p)


@function_of(BNFilter)
def bn(
    endog: Like | Numbers,
    *,
    method: Method = "refined",
    p: int | str | None = None,
    delta: Delta = "auto",
    window: int | str | None = None,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Apply the Beveridge-Nelson filter.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    method : {"refined", "original", "classical"}, default "refined"
        The filter of Kamber, Morley and Wong of 2025 or 2018, or least squares.
    p : int or str, optional
        The lags of the autoregression: three years, or 1 for "classical".
    delta : float or "auto", default "auto"
        The signal-to-noise ratio. A smaller one gives a smoother trend.
    window : int or str, optional
        The span over which "refined" averages the drift, by default ten years.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `BNFilter` gives more.
    """
    return _filtered(
        BNFilter,
        endog,
        component,
        common,
        method=method,
        p=p,
        delta=delta,
        window=window,
    )


@function_of(UCFilter)
def uc(
    endog: Like | Numbers,
    *,
    unemployment: Any = None,
    one_sided: bool = False,
    method: UCMethod = "ml",
    params: Params = None,
    component: Component = "cycle",
    **common: Unpack[Common],
) -> Like:
    """Estimate Clark's unobserved-components model of trend and cycle.

    Parameters
    ----------
    endog : array_like
        The series: a list, an array, a Series or a DataFrame.
    unemployment : Series or label, optional
        The unemployment rate in percent, matched by date and averaged if it is more
        frequent; or the column that holds it, which then passes through. `log` never
        applies to it.
    one_sided : bool, default False
        Use at each date only the data up to it, at the whole sample's parameters.
    method : {"ml", "calibrated"}, default "ml"
        Estimate the parameters by maximum likelihood, or set them by a rule.
    params : mapping or Series, optional
        Parameters to use as they are, such as the ``params`` of an earlier fit.

    Returns
    -------
    ndarray, Series or DataFrame
        That part, shaped and labelled like the data. `UCFilter` gives more.
    """
    choice("component", component, COMPONENTS)
    model = UCFilter(
        endog,
        unemployment=unemployment,
        one_sided=one_sided,
        method=method,
        params=params,
        **common,
    )
    return model._decompose().labelled(component)
