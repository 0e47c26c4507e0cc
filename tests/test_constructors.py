"""What the base class promises of every filter, and of a user's subclass."""

import numpy as np
import pandas as pd
import pytest
from dense import close, hp, quarterly, walk, words

import tsfilters as tsf

Y = quarterly(walk(60))


@pytest.mark.parametrize(
    "make",
    [np.asarray, quarterly, pd.DataFrame, lambda x: pd.Series(x, Y.index, copy=False)],
)
def test_changing_the_input_later_changes_no_result(make):
    data = make(walk(60))
    model = tsf.HPFilter(data, freq="Q")
    res = model.fit()
    (data if isinstance(data, np.ndarray) else data.iloc)[10:20] = 0.0
    close(np.ravel(res.observed), walk(60), 0)
    close(np.ravel(model.fit().cycle), hp(walk(60), 1600))


def test_a_subclass_keeps_its_settings_in_a_formula():
    class Basel(tsf.HPFilter):
        def __init__(self, endog):
            super().__init__(endog, lamb=400_000)

    close(Basel.from_formula("y", Y.to_frame()).fit().cycle, hp(Y, 400_000), 1e-7)


def test_the_base_class_is_no_filter():
    with pytest.raises(TypeError, match="Use a subclass, such as HPFilter"):
        tsf.Filter(Y).fit()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Y.bp.hp(lambd=1600), "Did you mean 'lamb'"),
        (lambda: tsf.BKFilter(Y, k=8), "Did you mean 'K'"),
        (lambda: Y.bp.fit("uc", unemploymnt=Y), "Did you mean 'unemployment'"),
        (lambda: Y.bp.compare(lambd=1600), "Did you mean 'lamb'"),
        (lambda: Y.bp.fit("kalman"), "'bn', 'uc'.$"),
    ],
)
def test_a_slip_gets_a_suggestion(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_the_judgement_cannot_be_edited():
    given = {"1990Q1": 112.0}
    model = tsf.HPFilter(Y, level=given)
    model.level["1990Q1"] = given["1990Q1"] = 5.0
    assert model.level == {"1990Q1": 112.0}
    assert "112 at 1990Q1" in words(model.fit().summary())


def test_detrending_can_exclude_dates():
    line = quarterly(2.0 * np.arange(20))
    found = line.mask(line.index == "1984Q4", 0).bp.detrend("drift", exclude="1984Q4")
    close(found, [0] * 19 + [-38])


@pytest.mark.parametrize("convert", [list, np.asarray, lambda d: list(d.astype(str))])
def test_a_long_list_of_dates_excludes_what_a_mask_does(convert):
    dates = pd.date_range("2000-01-01", periods=400)
    y, mask = pd.Series(walk(400), dates), np.arange(400) % 5 == 2
    expected = y.bp.hp(lamb=100, exclude=mask)
    close(y.bp.hp(lamb=100, exclude=convert(dates[mask])), expected, 0)
    with pytest.raises(ValueError, match="outside the sample"):
        y.bp.hp(exclude=[*convert(dates[mask]), "2010-01-01"])


def test_xarray_units_follow_the_logarithm():
    xr = pytest.importorskip("xarray")
    times = {"time": Y.index.to_timestamp().to_numpy()}
    data = xr.DataArray(Y.to_numpy(), times, attrs={"units": "bn", "valid_min": 0})
    res = tsf.HPFilter(data, log=True).fit()
    assert tsf.hp(data, log=True).attrs == {"units": "percent"}
    assert res.revisions().realtime.attrs == {"units": "percent"}
    assert res.trend.attrs["units"] == "100 ln(bn)"
    assert res.trend_level.attrs["units"] == tsf.hp(data).attrs["units"] == "bn"


def test_a_method_goes_only_to_the_filter_that_has_it():
    both = Y.bp.compare(["bn", "uc"], method="calibrated")
    close(both.cycles, np.c_[Y.bp.bn(), Y.bp.uc(method="calibrated")])
    assert "method is left out for bn" in words(both.summary())
    with pytest.raises(ValueError, match="method='calibrted' is not known"):
        Y.bp.compare(["bn", "uc"], method="calibrted")


def test_a_gap_in_a_regressor_is_not_filled_from_an_excluded_date():
    x, trends = quarterly(walk(60, seed=1)).mask(Y.index == "1990Q1"), []
    for factor in (1, 2):
        data = pd.DataFrame({"y": Y, "x": x.mask(Y.index == "1990Q2", factor * x)})
        options = {"exclude": "1990Q2", "missing": "interpolate"}
        trends.append(
            tsf.HPFilter.from_formula("y ~ t + x", data, **options).fit().trend
        )
    close(trends[1]["1990Q1"], trends[0]["1990Q1"])
