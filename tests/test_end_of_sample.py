"""Padding, revisions and intervals."""

import dense
import numpy as np
import pandas as pd
import pytest
from dense import VARIANTS, close, quarterly, walk
from scipy.linalg import solve_toeplitz, toeplitz
from scipy.signal import lfilter

import tsfilters as tsf
from tsfilters.filters import FILTERS


def forecasts(y, order, steps):
    u = np.diff(y) - np.diff(y).mean()
    gamma = np.correlate(u, u, "full")[len(u) - 1 :]
    coefs, path = solve_toeplitz(gamma[:order], gamma[1 : order + 1]), list(u)
    for _ in range(steps):
        path.append(coefs @ path[: -order - 1 : -1])
    return y[-1] + np.cumsum(np.array(path[len(u) :]) + np.diff(y).mean())


@pytest.mark.parametrize("name", ["dft", "hw", "hp", "bk", "cf", "butterworth"])
@pytest.mark.parametrize(("extend", "order"), [("ar", 4), (2, 2)])
def test_padding_is_an_autoregressive_forecast(name, extend, order):
    y, function = walk(70), getattr(tsf, name)
    padded = np.concatenate(
        [forecasts(y[::-1], order, 48)[::-1], y, forecasts(y, order, 48)]
    )
    for component in ("cycle", "trend"):
        expected = function(padded, 6, 24, component=component)[48:-48]
        close(function(y, 6, 24, extend=extend, component=component), expected)
        assert np.isfinite(expected).all()


def test_boosting_counts_its_passes_on_the_data_not_the_padding(gdp):
    plain, padded = (gdp.bp.fit("boosted_hp", log=True, extend=e) for e in (None, "ar"))
    assert padded.iterations == plain.iterations
    close(padded.cycle, gdp.bp.boosted_hp(log=True, stop=plain.iterations, extend="ar"))


@pytest.mark.parametrize(
    "y",
    [
        1.2 ** np.arange(60),
        (-1.3) ** np.arange(60),
        np.append(np.zeros(57), [1, 10, 100]),
    ],
)
def test_explosive_growth_is_not_extrapolated(y):
    assert abs(tsf.hp(y, extend="ar")).max() < 2 * np.ptp(y)


@pytest.fixture(scope="module")
def fred_qd(shared):
    raw = pd.read_csv(shared / "downloads" / "fred_qd_2026-02.csv", index_col=0)
    data = tsf.read(shared / "downloads" / "fred_qd_2026-02.csv")
    chosen = (raw.loc["transform"] == 5) & (data[:"2019Q4"] > 0).all()
    assert chosen.sum() == 114
    return 100 * np.log(data.loc[:"2020Q4", chosen])


@pytest.mark.parametrize(
    ("name", "judge", "most"),
    [("hp", "hp", 0.79), ("dft", "cf", 0.82), ("cf", "cf", 0.81)],
)
def test_padding_improves_the_latest_value(fred_qd, name, judge, most):
    data = fred_qd[:"2019Q4"]
    final = getattr(tsf, judge)(data)["1983Q4":"2011Q2"]
    realtime = data.bp.fit(name, extend="ar").revisions("1983Q4").realtime[:"2011Q2"]
    error = ((realtime - final) ** 2).mean() ** 0.5 / final.std()
    assert error.median() <= most


@pytest.mark.parametrize("end", ["2020Q2", "2020Q3"])
@pytest.mark.parametrize("name", ["hp", "dft", "cf", "bk"])
def test_the_pandemic_gives_sane_values(fred_qd, name, end):
    data = fred_qd[:end]
    latest = getattr(tsf, name)(data, extend="ar").iloc[-1].abs()
    assert (latest <= data.bp.hp().abs().max()).all()


@pytest.mark.parametrize(("name", "options"), VARIANTS.values(), ids=list(VARIANTS))
def test_real_time_values_are_refits(name, options):
    y = quarterly(walk(60))
    y.iloc[50] = np.nan
    one_sided = name == "hamilton" or "one_sided" in options
    options = {"missing": "interpolate", "extend": None if one_sided else 2, **options}
    res = FILTERS[name](y, **options).fit()
    found = res.revisions("1991Q1")
    expected = [
        getattr(tsf, name)(y[: t + 1], **options).iloc[-1] for t in range(44, 60)
    ]
    close(found.realtime, [np.nan] * 44 + expected)
    close(found.final[44:], res.cycle[44:])


