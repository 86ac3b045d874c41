"""The edition's documents as read, through a cache, so that only a new or changed one costs time."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from outputfloor.build_files import WORK
from outputfloor.edition.model import Document, Edition
from outputfloor.errors import InputError
from outputfloor.extract.cache import extract_cached, extractor_version, is_cached
from outputfloor.extract.model import Extraction
from outputfloor.files.atomic import write_atomically
from outputfloor.parallel import Crashed, on_all_cores


@dataclass(frozen=True)
class Summary:
    """What is known of a document without holding its tables. `error` is why it could not be read.

    `latest_tables` has the date, class and approach of each table at the last of `dates`.
    """

    tables: int = 0
    failed: int = 0
    dates: tuple[date, ...] = ()
    latest_tables: frozenset[tuple[date, str, str | None]] = frozenset()
    currencies: tuple[str, ...] = ()
    publisher: str | None = None
    pages: int | None = None
    error: str | None = None

    def __str__(self) -> str:
        if self.error or not self.tables:
            return self.error or "no CR6 table"
        dates = f" at {', '.join(map(str, self.dates))}" if self.dates else ""
        return f"{self.tables} CR6 table{'s' * (self.tables > 1)}{dates}" + f", {self.failed} failed" * bool(
            self.failed
        )


_SUMMARY = TypeAdapter(Summary)


@dataclass(frozen=True)
class Reader:
    cache: Path
    vocabulary_file: Path | None

    @classmethod
    def of(cls, edition: Edition, cache: Path) -> "Reader":
        return cls(cache, edition.vocabulary_file if edition.vocabulary_file.is_file() else None)

    def read(self, document: Document) -> Extraction:
        return extract_cached(document.path, document.sha256, self.cache, self.vocabulary_file)

    def unread(self, documents: Sequence[Document]) -> list[Document]:
        return [each for each in documents if not is_cached(each.path, each.sha256, self.cache, self.vocabulary_file)]

    def summaries(
        self, documents: Sequence[Document], on_read: Callable[[Document], None] = lambda document: None
    ) -> dict[str, Summary]:
        """Reads what is not yet in the cache on all cores, largest first."""
        fresh = {}
        unread = sorted(self.unread(documents), key=lambda document: -document.path.stat().st_size)
        for document, summary in on_all_cores(partial(Reader._summary, self), unread):
            crashed = Summary(error="it crashed the reader, so it is probably damaged. Download it again.")
            fresh[document.name] = crashed if isinstance(summary, Crashed) else summary
            on_read(document)
        return {document.name: fresh.get(document.name) or self._summary(document) for document in documents}

    def _summary(self, document: Document) -> Summary:
        """Kept beside the reading, which takes far longer to load. A misnamed file is refused, hence the suffix."""
        key = f"{document.sha256}-{extractor_version(self.vocabulary_file)}{document.path.suffix.lower()}"
        file = self.cache / "summaries" / f"{key}.json"
        with suppress(OSError, ValidationError):
            return _SUMMARY.validate_json(file.read_bytes())
        summary = self._summarise(document)
        if not summary.error:
            write_atomically(file, _SUMMARY.dump_json(summary))
        return summary

    def _summarise(self, document: Document) -> Summary:
        try:
            extraction = self.read(document)
        except InputError as error:
            if str(error.file) != str(document.path):
                raise
            return Summary(error=str(InputError(error.cause, place=error.place)))
        tables = extraction.tables
        dates = tuple(sorted({table.reference_date for table in tables if table.reference_date}))
        return Summary(
            tables=len(tables),
            failed=sum(table.status == "failed" for table in tables),
            dates=dates,
            latest_tables=frozenset(
                (day, table.exposure_class, table.approach)
                for day in dates[-1:]
                for table in tables
                if table.reference_date == day
            ),
            currencies=tuple(sorted({table.currency for table in tables if table.currency})),
            publisher=extraction.publisher,
            pages=extraction.pages,
        )


def readings_cache(folder: Path) -> Path:
    """Where a build or an edition keeps its readings and page crops, unless machines that share the work share them."""
    return Path(os.environ.get("OUTPUTFLOOR_CACHE") or folder / WORK / "readings")


class Extractions(Mapping[str, Extraction]):
    """The readable documents by name. Each is loaded when asked for, so memory does not grow with the edition."""

    def __init__(self, reader: Reader, documents: Sequence[Document], summaries: Mapping[str, Summary]) -> None:
        self._reader = reader
        self._documents = {document.name: document for document in documents if not summaries[document.name].error}

    def __getitem__(self, name: str) -> Extraction:
        return self._reader.read(self._documents[name])

    def __contains__(self, name: object) -> bool:
        return name in self._documents

    def __iter__(self) -> Iterator[str]:
        return iter(self._documents)

    def __len__(self) -> int:
        return len(self._documents)
