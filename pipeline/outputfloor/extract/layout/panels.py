"""What shares a page's lines with a table without being part of it: margin tabs, commentary, or another table."""

from dataclasses import replace
from itertools import pairwise

from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import BandLabel, band_reader
from outputfloor.extract.layout.figures import is_figure
from outputfloor.extract.layout.page import Line, Page, Token, phrases, text_of
from outputfloor.extract.layout.titles import title_kind

_FEWEST_LINES = 3
_WORDS_OF_PROSE = 4
_NARROWEST_TABLE = 25  # In units of the font size.


def panels(page: Page, vocabulary: Vocabulary) -> list[Page]:
    """The page with only its tables' text, as one page or, for tables side by side, as two."""
    page = replace(page, lines=_without_margin_tabs(page.lines))
    labels = [found for line in page.lines if (found := band_reader(vocabulary).find(line))]
    if len(labels) < _FEWEST_LINES:
        return [page]
    if (cut := _gutter(labels, vocabulary)) is not None:
        left, right = (replace(page, lines=_side_of(page.lines, cut, side)) for side in (False, True))
        if any(vocabulary.terms("classes", text_of(line)) for line in right.lines):
            return [left, right]
    return [replace(page, lines=_without_commentary(page.lines, labels, vocabulary))]


def _without_margin_tabs(lines: list[Line]) -> list[Line]:
    """Chapter or line numbers that count upwards, to the right of every other figure on the page."""
    numbered = {line[-1] for line in lines if line[-1].text.isdecimal() and len(line[-1].text) < 3}
    in_rows = (token for line in lines if len(line) > 4 for token in line[-2:] if token.size > 0.9 * line[-3].size)
    edge = max((token.x1 for token in in_rows if is_figure(token) and token not in numbered), default=0.0)
    tabs = [line[-1] for line in lines if line[-1] in numbered and line[-1].x0 > edge]
    counting = [int(lower.text) - int(upper.text) == 1 for upper, lower in pairwise(tabs)]
    if 2 * sum(counting) <= len(counting):
        return lines
    margin = min(tab.x0 for tab in tabs) - 1
    return [kept for line in lines if (kept := [token for token in line if token.x0 < margin])]


def _gutter(labels: list[BandLabel], vocabulary: Vocabulary) -> float | None:
    """Where the left table's figures end, if there is a second column of bands."""
    far = min(found.label.x0 for found in labels) + _NARROWEST_TABLE * labels[0].label.size
    again = (band_reader(vocabulary).find(found.rest) for found in labels if len(found.rest) > 14)
    second = [found.label.x0 for found in (*labels, *again) if found and found.label.x0 > far]
    if len(second) < _FEWEST_LINES:
        return None
    figures = (token for found in labels for token in found.rest if is_figure(token))
    return max((token.x1 for token in figures if token.x1 < min(second)), default=None)


def _side_of(lines: list[Line], cut: float, right: bool) -> list[Line]:
    kept = ([cell for cell in phrases(line) if (cell.x0 > cut) == right] for line in lines)
    return [_words_of(cells) for cells in kept if cells]


def _without_commentary(lines: list[Line], labels: list[BandLabel], vocabulary: Vocabulary) -> list[Line]:
    """A column of sentences level with the bands would lend them its dates, units and classes."""
    top, bottom = labels[0].label.top, labels[-1].label.bottom
    wordy = (line for line in lines if top < line[0].middle < bottom and sum(t.text.islower() for t in line) > 2)
    level = (line for line in wordy if any(abs(line[0].middle - found.label.middle) < line[0].size for found in labels))
    prose = [cell for line in level for cell in phrases(line) if _is_prose(cell, vocabulary)]
    beside = [cell for cell in prose if all(cell.overlap(found.label.x0, found.label.x1) < 0 for found in labels)]
    if len({cell.text for cell in beside}) < _FEWEST_LINES or not any("." in cell.text for cell in beside):
        return lines
    x0, x1 = min(cell.x0 for cell in beside), max(cell.x1 for cell in beside)
    if x0 < labels[0].label.centre < x1:
        return lines

    def is_outside(cell: Token) -> bool:
        return cell.x0 < x0 - 2 * cell.size or cell.x1 > x1 + 2 * cell.size or bool(title_kind(cell.text, vocabulary))

    return [kept for line in lines if (kept := _words_of([cell for cell in phrases(line) if is_outside(cell)]))]


def _is_prose(cell: Token, vocabulary: Vocabulary) -> bool:
    """A wrapped class name is about as long, but has few words that the vocabulary lacks."""
    known = {index for match in vocabulary.phrasebook("classes", "qualifiers").find(cell.text) for index in match.span}
    spelt = [index for index, word in enumerate(words(cell.text)) if word.isalpha()]
    return len(spelt) >= _WORDS_OF_PROSE and len(set(spelt) - known) > 1


def _words_of(cells: list[Token]) -> Line:
    return [word for cell in cells for word in (cell.parts if " " in cell.text and cell.parts else [cell])]
