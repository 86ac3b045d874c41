"""Tables that are printed in pieces, and pieces that hold two tables."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.bands import position
from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.columns import Column, find_columns
from outputfloor.extract.layout.figures import assemble_figures, is_figure
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import Line, Page, middle_of, phrases, text_of
from outputfloor.extract.layout.rows import PrintedRow

_PARAMETERS = {"pd", "lgd", "rwa"}


def runs_on(upper: Block, lower: Block, vocabulary: Vocabulary) -> bool:
    """Whether a page's first block carries on the last one of the page before."""
    if not (lower.page.follows(upper.page) and upper.is_unfinished) or set(upper.bands) & set(lower.bands):
        return False
    if position(lower.bands[0]) < position(upper.bands[-1]):
        return False
    above, below = (_classes_named(block, vocabulary) for block in (upper, lower))
    return not (above and below) or bool(above & below) or position(lower.bands[0]) - position(upper.bands[-1]) < 2


def _classes_named(block: Block, vocabulary: Vocabulary) -> set[str]:
    lines = [*block.lead_in[-1:], *block.between, *(row.stub for row in block.rows)]
    return vocabulary.terms("classes", " ".join(map(text_of, lines)))


def align(rows: Sequence[PrintedRow], model: Sequence[PrintedRow]) -> None:
    """Moves the figures of another page's rows under those of `model`: margins differ between odd and even pages."""
    columns = find_columns(model, ())
    fullest = max(rows, key=lambda row: len(row.figures), default=None)
    if not columns or fullest is None or not fullest.figures:
        return
    own = find_columns(rows, ())
    shifts = [to.x1 - of.x1 for of, to in zip(own, columns, strict=False)]
    pitch = (columns[-1].x1 - columns[0].x0) / len(columns)
    # Column widths may differ a little between pages, but a jump shows a column that only one of the two has.
    if len(own) != len(columns) or any(abs(right - left) > 0.6 * pitch for left, right in pairwise(shifts)):
        candidates = 0.0, columns[0].x1 - own[0].x1, columns[-1].x1 - own[-1].x1
        shifts = [min(candidates, key=lambda shift: _misfit(own, columns, shift))] * len(own)
    moves = {token: shift for column, shift in zip(own, shifts, strict=True) for token in column.cells.values()}
    for row in rows:
        row.figures = [replace(token, x0=token.x0 + moves[token], x1=token.x1 + moves[token]) for token in row.figures]


def _misfit(columns: Sequence[Column], model: Sequence[Column], shift: float) -> float:
    """How far shifted columns lie from the model's, whether they are aligned right or centred."""
    return sum(
        min(min(abs(of.x1 + shift - to.x1), abs((of.x0 + of.x1 - to.x0 - to.x1) / 2 + shift)) for to in model)
        for of in columns
    )


def is_left_half(grid: Grid) -> bool:
    return bool(grid.names & {"on_balance", "off_balance", "ead"}) and not grid.names >= _PARAMETERS


def completes(left: Grid, right: Grid) -> bool:
    """Whether `right` has columns that `left` lacks, and none that it has."""
    shared = left.names & right.names & {"on_balance", "off_balance", "ead", *_PARAMETERS}
    return bool(right.names & _PARAMETERS) and len(shared) < 2 and "on_balance" not in right.names


def join_halves(grids: Sequence[Grid]) -> list[Grid]:
    """Each right half joins the earliest left half, on its page or just before, that has its bands."""
    whole: list[Grid] = []
    waiting: list[Grid] = []
    for grid in grids:
        bands = [row.band for row in grid.rows]
        partners = [
            left
            for left in waiting
            if [row.band for row in left.rows] == bands
            and grid.first_page - left.last_page <= 1
            and completes(left, grid)
        ]
        if partners:
            waiting.remove(partners[0])
            add_half(partners[0], grid)
        else:
            whole.append(grid)
            if is_left_half(grid):
                waiting.append(grid)
    return whole


