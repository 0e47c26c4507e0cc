"""The notebooks that the manual offers. .ci/run also runs them in a kernel."""

import re
import runpy

import pytest
from manual import DOCS, blocks, text_of

pytest.importorskip("jupytext")
CONF = runpy.run_path(str(DOCS / "conf.py"))
PAGE = """# Title

See [the data](data.md#dates), and [elsewhere](https://example.org/a.html).

```python
print(x["a"](1.5))
```

```text
stale
```

## Files

```python
frame = tsf.read("own.csv")
```

```python
frame.bp.hp()
```

## Commands

```sh
tsfilters own.csv
```
"""


def sources(notebook, kind):
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def test_what_cannot_run_stays_text():
    notebook = CONF["to_notebook"](PAGE)
    assert sources(notebook, "code") == ['print(x["a"](1.5))']
    text = "\n".join(sources(notebook, "markdown"))
    assert "See the data, and [elsewhere](https://example.org/a.html)." in text
    assert "```python\nframe.bp.hp()\n```" in text
    assert "```sh\ntsfilters own.csv\n```" in text
    assert "stale" not in text


def test_a_directive_is_refused():
    with pytest.raises(ValueError, match="note"):
        CONF["to_notebook"](PAGE + "```{note}\nA note\n```\n")


@pytest.mark.parametrize("name", CONF["NOTEBOOKS"])
def test_a_notebook_has_its_pages_code_and_no_dead_link(name):
    page = DOCS / f"{name}.md"
    notebook = CONF["to_notebook"](text_of(page))
    code = sources(notebook, "code")
    examples = [block.strip() for kind, block in blocks(page) if kind == "python"]
    assert len(code) >= 2
    assert code == [example for example in examples if example in code]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            attached = {f"attachment:{file}" for file in cell.get("attachments", ())}
            assert set(re.findall(r"\]\((?!http)(.*?)\)", cell.source)) == attached
