"""Read the examples out of the README and the manual."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    """Return the language and the contents of each fenced block."""
    return re.findall(r"^```(\S*)\n(.*?)^```$", text_of(page), re.M | re.S)
