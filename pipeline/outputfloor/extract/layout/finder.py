"""Walks through a document and gathers its CR6 grids, laying out only the pages that may hold one."""

from dataclasses import dataclass, field

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import band_reader
from outputfloor.extract.layout.bare_bounds import seems_to_hold_bare_bounds
from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.decimal_marks import choose_decimal_marks
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.halves import join_halves
from outputfloor.extract.layout.headers import read_headers
from outputfloor.extract.layout.look_alikes import is_cr6, is_look_alike, is_plainly_a_look_alike
from outputfloor.extract.layout.page import Source
from outputfloor.extract.layout.page_breaks import blocks_after, grids_of
from outputfloor.extract.layout.panels import panels
from outputfloor.extract.layout.side_by_side import split_side_by_side
from outputfloor.extract.layout.subtotals import choose_subtotals


@dataclass
class Found:
    """Pages, by index: `look_alikes` have bands that belong to other tables, and `unread` a grid that may be CR6."""

    grids: list[Grid] = field(default_factory=list)
    banded_pages: list[int] = field(default_factory=list)
    look_alikes: set[int] = field(default_factory=set)
    unread: set[int] = field(default_factory=set)

    @property
    def read_pages(self) -> set[int]:
        return {index for grid in self.grids for index in grid.pages}


def find_grids(source: Source, vocabulary: Vocabulary) -> Found:
    found = Found()
    grids = grids_of(_blocks(source, vocabulary, found), vocabulary)
    read_headers(grids, vocabulary)
    choose_decimal_marks(grids)
    choose_subtotals(grids, vocabulary)
    for whole in join_halves(grids, source, vocabulary):
        for grid in split_side_by_side(whole, vocabulary):
            if is_cr6(grid):
                found.grids.append(grid)
            elif is_look_alike(grid, follows_one=grid.first_page - 1 in found.look_alikes):
                found.look_alikes.update(grid.pages)
            elif grid.names:
                found.unread.update(grid.pages)
    return found


def _blocks(source: Source, vocabulary: Vocabulary, found: Found) -> list[Block]:
    blocks: list[Block] = []
    for index, text in enumerate(source.scan()):
        follows_bands = bool(blocks) and blocks[-1].page.index == index - 1
        bands = band_reader(vocabulary).count(text)
        if not (bands or follows_bands or seems_to_hold_bare_bounds(text)):
            continue
        if bands > 2:
            found.banded_pages.append(index)
        if not follows_bands and is_plainly_a_look_alike(text, vocabulary):
            found.look_alikes.add(index)
            continue
        for panel in panels(source.page(index), vocabulary):
            previous = blocks[-1] if blocks and panel.follows(blocks[-1].page) else None
            blocks += blocks_after(previous, panel, vocabulary)
    return blocks
