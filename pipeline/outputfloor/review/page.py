"""Writes review.html, holding only one document in memory at a time."""

import base64
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

import jinja2
from markupsafe import Markup

from outputfloor.bundled_files import TEMPLATES
from outputfloor.edition.model import Document
from outputfloor.extract.corrections.apply import Corrected
from outputfloor.extract.corrections.file import HEADER
from outputfloor.extract.model import Notice
from outputfloor.lineage.anchors import document_anchor
from outputfloor.parallel import on_all_cores
from outputfloor.review.cells import stack
from outputfloor.review.crops import CropJob, cached_crops, crop_job, render_crops
from outputfloor.review.entries import STANDINGS, Entry
from outputfloor.review.windows import windows_of


@dataclass
class _Summary:
    document: Document
    error: str | None = None
    notices: Sequence[Notice] = ()
    counts: Counter[str] = field(default_factory=Counter)
    first_anchors: dict[str, str] = field(default_factory=dict)

    @property
    def anchor(self) -> str:
        return document_anchor(self.document.sha256)


class _Section(NamedTuple):
    """Where a table's HTML waits in the spool, and its place in the order."""

    rank: int
    start: int
    length: int


def write_review(
    target: Path,
    documents: Sequence[Document],
    corrected: Corrected,
    cache_folder: Path,
    title: str,
    errors: Mapping[str, str] | None = None,
) -> None:
    """`errors` says why a document that `corrected` lacks could not be read."""
    names = set(corrected.extractions)
    _render_missing_crops([document for document in documents if document.name in names], corrected, cache_folder)
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES / "review"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    summaries, sections = [], []
    with tempfile.TemporaryFile() as spool:
        for document in documents:
            summaries.append(summary := _Summary(document))
            if document.name not in names:
                summary.error = (errors or {}).get(document.name, "could not be read.")
                continue
            summary.notices, entries = _review_document(document, corrected, cache_folder)
            for entry in entries:
                summary.counts[entry.standing] += 1
                summary.first_anchors.setdefault(entry.standing, entry.anchor)
                html = templates.get_template("table.html").render(entry=entry).encode(errors="replace")
                sections.append(_Section(STANDINGS.index(entry.standing), spool.tell(), spool.write(html)))
        page = templates.get_template("review.html").generate(
            title=title,
            fonts={400: _font("ReportSans-Regular.ttf"), 600: _font("ReportSans-Bold.ttf")},
            summaries=summaries,
            counts=sum((summary.counts for summary in summaries), Counter[str]()),
            standings=STANDINGS,
            corrections=corrected.applied,
            header=",".join(HEADER),
            sections=_in_order(spool, sections),
        )
        with target.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
            file.writelines(page)


def _render_missing_crops(documents: Sequence[Document], corrected: Corrected, cache_folder: Path) -> None:
    missing: dict[Path, CropJob] = {}
    for document in documents:
        windows = windows_of(corrected.as_read[document.name].tables)
        job = crop_job(document.path, document.sha256, windows, cache_folder)
        if job.windows and cached_crops(job) is None:
            missing[job.cache_file] = job
    # A document whose rendering crashes leaves no cache entry, and its tables are shown without their pages.
    for _ in on_all_cores(render_crops, sorted(missing.values(), key=lambda job: -len(job.windows))):
        pass


def _review_document(document: Document, corrected: Corrected, cache: Path) -> tuple[list[Notice], list[Entry]]:
    own_lines = [line for line in corrected.applied if line.document == document.name]
    as_read = corrected.as_read[document.name]
    tables = corrected.extractions[document.name].tables if own_lines else as_read.tables
    windows = windows_of(as_read.tables)
    crops = cached_crops(crop_job(document.path, document.sha256, windows, cache)) or {}
    entries = []
    for table, table_as_read in zip(tables, as_read.tables, strict=True):
        lines = [line for line in own_lines if line.table == table.number]
        entries.append(Entry(document, table, table_as_read, lines, stack(windows.get(table.number, ()), crops)))
    return as_read.notices, entries


def _font(name: str) -> str:
    return base64.b64encode((TEMPLATES / "fonts" / name).read_bytes()).decode()


def _in_order(spool: IO[bytes], sections: Sequence[_Section]) -> Iterator[Markup]:
    for section in sorted(sections):
        spool.seek(section.start)
        yield Markup(spool.read(section.length).decode())
