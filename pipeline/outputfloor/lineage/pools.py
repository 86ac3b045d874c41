"""What the warehouse hands to the study, each figure explained down to its cells or its publication."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any

from outputfloor.files.csv_output import field
from outputfloor.lineage import sums
from outputfloor.lineage.bands import Band, aggregate, read_bands
from outputfloor.lineage.cells import Record, cell_name, correction_note, shown_cell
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
_BAND_FIGURES = {"ead": "exposure at default", "rwa": "RWA", "pd": "PD", "lgd": "LGD", "maturity": "maturity in years"}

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


class Pools:
    """Reads all that it needs at once, so that the database need not stay open."""

    def __init__(self, connection: Connection) -> None:
        self._pools = {
            (Owner(pool["asset_class"], pool["lender"], pool["view"]), pool["pd_limit"]): pool
            for pool in select(connection, "FROM pools")
        }
        views = select(connection, "FROM views")
        self._in_view = {(member["view"], member["pd_limit"], member["parent_band"]) for member in views}
        self._bands = read_bands(connection, "FROM pool_tables")
        self._pool_bands = {
            (row["asset_class"], row["lender"], row["band"]): row for row in select(connection, "FROM pool_bands")
        }
        self._overrides = _by_portfolio(connection, "FROM overrides", _override_note)
        self._remarks = _by_portfolio(connection, "FROM carry_forward", _carry_forward_note)
        for query, note in ((_REMOVALS, correction_note), (_DOUBTS, lambda doubt: Note("warning", doubt["message"]))):
            for portfolio, notes in _by_portfolio(connection, query, note).items():
                self._remarks[portfolio] += notes
        self._set_aside = select(connection, "FROM panel_notes WHERE kind = 'left_out' ORDER BY ALL")
        self.figure = cache(self._figure)
        self.band = cache(self._band)

    def set_aside(self, asset_class: str) -> list[Note]:
        """Why portfolios of this class did not enter the panel at all."""
        return [Note("left out", note["message"]) for note in self._set_aside if note["asset_class"] == asset_class]

    def in_view(self, bands: list[Band], view: str, pd_limit: float | None) -> list[Band]:
        return [band for band in bands if (view, pd_limit, band.parent) in self._in_view]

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
            bands = self.in_view(self._bands[owner[:2]], owner.view, pd_limit.value if pd_limit else None)
            step.summary, worked = aggregate(column, bands)
        worked.explain(step)
        if pd_limit and column != "ead_share":
            step.summary += f", over the bands of PD below {pd_limit.text}"
            step.inputs = [*step.inputs, pd_limit]

    def _band(self, asset_class: str, lender: str, band: str, column: str) -> Step:
        """A column of the table pool_bands. A band that the bank leaves out is empty."""
        bands = self._bands.get((asset_class, lender))
        value = self._pool_bands.get((asset_class, lender, band), {"ead": 0.0 if bands else None}).get(column)
        meaning = f"The band's {_BAND_FIGURES[column]}"
        step = Step(cell_name(band, column), value, shown_cell(value, column), meaning)
        step.notes = (*sql_notes("pool_bands", column), *self._remarks[asset_class, lender])
        if bands:
            aggregate(column, [each for each in bands if each.parent == band])[1].explain(step)
        return step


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
