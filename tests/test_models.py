"""The BN and UC filters and HP with judgement, as users call them."""

import pickle

import numpy as np
import pandas as pd
import pytest
from dense import MODELS, close, quarterly, walk, words
from dense_clark import statsmodels_model
from scipy.stats import norm

import tsfilters as tsf
from tsfilters.filters import FILTERS
from tsfilters.kernels.methods.clark import search

US = tsf.datasets.us_quarterly()
BEFORE_2020 = US.loc["1948":"2019"]
SHORT = US.loc["1970":"2005"]
models = pytest.mark.parametrize(("name", "options"), MODELS.values(), ids=list(MODELS))


@pytest.fixture(scope="module")
def okun():
    rate = US["unemployment"]
    return tsf.UCFilter(BEFORE_2020["gdp"], unemployment=rate, log=True).fit()


@models
def test_every_way_in_gives_the_same_parts(name, options):
    y = 100 * np.log(SHORT["gdp"])
    res = FILTERS[name](y, **options).fit()
    exists = res.cycle.notna()
    close((res.trend + res.cycle + res.noise)[exists], y[exists])
    assert (~exists).sum() <= 2
    close(getattr(tsf, name)(y.to_numpy(), **options), res.cycle, 0)
    table = getattr(SHORT[["gdp"]][::-1].bp, name)(log=True, **options)
    close(table["gdp"][::-1], res.cycle, 0)
    copy = pickle.loads(pickle.dumps(res))
    assert str(copy.summary()) == str(res.summary())
    close(res.surface("weights").loc["1990Q1"], res.weights("1990Q1"), 1e-12)
    assert abs(res.weights("1990Q1").sum()) < 1e-9
    if res.model._pipeline.kernel.one_sided:
        assert not res.weights("1990Q1")["1990Q2":].any()


@pytest.mark.parametrize("name", ["bn", "uc"])
def test_panels_gaps_and_a_unit_that_fails(name):
    y = 100 * np.log(SHORT["gdp"])
    gapped = y.drop(pd.Period("1990Q1"))
    panel = pd.concat({"gap": gapped, "line": quarterly(np.arange(60.0)), "all": y})
    with pytest.warns(tsf.FilterWarning, match="1 of 3 .* 'line'.* straight line"):
        res = panel.bp.fit(name, missing="interpolate")
    assert res.cycle["line"].isna().all()
    alone = gapped.bp.fit(name, missing="interpolate")
    close(res.cycle["gap"], alone.cycle, 0)
    close(res.params["gap"], alone.params, 0)
    close(res["gap"].conf_int(), alone.conf_int(), 0)
    assert (res.cycle["gap"] - res.cycle["all"]).abs().max() < 0.5
    assert "Left out: line, which cannot be filtered" in words(res.summary())


@pytest.mark.parametrize("name", ["bn", "uc"])
@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (walk(15), {}, "has 15 observations, but the filter needs at least"),
        (np.full(80, 3.0), {}, "is constant"),
        (np.arange(80.0), {}, "is a straight line"),
        (walk(80), {"extend": "ar"}, "extend='ar' does not apply: .* forecasts"),
    ],
)
def test_refusals(name, y, options, message):
    with pytest.raises(ValueError, match=message):
        getattr(tsf, name)(y, **options)


def test_a_comparison_passes_each_model_its_own_options():
    data = US.loc["1985":"2006", ["gdp", "unemployment"]]
    found = data.bp.compare(
        ["hp", "bn", "uc"], log=True, unemployment="unemployment", extend="ar"
    )
    alone = data.bp.uc(log=True, unemployment="unemployment")
    close(found.cycles["uc"], alone["gdp"], 0)
    close(alone["unemployment"], data["unemployment"], 0)
    close(found.cycles["bn"], data["gdp"].bp.bn(log=True), 0)
    assert "extend is left out for bn and uc" in words(found.summary())


