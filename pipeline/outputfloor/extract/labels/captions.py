"""The pieces of text around a grid that may say what it is, the nearest first."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import dropwhile
from typing import Literal, NamedTuple

from outputfloor.extract.labels.running_heads import RunningHeads
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import Line, Token, phrases, stacks, text_of
from outputfloor.extract.layout.titles import ends_a_sentence, title_spans

# side: beside the bands. subtotal: that row's label. stub: over the bands, left of the figures. heading: any other
# short text above. columns: a line of the header. foot: under the page's last table.
Kind = Literal["side", "subtotal", "stub", "heading", "title", "columns", "prose", "foot"]
NEAR: tuple[Kind, ...] = ("side", "subtotal", "stub", "heading", "title", "columns")

_LONGEST_HEADING = 13  # Words.
_LONGEST_SHORT_NOTE = 5
_AMOUNT = re.compile(r"[-(]?\d{1,3}(?:[,. ]\d{3})+\)?|[-(]?\d+[.,]\d\d?[%)]?")
_ROW_NUMBER = re.compile(r"(?!20[12]\d$)\d+")
_SECTION_HEADING = re.compile(r"^\d+(?:\.\d+)+\.? +([A-Z][^\d\r\n]{3,80})\r?$", re.MULTILINE)
_FOOTNOTE = re.compile(r"(\(\w\) ?|\d\) ?|\d\.? |\*+ ?|# ?)(20\d\d )?[^\W\d]|\d[A-Z][a-z]")


class Caption(NamedTuple):
    kind: Kind
    lines: tuple[str, ...]

    @property
    def text(self) -> str:
        return " ".join(self.lines)

    @property
    def readings(self) -> list[str]:
        """The whole text, and then ever fewer of a stub's lines, since the upper ones may head an empty table."""
        return [" ".join(self.lines[start:]) for start in range(len(self.lines) if self.kind == "stub" else 1)]


@dataclass(frozen=True, eq=False)
class Captioned:
    """A grid and its captions.

    `stranded` is a heading that was left on the page before. `title_words` are those of its title, less any date.
    """

    grid: Grid
    captions: list[Caption]
    stranded: str
    title_words: frozenset[str]

    def of_kind(self, *kinds: Kind) -> list[Caption]:
        return [caption for caption in self.captions if caption.kind in kinds]

    def texts(self, *kinds: Kind) -> list[str]:
        return [caption.text for caption in self.of_kind(*kinds)]

    @property
    def page(self) -> int:
        return self.grid.first_page

    def shares_page_with(self, other: "Captioned") -> bool:
        """The two halves of a spread have one number, but are two pages."""
        return self.grid.blocks[0].page is other.grid.blocks[0].page

    @property
    def sheet(self) -> str:
        """Its name, if the grid is in a workbook."""
        name = self.grid.blocks[0].page.name
        return name if isinstance(name, str) else ""


def caption_grids(grids: Sequence[Grid], texts: Sequence[str], vocabulary: Vocabulary) -> list[Captioned]:
    reader = _CaptionReader(texts, vocabulary)
    tables: list[Captioned] = []
    for grid in grids:
        captions, stranded = reader.of(grid), reader.stranded_before(grid, tables[-1] if tables else None)
        title = next((caption.text for caption in captions if caption.kind == "title"), "")
        tables.append(Captioned(grid, captions, stranded, _undated_words(title, vocabulary)))
    return tables


def _undated_words(text: str, vocabulary: Vocabulary) -> frozenset[str]:
    of_dates = {index for match in vocabulary.phrasebook("months", "dates").find(text) for index in match.span}
    return frozenset(word for index, word in enumerate(words(text)) if word.isalpha() and index not in of_dates)


