"""Column widths and page breaks. Tables have a fixed layout, which is far quicker to set than an automatic one."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from outputfloor.typesetting.measure import TEXT_BLOCK, ems
from outputfloor.typesetting.tables.model import Table

# The font sizes of styles/print.css, and the class that selects each.
_SIZES = {"": 8.2, "wide": 7.4}
_PADDING = 0.9
_CLEARANCE = 0.6
_BOLD = 1.06
_LONGEST_UNBROKEN = 15
_SHORT_WORD = 6
_MOST_LINES_KEPT_TOGETHER = 12


@dataclass(frozen=True)
class TableLayout:
    """`widths` are percentages. A `long` table may run over a page. Below `least_width` ems, a screen scrolls it."""

    widths: list[float]
    size: str
    long: bool
    least_width: int

    @property
    def has_narrow_names(self) -> bool:
        """Whether a phone can pin the first column and still show the others."""
        return self.widths[0] / 100 * self.least_width <= _LONGEST_UNBROKEN


def lay_out(table: Table) -> TableLayout:
    rows = [row for row in table.body if row.kind != "heading"]
    texts = [[cell.in_table for cell in row.cells] for row in rows]
    lengths = [
        [ems(text) * (_BOLD if row.kind == "total" else 1) for text in line]
        for row, line in zip(rows, texts, strict=True)
    ]
    ranges = [
        _width_range(table, place, [line[place] for line in texts], [line[place] for line in lengths])
        for place in range(len(table.columns))
    ]
    least, wished = ([ends[side] for ends in ranges] for side in (0, 1))
    size = "" if sum(wished) <= TEXT_BLOCK / _SIZES[""] else "wide"
    room = TEXT_BLOCK / _SIZES[size]
    needs = wished if sum(wished) <= room else _between(least, wished, room)
    widths = share_out(room, [column.weight for column in table.columns], needs)
    lines = sum(
        max(ceil(length / (width - 0.8)) for length, width in zip(line, widths, strict=True)) for line in lengths
    )
    return TableLayout(
        [round(100 * width / room, 2) for width in widths],
        size,
        lines + len(table.body) - len(rows) > _MOST_LINES_KEPT_TOGETHER,
        ceil(1.05 * max(_comfortable(need, width) * room / width for need, width in zip(needs, widths, strict=True))),
    )


def share_out(room: float, weights: Sequence[float], needs: Sequence[float]) -> list[float]:
    """Widths in proportion to the weights, except that none falls below its need while there is room for all."""
    if sum(needs) >= room:
        return [room * need / sum(needs) for need in needs]
    widths = [room * weight / sum(weights) for weight in weights]
    lacking = sum(max(need - width, 0) for width, need in zip(widths, needs, strict=True))
    kept = 1 - lacking / (room - sum(needs) + lacking)
    return [need + kept * max(width - need, 0) for width, need in zip(widths, needs, strict=True)]


def _width_range(table: Table, place: int, texts: list[str], lengths: list[float]) -> tuple[float, float]:
    """The least that a column can do with, and what it needs to keep its cells on one line, in ems."""
    column, before = table.columns[place], table.columns[max(place - 1, 0)]
    padding = _PADDING + _CLEARANCE * (column.alignment == "left" != before.alignment)
    head, ranked = _BOLD * _longest_word(column.head), sorted(lengths) or [0]
    if column.format:
        return (padding + max(head, ranked[-1]),) * 2
    # The rows' names never wrap if that can be helped. A rare long text in another column may.
    whole = ranked[int(0.9 * len(ranked))] if place else ranked[-1]
    least = padding + max(
        head, min(max(map(_longest_word, texts), default=0), max(whole, _SHORT_WORD), _LONGEST_UNBROKEN)
    )
    return least, max(least, padding + min(whole, _LONGEST_UNBROKEN))


def _between(least: list[float], wished: list[float], room: float) -> list[float]:
    """Each column's least width, and the same part of what more it wishes for."""
    part = max(room - sum(least), 0) / (sum(wished) - sum(least) or 1)
    return [low + part * (high - low) for low, high in zip(least, wished, strict=True)]


def _comfortable(need: float, width: float) -> float:
    """On a narrow screen, a column of sentences keeps enough width to read."""
    return max(need, min(width, _LONGEST_UNBROKEN) if width > 1.5 * _LONGEST_UNBROKEN else 0)


def _longest_word(text: str) -> float:
    return max(map(ems, text.split(" ")))
