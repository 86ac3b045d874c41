"""Carries tables over page breaks, and makes a grid of the blocks of each."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import position
from outputfloor.extract.layout.blocks import Block, read_blocks
from outputfloor.extract.layout.columns import Column, find_columns
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import Page, text_of
from outputfloor.extract.layout.rows import PrintedRow


def blocks_after(previous: Block | None, page: Page, vocabulary: Vocabulary) -> list[Block]:
    """The page's blocks. Totals at its top go to `previous`, the last block of the page before."""
    last_label = previous.rows[-1].label if previous and previous.is_unfinished else None
    totals, blocks = read_blocks(page, vocabulary, last_label)
    if previous:
        closing = (row for row in totals if row.stub or (row is totals[0] and not previous.closed))
        # A row that may instead open this page's first block is copied, since it is moved to fit the other page.
        previous.after += [replace(row) if blocks and row is blocks[0].before else row for row in closing]
    return [block for block in blocks if _is_a_table(block) or (last_label and block is blocks[0] and block.closed)]


def _is_a_table(block: Block) -> bool:
    """As against a band that the text mentions."""
    return len(block.rows) > 2 or any(len(row.figures) > 2 for row in block.rows)


def grids_of(blocks: Sequence[Block], vocabulary: Vocabulary) -> list[Grid]:
    """One grid for each run of blocks that carry on from one another."""
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and _runs_on(runs[-1][-1], block, vocabulary):
            runs[-1].append(block)
        else:
            runs.append([block])
    return [_grid(run) for run in runs]


def _grid(run: list[Block]) -> Grid:
    first, last = run[0], run[-1]
    rows = list(first.rows)
    for block in run[1:]:
        _align(block.rows + [row for row in block.after if row.page == block.page.index], rows)
        rows += block.rows
    if not last.closed:
        _align([row for row in last.after[:1] if row.page != last.page.index], rows)
    nearby = [row for row in (first.before, *last.after[:2]) if row]
    return Grid(run, rows, find_columns(rows, nearby), last.after)


def _runs_on(upper: Block, lower: Block, vocabulary: Vocabulary) -> bool:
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


def _align(rows: Sequence[PrintedRow], model: Sequence[PrintedRow]) -> None:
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
