"""How each method's latest value held up, on downloads that the project does not hold.

Run ``python docs/scripts/real_time.py US_FOLDER COUNTRIES_FOLDER``. It takes about
three minutes. US_FOLDER holds:

- ``philfed_routput_vintages.xlsx``: real output by quarterly vintage, from the
  Philadelphia Fed's Real-Time Data Set for Macroeconomists;
- ``cbo_quarterly_jan2025.csv``: the CBO's economic data of January 2025;
- ``fred_qd_2026-02.csv``: FRED-QD of February 2026, from the St. Louis Fed.

COUNTRIES_FOLDER holds long tables, with ISO codes under ``country``:

- ``weo_vintages.csv`` (vintage, year, growth, unemployment): real GDP growth and the
  unemployment rate in the IMF's World Economic Outlook of each April, 2007-2019;
- ``imf_first_estimates.csv`` (year, gap): each year's gap in the next April's Outlook;
- ``oecd_gaps.csv`` (year, gap): the OECD's Economic Outlook of June 2026;
- ``quarterly.csv`` (date, gdp, unemployment): the OECD's quarterly data to 2023.
"""

import functools
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from output import show
from scipy.signal import lfilter

import tsfilters as tsf

FIRST, LAST, FINAL = (pd.Period(date) for date in ("1975Q1", "2014Q4", "2019Q4"))
UNEMPLOYMENT = tsf.datasets.us_quarterly()["unemployment"]
read = functools.cache(tsf.read)
CALIBRATED = {"method": "calibrated"}
METHODS = {
    "HP": ("hp", {}),
    "HP, padded": ("hp", {"extend": "ar"}),
    "DFT": ("dft", {}),
    "DFT, padded": ("dft", {"extend": "ar"}),
    "CF": ("cf", {}),
    "Butterworth band-pass of order 6": ("butterworth", {"low": 6, "order": 6}),
    "Hamilton, `h=range(4, 13)`": ("hamilton", {"h": range(4, 13)}),
    "BN, original": ("bn", {"method": "original"}),
    "BN, refined": ("bn", {}),
    "UC": ("uc", {}),
    "UC with unemployment": ("uc", {"unemployment": UNEMPLOYMENT}),
    "Calibrated UC": ("uc", CALIBRATED),
    "Calibrated UC with unemployment": (
        "uc",
        CALIBRATED | {"unemployment": UNEMPLOYMENT},
    ),
}
# For annual data. Each has the years of forecasts that are appended to the sample.
OKUN = {"unemployment": "unemployment"}
ANNUAL_METHODS = {
    "HP": ("hp", {}, 0),
    "HP, padded": ("hp", {"extend": "ar"}, 0),
    "CF": ("cf", {}, 0),
    "Hamilton, `h=range(1, 4)`": ("hamilton", {"h": range(1, 4)}, 0),
    "BN, refined": ("bn", {}, 0),
    "UC with unemployment": ("uc", OKUN, 0),
    "Calibrated UC": ("uc", CALIBRATED, 0),
    "Calibrated UC with unemployment": ("uc", CALIBRATED | OKUN, 0),
    "The same, with the IMF's forecasts": ("uc", CALIBRATED | OKUN, 2),
}


def real_time_table(folder, labels):
    """Measure some methods on US output as it was first published."""
    vintages = read(folder / "philfed_routput_vintages.xlsx")
    cbo = read(folder / "cbo_quarterly_jan2025.csv")["output_gap"]
    ends = vintages.apply(pd.Series.last_valid_index)
    final = vintages.loc[:FINAL, ends == FINAL].iloc[:, 0]
    rows = {}
    for label in labels:
        name, options = METHODS[label]
        res = final.bp.fit(name, log=True, **options)
        past = res.revisions(FIRST, vintages=vintages.loc[:, ends <= LAST])
        rows[label] = {
            "Revision": past.table["relative_rms"].iloc[0],
            "Correlation with the CBO's gap": past.realtime.corr(cbo),
        }
    return pd.DataFrame(list(rows.values()), pd.Index(rows, name="Method"))


