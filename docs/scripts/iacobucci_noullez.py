"""Iacobucci and Noullez: a windowed filter for short series."""

import numpy as np
import pandas as pd
from output import draw, panels, save, show

import tsfilters as tsf

N, BAND = 128, {"low": 8, "high": 32}
FILTERS = {"HW": "hw", "CF": "cf", "BK": ("bk", {"K": 16}), "HP": "hp"}
FINE, FREQUENCY = np.linspace(0, 0.5, 1001), "Cycles per quarter"
gdp = tsf.datasets.euro_area().loc["1970Q1":"2001Q4", "gdp"]


def gain(res, frequencies=FINE):
    return pd.Series(abs(res.response(frequencies)), frequencies)


windows = {"Rectangular": 1.0, "Hann": 0.5, "Hamming": 0.54}
lags, bins = np.arange(N + 1), np.linspace(0, 8, 801)
shapes = {
    name: pd.Series(a - (1 - a) * np.cos(2 * np.pi * lags / N))
    for name, a in windows.items()
}
waves = np.exp(2j * np.pi * np.outer(bins, lags[:-1]) / N)
lobes = {
    n: pd.Series(abs(waves @ w[:-1]) / w[:-1].sum(), bins) for n, w in shapes.items()
}
figure, ax = panels(3, 2)
draw(ax[0], "1a. Windows", shapes, "Lag", "Weight")
ax[1].set(yscale="log", ylim=(1e-4, 10))
draw(ax[1], "1b. Their transforms", lobes, "Bins", "Amplitude")
plain, hw = (gdp.bp.fit(name, **BAND) for name in ("dft", "hw"))
responses = {"Truncated": gain(plain), "Hamming": gain(hw)}
draw(ax[2], "2a. Windowed response", responses, FREQUENCY, "Gain")
ax[3].set(yscale="log", ylim=(1e-4, 10))
draw(ax[3], "2b. On a log scale", responses, FREQUENCY, "Gain")
cutoffs = {f"λ = {lamb}": gain(gdp.bp.fit("hp", lamb=lamb)) for lamb in (1600, 6.68)}
draw(ax[4], "3. HP response", cutoffs, "Cycles per observation", "Gain")
four = {
    "HW": hw,
    "CF, K = 16": gdp.bp.fit("cf", K=16, **BAND),
    "BK": gdp.bp.fit("bk", K=16, **BAND),
    "HP": gdp.bp.fit("hp", **BAND),
}
draw(ax[5], "4. Four filters", {k: gain(r) for k, r in four.items()}, FREQUENCY, "Gain")
save(figure, "iacobucci-1-4")

cf = gdp.bp.fit("cf", **BAND)
for number, kind in ((5, "weights"), (6, "gain"), (7, "shift")):
    save(cf.plot_surface(kind), f"iacobucci-{number}")
shift = cf.surface("shift").loc[:, 1 / 32 : 1 / 8].abs()

j = np.arange(1, 121)
wave = pd.Series(np.sin(2 * np.pi * j / 24) - 0.15 * np.sin(2 * np.pi * j / 6), j)
cycles = tsf.compare(wave, FILTERS, low=6, high=24, detrend=None).cycles
kept = cycles.mul(wave, axis=0).sum() / cycles.notna().mul(wave**2, axis=0).sum()
figure, ax = panels(2, 2)
for each, name in zip(ax, cycles, strict=True):
    draw(each, f"8. {name}", {"Series": wave, name: cycles[name]}, "Quarter", "Value")
save(figure, "iacobucci-8")

# Remove a line, and then the periods above 16 years.
linear = gdp.bp.detrend("linear", log=True)
prefiltered = linear.bp.hw(2, "16Y", detrend=None)
cycles = tsf.compare(prefiltered, FILTERS, detrend=None, **BAND).cycles
level = pd.DataFrame({"GDP": 100 * np.log(gdp), "Line": 100 * np.log(gdp) - linear})
figure, ax = panels(3, 2)
draw(ax[0], "9a. Euro-area GDP", level.to_timestamp(), "", "100 × log")
draw(ax[1], "9b. Its cycles", cycles.to_timestamp(), "", "Percent")
for each, name in zip(ax[2:], cycles, strict=True):
    spectra = tsf.periodogram(cycles.assign(Prefiltered=prefiltered)).loc[:0.16]
    draw(each, f"10. {name}", spectra[["Prefiltered", name]], FREQUENCY, "Power")
save(figure, "iacobucci-9-10")

far = np.r_[np.linspace(0, 1 / 32 - 2 / N, 200), np.linspace(1 / 8 + 2 / N, 0.5, 5000)]
cutoff = tsf.hp_cutoff(1600)
figures = {
    "Cutoff frequency at λ = 1600": ("0.0252", 1 / cutoff),
    "λ for 8 years": ("677.1298", tsf.hp_lambda(32)),
    "λ for 2 years": ("2.9142", tsf.hp_lambda(8)),
    "λ for annual data": ("6.68", tsf.hp_lambda(cutoff / 4)),
    "λ for monthly data": ("129660", round(tsf.hp_lambda(cutoff * 3))),
    "Least K for 1.5 to 8 years": ("16", tsf.BKFilter(gdp, K="auto").K),
    "HW: highest gain two bins or more outside the band": (
        "under 0.01",
        gain(hw, far).max(),
    ),
    "The same without the window": ("", gain(plain, far).max()),
    "CF: largest shift in the band, in quarters": ("about 1.6", shift.max(axis=None)),
    "The same without three years at each end": ("", shift.iloc[12:-12].max(axis=None)),
    "Amplitude of eq. 25 kept by HW": ("the most", kept["HW"]),
    "Amplitude kept by HP": ("about 0.5", kept["HP"]),
    "Amplitude kept by BK": ("", kept["BK"]),
    "Amplitude kept by CF": ("", kept["CF"]),
}
figures = pd.DataFrame(figures, ["Paper", "tsfilters"], dtype=object).T
show("The paper's figures", figures, 4)
show("Correlations of the euro-area cycles", cycles.corr(), 2)
