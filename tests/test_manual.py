"""The examples in the README and the manual run, and print what is shown."""

import re
import shlex
import subprocess
import sys

import pytest
from manual import DOCS, PAGES, ROOT, blocks, text_of, write_stand_ins

import tsfilters as tsf
from tsfilters.cli.run import main

CLUSTER = DOCS / "dask.md"
WITH_EXAMPLES = [p for p in PAGES if p != CLUSTER and "```python" in text_of(p)]


def words(text):
    return [line.split() for line in text.strip().splitlines()]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_stand_ins()
    names, after_command = {"__name__": "example"}, False
    for language, block in blocks(page):
        if language == "python":
            if after_command:
                capsys.readouterr()  # The page does not show that command's output.
            exec(block, names)
        elif language == "sh":
            for command in re.findall(r"(?:^|-m )tsfilters (.*)", block, re.M):
                assert main(shlex.split(command)) == 0
        else:
            assert words(capsys.readouterr().out) == words(block)
        after_command = language == "sh"
    assert names["tsf"] is tsf


@pytest.mark.slow
def test_a_local_cluster_gives_the_result_in_memory(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    pytest.importorskip("pyarrow")
    (_, code), (_, shown) = blocks(CLUSTER)
    (tmp_path / "example.py").write_text(code)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    command = [sys.executable, "example.py"]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == shown


def test_links_lead_to_files():
    links = [(p, to) for p in PAGES for to in re.findall(r"\]\(([^)#]+)", text_of(p))]
    assert len(links) > 30
    assert [to for page, to in links if not (page.parent / to).exists()] == []


def test_every_public_name_is_in_the_reference():
    listed = re.findall(r"auto\w+:: (?:tsfilters\.)?(\w+)", text_of(DOCS / "api.rst"))
    assert set(tsf.__all__) <= set(listed)
