"""Plant a fault, do as the note, warning or error says, and get the truth back."""

import re

import numpy as np
import pandas as pd
import pytest
from dense import bk, close, hp, hp_trend, quarterly, walk, words

import tsfilters as tsf
from tsfilters.cli.run import main

US = tsf.datasets.us_quarterly()
GDP = US.loc["1990":"2019", "gdp"]
JOBS = tsf.datasets.us_monthly().loc["1990":, "payrolls"]
SHIFTED = GDP * np.where(GDP.index >= "2010Q1", 1.25, 1)
Y = quarterly(walk(80))
_VALUE = r"slice\([^)]*\)|\[[^]]*]|\{[^}]*}|'[^']*'|[\w.]*\w"


def advice(text, keyword):
    """Return the option as a message writes it, ready to be passed."""
    written = re.search(rf"\b{keyword}=({_VALUE})", words(text).rpartition("Notes:")[2])
    assert written, words(text)
    return {keyword: eval(written[1])}


def notes(res):
    return words(res.summary()).partition("Notes:")[2]


class TestLevelShifts:
    @pytest.mark.parametrize("name", ["hp", "cf", "hamilton"])
    def test_a_break_gives_the_cycle_back(self, name):
        res = SHIFTED.bp.fit(name, log=True)
        assert "in 2010Q1, not undone" in notes(res)
        assert "Only if it is not a real boom or recession" in notes(res)
        assert "exclude" not in notes(res)
        mended = SHIFTED.bp.fit(name, log=True, **advice(res.summary(), "breaks"))
        close(mended.cycle, GDP.bp.fit(name, log=True).cycle, 0.1)
        assert "shift" not in notes(mended)

    @pytest.mark.parametrize(
        "options",
        [
            {"exclude": "2010Q1"},
            {"exclude": slice("2008", "2013")},
            {"breaks": "2010Q2"},
        ],
    )
    def test_the_note_stays_while_the_shift_is_there(self, options):
        assert "in 2010Q1, not undone" in notes(
            SHIFTED.bp.fit("hp", log=True, **options)
        )

    @pytest.mark.parametrize("stack", [pd.DataFrame, pd.concat])
    def test_the_advice_names_the_one_series_that_shifts(self, stack):
        data = stack({"A": GDP, "B": SHIFTED})
        remedy = advice(data.bp.fit("hp", log=True).summary(), "breaks")
        assert remedy == {"breaks": {"B": "2010Q1"}}
        close(data.bp.hp(log=True, **remedy)["B"], GDP.bp.hp(log=True), 0.1)

    @pytest.mark.parametrize(
        ("shifts", "slip", "gap"),
        [
            ({"2005Q1": 1.3}, "2005Q3", None),
            ({"2005Q1": 1.1}, "2004Q3", None),
            ({"2005Q1": 1.15}, "1985Q1", "2004"),
            ({"2021Q1": 1.1}, None, None),
            ({"2021Q3": 1.15}, None, None),
            ({"2005Q1": 1.1, "2007Q1": 1 / 1.1}, None, None),
            ({"1995Q1": 0.9, "2012Q1": 1.2}, None, None),
        ],
    )
    def test_advice_after_advice_ends_at_the_truth(self, shifts, slip, gap):
        clean = US.loc["1985":, "gdp"]
        y, options = clean.copy(), {"log": True, "missing": "interpolate"}
        for date, factor in shifts.items():
            y[date:] *= factor
        if slip:
            y[slip] *= 10
        if gap:
            y[gap] = np.nan
        breaks = []
        for _ in range(5):
            text = notes(y.bp.fit("hp", breaks=breaks, **options))
            if "breaks=" in text:
                breaks.append(advice(text, "breaks")["breaks"])
            elif "exclude=" in text:
                options |= advice(text, "exclude")
        assert text == ""
        truth = clean.where(y.notna()).bp.fit("hp", **options)
        found = y.bp.hp(breaks=breaks, **options)
        included = truth.conf_int()["lower"].notna()
        close(found[included], truth.cycle[included], 0.7)

    @pytest.mark.parametrize("date", ["2020Q1", "2020Q2", "2020Q3", "2020Q4", "2021Q1"])
    @pytest.mark.parametrize("exclude", [None, slice("2020Q1", "2021Q2")])
    def test_the_pandemic_does_not_hide_a_shift(self, date, exclude):
        y = US.loc["1990":, "gdp"]
        y = y * np.where(y.index >= date, 1.2, 1)
        assert "level shift" in notes(y.bp.fit("hp", log=True, exclude=exclude))
        mended = y.bp.fit("hp", log=True, exclude=slice("2020", "2021Q2"), breaks=date)
        assert notes(mended) == ""

    def test_an_annual_slump_that_is_partly_made_up_may_be_excluded(self):
        calm = 2.0 * np.arange(40) + np.resize([0, 0.6, 0.2, -0.5, 0.1], 40)
        calm = pd.Series(calm, pd.period_range("1985", periods=40, freq="Y"))
        scarred = calm - 4 * (calm.index >= "2020")
        y = scarred - np.r_[np.zeros(35), 6, 1.5, 0, 0, 0]
        assert "only partly undone" in notes(y.bp.fit("hp"))
        remedy = advice(y.bp.fit("hp").summary(), "exclude")
        assert remedy == {"exclude": slice("2020", "2021")}
        assert notes(y.bp.fit("hp", **remedy)) == ""

    def test_a_panel_names_each_shift_and_advises_on_a_rise(self):
        fallen = GDP * np.where(GDP.index >= "2009Q1", 0.6, 1)
        text = notes(pd.concat({"A": fallen, "B": SHIFTED}).bp.fit("hp", log=True))
        assert advice(text, "breaks") == {"breaks": {"B": "2010Q1"}}
        assert "also level shifts in 2009Q1 (A)" in text

    def test_band_regression_gets_a_step(self):
        data, model = US["1990":"2019"], tsf.BandOLS.from_formula
        truth = model("consumption ~ gdp", data, log=True).fit().params["gdp"]
        data = data.assign(gdp=SHIFTED)
        res = model("consumption ~ gdp", data, log=True).fit()
        term = re.search(r"add (after\S+) to", notes(res))[1]
        mended = model(f"consumption ~ gdp + {term}", data, log=True).fit()
        assert (
            abs(mended.params["gdp"] - truth) < 0.05 < 0.3 < truth - res.params["gdp"]
        )
        assert "level shift" not in notes(mended)
        with pytest.warns(tsf.FilterWarning, match="cannot be estimated"):
            model(
                "hours ~ gdp*after('2008Q4')", data, exclude=slice("2009", None)
            ).fit()

    def test_turning_points_tell_of_it(self):
        assert "splice the series" in notes(tsf.turning_points(SHIFTED, log=True))

    def test_undated_data_get_a_position(self):
        y = walk(80) + 30 * (np.arange(80) >= 50)
        assert advice(tsf.HPFilter(y).fit().summary(), "breaks") == {"breaks": 50}

    def test_a_fall_at_the_end_may_be_either(self):
        res = US.loc[:"2020Q2", "gdp"].bp.fit("hp", log=True)
        assert "not undone so far" in notes(res)
        mended = res.observed.bp.hp(**advice(res.summary(), "exclude"))
        close(mended[:-1], hp(res.observed[:-1].to_numpy(), 1600))


