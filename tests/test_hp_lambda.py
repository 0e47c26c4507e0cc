"""The smoothing parameter, its cutoff period, and the note on an unusual one."""

import numpy as np
import pandas as pd
import pytest
from dense import close, walk, words

import tsfilters as tsf


@pytest.mark.parametrize("lamb", [1 / 16, 0.1, 6.25, 129_600])
def test_the_gain_is_one_half_at_the_cutoff(lamb):
    """The gain is that of King and Rebelo (1993)."""
    penalty = 4 * lamb * (1 - np.cos(2 * np.pi / tsf.hp_cutoff(lamb))) ** 2
    close(penalty / (1 + penalty), 0.5)


def test_a_gain_that_stays_under_one_half_has_no_cutoff():
    with pytest.raises(ValueError, match="never reaches one half"):
        tsf.hp_cutoff(0.0624)


@pytest.mark.parametrize(
    ("options", "noted"),
    [
        ({"lamb": 159}, True),
        ({"lamb": 161}, False),
        ({"lamb": 15_999}, False),
        ({"lamb": 16_001}, True),
        ({"high": "3Y"}, False),
    ],
)
def test_only_a_given_lambda_ten_times_off_the_usual_one_is_noted(options, noted):
    y = pd.Series(walk(80), pd.period_range("1990", periods=80, freq="Q"))
    text = words(y.bp.fit("hp", **options).summary())
    assert ("the Ravn-Uhlig lambda is 1600" in text) == noted
