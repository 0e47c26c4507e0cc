"""The unemployment rate as people have it: monthly, cut short or mistyped."""

import re

import numpy as np
import pandas as pd
import pytest
from dense import close, words

import tsfilters as tsf
from tsfilters.cli.run import main

GDP = tsf.datasets.us_quarterly().loc["1980":"2019", "gdp"]
MONTHLY = tsf.datasets.us_monthly().loc["1980":"2019", "unemployment"]
RATE = pd.Series(MONTHLY.to_numpy().reshape(-1, 3).mean(axis=1), GDP.index, name="u")


def fit(gdp, rate, **options):
    return gdp.bp.fit("uc", method="calibrated", log=True, unemployment=rate, **options)


RIGHT = fit(GDP, RATE)


@pytest.mark.parametrize("stamped", [False, True])
def test_a_monthly_rate_is_averaged(stamped):
    rate = MONTHLY.to_timestamp()[::-1] if stamped else MONTHLY
    res = fit(GDP.to_timestamp(how="end") if stamped else GDP, rate)
    close(res.cycle, RIGHT.cycle)
    assert "unemployment, monthly, averaged over each period" in words(res.summary())
    assert "The unemployment rate" not in words(res.summary())


@pytest.mark.parametrize(("last_month", "skipped"), [(12, 0), (6, 6)])
def test_it_is_averaged_over_calendar_and_fiscal_years(last_month, skipped):
    freq = pd.offsets.YearEnd(month=last_month)
    years = pd.period_range("1981" if skipped else "1980", periods=39, freq=freq)
    gdp = pd.Series(GDP.to_numpy()[::4][:39], years)
    means = MONTHLY.to_numpy()[skipped:][: 39 * 12].reshape(-1, 12).mean(axis=1)
    close(fit(gdp, MONTHLY).cycle, fit(gdp, pd.Series(means, years)).cycle)


def test_each_unit_of_a_panel_has_its_own_monthly_rate():
    res = fit(
        pd.concat({"A": GDP, "B": GDP}), pd.concat({"B": MONTHLY, "A": MONTHLY**2})
    )
    close(res.cycle["B"], RIGHT.cycle)
    close(res.cycle["A"], fit(GDP, MONTHLY**2).cycle)


def test_an_incomplete_period_is_noted():
    res = fit(GDP, MONTHLY.drop(pd.PeriodIndex(["2005-08", "2019-12"], freq="M")))
    assert "is incomplete in 2005Q3 and 2019Q4" in words(res.summary())
    rate = RATE.copy()
    rate["2005Q3"] = MONTHLY[["2005-07", "2005-09"]].mean()
    rate["2019Q4"] = MONTHLY[["2019-10", "2019-11"]].mean()
    close(res.cycle, fit(GDP, rate).cycle)


def test_the_summary_says_where_it_ends():
    assert "Unemployment: u, 1980Q1 to 2019Q4 Rem" in words(RIGHT.summary())
    assert "ends 2 observations before output" in words(fit(GDP, RATE[:-2]).summary())
    with pytest.warns(tsf.FilterWarning, match="ends over a year before gdp"):
        early = fit(GDP, RATE[:-10], exclude="2018")
    assert "ends 10 observations before output" in words(early.summary())
    assert "u, 1980Q1 to 2017Q2" in words(early.summary())
    late = words(fit(GDP[:-4], MONTHLY).summary())
    assert "1980Q1 to 2018Q4 (it runs on to 2019-12)" in late
    assert "runs on after output ends" in late
    table = pd.DataFrame({"gdp": GDP[:-4], "u": RATE})
    assert "runs on after output ends" in words(fit(table, "u").summary())


def test_a_typing_slip_is_blamed_on_unemployment():
    rate = RATE.mask(RATE.index == "2018Q1", 41.3)
    text = words(fit(GDP, rate).summary())
    assert re.search("The unemployment rate has an extreme change .* in 2018Q1", text)
    assert "gdp has" not in text
    assert "pass exclude='2018Q1'" in text
    mended = fit(GDP, rate, exclude="2018Q1")
    close(mended.cycle, RIGHT.cycle, 0.1)
    assert "extreme" not in words(mended.summary())


def test_a_slip_at_the_last_date_stands_first():
    text = words(fit(GDP, RATE.mask(RATE.index == "2019Q4", 41.3)).summary())
    assert text.index("extreme change in output or unemployment") < text.index("Sample")


def test_a_fraction_is_noted():
    assert "typically 0.05" in words(fit(GDP, RATE / 100).summary())


