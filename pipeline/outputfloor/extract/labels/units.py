"""Units and currencies, whether printed over a table or stated once for the whole document."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from outputfloor.extract.language.phrasebook import Match, fold, words
from outputfloor.extract.language.vocabulary import Vocabulary

_MULTIPLIERS = {"thousand": 1e3, "million": 1e6, "billion": 1e9}
_SHARING = {
    "dollar": ("AUD", "CAD", "HKD", "NZD", "SGD", "USD"),
    "krona": ("DKK", "ISK", "NOK", "SEK"),
}
_SENTENCE_BREAK = re.compile(r"(?<=[^\W\d]{4})[.;]\s+|\n(?=\s*[A-Z•(])")
_CLEAR_MAJORITY = 0.8
_PAGES_SEARCHED = 40
_FRONT_PAGES = 4

Winner = TypeVar("Winner")


class Unit(NamedTuple):
    """`currency` is an ISO code, or a name that several currencies share."""

    multiplier: float | None = None
    currency: str | None = None


class UnitReader:
    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._texts = texts
        self._vocabulary = vocabulary
        self._book = vocabulary.phrasebook("scales", "currencies", "shared_currencies")
        self._statements: list[list[Unit]] = []
        self._short = vocabulary.spellings("short_scales")
        scales = vocabulary.spellings("scales") | self._short
        currencies = vocabulary.spellings("currencies") | vocabulary.spellings("shared_currencies")
        self._fused = {
            word: Unit(_MULTIPLIERS[scale], currency)
            for prefix, scale in scales.items()
            for name, currency in currencies.items()
            if len(prefix) < 4 and len(name) < 5 and name.isalpha()
            for word in (prefix + name, name + prefix)
            if len(name) > 2 or word.endswith(name)
        }

    def unit_in(self, text: str, in_prose: bool = False) -> Unit:
        """In prose, '5 million' is an amount and not a unit."""
        found = list(self._mentions(text, in_prose))
        multipliers = [unit.multiplier for unit in found if unit.multiplier]
        currencies = sorted((unit.currency for unit in found if unit.currency), key=_SHARING.__contains__)
        return Unit(next(iter(multipliers), None), next(iter(currencies), None))

    def unit_under(self, heading: str) -> Unit:
        """A column's own unit follows its name. One that precedes it is the table's, printed above the header."""
        names = self._vocabulary.phrasebook("columns").find(heading)
        return self.unit_in(" ".join(words(heading)[names[0].end :])) if names else Unit()

    def stated_in(self, text: str) -> Unit:
        """The unit of a sentence such as 'Amounts are in millions of euro'."""
        return self.unit_in(text, in_prose=True) if "verb" in self._vocabulary.terms("statements", text) else Unit()

    def document_multiplier(self) -> float | None:
        """What the document says of all its figures, or else the unit of nearly all its other tables."""
        stated = next((unit.multiplier for unit in self._general_statements() if unit.multiplier), None)
        return stated or _clear_winner(Counter(unit.multiplier for unit in self._all_mentions if unit.multiplier))

    def settle_currency(self, shared_name: str | None, nearby: Sequence[Unit]) -> str | None:
        """Which dollars or kronor a table means, or the currency of one that names none."""
        named = (unit.currency for unit in nearby if unit.currency in _SHARING.get(shared_name or "", ()))
        return next(named, None) or self._document_currency(shared_name)

    def _document_currency(self, shared_name: str | None) -> str | None:
        """The document's own currency, among those that go by `shared_name` if one is given."""
        stated = (unit.currency for unit in self._general_statements() if unit.currency)
        if shared_name is None:
            scaled = (unit.currency for unit in self._all_mentions if unit.currency and unit.multiplier)
            usual = next(stated, None) or _clear_winner(Counter(scaled)) or self._most_named(None, self._searched)
            return self._document_currency(usual) if usual in _SHARING else usual
        family = _SHARING[shared_name]
        return (
            next((unit.currency for unit in self._general_statements(_FRONT_PAGES) if unit.currency in family), None)
            or self._most_named(family, self._texts[:_FRONT_PAGES])
            or next((currency for currency in stated if currency in family), None)
            or self._home_currency(family)
            or self._most_named(family, self._searched)
        )

    def _most_named(self, family: Sequence[str] | None, texts: Sequence[str]) -> str | None:
        named = (unit.currency for text in texts for unit in self._mentions(text, in_prose=True) if unit.currency)
        return _clear_winner(Counter(currency for currency in named if family is None or currency in family))

    def _home_currency(self, family: Sequence[str]) -> str | None:
        """An international bank mentions many supervisors, but only its own on the opening pages or throughout."""
        pages = [self._vocabulary.terms("home_currencies", text) & set(family) for text in self._texts]
        home = _clear_winner(Counter(currency for page in pages for currency in page))
        return home if any(pages[:_FRONT_PAGES]) or sum(map(bool, pages)) > _FRONT_PAGES + 1 else None

    @property
    def _searched(self) -> Sequence[str]:
        return self._texts[:_PAGES_SEARCHED]

    def _general_statements(self, pages: int = _PAGES_SEARCHED) -> Iterator[Unit]:
        """Pages are searched only as far as needed, and once."""
        for index, text in enumerate(self._texts[:pages]):
            if index == len(self._statements):
                sentences = _SENTENCE_BREAK.split(text)
                general = (
                    said for said in sentences if self._vocabulary.terms("statements", said) == {"verb", "general"}
                )
                self._statements.append([self.unit_in(said, in_prose=True) for said in general])
            yield from self._statements[index]

    @cached_property
    def _all_mentions(self) -> list[Unit]:
        lines = (line for text in self._searched for line in set(text.splitlines()))
        return [unit for line in lines if any(unit := self.unit_in(line, in_prose=True))]

    def _mentions(self, text: str, in_prose: bool) -> Iterator[Unit]:
        parts = words(text)

        def is_amount(start: int) -> bool:
            before = parts[start - 1] if start else ""
            return in_prose and before.isdecimal() and not (len(before) == 4 and before.startswith("20"))

        for match in self._book.find(text):
            if match.term in _MULTIPLIERS:
                if not is_amount(match.start):
                    yield Unit(_MULTIPLIERS[match.term])
            elif not (in_prose and _is_chance(match, parts, text)):
                currency, start = _currency(match, parts, text)
                yield Unit(
                    self._scale_beside(parts, start, match.end)
                    if not is_amount(start) and not is_amount(max(start - 1, 0))
                    else None,
                    currency,
                )
        for index, word in enumerate(parts):
            if word in self._fused and not is_amount(index):
                yield self._fused[word]
        if not in_prose and (zeros := re.search(r"(?:(?<![\d.,])1[., ]?|['’‘]|\()000([., ]?000)?(?![\d.,])", text)):
            yield Unit(1e6 if zeros[1] else 1e3)

    def _scale_beside(self, parts: Sequence[str], start: int, end: int) -> float | None:
        after, before = parts[end : end + 3], parts[start - 1] if start else ""
        if after[:2] == ("1", "000") or after[:1] == ("000",):
            return 1e6 if after.count("000") > 1 else 1e3
        if before == "000" and parts[max(start - 2, 0)] == "000" and start > 1:
            return 1e6
        scale = self._short.get(after[0] if after else "") or self._short.get(before)
        spelt_out = after and len(after[0]) > 1 and self._vocabulary.terms("scales", after[0])
        return _MULTIPLIERS[scale] if scale and not spelt_out else None


def is_shared(currency: str | None) -> bool:
    return currency in _SHARING


def _is_chance(match: Match, parts: Sequence[str], text: str) -> bool:
    """A code counts in prose only in capitals: 'isk' is the end of a broken 'risk'."""
    spelt = "".join(parts[match.start : match.end])
    return match.term.isupper() and spelt.isalpha() and len(spelt) <= 3 and spelt.upper() not in text


def _currency(match: Match, parts: Sequence[str], text: str) -> tuple[str, int]:
    """'A$' is Australian, but 'a $' is not."""
    spelling = parts[match.start : match.end]
    if spelling[-1] == "$" and len(spelling) == 2 and len(spelling[0]) == 1 and "".join(spelling) not in fold(text):
        return "dollar", match.end - 1
    return match.term, match.start


def _clear_winner(counts: Counter[Winner]) -> Winner | None:
    return next((winner for winner, count in counts.items() if count >= _CLEAR_MAJORITY * counts.total()), None)
