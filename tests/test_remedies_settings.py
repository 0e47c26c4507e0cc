"""The advice on a filter's arguments gives the truth when it is followed."""

import numpy as np
import pandas as pd
import pytest
from dense import (
    bk,
    butterworth,
    cf,
    close,
    fourier,
    hamilton,
    hp,
    hp_trend,
    less_drift,
    quarterly,
)
from remedies import (
    GDP,
    LOG_TRUTH,
    LOGS,
    SPAN,
    TRUTH,
    WITHOUT_SPAN,
    Y,
    advises,
    each,
    option_in,
)

import tsfilters as tsf
from tsfilters.kernels.linalg import banded

X = Y.to_numpy()
BK, TREND = bk(X, 6, 32, 12), X - TRUTH
TABLE = Y.to_frame()
IN_SPAN = Y.index.isin(Y[SPAN].index)
HP = tsf.HPFilter.from_formula
# The step at a break is its change less the mean of the other changes.
CHANGES = np.diff(X)
STEP = (CHANGES[39] - np.delete(CHANGES, 39).mean()) * (Y.index >= "1990Q1")
BROKEN_TREND = hp_trend(X - STEP, 1600) + STEP


def trend(y=Y, **options):
    return tsf.hp(y, component="trend", **options)


@each(
    [
        ({"lambd": 1600}, "Did you mean 'lamb'?", {"lamb": 1600}, TREND),
        ({"lamb": "1600"}, "must be a positive number", {"lamb": 1600}, TREND),
        ({"lamb": -1600}, "must be positive and finite", {"lamb": 1600}, TREND),
        ({"lamb": 1600, "high": 32}, "Give one", {"lamb": 1600}, TREND),
        ({"one_sided": 0}, "must be True or False", {"one_sided": False}, TREND),
        ({"detrend": "linaer"}, "Did you mean 'linear'?", {"detrend": "linear"}, TREND),
        ({"freq": "M"}, "Leave it out", {}, TREND),
        (
            {"exclude": ("1990Q1", "1990Q3")},
            "slice('1990Q1', '1990Q3')",
            {"exclude": SPAN},
            WITHOUT_SPAN,
        ),
        (
            {"exclude": {"1990Q1": "1990Q3"}},
            "a slice of dates",
            {"exclude": SPAN},
            WITHOUT_SPAN,
        ),
        (
            {"exclude": slice("1990Q3", "1990Q1")},
            "earlier date first",
            {"exclude": SPAN},
            WITHOUT_SPAN,
        ),
        (
            {"exclude": slice("1990Q1", "1990Q3", 1)},
            "List those dates",
            {"exclude": ["1990Q1", "1990Q2", "1990Q3"]},
            WITHOUT_SPAN,
        ),
        (
            {"exclude": slice("1990Q1", "2090Q3")},
            "Correct the date",
            {"exclude": SPAN},
            WITHOUT_SPAN,
        ),
        (
            {"exclude": slice("1980Q2", "1990Q3")},
            "Exclude fewer dates",
            {"exclude": SPAN},
            WITHOUT_SPAN,
        ),
        (
            {"exclude": quarterly(1 * IN_SPAN)},
            "dummy == 1",
            {"exclude": quarterly(1 * IN_SPAN) == 1},
            WITHOUT_SPAN,
        ),
        (
            {"exclude": IN_SPAN[1:]},
            "one series of 80 numbers",
            {"exclude": IN_SPAN},
            WITHOUT_SPAN,
        ),
        (
            {"y": X, "exclude": SPAN},
            "Give an integer",
            {"y": X, "exclude": slice(40, 42)},
            WITHOUT_SPAN,
        ),
        (
            {"y": Y.to_timestamp(), "exclude": slice("1990-01-15", "1990Q3")},
            "a whole month or quarter",
            {"y": Y.to_timestamp(), "exclude": SPAN},
            WITHOUT_SPAN,
        ),
        (
            {"breaks": slice("1990Q1", None)},
            "takes the first date on a new level",
            {"breaks": "1990Q1"},
            BROKEN_TREND,
        ),
        ({"breaks": "2090Q1"}, "Correct the date", {"breaks": "1990Q1"}, BROKEN_TREND),
        (
            {"breaks": "1980Q1"},
            "Give the first date on the new level",
            {"breaks": "1990Q1"},
            BROKEN_TREND,
        ),
        (
            {"breaks": {"Y": "1990Q1"}},
            "Did you mean 'y'?",
            {"breaks": {"y": "1990Q1"}},
            BROKEN_TREND,
        ),
        (
            {"breaks": "1990Q1", "exclude": slice("1990Q1", None)},
            "either the break or the exclusion",
            {"breaks": "1990Q1"},
            BROKEN_TREND,
        ),
    ]
)
def test_common_keywords(mistake, advice, followed, truth):
    with advises(advice):
        trend(**mistake)
    close(trend(**followed), truth, 1e-7)


