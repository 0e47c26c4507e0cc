"""Tables as plain values, and a DataFrame that is ready for LaTeX."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from tsfilters.display.escape import for_latex
from tsfilters.support.checks import is_integer, is_number

# A LaTeX table with more columns than this is set tightly.
WIDE = 8


class Table(NamedTuple):
    """Rows of text, each led by its label. Without a header: settings and values."""

    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()
    title: str = ""


class Sheet(NamedTuple):
    """All that a summary says."""

    title: str
    tables: Sequence[Table]
    notes: Sequence[str] = ()

    def summary(self) -> Any:
        """Return the statsmodels `Summary`, whose import is slow and so put off."""
        from tsfilters.display.summary import FilterSummary

        return FilterSummary(self)


def cell(value: Any) -> str:
    """Write a value for a table: three decimals, unless that hides or swamps it."""
    if is_integer(value) or not is_number(value):
        return str(value)
    if math.isnan(value):
        return ""
    if 1e3 <= abs(value) < 1e7:
        return f"{value:.1f}"
    return f"{value:.3f}" if value == 0 or 1e-3 <= abs(value) < 1e3 else f"{value:.2e}"


def share(value: float) -> str:
    """Write a share as a percentage."""
    return "" if math.isnan(value) else f"{value:.1%}"


def table_of(frame: pd.DataFrame, title: str = "") -> Table:
    """Return a DataFrame as a table, with its index in the first column."""
    rows = [
        [", ".join(map(str, label)) if isinstance(label, tuple) else str(label)]
        + [cell(value) for value in values]
        for label, *values in frame.itertuples(name=None)
    ]
    return Table(rows, ["", *map(str, frame.columns)], title)


class ReportFrame(pd.DataFrame):
    """A DataFrame whose `to_latex` escapes its labels and rounds, by default."""

    @property
    def _constructor(self) -> type["ReportFrame"]:
        return ReportFrame

    def to_latex(self, buf: Any = None, **options: Any) -> Any:
        """Write a booktabs table. The options are those of pandas."""
        frame = pd.DataFrame(self)
        if options.pop("escape", None) is not False:
            frame = frame.rename(index=for_latex, columns=for_latex)
            for axis in (frame.index, frame.columns):
                axis.names = [name and for_latex(name) for name in axis.names]
            for position, (_, column) in enumerate(frame.items()):
                if column.dtype.kind == "O":
                    frame.isetitem(position, column.map(for_latex, na_action="ignore"))
            if options.get("columns") is not None:
                options["columns"] = [for_latex(name) for name in options["columns"]]
        defaults = {"float_format": "%.2f", "na_rep": "", "multirow": False}
        if frame.shape[1] > WIDE and not {"columns", "header", "index"} & set(options):
            # A heading over the correlations, and thin gaps, fit it on a page.
            split = (re.fullmatch(r"(corr)\((.*)\)", str(name)) for name in frame)
            frame.columns = pd.MultiIndex.from_tuples(
                m.groups() if m else ("", name)
                for m, name in zip(split, frame, strict=True)
            )
            columns = "l" * frame.index.nlevels + r"@{\enspace}r" * frame.shape[1]
            defaults |= {"column_format": columns, "multicolumn_format": "c"}
        return frame.to_latex(buf, escape=False, **defaults | options)
