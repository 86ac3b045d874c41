"""Which tables of a group's report are headed as those of one bank in it."""

from collections.abc import Sequence
from functools import cache

from outputfloor.extract.labels.captions import Caption, Captioned
from outputfloor.extract.labels.evidence import first, headings_in_force, sections
from outputfloor.extract.language.bank_names import legal_names
from outputfloor.extract.language.phrasebook import fold, words
from outputfloor.extract.language.vocabulary import Vocabulary

_THE_GROUP = ""
_LONGEST_HEADING = 9  # Words.


def entities_of(tables: Sequence[Captioned], texts: Sequence[str], vocabulary: Vocabulary) -> list[str | None]:
    """For each table, the heading that gives it to a bank other than the publisher, or to the parent alone."""

    @cache
    def entity_in(text: str) -> str | None:
        scopes, name = vocabulary.terms("scopes", text), first(legal_names(text, vocabulary))
        if "subsidiary" in scopes:
            return name or text
        if name:
            return _THE_GROUP if _is_the_publishers(name, texts) else name
        return _THE_GROUP if scopes else None

    def read(caption: Caption, _: Captioned) -> str | None:
        lines = [line for line in caption.lines if caption.kind == "title" or len(words(line)) <= _LONGEST_HEADING]
        said = (entity_in(line) for line in reversed(lines) if caption.kind in ("stub", "heading", "title"))
        return next((entity for entity in said if entity is not None), None)

    headings = {table: said.value for run in sections(tables) for table, said in headings_in_force(run, read).items()}
    return [headings.get(table, entity_in(table.sheet)) or None for table in tables]


def _is_the_publishers(name: str, texts: Sequence[str]) -> bool:
    """It is on the cover, or on most pages."""
    found = [fold(name) in " ".join(fold(text).split()) for text in texts]
    return found[0] or sum(found) > max(len(texts) / 2, 2)
