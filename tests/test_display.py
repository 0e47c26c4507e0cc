"""Summaries, figures and the report."""

import csv
import io
import pickle
import re
import sys
from html.parser import HTMLParser

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from dense import NAMES, close, quarterly, walk
from statsmodels.iolib.summary import Summary

import tsfilters as tsf

NASTY = [
    "=1+1",
    "<script>alert(1)</script>",
    r"$x_1$ & \frac{",
    '[a,"b"]~^%#',
    "_hidden",
]


@pytest.fixture
def nasty():
    return pd.DataFrame(walk(60, 5), quarterly(walk(60)).index, NASTY).bp.fit("hp")


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def words(res):
    return " ".join(str(res.summary()).split())


def test_the_summary_holds_what_a_referee_asks(gdp):
    res = gdp.bp.fit("bk", log=True)
    assert isinstance(res.summary(), Summary)
    assert max(map(len, res.summary().as_text().splitlines())) == 78
    for expected in (
        "1947Q1 to 2022Q3, 303 obs.",
        "6 to 32 obs. (1.5 to 8 years)",
        "K = 12 obs. (3 years)",
        "12 at the start, 12 at the end",
        f"gdp 279 {res.cycle.std():.3f} {res.cycle.min():.3f} {res.cycle.max():.3f}",
        f"{res.cycle.autocorr():.3f}",
        "K='auto' gives 16",
    ):
        assert expected in words(res)
    assert res.summary()._repr_html_() == res.summary().as_html()
    assert str(pickle.loads(pickle.dumps(res.summary()))) == str(res.summary())


def test_the_dominant_period():
    assert "15.0 (3.8y)" in words(
        tsf.HPFilter(tsf.datasets.two_cycles(amp1=0).series, freq="Q").fit()
    )


@pytest.mark.parametrize(
    ("note", "name", "doubtful", "sound"),
    [
        ("jump distorts the cycle", "dft", {"detrend": None}, {}),
        (
            "jump distorts the cycle",
            "hw",
            {"detrend": "linear"},
            {"detrend": "linear", "extend": 1},
        ),
        ("lets drift through", "cf", {"detrend": None}, {}),
        ("With log=True", "hp", {"log": False}, {}),
        ("Ravn-Uhlig lambda is 1600", "hp", {"lamb": 100}, {"lamb": 1000}),
        ("fewer than two", "cf", {"high": 200}, {}),
        ("Later data: not used", "hp", {"one_sided": True}, {}),
        ("not real time", "hamilton", {}, {"p": 0}),
    ],
)
def test_notes(us, note, name, doubtful, sound):
    y = us["cpi"] if "linear" in doubtful.values() else us["gdp"]
    y = y * np.exp(np.arange(303) > 280) ** 0.2 if name == "hw" else y
    assert note in words(y.bp.fit(name, **{"log": True} | doubtful))
    assert note not in words(y.bp.fit(name, **{"log": True} | sound))


def test_undated_data_are_said_to_be_so():
    assert "undated, so any defaults are quarterly" in words(
        tsf.HPFilter(walk(99)).fit()
    )


def test_names_stay_text_in_html(nasty):
    for markup in (nasty.summary().as_html(), nasty.summary().tables[1].as_html()):
        page = Page(markup)
        assert "script" not in page.tags
        assert set(NASTY) <= set(page.texts)


def test_names_stay_text_in_csv(nasty):
    firsts = [row[0] for row in csv.reader(io.StringIO(nasty.summary().as_csv()))]
    assert {"'=1+1", *NASTY[1:]} <= set(firsts)


def test_names_stay_text_in_latex(nasty):
    for latex in (nasty.summary().as_latex(), nasty.moments().round(1).to_latex()):
        assert r"\$x\_1\$ \& \textbackslash{}frac\{" in latex
        assert r"\textless{}script\textgreater{}" in latex
        assert r'{[}a,"b"{]}\textasciitilde{}\textasciicircum{}\%\#' in latex
        assert not re.search(r"(?<!\\)[_$%#]", latex)
    assert list(nasty.moments().index) == NASTY


