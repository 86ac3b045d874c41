"""The words that identify titles, columns, classes, dates and units: data/vocabulary, and an edition's additions."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from outputfloor.bundled_files import DATA
from outputfloor.errors import InputError, did_you_mean
from outputfloor.extract.language.phrasebook import Phrasebook, fold, words
from outputfloor.files.text import read_text

FORMAT = 1

Sections = dict[str, dict[str, list[str]]]

_CURRENCY_SECTIONS = ("currencies", "currency_initials", "home_currencies")


class Vocabulary:
    """All languages at once, since reports mix them."""

    def __init__(self, sections: Sections) -> None:
        self._sections = sections
        self._phrasebooks: dict[tuple[str, ...], Phrasebook] = {}

    def phrasebook(self, *sections: str) -> Phrasebook:
        if sections not in self._phrasebooks:
            merged = {term: phrases for name in sections for term, phrases in self._sections[name].items()}
            self._phrasebooks[sections] = Phrasebook(merged)
        return self._phrasebooks[sections]

    def terms(self, section: str, text: str) -> set[str]:
        return self.phrasebook(section).terms(text)

    def spellings(self, section: str) -> dict[str, str]:
        """Each folded phrase of a section, and the term that it means."""
        return {
            fold(phrase).rstrip("*"): term for term, phrases in self._sections[section].items() for phrase in phrases
        }

    def pattern(self, section: str, term: str | None = None) -> str:
        """A regular expression for the folded phrases of a section, or of one of its terms."""
        terms = [term] if term else self._sections[section]
        phrases = {fold(phrase).rstrip("*") for name in terms for phrase in self._sections[section][name]}
        ordered = sorted(phrases, key=lambda phrase: (-len(phrase), phrase))
        return "(?:" + "|".join(r"[\s-]?".join(map(re.escape, phrase.split())) for phrase in ordered) + ")"


def load_vocabulary(own_file: Path | None = None) -> Vocabulary:
    if own_file is None:
        return _shipped_vocabulary()
    return Vocabulary(_merge([_shipped_sections(), _read_own(own_file)]))


@cache
def _shipped_vocabulary() -> Vocabulary:
    return Vocabulary(_shipped_sections())


@cache
def _shipped_sections() -> Sections:
    languages = [tomllib.loads(read_text(file)) for file in sorted((DATA / "vocabulary").glob("*.toml"))]
    return _merge([{name: terms for name, terms in language.items() if name != "format"} for language in languages])


def _merge(sources: list[Sections]) -> Sections:
    """A phrase that a later source repeats takes the later meaning, so that an edition can overrule ours."""
    meanings: dict[str, dict[str, str]] = {}
    merged: Sections = {}
    for source in sources:
        for name, terms in source.items():
            for term, phrases in terms.items():
                merged.setdefault(name, {}).setdefault(term, [])
                meanings.setdefault(name, {}).update({fold(phrase): term for phrase in phrases})
    for name, phrases_meant in meanings.items():
        for phrase, term in phrases_meant.items():
            merged[name][term].append(phrase)
    return merged


def _read_own(file: Path) -> Sections:
    from outputfloor.files.settings import read_toml  # Slow to import, and seldom needed.

    given = read_toml(file)
    if (version := given.pop("format", FORMAT)) != FORMAT:
        raise InputError(f"is {version!r}, but this version of outputfloor reads format {FORMAT}.", file, "format")
    known = _shipped_sections()
    for name, terms in given.items():
        if name not in known:
            raise InputError(f"unknown section '{name}'. {did_you_mean(name, known)}", file)
        if not isinstance(terms, dict):
            raise InputError(f"should be a section, headed [{name}].", file, name)
    return {
        name: {term: _own_phrases(name, term, phrases, file) for term, phrases in terms.items()}
        for name, terms in given.items()
    }


def _own_phrases(section: str, term: str, given: Any, file: Path) -> list[str]:
    known = _shipped_sections()[section]
    if term not in known and not (section in _CURRENCY_SECTIONS and re.fullmatch("[A-Z]{3}", term)):
        raise InputError(f"unknown key '{term}'. {did_you_mean(term, known)}", file, section)
    phrases = given if isinstance(given, list) else [given]
    if not all(isinstance(phrase, str) and words(phrase) for phrase in phrases):
        raise InputError('should be a list of phrases, such as ["home loans"].', file, f"{section}.{term}")
    return phrases
