"""Walks through a document and gathers its CR6 grids, laying out only the pages that may hold one."""

from dataclasses import dataclass, field, replace

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import band_reader
from outputfloor.extract.layout.bare_bounds import seems_to_hold_bare_bounds
from outputfloor.extract.layout.blocks import Block, read_blocks
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.halves import join_halves
from outputfloor.extract.layout.headers import read_headers
from outputfloor.extract.layout.look_alikes import is_cr6, is_look_alike, is_plainly_a_look_alike
from outputfloor.extract.layout.page import Page, Source
from outputfloor.extract.layout.page_breaks import grids_of
from outputfloor.extract.layout.panels import panels
from outputfloor.extract.layout.side_by_side import split_side_by_side
from outputfloor.extract.layout.subtotals import choose_subtotals


@dataclass
class Found:
    """`look_alikes` are the indexes of pages whose bands belong to other tables."""

    grids: list[Grid] = field(default_factory=list)
    banded_pages: list[int] = field(default_factory=list)
    look_alikes: set[int] = field(default_factory=set)

    @property
    def read_pages(self) -> set[int]:
        return {index for grid in self.grids for index in grid.pages}


def find_grids(source: Source, vocabulary: Vocabulary) -> Found:
    found = Found()
    grids = grids_of(_blocks(source, vocabulary, found), vocabulary)
    read_headers(grids, vocabulary)
    choose_subtotals(grids, vocabulary)
    for whole in join_halves(grids, source, vocabulary):
        for grid in split_side_by_side(whole, vocabulary):
            if is_cr6(grid):
                found.grids.append(grid)
            elif is_look_alike(grid, follows_one=grid.first_page - 1 in found.look_alikes):
                found.look_alikes.update(grid.pages)
    return found


def _blocks(source: Source, vocabulary: Vocabulary, found: Found) -> list[Block]:
    blocks: list[Block] = []
    for index, text in enumerate(source.scan()):
        previous = blocks[-1] if blocks and blocks[-1].page.index == index - 1 else None
        bands = band_reader(vocabulary).count(text)
        if not (bands or previous or seems_to_hold_bare_bounds(text)):
            continue
        if bands > 2:
            found.banded_pages.append(index)
        if not (previous and previous.is_unfinished) and is_plainly_a_look_alike(text, vocabulary):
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
    return [block for block in blocks if _is_a_table(block) or (last_label and block is blocks[0] and block.closed)]


def _is_a_table(block: Block) -> bool:
    return len(block.rows) > 2 or any(len(row.figures) > 2 for row in block.rows)
