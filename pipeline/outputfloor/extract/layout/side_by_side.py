"""Tables that share one column of band labels."""

from dataclasses import replace
from itertools import pairwise
from math import inf

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.headings import give_headings
from outputfloor.extract.layout.page import phrases


def split_side_by_side(grid: Grid, vocabulary: Vocabulary) -> list[Grid]:
    """Dates or classes that share their rows: either one after the other, or two that alternate column by column."""
    return _split_alternating(grid, vocabulary) or _split_successive(grid) or [grid]


def _split_successive(grid: Grid) -> list[Grid]:
    """After each LGD, the next table starts where the heading that opened the first comes again."""
    names = [column.name for column in grid.columns]
    if not 1 < names.count("lgd") == names.count("pd") <= names.count("ead"):
        return []
    opening = next(name for name in names if name and names.count(name) > 1)
    lgds = [index for index, name in enumerate(names) if name == "lgd"]
    cuts = [names.index(opening, lgd + 1) for lgd in lgds[:-1] if opening in names[lgd + 1 :]]
    edges = [grid.blocks[0].edge, *(grid.columns[cut - 1].x1 for cut in cuts), inf]
    cells = [
        cell
        for line in reversed(grid.blocks[0].lead_in)
        if len(found := phrases(line)) <= len(lgds) + 2
        for cell in found
    ]
    return [
        replace(
            grid, columns=grid.columns[start:end], own_captions=[cell.text for cell in cells if x0 < cell.centre <= x1]
        )
        for (start, end), (x0, x1) in zip(pairwise([0, *cuts, len(names)]), pairwise(edges), strict=True)
        if start < end
    ]


def _split_alternating(grid: Grid, vocabulary: Vocabulary) -> list[Grid]:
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
                give_headings(pair, [heading] * len(pair), vocabulary)
            return [replace(grid, columns=side, own_captions=[text]) for side, text in zip(sides, texts, strict=False)]
    return []
