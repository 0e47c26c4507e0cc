"""Bundled data, and an artificial series with a known cycle.

The data are of an October 2022 vintage, and are for examples and teaching. Their
sources and credit are in the README of the ``data`` folder.
"""

import io
import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsfilters.support.checks import integer, is_number
from tsfilters.support.files import bundled_text

__all__ = ["euro_area", "recessions", "two_cycles", "us_monthly", "us_quarterly"]


def _table(name: str, freq: str) -> pd.DataFrame:
    table = pd.read_csv(io.StringIO(bundled_text(f"{name}.csv")), index_col="date")
    return table.set_axis(pd.PeriodIndex(table.index, freq=freq)).astype(float)


def us_quarterly() -> pd.DataFrame:
    """Load quarterly data for the United States, from 1947Q1 to 2022Q3.

    Returns
    -------
    DataFrame
        Real ``gdp``, ``consumption``, ``investment`` and ``government`` spending;
        ``hours`` and ``productivity`` in nonfarm business, to 2022Q2; the
        ``unemployment`` rate, from 1948Q1; and the ``cpi``.
    """
    return _table("us_quarterly", "Q")


def us_monthly() -> pd.DataFrame:
    """Load monthly data for the United States, from January 1947 to September 2022.

    Returns
    -------
    DataFrame
        ``industrial_production``, nonfarm ``payrolls``, the ``unemployment`` rate,
        from 1948, and the ``cpi``.
    """
    return _table("us_monthly", "M")


def euro_area() -> pd.DataFrame:
    """Load quarterly data for the euro area, from 1970Q1 to 2017Q4.

    Returns
    -------
    DataFrame
        Real ``gdp``, from the database of the Area-wide Model.
    """
    return _table("euro_area", "Q")


def recessions() -> pd.DataFrame:
    """Load the NBER's dates for recessions in the United States since 1945.

    Returns
    -------
    DataFrame
        The month of each ``peak`` and of the ``trough`` after it.
    """
    table = pd.read_csv(io.StringIO(bundled_text("recessions.csv")))
    return pd.DataFrame({name: pd.PeriodIndex(table[name], freq="M") for name in table})


class TwoCycles(NamedTuple):
    """An artificial series, and the cycle that a filter should find in it."""

    series: pd.Series | pd.DataFrame
    target: pd.Series


def two_cycles(
    nobs: int = 120,
    *,
    f1: float = 0.025,
    f2: float = 8 / 120,
    amp1: float = 5.0,
    amp2: float = 1.0,
    noise: float = 0.0,
    seed: int | np.random.Generator | None = None,
    replications: int | None = None,
) -> TwoCycles:
    r"""Simulate the model of Hinich, Foster and Wild.

    Parameters
    ----------
    nobs : int, default 120
        The number of observations.
    f1, f2 : float, default 0.025 and 8/120
        The frequencies of the slow wave and of the target, in cycles per observation.
    amp1, amp2 : float, default 5 and 1
        Their amplitudes.
    noise : float, default 0
        The standard deviation of Gaussian white noise.
    seed : int or numpy.random.Generator, optional
        The source of the noise.
    replications : int, optional
        Return this many draws as the columns of a DataFrame.

    Returns
    -------
    series : Series or DataFrame
        The sum of both waves and the noise, for t from 1 to `nobs`.
    target : Series
        The second wave.

    Notes
    -----
    The series is :math:`a_1 \sin(2 \pi f_1 (t + 10)) + a_2 \cos(2 \pi f_2 (t - 4))`
    plus the noise. It has no trend, so filter it with ``detrend=None``.
    """
    index = pd.RangeIndex(1, integer("nobs", nobs, 1) + 1, name="t")
    draws = 1 if replications is None else integer("replications", replications, 1)
    for name, value, most in (
        ("f1", f1, 0.5),
        ("f2", f2, 0.5),
        ("amp1", amp1, math.inf),
        ("amp2", amp2, math.inf),
        ("noise", noise, math.inf),
    ):
        if not (is_number(value) and 0 <= value <= most and value < math.inf):
            bound = "0 or more" if most > 1 else "from 0 to 0.5 cycles per observation"
            raise ValueError(f"{name} must be a number, {bound}, not {value!r}.")
    t = index.to_numpy()
    target = amp2 * np.cos(2 * np.pi * f2 * (t - 4))
    waves = amp1 * np.sin(2 * np.pi * f1 * (t + 10)) + target
    shocks = np.random.default_rng(seed).standard_normal((draws, len(t)))
    series = pd.DataFrame((waves + noise * shocks).T, index)
    return TwoCycles(
        series[0].rename("series") if replications is None else series,
        pd.Series(target, index, name="target"),
    )
