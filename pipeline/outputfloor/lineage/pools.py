"""What the warehouse hands to the study, each figure explained down to its cells or its publication."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from outputfloor.files.csv_output import field
from outputfloor.lineage import sums
from outputfloor.lineage.cells import PrintedTable, Record, cell_name, correction_note, read_tables, shown_cell
from outputfloor.lineage.sql import sql_notes
from outputfloor.lineage.steps import Note, Owner, Source, Step, shown
from outputfloor.study import METRICS
from outputfloor.study.switching import MARGINS
from outputfloor.warehouse.database import Connection, select
from outputfloor.warehouse.schema import models

_FIGURE_OF_MARGIN = {margin: figure for figure, margin in MARGINS.items()}
# Each of the pools' overrides and published weights, and the figure that it stands in for.
_STAND_INS = {"override_rw_sa": "pool_rw_sa", "override_n": "n", "override_maturity": "maturity"}
_LIKE = _STAND_INS | _FIGURE_OF_MARGIN | {"given_rw_sa": "pool_rw_sa"}

_COUNTED_ROWS = """
    SELECT asset_class, lender, counted_rows.*
    FROM pool_tables JOIN counted_rows USING (document, table_number) JOIN bands USING (band)
    ORDER BY asset_class, lender, table_number, pd_lower, pd_upper
"""
# Corrections that keep a table out of a pool leave no cell in it to carry them.
_REMOVALS = """
    SELECT asset_class, lender, corrections.*
    FROM corrections
    JOIN printed_tables AS printed USING (document, table_number)
    JOIN panel_entries AS entry USING (document)
    JOIN asset_classes USING (asset_class)
    ANTI JOIN pool_tables USING (asset_class, document, table_number)
    WHERE band IS NULL
        AND (printed.exposure_class = asset_classes.exposure_class
            OR (column_name = 'exposure_class' AND corrections.expected = asset_classes.exposure_class))
        AND (printed.reference_date = entry.reference_date OR column_name = 'reference_date')
    ORDER BY line
"""
_DOUBTS = """
    SELECT asset_classes.asset_class, lender, message
    FROM panel_notes AS note
    JOIN asset_classes ON asset_classes.asset_class = coalesce(note.asset_class, asset_classes.asset_class)
    WHERE kind IN ('warning', 'stale', 'jump')
    ORDER BY ALL
