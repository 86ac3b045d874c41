"""Extractions kept as JSON, keyed by the document's checksum and the extractor's version."""

import hashlib
import json
from contextlib import suppress
from dataclasses import astuple
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from outputfloor import cr6, wording
from outputfloor.bundled_files import DATA
from outputfloor.errors import InputError
from outputfloor.extract import extract_document
from outputfloor.extract.formats.identify import identify
from outputfloor.extract.model import Cell, Extraction, Finding, Notice, Place, Row, Table
from outputfloor.files.atomic import write_atomically
from outputfloor.files.checksums import sha256_of
from outputfloor.files.text import read_bytes

FORMAT = 1


def extract_cached(path: Path, sha256: str, cache_folder: Path, vocabulary_file: Path | None = None) -> Extraction:
    """As `extract_document`, but a document is read only once, even one that turns out to be unreadable."""
    identify(path)  # Its complaints can depend on the file's name, so they are never stored.
    entry = _entry(sha256, cache_folder, vocabulary_file)
    outcome = _load(entry, path)
    if outcome is None:
        outcome = _extract(path, vocabulary_file)
        if sha256_of(path) != sha256:
            raise InputError("changed while it was being read. Run the command again.", path)
        _store(entry, outcome)
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def is_cached(path: Path, sha256: str, cache_folder: Path, vocabulary_file: Path | None = None) -> bool:
    return _entry(sha256, cache_folder, vocabulary_file).is_file()


def copy_entry(sha256: str, source: Path, target: Path, vocabulary_file: Path | None = None) -> None:
    """From one cache folder to another, if the first has it."""
    with suppress(OSError):
        stored = _entry(sha256, source, vocabulary_file).read_bytes()
        write_atomically(_entry(sha256, target, vocabulary_file), stored)


def extractor_version(vocabulary_file: Path | None = None) -> str:
    """Changes whenever the code or the words that a reading depends on do."""
    own_words = read_bytes(vocabulary_file) if vocabulary_file else b""
    return hashlib.sha256(_shipped_digest() + own_words).hexdigest()[:16]


@cache
def _shipped_digest() -> bytes:
    package = Path(__file__).parent
    code = [
        *package.rglob("*.py"),
        *(package.parent / "files").glob("*.py"),
        Path(cr6.__file__),
        Path(wording.__file__),
    ]
    data = [file for folder in ("vocabulary", "xbrl") for file in (DATA / folder).rglob("*") if file.is_file()]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(code) + sorted(data))).digest()


def _entry(sha256: str, cache_folder: Path, vocabulary_file: Path | None) -> Path:
    return cache_folder / f"{sha256}-{extractor_version(vocabulary_file)}.json"


def _extract(path: Path, vocabulary_file: Path | None) -> Extraction | InputError:
    try:
        return extract_document(path, vocabulary_file)
    except InputError as error:
        if str(error.file) != str(path):
            raise  # The fault is in the vocabulary, not in this document.
        return error


def _store(entry: Path, outcome: Extraction | InputError) -> None:
    if isinstance(outcome, InputError):
        content: dict[str, object] = {"error": {"cause": outcome.cause, "place": outcome.place}}
    else:
        content = {"extraction": astuple(outcome)}  # Fields in order, without names, are quicker to load.
    stored = json.dumps({"format": FORMAT, **content}, default=date.isoformat, separators=(",", ":"))
    write_atomically(entry, stored.encode())


def _load(entry: Path, path: Path) -> Extraction | InputError | None:
    """None if the entry is absent, damaged or of another format: the document is then read again."""
    try:
        stored = json.loads(entry.read_bytes())
        if stored["format"] != FORMAT:
            return None
        if "error" in stored:
            return InputError(file=path, **stored["error"])
        return _extraction(*stored["extraction"])
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None


def _extraction(tables: list[Any], notices: list[Any], *rest: Any) -> Extraction:
    return Extraction([_table(*table) for table in tables], [Notice(*notice) for notice in notices], *rest)


def _table(number: int, rows: list[Any], reference_date: str | None, *rest: Any) -> Table:
    table = Table(
        number,
        [Row(band, {column: _cell(*cell) for column, cell in cells.items()}) for band, cells in rows],
        date.fromisoformat(reference_date) if reference_date else None,
        *rest[:-1],
    )
    table.findings = [
        Finding(check, severity, message, tuple(map(tuple, cells))) for check, severity, message, cells in rest[-1]
    ]
    return table


def _cell(value: float | None, text: str, place: list[Any], *rest: Any) -> Cell:
    page, bbox, sheet, cell = place
    return Cell(value, text, Place(page, bbox and tuple(bbox), sheet, cell), *rest)