def test_a_break_for_an_empty_series_is_left_out():
    panel = pd.concat({"A": Y, "B": np.nan * Y})
    with advises("a series that has no values. Leave it out"):
        trend(panel, breaks={"A": "1990Q1", "B": "1990Q1"})
    close(trend(panel, breaks={"A": "1990Q1"})["A"], BROKEN_TREND)


LEVEL = {"level": {"1990Q2": 112}}
GROWTH = {"level": {"1990Q1": 110}, "growth": {"1990Q2": 8}}
PERCENT = {"log": True, "level": {"1990Q1": 110}}
IN_LOGS = 100 * np.log(110)


@each(
    [
        ({"level": 112}, "as in level={'2019Q4': 2.0}", LEVEL, 112),
        ({"level": {"1990": 112}}, "Name one of them", LEVEL, 112),
        ({"level": {"1890Q2": 112}}, "Correct the date", LEVEL, 112),
        (
            {"level": {"1990Q1": np.nan, "1990Q2": 112}},
            "leave that date out",
            LEVEL,
            112,
        ),
        ({"level": {"1990Q2": 112, "1990-05": 111}}, "Drop one", LEVEL, 112),
        (LEVEL | {"detrend": "linear"}, "Leave detrend out", LEVEL, 112),
        (LEVEL | {"extend": "ar"}, "Leave extend out", LEVEL, 112),
        (LEVEL | {"one_sided": True}, "Leave one_sided out", LEVEL, 112),
        (LEVEL | {"low": 32, "high": np.inf}, "take the trend", LEVEL, 112),
        (LEVEL | {"y": TABLE.assign(x=Y)}, "Select one", LEVEL, 112),
        (GROWTH | {"growth": {"1980Q1": 8}}, "Give a later date", GROWTH, 112),
        (
            GROWTH | {"level": {"1990Q1": 110, "1990Q2": 111}},
            "Drop a level or a growth",
            GROWTH,
            112,
        ),
        (
            PERCENT | {"growth": {"1990Q2": 0.02}},
            "For 2%, give 2",
            PERCENT | {"growth": {"1990Q2": 2}},
            IN_LOGS + 0.5,
        ),
        (
            {"log": True, "level": {"1990Q2": IN_LOGS}},
            "own units, also where logs are taken",
            {"log": True, "level": {"1990Q2": 110}},
            IN_LOGS,
        ),
        (
            {"log": True, "level": {"1990Q2": -2}},
            "Give the level in the data's own units",
            {"log": True, "level": {"1990Q2": 110}},
            IN_LOGS,
        ),
    ]
)
def test_judgement(mistake, advice, followed, truth):
    with advises(advice):
        trend(**mistake)
    close(trend(**followed)["1990Q2"], truth)


def test_growth_in_percent_needs_logs():
    with pytest.warns(
        tsf.FilterWarning, match="data's own units, so 1.8 means"
    ) as caught:
        GDP.bp.hp(growth={"2024": 1.8})
    remedy = option_in(caught[0].message, "log")
    trend = GDP.bp.hp(growth={"2019": 1.8}, component="trend", **remedy)
    close(trend.diff()["2019"], 0.45)
    GDP.bp.hp(growth={"2024": 350})  # A change in dollars draws no warning.


def dft(low, high, a=1.0):
    return fourier(80, low, high, a) @ less_drift(X)


def set_lambda(lamb):
    model = tsf.HPFilter(Y, lamb=9)
    model.lamb = lamb