"""


class _Row(NamedTuple):
    table: PrintedTable
    counted: Record


class Pools:
    """Reads all that it needs at once, so that the database need not stay open."""

    def __init__(self, connection: Connection) -> None:
        self._pools = {
            (Owner(pool["asset_class"], pool["lender"], pool["view"]), pool["pd_limit"]): pool
            for pool in select(connection, "FROM pools")
        }
        views = select(connection, "FROM views")
        self._in_view = {(member["view"], member["pd_limit"], member["parent_band"]) for member in views}
        tables = read_tables(connection, "FROM pool_tables")
        self._rows = _by_portfolio(
            connection, _COUNTED_ROWS, lambda row: _Row(tables[row["document"], row["table_number"]], row)
        )
        self._overrides = _by_portfolio(connection, "FROM overrides", _override_note)
        self._remarks = _by_portfolio(connection, "FROM carry_forward", _carry_forward_note)
        for query, note in ((_REMOVALS, correction_note), (_DOUBTS, lambda doubt: Note("warning", doubt["message"]))):
            for portfolio, notes in _by_portfolio(connection, query, note).items():
                self._remarks[portfolio] += notes
        self._set_aside = select(connection, "FROM panel_notes WHERE kind = 'left_out' ORDER BY ALL")
        self.figure = cache(self._figure)
        self.band_ead = cache(self._band_ead)

    def set_aside(self, asset_class: str) -> list[Note]:
        """Why portfolios of this class did not enter the panel at all."""
        return [Note("left out", note["message"]) for note in self._set_aside if note["asset_class"] == asset_class]

    def _figure(self, owner: Owner, column: str, pd_limit: Step | None = None) -> Step:
        """A column of the table pools. `pd_limit` is the scenario's rule, for the top part."""
        pool = self._pools.get((owner, pd_limit and pd_limit.value))
        metric = METRICS[_LIKE.get(column, column)]
        value = pool[column] if pool else None
        meaning = models()["pools"].columns[column].rstrip(".") if column in _LIKE else metric.meaning
        step = Step(column, value, shown(value, metric.unit), meaning, owner)
        if column in _FIGURE_OF_MARGIN:
            step.meaning = f"The most that rounding can have moved {_FIGURE_OF_MARGIN[column]}"
        if pool is None:
            step.notes = (Note("not available", "The pool has no PD bands, so it has no top part at this limit."),)
        elif column in _STAND_INS:
            step.meaning, step.notes = f"{metric.meaning}, as the edition sets it", tuple(self._overrides[owner[:2]])
        elif pool["origin"] == "published":
            step.notes = tuple(self._remarks[owner[:2]])
            citation = pool["source"] or "The edition's file of pools"
            step.source = None if value is None else Source(citation, column, field(value), owner=owner)
        elif column != "given_rw_sa":
            self._explain_sum(step, owner, pd_limit)
        return step

    def _explain_sum(self, step: Step, owner: Owner, pd_limit: Step | None) -> None:
        column = step.name
        step.notes = (
            *sql_notes("pools" if column == "ead_share" else "disclosed_pools", column),
            *self._remarks[owner[:2]],
        )
        if column in _FIGURE_OF_MARGIN:
            step.formula, step.inputs = "rounding({0})", [self.figure(owner, _FIGURE_OF_MARGIN[column], pd_limit)]
            return
        if column == "ead_share":
            whole = self.figure(owner._replace(view="all"), "ead", None)
            step.summary, worked = (
                "ead / ead of all bands",
                sums.divided([self.figure(owner, "ead", pd_limit)], [whole]),
            )
        else:
            limit = pd_limit and pd_limit.value
            rows = [
                row for row in self._rows[owner[:2]] if (owner.view, limit, row.counted["parent_band"]) in self._in_view
            ]
            step.summary, worked = _aggregate(column, rows)
        worked.explain(step)
        if pd_limit and column != "ead_share":
            step.summary += f", over the bands of PD below {pd_limit.text}"
            step.inputs = [*step.inputs, pd_limit]

    def _band_ead(self, asset_class: str, lender: str, band: str, value: float | None) -> Step:
        """`value` is the one that the study took from the table pool_bands."""
        rows = self._rows[asset_class, lender]
        step = Step(cell_name(band, "ead"), value, shown_cell(value, "ead"), "The band's exposure at default")
        step.notes = (*sql_notes("pool_bands", "ead"), *self._remarks[asset_class, lender])
        if rows:
            sums.added([_counted(row, "ead") for row in rows if row.counted["parent_band"] == band]).explain(step)
        return step


def _aggregate(column: str, rows: list[_Row]) -> tuple[str, sums.Sum]:
    def cells(name: str) -> list[Step]:
        return [_counted(row, name) for row in rows]

    if column == "ead":
        return "Σ ead", sums.added(cells("ead"))
    if column == "on_balance":
        printed = [step for step in cells(column) if step.value is not None]
        return "Σ on_balance", sums.added(printed) if printed else sums.divided([], [])
    if column == "pool_rw_irb":
        return "Σ rwa / Σ ead", sums.divided(cells("rwa"), cells("ead"))
    return f"Σ({column} × ead) / Σ ead", sums.weighted(cells("ead"), cells(column))


def _counted(row: _Row, column: str) -> Step:
    """The cell, or what the warehouse puts in place of a blank one."""
    cell, value = row.table.cell(row.counted["band"], column), row.counted[column]
    if cell.value is not None or value is None:
        return cell
    reason = Note("method", f"A blank cell is filled in. {models()['counted_rows'].columns[column]}")
    notes = (*cell.notes, reason, *sql_notes("counted_rows", column))
    return Step(cell.name, value, shown_cell(value, column), cell.meaning, notes=notes, source=cell.source)


def _by_portfolio(
    connection: Connection, query: str, make: Callable[[Record], Any]
) -> defaultdict[tuple[str, ...], list[Any]]:
    found: defaultdict[tuple[str, ...], list[Any]] = defaultdict(list)
    for record in select(connection, query):
        found[record["asset_class"], record["lender"]].append(make(record))
    return found


def _override_note(override: Record) -> Note:
    return Note("override", f"{override['lender']}, {override['asset_class']}: {override['reason']}", "edition.toml")


def _carry_forward_note(entry: Record) -> Note:
    text = f"{entry['lender']}, {entry['asset_class']} is taken from {entry['from_date']}: {entry['reason']}"
    return Note("carried forward", text, "edition.toml")
