"""The Beveridge-Nelson kernel, against the authors' programs and direct formulas."""

import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from dense import close, walk
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter

import tsfilters as tsf
from tsfilters.kernels.base import EstimationError
from tsfilters.kernels.methods.beveridge_nelson import kernel
from tsfilters.kernels.methods.beveridge_nelson.autoregression import is_stable

METHODS = ["refined", "original", "classical"]


def fit_bn(y, excluded, method, p, delta, window):
    return kernel.fit_bn(
        y, excluded, method, p, delta, window if method == "refined" else None
    )


def weights(fit, t):
    return kernel.FittedBN(fit).weights_at(len(fit.cycle), t)


# A direct implementation: one delta at a time, from the full design matrix.


def lags(x, earlier, p):
    full, start = np.append(earlier, x), len(earlier)
    return np.column_stack([full[start - j : len(full) - j] for j in range(1, p + 1)])


def companion(phi):
    matrix = np.eye(len(phi), k=-1)
    matrix[0] = phi
    return matrix


def root(phi):
    return abs(np.linalg.eigvals(companion(phi))).max()


def loadings(phi):
    f = companion(phi)
    return -(f @ np.linalg.inv(np.eye(len(phi)) - f))[0]


def rows_clear_of(excluded, p):
    """The change at i runs from date i to i + 1."""
    changes = range(len(excluded) - 1)
    return np.array([not excluded[max(i - p, 0) : i + 2].any() for i in changes])


def shrunk(x, earlier, keep, p, delta):
    past, now, rho = lags(x, earlier, p)[keep], x[keep], 1 - delta**-0.5
    ols = np.linalg.lstsq(past, now, rcond=None)[0]
    s2 = ((now - past @ ols) ** 2).sum() / (len(now) - p)
    z = past[:, :-1] - past[:, 1:]
    prior = s2 * np.diag(2.0 * np.arange(1, p) ** 2)
    psi = np.linalg.solve(z.T @ z + prior, z.T @ (now - rho * past[:, 0]))
    phi = np.diff(np.r_[-rho, psi, 0])
    return phi, now - past @ phi


def at_delta(x, keep, p, delta, refined):
    """Return the cycle, the coefficients, and what the rule minimises."""
    earlier = np.zeros(p + 2)
    for _ in range(98 if refined else 0):
        phi, path = shrunk(x, earlier, keep, p, delta)[0], x[:p]
        for _ in range(p + 2):
            path = np.append(phi @ path[:p], path)
        move, earlier = abs(path[:-p].mean() - earlier.mean()), path[:-p]
        if move <= 1e-5 * x.std(ddof=1):
            break
    phi, errors = shrunk(x, earlier, keep, p, delta)
    cycle = lags(np.append(x, 0), earlier, p) @ loadings(phi)
    if refined:
        return cycle, phi, delta * np.mean(errors**2)
    return cycle, phi, -cycle[1:][keep].var() / np.mean(errors**2)


def by_rule(x, keep, p, refined):
    delta, step = 0.01, 0.0005 if refined else 0.01
    best = at_delta(x, keep, p, delta, refined)
    while (following := at_delta(x, keep, p, delta + step, refined))[2] < best[2]:
        delta, best = delta + step, following
    chosen = delta
    while root(best[1]) > 1 - 1e-7:
        delta += step
        best = at_delta(x, keep, p, delta, refined)
    return delta, delta > chosen


def direct_se(x, keep, phi, window):
    p = len(phi)
    f, h = companion(phi), loadings(phi)
    gamma = np.linalg.solve(np.eye(p * p) - np.kron(f, f), np.eye(p * p)[0])
    design = np.column_stack([np.ones(len(x)), lags(x, np.zeros(p), p)])
    rows = np.array([i for i in range(p, len(x)) if keep[i]])
    count = len(rows) if window is None else window - p
    se = []
    for date in range(len(x) + 1):
        use = rows[rows < date][-count:]
        if len(use) < count:
            use = rows[:count]
        squares = np.linalg.lstsq(design[use], x[use], rcond=None)[1][0]
        se.append(np.sqrt(squares / (len(use) - p - 1) * h @ gamma.reshape(p, p) @ h))
    return np.array(se)