class TestBN:
    @pytest.mark.parametrize(
        ("column", "options", "delta"),
        [
            ("bn_refined", {}, 0.0285),
            ("bn_refined_delta_025", {"delta": 0.25}, 0.25),
            ("bn_original", {"method": "original"}, 0.24),
            (
                "bn_original_delta_010_p4",
                {"method": "original", "delta": 0.1, "p": 4},
                0.1,
            ),
            ("bn_classical_p1", {"method": "classical"}, None),
            ("bn_classical_p4", {"method": "classical", "p": "1Y"}, None),
        ],
    )
    def test_the_authors_programs(self, more_filters, column, options, delta):
        res = tsf.BNFilter(more_filters["y"], **options).fit()
        close(res.cycle, more_filters[column], 1e-7)
        close(res.delta, delta or (1 - res.params.sum()) ** -2)
        close(res.params.sum(), 1 - res.delta**-0.5)
        if f"{column}_se" in more_filters:
            margin = (res.conf_int()["upper"] - res.cycle)[1:]
            close(margin, 1.959963984540054 * more_filters[f"{column}_se"][1:], 1e-7)

    def test_defaults_follow_the_frequency(self):
        months = tsf.BNFilter(tsf.datasets.us_monthly())
        years = tsf.BNFilter(walk(60), freq="Y")
        assert (months.p, months.window, years.p, years.window) == (36, 120, 3, 10)

    def test_an_explosive_choice_is_replaced_and_reported(self, download):
        prices = download("fred_qd_2026-02.csv")["SPCS20RSA"].dropna()
        with pytest.warns(tsf.FilterWarning, match="first stable delta") as caught:
            res = tsf.BNFilter(prices, log=True).fit()
        assert [w.filename for w in caught] == [__file__]
        assert abs(np.roots([1, *-res.params])).max() < 1
        assert "first stable delta" in words(res.summary())

    @pytest.mark.parametrize(
        ("options", "message"),
        [
            ({"method": "refind"}, "Did you mean 'refined'"),
            ({"method": "classical", "delta": 0.2}, "imposes none"),
            ({"method": "original", "window": 20}, "only the refined"),
            ({"delta": -1}, "positive"),
            ({"delta": "best"}, "'auto'"),
            ({"p": 0}, "at least 1"),
            ({"freq": "D"}, "lower frequency"),
            ({"window": 1}, "at least 2"),
            ({"window": 200}, "smaller window"),
        ],
    )
    def test_bad_settings(self, options, message):
        with pytest.raises(ValueError, match=message):
            tsf.bn(walk(100), **options)


