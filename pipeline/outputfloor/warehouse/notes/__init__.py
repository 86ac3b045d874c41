"""What a reader must know about the panel, worked out from the warehouse and stored there as panel_notes."""

from collections.abc import Mapping

from outputfloor.edition.identity import doubts
from outputfloor.edition.model import Edition
from outputfloor.edition.summary import Summary
from outputfloor.warehouse.database import Connection, insert
from outputfloor.warehouse.notes.coverage import coverage_notes
from outputfloor.warehouse.notes.history import history_notes
from outputfloor.warehouse.notes.note import PanelNote
from outputfloor.warehouse.notes.pools import pool_notes


def record_notes(connection: Connection, edition: Edition, summaries: Mapping[str, Summary]) -> list[PanelNote]:
    notes = [
        *(PanelNote("left_out", str(file)) for file in edition.unused_files),
        *(PanelNote("warning", doubt) for doubt in doubts(edition, summaries)),
        *coverage_notes(connection),
        *pool_notes(connection),
        *history_notes(connection),
    ]
    connection.execute("DELETE FROM panel_notes")
    insert(connection, "panel_notes", [note._asdict() for note in notes])
    return notes
