"""Growth that is imposed on an HP trend is per year, at every frequency."""

import numpy as np
import pandas as pd
import pytest
from dense import close, walk

import tsfilters as tsf


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(("freq", "per_year"), [("Y", 1), ("Q", 4), ("M", 12)])
def test_the_trend_grows_by_that_much_in_the_year(freq, per_year, log):
    y = pd.Series(walk(60), pd.period_range(end="2019-12", periods=60, freq=freq))
    trend = tsf.hp(y, growth={"2018": 1.5}, log=log, component="trend")
    in_2018 = trend.diff()[y.index.year == 2018]
    close(in_2018, np.full(per_year, 1.5 / per_year))
