"""Which of the rows around a grid is its subtotal."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from outputfloor.cr6 import BANDS
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import text_of
from outputfloor.extract.layout.rows import PrintedRow

_Habit = Literal["first", "last", "absent"]


def choose_subtotals(grids: Sequence[Grid], vocabulary: Vocabulary) -> None:
    """A subtotal may be first, last, unlabelled or absent. Its sums identify it, or else the document's habit."""
    habits = _choose_by_sums(grids)
    habit: _Habit = max(habits, key=habits.__getitem__) if habits else "last"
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
        lacks_subtotal = habit == "last" and bool(habits) and grid.subtotal is None and len(grid.rows) > 1
        grid.breaks_off = lacks_subtotal and grid.blocks[-1].is_unfinished
        printed = {*grid.rows, grid.subtotal}
        grid.columns = [column for column in grid.columns if printed & column.cells.keys()]


def _choose_by_sums(grids: Sequence[Grid]) -> Counter[_Habit]:
    habits: Counter[_Habit] = Counter()
    last_claimed = None
    for grid in grids:
        nearby = [row for row in (grid.blocks[0].before, *grid.totals[:2]) if row and row is not last_claimed]
        best = max(nearby, key=lambda row: _columns_summed(grid, row), default=None)
        if best and _columns_summed(grid, best) >= 2:
            grid.subtotal = last_claimed = best
            habits["first" if best is grid.blocks[0].before else "last"] += 1
        elif not grid.blocks[-1].closed:
            habits["absent"] += 1
    return habits


def _usual_subtotal(grid: Grid, habit: _Habit, vocabulary: Vocabulary) -> PrintedRow | None:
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
        whole = column.number(total)
        parts = [number for row in outer if (number := column.number(row))]
        if whole and whole.value and parts:
            slack = min(whole.rounding * (len(outer) + 1), 0.2 * abs(whole.value))
            count += abs(sum(part.value for part in parts) - whole.value) <= slack
    return count
