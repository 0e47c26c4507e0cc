"""A user's program for release 0.1, which calls all that was public in it.

After editing it, store the release's output again, as store.py says.
"""

import contextlib
import pickle
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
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
    command,
    outputs_of,
    refusal,
    shows,
    summarizes,
)
from release.record import public, quotes

import tsfilters as tsf

COMMIT = "678b4f2"
# The classes that the API reference gives by their modules.
CLASS_PATHS = [
    "tsfilters.api.accessor.Accessor",
    "tsfilters.filters.boosted_hp.BoostedHPResults",
    "tsfilters.analysis.revisions.Revisions",
    "tsfilters.api.compare.Comparison",
    "tsfilters.analysis.turning_points.TurningPoints",
    "tsfilters.results.FilterResults",
]
CASES = Cases()

BAND = {"low": 6, "high": 24}
BANDS = [{"low": "18M", "high": "8 years"}, {"low": 2}, {"low": 32, "high": np.inf}]
# Each filter's class, its positional arguments, and settings of its own.
FILTERS = {
    "dft": ("DFTFilter", BAND, BANDS),
    "hw": (
        "HWFilter",
        BAND,
        [*BANDS, *({"window": w} for w in ("hamming", "hann", "hanning", 0.7))],
    ),
    "hp": (
        "HPFilter",
        BAND,
        [
            *BANDS,
            {"high": "8Y"},
            {"lamb": 400},
            {"one_sided": True},
            {"one_sided": "adjusted"},
        ],
    ),
    "bk": ("BKFilter", BAND, [*BANDS, {"K": 8}, {"K": "4Y"}, {"K": "auto"}]),
    "cf": (
        "CFFilter",
        BAND,
        [
            *BANDS,
            {"unit_root": False},
            {"symmetric": True},
            {"K": 10},
            {"theta": [1, 0.25, 0.16]},
            {"theta": [1, 0.4], "unit_root": False},
        ],
    ),
    "butterworth": ("ButterworthFilter", BAND, [*BANDS, {"high": 16, "order": 3}]),
    "hamilton": (
        "HamiltonFilter",
        {"h": 6, "p": 2},
        [{"h": "1Y", "p": "6M"}, {"h": range(4, 13)}, {"p": 0}],
    ),
    "boosted_hp": (
        "BoostedHPFilter",
        {},
        [{"lamb": 400}, {"stop": "adf"}, {"stop": 3}, {"max_iter": 2}],
    ),
}
OWN_ATTRIBUTES = {
    "hw": ["window"],
    "hp": ["lamb", "one_sided"],
    "bk": ["K"],
    "cf": ["unit_root", "symmetric", "K", "theta"],
    "butterworth": ["order"],
    "hamilton": ["h", "p"],
    "boosted_hp": ["lamb", "stop", "max_iter"],
}


# Filters


def settings(name, model):
    names = ["low", "high", "freq", "log", "detrend", "extend"]
    return {key: getattr(model, key) for key in names + OWN_ATTRIBUTES.get(name, [])}


def three_ways(name, data, **options):
    """Filter by the class, the function and the accessor, all by keyword."""
    res = getattr(tsf, FILTERS[name][0])(endog=data, **options).fit()
    return [
        settings(name, res.model),
        res.to_frame(),
        getattr(tsf, name)(endog=data, **options),
        getattr(data.bp, name)(**options),
    ]


@CASES.for_each(FILTERS)
def own_arguments(name):
    class_name, leading, variants = FILTERS[name]
    for options in [{}, *filter(None, [leading]), *variants]:
        yield str(options), three_ways(name, GDP, log=True, **options)
    args = leading.values()
    yield "class", getattr(tsf, class_name)(GDP, *args).fit().cycle
    yield "function", getattr(tsf, name)(GDP, *args)
    yield "accessor", getattr(GDP.bp, name)(*args)
    yield "fit", GDP.bp.fit(name, *args, log=True).cycle
    for part in ("cycle", "trend", "noise"):
        yield f"function's {part}", getattr(tsf, name)(GDP, *args, component=part)
        yield f"accessor's {part}", getattr(PAIR.bp, name)(*args, component=part)


