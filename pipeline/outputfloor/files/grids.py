"""A CSV file or a workbook as numbered rows of text, before anything is known of its header."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import Any

from outputfloor.errors import InputError
from outputfloor.files.archives import open_archive
from outputfloor.files.text import decode
from outputfloor.files.values import StoredNumber

NumberedRow = tuple[int, list[str]]

_SEPARATORS = ",;\t|"
_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Grid:
    """One way to see a file as a table: a sheet of a workbook, or a text file split at one separator."""

    rows: Callable[[], Iterator[NumberedRow]]
    sheet: str | None = None
    separator: str | None = None


def grids(data: bytes, file: str | Path) -> list[Grid]:
    """The content decides what the file is, since names mislead."""
    if data.startswith(_OLD_EXCEL_SIGNATURE):
        raise InputError("is an old or password-protected Excel file. Save it as .xlsx or CSV, with no password.", file)
    if data.startswith(b"PK\x03\x04"):
        return _sheets(data, file)
    text = decode(data, file)
    lines = text.split("\n")
    separators = _SEPARATORS
    if declared := re.match(r'"?sep=(.)', lines[0], re.IGNORECASE):
        separators, lines[0] = declared[1], ""
    unquoted = '"' not in text and "\n " not in text
    return [
        Grid(
            partial(_split_rows, lines, separator)
            if unquoted and f"{separator} " not in text
            else partial(_text_rows, lines, separator, file),
            separator=separator,
        )
        for separator in separators
    ]


def _split_rows(lines: list[str], separator: str) -> Iterator[NumberedRow]:
    """With no quotation marks or padding, this gives what `csv` would, in half the time."""
    return enumerate(map(str.split, lines, repeat(separator)), 1)


def _text_rows(lines: list[str], separator: str, file: str | Path) -> Iterator[NumberedRow]:
    split = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    reader = split(line + "\n" for line in lines)
    start = 0
    try:
        for row in reader:
            if reader.line_num > start + 1:
                # A stray quotation mark would otherwise swallow the lines after it without a word.
                list(split(lines[start : reader.line_num], strict=True))
            yield start + 1, row
            start = reader.line_num
    except csv.Error as error:
        cause = f"a quotation mark is not closed, or the text is not CSV ({error})."
        raise InputError(cause, file, f"line {start + 1}") from error


def _sheets(data: bytes, file: str | Path) -> list[Grid]:
    import openpyxl

    with open_archive(io.BytesIO(data), file) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("is a zip archive but not an Excel workbook. Save it as .xlsx or CSV.", file)
    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        raise InputError(f"is a damaged workbook ({error}).", file) from error
    visible = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
    return [Grid(partial(_sheet_rows, sheet, file), sheet=sheet.title) for sheet in visible]


def _sheet_rows(sheet: Any, file: str | Path) -> Iterator[NumberedRow]:
    sheet.reset_dimensions()
    try:
        for number, cells in enumerate(sheet.iter_rows(), 1):
            yield number, [_cell_text(cell) for cell in cells]
    except Exception as error:
        raise InputError(f"is a damaged workbook ({error}).", file, f"sheet {sheet.title}") from error


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Fifteen digits are all that a spreadsheet shows; the rest is binary noise.
        number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
        is_percent = "%" in re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format or "")
        return StoredNumber(f"{number.scaleb(2):f}%" if is_percent else f"{number:f}")
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)