class TestUC:
    def test_the_direct_implementation(self, shared, okun):
        expected = pd.read_csv(shared / "reference" / "clark_us.csv")
        gdp, rate = BEFORE_2020["gdp"], BEFORE_2020["unemployment"]
        close(gdp.bp.uc(log=True), expected["cycle"], 0.01)
        close(okun.cycle, expected["cycle_okun"], 0.01)
        close(okun.natural_rate, expected["natural_rate"], 0.01)
        margin = okun.conf_int()["upper"] - okun.cycle
        close(margin / 1.959964, expected["se_okun"], 0.01)
        filtered = gdp.bp.uc(log=True, unemployment=rate, one_sided=True)
        close(filtered, expected["filtered_okun"], 0.01)

    def test_estimates(self, okun):
        assert okun.converged is True
        close(okun.llf, -317.249, 0.01)
        names = ["sigma_trend", "ar1", "okun0", "sigma_natural", "sigma_noise"]
        close(okun.params[names], [0.4932, 1.5013, -0.3142, 0.1541, 0], 2e-3)
        assert okun.bse.isna().tolist() == [False] * 9 + [True]
        # Over the whole sample the expected growth is that of the trend.
        close(okun.growth.mean(), 4 * okun.trend.diff().mean(), 0.02)

    def test_the_usual_members_are_those_of_statsmodels(self):
        y = 100 * np.log(BEFORE_2020["gdp"])
        res, model = y.bp.fit("uc"), statsmodels_model(y.to_numpy())
        theirs = model.smooth(res.params ** [2, 2, 2, 1, 1], cov_type="approx")
        close([res.llf, res.aic, res.bic], [theirs.llf, theirs.aic, theirs.bic], 1e-5)
        # statsmodels estimates variances, so the delta method applies.
        jacobian = np.r_[0.5 / res.params[:3], 1, 1]
        expected = np.asarray(theirs.cov_params()) * np.outer(jacobian, jacobian)
        errors = np.sqrt(np.diag(expected))
        size = np.outer(errors, errors)
        close(res.cov_params() / size, expected / size, 0.01)
        close(res.tvalues / (res.params / errors), 1, 0.005)
        close(res.pvalues, 2 * norm.sf(abs(res.params / errors)), 1e-3)
        assert res.pvalues["sigma_growth"] > 0.03
        assert (
            list(res.cov_params()) == list(res.pvalues.index) == list(res.params.index)
        )

    def test_the_usual_members_of_several_series(self):
        units = {"early": US.loc["1950":"1984"], "late": SHORT}
        long = pd.concat(units)[["gdp", "unemployment"]]
        res = long.bp.fit("uc", log=True, unemployment="unemployment")
        key = "gdp", "late"
        late = SHORT["gdp"].bp.fit("uc", log=True, unemployment=SHORT["unemployment"])
        close(res.cov_params().loc[key], late.cov_params(), 0)
        close(res.pvalues[key], late.pvalues, 0)
        assert late.pvalues.isna().equals(late.bse.isna())
        # Ten parameters and three diffuse states.
        close([res.aic[key], res.bic[key]], 13 * np.r_[2, np.log(144)] - 2 * late.llf)

    def test_summary_and_figure(self, okun):
        text, slope = words(okun.summary()), okun.params.filter(like="okun").sum()
        close(slope, -0.3142 - 0.1545 - 0.0809, 2e-3)
        for part in (
            "P>|z|",
            f"Okun's coefficient: {slope:.3f}",
            "sigma_noise is at zero",
        ):
            assert part in text
        assert "Leakage" not in text
        _, cycle, labour = okun.plot().axes
        band = cycle.collections[0].get_paths()[0].vertices[:, 1]
        close(band.max(), okun.conf_int(0.1)["upper"].max())
        close(labour.lines[0].get_ydata(), BEFORE_2020["unemployment"])
        close(labour.lines[1].get_ydata(), okun.natural_rate)

    def test_what_was_removed_first_is_part_of_the_growth(self):
        plain, less_a_line = (
            SHORT["gdp"].bp.fit("uc", log=True, detrend=kind)
            for kind in (None, "linear")
        )
        close(less_a_line.growth, plain.growth, 1e-3)
        close(less_a_line.cycle, plain.cycle, 1e-3)
        with pytest.raises(ValueError, match="has not seen unemployment"):
            _ = plain.natural_rate

    def test_each_unit_of_a_panel_has_its_own_unemployment(self):
        units = {"early": US.loc["1950":"1984"], "late": SHORT}
        long = pd.concat(units)[["gdp", "unemployment"]]
        res = long.bp.fit("uc", log=True, unemployment="unemployment")
        for unit, data in units.items():
            rate = data["unemployment"].to_timestamp()[::-1]
            alone = data["gdp"].bp.fit("uc", log=True, unemployment=rate)
            close(res.cycle.loc[unit, "gdp"], alone.cycle, 0)
            assert res.llf["gdp", unit] == alone.llf

    def test_the_trend_runs_smoothly_through_excluded_dates(self):
        gdp = US.loc["1970":, "gdp"]
        res = gdp.bp.fit("uc", log=True, exclude=slice("2020Q2", "2020Q4"))
        assert res.trend.diff()["2020Q2":"2021Q1"].std() < 0.02
        assert res.cycle["2020Q2"] < -7

    def test_a_cycle_near_a_unit_root_is_a_warning(self):
        shocks = np.random.default_rng(0).normal(size=(2, 300))
        swings = pd.Series(shocks[0]).ewm(alpha=0.5).mean().cumsum().to_numpy()
        y = swings + 0.5 * np.arange(300) + 0.1 * shocks[1].cumsum()
        rate = 6 - 0.5 * swings + 0.05 * np.random.default_rng(1).normal(size=300)
        with pytest.warns(tsf.FilterWarning, match="near a unit root") as caught:
            res = tsf.UCFilter(y, unemployment=rate).fit()
        assert len(caught) == 1
        assert res.params[["ar1", "ar2"]].sum() >= 0.99
        assert "near a unit root" in words(res.summary())

    def test_the_pandemic_left_in_makes_an_undamped_cycle_and_a_warning(self):
        with pytest.warns(tsf.FilterWarning, match="undamped.*calibrated.*exclude="):
            cycle = US["gdp"].bp.uc(log=True)
        assert cycle.std() < 0.5

    @pytest.mark.parametrize("country", ["FRA", "JPN"])
    def test_a_short_or_undamped_cycle_is_no_gap(self, download, country):
        gdp = download("oecd_stat_qna_gdp.csv")[country]
        with pytest.warns(tsf.FilterWarning, match="finds no business cycle"):
            cycle = gdp.bp.uc(log=True)
        assert cycle.std() < gdp.bp.hp(log=True).std() / 2

    def test_a_monthly_cycle_is_not_taken_for_a_unit_root(self):
        jobs = tsf.datasets.us_monthly()["payrolls"][:"2019"]
        res = jobs.bp.fit("uc", log=True)
        assert res.params[["ar1", "ar2"]].sum() > 0.99
        assert res.cycle.corr(jobs.bp.hp(log=True)) > 0.8

    def test_no_convergence_is_a_warning(self, monkeypatch):
        monkeypatch.setattr(search, "CONVERGENCE_TOLERANCE", -1)
        with pytest.warns(tsf.FilterWarning, match="did not converge"):
            res = SHORT["gdp"].bp.fit("uc", log=True)
        assert "Converged: no" in words(res.summary())


