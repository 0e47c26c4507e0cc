"""A steep line across excluded dates is not extrapolated by Hamilton or by padding."""

import numpy as np
import pandas as pd
import pytest
from dense import close, quarterly, walk

import tsfilters as tsf

LOCKDOWN = slice("2020-03", "2020-08")


@pytest.fixture
def payrolls():
    return tsf.datasets.us_monthly()["payrolls"]["1990":]


def slump(n, first, last, seed=0):
    """Return a walk that falls by 8 a date over some dates, and those dates."""
    excluded = (np.arange(n) >= first) & (np.arange(n) <= last)
    return walk(n, seed=seed) - 8 * excluded.cumsum(), excluded


def dense_cycle(y, excluded, h, p, constant=1):
    """Forecast each date from the last origin, h or more before, with observed lags."""
    lags = np.arange(max(p, 1))
    origins = [s for s in range(lags[-1], len(y)) if not excluded[s - lags].any()]
    cycle = np.full(len(y), np.nan)
    for t in range(len(y)):
        origin = max((s for s in origins if s <= t - h), default=None)
        if origin is None:
            continue
        ahead = t - origin
        rows = [s for s in origins if s + ahead < len(y) and not excluded[s + ahead]]
        if p == 0:
            cycle[t] = y[t] - y[origin]
        elif len(rows) >= p + 2:
            design = np.array([[1, *y[s - lags]] for s in rows])
            params = np.linalg.lstsq(design, y[np.add(rows, ahead)], rcond=None)[0]
            cycle[t] = y[t] - params @ [constant, *y[origin - lags]]
    return cycle


def test_payrolls_have_no_boom_in_2022(payrolls):
    res = payrolls.bp.fit("hamilton", log=True, exclude=LOCKDOWN)
    close(res.cycle["2022-09"], -0.34, 0.005)
    assert res.cycle["2022"].abs().max() < 3.5
    assert list(res.params.index) == ["const", *(f"L{lag}" for lag in range(24, 36))]


@pytest.mark.parametrize("p", [0, 1, 4])
@pytest.mark.parametrize("horizons", [[8], [1], [4, 7, 12]])
@pytest.mark.parametrize("span", [(50, 53), (50, 50), (84, 88), (2, 5)])
def test_against_a_dense_program(span, horizons, p):
    y, excluded = slump(90, *span)
    y[span[1] + 1 :] -= 8
    expected = np.mean([dense_cycle(y, excluded, h, p) for h in horizons], axis=0)
    close(tsf.hamilton(y, horizons, p, exclude=excluded), expected, 1e-8)


def test_two_spans_with_too_few_dates_between_them():
    (one, early), (other, late) = slump(90, 40, 42), slump(90, 45, 47)
    y, excluded = one + other - walk(90), early | late
    close(tsf.hamilton(y, exclude=excluded), dense_cycle(y, excluded, 8, 4), 1e-8)


@pytest.mark.parametrize("span", [(0, 11), (78, 89)])
def test_an_excluded_end_is_like_a_shorter_sample(span):
    y, excluded = slump(90, *span)
    cycle = tsf.hamilton(y, exclude=excluded)
    close(cycle[~excluded][11:], tsf.hamilton(y[~excluded])[11:], 1e-8)
    assert not np.isnan(cycle[11:]).any()


@pytest.mark.parametrize(("n", "span"), [(90, (2, 5)), (27, (12, 15))])
def test_dates_that_cannot_be_forecast_have_no_cycle(n, span):
    y, excluded = slump(n, *span)
    res = tsf.HamiltonFilter(quarterly(y), 4, 4, exclude=excluded).fit()
    close(res.cycle, dense_cycle(y, excluded, 4, 4), 1e-7)
    assert res.cycle[7:].isna().any()
    assert "nan" not in str(res.summary()).split()


@pytest.mark.parametrize("p", [0, 4])
@pytest.mark.parametrize("horizons", [[8], [4, 7, 12]])
def test_the_weights_give_the_cycle(horizons, p):
    y, excluded = slump(90, 50, 53)
    res = tsf.HamiltonFilter(y, horizons, p, exclude=excluded).fit()
    # The weights leave out the constant.
    expected = np.mean([dense_cycle(y, excluded, h, p, 0) for h in horizons], axis=0)
    close([res.weights(t) @ y for t in range(54, 72)], expected[54:72], 1e-8)


@pytest.mark.parametrize(
    ("name", "options"),
    [("hamilton", {}), ("hp", {"extend": "ar"}), ("cf", {"extend": "ar"})],
)
def test_each_column_is_judged_alone(name, options):
    steep, _ = slump(90, 76, 79)
    columns = {"mild": walk(90), "steep": steep, "other": slump(90, 76, 79, 1)[0]}
    frame = pd.DataFrame({label: quarterly(y) for label, y in columns.items()})
    frame.iloc[82:, 2] = frame.iloc[:8, 1] = frame.iloc[:8, 0] = np.nan
    options = {"exclude": slice("1999Q1", "1999Q4"), **options}
    res = frame.bp.fit(name, **options)
    for label in frame:
        alone = frame[label].bp.fit(name, **options)
        close(res.cycle[label], alone.cycle)
        close(res[label].weights("2000Q2"), alone.weights("2000Q2"))


def test_real_time_values():
    y, excluded = slump(70, 50, 53)
    realtime = tsf.HamiltonFilter(y, exclude=excluded).fit().revisions(54).realtime
    expected = [dense_cycle(y[:n], excluded[:n], 8, 4)[-1] for n in range(55, 71)]
    close(realtime[54:], expected, 1e-8)


@pytest.mark.parametrize("name", ["hp", "cf", "bk"])
def test_padding_sees_no_boom_after_the_lockdown(payrolls, name):
    # Payrolls stood 7% below their peak. A line in the lags makes that a gap of +2%.
    res = payrolls[:"2020-09"].bp.fit(name, log=True, exclude=LOCKDOWN, extend="ar")
    assert res.cycle.iloc[-1] < -1


@pytest.mark.parametrize("step", [1, -1], ids=["end", "start"])
def test_padding_continues_with_the_drift_after_a_steep_line(step):
    y, excluded = slump(90, 85, 88)
    drift = (y[-1] - y[0]) / 89 * np.arange(1, 65)
    line = np.where(excluded, np.interp(np.arange(90), [84, 89], y[[84, 89]]), y)
    expected = tsf.bk(np.append(line, y[-1] + drift))[12:90]
    cycle = tsf.bk(y[::step], exclude=excluded[::step], extend=4)[::step]
    close(cycle[12:], expected)
