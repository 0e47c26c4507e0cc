"""What the programs of all releases share: their data, and ways to observe a call.

Each case yields named results, which test_release.py compares with what the release
gave. Wording and layout are free to change, so a text or figure is only asked for a key
number.
"""

import contextlib
import io
import os
import runpy
import shlex
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path
from unittest import mock

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from release.record import digest, draws, quotes
from statsmodels.iolib.summary import Summary

import tsfilters as tsf

US = tsf.datasets.us_quarterly().loc["1992":]
GDP = US["gdp"]
PAIR = US[["gdp", "investment"]]
MONTHLY = tsf.datasets.us_monthly().loc["2005":, "industrial_production"]
GAPPY = GDP.mask(np.isin(np.arange(len(GDP)), [30, 31, 77]))
RAGGED = US[["gdp", "hours"]].assign(late=US["investment"]["1999":], gappy=GAPPY)
DATED = PAIR.rename_axis("when").reset_index()
PANEL = pd.concat(
    [
        DATED.assign(land="US"),
        DATED[12:].assign(land="EA", gdp=US["consumption"].to_numpy()[12:]),
    ],
    ignore_index=True,
).sample(frac=1, random_state=0)
KEYS = {"date": "when", "by": "land"}


class Cases(dict):
    """The cases of a program, by name."""

    def add(self, function):
        self[function.__name__] = function

    def for_each(self, names):
        def add_all(function):
            for name in names:
                self[f"{function.__name__}-{name}"] = partial(function, name)

        return add_all

    def run(self, name):
        """Return the results of a case, in the form in which they are stored."""
        found = {}
        with scratch_folder():
            for label, value in self[name]():
                assert label not in found, label
                found[label] = digest(value)
        return found


@contextlib.contextmanager
def scratch_folder():
    """Work in an empty folder, without warnings, and leave nothing behind."""
    before = Path.cwd()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        os.chdir(folder)
        try:
            yield
        finally:
            os.chdir(before)
            plt.close("all")


def refusal(function, *args, **kwargs):
    """Return the kind of error that a call raises."""
    try:
        function(*args, **kwargs)
    except ValueError:
        return "ValueError"
    except TypeError:
        return "TypeError"
    raise AssertionError("The call was accepted.")


def summarizes(summary, value):
    assert isinstance(summary, Summary)
    texts = [summary.as_text(), summary.as_html(), summary.as_latex(), summary.as_csv()]
    for text in [*texts, str(summary), summary._repr_html_()]:
        assert quotes(text, value), (value, text)
    return value


def shows(figure, values=None):
    assert isinstance(figure, Figure)
    assert any(axes.has_data() for axes in figure.axes)
    assert values is None or draws(figure, values)
    return "Figure"


def command(line):
    """Run ``python -m tsfilters``, and return its exit status and what it prints."""
    printed, status = io.StringIO(), 0
    with (
        mock.patch.object(sys, "argv", ["tsfilters", *shlex.split(line)]),
        contextlib.redirect_stdout(printed),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        try:
            runpy.run_module("tsfilters", run_name="__main__")
        except SystemExit as stop:
            status = stop.code or 0
    return status, printed.getvalue()


def outputs_of(lines, succeed=True):
    """Yield the exit status of each command line, and the table that it writes."""
    output = Path("out.csv")
    for line in lines:
        status, _ = command(f"{line} --output {output}")
        assert (status == 0) == succeed, line
        written = pd.read_csv(output, index_col=0) if output.exists() else None
        yield line, [status, written]
        output.unlink(missing_ok=True)
