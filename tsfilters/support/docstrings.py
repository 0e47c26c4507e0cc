"""Add shared keywords to the signature and the docstring that ``help`` shows."""

import inspect
import re
import textwrap
from collections.abc import Iterable

# The Parameters section of a docstring runs to the first blank line.
_PARAMETERS = re.compile(r"^Parameters\n-+\n(?:.+\n?)+", re.MULTILINE)


def with_keywords(
    signature: inspect.Signature, keywords: Iterable[inspect.Parameter]
) -> inspect.Signature:
    """Return a signature with these keywords in place of its ``**`` parameter."""
    named = [p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
    return signature.replace(parameters=[*named, *keywords])


def with_entries(docstring: str, entries: Iterable[tuple[str, str, str]]) -> str:
    """Add each (name, type, description) that the Parameters section lacks."""
    text = inspect.cleandoc(docstring) + "\n"
    section = _PARAMETERS.search(text)
    assert section is not None
    added = [
        f"{name} : {kind}\n{textwrap.indent(textwrap.fill(description, 76), '    ')}\n"
        for name, kind, description in entries
        if f"\n{name} : " not in section[0]
    ]
    return text[: section.end()] + "".join(added) + text[section.end() :]


def parameter_help(target: object, name: str) -> str:
    """Return the description of one parameter in a docstring, as plain text."""
    docstring = inspect.getdoc(target) or ""
    entry = re.search(rf"^{name} : .*\n((?: +.*\n)+)", docstring, re.MULTILINE)
    return " ".join(entry[1].split()).replace("`", "") if entry else ""