@CASES.for_each(FILTERS)
def common_keywords(name):
    function = getattr(tsf, name)
    for kind in (None, "constant", "quadratic", "drift"):
        yield f"detrend {kind}", function(GDP, detrend=kind, log=True)
    yield "detrend linear", three_ways(name, GDP, detrend="linear")
    yield "freq", three_ways(name, MONTHLY.reset_index(drop=True), freq="M", log=True)
    yield "gaps", three_ways(name, RAGGED, missing="interpolate", log=True)
    yield "gaps refused", refusal(function, GAPPY, missing="raise")
    yield "panel", three_ways(name, PANEL, log=True, **KEYS)
    if name == "hamilton":
        yield "no padding", three_ways(name, GDP, extend=None)
        yield "padding refused", refusal(function, GDP, extend="ar")
    else:
        yield "padding", three_ways(name, GDP, extend="ar", log=True)
        yield "padding with gaps", function(RAGGED, extend=2, log=True)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function(GAPPY)
    gap_warnings = [w for w in caught if issubclass(w.category, tsf.GapWarning)]
    yield "warned", [isinstance(w.message, UserWarning) for w in gap_warnings]


@CASES.for_each(FILTERS)
def results(name):
    model = getattr(tsf, FILTERS[name][0])(GDP, log=True)
    res = model.fit()
    assert isinstance(model, tsf.Filter)
    assert isinstance(res, tsf.FilterResults)
    yield "parts", [res.observed, res.trend, res.cycle, res.noise]
    yield "axes", [res.nobs, res.frequencies, res.periods]
    # An angle is defined up to 2 pi, and is mere rounding where the gain is tiny.
    yield "gain and phase", [res.gain, res.gain * np.exp(1j * res.phase)]
    yield "estimates", [res.params, res.regression]
    yield "weights", [res.weights(), res.weights("2008Q4"), res.weights(at=40)]
    yield "response", [res.response(), res.response([0.05, 0.2])]
    yield "response at", res.response(frequencies=[0.1], at="2015Q1")
    gain = res.surface(kind="gain")
    yield "surfaces", [res.surface("weights"), gain]
    for kind in ("phase", "shift"):
        yield kind, res.surface(kind).abs().where(gain > 0.01)
    yield "moments", res.moments()
    if name in ("hamilton", "boosted_hp"):
        yield "interval", refusal(res.conf_int)
    else:
        yield "interval", [res.conf_int(), res.conf_int(0.1), res.conf_int(alpha=0.3)]
    yield "summary", summarizes(res.summary(), res.moments()["std"].iloc[0])
    yield "pickled", pickle.loads(pickle.dumps(res)).to_frame()
    yield "pickled model", pickle.loads(pickle.dumps(model)).fit().cycle
    with contextlib.suppress(AttributeError):
        res.cycle = None
    yield "read-only", res.cycle
    padding = {"extend": "ar"} if name == "bk" else {}
    revisions = GAPPY.bp.fit(name, log=True, **padding).revisions("2019Q1")
    yield "revisions", [revisions.realtime, revisions.final, revisions.table]


@CASES.for_each(FILTERS)
def formulas(name):
    cls = getattr(tsf, FILTERS[name][0])
    res = cls.from_formula("gdp ~ t + I(t**2)", US, log=True).fit()
    yield "trend", [res.to_frame(), res.regression.params, res.regression.rsquared]
    yield "alone", cls.from_formula(formula="gdp + hours", data=US).fit().cycle


@CASES.add
def formula_terms():
    fit = tsf.HPFilter.from_formula
    yield "season", fit("gdp ~ t + season", US, log=True).fit().cycle
    yield "regressor", fit("gdp ~ t + np.log(hours)", US, lamb=400).fit().cycle
    broken = fit("gdp ~ t + after('2008Q4')", US, log=True).fit()
    yield "break", [broken.observed, broken.cycle.count()]
    res = fit("gdp + investment ~ t", PANEL, log=True, **KEYS).fit()
    yield "panel", [res.cycle, {key: r.params for key, r in res.regression.items()}]
    yield "with detrend", refusal(fit, "gdp ~ t", US, detrend="linear")
    ols = smf.ols("tsf.hp(unemployment) ~ tsf.hp(gdp, log=True)", US).fit()
    yield "in statsmodels", ols.params


