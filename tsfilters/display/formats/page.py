"""The report: one HTML page that needs nothing outside itself."""

import base64
import io
from collections.abc import Sequence
from importlib import resources
from typing import TYPE_CHECKING, NamedTuple

from tsfilters.display.formats.content import SummaryContent
from tsfilters.display.formats.tables import Table
from tsfilters.support.version import VERSION

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Section(NamedTuple):
    """A heading, a few sentences, what they speak of, and the small print under it."""

    heading: str
    text: str = ""
    content: "Figure | Table | SummaryContent | None" = None
    remarks: str = ""


def page(
    title: str, subtitle: str, warnings: Sequence[str], sections: Sequence[Section]
) -> str:
    """Return the HTML of a report."""
    import jinja2

    from tsfilters.display.formats.summary import SafeTable

    shown = []
    for section in sections:
        content, markup, image = section.content, "", ""
        if isinstance(content, Table):
            markup = SafeTable(content).as_html()
        elif isinstance(content, SummaryContent):
            markup = content.summary().as_html()
        elif content is not None:
            stream = io.BytesIO()
            content.savefig(stream, format="png", dpi=180, metadata={"Software": None})
            image = base64.b64encode(stream.getvalue()).decode()
        shown.append({**section._asdict(), "markup": markup, "image": image})
    source = (resources.files("tsfilters.display.formats") / "page.html").read_text(
        "utf-8"
    )
    template = jinja2.Template(source, autoescape=True, trim_blocks=True)
    return template.render(
        title=title,
        subtitle=subtitle,
        warnings=warnings,
        sections=shown,
        version=VERSION,
    )
