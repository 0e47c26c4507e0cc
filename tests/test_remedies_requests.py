"""A request that cannot be met names one that can, and that one gives the truth."""

import re

import numpy as np
import pandas as pd
import pytest
from dense import close, hp, hp_trend, quarterly, walk
from files import read

import tsfilters as tsf
from tsfilters.cli.run import main

Y, X = quarterly(walk(80)), quarterly(walk(80, seed=1))
TRUTH, LOG_TRUTH = hp(Y.to_numpy(), 1600), hp(100 * np.log(Y.to_numpy()), 1600)
TABLE = pd.DataFrame({"y": Y, "x": X})
RES = Y.bp.fit("hp")
WITHOUT = hp_trend(Y.mask(Y.index == "1990Q1").to_numpy(), 1600)
FORMULA = tsf.HPFilter.from_formula


def trend(y=Y, **options):
    return tsf.hp(y, component="trend", **options)


def ratio_of_stds(**options):
    table = (
        TABLE.assign(x=X["1990":], y=Y + 3 * TRUTH * (Y.index.year < 1990))
        .bp.fit("hp")
        .moments("y", **options)
    )
    return (
        table.loc["x", "relative_std"] * table.loc["y", "std"] / table.loc["x", "std"]
    )


def natural_rate(**options):
    return Y.bp.fit("uc", method="calibrated", **options).natural_rate


# The mistake, the advice, how it is followed, and the truth.
STEPS = [
    (ratio_of_stds, "pass start= and end=", lambda: ratio_of_stds(start="1990"), 1),
    (
        lambda: FORMULA("np.log(y) ~ 1", TABLE, log=True).fit(),
        "Write the plain variable on the left",
        lambda: FORMULA("y ~ 1", TABLE, log=True).fit().cycle,
        LOG_TRUTH,
    ),
    (
        lambda: tsf.hp(Y, lamb=1600, high=32),
        "Give one",
        lambda: tsf.hp(Y, lamb=1600),
        TRUTH,
    ),
    (
        lambda: trend(exclude=slice("1990Q1", "1990Q2", 2)),
        "List those dates",
        lambda: trend(exclude=["1990Q1"]),
        WITHOUT,
    ),
    (
        lambda: trend(exclude="2090Q1"),
        "Correct the date",
        lambda: trend(exclude="1990Q1"),
        WITHOUT,
    ),
    (
        lambda: trend(Y.to_numpy(), exclude="1990Q1", freq="Q"),
        "Give an integer",
        lambda: trend(Y.to_numpy(), exclude=40, freq="Q"),
        WITHOUT,
    ),
    (
        lambda: trend(Y.to_timestamp(), exclude="1990-01-15"),
        "a whole month or quarter",
        lambda: trend(Y.to_timestamp(), exclude="1990Q1"),
        WITHOUT,
    ),
    (
        lambda: trend(level={"1990": 110}),
        "Name one of them",
        lambda: trend(level={"1990Q2": 110})["1990Q2"],
        110,
    ),
    (
        lambda: trend(level={"1990Q1": 110, "1990Q2": 111}, growth={"1990Q2": 8}),
        "Drop a level or a growth",
        lambda: trend(level={"1990Q1": 110}, growth={"1990Q2": 8})["1990Q2"],
        112,
    ),
    (
        lambda: tsf.hp([[1.0, 2.0], *np.c_[Y, Y][1:].tolist(), [1.0]], freq="Q"),
        "Pad them with NaN",
        lambda: tsf.hp([*np.c_[Y, Y].tolist(), [1.0, np.nan]], freq="Q")[:-1, 1],
        TRUTH,
    ),
    (
        lambda: tsf.hp(Y.astype(str).mask(Y.index == "1999Q4", "12x")),
        "set it to NaN",
        lambda: tsf.hp(Y.astype(str).mask(Y.index == "1999Q4"))[:-1],
        hp(Y.to_numpy()[:-1], 1600),
    ),
    (
        lambda: RES.weights("1990"),
        "Name one",
        lambda: RES.weights("1990Q1") @ Y,
        TRUTH[40],
    ),
    (
        natural_rate,
        "Pass that series as unemployment=",
        lambda: natural_rate(unemployment=5 - TRUTH / 2 + 0 * Y).mean().round(),
        5,
    ),
]


@pytest.mark.parametrize(("mistake", "said", "followed", "truth"), STEPS)
def test_in_python(mistake, said, followed, truth):
    # Warnings are errors in these tests.
    with pytest.raises(
        (ValueError, TypeError, AttributeError, tsf.FilterWarning),
        match=re.escape(said),
    ):
        mistake()
    close(followed(), truth)


@pytest.mark.parametrize(
    ("mistake", "said", "followed"),
    [
        ("--filter hp --series z", "--list", "--filter hp --series y"),
        ("--lamb 1600", "Use it with --filter hp", "--lamb 1600 --filter hp"),
        ("--filter hp --log --log-series y", "Give one", "--filter hp --log-series x"),
    ],
)
def test_on_the_command_line(mistake, said, followed, tmp_path, capsys):
    TABLE.to_csv(tmp_path / "in.csv")
    files = [str(tmp_path / "in.csv"), "--output", str(tmp_path / "out.csv")]
    assert main([*files, *mistake.split()]) != 0
    assert said in capsys.readouterr().err
    assert main([*files, *followed.split()]) == 0
    close(tsf.read(tmp_path / "out.csv")["y"], TRUTH)


def test_a_column_beside_the_values_is_read_under_another_heading():
    rows = "\nA,2001,1,5\nA,2002,2,6\nB,2001,3,7\nB,2002,4,8"
    with pytest.warns(tsf.FilterWarning, match="give that column another heading"):
        read("geo,date,value,pop" + rows)
    assert read("geo,date,gdp,pop" + rows).to_numpy().sum() == 36
