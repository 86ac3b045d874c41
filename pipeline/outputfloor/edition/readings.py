"""The edition's documents as read, through a cache, so that only a new or changed one costs time."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from outputfloor.build_files import WORK
from outputfloor.edition.model import Document, Edition
from outputfloor.edition.summary import Summary
from outputfloor.errors import InputError
from outputfloor.extract.cache import copy_entry, extract_cached, extractor_version, is_cached
from outputfloor.extract.model import Extraction
from outputfloor.files.atomic import write_atomically
from outputfloor.parallel import Crashed, on_all_cores

_SUMMARY = TypeAdapter(Summary)


class Reader:
    def __init__(self, edition: Edition, cache: Path) -> None:
        self._cache, self._vocabulary = cache, edition.vocabulary_file
        self._editions_cache = readings_cache(edition.folder)

    def read(self, document: Document) -> Extraction:
        return extract_cached(document.path, document.sha256, self._cache, self._vocabulary)

    def unread(self, documents: Sequence[Document]) -> list[Document]:
        return [each for each in documents if not is_cached(each.path, each.sha256, self._cache, self._vocabulary)]

    def summaries(
        self, documents: Sequence[Document], on_read: Callable[[Document], None] = lambda document: None
    ) -> dict[str, Summary]:
        """Reads what is not yet in the cache on all cores, largest first."""
        for document in self.unread(documents):  # `add` or `lenders` may have read it already.
            copy_entry(document.sha256, self._editions_cache, self._cache, self._vocabulary)
        fresh = {}
        unread = sorted(self.unread(documents), key=lambda document: -document.path.stat().st_size)
        for document, summary in on_all_cores(partial(Reader._summary, self), unread):
            crashed = Summary(error="it crashed the reader, so it is probably damaged. Download it again.")
            fresh[document.name] = crashed if isinstance(summary, Crashed) else summary
            on_read(document)
        return {document.name: fresh.get(document.name) or self._summary(document) for document in documents}

    def _summary(self, document: Document) -> Summary:
        """Kept beside the reading, which takes far longer to load. A misnamed file is refused, hence the suffix."""
        key = f"{document.sha256}-{extractor_version(self._vocabulary)}{document.path.suffix.lower()}"
        file = self._cache / "summaries" / f"{key}.json"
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
        return Summary.of(extraction)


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