@each(
    [
        (
            lambda: Y.bp.bk(32, 6),
            "swap them",
            lambda: Y.bp.bk(6, 32),
            bk(Y.to_numpy(), 6, 32, 12),
        ),
        (
            lambda: Y.bp.bk(1 / 32, 1 / 6),
            "periods, not frequencies",
            lambda: Y.bp.bk(6, 32),
            bk(Y.to_numpy(), 6, 32, 12),
        ),
        (
            lambda: tsf.bk(Y.to_numpy(), "6Q", "8Y"),
            "Pass freq=",
            lambda: tsf.bk(Y.to_numpy(), "6Q", "8Y", freq="Q"),
            bk(Y.to_numpy(), 6, 32, 12),
        ),
        (lambda: Y.bp.bk(K=40), "Use a smaller K", lambda: Y.bp.bk(K=12), BK),
        (lambda: Y.bp.bk(K=2.5), "whole number", lambda: Y.bp.bk(K=12), BK),
        (
            lambda: Y.bp.dft(21, 26),
            "Widen the band",
            lambda: Y.bp.dft(20, 27),
            dft(20, 27),
        ),
        (
            lambda: Y.bp.hw(window=54),
            "Hamming's is 0.54",
            lambda: Y.bp.hw(window=0.54),
            dft(6, 32, 0.54),
        ),
        (
            lambda: Y.bp.cf(theta=[0.3]),
            "[1, theta_1, ..., theta_q]",
            lambda: Y.bp.cf(theta=[1, 0.3]),
            cf(less_drift(X), 6, 32, theta=(1, 0.3)),
        ),
        (
            lambda: Y.bp.cf(theta="MA(1)"),
            "[1, theta_1, ..., theta_q]",
            lambda: Y.bp.cf(theta=[1, 0.3]),
            cf(less_drift(X), 6, 32, theta=(1, 0.3)),
        ),
        (
            lambda: Y.bp.butterworth(order=8),
            "Use a lower order",
            lambda: Y.bp.butterworth(order=3),
            butterworth(X, 32, 3),
        ),
        (
            lambda: Y.bp.butterworth(order=8),
            "or a cutoff nearer to 4",
            lambda: Y.bp.butterworth(high=6, order=8),
            butterworth(X, 6, 8),
        ),
        (
            lambda: Y.bp.butterworth(order=1),
            "at least 2",
            lambda: Y.bp.butterworth(order=2),
            butterworth(X, 32, 2),
        ),
        (
            lambda: Y.bp.hamilton([8, 8]),
            "each of them once",
            lambda: Y.bp.hamilton([8]),
            hamilton(X, 8, 4)[0],
        ),
        (
            lambda: Y.bp.hamilton(extend="ar"),
            "Leave extend out",
            Y.bp.hamilton,
            hamilton(X, 8, 4)[0],
        ),
        (
            lambda: Y.bp.bk(extend=60),
            "Give extend a lower order",
            lambda: Y.bp.bk(extend=4)[12:-12],
            BK[12:-12],
        ),
        (
            lambda: HP("np.log(y)", TABLE, log=True),
            "Write the plain variable on the left",
            lambda: HP("y", TABLE, log=True).fit().cycle,
            LOG_TRUTH,
        ),
        (
            lambda: HP("y ~ t", TABLE, **LEVEL),
            "Leave out the right side",
            lambda: HP("y", TABLE, **LEVEL).fit().trend["1990Q2"],
            112,
        ),
        (
            lambda: Y.bp.hp(12, np.inf, log=True, component="trend_level"),
            "exp(cycle / 100)",
            lambda: np.exp(Y.bp.hp(12, np.inf, log=True) / 100),
            np.exp(hp_trend(LOGS.to_numpy(), tsf.hp_lambda(12)) / 100),
        ),
        (
            lambda: tsf.Filter(Y),
            "Use a subclass, such as HPFilter",
            lambda: tsf.HPFilter(Y).fit().cycle,
            TRUTH,
        ),
        (
            lambda: set_lambda(1600),
            "Make a new one",
            lambda: tsf.HPFilter(Y, lamb=1600).fit().cycle,
            TRUTH,
        ),
        (
            lambda: tsf.hp_lambda(1 / 32),
            "Give 2 or more",
            lambda: tsf.hp_lambda(2),
            1 / 16,
        ),
        (
            lambda: tsf.hp_cutoff(0.01),
            "Give 1/16 or more",
            lambda: tsf.hp_cutoff(1 / 16),
            2,
        ),
        (
            lambda: tsf.datasets.two_cycles(f2=16),
            "0 to 0.5 cycles per observation",
            lambda: tsf.datasets.two_cycles(f2=1 / 16, amp2=1)[1][[4, 12, 20]],
            [1, -1, 1],
        ),
    ]
)
def test_each_filters_own_arguments(mistake, advice, followed, truth):
    with advises(advice):
        mistake()
    close(followed(), truth, 1e-6)


def test_a_butterworth_filter_that_fails_only_when_it_is_solved(monkeypatch):
    monkeypatch.setattr(banded, "MAX_REFINEMENTS", 0)
    with advises("Use a lower order"):
        Y.bp.butterworth(order=6)
    close(Y.bp.butterworth(order=2), butterworth(X, 32, 2), 1e-6)


def test_own_forecasts_are_appended_as_the_error_says():
    with pytest.raises(TypeError, match="append them") as caught:
        Y[:70].bp.hp(extend=Y[70:])
    remedy = str(caught.value).partition("again: ")[2]
    found = eval(remedy, {"pd": pd, "y": Y[:70], "forecasts": Y[70:]})
    close(found, hp(Y, 1600)[:70])
