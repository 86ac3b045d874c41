"""Finds known phrases in text, whatever its case, accents, spacing and punctuation."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

_WORD = re.compile(r"[^\W\d_]+|\d+|[€£$¥%]")
_ACCENTS = re.compile("[\u0300-\u036f]")


class Match(NamedTuple):
    """A phrase that means `term`, covering the text's words from `start` up to `end`."""

    term: str
    start: int
    end: int


def fold(text: str) -> str:
    """Lower case with no accents."""
    return text.lower() if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold()))


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Runs of letters, runs of digits, and currency and percent signs. So a footnote digit is a word of its own."""
    return tuple(_WORD.findall(fold(text)))


class Phrasebook:
    """A phrase must start and end with a word, but breaks inside it are ignored: narrow columns break words anywhere."""

    def __init__(self, phrases: Mapping[str, Iterable[str]]) -> None:
        entries = {
            ("".join(_WORD.findall(fold(phrase))), phrase.endswith("*")): term
            for term, spellings in phrases.items()
            for phrase in spellings
        }
        self._by_start: dict[str, list[tuple[str, bool, str]]] = defaultdict(list)
        for (letters, open_ended), term in sorted(entries.items(), key=lambda entry: (-len(entry[0][0]), entry[0][1])):
            self._by_start[letters[:2]].append((letters, open_ended, term))

    def find(self, text: str) -> list[Match]:
        """The longest phrase at each place, from left to right and without overlap."""
        parts = words(text)
        letters = "".join(parts)
        offsets = [0, *accumulate(map(len, parts))]
        matches: list[Match] = []
        resume = 0
        for start, offset in enumerate(offsets[:-1]):
            if start >= resume and (match := self._match_at(letters, offsets, start, letters[offset : offset + 2])):
                matches.append(match)
                resume = match.end
        return matches

    def terms(self, text: str) -> set[str]:
        return {match.term for match in self.find(text)}

    def _match_at(self, letters: str, offsets: list[int], start: int, opening: str) -> Match | None:
        for key in (opening, opening[0]):
            for phrase, open_ended, term in self._by_start.get(key, ()):
                if letters.startswith(phrase, offsets[start]):
                    stop, end = offsets[start] + len(phrase), start + 1
                    while offsets[end] < stop:
                        end += 1
                    if open_ended or offsets[end] == stop:
                        return Match(term, start, end)
        return None