class TestTemporaryEpisodes:
    @pytest.mark.parametrize("exclude", [None, slice("2020-03", "2020-08")])
    def test_the_span_lasts_until_the_recovery(self, exclude):
        remedy = advice(
            JOBS.bp.fit("hp", log=True, exclude=exclude).summary(), "exclude"
        )
        assert remedy == {"exclude": slice("2020-03", "2021-11")}
        mended = JOBS.bp.fit("hp", log=True, **remedy)
        assert "extreme" not in notes(mended)
        # In 2019 no false boom is left, and two years later no echo.
        assert JOBS.bp.hp(log=True)["2019"].mean() > 2
        assert mended.cycle["2019"].mean() < 1
        assert abs(JOBS.bp.hamilton(log=True, **remedy)["2022"]).max() < 5

    @pytest.mark.parametrize(
        ("planted", "dates"),
        [
            ([25], "1990Q1"),
            ([-40, -30, -20, -15, -5], slice("1990Q1", "1990Q4")),
            ([-6, -12, -18], slice("1990Q1", "1990Q3")),  # Only the rebound is extreme.
        ],
    )
    def test_a_planted_episode_is_taken_out(self, planted, dates):
        y = Y + np.pad(planted, (40, 40 - len(planted)))
        remedy = advice(y.bp.fit("hp").summary(), "exclude")
        mended = y.bp.fit("hp", **remedy)
        assert "level shift" not in notes(y.bp.fit("hp"))
        assert "extreme" not in notes(mended)
        assert (mended.trend - Y.bp.hp(component="trend")).abs().max() < 0.6
        assert remedy == {"exclude": dates} or planted[0] == -6


