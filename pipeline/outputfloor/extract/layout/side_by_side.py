"""Two tables that share one column of band labels."""

from dataclasses import replace

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.headings import give_headings
from outputfloor.extract.layout.page import phrases


def split_side_by_side(grid: Grid, vocabulary: Vocabulary) -> list[Grid]:
    """Two dates, or two classes, that share their rows: either one after the other, or alternating column by column."""
    if alternating := _split_alternating(grid, vocabulary):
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