def add_half(left: Grid, right: Grid) -> None:
    left.subtotal = left.subtotal or right.subtotal
    same = dict(zip((*right.rows, right.subtotal), (*left.rows, left.subtotal), strict=True))
    for column in right.columns:
        cells = {twin: token for row, token in column.cells.items() if (twin := same.get(row))}
        left.columns.append(replace(column, cells=cells))
    left.blocks += right.blocks


def facing_block(left: Grid, page: Page) -> tuple[Block, PrintedRow | None] | None:
    """The rows of a facing page that has no labels, and its subtotal. They are matched by height."""
    lines = [line for line in page.lines if 2 * sum(map(is_figure, line)) > len(line)]
    labelled = [row for row in (*left.rows, left.subtotal) if row]
    reach = 0.6 * labelled[0].size
    offsets = sorted((middle_of(line) - labelled[0].middle for line in lines), key=abs)
    for offset in [0.0, *offsets]:
        level = [[line for line in lines if abs(middle_of(line) - row.middle - offset) < reach] for row in labelled]
        if _is_complete(labelled, level, lines, offset, reach):
            figures = assemble_figures([found[0] if found else [] for found in level])
            rows = [
                PrintedRow(row.band, [], None, line, row.middle + offset, page.index)
                for row, line in zip(labelled, figures, strict=True)
            ]
            lead_in = [line for line in page.lines if middle_of(line) < min(row.middle for row in rows) - reach]
            return Block(page, rows[: len(left.rows)], lead_in), rows[-1] if left.subtotal else None
    return None


def _is_complete(
    rows: list[PrintedRow], level: list[list[Line]], lines: list[Line], offset: float, reach: float
) -> bool:
    """Evenly spaced rows also match when one row out, so a shifted match must start where a run of figures does."""
    if not all(found or not row.figures for row, found in zip(rows, level, strict=True)):
        return False
    top = min(row.middle for row in rows) + offset
    return not offset or not any(reach < top - middle_of(line) < 3.5 * reach and len(line) > 2 for line in lines)


def split_side_by_side(grid: Grid) -> list[Grid]:
    """Two dates, or two classes, that share their rows: either one after the other, or alternating column by column."""
    if alternating := _split_alternating(grid):
        return alternating
    names = [column.name for column in grid.columns]
    if any(names.count(name) != 2 for name in ("pd", "lgd")) or names.count("ead") < 2:
        return [grid]
    first = next(index for index, name in enumerate(names) if name and names.count(name) > 1)
    cut = next(index for index in range(names.index("lgd") + 1, len(names)) if names[index] == names[first])
    boundary = grid.columns[cut - 1].x1
    cells = [cell for line in reversed(grid.blocks[0].lead_in) if len(found := phrases(line)) <= 4 for cell in found]
    left = [cell.text for cell in cells if grid.blocks[0].edge < cell.centre < boundary]
    right = [cell.text for cell in cells if cell.centre >= boundary]
    return [
        replace(grid, columns=grid.columns[:cut], own_captions=left),
        replace(grid, columns=grid.columns[cut:], own_captions=right),
    ]


def _split_alternating(grid: Grid) -> list[Grid]:
    for line in reversed(grid.blocks[0].lead_in):
        cells = [cell for cell in phrases(line) if cell.x0 > grid.blocks[0].edge]
        texts = [cell.text for cell in cells]
        if (
            len(texts) >= 8
            and texts[0] != texts[1]
            and texts == texts[:2] * (len(texts) // 2)
            and texts[0][-1].isdigit()
        ):
            pairs: list[list[Column]] = [[] for _ in cells[::2]]
            sides: tuple[list[Column], list[Column]] = [], []
            for column in grid.columns:
                index = max(range(len(cells)), key=lambda index: cells[index].overlap(column.x0, column.x1))
                pairs[index // 2].append(column)
                sides[index % 2].append(column)
            for pair in pairs:  # One heading spans the two.
                heading = " ".join(column.heading for column in pair).replace(texts[0], "").replace(texts[1], "")
                for column in pair:
                    column.heading = heading
            return [replace(grid, columns=side, own_captions=[text]) for side, text in zip(sides, texts, strict=False)]
    return []
