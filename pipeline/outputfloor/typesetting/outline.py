"""Numbers for chapters, sections, tables and figures, given in the order that the templates place them."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Literal

from markupsafe import Markup

from outputfloor.typesetting.charts import Chart
from outputfloor.typesetting.tables import Table

# Chapters of the body are numbered, appendices are lettered, and those at the front are neither.
Part = Literal["front", "body", "appendix"]

# Escaped text never holds a "<", so no text of a user's can pass for a reference.
_REFERENCE = re.compile(r"<ref ([\w.-]+)>")


@dataclass(frozen=True)
class Entry:
    """Something that can be referred to: `kind` is "Chapter", "Appendix", "Section", "Table" or "Figure"."""

    key: str
    kind: str
    number: str
    title: str
    sections: list["Entry"] = field(default_factory=list)

    @property
    def label(self) -> str:
        return f"{self.kind}\u00a0{self.number}" if self.number else self.title


class Outline:
    def __init__(self) -> None:
        self.chapters: list[Entry] = []
        self.tables: list[tuple[Entry, Table]] = []
        self.charts: list[tuple[Entry, Chart, list[str]]] = []
        self._entries: dict[str, Entry] = {}
        self._counts: Counter[tuple[str, str]] = Counter()

    def open_chapter(self, key: str, title: str, part: Part) -> Entry:
        self._counts["", part] += 1
        place = self._counts["", part]
        number = {"front": "", "body": str(place), "appendix": chr(ord("A") + place - 1)}[part]
        self.chapters.append(self._keep(Entry(key, "Appendix" if part == "appendix" else "Chapter", number, title)))
        return self.chapters[-1]

    def add_section(self, title: str, key: str | None = None) -> Entry:
        within = self.chapters[-1].number if self.chapters else ""
        entry = self._add("Section", key or f"section-{len(self._entries)}", title, numbered=bool(within))
        if self.chapters:
            self.chapters[-1].sections.append(entry)
        return entry

    def add_table(self, table: Table) -> Entry:
        self.tables.append((self._add("Table", table.key, table.title), table))
        return self.tables[-1][0]

    def add_chart(self, chart: Chart, drawings: list[str]) -> Entry:
        self.charts.append((self._add("Figure", chart.key, chart.title), chart, drawings))
        return self.charts[-1][0]

    def in_two_columns(self) -> tuple[list[Entry], list[Entry]]:
        """The chapters, parted where half the lines of the contents are used. CSS can do it, but takes seconds."""
        used = list(accumulate(2 + len(chapter.sections) for chapter in self.chapters))
        half = 1 + used.index(min(used, key=lambda lines: abs(lines - used[-1] / 2)))
        return self.chapters[:half], self.chapters[half:]

    @staticmethod
    def refer(key: str) -> Markup:
        """A placeholder, since the thing referred to may come later."""
        return Markup("<ref {}>").format(key)

    def resolve(self, html: str) -> Markup:
        link = Markup('<a class="ref" href="#{0.key}">{0.label}</a>')
        return Markup(_REFERENCE.sub(lambda found: link.format(self._entries[found[1]]), html))

    def _add(self, kind: str, key: str, title: str, numbered: bool = True) -> Entry:
        within = self.chapters[-1].number if self.chapters else ""
        self._counts[within, kind] += 1
        number = f"{within}.{self._counts[within, kind]}".lstrip(".")
        return self._keep(Entry(key, kind, number if numbered else "", title))

    def _keep(self, entry: Entry) -> Entry:
        if entry.key in self._entries:
            raise ValueError(f"two parts of the report have the key '{entry.key}'")
        self._entries[entry.key] = entry
        return entry
