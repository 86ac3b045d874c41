"""Holds what was extracted against what was printed."""

from collections.abc import Iterator, Sequence
from math import isclose

from fictional_reports.plan import Plan
from fictional_reports.printed import Figure, PrintedTable
from outputfloor.cr6 import BANDS, PARENT_BANDS
from outputfloor.extract.model import Cell, Extraction, Table


def complaints(plan: Plan, printed: Sequence[PrintedTable], extraction: Extraction) -> list[str]:
    """Nothing, if every table came back exact and nothing else would be counted. A silent error says so."""
    left = _counted(extraction)
    found = []
    for table in printed:
        if table.exposure_class == "total":
            continue
        name = f"{table.approach} {table.exposure_class} {table.reference_date}"
        if (match := nearest(table, left)) is None:
            found.append(f"{name}: not found")
            continue
        left.remove(match)
        wrong = list(differences(plan, table, match))
        if match.status == "failed" or (match.findings and not wrong and plan.slip is None):
            reasons = [f"{finding.check}: {finding.message}" for finding in match.findings]
            found.append(f"{name}: {match.status} ({'; '.join(reasons[:2] + wrong[:2])})")
        elif wrong:
            found.append(f"{name}: SILENT {'; '.join(wrong[:3])}")
    extra = [table for table in left if table.status != "failed"]
    return found + [
        f"SILENT extra table {table.number} '{table.class_label}' {table.exposure_class}" for table in extra
    ]


def _counted(extraction: Extraction) -> list[Table]:
    totals = {table.number for table in extraction.tables if table.exposure_class == "total"}
    return [table for table in extraction.tables if table.number not in totals and table.part_of in (None, *totals)]


def nearest(printed: PrintedTable, tables: Sequence[Table]) -> Table | None:
    """The table that shares most figures with the printed one, if it shares enough to be a reading of it."""
    figures = {f"{figure.value:.6g}" for cells in printed.rows.values() for figure in cells.values() if figure.value}
    texts = {figure.text for cells in printed.rows.values() for figure in cells.values() if figure.value}

    def shared(table: Table) -> int:
        cells = [cell for row in table.rows for cell in row.cells.values() if cell.value]
        same_values, same_texts = figures & {f"{c.value:.6g}" for c in cells}, texts & {c.text for c in cells}
        in_place = sum(
            _equal(figure.value, row.value(column))
            for row in table.rows
            for column, figure in printed.rows.get(row.band, {}).items()
            if figure.value
        )
        return max(len(same_values), len(same_texts)) + in_place

    best = max(tables, key=shared, default=None)
    return best if best and shared(best) > len(figures) * 0.6 else None


def differences(plan: Plan, printed: PrintedTable, table: Table) -> Iterator[str]:
    labels = {
        "exposure_class": printed.exposure_class,
        "reference_date": printed.reference_date,
        "currency": plan.currency,
    }
    if plan.approach_place != "nowhere":
        labels["approach"] = printed.approach
    for label, wanted in labels.items():
        if getattr(table, label) != wanted:
            yield f"{label} is {getattr(table, label)}, not {wanted} (label '{table.class_label}')"
    for band, figures in printed.rows.items():
        row = table.row(band)
        for column, figure in figures.items():
            yield from _cell_differences(f"{band} {column}", figure, row.cells.get(column) if row else None)
    for band in PARENT_BANDS:
        parts = [
            cells["ead"].value or 0
            for name, cells in printed.rows.items()
            if name in BANDS and BANDS[name].parent == band
        ]
        row = table.row(band)
        if band not in printed.rows and not _equal(sum(parts), row and row.value("ead")):
            yield f"{band} is not printed, and its EAD should be {sum(parts)}"


def _cell_differences(name: str, figure: Figure, cell: Cell | None) -> Iterator[str]:
    if not _equal(figure.value, cell and cell.value):
        yield f"{name} is {cell and cell.value} from {cell and cell.text!r}, not {figure.value} from {figure.text!r}"
    elif figure.value and figure.point and cell:
        x0, top, x1, bottom = cell.place.bbox or (0, 0, 0, 0)
        x, y = figure.point
        if cell.place.page != figure.page or not (x0 - 1 <= x <= x1 + 1 and top - 1 <= y <= bottom + 1):
            yield f"{name} is placed at {cell.place}, not around {figure.point} on page {figure.page}"


def _equal(wanted: float | None, found: float | None) -> bool:
    """A dash may come back as nil or as missing."""
    return isclose(wanted or 0, found or 0, rel_tol=1e-9)