def test_hamiltons_echo_of_a_smaller_slump_is_noted():
    y = GDP * np.where(GDP.index == "2015Q2", 0.97, 1)
    assert notes(y.bp.fit("hp", log=True)) == ""
    res, truth = y.bp.fit("hamilton", log=True), GDP.bp.hamilton(log=True)
    assert res.cycle["2017Q2"] > truth["2017Q2"] + 2
    mended = y.bp.fit("hamilton", log=True, **advice(res.summary(), "exclude"))
    never_fell = GDP.bp.hamilton(log=True, exclude="2015Q2")
    close(mended.cycle["2015Q3":], never_fell["2015Q3":])
    assert notes(mended) == ""


def seasonal(y):
    return y * (1 + np.array([0.03, -0.01, 0.02, -0.04])[y.index.quarter - 1])


def wave(n=96):
    return quarterly(np.sin(2 * np.pi * np.arange(n) / 16))


class TestOtherNotes:
    def test_seasonality(self):
        assert "bp.deseasonalize(log=True)" in notes(
            seasonal(GDP).bp.fit("hp", log=True)
        )
        mended = seasonal(GDP).bp.deseasonalize(log=True).bp.fit("hp", log=True)
        close(mended.cycle, GDP.bp.hp(log=True), 0.3)
        assert notes(mended) == ""

    def test_a_weekly_holiday_is_seasonality_and_no_episode(self):
        weeks = pd.date_range("2010-01-02", periods=420, freq="W-SAT")
        y = pd.Series(walk(420), weeks) + 40 * ((weeks.month == 12) & (weeks.day > 24))
        assert "seasonal pattern" in notes(y.bp.fit("hp"))
        assert "exclude" not in notes(y.bp.fit("hp"))

    def test_exponential_growth(self):
        y = np.exp(0.03 * np.arange(96) + 0.02 * wave())
        cycle = y.bp.dft(**advice(y.bp.fit("dft").summary(), "log"))
        close(cycle, 2 * wave(), 0.4)

    @pytest.mark.parametrize(
        ("name", "extend"), [("dft", None), ("dft", "ar"), ("cf", None)]
    )
    def test_a_trend_that_leaks(self, name, extend):
        y = wave() + 5 * np.arange(96)
        res = y.bp.fit(name, detrend=None, extend=extend)
        mended = y.bp.fit(name, extend=extend, **advice(res.summary(), "detrend"))
        assert (res.cycle - wave()).std() > 2
        assert (mended.cycle - wave()).std() < 0.5

    def test_ends_that_a_formula_leaves_apart(self):
        # A trend that bends, which the formula's line leaves with its ends apart.
        t = np.arange(96)
        data = (wave() + 0.0003 * (t - 48) ** 3).to_frame()
        res = tsf.DFTFilter.from_formula("y ~ t", data).fit()
        remedy = advice(res.summary(), "extend")
        mended = tsf.DFTFilter.from_formula("y ~ t", data, **remedy).fit()
        assert (mended.cycle - wave()).std() < (res.cycle - wave()).std() / 2
        assert "Use higher powers of t" in notes(mended)
        cubic = tsf.DFTFilter.from_formula("y ~ t + I(t**2) + I(t**3)", data, **remedy)
        close(cubic.fit().cycle[8:-8], wave()[8:-8], 0.3)
        assert "jump" not in notes(cubic.fit())

    def test_a_short_moving_average(self):
        y = quarterly(np.sin(2 * np.pi * np.arange(120) / 20))
        res = y.bp.fit("bk", K=4)
        assert "K='auto' gives 16" in notes(res)
        assert (res.cycle - y).std() > 0.4 > 0.1 > (y.bp.bk(K="auto") - y).std()

    def test_the_padded_value_is_nearer_to_the_final_one(self):
        gdp, errors = US["gdp"][:"2019"], []
        for end in gdp["1985":"2010"].index[::5]:
            values = [
                gdp[:end].bp.dft(log=True, extend=e).iloc[-1] for e in (None, "ar")
            ]
            errors.append(np.array(values) - gdp.bp.cf(log=True)[end])
        plain, padded = np.sqrt(np.mean(np.square(errors), axis=0))
        assert padded < plain

    def test_a_quarterly_lambda_on_monthly_data(self):
        y = JOBS[:"2019"]
        usual = re.search(
            r"lambda is (\d+)", notes(y.bp.fit("hp", log=True, lamb=1600))
        )
        monthly = y.bp.hp(log=True, lamb=float(usual[1])).to_numpy().reshape(-1, 3)
        means = (100 * np.log(y)).to_numpy().reshape(-1, 3).mean(axis=1)
        close(monthly.mean(axis=1), hp(means, 1600), 0.02)

    def test_the_basel_gap_draws_one_note(self):
        ratio = 100 * US["investment"] / US["gdp"]
        found = notes(ratio[:"2019"].bp.fit("hp", lamb=400_000, one_sided=True))
        assert "Basel credit-to-GDP gap" in found
        assert "[2]" not in found


