"""Columns of figures, found from where the figures lie."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from outputfloor.extract.layout.figures import read_number
from outputfloor.extract.layout.page import Number, Token
from outputfloor.extract.layout.rows import PrintedRow


@dataclass(slots=True, eq=False)
class Column:
    """`name` is the column of the template that the `heading` speaks of, and `mentions` all that it names."""

    x0: float
    x1: float
    cells: dict[PrintedRow, Token] = field(default_factory=dict)
    heading: str = ""
    name: str | None = None
    mentions: frozenset[str] = frozenset()
    decimal_mark: str = "."

    def number(self, row: PrintedRow) -> Number | None:
        return read_number(self.cells[row], self.decimal_mark) if row in self.cells else None


def find_columns(rows: Sequence[PrintedRow], totals: Sequence[PrintedRow]) -> list[Column]:
    """The fullest rows go first, so that a blank cell never shifts its neighbours."""
    columns: list[Column] = []
    for row in (*sorted(rows, key=lambda row: -len(row.figures)), *totals):
        for token in row.figures:
            free = (column for column in columns if row not in column.cells)
            column = max(free, key=lambda column: token.overlap(column.x0, column.x1), default=None)
            if column is None or token.overlap(column.x0, column.x1) <= 0:
                column = Column(token.x0, token.x1)
                columns.append(column)
            column.cells[row] = token
            if row.band:
                column.x0, column.x1 = min(column.x0, token.x0), max(column.x1, token.x1)
    return _merge_misaligned(sorted(columns, key=lambda column: column.x1))


def _merge_misaligned(columns: list[Column]) -> list[Column]:
    """Dashes are often aligned differently from numbers, and totals from bands."""
    while len(columns) > 2:
        pitch = median(right.x1 - left.x1 for left, right in pairwise(columns))
        fullest = max(len(column.cells) for column in columns)
        pairs = [
            (right.x0 - left.x1, index)
            for index, (left, right) in enumerate(pairwise(columns))
            if not left.cells.keys() & right.cells.keys()
            and right.x1 - left.x1 < (0.9 if len(left.cells) + len(right.cells) == fullest else 0.6) * pitch
        ]
        if not pairs:
            break
        index = min(pairs)[1]
        left, right = columns[index], columns.pop(index + 1)
        columns[index] = Column(min(left.x0, right.x0), right.x1, left.cells | right.cells)
    return columns
