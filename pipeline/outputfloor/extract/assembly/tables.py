"""Makes tables of the grids in a PDF or a workbook."""

from collections.abc import Iterator, Mapping, Sequence

from outputfloor.cr6 import AMOUNT_COLUMNS
from outputfloor.extract.assembly.cells import merge_divided_bands, read_rows
from outputfloor.extract.assembly.doubts import reading_doubts
from outputfloor.extract.assembly.naming import Named, name_columns
from outputfloor.extract.bands import add_parent_bands
from outputfloor.extract.checks.amounts import doubt_about_obligors, doubt_about_size, is_surely_in_whole_units
from outputfloor.extract.labels.labeller import Labels, label_grids
from outputfloor.extract.labels.overlaps import mark_overlaps
from outputfloor.extract.labels.units import TableUnit
from outputfloor.extract.language.units import UnitReader
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.model import Finding, Table


def make_tables(grids: Sequence[Grid], texts: Sequence[str], vocabulary: Vocabulary) -> list[Table]:
    if not grids:
        return []
    named = name_columns(grids)
    labels = label_grids(grids, texts, vocabulary)
    if not any(own.unit.is_printed for own in labels) and any(map(_is_in_whole_units, grids, named, labels)):
        labels = [own._replace(unit=own.unit._replace(multiplier=1.0)) for own in labels]
    units = UnitReader(vocabulary)
    tables = [_table(number, *each, units) for number, each in enumerate(zip(grids, named, labels, strict=True), 1)]
    mark_overlaps(tables, vocabulary, {number: own.entity for number, own in enumerate(labels, 1) if own.entity})
    return tables


def _is_in_whole_units(grid: Grid, named: Named, labels: Labels) -> bool:
    rows = read_rows(grid, named.columns)
    return is_surely_in_whole_units(max(row.value("ead") or 0.0 for row in rows), labels.unit.currency)


def _table(number: int, grid: Grid, named: Named, labels: Labels, units: UnitReader) -> Table:
    columns, findings = named
    rows = merge_divided_bands(read_rows(grid, columns, _multipliers(columns, labels.unit, units)))
    table = Table(
        number,
        add_parent_bands(rows),
        labels.reference_date,
        labels.approach,
        labels.exposure_class,
        labels.class_label,
        labels.unit.currency,
        labels.unit.multiplier or 1.0,
    )
    table.findings = [*findings, *labels.doubts, *_unit_doubts(table, labels.unit), *reading_doubts(grid, rows)]
    return table


def _multipliers(columns: Mapping[str, Column], unit: TableUnit, units: UnitReader) -> dict[str, float]:
    own = {name: units.own_multiplier(name, column.heading) for name, column in columns.items()}
    return dict.fromkeys(AMOUNT_COLUMNS, unit.multiplier or 1.0) | {name: each for name, each in own.items() if each}


def _unit_doubts(table: Table, unit: TableUnit) -> Iterator[Finding]:
    if unit.multiplier is None:
        yield Finding("multiplier", "failed", "No unit (thousands, millions) was found, so amounts are as printed.")
    elif doubt := doubt_about_size(table) or (None if unit.is_printed else doubt_about_obligors(table)):
        yield Finding("multiplier", "failed", f"{doubt}: the unit is in doubt.")
