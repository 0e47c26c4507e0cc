"""Revisions on the data as first published, and the bar that shows progress."""

import io
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from dense import close, words
from manual import ROOT

import tsfilters as tsf
from tsfilters.support import progress

US = tsf.datasets.us_quarterly().loc["1970":"2001"]
GDP, RATE = US["gdp"], US["unemployment"]
ENDS = GDP.index[-4:]


def published():
    """Vintages with errors, each in its own base year and from its own first date."""
    rng, columns = np.random.default_rng(0), {}
    for number, end in enumerate(ENDS):
        known = GDP[:end].iloc[4 * (number % 2) :]
        errors = np.exp(rng.normal(0, 0.001, len(known)))
        columns[f"v{end}"] = known * errors / (1 + number)
    return pd.DataFrame(columns)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("dft", "hw", "corbae_ouliaris", "hp", "cf", "bn")),
        *((name, {}) for name in ("butterworth", "hamilton", "boosted_hp")),
        ("bk", {"extend": "ar"}),
        ("uc", {"unemployment": RATE}),
    ],
)
def test_each_value_is_the_last_of_a_fit_to_its_vintage(name, options):
    vintages, function = published(), getattr(tsf, name)
    past = GDP.bp.fit(name, log=True, **options).revisions(ENDS[2], vintages=vintages)
    for end in ENDS[2:]:
        then = function(vintages[f"v{end}"], log=True, **options)
        close(past.realtime[end], then[end])
        close(past.quasi_realtime[end], function(GDP[:end], log=True, **options)[end])
    assert past.realtime.count() == 2


@pytest.mark.parametrize("name", ["hp", "bn", "uc"])
def test_no_real_time_value_uses_anything_later(name):
    def realtime(shock):
        later = shock * (GDP.index > ENDS[1])
        options = {"unemployment": RATE + later} if name == "uc" else {}
        vintages = published()
        vintages.iloc[:, 2:] = vintages.iloc[:, 2:] ** (1 + shock / 10)
        res = (GDP * (1 - later / 50)).bp.fit(name, log=True, **options)
        past = res.revisions(ENDS[1], vintages=vintages)
        return np.array([past.realtime[ENDS[1:3]], past.quasi_realtime[ENDS[1:3]]])

    calm, shocked = realtime(0), realtime(1)
    close(shocked[:, 0], calm[:, 0], 0)
    assert (abs(shocked - calm)[:, 1] > 1e-3).all()


def test_a_skipped_quarter_a_repeat_and_the_first_date():
    vintages = published().drop(columns=f"v{ENDS[1]}")
    vintages.insert(1, "repeat", vintages.iloc[:, 0] ** 1.01)
    past = GDP["1980":].bp.fit("hp", log=True).revisions(vintages=vintages)
    assert past.realtime.dropna().index.equals(ENDS[[0, 2, 3]])
    first = vintages.iloc[:, 0]["1980":].bp.hp(log=True)
    close(past.realtime[ENDS[0]], first[ENDS[0]])


def test_the_summary_splits_the_revision():
    past = GDP.bp.fit("hp", log=True).revisions(vintages=published())
    data = (past.quasi_realtime - past.realtime).dropna()
    rest = (past.final - past.quasi_realtime).dropna()
    text = words(past.summary())
    for part in (data, rest):
        assert f"{part.mean():.3f} {np.sqrt((part**2).mean()):.3f}" in text


def test_vintages_that_do_not_fit():
    res, vintages = GDP.bp.fit("hp", log=True), published()
    for bad, message in (
        (vintages.iloc[:, ::-1], "oldest first"),
        (vintages.iloc[:, 0], "must be a DataFrame"),
        (vintages.reset_index(drop=True), "only one has dates"),
        (
            vintages.groupby(vintages.index.asfreq("Y")).mean(),
            "is annual, but the data",
        ),
    ):
        with pytest.raises((ValueError, TypeError), match=message):
            res.revisions(vintages=bad)
    with pytest.warns(tsf.FilterWarning, match="vintages of this series"):
        US["consumption"].bp.fit("hp", log=True).revisions(vintages=vintages)
    with pytest.warns(tsf.FilterWarning, match="in other units.*log=True"):
        GDP.bp.fit("hp").revisions(vintages=vintages)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("out", "err", "patience", "shown"),
    [
        (Terminal, Terminal, -1, True),
        (Terminal, Terminal, 1e9, False),
        (io.StringIO, Terminal, -1, True),
        (Terminal, io.StringIO, -1, False),
    ],
)
def test_a_bar_shows_on_a_terminal_after_a_while(
    monkeypatch, out, err, patience, shown
):
    res = GDP.bp.fit("hp", log=True)
    expected = res.revisions().realtime
    monkeypatch.setattr(progress, "DELAY", patience)
    monkeypatch.setattr(sys, "stdout", out())
    monkeypatch.setattr(sys, "stderr", err())
    close(res.revisions().realtime, expected, 0)
    assert ("Refitting" in sys.stderr.getvalue()) == shown
    assert sys.stdout.getvalue() == ""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_bar_shows_on_a_real_terminal_that_has_no_size():
    code = "from tsfilters.support import progress as p; p.DELAY = -1\n"
    code += "list(p.progress(range(3), 'Working'))"
    ours, theirs = os.openpty()
    command = [sys.executable, "-c", code]
    subprocess.run(command, stdout=theirs, stderr=theirs, cwd=ROOT, check=True)
    os.write(theirs, b"end")  # So that there is something to read in any case.
    shown = os.read(ours, 10_000)
    os.close(ours)
    os.close(theirs)
    assert b"Working" in shown


def test_a_vintage_with_few_common_dates_says_nothing_of_units(download):
    vintages = download("philfed_routput_vintages.xlsx")
    us = tsf.datasets.us_quarterly()
    assert us["gdp"]["1995":].bp.fit("hp", log=True).revisions(vintages=vintages)
    for name in ("investment", "consumption", "hours"):
        with pytest.warns(tsf.FilterWarning) as caught:
            us[name].bp.fit("hp", log=True).revisions("2022Q1", vintages)
        assert "moves like the data" in str(caught[0].message)


def test_a_more_volatile_series_is_not_the_same():
    with pytest.warns(tsf.FilterWarning, match="changes that are 0.56 times as large"):
        (GDP**1.8).bp.fit("hp", log=True).revisions(vintages=GDP.to_frame())
