"""A workbook's visible sheets as pages. Each cell becomes a token, placed by its row and column."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, closing
from datetime import date
from math import isfinite
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils import get_column_letter

from outputfloor.errors import InputError
from outputfloor.extract.formats.workbook.number_formats import display, display_date
from outputfloor.extract.formats.workbook.parts import shape_of, sheet_parts, write_lean_copy
from outputfloor.extract.layout.page import Number, Page, Token
from outputfloor.extract.model import Place

# A sheet is laid out as if printed with these sizes, in points.
_COLUMN_WIDTH = 100
_PADDING = 10
_ROW_HEIGHT = 15
_FONT_SIZE = 10


class _Shown(NamedTuple):
    row: int
    column: int
    text: str
    number: Number | None


class WorkbookSource:
    def __init__(self, path: Path) -> None:
        with ExitStack() as stack, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on print areas and the like, which we do not read.
            copy = stack.enter_context(TemporaryFile())
            try:
                self._read(path, copy)
            except Exception as error:  # A damaged part surfaces as whatever its parser raises.
                raise InputError("is damaged: its sheets cannot be read. Download or save it again.", path) from error
            self.close = stack.pop_all().close

    def __len__(self) -> int:
        return len(self.texts)

    def scan(self) -> Iterator[str]:
        return iter(self.texts)

    def page(self, index: int) -> Page:
        name = self.names[index]
        shape = shape_of(self._archive, self._parts[name])
        lines: dict[int, list[Token]] = {}
        for cell in self._cells[index]:
            last = cell.column if cell.number else shape.last_columns.get((cell.row, cell.column), cell.column)
            if cell.row not in shape.hidden_rows and not shape.hidden_columns.issuperset(range(cell.column, last + 1)):
                lines.setdefault(cell.row, []).append(_token(cell, last, name))
        return Page(index, name, list(lines.values()))

    def _read(self, path: Path, copy: IO[bytes]) -> None:
        with ZipFile(path) as archive:
            write_lean_copy(archive, copy)
        with closing(load_workbook(copy, read_only=True, data_only=True, keep_links=False, rich_text=True)) as workbook:
            sheets = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
            self.names: list[str] = [sheet.title for sheet in sheets]
            self.metadata: list[str] = [workbook.properties.creator or "", workbook.properties.title or ""]
            self._cells = [list(_shown_cells(sheet)) for sheet in sheets]
        self.texts = [_plain_text(cells) for cells in self._cells]
        self._archive = ZipFile(copy)
        self._parts = sheet_parts(self._archive)


def _shown_cells(sheet: Any) -> Iterator[_Shown]:
    sheet.reset_dimensions()  # A wrongly declared size would hide rows.
    for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
        value = cell.value
        if isinstance(value, date):
            yield _Shown(cell.row, cell.column, display_date(value, cell.number_format), None)
        elif isinstance(value, int | float) and not isinstance(value, bool) and isfinite(value):
            yield _Shown(cell.row, cell.column, *display(value, cell.number_format))
        elif text := " ".join(_without_footnote_marks(value).split()):
            yield _Shown(cell.row, cell.column, text, None)


def _without_footnote_marks(value: object) -> str:
    if not isinstance(value, CellRichText):
        return str(value)
    return "".join(
        " " if isinstance(run, TextBlock) and run.font.vertAlign == "superscript" else str(run) for run in value
    )


def _plain_text(cells: list[_Shown]) -> str:
    lines: dict[int, list[str]] = {}
    for cell in cells:
        lines.setdefault(cell.row, []).append(cell.text)
    return "\n".join(" ".join(line) for line in lines.values())


def _token(cell: _Shown, last_column: int, sheet: str) -> Token:
    x0, x1 = cell.column * _COLUMN_WIDTH + _PADDING, (last_column + 1) * _COLUMN_WIDTH - _PADDING
    top = cell.row * _ROW_HEIGHT
    place = Place(sheet=sheet, cell=f"{get_column_letter(cell.column)}{cell.row}")
    return Token(cell.text, x0, top, x1, top + _FONT_SIZE, place, cell.number)
