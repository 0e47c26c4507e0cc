"""A statsmodels summary that is safe and tidy in text, HTML, LaTeX and CSV."""

import csv
import html
import io
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from statsmodels.iolib.summary import Summary
from statsmodels.iolib.table import SimpleTable

from tsfilters.display.formats.escape import for_csv, for_latex, one_line
from tsfilters.display.formats.tables import Table

WIDTH = 78
MAX_LABEL_WIDTH = 32


def _csv(rows: Iterable[Sequence[str]]) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows([for_csv(text) for text in row] for row in rows)
    return stream.getvalue()


class SafeTable(SimpleTable):
    """A `SimpleTable` that escapes its text in every format."""

    def __init__(self, table: Table) -> None:
        data = [list(row) for row in table.rows]
        super().__init__(data, list(table.header) or None, title=table.title)
        self.table = table

    def __reduce__(self) -> Any:
        return SafeTable, (self.table,)

    def _all_rows(self) -> Sequence[Sequence[str]]:
        rows, header, _ = self.table
        return [header, *rows] if header else rows

    def widths(self) -> list[int]:
        """Return the width that each column needs as text."""
        columns = zip(*self._all_rows(), strict=True)
        first, *rest = (max(map(len, column)) for column in columns)
        return [min(first, MAX_LABEL_WIDTH) + 1, *(width + 2 for width in rest)]

    def as_text(self, width: int = WIDTH, **_: Any) -> str:
        """Return the table as text of at least the given width."""
        rows, header, title = self.table
        first, *rest = self.widths()
        if not header:
            return "\n".join(
                textwrap.fill(
                    one_line(value) or " ",
                    width,
                    initial_indent=f"{label}:".ljust(first + 2),
                    subsequent_indent=" " * (first + 2),
                    break_on_hyphens=False,
                )
                for label, value in rows
            )
        spare = max(width - first - sum(rest), 0) // len(rest)
        rest = [size + min(spare, 12) for size in rest]
        first = max(first, width - sum(rest))

        def line(row: Sequence[str]) -> str:
            *above, label = textwrap.wrap(one_line(row[0]), first - 1) or [""]
            cells = (one_line(t).rjust(n) for t, n in zip(row[1:], rest, strict=True))
            return "\n".join([*above, (label.ljust(first) + "".join(cells)).rstrip()])

        lines = [one_line(title).center(width).rstrip()] if title else []
        return "\n".join([*lines, line(header), "-" * width, *map(line, rows)])

    def as_html(self, **_: Any) -> str:
        """Return the table as HTML."""
        rows, header, title = self.table
        left = ' style="text-align: left"'
        lines = [f'<table class="simpletable{"" if header else " settings"}">']
        if title:
            lines.append(f"<caption>{html.escape(title)}</caption>")
        if header:
            cells = "".join(f"<th>{html.escape(text)}</th>" for text in header)
            lines.append(f"<thead><tr>{cells}</tr></thead>")
        for label, *values in rows:
            cells = "".join(
                f"<td{'' if header else left}>{html.escape(text)}</td>"
                for text in values
            )
            lines.append(
                f'<tr><th scope="row"{left}>{html.escape(label)}</th>{cells}</tr>'
            )
        return "\n".join([*lines, "</table>"])

    def as_latex_tabular(self, center: bool = True, **_: Any) -> str:
        """Return the table as LaTeX, for the booktabs package."""
        rows, header, title = self.table

        def line(row: Sequence[str]) -> str:
            return " & ".join(map(for_latex, row)) + r" \\"

        long = max(len(row[0]) for row in rows) > MAX_LABEL_WIDTH
        first = r"p{0.25\linewidth}" if long else "l"
        columns = first + ("r" * (len(header) - 1) if header else r"p{0.65\linewidth}")
        lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule"]
        if title:
            lines.append(
                rf"\multicolumn{{{len(rows[0])}}}{{c}}{{{for_latex(title)}}} \\"
            )
        if header:
            lines += [line(header), r"\midrule"]
        lines += [*map(line, rows), r"\bottomrule", r"\end{tabular}"]
        return "\n".join(
            [r"\begin{center}\small", *lines, r"\end{center}"] if center else lines
        )

    def as_csv(self, **_: Any) -> str:
        """Return the table as CSV."""
        title = _csv([[self.table.title]]) if self.table.title else ""
        return title + _csv(self._all_rows())


