"""A request that results cannot meet names one that they can, which gives the truth."""

import io

import numpy as np
import pandas as pd
import pytest
from dense import bk, cf, close, hp, hp_matrix, less_drift, quarterly, walk
from matplotlib import font_manager
from remedies import LOG_TRUTH, LOGS, TRUTH, Y, advises, each, option_in

import tsfilters as tsf
from tsfilters.analysis import intervals, real_time, response
from tsfilters.display import latest

X = quarterly(walk(80, seed=1))
TABLE = pd.DataFrame({"y": Y, "x": X})
RES, BOTH = Y.bp.fit("hp"), TABLE.bp.fit("hp")
PANEL = pd.concat({"A": Y, "B": X})
VINTAGES = pd.DataFrame({str(end): Y[:end] for end in Y.index[-3:]})
JUDGED = Y.bp.fit("hp", level={"1990Q1": 110})
WEIGHTS = hp_matrix(80, 1600)[40]
REAL_TIME = [hp(Y.to_numpy()[:n], 1600)[-1] for n in (78, 79, 80)]
CORRELATION = np.corrcoef(TRUTH, hp(X.to_numpy(), 1600))[0, 1]


def ratio_of_stds(**options):
    table = (
        TABLE.assign(x=X["1990":], y=Y + 3 * TRUTH * (Y.index.year < 1990))
        .bp.fit("hp")
        .moments("y", **options)
    )
    return (
        table.loc["x", "relative_std"] * table.loc["y", "std"] / table.loc["x", "std"]
    )


def correlation(res, reference):
    return res.moments(reference)["corr(0)"].iloc[0]


def middle(res):
    """Return the middle of the interval, which is the cycle."""
    return res.conf_int().mean(axis=1)


def fit(data):
    with pytest.warns(tsf.FilterWarning, match="left NaN"):
        return data.bp.fit("hp")


