"""All that a summary says, before it is set as text, HTML, LaTeX or CSV."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from tsfilters.display.formats.tables import Table


class SummaryContent(NamedTuple):
    """A title, tables and notes, and the warnings that come before them all."""

    title: str
    tables: Sequence[Table]
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()

    def summary(self) -> Any:
        """Return the statsmodels `Summary`, whose import is slow and so put off."""
        from tsfilters.display.formats.summary import FilterSummary

        return FilterSummary(self.title, self.tables, self.notes, self.warnings)
