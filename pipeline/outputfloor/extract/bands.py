"""How the rows of a table nest: sub-bands make up a band, and bands the subtotal."""

from collections.abc import Sequence

from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, COLUMNS, PARENT_BANDS, SUBTOTAL
from outputfloor.extract.model import Cell, Row, Table, enclose

ADDITIVE_COLUMNS = (*AMOUNT_COLUMNS, "obligors")


def outer_bands(rows: Sequence[Row]) -> list[Row]:
    """The rows that add up to the subtotal: the bands, and the sub-bands of any band that is not printed."""
    printed = {row.band for row in rows}
    return [row for row in rows if row.band != SUBTOTAL and BANDS[row.band].parent not in printed]


def sub_bands(rows: Sequence[Row], parent: str) -> list[Row]:
    return [row for row in rows if row.band != SUBTOTAL and BANDS[row.band].parent == parent]


def table_ead(table: Table) -> float:
    return sum(row.value("ead") or 0.0 for row in outer_bands(table.rows))


def add_parent_bands(rows: Sequence[Row]) -> list[Row]:
    """Where only sub-bands have figures, their parent is worked out from them."""
    complete = list(rows)
    for parent in PARENT_BANDS:
        parts = sub_bands(rows, parent)
        printed = next((row for row in rows if row.band == parent), None)
        if parts and not (printed and printed.cells):
            complete = [row for row in complete if row is not printed]
            complete.insert(next(at for at, row in enumerate(complete) if row is parts[0]), combine(parts, parent))
    return complete


def combine(parts: Sequence[Row], band: str) -> Row:
    """Amounts are added up and rates are averaged. The cells have no text, since they are not printed."""
    return Row(band, {name: cell for name in COLUMNS if (cell := _combined_cell(parts, name))})


def _combined_cell(parts: Sequence[Row], name: str) -> Cell | None:
    cells = [row.cells[name] for row in parts if name in row.cells]
    if not cells:
        return None
    place = enclose([cell.place for cell in cells])
    known = [(row, value) for row in parts if (value := row.value(name)) is not None]
    if name in ADDITIVE_COLUMNS:
        return Cell(
            sum(value for _, value in known) if known else None, "", place, sum(cell.rounding for cell in cells)
        )
    weights = [row.value("off_balance" if name == "ccf" else "ead") or 0.0 for row, _ in known]
    if not sum(weights):
        return Cell(None, "", place)
    mean = sum(weight * value for weight, (_, value) in zip(weights, known, strict=True)) / sum(weights)
    return Cell(mean, "", place, max(cell.rounding for cell in cells))
