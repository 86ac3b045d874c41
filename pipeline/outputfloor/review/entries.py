"""What the review says of one table."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup, escape

from outputfloor.cr6 import COLUMNS
from outputfloor.edition.model import Document
from outputfloor.extract.bands import table_ead
from outputfloor.extract.corrections.file import HEADER, MULTIPLIERS, Correction
from outputfloor.extract.export import table_page
from outputfloor.extract.model import Table
from outputfloor.files.csv_output import field, write_csv
from outputfloor.lineage.anchors import table_anchor
from outputfloor.review.cells import CellWriter, Strip

# Worst first.
STANDINGS = ("failed", "warning", "excluded", "ok")

# Any other check that doubts a label is named after it.
_DOUBTED_LABELS = {
    "date_missing": ("reference_date",),
    "currency_missing": ("currency",),
    "class_other": ("exposure_class",),
    "duplicate": ("reference_date", "approach"),
}
_TABLE_CITED = re.compile(r"\b[Tt]able (\d+)\b")
_MOST_CELL_LINES = 3


class Label(NamedTuple):
    column: str
    shown: str
    as_read: str
    doubted: bool


@dataclass(frozen=True)
class Entry:
    document: Document
    table: Table
    as_read: Table
    corrections: Sequence[Correction]
    strips: Sequence[Strip]

    @property
    def anchor(self) -> str:
        return table_anchor(self.document.sha256, self.table.number)

    @property
    def standing(self) -> str:
        return "excluded" if any(line.action == "exclude" for line in self.corrections) else self.table.status

    @property
    def location(self) -> str:
        page = table_page(self.table)
        return "" if page is None else f"page {page}" if isinstance(page, int) else f"sheet {page}"

    @property
    def ead_as_read(self) -> str:
        return field(table_ead(self.as_read))

    @property
    def columns(self) -> list[str]:
        """Those that hold a figure, and those that a pool needs even if they hold none."""
        filled = {column for row in self.table.rows for column in row.cells if row.value(column) is not None}
        return [column for column in COLUMNS if column in filled or column in ("ead", "pd", "lgd", "rwa")]

    @property
    def rows(self) -> Markup:
        return CellWriter(self.document.sha256, self.table, self.as_read, self.strips).rows(self.columns)

    @property
    def labels(self) -> list[Label]:
        table = self.table
        shown = {
            "exposure_class": table.exposure_class,
            "approach": table.approach or "approach not stated",
            "reference_date": field(table.reference_date) or "no date",
            "currency": table.currency or "no currency",
            "multiplier": MULTIPLIERS.get(int(table.multiplier), field(table.multiplier)),
        } | ({"part_of": f"part of table {table.part_of}"} if table.part_of else {})
        doubted = {name for finding in table.findings for name in _DOUBTED_LABELS.get(finding.check, [finding.check])}
        return [Label(name, text, field(getattr(self.as_read, name)), name in doubted) for name, text in shown.items()]

    @property
    def suggested_lines(self) -> list[str]:
        """Lines of corrections.csv for what is in doubt, lacking only the new value and the reason."""
        if self.standing not in ("failed", "warning"):
            return []
        worst_first = sorted(self.table.findings, key=lambda finding: finding.severity != "failed")
        cells = list(dict.fromkeys(cell for finding in worst_first for cell in finding.cells))[:_MOST_CELL_LINES]
        lines: list[tuple[object, ...]] = [
            *(("set", None, label.column, label.as_read) for label in self.labels if label.doubted),
            *(("set", band, column, self._read(band, column)) for band, column in cells),
            *([("accept", None, None, self.ead_as_read)] if self.standing == "failed" else []),
            ("exclude", None, None, self.ead_as_read),
        ]
        stream = io.StringIO()
        write_csv(stream, HEADER, [(self.document.name, self.table.number, *line, None, None) for line in lines])
        return stream.getvalue().splitlines()[1:]

    def with_links(self, message: str) -> Markup:
        """Each table of this document that the message cites becomes a link to it."""

        def link(cited: re.Match[str]) -> str:
            return f'<a href="#{table_anchor(self.document.sha256, int(cited[1]))}">{cited[0]}</a>'

        return Markup(_TABLE_CITED.sub(link, escape(message)))

    def _read(self, band: str, column: str) -> float | None:
        row = self.as_read.row(band)
        return row.value(column) if row else None
