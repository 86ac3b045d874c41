"""What we take from a workbook's XML ourselves, since openpyxl is slow at it or does not give it."""

import posixpath
import re
from functools import partial
from shutil import copyfileobj
from typing import IO, NamedTuple
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse  # type: ignore[import-untyped]
from openpyxl.utils import range_boundaries

_NAMED_THINGS = re.compile(rb"<(cellStyleXfs|cellStyles|definedNames)[ >].*</\1>", re.DOTALL)
_EMPTY_CELL_OR_ROW = re.compile(
    rb'<(?:c|row) r="\w+"[^<>]*/>(?!<(?:c|row)\b(?! r=))'
)  # Unless the next counts from it.
_LAST_COLUMN = 16_384
_CHUNK = 2**20


class Shape(NamedTuple):
    """`last_columns` gives the end of each merged cell, by its first row and column."""

    last_columns: dict[tuple[int, int], int]
    hidden_rows: set[int]
    hidden_columns: set[int]


def write_lean_copy(archive: ZipFile, copy: IO[bytes]) -> None:
    """Without named styles, named ranges and empty cells. Old workbooks gather them by the million."""
    with ZipFile(copy, "w") as lean:
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as part, lean.open(name, "w") as lean_part:
                if name in ("xl/styles.xml", "xl/workbook.xml"):
                    lean_part.write(_NAMED_THINGS.sub(b"", part.read()))
                elif name.startswith("xl/worksheets/"):
                    for chunk in iter(partial(part.read, _CHUNK), b""):
                        lean_part.write(_EMPTY_CELL_OR_ROW.sub(b"", chunk))
                else:
                    copyfileobj(part, lean_part)


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The name of each sheet, and that of its part of the archive."""
    targets = {link.get("Id"): link.get("Target") for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    return {
        sheet.get("name"): posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and (target := targets.get(link))
    }


def shape_of(archive: ZipFile, part: str) -> Shape:
    shape = Shape({}, set(), set())
    with archive.open(part) as stream:
        for _, element in iterparse(stream):
            tag, hidden = element.tag.rpartition("}")[2], element.get("hidden") in ("1", "true")
            if tag == "mergeCell" and re.fullmatch(r"[A-Z]{1,3}\d+:[A-Z]{1,3}\d+", element.get("ref", "")):
                first_column, first_row, last_column, _ = range_boundaries(element.get("ref"))
                shape.last_columns[first_row, first_column] = last_column
            elif tag == "row" and hidden:
                shape.hidden_rows.add(int(element.get("r", 0)))
            elif tag == "col" and hidden:
                first, last = int(element.get("min", 0)), int(element.get("max", 0))
                shape.hidden_columns.update(range(first, min(last, _LAST_COLUMN) + 1))
            element.clear()
    return shape
