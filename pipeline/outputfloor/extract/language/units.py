"""The unit and the currency that a text gives, however they are spelt."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from outputfloor.extract.language.phrasebook import Match, fold, words
from outputfloor.extract.language.vocabulary import Vocabulary

SHARED_NAMES = {
    "dollar": ("AUD", "CAD", "HKD", "NZD", "SGD", "USD"),
    "krona": ("DKK", "ISK", "NOK", "SEK"),
}

_MULTIPLIERS = {"thousand": 1e3, "million": 1e6, "hundred_million": 1e8, "billion": 1e9}
_YEARS = {"days": 1 / 365, "months": 1 / 12}
_ZEROS = re.compile(r"(?:(?<![\d.,])1[., ]?|['’‘]|\()000([., ]?000)?(?![\d.,])")
_CLAUSE_BREAK = re.compile(r";|,\s|\.\s+(?=[A-Z][a-z]{3})")


class Unit(NamedTuple):
    """`currency` is an ISO code, or one of `SHARED_NAMES`."""

    multiplier: float | None = None
    currency: str | None = None


class Mention(NamedTuple):
    """A scale, a currency or both, from the text's word `start`. In 'EUR 5 million' they are those of an amount."""

    unit: Unit
    start: int
    of_amount: bool


class UnitReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._scales = vocabulary.phrasebook("scales")
        self._currencies = vocabulary.phrasebook("currencies", "shared_currencies")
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
        self._initials = {letter.upper(): code for letter, code in vocabulary.spellings("currency_initials").items()}
        scale = f"(?:{vocabulary.pattern('scales')}s?|{vocabulary.pattern('short_scales')})"
        self._initial = re.compile(rf"\b({'|'.join(map(re.escape, self._initials))})(?=[ '’]?{scale}\b)")

    def unit_in(self, text: str) -> Unit:
        """That of a heading or a cell. A scale that it gives for the number of obligors is left out."""
        clauses = (clause for clause in _CLAUSE_BREAK.split(text) if not self._is_of_a_count(clause))
        units = [_combined([each.unit for each in self._in(clause) if not each.of_amount]) for clause in clauses]
        return _combined(sorted(units, key=lambda unit: unit.currency is None))

    def own_multiplier(self, column: str, heading: str) -> float | None:
        """Losses and obligors may have a unit of their own, and a maturity may be in days.

        It follows the column's name: one that precedes it is the table's, printed above the header.
        """
        if column == "maturity":
            return next((_YEARS[term] for term in sorted(self._vocabulary.terms("durations", heading))), None)
        names = self._vocabulary.phrasebook("columns").find(heading)
        if column not in ("el", "provisions", "obligors") or not names:
            return None
        own = _combined([mention.unit for mention in self._in(" ".join(words(heading)[names[0].end :]))])
        return None if column == "obligors" and own.currency else own.multiplier

    def unit_in_prose(self, text: str) -> Unit:
        """A sentence that gives two scales, one for the text and one for the tables, settles neither."""
        units = [mention.unit for mention in self.mentions_in_prose(text) if not mention.of_amount]
        unit = _combined(units)
        is_sole = len({unit.multiplier for unit in units} - {None}) == 1 and not self._is_of_a_count(text)
        return unit if is_sole else Unit(None, unit.currency)

    def stated_in(self, sentence: str) -> Unit:
        """That of a sentence such as 'Amounts are in millions of euro', but not 'Amounts rose by millions'."""
        said = self._vocabulary.phrasebook("statements").find(sentence)
        leads = {match.end + skipped for match in said if match.term == "in" for skipped in (0, 1)}
        is_led = any(mention.start in leads for mention in self.mentions_in_prose(sentence))
        return self.unit_in_prose(sentence) if is_led and any(match.term == "verb" for match in said) else Unit()

    def mentions_in_prose(self, text: str) -> list[Mention]:
        return list(self._in(text, in_prose=True))

    def _is_of_a_count(self, text: str) -> bool:
        names = self._vocabulary.terms("columns", text) - {"other"}
        return names == {"obligors"} and not any(mention.unit.currency for mention in self._in(text))

    def _in(self, text: str, in_prose: bool = False) -> Iterator[Mention]:
        text = self._initial.sub(lambda initial: f"{self._initials[initial[0]]} ", text)
        parts = words(text)
        currencies = [match for match in self._currencies.find(text) if not (in_prose and _is_chance(match, text))]
        # In a heading, a figure before a scale may as well be a date or a footnote mark, unless a currency leads it.
        priced = {match.end for match in currencies}
        amounts = {run for run in _numbers(parts) if in_prose or run.start in priced}
        after_amount, before_amount = {run.stop for run in amounts}, {run.start for run in amounts}
        for match in self._scales.find(text):
            yield Mention(Unit(_MULTIPLIERS[match.term]), match.start, match.start in after_amount)
        for match in currencies:
            currency, start = _currency(match, text)
            of_amount = in_prose and (match.end in before_amount or bool({start, start - 1} & after_amount))
            yield Mention(Unit(self._scale_beside(parts, start, match.end), currency), start, of_amount)
        for index, word in enumerate(parts):
            if word in self._fused:
                yield Mention(self._fused[word], index, index in after_amount)
        if not in_prose and (zeros := _ZEROS.search(text)):
            yield Mention(Unit(1e6 if zeros[1] else 1e3), len(words(text[: zeros.start()])), False)

    def _scale_beside(self, parts: Sequence[str], start: int, end: int) -> float | None:
        after, before = parts[end : end + 3], parts[start - 1] if start else ""
        if after[:2] == ("1", "000") or after[:1] == ("000",):
            return 1e6 if after.count("000") > 1 else 1e3
        if before == "000" and parts[max(start - 2, 0)] == "000" and start > 1:
            return 1e6
        scale = self._short.get(after[0] if after else "") or self._short.get(before)
        spelt_out = after and len(after[0]) > 1 and self._scales.find(after[0])
        return _MULTIPLIERS[scale] if scale and not spelt_out else None


def _combined(units: Sequence[Unit]) -> Unit:
    """The first scale, and the first currency that is named exactly."""
    multipliers = (unit.multiplier for unit in units if unit.multiplier)
    currencies = sorted((unit.currency for unit in units if unit.currency), key=SHARED_NAMES.__contains__)
    return Unit(next(multipliers, None), next(iter(currencies), None))


def _numbers(parts: Sequence[str]) -> Iterator[range]:
    """The words of each number, but for a year, and for the 1 or the zeros that spell a unit."""
    start = 0
    for end, word in enumerate((*parts, "")):
        if not word.isdecimal():
            if not re.fullmatch(r"1?(000)*|\d*20\d\d", "".join(parts[start:end])):
                yield range(start, end)
            start = end + 1


def _is_chance(match: Match, text: str) -> bool:
    """A code counts in prose only in capitals: 'isk' is the end of a broken 'risk'."""
    spelt = "".join(words(text)[match.start : match.end])
    return match.term.isupper() and spelt.isalpha() and len(spelt) <= 3 and spelt.upper() not in text


def _currency(match: Match, text: str) -> tuple[str, int]:
    """'A$' is Australian, but 'a $' is not."""
    spelling = words(text)[match.start : match.end]
    if spelling[-1] == "$" and len(spelling) == 2 and len(spelling[0]) == 1 and "".join(spelling) not in fold(text):
        return "dollar", match.end - 1
    return match.term, match.start
