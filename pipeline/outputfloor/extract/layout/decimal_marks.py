"""Whether a point or a comma marks the decimals. It is never decided for one figure: 1.234 could be either."""

from collections import Counter
from collections.abc import Sequence

from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.figures import decimal_mark, holds_digits, read_number
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import Token

_OTHER = {".": ",", ",": "."}
_FEWEST_TELLING = 2


def choose_decimal_marks(grids: Sequence[Grid]) -> None:
    """One for each grid, unless the document also uses that mark between the thousands of its amounts."""
    marks = [_mark_of(grid) for grid in grids]
    doubled = {
        mark
        for grid, mark in zip(grids, marks, strict=True)
        if sum(_shows_thousands(column, mark) for column in grid.columns) >= _FEWEST_TELLING
    }
    for grid, mark in zip(grids, marks, strict=True):
        for column in grid.columns:
            column.decimal_mark = _OTHER[mark] if mark in doubled and _may_be_thousands(column, mark) else mark


def _mark_of(grid: Grid) -> str:
    figures = (token for column in grid.columns for token in column.cells.values())
    return decimal_mark(figures, (row.label.text for row in grid.rows if row.label))


def _printed(column: Column) -> list[Token]:
    return [token for token in column.cells.values() if not token.stored and holds_digits(token.text)]


def _may_be_thousands(column: Column, mark: str) -> bool:
    numbers = (read_number(token, _OTHER[mark]) for token in _printed(column))
    return all(number and number.rounding == 0.5 and not number.percent for number in numbers)


def _shows_thousands(column: Column, mark: str) -> bool:
    """A column that had decimals would have them on its small figures too."""
    marked = Counter(mark in token.text for token in _printed(column) if token.text != "0")
    return marked[True] >= _FEWEST_TELLING and marked[False] > 0 and _may_be_thousands(column, mark)
