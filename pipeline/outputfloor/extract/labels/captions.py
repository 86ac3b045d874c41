"""The pieces of text around a grid that may say what it is, the nearest first."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import dropwhile
from typing import Literal, NamedTuple

from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import band_reader
from outputfloor.extract.layout.blocks import Block
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import Line, Page, Token, phrases, text_of
from outputfloor.extract.layout.titles import ends_a_sentence, title_spans

# side: beside the bands. subtotal: that row's label. stub: over the bands, left of the figures. heading: any other
# short text above. columns: a line of the header. foot: under the page's last table.
Kind = Literal["side", "subtotal", "stub", "heading", "title", "columns", "prose", "foot"]

_MARGIN = 0.1
_RECURRING_SHARE = 0.25
_SHORT_TEXT = 24  # Characters.
_LONGEST_HEADING = 13  # Words.
_FOOTNOTE = re.compile(r"(\(\w\)|\d\)?|\*+|#) ?[^\W\d]")


class Caption(NamedTuple):
    kind: Kind
    lines: tuple[str, ...]

    @property
    def text(self) -> str:
        return " ".join(self.lines)


class CaptionReader:
    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._texts = texts
        self._vocabulary = vocabulary
        self._running: dict[str, bool] = {}

    def of(self, grid: Grid) -> list[Caption]:
        captions = [Caption("heading", (text,)) for text in grid.own_captions]
        side = _side_lines(grid, self._is_repeated)
        if side := tuple(text for text in side if "report" not in self._vocabulary.terms("titles", text)):
            captions.append(Caption("side", side))
        if grid.subtotal and grid.subtotal.stub:
            captions.append(Caption("subtotal", (text_of(grid.subtotal.stub),)))
        captions += [Caption("heading", (text_of(row.stub),)) for row in reversed(grid.opening_totals)]
        for block in grid.blocks:
            captions += self._above(block)
        return captions + [caption for block in grid.blocks for caption in self.below(block)]

    def below(self, block: Block) -> list[Caption]:
        lines = [line for line in block.foot if not self._is_running(line, block.page)]
        return [Caption("foot", (text_of(line),)) for line in lines]

    def _above(self, block: Block) -> list[Caption]:
        lines = list(dropwhile(lambda line: self._is_running(line, block.page), block.lead_in))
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
        placed += [(stack[-1].middle, Caption("stub", tuple(cell.text for cell in stack))) for stack in _stacks(stub)]
        return [caption for _, caption in sorted(placed, key=lambda entry: -entry[0])]

    def _kind(self, cells: list[Token], edge: float, in_prose: bool) -> Kind:
        if sum(cell.x0 >= edge for cell in cells) > 3:
            return "columns"
        text = max((cell.text for cell in cells), key=len)
        length = sum(word.isalpha() for word in words(text))
        sentence = length > 5 and (ends_a_sentence(text) or _FOOTNOTE.match(text)) and not self._is_labels(text)
        long = length > _LONGEST_HEADING and not self._is_labels(text)
        return "prose" if sentence or long or (in_prose and (text[0].islower() or ends_a_sentence(text))) else "heading"

    def _is_labels(self, text: str) -> bool:
        book = self._vocabulary.phrasebook("classes", "qualifiers", "approaches", "months", "scales", "currencies")
        known = sum(match.end - match.start for match in book.find(text))
        return known >= 0.8 * sum(word.isalpha() for word in words(text))

    def _is_running(self, line: Line, page: Page) -> bool:
        """A running head or foot gives the date of the report, which need not be the table's."""
        if page.height is None or _MARGIN < line[0].middle / page.height < 1 - _MARGIN:
            return False
        if "cr6" in (titles := self._vocabulary.terms("titles", text_of(line))):
            return False
        return bool(titles) or self._is_repeated(max((cell.text for cell in phrases(line)), key=len))

    def _is_repeated(self, text: str) -> bool:
        if text not in self._running:
            self._running[text] = "report" in self._vocabulary.terms("titles", text) or self._recurs(text)
        return self._running[text]

    def _recurs(self, text: str) -> bool:
        """Short text, such as a date, must fill a line of its own to count, and not on the cover."""
        letters = "".join(text.split())
        wanted = letters if len(letters) >= _SHORT_TEXT else f"\n{letters}\n"
        pages = [index for index, page in enumerate(self._squeezed) if (index or wanted == letters) and wanted in page]
        elsewhere = (index for index in pages if not band_reader(self._vocabulary).count(self._texts[index]))
        return len(pages) >= max(2, _RECURRING_SHARE * len(self._texts)) and any(elsewhere)

    @cached_property
    def _squeezed(self) -> list[str]:
        return [f"\n{text}\n".replace(" ", "").replace("\xa0", "").replace("\r", "") for text in self._texts]


def _side_lines(grid: Grid, is_running: Callable[[str], bool]) -> tuple[str, ...]:
    """Text beside the bands: a merged cell, upright or turned, or a name repeated on every row."""
    texts: list[str] = []
    for block in grid.blocks:
        lines = [*(row.stub for row in block.rows), *block.between]
        cells = [cell for line in lines for cell in phrases(line) if cell.x0 < block.edge and not cell.text.isdigit()]
        texts += [cell.text for stack in _stacks(cells, reach=1e9) for cell in stack]
        top, bottom = block.rows[0].middle - block.rows[0].size, block.rows[-1].middle + 2 * block.rows[-1].size
        turned = [cell.text for cell in block.page.asides if top < cell.middle < bottom and cell.x1 < block.edge]
        texts += [text for text in turned if not is_running(text)]
    return tuple(dict.fromkeys(texts))


def _stacks(cells: list[Token], reach: float = 1.7) -> list[list[Token]]:
    """Phrases that lie one under the other, within `reach` times their size."""
    stacks: list[list[Token]] = []
    for cell in sorted(cells, key=lambda cell: cell.middle):
        above = [
            stack
            for stack in stacks
            if cell.overlap(stack[-1].x0, stack[-1].x1) > 0 and 0 < cell.middle - stack[-1].middle < reach * cell.size
        ]
        if above:
            min(above, key=lambda stack: abs(stack[-1].x0 - cell.x0)).append(cell)
        else:
            stacks.append([cell])
    return sorted(stacks, key=lambda stack: stack[0].x0)
