"""Whom each document is taken for, and accepting the names that the documents give themselves."""

from pathlib import Path
from typing import NamedTuple

from outputfloor.edition import load_edition
from outputfloor.edition.identity import keep_lenders_apart, proposed_lenders
from outputfloor.edition.readings import Reader, Summary, readings_cache
from outputfloor.refresh.editing import SettingsFile, editing


class Naming(NamedTuple):
    document: str
    lender: str
    proposed: str | None
    summary: Summary


def name_documents(folder: Path, *, accept: bool, cache: Path | None = None) -> list[Naming]:
    """With `accept`, edition.toml then lists each document under its proposed lender."""
    with editing(folder):
        edition = load_edition(folder)
        summaries = Reader.of(edition, cache or readings_cache(folder)).summaries(edition.documents)
        edition = keep_lenders_apart(edition, summaries)
        # A document that names no bank is listed as well, so that there is one place to name it.
        proposals = {
            each.name: each.lender for each in edition.documents if summaries[each.name].tables and not each.assigned
        } | proposed_lenders(edition, summaries)
        if accept and proposals:
            settings = SettingsFile(folder)
            for document, lender in proposals.items():
                settings.assign(document, lender)
            settings.save(folder)
    return [
        Naming(each.name, each.lender, proposals.get(each.name), summaries[each.name]) for each in edition.documents
    ]
