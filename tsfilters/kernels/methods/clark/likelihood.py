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
import itertools
from typing import NamedTuple

import numpy as np
import scipy

from tsfilters.kernels.methods.clark import model
from tsfilters.support.typing import Array, IntArray

# The steps of the finite differences.
SCORE_STEP, HESSIAN_STEP = 1e-5, 2e-3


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
    _, _, ar1, ar2, shock = model.factor_at(point)
    out[Entry.Q_CORNER] = -1 / shock
    out[Entry.Q_NEXT_TO_CORNER] = -(1 + ar1**2) / shock
    out[Entry.Q_DIAGONAL] = -(1 + ar1**2 + ar2**2) / shock
    out[Entry.Q_LAG1_CORNER] = ar1 / shock
    out[Entry.Q_LAG1] = ar1 * (1 - ar2) / shock
    out[Entry.Q_LAG2] = ar2 / shock

    # The trend's second difference is a growth shock plus a change of level shocks.
    trend = model.variance_at(point, model.TREND)
    out[Entry.Y_VARIANCE] = model.variance_at(point, model.GROWTH) + 2 * trend
    out[Entry.Y_COVARIANCE] = -trend
    out[Entry.Y_OUTER], out[Entry.Y_INNER] = point[model.CYCLE], -2 * point[model.CYCLE]
    if len(point) == model.OUTPUT_ONLY:
        return out

    # Unemployment changes by a shock to the natural rate, and by the changes of the
    # noise and of the three Okun terms.
    noise = model.variance_at(point, model.NOISE)
    out[Entry.U_VARIANCE] = model.variance_at(point, model.NATURAL) + 2 * noise
    out[Entry.U_COVARIANCE] = -noise
    out[Entry.U_LAG0 : Entry.U_LAG3] = point[model.OKUN]
    out[Entry.U_LAG1 :] -= point[model.OKUN]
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


class SystemBuilder:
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
        """Add unknowns with their right-hand sides, and return their positions."""
        first = len(self.dates)
        self.dates.extend(dates.tolist())
        self.data.extend(data.tolist())
        return np.arange(first, len(self.dates))

    def link(self, rows: IntArray, columns: IntArray, entry: Entry) -> None:
        """Put `entry` at the given positions of M, and of its transpose."""
        kinds = np.full(len(rows), int(entry))
        off_diagonal = rows != columns
        self.links.append(np.array([rows, columns, kinds]))
        self.links.append(np.array([columns, rows, kinds])[:, off_diagonal])

    def add_series(self, series: Array, equation: Equation) -> IntArray:
        """Add the differences of a series over its span, and return their positions."""
        order = len(equation.difference) - 1
        observed = np.flatnonzero(~np.isnan(series))
        if len(observed) <= order:
            return np.arange(0)
        span = np.arange(observed[0], observed[-1] + 1)
        # A missing value is an unknown, so any filling gives the same likelihood.
        filled = np.interp(span, observed, series[observed])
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


class Evaluation(NamedTuple):
    """The system at one point: its LU factors, its solution and the likelihood."""

    point: Array
    lu: Array
    pivots: IntArray
    solution: Array
    log_determinant: float
    squares: float
    llf: float