@CASES.add
def formula_with_callers_names():
    outside = np.log(US["hours"])  # noqa: F841
    yield "cycle", tsf.CFFilter.from_formula("gdp ~ t + outside", US).fit().cycle


@CASES.add
def containers():
    stamps = GDP.index.to_timestamp()
    walk = np.cumsum(np.sin(np.arange(600.0) ** 2))
    inputs = {
        "list": GDP.tolist(),
        "array": GDP.to_numpy(),
        "matrix": PAIR.to_numpy(),
        "integers": GDP.astype("int64"),
        "single precision": GDP.astype("float32"),
        "nullable": GAPPY.astype("Float64"),
        "timestamps": GDP.set_axis(stamps),
        "newest first": GDP[::-1],
        "absent rows": GAPPY.dropna(),
        "text column": PAIR.assign(note="a"),
        "date column": PAIR.set_axis(stamps).rename_axis("date").reset_index(),
        "two levels": PANEL.set_index(["land", "when"]),
        "annual": GDP.groupby(GDP.index.year).mean().rename_axis("year"),
        "monthly": MONTHLY,
        "weekly": pd.Series(walk, pd.period_range("2000", periods=600, freq="W")),
    }
    for label, data in inputs.items():
        yield label, [tsf.dft(data), tsf.cf(data, component="trend")]
    split = PAIR.assign(year=GDP.index.year, quarter=GDP.index.quarter)
    yield "two date columns", tsf.hp(split.reset_index(drop=True), date=[*split][2:])
    yield "keys as series", PANEL["gdp"].bp.hp(date=PANEL["when"], by=PANEL["land"])
    for freq in ("Y", "Q", "QS", "M", "W", "D", "B", 2):
        yield f"freq {freq}", settings("hp", tsf.HPFilter(walk, freq=freq))


@CASES.add
def several_series():
    res = RAGGED.bp.fit(name="hamilton", log=True)
    yield "columns", [res.params, res.nobs, res.gain, res["late"].to_frame()]
    res = RAGGED.bp.fit("hp", log=True)
    yield "moments", [res.moments("hours", 2), res.moments(reference="late", lags=1)]
    yield "outside reference", res.moments(tsf.hp(US["unemployment"]))
    yield "intervals", res.conf_int()
    res = tsf.BoostedHPFilter(PANEL, log=True, **KEYS).fit()
    assert type(res) is public("BoostedHPResults")
    yield "units", [res["EA"].cycle, res["gdp"].trend, res["gdp", "US"].cycle]
    yield "panel", [res.moments(), res.params, res.iterations]
    yield "one series", tsf.BoostedHPFilter(GDP).fit().iterations
    yield "revisions", res.revisions(start="2021Q1").table


@CASES.add
def detrending():
    assert type(GDP.bp) is type(PAIR.bp) is public("Accessor")
    yield "default", GDP.bp.detrend()
    for kind in ("constant", "linear", "quadratic", "drift"):
        yield kind, RAGGED.bp.detrend(kind, log=True, missing="interpolate")
    yield "panel", PANEL.bp.detrend(kind="quadratic", freq="Q", **KEYS)


@CASES.add
def figures():
    res = tsf.CFFilter(GDP, log=True).fit()
    yield "plot", shows(res.plot(recessions=True, alpha=0.1), res.cycle)
    yield "own dates", shows(res.plot(recessions=tsf.datasets.recessions()), res.cycle)
    yield "response", shows(res.plot_response(at="2008Q4"))
    yield "spectrum", shows(res.plot_spectrum())
    yield (
        "surfaces",
        [shows(res.plot_surface("gain")), shows(res.plot_surface(kind="weights"))],
    )
    yield "no peaks", refusal(res.save_report, path="report.html", recessions=PAIR)
    yield "report", res.save_report("report.html", recessions=True)
    assert quotes(Path("report.html").read_text("utf-8"), res.moments()["std"].iloc[0])


