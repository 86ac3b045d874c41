"""A table as rows of CSV, one for each printed band."""

from outputfloor.cr6 import COLUMNS
from outputfloor.extract.model import Row, Table

CSV_COLUMNS = (
    "table", "reference_date", "approach", "exposure_class", "class_label", "band", "currency",
    *COLUMNS, "page", "status",
)  # fmt: skip


def csv_rows(table: Table) -> list[tuple[object, ...]]:
    labels = table.number, table.reference_date, table.approach, table.exposure_class, table.class_label
    return [
        (*labels, row.band, table.currency, *map(row.value, COLUMNS), row_page(row) or table_page(table), table.status)
        for row in table.rows
    ]


def row_page(row: Row) -> int | str | None:
    """The page, or the sheet, that holds the row's EAD: a row can run over facing pages."""
    cell = row.cells.get("ead") or next(iter(row.cells.values()), None)
    return None if cell is None else cell.place.page or cell.place.sheet


def table_page(table: Table) -> int | str | None:
    """The page, or the sheet, on which the table starts."""
    return next(filter(None, map(row_page, table.rows)), None)
