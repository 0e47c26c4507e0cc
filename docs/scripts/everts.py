"""Everts: Baxter-King and Christiano-Fitzgerald as approximations to the ideal."""

import numpy as np
import pandas as pd
from output import draw, panels, save, show

import tsfilters as tsf

N, LOW, HIGH, K = 160, 6, 32, 12
FILTERS = {"BK": ("bk", {"K": K}), "CF, K = 12": ("cf", {"K": K}), "CF": ("cf", {})}
t = np.arange(N, dtype=float)
fits = {
    label: pd.Series(t).bp.fit(name, LOW, HIGH, detrend=None, **options)
    for label, (name, options) in FILTERS.items()
}

j = np.arange(1, K + 1)
printed = (np.sin(2 * np.pi * j / HIGH) - np.sin(2 * np.pi * j / LOW)) / (np.pi * j)
weights = pd.DataFrame(
    {
        "Eq. 10 as printed": [2 / HIGH - 2 / LOW, *printed],
        "Ideal": tsf.ideal_weights(LOW, HIGH, K)[K:],
        **{k: r.weights(at=80).to_numpy()[80 : 81 + K] for k, r in fits.items()},
        "CF at the last date": fits["CF"].weights(at=-1).to_numpy()[: -K - 2 : -1],
    }
).rename_axis("Lag")
show("Weights", weights.loc[[0, 1, 2, 3, 6, 11, 12]], 4)

shocks = np.random.default_rng(0).standard_normal((N, 5000))
twice_summed = shocks.cumsum(axis=0).cumsum(axis=0)
trends = {}
for label, (name, options) in FILTERS.items():
    line, square, walks = (
        getattr(tsf, name)(y, LOW, HIGH, detrend=None, **options)
        for y in (t, t**2, twice_summed)
    )
    trends[label] = {
        "Line: range": np.nanmax(line) - np.nanmin(line),
        "Square: range": np.nanmax(square) - np.nanmin(square),
        "Square: mean": np.nanmean(square),
        "I(2): s.d. at t = 20": walks[20].std(),
        "I(2): s.d. of the last value": pd.DataFrame(walks).dropna().iloc[-1].std(),
    }
trends = pd.DataFrame(trends).T
show("What is left of a trend", trends, 2)

frequencies = (np.arange(4800) + 0.5) / 9600
periods = 1 / frequencies
ideal = (periods >= LOW) & (periods <= HIGH)
responses = {label: res.response(frequencies) for label, res in fits.items()}
responses["CF at the last date"] = fits["CF"].response(frequencies, at=-1)
responses = pd.DataFrame(responses, frequencies)
names = ["Under 6", "6 to 12", "12 to 32", "32 to 64", "Over 64"]
ranges = pd.cut(periods, [2, 6, 12, 32, 64, np.inf], labels=names)
squares = responses.sub(ideal, axis=0).abs() ** 2
distance = (squares.groupby(ranges, observed=True).mean() ** 0.5).rename_axis("Periods")
show("Root mean square distance from the ideal response", distance)

figure, ax = panels(1, 2)
gains = {"Ideal": pd.Series(1.0 * ideal, frequencies), **responses.abs().iloc[:, :3]}
draw(ax[0], "Weights", weights.iloc[:, 1:4], "Lag", "Weight")
draw(ax[1], "Gain at the middle date", gains, "Cycles per quarter", "Gain")
save(figure, "everts")