def direct(y, excluded, p, window=None, delta=None):
    """Return the refined fit or, without a window, the original one."""
    refined, keep = window is not None, rows_clear_of(excluded, p)
    g, cycle, used, raised = np.diff(y), np.zeros(len(y)), delta, False
    for _ in range(100):
        x = g - g.mean()
        if refined:
            x = g - pd.Series(g - np.diff(cycle)).rolling(window).mean().bfill().values
        if delta is None:
            used, raised = by_rule(x, keep, p, refined)
        previous, (cycle, phi, _) = cycle, at_delta(x, keep, p, used, refined)
        if not refined or np.std(cycle - previous, ddof=1) <= 1e-3 * x.std(ddof=1):
            break
    se = direct_se(x, keep, phi, window)
    if not refined:
        cycle[0] = se[0] = np.nan
    return {"cycle": cycle, "se": se, "phi": phi, "delta": used, "delta_raised": raised}


def agree(fit, expected, atol=1e-8):
    for name, value in expected.items():
        close(getattr(fit, name), value, atol)


def marked(n, dates):
    return np.isin(np.arange(n), dates)


def persistent(n, seed, ar):
    shocks = np.random.default_rng(seed).normal(size=n)
    return 100 + np.cumsum(0.5 + lfilter([1], [1, -ar], shocks))


@pytest.fixture
def y(gdp):
    return 100 * np.log(gdp.to_numpy())


@pytest.mark.parametrize(
    ("column", "method", "p", "delta", "chosen"),
    [
        ("bn_refined", "refined", 12, None, 0.0285),
        ("bn_refined_delta_025", "refined", 12, 0.25, 0.25),
        ("bn_original", "original", 12, None, 0.24),
        ("bn_original_delta_010_p4", "original", 4, 0.1, 0.1),
        ("bn_classical_p1", "classical", 1, None, np.nan),
        ("bn_classical_p4", "classical", 4, 0.3, np.nan),
    ],
)
def test_the_authors_programs(shared, column, method, p, delta, chosen):
    table = pd.read_csv(shared / "reference" / "more_filters_gdp.csv")
    fit = fit_bn(table["y"].to_numpy(), None, method, p, delta, 40)
    close(fit.cycle, table[column], 1e-8)
    close(fit.delta, chosen, 0)
    if column in ("bn_refined", "bn_original"):
        close(fit.se, table[f"{column}_se"], 1e-8)
    assert (fit.converged, fit.delta_raised, fit.delta_at_limit) == (True, False, False)


@pytest.mark.parametrize("dates", [[], [60, 61, 62], [0, 5, 198, 199]])
@pytest.mark.parametrize(("p", "window"), [(12, 40), (12, None), (2, None)])
def test_the_direct_formulas(y, p, window, dates):
    y, excluded = y[40:240], marked(200, dates)
    fit = fit_bn(y, excluded, "refined" if window else "original", p, None, window)
    agree(fit, direct(y, excluded, p, window))


def test_annual_and_monthly_defaults(y):
    annual = y[:160:4]
    fit = fit_bn(annual, None, "refined", 3, None, 10)
    assert fit.largest_root < 1
    fit = fit_bn(annual, None, "refined", 3, 0.2, 10)
    agree(fit, direct(annual, marked(40, []), 3, 10, 0.2))
    assert fit.band_dof == 3
    monthly = 100 * np.log(tsf.datasets.us_monthly()["payrolls"].dropna().values[-400:])
    fit = fit_bn(monthly, None, "refined", 36, 0.02, 120)
    agree(fit, direct(monthly, marked(400, []), 36, 120, 0.02))


def test_one_lag_takes_the_first_stable_delta(y):
    # Then phi = 1 - 1 / sqrt(delta), and the rule stops at phi = -1.
    fit = fit_bn(y, None, "original", 1, None, None)
    assert (fit.delta, fit.delta_raised) == (0.26, True)
    close(fit.largest_root, 0.26**-0.5 - 1)
    agree(fit, direct(y, marked(len(y), []), 1))


def test_the_refined_rule_goes_on_to_a_stable_delta():
    y = persistent(150, seed=2, ar=0.3)
    fit = fit_bn(y, None, "refined", 1, None, 40)
    agree(fit, direct(y, marked(150, []), 1, 40))
    assert (fit.delta, fit.delta_raised) == (0.2505, True)


@pytest.mark.parametrize("dates", [[], [2, 100, 101]])
def test_classical_is_the_level_less_its_long_run_forecast(y, dates):
    p, g, excluded = 3, np.diff(y), marked(len(y), dates)
    keep = rows_clear_of(excluded, p)
    past = lags(g, np.full(p, np.nan), p)
    ols = sm.OLS(g[keep], sm.add_constant(past[keep]), missing="drop").fit()
    constant, phi = ols.params[0], ols.params[1:]
    fit = fit_bn(y, excluded, "classical", p, None, None)
    close(fit.phi, phi)
    for t in (p, 101, len(y) - 1):
        path = list(g[:t])
        for _ in range(300):
            path.append(constant + phi @ path[: -p - 1 : -1])
        close(fit.cycle[t], 300 * path[-1] - sum(path[t:]))
    close(fit.se[p:], direct_se(g, keep, phi, None)[p:])
    assert np.isnan([fit.cycle[:p], fit.se[:p]]).all()


