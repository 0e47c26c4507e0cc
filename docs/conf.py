"""Settings for Sphinx, and the notebooks that it makes from some pages."""

import base64
import re
import sys
from pathlib import Path

import jupytext

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent))

import tsfilters  # noqa: E402

project = "tsfilters"
release = tsfilters.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]
exclude_patterns = ["_build"]
default_role = "py:obj"
html_theme = "furo"
html_show_copyright = False
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"
numpydoc_show_class_members = False

NOTEBOOKS = ("tutorial", "coursework", "output-gap")
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
FENCED_BLOCK = re.compile(r"^```(\S*)\n(.*?)^```\n", re.MULTILINE | re.DOTALL)
IMAGE = re.compile(r"(!\[[^]]*\])\((figures/([\w-]+\.png))\)")
RELATIVE_LINK = re.compile(
    r"(?<!!)\[([^][]+)\]\((?!https?:)[^()\s]*(?:\.\w+|#[\w-]+)\)"
)


def to_notebook(page):
    """Return a page of the manual as a notebook that runs with no other file."""
    if directive := re.search(r"^(```|:::)\{.*", page, re.MULTILINE):
        raise ValueError(f"A notebook cannot show {directive[0]}. Use plain Markdown.")
    sections = re.split(r"^(?=## )", page, flags=re.MULTILINE)
    text = "".join(map(_with_runnable_blocks, sections))
    options = {"extension": ".md", "format_name": "markdown", "split_at_heading": True}
    notebook = jupytext.reads(text, options)
    notebook.metadata = {"kernelspec": KERNEL}
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            for _, path, name in IMAGE.findall(cell.source):
                png = base64.b64encode((DOCS / path).read_bytes()).decode()
                cell.setdefault("attachments", {})[name] = {"image/png": png}
            cell.source = IMAGE.sub(r"\1(attachment:\3)", cell.source)
            cell.source = RELATIVE_LINK.sub(r"\1", cell.source)
    return notebook


def _with_runnable_blocks(section):
    """Drop printed output, and leave as text any code that the notebook cannot run."""
    code = "".join(block for _, block in FENCED_BLOCK.findall(section))
    needs_download = "tsf.read(" in code or "pd.read_csv(" in code

    def rewrite(block):
        language = block[1]
        if language == "text":
            return ""
        if language == "python" and not needs_download:
            return block[0]
        return f"<!-- #region -->\n{block[0]}<!-- #endregion -->\n"

    return FENCED_BLOCK.sub(rewrite, section)


def offer_notebook(app, name, source):
    """Write a page's notebook beside it, and link to that under the title."""
    if name in NOTEBOOKS:
        jupytext.write(to_notebook(source[0]), Path(app.outdir, f"{name}.ipynb"))
        link = f'<a href="{name}.ipynb" download>Download as a Jupyter notebook</a>'
        source[0] = source[0].replace("\n", f"\n\n{link}\n", 1)


def setup(app):
    app.connect("source-read", offer_notebook)
