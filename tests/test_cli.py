"""The command line."""

import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
from dense import close, quarterly, walk

import tsfilters as tsf
from tsfilters.cli.run import main
from tsfilters.io import writer


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(
        {"=1+1": quarterly(walk(60)), "gdp": quarterly(walk(60, seed=1))}
    )
    frame.to_csv("in.csv", index_label="date")
    return frame


def test_the_readme_job(gdp):
    job = "-m tsfilters us_quarterly --series gdp --log --filter dft --band 6 24"
    printed = subprocess.check_output([sys.executable, *job.split()], text=True)
    summary = str(tsf.DFTFilter(gdp, 6, 24, log=True).fit().summary())
    # The notes differ: they name flags in place of keywords.
    assert printed.split("Notes:")[0] == summary.split("Notes:")[0]
    assert "--extend ar" in printed
    assert "extend='ar'" in summary


@pytest.mark.parametrize(
    ("flags", "name", "options"),
    [
        ("", "dft", {}),
        (
            "--band 18M inf --detrend none --log",
            "dft",
            {"low": 6, "high": np.inf, "detrend": None, "log": True},
        ),
        (
            "--filter hw --window 0.53 --component trend",
            "hw",
            {"window": 0.53, "component": "trend"},
        ),
        ("--filter hp --lamb 4e5 --one-sided", "hp", {"lamb": 4e5, "one_sided": True}),
        ("--filter hp --one-sided adjusted", "hp", {"one_sided": "adjusted"}),
        ("--filter bk --K auto --extend", "bk", {"K": 16, "extend": "ar"}),
        (
            "--filter cf --no-unit-root --symmetric --theta 1 -0.3",
            "cf",
            {"unit_root": False, "symmetric": True, "theta": [1, -0.3]},
        ),
        (
            "--filter butterworth --order 3 --extend 2",
            "butterworth",
            {"order": 3, "extend": 2},
        ),
        ("--filter hamilton --h 4 8 --p 2 --freq Q", "hamilton", {"h": [4, 8], "p": 2}),
        ("--filter boosted_hp --stop 3 --max-iter 9", "boosted_hp", {"stop": 3}),
        ("--filter bk --variable", "bk", {"variable": True}),
        (
            "--filter corbae_ouliaris --band 8 40",
            "corbae_ouliaris",
            {"low": 8, "high": 40},
        ),
        (
            "--filter bn --method refined --delta 0.2 --p 4 --window 5Y",
            "bn",
            {"delta": 0.2, "p": 4, "window": 20},
        ),
        (
            "--exclude 1985Q1 1985Q3 --exclude 1990 --log-series GDP",
            "dft",
            {"exclude": [slice("1985Q1", "1985Q3"), "1990"], "log": ["gdp"]},
        ),
    ],
)
def test_flags_reach_the_filter(data, flags, name, options):
    assert main(["in.csv", "--output", "out.csv", *flags.split()]) == 0
    written = tsf.read("out.csv")
    assert list(written) == ["'=1+1", "gdp"]
    close(written, getattr(tsf, name)(data, **options).dropna(), 1e-10)


def test_a_series_that_cannot_be_filtered_is_left_out_unless_named(data, capsys):
    data.assign(young=data["gdp"].iloc[-2:]).to_csv("in.csv")
    assert main(["in.csv", "--output", "out.csv"]) == 0
    assert "1 of 3 series cannot be filtered" in capsys.readouterr().err
    assert list(tsf.read("out.csv")) == ["'=1+1", "gdp"]
    assert main(["in.csv", "--series", "gdp", "young"]) == 1


def test_the_sample_is_cut_and_adjusted_before_it_is_filtered(data, capsys):
    flags = "--start 1982 --end 1993Q2 --deseasonalize --log --output out.csv"
    assert main(["in.csv", *flags.split()]) == 0
    assert "seasonally adjusted by STL" in capsys.readouterr().out
    adjusted = data["1982":"1993Q2"].bp.deseasonalize(log=True)
    close(tsf.read("out.csv"), adjusted.bp.dft(log=True), 1e-10)


@pytest.mark.parametrize(
    "words", ["1990Q1=112 --growth 1996Q1=-1", "1990Q1 112 --growth 1996Q1 -1"]
)
def test_judgement(data, words):
    flags = f"--series gdp --filter hp --output out.csv --level {words}"
    assert main(["in.csv", *flags.split()]) == 0
    expected = data["gdp"].bp.hp(level={"1990Q1": 112}, growth={"1996Q1": -1})
    close(tsf.read("out.csv")["gdp"], expected, 1e-10)


def test_a_comparison(data, tmp_path):
    flags = (
        "--series gdp --compare cf hamilton --extend --output out.csv --report out.html"
    )
    assert main(["in.csv", *flags.split(), "--component", "trend"]) == 0
    expected = data["gdp"].bp.compare(["cf", "hamilton"], extend="ar")
    close(tsf.read("out.csv"), expected.trends, 1e-10)
    assert "--extend is left out" in (tmp_path / "out.html").read_text("utf-8")


def test_the_output_gap_with_unemployment_and_vintages(data, us, tmp_path, capsys):
    gdp, rate = us["gdp"]["1970":"2005"], us["unemployment"]
    vintages = pd.DataFrame(
        {f"v{n}": gdp[: len(gdp) - 3 + n] * (1 + n) for n in range(4)}
    )
    vintages.to_csv("vintages.csv")
    flags = (
        "us_quarterly --series gdp --log --start 1970 --end 2005 --filter uc "
        "--unemployment unemployment --output out.csv"
    )
    assert main(flags.split()) == 0
    close(tsf.read("out.csv")["gdp"], gdp.bp.uc(log=True, unemployment=rate), 1e-10)
    flags = flags.partition("--filter")[0] + "--vintages vintages.csv --report out.html"
    assert main(flags.split()) == 0
    assert "Vintages:       4, from v0 to v3" in capsys.readouterr().out
    assert "as first published" in (tmp_path / "out.html").read_text("utf-8")


