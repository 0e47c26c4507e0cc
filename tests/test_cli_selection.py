"""Flags that take several dates, or choose among the frequencies of a file."""

import numpy as np
import pandas as pd
import pytest
from dense import close, quarterly, walk

import tsfilters as tsf
from tsfilters.cli.run import main


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("pairs", ["1985Q1=106 1990Q1=112", "1985Q1 106 1990Q1 112"])
def test_each_date_gets_its_own_level(pairs):
    quarterly(walk(60)).to_csv("in.csv", index_label="date")
    command = f"in.csv --filter hp --component trend --output out.csv --level {pairs}"
    assert main(command.split()) == 0
    close(tsf.read("out.csv").loc[["1985Q1", "1990Q1"], "y"], [106, 112])


def test_output_keeps_its_frequency_beside_monthly_and_annual_series(gdp):
    gdp, rate = gdp["1980":"2019"], tsf.datasets.us_monthly()["unemployment"]
    rate = rate["1980":"2019"]
    debt = pd.Series(np.arange(40.0), pd.period_range("1980", "2019", freq="Y"))
    columns = {"gdp": gdp, "u": rate, "debt": debt}
    table = pd.DataFrame({name: y.to_timestamp() for name, y in columns.items()})
    table.to_csv("in.csv")
    command = "in.csv --series gdp --unemployment u --filter uc --method calibrated"
    assert main([*command.split(), "--log", "--output", "out.csv"]) == 0
    expected = tsf.uc(gdp, log=True, method="calibrated", unemployment=rate)
    close(tsf.read("out.csv")["gdp"], expected)
