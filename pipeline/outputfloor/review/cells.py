"""A table's figures as rows of HTML. There can be 100,000 cells in a review, so their markup is terse.

A cell carries the position of its own mark on the page image, in thousandths of the image's width, and the style
sheet draws the mark from that. So a link to a cell, or the pointer on it, marks the page without any script.
"""

import re
from collections.abc import Sequence
from html import escape
from math import ceil, isclose, log10
from typing import NamedTuple

from markupsafe import Markup

from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, RATE_COLUMNS, SUBTOTAL
from outputfloor.extract.model import Cell, Place, Row, Table
from outputfloor.files.csv_output import field
from outputfloor.lineage.anchors import cell_anchor
from outputfloor.review.crops import Crop
from outputfloor.review.windows import Window, upright

# The height of the line above each image, as in the style sheet.
CAPTION_HEIGHT = 30
_NEEDS_NO_QUOTES = re.compile(r"[-\w.:;]+")
_MOST_DECIMALS = 4


class Strip(NamedTuple):
    """A crop in its place: `offset` from the top of the first, and `scale` in thousandths of their width a point."""

    window: Window
    crop: Crop
    offset: float
    scale: float

    @property
    def height(self) -> float:
        return (self.crop.box[3] - self.crop.box[1]) * self.scale


def stack(windows: Sequence[Window], crops: dict[Window, Crop]) -> list[Strip]:
    strips: list[Strip] = []
    for window in windows:
        if crop := crops.get(window):
            above = strips[-1].offset + strips[-1].height if strips else 0
            strips.append(Strip(window, crop, above + CAPTION_HEIGHT, 1000 / (crop.box[2] - crop.box[0])))
    return strips


class CellWriter:
    def __init__(self, sha256: str, table: Table, as_read: Table, strips: Sequence[Strip]) -> None:
        self.sha256, self.table, self.as_read = sha256, table, as_read
        self.strips = {strip.window.page: strip for strip in strips if not strip.window.is_header}
        worst_last = sorted(table.findings, key=lambda finding: finding.severity == "failed")
        self.faults = {cell: finding.severity for finding in worst_last for cell in finding.cells}

    def rows(self, columns: Sequence[str]) -> Markup:
        return Markup("\n".join(self._row(row, columns) for row in self.table.rows))

    def _row(self, row: Row, columns: Sequence[str]) -> str:
        kind = " class=sum" if row.band == SUBTOTAL else " class=sub" if BANDS[row.band].parent else ""
        return f"<tr{kind}><th>{row.band}" + "".join(self._cell(row, column) for column in columns)

    def _cell(self, row: Row, column: str) -> str:
        cell = row.cells.get(column) or Cell(None, "", Place())
        unit = self.table.multiplier if column in AMOUNT_COLUMNS else 0.01 if column in RATE_COLUMNS else 1
        shown = _shown(cell, unit)
        row_as_read = self.as_read.row(row.band)
        read = row_as_read.value(column) if row_as_read else None
        attributes = {
            "id": cell_anchor(self.sha256, self.table.number, row.band, column) * (column in row.cells),
            "class": self.faults.get((row.band, column)) or ("corrected" if cell.correction else ""),
            "style": self._mark(cell.place),
            "data-at": cell.place.cell if shown else "",
            "title": _remark(cell),
        }
        markup = "".join(f" {name}={_quoted(value)}" for name, value in attributes.items() if value)
        # The script takes the value that a correction expects from the figure shown, unless that would be inexact.
        if not _stands_for(shown, unit, read):
            markup += f' data-read="{field(read)}"'
        return f"<td{markup}>{shown}"

    def _mark(self, place: Place) -> str:
        if place.bbox is None or place.page not in self.strips:
            return ""
        strip = self.strips[place.page]
        x0, top, x1, bottom = upright(place.bbox, strip.window.turn)
        x, y = (x0 - strip.crop.box[0]) * strip.scale, (top - strip.crop.box[1]) * strip.scale + strip.offset
        return f"--x:{x:.0f};--y:{y:.0f};--w:{(x1 - x0) * strip.scale:.0f};--h:{(bottom - top) * strip.scale:.0f}"


def _shown(cell: Cell, unit: float) -> str:
    """The figure in the page's unit, with the page's decimals."""
    if cell.value is None:
        return ""
    figure = cell.value / unit
    decimals = ceil(-log10(2 * cell.rounding / unit) - 1e-6) if cell.rounding else _MOST_DECIMALS
    if cell.correction or not cell.rounding:
        return f"{figure:,.{_MOST_DECIMALS}f}".rstrip("0").rstrip(".")
    return f"{figure:,.{min(max(decimals, 0), _MOST_DECIMALS)}f}"


def _stands_for(shown: str, unit: float, value: float | None) -> bool:
    if not shown or value is None:
        return not shown and value is None
    return isclose(float(shown.replace(",", "")) * unit, value, rel_tol=1e-11)


def _remark(cell: Cell) -> str:
    if cell.correction:
        return f"Read as '{cell.text}'. Corrected: {cell.correction}"
    return "Not printed: worked out from the sub-bands" if cell.value is not None and not cell.text else ""


def _quoted(value: str) -> str:
    return value if _NEEDS_NO_QUOTES.fullmatch(value) else f'"{escape(value)}"'
