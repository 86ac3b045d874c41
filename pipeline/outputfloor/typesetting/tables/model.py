"""One model of a table, which the page, the PDF and the workbook all show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, Literal

from markupsafe import Markup, escape

from outputfloor.typesetting.formats import MISSING, Format, is_missing
from outputfloor.wording import NOT_AVAILABLE

Tone = Literal["good", "bad", "close", "heat-1", "heat-2", "heat-3", "heat-4", "heat-5"]
HEAT: tuple[Tone, ...] = ("heat-1", "heat-2", "heat-3", "heat-4", "heat-5")
CLOSE_CALL = "†"
# For a cell where nothing applies, as against one whose figure is missing.
BLANK = "–"
MISSING_KEY = f"{MISSING}: {NOT_AVAILABLE}."


@dataclass(frozen=True)
class Cell:
    """A number or a text, in a table or in a sentence.

    `figure` names it in results/ as asset_class/lender/view/metric, and `scenario` is set unless it is the main one.
    A `tone` colours the cell, so give it a `symbol` too. `label` is shown in place of the value, as for "never".
    """

    value: Any
    format: Format | None = None
    figure: str | None = None
    scenario: str | None = None
    tone: Tone | None = None
    symbol: str = ""
    close_call: bool = False
    label: str | None = None
    link: str | None = None
    small: bool = False

    @property
    def missing(self) -> bool:
        return self.label is None and is_missing(self.value)

    @property
    def is_number(self) -> bool:
        return self.format is not None and not isinstance(self.value, str) and not is_missing(self.value)

    @property
    def before(self) -> str:
        return f"{self.symbol}\u00a0" if self.symbol else ""

    @property
    def after(self) -> str:
        return CLOSE_CALL if self.close_call else ""

    @cached_property
    def plain(self) -> str:
        if self.label is not None:
            return self.label
        if self.missing:
            return NOT_AVAILABLE
        return self.format(self.value) if self.format and self.is_number else str(self.value)

    @cached_property
    def in_table(self) -> str:
        return MISSING if self.missing else str(self)

    @property
    def trace_attributes(self) -> Markup:
        if self.figure is None or self.missing:
            return Markup()
        scenario = f' data-scenario="{escape(self.scenario)}"' if self.scenario else ""
        return Markup(f' data-figure="{escape(self.figure)}"{scenario}')

    def __str__(self) -> str:
        return f"{self.before}{self.plain}{self.after}"

    def __html__(self) -> Markup:
        if not self.trace_attributes:
            return Markup("{}{}").format(self.plain, self.after)
        return Markup("<span{}>{}{}</span>").format(self.trace_attributes, self.plain, self.after)


@dataclass(frozen=True)
class Column:
    """A column with a `format` holds numbers. Neighbours with the same `group` share a heading above their own.

    `width` is relative: 1 for numbers and 3 for text unless given. A column is widened if its figures need it.
    """

    head: str
    format: Format | None = None
    group: str = ""
    width: float | None = None
    align: Literal["left", "centre", "right"] | None = None

    @property
    def alignment(self) -> str:
        return self.align or ("right" if self.format else "left")

    @property
    def weight(self) -> float:
        return self.width or (1 if self.format else 3)


@dataclass(frozen=True)
class Row:
    """A `total` is set in bold and stays put when the table is sorted; a `heading` has one cell, across the table."""

    cells: Sequence[Any]
    kind: Literal["data", "total", "heading"] = "data"


@dataclass(frozen=True)
class Table:
    """A row is a `Row`, or just its cells; a cell is a `Cell`, or just its value. None and NaN are not available.

    `key` is unique in the report: `ref(key)` gives "Table 3.2". `sortable` tables sort and filter in a browser.
    """

    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row | Sequence[Any]]
    notes: Sequence[str] = ()
    sortable: bool = False

    @cached_property
    def body(self) -> list[Row]:
        """The rows, each value made a `Cell` in its column's format."""
        return [self._complete(row if isinstance(row, Row) else Row(row)) for row in self.rows]

    @cached_property
    def groups(self) -> list[tuple[str, int]]:
        """The upper headings and how many columns each spans; none if no column has a group."""
        spans = [(group, len(list(members))) for group, members in groupby(column.group for column in self.columns)]
        return spans if any(group for group, _ in spans) else []

    @property
    def footnotes(self) -> list[str]:
        """The notes, and the meaning of any mark that the cells use."""
        cells = [cell for row in self.body for cell in row.cells]
        marks = {
            f"{CLOSE_CALL} Too close to call, given the rounding of the inputs.": any(c.close_call for c in cells),
            MISSING_KEY: any(cell.missing for cell in cells),
        }
        return [note for note in self.notes if note] + [note for note, used in marks.items() if used]

    def _complete(self, row: Row) -> Row:
        if row.kind == "heading":
            return Row([Cell(row.cells[0])], row.kind)
        return Row([_cell(given, column) for given, column in zip(row.cells, self.columns, strict=True)], row.kind)


def _cell(given: Any, column: Column) -> Cell:
    if not isinstance(given, Cell):
        return Cell(given, column.format)
    return given if given.format or not column.format else replace(given, format=column.format)


def heading(text: str) -> Row:
    return Row([text], "heading")


def total(*cells: Any) -> Row:
    return Row(cells, "total")
