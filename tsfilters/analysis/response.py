"""The weights of a filter as applied to a sample, and what they do to a sinusoid."""

from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
import scipy

from tsfilters.analysis.fit import Fit
from tsfilters.kernels.ideal import in_band
from tsfilters.series.container import Data
from tsfilters.series.sample import Member
from tsfilters.support.arrays import Array, ComplexArray, Mask
from tsfilters.support.checks import choice, is_integer, quoted

SurfaceKind = Literal["weights", "gain", "phase", "shift"]
LONGEST_SURFACE = 3_000
# A response this small, beside the sum of the weights' sizes, is rounding error.
ROUNDING = 1e-11


def phase_of(response: ComplexArray, weights: Array) -> Array:
    """Return the angles along the last axis: 0 if symmetric or where nothing passes."""
    tiny = ROUNDING * abs(weights).sum(axis=-1, keepdims=True)
    symmetric = (abs(response.imag) <= tiny).all(axis=-1, keepdims=True)
    cleaned = response.real + 1j * np.where(
        abs(response.imag) <= tiny, 0, response.imag
    )
    return np.where(symmetric | (abs(response) <= tiny), 0.0, np.angle(cleaned))


def transform(weights: Array, t: int, size: int) -> ComplexArray:
    """Return the response of the weights at `t`, at the frequencies k / size."""
    padded = np.pad(weights, (0, size - len(weights)))
    return scipy.fft.rfft(np.roll(padded, -t)).conj()


def leakage_and_compression(
    gain: Array, n: int, band: tuple[float, float]
) -> tuple[float, float]:
    """Measure a gain at the Fourier frequencies against the ideal band.

    For white noise, leakage is the share of the output's variance that comes from
    outside the band, and compression the share of the band's variance that is lost.
    """
    frequencies = np.fft.rfftfreq(n)
    count = np.where((frequencies == 0) | (2 * np.arange(len(gain)) == n), 1, 2)
    inside, power = in_band(frequencies, *band), gain**2
    total, lost = count @ power, count * np.maximum(1 - power, 0)
    return (
        float(count[~inside] @ power[~inside] / total) if total else np.nan,
        float(lost[inside].sum() / count[inside].sum()) if inside.any() else np.nan,
    )


class Response:
    """The weights of the longest series of a fit, date by date."""

    def __init__(self, fit: Fit) -> None:
        self.fit = fit
        self.member: Member = fit.sample.longest()
        self.n = self.member.nobs

    def _weighted(self) -> Mask:
        """Tell which dates have weights: those with a cycle, padding aside."""
        start, end = self.fit.pipeline.operator.lost
        found = self.fit.has_cycle(self.member)
        found[:start] = found[self.n - end :] = False
        return found

    def position(self, at: Any) -> int:
        """Return the place in the span of a label or row position; None: the middle."""
        sample, weighted = self.fit.sample, self._weighted()
        candidates, timeline = np.flatnonzero(weighted), sample.timeline
        if not candidates.size:
            raise ValueError(
                "No date has a cycle, as all are gaps or lost. Use more data."
            )
        if at is None:
            return int(candidates[abs(candidates - self.n // 2).argmin()])
        rows = timeline.unit_rows(self.member.unit)
        if is_integer(at) and -len(rows) <= at < len(rows):
            matches = rows[[at]]
        elif is_integer(at) and not (timeline.dated and 1000 <= at < 2300):
            raise ValueError(
                f"at={at} is outside the {len(rows)} rows. Give a position among them."
            )
        else:
            matches = rows[timeline.against("at", at)[rows] == 0]
        if len(matches) > 1:
            raise ValueError(
                f"at={quoted(at)} covers {len(matches)} observations. Name one."
            )
        slots = matches if timeline.slots is None else timeline.slots[matches]
        t = int(slots[0]) - self.member.start if len(slots) else -1
        if not (0 <= t < self.n and weighted[t]):
            first, last = (
                timeline.label(self.member.start + t) for t in candidates[[0, -1]]
            )
            aside = ", padding aside" if self.fit.pipeline.padding else ""
            raise ValueError(
                f"The filter has no value at={quoted(at)}{aside}. "
                f"Choose an observed date from {first} to {last}."
            )
        return t

    def row(self, t: int) -> Array:
        """Return the weights over the span, for the cycle at `t`."""
        return self.fit.pipeline.rows(self.member.block, [t])[0]

    def weights(self, at: Any) -> Data:
        """Return the weights by row of the input, or of the unit in a panel."""
        sample, member = self.fit.sample, self.member
        grid = np.zeros((sample.timeline.bounds[-1], 1))
        grid[member.slots, 0] = self.row(self.position(at))
        rows = sample.timeline.unit_rows(member.unit)
        values = np.nan_to_num(sample.to_rows(grid)[rows, 0])
        if not sample.container.labelled:
            return values
        return pd.Series(values, sample.container.index[rows], name="weight")

    def at_frequencies(self, frequencies: Any, at: Any) -> ComplexArray:
        """Return the complex response, by default at the Fourier frequencies."""
        t = self.position(at)
        weights = self.row(t)
        if frequencies is None:
            return transform(weights, t, self.n)
        try:
            wanted = np.atleast_1d(np.asarray(frequencies, dtype=float))
        except (TypeError, ValueError):
            raise TypeError(
                f"frequencies must be numbers, not {frequencies!r}."
            ) from None
        if (outside := ~(abs(wanted) <= 0.5)).any():
            raise ValueError(
                f"The frequency {wanted[outside][0]:g} is not within 0.5 cycles per "
                "observation. For a period, pass 1 / period."
            )
        used = np.flatnonzero(weights)
        batches = np.array_split(wanted.ravel(), wanted.size * used.size // 2**21 + 1)
        found = [
            np.exp(2j * np.pi * np.outer(f, used - t)) @ weights[used] for f in batches
        ]
        return np.concatenate(found, dtype=complex).reshape(wanted.shape)

    def gain_and_phase(self, t: int, size: int) -> pd.DataFrame:
        """Return the gain and phase at `t`, at the frequencies k / size."""
        weights = self.row(t)
        response = transform(weights, t, size)
        columns = {"gain": abs(response), "phase": phase_of(response, weights)}
        return pd.DataFrame(columns, np.fft.rfftfreq(size))

    def surface(self, kind: SurfaceKind) -> pd.DataFrame:
        """Return the weights, gain, phase or shift, with dates down."""
        choice("kind", kind, get_args(SurfaceKind))
        n = self.n
        if n > LONGEST_SURFACE:
            raise ValueError(
                f"A surface grows with the square of the length, and is limited to "
                f"{LONGEST_SURFACE} observations; this series has {n}. "
                "Use weights(at) or response(at=) for single dates."
            )
        dates = np.flatnonzero(self._weighted())
        found = self.fit.pipeline.rows(self.member.block, dates.tolist())
        places = self.fit.sample.dated(self.member, np.arange(n, dtype=float)).astype(
            int
        )
        if kind == "weights":
            found, columns = found[:, places], places.index
        else:
            turned = np.take_along_axis(
                found, (np.arange(n) + dates[:, None]) % n, axis=1
            )
            response = scipy.fft.rfft(turned).conj()
            columns = pd.Index(np.fft.rfftfreq(n), name="frequency")
            found = abs(response) if kind == "gain" else phase_of(response, found)
            if kind == "shift":
                found[:, 1:] /= 2 * np.pi * columns.to_numpy()[1:]
                found[:, 0] = 0.0
        table = np.full((n, len(columns)), np.nan)
        table[dates] = found
        return pd.DataFrame(table[places], places.index, columns)
