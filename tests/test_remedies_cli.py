"""The advice of the command line gives the truth when it is followed."""

import errno
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from dense import bk, close, hamilton
from remedies import LOG_TRUTH, TRUTH, WITHOUT_SPAN, Y, each

import tsfilters as tsf
from tsfilters.cli.run import main
from tsfilters.io import writer

X = Y.to_numpy()


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Y.to_csv("y.csv")
    pd.DataFrame({"y": Y, "x": Y - 110}).to_csv("two.csv")
    pd.DataFrame({"y": Y, "short": Y[:2]}).to_csv("short.csv")
    pd.DataFrame({str(end): Y[:end] for end in Y.index[-3:]}).to_csv("vintages.csv")


@pytest.fixture
def run(capsys):
    """Run a command, and return its warnings and errors."""

    def run(command):
        status = main(command.split())
        errors = capsys.readouterr().err
        assert (status != 0) == ("error:" in errors)
        return errors

    return run


def output(name="out.csv"):
    return tsf.read(name).iloc[:, 0].reindex(Y.index)


@each(
    [
        ("Y.csv.txt", "Give a data file", "y.csv --filter hp", TRUTH),
        (
            "two.csv --series z",
            "Run with --list",
            "two.csv --filter hp --series y",
            TRUTH,
        ),
        (
            "y.csv --lamb 1600",
            "Use it with --filter hp",
            "y.csv --lamb 1600 --filter hp",
            TRUTH,
        ),
        (
            "y.csv --log --log-series y",
            "Give one",
            "y.csv --filter hp --log",
            LOG_TRUTH,
        ),
        (
            "two.csv --log",
            "name the others in --log-series",
            "two.csv --filter hp --log-series y",
            LOG_TRUTH,
        ),
        (
            "short.csv --filter hp --series y short",
            "Use a longer sample",
            "y.csv --filter hp",
            TRUTH,
        ),
        (
            "y.csv --filter hamilton --band 6 32",
            "Leave --band out",
            "y.csv --filter hamilton",
            hamilton(X, 8, 4)[0],
        ),
        (
            "y.csv --filter cf --compare bk",
            "Leave --filter out",
            "y.csv --compare bk",
            bk(X, 6, 32, 12),
        ),
        (
            "two.csv --compare bk",
            "Choose one with --series",
            "two.csv --compare bk --series y",
            bk(X, 6, 32, 12),
        ),
        (
            "y.csv --compare hp --vintages vintages.csv",
            "Use --filter, not --compare",
            "y.csv --filter hp --vintages vintages.csv",
            TRUTH,
        ),
        (
            "y.csv --exclude 1990Q1 1990Q2 1990Q3",
            "Repeat the flag",
            "y.csv --filter hp --exclude 1990Q1 1990Q2 --exclude 1990Q3",
            X - WITHOUT_SPAN,
        ),
    ]
)
def test_flags(mistake, advice, followed, truth, run):
    assert advice in run(mistake)
    assert run(f"{followed} --output out.csv") == ""
    close(output(), truth)


def test_a_judgement_is_a_date_with_its_value(run):
    assert "as in --level 2019Q4=2" in run("y.csv --filter hp --level 112")
    assert run("y.csv --filter hp --level 1990Q2=112 --output out.csv") == ""
    close(output()["1990Q2"], Y["1990Q2"] - 112)


def test_the_rate_of_unemployment_is_saved_on_its_own(run):
    rate = 5 - TRUTH / 2 + 0 * Y
    pd.DataFrame({"men": rate, "women": rate + 1}).to_csv("rates.csv")
    command = "y.csv --filter uc --method calibrated --output out.csv --unemployment"
    assert "Save the rate on its own" in run(f"{command} rates.csv")
    rate.to_csv("rate.csv")
    assert run(f"{command} rate.csv") == ""
    assert np.corrcoef(output(), TRUTH)[0, 1] > 0.8


def test_the_readers_warnings_reach_a_file_of_two_frequencies(run):
    rate = (5 - TRUTH / 2 + 0 * Y).resample("M").ffill()
    table = pd.DataFrame({"y": Y.to_timestamp(), "u": rate.to_timestamp()})
    table.to_csv("mixed.csv")
    command = "mixed.csv --filter uc --method calibrated --unemployment u"
    assert "--fiscal-start has no effect" in run(f"{command} --fiscal-start 4")
    assert run(f"{command} --output out.csv") == ""
    assert np.corrcoef(output(), TRUTH)[0, 1] > 0.8


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        ("--output y.csv", "Give the output another name"),
        ("--output out.txt", "End it in .csv or .xlsx"),
        ("--output out.csv --report out.csv", "Give them different names"),
        ("--output out.csv --report out.pdf", "End its name in .html"),
        ("--output .", "Give a file name"),
    ],
)
def test_names_of_files(mistake, advice, run):
    assert advice in run(f"y.csv --filter hp {mistake}")
    assert run("y.csv --filter hp --output out.csv --report out.html") == ""
    close(output(), TRUTH)
    close(output("y.csv"), Y)


def test_a_folder_is_created_and_a_file_made_writable(run):
    command, target = "y.csv --filter hp --output new/out.csv", Path("new/out.csv")
    assert "no folder 'new'. Create it first" in run(command)
    target.parent.mkdir()
    target.touch(0o444)
    assert "or make it writable" in run(command)
    target.chmod(0o644)
    assert run(command) == ""
    close(output(target), TRUTH)


def test_a_full_disk_is_named_with_the_users_file(run, monkeypatch):
    def write_bytes(path, content):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))

    with monkeypatch.context() as full:
        full.setattr(Path, "write_bytes", write_bytes)
        assert "out.csv: No space left" in run("y.csv --filter hp --output out.csv")
    assert run("y.csv --filter hp --output out.csv") == ""
    close(output(), TRUTH)


def test_a_table_that_is_too_large_for_excel(run, monkeypatch):
    monkeypatch.setattr(writer, "EXCEL_SHAPE", (50, 50))
    assert "Write a .csv file" in run("y.csv --filter hp --output out.xlsx")
    assert run("y.csv --filter hp --output out.csv") == ""
    close(output(), TRUTH)


def test_the_extra_that_is_named_brings_the_package(run, monkeypatch):
    command = "y.csv --filter hp --output out.xlsx"
    with monkeypatch.context() as without:
        without.setitem(sys.modules, "openpyxl", None)
        extra = re.search(r"Install the extra tsfilters\[(\w+)]", run(command))[1]
    project = (Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8")
    assert re.search(rf'^{extra} = \[.*"openpyxl', project, re.MULTILINE)
    assert run(command) == ""
    close(output("out.xlsx"), TRUTH)
