"""Turns a grid's printed figures into the cells of the table model."""

from collections.abc import Mapping
from itertools import groupby
from statistics import median

from outputfloor.cr6 import BANDS, COLUMNS, RATE_COLUMNS, SUBTOTAL
from outputfloor.extract.bands import ADDITIVE_COLUMNS, combine, outer_bands
from outputfloor.extract.checks.arithmetic import compare_sum
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.figures import is_nil, read_number
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import Number, Token, place_of
from outputfloor.extract.layout.rows import PrintedRow
from outputfloor.extract.model import Cell, Row

_PERCENT = 0.01


def read_rows(grid: Grid, columns: Mapping[str, Column], multipliers: Mapping[str, float] | None = None) -> list[Row]:
    """`multipliers` gives the unit of each column of amounts or counts."""
    numbers = {name: _numbers(name, column, grid) for name, column in columns.items()}
    scales = {name: _rate_scale(name, numbers) for name in columns if name in RATE_COLUMNS} | dict(multipliers or {})
    rows = []
    for printed in filter(None, (*grid.rows, grid.subtotal)):
        cells = {
            name: _cell(name, columns[name].cells[printed], numbers[name], printed, scales.get(name, 1.0))
            for name in COLUMNS
            if name in columns and printed in columns[name].cells
        }
        rows.append(Row(printed.band or SUBTOTAL, cells))
    return rows


def _numbers(name: str, column: Column, grid: Grid) -> dict[PrintedRow, Number]:
    """A rate has no thousands, so it can be read even if it was typed with the wrong decimal mark."""
    numbers = {}
    for row, token in column.cells.items():
        number = column.number(row)
        if number is None and name in RATE_COLUMNS:
            number = read_number(token, ".") or read_number(token, ",")
        if number and (row.band or row is grid.subtotal):
            numbers[row] = number
    return numbers


def _rate_scale(name: str, numbers: Mapping[str, Mapping[PrintedRow, Number]]) -> float:
    """Rates with no percent sign are percentages, unless their size shows them to be fractions."""
    bare = {row: number.value for row, number in numbers[name].items() if number.value and not number.percent}
    if not bare:
        return _PERCENT
    if name == "pd":
        ratios = [value / BANDS[row.band].upper for row, value in bare.items() if row.band]
    elif name == "density":
        eads, rwas = numbers.get("ead", {}), numbers.get("rwa", {})
        ratios = [
            value * eads[row].value / rwas[row].value
            for row, value in bare.items()
            if row in eads and row in rwas and rwas[row].value
        ]
    else:
        ratios = [max(bare.values()) * 4]
    return 1.0 if ratios and 0 < median(ratios) < 5 else _PERCENT


def _cell(name: str, token: Token, numbers: Mapping[PrintedRow, Number], row: PrintedRow, scale: float) -> Cell:
    number = numbers.get(row)
    if is_nil(token):
        if name not in ADDITIVE_COLUMNS:
            return Cell(None, token.text, place_of(token))
        if number is None or not number.value:  # A dash also stands for an amount that rounds to nothing.
            return Cell(
                0.0,
                token.text,
                place_of(token),
                scale * max((other.rounding for other in numbers.values()), default=0.0),
            )
    if number is None or (number.percent and name in ADDITIVE_COLUMNS and row.band is None):
        return Cell(None, token.text, place_of(token))
    if number.percent and name in RATE_COLUMNS:
        scale = _PERCENT
    return Cell(float(f"{number.value * scale:.15g}"), token.text, place_of(token), number.rounding * scale)


def merge_divided_bands(rows: list[Row]) -> list[Row]:
    """A band on several rows is their sum, or else its first with "of which" rows under it. The subtotal says which."""
    runs = [list(run) for _, run in groupby(rows, key=lambda row: row.band)]
    if len(runs) == len(rows) or rows[-1].band != SUBTOTAL:
        return rows
    firsts = [run[0] for run in runs]
    sums = [combine(run, run[0].band) if run[1:] else run[0] for run in runs]
    for merged in (sums, firsts):
        if (summed := compare_sum(outer_bands(merged), rows[-1], "ead")) and summed.holds:
            return merged
    return rows
