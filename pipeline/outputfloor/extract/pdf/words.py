"""A page's words, from PDFium's glyph boxes."""

import ctypes
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pypdfium2.raw as pdfium

from outputfloor.extract.layout.figures import UNREADABLE

# Gaps between glyphs, in units of the font size, that start a new word. Some bold text has spaces of no width.
_WORD_GAP = 0.16
_GAP_AT_SPACE = 0.07
_HYPHEN_MARKS = (0x2, 0xFFFE)  # What PDFium puts for a hyphen at the end of a line.

Box = tuple[float, float, float, float]


@dataclass(slots=True, eq=False)
class Word:
    """`box` is left, bottom, right, top in the page's own space. `turns` is the text's angle there, in quarters."""

    text: str
    box: Box
    turns: int
    size: float
    baseline: float
    after_space: bool = False
    first_glyph: int = 0


def read_words(text_page: Any) -> list[Word]:
    """In the order in which they are drawn."""
    words: list[Word] = []
    word, previous, space = None, (0.0, 0.0, 0.0, 0.0), ""
    for index, character, box in _glyphs(text_page):
        if box is None:
            space = space if space == "typed" else character
            continue
        gap = _gap(word, previous, box) if word else None
        if word and gap is not None and gap < (_GAP_AT_SPACE if space == "typed" else _WORD_GAP):
            if gap > -0.6 * _advance(word, box) or character != word.text[-1] or _is_ligature(previous, box, character):
                word.text += character  # Otherwise it is a copy, drawn to look bold.
            old = word.box
            word.box = min(old[0], box[0]), min(old[1], box[1]), max(old[2], box[2]), max(old[3], box[3])
        elif word := _start_word(text_page, index, character, box):
            word.after_space = space == "typed" and gap is not None
            words.append(word)
        previous, space = box, ""
    return words


def _glyphs(text_page: Any) -> Iterator[tuple[int, str, Box | None]]:
    """A space has no box, and is 'typed' or else 'inferred' by PDFium."""
    rectangle = pdfium.FS_RECTF()
    unicode_at, box_at = pdfium.FPDFText_GetUnicode, pdfium.FPDFText_GetLooseCharBox
    for index in range(pdfium.FPDFText_CountChars(text_page)):
        character = _character(unicode_at(text_page, index))
        if character.isspace():
            yield index, "inferred" if pdfium.FPDFText_IsGenerated(text_page, index) else "typed", None
        elif box_at(text_page, index, rectangle):
            yield index, character, (rectangle.left, rectangle.bottom, rectangle.right, rectangle.top)


def _character(code: int) -> str:
    if 32 <= code < 0xD800 or code in (9, 10, 13):
        return chr(code)
    if code in _HYPHEN_MARKS:
        return "-"
    return chr(code) if 0xE000 <= code < 0xFFFD else UNREADABLE


def _gap(word: Word, previous: Box, box: Box) -> float | None:
    """How far a glyph lies after the one before, in font sizes. None if it does not carry on the same line."""
    across = 1 - word.turns % 2
    if abs(box[across] - previous[across]) + abs(box[across + 2] - previous[across + 2]) > 0.25 * word.size:
        return None
    along = word.turns % 2
    forward = word.turns < 2
    if (box[along] - previous[along] if forward else previous[along + 2] - box[along + 2]) < -0.15 * word.size:
        return None
    return (box[along] - previous[along + 2] if forward else previous[along] - box[along + 2]) / word.size


def _advance(word: Word, box: Box) -> float:
    along = word.turns % 2
    return (box[along + 2] - box[along]) / word.size


def _is_ligature(previous: Box, box: Box, character: str) -> bool:
    return previous == box and character in "ft"


def _start_word(text_page: Any, index: int, character: str, box: Box) -> Word | None:
    """None for text at a slant, which is a watermark."""
    matrix, x, y = pdfium.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    pdfium.FPDFText_GetMatrix(text_page, index, matrix)
    font_size = pdfium.FPDFText_GetFontSize(text_page, index)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2) + (2 if font_size < 0 else 0)
    if not math.isfinite(quarters + sum(box)) or abs(quarters - round(quarters)) > 0.1:
        return None
    turns = round(quarters) % 4
    height = box[2] - box[0] if turns % 2 else box[3] - box[1]
    size = abs(font_size * (matrix.c if turns % 2 else matrix.d))
    if not 0.3 * height < size < 3 * height:
        size = height
    pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
    return Word(character, box, turns, size, x.value if turns % 2 else y.value, first_glyph=index) if size > 0 else None
