"""Whether each table is under the advanced or the foundation approach."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from outputfloor.cr6 import APPROACHES, Approach
from outputfloor.extract.labels.captions import NEAR, Caption, Captioned
from outputfloor.extract.labels.evidence import (
    Heading,
    closing_totals,
    first,
    headings_in_force,
    sections,
)
from outputfloor.extract.language.vocabulary import Vocabulary

# An article, or the letter of a table or a paragraph, as in 'CR6_a: IRB'.
_STRAY_LETTER = re.compile(
    r"(?:(?<=[\d_])|(?<=\d-))[A-Za-z]\b(?!-IRB)|(?<![\w-])[a-zà](?![\w-])|\b[A-Za-z](?=[:.)] ?IRB)"
)
_FIGURES = re.compile(r"(?<!\S)(?!20\d\d )[1-9][\d,.']* +[\d–—-]")
_NIL_ROW = re.compile(r"[^\d\s]( +[0–—-])+\s*$")
_TURNED_ROUND = re.compile(r"IRB-A\b")  # Unlike IRBA, this is never the IRB approach at large.


def approaches_of(
    tables: Sequence[Captioned], retail: Collection[Captioned], texts: Sequence[str], vocabulary: Vocabulary
) -> list[Approach | None]:
    """There is no foundation approach to `retail` tables, so only a heading over one of them can say that there is."""
    reader = _ApproachReader(texts, vocabulary)
    found: dict[Captioned, Approach | None] = {}
    headings: dict[Captioned, Heading[Approach]] = {}
    for section in sections(tables, across_sheets=True):
        headings |= headings_in_force(section, reader.in_caption)
        introduced = reader.leading_up_to(section[0])
        for table, approach in reader.in_section(section, headings):
            found[table] = approach or introduced or reader.sole_approach
    if any(found.values()):
        found |= {table: "airb" for table in retail if table not in headings or headings[table].over not in retail}
    return list(found.values())


class _ApproachReader:
    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._texts = texts
        self._vocabulary = vocabulary

    def in_section(
        self, section: Sequence[Captioned], headings: Mapping[Captioned, Heading[Approach]]
    ) -> Iterator[tuple[Captioned, Approach | None]]:
        """A table's own words; a heading that still holds; the next total; the sheet's name; the prose above.

        A heading gives way once a total has closed it, or its sheet has ended.
        """
        totals = {
            table: total for run in sections(section) for table, total in closing_totals(run, self._in_label).items()
        }
        introduced: Approach | None = None
        is_closed = False
        for before, table in pairwise([section[0], *section]):
            headed, over = headings.get(table, (None, None))
            is_new_sheet = table.sheet != before.sheet
            if over is table:
                introduced, is_closed = None, False
            else:
                introduced = self._introduction(table, is_new_sheet or not (headed or introduced)) or introduced
                is_closed = is_closed or is_new_sheet
            own = first(self.in_caption(caption, table) for caption in table.of_kind(*NEAR))
            total, last_closed = totals.get(table, (None, None))
            holding = None if is_closed or introduced else headed
            yield table, own or holding or total or self._in_label(table.sheet) or introduced or headed
            is_closed = is_closed or last_closed is table

    def in_caption(self, caption: Caption, _: Captioned) -> Approach | None:
        return first(map(self._in_label, caption.readings))

    def leading_up_to(self, table: Captioned) -> Approach | None:
        """The approach of the page before, if that has the template's title."""
        text = self._texts[table.page - 1] if table.page else ""
        return self._in_prose(text) if "cr6" in self._vocabulary.terms("titles", text) else None

    def _introduction(self, table: Captioned, is_first: bool) -> Approach | None:
        """Prose between two tables is as likely to be a note on the first, unless a title goes with it."""
        prose = " ".join(reversed(table.texts("prose"))) if is_first or table.of_kind("title") else ""
        return self._in_prose(prose) or self._in_label(table.stranded)

    def _in_label(self, text: str) -> Approach | None:
        return _only(self._named(text, is_sentence=False))

    def _in_prose(self, text: str) -> Approach | None:
        return _only({approach for sentence in re.split(r"\.\s", text) for approach in self._named(sentence)})

    @cached_property
    def sole_approach(self) -> Approach | None:
        """That of a document that never mentions the other, or that gives figures only for one, as in OV1."""
        mentioned: set[Approach] = set()
        used: set[Approach] = set()
        for line, following in (pair for text in self._texts for pair in pairwise([*text.splitlines(), ""])):
            # Away from 'IRB', 'advanced' is as likely to be about operational risk.
            named = self._named(line) if "IR" in line else set()
            mentioned |= named
            if named and not _NIL_ROW.search(line) and _FIGURES.search(f"{line} {following}"):
                used |= named
            if len(used) > 1:
                break
        return _only(mentioned) or _only(used)

    def _named(self, text: str, is_sentence: bool = True) -> set[Approach]:
        """A denial governs the rest of a sentence, but only the next word of a label such as 'non-SME, FIRB'."""
        text = _TURNED_ROUND.sub("A-IRB", _STRAY_LETTER.sub("", text))
        denials = [match.end for match in self._vocabulary.phrasebook("denials").find(text)]
        terms = {
            match.term
            for match in self._vocabulary.phrasebook("approaches").find(text)
            if not any(end == match.start or (is_sentence and end < match.start) for end in denials)
        }
        named = {approach for approach in APPROACHES if approach in terms}
        return {"airb"} if not named and "airb_if_cued" in terms and self._is_cued else named

    @cached_property
    def _is_cued(self) -> bool:
        return any(self._vocabulary.terms("cues", text) for text in self._texts if "IRB" in text)


def _only(approaches: set[Approach]) -> Approach | None:
    return first(approaches) if len(approaches) == 1 else None
