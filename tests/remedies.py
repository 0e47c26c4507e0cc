"""Tools for the tests that plant a fault, do as the message says, and get the truth."""

import re

import numpy as np
import pytest
from dense import hp, hp_trend, quarterly, walk, words

import tsfilters as tsf

US = tsf.datasets.us_quarterly()
GDP = US.loc["1990":"2019", "gdp"]
# A random walk from 1980Q1 to 1999Q4, and its HP cycle by the dense formula.
Y = quarterly(walk(80))
LOGS = 100 * np.log(Y)
TRUTH, LOG_TRUTH = hp(Y.to_numpy(), 1600), hp(LOGS.to_numpy(), 1600)
# Some dates, and the trend that gives them no weight.
SPAN = slice("1990Q1", "1990Q3")
WITHOUT_SPAN = hp_trend(Y.mask(Y.index.isin(Y[SPAN].index)).to_numpy(), 1600)

# Warnings are errors in these tests, so advice that leaves a warning behind fails.
RAISED = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ImportError,
    OSError,
    RuntimeError,
    tsf.FilterWarning,
)
_VALUE = r"slice\([^)]*\)|\[[^]]*]|\{[^}]*}|'[^']*'|[\w.]*\w"


def advises(advice):
    """Expect an error or a warning that holds some words."""
    return pytest.raises(RAISED, match=re.escape(advice))


def each(cases):
    """Run a test on rows of a mistake, its advice, that followed, and the truth."""
    return pytest.mark.parametrize(
        ("mistake", "advice", "followed", "truth"),
        cases,
        ids=[case[1] for case in cases],
    )


def option_in(text, keyword):
    """Return an option as a message or a summary's notes write it, to be passed."""
    written = re.search(rf"\b{keyword}=({_VALUE})", words(text).rpartition("Notes:")[2])
    assert written, words(text)
    return {keyword: eval(written[1])}


def notes(res):
    return words(res.summary()).partition("Notes:")[2]
