"""Store what a release gives for its program. Never store the output of later code.

From the project's root, with the commit of the release:

    release=$(mktemp -d)
    git archive 28810f9 | tar -x -C "$release"
    PYTHONPATH="$release:tests" python tests/release/store.py 28810f9 results "$release"

With `tables` in place of `results`, it pickles the program's tables. Do that with the
versions in .ci/oldest.txt, as pandas reads the pickles of older versions only.
"""

import gzip
import json
import pickle
import sys
from pathlib import Path

import matplotlib.pyplot as plt
from release import common, program_678b4f2, program_28810f9
from release.record import checksum, digest, flags, interface
from release.watch import Watcher

import tsfilters as tsf

# Oldest first. Each program adds to those before it.
PROGRAMS = {program.COMMIT: program for program in (program_678b4f2, program_28810f9)}
FOLDER = Path(__file__).parent


def programs_through(commit):
    return list(PROGRAMS.values())[: list(PROGRAMS).index(commit) + 1]


def fingerprint(commit):
    files = (Path(module.__file__) for module in (common, PROGRAMS[commit]))
    return checksum(word for file in files for word in file.read_text("utf-8").split())


def names_used(programs, names):
    """Run the cases under watch. This leaves the package wrapped, so it comes last."""
    watcher = Watcher({module.__file__ for module in (common, *programs)}, names)
    for program in programs:
        for name in program.CASES:
            # The watcher would stand between a formula and its caller's names.
            if name != "formula_with_callers_names":
                program.CASES.run(name)
    return sorted(watcher.used)


def store_results(commit):
    program, programs = PROGRAMS[commit], programs_through(commit)
    names = interface([path for one in programs for path in one.CLASS_PATHS])
    stored = {
        "exported": tsf.__all__,
        "interface": names,
        "flags": flags(),
        "cases": {name: program.CASES.run(name) for name in program.CASES},
        "program": fingerprint(commit),
        "used": names_used(programs, names),
    }
    packed = gzip.compress(json.dumps(stored).encode(), mtime=0)
    (FOLDER / f"{commit}.json.gz").write_bytes(packed)


def store_tables(commit):
    with common.scratch_folder():
        tables = PROGRAMS[commit].tables()
    # Beside the tables stands what they held, as plain data.
    contents = {
        name: [digest(table), table.attrs.copy()] for name, table in tables.items()
    }
    packed = gzip.compress(pickle.dumps((tables, json.dumps(contents))), mtime=0)
    (FOLDER / f"{commit}.pickle.gz").write_bytes(packed)


if __name__ == "__main__":
    commit, what, release = sys.argv[1:]
    if Path(tsf.__file__).resolve().parents[1] != Path(release).resolve():
        raise SystemExit(f"Python imports {tsf.__file__}. Put {release} on PYTHONPATH.")
    plt.switch_backend("agg")
    {"results": store_results, "tables": store_tables}[what](commit)
