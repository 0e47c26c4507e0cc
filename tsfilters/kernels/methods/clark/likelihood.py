"""Clark's exact diffuse likelihood from one banded system, for a fast search.

Second differences of output and first differences of unemployment are free of the
diffuse states. Stack them in w. Then w = A x + e, where the factor x has a banded
precision matrix Q, and e, from the other shocks, has a tridiagonal covariance S.
So w has the covariance V = S + A Q^-1 A'. A missing value is an unknown m that
enters w as B m. Everything follows from

    [ S   A   B ] [ a ]   [ w ]
    [ A' -Q   0 ] [ x ] = [ 0 ]
    [ B'  0   0 ] [ m ]   [ 0 ]

whose matrix M is banded once the unknowns are sorted by date. In the solution x is
the smoothed factor and w'a the weighted sum of squares, and |det M| / det Q is the
determinant that the likelihood needs. Any variance may be exactly zero.
"""

import enum
from typing import NamedTuple

import numpy as np
import scipy

from tsfilters.kernels.methods.clark import parameters as par
from tsfilters.support.typing import Array, IntArray

# The step of the forward differences in `Likelihood.slope`.
STEP = 1e-5


class Entry(enum.IntEnum):
    """The few distinct numbers that fill M."""

    ONE = 0
    MINUS_ONE = enum.auto()
    MINUS_TWO = enum.auto()
    Q_CORNER = enum.auto()
    Q_NEXT_TO_CORNER = enum.auto()
    Q_DIAGONAL = enum.auto()
    Q_LAG1_CORNER = enum.auto()
    Q_LAG1 = enum.auto()
    Q_LAG2 = enum.auto()
    Y_VARIANCE = enum.auto()
    Y_COVARIANCE = enum.auto()
    Y_OUTER = enum.auto()
    Y_INNER = enum.auto()
    U_VARIANCE = enum.auto()
    U_COVARIANCE = enum.auto()
    U_LAG0 = enum.auto()
    U_LAG1 = enum.auto()
    U_LAG2 = enum.auto()
    U_LAG3 = enum.auto()


def entries_at(point: Array) -> Array:
    """Return the value of each `Entry`, at one point or at one in each column."""
    out = np.zeros((len(Entry), *point.shape[1:]))
    out[Entry.ONE], out[Entry.MINUS_ONE], out[Entry.MINUS_TWO] = 1, -1, -2

    # Minus the precision matrix of a stationary AR(2).
    _, _, ar1, ar2, shock = par.factor_at(point)
    out[Entry.Q_CORNER] = -1 / shock
    out[Entry.Q_NEXT_TO_CORNER] = -(1 + ar1**2) / shock
    out[Entry.Q_DIAGONAL] = -(1 + ar1**2 + ar2**2) / shock
    out[Entry.Q_LAG1_CORNER] = ar1 / shock
    out[Entry.Q_LAG1] = ar1 * (1 - ar2) / shock
    out[Entry.Q_LAG2] = ar2 / shock

    # The trend's second difference is a growth shock plus a change of level shocks.
    trend = par.variance_at(point, par.TREND)
    out[Entry.Y_VARIANCE] = par.variance_at(point, par.GROWTH) + 2 * trend
    out[Entry.Y_COVARIANCE] = -trend
    out[Entry.Y_OUTER], out[Entry.Y_INNER] = point[par.CYCLE], -2 * point[par.CYCLE]
    if len(point) == par.OUTPUT_ONLY:
        return out

    # Unemployment changes by a shock to the natural rate, and by the changes of the
    # noise and of the three Okun terms.
    noise = par.variance_at(point, par.NOISE)
    out[Entry.U_VARIANCE] = par.variance_at(point, par.NATURAL) + 2 * noise
    out[Entry.U_COVARIANCE] = -noise
    out[Entry.U_LAG0 : Entry.U_LAG3] = point[par.OKUN0 : par.NATURAL]
    out[Entry.U_LAG1 :] -= point[par.OKUN0 : par.NATURAL]
    return out


class Equation(NamedTuple):
    """How one series enters M. The tuples run over lags 0, 1, ..."""

    difference: tuple[Entry, ...]
    loadings: tuple[Entry, ...]
    variance: Entry
    covariance: Entry


OUTPUT = Equation(
    (Entry.ONE, Entry.MINUS_TWO, Entry.ONE),
    (Entry.Y_OUTER, Entry.Y_INNER, Entry.Y_OUTER),
    Entry.Y_VARIANCE,
    Entry.Y_COVARIANCE,
)
UNEMPLOYMENT = Equation(
    (Entry.ONE, Entry.MINUS_ONE),
    (Entry.U_LAG0, Entry.U_LAG1, Entry.U_LAG2, Entry.U_LAG3),
    Entry.U_VARIANCE,
    Entry.U_COVARIANCE,
)


