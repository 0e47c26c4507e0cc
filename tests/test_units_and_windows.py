"""Logs for some columns, the trend in own units, windows, and filters side by side."""

import numpy as np
import pandas as pd
import pytest
from dense import close, quarterly, walk, words

import tsfilters as tsf

PANDEMIC = slice("2020Q2", "2020Q4")


@pytest.fixture
def mixed(us):
    return us[["gdp", "unemployment"]]


class TestLogs:
    def test_a_list_takes_logs_of_those_columns(self, mixed):
        by_hand = mixed.assign(gdp=100 * np.log(mixed["gdp"]))
        close(mixed.bp.hp(log=["gdp"]), by_hand.bp.hp())
        close(mixed.bp.detrend(log=["gdp"]), by_hand.bp.detrend())
        close(tsf.periodogram(mixed, log=["gdp"]), tsf.periodogram(by_hand), 1e-5)
        formula = tsf.HPFilter.from_formula("gdp + unemployment", mixed, log=["gdp"])
        close(formula.fit().cycle, by_hand.bp.hp())

    def test_each_series_has_its_units_stated(self, mixed):
        res = mixed.bp.fit("hp", log=["gdp"])
        assert (res.model.log, res["unemployment"].plot().axes[0].get_yscale()) == (
            ["gdp"],
            "linear",
        )
        for text in (words(res.summary()), res.moments().to_latex()):
            assert "gdp (percent)" in text
            assert "unemployment (own units)" in text
        labels = [ax.get_ylabel() for ax in res.plot().axes[1::2]]
        assert labels == ["Percent", "Data units"]

    def test_an_unknown_column(self, mixed):
        with pytest.raises(ValueError, match=r"log=\['GPD'\] is not one of the series"):
            mixed.bp.hp(log=["GPD"])
        with pytest.raises(TypeError, match="or a list of columns"):
            mixed.bp.hp(log="gdp")

    def test_the_trend_in_own_units(self, mixed):
        res = mixed.bp.fit("hp", log=["gdp"])
        close(
            res.trend_level["gdp"], mixed["gdp"] / np.exp(res.cycle["gdp"] / 100), 1e-8
        )
        close(res.trend_level["unemployment"], res.trend["unemployment"], 0)
        close(mixed.bp.hp(log=["gdp"], component="trend_level"), res.trend_level, 0)
        with pytest.raises(ValueError, match="low-pass filter has no trend"):
            mixed.bp.hp(32, np.inf, component="trend_level")


def test_forecasts_as_extend_get_the_recipe(gdp):
    forecasts = quarterly([2e4, 2e4], "2022Q4", "gdp")
    with pytest.raises(TypeError, match="append them") as error:
        gdp.bp.hp(extend=forecasts)
    recipe = str(error.value).partition("again: ")[2]
    found = eval(recipe, {"pd": pd, "y": gdp, "forecasts": forecasts})
    close(found, tsf.hp(np.append(gdp, forecasts))[:-2])


class TestWindows:
    def test_moments_are_of_the_full_sample_cycle(self, mixed):
        res = mixed.bp.fit("hp", log=["gdp"])
        table, cycle = res.moments(start="1984", end="2007Q4"), res.cycle["1984":"2007"]
        close(table["std"], cycle.std())
        close(table["corr(+1)"], cycle.shift(-1).corrwith(cycle["gdp"]))

    def test_plots(self, gdp):
        res, window = gdp.bp.fit("hp", log=True), {"start": "2005", "end": "2012Q2"}
        both, past = gdp.bp.compare(["cf"], log=True), res.revisions("2000")
        for ax, shown in (
            (res.plot(**window).axes[1], res.cycle),
            (both.plot(**window).axes[0], both.cycles["cf"]),
            (past.plot(**window).axes[0], past.final),
        ):
            close(ax.lines[0].get_ydata(), shown["2005":"2012Q2"])

    def test_an_empty_window(self, gdp):
        with pytest.raises(ValueError, match="No data lie from start='2030'"):
            gdp.bp.fit("hp").moments(start="2030")


