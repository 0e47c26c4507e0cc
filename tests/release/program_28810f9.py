"""A user's program for release 0.2, which calls all that was new in it.

It leaves out results that were wrong: exclusions in Hamilton's filter, in BN, in the
padding, in BandOLS and in a formula's lags, and the seasonal adjustment of weeks.
After editing it, store the release's output again, as store.py says.
"""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
from release.common import (
    DATED,
    GAPPY,
    GDP,
    KEYS,
    MONTHLY,
    PAIR,
    PANEL,
    RAGGED,
    US,
    Cases,
    outputs_of,
    refusal,
    shows,
    summarizes,
)
from release.program_678b4f2 import FILTERS, regression, write_files
from release.record import public, quotes

import tsfilters as tsf

COMMIT = "28810f9"
# The classes that the API reference gives by their modules.
CLASS_PATHS = [
    "tsfilters.api.accessor.Accessor",
    "tsfilters.filters.boosted_hp.BoostedHPResults",
    "tsfilters.filters.bn.BNResults",
    "tsfilters.results.unobserved.UCResults",
]
CASES = Cases()

PANDEMIC = slice("2020Q2", "2020Q4")
WINDOW = {"start": "2000Q1", "end": "2012Q4"}
# A long sample without the pandemic, on which the models have a clear optimum.
POSTWAR = tsf.datasets.us_quarterly().loc[:"2019", ["gdp", "unemployment"]]
SEASONAL = GDP[:"2019"] * np.resize([0.97, 1.01, 0.99, 1.03], len(GDP[:"2019"]))
CLASSES = {name: entry[0] for name, entry in FILTERS.items()}
CLASSES |= {
    "corbae_ouliaris": "CorbaeOuliarisFilter",
    "bn": "BNFilter",
    "uc": "UCFilter",
}
DEFAULTS = {"freq": "Q", "detrend": None, "missing": "warn", "extend": None}
DEFAULTS |= {"exclude": None, "date": None, "by": None}


def three_ways(name, data, **options):
    """Filter by the class, the function and the accessor, all by keyword."""
    return [
        getattr(tsf, CLASSES[name])(endog=data, **options).fit().to_frame(),
        getattr(tsf, name)(endog=data, component="trend_level", **options),
        getattr(data.bp, name)(component="cycle", **options),
    ]


def vintages():
    """Return GDP as if first published 0.3% too low, with a column for each vintage."""
    columns = {}
    for last in GDP["2016":].index:
        known = GDP[:last].copy()
        known.iloc[-1] *= 0.997
        columns[f"{(last + 1).start_time:%Y-%m-%d}"] = known
    return pd.DataFrame(columns)


@CASES.for_each(FILTERS)
def new_keywords(name):
    exclude = None if name == "hamilton" else PANDEMIC
    yield "exclude", three_ways(name, GDP, log=True, exclude=exclude)
    yield "some logs", getattr(tsf, name)(US[["gdp", "unemployment"]], log=["gdp"])


@CASES.add
def exclusions():
    mask = pd.Series(GDP.index.year == 2020, GDP.index)
    for i, dates in enumerate(["2020Q2", "2020", ["2008Q4", PANDEMIC], mask]):
        yield f"kind {i}", tsf.hp(GDP, log=True, exclude=dates)
    res = tsf.HPFilter(PANEL, log=True, exclude=PANDEMIC, **KEYS).fit()
    yield "panel", [res.cycle, res.moments(), res.trend_level]
    yield "outside", refusal(tsf.hp, GDP, exclude="1920Q2")
    yield "compare", tsf.compare(GDP, ["hp", "cf"], log=True, exclude=PANDEMIC).cycles


