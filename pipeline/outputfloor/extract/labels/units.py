"""The unit and the currency of each table, whether printed over it or stated once for the whole document."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from outputfloor.extract.labels.captions import Captioned
from outputfloor.extract.labels.evidence import clear_winner, first
from outputfloor.extract.language.units import SHARED_NAMES, Unit, UnitReader
from outputfloor.extract.language.vocabulary import Vocabulary

_EXPOSURES = ("on_balance", "off_balance", "ead", "rwa")
_SENTENCE_BREAK = re.compile(r"(?<=[^\W\d]{4})[.;]\s+|\n(?=\s*[A-Z•(])")
_LONGEST_NOTE = 5  # Words.
_PAGES_SEARCHED = 40
_FRONT_PAGES = 4


class TableUnit(NamedTuple):
    """`is_printed`: the multiplier stands with this table or an earlier one, and not only elsewhere in the report."""

    multiplier: float | None
    currency: str | None
    is_printed: bool


def units_of(tables: Sequence[Captioned], texts: Sequence[str], vocabulary: Vocabulary) -> Iterator[TableUnit]:
    """The nearest unit, or that of the table before, or the document's."""
    reader = UnitReader(vocabulary)
    document = _DocumentUnits(texts, reader, vocabulary)
    carried = Unit()
    for table in tables:
        found = [*_printed_with(table, reader), carried]
        multiplier, currency = first(unit for unit in found if unit.multiplier) or Unit()
        currency = currency or first(unit.currency for unit in found)
        if currency in SHARED_NAMES:
            named = first(unit.currency for unit in found if unit.currency in SHARED_NAMES[currency])
            currency = named or document.currency_called(currency)
        elif currency is None:
            currency = document.currency
        carried = Unit(multiplier, currency)
        yield TableUnit(multiplier or document.multiplier, currency, is_printed=multiplier is not None)


def _printed_with(table: Captioned, reader: UnitReader) -> list[Unit]:
    """The surest first. A scale with no currency may be that of the obligors."""
    in_header = [reader.unit_in(column.heading) for column in table.grid.columns if column.name in _EXPOSURES]
    in_header.sort(key=list(in_header).count, reverse=True)
    above = map(reader.unit_in, table.texts("stub", "heading", "title"))
    notes = (
        reader.unit_in_prose(text) if len(text.split()) <= _LONGEST_NOTE else reader.stated_in(text)
        for text in table.texts("prose", "foot")
    )
    return [
        *sorted((*in_header, *above), key=lambda unit: unit.currency is None),
        *(unit for unit in notes if unit.multiplier),
    ]


class _DocumentUnits:
    def __init__(self, texts: Sequence[str], reader: UnitReader, vocabulary: Vocabulary) -> None:
        self._texts = texts
        self._reader = reader
        self._vocabulary = vocabulary
        self._statements: list[list[Unit]] = []

    @cached_property
    def multiplier(self) -> float | None:
        """What the document says of all its figures, or else the unit of nearly all its other tables."""
        stated = first(unit.multiplier for unit in self._stated())
        return stated or clear_winner(unit.multiplier for unit in self._of_lines)

    @cached_property
    def currency(self) -> str | None:
        usual = (
            first(unit.currency for unit in self._stated())
            or clear_winner(unit.currency for unit in self._of_lines if unit.multiplier)
            or clear_winner(self._named(_PAGES_SEARCHED, amounts_too=True))
        )
        return self.currency_called(usual) if usual in SHARED_NAMES else usual

    def currency_called(self, shared_name: str) -> str | None:
        """Which dollars or kronor are the bank's own. It issues bonds in others, so amounts count last."""
        family = SHARED_NAMES[shared_name]
        return (
            first(unit.currency for unit in self._stated(_FRONT_PAGES) if unit.currency in family)
            or clear_winner(name for name in self._named(_FRONT_PAGES, amounts_too=False) if name in family)
            or first(unit.currency for unit in self._stated() if unit.currency in family)
            or self._home_currency(family)
            or clear_winner(name for name in self._named(_PAGES_SEARCHED, amounts_too=True) if name in family)
        )

    def _named(self, pages: int, amounts_too: bool) -> Iterator[str | None]:
        mentions = (mention for text in self._texts[:pages] for mention in self._reader.mentions_in_prose(text))
        return (mention.unit.currency for mention in mentions if amounts_too or not mention.of_amount)

    def _home_currency(self, family: Sequence[str]) -> str | None:
        """An international bank mentions many supervisors, but only its own on the opening pages or throughout."""
        pages = [self._vocabulary.terms("home_currencies", text) & set(family) for text in self._texts]
        home = clear_winner(currency for page in pages for currency in page)
        return home if any(pages[:_FRONT_PAGES]) or sum(map(bool, pages)) > _FRONT_PAGES + 1 else None

    def _stated(self, pages: int = _PAGES_SEARCHED) -> Iterator[Unit]:
        """What sentences on all the report's figures say. Pages are searched only as far as needed, and once."""
        for index, text in enumerate(self._texts[:pages]):
            if index == len(self._statements):
                general = filter(self._is_general, _SENTENCE_BREAK.split(text))
                self._statements.append(list(map(self._reader.unit_in_prose, general)))
            yield from self._statements[index]

    def _is_general(self, sentence: str) -> bool:
        return self._vocabulary.terms("statements", sentence) >= {"verb", "general"}

    @cached_property
    def _of_lines(self) -> list[Unit]:
        lines = (line for text in self._texts[:_PAGES_SEARCHED] for line in set(text.splitlines()))
        return list(map(self._reader.unit_in_prose, lines))
