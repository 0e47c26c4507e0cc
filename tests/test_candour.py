"""Summaries that do not flatter, panels that go on, and limits that hold."""

import csv
import io
import re

import numpy as np
import pandas as pd
import pytest
from dense import close, quarterly, walk, words
from scipy.signal import lfilter
from statsmodels.iolib.table import SimpleTable

import tsfilters as tsf


def leakage(res):
    return float(re.search(r"Leakage: ([\d.]+)%", words(res.summary()))[1])


class TestSummaries:
    @pytest.mark.parametrize(
        ("name", "least", "most"),
        [
            ("dft", 1, 3),
            ("bk", 15, 19),
            ("cf", 0.5, 2),
            ("hp", 6, 8),
            ("hamilton", 40, 70),
        ],
    )
    def test_leakage_is_for_the_series_itself(self, download, name, least, most):
        res = download("fred_new_GDPC1.csv").bp.fit(name, log=True)
        assert least <= leakage(res) <= most
        assert re.search(r"from outside \d+ to [\d.]+ obs", words(res.summary()))

    def test_leakage_is_what_a_long_sample_shows(self):
        shocks = np.random.default_rng(0).normal(size=200_000)
        res = tsf.BKFilter(lfilter([1], [1, -0.4], shocks).cumsum()).fit()
        power = abs(np.fft.rfft(res.cycle[12:-12])) ** 2
        f = np.fft.rfftfreq(len(shocks) - 24)
        outside = power[(f < 1 / 32) | (f > 1 / 6)].sum() / power.sum()
        close(leakage(res), 100 * outside, 0.7)

    @pytest.mark.parametrize("name", ["dft", "hw"])
    def test_the_padded_value_stands_beside_a_biased_one(self, gdp, name, tmp_path):
        res = gdp.bp.fit(name, log=True)
        padded = gdp.bp.fit(name, log=True, extend="ar")
        values = [f"{r.cycle.iloc[-1]:.3f}" for r in (res, padded)]
        assert "2022Q3 {} {}".format(*values) in words(res.summary())
        assert "With padding" not in words(padded.summary())
        res.save_report(tmp_path / "report.html")
        first = (tmp_path / "report.html").read_text("utf-8").partition("<img")[0]
        values = [f"{r.cycle.iloc[-1]:.2f}" for r in (res, padded)]
        for value in (*values, f"{res.revisions().table['mean'].iloc[0]:.3f}"):
            assert f"<td>{value}</td>" in first

    def test_revisions_on_a_short_sample_come_with_a_caveat(self, gdp, tmp_path):
        gdp["2015":"2019"].bp.fit("hp", log=True).save_report(tmp_path / "report.html")
        assert "rest on only 10 dates" in (tmp_path / "report.html").read_text("utf-8")

    def test_the_latest_value_has_its_date(self, gdp):
        res = gdp.bp.fit("bk", log=True)
        assert f"2019Q3 {res.cycle['2019Q3']:.3f}" in words(res.summary())

    def test_the_method_gives_lambda_and_one_sided_zeros_are_noted(self, gdp, tmp_path):
        res = gdp["2000":].bp.fit("hp", lamb=677, one_sided=True)
        assert "zero by construction" in words(res.summary())
        res.save_report(tmp_path / "report.html")
        page = (tmp_path / "report.html").read_text("utf-8")
        assert "Lambda: 677" in re.search("<h2>Method</h2>\n<p>(.*)</p>", page)[1]


class TestPanels:
    @pytest.fixture
    def wide(self):
        full = quarterly(walk(60))
        sparse = full.where(np.arange(60) % 3 == 0)
        columns = {"a": full, "short": full[:2], "sparse": sparse, "b": full[9:] ** 2}
        return pd.DataFrame(columns).assign(empty=np.nan)

    def test_unusable_units_are_left_nan_with_one_warning(self, wide):
        message = "3 of 5 series .* 'short', 'sparse', 'empty'"
        with pytest.warns(tsf.FilterWarning, match=message) as caught:
            found = wide.bp.hp()
        assert [w.filename for w in caught] == [__file__]
        assert found.count().tolist() == [60, 0, 0, 51, 0]
        close(found["b"], wide["b"].bp.hp())

    def test_they_are_refused_on_request_or_if_none_is_usable(self, wide):
        with pytest.raises(ValueError, match="'short' has 2 observations"):
            wide.bp.hp(missing="raise")
        with pytest.raises(ValueError, match="'short' has 2 observations"):
            wide[["short", "sparse"]].bp.hp()

    def test_a_short_unit_does_not_stop_the_intervals(self, gdp):
        res = pd.concat({"US": gdp, "new": gdp[-6:]}).bp.fit("hp", log=True)
        with pytest.warns(tsf.FilterWarning, match="1 of 2 series get no interval"):
            found, _ = res.conf_int(), res.plot(alpha=0.1)
        assert found.loc["new"].isna().all(axis=None)
        close(found.loc["US"], gdp.bp.fit("hp", log=True).conf_int())

    def test_the_world_bank_file(self, download):
        data = download("worldbank_wdi_gdp.csv")
        with pytest.warns(tsf.FilterWarning) as caught:
            found = data.bp.hp(log=True)
        assert sum("cannot be filtered" in str(w.message) for w in caught) == 1
        assert found.count().gt(0).mean() > 0.9

    def test_one_units_cycle_is_a_reference_for_all(self):
        units = {
            "USA": quarterly(walk(60)),
            "DEU": quarterly(walk(50, seed=1), "1984Q1"),
        }
        long = pd.concat(units, names=["country", "date"]).reset_index()
        res = long.bp.fit("hp", by="country")
        cycles = {name: y.bp.hp() for name, y in units.items()}
        expected = [cycles[name].corr(cycles["USA"]) for name in sorted(units)]
        own_rows = res.cycle.loc[long["country"] == "USA", "y"]
        for reference in (cycles["USA"], res["USA"].cycle, own_rows):
            with pytest.warns(tsf.FilterWarning, match="relative_std"):
                found = res.moments(reference)
            close(found["corr(0)"].sort_index(), expected)


