"""polars, xarray and other labelled containers."""

import datetime
import decimal
import itertools
import pickle
import subprocess
import sys
import warnings

import cftime
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from polars.testing import assert_frame_equal
from statsmodels.tsa.filters.hp_filter import hpfilter

import tsfilters as tsf
from tsfilters.filters import FILTERS
from tsfilters.series.intake import make_sample
from tsfilters.series.keywords import checked_options
from tsfilters.series.unemployment import sample_with_unemployment
from tsfilters.support.warnings import warnings_sent_to

N = 180
DATES = pd.date_range("2000-01-01", periods=N, freq="MS", name="time")
DAYS = list(DATES.date)
Y, Z = 100 + np.random.default_rng(2).standard_normal((2, N)).cumsum(axis=1)
FRAME = pl.DataFrame({"y": Y, "date": DAYS, "z": Z})
PANEL = pl.DataFrame({"id": ["a"] * N + ["b"] * N, "date": DAYS * 2, "y": [*Y, *Z]})
ARRAY = xr.DataArray(Y, {"time": DATES}, name="y", attrs={"source": "made up"})
WIDE = xr.DataArray([Y, Z], {"area": ["a", "b"], "time": DATES}, name="gdp")
DATASET = xr.Dataset({"y": WIDE, "z": WIDE.T + 1, "size": ("area", [3, 4])})


def monthly(y):
    return hpfilter(y, 129_600)[0]


def close(found, expected):
    assert_allclose(np.asarray(found), expected, atol=1e-6)


def second_series(data, given, **options):
    """Return a second series as a filter that takes one would read it."""
    # A table of two series draws a warning, which test_unemployment.py checks.
    with warnings_sent_to(lambda message: None):
        sample = sample_with_unemployment(data, given, checked_options(options))
    return sample.unemployment.values[:, 0]


@pytest.mark.parametrize("name", FILTERS)
def test_every_filter_returns_the_type_of_its_input(name):
    function = getattr(tsf, name)
    gdp = 100 * np.log(tsf.datasets.us_quarterly()["gdp"]["1970":"2009"])
    annual = gdp[3::4].to_timestamp().rename_axis("time")
    frame = pl.DataFrame({"date": list(annual.index.date), "gdp": annual.to_numpy()})
    array = xr.DataArray(annual)
    with warnings.catch_warnings():
        # Forty years say little of the variances of the UC model.
        warnings.filterwarnings("ignore", ".*sigma_", tsf.FilterWarning)
        expected = function(annual)
        found = [
            function(frame)["gdp"],
            function(frame["gdp"], date=frame["date"]),
            function(array),
            function(array.to_dataset())["gdp"],
        ]
    assert list(map(type, found)) == [pl.Series] * 2 + [xr.DataArray] * 2
    for cycle in found:
        close(cycle, expected)


def test_unemployment_is_a_column_that_passes_through():
    us = tsf.datasets.us_quarterly().loc["1980":"2009", ["gdp", "unemployment"]]
    us = us.to_timestamp().reset_index()
    frame = pl.DataFrame({name: us[name].to_numpy() for name in us})
    options = {"log": True, "unemployment": "unemployment"}
    expected = tsf.uc(us, **options)
    for data in (frame, us.set_index("date").to_xarray()):
        cycle = tsf.uc(data, **options)
        close(cycle["gdp"], expected["gdp"])
        close(cycle["unemployment"], us["unemployment"])
        close(tsf.compare(data, ["uc"], **options).cycles["uc"], expected["gdp"])


@pytest.mark.parametrize("data", [FRAME, FRAME["y"], ARRAY, WIDE, DATASET], ids=type)
def test_results_have_the_type_of_the_input_and_pickle(data):
    res = pickle.loads(pickle.dumps(tsf.HPFilter(data, freq="M").fit()))
    for part in ("observed", "trend", "trend_level", "cycle", "noise"):
        assert type(getattr(res, part)) is type(data)
    assert res.observed.equals(data)
    assert type(res.revisions(N - 2).realtime) is type(data)
    assert "129600" in res.summary().as_text()
    assert len(res.to_frame()) == len(res.conf_int())


