"""Which documents, lenders and asset classes are missing from the panel, or enter at another date."""

from collections.abc import Iterator
from typing import Any

from outputfloor.edition.settings import SETTINGS_FILE
from outputfloor.portfolios import ASSET_CLASS_NOUNS
from outputfloor.warehouse.database import Connection, select
from outputfloor.warehouse.notes.note import PanelNote, about_portfolio
from outputfloor.wording import listing, plural

_LENDERS = """
    SELECT
        lender, entered.reference_date, dates, settings.reference_date AS wanted_date,
        coalesce(wanted_date, max(entered.reference_date) OVER ()) AS panel_date,
        (SELECT count(*) FROM documents WHERE documents.lender = lenders.lender) AS documents,
        (SELECT sum(tables) FROM documents WHERE documents.lender = lenders.lender) AS tables,
        lender IN (SELECT lender FROM panel_entries WHERE document IS NOT NULL OR expected) AS has_study_class,
        lender IN (SELECT lender FROM panel_entries WHERE enters) AS enters
    FROM lenders
    LEFT JOIN lender_dates AS entered USING (lender)
    CROSS JOIN settings
    ANTI JOIN published_pools USING (lender)
    WHERE listed OR tables > 0  -- A stray file is not a missing lender.
    ORDER BY position
"""

_PORTFOLIOS = """
    SELECT
        panel_entries.*, failed_tables, reason,
        (
            SELECT max(earlier.reference_date) FROM disclosures AS earlier
            WHERE (earlier.lender, earlier.asset_class) = (panel_entries.lender, panel_entries.asset_class)
                AND earlier.reference_date < panel_entries.reference_date AND earlier.usable
        ) AS last_given
    FROM panel_entries
    LEFT JOIN disclosures USING (asset_class, lender, reference_date, document)
    LEFT JOIN carry_forward USING (lender, asset_class)
    WHERE panel_entries.reference_date IS NOT NULL
    ORDER BY lender, asset_class
"""

_UNPLACED_TABLES = """
    SELECT lender, document, list(table_number ORDER BY table_number) AS numbers,
        list_sort(list(DISTINCT class_label) FILTER (exposure_class = 'other' AND class_label <> '')) AS labels
    FROM cr6_tables
    LEFT JOIN lender_dates AS entered USING (lender)
    WHERE excluded IS NULL AND coalesce(ead, 1) > 0 AND (
        cr6_tables.reference_date IS NULL
        OR (exposure_class = 'other' AND cr6_tables.reference_date = entered.reference_date)
    )
    GROUP BY ALL
    ORDER BY ALL
"""

_UNWANTED_CLASSES = """
    SELECT lender, list(asset_class ORDER BY position) AS asset_classes
    FROM disclosures
    JOIN asset_classes USING (asset_class)
    SEMI JOIN lender_dates USING (lender, reference_date)
    ANTI JOIN panel_entries USING (lender, asset_class)
    ANTI JOIN published_pools USING (lender, asset_class)
    WHERE preferred
    GROUP BY lender
    ORDER BY lender
"""


def coverage_notes(connection: Connection) -> Iterator[PanelNote]:
    for document in select(connection, "FROM documents WHERE tables = 0 ORDER BY document"):
        reason = f"could not be read: {document['error']}" if document["error"] else "holds no CR6 table."
        yield PanelNote("left_out", f"{document['document']} {reason}", document["lender"])
    for unplaced in select(connection, _UNPLACED_TABLES):
        message = f"{unplaced['document']}, {_tables(unplaced['numbers'])}: not used, as the class or date is unknown."
        if labels := [f"“{label}”" for label in unplaced["labels"] or ()]:
            message += f" The bank prints {listing(labels)}."
        yield PanelNote("left_out", message, unplaced["lender"])
    for lender in select(connection, _LENDERS):
        yield from _lender_notes(lender)
    for lender in select(connection, _UNWANTED_CLASSES):
        loans = listing(ASSET_CLASS_NOUNS[name] for name in lender["asset_classes"])
        message = f"{lender['lender']} also gives {loans}, which its asset_classes in {SETTINGS_FILE} leave out."
        yield PanelNote("left_out", message, lender["lender"])
    for portfolio in select(connection, _PORTFOLIOS):
        yield from _portfolio_notes(portfolio)


def _lender_notes(lender: dict[str, Any]) -> Iterator[PanelNote]:
    name, entered = lender["lender"], lender["reference_date"]
    if not lender["documents"]:
        yield PanelNote("missing", f"{name} has no document.", name)
    elif entered is None and lender["dates"]:
        dates = ", ".join(map(str, lender["dates"]))
        yield PanelNote(
            "missing", f"{name} has no table for {lender['wanted_date']}. Its documents give {dates}.", name
        )
    elif entered is None:
        yield PanelNote("missing", f"{name} has no usable CR6 table in its documents.", name)
    elif not lender["has_study_class"]:
        yield PanelNote("missing", f"{name} has no table of the study's asset classes at {entered}.", name)
    elif lender["enters"] and entered < lender["panel_date"]:
        message = f"{name} enters with figures at {entered}, earlier than the panel's {lender['panel_date']}."
        yield PanelNote("stale", message, name, reference_date=entered)


def _portfolio_notes(portfolio: dict[str, Any]) -> Iterator[PanelNote]:
    date, document = portfolio["reference_date"], portfolio["document"]
    if portfolio["enters"] and portfolio["carried_forward"]:
        yield about_portfolio("carried_forward", portfolio, f"carried forward from {date}. {portfolio['reason']}")
    elif portfolio["failed_tables"]:
        remark = f"left out, as the reading of {_tables(portfolio['failed_tables'])} in {document} is in doubt."
        yield about_portfolio("left_out", portfolio, remark)
    elif document and not portfolio["enters"]:
        yield about_portfolio("left_out", portfolio, f"left out, as its tables in {document} differ in currency.")
    elif not document and portfolio["carried_forward"]:
        yield about_portfolio("missing", portfolio, f"no table at {date} to carry forward.")
    elif not document and (portfolio["expected"] or portfolio["last_given"]):
        last = f" It was last given at {portfolio['last_given']}." if portfolio["last_given"] else ""
        yield about_portfolio("missing", portfolio, f"no table at {date}.{last}")


def _tables(numbers: list[int]) -> str:
    return f"{plural(len(numbers), 'table')} {', '.join(map(str, numbers))}"
