"""One report, generated and extracted. Each trial gives what went wrong, which should be nothing."""

from pathlib import Path

from fictional_reports.faults import spoil
from fictional_reports.pdf import pdf_bytes
from fictional_reports.plan import Plan
from fictional_reports.printed import printed_tables
from fictional_reports.scoring import complaints, differences
from fictional_reports.workbook import workbook_bytes
from outputfloor.extract import extract_document
from outputfloor.extract.model import Table


def clean_trial(plan: Plan, path: Path) -> list[str]:
    tables = printed_tables(plan)
    path.write_bytes(workbook_bytes(plan, tables) if path.suffix == ".xlsx" else pdf_bytes(plan, tables))
    return complaints(plan, tables, extract_document(path))


def spoiled_trial(plan: Plan, path: Path, how: str) -> list[str]:
    """The spoiled table must come back doubted, or with its true figures, or else a notice must name its page."""
    tables = printed_tables(plan)
    spoiled = spoil(plan, tables, how)
    path.write_bytes(pdf_bytes(plan, tables))
    extraction = extract_document(path)
    pages = {figure.page for cells in spoiled.rows.values() for figure in cells.values()}
    points = {
        (figure.page, figure.point) for cells in spoiled.rows.values() for figure in cells.values() if figure.point
    }
    readings = [table for table in extraction.tables if _covers(table, points)]
    if not readings:
        return [] if any(notice.page in pages for notice in extraction.notices) else [f"{how}: lost without a notice"]
    # A glyph with no character is no slip of the bank's, so a warning, which lets the table be used, will not do.
    trusted = ("ok", "warning") if how == "unmapped_glyph" else ("ok",)
    wrong = [text for table in readings if table.status in trusted for text in differences(plan, spoiled, table)]
    return [f"{how}: SILENT, trusted although {'; '.join(wrong[:2])}"] if wrong else []


def _covers(table: Table, points: set[tuple[object, tuple[float, float]]]) -> bool:
    places = [cell.place for row in table.rows[:3] for cell in row.cells.values() if cell.place.bbox]
    return any(
        place.page == page and place.bbox[0] <= x <= place.bbox[2] and place.bbox[1] <= y <= place.bbox[3]
        for place in places
        for page, (x, y) in points
    )
