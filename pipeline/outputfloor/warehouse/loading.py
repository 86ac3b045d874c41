"""Fills the input tables of a new warehouse from an edition and its corrected CR6 tables."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from outputfloor.cr6 import BANDS
from outputfloor.edition.model import Document, Edition, Lender
from outputfloor.edition.published_pools import read_published_pools
from outputfloor.edition.summary import Summary
from outputfloor.extract.corrections.apply import Corrected
from outputfloor.extract.corrections.file import Correction
from outputfloor.extract.export import table_page
from outputfloor.extract.model import Extraction, Table
from outputfloor.portfolios import ASSET_CLASSES
from outputfloor.warehouse.database import Connection, insert
from outputfloor.warehouse.schema import create_input_tables

Row = dict[str, Any]


def load_edition_tables(
    connection: Connection, edition: Edition, summaries: Mapping[str, Summary], corrected: Corrected
) -> None:
    """Everything but the CR6 tables themselves, which `load_extraction` adds a document at a time."""
    create_input_tables(connection)
    published = read_published_pools(edition)
    tables: dict[str, list[Row]] = {
        "settings": [{name: getattr(edition, name) for name in ("reference_date", "exact_date", "approach")}],
        "bands": [dict(zip(("band", "pd_lower", "pd_upper", "parent"), band, strict=True)) for band in BANDS.values()],
        "asset_classes": [
            {"asset_class": asset_class, "exposure_class": exposure_class, "position": position}
            for position, (asset_class, exposure_class) in enumerate(ASSET_CLASSES.items())
        ],
        "lenders": _lenders(edition, published),
        "documents": [_document(document, summaries[document.name]) for document in edition.documents],
        "corrections": list(map(_correction, corrected.applied)),
        "overrides": [asdict(override) for override in edition.overrides],
        "carry_forward": [asdict(entry) for entry in edition.carry_forward],
        "published_pools": published,
    }
    for table, rows in tables.items():
        insert(connection, table, rows)


def load_extraction(
    connection: Connection, document: str, extraction: Extraction, excluded: Mapping[tuple[str, int], str]
) -> None:
    tables = extraction.tables
    insert(connection, "printed_tables", [_labels(document, table, excluded) for table in tables])
    insert(connection, "cr6_cells", [cell for table in tables for cell in _cells(document, table)])
    insert(connection, "findings", list(_findings(document, extraction)))


def _lenders(edition: Edition, published: list[Row]) -> list[Row]:
    lenders = {lender.name: lender for lender in edition.lenders}
    unlisted = {document.lender for document in edition.documents} | {pool["lender"] for pool in published}
    lenders |= {
        name: Lender(name) for name in sorted(unlisted - set(lenders), key=lambda name: (name.casefold(), name))
    }
    return [
        {
            "lender": name,
            "country": each.country,
            "segment": each.segment,
            "asset_classes": list(each.asset_classes),
            "listed": each in edition.lenders,
            "position": position,
        }
        for position, (name, each) in enumerate(lenders.items())
    ]


def _document(document: Document, summary: Summary) -> Row:
    return {
        "document": document.name,
        **{name: getattr(document, name) for name in ("lender", "sha256", "source_url")},
        **{name: getattr(summary, name) for name in ("pages", "publisher", "tables", "error")},
    }


def _correction(line: Correction) -> Row:
    same = {name: getattr(line, name) for name in ("line", "document", "action", "band", "expected", "value", "reason")}
    return {**same, "table_number": line.table, "column_name": line.column}


def _labels(document: str, table: Table, excluded: Mapping[tuple[str, int], str]) -> Row:
    labels = (
        "reference_date",
        "approach",
        "exposure_class",
        "class_label",
        "currency",
        "multiplier",
        "status",
        "part_of",
    )
    return {
        "document": document,
        "table_number": table.number,
        "page": _text(table_page(table)),
        "excluded": excluded.get((document, table.number)),
        **{label: getattr(table, label) for label in labels},
    }


def _cells(document: str, table: Table) -> Iterator[Row]:
    for row in table.rows:
        for column, cell in row.cells.items():
            place = cell.place
            x0, top, x1, bottom = place.bbox or (None,) * 4
            yield {
                "document": document, "table_number": table.number, "band": row.band, "column_name": column,
                "value": cell.value, "text": cell.text, "rounding": cell.rounding, "correction": cell.correction,
                "page": place.page, "x0": x0, "top": top, "x1": x1, "bottom": bottom,
                "sheet": place.sheet, "cell": place.cell,
            }  # fmt: skip


def _findings(document: str, extraction: Extraction) -> Iterator[Row]:
    for notice in extraction.notices:
        yield {"document": document, "page": _text(notice.page), "severity": "notice", "message": notice.message}
    for table in extraction.tables:
        for finding in table.findings:
            yield {
                "document": document, "table_number": table.number, "page": _text(table_page(table)),
                "check_name": finding.check, "severity": finding.severity, "message": finding.message,
            }  # fmt: skip


def _text(page: int | str | None) -> str | None:
    return None if page is None else str(page)