@CASES.add
def new_arguments():
    yield "variable", three_ways("bk", GDP, variable=True, log=True)
    judged = {"level": {"2019Q4": 19_100}, "growth": {"2024Q4": 1.8}}
    yield "judgement", three_ways("hp", GDP, log=True, **judged)
    yield "periodogram", tsf.periodogram(PAIR, log=["gdp"])
    yield "detrend", PAIR.bp.detrend(log=["gdp"])
    yield "categories", issubclass(tsf.GapWarning, tsf.FilterWarning)


@CASES.add
def corbae_ouliaris():
    name = "corbae_ouliaris"
    yield "default", three_ways(name, GDP, log=True, **DEFAULTS)
    options = {"low": "1Y", "high": 24, "log": True, "exclude": PANDEMIC, **KEYS}
    yield "panel", three_ways(name, PANEL, **options)
    yield "class", tsf.CorbaeOuliarisFilter(GAPPY, 6, 24).fit().gain
    yield "band", [tsf.corbae_ouliaris(GDP, 8, 40), GDP.bp.corbae_ouliaris(8, 40)]


@CASES.add
def beveridge_nelson():
    y = POSTWAR["gdp"]
    options = {"method": "refined", "p": 8, "delta": 0.1, "window": "5Y", **DEFAULTS}
    yield "settings", three_ways("bn", y, log=True, **options)
    yield "function", tsf.bn(RAGGED[:"2019"], log=True, missing="interpolate")
    for method in ("refined", "original", "classical"):
        res = tsf.BNFilter(y, method=method, log=True).fit()
        assert type(res) is public("BNResults")
        yield method, [res.cycle, res.params, res.delta, res.conf_int(), res.gain]


@CASES.add
def maximum_likelihood():
    y, rate = POSTWAR["gdp"], POSTWAR["unemployment"]
    res = tsf.UCFilter(y, unemployment=rate, log=True).fit()
    assert type(res) is public("UCResults")
    yield "estimates", [res.params, res.bse, res.llf, res.converged]
    yield "states", [res.to_frame(), res.growth, res.natural_rate, res.conf_int()]
    yield "summary", summarizes(res.summary(), res.params["ar1"])
    yield "column", tsf.uc(POSTWAR, unemployment="unemployment", log=["gdp"])
    options = {"unemployment": None, "one_sided": True, **DEFAULTS}
    yield "one-sided", three_ways("uc", y, log=True, **options)
    yield from outputs_of(
        [
            "us_quarterly --series gdp --log --end 2019 --filter uc --unemployment "
            "unemployment"
        ]
    )


@CASES.add
def formulas():
    fit = tsf.HPFilter.from_formula
    for effects in ("differences", "levels"):
        res = fit("gdp ~ t + after('2008Q4')", US, log=True, effects=effects).fit()
        yield effects, [res.to_frame(), res.regression.params]
    yield "exclude", fit("gdp ~ t", US, log=True, exclude=PANDEMIC).fit().cycle


@CASES.add
def band_regression():
    model = tsf.BandOLS(US["unemployment"], PAIR, log=list(PAIR), exclude=None)
    res = model.fit()
    yield "logs", [*regression(res), res.fitted_cycle, res.resid_cycle]
    yield "long band", regression(tsf.BandOLS(US["hours"], PAIR, 8, 60, log=True).fit())


@CASES.add
def windows():
    model = tsf.HPFilter(GDP, log=True)
    res = model.fit()
    yield "levels", [res.trend_level, model.log]
    yield "moments", res.moments(**WINDOW)
    yield "plot", shows(res.plot(**WINDOW), res.cycle["2000":"2012"])


@CASES.add
def real_time():
    res = tsf.HPFilter(GDP, log=True).fit()
    found = res.revisions("2017Q1", vintages=vintages())
    yield "vintages", [found.realtime, found.quasi_realtime, found.final, found.table]
    yield "by position", res.revisions("2021Q1", vintages()).realtime
    yield "plot", shows(found.plot(start="2018Q1", end="2021Q4"))