@pytest.mark.parametrize("data", [FRAME.drop("z"), ARRAY], ids=type)
def test_other_calls_use_the_dates(data):
    series = pd.Series(Y, DATES)
    close(tsf.compare(data).cycles, tsf.compare(series).cycles)
    assert list(tsf.turning_points(data).peaks) == list(
        tsf.turning_points(series).peaks
    )
    close(np.ravel(tsf.periodogram(data)), tsf.periodogram(series))
    assert tsf.BandOLS(data, Z).high == 96


@pytest.mark.parametrize("data", [FRAME, ARRAY.to_dataset()], ids=type)
def test_formulas_use_the_dates(data):
    close(tsf.HPFilter.from_formula("y", data).fit().cycle, monthly(Y))


def test_neither_library_is_imported_and_polars_needs_no_pyarrow():
    script = """
import sys
sys.modules["pyarrow"] = None
import numpy as np, pandas as pd, tsfilters as tsf
y = np.arange(50.0) ** 2
tsf.hp(tuple(y)), tsf.hp(pd.DataFrame({"y": y}), freq="Q", exclude=[3])
assert not {"polars", "xarray", "cftime", "dask"} & set(sys.modules)
import polars as pl
dates = pd.date_range("2000", periods=50, freq="MS").to_numpy("datetime64[ms]")
frame = pl.DataFrame({"date": dates, "id": ["a"] * 50, "y": y})
assert np.allclose(tsf.hp(frame, by="id")["y"], tsf.hp(y, freq="M"))
assert "xarray" not in sys.modules
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


class TestPolars:
    @pytest.mark.parametrize(
        "dates",
        [
            pl.col("date"),
            pl.col("date").cast(pl.Datetime("ms")),
            pl.col("date").cast(pl.Datetime).dt.replace_time_zone("Asia/Tokyo"),
            pl.col("date").dt.strftime("%Y-%m"),
            pl.col("date").dt.strftime("%Y-%m").cast(pl.Categorical),
            pl.col("date").dt.strftime("%Y%m").cast(pl.Int32),
            pl.int_range(480, 480 + N).alias("month"),
        ],
        ids=str,
    )
    def test_dates_of_any_type_in_any_order(self, dates):
        frame = FRAME.select("y", dates).reverse()
        cycle = tsf.hp(frame)
        close(cycle["y"], monthly(Y)[::-1])
        assert_frame_equal(cycle.drop("y"), frame.drop("y"))
        assert cycle.columns == frame.columns

    def test_other_columns_keep_their_types(self):
        others = {
            "text": ["x", None] * (N // 2),
            "flag": [True, None] * (N // 2),
            "pair": [[1, 2]] * N,
            "record": [{"a": 1}] * N,
            "wait": [datetime.timedelta(1)] * N,
            "clock": [datetime.time(9)] * N,
            "kind": pl.Series(["x"] * N, dtype=pl.Enum(["x"])),
            "t": range(N),
        }
        frame = FRAME.hstack(pl.DataFrame(others))
        assert_frame_equal(tsf.hp(frame).drop("y", "z"), frame.drop("y", "z"))

    def test_integers_decimals_and_nulls(self):
        whole = [None, *map(int, Y[1:])]
        exact = [None, *map(decimal.Decimal, whole[1:])]
        cycle = tsf.hp(pl.DataFrame({"date": DAYS, "whole": whole, "exact": exact}))
        for name in ("whole", "exact"):
            assert cycle[name][0] is None
            close(cycle[name][1:], monthly(np.array(whole[1:], float)))

    def test_series_has_no_dates(self):
        with pytest.warns(tsf.FilterWarning, match="quarterly") as caught:
            cycle = FRAME.pipe(lambda frame: frame.drop("date")).pipe(tsf.hp)
        assert [warning.filename for warning in caught] == [__file__]
        with pytest.warns(tsf.FilterWarning, match="quarterly"):
            assert tsf.hp(FRAME["y"]).equals(cycle["y"], check_names=True)

    def test_panel(self):
        res = tsf.HPFilter(PANEL, by="id", date="date").fit()
        close(res.cycle["y"], [*monthly(Y), *monthly(Z)])
        assert_frame_equal(res["b"].cycle, res.cycle.filter(pl.col("id") == "b"))
        close(res["y", "b"].cycle, monthly(Z))
        by_columns = tsf.hp(PANEL["y"], by=PANEL["id"], date=PANEL["date"])
        assert by_columns.equals(res.cycle["y"])
        found = res.moments(res["a"].cycle)["corr(0)"]
        close(found, [1, np.corrcoef(monthly(Y), monthly(Z))[0, 1]])

    def test_logs_of_some_columns(self):
        cycle = tsf.hp(FRAME, log=["z"])
        close(cycle["y"], monthly(Y))
        close(cycle["z"], monthly(100 * np.log(Z)))

    def test_exclusions(self):
        expected = tsf.hp(pd.Series(Y, DATES), exclude="2005")
        mask = FRAME["date"].dt.year() == 2005
        for exclude in ("2005", mask, FRAME["date"].filter(mask)):
            close(tsf.hp(FRAME, exclude=exclude)["y"], expected)

    def test_second_series(self):
        close(second_series(FRAME, "z"), Z)
        close(second_series(FRAME, FRAME["z"]), Z)
        later = [np.nan] * 5 + list(Z[5:])
        close(second_series(FRAME, FRAME.drop("y")[5:].reverse()), later)
        close(second_series(FRAME, pd.Series(Z, DATES)[5:]), later)
        close(second_series(PANEL, PANEL.reverse(), by="id"), [*Y, *Z])
        res = tsf.HPFilter(FRAME).fit()
        assert res.moments(res["z"].cycle).equals(res.moments("z"))
        with pytest.raises(ValueError, match="not one column"):
            second_series(FRAME, "w")

    def test_later_changes_do_not_reach_the_results(self):
        frame = FRAME.clone()
        res = tsf.HPFilter(frame).fit()
        frame[0, "y"] = 0.0
        frame.drop_in_place("date")
        assert_frame_equal(res.observed, FRAME)

    @pytest.mark.parametrize(
        ("call", "match"),
        [
            (lambda: tsf.hp(FRAME.lazy()), "collect"),
            (lambda: tsf.HPFilter.from_formula("y", FRAME.lazy()), "collect"),
            (lambda: tsf.hp(pl.col("y")), "expression"),
            (lambda: tsf.hp(FRAME, exclude=pl.col("y") > 0), "expression"),
            (lambda: tsf.hp(PANEL, by=pl.col("id")), "expression"),
            (lambda: tsf.hp(PANEL.group_by("id")), "by="),
            (lambda: tsf.hp(FRAME["date"]), "not real numbers"),
        ],
    )
    def test_refusals(self, call, match):
        with pytest.raises(TypeError, match=match):
            call()


class TestXarray:
    @pytest.mark.parametrize(
        "order", list(itertools.permutations(["area", "time", "run"]))
    )
    def test_time_along_any_dimension(self, order):
        cube = (WIDE * xr.DataArray([1, 2, 3], dims="run")).transpose(*order)
        cube = cube.assign_coords(size=("area", [3, 4]), month=cube.time.dt.month)
        cube = cube.rename("gdp").assign_attrs(source="made up")
        res = tsf.HPFilter(cube).fit()
        expected = np.apply_along_axis(monthly, order.index("time"), cube.to_numpy())
        close(res.cycle, expected)
        xr.testing.assert_identical(res.cycle.copy(data=cube.to_numpy()), cube)
        one = res[("b", 2) if order.index("area") < order.index("run") else (2, "b")]
        xr.testing.assert_identical(one.cycle, res.cycle.sel(area="b", run=2))

    @pytest.mark.parametrize(
        ("dim", "coords"),
        [
            ("when", {"when": DATES.to_numpy()}),
            ("when", {"when": DATES.to_period("M").rename("when")}),
            ("when", {"when": list(DATES.strftime("%Y-%m"))}),
            ("month", {"month": 480 + np.arange(N)}),
            ("obs", {"stamp": ("obs", DATES.to_numpy())}),
            ("obs", {"year": ("obs", DATES.year), "month": ("obs", DATES.month)}),
        ],
    )
    def test_where_the_dates_may_be(self, dim, coords):
        array = xr.DataArray([Y, Z], coords, ["area", dim])
        for options in ({}, {"date": dim}, {"by": "area"}):
            close(tsf.hp(array, **options), [monthly(Y), monthly(Z)])

    def test_two_dimensions_with_dates(self):
        array = WIDE.rename(area="vintage").assign_coords(vintage=DATES.to_numpy()[:2])
        with pytest.raises(ValueError, match=r"'vintage'.*'time'.*date="):
            tsf.hp(array)
        with pytest.raises(ValueError, match="not a dimension"):
            tsf.hp(array, date="tim")
        for date in ("time", array.time):
            close(tsf.hp(array, date=date)[1], monthly(Z))

    def test_without_dates(self):
        with pytest.warns(tsf.FilterWarning, match="quarterly"):
            close(tsf.hp(WIDE.drop_vars("time"))[0], hpfilter(Y, 1600)[0])
        array = xr.DataArray(np.c_[Y, Z], dims=["draw", "area"])
        with pytest.warns(tsf.FilterWarning, match="run along 'draw'"):
            close(tsf.hp(array, freq="M")[:, 0], monthly(Y))
        close(tsf.hp(array.T, freq="M", date="draw")[0], monthly(Y))

    def test_years_among_the_columns_pass_through(self):
        table = pd.DataFrame({"year": DATES.year, "y": Y, "month": DATES.month})
        res = tsf.HPFilter(xr.DataArray(table)).fit()
        close(res.cycle, table.assign(y=monthly(Y)))
        close(res["y"].cycle, monthly(Y))

    def test_long_panels(self):
        stacked = WIDE.stack(obs=["area", "time"])
        flat = stacked.reset_index("obs")
        for array, by in [(stacked, None), (flat, "area"), (flat, flat.area)]:
            res = tsf.HPFilter(array, by=by).fit()
            close(res.cycle, [*monthly(Y), *monthly(Z)])
            xr.testing.assert_identical(res["b"].cycle, res.cycle[N:])
            close(second_series(array, array + 1, by=by), array + 1)

    def test_bounds_of_the_dates_pass_through(self):
        bounds = (("time", "end"), np.c_[DATES, DATES.shift(1)])
        dataset = xr.Dataset({"y": ARRAY, "time_bounds": bounds})
        close(tsf.hp(dataset)["y"], monthly(Y))
        assert tsf.hp(dataset)["time_bounds"].equals(dataset["time_bounds"])

    def test_dataset(self):
        res = tsf.HPFilter(DATASET, log=["y"]).fit()
        close(res.cycle["y"][1], monthly(100 * np.log(Z)))
        close(res.cycle["z"][:, 1], monthly(Z))
        xr.testing.assert_identical(res.cycle["size"], DATASET["size"])
        xr.testing.assert_identical(res["z"].cycle, res.cycle["z"])
        xr.testing.assert_identical(res["b"].cycle, res.cycle.sel(area="b"))
        xr.testing.assert_identical(res["z", "b"].cycle, res.cycle["z"].sel(area="b"))
        with pytest.raises(ValueError, match="one at a time"):
            tsf.hp(DATASET.assign(world=ARRAY))

    def test_exclusions(self):
        expected = tsf.hp(pd.Series(Y, DATES), exclude="2005-03")
        mask = ARRAY.time == DATES[62]
        for exclude in ("2005-03", mask, mask[10:], ARRAY.time[62], ARRAY.time[62:63]):
            close(tsf.hp(WIDE, exclude=exclude)[0], expected)
            close(tsf.hp(DATASET, exclude=exclude)["y"][0], expected)

    def test_second_series(self):
        close(second_series(ARRAY, WIDE[1, ::-1]), Z)
        close(second_series(FRAME, WIDE[1, 5:]), [np.nan] * 5 + list(Z[5:]))
        for given in ("z", DATASET["z"][::-1, ::-1]):
            close(second_series(DATASET, given), [*Y + 1, *Z + 1])
        res = tsf.HPFilter(WIDE).fit()
        assert res.moments(res["b"].cycle[5:]).loc["b", "corr(0)"] == pytest.approx(1)

    def test_later_changes_do_not_reach_the_results(self):
        array = WIDE.assign_coords(size=("area", [3, 4])).copy()
        res, before = tsf.HPFilter(array).fit(), array.copy()
        array[0, 0], array["size"].values[0], res.cycle["size"].values[1] = 0, 0, 0
        xr.testing.assert_identical(res.observed, before)

    def test_packing_of_the_file_is_dropped(self):
        array = ARRAY.copy()
        array.encoding = {"dtype": "int16"}
        assert tsf.hp(array).encoding == {}

    @pytest.mark.parametrize("kind", [cftime.Datetime360Day, cftime.DatetimeNoLeap])
    @pytest.mark.parametrize(("months", "lamb"), [(1, 129_600), (3, 1600), (12, 6.25)])
    @pytest.mark.parametrize("year", [1, 2000])
    def test_cftime_months(self, kind, months, lamb, year):
        dates = [
            kind(year + m // 12, m % 12 + 1, 16) for m in range(0, N * months, months)
        ]
        array = WIDE.assign_coords(time=dates)
        res = tsf.HPFilter(array).fit()
        close(res.cycle[0], hpfilter(Y, lamb)[0])
        assert res.cycle.time.equals(array.time)
        assert f"{year}-01" in res.summary().as_text()

    def test_cftime_days_are_refused(self):
        dates = [cftime.Datetime360Day(2000, d // 30 + 1, d % 30 + 1) for d in range(N)]
        with pytest.raises(ValueError, match="less than a month apart"):
            tsf.hp(ARRAY.assign_coords(time=dates))


class TestOthers:
    TABLE = pd.DataFrame({"date": DATES, "y": Y})

    def test_dask_frame_comes_back_in_pandas(self):
        dd = pytest.importorskip("dask.dataframe", exc_type=ImportError)
        frame = dd.from_pandas(self.TABLE, npartitions=3)
        close(tsf.hp(frame)["y"], monthly(Y))
        assert tsf.hp(frame)["date"].equals(self.TABLE["date"])
        with pytest.warns(tsf.FilterWarning, match="quarterly"):
            tsf.hp(frame["y"])

    def test_arrow_table_comes_back_in_pandas(self):
        pa = pytest.importorskip("pyarrow")
        table = pa.table({"date": DAYS, "y": Y})
        close(tsf.hp(table)["y"], monthly(Y))
        assert tsf.hp(table)["date"].tolist() == DAYS
        close(tsf.hp(table["y"]), hpfilter(Y, 1600)[0])

    def test_columns_in_a_dict_or_a_structured_array_are_refused(self):
        for data in (self.TABLE.to_records(index=False), self.TABLE.to_dict("list")):
            with pytest.raises(TypeError, match=r"pd\.DataFrame\(data\)"):
                tsf.hp(data)
            close(tsf.hp(pd.DataFrame(data))["y"], monthly(Y))

    def test_unknown_labelled_container_draws_a_warning(self):
        class Sheet:
            columns = ("y", "z")

            def __array__(self, dtype=None, copy=None):
                return np.c_[Y, Z]

        with pytest.warns(tsf.FilterWarning, match="labels of a Sheet") as caught:
            close(tsf.hp(Sheet())[:, 0], hpfilter(Y, 1600)[0])
        assert [warning.filename for warning in caught] == [__file__]


DESCRIBED = {"source": "made up", "units": "bn USD", "standard_name": "output"}
RANGES = {
    "valid_range": [0, 500],
    "valid_min": 0,
    "valid_max": 5,
    "actual_range": [1, 2],
}


def wrapped(data, *meaning):
    sample = make_sample(data, checked_options({}))
    return sample.container.wrap(sample.values.copy(), *meaning)


@pytest.mark.parametrize(
    ("quantity", "logged", "expected"),
    [
        ("level", False, DESCRIBED),
        ("level", True, {"source": "made up", "units": "100 ln(bn USD)"}),
        ("deviation", False, {"source": "made up", "units": "bn USD"}),
        ("deviation", True, {"source": "made up", "units": "percent"}),
        ("deviation", np.array([True, False]), {"source": "made up"}),
        ("other", False, {}),
    ],
)
def test_only_attributes_that_hold_are_kept(quantity, logged, expected):
    data = WIDE.assign_attrs(DESCRIBED | RANGES)
    assert wrapped(data, quantity, logged).attrs == expected
    assert data.attrs == DESCRIBED | RANGES


def test_each_variable_of_a_dataset_has_its_own_units():
    data = DATASET.copy(deep=True)
    for name in data:
        data[name].attrs = DESCRIBED | RANGES
    found = wrapped(data, "deviation", np.array([False, True]))
    assert [found[name].units for name in "yz"] == ["bn USD", "percent"]
    assert found["size"].attrs == DESCRIBED | RANGES


@pytest.mark.parametrize("component", ["cycle", "trend", "noise", "trend_level"])
def test_no_component_keeps_the_valid_range(component):
    found = tsf.hp(ARRAY.assign_attrs(RANGES), log=True, component=component)
    assert found.attrs == {"source": "made up"}