LONG = pd.concat({"A": Y, "B": 2 * Y}, names=["country", "date"]).reset_index()
GAPPY = Y.mask(Y.index == "1990Q1")
POSITIVE = pd.DataFrame({"a": Y, "b": Y - 110})


@pytest.mark.parametrize(
    ("call", "keyword", "truth"),
    [
        (lambda low=1600, **k: Y.bp.hp(None if k else low, **k), "lamb", hp(Y, 1600)),
        (lambda **k: LONG.bp.hp(**k)["y"][:80], "by", hp(Y, 1600)),
        (lambda **k: POSITIVE["b"].bp.hp(**{"log": True} | k), "log", hp(Y, 1600)),
        (lambda **k: Y.reset_index(drop=True).bp.hp(**k), "freq", hp(Y, 1600)),
        (lambda **k: tsf.hp(Y.array, **k or {"freq": 400}), "lamb", hp(Y, 400)),
        (lambda **k: GAPPY.bp.hp(**k)[:9], "missing", hp(Y, 1600)[:9]),
        (
            lambda **k: GAPPY.bp.hp(**{"missing": "raise"} | k)[:9],
            "missing",
            hp(Y, 1600)[:9],
        ),
        (lambda **k: len(tsf.turning_points(LONG, **k).peaks), "by", None),
    ],
)
def test_the_option_in_a_warning_or_error_works(call, keyword, truth):
    with pytest.raises((ValueError, tsf.FilterWarning)) as caught:
        call()
    found = call(
        **advice(
            str(caught.value).rpartition(". ")[2]
            if keyword == "lamb"
            else caught.value,
            keyword,
        )
    )
    if truth is None:
        assert found == 2 * len(tsf.turning_points(Y).peaks) > 0
    else:
        close(found, truth, 0.01 if keyword == "missing" else 1e-8)


def test_growth_in_percent_needs_logs():
    with pytest.warns(
        tsf.FilterWarning, match="data's own units, so 1.8 means"
    ) as caught:
        GDP.bp.hp(growth={"2024": 1.8})
    remedy = advice(caught[0].message, "log")
    trend = GDP.bp.hp(growth={"2019": 1.8}, component="trend", **remedy)
    close(trend.diff()["2019"], 0.45)
    GDP.bp.hp(growth={"2024": 350})  # A change in dollars draws no warning.


def test_revisions_of_baxter_king_need_padding():
    with pytest.raises(ValueError, match="stops short") as caught:
        Y.bp.fit("bk").revisions()
    remedy = advice(caught.value, "extend")
    found = Y.bp.fit("bk", **remedy).revisions().realtime["1995Q1"]
    close(found, Y[:"1995Q1"].bp.bk(**remedy).iloc[-1])


