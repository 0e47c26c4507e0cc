"""Hinich, Foster and Wild: how well filters extract a known cycle."""

import numpy as np
import pandas as pd
from output import draw, panels, save, show

import tsfilters as tsf

BAND = {"low": 6, "high": 24, "detrend": None}
FILTERS = {"DFT": "dft", "HW": "hw", "HP": "hp", "BK": ("bk", {"K": 16}), "CF": "cf"}
CASES = {"f2 = 8/120": 8 / 120, "f2 = 0.0625": 0.0625}
THEIRS = ["DFT", "HP", "BK"]
TIME, POWER = ("t", "Value"), ("Cycles per quarter", "Power")
STATISTICS = ["Mean", "Std. dev.", "Correlation", "R squared", "Std. error"]
PAPER = {
    "f2 = 8/120": {
        "DFT": [0.0000, 0.6182, 0.7276, 0.5294, 0.4891],
        "HP": [0.0000, 0.6778, 0.6216, 0.3863, 0.5586],
        "BK": [-0.0404, 0.6660, 0.6872, 0.4722, 0.5240],
        "DFT, trimmed": [-0.0123, 0.6332, 0.6784, 0.4602, 0.5299],
    },
    "f2 = 0.0625": {
        "DFT": [-0.0419, 0.6346, 0.6496, 0.4220, 0.5412],
        "HP": [-0.0419, 0.7154, 0.5328, 0.2839, 0.6024],
        "BK": [-0.0392, 0.6699, 0.5895, 0.3476, 0.5759],
        "DFT, trimmed": [-0.0013, 0.6333, 0.6247, 0.3902, 0.5567],
    },
}

clean = {case: tsf.datasets.two_cycles(f2=f2) for case, f2 in CASES.items()}
noisy = {c: tsf.datasets.two_cycles(f2=f2, noise=1, seed=0) for c, f2 in CASES.items()}

res = tsf.DFTFilter(clean["f2 = 8/120"].series, **BAND).fit()
figure, ax = panels(3, 2)
draw(ax[0], "1. Response", {"": pd.Series(res.gain, res.frequencies)}, POWER[0], "Gain")
draw(ax[1], "2. Dirichlet function", {"": res.weights(at=0)}, "t", "Weight")
draw(ax[2], "3. Slow wave", {"": tsf.datasets.two_cycles(amp2=0).series}, *TIME)
draw(ax[3], "4. Targets", {case: d.target for case, d in clean.items()}, *TIME)
draw(ax[4], "5. Both waves", {case: d.series for case, d in clean.items()}, *TIME)
draw(ax[5], "6. With noise", {case: d.series for case, d in noisy.items()}, *TIME)
save(figure, "hinich-1-6")

errors = {}
figure, ax = panels(3, 2)
for i, (numbers, case) in enumerate(zip([(7, 8, 9), (11, 10, 12)], CASES, strict=True)):
    series, target = clean[case]
    cycles = tsf.compare(series, FILTERS, **BAND).cycles
    errors[case] = (cycles.sub(target, axis=0) ** 2).mean() ** 0.5
    first, second, third = (f"{number}. {case}" for number in numbers)
    draw(ax[i], first, {"Target": target, "DFT": cycles["DFT"]}, *TIME)
    draw(ax[2 + i], second, tsf.periodogram(cycles[THEIRS]).loc[:0.2], *POWER)
    draw(ax[4 + i], third, {"Target": target, **cycles[["HP", "BK"]]}, *TIME)
save(figure, "hinich-7-12")
errors = pd.DataFrame(errors).T
show("Root mean square error without noise", errors, 4)

figure, ax = panels(2, 2)
for i, (case, (series, target)) in enumerate(noisy.items()):
    cycles = tsf.compare(series, FILTERS, **BAND).cycles
    draw(ax[i], f"{13 + i}. {case}", {"Target": target, "DFT": cycles["DFT"]}, *TIME)
    draw(
        ax[2 + i],
        f"{16 - i}. {case}",
        tsf.periodogram(cycles[THEIRS]).loc[:0.2],
        *POWER,
    )
save(figure, "hinich-13-16")


def statistics(cycles, target):
    """Return the five statistics of `compare` for thousands of draws at once."""
    x, y = cycles.to_numpy(), target[cycles.index].to_numpy()[:, None]
    r = ((x - x.mean(0)) * (y - y.mean())).mean(0) / (x.std(0) * y.std())
    std_error = np.sqrt((1 - r**2) * y.var() * len(y) / (len(y) - 2))
    columns = [(x - y).mean(0), (x - y).std(0, ddof=1), r, r**2, std_error]
    return pd.DataFrame(dict(zip(STATISTICS, columns, strict=True)))


draws, wins = {}, {}
for case, f2 in CASES.items():
    series, target = tsf.datasets.two_cycles(
        f2=f2, noise=1, seed=0, replications=20_000
    )
    cycles = {"DFT": series.bp.dft(**BAND), "HP": series.bp.hp(**BAND)}
    cycles["BK"] = series.bp.bk(K=16, **BAND).dropna()
    cycles["DFT, trimmed"] = cycles["DFT"].iloc[16:-16]
    cycles["CF"] = series.bp.cf(**BAND)
    draws[case] = found = {name: statistics(c, target) for name, c in cycles.items()}
    table = pd.DataFrame(PAPER[case], STATISTICS).astype(object)
    for name, paper in PAPER[case].items():
        ranges = found[name].quantile([0.01, 0.5, 0.99]).round(4).T.to_numpy() + 0.0
        table[name] = [
            f"**{value:.4f}** / {median:.4f} ({low:.3f} to {high:.3f})"
            for value, (low, median, high) in zip(paper, ranges, strict=True)
        ]
    show(f"{case}: the paper / our median (1% to 99%)", table)
    pairs = ("DFT", "HP"), ("DFT, trimmed", "BK"), ("DFT", "CF")
    wins[case] = {
        f"{a} beats {b}": (found[a]["Std. dev."] < found[b]["Std. dev."]).mean()
        for a, b in pairs
    }
wins = pd.DataFrame(wins).T
show("Share of draws with the smaller standard deviation of the error", wins)
