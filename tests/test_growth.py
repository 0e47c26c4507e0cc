"""The growth of a trend, imposed or reported, is per year at every frequency."""

import re

import numpy as np
import pandas as pd
import pytest
from dense import close, walk
from matplotlib.figure import Figure

import tsfilters as tsf


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(("freq", "per_year"), [("Y", 1), ("Q", 4), ("M", 12)])
def test_the_trend_grows_by_that_much_in_the_year(freq, per_year, log):
    y = pd.Series(walk(60), pd.period_range(end="2019-12", periods=60, freq=freq))
    trend = tsf.hp(y, growth={"2018": 1.5}, log=log, component="trend")
    in_2018 = trend.diff()[y.index.year == 2018]
    close(in_2018, np.full(per_year, 1.5 / per_year))


def test_a_report_gives_the_growth_of_annual_data_per_year(tmp_path, monkeypatch):
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)  # It is slow.
    t, years = np.arange(16), pd.period_range("2000", "2015", freq="Y")
    y = pd.Series(np.exp(0.03 * t + 0.002 * np.sin(t)), years)
    y.bp.fit("uc", method="calibrated", log=True).save_report(tmp_path / "gap.html")
    page = (tmp_path / "gap.html").read_text("utf-8")
    close(float(re.search(r"growing by (\S+)% a year", page)[1]), 3, 0.15)
