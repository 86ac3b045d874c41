"""Writes review.html, holding only one document in memory at a time."""

import base64
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

from markupsafe import Markup

from outputfloor.bundled_files import TEMPLATES
from outputfloor.cr6 import APPROACHES, EXPOSURE_CLASSES
from outputfloor.edition.model import Document
from outputfloor.extract.corrections.apply import Corrected
from outputfloor.extract.corrections.file import HEADER, MULTIPLIERS
from outputfloor.lineage.anchors import document_anchor
from outputfloor.parallel import Crashed, on_all_cores
from outputfloor.review.entries import STANDINGS
from outputfloor.review.sections import DocumentReview, ReviewJob, template
from outputfloor.wording import tally


@dataclass
class _Summary:
    document: Document
    position: int
    error: str | None
    notices: Sequence[str] = ()
    counts: Counter[str] = field(default_factory=Counter)
    first_anchors: dict[str, str] = field(default_factory=dict)

    @property
    def anchor(self) -> str:
        return document_anchor(self.document.sha256)


class _Spooled(NamedTuple):
    """A table's place in the order, and where its HTML waits."""

    rank: int
    document_position: int
    start: int
    length: int


def write_review(
    target: Path,
    documents: Sequence[Document],
    corrected: Corrected,
    cache_folder: Path,
    title: str,
    reading_version: str,
    errors: Mapping[str, str],
) -> None:
    """`reading_version` changes whenever a reading may. `errors` says why a document could not be read."""
    summaries = {each.name: _Summary(each, position, errors.get(each.name)) for position, each in enumerate(documents)}
    jobs = [_job(each, corrected, reading_version, cache_folder) for each in documents if each.name not in errors]
    spooled = []
    with tempfile.TemporaryFile() as spool:
        for job, review in _reviews(jobs):
            summary = summaries[job.document.name]
            summary.notices = review.notices
            for standing, anchor, html in review.sections:
                summary.counts[standing] += 1
                summary.first_anchors.setdefault(standing, anchor)
                start, length = spool.tell(), spool.write(html.encode(errors="replace"))
                spooled.append(_Spooled(STANDINGS.index(standing), summary.position, start, length))
        page = template("review.html").generate(
            title=title,
            fonts={400: _font("ReportSans-Regular.ttf"), 600: _font("ReportSans-Bold.ttf")},
            summaries=list(summaries.values()),
            counts=sum((summary.counts for summary in summaries.values()), Counter[str]()),
            standings=STANDINGS,
            contents=f"{tally(len(documents), 'document')}, {tally(len(corrected.applied), 'correction')}",
            header=",".join(HEADER),
            choices={"exposure_class": EXPOSURE_CLASSES, "approach": APPROACHES, "multiplier": list(MULTIPLIERS)},
            sections=_in_order(spool, spooled),
        )
        with target.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
            file.writelines(page)


def _job(document: Document, corrected: Corrected, reading_version: str, cache_folder: Path) -> ReviewJob:
    lines = [line for line in corrected.applied if line.document == document.name]
    tables = corrected.extractions[document.name].tables if lines else []
    return ReviewJob(document, corrected.as_read, reading_version, lines, tables, cache_folder)


def _reviews(jobs: Sequence[ReviewJob]) -> Iterator[tuple[ReviewJob, DocumentReview]]:
    """In any order. Pages are rendered in other processes, and left out if that crashes."""
    to_render = []
    for job in jobs:
        if review := job.cached():
            yield job, review
        elif job.document.path.suffix.lower() == ".pdf":
            to_render.append(job)
        else:
            yield job, job.lay_out()
    for job, outcome in on_all_cores(ReviewJob.lay_out, to_render):
        yield job, job.lay_out(with_pages=False) if isinstance(outcome, Crashed) else outcome


def _font(name: str) -> str:
    return base64.b64encode((TEMPLATES / "fonts" / name).read_bytes()).decode()


def _in_order(spool: IO[bytes], spooled: Sequence[_Spooled]) -> Iterator[Markup]:
    for section in sorted(spooled):
        spool.seek(section.start)
        yield Markup(spool.read(section.length).decode())
