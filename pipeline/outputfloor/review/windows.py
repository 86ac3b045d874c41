"""Which parts of which pages show a table."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from outputfloor.extract.model import Box, Table

# In points: room for a title and column headings, for a class's name alone, and for a closing line.
_ABOVE_HEADED, _ABOVE_STACKED, _BELOW = 125.0, 26.0, 16.0
_LEAST_HEADER = 48.0


class Window(NamedTuple):
    """A strip across a page, once `turn` (degrees clockwise) has set the table upright.

    `top` and `bottom` are measured as in `upright`. A header strip shows the headings that stacked tables share.
    """

    page: int
    turn: int
    top: float
    bottom: float
    is_header: bool = False


def upright(box: Box, turn: int) -> Box:
    """The box turned about the page's top left corner, which needs no knowledge of the page's size."""
    x0, top, x1, bottom = box
    return {0: box, 90: (-bottom, x0, -top, x1), 180: (-x1, -bottom, -x0, -top), 270: (top, -x1, bottom, -x0)}[turn]


def windows_of(tables: Sequence[Table]) -> dict[int, list[Window]]:
    """By table number, in the order of the pages."""
    by_page = defaultdict(list)
    for table in tables:
        for extent in _extents(table):
            by_page[extent.page].append((extent, table.number))
    windows = defaultdict(list)
    for page in sorted(by_page):
        header, previous_bottom = None, -inf
        for extent, number in sorted(by_page[page]):
            if header and header.turn == extent.turn and 0 <= extent.top - previous_bottom + 2 < _LEAST_HEADER:
                windows[number].append(header)
                top = extent.top - _ABOVE_STACKED
            else:
                top = max(extent.top - _ABOVE_HEADED, min(previous_bottom + 2, extent.top - _ABOVE_STACKED))
                header = extent._replace(top=top, bottom=extent.top - 1, is_header=True)
            windows[number].append(extent._replace(top=top, bottom=extent.bottom + _BELOW))
            previous_bottom = extent.bottom
    return dict(windows)


def _extents(table: Table) -> list[Window]:
    """The strip that the table's figures fill on each of its pages."""
    columns: dict[int, dict[str, list[Box]]] = defaultdict(lambda: defaultdict(list))
    for row in table.rows:
        for column, cell in row.cells.items():
            if cell.place.page and cell.place.bbox:
                columns[cell.place.page][column].append(cell.place.bbox)
    extents = []
    for page, by_column in columns.items():
        turn = _turn(max(by_column.values(), key=len))
        boxes = [upright(box, turn) for own in by_column.values() for box in own]
        extents.append(Window(page, turn, min(box[1] for box in boxes), max(box[3] for box in boxes)))
    return extents


def _turn(column: Sequence[Box]) -> int:
    """A column runs down an upright table, and across one that is set sideways."""
    first, last = column[0], column[-1]
    if first[0] < last[2] and last[0] < first[2]:
        return 180 if last[3] < first[1] else 0
    if first[1] < last[3] and last[1] < first[3]:
        return 90 if last[0] > first[0] else 270
    return 0