class TestJudgement:
    @pytest.mark.parametrize(
        ("column", "options"),
        [
            ("hp_trend_level", {"level": {"2007Q4": 971}}),
            ("hp_trend_growth", {"growth": {"2019Q4": 1.6}}),
            ("hp_trend_growth_ahead", {"growth": {"2021Q4": 1.6}}),
        ],
    )
    @pytest.mark.parametrize("stamps", [False, True])
    def test_iris(self, more_filters, column, options, stamps):
        y = more_filters["y"].to_timestamp() if stamps else more_filters["y"]
        close(y.bp.hp(component="trend", **options), more_filters[column], 2e-9)

    def test_own_units_and_the_summary(self, gdp):
        judgement = {"level": {"2007Q4": 15600}, "growth": pd.Series({"2018": 1.8})}
        res = gdp.bp.fit("hp", log=True, exclude="2020", **judgement)
        close(res.trend_level["2007Q4"], 15600, 1e-8)
        close(res.trend.diff()["2018"], 1.8 / 4)
        text = words(res.summary())
        assert "Level imposed: 15600 at 2007Q4" in text
        assert "Growth imposed: 1.8% a year at 2018" in text
        band = gdp.bp.fit("hp", 6, lamb=1600, log=True, exclude="2020", **judgement)
        close(band.trend, res.trend)
        for refused in (res.conf_int, res.revisions):
            with pytest.raises(ValueError, match="judgement"):
                refused()

    @pytest.mark.parametrize(
        ("dates", "ahead"),
        [
            (pd.RangeIndex(60), 63),
            (pd.date_range("2000-01-03", periods=60, freq="W-MON"), "2001-03-19"),
            (pd.period_range("2000-01", periods=60, freq="M").end_time, "2005-04-30"),
            (pd.period_range("1950", periods=60, freq="Y"), 2013),
        ],
    )
    def test_a_date_ahead_is_a_longer_sample_without_weight(self, dates, ahead):
        y = walk(60)
        longer = np.append(y, [0, 0, 0, 0])
        expected = tsf.hp(longer, lamb=50, level={63: 125}, exclude=slice(60, 63))
        found = pd.Series(y, dates).bp.hp(lamb=50, level={ahead: 125})
        close(found, expected[:60])

    def test_a_series_that_starts_late(self, us):
        trend = us["unemployment"].bp.hp(level={"2000Q1": 5}, component="trend")
        close(trend["2000Q1"], 5)

    def test_a_level_in_other_units_is_a_warning(self, gdp):
        with pytest.warns(tsf.FilterWarning, match="the data's own units"):
            gdp.bp.hp(log=True, level={"2007Q4": 971})
        with pytest.warns(tsf.FilterWarning, match="For 1.8%, give 1.8"):
            gdp.bp.hp(log=True, growth={"2024": 0.018})

    @pytest.mark.parametrize(
        ("options", "message"),
        [
            ({"level": {"1900Q1": 1}}, "neither a date of the series"),
            ({"level": {"2007": 1}}, "covers 4 observations"),
            ({"level": {"2007Q4": np.nan}}, "finite number"),
            ({"level": {"2007Q4": -1}, "log": True}, "no logarithm"),
            ({"level": 15000}, "must map dates to values"),
            ({"growth": {"1947Q1": 2}}, "the first date"),
            ({"growth": {"2007": 2, "2007Q4": 3}}, "contradict each other"),
            (
                {"level": {"2007Q3": 15e3, "2007Q4": 15e3}, "growth": {"2007Q4": 1}},
                "'2007Q3' and '2007Q4' contradict the growth",
            ),
            ({"growth": {"2007": 2}, "one_sided": True}, "Leave one_sided out"),
            ({"growth": {"2007": 2}, "extend": "ar"}, "Leave extend out"),
            ({"growth": {"2007": 2}, "detrend": "linear"}, "Leave detrend out"),
            ({"growth": {"2007": 2}, "low": 32, "high": np.inf}, "low-pass"),
        ],
    )
    def test_bad_judgement(self, gdp, options, message):
        with pytest.raises((ValueError, TypeError), match=message):
            gdp.bp.hp(**options)

    def test_one_series_only(self, us):
        with pytest.raises(ValueError, match="growth takes one series"):
            us.bp.hp(growth={"2007": 2})