def test_excluded_values_do_not_reach_the_classical_fit(y):
    excluded = marked(len(y), [50, 51])
    before = fit_bn(y, excluded, "classical", 4, None, None)
    after = fit_bn(np.where(excluded, y - 30, y), excluded, "classical", 4, None, None)
    close(after.phi, before.phi)
    close(after.se, before.se)
    close(after.cycle[56:], before.cycle[56:])


@pytest.fixture(scope="module")
def payrolls():
    return 100 * np.log(tsf.datasets.us_monthly()["payrolls"]["1990":])


@pytest.mark.parametrize("p", [1, 12])
def test_classical_does_not_extrapolate_a_steep_line(p):
    # A fall of 30 inside the excluded dates, on a series whose changes are about 1.
    y, excluded = persistent(300, seed=1, ar=0.7), slice(200, 205)
    fallen = y - 30 * (np.arange(300) >= 203)
    res = tsf.BNFilter(fallen, method="classical", p=p, exclude=excluded).fit()
    phi, g = res.params.to_numpy(), np.diff(fallen)
    rows = rows_clear_of(marked(300, range(200, 206)), p) & (np.arange(299) >= p)
    drift = np.mean((g - lags(g, np.zeros(p), p) @ phi)[rows]) / (1 - phi.sum())
    x = np.where(marked(299, range(199, 206)), 0, g - drift)
    expected = lags(np.append(x, 0), np.zeros(p), p) @ loadings(phi)
    close(res.cycle[206:], expected[206:])
    close(res.weights(208) @ (fallen - drift * np.arange(300)), expected[208])


@pytest.mark.parametrize("last", ["2020-08", "2021-11"])
@pytest.mark.parametrize(
    ("method", "p"),
    [("refined", 36), ("original", 36), ("classical", 1), ("classical", 12)],
)
def test_payrolls_show_no_boom_after_the_excluded_pandemic(payrolls, method, p, last):
    cycle = payrolls.bp.bn(method=method, p=p, exclude=slice("2020-03", last))
    assert cycle[pd.Period(last) + 1 :].max() < cycle[:"2019"].max() + 0.5


def test_a_window_too_short_for_a_band_uses_the_whole_sample(y):
    fit = fit_bn(y, None, "refined", 12, 0.1, 25)
    assert fit.band_dof == (len(y) - 1) - 2 * 12 - 1
    assert np.ptp(fit.se) == 0 < fit.se[0]
    assert fit_bn(y, None, "refined", 12, 0.1, 26).band_dof == 1


@pytest.mark.parametrize("method", ["original", "classical"])
def test_weights_give_the_cycle_of_the_series_less_its_drift(y, method):
    fit, t = fit_bn(y, None, method, 4, None, None), np.arange(len(y))
    drift = np.diff(y).mean()
    if method == "classical":
        g = np.diff(y)
        constant = np.mean(g[4:] - lags(g, np.zeros(4), 4)[4:] @ fit.phi)
        drift = constant / (1 - fit.phi.sum())
    close([weights(fit, date) @ (y - drift * t) for date in t], fit.cycle)
    close(weights(fit, -1), weights(fit, len(y) - 1), 0)


def test_refined_weights_are_one_sided_and_sum_to_zero(y):
    fit = fit_bn(y, None, "refined", 12, 0.05, 40)
    close(weights(fit, 50)[50:37:-1], np.convolve(loadings(fit.phi), [1, -1]))
    for t in (0, 3, 50):
        close(weights(fit, t).sum(), 0)
        close(weights(fit, t)[t + 1 :], 0, 0)


@settings(max_examples=10)
@given(
    st.sampled_from(METHODS),
    st.integers(0, 1000),
    st.sampled_from([1e-200, -1e-6, 3.0, 1e200]),
)
def test_units_level_and_slope_do_not_matter(method, seed, unit):
    y = walk(90, seed=seed)
    fit = fit_bn(y, None, method, 8, None, 30)
    other = fit_bn(unit * (y + 1e4 - 7 * np.arange(90)), None, method, 8, None, 30)
    close(other.delta, fit.delta, 0)
    close(other.cycle / unit, fit.cycle, 1e-8)
    close(other.se / abs(unit), fit.se, 1e-8)