class Likelihood:
    """The likelihood of one sample, as a function of the point."""

    def __init__(self, y: Array, u: Array | None) -> None:
        builder = SystemBuilder(len(y))
        output_rows = builder.add_series(y, OUTPUT)
        self.size = model.OUTPUT_ONLY
        self.nobs = int(np.isfinite(y).sum())
        self.k_diffuse = 2
        if u is not None:
            builder.add_series(u, UNEMPLOYMENT)
            self.size = len(model.NAMES)
            self.nobs += int(np.isfinite(u).sum())
            self.k_diffuse = 3

        by_date = np.argsort(builder.dates, kind="stable")
        position = np.argsort(by_date)
        rows, columns, self._kinds = np.hstack(builder.links)
        rows, self._columns = position[rows], position[columns]
        self._data = np.array(builder.data)[by_date]
        self._factor, self._output_rows = (
            position[builder.factor],
            position[output_rows],
        )
        self._has_output = np.isfinite(y)

        # LAPACK stores M[i, j] at [2 * width + i - j, j], one column after another.
        self._width = width = int((rows - self._columns).max())
        self._cells = 2 * width + rows + 3 * width * self._columns
        self._row_and_kind = self._kinds * len(position) + rows

    def _factorize(self, entries: Array) -> tuple[Array, IntArray, float]:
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
        r1, r2, _, _, shock = model.factor_at(point)
        start = np.log(1 - r1**2) + 2 * np.log(1 - r2**2)
        return start - len(self._factor) * np.log(shock)

    def _solve(self, lu: Array, pivots: IntArray, rhs: Array) -> Array:
        return scipy.linalg.lapack.dgbtrs(lu, self._width, self._width, rhs, pivots)[0]

    def evaluate(self, point: Array) -> Evaluation:
        """Evaluate the log-likelihood, which is -inf where the model is singular."""
        lu, pivots, log_det = self._factorize(entries_at(point))
        if not np.isfinite(log_det):
            return Evaluation(point, lu, pivots, self._data, np.inf, np.inf, -np.inf)
        log_det -= float(self._log_det_precision(point))
        solution = self._solve(lu, pivots, self._data)
        squares = float(self._data @ solution)
        llf = -(self.nobs * np.log(2 * np.pi) + log_det + squares) / 2
        if not squares > 0:
            llf = -np.inf
        return Evaluation(point, lu, pivots, solution, log_det, squares, llf)

    def score_and_information(self, current: Evaluation) -> tuple[Array, Array]:
        """Return the score, and the average information that approximates -Hessian.

        With V_i the derivative of V, the latter is (V_i a)' V^-1 (V_j a) / 2
        (Gilmour, Thompson and Cullis, 1995).
        """
        forward = current.point[:, None] + SCORE_STEP * np.eye(self.size)
        log_dets = [self._factorize(column)[2] for column in entries_at(forward).T]
        log_det_gradient = log_dets - self._log_det_precision(forward)
        log_det_gradient = (log_det_gradient - current.log_determinant) / SCORE_STEP

        # Column i of `derivatives` is M_i z, for the solution z and the derivative M_i.
        backward = current.point[:, None] - SCORE_STEP * np.eye(self.size)
        entry_gradients = (entries_at(forward) - entries_at(backward)) / (
            2 * SCORE_STEP
        )
        by_kind = np.bincount(
            self._row_and_kind,
            current.solution[self._columns],
            len(Entry) * len(self._data),
        )
        derivatives = by_kind.reshape(len(Entry), -1).T @ entry_gradients
        score = (current.solution @ derivatives - log_det_gradient) / 2

        # Eliminating x from M leaves V, and a term in Q^-1 that is added back.
        information = derivatives.T @ self._solve(
            current.lu, current.pivots, derivatives
        )
        information += _factor_covariance_form(current.point, derivatives[self._factor])
        return score, information / 2

    def cov_params(self, point: Array) -> Array:
        """Return the inverse of minus the Hessian, for the parameters in `NAMES`.

        An estimate at a bound has no standard error. It is held fixed, and its row and
        column are NaN. All is NaN if the Hessian is not negative definite.
        """
        fixed = model.at_bound(point)
        if model.has_no_cycle(point):
            fixed[model.CYCLE : model.NATURAL] = True

        # Differentiate with respect to the point, where a step cannot leave the
        # stationary region. At a maximum the chain rule then gives the same matrix.
        lengths = np.minimum(HESSIAN_STEP, model.distance_to_bounds(point) / 2)
        steps = np.diag(lengths)[~fixed]
        information = np.empty((len(steps), len(steps)))
        for i, j in itertools.combinations_with_replacement(range(len(steps)), 2):
            along, across = steps[i] + steps[j], steps[i] - steps[j]
            information[i, j] = information[j, i] = (
                self.evaluate(point + across).llf
                + self.evaluate(point - across).llf
                - self.evaluate(point + along).llf
                - self.evaluate(point - along).llf
            ) / 4
        if (
            not np.isfinite(information).all()
            or (np.linalg.eigvalsh(information) <= 0).any()
        ):
            return np.full((self.size, self.size), np.nan)

        # The change of each parameter with each step, from a small share of that step.
        share = 0.01
        forward = model.to_params(point[:, None] + share * steps.T)
        backward = model.to_params(point[:, None] - share * steps.T)
        jacobian = (forward - backward) / (2 * share)
        out = jacobian @ np.linalg.solve(information, jacobian.T)

        # Both AR coefficients depend on the two coordinates, so they share a bound.
        if fixed[model.AR1] or fixed[model.AR2]:
            fixed[[model.AR1, model.AR2]] = True
        fixed |= model.at_zero(point)
        out[fixed], out[:, fixed] = np.nan, np.nan
        return (out + out.T) / 2

    def weights(self, point: Array, dates: IntArray) -> Array:
        """Return the weight of each date's output (across) in the cycle at `dates`."""
        # M is symmetric, so a row of its inverse is one solution.
        selection = np.zeros((len(self._data), len(dates)), order="F")
        selection[self._factor[dates + 2], np.arange(len(dates))] = point[model.CYCLE]
        lu, pivots, _ = self._factorize(entries_at(point))
        on_differences = self._solve(lu, pivots, selection)[self._output_rows]
        on_levels = np.diff(np.pad(on_differences, [(2, 2), (0, 0)]), 2, axis=0)
        observed = np.flatnonzero(self._has_output)
        out = np.zeros((len(dates), len(self._has_output)))
        out[:, observed] = on_levels[observed - observed[0]].T
        return out


def _factor_covariance_form(point: Array, columns: Array) -> Array:
    """Return X' Q^-1 X, as the covariance of the sums X'x over the factor's shocks."""
    r1, r2, ar1, ar2, shock = model.factor_at(point)
    # Each row of this lower band turns x into one standardised prediction error.
    band = np.empty((3, len(columns)), order="F")
    band[:] = np.array([[1], [-ar1], [-ar2]])
    second = np.sqrt(1 - r2**2)
    band[0, :2] = second * np.sqrt(1 - r1**2), second
    band[1, 0] = -r1 * second
    on_shocks = scipy.linalg.lapack.dtbtrs(band, columns, uplo="L", trans="T")[0]
    return shock * on_shocks.T @ on_shocks
