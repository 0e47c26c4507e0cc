"""Excluded dates shape no estimate and no other date."""

import warnings

import dense
import numpy as np
import pandas as pd
import pytest
from dense import MODELS, VARIANTS, close, quarterly, walk, words
from hypothesis import given, settings
from hypothesis import strategies as st

import tsfilters as tsf
from tsfilters.filters import FILTERS

PANDEMIC = slice("2020Q2", "2020Q4")
US = tsf.datasets.us_quarterly().loc["1985":"2009"]
Y = 100 * np.log(US["gdp"])
EVERY = VARIANTS | MODELS
EVERY |= {
    f"{name} padded": (name, {"extend": "ar"})
    for name in ("dft", "hw", "corbae_ouliaris", "hp", "bk", "cf", "boosted_hp")
}
EVERY |= {
    f"{name} {kind}": (name, {"detrend": kind})
    for name, kind in [("dft", "linear"), ("cf", "quadratic"), ("hamilton", "drift")]
}
EVERY["hp judged"] = ("hp", {"growth": {"2011Q1": 2.0}})
EVERY["uc okun"] = ("uc", {"unemployment": US["unemployment"]})


def all_that_is_found(name, options, y, excluded):
    """Return each result of a fit, without the excluded dates."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "For gdp, ", tsf.FilterWarning)
        res = FILTERS[name](y, exclude=excluded, **options).fit()
    parts = res.to_frame()
    exists = parts["cycle"].notna()
    close(parts.iloc[:, 1:].sum(axis=1)[exists], y[exists])
    close(res.observed, y, 0)
    found = [parts[~excluded], res.trend, res.params, res.moments(), res.gain]
    if not (
        {"one_sided", "growth"} & set(options) or name in ("hamilton", "boosted_hp")
    ):
        found.append(res.conf_int())
    return found, str(res.summary())


@pytest.mark.parametrize(("name", "options"), EVERY.values(), ids=list(EVERY))
@settings(max_examples=2)
@given(st.sets(st.integers(1, 98), min_size=1, max_size=3), st.integers(0, 9))
def test_excluded_values_reach_nothing_else(name, options, places, seed):
    # The first example has an excluded date at each end, and the second none there.
    places = places if seed else places | {0, 50, 51, 99}
    excluded = pd.Series(np.isin(np.arange(100), list(places)), Y.index)
    shocks = excluded * np.random.default_rng(seed).normal(0, 30, 100)
    found, summary = all_that_is_found(name, options, Y, excluded)
    if "unemployment" in options:
        options = {"unemployment": options["unemployment"] + shocks.to_numpy()}
    shocked = (Y + shocks).rename("gdp")
    again, same_summary = all_that_is_found(name, options, shocked, excluded)
    for one, other in zip(found, again, strict=True):
        close(other, one, 0)
    assert same_summary == summary


@pytest.mark.parametrize("name", ["dft", "hp", "hamilton", "bn"])
def test_excluded_values_reach_no_real_time_value(name):
    shocked = Y.copy()
    shocked["2005Q1":"2005Q2"] += 25
    one, other = (
        y.bp.fit(name, exclude=slice("2005Q1", "2005Q2")).revisions("2004Q1")
        for y in (Y, shocked)
    )
    close(other.table, one.table, 0)
    close(other.realtime["2005Q3":], one.realtime["2005Q3":], 0)
    assert one.realtime["2004Q1":].notna().all()


@pytest.mark.parametrize(
    ("name", "exclude", "expected"),
    [
        ("hp", None, [1.032, 1.813, -8.929, -0.005]),
        ("hp", PANDEMIC, [0.327, 1.009, -9.788, -0.532]),
        ("cf", None, [2.011, 0.344, -3.332, 0.258]),
        ("cf", PANDEMIC, [0.709, 0.802, -0.574, 0.158]),
        ("hamilton", None, [1.070, 1.148, -9.732, 8.473]),
        ("hamilton", PANDEMIC, [1.108, 1.051, -9.656, 0.855]),
    ],
)
def test_us_gdp_against_dense_programs(download, name, exclude, expected):
    gdp = download("fred_new_GDPC1.csv")["GDPC1"]
    cycle = gdp.bp.fit(name, log=True, exclude=exclude).cycle
    close(cycle[["2019Q2", "2019Q4", "2020Q2", "2022Q2"]], expected, 5e-4)


@pytest.mark.parametrize(
    ("column", "exclude"),
    [
        ("hp_trend_exclude", slice("2008Q4", "2009Q2")),
        ("hp_trend_exclude_ends", [slice(None, "1947Q2"), slice("2019Q3", None)]),
    ],
)
def test_hp_against_iris(more_filters, column, exclude):
    trend = more_filters["y"].bp.hp(exclude=exclude, component="trend")
    close(trend, more_filters[column], 2e-9)


def test_hp_gives_no_weight_and_others_see_a_line():
    y = walk(80)
    without = y.copy()
    without[40:43] = np.nan
    close(tsf.hp(y, exclude=slice(40, 42)), y - dense.hp_trend(without, 1600))
    line = pd.Series(without).interpolate().to_numpy()
    res = tsf.CFFilter(y, exclude=[40, 41, 42]).fit()
    close(res.cycle, dense.cf(dense.less_drift(line), 6, 32))
    close(res.noise, tsf.cf(line, component="noise") + y - line)


def test_an_excluded_end_follows_the_mean_change():
    y = walk(80)
    continued = np.append(y[:78], y[77] + np.diff(y[:78]).mean() * np.array([1, 2]))
    close(tsf.dft(y, exclude=[78, 79]), tsf.dft(continued))


@pytest.mark.parametrize("stamps", [False, True])
def test_the_ways_to_name_dates(gdp, stamps):
    in_2020 = np.asarray(gdp.index.year == 2020)
    expected = tsf.hp(gdp.to_numpy(), exclude=in_2020)
    y = gdp.to_timestamp() if stamps else gdp
    for exclude in (
        "2020",
        slice("2020Q1", "2020Q4"),
        ["2020Q1", slice("2020Q2", "2020Q3"), pd.Period("2020Q4")],
        y.index[in_2020],
        pd.Series(in_2020, y.index)[::-1],
        pd.Series(in_2020, gdp.index)["2010":],
    ):
        close(y.bp.hp(exclude=exclude), expected, 0)
    close(y.bp.hp(exclude=[]), y.bp.hp(), 0)


def test_a_short_unit_passes_over_the_dates(gdp):
    panel = pd.concat({"long": gdp, "short": gdp[:"2010"]})
    found = panel.bp.hp(log=True, exclude=PANDEMIC)
    close(found["long"], gdp.bp.hp(log=True, exclude=PANDEMIC))
    close(found["short"], gdp[:"2010"].bp.hp(log=True))


def test_moments_leave_the_dates_out(gdp):
    res = gdp.bp.fit("hp", log=True, exclude=PANDEMIC)
    kept = res.cycle.drop(res.cycle[PANDEMIC].index)
    close(res.moments()["std"], [kept.std()])
    assert res.cycle["2020Q2"] < -9


@pytest.mark.parametrize(
    ("exclude", "error", "message"),
    [
        ("2202Q2", ValueError, "outside the sample, which runs from 1947Q1 to 2022Q3"),
        (slice("2020Q2", "2030Q4"), ValueError, "'2030Q4' is outside the sample"),
        (slice("2020Q4", "2020Q2"), ValueError, "earlier date first"),
        (slice("1950", "2015"), ValueError, "more than half. Exclude fewer"),
        ("covid", ValueError, "'covid' is not a date"),
        (("2020Q2", "2020Q4"), TypeError, "or all between them"),
        *(
            (span, ValueError, r"not a date.*For a span, write exclude=slice\(")
            for span in (
                "2008-2009",
                "2008/09",
                "2020-21",
                "2020-2022",
                "2020Q2-2020Q4",
            )
        ),
        (pd.Series([0, 1]), TypeError, "pass dummy == 1"),
        (
            pd.Series(True, pd.period_range("2020-04", "2020-09")),
            ValueError,
            r"\.any\(\)",
        ),
        ([True, False], ValueError, "303 numbers"),
    ],
)
def test_bad_dates(gdp, exclude, error, message):
    with pytest.raises(error, match=message):
        gdp.bp.hp(exclude=exclude)


def test_two_years_are_not_taken_for_a_month():
    jobs = tsf.datasets.us_monthly()["payrolls"]
    assert "Excluded: 2008-09," in words(jobs.bp.fit("hp", exclude="2008-09").summary())
    with pytest.raises(ValueError, match="'2008-2009' is not a date"):
        jobs.bp.hp(exclude="2008-2009")
    with pytest.raises(ValueError, match="start: '2008-2009' is not a date"):
        jobs.bp.fit("hp").moments(start="2008-2009")


def test_the_summary_gives_the_exclusion_to_type(gdp):
    note = "pass exclude=slice('2020Q2', '2020Q3')"
    assert note in words(gdp.bp.fit("cf", log=True).summary())
    assert note in words(gdp.bp.compare(log=True).summary())
    after = words(gdp.bp.fit("cf", log=True, exclude=PANDEMIC).summary())
    assert "extreme" not in after
    assert "Excluded: 2020Q2 to 2020Q4" in after
    assert "extreme" not in words(quarterly(walk(300)).bp.fit("cf").summary())


def test_figures_mark_the_dates(gdp):
    res = gdp.bp.fit("hp", log=True, exclude=PANDEMIC)
    both = gdp.bp.compare(["hp", "cf"], log=True, exclude=PANDEMIC)
    for figure in (res.plot(), res.revisions("2015").plot(), both.plot()):
        assert all(
            sum(bool(p.get_hatch()) for p in ax.patches) == 1 for ax in figure.axes
        )
    assert not res.plot(end="2019").axes[0].patches


def test_a_panel_names_the_unit_of_each_exclusion_that_is_not_shared():
    panel = pd.concat({"A": Y, "B": Y})
    mask = pd.Series(
        panel.index.isin([("A", Y.index[8]), ("B", Y.index[20])]), panel.index
    )
    text = words(panel.bp.fit("hp", exclude=mask).summary())
    assert f"Excluded: {Y.index[8]} in A and {Y.index[20]} in B," in text
