"""Where the figures come from, what was wrong with them, and what was left out."""

import re
from itertools import groupby
from typing import Any

import pandas as pd

from outputfloor.portfolios import APPROACHES, ASSET_CLASSES
from outputfloor.report.chapter import Chapter
from outputfloor.report.names import CLASS_TITLES
from outputfloor.report.study import Study
from outputfloor.typesetting.formats import COUNT, is_missing
from outputfloor.typesetting.tables import BLANK, Cell, Column, Table, heading
from outputfloor.warehouse.panel import Panel
from outputfloor.wording import listing, sentence_case

_NOTE_HEADINGS = {
    "left_out": "Left out",
    "missing": "Missing from the panel",
    "stale": "Older than the reference date",
    "carried_forward": "Carried forward from an earlier date",
    "override": "Overridden by the publisher",
    "warning": "Warnings",
    "restated": "Restated in a later report",
    "jump": "Large changes between dates",
    "break": "Breaks in the series",
}
_STUDY_CLASSES = {exposure_class: CLASS_TITLES[name] for name, exposure_class in ASSET_CLASSES.items()}
_STATUSES = {
    "ok": Cell("Passed"),
    "warning": Cell("Warning", tone="close"),
    "failed": Cell("Failed", tone="bad"),
    "notice": Cell("Notice"),
}


def chapters(study: Study) -> list[Chapter]:
    panel = study.panel
    tables, used = panel.cr6_tables, panel.cr6_tables[panel.cr6_tables["used"].astype(bool)]
    matters = (panel.findings["severity"] != "warning") | _on_tables(panel.findings, used)
    matters |= panel.findings["table_number"].isna()
    context = {
        "documents": len(panel.documents),
        "unreadable": int(panel.documents["error"].notna().sum()),
        "found": len(tables),
        "used": len(used),
        "used_with_warning": int((used["status"] == "warning").sum()),
        "failed": int((tables["status"] == "failed").sum()),
        "documents_table": _documents(panel, used),
        "used_table": _tables_used(used),
        "published_table": _published(panel.pools, study.edition.pools_source or ""),
        "notes_table": _notes(panel.panel_notes),
        "findings_table": _findings("findings", "Findings of the checks", panel.findings[matters], used),
        "other_findings": _findings("other-findings", "Warnings on tables not used", panel.findings[~matters], used),
        "corrections_table": _corrections(panel.corrections),
    }
    return [Chapter("sources", "Sources and data quality", "report/appendices/sources.html", context)]


def _documents(panel: Panel, used: pd.DataFrame) -> Table | None:
    used_counts = used["document"].value_counts()
    rows = [
        [
            row.lender,
            Cell(
                _file(row.document),
                link=row.source_url if str(row.source_url).startswith(("http://", "https://")) else None,
            ),
            _or_blank(row.pages) or BLANK,
            row.tables if is_missing(row.error) else Cell("unread", tone="bad"),
            used_counts.get(row.document, 0),
            Cell(row.sha256, small=True),
        ]
        for row in panel.documents.itertuples()
    ]
    columns = [
        Column("Lender", width=2.2),
        Column("Document", width=3.3),
        Column("Pages or sheets", COUNT, width=0.9),
        Column("Tables found", COUNT, width=0.9),
        Column("Tables used", COUNT, width=0.85),
        Column("SHA-256 checksum", width=3.3),
    ]
    return Table("documents", "Documents", columns, rows, sortable=True) if rows else None


def _tables_used(used: pd.DataFrame) -> Table | None:
    rows: list[Any] = []
    for (lender, document), tables in used.groupby(["lender", "document"], sort=False):
        rows.append(heading(f"{lender}: {_file(document)}"))
        rows += [
            [
                _STUDY_CLASSES.get(row.exposure_class, BLANK),
                _or_blank(row.class_label),
                APPROACHES.get(row.approach, "Not stated"),
                *map(_or_blank, (row.reference_date, str(row.table_number), row.page)),
                _STATUSES[row.status],
            ]
            for row in tables.itertuples()
        ]
    widths = {
        "Used as": 1.3,
        "Class as printed": 6.4,
        "Approach": 1.1,
        "Date": 1.3,
        "Table": 0.7,
        "Page or sheet": 2.2,
        "Checks": 1,
    }
    columns = [Column(head, width=width) for head, width in widths.items()]
    return Table("tables-used", "The CR6 tables behind the pools", columns, rows) if rows else None


