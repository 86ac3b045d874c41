"""Settles each table's class, approach, date, currency and unit from the nearest evidence, or says that it cannot."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TypeVar

from outputfloor.cr6 import Approach
from outputfloor.extract.labels.approaches import ApproachReader
from outputfloor.extract.labels.captions import Caption, CaptionReader
from outputfloor.extract.labels.classes import RETAIL_CLASSES, ClassName, ClassReader
from outputfloor.extract.labels.dates import Calendar
from outputfloor.extract.labels.units import Unit, UnitReader, is_shared
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import text_of
from outputfloor.extract.model import Finding

Value = TypeVar("Value")

_NEAR = ("side", "subtotal", "stub", "heading", "title", "columns")
_LONGEST_PART_NAME = 5  # Words.
_EXPOSURES = ("on_balance", "off_balance", "ead", "rwa")


@dataclass
class Labels:
    name: ClassName | None = None
    approach: Approach | None = None
    reference_date: date | None = None
    currency: str | None = None
    multiplier: float | None = None
    doubts: list[Finding] = field(default_factory=list)


class Labeller:
    def __init__(self, grids: Sequence[Grid], texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._grids = grids
        self._vocabulary = vocabulary
        self._caption_reader = CaptionReader(texts, vocabulary)
        self._captions = {grid: self._caption_reader.of(grid) for grid in grids}
        self._labels = {grid: Labels() for grid in grids}
        near = [self._texts(grid, _NEAR) for grid in grids]
        self._calendar = Calendar(texts, (grid.first_page for grid in grids), near, vocabulary)
        self._approaches = ApproachReader(texts, vocabulary)
        self._classes = ClassReader(vocabulary)
        self.units = UnitReader(texts, vocabulary)

    def label(self) -> list[Labels]:
        sections = _sections(self._grids)
        for section in sections:
            self._date(section)
        inherited = [
            grid
            for index, section in enumerate(sections)
            for grid in self._approach(section, sections[index - 1][-1] if index else None)
        ]
        self._unit()
        self._name()
        for labels in (self._labels[grid] for grid in inherited):
            # There is no foundation approach to retail, so a heading on an earlier page cannot be meant for it.
            if labels.approach == "firb" and labels.name and labels.name.exposure_class in RETAIL_CLASSES:
                labels.approach = "airb"
        return list(self._labels.values())

    def _texts(self, grid: Grid, kinds: Iterable[str]) -> list[str]:
        return [caption.text for caption in self._captions[grid] if caption.kind in kinds]

    def _date(self, section: list[Grid]) -> None:
        """A table's own date, one higher on its page, the closing total's, one from an earlier page, the report's."""
        calendar = self._calendar
        closing = _closing(section, calendar.date_in)
        if calendar.report_date not in closing.values() and not any(self._own_date(grid, _NEAR) for grid in section):
            closing = {}  # These totals are comparatives, printed under the tables of the report's own date.
        carried, carried_from = None, -1
        for grid in section:
            if heading := self._own_date(grid, set(_NEAR) - {"subtotal"}):
                carried, carried_from = heading, grid.first_page
            on_page = carried if carried_from == grid.first_page else None
            found = self._own_date(grid, _NEAR) or on_page or closing.get(grid) or carried
            self._labels[grid].reference_date = found or self._distant_date(grid)

    def _own_date(self, grid: Grid, kinds: Iterable[str]) -> date | None:
        calendar, texts = self._calendar, self._texts(grid, kinds)
        nearest = next((text for text in texts if calendar.date_in(text)), None)
        if nearest is None:
            return None
        nearest = calendar.complete(nearest, texts)
        doubt = Finding("reference_date", "failed", f"'{nearest[:40]}' gives a year, but not the day in it.")
        if calendar.is_vague(nearest) and doubt not in self._labels[grid].doubts:
            self._labels[grid].doubts.append(doubt)
        return calendar.date_in(nearest)

    def _distant_date(self, grid: Grid) -> date | None:
        """Prose compares dates as often as it gives one, so it is believed only where the report has no date."""
        calendar, name = self._calendar, grid.blocks[0].page.name
        of_sheet = calendar.date_in(name) if isinstance(name, str) and not calendar.is_vague(name) else None
        return of_sheet or calendar.report_date or _first(calendar.date_in, self._texts(grid, ("prose", "foot")))

    def _approach(self, section: list[Grid], before: Grid | None) -> list[Grid]:
        """Returns the tables that took their approach from an earlier page."""
        reader = self._approaches
        closing = _closing(section, reader.approach_in)
        adjoining = self._labels[before].approach if before and section[0].first_page - before.last_page <= 2 else None
        carried, carried_from, inherited = None, -1, []
        for grid in section:
            own = _first(reader.approach_in, self._texts(grid, _NEAR))
            if own is None and (carried is None or self._texts(grid, ("title",))):
                own = reader.approach_in_prose(" ".join(reversed(self._texts(grid, ("prose",)))))
            if own:
                carried, carried_from = own, grid.first_page
            named = reader.approach_in(str(grid.blocks[0].page.name))
            if carried_from != grid.first_page and not named:
                inherited.append(grid)
            found = carried or closing.get(grid) or named or adjoining
            self._labels[grid].approach = (
                found or reader.introduced_before(section[0].first_page) or reader.sole_approach
            )
        return inherited

    def _unit(self) -> None:
        carried = Unit()
        for grid in self._grids:
            headings = [self.units.unit_in(column.heading) for column in grid.columns if column.name in _EXPOSURES]
            texts = self._texts(grid, ("stub", "heading", "title"))
            printed = [*sorted(headings, key=headings.count, reverse=True), *map(self.units.unit_in, texts)]
            printed.sort(key=lambda unit: unit.currency is None)  # A scale with no currency may be that of obligors.
            found = [*printed, *map(self._stated_unit, self._texts(grid, ("prose", "foot"))), carried]
            scaled = [unit for unit in found if unit.multiplier]
            currency = next((unit.currency for unit in (*scaled[:1], *found) if unit.currency), None)
            carried = Unit(scaled[0].multiplier if scaled else None, currency)
            if currency is None or is_shared(currency):
                carried = carried._replace(currency=self.units.settle_currency(currency, found))
            if carried.multiplier is None:
                carried = carried._replace(multiplier=self.units.document_multiplier())
            self._labels[grid].multiplier, self._labels[grid].currency = carried

    def _stated_unit(self, text: str) -> Unit:
        return self.units.unit_in(text, in_prose=True) if len(text.split()) < 6 else self.units.stated_in(text)

    def _name(self) -> None:
        previous: Grid | None = None
        parts = self._parts_of_titled_classes()
        for grid in self._grids:
            labels, before = self._labels[grid], self._labels[previous] if previous else Labels()
            name = (
                parts.get(grid) or self._classes.name_in(self._captions[grid]) or self._name_from_afar(grid, previous)
            )
            labels.name = name.after(before.name) if name and before.name else name
            previous = grid

    def _parts_of_titled_classes(self) -> dict[Grid, ClassName]:
        """Under a title that names the class, the tables of its page may be labelled only by region or by insurance."""
        parts: dict[Grid, ClassName] = {}
        titled: dict[int, ClassName | None] = {}
        for grid in self._grids:
            titles = [caption for caption in self._captions[grid] if caption.kind == "title"]
            others = [caption for caption in self._captions[grid] if caption.kind != "title"]
            side = " ".join(self._texts(grid, ("side",)))
            if titles:
                titled[grid.first_page] = self._classes.name_in(titles)
            if self._classes.name_in(others) or not 0 < len(side.split()) <= _LONGEST_PART_NAME:
                titled[grid.first_page] = None
            elif (whole := titled.get(grid.first_page)) and whole.exposure_class not in (None, "total"):
                parts[grid] = whole._replace(label=f"{whole.label} – {side}")
        return parts

    def _name_from_afar(self, grid: Grid, previous: Grid | None) -> ClassName | None:
        """A name left at the foot of the page before, a sheet's name, or that of the same class at another date."""
        page = grid.blocks[0].page
        far = [Caption("heading", (page.name,))] if isinstance(page.name, str) else []
        adjacent = previous is not None and grid.first_page - previous.last_page <= 1
        if previous and adjacent:
            far += [Caption("heading", foot.lines) for foot in self._caption_reader.below(previous.blocks[-1])[-1:]]
        if name := self._classes.name_in(far):
            return name
        unknown = self._classes.unknown_name_in(self._captions[grid])
        if previous and adjacent and not unknown:
            labels, before = self._labels[grid], self._labels[previous]
            if (labels.reference_date, labels.approach) != (before.reference_date, before.approach):
                return before.name
        return ClassName(unknown, frozenset({"other"})) if unknown else None


def _sections(grids: Sequence[Grid]) -> list[list[Grid]]:
    """Runs of tables on neighbouring pages, or on one sheet. What is said of one can hold for the rest."""
    sections: list[list[Grid]] = []
    for grid in grids:
        reach = 0 if grid.blocks[0].page.height is None else 2
        if sections and grid.first_page - sections[-1][-1].last_page <= reach:
            sections[-1].append(grid)
        else:
            sections.append([grid])
    return sections


def _closing(section: list[Grid], read: Callable[[str], Value | None]) -> dict[Grid, Value]:
    """What the next grand total says, for each table that it closes."""
    said, current = {}, None
    for grid in reversed(section):
        if grid.totals:
            current = read(text_of(grid.totals[0].stub))
        if current is not None:
            said[grid] = current
    return said


def _first(read: Callable[[str], Value | None], texts: Iterable[str]) -> Value | None:
    return next(filter(None, map(read, texts)), None)
