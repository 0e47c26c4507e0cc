"""The notes of a summary give the truth back when they are followed."""

import re

import numpy as np
import pandas as pd
import pytest
from dense import close, hp, hp_trend, quarterly, walk, words
from remedies import GDP, TRUTH, US, Y, notes, option_in

import tsfilters as tsf

JOBS = tsf.datasets.us_monthly().loc["1990":, "payrolls"]
SHIFTED = GDP * np.where(GDP.index >= "2010Q1", 1.25, 1)


class TestLevelShifts:
    @pytest.mark.parametrize("name", ["hp", "cf", "hamilton"])
    def test_a_break_gives_the_cycle_back(self, name):
        res = SHIFTED.bp.fit(name, log=True)
        assert "in 2010Q1, not undone" in notes(res)
        assert "Only if it is not a real boom or recession" in notes(res)
        assert "exclude" not in notes(res)
        mended = SHIFTED.bp.fit(name, log=True, **option_in(res.summary(), "breaks"))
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
        remedy = option_in(data.bp.fit("hp", log=True).summary(), "breaks")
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
        breaks = None
        for _ in range(5):
            text = notes(y.bp.fit("hp", breaks=breaks, **options))
            if "breaks=" in text:
                breaks = option_in(text, "breaks")["breaks"]
            elif "exclude=" in text:
                options |= option_in(text, "exclude")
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

    @pytest.mark.parametrize("date", ["2017Q4", "2018Q3"])
    def test_the_pandemic_does_not_undo_an_earlier_shift(self, date):
        clean = US.loc["1990":, "gdp"]
        y = clean * np.where(clean.index >= date, 1.1, 1)
        text = notes(y.bp.fit("hp", log=True))
        remedy = option_in(text, "breaks") | option_in(text, "exclude")
        assert remedy == {"breaks": date, "exclude": slice("2020Q2", "2020Q3")}
        truth = clean.bp.hp(log=True, exclude=remedy["exclude"])
        close(y.bp.hp(log=True, **remedy), truth, 0.3)

    def test_a_second_break_in_one_column_keeps_the_first(self):
        twice = SHIFTED * np.where(GDP.index >= "2015Q1", 1.2, 1)
        table = pd.DataFrame({"A": GDP, "B": twice})
        res = table.bp.fit("hp", log=True, breaks={"B": "2010Q1"})
        remedy = option_in(res.summary(), "breaks")
        close(table.bp.hp(log=True, **remedy)["B"], GDP.bp.hp(log=True), 0.2)

    def test_an_annual_slump_that_is_partly_made_up_may_be_excluded(self):
        calm = 2.0 * np.arange(40) + np.resize([0, 0.6, 0.2, -0.5, 0.1], 40)
        calm = pd.Series(calm, pd.period_range("1985", periods=40, freq="Y"))
        scarred = calm - 4 * (calm.index >= "2020")
        y = scarred - np.r_[np.zeros(35), 6, 1.5, 0, 0, 0]
        assert "only partly undone" in notes(y.bp.fit("hp"))
        remedy = option_in(y.bp.fit("hp").summary(), "exclude")
        assert remedy == {"exclude": slice("2020", "2021")}
        assert notes(y.bp.fit("hp", **remedy)) == ""

    def test_a_panel_names_each_shift_and_advises_on_a_rise(self):
        fallen = GDP * np.where(GDP.index >= "2009Q1", 0.6, 1)
        text = notes(pd.concat({"A": fallen, "B": SHIFTED}).bp.fit("hp", log=True))
        assert option_in(text, "breaks") == {"breaks": {"B": "2010Q1"}}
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
        y = GDP * np.where(GDP.index >= "2008Q4", 1.25, 1)
        turns, truth = (tsf.turning_points(x, log=True) for x in (y, GDP))
        assert "splice the series" in notes(turns)
        assert list(turns.peaks) != list(truth.peaks)
        # The old series is rescaled to meet the new one.
        spliced = y.where(y.index >= "2008Q4", y * y["2008Q4"] / y["2008Q3"])
        assert list(tsf.turning_points(spliced, log=True).peaks) == list(truth.peaks)

    def test_undated_data_get_a_position(self):
        y = walk(80) + 30 * (np.arange(80) >= 50)
        assert option_in(tsf.HPFilter(y).fit().summary(), "breaks") == {"breaks": 50}

    def test_a_fall_at_the_end_may_be_either(self):
        res = US.loc[:"2020Q2", "gdp"].bp.fit("hp", log=True)
        assert "not undone so far" in notes(res)
        mended = res.observed.bp.hp(**option_in(res.summary(), "exclude"))
        close(mended[:-1], hp(res.observed[:-1].to_numpy(), 1600))


