"""The rows of CR6 tables that add up to a pool, and its figures as sums over them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from outputfloor.lineage import sums
from outputfloor.lineage.cells import PrintedTable, Record, read_tables, shown_cell
from outputfloor.lineage.sql import sql_notes
from outputfloor.lineage.steps import Note, Step
from outputfloor.warehouse.database import Connection, select
from outputfloor.warehouse.schema import models


class Band(NamedTuple):
    """A band or sub-band of one table. `counted` is its row of counted_rows."""

    table: PrintedTable
    counted: Record

    @property
    def parent(self) -> str:
        return self.counted["parent_band"]


def read_bands(connection: Connection, chosen: str, *parameters: object) -> dict[tuple[str, ...], list[Band]]:
    """By asset class and lender, those of the tables that the query `chosen` lists, as pool_tables does."""
    query = f"""
        SELECT asset_class, lender, counted_rows.*
        FROM ({chosen}) JOIN counted_rows USING (document, table_number) JOIN bands USING (band)
        ORDER BY asset_class, lender, table_number, pd_lower, pd_upper
    """
    tables = read_tables(connection, chosen, *parameters)
    bands: dict[tuple[str, ...], list[Band]] = defaultdict(list)
    for row in select(connection, query, *parameters):
        bands[row["asset_class"], row["lender"]].append(Band(tables[row["document"], row["table_number"]], row))
    return bands


def aggregate(column: str, bands: Sequence[Band]) -> tuple[str, sums.Sum]:
    """In short, and term by term."""

    def cells(name: str) -> list[Step]:
        return [_counted(band, name) for band in bands]

    if column in ("ead", "rwa"):
        return f"Σ {column}", sums.added(cells(column))
    if column == "on_balance":
        printed = [step for step in cells(column) if step.value is not None]
        return "Σ on_balance", sums.added(printed) if printed else sums.divided([], [])
    if column == "pool_rw_irb":
        return "Σ rwa / Σ ead", sums.divided(cells("rwa"), cells("ead"))
    return f"Σ({column} × ead) / Σ ead", sums.weighted(cells("ead"), cells(column))


def _counted(band: Band, column: str) -> Step:
    """The cell, or what the warehouse puts in place of a blank one."""
    cell, value = band.table.cell(band.counted["band"], column), band.counted[column]
    if cell.value is not None or value is None:
        return cell
    reason = Note("method", f"A blank cell is filled in. {models()['counted_rows'].columns[column]}")
    notes = (*cell.notes, reason, *sql_notes("counted_rows", column))
    return Step(cell.name, value, shown_cell(value, column), cell.meaning, notes=notes, source=cell.source)
