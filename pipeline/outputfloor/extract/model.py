"""The one table model that every format is read into."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from outputfloor.cr6 import Approach, ExposureClass, Status

Box = tuple[float, float, float, float]

ESSENTIAL_COLUMNS = ("ead", "pd", "lgd", "rwa")  # Those that the study cannot do without.


@dataclass(frozen=True, slots=True)
class Place:
    """Where something is printed.

    In a PDF: `page`, from 1, and `bbox`, as x0, top, x1, bottom in points from the top left of the page as displayed.
    In a workbook, a CSV file or a package: `sheet` and `cell`.
    """

    page: int | None = None
    bbox: Box | None = None
    sheet: str | None = None
    cell: str | None = None


@dataclass(frozen=True, slots=True)
class Cell:
    """A figure as printed (`text`) and as understood (`value`: whole currency units, a fraction, or None if missing).

    `rounding` is half the last printed digit, in the unit of `value`. `correction` is the reason, where a line of
    corrections.csv set the value.
    """

    value: float | None
    text: str
    place: Place
    rounding: float = 0.0
    correction: str | None = None


@dataclass(slots=True)
class Row:
    """A band, a sub-band or the subtotal. `cells` is keyed by `cr6.COLUMNS`; a blank cell may be absent."""

    band: str
    cells: dict[str, Cell]

    def value(self, column: str) -> float | None:
        cell = self.cells.get(column)
        return cell.value if cell else None


@dataclass(frozen=True, slots=True)
class Finding:
    """A check that a table did not pass. `cells` are the (band, column) pairs at fault."""

    check: str
    severity: Literal["warning", "failed"]
    message: str
    cells: tuple[tuple[str, str], ...] = ()


@dataclass(slots=True)
class Table:
    """One exposure class under one approach at one date.

    `number` counts from 1 in the document's order. `multiplier` is the printed unit (1e6 for millions).
    `part_of` is the number of a table of the same document that already includes this one: an "of which" table, a
    subsidiary's or a reprint.
    """

    number: int
    rows: list[Row]
    reference_date: date | None = None
    approach: Approach | None = None
    exposure_class: ExposureClass = "other"
    class_label: str = ""
    currency: str | None = None
    multiplier: float = 1.0
    part_of: int | None = None
    findings: list[Finding] = field(default_factory=list)

    @property
    def status(self) -> Status:
        if any(finding.severity == "failed" for finding in self.findings):
            return "failed"
        return "warning" if self.findings else "ok"

    @property
    def is_counted(self) -> bool:
        """False if other tables of the document hold its exposures."""
        return self.exposure_class != "total" and self.part_of is None

    def row(self, band: str) -> Row | None:
        return next((row for row in self.rows if row.band == band), None)


@dataclass(frozen=True, slots=True)
class Notice:
    """Something about the document that is no table's fault, such as a page that looks like CR6 but gave no table."""

    message: str
    page: int | str | None = None


@dataclass(slots=True)
class Extraction:
    """All that was read from one document. `publisher` is the name (or LEI) that the document gives itself."""

    tables: list[Table]
    notices: list[Notice] = field(default_factory=list)
    publisher: str | None = None
    pages: int | None = None


def enclose(places: Sequence[Place]) -> Place:
    """The first place, grown to take in the others on its page."""
    boxes = [place.bbox for place in places if place.bbox and place.page == places[0].page]
    if not boxes:
        return places[0]
    x0, top, x1, bottom = zip(*boxes, strict=True)
    return Place(places[0].page, (min(x0), min(top), max(x1), max(bottom)))