def covers(res, date, value):
    """Tell whether the 90% interval of a fit holds a value."""
    lower, upper = res.conf_int(0.1).loc[date]
    return lower <= value <= upper


def fit_quietly(data, name, **options):
    """Fit the column gdp. The record counts the fits that warn, too."""
    if "unemployment" in options:
        options["unemployment"] = data["unemployment"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tsf.FilterWarning)
        return data["gdp"].bp.fit(name, **options)


def first_estimates(folder, cases, name, options, forecasts):
    """Return each case's gap on the IMF's data of the next April, and its coverage."""
    vintages = pd.read_csv(folder / "weo_vintages.csv").groupby(["country", "vintage"])
    found = pd.DataFrame(np.nan, cases.index, ["gap", "covered"])
    for (country, year), oecd in cases["oecd"].items():
        data = vintages.get_group((country, year + 1)).set_index("year")
        data = data.loc[: year + forecasts].dropna(subset="growth")
        data["gdp"] = (100 * np.log1p(data["growth"] / 100)).cumsum()
        data.index = pd.PeriodIndex(data.index.astype(str), freq="Y")
        try:
            res = fit_quietly(data, name, **options)
        except ValueError:  # The sample is too short for this method.
            continue
        covered = covers(res, str(year), oecd) if name == "uc" else np.nan
        found.loc[(country, year), :] = res.cycle[str(year)], float(covered)
    return found


def gaps_in(path):
    return pd.read_csv(path, index_col=["country", "year"])["gap"]


def rms(errors):
    return (errors**2).mean() ** 0.5


def international_table(folder, labels):
    """Compare first estimates of the annual gap with the OECD's later ones."""
    cases = gaps_in(folder / "imf_first_estimates.csv").to_frame("imf")
    cases["oecd"] = gaps_in(folder / "oecd_gaps.csv")
    # The calibration's constants were chosen on every second member.
    members = sorted(pd.read_csv(folder / "quarterly.csv")["country"].unique())
    held_out = cases.index.isin(members[1::2], level="country")

    def record(gap, covered=None):
        errors, coverage = (
            gap - cases["oecd"],
            np.nan if covered is None else covered.mean(),
        )
        return {
            "Cases": errors.count(),
            "RMS error": rms(errors),
            "On the held-out countries": rms(errors[held_out]),
            "Correlation": gap.corr(cases["oecd"]) if gap.any() else np.nan,
            "90% interval covers": "" if np.isnan(coverage) else f"{coverage:.0%}",
        }

    rows = {"Always zero": record(0 * cases["imf"])}
    for label in labels:
        found = first_estimates(folder, cases, *ANNUAL_METHODS[label])
        rows[label] = record(found["gap"], found["covered"])
    rows["The IMF's own"] = record(cases["imf"])
    return pd.DataFrame(list(rows.values()), pd.Index(rows, name="First estimate"))


def after_the_pandemic(folder):
    """Compare the gaps of 2022 and 2023, on quarterly data to then, with the OECD's."""
    options = {"log": True, "exclude": slice("2020Q1", "2021Q2")}
    labels, found = ["HP, padded", "Calibrated UC with unemployment"], {}
    for country, data in pd.read_csv(folder / "quarterly.csv").groupby("country"):
        data = data.set_axis(pd.PeriodIndex(data["date"], freq="Q"))
        for year in (2022, 2023):
            fits = [
                fit_quietly(data[: str(year)], name, **own, **options)
                for name, own, _ in map(ANNUAL_METHODS.get, labels)
            ]
            found[country, year] = [0, *(res.cycle[str(year) :].mean() for res in fits)]
    gaps = pd.DataFrame(found, ["Always zero", *labels]).T
    errors = gaps.sub(
        gaps_in(folder / "oecd_gaps.csv").reindex(gaps.index), axis=0
    ).dropna()
    with_imf = gaps_in(folder / "imf_first_estimates.csv").index.unique("country")
    groups = errors[errors.index.isin(with_imf, level=0)], errors
    table = {f"{len(group.index.unique(0))} countries": rms(group) for group in groups}
    return pd.DataFrame(table).rename_axis("First estimate")