@CASES.add
def revisions():
    res = tsf.HPFilter(GDP, log=True).fit()
    found = res.revisions()
    assert type(found) is public("Revisions")
    yield "default", [found.realtime, found.final, found.table]
    yield "position", res.revisions(-6).realtime
    yield "summary", summarizes(found.summary(), found.table["rms"].iloc[0])
    yield "plot", shows(found.plot(), found.realtime)
    yield "pickled", pickle.loads(pickle.dumps(found)).table
    yield "no last value", refusal(tsf.BKFilter(GDP).fit().revisions)


@CASES.add
def comparisons():
    found = tsf.compare(GDP, log=True)
    assert type(found) is public("Comparison")
    yield "default", [found.cycles, found.table]
    yield "summary", summarizes(found.summary(), found.table["std"].iloc[0])
    yield "plot", shows(found.plot(recessions=True), found.cycles["cf"])
    yield "pickled", pickle.loads(pickle.dumps(found)).cycles
    own = {"HP": ("hp", {"lamb": 1600}), "BK": ("bk", {"K": 16}), "H": "hamilton"}
    yield "own options", tsf.compare(GAPPY, own, missing="interpolate").table
    yield "accessor", GDP.bp.compare(["hp", "bk"], extend="ar", detrend="linear").cycles
    yield "dates", tsf.compare(DATED[["when", "gdp"]], date="when", freq="Q").cycles
    series, target = tsf.datasets.two_cycles(noise=0.5, seed=1)
    options = {"filters": ("dft", "bk"), "target": target, "detrend": None, **BAND}
    yield "target", tsf.compare(endog=series, **options).table
    yield "accessor's target", series.bp.compare(**options).table


@CASES.add
def turning_points():
    found = tsf.turning_points(GDP, log=True)
    assert type(found) is public("TurningPoints")
    yield "quarterly", [found.peaks, found.troughs, found.phases]
    yield "summary", summarizes(found.summary(), found.phases["amplitude"].iloc[0])
    yield "plot", shows(found.plot())
    yield "pickled", pickle.loads(pickle.dumps(found)).peaks
    yield "undated", tsf.turning_points(endog=MONTHLY.to_numpy(), freq="M").phases
    yield "gaps", tsf.turning_points(GAPPY, missing="interpolate").troughs
    yield "dates", tsf.turning_points(DATED[["when", "gdp"]], date="when").peaks


@CASES.add
def periodograms():
    yield "list", tsf.periodogram([1.0, -1.0, 2.0, -1.0, 0.5])
    yield "ragged", tsf.periodogram(x=tsf.hp(RAGGED), missing="interpolate")
    yield "panel", tsf.periodogram(tsf.hp(PANEL, **KEYS), **KEYS)


def regression(res):
    sizes = [res.nobs, res.df_resid, res.rsquared, res.model.low, res.model.high]
    return [res.params, res.bse, res.tvalues, res.conf_int(), res.resid, sizes]


