"""Finds known phrases in text, whatever its case, accents, spacing and punctuation."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

_WORD = re.compile(r"[^\W\d_]+|\d+|[€£$¥%]")
_LONGEST_INFLECTION = 2
_RAISED = re.compile("[¹²³⁰⁴-⁹⁽⁾]")
_ACCENTS = re.compile("[\u0300-\u036f]")


class Match(NamedTuple):
    """A phrase that means `term`, covering the text's words from `start` up to `end`."""

    term: str
    start: int
    end: int

    @property
    def span(self) -> range:
        return range(self.start, self.end)


def fold(text: str) -> str:
    """Lower case, with no accents and no raised footnote marks."""
    if text.isascii():
        return text.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", _RAISED.sub("", text.casefold())))


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Runs of letters, runs of digits, and currency and percent signs. So a footnote digit is a word of its own."""
    return tuple(_WORD.findall(fold(text)))


class _Phrase(NamedTuple):
    letters: str
    open_ended: bool
    last_word: int  # Where its last word starts in `letters`.


class Phrasebook:
    """A phrase starts and ends with a word, but breaks inside it are ignored: narrow columns break words anywhere."""

    def __init__(self, phrases: Mapping[str, Iterable[str]]) -> None:
        spelt = ((_phrase(spelling), term) for term, spellings in phrases.items() for spelling in spellings)
        distinct = {(phrase.letters, phrase.open_ended): (phrase, term) for phrase, term in spelt}
        self._by_opening: dict[str, list[tuple[_Phrase, str]]] = defaultdict(list)
        for letters, open_ended in sorted(distinct, key=lambda key: (-len(key[0]), key[1])):
            self._by_opening[letters[:2]].append(distinct[letters, open_ended])
        for opening, entries in self._by_opening.items():
            entries += self._by_opening.get(opening[0], []) if len(opening) > 1 else []
        self.find = lru_cache(maxsize=2048)(self._find)  # Headings repeat from page to page.

    def _find(self, text: str) -> list[Match]:
        """The longest phrase at each place, from left to right and without overlap."""
        parts = words(text)
        letters = "".join(parts)
        offsets = [0, *accumulate(map(len, parts))]
        matches: list[Match] = []
        resume, by_opening = 0, self._by_opening
        for start, offset in enumerate(offsets[:-1]):
            for phrase, term in by_opening.get(letters[offset : offset + 2]) or by_opening.get(letters[offset], []):
                fits = letters.startswith(phrase.letters, offset) and start >= resume
                if fits and (end := _end(phrase, offsets, start)):
                    matches.append(Match(term, start, end))
                    resume = end
        return matches

    def terms(self, text: str) -> set[str]:
        return {match.term for match in self.find(text)}


def _phrase(spelling: str) -> _Phrase:
    parts = _WORD.findall(fold(spelling))
    return _Phrase("".join(parts), spelling.endswith("*"), sum(map(len, parts[:-1])))


def _end(phrase: _Phrase, offsets: list[int], start: int) -> int | None:
    """The word after a phrase that begins at `start`, if it ends as it should: 'forint*' is not 'for interest'."""
    stop = offsets[start] + len(phrase.letters)
    end = bisect_left(offsets, stop, start)
    if offsets[end] == stop:
        return end
    unbroken = offsets[end - 1] <= offsets[start] + phrase.last_word
    return end if phrase.open_ended and (unbroken or offsets[end] - stop <= _LONGEST_INFLECTION) else None
