"""Whom each document is taken for, and giving it its own name for itself or the user's."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from outputfloor.edition import Edition, load_edition
from outputfloor.edition.documents import DOCUMENTS_FOLDER, portable_name
from outputfloor.edition.identity import keep_lenders_apart, proposed_lenders
from outputfloor.edition.names import name_key
from outputfloor.edition.readings import Reader, readings_cache
from outputfloor.edition.summary import Summary
from outputfloor.errors import InputError, did_you_mean
from outputfloor.refresh.editing import SettingsFile, editing


class Naming(NamedTuple):
    """`proposed` is None where edition.toml already names the document's lender, or has no use for it."""

    document: str
    lender: str
    proposed: str | None
    summary: Summary


def name_documents(folder: Path, *, accept: bool, build: Path | None = None) -> tuple[Edition, list[Naming]]:
    """With `accept`, edition.toml then lists each document under its proposed lender."""
    with editing(folder):
        edition = load_edition(folder)
        summaries = Reader(edition, readings_cache(build or folder)).summaries(edition.documents)
        edition = keep_lenders_apart(edition, summaries)
        proposals = _proposals(edition, summaries)
        if accept:
            _assign(folder, proposals)
    namings = (
        Naming(each.name, each.lender, proposals.get(each.name), summaries[each.name]) for each in edition.documents
    )
    return edition, list(namings)


def assign_documents(folder: Path, lenders: Mapping[str, str]) -> None:
    """Lists each file under the lender given for it."""
    with editing(folder):
        edition = load_edition(folder)
        _assign(folder, {_document_named(edition, file): lender for file, lender in lenders.items()})


def _proposals(edition: Edition, summaries: Mapping[str, Summary]) -> dict[str, str]:
    """By lender. A file that names no bank is listed too, so that there is one place to name it."""
    by_text = proposed_lenders(edition, summaries)
    lender_of = {each: by_text.get(each.name, each.lender) for each in edition.documents}
    # A stray report without CR6 must not put its bank on the panel, where it would be missing for ever.
    panel = {each.name for each in edition.lenders} | {
        lender_of[each] for each in lender_of if summaries[each.name].tables
    }
    chosen = [each for each in edition.documents if not each.assigned and lender_of[each] in panel]
    return {each.name: lender_of[each] for each in sorted(chosen, key=lambda each: name_key(lender_of[each]))}


def _assign(folder: Path, lenders: Mapping[str, str]) -> None:
    if lenders:
        settings = SettingsFile(folder)
        for document, lender in lenders.items():
            settings.assign(document, lender)
        settings.save(folder)


def _document_named(edition: Edition, file: str) -> str:
    """`file` is a document's name, its path in the edition, or its path from the working folder."""
    spellings = (portable_name(file), portable_name(f"{DOCUMENTS_FOLDER}/{file}"))
    for document in edition.documents:
        if document.name in spellings or document.path.resolve() == Path(file).resolve():
            return document.name
    if (edition.folder / file).is_file():
        raise InputError("is not among the documents. `outputfloor lenders` says why.", edition.folder / file)
    names = [document.name for document in edition.documents]
    raise InputError(f"has no document '{file}'. {did_you_mean(file, names)}", edition.folder)
