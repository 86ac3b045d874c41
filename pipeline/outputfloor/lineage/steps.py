"""An explanation is a graph of steps. Each has a value, and either a formula on other steps or a source."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isclose, isnan
from typing import Literal, NamedTuple

from outputfloor.build_files import REVIEW
from outputfloor.extract.model import Place
from outputfloor.lineage.anchors import cell_anchor
from outputfloor.scenarios import Setting
from outputfloor.study.metrics import WORDS
from outputfloor.wording import NOT_AVAILABLE

NoteKind = Literal[
    "disagreement", "not available", "left out", "override", "carried forward", "correction", "warning",
    "method", "definition", "sql",
]  # fmt: skip


class Owner(NamedTuple):
    """Whose figure it is. `lender` may also name a set of lenders, such as Average."""

    asset_class: str
    lender: str
    view: str


class Note(NamedTuple):
    kind: NoteKind
    text: str
    place: str = ""


@dataclass(frozen=True, slots=True)
class Source:
    """A printed cell. For a pool that was published whole, `document` is the citation and `owner` names the row."""

    document: str
    column: str
    text: str
    sha256: str | None = None
    place: Place = Place()  # noqa: RUF009 (it is frozen)
    table: int | None = None
    table_title: str = ""
    band: str | None = None
    correction: str | None = None
    owner: Owner | None = None

    @property
    def page(self) -> str:
        """The page or the sheet, in words."""
        return f"page {self.place.page}" if self.place.page else f"sheet {self.place.sheet}" if self.place.sheet else ""

    @property
    def where(self) -> str:
        box = self.place.bbox and f"box {' '.join(f'{edge:.1f}' for edge in self.place.bbox)}"
        return ", ".join(filter(None, (self.page, box, self.place.cell, self.correction and "corrected")))

    @property
    def review_link(self) -> str | None:
        if self.sha256 is None or self.table is None or self.band is None:
            return None
        return f"{REVIEW}#{cell_anchor(self.sha256, self.table, self.band, self.column)}"


@dataclass(eq=False, slots=True)
class Step:
    """`formula` and `conditions` have {0}, {1}, ... for the inputs. `summary` stands for a formula over many rows."""

    name: str
    value: float | None
    text: str
    meaning: str = ""
    owner: Owner | None = None
    formula: str = ""
    inputs: Sequence["Step"] = ()
    summary: str = ""
    conditions: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    source: Source | None = None
    setting: Setting | None = None

    def in_names(self, template: str) -> str:
        return template.format(*(step.name for step in self.inputs))

    def in_numbers(self, template: str) -> str:
        return template.format(*(f"({step.text})" if step.text[:1] == "−" else step.text for step in self.inputs))

    @property
    def general_formula(self) -> str:
        return self.summary or self.in_names(self.formula)


def reach(roots: Iterable[Step]) -> dict[Step, Step | None]:
    """Every step that the roots rest on, nearest first, each with the step through which it was first reached."""
    parents: dict[Step, Step | None] = dict.fromkeys(roots)
    queue = list(parents)
    for step in queue:
        for source in step.inputs:
            if source not in parents:
                parents[source] = step
                queue.append(source)
    return parents


def placeholders(count: int, separator: str) -> str:
    return separator.join(f"{{{position}}}" for position in range(count))


def number(value: float | None) -> float | None:
    return None if value is None or isnan(value) else float(value)


def shown(value: float | None, unit: str) -> str:
    """Five significant digits, which is enough to redo a step by hand."""
    if value is None:
        return NOT_AVAILABLE
    if unit in WORDS:
        return WORDS[unit][bool(value)]
    if unit == "amount" and abs(value) >= 1e6:
        text = f"{value / 1e6:,.6f}".rstrip("0").rstrip(".") + "m"
    elif unit == "rate":
        text = f"{round(100 * value, 10) + 0.0:.5g}%"
    else:
        text = f"{value:,.0f}" if abs(value) >= 1e4 else f"{round(value, 12) + 0.0:.5g}"
    return f"−{text[1:]}" if text[0] == "-" else text


def same_value(one: float | None, other: float | None) -> bool:
    """To the twelve digits that results/ keeps, less a margin for the order of summation."""
    if one is None or other is None:
        return one is other
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
