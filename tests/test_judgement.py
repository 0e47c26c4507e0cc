"""The Hodrick-Prescott kernel with judgement, against IRIS and dense Lagrangians."""

import pickle

import mpmath
import numpy as np
import pandas as pd
import pytest
from dense import close, hp, walk
from hypothesis import given
from hypothesis import strategies as st

from tsfilters.kernels.methods.hp_judgement import (
    ContradictionError,
    judged_cycle,
    judged_weights,
)


def first_order_conditions(x, unused, levels, changes):
    """Return the Lagrangian's matrix without the penalty, D'D, and the right side."""
    size = max(len(x) - 1, *levels, *changes, 0) + 1
    eye, weights, data = np.eye(size), np.zeros(size), np.zeros(size)
    weights[: len(x)], data[: len(x)] = ~unused, x
    rows = [eye[t] for t in levels] + [eye[t] - eye[t - 1] for t in changes]
    a, d = np.reshape(rows, (-1, size)), np.diff(eye, 2, axis=0)
    matrix = np.block([[np.diag(weights), a.T], [a, np.zeros((len(a), len(a)))]])
    rhs = np.r_[weights * data, list(levels.values()), list(changes.values())]
    return matrix, np.pad(d.T @ d, (0, len(a))), rhs


def lagrangian(x, lamb, unused, levels, changes):
    """Least squares copes with redundant constraints."""
    matrix, penalty, rhs = first_order_conditions(x, unused, levels, changes)
    return x - np.linalg.lstsq(matrix + lamb * penalty, rhs, rcond=1e-13)[0][: len(x)]


def cycle(x, lamb, unused, levels, changes):
    return judged_cycle(x[:, None], lamb, unused, levels, changes)[:, 0]


@st.composite
def problems(draw):
    """Constraints that one path meets, so that they may be redundant but agree."""
    n = draw(st.integers(4, 25))
    x, path = walk(n + 5, 2, seed=draw(st.integers(0, 1000))).T
    unused = np.isin(
        np.arange(n), draw(st.lists(st.integers(0, n - 1), max_size=n - 2))
    )
    levels = {t: path[t] for t in draw(st.lists(st.integers(0, n + 4), max_size=6))}
    dates = draw(st.lists(st.integers(1, n + 4), max_size=20))
    changes = {t: path[t] - path[t - 1] for t in dates}
    return x[:n], draw(st.sampled_from([0.5, 6.25, 100.0])), unused, levels, changes


@pytest.mark.parametrize(
    ("column", "excluded", "levels", "changes"),
    [
        ("level", [], {"2007Q4": 971.0}, {}),
        ("growth", [], {}, {"2019Q4": 0.4}),
        ("growth_ahead", [], {}, {"2021Q4": 0.4}),
        ("exclude", ["2008Q4", "2009Q1", "2009Q2"], {}, {}),
        ("exclude_ends", ["1947Q1", "1947Q2", "2019Q3", "2019Q4"], {}, {}),
    ],
)
def test_iris(shared, column, excluded, levels, changes):
    table = pd.read_csv(shared / "reference" / "more_filters_gdp.csv")
    dates = pd.period_range("1947Q1", "2021Q4", freq="Q")
    levels = {dates.get_loc(date): value for date, value in levels.items()}
    changes = {dates.get_loc(date): value for date, value in changes.items()}
    y, unused = table["y"].to_numpy(), table["date"].isin(excluded).to_numpy()
    close(
        y - cycle(y, 1600, unused, levels, changes), table[f"hp_trend_{column}"], 1e-8
    )


@given(problems())
def test_the_dense_lagrangian(problem):
    close(cycle(*problem), lagrangian(*problem), 1e-6)


@given(problems(), st.integers(0, 24))
def test_weights_are_the_response_to_each_observation(problem, date):
    x, lamb, unused, levels, changes = problem
    n, zeros = len(x), (dict.fromkeys(levels, 0.0), dict.fromkeys(changes, 0.0))
    expected = [lagrangian(unit, lamb, unused, *zeros)[date % n] for unit in np.eye(n)]
    close(judged_weights(n, date % n, lamb, unused, levels, changes), expected, 1e-8)


def test_no_judgement_is_the_plain_filter_of_each_column():
    x = walk(60, 3)
    close(judged_cycle(x, 1600, None, {}, {}), np.array([hp(c, 1600) for c in x.T]).T)


@pytest.mark.parametrize("lamb", [1e-8, 1600.0, 1e14])
@pytest.mark.parametrize(
    ("levels", "changes"),
    [({5: 1e9 + 5100, 33: 1e9 + 33110}, {6: 1001.0}), ({}, {4: 1001.0, 32: 998.0})],
)
def test_digits_survive_a_large_level_and_an_extreme_lamb(lamb, levels, changes):
    x = walk(30) + 1e9 + 1000 * np.arange(30)
    unused = np.isin(np.arange(30), [0, 12, 13, 29])
    parts = first_order_conditions(x, unused, levels, changes)
    with mpmath.workdps(60):
        matrix, penalty, rhs = (mpmath.matrix(part.tolist()) for part in parts)
        trend = mpmath.lu_solve(matrix + penalty * lamb, rhs)
        expected = [float(float(x[t]) - trend[t]) for t in range(30)]
    close(cycle(x, lamb, unused, levels, changes), expected, 1e-10)


def test_thousands_of_constraints_on_a_long_series():
    x, lamb = walk(100_000), 1600.0
    levels = {t: x[t] + 1 for t in range(0, len(x), 50)}
    changes = dict.fromkeys(range(25, len(x), 50), 0.3)
    found = cycle(x, lamb, None, levels, changes)
    close(found[::50], -1)
    close(np.diff(x - found)[24::50], 0.3)
    # Away from the constraints, the cycle is lamb times the trend's fourth difference.
    free = ~np.isin(np.arange(len(x)) % 50, [0, 24, 25])
    close(lamb * np.diff(x - found, 4)[free[2:-2]], found[2:-2][free[2:-2]], 1e-6)


def test_a_contradiction_names_its_two_levels():
    changes = dict.fromkeys(range(3, 24), 0.1)
    levels = {22: 102.0, 0: 7.0, 2: 100.0, 5: 100.3}
    close(walk(20)[19] - cycle(walk(20), 1600, None, levels, changes)[19], 101.7)
    with pytest.raises(ContradictionError) as caught:
        cycle(walk(20), 1600, None, {**levels, 22: 102.000001}, changes)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.first, copy.second) == (5, 22)


def test_constraints_can_stand_in_for_data():
    x, unused = walk(6), np.arange(6) != 2
    close(x - cycle(x, 1600, unused, {}, {4: 2.0}), x[2] + 2 * np.arange(-2, 4))
    close(x - cycle(x, 1600, unused, {3: x[2] + 1}, {}), x[2] + np.arange(-2, 4))
