"""Extractions kept as JSON, keyed by the document's checksum and the extractor's version."""

import hashlib
import json
import os
from dataclasses import asdict
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any
from uuid import uuid4

from outputfloor import cr6
from outputfloor.bundled_files import DATA
from outputfloor.errors import InputError
from outputfloor.extract import extract_document
from outputfloor.extract.file_format import identify
from outputfloor.extract.model import Cell, Extraction, Finding, Notice, Place, Row, Table
from outputfloor.files.text import read_bytes

FORMAT = 1


def extract_cached(path: Path, sha256: str, cache_folder: Path, vocabulary_file: Path | None = None) -> Extraction:
    """As `extract_document`, but a document is read only once, even one that turns out to be unreadable."""
    identify(path)  # Its complaints can depend on the file's name, so they are never stored.
    entry = _entry(sha256, cache_folder, vocabulary_file)
    outcome = _load(entry, path)
    if outcome is None:
        outcome = _extract(path, vocabulary_file)
        _store(entry, outcome)
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def is_cached(path: Path, sha256: str, cache_folder: Path, vocabulary_file: Path | None = None) -> bool:
    return _entry(sha256, cache_folder, vocabulary_file).is_file()


def extractor_version(vocabulary_file: Path | None = None) -> str:
    """Changes whenever the code or the words that a reading depends on do."""
    own_words = read_bytes(vocabulary_file) if vocabulary_file else b""
    return hashlib.sha256(_shipped_digest() + own_words).hexdigest()[:16]


@cache
def _shipped_digest() -> bytes:
    package = Path(__file__).parent
    code = [*package.rglob("*.py"), *(package.parent / "files").glob("*.py"), Path(cr6.__file__)]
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
        content = {"error": {"cause": outcome.cause, "place": outcome.place}}
    else:
        content = {"extraction": asdict(outcome)}
    entry.parent.mkdir(parents=True, exist_ok=True)
    draft = entry.with_suffix(f".{os.getpid()}-{uuid4().hex}.tmp")
    try:
        draft.write_text(json.dumps({"format": FORMAT, **content}, default=date.isoformat), encoding="utf-8")
        draft.replace(entry)
    finally:
        draft.unlink(missing_ok=True)


def _load(entry: Path, path: Path) -> Extraction | InputError | None:
    """None if the entry is absent, damaged or of another format: the document is then read again."""
    try:
        stored = json.loads(entry.read_bytes())
        if stored["format"] != FORMAT:
            return None
        if "error" in stored:
            return InputError(file=path, **stored["error"])
        return _extraction(**stored["extraction"])
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None


def _extraction(tables: list[Any], notices: list[Any], **rest: Any) -> Extraction:
    return Extraction([_table(**table) for table in tables], [Notice(**notice) for notice in notices], **rest)


def _table(rows: list[Any], reference_date: str | None, findings: list[Any], **rest: Any) -> Table:
    return Table(
        rows=[Row(row["band"], {column: _cell(**cell) for column, cell in row["cells"].items()}) for row in rows],
        reference_date=date.fromisoformat(reference_date) if reference_date else None,
        findings=[Finding(**{**finding, "cells": tuple(map(tuple, finding["cells"]))}) for finding in findings],
        **rest,
    )


def _cell(place: dict[str, Any], **rest: Any) -> Cell:
    return Cell(place=Place(**{**place, "bbox": place["bbox"] and tuple(place["bbox"])}), **rest)