@each(
    [
        (
            lambda: BOTH["Y"],
            "Did you mean 'y'? Use one of",
            lambda: BOTH["y"].cycle,
            TRUTH,
        ),
        (
            lambda: TABLE.set_axis(["y", "y"], axis=1).bp.fit("hp")["y"],
            "Rename them",
            lambda: BOTH["y"].cycle,
            TRUTH,
        ),
        (
            lambda: PANEL.mask(PANEL.index.isin(["B"], level=0)).bp.fit("hp")["B"],
            "Choose another",
            lambda: (
                PANEL.mask(PANEL.index.isin(["B"], level=0)).bp.fit("hp")["A"].cycle
            ),
            TRUTH,
        ),
        (
            lambda: fit(TABLE.assign(y=Y[:2]))["y"],
            "Use a longer sample",
            lambda: BOTH["y"].cycle,
            TRUTH,
        ),
        (
            lambda: RES.weights("1990"),
            "Name one",
            lambda: RES.weights("1990Q1"),
            WEIGHTS,
        ),
        (
            lambda: RES.weights(80),
            "Give a position among them",
            lambda: RES.weights(40),
            WEIGHTS,
        ),
        (
            lambda: Y.bp.fit("bk").weights("1980Q1"),
            "Choose a date from 1983Q1 to 1996Q4",
            lambda: [Y.bp.fit("bk").weights(at) @ Y for at in ("1983Q1", "1996Q4")],
            bk(Y.to_numpy(), 6, 32, 12)[[12, -13]],
        ),
        (
            lambda: Y[:25].bp.fit("bk", exclude="1983Q1").weights(),
            "Use more data",
            lambda: Y.bp.fit("bk", exclude="1983Q1").weights() @ Y,
            bk(Y.to_numpy(), 6, 32, 12)[40],
        ),
        (
            lambda: RES.response([32]),
            "1 / period",
            lambda: abs(RES.response([1 / tsf.hp_cutoff(1600)])).round(1),
            0.5,
        ),
        (
            lambda: RES.response(["8Y"]),
            "must be numbers",
            lambda: RES.response([0, 0.5]).real.round(2),
            [0, 1],
        ),
        (ratio_of_stds, "pass start= and end=", lambda: ratio_of_stds(start="1990"), 1),
        (
            lambda: RES.moments(start="1995", end="1990"),
            "give dates in it, the earlier first",
            lambda: RES.moments(start="1990", end="1995")["std"],
            [TRUTH[40:64].std(ddof=1)],
        ),
        (
            lambda: RES.moments(lags=2000),
            "Ask for 79 or fewer",
            lambda: RES.moments(lags=79)["corr(0)"],
            1,
        ),
        (
            lambda: BOTH.moments("X"),
            "Did you mean 'x'?",
            lambda: correlation(BOTH, "x"),
            CORRELATION,
        ),
        (
            lambda: RES.moments(BOTH.cycle.add_prefix("gap_")),
            "Select one of its columns",
            lambda: correlation(RES, BOTH.cycle.add_prefix("gap_")["gap_x"]),
            CORRELATION,
        ),
        (
            lambda: RES.moments(PANEL.bp.hp()),
            "Select a unit",
            lambda: correlation(RES, PANEL.bp.hp()["B"]),
            CORRELATION,
        ),
        (
            lambda: RES.conf_int(90),
            "For 90%, use 0.1",
            lambda: RES.conf_int(0.1).iloc[-1],
            RES.latest.iloc[0, 2:].astype(float),
        ),
        (JUDGED.conf_int, "Fit without it", lambda: middle(RES), TRUTH),
        (
            Y[:7].bp.fit("hp").conf_int,
            "Use a longer sample",
            lambda: middle(RES),
            TRUTH,
        ),
        (
            lambda: TABLE.assign(x=X[:7]).bp.fit("hp").conf_int(),
            "1 of 2 series get no interval",
            lambda: middle(BOTH["y"]),
            TRUTH,
        ),
        (
            Y.bp.fit("hp", one_sided=True).conf_int,
            "use the two-sided HP filter",
            lambda: middle(RES),
            TRUTH,
        ),
        (
            lambda: Y.bp.fit("hamilton").conf_int(),
            "or the UC filter",
            lambda: middle(Y.bp.fit("uc", method="calibrated")).corr(RES.cycle).round(),
            1,
        ),
        (
            Y.bp.fit("boosted_hp").conf_int,
            "Use revisions()",
            lambda: Y.bp.fit("boosted_hp").revisions().realtime["1995Q1"],
            Y[:"1995Q1"].bp.boosted_hp().iloc[-1],
        ),
        (
            JUDGED.revisions,
            "Fit without it",
            lambda: RES.revisions().realtime[-3:],
            REAL_TIME,
        ),
        (
            lambda: RES.revisions("2005"),
            "Start earlier",
            lambda: RES.revisions("1999").realtime[-3:],
            REAL_TIME,
        ),
        (
            lambda: Y.bp.compare([("hp", {"lamb": 9})]),
            "make filters a dict",
            lambda: Y.bp.compare({"a": ("hp", {"lamb": 9})}).cycles["a"],
            hp(Y, 9),
        ),
        (
            lambda: Y.bp.compare({"a": ("hp", {"log": True})}),
            "to compare itself",
            lambda: Y.bp.compare("hp", log=True, lamb=9).cycles["hp"],
            hp(LOGS, 9),
        ),
        (
            lambda: Y.bp.compare({"a": {"lamb": 9}}),
            "Give a name, or (name, options)",
            lambda: Y.bp.compare({"a": ("hp", {"lamb": 9})}).cycles["a"],
            hp(Y, 9),
        ),
        (
            lambda: Y.bp.compare([]),
            "as in ('hp', 'cf')",
            lambda: Y.bp.compare(("hp", "cf")).cycles["cf"],
            cf(less_drift(Y.to_numpy()), 6, 32),
        ),
        (
            lambda: Y.bp.compare(["cf"], lamb=9),
            "or add a filter that has",
            lambda: Y.bp.compare(["cf", "hp"], lamb=9).cycles["hp"],
            hp(Y, 9),
        ),
        (
            lambda: Y.bp.compare(["bk"], K=40),
            "For 'bk': ",
            lambda: Y.bp.compare(["bk"], K=12).cycles["bk"],
            bk(Y.to_numpy(), 6, 32, 12),
        ),
    ]
)
def test_numbers(mistake, advice, followed, truth):
    with advises(advice):
        mistake()
    close(followed(), truth, 1e-7)


