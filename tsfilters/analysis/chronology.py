"""Peaks and troughs by the rules of Harding and Pagan."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from tsfilters.analysis.statistics import correlation, ratio
from tsfilters.dates.frequency import QUARTERLY, frequency_name
from tsfilters.series.matching import matched_by_date
from tsfilters.series.sample import Sample, SeriesView
from tsfilters.support.typing import Array, Mask

PEAK, TROUGH = 1, -1
# The test of concordance allows for autocorrelation out to this many years.
CONCORDANCE_YEARS = 1.5


class Rules(NamedTuple):
    """The minimum lengths, in observations."""

    window: int
    phase: int
    cycle: int
    ends: int


RULES: dict[float, Rules] = {QUARTERLY: Rules(2, 2, 5, 2), 12: Rules(5, 6, 15, 6)}


class Turn(NamedTuple):
    """A peak or a trough, and how extreme it is as such: its value times its sign."""

    date: int
    sign: int
    height: float


def find_turns(y: Array, eligible: np.ndarray, rules: Rules) -> list[Turn]:
    """Return the turns that obey all the rules, among the eligible dates."""
    n, window, turns = len(y), rules.window, []
    if n <= 2 * rules.ends:
        return []
    for sign in (PEAK, TROUGH):
        windows = sliding_window_view(
            np.where(eligible, sign * y, -np.inf), 2 * window + 1
        )
        middle = windows[:, window]
        # On a flat top, the last date is the turn.
        extreme = (middle >= windows[:, :window].max(axis=1)) & (
            middle > windows[:, window + 1 :].max(axis=1)
        )
        dates = np.flatnonzero(extreme) + window
        dates = dates[(dates >= rules.ends) & (dates < n - rules.ends)]
        turns += [Turn(t, sign, sign * y[t]) for t in dates.tolist()]
    turns = _enforce_alternation(sorted(turns))
    while (violation := _first_violation(turns, y, rules)) is not None:
        turns = _enforce_alternation(turns[:violation] + turns[violation + 1 :])
    return turns


def _enforce_alternation(turns: list[Turn]) -> list[Turn]:
    """Keep the most extreme of each run of peaks or of troughs."""
    kept: list[Turn] = []
    for turn in turns:
        if not kept or kept[-1].sign != turn.sign:
            kept.append(turn)
        elif turn.height >= kept[-1].height:
            kept[-1] = turn
    return kept


def _first_violation(turns: list[Turn], y: Array, rules: Rules) -> int | None:
    """Return the position of a turn that must go, if there is one."""
    for i in range(1, len(turns)):
        before, turn = turns[i - 1], turns[i]
        # Too short, or a trough that is no lower than the peak beside it.
        if turn.date - before.date < rules.phase or turn.height + before.height <= 0:
            # A pause on the way to a more extreme turn must not displace its end.
            passed = i + 1 < len(turns) and turns[i + 1].height > before.height
            return i - 1 if passed else i
    # Of two peaks, or two troughs, that are too close, the less extreme goes.
    for i in range(2, len(turns)):
        before, turn = turns[i - 2], turns[i]
        if turn.date - before.date < rules.cycle:
            return i if turn.height < before.height else i - 2
    # A first or last turn that the end value passes was no turn.
    if turns and turns[0].sign * y[0] > turns[0].height:
        return 0
    if turns and turns[-1].sign * y[-1] > turns[-1].height:
        return len(turns) - 1
    return None


class Chronology:
    """The turns of one series, which divide it into expansions and contractions."""

    def __init__(self, sample: Sample, series: SeriesView) -> None:
        self.sample, self.series = sample, series
        self.per_year = sample.timeline.per_year or QUARTERLY
        if self.per_year not in RULES:
            raise ValueError(
                "The rules for turning points are for quarterly and monthly data, and "
                f"these are {frequency_name(self.per_year)}. Use data of one of those."
            )
        self.rules, self.values = RULES[self.per_year], self.series.block.values[:, 0]
        self.turns = find_turns(self.values, self.series.block.used[:, 0], self.rules)

    def positions(self, *signs: int) -> list[int]:
        """Return the positions in the span of the peaks, the troughs or both."""
        return [turn.date for turn in self.turns if turn.sign in signs]

    def dates(self, positions: list[int]) -> pd.Index:
        """Return the dates of some positions."""
        timeline = self.sample.timeline
        return timeline.dates[timeline.rows[self.series.slots][positions]]

    def phases(self) -> pd.DataFrame:
        """Return the complete phases, each from one turn to the next."""
        positions = self.positions(PEAK, TROUGH)
        dates = self.dates(positions)
        kinds = ["contraction" if t.sign == PEAK else "expansion" for t in self.turns]
        columns = {
            "phase": pd.Series(kinds[:-1], dtype=object),
            "start": dates[:-1],
            "end": dates[1:],
            "duration": np.diff(np.array(positions, dtype=int)),
            "amplitude": np.diff(self.values[positions]),
        }
        return pd.DataFrame(columns)

    def contraction_spans(self) -> list[tuple[int, int]]:
        """Return each peak and its trough. An end of the sample may stand for one."""
        peaks, troughs = self.positions(PEAK), self.positions(TROUGH)
        if self.turns and self.turns[0].sign == TROUGH:
            peaks.insert(0, 0)
        if self.turns and self.turns[-1].sign == PEAK:
            troughs.append(self.series.nobs - 1)
        return list(zip(peaks, troughs, strict=True))

    def contractions(self) -> pd.DataFrame:
        """Return the dates of those spans."""
        spans = self.contraction_spans()
        peaks, troughs = [peak for peak, _ in spans], [trough for _, trough in spans]
        return pd.DataFrame({"peak": self.dates(peaks), "trough": self.dates(troughs)})

    def in_recession(self) -> Mask:
        """Tell which dates of the span lie after a peak, and not after its trough."""
        if not self.turns:
            return np.zeros(self.series.nobs, dtype=bool)
        return np.asarray(self.expanding()[self.series.slots, 0] == 0)

    def expanding(self) -> Array:
        """Return by slot 1 from the date after a trough through a peak, and else 0."""
        # Up to the first turn, the series is on its way to that turn.
        rising = self.values[-1] >= self.values[0]
        if self.turns:
            rising = self.turns[0].sign == PEAK
        states = np.full(self.series.nobs, 1.0 if rising else 0.0)
        for turn in self.turns:
            states[turn.date + 1 :] = 1.0 if turn.sign == TROUGH else 0.0
        grid = np.full((len(self.sample.grid), 1), np.nan)
        grid[self.series.slots, 0] = states
        return grid


def concordance(one: Chronology, other: Chronology) -> dict[str, float]:
    """Measure how often two series are in the same phase, and test that."""
    ours, theirs = one.sample.timeline, other.sample.timeline
    if ours.dated != theirs.dated:
        raise ValueError("Only one of the two series has dates. Give both their dates.")
    x = one.expanding()[:, 0]
    y = matched_by_date("other", other.expanding(), theirs, ours, broadcast=False)[:, 0]
    common = ~np.isnan(x + y)
    x, y, n = x[common], y[common], int(common.sum())
    if n < 2:
        raise ValueError("The two series share no dates. Use samples that overlap.")
    expected = x.mean() * y.mean() + (1 - x.mean()) * (1 - y.mean())

    # Phases last for years, so the covariance of two unrelated chronologies varies
    # far more than that of n independent draws. Its variance is V / n, where V sums
    # the products of their autocovariances, with Bartlett's weights.
    lags = min(round(CONCORDANCE_YEARS * one.per_year), n - 1)
    products = _autocovariances(x, lags) * _autocovariances(y, lags)
    bartlett = 1 - np.arange(1, lags + 1) / (lags + 1)
    variance = products[0] + 2 * bartlett @ products[1:]
    covariance = np.mean((x - x.mean()) * (y - y.mean()))
    t = float(ratio(covariance, math.sqrt(variance / n)))
    return {
        "index": float(np.mean(x == y)),
        "expected": float(expected),
        "correlation": float(correlation(x, y)),
        "t": t,
        "pvalue": 2 * NormalDist().cdf(-abs(t)),
    }


def _autocovariances(x: Array, lags: int) -> Array:
    z, n = x - x.mean(), len(x)
    return np.array([z[j:] @ z[: n - j] for j in range(lags + 1)]) / n