class Unknowns:
    """Collects the unknowns of M, and which `Entry` links each pair of them."""

    def __init__(self, n: int) -> None:
        self.dates: list[float] = []
        self.data: list[float] = []
        self.links: list[IntArray] = []
        # Okun's law looks two dates back, so the factor starts at date -2.
        self.factor = x = self.add(np.arange(-2.0, n), np.zeros(n + 2))
        self.link(x[[0, -1]], x[[0, -1]], Entry.Q_CORNER)
        self.link(x[[1, -2]], x[[1, -2]], Entry.Q_NEXT_TO_CORNER)
        self.link(x[2:-2], x[2:-2], Entry.Q_DIAGONAL)
        self.link(x[[0, -2]], x[[1, -1]], Entry.Q_LAG1_CORNER)
        self.link(x[1:-2], x[2:-1], Entry.Q_LAG1)
        self.link(x[:-2], x[2:], Entry.Q_LAG2)

    def add(self, dates: Array, data: Array) -> IntArray:
        """Add unknowns with their right-hand sides, and return their numbers."""
        first = len(self.dates)
        self.dates.extend(dates.tolist())
        self.data.extend(data.tolist())
        return np.arange(first, len(self.dates))

    def link(self, rows: IntArray, columns: IntArray, entry: Entry) -> None:
        """Put `entry` at the given places of M, and at their mirror images."""
        kinds = np.full(len(rows), int(entry))
        apart = rows != columns
        self.links.append(np.array([rows, columns, kinds]))
        self.links.append(np.array([columns, rows, kinds])[:, apart])

    def add_series(self, series: Array, equation: Equation) -> IntArray:
        """Add the differences of a series over its span, and return their numbers."""
        order = len(equation.difference) - 1
        seen = np.flatnonzero(~np.isnan(series))
        if len(seen) <= order:
            return np.arange(0)
        span = np.arange(seen[0], seen[-1] + 1)
        filled = np.interp(span, seen, series[seen])  # Any filling gives the same.
        dates = span[order:]

        # Date each difference at the middle of its lags, to keep the band narrow.
        delay = (len(equation.loadings) - 1) / 2
        rows = self.add(dates - delay, np.diff(filled, order))
        self.link(rows, rows, equation.variance)
        self.link(rows[1:], rows[:-1], equation.covariance)
        for lag, entry in enumerate(equation.loadings):
            self.link(rows, self.factor[dates + 2 - lag], entry)

        gaps = span[np.isnan(series[span])]
        unknowns = self.add(gaps + order / 2 - delay, np.zeros(len(gaps)))
        for lag, entry in enumerate(equation.difference):
            row = gaps + lag - dates[0]
            inside = (row >= 0) & (row < len(rows))
            self.link(rows[row[inside]], unknowns[inside], entry)
        return rows


class Solved(NamedTuple):
    """The system at one point: its LU factors, its solution and the likelihood."""

    point: Array
    lu: Array
    pivots: IntArray
    solution: Array
    log_determinant: float
    squares: float
    llf: float


