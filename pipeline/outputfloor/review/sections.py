"""One document's part of the review, as HTML. It is laid out again only if something that it shows has changed."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import jinja2

from outputfloor.bundled_files import TEMPLATES
from outputfloor.edition.model import Document
from outputfloor.extract.corrections.file import Correction
from outputfloor.extract.model import Extraction, Table
from outputfloor.lineage import anchors
from outputfloor.review.cache import Slot, slot
from outputfloor.review.cells import stack
from outputfloor.review.crops import crops_of
from outputfloor.review.entries import Entry
from outputfloor.review.windows import windows_of


class Section(NamedTuple):
    """One table."""

    standing: str
    anchor: str
    html: str


class DocumentReview(NamedTuple):
    notices: list[str]
    sections: list[Section]


@dataclass(frozen=True)
class ReviewJob:
    """`readings` loads a document only when asked. `corrected_tables` is empty if there are no `corrections`."""

    document: Document
    readings: Mapping[str, Extraction]
    reading_version: str
    corrections: Sequence[Correction]
    corrected_tables: Sequence[Table]
    cache_folder: Path

    def cached(self) -> DocumentReview | None:
        stored = self._slot().load()
        return stored and DocumentReview(stored[0], [Section(*section) for section in stored[1]])

    def lay_out(self, with_pages: bool = True) -> DocumentReview:
        as_read = self.readings[self.document.name]
        windows = windows_of(as_read.tables)
        wanted = sorted({window for own in windows.values() for window in own})
        crops = crops_of(self.document, wanted, self.cache_folder) if with_pages else None
        sections = []
        for table, table_as_read in zip(self.corrected_tables or as_read.tables, as_read.tables, strict=True):
            lines = [line for line in self.corrections if line.table == table.number]
            entry = Entry(self.document, table, table_as_read, lines, stack(windows.get(table.number, ()), crops or {}))
            sections.append(Section(entry.standing, entry.anchor, template("table.html").render(entry=entry)))
        review = DocumentReview([notice.message for notice in as_read.notices], sections)
        if crops is not None:
            self._slot().save(review)
        return review

    def _slot(self) -> Slot:
        document = self.document
        shown = document.sha256, document.lender, self.reading_version, self.corrections, _code_version()
        return slot(self.cache_folder / "review", (document.name, document.sha256), shown)


@cache
def template(name: str) -> jinja2.Template:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES / "review"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    ).get_template(name)


@cache
def _code_version() -> str:
    files = [*sorted(Path(__file__).parent.glob("*.py")), Path(anchors.__file__), TEMPLATES / "review" / "table.html"]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