def simulate(params, nobs, rng):
    """Draw output, unemployment and the true cycle from Clark's model."""

    def shocks(name, count=nobs):
        return rng.normal(0, params[f"sigma_{name}"], count)

    ar, okun = [1, -params["ar1"], -params["ar2"]], params.filter(like="okun")
    cycle = lfilter([1], ar, shocks("cycle", nobs + 200))  # The first 200 are burn-in.
    trend = np.cumsum(0.8 + shocks("growth").cumsum() + shocks("trend"))
    rate = 6 + shocks("natural").cumsum() + shocks("noise")
    rate += lfilter(okun, [1], cycle)[-nobs:]
    columns = {
        "gdp": trend + cycle[-nobs:],
        "unemployment": rate,
        "true": cycle[-nobs:],
    }
    return pd.DataFrame(columns, pd.period_range("2000Q1", periods=nobs, freq="Q"))


def coverage_table(draws=400, nobs=100):
    """Measure the 90% interval on samples drawn from the model at its US estimates."""
    us = tsf.datasets.us_quarterly().loc["1948":"2019"]
    params = fit_quietly(us, "uc", log=True, **OKUN).params
    rng, ml, true, at_zero = np.random.default_rng(0), [], [], []
    for _ in range(draws):
        data = simulate(params, nobs, rng)
        for covered, given in ((true, params), (ml, None)):
            res = fit_quietly(data, "uc", params=given, **OKUN)
            covered.append(data["true"].between(*res.conf_int(0.1).T.to_numpy()))
        at_zero.append(res.params["sigma_natural"] < 1e-3)
    ml, true, at_zero = map(np.array, (ml, true, at_zero))
    groups = {
        "The true ones": true,
        "Maximum likelihood": ml,
        "Of those, with `sigma_natural` at zero": ml[at_zero],
    }
    rows = [
        [len(x), f"{x.mean():.0%}", f"{x[:, -1].mean():.0%}"] for x in groups.values()
    ]
    columns = ["Samples", "Coverage, all dates", "Coverage, last date"]
    return pd.DataFrame(rows, pd.Index(groups, name="Parameters"), columns)


def growing_series(folder):
    """Return in logs the complete series that FRED-QD recommends to take as growth."""
    path = folder / "fred_qd_2026-02.csv"
    codes, data = pd.read_csv(path, index_col=0).loc["transform"], tsf.read(path)
    # FRED-QD's code 5 stands for the first difference of the logarithm.
    return 100 * np.log(data.loc[:, (codes == 5) & (data[:FINAL] > 0).all()])


def latest_errors(data, name, judge, extend):
    """Return each series' RMS error at the last date, over its final cycle's s.d."""
    final = getattr(tsf, judge)(data[:FINAL])["1983Q4":"2011Q2"]
    past = data[:FINAL].bp.fit(name, extend=extend).revisions("1983Q4")
    return ((past.realtime[:"2011Q2"] - final) ** 2).mean() ** 0.5 / final.std()


def padding_table(folder):
    """Measure what padding does for the latest value of many series."""
    data, rows = growing_series(folder), {}
    for name, judge in (("hp", "hp"), ("dft", "cf"), ("cf", "cf")):
        plain, padded = (latest_errors(data, name, judge, e) for e in (None, "ar"))
        rows[f"`{name}`"] = {
            "Fall in the median error": f"{1 - padded.median() / plain.median():.0%}",
            "Series that gain": f"{(padded < plain).sum()} of {len(plain)}",
        }
    return pd.DataFrame(list(rows.values()), pd.Index(rows, name="Filter"))


if __name__ == "__main__":
    warnings.simplefilter("error", tsf.FilterWarning)
    us_folder, countries_folder = map(Path, sys.argv[1:])
    show("Across countries", international_table(countries_folder, ANNUAL_METHODS), 2)
    show("2022 and 2023", after_the_pandemic(countries_folder), 2)
    show("The United States", real_time_table(us_folder, METHODS), 2)
    show("Coverage", coverage_table())
    show("Padding", padding_table(us_folder))
