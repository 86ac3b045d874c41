"""The reference date of each table."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from outputfloor.extract.labels.calendar import Calendar
from outputfloor.extract.labels.captions import NEAR, Caption, Captioned
from outputfloor.extract.labels.evidence import Label, closing_totals, first, headings_in_force, sections
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary

_LONGEST_PERIOD_NAME = 6  # Words.


def dates_of(tables: Sequence[Captioned], texts: Sequence[str], vocabulary: Vocabulary) -> list[Label[date] | None]:
    near = [table.texts(*NEAR) for table in tables]
    calendar = Calendar(texts, (table.page for table in tables), near, vocabulary)
    dater = _Dater(calendar, vocabulary)
    runs = sections(tables)
    totals = {table: total.value for run in runs for table, total in closing_totals(run, calendar.date_in).items()}
    dates = [found for run in runs for found in dater.in_section(run, totals)]
    latest, report = max((found.value for found in dates if found), default=None), calendar.report_date
    if latest and report and latest < report and not any(map(calendar.gives_a_month, near)):
        doubt = f"The report is made up to {report}, but no table seems to be: its years may be named by their start."
        return [found and found._replace(doubt=doubt) for found in dates]
    return dates


class _Dater:
    def __init__(self, calendar: Calendar, vocabulary: Vocabulary) -> None:
        self._calendar = calendar
        self._vocabulary = vocabulary

    def in_section(
        self, section: Sequence[Captioned], closing: Mapping[Captioned, Label[date]]
    ) -> Iterator[Label[date] | None]:
        """A table's own date, one higher on its page, the closing total's, one from an earlier page, the report's."""
        own = {table: first(self._in(caption, table) for caption in table.of_kind(*NEAR)) for table in section}
        headings = headings_in_force(section, self._in)
        if not any(own.values()) and all(found.value != self._calendar.report_date for found in closing.values()):
            closing = {}  # These totals are comparatives, printed under the tables of the report's own date.
        for table in section:
            carried, over = headings.get(table, (None, None))
            on_page = carried if over and over.shares_page_with(table) else None
            yield own[table] or on_page or closing.get(table) or carried or self._from_afar(table)

    def _in(self, caption: Caption, table: Captioned) -> Label[date] | None:
        found = first(self._calendar.date_in(text, table.texts(*NEAR)) for text in caption.readings)
        return found or first(self._unnamed_period(line, table) for line in caption.lines)

    def _unnamed_period(self, text: str, table: Captioned) -> Label[date] | None:
        """'Prior year' is not the date of the report or of the title, and does not say which it is."""
        is_earlier = len(words(text)) <= _LONGEST_PERIOD_NAME and "earlier" in self._vocabulary.terms("dates", text)
        report = self._calendar.report_date
        if not (is_earlier and report) or any(map(self._calendar.date_in, table.texts("stub", "heading", "columns"))):
            return None
        return Label(report, f"'{text}' does not say which date the table is of.")

    def _from_afar(self, table: Captioned) -> Label[date] | None:
        """Prose compares dates as often as it gives one, so it is believed only where the report has no date."""
        of_sheet, report = self._calendar.date_in(table.sheet), self._calendar.report_date
        if of_sheet and not of_sheet.doubt:
            return of_sheet
        return Label(report) if report else first(map(self._calendar.date_in, table.texts("prose", "foot")))
