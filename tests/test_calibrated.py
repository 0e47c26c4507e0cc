"""Clark's model at parameters that are set: by the calibration, or by the user."""

import importlib
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from dense import close, walk, words
from dense_clark import Dense, statsmodels_model
from manual import DOCS, text_of
from statsmodels.tsa.arima_process import arma_acovf

import tsfilters as tsf

US = tsf.datasets.us_quarterly().loc["1985":]
MONTHS = tsf.datasets.us_monthly().loc["2005":"2014"]
YEARS = US.groupby(US.index.asfreq("Y")).mean()
# Output in logs and unemployment, by observations a year.
DATA = {
    1: (100 * np.log(YEARS["gdp"]), YEARS["unemployment"]),
    4: (100 * np.log(US["gdp"][:"2012"]), US["unemployment"][:"2012"]),
    12: (100 * np.log(MONTHS["industrial_production"]), MONTHS["unemployment"]),
}
Y, U = DATA[4]
ALONE = {
    "sigma_trend": 0.5,
    "sigma_growth": 0.03,
    "sigma_cycle": 0.6,
    "ar1": 1.5,
    "ar2": -0.56,
}
JOINT = ALONE | {"okun0": -0.3, "okun1": -0.15, "okun2": -0.08}
JOINT |= {"sigma_natural": 0.15, "sigma_noise": 0.03}
Z90 = 1.6448536269514722


def calibrated(y, u=None, **options):
    return tsf.UCFilter(y, unemployment=u, method="calibrated", **options).fit()


def by_the_rule(y, u, f):
    """The parameters, from the roots and the variance that define them."""

    def size(x):
        return np.sqrt(np.pi / 2) * (x.diff(f) - x.diff(f).mean()).abs().mean()

    root = np.exp((np.log(0.5) / 0.75 + 2j * np.pi / 10) / f)
    polynomial, s = np.poly([root, root.conjugate()]).real, size(y)
    sigma_cycle = s / np.sqrt(arma_acovf(polynomial, [1], 1)[0])
    params = [s / 2 / f**0.5, s / 8 / f**1.5, sigma_cycle, *-polynomial[1:]]
    if u is None:
        return params
    okun = 1.5 * y.diff(f).corr(u.diff(f)) * size(u) / s
    return [*params, okun, 0, 0, 0.9 * size(u) / f**0.5, size(u) / 10]


def assert_is_dense(res, params, y, u, f):
    dense = Dense(params, y.to_numpy() - y.mean(), u if u is None else u.to_numpy())
    cycle, se, weights = dense.estimate("cycle")
    observed = y.notna().to_numpy()
    close(res.params, params)
    close(res.llf, dense.llf(), 1e-6)
    close(res.cycle[observed], cycle[observed], 1e-6)
    close(res.trend, dense.estimate("trend")[0] + y.mean(), 1e-6)
    close(res.growth, f * dense.estimate("growth")[0], 1e-6)
    close((res.conf_int(0.1)["upper"] - res.cycle)[observed], Z90 * se[observed], 1e-6)
    close(res.weights(-1), weights[-1], 1e-7)
    if u is not None:
        close(res.natural_rate, dense.estimate("natural_rate")[0], 1e-6)


@pytest.mark.parametrize("f", DATA)
@pytest.mark.parametrize("unemployment", [False, True])
@pytest.mark.parametrize("ragged", [False, True])
def test_the_rule_and_the_dense_formulas(f, unemployment, ragged):
    y, u = DATA[f][0].copy(), DATA[f][1].copy() if unemployment else None
    options = {}
    if ragged:
        y.iloc[[5, 12]] = np.nan
        y.iloc[20:23] -= 40
        options = {"missing": "interpolate", "exclude": list(y.index[20:23])}
        u = u if u is None else u.iloc[3:-1].drop(u.index[15])
    res = calibrated(y, u, **options)
    if ragged:
        y.iloc[20:23] = np.nan
        u = u if u is None else u.reindex(y.index).mask(y.index.isin(y.index[20:23]))
    assert_is_dense(res, by_the_rule(y, u, f), y, u, f)