@CASES.add
def band_regression():
    y, x = US["unemployment"], 100 * np.log(PAIR)
    model = tsf.BandOLS(y, x)
    res = model.fit()
    yield "default", [*regression(res), res.pvalues, model.freq, model.detrend]
    yield "summary", summarizes(res.summary(), res.params.iloc[0])
    yield "pickled", pickle.loads(pickle.dumps(res)).params
    yield "plain errors", regression(model.fit(cov_type="nonrobust", use_t=False))
    groups = {"groups": np.arange(int(res.nobs)) // 2}
    yield "clusters", model.fit(cov_type="cluster", cov_kwds=groups).bse
    yield "band", regression(tsf.BandOLS(y, x, 8, 40, detrend="drift").fit())
    arrays = {"endog": GAPPY.to_numpy(), "exog": x.to_numpy(), "missing": "interpolate"}
    model = tsf.BandOLS(**arrays, low="1Y", high="4Y", freq="Q", detrend="linear")
    yield "arrays", regression(model.fit())
    model = tsf.BandOLS(DATED[["when", "gdp"]], DATED[["investment"]], date="when")
    yield "dates", regression(model.fit())
    okun = "unemployment ~ I(100 * np.log(gdp))"
    yield "formula", regression(tsf.BandOLS.from_formula(okun, US).fit())
    model = tsf.BandOLS.from_formula(formula=okun, data=US, detrend=None, **BAND)
    yield "formula and band", [regression(model.fit()), model.formula]


@CASES.add
def helpers():
    yield "ravn_uhlig", [tsf.ravn_uhlig("Y"), tsf.ravn_uhlig(12, 400)]
    yield "ravn_uhlig by keyword", tsf.ravn_uhlig(freq="M", lamb=100)
    yield "hp_lambda", [tsf.hp_lambda(32), tsf.hp_lambda(period=39.7)]
    yield "hp_cutoff", [tsf.hp_cutoff(1600), tsf.hp_cutoff(lamb=6.25)]
    yield "ideal_weights", tsf.ideal_weights(6, 32, 12)
    yield "low-pass weights", tsf.ideal_weights(low=8, high=np.inf, K=3)


@CASES.add
def datasets():
    yield "us_quarterly", tsf.datasets.us_quarterly()
    yield "us_monthly", tsf.datasets.us_monthly()
    yield "euro_area", tsf.datasets.euro_area()
    yield "recessions", tsf.datasets.recessions()
    drawn = tsf.datasets.two_cycles(60)
    yield "two_cycles", [drawn.series, drawn.target]
    waves = {"f1": 0.02, "f2": 0.1, "amp1": 3, "amp2": 2, "noise": 0.5}
    yield "draws", tsf.datasets.two_cycles(nobs=50, seed=3, replications=4, **waves)


@CASES.add
def bad_input():
    yield "lambda as a band", refusal(tsf.hp, GDP, 1600)
    yield "band reversed", refusal(tsf.dft, GDP, 32, 6)
    yield "log of negatives", refusal(tsf.hp, -GDP, log=True)
    yield "contradicted freq", refusal(tsf.hp, GDP, freq="M")
    yield "too short", refusal(tsf.bk, GDP[:10])
    yield "mostly missing", refusal(tsf.hp, GDP.where(GDP.index.quarter == 1))
    yield "infinite", refusal(tsf.hp, GAPPY.fillna(np.inf))
    yield "unknown filter", refusal(GDP.bp.fit, "nothing")
    yield "unknown keyword", refusal(tsf.hp, GDP, smoothing=1)
    yield "unknown component", refusal(tsf.hp, GDP, component="nothing")
    yield "unknown column", refusal(tsf.hp, PANEL, by="nothing")
    yield "one-sided padding", refusal(tsf.hp, GDP, one_sided=True, extend="ar")
    yield "several to compare", refusal(tsf.compare, PAIR)


# Files


def write_files():
    table = PAIR[:60].set_axis(PAIR.index[:60].astype(str)).rename_axis("date")
    table.to_csv("plain.csv")
    table.to_csv("packed.csv.gz")
    table.to_csv("tabs.tsv", sep="\t")
    table.T.to_csv("across.csv")
    table.reset_index().to_stata("stata.dta", write_index=False)
    with pd.ExcelWriter("book.xlsx") as book:
        table.to_excel(book, sheet_name="first")
        (2 * table).to_excel(book, sheet_name="second")
    PANEL.sort_index().to_csv("long.csv", index=False)
    polish = table.rename(columns={"gdp": "dochód łączny"}).replace(
        table.iloc[9, 1], -9
    )
    polish.to_csv("polish.csv", sep="|", decimal=",", encoding="cp1250")
    years = [f"1/3/{1960 + i},{v}" for i, v in enumerate(GDP[:40])]
    Path("days.csv").write_text("\n".join(["day,x", *years]))
    months = [f"1/{i % 12 + 1}/{2000 + i // 12},{v}" for i, v in enumerate(GDP)]
    Path("months.csv").write_text("\n".join(["day,x", *months]))
    Path("parts.csv").write_text("Year,Quarter,x\n2000,3,1\n2000,4,2\n2001,1,4\n")
    Path("notes.csv").write_text("Title\n\ndate,x\n2000M01,1\n2000M02,..\n2000M03,3\n")
    Path("mixed.csv").write_text(
        "date,x\n2000,10\n2001,11\n2002,12\n2000Q1,1\n2000Q2,2\n2000Q3,3\n2000Q4,4\n"
    )


@CASES.add
def reading():
    write_files()
    for name in ("plain.csv", "packed.csv.gz", "tabs.tsv", "across.csv", "stata.dta"):
        yield name, tsf.read(name)
    yield "notes", tsf.read(path=Path("notes.csv"))
    yield "sheets", [tsf.read("book.xlsx", sheet=sheet) for sheet in ("second", 0)]
    yield "which sheet", refusal(tsf.read, "book.xlsx")
    yield "long", tsf.read("long.csv", date="when", by="land")
    yield "parts", tsf.read("parts.csv", date=["Year", "Quarter"])
    yield "mixed", [tsf.read("mixed.csv", freq=freq) for freq in "YQ"]
    yield "day first", tsf.read("months.csv", dayfirst=True)
    yield "month first", tsf.read("days.csv", dayfirst=False)
    marks = {"sep": "|", "decimal": ",", "encoding": "cp1250"}
    yield "marks", tsf.read("polish.csv", na_values=["-9,0"], **marks)


# Command line

ON_GDP = "plain.csv --series gdp --log"
COMMANDS = {
    "filters": [
        "us_quarterly --series gdp hours --series cpi --log --band 6 24",
        "us_monthly --series payrolls --filter cf --band 18M 8Y --freq M",
        "euro_area --band 32 inf --detrend none",
        f"{ON_GDP} --detrend quadratic --extend --component trend",
        f"{ON_GDP} --extend 2 --component noise",
        f"{ON_GDP} --filter hw --window hann",
        f"{ON_GDP} --filter hp --lamb 400 --one-sided",
        f"{ON_GDP} --filter hp --one-sided adjusted",
        f"{ON_GDP} --filter bk --K 8",
        f"{ON_GDP} --filter cf --no-unit-root --symmetric",
        f"{ON_GDP} --filter cf --unit-root --theta 1 0.3",
        f"{ON_GDP} --filter butterworth --order 3",
        f"{ON_GDP} --filter hamilton --h 4 5 6 --p 2",
        f"{ON_GDP} --filter boosted_hp --stop adf --max-iter 3",
        "--log plain.csv",
    ],
    "files": [
        "book.xlsx --sheet second",
        "long.csv --date when --by land",
        "months.csv --dayfirst",
        "days.csv --no-dayfirst",
        "polish.csv --sep | --decimal , --encoding cp1250 --na-values=-9,0 "
        "--missing interpolate",
    ],
    "mistakes": [
        "absent.csv",
        "plain.csv --series nothing",
        "plain.csv --lamb 400",
        "plain.csv --filter hamilton --band 6 32",
        "plain.csv --filter nothing",
        "plain.csv --nothing",
    ],
}


@CASES.for_each(COMMANDS)
def commands(group):
    write_files()
    yield from outputs_of(COMMANDS[group], succeed=group != "mistakes")


@CASES.add
def command_output():
    write_files()
    status, text = command(f"{ON_GDP} --output o.xlsx --report r.html --recessions")
    yield "workbook", [status, pd.read_excel("o.xlsx", index_col=0)]
    std = GDP[:60].bp.fit("dft", log=True).moments()["std"].iloc[0]
    assert quotes(text, std)
    assert quotes(Path("r.html").read_text("utf-8"), std)
    yield "own input", command("plain.csv --output plain.csv")[0]
    status, text = command("plain.csv --list")
    yield "list", [status, [word in text for word in ("gdp", "1992Q1", "2006Q4", "60")]]
    status, text = command("--version")
    yield "version", [status, bool(re.search(r"\d+\.\d+", text))]
    yield "help", [command("-h")[0], command("--help")[0]]


def tables():
    """Return one table of each kind, to be pickled."""
    res = PANEL.bp.fit("hp", log=True, **KEYS)
    return {
        "moments": PAIR.bp.fit("hp", log=True).moments(),
        "panel moments": res.moments(),
        "derived": res.moments().round(2).T,
        "parts": res.to_frame(),
        "revisions": res.revisions(-4).table,
        "comparison": tsf.compare(GDP, log=True).table,
        "phases": tsf.turning_points(GDP, log=True).phases,
    }
