"""Walks through a document and gathers its CR6 grids, laying out only the pages that may hold one."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.bands import band_reader
from outputfloor.extract.layout.blocks import Block, read_blocks
from outputfloor.extract.layout.columns import Column, column_name, find_columns, read_headings
from outputfloor.extract.layout.grid import Grid, choose_subtotals
from outputfloor.extract.layout.joins import (
    add_half,
    align,
    completes,
    facing_block,
    is_left_half,
    join_halves,
    runs_on,
    split_side_by_side,
)
from outputfloor.extract.layout.page import Page, Source, text_of
from outputfloor.extract.layout.panels import panels
from outputfloor.extract.layout.titles import title_kind, titled

_ONLY_IN_CR6 = {"on_balance", "off_balance", "ccf", "el", "provisions"}


@dataclass
class Found:
    """`look_alikes` are the indexes of pages whose bands belong to other tables."""

    grids: list[Grid] = field(default_factory=list)
    banded_pages: list[int] = field(default_factory=list)
    look_alikes: set[int] = field(default_factory=set)


def find_grids(source: Source, vocabulary: Vocabulary) -> Found:
    found = Found()
    headers = _Headers(vocabulary)
    grids = [headers.grid_of(run) for run in _runs(_blocks(source, vocabulary, found), vocabulary)]
    choose_subtotals(grids, vocabulary)
    grids = join_halves(grids)
    for grid in grids:
        if is_left_half(grid) and grid.titled != "counterparty" and grid.last_page + 1 < len(source):
            _add_facing_half(grid, source, vocabulary)
    for grid in (part for whole in grids for part in split_side_by_side(whole)):
        _name(grid.columns, vocabulary)
        if _is_cr6(grid):
            found.grids.append(grid)
        elif grid.titled != "cr6" and (grid.titled or grid.names - {None}) and "on_balance" not in grid.names:
            found.look_alikes.update(block.page.index for block in grid.blocks)
    return found


def _is_cr6(grid: Grid) -> bool:
    if grid.titled == "counterparty" or len(grid.columns) < 3:
        return False
    if not grid.names - {None}:
        return grid.titled == "cr6" or len(grid.columns) >= 10
    measures = len(grid.names & {"ead", "lgd", "rwa", "density"})
    own_columns = len(grid.names & _ONLY_IN_CR6)
    if grid.titled == "cr6":
        return measures > 0 or own_columns > 0
    return measures > 1 and own_columns > 1


def _blocks(source: Source, vocabulary: Vocabulary, found: Found) -> list[Block]:
    blocks: list[Block] = []
    for index, text in enumerate(source.scan()):
        previous = blocks[-1] if blocks and blocks[-1].page.index == index - 1 else None
        bands = band_reader(vocabulary).count(text)
        if not (bands or previous):
            continue
        if bands > 2:
            found.banded_pages.append(index)
        if not (previous and previous.is_unfinished) and _is_plainly_a_look_alike(text, vocabulary):
            found.look_alikes.add(index)
            continue
        for panel in panels(source.page(index), vocabulary):
            blocks += _panel_blocks(
                panel, blocks[-1] if blocks and panel.follows(blocks[-1].page) else None, vocabulary
            )
    return blocks


def _panel_blocks(panel: Page, previous: Block | None, vocabulary: Vocabulary) -> list[Block]:
    """Totals at the top go to the block before."""
    last_label = previous.rows[-1].label if previous and previous.is_unfinished else None
    totals, blocks = read_blocks(panel, vocabulary, last_label)
    if previous:
        closing = (row for row in totals if row.stub or (row is totals[0] and not previous.closed))
        # A row that may instead open this page's first block is copied, since it is moved to fit the other page.
        previous.after += [replace(row) if blocks and row is blocks[0].before else row for row in closing]
    return [block for block in blocks if len(block.rows) > 2 or any(len(row.figures) > 2 for row in block.rows)]


def _is_plainly_a_look_alike(text: str, vocabulary: Vocabulary) -> bool:
    """Saves laying out a page that has another table's title and none of the headings of CR6."""
    lines = [line for line in text.splitlines() if len(line) < 2 * sum(map(str.isalpha, line))]
    kinds = {title_kind(line, vocabulary) for line in lines} - {None}
    if not kinds or "cr6" in kinds:
        return False
    return not vocabulary.terms("columns", " ".join(lines)) & {"on_balance", "off_balance"}