def _plain_table(table: SimpleTable) -> Table:
    """Return the text of a plain `SimpleTable`, with a label and a heading for all."""
    header: list[str] = []
    rows = []
    for row in table:
        cells = [str(cell.data) for cell in row]
        if row.datatype == "header" and not header:
            header = cells
        else:
            rows.append(cells)
    width = max(2, *map(len, [header, *rows]))
    header, *rows = ([""] * (width - len(row)) + row for row in [header, *rows])
    return Table(rows, header, table.title or "")


class FilterSummary(Summary):
    """A title, any warnings, tables and notes."""

    def __init__(
        self,
        title: str,
        tables: Sequence[Table],
        notes: Sequence[str],
        warnings: Sequence[str],
    ) -> None:
        super().__init__()
        self.title = title
        self._warnings = [f"WARNING: {one_line(text)}" for text in warnings]
        self.tables = [SafeTable(table) for table in tables if table.rows]
        self.extra_txt = "\n".join(map(one_line, notes)) or None

    def add_extra_txt(self, etext: Iterable[str]) -> None:
        """Add notes after those that are there."""
        self.extra_txt = "\n".join(filter(None, [self.extra_txt, *etext]))

    def _safe_tables(self) -> list[SafeTable]:
        """Return the tables, among which the user may have put some of statsmodels."""
        return [
            table if isinstance(table, SafeTable) else SafeTable(_plain_table(table))
            for table in self.tables
            if len(table)
        ]

    def _notes(self) -> list[str]:
        lines = (self.extra_txt or "").splitlines()
        return [f"[{number}] {line}" for number, line in enumerate(lines, 1)]

    def as_text(self) -> str:
        """Return the summary as text."""
        tables = self._safe_tables()
        width = max([WIDTH, *(sum(t.widths()) for t in tables if t.table.header)])
        rule = "=" * width
        lines = [self.title.center(width).rstrip(), rule]
        if self._warnings:
            lines += [textwrap.fill(text, width) for text in self._warnings] + [rule]
        for table in tables:
            lines += [table.as_text(width), rule]
        if notes := self._notes():
            wrapped = (
                textwrap.fill(note, width, subsequent_indent="    ") for note in notes
            )
            lines += ["Notes:", *wrapped]
        return "\n".join(lines)

    def as_html(self) -> str:
        """Return the summary as HTML."""
        # The classes keep a notebook from typesetting what lies between two $.
        parts = [
            '<div class="tsfilters tex2jax_ignore mathjax_ignore">',
            f'<p class="title"><strong>{html.escape(self.title)}</strong></p>',
            *(
                f'<p class="warning"><strong>{html.escape(text)}</strong></p>'
                for text in self._warnings
            ),
            *(table.as_html() for table in self._safe_tables()),
            *(f'<p class="note">{html.escape(note)}</p>' for note in self._notes()),
        ]
        return "\n".join([*parts, "</div>"])

    def as_latex(self) -> str:
        """Return the summary as LaTeX, for the booktabs package."""
        parts = [
            rf"\begin{{center}}\textbf{{{for_latex(self.title)}}}\end{{center}}",
            *(
                rf"{{\noindent\bfseries {for_latex(text)}\par}}"
                for text in self._warnings
            ),
            *(table.as_latex_tabular() for table in self._safe_tables()),
            *(rf"{{\noindent\footnotesize {for_latex(n)}\par}}" for n in self._notes()),
        ]
        return "\n".join(parts) + "\n"

    def as_csv(self) -> str:
        """Return the summary as CSV."""
        tables = "".join(table.as_csv() for table in self._safe_tables())
        head = _csv([text] for text in [self.title, *self._warnings])
        return head + tables + _csv([note] for note in self._notes())

    def __repr__(self) -> str:
        return self.as_text()
