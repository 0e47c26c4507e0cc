"""A DataFrame that is ready for LaTeX and for a spreadsheet."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from tsfilters.display.formats.escape import for_csv, for_latex

# A LaTeX table with more columns than this gets a compact layout.
MAX_REGULAR_COLUMNS = 8
# The key in `attrs` of the units of each row's series, where those differ.
UNITS = "units"


class ReportFrame(pd.DataFrame):
    """A DataFrame whose `to_latex` and `to_csv` keep its labels as text."""

    @property
    def _constructor(self) -> type["ReportFrame"]:
        return ReportFrame

    def __reduce__(self) -> tuple[Any, ...]:
        # A saved table is a plain DataFrame, so that it opens without tsfilters.
        return pd.DataFrame, (), self.__getstate__()

    def to_csv(self, path_or_buf: Any = None, *args: Any, **options: Any) -> Any:
        """Write CSV in which no label is a formula. The options are those of pandas."""
        frame = _escaped(self, _csv_label)
        for name in ("columns", "header", "index_label"):
            if pd.api.types.is_list_like(options.get(name)):
                options[name] = [_each_level(_csv_label, x) for x in options[name]]
        return frame.to_csv(path_or_buf, *args, **options)

    def to_latex(self, buf: Any = None, **options: Any) -> Any:
        """Write a rounded booktabs table. The options are those of pandas."""
        frame = pd.DataFrame(self)
        if units := self.attrs.get(UNITS):
            frame = frame.rename(lambda x: f"{x} ({units[x]})" if x in units else x)
        if (columns := options.pop("columns", None)) is not None:
            frame = frame[list(columns)]
        labels = list(frame.columns)
        if options.pop("escape", None) is not False:
            frame = _escaped(frame, for_latex)
        defaults: dict[str, Any] = {"float_format": "%.2f", "na_rep": ""}
        defaults |= {"multirow": False, "multicolumn_format": "c"}
        if frame.shape[1] > MAX_REGULAR_COLUMNS and not {"header", "index"} & set(
            options
        ):
            defaults |= _compact_layout(frame)
        if (given := options.get("formatters")) is not None:
            # pandas finds a formatter by the column's label, which may have changed.
            if not isinstance(given, Mapping):
                given = dict(zip(labels, given, strict=True))
            renamed = dict(zip(labels, frame.columns, strict=True))
            options["formatters"] = {renamed.get(x, x): given[x] for x in given}
        return frame.to_latex(buf, escape=False, **defaults | options)


def with_names_as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a plain DataFrame, unless a spreadsheet would run a column's name.

    This is for tables that users go on to compute with, and whose `to_csv` should
    otherwise be that of pandas.
    """
    is_safe = all(_each_level(_csv_label, label) == label for label in frame.columns)
    return frame if is_safe else ReportFrame(frame)


def _csv_label(label: Any) -> Any:
    return for_csv(label) if isinstance(label, str) else label


def _each_level(escape: Callable[[Any], Any], label: Any) -> Any:
    return tuple(map(escape, label)) if isinstance(label, tuple) else escape(label)


def _escaped(frame: pd.DataFrame, escape: Callable[[Any], Any]) -> pd.DataFrame:
    """Return a plain copy, with all of its labels and its text escaped."""
    frame = pd.DataFrame(frame).rename(index=escape, columns=escape)
    for axis in (frame.index, frame.columns):
        axis.names = [name and escape(name) for name in axis.names]
    for position, (_, column) in enumerate(frame.items()):
        if column.dtype.kind == "O":
            cells = column.astype(object)  # pandas 2.0 cannot map periods past NaT.
            frame.isetitem(position, cells.map(escape, na_action="ignore"))
    return frame


def _compact_layout(frame: pd.DataFrame) -> dict[str, str]:
    """Put one heading over the correlations, and return the options for narrow gaps."""
    if frame.columns.nlevels == 1:
        split = (re.fullmatch(r"(corr)\((.*)\)", str(name)) for name in frame)
        frame.columns = pd.MultiIndex.from_tuples(
            m.groups() if m else ("", name)
            for m, name in zip(split, frame, strict=True)
        )
    columns = "l" * frame.index.nlevels + r"@{\enspace}r" * frame.shape[1]
    return {"column_format": columns}