@pytest.mark.parametrize("one_sided", [False, True])
def test_output_alone_is_statsmodels_model(one_sided):
    res = calibrated(Y, one_sided=one_sided)
    theirs = statsmodels_model(Y).smooth(res.params.to_numpy() ** [2, 2, 2, 1, 1])
    close(
        res.cycle, theirs.autoregressive["filtered" if one_sided else "smoothed"], 1e-6
    )


@pytest.mark.parametrize("f", DATA)
@pytest.mark.parametrize("method", ["ml", "calibrated"])
def test_growth_is_per_year_at_every_frequency(f, method):
    t = np.arange(20 * f + 40) / f
    noise = np.random.default_rng(0).normal(size=len(t))
    y = 3 * t + 0.1 * np.sin(t) + 0.01 * noise.cumsum()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tsf.FilterWarning)
        close(tsf.UCFilter(y, freq=f, method=method).fit().growth, 3, 0.15)


def test_without_unemployment_every_series_has_the_same_filter():
    other = pd.Series(1e6 * walk(len(Y)), Y.index)
    close(calibrated(other).weights(-1), calibrated(Y).weights(-1), 1e-10)


@pytest.mark.parametrize("unit", [1e-150, -1.0, 1e150])
def test_units_do_not_matter(unit):
    close(calibrated(unit * Y, U / 100).cycle / unit, calibrated(Y, U).cycle, 1e-8)


@pytest.fixture(scope="module")
def countries(shared):
    return pd.read_csv(shared / "countries" / "quarterly.csv")


def test_germany(shared, countries):
    expected = pd.read_csv(shared / "reference" / "calibrated_germany.csv")
    data = countries[countries["country"] == "DEU"]
    data = data.set_axis(pd.PeriodIndex(data["date"], freq="Q"))
    options = {"log": True, "exclude": slice("2020Q1", "2021Q2")}
    used = ~data["date"].between("2020Q1", "2021Q2").to_numpy()
    joint = calibrated(data["gdp"], data["unemployment"], **options)
    for res, suffix in ((joint, ""), (calibrated(data["gdp"], **options), "_alone")):
        se = (res.conf_int(0.1)["upper"] - res.cycle) / Z90
        close(res.cycle[used], expected[f"cycle{suffix}"][used], 1e-5)
        close(se[used], expected[f"se{suffix}"][used], 1e-5)
    close(joint.growth[used], expected["growth"][used], 1e-5)
    close(joint.natural_rate[used], expected["natural_rate"][used], 1e-5)


def test_every_oecd_member_gets_a_gap(shared, countries):
    data = countries[countries["date"] < "2020"]
    gaps = data.bp.uc(
        log=True, method="calibrated", unemployment="unemployment", by="country"
    )
    yearly = gaps.groupby(["country", gaps["date"].str[:4].astype(int).rename("year")])
    oecd = pd.read_csv(shared / "countries" / "oecd_gaps.csv")
    both = yearly["gdp"].mean().reset_index().merge(oecd)
    correlations = both.groupby("country")[["gdp", "gap"]].corr()["gap"][:, "gdp"]
    assert gaps.dropna()["country"].nunique() == 38
    close([correlations.median(), correlations.min()], [0.91, 0.68], 0.01)


@pytest.fixture
def real_time(monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "scripts")
    return importlib.import_module("real_time")


def assert_in_the_manual(real_time, table, capsys):
    real_time.show("Title", table, 2)
    for row in capsys.readouterr().out.strip().splitlines()[2:]:
        assert row in text_of(DOCS / "output-gap.md")


# The RMS error, the same on the held-out countries, and the correlation, from a direct
# implementation that shares no code with the package.
RECORD = {
    "HP": [2.71, 2.41, 0.23],
    "HP, padded": [2.29, 2.16, 0.58],
    "CF": [2.47, 2.24, 0.38],
    "Hamilton, `h=range(1, 4)`": [2.93, 2.15, 0.58],
    "BN, refined": [2.99, 2.48, 0.52],
    "UC with unemployment": [4.58, 4.43, 0.46],
    "Calibrated UC": [2.04, 1.94, 0.66],
    "The same, with the IMF's forecasts": [1.60, 1.67, 0.81],
}


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("Calibrated UC with unemployment", [1.88, 1.78, 0.72]),
        *(pytest.param(*row, marks=pytest.mark.slow) for row in RECORD.items()),
    ],
)
def test_the_international_record(shared, real_time, capsys, label, expected):
    table = real_time.international_table(shared / "countries", [label])
    close(table.loc[label].iloc[1:4].astype(float), expected, 0.01)
    assert_in_the_manual(real_time, table, capsys)


