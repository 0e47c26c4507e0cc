"""Tools for the tests that plant a fault, do as the message says, and get the truth."""

import re

import pytest

import tsfilters as tsf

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