@pytest.mark.parametrize(
    ("module", "limit", "mistake", "advice", "followed", "truth"),
    [
        (
            intervals,
            {"MAX_NOBS": 60},
            RES.conf_int,
            "Use a shorter sample",
            lambda: middle(Y[20:].bp.fit("hp")),
            hp(Y.to_numpy()[20:], 1600),
        ),
        (
            real_time,
            {"MAX_TOTAL_NOBS": 500},
            RES.revisions,
            "Pass a later start=",
            lambda: RES.revisions(start="1999").realtime[-3:],
            REAL_TIME,
        ),
        (
            response,
            {"MAX_SURFACE_NOBS": 60},
            lambda: RES.surface("weights"),
            "Use weights(at)",
            lambda: RES.weights(40),
            WEIGHTS,
        ),
        (
            response,
            {"MAX_PRODUCTS": 500},
            lambda: RES.response(np.arange(41) / 80),
            "or for the Fourier frequencies",
            lambda: abs(RES.response()),
            abs(np.fft.rfft(WEIGHTS)),
        ),
    ],
)
def test_limits_on_size(module, limit, mistake, advice, followed, truth, monkeypatch):
    monkeypatch.setattr(module, *next(iter(limit.items())))
    with advises(advice):
        mistake()
    close(followed(), truth)


def test_revisions_of_baxter_king_need_padding():
    with pytest.raises(ValueError, match="stops short") as caught:
        Y.bp.fit("bk").revisions()
    remedy = option_in(caught.value, "extend")
    found = Y.bp.fit("bk", **remedy).revisions().realtime["1995Q1"]
    close(found, Y[:"1995Q1"].bp.bk(**remedy).iloc[-1])


def test_revisions_that_a_report_has_no_time_for(monkeypatch, tmp_path):
    monkeypatch.setattr(latest, "REFIT_SECONDS", 1e-9)
    RES.save_report(tmp_path / "report.html")
    assert "Use revisions()." in (tmp_path / "report.html").read_text("utf-8")
    close(RES.revisions().realtime[-3:], REAL_TIME)


def test_a_more_frequent_reference_is_averaged_as_the_error_says():
    res = Y.bp.fit("hp")
    monthly = res.cycle.resample("M").ffill()
    with pytest.raises(ValueError, match="is monthly, but the data") as caught:
        res.moments(monthly)
    remedy = str(caught.value).partition("Average it first: ")[2]
    close(res.moments(eval(remedy, {"x": monthly}))["corr(0)"], 1)


@each(
    [
        (VINTAGES.iloc[:, ::-1], "frame.iloc[:, ::-1]", VINTAGES, REAL_TIME),
        (
            VINTAGES.iloc[:, 0],
            "a DataFrame with a column for each vintage",
            VINTAGES,
            REAL_TIME,
        ),
        (VINTAGES.reset_index(drop=True), "Give both their dates", VINTAGES, REAL_TIME),
        (
            VINTAGES.reindex(pd.period_range("1980Q1", "2000Q4", freq="Q")).ffill(),
            "and be empty after that",
            VINTAGES,
            REAL_TIME,
        ),
        (
            VINTAGES.where(VINTAGES.isna(), X, axis=0),
            "Check that they are vintages of this series",
            VINTAGES,
            REAL_TIME,
        ),
        (
            VINTAGES.where(VINTAGES.ne(VINTAGES.shift(axis=1))),
            "frame.ffill(axis=1)",
            VINTAGES.where(VINTAGES.ne(VINTAGES.shift(axis=1))).ffill(axis=1),
            REAL_TIME,
        ),
    ]
)
def test_vintages(mistake, advice, followed, truth):
    with advises(advice):
        RES.revisions(vintages=mistake)
    close(RES.revisions(vintages=followed).realtime[-3:], truth)