def _runs(blocks: list[Block], vocabulary: Vocabulary) -> Iterator[list[Block]]:
    run: list[Block] = []
    for block in blocks:
        if run and not runs_on(run[-1], block, vocabulary):
            yield run
            run = []
        run.append(block)
    if run:
        yield run


class _Headers:
    """A title and a header hold for the tables that follow, on their page and the next, until others are printed."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._previous: Grid | None = None
        self._headed: Block | None = None

    def grid_of(self, run: list[Block]) -> Grid:
        first = run[0]
        if self._previous and first.page.index - self._previous.last_page > 1:
            self._previous = self._headed = None
        rows = list(first.rows)
        for block in run[1:]:
            align(block.rows + [row for row in block.after if row.page == block.page.index], rows)
            rows += block.rows
        totals = run[-1].after
        nearby = [row for row in (first.before, *totals[:2]) if row]
        if not run[-1].closed:
            align([row for row in totals[:1] if row.page != run[-1].page.index], rows)
        grid = Grid(run, rows, find_columns(rows, nearby), totals)
        has_own_header = bool(grid.columns) and self._head(grid)
        grid.titled = titled(first.lead_in, self._vocabulary) or self._inherited_title(grid, has_own_header)
        self._previous = grid
        for block in run[1:]:
            if len(self._vocabulary.terms("columns", " ".join(map(text_of, block.lead_in)))) > 2:
                self._headed = block
        return grid

    def _inherited_title(self, grid: Grid, has_own_header: bool) -> str | None:
        """A header with no title and other columns starts some other table."""
        previous = self._previous
        if previous is None:
            return None
        same_table = not has_own_header or len(grid.names ^ previous.names) < 4
        return previous.titled if same_table or self._is_a_half(grid) else None

    @staticmethod
    def _is_a_half(grid: Grid) -> bool:
        return bool(grid.names & {"on_balance", "lgd", "rwa"}) and not grid.names >= {"ead", "pd", "lgd"}

    def _head(self, grid: Grid) -> bool:
        first = grid.blocks[0]
        own = read_headings(first.lead_in, grid.columns, first.figures_edge, self._vocabulary)
        if own:
            self._headed = first
        for column, heading in zip(grid.columns, own or self._inherited_headings(grid), strict=False):
            column.heading = heading
        _name(grid.columns, self._vocabulary)
        return bool(own)

    def _inherited_headings(self, grid: Grid) -> list[str]:
        first, headed, previous = grid.blocks[0], self._headed, self._previous
        if headed is None or previous is None:
            return []
        same_page = previous.blocks[-1].page is first.page
        if len(previous.columns) == len(grid.columns):
            level = all(a.x0 < b.x1 and b.x0 < a.x1 for a, b in zip(previous.columns, grid.columns, strict=True))
            if level or not (same_page or headed.page is first.page):
                return [column.heading for column in previous.columns]
        shifts = [0.0] if headed.page is first.page else [0.0, first.edge - headed.edge]
        readings = (
            read_headings(headed.lead_in, grid.columns, headed.figures_edge + shift, self._vocabulary, shift) or []
            for shift in shifts
        )
        return max(readings, key=lambda headings: len({column_name(text, self._vocabulary) for text in headings}))


def _name(columns: list[Column], vocabulary: Vocabulary) -> None:
    for column in columns:
        column.name = column_name(column.heading, vocabulary)
        column.mentions = frozenset(vocabulary.terms("columns", column.heading))


def _add_facing_half(left: Grid, source: Source, vocabulary: Vocabulary) -> None:
    facing = facing_block(left, panels(source.page(left.last_page + 1), vocabulary)[0])
    if facing is None:
        return
    block, subtotal = facing
    right = Grid([block], block.rows, find_columns(block.rows, [subtotal] if subtotal else []), [], subtotal=subtotal)
    if not right.columns:
        return
    for column, heading in zip(
        right.columns, read_headings(block.lead_in, right.columns, block.edge, vocabulary) or [], strict=False
    ):
        column.heading = heading
    _name(right.columns, vocabulary)
    if completes(left, right):
        add_half(left, right)
