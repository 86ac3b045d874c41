"""Reference dates: how they are spelt, and which one a document is made up to."""

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary

_OPENING_PAGES = 20
_DATED_LINE = re.compile(r"^.*20\d\d.{0,6}", re.MULTILINE)
_YEARS = range(2005, 2100)


class Period(NamedTuple):
    """`month` is the last of the quarter or half, counted from the start of the bank's own year."""

    kind: Literal["day", "month", "quarter", "year"]
    year: int
    month: int = 12
    day: int = 31

    @property
    def end(self) -> date:
        return date(self.year, self.month, min(self.day, monthrange(self.year, self.month)[1]))


class Calendar:
    """Reads the dates of one document.

    `table_pages` are the indexes of the pages that hold its tables, and `captions` the texts near each table.
    """

    def __init__(
        self,
        texts: Sequence[str],
        table_pages: Iterable[int],
        captions: Sequence[Sequence[str]],
        vocabulary: Vocabulary,
    ) -> None:
        self._texts = texts
        self._captions = captions
        self._table_pages = sorted(set(table_pages))
        self._months = {name: int(number) for name, number in vocabulary.spellings("months").items()}
        self._words = vocabulary.spellings("dates")

    def periods(self, text: str) -> list[Period]:
        """Dates that can close a reporting period. A bare year counts only where there is nothing more exact."""
        found = [
            period
            for period in self._written_in(text)
            if period.day >= 28 or (period.month, period.day) in ((1, 1), self._odd_year_end)
        ]
        return list(dict.fromkeys([period for period in found if period.kind != "year"] or found))

    def _written_in(self, text: str) -> list[Period]:
        parts = [word for word in words(text) if self._words.get(word) != "filler"]
        found, start = [], 0
        while start < len(parts):
            period, length = self._period_at([*parts[start : start + 4], "", "", ""])
            announced = any(self._words.get(word) == "published" for word in parts[max(start - 2, 0) : start])
            if period and not announced:
                found.append(period)
            start += length
        return found

    @cached_property
    def _odd_year_end(self) -> tuple[int, int] | None:
        """A building society's year can end on 4 April. The cover and the tables must agree, and give no other day."""
        cover, tables = (
            {(period.month, period.day) for text in texts for period in self._written_in(text) if period.kind == "day"}
            for texts in (self._texts[:1], [text for near in self._captions for text in near])
        )
        return next(iter(tables)) if len(tables) == 1 and tables <= cover else None

    def date_in(self, text: str) -> date | None:
        """The one date that a caption gives."""
        periods = self.periods(text)
        exact = [period for period in periods if period.kind != "quarter"] or periods
        dates = {self._resolve(period) for period in exact} - {None}
        return dates.pop() if len(dates) == 1 else None

    def complete(self, text: str, nearby: Sequence[str]) -> str:
        """A bare year, made exact by a date in that year, or by a quarter or a day that is printed apart from it."""
        period = self.periods(text)[0]
        if period.kind != "year":
            return text
        pieces = (f"{other} {period.year}" for other in nearby if len(words(other)) < 6 and other != text)
        for other in (*nearby, *pieces):
            found = self.periods(other)
            if len(found) == 1 and found[0].year == period.year and found[0].kind in ("day", "quarter"):
                return other
        return text

    def is_vague(self, text: str) -> bool:
        """An earlier year alone, in an interim report, may mean that year's end or the same day a year before."""
        periods, report = self.periods(text), self.report_date
        if [period.kind for period in periods] != ["year"]:
            return False
        return report is None or (periods[0].year < report.year and report.month == 6)

    @cached_property
    def report_date(self) -> date | None:
        """The cover's date if the report bears it out, or else the latest of those that its pages give most often."""
        opening = range(1, min(_OPENING_PAGES, len(self._texts)))
        pages = [self._texts[index] for index in {*opening, *self._table_pages[:_OPENING_PAGES]} - {0}]
        cover = self._dates_in([self._texts[0]])
        cover_years = {period.year for period in self.periods(self._texts[0])}
        mentions = (found for text in pages for found in self._dates_in(_DATED_LINE.findall(text)))
        counts = Counter(found for found in (*cover, *mentions) if found.year <= max(cover_years, default=found.year))
        most = max(counts.values(), default=0)
        if borne_out := [found for found in cover if 3 * counts[found] >= most]:
            return max(borne_out, key=lambda found: (found.month % 3 == 0, counts[found], found))
        if not cover:
            counts = Counter({found: count for found, count in counts.items() if found.year in cover_years}) or counts
        return max((found for found, count in counts.items() if 2 * count > max(counts.values())), default=None)

    def _dates_in(self, texts: Iterable[str]) -> set[date]:
        return {
            period.end
            for text in texts
            for period in self.periods(text)
            if str(period.year) in text and period.day > 1
            if period.kind == "day" or (period.kind == "month" and period.month % 3 == 0)
        }

    def _resolve(self, period: Period) -> date | None:
        report = self.report_date
        if report is None or period.kind in ("day", "month"):
            return period.end
        if period.kind == "quarter":
            year, month = divmod(period.year * 12 + period.month - 1 - self._fiscal_lead, 12)
            return Period("month", year, month + 1).end
        if not 0 <= report.year - period.year <= 5:
            return None
        month = report.month if period.year == report.year or report.month != 6 else 12
        return Period("month", period.year, month, report.day if report.day < 28 else 31).end

    @cached_property
    def _fiscal_lead(self) -> int:
        """How many months the bank's year runs ahead. Its latest quarter ends on the report's date."""
        report = self.report_date
        texts = [self._texts[index] for index in {0, *self._table_pages}]
        texts += [self.complete(text, near) for near in self._captions for text in near if self.periods(text)]
        quarters = [period for text in texts for period in self.periods(text) if period.kind == "quarter"]
        if report is None or not quarters:
            return 0
        leads = [(period.year - report.year) * 12 + period.month - report.month for period in quarters]
        return max((lead for lead in leads if 0 <= lead < 12), default=0)

    def _period_at(self, parts: list[str]) -> tuple[Period | None, int]:
        """The period that starts here, and how many words it takes."""
        first, second, third = parts[:3]
        if not (first.isdecimal() or second.isdecimal()):
            return None, 1
        if _small(first, 99) and not (len(third) == 4 and third.isdecimal()) and self._day(second, third, parts[3]):
            return None, 1  # The number of a table or a page runs into the date.
        if (period := self._day(first, second, third) or self._quarter(first, second, third)) is not None:
            return period, 3
        if _small(first, 31) and _small(second, 12) and len(third) == 4 and _year(third) and int(first) > 28:
            return None, 3  # A day that its month does not have.
        month = self._months.get(first) or (_small(first, 12) if len(first) == 2 and len(second) == 4 else None)
        if month and (year := _year(second)) and (len(second) > 2 or (year < 2028 and not third.isdecimal())):
            return Period("month", year, month), 2
        if (
            len(first) > 3
            and (year := _year(first))
            and not (second.isdecimal() and len(second) > 2 and not _year(second))
        ):
            return Period("year", year), 1
        return None, 1

    def _day(self, first: str, second: str, third: str) -> Period | None:
        orders = [(first, second, third), (second, first, third)]
        if len(first) == 4 and first.isdecimal():
            orders = [(third, second, first)]
        for day_text, month_text, year_text in orders:
            day, month = _small(day_text, 31), self._months.get(month_text) or _small(month_text, 12)
            year = _year(year_text)
            if day and month and year and day <= monthrange(year, month)[1] and (day >= 28 or len(year_text) > 2):
                return Period("day", year, month, day)
        return None

    def _quarter(self, first: str, second: str, third: str) -> Period | None:
        for letter, number, year_text in ((first, second, third), (second, first, third), (second, third, first)):
            months = {"quarter": 3, "half": 6}.get(self._words.get(letter, ""))
            if months and len(number) == 1 and (count := _small(number, 12 // months)) and (year := _year(year_text)):
                return Period("quarter", year, count * months)
        return None


def _small(word: str, most: int) -> int | None:
    return int(word) if word.isdecimal() and len(word) < 3 and 0 < int(word) <= most else None


def _year(word: str) -> int | None:
    """A fifth digit is a footnote mark."""
    if not word.isdecimal() or len(word) not in (2, 4, 5):
        return None
    year = 2000 + int(word) if len(word) == 2 else int(word[:4])
    return year if year in _YEARS else None