class TestLimits:
    def test_many_frequencies_on_a_long_series(self):
        res = tsf.CFFilter(walk(20_000)).fit()
        f = np.linspace(0, 0.5, 20_000)
        direct = np.exp(2j * np.pi * np.outer(f[::999], np.arange(20_000) - 10_000))
        close(res.response(f)[::999], direct @ res.weights(10_000))

    def test_hopeless_sizes_are_refused(self):
        with pytest.raises(ValueError, match="Ask for 99 or fewer"):
            tsf.HPFilter(walk(100)).fit().moments(lags=10**7)
        with pytest.raises(ValueError, match="too much memory or time"):
            tsf.hamilton(walk(50_000), 2, 20_000)


class TestFilesAndTables:
    @pytest.fixture
    def res(self):
        data = pd.DataFrame(walk(40, 2), quarterly(walk(40)).index, ["=1+1", "a_b"])
        return data.bp.fit("hp")

    @pytest.mark.parametrize("name", ["data.csv", "notes", "locked.html"])
    def test_a_report_replaces_no_other_file(self, res, tmp_path, name):
        path = tmp_path / name
        path.write_text("date,gdp")
        if name == "locked.html":
            path.chmod(0o444)
        for source in (res, res["a_b"].observed.bp.compare()):
            with pytest.raises(ValueError, match=r"ends in \.html|is read-only"):
                source.save_report(path)
        assert path.read_text() == "date,gdp"

    def test_csv_holds_no_formula(self, res):
        for table in (res.moments(), res.revisions().table, res.moments().T.round(2)):
            cells = [c for row in csv.reader(io.StringIO(table.to_csv())) for c in row]
            assert "'=1+1" in cells
            assert "=1+1" not in cells
        back = pd.read_csv(io.StringIO(res.moments().to_csv()), index_col=0)
        close(back, res.moments(), 1e-15)
        assert res.moments().T.to_csv(columns=["=1+1"]).startswith(",'=1+1")

    @pytest.mark.parametrize("columns", [None, ["corr(+1)", "relative_std", "std"]])
    def test_latex_formatters_find_their_columns(self, res, columns):
        table = res.moments().rename(columns={"autocorr": "rho_1"})
        formatters = {"relative_std": "R{:.4f}".format, "corr(+1)": "C{:.1f}".format}
        text = table.to_latex(formatters=formatters, columns=columns)
        row = table.loc["a_b"]
        for cell in (f"R{row['relative_std']:.4f}", f"C{row['corr(+1)']:.1f}"):
            assert f"& {cell} " in text
        assert f"& {row['std']:.2f} " in text

    @pytest.mark.parametrize("labels", [{}, {"headers": ["x", "y"], "stubs": ["row"]}])
    def test_a_table_of_statsmodels_can_be_appended(self, res, labels):
        summary = res.summary()
        summary.tables.append(SimpleTable([["<b>", 2.5]], title="Mine", **labels))
        assert re.search("Mine .*<b> 2.5", words(summary.as_text()))
        assert "&lt;b&gt;" in summary.as_html()
        assert r"\textless{}b" in summary.as_latex()
        assert "<b>,2.5" in summary.as_csv()


def test_turning_points_tell_of_seasons_and_of_a_fall_too_brief_to_count(gdp):
    jobs = tsf.datasets.us_monthly()["payrolls"]
    assert re.search(
        "extreme fall in .*2020-04", words(tsf.turning_points(jobs).summary())
    )
    unadjusted = gdp * (1 + gdp.index.quarter / 50)
    assert "seasonal pattern" in words(tsf.turning_points(unadjusted).summary())
    assert "Notes" not in words(tsf.turning_points(gdp).summary())