def test_series_that_are_left_out_share_one_warning(data, capsys):
    young = {f"young {n}": data["gdp"].iloc[-2:] for n in range(200)}
    pd.concat([data, pd.DataFrame(young)], axis=1).to_csv("in.csv")
    assert main(["in.csv"]) == 0
    warning = capsys.readouterr().err
    assert warning.count("\n") == 1
    assert "200 of 202" in warning
    assert len(warning) < 400


def test_a_series_without_a_logarithm_is_left_out_unless_named(data, capsys):
    data.assign(balance=data["gdp"] - 105).to_csv("in.csv")
    assert main(["in.csv", "--log", "--output", "out.csv"]) == 0
    assert "1 of 3 series are left out" in capsys.readouterr().err
    close(tsf.read("out.csv"), data.bp.dft(log=True), 1e-10)
    assert main(["in.csv", "--log", "--series", "gdp", "balance"]) == 1
    assert "--log left out, or name the other" in capsys.readouterr().err


def test_a_tab_as_it_is_typed(data):
    data.to_csv("in.txt", sep="\t")
    assert main(["in.txt", "--sep", r"\t", "--output", "out.csv"]) == 0
    close(tsf.read("out.csv"), data.bp.dft(), 1e-10)


def test_excel_and_report(data, tmp_path):
    assert (
        main(
            [
                "in.csv",
                "--series",
                "=1+1",
                "--output",
                "out.xlsx",
                "--report",
                "out.html",
                "--recessions",
            ]
        )
        == 0
    )
    heading = openpyxl.load_workbook("out.xlsx").active["B1"]
    assert (heading.value, heading.data_type) == ("=1+1", "s")
    close(tsf.read("out.xlsx"), data[["=1+1"]].bp.dft())
    assert "The cycle of =1+1" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_list_version_and_help(data, capsys):
    assert main(["in.csv", "--list"]) == 0
    assert capsys.readouterr().out.splitlines()[2].split() == [
        "1980Q1",
        "1994Q4",
        "60",
        "gdp",
    ]
    for flag, text in (("--version", tsf.__version__), ("--help", "(boosted_hp) The")):
        with pytest.raises(SystemExit, match="0"):
            main([flag])
        assert text in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("none.csv", "There is no file"),
        (".", "error"),
        ("us_quartely", "Did you mean 'us_quarterly'"),
        ("in.csv --series gpd", "--list"),
        ("in.csv --band 32 6", "swap"),
        ("in.csv --lamb 5", "--filter hp or boosted_hp"),
        ("in.csv --filter hp --lamb big", "positive number"),
        ("in.csv --filter hamilton --band 6 32", "no band"),
        ("in.csv --series d", "Did you mean 'gdp'"),
        ("in.csv --log --log-series gdp", "Give one"),
        ("in.csv --exclude 1985 1986 1987", "Repeat the flag"),
        ("in.csv --exclude 2020Q2", "--exclude 2020Q2 is outside the sample"),
        ("in.csv --start 2020", "No data lie from --start 2020"),
        ("in.csv --compare hp cf", "Choose one with --series"),
        ("in.csv --compare hp --filter cf", "Leave --filter out"),
        ("in.csv --filter uc --unemployment in.csv", "Save the rate on its own"),
        ("in.csv --unemployment gdp", "--filter uc"),
        ("in.csv --series gdp --filter hp --level 1990Q1", "--level 2019Q4=2"),
        (
            "in.csv --series gdp --vintages old.csv --output old.csv",
            "is the input file",
        ),
        ("in.csv --freq M", "Pass --freq Q"),
        ("in.csv --output in.csv", "is the input file"),
        ("in.csv --report link.html", "is the input file"),
        ("in.csv --report out.pdf", "in .html"),
        ("in.csv --output out.txt", ".csv or .xlsx"),
        ("in.csv --output old.csv --report old.csv", "same file"),
        ("in.csv --output old.csv --report missing/out.html", "no folder"),
        ("in.csv --output old.csv --filter bk --K 40", "smaller K"),
    ],
)
def test_mistakes_are_short_and_change_nothing(data, tmp_path, capsys, words, message):
    (tmp_path / "old.csv").write_text("kept")
    (tmp_path / "link.html").hardlink_to("in.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(words.split()) == 1
    printed = capsys.readouterr()
    assert message in printed.err
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_one_failed_output_holds_back_the_other(data, tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "EXCEL_SHAPE", (10, 10))
    assert main(["in.csv", "--report", "out.html", "--output", "out.xlsx"]) == 1
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert main(["in.csv", "--report", "out.html", "--output", "out.csv"]) == 1
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_a_gap_is_a_one_line_warning(data, capsys):
    data.drop(pd.Period("1985Q1")).to_csv("in.csv")
    assert main(["in.csv", "--series", "GDP"]) == 0
    warning = capsys.readouterr().err
    assert warning.startswith(
        "tsfilters: warning: Column 'gdp' has no value at 1985Q1."
    )
    assert "--missing interpolate" in warning


def test_a_comparison_writes_only_the_dates_of_its_series(tmp_path):
    command = (
        f"us_monthly --series unemployment --compare hp cf --output {tmp_path}/a.csv"
    )
    assert main(command.split()) == 0
    written = pd.read_csv(tmp_path / "a.csv")
    assert written["date"][0] == "1948-01"
    assert written.notna().all(axis=None)
