"""A table's figures in rows and columns, before anything is known of what they mean."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from outputfloor.cr6 import BANDS
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.figures import decimal_mark, read_number
from outputfloor.extract.layout.page import text_of
from outputfloor.extract.layout.rows import PrintedRow


@dataclass(eq=False)
class Grid:
    """One or more blocks that make one table.

    `totals` are the rows that follow its bands, less any subtotal once that is chosen. `titled` is what the last
    title said that it is. `own_captions` is text that applies to this grid and not to the one beside it.
    """

    blocks: list[Block]
    rows: list[PrintedRow]
    columns: list[Column]
    totals: list[PrintedRow]
    titled: str | None = None
    subtotal: PrintedRow | None = None
    opening_totals: list[PrintedRow] = field(default_factory=list)
    own_captions: list[str] = field(default_factory=list)

    @cached_property
    def mark(self) -> str:
        figures = (token for column in self.columns for token in column.cells.values())
        return decimal_mark(figures, (row.label.text for row in self.rows if row.label))

    @property
    def names(self) -> set[str | None]:
        return {column.name for column in self.columns}

    @property
    def first_page(self) -> int:
        return self.blocks[0].page.index

    @property
    def last_page(self) -> int:
        return self.blocks[-1].page.index


def choose_subtotals(grids: Sequence[Grid], vocabulary: Vocabulary) -> None:
    """A subtotal may be first, last, unlabelled or absent. Its sums identify it, or else the document's habit."""
    habits: Counter[str] = Counter()
    last_claimed = None
    for grid in grids:
        nearby = [row for row in (grid.blocks[0].before, *grid.totals[:2]) if row and row is not last_claimed]
        best = max(nearby, key=lambda row: _columns_summed(grid, row), default=None)
        if best and _columns_summed(grid, best) >= 2:
            grid.subtotal = last_claimed = best
            habits["first" if best is grid.blocks[0].before else "last"] += 1
        elif not grid.blocks[-1].closed:
            habits["absent"] += 1
    habit = max(habits, key=habits.__getitem__, default="last")
    claimed = {grid.subtotal for grid in grids}
    for grid in grids:
        if grid.subtotal is None and (row := _usual_subtotal(grid, habit, vocabulary)) not in claimed:
            grid.subtotal = row
            claimed.add(row)
    # Where subtotals open their tables and a total stands above them all, every total opens what follows it.
    totals_open = habit == "first" and any(row not in claimed for row in grids[0].blocks[0].above)
    for grid in grids:
        if totals_open:
            grid.opening_totals = [row for row in grid.blocks[0].above if row not in claimed]
        grid.totals = [row for row in grid.totals if row not in claimed and not totals_open]
        printed = {*grid.rows, grid.subtotal}
        grid.columns = [column for column in grid.columns if printed & column.cells.keys()]


def _usual_subtotal(grid: Grid, habit: str, vocabulary: Vocabulary) -> PrintedRow | None:
    if habit == "first":
        return grid.blocks[0].before
    if not grid.totals:
        return None
    wording = vocabulary.terms("totals", text_of(grid.totals[0].stub))
    plausible = habit == "last" and grid.blocks[-1].closed and "grand_total" not in wording
    return grid.totals[0] if plausible or "subtotal" in wording else None


def _columns_summed(grid: Grid, total: PrintedRow) -> int:
    bands = {row.band for row in grid.rows}
    outer = [row for row in grid.rows if BANDS[row.band or ""].parent not in bands]
    count = 0
    for column in grid.columns:
        whole = total in column.cells and read_number(column.cells[total], grid.mark)
        parts = [
            number for row in outer if row in column.cells and (number := read_number(column.cells[row], grid.mark))
        ]
        if whole and whole.value and parts:
            slack = min(whole.rounding * (len(outer) + 1), 0.2 * abs(whole.value))
            count += abs(sum(part.value for part in parts) - whole.value) <= slack
    return count