def test_a_more_frequent_reference_is_averaged_as_the_error_says():
    res = Y.bp.fit("hp")
    monthly = res.cycle.resample("M").ffill()
    with pytest.raises(ValueError, match="is monthly, but the data") as caught:
        res.moments(monthly)
    remedy = str(caught.value).partition("Average it first: ")[2]
    close(res.moments(eval(remedy, {"x": monthly}))["corr(0)"], 1)


def test_time_across_the_columns():
    x = walk(60, 5).T
    with pytest.warns(tsf.FilterWarning, match=r"pass the transpose, x\.T"):
        tsf.hp(x)
    close(tsf.hp(x.T)[:, 0], hp(x[0], 1600))


def test_own_forecasts_are_appended_as_the_error_says():
    with pytest.raises(TypeError, match="append them") as caught:
        Y[:70].bp.hp(extend=Y[70:])
    remedy = str(caught.value).partition("again: ")[2]
    found = eval(remedy, {"pd": pd, "y": Y[:70], "forecasts": Y[70:]})
    close(found, hp(Y, 1600)[:70])


def test_vintages_of_revised_values_only_are_filled_as_the_warning_says():
    whole = pd.DataFrame({str(end): GDP[:end] for end in GDP.index[-3:]})
    sparse = whole.where(whole.ne(whole.shift(axis=1)))
    res = GDP.bp.fit("hp", log=True)
    with pytest.warns(
        tsf.FilterWarning, match=r"'2019Q3' has 1 values.*ffill\(axis=1\)"
    ):
        res.revisions(vintages=sparse)
    found = res.revisions(vintages=sparse.ffill(axis=1)).realtime["2019Q3"]
    close(found, hp(100 * np.log(GDP[:"2019Q3"].to_numpy()), 1600)[-1])


class Labelled:
    """A container of an unknown library."""

    columns = ("y",)

    def __array__(self, dtype=None, copy=None):
        return Y.to_numpy()


TRUTH = hp(Y.to_numpy(), 1600)
RES = Y.bp.fit("hp")
TABLE = Y.to_frame()
VINTAGES = pd.DataFrame({str(end): Y[:end] for end in Y.index[-3:]})
LOGS = 100 * np.log(Y)
SPAN = slice("1990Q1", "1990Q3")
IN_SPAN = (Y.index >= SPAN.start) & (Y.index <= SPAN.stop)
WITHOUT_SPAN = hp_trend(Y.mask(IN_SPAN).to_numpy(), 1600)
UNEVEN = Y.set_axis(pd.to_datetime(np.arange(80) ** 2 * 10**6, unit="s"))
SHORT_UNIT = pd.concat({"A": Y, "B": Y[:2]})
HP = tsf.HPFilter.from_formula


def trend(**options):
    return Y.bp.hp(component="trend", **options)


def last_real_time(y, vintages, **options):
    return y.bp.fit("hp", **options).revisions(vintages=vintages).realtime.iloc[-1]


