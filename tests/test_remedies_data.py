"""The advice on data that cannot be used gives the truth when it is followed."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from dense import close, hp, quarterly, walk
from files import read
from remedies import LOG_TRUTH, TRUTH, Y, advises, each, option_in

import tsfilters as tsf

LONG = pd.concat({"A": Y, "B": 2 * Y}, names=["country", "date"]).reset_index()
GAPPY = Y.mask(Y.index == "1990Q1")
POSITIVE = pd.DataFrame({"a": Y, "b": Y - 110})
UNEVEN = Y.set_axis(pd.to_datetime(np.arange(80) ** 2 * 10**6, unit="s"))
SHORT_UNIT = pd.concat({"A": Y, "B": Y[:2]})
EMPTY_COLUMN = pd.DataFrame({"y": Y, "none": np.nan})
# Monthly dates, with a value only in the last month of each quarter.
SPARSE = Y.set_axis(Y.index.asfreq("M")).resample("M").asfreq()
SPARSE.iloc[1] = SPARSE.iloc[0]
WHOLE = (50 * Y).round()
WITH_COMMAS = WHOLE.map("{:,.0f}".format)
STARTS = Y.index.to_timestamp()


class Labelled:
    """A container of an unknown library."""

    columns = ("y",)

    def __array__(self, dtype=None, copy=None):
        return Y.to_numpy()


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
        **option_in(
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


def test_time_across_the_columns():
    x = walk(60, 5).T
    with pytest.warns(tsf.FilterWarning, match=r"pass the transpose, x\.T"):
        tsf.hp(x)
    close(tsf.hp(x.T)[:, 0], hp(x[0], 1600))


@each(
    [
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
        (
            lambda: SHORT_UNIT.bp.hp(),
            "left NaN: 'B'",
            lambda: SHORT_UNIT.drop("B").bp.hp(),
            TRUTH,
        ),
        (
            lambda: tsf.hp([[1.0, 2.0], *np.c_[Y, Y][1:].tolist(), [1.0]], freq="Q"),
            "Pad them with NaN",
            lambda: tsf.hp([*np.c_[Y, Y].tolist(), [1.0, np.nan]], freq="Q")[:-1, 1],
            TRUTH,
        ),
        (
            lambda: tsf.hp(Y.astype(str).mask(Y.index == "1999Q4", "12x")),
            "set it to NaN",
            lambda: tsf.hp(Y.astype(str).mask(Y.index == "1999Q4"))[:-1],
            hp(Y.to_numpy()[:-1], 1600),
        ),
        (
            lambda: tsf.hp("y"),
            "a list, an array, a Series",
            lambda: tsf.hp(list(Y)),
            TRUTH,
        ),
        (lambda: tsf.hp(Y[:0]), "Pass a series", lambda: tsf.hp(Y), TRUTH),
        (
            lambda: tsf.hp(np.full(80, np.nan)),
            "Pass another",
            lambda: tsf.hp(Y.to_numpy()),
            TRUTH,
        ),
        (
            lambda: tsf.hp(Y.to_numpy()[:, None, None]),
            "one or two dimensions",
            lambda: tsf.hp(Y.to_numpy()[:, None])[:, 0],
            TRUTH,
        ),
        (
            lambda: tsf.hp(LONG["country"]),
            "Select a numeric series",
            lambda: tsf.hp(LONG["y"][:80], freq="Q"),
            TRUTH,
        ),
        (
            lambda: tsf.hp(LONG[["country", "date"]], by="country"),
            "Select numeric columns",
            lambda: tsf.hp(LONG, by="country")["y"][:80],
            TRUTH,
        ),
        (
            lambda: tsf.hp(WITH_COMMAS),
            ".replace(',', '', regex=True) if that is a thousands separator",
            lambda: tsf.hp(WITH_COMMAS.replace(",", "", regex=True)),
            hp(WHOLE, 1600),
        ),
        (
            lambda: tsf.hp(WITH_COMMAS),
            ".replace(',', '.', regex=True) if it is a decimal mark",
            lambda: tsf.hp(WITH_COMMAS.replace(",", ".", regex=True)),
            hp(WHOLE / 1000, 1600),
        ),
        (
            lambda: tsf.hp(EMPTY_COLUMN),
            "dropna(axis=1, how='all')",
            lambda: tsf.hp(EMPTY_COLUMN.dropna(axis=1, how="all"))["y"],
            TRUTH,
        ),
        (
            lambda: tsf.hp(SPARSE),
            "or use a lower frequency",
            lambda: tsf.hp(SPARSE.groupby(SPARSE.index.asfreq("Q")).last()),
            TRUTH,
        ),
        (
            lambda: tsf.hp(pd.concat([quarterly([90.0], "1950Q1"), Y])),
            "Keep a fuller span",
            lambda: tsf.hp(pd.concat([quarterly([90.0], "1950Q1"), Y])["1980":]),
            TRUTH,
        ),
        (
            lambda: tsf.hp(POSITIVE, log=True),
            "name the other series alone in log=[",
            lambda: tsf.hp(POSITIVE, log=["a"]),
            np.c_[LOG_TRUTH, TRUTH],
        ),
        (
            lambda: tsf.hp(POSITIVE, log=["A"]),
            "Did you mean 'a'? List some of",
            lambda: tsf.hp(POSITIVE, log=["a"]),
            np.c_[LOG_TRUTH, TRUTH],
        ),
        (
            lambda: tsf.hp(POSITIVE, log="a"),
            "or a list of columns",
            lambda: tsf.hp(POSITIVE, log=["a"]),
            np.c_[LOG_TRUTH, TRUTH],
        ),
        (
            lambda: tsf.hp(LONG, by="Country"),
            "Did you mean 'country'? Use one of",
            lambda: tsf.hp(LONG, by="country")["y"][:80],
            TRUTH,
        ),
        (
            lambda: tsf.hp(LONG["y"], by="country"),
            "Pass a DataFrame",
            lambda: tsf.hp(LONG, by="country")["y"][:80],
            TRUTH,
        ),
        (
            lambda: tsf.hp(LONG, by={"country"}),
            "or one value for each row",
            lambda: tsf.hp(LONG, by=LONG["country"])["y"][:80],
            TRUTH,
        ),
        (
            lambda: tsf.hp(LONG[:80], by=LONG["country"]),
            "a column of the same DataFrame",
            lambda: tsf.hp(LONG[:80], by=LONG[:80]["country"])["y"],
            TRUTH,
        ),
    ]
)
def test_pandas_and_numpy(mistake, advice, followed, truth):
    with advises(advice):
        mistake()
    close(followed(), truth, 1e-7)


POLARS = pl.DataFrame({"date": STARTS.to_numpy(), "y": Y.to_numpy()})
ARRAY = xr.DataArray(Y.to_numpy(), {"time": STARTS})
ACROSS = xr.DataArray(np.array([Y, Y]), dims=["unit", "k"])
VINTAGES = xr.DataArray(np.array([Y, Y]), {"vintage": STARTS[-2:], "time": STARTS})
TWICE_DATED = xr.DataArray(
    Y.to_numpy(), {"start": ("n", STARTS), "end": ("n", STARTS.shift(1, "QS"))}, "n"
)
DATASET = xr.Dataset({"one": ARRAY, "two": ARRAY.expand_dims(unit=["A", "B"])})


@each(
    [
        (
            lambda: tsf.hp(POLARS.lazy()),
            "frame.collect()",
            lambda: tsf.hp(POLARS.lazy().collect())["y"],
            TRUTH,
        ),
        (
            lambda: tsf.hp(pl.col("y")),
            "Pass the DataFrame",
            lambda: tsf.hp(POLARS)["y"],
            TRUTH,
        ),
        (lambda: tsf.hp(ARRAY.mean()), "Pass a series", lambda: tsf.hp(ARRAY), TRUTH),
        (
            lambda: tsf.hp(ACROSS, freq="Q"),
            "along 'unit'. Name its dimension with date=",
            lambda: tsf.hp(ACROSS, freq="Q", date="k")[0],
            TRUTH,
        ),
        (
            lambda: tsf.hp(VINTAGES),
            "'time'. Name its dimension with date=",
            lambda: tsf.hp(VINTAGES, date="time")[0],
            TRUTH,
        ),
        (
            lambda: tsf.hp(ARRAY, date="Time"),
            "Did you mean 'time'?",
            lambda: tsf.hp(ARRAY, date="time"),
            TRUTH,
        ),
        (
            lambda: tsf.hp(TWICE_DATED),
            "Name the one that dates the values",
            lambda: tsf.hp(TWICE_DATED, date="start"),
            TRUTH,
        ),
        (
            lambda: tsf.hp(DATASET),
            "one at a time",
            lambda: [tsf.hp(DATASET["one"]), *tsf.hp(DATASET["two"])],
            [TRUTH] * 3,
        ),
    ]
)
def test_polars_and_xarray(mistake, advice, followed, truth):
    with advises(advice):
        mistake()
    close(followed(), truth, 1e-7)


@pytest.mark.parametrize("calendar", ["standard", "noleap", "360_day"])
def test_the_days_of_any_calendar(calendar):
    days = xr.date_range("2001", "2005-12-30", calendar=calendar, use_cftime=True)
    months = walk(60)
    y = xr.DataArray(months[12 * (days.year - 2001) + days.month - 1], {"time": days})
    with advises(".resample(time='MS').mean(), or pass .to_numpy() with the obs"):
        tsf.hp(y)
    close(tsf.hp(y.resample(time="MS").mean()), hp(months, 129_600), 1e-7)
    first = y.to_numpy()[:200]
    close(tsf.hp(first, freq=360), hp(first, 1600 * 90**4), 1e-5)


def test_a_column_beside_the_values_is_read_under_another_heading():
    rows = "\nA,2001,1,5\nA,2002,2,6\nB,2001,3,7\nB,2002,4,8"
    with advises("give that column another heading"):
        read("geo,date,value,pop" + rows)
    assert read("geo,date,gdp,pop" + rows).to_numpy().sum() == 36