@pytest.mark.slow
def test_the_other_tables_of_the_manual(shared, real_time, capsys):
    labels = ["Calibrated UC", "Calibrated UC with unemployment"]
    us = real_time.real_time_table(shared / "downloads", labels)
    close(us, [[0.67, 0.83], [0.57, 0.85]], 0.01)
    recent = real_time.after_the_pandemic(shared / "countries")
    for table in (us, recent, real_time.coverage_table()):
        assert_in_the_manual(real_time, table, capsys)


def test_each_unit_of_a_panel_has_its_own_calibration():
    units = {"early": US[:"2004"], "late": US["1999":"2019"]}
    long = pd.concat(units)[["gdp", "unemployment"]]
    res = calibrated(long, "unemployment", log=True)
    for unit, data in units.items():
        y, u = 100 * np.log(data["gdp"]), data["unemployment"]
        close(res.params["gdp", unit], by_the_rule(y, u, 4))
        close(res.cycle.loc[unit, "gdp"], calibrated(y, u).cycle)


def test_revisions_calibrate_again_on_the_data_of_the_time():
    res = calibrated(Y, U, exclude="2001Q3")
    vintages = pd.DataFrame(
        {end: Y[:end] + walk(len(Y[:end])) / 10 for end in Y["2008"].index}
    )
    past = res.revisions("2008Q1", vintages=vintages.rename(columns=str))
    for end, vintage in vintages.items():
        for found, y in (
            (past.quasi_realtime, Y[:end]),
            (past.realtime, vintage[:end]),
        ):
            close(found[end], calibrated(y, U[:end], exclude="2001Q3").cycle[end])
    assert res.revisions().realtime.first_valid_index() == pd.Period("1995Q1")


def test_at_given_parameters_the_real_time_gap_is_the_filtered_one():
    res = Y.bp.fit("uc", unemployment=U, params=JOINT)
    filtered = Y.bp.uc(unemployment=U, params=JOINT, one_sided=True)
    close(res.revisions("2005Q1").realtime["2005":], filtered["2005":], 1e-8)


@pytest.mark.parametrize(
    ("params", "u"),
    [
        (ALONE, None),
        (dict(reversed(JOINT.items())), U),
        (pd.Series(JOINT | {"sigma_trend": 0, "sigma_noise": 0}), U),
        (JOINT | {"sigma_natural": 0, "sigma_noise": 0}, U),
    ],
)
def test_given_parameters_are_used_as_they_are(params, u):
    res = tsf.UCFilter(Y, unemployment=u, params=params).fit()
    assert res.params.to_dict() == dict(params)
    assert_is_dense(res, [params[name] for name in res.params.index], Y, u, 4)


def test_the_parameters_of_an_earlier_fit_give_that_fit():
    data = tsf.datasets.us_quarterly().loc["1970":"2005", ["gdp", "unemployment"]]
    y, u = 100 * np.log(data["gdp"]), data["unemployment"]
    first = y.bp.fit("uc", unemployment=u)
    again = y.bp.fit("uc", unemployment=u, params=first.params)
    close(again.cycle, first.cycle)
    close(again.conf_int(), first.conf_int())
    close(again.llf, first.llf)


def test_at_given_parameters_a_straight_line_has_no_cycle():
    close(tsf.uc(0.1 * np.arange(40), params=ALONE), 0)


def test_given_parameters_cannot_be_changed():
    params = dict(ALONE)
    model = tsf.UCFilter(Y, params=params)
    params["ar1"] = 0.0
    with pytest.raises(TypeError):
        model.params["ar1"] = 0.0
    with pytest.raises(AttributeError, match="read-only"):
        model.params = params
    res = pickle.loads(pickle.dumps(model.fit()))
    assert res.params.to_dict() == res.model.params == ALONE
    close(Y.bp.uc(params=model.params), res.cycle, 0)


