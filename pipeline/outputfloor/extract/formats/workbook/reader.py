"""The CR6 tables of an Excel workbook. Each cell becomes a token, placed by its row and column."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from io import BytesIO
from math import isfinite
from pathlib import Path
from typing import IO, Any, NamedTuple
from zipfile import ZipFile, ZipInfo

from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import get_column_letter, range_boundaries

from outputfloor.errors import InputError
from outputfloor.extract.assembly.notices import unread_notice, unread_pages
from outputfloor.extract.assembly.tables import make_tables
from outputfloor.extract.formats.typed_csv import read_typed_csv
from outputfloor.extract.labels.publisher import find_publisher
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.finder import find_grids
from outputfloor.extract.layout.page import Number, Page, Token
from outputfloor.extract.model import Extraction, Place

# A sheet is laid out as if printed with these sizes, in points.
_COLUMN_WIDTH = 100
_PADDING = 10
_ROW_HEIGHT = 15
_FONT_SIZE = 10

_TYPED_HEADINGS = {"exposure_class", "band", "ead"}  # Those of `extract`'s own CSV, saved as a workbook.
_NAMED_THINGS = re.compile(rb"<(cellStyleXfs|cellStyles|definedNames)[ >].*</\1>", re.DOTALL)
_EMPTY_CELL_OR_ROW = re.compile(rb'<(?:c|row) r="\w+"[^<>]*/>')
_LAST_COLUMN = 16_384
_CHUNK = 2**20
_LITERALS = re.compile(r'"[^"]*"|\\.|_.|\*.|\[[^\]]*\]')


class _Shown(NamedTuple):
    row: int
    column: int
    text: str
    number: Number | None


class _Shape(NamedTuple):
    """`last_columns` gives the end of each merged cell, by its first row and column."""

    last_columns: dict[tuple[int, int], int]
    hidden_rows: set[int]
    hidden_columns: set[int]


class _LeanArchive(ZipFile):
    """Hides named styles, named ranges and empty cells. Old workbooks gather them by the million."""

    def open(self, name: str | ZipInfo, *arguments: Any, **options: Any) -> IO[bytes]:
        stream = super().open(name, *arguments, **options)
        if name in ("xl/styles.xml", "xl/workbook.xml"):
            with stream:
                return BytesIO(_NAMED_THINGS.sub(b"", stream.read()))
        if str(name).startswith("xl/worksheets/") and self.getinfo(str(name)).file_size > _CHUNK:
            with stream:
                return BytesIO(
                    b"".join(_EMPTY_CELL_OR_ROW.sub(b"", chunk) for chunk in iter(partial(stream.read, _CHUNK), b""))
                )
        return stream


class _Sheets:
    def __init__(self, workbook: Any) -> None:
        self.sheets = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        self._cells = [list(_shown_cells(sheet)) for sheet in self.sheets]
        self.texts = [_plain_text(cells) for cells in self._cells]

    def __len__(self) -> int:
        return len(self.texts)

    def scan(self) -> Iterator[str]:
        return iter(self.texts)

    def page(self, index: int) -> Page:
        sheet = self.sheets[index]
        shape = _shape_of(sheet)
        lines: dict[int, list[Token]] = {}
        for row, column, text, number in self._cells[index]:
            last = column if number else shape.last_columns.get((row, column), column)
            if row not in shape.hidden_rows and not shape.hidden_columns.issuperset(range(column, last + 1)):
                x0, x1, top = (
                    column * _COLUMN_WIDTH + _PADDING,
                    (last + 1) * _COLUMN_WIDTH - _PADDING,
                    row * _ROW_HEIGHT,
                )
                place = Place(sheet=sheet.title, cell=f"{get_column_letter(column)}{row}")
                lines.setdefault(row, []).append(Token(text, x0, top, x1, top + _FONT_SIZE, place, number))
        return Page(index, sheet.title, list(lines.values()))


def read_workbook(path: Path, vocabulary: Vocabulary) -> Extraction:
    with path.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl remarks on print areas and the like, which we do not read.
        try:
            workbook = _load(stream)
            source = _Sheets(workbook)
        except Exception as error:  # A damaged part surfaces as whatever its parser raises.
            raise InputError("is damaged: its sheets cannot be read. Download or save it again.", path) from error
        with closing(workbook):
            if any(set(text[:2000].lower().split()) >= _TYPED_HEADINGS for text in source.texts):
                return read_typed_csv(path)
            found = find_grids(source, vocabulary)
    notices = [unread_notice(source.sheets[index].title) for index in unread_pages(found, source.texts, vocabulary)]
    metadata = [workbook.properties.creator or "", workbook.properties.title or ""]
    tables = make_tables(found.grids, source.texts, vocabulary)
    return Extraction(tables, notices, find_publisher(source.texts, metadata, vocabulary), len(source.sheets))


def _load(stream: IO[bytes]) -> Any:
    reader = ExcelReader(stream, read_only=True, data_only=True, keep_links=False)
    reader.archive = _LeanArchive(stream)
    reader.read()
    return reader.wb


def _shown_cells(sheet: Any) -> Iterator[_Shown]:
    sheet.reset_dimensions()  # A wrongly declared size would hide rows.
    for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
        value = cell.value
        if isinstance(value, date):
            yield _Shown(cell.row, cell.column, value.isoformat()[:10], None)
        elif isinstance(value, int | float) and not isinstance(value, bool) and isfinite(value):
            yield _Shown(cell.row, cell.column, *_display(value, cell.number_format))
        elif text := " ".join(str(value).split()):
            yield _Shown(cell.row, cell.column, text, None)


def _plain_text(cells: list[_Shown]) -> str:
    lines: dict[int, list[str]] = {}
    for cell in cells:
        lines.setdefault(cell.row, []).append(cell.text)
    return "\n".join(" ".join(line) for line in lines.values())


def _display(value: float, number_format: str) -> tuple[str, Number]:
    """The text that Excel shows, without separators, and the stored number in the unit shown."""
    scale, decimals, percent, dash_for_zero = _read_format(number_format)
    shown = float(f"{value * scale:.15g}")
    if decimals is None:
        decimals = min(max(-int(Decimal(f"{shown:.10g}").as_tuple().exponent), 0), 10)
    text = "-" if dash_for_zero and not value else f"{shown:.{decimals}f}{'%' * percent}"
    return text, Number(shown, 0.5 * 10.0**-decimals, percent)


@lru_cache(maxsize=512)
def _read_format(number_format: str) -> tuple[float, int | None, bool, bool]:
    """How a format scales its number, how many decimals it shows, whether as a percentage, and whether 0 is a dash."""
    sections = number_format.split(";")
    code = _LITERALS.sub("", sections[0])
    dash_for_zero = (
        len(sections) > 2
        and bool(re.search("[-–—]", re.sub(r"_.|\[[^\]]*\]", "", sections[2])))
        and "0" not in _LITERALS.sub("", sections[2])
    )
    digits = re.search(r"[#0?](?:[#0?,]*[#0?])?(?:\.([#0?]*))?(,*)", code)
    if digits is None:
        return 1.0, None, False, dash_for_zero
    scale = (100 if "%" in code else 1) / 1000 ** len(digits[2])
    return scale, len(digits[1] or ""), "%" in sections[0].replace("_%", ""), dash_for_zero


def _shape_of(sheet: Any) -> _Shape:
    """openpyxl gives none of this when it streams a sheet."""
    shape = _Shape({}, set(), set())
    with sheet._get_source() as stream:
        for _, element in iterparse(stream):
            tag, hidden = element.tag.rpartition("}")[2], element.get("hidden") in ("1", "true")
            if tag == "mergeCell" and re.fullmatch(r"[A-Z]{1,3}\d+:[A-Z]{1,3}\d+", element.get("ref", "")):
                first_column, first_row, last_column, _ = range_boundaries(element.get("ref"))
                shape.last_columns[first_row, first_column] = last_column
            elif tag == "row" and hidden:
                shape.hidden_rows.add(int(element.get("r", 0)))
            elif tag == "col" and hidden:
                shape.hidden_columns.update(
                    range(int(element.get("min", 0)), min(int(element.get("max", 0)), _LAST_COLUMN) + 1)
                )
            element.clear()
    return shape
