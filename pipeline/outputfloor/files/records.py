"""Tables that people saved, as CSV or as a workbook: the one place that finds their header and reads their cells."""

import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from functools import cached_property, partial
from itertools import islice
from math import isfinite
from pathlib import Path
from typing import NamedTuple, TypeVar

from outputfloor.errors import InputError
from outputfloor.files import values
from outputfloor.files.csv_output import revive
from outputfloor.files.grids import Grid, NumberedRow, grids
from outputfloor.files.text import read_bytes
from outputfloor.files.values import DecimalMark
from outputfloor.wording import plural

Value = TypeVar("Value")

EVERY_LINE = range(sys.maxsize)
_HEADER_WITHIN_ROWS = 100
_PLAIN_NUMBERS = {mark: re.compile(rf"[-+0-9eE%\0{mark or ''}]*") for mark in (".", ",", None)}


@dataclass(frozen=True)
class Records:
    """Rows of text under a header. A column is named as the program spells it; one that the file lacks is all gaps.

    `header` is as written. Every row is as long as the header, and `lines` has its line or row number.
    In a tolerant reading a cell that does not parse is None, and `faults` has the cause by (index, column).
    """

    file: str | Path
    sheet: str | None
    header: list[str]
    positions: dict[str, int]
    mark: DecimalMark | None
    rows: list[list[str]]
    lines: list[int]
    faults: dict[tuple[int, str | None], str]
    tolerant: bool

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def columns(self) -> list[tuple[str, ...]]:
        """The same text as `rows`, column by column."""
        return list(zip(*self.rows, strict=True))

    def has(self, column: str) -> bool:
        return column in self.positions

    def error(self, index: int, column: str | None, cause: str) -> InputError:
        place = _place(self.sheet, self.lines[index])
        return InputError(cause, self.file, f"{place}, column {column}" if column else place)

    def text(self, index: int, column: str) -> str:
        return revive(self._cell(index, column).strip())

    def decimal(self, index: int, column: str) -> Decimal | None:
        """The number with the digits that were typed, from which its rounding can be told."""
        try:
            return self._parse_number(column, self._cell(index, column))
        except ValueError as error:
            raise self.error(index, column, str(error)) from None

    def texts(self, column: str) -> list[str]:
        return [revive(cell.strip()) for cell in self._cells(column)]

    def numbers(self, column: str) -> list[float | None]:
        if not self.has(column):
            return [None] * len(self)
        if (plain := self._plain_numbers(column)) is not None:
            return plain
        numbers = self.parsed(column, partial(self._parse_number, column))
        return [None if number is None else float(number) for number in numbers]

    def bare(self, column: str) -> list[bool]:
        """For each cell, whether neither it nor the header has a percent sign."""
        in_percent = self._in_percent(column)
        return [not in_percent and "%" not in cell for cell in self._cells(column)]

    def flags(self, column: str) -> list[bool | None]:
        return self.parsed(column, values.parse_flag)

    def dates(self, column: str) -> list[date | None]:
        """One date that can only be day first, or only month first, settles the others of its column."""
        orders = {values.puts_day_first(cell) for cell in set(self._cells(column))} - {None}
        return self.parsed(column, partial(values.parse_date, day_first=orders.pop() if len(orders) == 1 else None))

    def parsed(self, column: str, parse: Callable[[str], Value]) -> list[Value | None]:
        """Applies `parse` once to each distinct text. Its ValueError is a fault of every line that has the text."""
        cells = self._cells(column)
        # A workbook's number 1.234 and its text "1.234" are equal as strings, yet may mean different things.
        keys: Sequence[object] = cells if self.sheet is None else [(type(cell), cell) for cell in cells]
        meanings, causes = {}, {}
        for key, cell in dict(zip(keys, cells, strict=True)).items():
            try:
                meanings[key] = parse(cell)
            except ValueError as error:
                causes[key] = str(error)
        for index, key in enumerate(keys) if causes else ():
            if key in causes:
                self.add_fault(index, column, causes[key])
        return list(map(meanings.get, keys))

    def parse(self, index: int, column: str, parse: Callable[[str], Value]) -> Value:
        """Applies `parse` to one cell. Its ValueError becomes an InputError."""
        try:
            return parse(self.text(index, column))
        except ValueError as error:
            raise self.error(index, column, str(error)) from None

    def add_fault(self, index: int, column: str | None, cause: str) -> None:
        if not self.tolerant:
            raise self.error(index, column, cause)
        self.faults[index, column] = cause

    def _plain_numbers(self, column: str) -> list[float | None] | None:
        """The column, if `float` can read all of it, which is far faster than the full parser."""
        text = "\0".join([*self._cells(column), ""]).replace(" %", "%").replace("\u00a0%", "%")
        if self.sheet is not None or not _PLAIN_NUMBERS[self.mark].fullmatch(text):
            return None
        cells = text.replace(",", ".").replace("%\0", "\0" if self._in_percent(column) else "e-2\0").split("\0")[:-1]
        if self._in_percent(column):
            cells = [cell and f"{cell}e-2" for cell in cells]
        with suppress(ValueError):
            numbers = [float(cell) if cell else None for cell in cells]
            return numbers if isfinite(sum(filter(None, numbers))) else None
        return None

    def _cell(self, index: int, column: str) -> str:
        return self.rows[index][self.positions[column]] if self.has(column) else ""

    def _cells(self, column: str) -> Sequence[str]:
        return self.columns[self.positions[column]] if self.has(column) and self.rows else [""] * len(self)

    def _in_percent(self, column: str) -> bool:
        return self.has(column) and "%" in self.header[self.positions[column]]

    def _parse_number(self, column: str, text: str) -> Decimal | None:
        number = values.parse_number(text, self.mark)
        return number.scaleb(-2) if number is not None and self._in_percent(column) and "%" not in text else number