def _published(pools: pd.DataFrame, cited: str) -> Table | None:
    published = pools[pools["origin"] == "published"].fillna({"source": "Not stated"})
    rows = [
        [
            CLASS_TITLES[asset_class],
            source.removeprefix(cited).lstrip(", ") or BLANK,
            group["lender"].nunique(),
            len(group),
        ]
        for (asset_class, source), group in published.groupby(["asset_class", "source"], sort=False)
    ]
    columns = [Column("Asset class", width=1.5), Column("Source", width=8), Column("Lenders", COUNT)]
    return (
        Table("published-pools", "Pools taken as published", [*columns, Column("Pools", COUNT)], rows) if rows else None
    )


def _notes(notes: pd.DataFrame) -> Table | None:
    rows: list[Any] = []
    for kind in dict.fromkeys([*_NOTE_HEADINGS, *notes["kind"]]):
        if messages := list(notes.loc[notes["kind"] == kind, "message"]):
            rows += [heading(_NOTE_HEADINGS.get(kind, sentence_case(kind))), *([message] for message in messages)]
    title = "What was left out, and other notes"
    return Table("panel-notes", title, [Column("Note")], rows, sortable=True) if rows else None


def _on_tables(findings: pd.DataFrame, tables: pd.DataFrame) -> Any:
    key = ["document", "table_number"]
    return findings.set_index(key).index.isin(tables.set_index(key).index)


def _findings(key: str, title: str, findings: pd.DataFrame, used: pd.DataFrame) -> Table | None:
    on_used, on_document = _on_tables(findings, used), findings["table_number"].isna()
    parts = {
        "Tables that are used": findings[on_used],
        "Whole documents": findings[on_document],
        "Tables that are not used": findings[~on_used & ~on_document],
    }
    rows: list[Any] = []
    for part, own in parts.items():
        rows += [heading(part)] * bool(len(own))
        rows += [
            [
                _file(document),
                _runs(alike["table_number"]),
                _page(alike["page"]),
                _STATUSES[severity],
                _without_advice(message),
            ]
            for (document, severity, message), alike in own.groupby(["document", "severity", "message"], sort=False)
        ]
    columns = [
        Column("Document", width=3),
        Column("Tables", width=0.8),
        Column("Page", width=0.8),
        Column("Result", width=1),
        Column("Finding", width=8),
    ]
    return Table(key, title, columns, rows, sortable=True) if rows else None


def _corrections(corrections: pd.DataFrame) -> Table | None:
    rows = [
        [
            _file(row.document),
            _or_blank(row.table_number),
            sentence_case(row.action),
            listing((part for part in (row.band, row.column_name) if not is_missing(part) and part), "/") or BLANK,
            _or_blank(row.expected),
            _or_blank(row.value),
            row.reason,
        ]
        for row in corrections.itertuples()
    ]
    widths = {"Action": 1, "Band / column": 1.9, "As read": 1.5, "Corrected": 1.5, "Reason": 4}
    columns = [Column("Document", width=2.8), Column("Table", COUNT, width=0.8)]
    columns += [Column(head, width=width) for head, width in widths.items()]
    return Table("corrections", "Corrections made by the publisher", columns, rows) if rows else None


def _runs(numbers: pd.Series) -> str:
    """'1–3, 7'."""
    ranked = sorted({int(number) for number in numbers.dropna()})
    runs = ([number for _, number in run] for _, run in groupby(enumerate(ranked), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs) or BLANK


def _page(pages: pd.Series) -> str:
    return ", ".join(pages.dropna().astype(str).unique()) or BLANK


def _without_advice(message: str) -> str:
    """A sentence that names a command is for whoever builds the report, not for its reader."""
    return " ".join(sentence for sentence in re.split(r"(?<=\.) ", message) if "`" not in sentence) or message


def _file(document: str) -> str:
    return document.removeprefix("documents/")


def _or_blank(value: Any) -> Any:
    return BLANK if is_missing(value) or value == "" else value
