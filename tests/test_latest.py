"""The latest value, and what a report or a summary puts first."""

import csv
import html
import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from dense import MODELS, VARIANTS, close, quarterly, walk, words
from matplotlib import font_manager

import tsfilters as tsf
from tsfilters.display import latest

US = tsf.datasets.us_quarterly()
GDP = US.loc["1985":"2019", "gdp"]
EVERY = VARIANTS | MODELS | {"uc": ("uc", {"method": "calibrated"})}
del EVERY["uc one"]


def report(res, tmp_path):
    """Return the text of a report, with [figure] in place of each figure."""
    res.save_report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8").partition("<body>")[2]
    page = re.sub("<img[^>]*>", "[figure]", page)
    return words(html.unescape(re.sub("<[^>]*>", " ", page)))


@pytest.mark.parametrize(("name", "options"), EVERY.values(), ids=list(EVERY))
def test_latest_is_the_last_row_of_the_cycle_and_its_interval(name, options):
    res = GDP.bp.fit(name, log=True, exclude="2019Q4", **options)
    date = res.cycle[:-1].last_valid_index()
    try:
        interval = res.conf_int(0.1).loc[date].tolist()
    except ValueError:
        interval = [np.nan, np.nan]
    assert list(res.latest) == ["date", "cycle", "lower", "upper"]
    assert res.latest.loc["gdp", "date"] == date
    close(res.latest.iloc[0, 1:].astype(float), [res.cycle[date], *interval])


def test_latest_has_a_row_for_each_unit():
    long = pd.concat({"A": GDP, "B": GDP[:-3]}, names=["country", "date"]).reset_index()
    found = long.bp.fit("hp", by="country").latest
    assert found.index.name == "country"
    assert found["date"].astype(str).to_dict() == {"A": "2019Q4", "B": "2019Q1"}
    close(found["cycle"], [GDP.bp.hp().iloc[-1], GDP[:-3].bp.hp().iloc[-1]])


def test_the_report_of_a_model_opens_with_its_numbers(tmp_path):
    rate = US["unemployment"]
    res = GDP.bp.fit("uc", method="calibrated", log=True, unemployment=rate)
    lower, upper = res.conf_int(0.1).iloc[-1]
    assert (
        f"In 2019Q4 the gap of gdp stood at {res.cycle.iloc[-1]:+.1f}% of potential "
        f"output, with a 90% interval from {lower:+.1f}% to {upper:+.1f}%, so that its "
        "sign is uncertain. Potential output, the trend, was "
        f"{res.trend_level.iloc[-1]:,.0f}, and was growing by "
        f"{res.growth.iloc[-1]:.1f}% a year. The natural rate of unemployment was "
        f"{res.natural_rate.iloc[-1]:.1f}%."
    ) in report(res, tmp_path)[:500]


def test_the_report_of_a_panel_opens_with_every_unit(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig",
        lambda figure, *_, **__: drawn.extend(a.get_title("left") for a in figure.axes),
    )
    units = {f"U{i:02}": quarterly(walk(24, seed=i)) for i in range(26)}
    res = pd.concat(units).bp.fit("hamilton", p=0)
    monkeypatch.setattr("tsfilters.display.fit_report.MAX_MULTIPLES", 25)
    text = report(res, tmp_path)
    for unit, y in units.items():
        assert f"{unit} 1985Q4 " in text.partition("Cycles")[0]
        close(res.latest.loc[unit, "cycle"], y.iloc[-1] - y.iloc[-9])
    assert drawn[:25] == list(units)[:25]
    assert "The figures show the first 25 of 26 series" in text


def test_what_invalidates_a_result_stands_first(tmp_path, monkeypatch):
    monkeypatch.setattr(latest, "REFIT_SECONDS", 1e-9)
    y = quarterly(walk(80) + 3 * np.sin(2 * np.pi * np.arange(80) / 12))
    with pytest.warns(tsf.FilterWarning, match="finds no business cycle"):
        res, both = y.bp.fit("uc"), y.bp.compare(["hp", "uc"])
    summary = res.summary()
    forms = [summary.as_text(), summary.as_html(), summary.as_latex(), summary.as_csv()]
    for text in map(words, [*forms, both.summary()]):
        assert (
            text.index("WARNING")
            < text.index("no business cycle")
            < text.index("Sample")
        )
        assert text.count("no business cycle") == 1
    for text in (report(res, tmp_path), report(both, tmp_path)):
        assert text.index("no business cycle") < text.index("The latest value")
        assert text.count("see above") == 1
        assert "stood at" not in text


def test_zero_revisions_come_with_their_meaning(tmp_path):
    res = GDP.bp.fit("hp", log=True, one_sided=True)
    text = report(res, tmp_path).partition("[figure]")[0]
    assert "gdp none, by construction" in text
    assert "0.000" not in text
    for shown in (text, words(res.revisions().summary())):
        assert "do not show that the latest value is right" in shown


def test_a_report_thins_its_refits_and_says_so(tmp_path, monkeypatch):
    res = GDP.bp.fit("hp", log=True)
    whole = res.revisions()
    cost = res.model._pipeline.kernel.cost(90)
    monkeypatch.setattr(latest, "REFIT_SECONDS", 34 * cost)
    revisions = (whole.final - whole.realtime).dropna()[::-3]
    text = report(res, tmp_path)
    assert f"gdp {np.sqrt((revisions**2).mean()):.3f} " in text
    assert f"{revisions.index[-1]} to 2019Q4, 1 in 3" in text
    assert res.revisions().realtime.count() == 100


@pytest.mark.parametrize("has_font", [True, False])
def test_names_in_other_scripts(has_font, monkeypatch):
    # matplotlib's own STIX font has the first name's letters, and its default has not.
    manager = font_manager.fontManager
    own = [font for font in manager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    name = "\N{MATHEMATICAL BOLD CAPITAL A}" if has_font else "国内生产总值"
    res = pd.DataFrame({name: GDP, name * 2: GDP}).bp.fit("hp")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = res.plot()
        figure.savefig(io.BytesIO())
    messages = [str(w.message) for w in caught if issubclass(w.category, UserWarning)]
    assert len(messages) == (0 if has_font else 1)
    assert (figure.axes[0].get_title("left") == name) == has_font


def test_no_table_writes_a_name_as_a_formula():
    data = pd.DataFrame({"=1+1": GDP, "b": GDP})
    res = data.bp.fit("uc", method="calibrated")
    both = GDP.bp.compare({"=1+1": "hp"})
    for table in (
        res.params,
        res.bse,
        res.to_frame(),
        res.conf_int(),
        res.latest,
        both.cycles,
    ):
        cells = [
            cell for row in csv.reader(io.StringIO(table.to_csv())) for cell in row
        ]
        assert "'=1+1" in cells
        assert "=1+1" not in cells
    assert type(res["b"].to_frame()) is pd.DataFrame
