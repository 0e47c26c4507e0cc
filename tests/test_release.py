"""Programs written against each release still run, and give the same results."""

import gzip
import inspect
import json
import pickle
import pkgutil
import subprocess
import sys

import pandas as pd
import pytest
from release.common import GDP, PAIR, scratch_folder
from release.record import NO_CONSTRUCTOR, digest, flags, parameters, public
from release.store import FOLDER, PROGRAMS, fingerprint, programs_through

import tsfilters as tsf

RELEASES = {
    commit: json.loads(gzip.decompress((FOLDER / f"{commit}.json.gz").read_bytes()))
    for commit in PROGRAMS
}
CASES = [
    (commit, name)
    for commit, program in PROGRAMS.items()
    for name in sorted({*program.CASES, *RELEASES[commit]["cases"]})
]
SIGNATURES = {
    (commit, name): found
    for commit, release in RELEASES.items()
    for name, found in release["interface"].items()
    if found is not None
}
each_release = pytest.mark.parametrize("commit", RELEASES)
POSITIONAL = "POSITIONAL_OR_KEYWORD"
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")
# This default may follow the band. A case holds the default band to its numbers.
FREE_DEFAULTS = {("678b4f2", "BandOLS", "detrend")}
TOLERANCE = 1e-9
# A numerical search finds the lambda of the adjusted one-sided HP filter and the
# parameters of UC, and a release itself differs by up to 1e-8 between versions of
# scipy.
SEARCHES = ("adjusted", "maximum_likelihood")
SEARCH_TOLERANCE = 1e-7
ROUNDING = 1e-12


def differences(now, then, where, scale=0.0):
    """Yield each path at which a result differs from the stored one."""
    if isinstance(now, dict) and isinstance(then, dict) and set(now) == set(then):
        for key, stored in then.items():
            # The figures of an array are judged by the first, its greatest value.
            size = stored[0] if key == "values" else 0.0
            yield from differences(now[key], stored, f"{where} / {key}", size)
    elif isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        for i, pair in enumerate(zip(now, then, strict=True)):
            yield from differences(*pair, f"{where}[{i}]", scale)
    elif type(now) is float and type(then) is float:
        is_searched = any(word in where for word in SEARCHES)
        tolerance = SEARCH_TOLERANCE if is_searched else TOLERANCE
        if abs(now - then) > tolerance * max(abs(then), scale) + ROUNDING:
            yield f"{where}: {now!r}, released {then!r}"
    elif type(now) is not type(then) or now != then:
        yield f"{where}: {now!r}, released {then!r}"


@pytest.mark.parametrize(("commit", "name"), CASES)
def test_case_gives_the_released_results(commit, name):
    now, then = PROGRAMS[commit].CASES.run(name), RELEASES[commit]["cases"][name]
    found = list(differences(now, then, name))
    assert not found, "\n".join(found)


def test_one_value_changed_in_the_sixth_digit_is_noticed():
    cycle = tsf.hp(GDP, log=True)
    changed = cycle.copy()
    changed.iloc[17] += 1e-5
    assert list(differences(digest(changed), digest(cycle), "cycle"))


@each_release
def test_released_names_are_still_exported(commit):
    assert set(RELEASES[commit]["exported"]) <= set(tsf.__all__)


@each_release
def test_released_class_paths_still_import(commit):
    for path in PROGRAMS[commit].CLASS_PATHS:
        module, _, name = path.rpartition(".")
        assert pkgutil.resolve_name(f"{module}:{name}") is public(name)


@each_release
def test_released_flags_take_the_same_values(commit):
    current = flags()
    for flag, released in RELEASES[commit]["flags"].items():
        assert current[flag]["nargs"] == released["nargs"], flag
        if released["choices"] and current[flag]["choices"]:
            assert set(released["choices"]) <= set(current[flag]["choices"]), flag


@pytest.mark.parametrize(("commit", "name"), SIGNATURES)
def test_released_signature_is_still_accepted(commit, name):
    released, current = SIGNATURES[commit, name], parameters(public(name))
    order = [key for key, kind, _ in released if kind == POSITIONAL]
    assert [key for key, kind, _ in current if kind == POSITIONAL][
        : len(order)
    ] == order
    then = {key: default for key, kind, default in released if kind not in VARIADIC}
    now = {key: default for key, kind, default in current if kind not in VARIADIC}
    assert set(then) <= set(now)
    for key, default in now.items():
        if key in then and (commit, name, key) not in FREE_DEFAULTS:
            assert default == then[key], key
        else:
            assert default != "required", key


@each_release
def test_stored_output_is_that_of_this_program(commit):
    assert fingerprint(commit) == RELEASES[commit]["program"], "See release/store.py"


@each_release
def test_programs_use_every_released_name_and_argument(commit):
    interface = RELEASES[commit]["interface"]
    wanted = set(interface) - NO_CONSTRUCTOR
    for name, released in interface.items():
        for i, (key, kind, _) in enumerate(released or []):
            if kind not in VARIADIC:
                wanted.add(f"{name}({key}=)")
            if kind == POSITIONAL:
                wanted.add(f"{name}(#{i})")
    assert sorted(wanted - set(RELEASES[commit]["used"])) == []


@each_release
def test_programs_use_every_released_flag(commit):
    text = " ".join(map(inspect.getsource, programs_through(commit)))
    words = text.replace('"', " ").replace("=", " ").split()
    assert set(RELEASES[commit]["flags"]) - set(words) == set()


@each_release
def test_tables_that_a_release_pickled_open_whole(commit):
    tables, contents = pd.read_pickle(FOLDER / f"{commit}.pickle.gz")
    found = {name: [digest(table), table.attrs] for name, table in tables.items()}
    assert not list(differences(found, json.loads(contents), "tables"))
    assert "investment" in tables["moments"].to_latex()


def run_python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_an_old_table_opens_before_tsfilters_is_imported():
    paths = [str(FOLDER / f"{commit}.pickle.gz") for commit in RELEASES]
    run_python(f"import pandas; [pandas.read_pickle(path) for path in {paths}]")


def test_new_tables_pickle_as_plain_dataframes(tmp_path):
    with scratch_folder():
        tables = [t for program in PROGRAMS.values() for t in program.tables().values()]
    moments = PAIR.bp.fit("hp", log=["gdp"]).moments()
    tables += [moments, moments[["std"]].copy(), pd.concat([moments, moments])]
    for table, opened in zip(tables, pickle.loads(pickle.dumps(tables)), strict=True):
        assert type(opened) is pd.DataFrame
        pd.testing.assert_frame_equal(opened, table, check_frame_type=False)
        assert opened.attrs == table.attrs
    path = tmp_path / "nested.pickle"
    pd.to_pickle({"tables": tables, "groups": moments.groupby(level=0)}, path)
    run_python(
        "import sys; sys.modules['tsfilters'] = None; "
        f"import pandas; pandas.read_pickle({str(path)!r})"
    )


def test_pickled_results_still_give_tables_that_escape_names():
    found = tsf.compare(GDP, {"=1+1": "hp", "a_b": "cf"}, log=True)
    before = found.table.to_csv(), found.latest.to_latex()
    assert "'=1+1" in before[0]
    opened = pickle.loads(pickle.dumps(found))
    assert (opened.table.to_csv(), opened.latest.to_latex()) == before
