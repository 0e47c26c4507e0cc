"""Time tsfilters beside statsmodels, gretl and mFilter, on the same data.

Run it with ``python docs/scripts/benchmark.py``. It takes about five minutes, leaves
out a program that is not installed, and stops if two outputs disagree.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import scipy
import statsmodels
from reader_files import write_long, write_wide
from statsmodels.tsa.filters import api as sm
from statsmodels.tsa.statespace.structural import UnobservedComponents

import tsfilters as tsf

LONG = 1_000_000
AGREEMENT = 1e-6
ROUNDS = 30
GRETL = """nulldata {n}
setobs 1 1 --special-time-series
series y = mread("y.bin")
scalar best = 1e9
loop 7 --quiet
    set stopwatch
    loop {calls} --quiet
        series c = {call}
    endloop
    best = xmin(best, $stopwatch / {calls})
endloop
set skip_missing off
mwrite({{c}} | best, "out.bin")
"""
MFILTER = """y <- ts(readBin("y.bin", "double", {n}), frequency = 4)
run <- function() as.numeric(mFilter::{call}$cycle)
best <- min(replicate(3, system.time(for (i in 1:20) run())[["elapsed"]])) / 20
writeBin(c(run(), best), "out.bin")
"""


def walk(*shape):
    return 100 + np.random.default_rng(0).standard_normal(shape).cumsum(axis=0)


def timed(*calls):
    """Return each call's fastest time and its output.

    The calls take turns, so that a slow spell of the machine falls on all of them.
    One that takes over two seconds runs only once.
    """
    best, outputs = [], []
    for call in calls:
        start = time.perf_counter()
        outputs.append(call())
        best.append(time.perf_counter() - start)
    for turn in range(ROUNDS):
        for i, call in enumerate(calls):
            if best[i] < 2 and turn * best[i] < 4:
                count = max(int(0.05 / best[i]), 1)
                best[i] = min(best[i], timeit.timeit(call, number=count) / count)
    return list(zip(best, outputs, strict=True))


def outside(command, script, data):
    """Run another program, which times itself and writes its cycle and then that."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "script").write_text(script)
        Path(folder, "y.bin").write_bytes(data)
        subprocess.run(
            [*command, "script"], cwd=folder, check=True, capture_output=True
        )
        return Path(folder, "out.bin").read_bytes()