def test_rows_without_dates_are_not_matched_in_silence():
    with pytest.warns(tsf.FilterWarning, match="its 480 rows .* dates its index"):
        fit(GDP.reset_index(), MONTHLY.reset_index(drop=True))
    close(fit(GDP.reset_index(), MONTHLY).cycle["gdp"], RIGHT.cycle)


def test_parameters_of_another_frequency_are_noted():
    table = pd.DataFrame({"gdp": GDP, "u": RATE})
    options = {"log": True, "unemployment": "u", "params": fit(table, "u").params}
    close(table.bp.uc(**options)["gdp"], RIGHT.cycle)
    assert "hold only for" not in words(table.bp.fit("uc", **options).summary())
    annual = table.groupby(table.index.asfreq("Y")).mean()
    text = words(annual.bp.fit("uc", **options).summary())
    assert re.search("hold only for the frequency.*'calibrated' sets them", text)
    yearly_means = RIGHT.cycle.groupby(GDP.index.year).mean()
    close(fit(annual, "u").cycle["gdp"][5:], yearly_means[5:], 0.5)


def test_seasonality_is_blamed_on_unemployment():
    rate = MONTHLY + 0.8 * np.cos(2 * np.pi * MONTHLY.index.month / 12)
    text = words(fit(GDP, rate).summary())
    assert "The unemployment rate has a seasonal pattern" in text
    assert "seasonal pattern in gdp" not in text
    mended = fit(GDP, rate.bp.deseasonalize())
    close(mended.cycle, RIGHT.cycle, 0.1)
    assert "seasonal" not in words(mended.summary())


def test_each_country_of_a_wide_table_needs_its_own():
    gdp = pd.DataFrame({"USA": GDP, "CAN": GDP**1.1})
    rates = pd.DataFrame({"CAN": MONTHLY**2, "MEX": MONTHLY + 1, "USA": MONTHLY})
    with pytest.raises(ValueError, match=r"one series 'USA'.* same columns"):
        fit(gdp, rates["USA"])
    with pytest.warns(tsf.FilterWarning, match="wrong if they are different countries"):
        fit(gdp, RATE)
    with pytest.raises(ValueError, match="has no column 'CAN'"):
        fit(gdp, rates[["USA", "MEX"]])
    res = fit(gdp, rates)
    close(res.cycle["USA"], RIGHT.cycle)
    close(fit(gdp["USA"], rates).cycle, RIGHT.cycle)
    close(res["CAN"].natural_rate, fit(gdp["CAN"], rates["CAN"]).natural_rate)


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        (RATE[:0], "unemployment is empty"),
        (pd.Series(dtype=float), "unemployment is empty"),
        (RATE.groupby(RATE.index.asfreq("Y")).mean(), "is annual, but the data are"),
        (MONTHLY.set_axis(MONTHLY.index + 1200), "shares no index or date"),
    ],
)
def test_an_unusable_rate(rate, message):
    with pytest.raises(ValueError, match=message):
        fit(GDP, rate)


@pytest.mark.parametrize("layout", ["two files", "one file"])
def test_the_command_line_takes_a_monthly_rate(layout, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    gdp, rate = GDP.to_timestamp(), MONTHLY.to_timestamp()
    rate.to_csv("rate.csv")
    one_file = layout == "one file"
    (pd.DataFrame({"gdp": gdp, "u": rate}) if one_file else gdp).to_csv("data.csv")
    command = "data.csv --log --filter uc --method calibrated --output gap.csv"
    assert (
        main([*command.split(), "--unemployment", "u" if one_file else "rate.csv"]) == 0
    )
    assert capsys.readouterr().err == ""
    close(tsf.read("gap.csv"), RIGHT.cycle.to_frame())


def test_the_file_of_the_rate_is_never_overwritten(tmp_path, capsys):
    path = tmp_path / "rate.csv"
    RATE.to_csv(path)
    command = f"us_quarterly --filter uc --unemployment {path} --output {path}"
    assert main(command.split()) == 1
    assert "is the input file" in capsys.readouterr().err


def test_other_series_of_a_mixed_file_are_said_to_be_left_out(tmp_path, capsys):
    monthly = MONTHLY.to_timestamp()
    table = pd.DataFrame({"gdp": GDP.to_timestamp(), "u": monthly, "cpi": monthly**2})
    table.to_csv(tmp_path / "data.csv")
    command = f"{tmp_path}/data.csv --log --filter uc --method calibrated"
    assert main([*command.split(), "--unemployment", "u"]) == 0
    assert "left out: 'cpi'." in capsys.readouterr().err