# The mistake, the advice that it gets, that advice followed, and the truth.
STEPS = [
    (
        lambda: tsf.hp({"y": Y}),
        "pd.DataFrame(data)",
        lambda: tsf.hp(pd.DataFrame({"y": Y}))["y"],
        TRUTH,
    ),
    (
        lambda: tsf.hp(LONG.groupby("country")),
        "with by=",
        lambda: tsf.hp(LONG, by="country")["y"][:80],
        TRUTH,
    ),
    (
        lambda: tsf.hp(Labelled()),
        "np.asarray(data) with freq=",
        lambda: tsf.hp(np.asarray(Labelled()), freq="Q"),
        TRUTH,
    ),
    (lambda: tsf.hp(Y + 0j), "real part", lambda: tsf.hp(np.real(Y + 0j)), TRUTH),
    (
        lambda: tsf.hp(UNEVEN),
        "pass .to_numpy()",
        lambda: tsf.hp(UNEVEN.to_numpy()),
        TRUTH,
    ),
    (lambda: Y.bp.hp(freq="M"), "Leave it out", Y.bp.hp, TRUTH),
    (
        lambda: SHORT_UNIT.bp.hp(),
        "left NaN: 'B'",
        lambda: SHORT_UNIT.drop("B").bp.hp(),
        TRUTH,
    ),
    (
        lambda: Y.bp.bk(32, 6),
        "swap them",
        lambda: Y.bp.bk(6, 32),
        bk(Y.to_numpy(), 6, 32, 12),
    ),
    (
        lambda: Y.bp.bk(1 / 32, 1 / 6),
        "periods, not frequencies",
        lambda: Y.bp.bk(6, 32),
        bk(Y.to_numpy(), 6, 32, 12),
    ),
    (
        lambda: tsf.bk(Y.to_numpy(), "6Q", "8Y"),
        "Pass freq=",
        lambda: tsf.bk(Y.to_numpy(), "6Q", "8Y", freq="Q"),
        bk(Y.to_numpy(), 6, 32, 12),
    ),
    (
        lambda: trend(exclude=("1990Q1", "1990Q3")),
        "slice('1990Q1', '1990Q3')",
        lambda: trend(exclude=SPAN),
        WITHOUT_SPAN,
    ),
    (
        lambda: trend(exclude=quarterly(1 * IN_SPAN)),
        "dummy == 1",
        lambda: trend(exclude=quarterly(1 * IN_SPAN) == 1),
        WITHOUT_SPAN,
    ),
    (
        lambda: trend(exclude=slice("1990Q3", "1990Q1")),
        "earlier date first",
        lambda: trend(exclude=SPAN),
        WITHOUT_SPAN,
    ),
    (
        lambda: trend(log=True, growth={"1995": 0.02}),
        "For 2%, give 2",
        lambda: trend(log=True, growth={"1995": 2}).diff()["1995"],
        0.5,
    ),
    (
        lambda: trend(log=True, level={"1995Q1": LOGS["1995Q1"]}),
        "own units",
        lambda: trend(log=True, level={"1995Q1": Y["1995Q1"]})["1995Q1"],
        LOGS["1995Q1"],
    ),
    (
        lambda: trend(low=32, high=np.inf, level={"1995Q1": 120}),
        "take the trend",
        lambda: trend(level={"1995Q1": 120})["1995Q1"],
        120,
    ),
    (
        lambda: HP("np.log(y)", TABLE, log=True),
        "plain variable",
        lambda: HP("y", TABLE, log=True).fit().cycle,
        hp(LOGS, 1600),
    ),
    (
        lambda: Y.bp.hp(12, np.inf, log=True, component="trend_level"),
        "exp(cycle / 100)",
        lambda: np.exp(Y.bp.hp(12, np.inf, log=True) / 100),
        np.exp(hp_trend(LOGS.to_numpy(), tsf.hp_lambda(12)) / 100),
    ),
    (
        lambda: RES.response([32]),
        "1 / period",
        lambda: abs(RES.response([1 / tsf.hp_cutoff(1600)])).round(1),
        0.5,
    ),
    (
        lambda: RES.conf_int(90),
        "For 90%, use 0.1",
        lambda: RES.conf_int(0.1).iloc[-1],
        RES.latest.iloc[0, 2:].astype(float),
    ),
    (
        lambda: last_real_time(Y, VINTAGES.iloc[:, ::-1]),
        "frame.iloc[:, ::-1]",
        lambda: last_real_time(Y, VINTAGES),
        TRUTH[-1],
    ),
    (
        lambda: last_real_time(Y, 2 * VINTAGES),
        "With log=True",
        lambda: last_real_time(Y, 2 * VINTAGES, log=True),
        hp(LOGS.to_numpy(), 1600)[-1],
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
]


@pytest.mark.parametrize(
    ("mistake", "said", "followed", "truth"), STEPS, ids=[case[1] for case in STEPS]
)
def test_the_step_in_a_warning_or_error_works(mistake, said, followed, truth):
    with pytest.raises(
        (ValueError, TypeError, tsf.FilterWarning), match=re.escape(said)
    ):
        mistake()
    close(followed(), truth, 1e-7)


def test_series_without_a_logarithm_are_named_as_the_warning_says(tmp_path, capsys):
    POSITIVE.to_csv(tmp_path / "in.csv")
    command = f"{tmp_path}/in.csv --filter hp --output {tmp_path}/out.csv".split()
    assert main([*command, "--log"]) == 0
    assert "name the others in --log-series" in capsys.readouterr().err
    assert main([*command, "--log-series", "a"]) == 0
    close(tsf.read(tmp_path / "out.csv"), np.c_[hp(LOGS, 1600), TRUTH])