def gretl(call, y):
    if not shutil.which("gretlcli"):
        return None
    n, header = len(y), b"gretl_binary_matrix"
    header += np.array([n, 1], "<i4").tobytes()
    script = "set workdir .\n" + GRETL.format(n=n, calls=10**5 // n + 1, call=call)
    raw = outside(["gretlcli", "-b"], script, header + np.asarray(y).tobytes())
    found = np.frombuffer(raw[len(header) :])
    return found[-1], found[:-1]


def mfilter(call, y):
    probe = ["Rscript", "-e", "library(mFilter)"]
    if (
        not shutil.which("Rscript")
        or subprocess.run(probe, capture_output=True).returncode
    ):
        return None
    script = MFILTER.format(n=len(y), call=call)
    found = np.frombuffer(outside(["Rscript"], script, np.asarray(y).tobytes()))
    return found[-1], found[:-1]


def duration(seconds):
    unit, scale = ("ms", 1e3) if seconds < 1 else ("s", 1)
    return f"{seconds * scale:.3g} {unit}"


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def compare(work, ours, rivals, tolerance=AGREEMENT):
    """Print a row for each rival: its name, and its call or its timing."""
    (seconds, output), *others = timed(ours, *(r[1] for r in rivals if callable(r[1])))
    for name, result in rivals:
        if result is None:
            continue
        theirs, expected = others.pop(0) if callable(result) else result
        if tolerance is not None:
            found, expected = np.asarray(output), np.asarray(expected)
            np.testing.assert_allclose(
                found[~np.isnan(found)],
                expected[~np.isnan(expected)],
                rtol=0,
                atol=tolerance,
                err_msg=f"{work} disagrees with {name}",
            )
        ratio = theirs / seconds
        shown = f"{ratio:,.0f}×" if ratio >= 100 else f"{ratio:.3g}×"
        row(work, duration(seconds), name, duration(theirs), shown)


def statsmodels_calls(x):
    """Return statsmodels' way to each cycle. Its HP takes one series at a time."""

    def hp():
        if x.ndim == 1:
            return sm.hpfilter(x, 1600)[0]
        return np.transpose([sm.hpfilter(y, 1600)[0] for y in x.T])

    return {
        "hp": hp,
        "bk": lambda: sm.bkfilter(x, 6, 32, 12),
        "cf": lambda: sm.cffilter(x, 6, 32, drift=True)[0],
        "hamilton": lambda: sm.hamilton_filter(x, 8, 4)[0],
    }


def against_statsmodels(name, x):
    if name == "hamilton" and not hasattr(sm, "hamilton_filter"):
        return "statsmodels", None
    return "statsmodels", statsmodels_calls(x)[name]


def one_series():
    x = walk(300)
    y = pd.Series(x, pd.period_range("1950Q1", periods=300, freq="Q"))
    for name, in_gretl, in_r in (
        ("hp", "hpfilt(y, 1600)", "hpfilter(y, 1600, 'lambda')"),
        ("bk", "bkfilt(y, 6, 32, 12)", "bkfilter(y, 6, 32, 12)"),
        ("cf", None, "cffilter(y, 6, 32, root = TRUE, drift = TRUE)"),
    ):
        rivals = [
            against_statsmodels(name, x),
            ("gretl", in_gretl and gretl(in_gretl, x)),
            ("mFilter", mfilter(in_r, x)),
        ]
        compare(
            f"{name.upper()}, an array of 300", partial(getattr(tsf, name), x), rivals
        )
        compare(
            f"{name.upper()}, a dated Series of 300",
            lambda name=name: getattr(y.bp, name)(),
            [against_statsmodels(name, y)],
        )

    def expanding():
        return [0, 0] + [sm.hpfilter(x[:t], 1600)[0][-1] for t in range(3, 301)]

    loop = "statsmodels, in a loop", expanding
    compare("One-sided HP, the same Series", lambda: y.bp.hp(one_sided=True), [loop])


def models():
    us = tsf.datasets.us_quarterly()
    data = us.loc["1948":"2019"]
    y, latest = 100 * np.log(data["gdp"]), 100 * np.log(us["gdp"].iloc[-300:])

    def one_search(y):
        parts = {"level": True, "trend": True, "autoregressive": 2, "irregular": False}
        shocks = {"stochastic_level": True, "stochastic_trend": True}
        model = UnobservedComponents(y, **parts, **shocks, use_exact_diffuse=True)
        return model.fit(disp=False, maxiter=500).autoregressive.smoothed

    # Two searches stop at slightly different points.
    rival = "statsmodels, from one start", partial(one_search, y)
    compare("UC, US GDP, 288 quarters", y.bp.uc, [rival], tolerance=0.01)
    calibrated = partial(tsf.uc, method="calibrated")
    rival = "statsmodels, from one start", partial(one_search, latest)
    for work, rate in (
        ("300 quarters", None),
        ("with unemployment", us["unemployment"]),
    ):
        compare(
            f"Calibrated UC, {work}",
            partial(calibrated, latest, unemployment=rate),
            [rival],
            None,
        )
    for work, call in {
        "Calibrated UC, 60 years × 200 series": partial(
            calibrated, walk(60, 200), freq="Y"
        ),
        "UC with unemployment, 288 quarters": partial(
            y.bp.uc, unemployment=data["unemployment"]
        ),
        "BN, refined, the same GDP": y.bp.bn,
        "BN, original": partial(y.bp.bn, method="original"),
    }.items():
        ((seconds, _),) = timed(call)
        row(work, duration(seconds), "", "", "")


def files():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.csv")
        for work, write in (
            ("read, 500 months × 2,000 series", write_wide),
            ("read, a long table of 300,000 rows", write_long),
        ):
            write(path)
            rival = "pandas.read_csv", partial(pd.read_csv, path)
            compare(work, partial(tsf.read, path), [rival], None)


def long_series():
    y = walk(10_000)
    compare("CF, N = 10,000", partial(tsf.cf, y), [against_statsmodels("cf", y)])
    y = walk(LONG)
    for name, call in (("hp", "hpfilt(y, 1600)"), ("bk", "bkfilt(y, 6, 32, 12)")):
        rivals = [against_statsmodels(name, y), ("gretl", gretl(call, y))]
        compare(f"{name.upper()}, N = {LONG:,}", partial(getattr(tsf, name), y), rivals)
    bare = "bare rfft + irfft", lambda: scipy.fft.irfft(scipy.fft.rfft(y), LONG)
    for name in ("dft", "hw", "cf"):
        ours = partial(getattr(tsf, name), y)
        compare(f"{name.upper()}, N = {LONG:,}", ours, [bare], None)


def many_series():
    x = walk(300, 10_000)
    for label in ("HP", "CF", "BK", "Hamilton"):
        rival = against_statsmodels(label.lower(), x)
        compare(
            f"{label}, 300 × 10,000", partial(getattr(tsf, label.lower()), x), [rival]
        )
    bare = "one bare matrix product", partial(np.matmul, walk(300, 300), x)
    compare("CF, 300 × 10,000", partial(tsf.cf, x), [bare], None)


def start_up():
    def load(module):
        return partial(
            subprocess.run, [sys.executable, "-c", f"import {module}"], check=True
        )

    compare(
        "import tsfilters", load("tsfilters"), [("import pandas", load("pandas"))], None
    )


def scale():
    dates = pd.period_range("2000Q1", periods=100, freq="Q")
    index = pd.MultiIndex.from_product([range(5000), dates], names=["unit", "date"])
    panel = pd.DataFrame({"y": walk(100, 5000).T.ravel()}, index).reset_index()
    panel = panel.sample(frac=1, random_state=0)
    gdp, prime = tsf.datasets.us_quarterly()["gdp"], walk(LONG + 3)
    names = ("dft", "hw", "hp", "bk", "cf", "butterworth", "hamilton", "boosted_hp")
    row(
        "Filter",
        "Shuffled panel, 5,000 × 100",
        "revisions(), 303 quarters",
        "N = 1,000,003",
        "With summary()",
        "Peak memory over input",
    )
    row(*["---"] * 6)
    for name in names:
        res = gdp.bp.fit(name, log=True, extend="ar" if name == "bk" else None)
        calls = (
            partial(getattr(panel.bp, name), by="unit"),
            res.revisions,
            partial(getattr(tsf, name), prime),
            lambda name=name: str(pd.Series(prime).bp.fit(name, freq="Q").summary()),
        )
        row(
            name,
            *(duration(seconds) for seconds, _ in timed(*calls)),
            peak_memory(name),
        )


def peak_memory(name):
    """Measure in a new process, as the FFT's work space is hidden from tracemalloc."""
    if not Path("/proc/self/status").exists():
        return "not measured"
    code = f"""
import re, numpy as np, tsfilters as tsf
def kib(key):
    return int(re.search(key + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
y = np.random.default_rng(0).standard_normal({LONG + 3})
np.cumsum(y, out=y)
tsf.{name}(y[:1000])
before = kib("VmRSS")
tsf.{name}(y)
print(1024 * (kib("VmHWM") - before) / y.nbytes)"""
    return f"{float(subprocess.check_output([sys.executable, '-c', code])):.1f}×"


if __name__ == "__main__":
    versions = (f"{m.__name__} {m.__version__}" for m in (np, scipy, pd, statsmodels))
    print(f"{platform.machine()}, {os.cpu_count()} cores")
    print(f"Python {platform.python_version()},", ", ".join(versions), end="\n\n")
    row("Work", "tsfilters", "Against", "Its time", "Speed-up")
    row(*["---"] * 5)
    for group in (one_series, models, long_series, many_series, files, start_up):
        group()
    print()
    scale()