def test_a_formula_is_estimated_again_at_each_date(us):
    found = (
        tsf.CFFilter.from_formula("gdp ~ t + I(t**2)", us, log=True).fit().revisions(-3)
    )
    expected = [
        us["gdp"][:n].bp.cf(log=True, detrend="quadratic").iloc[-1]
        for n in (301, 302, 303)
    ]
    close(found.realtime.dropna(), expected, 1e-8)


def test_revision_statistics(gdp):
    found = gdp.bp.fit("hp", log=True).revisions()
    realtime, final = gdp.bp.hp(log=True, one_sided=True)[40:], gdp.bp.hp(log=True)[40:]
    change = final - realtime
    rms = (change**2).mean() ** 0.5
    expected = [
        263,
        change.mean(),
        rms,
        rms / final.std(),
        final.corr(realtime),
        (final * realtime > 0).mean(),
    ]
    close(found.table.loc["gdp"], expected)
    assert f"{rms:.3f}" in str(found.summary())
    assert [text.get_text() for text in found.plot().legends[0].texts] == [
        "Final",
        "Real time",
    ]
    assert gdp.bp.fit("hp", one_sided=True).revisions().table["rms"].item() == 0


def test_revisions_need_a_last_value(gdp):
    with pytest.raises(ValueError, match="extend='ar'"):
        gdp.bp.fit("bk").revisions()
    with pytest.raises(ValueError, match="Start earlier"):
        gdp.bp.fit("hp").revisions("2030Q1")


@pytest.mark.parametrize(
    ("name", "options", "draws"),
    [("hp", {}, 400), ("cf", {}, 400), ("dft", {}, 400), ("hp", {"extend": "ar"}, 300)],
)
def test_coverage(name, options, draws):
    shocks = np.random.default_rng(0).normal(size=(6200, draws))
    long = (0.5 + lfilter([1], [1, -0.5], shocks, axis=0)).cumsum(axis=0)
    limit = (tsf.hp(long) if name == "hp" else tsf.cf(long))[3000:3200]
    bounds = FILTERS[name](long[3000:3200], **options).fit().conf_int(0.1)
    covered = ((bounds["lower"] <= limit) & (limit <= bounds["upper"])).mean(axis=1)
    assert covered[[100, 199]].between(0.85, 0.95).all()


def test_the_interval_against_the_time_domain():
    y, n, far = walk(60), 60, 300
    u = np.diff(y) - np.diff(y).mean()
    rho = u[1:] @ u[:-1] / (u @ u)
    variance = (u @ u) * (1 - rho**2) / (n - 3)
    covariance = toeplitz(rho ** np.arange(n + 2 * far)) * variance / (1 - rho**2)
    errors = (
        np.pad(dense.hp_matrix(n, 6.25), ((0, 0), (far, far)))
        - dense.hp_matrix(n + 2 * far, 6.25)[far:-far]
    )
    on_changes = errors[:, ::-1].cumsum(axis=1)[:, ::-1]
    expected = 1.959963984540054 * np.sqrt(
        np.einsum("ti,ij,tj->t", on_changes, covariance, on_changes)
    )
    res = tsf.HPFilter(y, freq="Y").fit()
    close(
        res.conf_int(),
        np.column_stack([res.cycle - expected, res.cycle + expected]),
        1e-8,
    )


def test_baxter_king_is_its_own_limit(gdp):
    width = gdp.bp.fit("bk", log=True, extend="ar").conf_int().diff(axis=1)["upper"]
    close(width[12:-12], 0, 1e-7)
    assert width.iloc[-1] > 1


@pytest.mark.parametrize(
    ("name", "options"),
    [("hamilton", {}), ("boosted_hp", {}), ("hp", {"one_sided": True})],
)
def test_filters_with_no_limit_refuse(gdp, name, options):
    with pytest.raises(ValueError, match="no two-sided limit"):
        gdp.bp.fit(name, **options).conf_int()
