"""What shares a page's lines with a table without being part of it: margin tabs, commentary, or another table."""

from dataclasses import replace
from itertools import pairwise

from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import BandLabel, band_reader
from outputfloor.extract.layout.figures import is_figure
from outputfloor.extract.layout.page import Line, Page, Token, middle_of, phrases, text_of
from outputfloor.extract.layout.titles import title_kind
from outputfloor.extract.layout.transposed import with_bands_down_the_side
from outputfloor.extract.layout.turned_headings import with_headings_upright

_FEWEST_LINES = 3
_WORDS_OF_PROSE = 4
_NARROWEST_TABLE = 25  # In units of the font size.


def panels(page: Page, vocabulary: Vocabulary) -> list[Page]:
    """The page with only its tables' text, as one page or, for a spread or tables side by side, as several."""
    return [panel for leaf in _leaves(page, vocabulary) for panel in _panels_of_a_leaf(leaf, vocabulary)]


def _leaves(page: Page, vocabulary: Vocabulary) -> list[Page]:
    """Two pages saved as one are parted at the fold, unless a table runs across it."""
    if page.width is None or page.height is None or page.width < page.height:
        return [page]
    fold = page.width / 2
    if any(token.overlap(fold, fold) > -token.size for line in page.lines for token in line):
        return [page]
    left, right = _parted(page, fold)
    if not (left.lines and right.lines):
        return [page]
    has_bands = len({found.band for found in _labels(right, vocabulary)}) >= _FEWEST_LINES
    return [left, right] if has_bands or not _run_across(_labels(left, vocabulary), right.lines) else [page]


def _run_across(labels: list[BandLabel], lines: list[Line]) -> bool:
    """Whether the bands' rows carry on in these lines: nearly each is level with one that is all figures."""
    levels = [
        middle_of(line) for line in lines if 3 * sum(map(is_figure, line)) > len(line) and not _is_a_word(line[0])
    ]
    rows = [found.label for found in labels if found.rest]
    level = sum(any(abs(middle - label.middle) < 0.4 * label.size for middle in levels) for label in rows)
    return level >= 0.8 * len(rows)


def _is_a_word(token: Token) -> bool:
    return token.text[0].isalpha() and not is_figure(token)


def _panels_of_a_leaf(page: Page, vocabulary: Vocabulary) -> list[Page]:
    page = with_headings_upright(replace(page, lines=_without_margin_tabs(page.lines)), vocabulary)
    page = with_bands_down_the_side(page, vocabulary)
    labels = _labels(page, vocabulary)
    if len(labels) < _FEWEST_LINES:
        return [page]
    if (cut := _gutter(labels, vocabulary)) is not None:
        left, right = _parted(page, cut)
        if any(vocabulary.terms("classes", text_of(line)) for line in right.lines):
            return [left, *_panels_of_a_leaf(right, vocabulary)]
    return [replace(page, lines=_without_commentary(page.lines, labels, vocabulary))]


def _labels(page: Page, vocabulary: Vocabulary) -> list[BandLabel]:
    return [found for line in page.lines if (found := band_reader(vocabulary).find(line))]


def _without_margin_tabs(lines: list[Line]) -> list[Line]:
    """Chapter or line numbers that count upwards, to the right of every other figure on the page."""
    numbers = [line[-1] for line in lines if line[-1].text.isdecimal() and len(line[-1].text) < 3]
    ends = [token for line in lines if len(line) > 4 for token in line[-2:] if token.size > 0.9 * line[-3].size]
    # Those at the ends of rows are figures, unless there are enough of them in sequence to be line numbers.
    in_rows = [token for token in numbers if token in ends]
    line_numbers = in_rows if len(in_rows) > _FEWEST_LINES and _share_in_sequence(in_rows) > 0.75 else []
    edge = max((token.x1 for token in ends if is_figure(token) and token not in line_numbers), default=0.0)
    tabs = [token for token in numbers if token.x0 > edge]
    if _share_in_sequence(tabs) <= 0.5:
        return lines
    margin = min(tab.x0 for tab in tabs) - 1
    return [kept for line in lines if (kept := [token for token in line if token.x0 < margin])]


def _share_in_sequence(numbers: list[Token]) -> float:
    steps = [int(lower.text) - int(upper.text) for upper, lower in pairwise(numbers)]
    return steps.count(1) / len(steps) if steps else 0.0


def _gutter(labels: list[BandLabel], vocabulary: Vocabulary) -> float | None:
    """Where the left table's figures end, if there is a second column of bands."""
    far = min(found.label.x0 for found in labels) + _NARROWEST_TABLE * labels[0].label.size
    again = (band_reader(vocabulary).find(found.rest) for found in labels if len(found.rest) > 14)
    second = [found.label.x0 for found in (*labels, *again) if found and found.label.x0 > far]
    if len(second) < _FEWEST_LINES:
        return None
    figures = (token for found in labels for token in found.rest if is_figure(token))
    return max((token.x1 for token in figures if token.x1 < min(second)), default=None)


def _parted(page: Page, cut: float) -> tuple[Page, Page]:
    def side(right: bool) -> Page:
        kept = ([cell for cell in phrases(line) if (cell.x0 > cut) == right] for line in page.lines)
        asides = [aside for aside in page.asides if (aside.x0 > cut) == right]
        return replace(page, lines=[_words_of(cells) for cells in kept if cells], asides=asides)

    return side(right=False), side(right=True)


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
