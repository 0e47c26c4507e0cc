"""Structural breaks in the level: the step goes to the trend, and not to the cycle."""

import dense
import numpy as np
import pandas as pd
import pytest
from dense import MODELS, VARIANTS, close, quarterly, walk, words
from hypothesis import given
from hypothesis import strategies as st

import tsfilters as tsf
from tsfilters.cli.run import main

US = tsf.datasets.us_quarterly().loc["1990":"2019"]
GDP = US["gdp"]
LATER = GDP.index >= "2010Q1"
SHIFTED = GDP * np.where(LATER, 1.25, 1)
Y = 100 * np.log(SHIFTED)
EVERY = VARIANTS | MODELS | {"uc": ("uc", {"method": "calibrated"})}
del EVERY["uc one"]


def steps(y, positions):
    """The change at each break less the mean of the other changes, from then on."""
    changes, path = np.diff(y), np.zeros(len(y))
    mean = np.delete(changes, np.subtract(positions, 1)).mean()
    for t in positions:
        path[t:] += changes[t - 1] - mean
    return path


@pytest.mark.parametrize(("name", "options"), EVERY.values(), ids=list(EVERY))
def test_the_step_is_removed_and_put_back(name, options):
    path = steps(Y.to_numpy(), [80])
    res = Y.bp.fit(name, breaks="2010Q1", **options)
    plain = (Y - path).bp.fit(name, **options)
    holder = "cycle" if options.get("high") == np.inf else "trend"
    for part in ("trend", "cycle", "noise"):
        expected = getattr(plain, part) + (path if part == holder else 0)
        close(getattr(res, part), expected, 1e-7)


@given(st.sets(st.integers(1, 59), min_size=1, max_size=3), st.integers(0, 99))
def test_any_breaks_match_the_dense_formula(positions, seed):
    y, positions = walk(60, seed=seed), sorted(positions)
    expected = dense.hp(y - steps(y, positions), 1600)
    close(tsf.hp(y, breaks=positions), expected)


@pytest.mark.parametrize("name", ["hp", "cf", "dft", "hamilton", "bn"])
def test_the_cycle_without_the_shift_comes_back(name):
    found = SHIFTED.bp.fit(name, log=True, breaks="2010Q1").cycle
    close(found, GDP.bp.fit(name, log=True).cycle, 0.1)


def test_it_is_the_estimate_of_after_in_a_formula():
    data = US.assign(gdp=SHIFTED)
    options = {"log": True, "exclude": slice("2009Q3", "2010Q1")}
    for terms in ("1", "season", "t + season", "t + unemployment"):
        model = tsf.HPFilter.from_formula
        after = model(f"gdp ~ {terms} + after('2009Q4')", data, **options).fit()
        res = model(f"gdp ~ {terms}", data, breaks="2010Q1", **options).fit()
        if terms != "t + season":  # Its seasons come from the levels.
            close(res.cycle, after.cycle)
        step = res.regression.params["break[2010Q1]"]
        close(step, after.regression.params["after('2009Q4')"])


def test_ireland(shared):
    table = pd.read_csv(shared / "countries" / "quarterly.csv")
    panel = table.query("'1995' <= date < '2020'").set_index(["country", "date"])["gdp"]
    cycle = panel.bp.hp(log=True, breaks={"IRL": "2015Q1"})
    close(cycle["IRL"][["2014Q4", "2015Q1"]], [2.39, 2.45], 0.005)
    close(cycle["DEU"], panel["DEU"].bp.hp(log=True))


def test_a_mapping_names_columns_units_or_both():
    wide = pd.DataFrame({"a": SHIFTED, "b": SHIFTED})
    mended, plain = SHIFTED.bp.hp(breaks="2010Q1"), SHIFTED.bp.hp()
    close(wide.bp.hp(breaks={"b": "2010Q1"}), np.c_[plain, mended])
    panel = pd.concat({"X": wide, "Y": wide})
    res = panel.bp.fit("hp", breaks={"X": ["2010Q1"], ("a", "Y"): "2010Q1"})
    close(res.cycle.loc["X"], np.c_[mended, mended])
    close(res.cycle.loc["Y"], np.c_[mended, plain])
    close(res["a", "Y"].trend, SHIFTED - mended)


def test_a_series_that_starts_later_is_passed_over():
    wide = pd.DataFrame({"a": SHIFTED, "late": SHIFTED["2010Q1":]})
    close(wide.bp.hp(breaks="2010Q1")["late"].dropna(), SHIFTED["2010":].bp.hp())


def test_a_break_in_a_gap():
    y = quarterly(np.arange(40.0) + 10 * (np.arange(40) >= 20))
    cycle = y.drop(y.index[19:22]).bp.hp(breaks="1985Q1", missing="interpolate")
    close(cycle, 0)


def test_in_real_time_a_break_counts_once_its_date_has_come():
    found = Y.bp.fit("hp", breaks="2010Q1").revisions("2009Q1").realtime
    close(found["2009Q4"], dense.hp(Y[:"2009Q4"].to_numpy(), 1600)[-1])
    known = Y[:"2011Q1"].to_numpy()
    close(found["2011Q1"], dense.hp(known - steps(known, [80]), 1600)[-1])


def test_judgement_is_on_the_level_with_its_step():
    level = {"2005Q1": 14_500, "2015Q1": 21_500}
    res = SHIFTED.bp.fit("hp", log=True, breaks="2010Q1", level=level)
    close(res.trend_level[list(level)], list(level.values()), 1e-6)


def test_the_step_is_not_growth():
    res = SHIFTED.bp.fit("uc", method="calibrated", log=True, breaks="2010Q1")
    assert res.growth.between(0, 5).all()


def test_summaries_figures_and_the_command_line_show_it(tmp_path, capsys):
    res = Y.bp.fit("hp", breaks="2010Q1")
    step = f"Breaks: {steps(Y.to_numpy(), [80])[-1]:+.4g} at 2010Q1"
    assert step in words(res.summary())
    both = Y.bp.compare(["hp", "cf"], breaks="2010Q1")
    close(both.cycles["cf"], Y.bp.cf(breaks="2010Q1"))
    for figure in (res.plot(), both.plot(), res.revisions().plot()):
        (line,) = (x for x in figure.axes[-1].lines if x.get_label() == "Break")
        assert line.get_xdata()[0] == np.datetime64("2010-01-01")
    SHIFTED.to_csv(tmp_path / "gdp.csv")
    assert main([str(tmp_path / "gdp.csv"), "--log"]) == 0
    assert "pass --breaks 2010Q1" in words(capsys.readouterr().out)
    assert main([str(tmp_path / "gdp.csv"), "--log", "--breaks", "2010Q1"]) == 0
    assert step in words(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("breaks", "message"),
    [
        ("2030Q1", "outside the sample, which runs from 1990Q1 to 2019Q4"),
        ("1980Q1", "outside the sample"),
        ("1990Q1", "is the first date of the series"),
        ({"gpd": "2010Q1"}, "no series 'gpd'. Did you mean 'gdp'"),
        ("soon", "is not a date"),
        ("2009-10", "is not a date"),
        (slice("2010Q1", "2011Q1"), "not a slice"),
        (pd.Series({"gdp": "2010Q1"}), "not a Series"),
    ],
)
def test_bad_breaks(breaks, message):
    with pytest.raises((ValueError, TypeError), match=message):
        US[["gdp", "hours"]].bp.hp(breaks=breaks)


def test_a_break_needs_usable_dates_on_both_sides():
    with pytest.raises(ValueError, match="only excluded dates on one side"):
        GDP.bp.hp(breaks="2018Q1", exclude=slice("2018Q1", None))
