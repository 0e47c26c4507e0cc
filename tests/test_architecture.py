"""The shape of the source, where import-linter does not check it."""

import ast
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

from manual import ROOT

TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): (
        ast.parse(path.read_text(encoding="utf-8"))
    )
    for path in (ROOT / "tsfilters").rglob("*.py")
}


def imported(tree):
    """Yield the modules that a module imports, even in a function or for a checker."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in TREES else node.module


def test_no_import_goes_in_a_circle():
    graph = {name: set(imported(tree)) & set(TREES) for name, tree in TREES.items()}
    # This raises CycleError, which names the circle.
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("tsfilters.kernels.base") < order.index("tsfilters")


def test_a_name_stands_for_one_class():
    names = Counter(
        node.name
        for tree in TREES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_a_fit_is_made_once(us, monkeypatch):
    # With 2020 in the sample, the summary makes another fit that leaves it out.
    res = us.loc[:"2019", ["gdp", "hours"]].bp.fit("hamilton", log=True)
    monkeypatch.setattr(type(res.model._pipeline.kernel), "fit", None)
    assert res.params.shape == (5, 2)
    assert res["hours"].trend.notna().any()
    assert "Estimated from the data" in str(res.summary())


def test_importing_loads_no_slow_package():
    slow = {"statsmodels", "patsy", "matplotlib", "tqdm", "jinja2", "scipy.optimize"}
    code = f"import sys, tsfilters; print(sorted({slow} & set(sys.modules)))"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert printed.strip() == "[]"
