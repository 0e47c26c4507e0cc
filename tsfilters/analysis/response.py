"""The weights of a filter as applied to a sample, and what they do to a sinusoid."""

import math
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
import scipy

from tsfilters.fitting.decomposition import Decomposition
from tsfilters.series.sample import SeriesView
from tsfilters.support.checks import choice
from tsfilters.support.messages import quoted
from tsfilters.support.typing import Array, ComplexArray, Mask

SurfaceKind = Literal["weights", "gain", "phase", "shift"]
MAX_SURFACE_NOBS = 3_000
# A response this small, beside the sum of the weights' sizes, is rounding error.
ROUNDING = 1e-11
# A response at given frequencies is found this many values at a time, and refused
# past this many products.
BATCH, MAX_PRODUCTS = 2**19, 5 * 10**10


def phase_of(response: ComplexArray, weights: Array) -> Array:
    """Return the angles along the last axis: 0 if symmetric or where nothing passes."""
    tiny = ROUNDING * abs(weights).sum(axis=-1, keepdims=True)
    symmetric = (abs(response.imag) <= tiny).all(axis=-1, keepdims=True)
    cleaned = response.real + 1j * np.where(
        abs(response.imag) <= tiny, 0, response.imag
    )
    return np.where(symmetric | (abs(response) <= tiny), 0.0, np.angle(cleaned))


def frequency_response(weights: Array, t: int, size: int) -> ComplexArray:
    """Return the response of the weights at `t`, at the frequencies k / size."""
    padded = np.pad(weights, (0, size - len(weights)))
    return scipy.fft.rfft(np.roll(padded, -t)).conj()


def response_at(weights: Array, t: int, frequencies: Array) -> ComplexArray:
    """Return the sum of w[s] exp(2 pi i f (s - t)) for each of any frequencies.

    With s a coarse step plus a fine one, the exponential is a product of two. That
    makes the sum a matrix product, which needs only about sqrt(n) exponentials.
    """
    used = np.flatnonzero(weights)
    first, last = (used[0], used[-1]) if used.size else (t, t)
    width = math.isqrt(last - first) + 1
    folded = np.zeros((width, width))
    folded.ravel()[: last + 1 - first] = weights[first : last + 1]
    if frequencies.size * folded.size > MAX_PRODUCTS:
        raise ValueError(
            f"{frequencies.size:,} frequencies on {last + 1 - first:,} weights would "
            "take minutes. Ask for fewer, or for the Fourier frequencies."
        )
    fine, coarse = np.arange(width), width * np.arange(width) + first - t
    found = []
    for f in np.array_split(frequencies, frequencies.size * width // BATCH + 1):
        within = np.exp(2j * np.pi * np.outer(f, fine)) @ folded.T
        found.append((within * np.exp(2j * np.pi * np.outer(f, coarse))).sum(axis=1))
    return np.concatenate(found)


class Response:
    """The weights of the longest series of a fit, date by date."""

    def __init__(self, fit: Decomposition) -> None:
        self.fit = fit
        self.series: SeriesView = fit.sample.longest()
        self.n = self.series.nobs

    def _weighted(self) -> Mask:
        """Tell which dates have weights: those with a cycle, padding aside."""
        start, end = self.fit.pipeline.kernel.lost
        found = self.fit.has_cycle(self.series)
        found[:start] = found[self.n - end :] = False
        return found

    def position(self, at: Any) -> int:
        """Return the position in the span of a label or a row. None is the middle."""
        sample, weighted = self.fit.sample, self._weighted()
        candidates, timeline = np.flatnonzero(weighted), sample.timeline
        if not candidates.size:
            raise ValueError(
                "No date has a cycle, as all are gaps or lost. Use more data."
            )
        if at is None:
            return int(candidates[abs(candidates - self.n // 2).argmin()])
        rows = timeline.unit_rows(self.series.unit)
        if not timeline.is_position(at, len(rows)):
            matches = rows[timeline.compare_to("at", at)[rows] == 0]
        elif -len(rows) <= at < len(rows):
            matches = rows[[at]]
        else:
            raise ValueError(
                f"at={at} is outside the {len(rows)} rows. Give a position among them."
            )
        if len(matches) > 1:
            raise ValueError(
                f"at={quoted(at)} covers {len(matches)} observations. Name one."
            )
        slots = matches if timeline.slots is None else timeline.slots[matches]
        t = int(slots[0]) - self.series.start if len(slots) else -1
        if not (0 <= t < self.n and weighted[t]):
            first, last = (
                timeline.label(self.series.start + t) for t in candidates[[0, -1]]
            )
            aside = ", padding aside" if self.fit.pipeline.padding else ""
            raise ValueError(
                f"The filter has no value at={quoted(at)}{aside}. "
                f"Choose a date from {first} to {last} that is not a gap or excluded."
            )
        return t

    def weights_at(self, t: int) -> Array:
        """Return the weights over the span, for the cycle at `t`."""
        return self.fit.weights(self.series, [t])[0]

    def weights(self, at: Any) -> Any:
        """Return the weights by row of the input, or of the unit in a panel."""
        sample, series = self.fit.sample, self.series
        grid = np.zeros((sample.timeline.bounds[-1], 1))
        grid[series.slots, 0] = self.weights_at(self.position(at))
        rows = sample.timeline.unit_rows(series.unit)
        values = np.nan_to_num(sample.to_rows(grid)[rows, 0])
        if not sample.container.labelled:
            return values
        return pd.Series(values, sample.container.index[rows], name="weight")

    def at_frequencies(self, frequencies: Any, at: Any) -> ComplexArray:
        """Return the complex response, by default at the Fourier frequencies."""
        t = self.position(at)
        weights = self.weights_at(t)
        if frequencies is None:
            return frequency_response(weights, t, self.n)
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
        return response_at(weights, t, wanted.ravel()).reshape(wanted.shape)

    def gain_and_phase(self, t: int, size: int) -> pd.DataFrame:
        """Return the gain and phase at `t`, at the frequencies k / size."""
        weights = self.weights_at(t)
        response = frequency_response(weights, t, size)
        columns = {"gain": abs(response), "phase": phase_of(response, weights)}
        return pd.DataFrame(columns, np.fft.rfftfreq(size))

    def surface(self, kind: SurfaceKind) -> pd.DataFrame:
        """Return the weights, gain, phase or shift, with dates down."""
        choice("kind", kind, get_args(SurfaceKind))
        n = self.n
        if n > MAX_SURFACE_NOBS:
            raise ValueError(
                f"A surface grows with the square of the length, and is limited to "
                f"{MAX_SURFACE_NOBS} observations; this series has {n}. "
                "Use weights(at) or response(at=) for single dates."
            )
        dates = np.flatnonzero(self._weighted())
        found = self.fit.weights(self.series, dates.tolist())
        positions = self.fit.sample.to_series(self.series, np.arange(n))
        if kind == "weights":
            found, columns = found[:, positions], positions.index
        else:
            # Shift each row circularly so that its own date is first, and transform.
            shifted = np.take_along_axis(
                found, (np.arange(n) + dates[:, None]) % n, axis=1
            )
            response = scipy.fft.rfft(shifted).conj()
            columns = pd.Index(np.fft.rfftfreq(n), name="frequency")
            found = abs(response) if kind == "gain" else phase_of(response, found)
            if kind == "shift":
                found[:, 1:] /= 2 * np.pi * columns.to_numpy()[1:]
                found[:, 0] = 0.0
        table = np.full((n, len(columns)), np.nan)
        table[dates] = found
        return pd.DataFrame(table[positions], positions.index, columns)
