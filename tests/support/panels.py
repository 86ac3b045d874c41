"""Warehouses built from invented CR6 tables, with no document to read."""

from datetime import date
from pathlib import Path

from outputfloor.edition.model import Document, Edition
from outputfloor.edition.summary import Summary
from outputfloor.extract.corrections.apply import apply_corrections
from outputfloor.extract.model import Cell, Extraction, Finding, Place, Row, Table
from outputfloor.warehouse import read_panel
from outputfloor.warehouse.database import connect
from outputfloor.warehouse.loading import load_edition_tables, load_extraction
from outputfloor.warehouse.notes import record_notes
from outputfloor.warehouse.schema import run_models

# band: EAD, PD, LGD, RWA
BOOK = {
    "0.00-0.15": (600, 0.001, 0.40, 120),
    "0.75-2.50": (200, 0.015, 0.30, 130),
    "2.50-10.00": (150, 0.05, 0.20, 180),
    "default": (50, 1.0, 0.60, 20),
}
DOUBT = Finding("sum", "failed", "The bands do not add up.")


def table(bands=BOOK, exposure_class="corporate", year=2024, approach="airb", currency="EUR", scale=1, **more):
    rows = []
    for band, (ead, pd, lgd, rwa) in bands.items():
        figures = {
            "ead": (ead and ead * scale, 0.5),
            "pd": (pd, 5e-5),
            "lgd": (lgd, 5e-3),
            "rwa": (rwa and rwa * scale, 0.5),
        }
        cells = {
            name: Cell(value, str(value), Place(page=1), half)
            for name, (value, half) in figures.items()
            if value is not None
        }
        rows.append(Row(band, cells))
    return Table(0, rows, date(year, 12, 31), approach, exposure_class, exposure_class, currency, **more)


def panel_of(folder, documents, **settings):
    """`documents` maps a name such as "north-2024.pdf" to its tables."""
    for tables in documents.values():
        for number, each in enumerate(tables, start=1):
            each.number = number
    listed = tuple(Document(name, Path(name), name, name.split("-")[0]) for name in sorted(documents))
    edition = Edition(folder, "Test", documents=listed, **settings)
    summaries = {name: Summary(tables=len(tables)) for name, tables in documents.items()}
    corrected = apply_corrections(edition.corrections_file, {name: Extraction(documents[name]) for name in documents})
    return build_panel(folder, edition, summaries, corrected)


def build_panel(folder, edition, summaries, corrected):
    database = folder / "warehouse.duckdb"
    database.unlink(missing_ok=True)
    with connect(database, write=True) as connection:
        load_edition_tables(connection, edition, summaries, corrected)
        for name, extraction in corrected.extractions.items():
            load_extraction(connection, name, extraction, corrected.excluded)
        run_models(connection)
        record_notes(connection, edition, summaries)
    return read_panel(database)


def pool(panel, view="all", asset_class="corporate", lender="north", pd_limit=0.025):
    pools = panel.pools.query("view == @view and asset_class == @asset_class and lender == @lender")
    (found,) = pools[pools["pd_limit"].isna() | (pools["pd_limit"] == pd_limit)].to_dict("records")
    return found


def notes(panel, kind):
    return list(panel.panel_notes.query("kind == @kind")["message"])