@pytest.mark.parametrize(
    ("options", "source"),
    [({"method": "calibrated"}, "by a rule"), ({"params": JOINT}, "by the user")],
)
def test_nothing_is_reported_as_estimated(options, source):
    res = Y.bp.fit("uc", unemployment=U, **options)
    assert res.converged is True
    assert res.cov_params().shape == (10, 10)
    for found in (
        res.bse,
        res.tvalues,
        res.pvalues,
        res.cov_params(),
        res.aic,
        res.bic,
    ):
        assert np.isnan(np.asarray(found)).all()
    text = words(res.summary())
    for part in (f"set {source}", "not estimated", "not a NAIRU", "sigma_natural"):
        assert part in text
    for part in ("std err", "Converged", "AIC", "Estimates", "maximum likelihood"):
        assert part not in text


@pytest.mark.parametrize(("f", "nobs"), [(1, 10), (4, 24), (12, 72)])
@pytest.mark.parametrize("options", [{"method": "calibrated"}, {"params": JOINT}])
@pytest.mark.filterwarnings("ignore:.*(unit root|no business cycle)")
def test_six_years_and_ten_observations_are_enough(f, nobs, options):
    y, u = (x.iloc[:nobs] for x in DATA[f])
    assert y.bp.uc(unemployment=u, **options).notna().all()
    for short in ({"endog": y[1:]}, {"exclude": y.index[3]}, {"unemployment": u[1:]}):
        with pytest.raises(ValueError, match=f"needs at least {nobs}"):
            tsf.uc(**{"endog": y, "unemployment": u, **options, **short})


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (np.full(40, 0.1), {}, "it is constant"),
        (0.1 * np.arange(40), {}, "it is a straight line"),
        (
            np.arange(96) + np.tile(walk(12), 8),
            {"freq": 12},
            "same amount in every year",
        ),
        (Y, {"unemployment": 0 * U + 5}, "unemployment is constant"),
        (walk(41), {"freq": 1, "exclude": np.arange(41) % 2 == 1}, "only 0 of its"),
        (walk(40), {"freq": 0.2}, "at least one observation a year"),
        (Y, {"params": ALONE}, "params already sets the parameters"),
    ],
)
def test_what_cannot_be_calibrated(y, options, message):
    with pytest.raises(ValueError, match=message):
        tsf.uc(y, method="calibrated", **options)


@pytest.mark.parametrize(
    ("params", "u", "message"),
    [
        (list(ALONE.values()), None, "a mapping or a Series"),
        (pd.DataFrame({"a": ALONE, "b": ALONE}), None, "not DataFrame. Of several"),
        ({}, None, "lacks 'sigma_trend'"),
        (ALONE, U, "lacks 'okun0'.* with unemployment"),
        (JOINT, None, "has 'okun0'.* Pass unemployment="),
        (ALONE | {"sigma_cyle": 1}, None, "Did you mean 'sigma_cycle'"),
        (pd.Series(ALONE).iloc[[0, 1, 2, 3, 4, 3]], None, "'ar1' more than once"),
        (ALONE | {"ar1": np.nan}, None, "'ar1'.* finite number, not nan"),
        (JOINT | {"okun2": np.inf}, U, "'okun2'.* finite number, not inf"),
        (ALONE | {"ar1": "1.5"}, None, "finite number, not '1.5'"),
        (ALONE | {"ar2": False}, None, "finite number, not False"),
        (JOINT | {"sigma_noise": -1}, U, "'sigma_noise'.* zero or more"),
        (ALONE | {"ar2": -0.5}, None, "not stationary"),
        (ALONE | {"ar2": -1}, None, "not stationary"),
        (ALONE | {"ar1": -1.6}, None, "not stationary"),
        (dict.fromkeys(ALONE, 0), None, "the series no shocks"),
        (dict.fromkeys(JOINT, 0) | ALONE, U, "unemployment no shocks"),
    ],
)
def test_invalid_parameters(params, u, message):
    with pytest.raises((TypeError, ValueError), match=message):
        tsf.UCFilter(Y, unemployment=u, params=params)


def test_an_unknown_method():
    with pytest.raises(ValueError, match="Did you mean 'calibrated'"):
        tsf.uc(Y, method="calibrate")