def read_records(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    numeric: Sequence[str] = (),
    content: bytes | None = None,
    unheaded: Sequence[str] = (),
) -> Records:
    """The whole table. The `numeric` columns, which need not be listed again as optional, decide the decimal mark.

    With `content`, such as a member of an archive, `path` only names it. `unheaded` are the columns of a file that
    has no header, if it may have none.
    """
    return next(stream_records(path, required, optional, numeric, batch_size=None, content=content, unheaded=unheaded))


def stream_records(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    numeric: Sequence[str] = (),
    batch_size: int | None = 20_000,
    *,
    aliases: Mapping[str, str] | None = None,
    tolerant: bool = False,
    content: bytes | None = None,
    lines: range = EVERY_LINE,
    unheaded: Sequence[str] = (),
) -> Iterator[Records]:
    """The table in batches, of which there is always one, if only an empty one.

    `aliases` maps headings to columns. Only rows that start on one of `lines` are given.
    """
    names = {column: column for column in (*required, *optional, *numeric)} | dict(aliases or {})
    candidates = grids(read_bytes(path) if content is None else content, path)
    header = _find_header(candidates, required, names, unheaded, path)
    mark = _decimal_mark(header, numeric)
    body = _body(header, lines)
    batch = list(islice(body, batch_size))
    while True:
        rows, numbers = [row for _, row in batch], [line for line, _ in batch]
        records = Records(path, header.grid.sheet, header.cells, header.positions, mark, rows, numbers, {}, tolerant)
        _cut_long_rows(records, header.grid.separator)
        yield records
        if not (batch := list(islice(body, batch_size))):
            return


def _cut_long_rows(records: Records, separator: str | None) -> None:
    width = len(records.header)
    hint = f" Put quotes round any value that holds '{separator}'." if separator else ""
    for index, row in enumerate(records.rows) if max(map(len, records.rows), default=0) > width else ():
        if len(row) > width:
            records.add_fault(index, None, f"has more values than the header's {width} columns.{hint}")
            del row[width:]


class _Header(NamedTuple):
    grid: Grid
    line: int
    cells: list[str]
    positions: dict[str, int]


