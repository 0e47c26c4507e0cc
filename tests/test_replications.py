"""The scripts give the figures of the papers, and the tables that the manual shows."""

import importlib
import runpy
import sys

import numpy as np
import pytest
from dense import close
from manual import DOCS, PAGES, text_of


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(script, figures, has_tables=True):
        monkeypatch.syspath_prepend(DOCS / "scripts")
        monkeypatch.setattr(sys, "argv", [script, str(tmp_path)])
        names = runpy.run_path(str(DOCS / "scripts" / f"{script}.py"))
        manual = "".join(map(text_of, PAGES))
        tables = [t for t in capsys.readouterr().out.split("\n\n") if t.startswith("|")]
        assert bool(tables) == has_tables
        assert [table for table in tables if table not in manual] == []
        drawn = [path.name for path in tmp_path.glob("*.png")]
        assert len(drawn) == figures
        assert [name for name in drawn if f"figures/{name}" not in manual] == []
        return names

    return run


def test_hinich_foster_wild(run):
    found = run("hinich_foster_wild", figures=3)
    close(
        found["errors"],
        [[0, 0, 0.4524, 0.3339, 0.1478], [0.1488, 0.1411, 0.4696, 0.3251, 0.0777]],
        5e-5,
    )
    on_a_bin, between = found["draws"].values()
    close([between[name]["Mean"] for name in ("DFT", "HP")], -0.0419, 5e-5)
    # The expected values are from other draws; the tolerances are sampling error.
    medians = [on_a_bin[name]["Std. dev."].median() for name in ("DFT", "HP", "BK")]
    close(medians, [0.512, 0.607, 0.585], 0.003)
    close(found["wins"]["DFT beats HP"].iloc[0], 0.98, 0.008)


def test_iacobucci_noullez(run):
    found = run("iacobucci_noullez", figures=6)
    ours = found["figures"]["tsfilters"].astype(float)
    close(ours.iloc[:3], [0.0252, 677.1298, 2.9142], 5e-5)
    close(ours.iloc[3:6], [6.655, 129120, 16], 5e-4)
    assert ours.iloc[6] < 0.0056 < 0.097 < ours.iloc[7]
    close(found["shift"].iloc[0, 0], 6.16, 5e-3)
    close(found["kept"][["HW", "HP", "BK", "CF"]], [0.77, 0.457, 0.452, 0.465], 5e-4)
    assert len(found["cycles"]) == 128


def test_everts(run):
    found = run("everts", figures=1)
    weights, trends, distance = found["weights"], found["trends"], found["distance"]
    close(weights["Ideal"], -weights["Eq. 10 as printed"])
    close(trends.iloc[:2, :2], 0)
    close(trends.loc["BK", "Square: mean"], 2 * weights["BK"] @ weights.index**2)
    growth = trends.iloc[:, -1] / trends.iloc[:, -2]
    close(growth.iloc[:2], 1, 0.05)
    assert growth["CF"] > 1.5
    bk_wins = distance["BK"] < distance["CF, K = 12"]
    assert list(bk_wins) == [True, False, True, False, False]
    assert (distance["CF"] < distance["BK"]).all()


@pytest.mark.slow
def test_measurements(run):
    found = run("measurements", figures=2)
    close(found["coverage"], 0.9, 0.05)
    close(found["size"].loc["`BandOLS`"], 0.06, 0.03)
    assert (found["size"].iloc[0] > 0.3).all()


def test_tutorial(run):
    found = run("tutorial", figures=2, has_tables=False)
    peaks = {label: wave.iloc[:24].idxmax() for label, wave in found["waves"].items()}
    assert peaks["One-sided HP"] < peaks["HP"] == peaks["A wave"]
    close(np.interp(39.7, found["periods"], found["gains"]["HP"]), 0.5, 1e-3)


@pytest.fixture
def real_time(monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "scripts")
    return importlib.import_module("real_time")


# These figures are from dense implementations that share no code with the package.
@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("HP", [1.06, 0.41]),
        ("HP, padded", [0.75, 0.76]),
        ("DFT", [0.90, 0.50]),
        ("DFT, padded", [0.71, 0.55]),
        ("CF", [0.71, 0.56]),
        ("Butterworth band-pass of order 6", None),
        ("Hamilton, `h=range(4, 13)`", [0.28, 0.80]),
        ("BN, original", [0.47, 0.66]),
        pytest.param("BN, refined", [0.39, 0.55], marks=pytest.mark.slow),
        pytest.param("UC", [0.85, 0.83], marks=pytest.mark.slow),
        pytest.param("UC with unemployment", [0.39, 0.88], marks=pytest.mark.slow),
    ],
)
def test_the_real_time_table(shared, real_time, label, expected):
    found = real_time.real_time_table(shared / "downloads", [label]).loc[label]
    if expected is not None:
        close(found, expected, 0.03)
    row = "| {} | {:.2f} | {:.2f} |".format(label, *found)
    assert row in text_of(DOCS / "output-gap.md")


def test_the_padding_table(shared, real_time, capsys):
    real_time.show("Padding", real_time.padding_table(shared / "downloads"))
    assert capsys.readouterr().out.split("\n\n")[1] in text_of(DOCS / "latest.md")