class _CaptionReader:
    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._texts = texts
        self._vocabulary = vocabulary
        self._running = RunningHeads(texts, vocabulary)

    def of(self, grid: Grid) -> list[Caption]:
        captions = [Caption("heading", (text,)) for text in grid.own_captions]
        side = _side_lines(grid, self._running.is_repeated)
        if side := tuple(text for text in side if "report" not in self._vocabulary.terms("titles", text)):
            captions.append(Caption("side", side))
        if grid.subtotal and grid.subtotal.stub:
            captions.append(Caption("subtotal", (text_of(grid.subtotal.stub),)))
        captions += [Caption("heading", (text_of(row.stub),)) for row in reversed(grid.opening_totals)]
        for block in grid.blocks:
            captions += self._above(block)
        return captions + [caption for block in grid.blocks for caption in self._below(block)]

    def stranded_before(self, grid: Grid, previous: Captioned | None) -> str:
        """The last line under the table on the page before, or the last numbered heading of a page with no table."""
        pages_between = grid.first_page - (previous.grid.last_page if previous else -1) - 1
        if pages_between > 0 and grid.blocks[0].page.height:
            return "".join(_SECTION_HEADING.findall(self._texts[grid.first_page - 1])[-1:])
        foot = previous.texts("foot") if previous and pages_between == 0 else []
        last = next((text for text in reversed(foot) if not text.isdigit()), "")
        is_note = len(words(last)) > _LONGEST_HEADING or ends_a_sentence(last) or last[:1].islower()
        return "" if is_note or _FOOTNOTE.match(last) or self._vocabulary.terms("totals", last) else last

    def _below(self, block: Block) -> list[Caption]:
        lines = [line for line in block.foot if not self._running.holds(line, block.page)]
        return [Caption("foot", (text_of(line),)) for line in lines]

    def _above(self, block: Block) -> list[Caption]:
        lines = list(dropwhile(lambda line: self._running.holds(line, block.page), self._own_lead_in(block)))
        titles = title_spans(lines, self._vocabulary)
        placed = [
            (lines[first][0].middle, Caption("title", tuple(map(text_of, lines[first : last + 1]))))
            for first, last in titles.items()
        ]
        stub: list[Token] = []
        in_prose = False
        for line in (line for index, line in enumerate(lines) if index not in (*titles, *titles.values())):
            cells = phrases(line)
            kind = self._kind(cells, block.edge, in_prose)
            in_prose = kind == "prose" and not ends_a_sentence(line[-1].text)
            if kind == "prose":
                placed.append((line[0].middle, Caption(kind, (text_of(line),))))
                continue
            stub += [cell for cell in cells if cell.x0 < block.edge]
            over = [cell.text for cell in cells if cell.x0 >= block.edge]
            texts = [" ".join(over)] if kind == "columns" else over
            placed += [(line[0].middle - 1, Caption(kind, (text,))) for text in texts]
        placed += [(stack[-1].middle, Caption("stub", tuple(cell.text for cell in stack))) for stack in stacks(stub)]
        return [caption for _, caption in sorted(placed, key=lambda entry: -entry[0])]

    def _own_lead_in(self, block: Block) -> list[Line]:
        """Text above the figures of some other table, higher on the page than the title, belongs to that table."""
        title = min(title_spans(block.lead_in, self._vocabulary), default=None)
        if title is None:
            return block.lead_in
        ends = (phrases(line)[1:][-1:] for line in block.lead_in[:title])
        rows = [row.middle for row in block.above if row.middle < block.lead_in[title][0].middle]
        top = max([-1e9, *rows, *(cell.middle for end in ends for cell in end if _AMOUNT.fullmatch(cell.text))])
        return [line for line in block.lead_in if line[0].middle > top + line[0].size / 2]

    def _kind(self, cells: list[Token], edge: float, in_prose: bool) -> Kind:
        if sum(cell.x0 >= edge for cell in cells) > 3:
            return "columns"
        text = max((cell.text for cell in cells), key=len)
        carries_on = in_prose and (text[0].islower() or ends_a_sentence(text))
        is_alone = all(len(cell.text) <= len("(1)") for cell in cells[:-1])
        return "prose" if carries_on or self._is_prose(text, is_alone) else "heading"

    def _is_prose(self, text: str, is_alone: bool) -> bool:
        """The shorter a text, the more it takes to show that it is no heading."""
        length = sum(word.isalpha() for word in words(text))
        is_note = ends_a_sentence(text) or bool(_FOOTNOTE.match(text))
        if length > _LONGEST_HEADING or (is_note and length > _LONGEST_SHORT_NOTE):
            return not self._is_labels(text)
        named = self._vocabulary.phrasebook("classes", "qualifiers", "approaches", "months").terms(text)
        return is_note and is_alone and length > 2 and named <= {"filler"}

    def _is_labels(self, text: str) -> bool:
        book = self._vocabulary.phrasebook("classes", "qualifiers", "approaches", "months", "scales", "currencies")
        known = sum(match.end - match.start for match in book.find(text))
        return known >= 0.8 * sum(word.isalpha() for word in words(text))


def _side_lines(grid: Grid, is_running: Callable[[str], bool]) -> tuple[str, ...]:
    """Text beside the bands: a merged cell, upright or turned, or a name repeated on every row."""
    texts: list[str] = []
    for block in grid.blocks:
        lines = [*(row.stub for row in block.rows), *block.between]
        cells = [
            cell
            for line in lines
            for cell in phrases(line)
            if cell.x0 < block.edge and not _ROW_NUMBER.fullmatch(cell.text)
        ]
        texts += [cell.text for stack in stacks(cells, reach=1e9) for cell in stack]
        top, bottom = block.rows[0].middle - block.rows[0].size, block.rows[-1].middle + 2 * block.rows[-1].size
        turned = [cell.text for cell in block.page.asides if top < cell.middle < bottom and cell.x1 < block.edge]
        texts += [text for text in turned if not is_running(text)]
    return tuple(dict.fromkeys(texts))
