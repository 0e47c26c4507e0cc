"""The numerics of Clark's model, against dense formulas and outside references."""

import dataclasses
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from dense_clark import Dense, statsmodels_model
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.arima_process import arma_acovf

import tsfilters as tsf
from tsfilters.kernels.methods.clark import kernel, model, search
from tsfilters.kernels.methods.clark.likelihood import Likelihood


def fit_clark(y, u, per_year):
    return kernel.UnobservedComponents(per_year).fit_series(y, u)


def one_sided(fit):
    return dataclasses.replace(fit, filtered=True)


def weights_of(fit):
    n = len(fit.data.y)
    return fit.weight_matrix(n, list(range(n)))


def us(first="1948", last="2019"):
    data = tsf.datasets.us_quarterly().loc[first:last]
    return 100 * np.log(data["gdp"].to_numpy()), data["unemployment"].to_numpy().copy()


def without(x, *parts):
    x = x.copy()
    for part in parts:
        x[part] = np.nan
    return x


@pytest.fixture(scope="module")
def alone():
    return fit_clark(us()[0], None, 4)


@pytest.fixture(scope="module")
def joint():
    return fit_clark(*us(), 4)


def random_point(rng, size):
    angle = np.pi * rng.uniform(0.1, 1) ** 2
    output = [rng.uniform(0, 3), rng.uniform(0, 9), rng.uniform(0.1, 1)]
    cycle = [np.arctanh(0.999 * np.cos(angle)), rng.uniform(-3, 1)]
    rest = [*rng.normal(-0.2, 0.5, 3), rng.uniform(0, 3), rng.uniform(0, 2)]
    return np.array(output + cycle + rest)[:size]


