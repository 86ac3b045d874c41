"""Signs on the page that a table was not read whole, which its figures alone would not show."""

from collections import Counter
from collections.abc import Iterator, Sequence

from outputfloor.cr6 import BANDS, PARENT_BANDS, SUBTOTAL
from outputfloor.extract.bands import outer_bands
from outputfloor.extract.checks.arithmetic import compare_sum
from outputfloor.extract.layout.figures import holds_digits
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.rows import PrintedRow
from outputfloor.extract.model import ESSENTIAL_COLUMNS, Finding, Row


def reading_doubts(grid: Grid, rows: Sequence[Row]) -> Iterator[Finding]:
    bands = outer_bands(rows)
    yield from _unreadable_figures(bands)
    for row in grid.rows:
        if row.is_inferred and row.label:
            message = f"The row labelled '{row.label.text}' was taken for band {row.band}, by its place and its PD."
            yield Finding("reading", "warning", message)
    for band, count in Counter(row.band for row in grid.rows).items():
        if count > 1 and sum(row.band == band for row in rows) == 1:
            message = f"Band {band} is printed on {count} rows. Those that add up to the subtotal were taken."
            yield Finding("reading", "warning", message)
    subtotal = next((row for row in rows if row.band == SUBTOTAL), None)
    sums = [found for name in ("ead", "rwa") if subtotal and (found := compare_sum(bands, subtotal, name))]
    if not (sums and all(found.holds for found in sums)) and (loss := _sign_of_lost_bands(grid, bands)):
        yield Finding("reading", "failed", loss)


def _unreadable_figures(bands: Sequence[Row]) -> Iterator[Finding]:
    unreadable = tuple(
        (row.band, name)
        for row in bands
        for name in ESSENTIAL_COLUMNS
        if (cell := row.cells.get(name)) and cell.value is None and holds_digits(cell.text)
    )
    if unreadable:
        band, name = unreadable[0]
        yield Finding("reading", "failed", f"The {name.upper()} of band {band} cannot be read as a number.", unreadable)


def _sign_of_lost_bands(grid: Grid, bands: Sequence[Row]) -> str | None:
    """For a table that no subtotal vouches for."""
    if any(block.strays for block in grid.blocks):
        return "A row among the bands has figures, but none of the template's PD ranges."
    if {BANDS[row.band].parent or row.band for row in bands} == set(PARENT_BANDS):
        return None
    if any(not row.stub or holds_digits(row.stub[0].text) for row in _rows_next_to(grid)):
        return "A row next to the bands has figures, but none of the template's PD ranges."
    if grid.breaks_off:
        return "The table stops before its default band and its subtotal, so the rest may be lost."
    return None


def _rows_next_to(grid: Grid) -> list[PrintedRow]:
    return [row for row in (grid.blocks[0].before, *grid.blocks[-1].after[:1]) if row and row is not grid.subtotal]