def test_vintages_in_other_units():
    in_logs = Y.bp.fit("hp", log=True)
    with advises("With log=True a new base year does no harm"):
        RES.revisions(vintages=2 * VINTAGES)
    close(in_logs.revisions(vintages=2 * VINTAGES).realtime.iloc[-1], LOG_TRUTH[-1])
    with advises("Give both in the same units, and neither in logs"):
        in_logs.revisions(vintages=VINTAGES.assign(**{"1999Q2": LOGS[:-2]}))
    close(in_logs.revisions(vintages=VINTAGES).realtime.iloc[-1], LOG_TRUTH[-1])


# Peaks at 1981Q1, 1985Q1 and so on, each with a trough two years later.
WAVE = quarterly(np.sin(2 * np.pi * np.arange(80) / 16))
TURNS = tsf.turning_points(WAVE)
UNDATED_TURNS = tsf.turning_points(WAVE.to_numpy(), freq="Q")
TWO_TURNS = tsf.turning_points(pd.DataFrame({"a": WAVE, "b": -WAVE}))
DAYS = WAVE.resample("D").ffill()


def concordance(one, other):
    return one.concordance(other)["index"]


def recessions(res, given):
    """Count the spans that a figure shades."""
    return len(res.plot(recessions=given).axes[0].patches)


WIDE = pd.DataFrame({f"y{i}": Y for i in range(13)}).bp.fit("hp")


@each(
    [
        (
            lambda: TURNS.concordance(WAVE),
            "Pass turning_points(series)",
            lambda: concordance(TURNS, tsf.turning_points(WAVE)),
            1,
        ),
        (
            lambda: TURNS.concordance(TWO_TURNS),
            "as in turns['a']",
            lambda: concordance(TURNS, TWO_TURNS["a"]),
            1,
        ),
        (
            lambda: TURNS.concordance(UNDATED_TURNS),
            "Give both their dates",
            lambda: concordance(TURNS, TURNS),
            1,
        ),
        (
            lambda: tsf.turning_points(WAVE[:41]).concordance(
                tsf.turning_points(WAVE[40:])
            ),
            "Use samples that overlap",
            lambda: concordance(tsf.turning_points(WAVE[:41]), TURNS),
            1,
        ),
        (
            lambda: tsf.turning_points(DAYS),
            "quarterly and monthly data",
            lambda: concordance(
                TURNS, tsf.turning_points(DAYS.groupby(DAYS.index.asfreq("Q")).mean())
            ),
            1,
        ),
        (
            lambda: recessions(RES, "NBER"),
            "must be True, for the NBER's dates",
            lambda: recessions(RES, True),
            3,
        ),
        (
            lambda: recessions(tsf.HPFilter(Y.to_numpy()).fit(), True),
            "Add dates",
            lambda: recessions(RES, True),
            3,
        ),
        (
            lambda: recessions(RES, UNDATED_TURNS),
            "Find them on a series with dates",
            lambda: recessions(RES, TURNS),
            5,
        ),
        (
            WIDE.plot,
            "Select one with res[name]",
            lambda: WIDE["y0"].plot().axes[0].lines[0].get_ydata(),
            Y,
        ),
    ]
)
def test_turning_points_and_figures(mistake, advice, followed, truth):
    with advises(advice):
        mistake()
    close(followed(), truth)


def test_a_name_that_no_font_has(monkeypatch):
    manager = font_manager.fontManager
    own = [font for font in manager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    table = TABLE.rename(columns={"y": "国内生产总值"})
    with advises("Rename those series"):
        table.bp.fit("hp").plot()
    figure = table.set_axis(["GDP", "x"], axis=1).bp.fit("hp").plot()
    figure.savefig(io.BytesIO())
    assert figure.axes[0].get_title("left") == "GDP"


def test_a_report_replaces_no_data(tmp_path):
    (tmp_path / "gdp.csv").write_text("data")
    with advises("Give a name that ends in .html"):
        RES.save_report(tmp_path / "gdp.csv")
    RES.save_report(tmp_path / "gdp.html")
    assert f"{TRUTH[-1]:.2f}" in (tmp_path / "gdp.html").read_text("utf-8")
    assert (tmp_path / "gdp.csv").read_text() == "data"
