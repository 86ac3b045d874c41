"""A table's figures in rows and columns, before anything is known of what they mean."""

from dataclasses import dataclass, field

from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.rows import PrintedRow


@dataclass(eq=False)
class Grid:
    """One or more blocks that make one table.

    `totals` are the rows that follow its bands, less any subtotal once that is chosen. `titled` is what the last
    title said that it is. `own_captions` is text that applies to this grid and not to the one beside it.
    `breaks_off` says that its bands stop short of the default band and of the subtotal that others have.
    """

    blocks: list[Block]
    rows: list[PrintedRow]
    columns: list[Column]
    totals: list[PrintedRow]
    titled: str | None = None
    subtotal: PrintedRow | None = None
    opening_totals: list[PrintedRow] = field(default_factory=list)
    own_captions: list[str] = field(default_factory=list)
    breaks_off: bool = False

    @property
    def names(self) -> set[str]:
        return {column.name for column in self.columns if column.name}

    @property
    def pages(self) -> set[int]:
        return {block.page.index for block in self.blocks}

    @property
    def first_page(self) -> int:
        return self.blocks[0].page.index

    @property
    def last_page(self) -> int:
        return self.blocks[-1].page.index