@CASES.add
def comparisons():
    found = tsf.compare(GDP[:"2004"], ["hp", "cf"], log=True)
    yield "latest", [found.trends, found.latest]
    yield "plot", shows(found.plot(start="1995Q1", end="2000Q4"))
    yield "no peaks", refusal(found.save_report, path="report.html", recessions=PAIR)
    yield "report", found.save_report("report.html")
    assert quotes(Path("report.html").read_text("utf-8"), found.table["std"].iloc[0])


@CASES.add
def concordance():
    ours, other = (tsf.turning_points(POSTWAR[name]) for name in POSTWAR)
    yield "figures", [ours.concordance(other), other.concordance(other=ours)]
    yield "shading", shows(POSTWAR["gdp"].bp.fit("hp").plot(recessions=ours))
    yield "pickled", pickle.loads(pickle.dumps(ours)).concordance(other)


@CASES.add
def seasonal_adjustment():
    yield "additive", SEASONAL.bp.deseasonalize()
    yield "multiplicative", SEASONAL.bp.deseasonalize("stl", log=True, freq="Q")
    yield "panel", PANEL.bp.deseasonalize(method="stl", log=True, **KEYS)
    yield "monthly", MONTHLY[:"2019"].bp.deseasonalize(log=True)


@CASES.add
def counters():
    quarters = 4 * (GDP.index.year - 1960) + GDP.index.quarter - 1
    yield "Stata", tsf.hp(DATED[["gdp"]].assign(qdate=quarters.astype("int64")))
    yield "too short", tsf.bk(PAIR.assign(short=GDP[:10]))


@CASES.add
def reading():
    Path("fiscal.csv").write_text("year,x\n2011-12,1.5\n2012-13,2.5\n2013-14,4\n")
    yield "fiscal", tsf.read("fiscal.csv", fiscal_start=4).to_timestamp()
    Path("remark.csv").write_text("year,x\n2018,1.5\n2019,2.5\n2020 (provisional),4\n")
    yield "remark", tsf.read("remark.csv")
    vintages().add_prefix("GDP_").to_csv("vintages.csv")
    yield "vintages", tsf.read("vintages.csv")


@CASES.add
def commands():
    write_files()
    vintages().to_csv("vintages.csv")
    SEASONAL.to_csv("seasonal.csv")
    quarters = (
        f"{2000 + i // 4}-{1 + i // 4:02} Q{i % 4 + 1},{GDP.iloc[i]}\n"
        for i in range(40)
    )
    Path("fiscal.csv").write_text("date,x\n" + "".join(quarters))
    gdp = "us_quarterly --series gdp --log --start 1992 --end 2022Q2"
    yield from outputs_of(
        [
            f"{gdp} --filter hp --exclude 2020Q2 2020Q4 --exclude 2008Q4",
            f"{gdp} --filter hp --level 2019Q4=19100 --growth 2022Q2=1.8",
            f"{gdp} --filter hp --component trend_level --vintages vintages.csv",
            f"{gdp} --filter bk --variable",
            f"{gdp} --filter corbae_ouliaris",
            f"{gdp} --filter bn --method original --delta 0.2 --p 8",
            "plain.csv --series gdp --log --compare hp cf",
            "plain.csv --log-series gdp",
            "seasonal.csv --log --deseasonalize",
            "seasonal.csv --deseasonalize stl",
            "fiscal.csv --fiscal-start 4",
        ]
    )


def tables():
    """Return one table of each kind, to be pickled."""
    res = PAIR.bp.fit("hp", log=["gdp"])
    comparison = tsf.compare(GDP[:"2004"], ["hp", "cf"], log=True)
    return {
        "moments": res.moments(),
        "panel moments": PANEL.bp.fit("hp", log=True, **KEYS).moments(),
        "derived": res.moments().round(2).T,
        "parts": res.to_frame(),
        "revisions": res["gdp"].revisions("2021Q1", vintages()).table,
        "comparison": comparison.table,
        "latest": comparison.latest,
        "phases": tsf.turning_points(GDP, log=True).phases,
    }
