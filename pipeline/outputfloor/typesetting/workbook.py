"""annex.xlsx: every table of the report on its own sheet, as real numbers, behind a sheet of contents."""

import textwrap
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter

from outputfloor.typesetting.outline import Entry
from outputfloor.typesetting.palette import MUTED, RULE, Palette
from outputfloor.typesetting.tables import Cell, Row, Table
from outputfloor.wording import printable

_CONTENTS = "Contents"
_FIRST_ROW = 3
_LINE = 15  # Points.
_ALIGNMENTS = {"left": "left", "centre": "center", "right": "right"}


def write_workbook(
    target: Path, title: str, marks: Sequence[str], tables: Sequence[tuple[Entry, Table]], palette: Palette
) -> None:
    with xlsxwriter.Workbook(target, {"in_memory": True}) as book:
        # A fixed date keeps the file the same from one build to the next.
        book.set_properties({"title": printable(title), "created": datetime(2000, 1, 1)})
        annex = _Annex(book, " · ".join(marks), palette)
        annex.add_contents(title, [entry for entry, _ in tables])
        for entry, table in tables:
            annex.add_table(entry, table)


def _sheet_name(entry: Entry) -> str:
    return f"Table {entry.number}"


def _column_widths(table: Table) -> list[int]:
    """In characters."""
    rows = [row.cells for row in table.body if row.kind != "heading"]
    return [min(max(12, *(len(str(row[place])) for row in rows), 0) + 3, 70) for place in range(len(table.columns))]


def _fit_row(sheet: Any, row: int, texts: Iterable[str], widths: Sequence[int]) -> None:
    """LibreOffice does not make room for wrapped text by itself."""

    def lines(text: str, width: int) -> int:
        return sum(len(textwrap.wrap(line, width - 3)) if len(line) > width - 3 else 1 for line in text.split("\n"))

    if (most := max(map(lines, texts, widths))) > 1:
        sheet.set_row(row, most * _LINE + 1)


class _Annex:
    def __init__(self, book: Any, marks: str, palette: Palette) -> None:
        self._book = book
        self._marks = marks
        self._palette = palette
        self._tones = palette.tones
        self._styles: dict[tuple[tuple[str, Any], ...], Any] = {}

    def add_contents(self, title: str, entries: Sequence[Entry]) -> None:
        sheet = self._add_sheet(_CONTENTS, f"{title}: tables")
        sheet.set_column(0, 0, 13)
        sheet.set_column(1, 1, 110)
        for row, entry in enumerate(entries, _FIRST_ROW):
            sheet.write_url(row, 0, f"internal:'{_sheet_name(entry)}'!A1", string=_sheet_name(entry))
            sheet.write_string(row, 1, printable(entry.title))

    def add_table(self, entry: Entry, table: Table) -> None:
        sheet = self._add_sheet(_sheet_name(entry), f"{_sheet_name(entry)}. {table.title}")
        sheet.write_url(2, 0, f"internal:'{_CONTENTS}'!A1", string=_CONTENTS)
        widths = _column_widths(table)
        first = self._write_head(sheet, table, widths)
        sheet.freeze_panes(first, 1)
        sheet.repeat_rows(_FIRST_ROW, first - 1)
        for number, row in enumerate(table.body, first):
            if row.kind != "heading":
                _fit_row(sheet, number, map(str, row.cells), widths)
            for place, (cell, column) in enumerate(zip(row.cells, table.columns, strict=False)):
                self._write_cell(sheet, number, place, cell, self._cell_style(cell, row, column.alignment))
        for number, note in enumerate(table.footnotes, first + len(table.body) + 1):
            sheet.write_string(number, 0, printable(note), self._style(font_color=MUTED))

    def _add_sheet(self, name: str, title: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.write_string(0, 0, printable(title), self._style(bold=True, font_size=13, color=self._palette.primary))
        if self._marks:
            sheet.write_string(1, 0, printable(self._marks), self._style(bold=True, color=self._palette.accent))
        return sheet

    def _write_head(self, sheet: Any, table: Table, widths: Sequence[int]) -> int:
        """Returns the first row below it."""
        look = {"bold": True, "color": "#ffffff", "bg_color": self._palette.primary, "text_wrap": True}
        start = 0
        for group, span in table.groups:
            style = self._style(align="center", left=1, left_color="#ffffff", **look)
            if span > 1:
                sheet.merge_range(_FIRST_ROW, start, _FIRST_ROW, start + span - 1, "", style)
            sheet.write_string(_FIRST_ROW, start, printable(group), style)
            sheet.set_row(_FIRST_ROW, 2 * _LINE + 1)
            start += span
        row = _FIRST_ROW + bool(table.groups)
        for place, column in enumerate(table.columns):
            sheet.set_column(place, place, widths[place])
            style = self._style(align=_ALIGNMENTS[column.alignment], **look)
            sheet.write_string(row, place, printable(column.head), style)
        _fit_row(sheet, row, (column.head for column in table.columns), widths)
        return row + 1

    def _cell_style(self, cell: Cell, row: Row, alignment: str) -> Any:
        look: dict[str, Any] = {"align": _ALIGNMENTS[alignment], "valign": "top", "bottom": 1, "bottom_color": RULE}
        look |= {"bold": row.kind != "data", "text_wrap": row.kind != "heading"}
        if cell.tone:
            look["bg_color"] = self._tones[cell.tone]
        if cell.format and cell.is_number:
            look["num_format"] = cell.format.excel(cell.before, cell.after)
        return self._style(**look)

    @staticmethod
    def _write_cell(sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
        if cell.is_number and cell.label is None:
            sheet.write_number(row, column, float(cell.value), style)
        else:
            # Never `write`, which would run text that starts with "=" as a formula.
            sheet.write_string(row, column, printable(cell.in_table), style)

    def _style(self, **look: Any) -> Any:
        key = tuple(sorted(look.items()))
        if key not in self._styles:
            self._styles[key] = self._book.add_format(look)
        return self._styles[key]
