"""A title and a header hold, on their page and the next, until others are printed."""

from collections.abc import Sequence

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.headings import column_name, give_headings, read_headings
from outputfloor.extract.layout.page import text_of
from outputfloor.extract.layout.titles import LOOK_ALIKE_TITLES, titled


def read_headers(grids: Sequence[Grid], vocabulary: Vocabulary) -> None:
    """Gives each grid its title, and its columns their headings."""
    headed: Block | None = None  # The last block with a header over it.
    for before, grid in zip([None, *grids], grids, strict=False):
        first, *later = grid.blocks
        grid.titled = titled(first.lead_in, vocabulary)
        # Nothing carries over a page with no table, or past the title of another template.
        carries_on = before and grid.first_page - before.last_page <= 1 and grid.titled not in LOOK_ALIKE_TITLES
        previous = before if carries_on else None
        own = read_headings(first.lead_in, grid.columns, first.figures_edge, vocabulary)
        headed = first if own else headed if previous else None
        inherited = _inherited_headings(grid, previous, headed, vocabulary) if previous and headed and not own else []
        give_headings(grid.columns, own or inherited, vocabulary)
        if previous and not grid.titled and (not own or _is_of_the_same_table(grid, previous)):
            grid.titled = previous.titled
        headed = next((block for block in reversed(later) if _repeats_the_header(block, vocabulary)), headed)


def _repeats_the_header(block: Block, vocabulary: Vocabulary) -> bool:
    return len(vocabulary.terms("columns", " ".join(map(text_of, block.lead_in)))) > 2


def _is_of_the_same_table(grid: Grid, previous: Grid) -> bool:
    """A header with no title starts some other table, unless it has much the same columns, or half of them."""
    is_a_half = bool(grid.names & {"on_balance", "lgd", "rwa"}) and not grid.names >= {"ead", "pd", "lgd"}
    return is_a_half or len(grid.names ^ previous.names) < 4


def _inherited_headings(grid: Grid, previous: Grid, headed: Block, vocabulary: Vocabulary) -> list[str]:
    """Those of the grid before, if it has the same columns, or else the last header read afresh for these columns."""
    first = grid.blocks[0]
    if len(previous.columns) == len(grid.columns):
        level = all(a.x0 < b.x1 and b.x0 < a.x1 for a, b in zip(previous.columns, grid.columns, strict=True))
        if level or not (previous.blocks[-1].page is first.page or headed.page is first.page):
            return [column.heading for column in previous.columns]
    shifts = [0.0] if headed.page is first.page else [0.0, first.edge - headed.edge]
    readings = (
        read_headings(headed.lead_in, grid.columns, headed.figures_edge + shift, vocabulary, shift) for shift in shifts
    )
    return max(readings, key=lambda headings: len({column_name(text, vocabulary) for text in headings}))
