"""The day that a document is made up to, and the days that its quarters and years end on."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import cached_property

from outputfloor.extract.labels.evidence import Label, clear_winner, first
from outputfloor.extract.language.periods import Period, PeriodReader
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary

_OPENING_PAGES = 20
_MOST_PAGES = 100
_DATED_LINE = re.compile(r"^.*20\d\d.{0,6}", re.MULTILINE)
_QUARTER_LINE = re.compile(r"^.*(?:[QHT] ?\d|\d ?[QHT]).*", re.MULTILINE)
_BRACKETED = re.compile(r"\(.*?\)")
_FARTHEST_BACK = 2  # Years.
_LONGEST_PIECE = 5  # Words.
_LONGEST_RUNNING_HEAD = 14


class Calendar:
    """`table_pages` are the indexes of the pages that hold the tables, and `captions` the texts near each table."""

    def __init__(
        self,
        texts: Sequence[str],
        table_pages: Iterable[int],
        captions: Sequence[Sequence[str]],
        vocabulary: Vocabulary,
    ) -> None:
        self._texts = texts
        self._table_pages = sorted(set(table_pages))
        self._captions = captions
        self._reader = PeriodReader(vocabulary)

    def date_in(self, text: str, nearby: Sequence[str] = ()) -> Label[date] | None:
        """The one date that a caption gives. `nearby` captions can make a bare year exact."""
        for wording in (text, _BRACKETED.sub("", text)):
            periods = self._completed(wording, nearby)
            exact = [period for period in periods if period.kind != "quarter"] or periods
            dates = {found.value: found for period in exact if (found := self._resolve(period))}
            if len(dates) == 1:
                return first(dates.values())
        return None

    def gives_a_month(self, texts: Iterable[str]) -> bool:
        return any(period.kind in ("day", "month") for text in texts for period in self._periods(text))

    @cached_property
    def report_date(self) -> date | None:
        """The cover's date if the report bears it out, or else the latest of those that its pages give most often."""
        on_cover = self._periods(self._texts[0])
        years = {period.year for period in self._reader.periods_in(self._texts[0])}
        counts = Counter({day: n for day, n in self._mentions.items() if day.year <= max(years, default=day.year)})
        # A month alone, or a day short of its end, may as well be that of publication.
        counts.update(period.end for period in on_cover if period.kind == "day" and _ends_a_month(period.end))
        most, cover = max(counts.values(), default=0), _closing_days(on_cover)
        if borne_out := [day for day in cover if 3 * counts[day] >= most]:
            return max(borne_out, key=lambda day: (day.month % 3 == 0, counts[day], day))
        if not cover:
            counts = Counter({day: count for day, count in counts.items() if day.year in years}) or counts
        usual = max((day for day, count in counts.items() if 2 * count > max(counts.values())), default=None)
        return usual or first(period.end for period in on_cover if period.kind == "quarter")

    def _periods(self, text: str) -> list[Period]:
        """Those that can close a reporting period. A year counts only where there is nothing more exact."""
        found = [
            period
            for period in self._reader.periods_in(text)
            if period.day >= 28 or (period.month, period.day) in {(1, 1), *self._odd_year_ends}
        ]
        return list(dict.fromkeys([period for period in found if period.kind != "year"] or found))

    def _completed(self, text: str, nearby: Sequence[str]) -> list[Period]:
        """A bare year gives way to a date in that year, or takes a quarter or a day that is printed apart from it."""
        periods = self._periods(text)
        if [period.kind for period in periods] != ["year"]:
            return periods
        year = periods[0].year
        pieces = (f"{other} {year}" for other in nearby if len(words(other)) <= _LONGEST_PIECE and other != text)
        for found in map(self._periods, (*nearby, *pieces)):
            if len(found) == 1 and found[0].year == year and found[0].kind in ("day", "quarter"):
                return found
        return periods

    def _resolve(self, period: Period) -> Label[date] | None:
        report = self.report_date
        if period.kind == "day":
            return Label(period.end)
        if report is None:
            return Label(period.end, _vague(period) if period.kind == "year" else None)
        if not -1 <= report.year - period.year <= _FARTHEST_BACK:
            return None
        if period.kind == "quarter":
            year, month = divmod(period.year * 12 + period.month - 1 - (self._fiscal_lead or 0), 12)
            return Label(Period("month", year, month + 1).end)
        return Label(period.end) if period.kind == "month" else self._end_of_year(period, report)

    def _end_of_year(self, period: Period, report: date) -> Label[date] | None:
        """In an interim report, an earlier year may mean that year's end or the same day a year before."""
        if period.year > report.year:
            return None
        if period.closes_year and self._year_end and (end := _in_year(self._year_end, period.year)) <= report:
            return Label(end)
        is_annual = report.month == 12 or (self._year_end and self._year_end.month == report.month)
        if period.year == report.year or is_annual:
            return Label(_in_year(report, period.year))
        usual = clear_winner(day for day in self._mentions.elements() if day.year == period.year)
        return Label(usual) if usual else Label(period.end, _vague(period))

    @cached_property
    def _year_end(self) -> date | None:
        """The end of any of the bank's years: as the report states it, or as its quarters or its years imply."""
        stated = Counter(period.end for period in self._on_pages if period.kind == "day" and period.closes_year)
        report = self.report_date
        if stated or report is None:
            return max(stated, key=stated.__getitem__, default=None)
        if self._fiscal_lead is not None:
            return Period("month", report.year, 12 - self._fiscal_lead).end
        return report if Period("year", report.year, closes_year=True) in self._near_tables else None

    @cached_property
    def _fiscal_lead(self) -> int | None:
        """How many months the bank's year runs ahead. Its latest quarter ends on the report's date."""
        near = [period for near in self._captions for text in near for period in self._completed(text, near)]
        if (lead := self._lead_of([*near, *self._reader.periods_in(self._texts[0])])) is not None:
            return lead
        # A running head may give the quarter, though prose may speak of one to come.
        lines = (line for index in self._table_pages for line in _QUARTER_LINE.findall(self._texts[index]))
        short = (line for line in lines if len(words(line)) <= _LONGEST_RUNNING_HEAD)
        return self._lead_of(period for line in short for period in self._reader.periods_in(line))

    def _lead_of(self, periods: Iterable[Period]) -> int | None:
        report = self.report_date
        quarters = (period for period in periods if period.kind == "quarter")
        leads = [(period.year - report.year) * 12 + period.month - report.month for period in quarters if report]
        return max((lead for lead in leads if 0 <= lead < 12), default=None)

    @cached_property
    def _odd_year_ends(self) -> set[tuple[int, int]]:
        """A building society's year can end on 4 April. A day over a table that could be that of printing does not.

        So it must be the tables' only day and on the cover, or come in two years, or precede another table's date.
        """
        days = {period.end for period in self._near_tables if period.kind == "day" and period.day > 1}
        on_cover = {period.end for period in self._reader.periods_in(self._texts[0])}
        return {
            (day.month, day.day)
            for day in days
            if (days == {day} and day in on_cover)
            or any(day < other <= _in_year(day, day.year + 1) for other in days if other.day in (day.day, 30, 31))
        }

    @cached_property
    def _near_tables(self) -> set[Period]:
        return {period for near in self._captions for text in near for period in self._reader.periods_in(text)}

    @cached_property
    def _on_pages(self) -> list[Period]:
        return [*self._periods(self._texts[0]), *(period for page in self._by_page for period in page)]

    @cached_property
    def _mentions(self) -> Counter[date]:
        """How many pages give each day."""
        return Counter(day for page in self._by_page for day in _closing_days(page))

    @cached_property
    def _by_page(self) -> list[set[Period]]:
        """What the tables' pages give with the year in full, and the opening pages: more if the cover has no date."""
        opening = _OPENING_PAGES if _closing_days(self._periods(self._texts[0])) else _MOST_PAGES
        indexes = {*range(min(opening, len(self._texts))), *self._table_pages[:_OPENING_PAGES]} - {0}
        pages = (_DATED_LINE.findall(self._texts[index]) for index in sorted(indexes))
        return [{each for line in page for each in self._periods(line) if str(each.year) in line} for page in pages]


def _closing_days(periods: Iterable[Period]) -> set[date]:
    return {
        period.end
        for period in periods
        if (period.kind == "day" and period.day > 1) or (period.kind == "month" and period.month % 3 == 0)
    }


def _ends_a_month(day: date) -> bool:
    return (day + timedelta(1)).day == 1


def _in_year(day: date, year: int) -> date:
    return Period("day", year, day.month, 31 if _ends_a_month(day) else day.day).end


def _vague(period: Period) -> str:
    return f"The table gives the year {period.year}, but not the day in it."