@st.composite
def ragged_fits(draw):
    """Any parameters, some at zero, on data with gaps and with spans that differ."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    series = []
    for x in us("1970", "1981"):
        first, last = draw(st.integers(0, 14)), draw(st.integers(36, 48))
        gaps = rng.random(48) < draw(st.sampled_from([0, 0.1, 0.3]))
        series.append(without(x - x[0], slice(first), slice(last, None), gaps))
    y, u = series[0], draw(st.sampled_from([series[1], None]))
    point = random_point(rng, 5 if u is None else 10)
    zeros = draw(st.sampled_from([[], [0], [1], [0, 1], [0, 9], [1, 8]]))
    point[[i for i in zeros if i < len(point)]] = 0
    point[model.CYCLE] *= draw(st.sampled_from([1, -1]))
    data = kernel.Standardised(y, u)
    params = model.to_params(point) * data.param_units
    return kernel.FittedUC(data, point, params, filtered=False), y, u


@given(ragged_fits())
def test_the_banded_likelihood_is_statsmodels_and_the_dense_one(case):
    fit, y, u = case
    expected = model.state_space(fit.point, y, u).loglike()
    assert Likelihood(y, u).evaluate(fit.point).llf == pytest.approx(expected, rel=1e-8)
    assert fit.llf == pytest.approx(Dense(fit.param_values, y, u).llf(), rel=1e-7)


@settings(max_examples=15)
@given(ragged_fits())
def test_the_score_is_the_gradient_of_statsmodels_likelihood(case):
    fit, *_ = case
    y, u = fit.data.y, fit.data.u
    point = fit.point + 0.01
    likelihood = Likelihood(y, u)
    expected = [
        model.state_space(point + step, y, u).loglike()
        - model.state_space(point - step, y, u).loglike()
        for step in 1e-5 * np.eye(len(point))
    ]
    score, information = likelihood.score_and_information(likelihood.evaluate(point))
    assert_allclose(score, np.array(expected) / 2e-5, rtol=1e-3, atol=0.01)
    assert np.linalg.eigvalsh(information)[0] > -1e-6 * information.max()


def assert_states_are_dense(states, weights, dense, dates):
    cycle, se, expected_weights = dense.estimate("cycle")
    assert_allclose(states.cycle_se[dates], se[dates], rtol=1e-5, atol=1e-6)
    assert_allclose(states.cycle[dates], cycle[dates], atol=1e-5)
    assert_allclose(weights[dates], expected_weights[dates], atol=1e-6)
    for name in ["trend", "growth", "natural_rate"][: dense.diffuse]:
        expected = dense.estimate(name)[0]
        assert_allclose(getattr(states, name)[dates], expected[dates], atol=1e-5)


@given(ragged_fits())
def test_smoothed_states_and_weights(case):
    fit, y, u = case
    dates = np.arange(len(y))
    weights = weights_of(fit)
    assert_states_are_dense(fit.states, weights, Dense(fit.param_values, y, u), dates)
    assert not weights[:, np.isnan(y)].any()


@settings(max_examples=20)
@given(ragged_fits(), st.integers(22, 47))
def test_one_sided_states_and_weights_use_nothing_later(case, date):
    fit, y, u = case
    later = slice(date + 1, None)
    dense = Dense(
        fit.param_values, without(y, later), u if u is None else without(u, later)
    )
    weights = weights_of(one_sided(fit))
    assert_states_are_dense(one_sided(fit).states, weights, dense, date)
    assert not np.triu(weights, 1).any()


@pytest.mark.parametrize("late", ["output", "unemployment"])
def test_one_series_may_start_decades_after_the_other(late):
    y, u = us()
    if late == "output":
        y = without(y, slice(201), slice(202, 208))
    else:
        y, u = without(y, slice(3), slice(4, 10)), without(u, slice(230))
    fit, dates = fit_clark(y, u, 4), np.arange(len(y))
    dense = Dense(fit.param_values, y, u)
    assert fit.llf == pytest.approx(dense.llf(), abs=1e-5)
    assert_states_are_dense(fit.states, weights_of(fit), dense, dates)


def test_one_sided_states_are_missing_until_the_data_tell_them():
    y, u = us("1960", "1990")
    fit = fit_clark(without(y, [0, 1, 3]), without(u, slice(6)), 4)
    states = one_sided(fit).states
    assert np.flatnonzero(np.isnan(states.trend)).tolist() == [0, 1, 3]
    assert np.flatnonzero(np.isnan(states.growth)).tolist() == [0, 1, 2, 3]
    assert np.flatnonzero(np.isnan(states.natural_rate)).tolist() == list(range(6))
    assert states.growth[4] == pytest.approx((y[4] - y[2]) / 2)
    # Two observations say nothing of the cycle, so it has its unconditional law.
    sigma, ar1, ar2 = fit.param_values[2:5]
    variance = arma_acovf([1, -ar1, -ar2], [1], 1, sigma**2)[0]
    assert_allclose(states.cycle[:5], 0, atol=1e-12)
    assert_allclose(states.cycle_se[:5], np.sqrt(variance))


def test_us_estimates(alone, joint):
    assert alone.llf == pytest.approx(-365.830, abs=0.001)
    assert joint.llf == pytest.approx(-317.249, abs=0.001)
    assert_allclose(
        alone.param_values, [0.5565, 0.0218, 0.5837, 1.5195, -0.5784], atol=1e-3
    )
    output = [0.4932, 0.0252, 0.6282, 1.5013, -0.5602]
    okun = [-0.3142, -0.1545, -0.0809, 0.1541, 0]
    assert_allclose(joint.param_values, output + okun, atol=1e-3)
    assert (alone.at_zero, joint.at_zero) == ([], ["sigma_noise"])
    assert alone.converged
    assert joint.converged
    assert joint.param_values[3:5].sum() == pytest.approx(0.9411, abs=1e-3)
    assert joint.modulus == pytest.approx(0.808, abs=0.01)
    assert joint.period == np.inf


def test_us_reference_file(shared, alone, joint):
    table = pd.read_csv(shared / "reference" / "clark_us.csv")
    smoothed = joint.states
    assert_allclose(alone.states.cycle, table["cycle"], atol=0.01)
    assert_allclose(smoothed.cycle, table["cycle_okun"], atol=0.01)
    assert_allclose(smoothed.cycle_se, table["se_okun"], atol=0.01)
    assert_allclose(smoothed.natural_rate, table["natural_rate"], atol=0.01)
    assert_allclose(one_sided(joint).states.cycle, table["filtered_okun"], atol=0.01)


def test_output_alone_is_statsmodels_unobserved_components(alone):
    theirs = statsmodels_model(us()[0])
    result = theirs.smooth(np.r_[alone.param_values[:3] ** 2, alone.param_values[3:]])
    assert alone.llf == pytest.approx(result.llf_obs.sum(), abs=1e-5)
    states = alone.states
    assert_allclose(states.cycle, result.autoregressive.smoothed, atol=1e-5)
    assert states.natural_rate is None


def test_covariance_is_the_inverse_hessian_of_the_dense_likelihood():
    from statsmodels.tools.numdiff import approx_hess3

    y, u = us("1960", "1977")
    y -= y[0]
    fit = fit_clark(y, u, 4)
    free = ~np.isin(list(fit.params), fit.at_zero)
    assert not free.all()

    def llf(values):
        params = fit.param_values.copy()
        params[free] = values
        return Dense(params, y, u).llf()

    expected = np.linalg.inv(-approx_hess3(fit.param_values[free], llf, 3e-4))
    size = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    assert_allclose(fit.covariance[free][:, free] / size, expected / size, atol=0.01)
    assert_array_equal(np.isnan(fit.covariance), ~np.outer(free, free))


@pytest.fixture(scope="module")
def fred(shared):
    """Output from 1947Q1 to 2025Q1, and unemployment, which starts a year later."""
    gdp = tsf.read(shared / "downloads" / "fred_new_GDPC1.csv").squeeze()
    monthly = tsf.read(shared / "downloads" / "fred_new_UNRATE.csv").squeeze()
    rate = monthly.groupby(monthly.index.asfreq("Q")).mean().reindex(gdp.index)
    return 100 * np.log(gdp.to_numpy()), rate.to_numpy()


def test_the_pandemic_excluded(fred):
    y, u = (without(x, slice(293, 296)) for x in fred)  # 2020Q2 to 2020Q4
    assert fit_clark(y, None, 4).param_values[0] == pytest.approx(0.54, abs=0.005)
    assert fit_clark(y, u, 4).param_values[0] == pytest.approx(0.51, abs=0.005)


def test_the_pandemic_leaves_no_shocks_to_the_trend(fred):
    assert fit_clark(*fred, 4).at_zero == ["sigma_trend"]


def test_the_pandemic_makes_a_small_undamped_cycle_likelier_than_a_business_cycle(fred):
    theirs = statsmodels_model(fred[0])
    local = theirs.fit(disp=False, maxiter=200).params
    assert np.sqrt(local[0]) == pytest.approx(0.94, abs=0.005)
    fit = fit_clark(fred[0], None, 4)
    best = np.r_[fit.param_values[:3] ** 2, fit.param_values[3:]]
    assert theirs.loglikeobs(best).sum() > theirs.loglikeobs(local).sum() + 2.7
    assert fit.modulus > 0.99


@pytest.mark.parametrize(("scale", "level"), [(1e-6, 0), (1e9, 0), (1, 1e9), (-1, 0)])
def test_units_do_not_matter(joint, scale, level):
    y, u = us()
    fit = fit_clark(scale * y + level, u / 100, 4)
    assert_allclose(fit.states.cycle / scale, joint.states.cycle, atol=1e-3)
    change = -286 * np.log(abs(scale)) + 287 * np.log(100)
    assert fit.llf == pytest.approx(joint.llf + change, abs=1e-3)


def hard_samples():
    y, u = us("2000", "2022")
    yield pytest.param(y, None, 4, id="pandemic")
    yield pytest.param(y, u, 4, id="pandemic with unemployment")
    yield pytest.param(us("1984")[0], None, 4, id="great moderation")
    yield pytest.param(us()[0][::4], None, 1, id="annual")
    yield pytest.param(us()[0][:160:4], us()[1][-160::4], 1, id="unrelated")
    euro = 100 * np.log(tsf.datasets.euro_area()["gdp"].to_numpy())
    yield pytest.param(euro, None, 4, id="euro area")
    months = tsf.datasets.us_monthly().loc["2005":"2019"]
    production = 100 * np.log(months["industrial_production"].to_numpy())
    yield pytest.param(production, months["unemployment"].to_numpy(), 12, id="monthly")


@pytest.mark.parametrize(("y", "u", "per_year"), list(hard_samples()))
def test_random_starts_find_nothing_higher(y, u, per_year):
    fit = fit_clark(y, u, per_year)
    likelihood = Likelihood(fit.data.y, fit.data.u)
    found = likelihood.evaluate(fit.point).llf
    rng = np.random.default_rng(0)
    for _ in range(12):
        run = search.ScoringOptimizer(likelihood, random_point(rng, likelihood.size))
        run.iterate(30, 1e-3)
        assert run.llf < found + 0.01
    assert fit.converged


def test_an_undamped_cycle_is_reported():
    rng = np.random.default_rng(3)
    y = rng.normal(size=120).cumsum() + 2 * np.sin(2 * np.pi * np.arange(120) / 7)
    fit = fit_clark(y, None, 4)
    assert fit.period == pytest.approx(7, abs=0.05)
    assert fit.modulus > 0.999
    assert "sigma_cycle" in fit.at_zero
    assert np.isnan(fit.covariance[2:]).all()
    assert fit.covariance[0, 0] > 0


@pytest.mark.filterwarnings("error")
def test_the_trends_are_fitted_alone_even_where_a_cycle_explains_everything():
    u = us("1959")[1]
    fit = fit_clark(100 * np.log(u), u, 4)
    point = search._without_cycle(Likelihood(fit.data.y, fit.data.u))
    assert not point[model.CYCLE : model.NATURAL].any()


def test_the_models_are_loaded_on_first_use():
    code = "import sys, tsfilters; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "tsfilters.filters.uc" in loaded
    assert "clark" not in loaded
    assert "beveridge_nelson" not in loaded


def test_a_search_cut_short_has_not_converged(monkeypatch):
    monkeypatch.setattr(search, "PRUNING_MAXITER", 1)
    monkeypatch.setattr(search, "FINAL_MAXITER", 0)
    assert not fit_clark(*us(), 4).converged


def test_a_fit_is_repeatable_frozen_and_light(joint):
    y, u = us()
    fit = fit_clark(y, u, 4)
    y[:], u[:] = 0, 0
    assert_array_equal(fit.param_values, joint.param_values)
    assert_array_equal(fit.covariance, joint.covariance)
    assert fit.llf == joint.llf
    stored = pickle.dumps(fit)
    assert len(stored) < 15_000
    assert_array_equal(one_sided(pickle.loads(stored)).states, one_sided(joint).states)
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.converged = False


def degenerate_samples():
    y, u = us("1960", "1984")
    t = np.arange(100.0)
    yield y[:23], None, "at least 24 usable observations, and it has 23"
    yield without(y, slice(None)), None, "it has 0"
    yield np.zeros(100), None, "it is constant"
    yield np.full(100, 0.1), None, "it is constant"
    yield without(1e9 + 0.1 * t, [0, 50]), None, "it is a straight line"
    yield 100 * np.log(1.01**t), None, "it is a straight line"
    yield without(t**2, [50]), None, "exact path"
    yield 1.01**t, None, "exact path"
    yield t + np.sin(t), None, "exact path"
    yield t + np.tile([1, 5, 2, 0], 25), None, "exact path"
    yield y, np.full(100, 5.0), "unemployment is constant"
    yield y, 5 + t / 30, "unemployment is a straight line"
    yield y, without(u, slice(80)), "shares 20 usable dates"
    yield y, 3 - y / 2 + t, "exact linear function"


@pytest.mark.parametrize(("y", "u", "cause"), list(degenerate_samples()))
def test_degenerate_samples_are_refused(y, u, cause):
    with pytest.raises(ValueError, match=cause):
        fit_clark(y, u, 4)


@pytest.mark.parametrize(("per_year", "nobs"), [(1, 20), (4, 24), (12, 72)])
def test_the_shortest_sample_is_estimated(per_year, nobs):
    y, u = (x[:nobs] for x in us())
    with pytest.raises(ValueError, match=f"at least {nobs}"):
        fit_clark(y[1:], u[1:], per_year)
    fit = fit_clark(y, u, per_year)
    assert fit.llf == pytest.approx(Dense(fit.param_values, y, u).llf(), abs=1e-3)