def _key(name: str) -> str:
    return re.sub(r"[\W_]|\bin ?%", "", values.fold(name))


def _place(sheet: str | None, line: int) -> str:
    return f"line {line}" if sheet is None else f"sheet {sheet}, row {line}"


def _find_header(
    candidates: list[Grid], required: Sequence[str], names: dict[str, str], unheaded: Sequence[str], file: Path
) -> _Header:
    """The first row that names every required column, under the separator or on the sheet that has one."""
    columns = {_key(name): column for name, column in names.items()}
    rows = [header for grid in candidates for header in _possible_headers(grid, columns)]
    if not rows:
        raise InputError(f"is empty. It needs a header with the columns {', '.join(required)}.", file)
    widest = max(rows, key=lambda row: len(row.cells))
    if len(widest.cells) == len(unheaded) and not any(row.positions for row in rows):
        return _Header(widest.grid, 0, list(unheaded), {column: at for at, column in enumerate(unheaded)})
    complete = [row for row in rows if row.positions and all(column in row.positions for column in required)]
    if not complete:
        raise _missing_columns(max(rows, key=lambda row: len(row.positions)), required, file)
    if len(sheets := dict.fromkeys(str(row.grid.sheet) for row in complete)) > 1:
        raise InputError(f"has this table on several sheets ({', '.join(sheets)}). Keep one, or hide the rest.", file)
    header = max(complete, key=lambda row: len(row.positions))
    named = [columns.get(_key(cell)) for cell in header.cells]
    if twice := [column for column in header.positions if named.count(column) > 1]:
        raise InputError(f"the column {twice[0]} appears twice.", file, _place(header.grid.sheet, header.line))
    return header


def _possible_headers(grid: Grid, columns: dict[str, str]) -> Iterator[_Header]:
    found = False
    try:
        for line, row in islice(grid.rows(), _HEADER_WITHIN_ROWS):
            cells = [cell.strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                found = True
                keys = enumerate(_key(cell[:100]) for cell in cells)
                yield _Header(grid, line, cells, {columns[key]: position for position, key in keys if key in columns})
    except InputError:
        # Under the wrong separator, sound quoting looks broken. Under the right one, the body reports the fault.
        if not found and grid.separator in (None, ","):
            raise


def _missing_columns(nearest: _Header, required: Sequence[str], file: str | Path) -> InputError:
    if not nearest.positions:
        return InputError(f"has no header. It needs a row that names the columns {', '.join(required)}.", file)
    missing = [column for column in required if column not in nearest.positions]
    spare = {_key(cell): cell for at, cell in enumerate(nearest.cells) if at not in nearest.positions.values()}
    hints = "".join(
        f" Is '{spare[key]}' meant to be {column}?"
        for column in missing
        for key in get_close_matches(_key(column), spare, n=1)
    )
    cause = f"the header lacks the {plural(len(missing), 'column')} {', '.join(missing)}.{hints}"
    return InputError(cause, file, _place(nearest.grid.sheet, nearest.line))


def _body(header: _Header, lines: range = EVERY_LINE) -> Iterator[NumberedRow]:
    """The rows that hold something, each as long as the header unless it has values beyond it."""
    width, first, stop = len(header.cells), max(header.line + 1, lines.start), lines.stop
    for line, row in header.grid.rows():
        if line >= stop:
            return
        if line < first or not any(map(str.strip, row)):
            continue
        if len(row) != width and not "".join(row[width:]).strip():
            row = row[:width] + [""] * (width - len(row))
        if row != header.cells:
            yield line, row


def _decimal_mark(header: _Header, numeric: Sequence[str]) -> DecimalMark | None:
    """The first number that can be read in only one way decides for the file."""
    positions = [header.positions[column] for column in numeric if column in header.positions]
    commas_seen = False
    for _, row in _body(header) if positions else ():
        for position in positions:
            if mark := values.decimal_mark(row[position]):
                return mark
            commas_seen = commas_seen or "," in row[position]
    # A program that separates values with commas writes decimal points.
    return "." if header.grid.separator == "," and not commas_seen else None
