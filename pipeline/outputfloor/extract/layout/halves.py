"""Tables too wide for their page, whose columns are printed in two halves."""

from collections.abc import Sequence
from dataclasses import replace

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.columns import find_columns
from outputfloor.extract.layout.decimal_marks import choose_decimal_marks
from outputfloor.extract.layout.figures import assemble_figures, is_figure
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.headings import give_headings, read_headings
from outputfloor.extract.layout.page import Line, Page, Source, middle_of
from outputfloor.extract.layout.panels import panels
from outputfloor.extract.layout.rows import PrintedRow

_EXPOSURES = {"on_balance", "off_balance", "ead"}
_PARAMETERS = {"pd", "lgd", "rwa"}
_LAST_COLUMNS = {"el", "provisions"}
_LEVEL = 0.6  # Of the font size.


def join_halves(grids: Sequence[Grid], source: Source, vocabulary: Vocabulary) -> list[Grid]:
    """A right half either repeats the band labels, and so is one of the grids, or faces its left half without them."""
    joined = _join_labelled_halves(grids)
    for left in joined:
        if _is_left_half(left) and left.titled != "counterparty" and left.last_page + 1 < len(source):
            right = _facing_half(left, panels(source.page(left.last_page + 1), vocabulary)[0], vocabulary)
            if right and _completes(left, right):
                _add_half(left, right)
    return joined


def _join_labelled_halves(grids: Sequence[Grid]) -> list[Grid]:
    """Each right half joins the earliest left half that has its bands, with no other pages between the halves."""
    whole: list[Grid] = []
    waiting: list[Grid] = []
    for before, grid in zip([None, *grids], grids, strict=False):
        if before and grid.first_page - before.last_page > 1:
            waiting = []
        bands = [row.band for row in grid.rows]
        partners = (left for left in waiting if [row.band for row in left.rows] == bands and _completes(left, grid))
        if left := next(partners, None):
            _add_half(left, grid)
            if left.names >= _PARAMETERS:
                waiting.remove(left)
        else:
            whole.append(grid)
            waiting = [*waiting, grid] if _is_left_half(grid) else []
    return whole


def _is_left_half(grid: Grid) -> bool:
    """It has the exposures, but lacks a parameter or the template's last columns."""
    ends_early = not grid.names >= _PARAMETERS or not grid.names & _LAST_COLUMNS
    return bool(grid.names & _EXPOSURES) and ends_early


def _completes(left: Grid, right: Grid) -> bool:
    """Whether `right` has columns that `left` lacks. It may repeat one, such as the EAD."""
    shared = (left.names & right.names) - {"other"}
    return (
        bool((right.names - left.names) & (_PARAMETERS | _LAST_COLUMNS))
        and len(shared) < 2
        and "on_balance" not in right.names
    )


def _add_half(left: Grid, right: Grid) -> None:
    left.subtotal = left.subtotal or right.subtotal
    same = dict(zip((*right.rows, right.subtotal), (*left.rows, left.subtotal), strict=True))
    for column in right.columns:
        cells = {twin: token for row, token in column.cells.items() if (twin := same.get(row))}
        left.columns.append(replace(column, cells=cells))
    left.blocks += right.blocks


def _facing_half(left: Grid, page: Page, vocabulary: Vocabulary) -> Grid | None:
    facing = _level_rows([row for row in (*left.rows, left.subtotal) if row], page)
    if not facing:
        return None
    rows, subtotals = facing[: len(left.rows)], facing[len(left.rows) :]
    columns = find_columns(rows, subtotals)
    top = min(row.middle for row in facing) - _LEVEL * left.rows[0].size
    block = Block(page, rows, [line for line in page.lines if middle_of(line) < top])
    give_headings(columns, read_headings(block.lead_in, columns, block.edge, vocabulary), vocabulary)
    right = Grid([block], rows, columns, [], subtotal=next(iter(subtotals), None))
    choose_decimal_marks([left, right])
    return right


def _level_rows(labelled: list[PrintedRow], page: Page) -> list[PrintedRow]:
    """The figures of a facing page that lie level with each row, or are all the same distance higher or lower."""
    lines = [line for line in page.lines if 2 * sum(map(is_figure, line)) > len(line)]
    reach = _LEVEL * labelled[0].size
    offsets = sorted((middle_of(line) - labelled[0].middle for line in lines), key=abs)
    for offset in [0.0, *offsets]:
        level = [[line for line in lines if abs(middle_of(line) - row.middle - offset) < reach] for row in labelled]
        if _is_complete(labelled, level, lines, offset, reach):
            figures = assemble_figures([found[0] if found else [] for found in level])
            return [
                PrintedRow(row.band, [], None, line, row.middle + offset, page.index)
                for row, line in zip(labelled, figures, strict=True)
            ]
    return []


def _is_complete(
    rows: list[PrintedRow], level: list[list[Line]], lines: list[Line], offset: float, reach: float
) -> bool:
    """Evenly spaced rows also match when one row out, so a shifted match must start where a run of figures does."""
    if not all(found or not row.figures for row, found in zip(rows, level, strict=True)):
        return False
    top = min(row.middle for row in rows) + offset
    return not offset or not any(reach < top - middle_of(line) < 3.5 * reach and len(line) > 2 for line in lines)