class TestSideBySide:
    @pytest.fixture(scope="class")
    @staticmethod
    def three():
        gdp = tsf.datasets.us_quarterly()["gdp"]["1980":]
        options = {"log": True, "exclude": PANDEMIC}
        alone = {
            "hp": gdp.bp.fit("hp", extend="ar", **options),
            "cf": gdp.bp.fit("cf", extend="ar", **options),
            "hamilton": gdp.bp.fit("hamilton", **options),
        }
        return gdp.bp.compare(list(alone), lamb=1600, extend="ar", **options), alone

    def test_each_filter_gives_what_it_gives_alone(self, three):
        found, alone = three
        columns = "date cycle lower upper rms_revision mean_revision"
        assert list(found.latest) == columns.split()
        for name, res in alone.items():
            close(found.trends[name], res.trend)
            row, past = found.latest.loc[name], res.revisions().table.iloc[0]
            assert str(row["date"]) == "2022Q3"
            ends = [np.nan] * 2 if name == "hamilton" else res.conf_int(0.1).iloc[-1]
            expected = [res.cycle.iloc[-1], *ends, past["rms"], past["mean"]]
            close(row.iloc[1:].astype(float), expected)
        assert "extend is left out for hamilton" in words(found.summary())

    def test_the_report_opens_with_the_latest_gaps(self, three, tmp_path):
        found, alone = three
        found.save_report(tmp_path / "three.html")
        first = (tmp_path / "three.html").read_text("utf-8").partition("<img")[0]
        row, level = found.latest.loc["hp"], alone["hp"].trend_level.iloc[-1]
        for text in (f"{row['lower']:.2f} to {row['upper']:.2f}", f"{level:,.0f}"):
            assert text in first

    def test_the_latest_value_of_bk_has_its_own_date(self, gdp):
        row = gdp.bp.compare(["bk"], log=True).latest.iloc[0]
        assert str(row["date"]) == "2019Q3"
        assert np.isnan(row["rms_revision"])

    def test_a_band_pass_hp_is_labelled_so(self, gdp):
        found = gdp.bp.compare(["hp", "cf"], log=True)
        assert list(found.cycles) == ["hp", "cf"]
        label = "hp (band-pass, 6 to 32 obs.)"
        assert found.plot().axes[0].lines[0].get_label() == label
        assert label in words(found.summary())


class TestConcordance:
    @staticmethod
    def states(turns, dates):
        """1 from the date after a trough through the next peak."""
        marks = pd.Series(np.nan, dates)
        marks[turns.peaks], marks[turns.troughs] = 1.0, 0.0
        return marks.bfill().fillna(1 - marks.dropna().iloc[-1])

    def test_against_the_formula(self, us):
        one, other = us["gdp"], us["investment"]["1960":"2015"]
        turns = tsf.turning_points(one), tsf.turning_points(other)
        x = self.states(turns[0], one.index)[other.index].to_numpy()
        y = self.states(turns[1], other.index).to_numpy()
        n, dx, dy = len(x), x - x.mean(), y - y.mean()
        gammas = [
            (dx[j:] @ dx[: n - j]) * (dy[j:] @ dy[: n - j]) / n**2 for j in range(7)
        ]
        variance = gammas[0] + 2 * sum((1 - j / 7) * gammas[j] for j in range(1, 7))
        t = dx @ dy / n / np.sqrt(variance / n)
        found = turns[0].concordance(turns[1])
        assert list(found.index) == ["index", "expected", "correlation", "t", "pvalue"]
        expected = x.mean() * y.mean() + (1 - x.mean()) * (1 - y.mean())
        close(found.iloc[:4], [(x == y).mean(), expected, np.corrcoef(x, y)[0, 1], t])

    def test_unrelated_series_are_rejected_at_the_stated_rate(self):
        turns = [tsf.turning_points(y) for y in walk(200, 600).T]
        pairs = zip(turns[::2], turns[1::2], strict=True)
        rejected = np.mean([a.concordance(b)["pvalue"] < 0.05 for a, b in pairs])
        assert 0.02 < rejected < 0.08

    def test_turning_points_shade_a_figure(self, gdp):
        turns = tsf.turning_points(gdp)
        figure = gdp.bp.fit("hp", log=True).plot(recessions=turns)
        assert len(figure.axes[1].patches) == len(turns.troughs)