class Likelihood:
    """The likelihood of one sample, as a function of the search's coordinates."""

    def __init__(self, y: Array, u: Array | None) -> None:
        layout = Unknowns(len(y))
        output_rows = layout.add_series(y, OUTPUT)
        self.size = par.OUTPUT_ONLY
        self.nobs = int(np.isfinite(y).sum())
        self.diffuse = 2
        if u is not None:
            layout.add_series(u, UNEMPLOYMENT)
            self.size = len(par.NAMES)
            self.nobs += int(np.isfinite(u).sum())
            self.diffuse = 3

        by_date = np.argsort(layout.dates, kind="stable")
        place = np.argsort(by_date)
        rows, columns, self._kinds = np.hstack(layout.links)
        rows, self._columns = place[rows], place[columns]
        self._data = np.array(layout.data)[by_date]
        self._factor, self._output_rows = place[layout.factor], place[output_rows]
        self._has_output = np.isfinite(y)

        # LAPACK stores M[i, j] at [2 * width + i - j, j], one column after another.
        self._width = width = int((rows - self._columns).max())
        self._cells = 2 * width + rows + 3 * width * self._columns
        self._row_and_kind = self._kinds * len(place) + rows

    def _decompose(self, entries: Array) -> tuple[Array, IntArray, float]:
        """Return the LU factors of M, and ln |det M|."""
        width = self._width
        band = np.zeros(len(self._data) * (3 * width + 1))
        band[self._cells] = entries[self._kinds]
        lu, pivots, singular = scipy.linalg.lapack.dgbtrf(
            band.reshape(-1, 3 * width + 1).T, width, width, overwrite_ab=1
        )
        if singular:
            return lu, pivots, np.inf
        return lu, pivots, np.log(abs(lu[2 * width])).sum()

    def _log_det_precision(self, point: Array) -> Array:
        r1, r2, _, _, shock = par.factor_at(point)
        start = np.log(1 - r1**2) + 2 * np.log(1 - r2**2)
        return start - len(self._factor) * np.log(shock)

    def _solve(self, lu: Array, pivots: IntArray, rhs: Array) -> Array:
        return scipy.linalg.lapack.dgbtrs(lu, self._width, self._width, rhs, pivots)[0]

    def at(self, point: Array) -> Solved:
        """Evaluate the log-likelihood, which is -inf where the model is singular."""
        lu, pivots, log_det = self._decompose(entries_at(point))
        if not np.isfinite(log_det):
            return Solved(point, lu, pivots, self._data, np.inf, np.inf, -np.inf)
        log_det -= float(self._log_det_precision(point))
        solution = self._solve(lu, pivots, self._data)
        squares = float(self._data @ solution)
        llf = -(self.nobs * np.log(2 * np.pi) + log_det + squares) / 2
        if not squares > 0:
            llf = -np.inf
        return Solved(point, lu, pivots, solution, log_det, squares, llf)

    def slope(self, here: Solved) -> tuple[Array, Array]:
        """Return the score, and the average information that stands in for -Hessian.

        With V_i the derivative of V, the latter is (V_i a)' V^-1 (V_j a) / 2
        (Gilmour, Thompson and Cullis, 1995).
        """
        nearby = here.point[:, None] + STEP * np.eye(self.size)
        log_dets = [self._decompose(column)[2] for column in entries_at(nearby).T]
        log_det_slope = log_dets - self._log_det_precision(nearby)
        log_det_slope = (log_det_slope - here.log_determinant) / STEP

        # Column i of `moved` is M_i z, for the solution z and the derivative M_i.
        behind = here.point[:, None] - STEP * np.eye(self.size)
        entry_slopes = (entries_at(nearby) - entries_at(behind)) / (2 * STEP)
        by_kind = np.bincount(
            self._row_and_kind,
            here.solution[self._columns],
            len(Entry) * len(self._data),
        )
        moved = by_kind.reshape(len(Entry), -1).T @ entry_slopes
        score = (here.solution @ moved - log_det_slope) / 2

        # Eliminating x from M leaves V, and a term in Q^-1 that is added back.
        information = moved.T @ self._solve(here.lu, here.pivots, moved)
        information += _factor_covariance_form(here.point, moved[self._factor])
        return score, information / 2

    def weights(self, point: Array, dates: IntArray) -> Array:
        """Return the weight of each date's output (across) in the cycle at `dates`."""
        # M is symmetric, so a row of its inverse is one solution.
        picks = np.zeros((len(self._data), len(dates)), order="F")
        picks[self._factor[dates + 2], np.arange(len(dates))] = point[par.CYCLE]
        lu, pivots, _ = self._decompose(entries_at(point))
        on_differences = self._solve(lu, pivots, picks)[self._output_rows]
        on_levels = np.diff(np.pad(on_differences, [(2, 2), (0, 0)]), 2, axis=0)
        seen = np.flatnonzero(self._has_output)
        out = np.zeros((len(dates), len(self._has_output)))
        out[:, seen] = on_levels[seen - seen[0]].T
        return out


def _factor_covariance_form(point: Array, columns: Array) -> Array:
    """Return X' Q^-1 X, as the covariance of the sums X'x over the factor's shocks."""
    r1, r2, ar1, ar2, shock = par.factor_at(point)
    # Each row of this lower band turns x into one standardised prediction error.
    band = np.empty((3, len(columns)), order="F")
    band[:] = np.array([[1], [-ar1], [-ar2]])
    second = np.sqrt(1 - r2**2)
    band[0, :2] = second * np.sqrt(1 - r1**2), second
    band[1, 0] = -r1 * second
    on_shocks = scipy.linalg.lapack.dtbtrs(band, columns, uplo="L", trans="T")[0]
    return shock * on_shocks.T @ on_shocks