class TestTemporaryEpisodes:
    @pytest.mark.parametrize("exclude", [None, slice("2020-03", "2020-08")])
    def test_the_span_lasts_until_the_recovery(self, exclude):
        remedy = option_in(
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
        remedy = option_in(y.bp.fit("hp").summary(), "exclude")
        mended = y.bp.fit("hp", **remedy)
        assert "level shift" not in notes(y.bp.fit("hp"))
        assert "extreme" not in notes(mended)
        assert (mended.trend - Y.bp.hp(component="trend")).abs().max() < 0.6
        assert remedy == {"exclude": dates} or planted[0] == -6

    @pytest.mark.parametrize("stamped", [False, True])
    @pytest.mark.parametrize(
        "freq", [pd.offsets.YearEnd(month=6), "Q-MAR", "M", "W-SAT", "W-WED", "D"]
    )
    def test_dates_are_taken_back_as_they_are_written(self, freq, stamped):
        dates = pd.period_range("1901-01-01", periods=80, freq=freq)
        y = Y.set_axis(dates.to_timestamp() if stamped else dates)
        slump = np.isin(np.arange(80), [40, 41])
        remedy = option_in(
            (y - 40 * slump).bp.fit("hp", lamb=1600).summary(), "exclude"
        )
        trend = (y - 40 * slump).bp.hp(lamb=1600, component="trend", **remedy)
        close(trend, hp_trend(Y.mask(slump).to_numpy(), 1600))

    def test_an_exclusion_for_one_series_is_kept_for_another(self):
        table = pd.DataFrame({"early": Y[:"1992"], "late": Y["1988":]})
        table.loc["1984Q1", "early"] += 30
        table.loc["1996Q1", "late"] += 25
        text = notes(table.bp.fit("hp", exclude="1984Q1"))
        assert "exclude='1996Q1' along with the dates you exclude now" in text
        assert "extreme" not in notes(table.bp.fit("hp", exclude=["1984Q1", "1996Q1"]))

    def test_one_unit_of_a_panel_is_excluded_by_a_boolean_series(self):
        panel = pd.concat({"A": Y + 25 * (Y.index == "1990Q2"), "B": Y})
        assert "for one alone, pass a boolean Series" in notes(panel.bp.fit("hp"))
        is_slip = pd.Series(panel.index.isin([("A", pd.Period("1990Q2"))]), panel.index)
        res = panel.bp.fit("hp", exclude=is_slip)
        close(res.trend["A"], hp_trend(Y.mask(Y.index == "1990Q2").to_numpy(), 1600))
        close(res.cycle["B"], TRUTH)
        assert notes(res) == ""

    def test_one_column_of_a_table_is_filtered_alone(self):
        table = pd.DataFrame({"A": Y + 25 * (Y.index == "1990Q2"), "B": Y})
        text = notes(table.bp.fit("hp"))
        assert "if it concerns one, filter that alone" in text
        res = table["A"].bp.fit("hp", **option_in(text, "exclude"))
        close(res.trend, hp_trend(Y.mask(Y.index == "1990Q2").to_numpy(), 1600))


class TestHamiltonsEcho:
    @pytest.mark.parametrize("stamped", [False, True])
    @pytest.mark.parametrize("sign", [-1, 1])
    @pytest.mark.parametrize(
        ("freq", "slump", "size", "span"),
        [
            ("Q", slice("2020Q2", "2021Q1"), 5, slice("2020Q1", "2021Q2")),
            ("Y", slice("2020", "2020"), 4, slice("2020", "2021")),
            ("M", slice("2020-04", "2020-07"), 7, slice("2020-01", "2021-06")),
        ],
    )
    def test_a_slump_that_is_not_extreme(self, freq, slump, size, span, sign, stamped):
        dates = pd.period_range(end="2024-12", periods=320, freq=freq)
        calm = pd.Series(walk(320, seed=6), dates)
        y = calm + sign * size * dates.isin(calm[slump].index)
        if stamped:
            y, calm = y.to_timestamp(), calm.to_timestamp()
        res = y.bp.fit("hamilton")
        assert "extreme" not in notes(res)
        assert abs(res.cycle - calm.bp.hamilton())["2022"].max() > size / 2
        remedy = option_in(res.summary(), "exclude")
        assert stamped or remedy == {"exclude": span}
        mended = y.bp.fit("hamilton", **remedy)
        close(mended.cycle["2022":], calm.bp.hamilton(exclude=span)["2022":])
        assert notes(mended) == ""

    @pytest.mark.parametrize("exclude", ["2020", slice("2020Q2", "2020Q4")])
    def test_the_note_stays_while_a_shorter_exclusion_leaves_an_echo(self, exclude):
        calm = quarterly(walk(320, seed=6), "1945Q1")
        y = calm - 7 * calm.index.isin(calm["2020Q2":"2021Q1"].index)
        res = y[:"2022"].bp.fit("hamilton", exclude=exclude)
        whole = calm[:"2022"].bp.hamilton(**option_in(res.summary(), "exclude"))
        echo = (res.cycle - whole)["2022"]
        assert f"by {echo.max():+.3g} in {echo.idxmax()}" in notes(res)

    def test_real_inflation_is_no_echo(self):
        prices = tsf.datasets.us_monthly().loc["1990":, "cpi"]
        assert "WARNING" not in words(prices.bp.fit("hamilton", log=True).summary())

    def test_an_echo_in_the_latest_value_stands_first(self):
        warning = "an echo of the pandemic distorts the latest value"
        text = words(US["gdp"][:"2022Q2"].bp.fit("hamilton", log=True).summary())
        assert text.index(warning) < text.index("Sample")
        remedy = option_in(text.partition("Sample")[0], "exclude")
        assert abs(US["gdp"][:"2022Q2"].bp.hamilton(log=True, **remedy).iloc[-1]) < 2
        later = quarterly(walk(320, seed=6) - 7 * (np.arange(320) == 301), "1945Q1")
        assert "repeats the pandemic" in notes(later.bp.fit("hamilton"))
        assert warning not in words(later.bp.fit("hamilton").summary())

    def test_one_exclusion_serves_both_notes(self):
        text = notes(JOBS.bp.fit("hamilton", log=True))
        remedy = option_in(text, "exclude")
        assert remedy == {"exclude": slice("2020-01", "2021-11")}
        assert notes(JOBS.bp.fit("hamilton", log=True, **remedy)) == ""

    def test_there_is_none_before_the_echo_or_without_a_slump(self):
        assert "pandemic" not in notes(US["gdp"][:"2021"].bp.fit("hamilton", log=True))
        # Nor where the exclusion would be refused, as over half of the sample.
        short = JOBS["2019-06":"2021-12"].bp.fit("hamilton", h=1, p=1, log=True)
        assert "pandemic" not in notes(short)
        calm = quarterly(np.resize([0, 1, 0.5, 2, 1], 80) + np.arange(80), "2005Q1")
        assert "pandemic" not in notes(calm.bp.fit("hamilton"))

    def test_every_member_of_the_oecd_is_noted(self, shared):
        table = pd.read_csv(shared / "countries" / "quarterly.csv")
        for _, rows in table.dropna(subset="gdp").groupby("country"):
            res = rows[["date", "gdp"]].bp.fit("hamilton", log=True)
            assert "pass exclude=slice('2020Q1', '202" in notes(res)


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

    def test_weekends_are_a_pattern_to_average_away(self):
        days = pd.date_range("2001-01-01", periods=7 * 80)
        y = pd.Series(np.repeat(Y.to_numpy(), 7) + walk(560) / 99, days)
        text = notes((y - 30 * (days.day_of_week > 4)).bp.fit("hp"))
        assert "Average the data to a lower frequency" in text
        assert "exclude=" not in text
        weeks = (y - 30 * (days.day_of_week > 4)).resample("W").mean()
        close(weeks.bp.hp(lamb=1600), TRUTH, 0.1)

    def test_exponential_growth(self):
        y = np.exp(0.03 * np.arange(96) + 0.02 * wave())
        cycle = y.bp.dft(**option_in(y.bp.fit("dft").summary(), "log"))
        close(cycle, 2 * wave(), 0.4)

    @pytest.mark.parametrize(
        ("name", "extend"), [("dft", None), ("dft", "ar"), ("cf", None)]
    )
    def test_a_trend_that_leaks(self, name, extend):
        y = wave() + 5 * np.arange(96)
        res = y.bp.fit(name, detrend=None, extend=extend)
        mended = y.bp.fit(name, extend=extend, **option_in(res.summary(), "detrend"))
        assert (res.cycle - wave()).std() > 2
        assert (mended.cycle - wave()).std() < 0.5

    @pytest.mark.parametrize("model", [tsf.DFTFilter, tsf.CFFilter])
    def test_a_trend_that_a_formula_lacks(self, model):
        data = pd.DataFrame(
            {"y": wave() + 5 * np.arange(96), "x": np.cos(np.arange(96) - 47.5)}
        )
        res, mended = (
            model.from_formula(f, data).fit() for f in ("y ~ x", "y ~ t + x")
        )
        assert "Use t in the formula" in notes(res)
        assert "t in the formula" not in notes(mended)
        assert (mended.cycle - wave()).std() < 0.3 < 1 < (res.cycle - wave()).std()

    def test_ends_that_a_formula_leaves_apart(self):
        # A trend that bends, which the formula's line leaves with its ends apart.
        t = np.arange(96)
        data = (wave() + 0.0003 * (t - 48) ** 3).to_frame()
        res = tsf.DFTFilter.from_formula("y ~ t", data).fit()
        remedy = option_in(res.summary(), "extend")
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
