"""The figures behind the guide to choosing a filter, and behind its error bands."""

import re

import numpy as np
import pandas as pd
import statsmodels.api as sm
from output import save, show
from scipy.signal import lfilter

import tsfilters as tsf

FILTERS = {
    "`dft`": ("dft", {}),
    "`hw`": ("hw", {}),
    "`cf`": ("cf", {}),
    "`bk`": ("bk", {}),
    "`bk(variable=True)`": ("bk", {"variable": True}),
    "`corbae_ouliaris`": ("corbae_ouliaris", {}),
    "`butterworth(6, 32, order=6)`": ("butterworth", {"low": 6, "order": 6}),
    "`hp(6, 32)`": ("hp", {"low": 6, "high": 32}),
    "`hp`": ("hp", {}),
    "`hp(one_sided=True)`": ("hp", {"one_sided": True}),
    "`boosted_hp`": ("boosted_hp", {}),
    "`hamilton`": ("hamilton", {}),
    "`bn`": ("bn", {}),
    "`uc`": ("uc", {}),
}
gdp = tsf.datasets.us_quarterly()["gdp"]

guide = {}
for label, (name, options) in FILTERS.items():
    res = gdp[:"2019"].bp.fit(name, log=True, **options)
    summary = " ".join(str(res.summary()).split())
    leakage = re.search(r"Leakage: (\S+) .*? outside (\S+) to (\S+)", summary)
    guide[label] = {
        "Band, in quarters": f"{leakage[2]} to {float(leakage[3]):.0f}",
        "Leakage": leakage[1],
        "Compression": re.search(r"Compression: (\S+)", summary)[1],
        "Points lost": int(res.cycle.isna().sum()),
        "Later data have weight": "yes" if res.weights(100).iloc[101:].any() else "no",
    }
guide = pd.DataFrame.from_dict(guide, "index")
show("Choosing a filter", guide)

rng = np.random.default_rng(0)
coverage = {}
long = lfilter([1], [1, -0.4], rng.standard_normal((4200, 1000)), axis=0).cumsum(axis=0)
long += 0.5 * np.arange(len(long))[:, None]
for name, limit in {
    "hp": tsf.hp(long),
    "cf": tsf.cf(long),
    "dft": tsf.cf(long),
}.items():
    bounds = pd.DataFrame(long[2000:2200]).bp.fit(name, freq="Q").conf_int(0.1)
    inside = (bounds["lower"] <= limit[2000:2200]) & (
        limit[2000:2200] <= bounds["upper"]
    )
    share = inside.mean(axis=1)
    coverage[f"`{name}`"] = {"Middle date": share[100], "Last date": share[199]}
coverage = pd.DataFrame(coverage).T
show("Coverage of the 90% interval", coverage)

size = {}
for label, rho in {"White noise": 0, "AR(0.9)": 0.9, "Random walk": 1}.items():
    pairs = lfilter([1], [1, -rho], rng.standard_normal((1000, 2, 400)))[:, :, 200:]
    p_values = [
        (
            sm.OLS(tsf.dft(y), sm.add_constant(tsf.dft(x))).fit().pvalues[1],
            tsf.BandOLS(y, x).fit(cov_type="nonrobust").pvalues.iloc[0],
            tsf.BandOLS(y, x).fit().pvalues.iloc[0],
        )
        for y, x in pairs
    ]
    size[label] = (np.array(p_values) < 0.05).mean(axis=0)
size = pd.DataFrame(size, ["OLS on DFT cycles", "`BandOLS`, plain errors", "`BandOLS`"])
show("How often a 5% test rejects", size)

monthly = tsf.datasets.us_monthly()
nber = tsf.datasets.recessions().iloc[1:]
spans = nber["peak"].astype(str) + " to " + nber["trough"].astype(str)
dates = pd.DataFrame(index=[*spans, "Others found"])
for label, series in {
    "GDP": gdp,
    **monthly[["industrial_production", "payrolls"]],
}.items():
    phases = tsf.turning_points(series).phases.query("phase == 'contraction'")
    start, end = (phases[key].dt.to_timestamp() for key in ("start", "end"))
    words = phases["start"].astype(str) + " to " + phases["end"].astype(str)
    matches = [
        (start <= trough.end_time) & (end >= peak.start_time)
        for peak, trough in nber.itertuples(index=False)
    ]
    others = (~np.any(matches, axis=0)).sum()
    dates[label] = [*("; ".join(words[match]) or "none" for match in matches), others]
show("Contractions", dates.rename_axis("NBER"))

us, pandemic = tsf.datasets.us_quarterly(), slice("2020Q2", "2020Q4")
model = {"method": "calibrated", "unemployment": monthly["unemployment"]}
gap = gdp.bp.fit("uc", log=True, exclude=pandemic, **model)
save(gap.plot(recessions=True, start="1970"), "gdp")
save(us["investment"].bp.fit("hp", log=True).revisions().plot(), "revisions")
