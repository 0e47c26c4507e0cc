"""The reader on text and Stata files, on each encoding, and on real downloads."""

import gzip
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from dense import close
from files import LONG, PLAIN, read, same

import tsfilters as tsf
from tsfilters.io.grid import cells


def test_gzip():
    same(read(gzip.compress(PLAIN.encode()), "data.csv.gz"))


def test_stata(tmp_path):
    long = pd.DataFrame(
        [(c, d.to_timestamp(), v) for c, d, v in LONG],
        columns=["canton", "qdate", "gdp"],
    )
    long.astype({"canton": "category"}).to_stata(
        tmp_path / "data.dta", convert_dates={"qdate": "tq"}, version=118
    )
    same(tsf.read(tmp_path / "data.dta"))


def test_size_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MAX_BYTES", 10_000)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 20_000)
    for content in (
        "0" * 10_001,
        gzip.compress(b"0" * 20_000),
        (tmp_path / "big.xlsx").read_bytes(),
    ):
        with pytest.raises(ValueError, match="more than the limit"):
            read(content)
    monkeypatch.setattr(cells, "MAX_CELLS", 10)
    with pytest.raises(ValueError, match="limit of 10 cells"):
        read(PLAIN)


@pytest.mark.filterwarnings("ignore:A column with no heading")
def test_real_downloads(shared):
    folder = shared / "downloads"
    readings = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert len(readings) >= 19
    for wanted in readings:
        mixed = sum(other["file"] == wanted["file"] for other in readings) > 1
        frame = tsf.read(
            folder / wanted["file"], freq=wanted["freq"] if mixed else None
        )
        series = frame[wanted["series"]].dropna()
        assert frame.index.is_monotonic_increasing
        assert [*series.index[[0, -1]].astype(str), len(series)] == [
            wanted["first"],
            wanted["last"],
            wanted["count"],
        ]
        assert series.iloc[[0, -1]].tolist() == [
            wanted["first_value"],
            wanted["last_value"],
        ]


def test_a_tab_as_a_shell_passes_it():
    same(read(PLAIN.replace(",", "\t"), sep="\\t"))


def stata(tmp_path, columns, **options):
    pd.DataFrame(columns).to_stata(tmp_path / "f.dta", write_index=False, **options)
    return tmp_path / "f.dta"


def test_labelled_stata_variables_give_their_numbers(tmp_path):
    columns = {"slump": [0, 1, 1], "grade": [1, 2, 3]}
    labels = {"slump": {0: "no", 1: "yes"}, "grade": {1: "low", 2: "low", 3: "high"}}
    path = stata(tmp_path, {"year": [2001, 2002, 2003], **columns}, value_labels=labels)
    assert tsf.read(path).to_dict("list") == columns


def test_a_mark_for_missing_matches_a_stata_float(tmp_path):
    columns = {"year": [2001, 2002, 2003], "y": np.float32([1, -99.9, 2])}
    close(tsf.read(stata(tmp_path, columns), na_values=[-99.9])["y"], [1, np.nan, 2])


@pytest.mark.parametrize("years", [range(2019, 2022), range(1990, 2022)])
def test_statas_year_has_52_weeks(tmp_path, years):
    weeks = [(year, week) for year in years for week in range(52)]
    days = [pd.Timestamp(y, 1, 1) + pd.Timedelta(weeks=w) for y, w in weeks]
    y = np.sin(np.arange(len(days)))
    found = tsf.read(stata(tmp_path, {"t": days, "y": y}, convert_dates={"t": "tw"}))
    assert ((found.index.start_time <= days) & (days <= found.index.end_time)).all()
    cycle = tsf.hp(found["y"], lamb=1600, missing="raise")
    close(cycle, tsf.hp(y, lamb=1600))
    assert tsf.HPFilter(found["y"]).freq == 52
    text = "".join(f"{year}w{week + 1},1.5\n" for year, week in weeks)
    assert tsf.HPFilter(read(text), missing="raise").fit().nobs == len(weeks)