def test_chaotic_backcasts_do_not_stop_the_search(shared):
    # At delta = 0.01 the backcasts of house prices never converge. Were that loss
    # compared with the next, rounding would choose between two different cycles.
    prices = tsf.read(shared / "downloads" / "fred_qd_2026-02.csv")["USSTHPI"].dropna()
    y = 100 * np.log(prices.to_numpy())
    for unit in (1.0, 3.0, 0.7):
        fit = fit_bn(unit * y, None, "refined", 12, None, 40)
        assert (fit.delta, fit.delta_raised) == (0.046, False)


@given(st.integers(0, 1000), st.integers(1, 36))
def test_stability_agrees_with_the_eigenvalues(seed, p):
    phi = np.random.default_rng(seed).normal(0, 0.7 / np.sqrt(p), (20, p))
    assert list(is_stable(phi)) == [root(row) < 1 for row in phi]


def test_a_fit_is_frozen_and_pickles(y):
    fit = fit_bn(y, None, "original", 12, None, None)
    agree(pickle.loads(pickle.dumps(fit)), dataclasses.asdict(fit), 0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.delta = 1.0


def test_a_search_that_finds_nothing_says_so():
    fit = fit_bn(np.arange(120.0) ** 2, None, "original", 12, None, None)
    assert (fit.delta, fit.delta_at_limit) == (10, True)


def test_an_iteration_that_does_not_converge_says_so(y):
    assert fit_bn(y, None, "refined", 12, 0.1, 40).last_change < 1e-3 * np.diff(y).std()
    fit = fit_bn(y, None, "refined", 12, 100.0, 40)
    assert not fit.converged
    assert fit.last_change > 1e-3 * np.diff(y).std()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("series", "words"),
    [
        (np.zeros(60), "is constant"),
        (np.full(60, 1e9 / 3), "is constant"),
        (1e6 + 0.1 * np.arange(60), "a straight line"),
        (100 * np.log(1.0001 ** np.arange(60)), "a straight line"),
    ],
)
def test_constants_and_lines_are_refused(method, series, words):
    with pytest.raises(EstimationError, match=words):
        fit_bn(series, None, method, 4, None, 20)


@pytest.mark.parametrize(
    ("method", "p", "delta", "words"),
    [
        ("original", 1, 0.25, "delta=0.25 .* unit root"),
        ("refined", 4, 0.003, "delta=0.003 .* explosive"),
        ("refined", 36, 1e-12, "explosive"),
        ("refined", 12, 1e-300, "too extreme"),
        ("refined", 12, 1e300, "too extreme"),
        ("refined", 12, 1e4, "diverge"),
    ],
)
def test_a_delta_without_a_cycle_is_refused(y, method, p, delta, words):
    with pytest.raises(EstimationError, match=words):
        fit_bn(y, None, method, p, delta, 40)


def test_explosive_series_are_refused():
    t = np.arange(120.0)
    for series in (1.05**t, t**2, t % 2):
        with pytest.raises(EstimationError, match=r"least squares .* explosive"):
            fit_bn(series, None, "classical", 2, None, None)
    with pytest.raises(EstimationError, match="at every delta"):
        fit_bn(1.05**t, None, "original", 12, None, None)


@pytest.mark.parametrize(
    ("method", "p", "window", "shortest"),
    [
        ("refined", 12, 40, 41),
        ("refined", 12, 20, 27),
        ("original", 12, None, 27),
        ("classical", 1, None, 5),
    ],
)
def test_the_shortest_sample(y, method, p, window, shortest):
    fit = fit_bn(y[100 : 100 + shortest], None, method, p, 0.2, window)
    assert np.isfinite([fit.cycle[p:], fit.se[p:]]).all()
    options = {"method": method, "p": p, "window": window}
    assert len(tsf.bn(y[100 : 100 + shortest], **options)) == shortest
    with pytest.raises(ValueError, match=f"at least {shortest}"):
        tsf.bn(y[: shortest - 1], **options)


def test_exclusions_that_leave_nothing_are_refused(y):
    with pytest.raises(EstimationError, match="leave 0 rows"):
        fit_bn(y, np.arange(len(y)) % 10 == 0, "refined", 12, None, 40)
    step = np.interp(np.arange(60), [29, 31], [0, 1])
    with pytest.raises(EstimationError, match="constant away from the excluded"):
        fit_bn(step, marked(60, [30]), "original", 4, None, None)
