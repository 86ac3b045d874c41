"""The dates, quarters and years that a text gives, however they are spelt."""

import re
from calendar import monthrange
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from itertools import count
from typing import Literal, NamedTuple

from outputfloor.extract.language.phrasebook import fold, words
from outputfloor.extract.language.vocabulary import Vocabulary

# A text is first reduced to its figures, its months' names and these signs for its other words.
_SIGNS = {
    "quarter": "Q", "half": "H", "first_half": "I", "year": "Y", "numbered": "N", "filler": " ",
    "published": "P", "compared": "P",
    "first": " 1", "second": " 2", "third": " 3", "fourth": " 4",
}  # fmt: skip
_OTHER_WORD = "_"

_GAP = r"[\s.,/'’–-]{0,4}"
_DAY = r"(?P<day>\d\d?)(?!\d)"
_MONTH = r"(?P<month>\d\d?)(?!\d)"
_NAME = r"(?P<month>[^\W\dA-Z_]+)"
_LONG_YEAR = r"(?P<year>20\d\d)\d?(?!\d)"  # A fifth digit is a footnote mark.
_YEAR = rf"(?:{_LONG_YEAR}|(?P<year>\d\d)(?!\d|,? ?20\d\d|[./]\d))"
_PART, _NUMBER = r"(?P<part>[QHI])", r"(?P<number>[1-4])"
_YEAR_ENDED = rf"(?:(?P<closing>Y){_GAP})?"
# Where two forms start at one place, the first wins. One with no year only hides its figures from the others.
_FORMS = (
    r"N ?[A-Z]?\d{1,3}(?:[.-]\d\d?)?(?![./-]?\d)",
    rf"{_YEAR_ENDED}{_DAY}{_GAP}{_NAME}{_GAP}{_YEAR}",
    rf"{_YEAR_ENDED}{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}",
    rf"{_YEAR_ENDED}{_DAY}{_GAP}{_MONTH}{_GAP}{_LONG_YEAR}",
    rf"{_YEAR_ENDED}{_DAY}[./-]{_MONTH}[./-]{_YEAR}",
    rf"{_LONG_YEAR}[./–-] ?(?:{_MONTH}|{_NAME})[./–-] ?{_DAY}",
    r"(?P<year>20\d\d)(?P<month>[01]\d)(?P<day>[23]\d)(?!\d)",
    rf"{_PART}{_GAP}{_NUMBER}{_GAP}Y?{_GAP}{_YEAR}",
    rf"{_NUMBER}{_GAP}{_PART}{_GAP}Y?{_GAP}{_YEAR}",
    rf"{_LONG_YEAR}{_GAP}(?:{_PART}{_GAP}{_NUMBER}|{_NUMBER}{_PART})(?!\d)",
    rf"(?P<part>I){_GAP}{_YEAR}|{_LONG_YEAR}{_GAP}(?P<part>I)",
    rf"{_NAME}{_GAP}{_YEAR}",
    rf"(?P<month>0\d|1[0-2])[ ./-]{_LONG_YEAR}",
    r"(?<!/)(?P<year>20\d\d)[./–-](?P<month>0\d|1[0-2])(?![\d/])",
    r"^\s*(?:(?P<month>0[369]|12)/(?P<year>\d\d)|(?P<year>20\d\d)(?P<month>0[369]|12))\s*$",
    rf"(?:Y{_GAP})?(?P<opening>20\d\d)[/–-](?:20)?(?P<year>\d\d)(?![\d/])",
    rf"(?P<closing>Y){_GAP}{_YEAR}",
    rf"(?<![/©])(?<!© ){_LONG_YEAR}(?!/| \d\d\d(?!\d))",  # Not that of a law, as in 2021/637.
)
_OF_SOMETHING_ELSE = re.compile(r"P\W*_?\W*$")
_FIRST_YEAR = 2005


class Period(NamedTuple):
    """A quarter's `month` is its last, counted from the start of the bank's own year. A half counts as a quarter.

    `closes_year` says that the text calls it a financial year, or the end of one.
    """

    kind: Literal["day", "month", "quarter", "year"]
    year: int
    month: int = 12
    day: int = 31
    closes_year: bool = False

    @property
    def end(self) -> date:
        return date(self.year, self.month, min(self.day, monthrange(self.year, self.month)[1]))


class PeriodReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._months = {name: int(number) for name, number in vocabulary.spellings("months").items()}
        signs = {phrase: _SIGNS.get(term, _OTHER_WORD) for phrase, term in vocabulary.spellings("dates").items()}
        self._signs = {"".join(words(phrase)): sign for phrase, sign in signs.items()}
        self._word = re.compile(rf"{vocabulary.pattern('dates')}(?![^\W\d])|[^\W\d]+")
        self.periods_in = lru_cache(maxsize=2048)(self._periods_in)

    def _periods_in(self, text: str) -> list[Period]:
        """Less the day on which something was published, and any that figures are only compared with."""
        return (
            list(self._read(self._word.sub(self._sign, fold(text).replace("_", " "))))
            if re.search(r"\d\d", text)
            else []
        )

    def _sign(self, word: re.Match[str]) -> str:
        return word[0] if word[0] in self._months else self._signs.get(re.sub(r"\W", "", word[0]), _OTHER_WORD)

    def _read(self, signs: str) -> Iterator[Period]:
        for found in _any_form().finditer(signs):
            fields = {name.rstrip("0123456789"): text for name, text in found.groupdict().items() if text}
            period = self._period(fields) if "year" in fields else None
            if period and period.year >= _FIRST_YEAR and not _OF_SOMETHING_ELSE.search(signs, 0, found.start()):
                yield period

    def _period(self, fields: dict[str, str]) -> Period | None:
        year = 2000 + int(fields["year"][-2:])
        if "month" in fields:
            return _day_or_month(year, self._months.get(fields["month"]) or int(fields["month"]), fields)
        if "part" in fields:
            month = int(fields.get("number", 1)) * (3 if fields["part"] == "Q" else 6)
            return Period("quarter", year, month) if month <= 12 else None
        if "opening" in fields:
            return Period("year", year, closes_year=True) if int(fields["opening"]) + 1 == year else None
        return Period("year", year, closes_year="closing" in fields)


def _day_or_month(year: int, month: int, fields: dict[str, str]) -> Period | None:
    if "day" not in fields:
        is_a_day = len(fields["year"]) == 2 and year % 100 == monthrange(year, month or 1)[1]  # As in 'June 30'.
        return Period("month", year, month) if month and not is_a_day else None
    day = int(fields["day"])
    if month > 12:
        day, month = month, day
    is_a_section = day < 28 and len(fields["year"]) == 2 and fields["month"].isdigit()  # As in '4.3.12'.
    if is_a_section or not (0 < month <= 12 and 0 < day <= monthrange(year, month)[1]):
        return None
    return Period("day", year, month, day, "closing" in fields)


@lru_cache(maxsize=1)
def _any_form() -> re.Pattern[str]:
    """A pattern cannot use a group's name twice, so each gets a number."""
    numbers = count()
    forms = re.sub(r"(?<=\(\?P<)\w+", lambda name: f"{name[0]}{next(numbers)}", "|".join(_FORMS))
    return re.compile(rf"(?:(?<!\d)|(?=\D))(?:{forms})")
