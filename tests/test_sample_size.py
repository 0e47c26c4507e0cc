"""Samples that are very short or long, and arrays with very many series."""

import numpy as np
import pandas as pd
import pytest
from dense import close, hamilton, hp, quarterly, walk
from statsmodels.tsa.filters.hp_filter import hpfilter

import tsfilters as tsf

pytestmark = pytest.mark.filterwarnings("ignore::tsfilters.FilterWarning")


@pytest.mark.parametrize("n", [40, 41])
def test_a_band_needs_a_fourier_period_with_and_without_padding(n):
    """10.25 is 41/4 and 82/8. Padding adds 42 dates, so each n has only one."""
    with pytest.raises(ValueError, match="none of its Fourier periods"):
        tsf.dft(quarterly(walk(n)), 10.2, 10.3, extend="ar")


def test_real_time_values_begin_where_the_filter_accepts_the_sample():
    y = quarterly(walk(30))

    def last_value(n):
        try:
            tsf.hamilton(y[:n])
        except ValueError:
            return np.nan
        return hamilton(y.to_numpy()[:n], 8, 4)[0][-1]

    expected = pd.Series([last_value(n) for n in range(1, 31)], y.index)
    assert 5 < expected.count() < 15
    close(y.bp.fit("hamilton").revisions(0).realtime.reindex(y.index), expected, 1e-7)


def test_real_time_values_need_more_dates_than_regressors():
    data = pd.DataFrame(walk(12, 5), quarterly(walk(12)).index, list("yabcd"))
    res = tsf.HPFilter.from_formula("y ~ a + b + c + d", data).fit()
    y, x = data["y"].to_numpy(), data.assign(y=1.0).to_numpy()
    expected = [
        hp(y[:n] - x[:n] @ np.linalg.lstsq(x[:n], y[:n], rcond=None)[0], 1600)[-1]
        for n in range(6, 13)
    ]
    close(res.revisions(0).realtime.reindex(data.index), [np.nan] * 5 + expected)


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("name", ["hp", "cf", "bk"])
def test_each_of_many_series_is_padded_with_its_own_forecasts(name, order):
    wide, function = np.asarray(walk(30, 200), order=order), getattr(tsf, name)
    found = function(wide, freq="Q", extend="ar")
    close(found[:, -1], function(wide[:, -1], freq="Q", extend="ar"))


def test_later_data_change_no_digit_of_many_one_sided_cycles():
    wide = walk(30, 200)
    early = tsf.hp(wide[:20], freq="Q", one_sided=True)
    close(tsf.hp(wide, freq="Q", one_sided=True)[:20], early, 0)


def test_the_revisions_of_a_long_series_are_those_of_its_last_400_dates():
    y = walk(430)
    realtime = [hpfilter(y[:n], 1600)[0][-1] for n in range(31, 431)]
    revision = hp(y, 1600)[-400:] - realtime
    found = tsf.compare(quarterly(y), {"hp": ("hp", {"lamb": 1600})}).latest.iloc[0]
    close(found["mean_revision"], revision.mean())
    close(found["rms_revision"], np.sqrt(np.mean(revision**2)))