def test_wide_latex_tables_group_the_correlations(us):
    table = us.bp.fit("hp", log=True).moments()
    assert r"\multicolumn{9}{c}{corr}" in table.to_latex()
    assert "corr(-4)" in table


def test_names_stay_text_in_figures(nasty):
    single = nasty[NASTY[2]]
    compared = single.observed.bp.compare(dict.fromkeys(NASTY, "hp")).plot()
    for figure in (nasty.plot(), nasty.plot_spectrum(), single.plot(), compared):
        figure.canvas.draw()  # Unescaped, the name would be bad mathematics.
        texts = [t.get_text() for t in figure.findobj(plt.Text)]
        assert any(r"\$x_1\$" in text for text in texts)
    assert len(compared.legends[0].texts) == len(NASTY)


def test_the_decomposition_shows_the_results(gdp):
    res = gdp.bp.fit("cf", log=True)
    level, cycle, noise = res.plot(recessions=True, alpha=0.1).axes
    for line, part in zip(
        [*level.lines, cycle.lines[0], noise.lines[0]],
        [gdp, np.exp(res.trend / 100), res.cycle, res.noise],
        strict=True,
    ):
        close(line.get_ydata(), part)
    assert level.get_yscale() == "log"
    assert cycle.lines[0].get_xdata()[0] == np.datetime64("1947-01-01")
    assert (cycle.get_ylabel(), len(cycle.patches)) == ("Percent", 12)
    band = cycle.collections[0].get_paths()[0].vertices[:, 1]
    close(band.max(), res.conf_int(0.1)["upper"].max())


@pytest.mark.parametrize("name", NAMES)
def test_every_filter_plots(name):
    res = tsf.datasets.us_monthly()[:150][["cpi", "payrolls"]].bp.fit(name, log=True)
    assert len(res.plot().axes) == 4
    assert len(res.plot_spectrum().axes) == 2
    gain = res.plot_response().axes[0]
    close(gain.lines[2].get_ydata(), res.gain[1:])
    mesh = res.plot_surface("gain").axes[0].collections[0]
    close(
        np.ma.filled(mesh.get_array(), np.nan).ravel(),
        res.surface("gain").to_numpy()[:, 1:].ravel(),
    )


@pytest.mark.parametrize("kind", ["weights", "phase", "shift"])
def test_undated_low_pass_figures_draw(kind):
    res = tsf.CFFilter(walk(50), 8, np.inf).fit()
    for figure in (
        res.plot_surface(kind),
        res.plot(alpha=0.1),
        res.plot_response(at=-1),
        res.plot_spectrum(),
    ):
        figure.canvas.draw()
        assert figure.axes[0].get_ylabel()


def test_plots_refuse(monkeypatch):
    with pytest.raises(ValueError, match="at most 12 series"):
        tsf.HPFilter(walk(30, 13)).fit().plot()
    res = tsf.HPFilter(walk(30)).fit()
    with pytest.raises(ValueError, match="no dates"):
        res.plot(recessions=True)
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match=r"tsfilters\[plot\]"):
        res.plot()


def test_the_report(nasty, tmp_path):
    nasty.save_report(tmp_path / "report.html")
    markup = (tmp_path / "report.html").read_text(encoding="utf-8")
    page, first = Page(markup), nasty[NASTY[0]]
    assert "script" not in page.tags
    assert [link[:22] for link in page.links] == ["data:image/png;base64,"] * 3
    lower, upper = first.conf_int(0.1).iloc[-1]
    assert {
        *NASTY,
        f"{lower:.2f} to {upper:.2f}",
        f"{first.revisions().table['rms'].item():.3f}",
    } <= set(page.texts)
    assert "Hodrick, R. J." in markup
    assert not plt.get_fignums()
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]


@pytest.mark.parametrize(
    ("name", "text"),
    [("bk", "stops short of the last date"), ("hamilton", "There is no interval")],
)
def test_the_report_says_what_it_lacks(name, text, tmp_path):
    quarterly(walk(60)).bp.fit(name).save_report(tmp_path / "report.html")
    assert text in (tmp_path / "report.html").read_text(encoding="utf-8")
