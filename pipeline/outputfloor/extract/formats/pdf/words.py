"""A page's words, from PDFium's glyph boxes."""

import ctypes
import math
import struct
from collections import deque
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import pypdfium2.raw as pdfium

from outputfloor.extract.layout.figures import UNREADABLE
from outputfloor.extract.model import Box

WORD_GAP = 0.16  # Of the font size.
_SPACES = frozenset(map(ord, " \t\r\n\u00a0\u2002\u2003\u2005\u2007\u2008\u2009\u200a\u200b\u202f"))
_NEARBY = 100  # Glyphs.
_DIGITS = range(ord("0"), ord("9") + 1)
_IN_LIGATURES = (ord("f"), ord("t"))
_HYPHEN_MARKS = (0x2, 0xFFFE)  # What PDFium puts for a hyphen at the end of a line.

_code_at = ctypes.cast(pdfium.FPDFText_GetUnicode, ctypes.PYFUNCTYPE(ctypes.c_uint, ctypes.c_void_p, ctypes.c_int))
_box_at = ctypes.cast(
    pdfium.FPDFText_GetLooseCharBox, ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
)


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
    codes, boxes = _glyphs(text_page)
    words: list[Word] = []
    start, space = 0, False
    while start < len(codes):
        if codes[start] in _SPACES:
            space = space or not pdfium.FPDFText_IsGenerated(text_page, start)
            start += 1
        elif word := _start_word(text_page, start, boxes):
            word.after_space = space and bool(words) and abs(words[-1].baseline - word.baseline) < 0.3 * word.size
            if codes[start] in _DIGITS and _is_drawn_as_a_dash(text_page, word):
                codes[start] = ord("-")
            start, space = _extend(text_page, word, codes, boxes), False
            words.append(word)
        else:
            start += 1
    return words


def _is_drawn_as_a_dash(text_page: Any, word: Word) -> bool:
    """Some programs save a font's dashes under the codes of digits, so that a nil would be read as a 4."""
    left, right, bottom, top = (ctypes.c_double() for _ in range(4))
    pdfium.FPDFText_GetCharBox(text_page, word.first_glyph, left, right, bottom, top)
    width, height = right.value - left.value, top.value - bottom.value
    along, across = (height, width) if word.turns % 2 else (width, height)
    return 0 < across < 0.2 * word.size < along


def _glyphs(text_page: Any) -> tuple[list[int], list[Box]]:
    """Every glyph's character and box. Mapping bare C functions over them is much quicker than a loop."""
    count = max(pdfium.FPDFText_CountChars(text_page), 0)
    handle = repeat(ctypes.cast(text_page, ctypes.c_void_p).value)
    rectangles = (pdfium.FS_RECTF * count)()
    first, size = ctypes.addressof(rectangles), ctypes.sizeof(pdfium.FS_RECTF)
    deque(map(_box_at, handle, range(count), range(first, first + count * size, size)), maxlen=0)
    boxes = [(left, bottom, right, top) for left, top, right, bottom in struct.iter_unpack("4f", bytes(rectangles))]
    return list(map(_code_at, handle, range(count))), boxes


def _extend(text_page: Any, word: Word, codes: list[int], boxes: list[Box]) -> int:
    """Adds the glyphs that carry on from the word's first, and returns the index of the next."""
    along, across, sign = word.turns % 2, 1 - word.turns % 2, 1 if word.turns < 2 else -1
    near, far = (along, along + 2) if sign > 0 else (along + 2, along)
    size, first = word.size, word.first_glyph
    kept, last, index = [codes[first]], boxes[first], first + 1
    while index < len(codes) and (code := codes[index]) not in _SPACES:
        box = boxes[index]
        step = sign * (box[near] - last[near])
        if step < -0.15 * size or sign * (box[near] - last[far]) >= WORD_GAP * size:
            break
        shift = abs(box[across] - last[across]) + abs(box[across + 2] - last[across + 2])
        # The boxes of a Type 3 font hug their glyphs, so they differ even along one baseline.
        if shift > 0.25 * size and abs(_baseline(text_page, index, word.turns) - word.baseline) > 0.05 * size:
            break
        # A glyph drawn again in nearly the same spot is imitation bold, unless the two share a ligature.
        if code != kept[-1] or step > 0.4 * abs(box[far] - box[near]) or (box == last and code in _IN_LIGATURES):
            kept.append(code)
        last, index = box, index + 1
    word.text = "".join([chr(code) if 32 < code < 0xD800 else _character(code) for code in kept])
    box = word.box
    word.box = min(box[0], last[0]), min(box[1], last[1]), max(box[2], last[2]), max(box[3], last[3])
    return index


def _character(code: int) -> str:
    if code in _HYPHEN_MARKS:
        return "-"
    return chr(code) if 0xE000 <= code < 0xFFFD else UNREADABLE


def _start_word(text_page: Any, index: int, boxes: list[Box]) -> Word | None:
    """None for text at a slant, which is a watermark."""
    matrix, box = pdfium.FS_MATRIX(), boxes[index]
    pdfium.FPDFText_GetMatrix(text_page, index, matrix)
    font_size = pdfium.FPDFText_GetFontSize(text_page, index)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2) + (2 if font_size < 0 else 0)
    if not math.isfinite(quarters + sum(box)) or abs(quarters - round(quarters)) > 0.1:
        return None
    turns = round(quarters) % 4
    size = abs(font_size * (matrix.c if turns % 2 else matrix.d))
    height = _height(box, turns)
    if height and not 0.3 * height < size < 3 * height:  # Either the font is scaled, or the glyph is a small one.
        around = (_height(other, turns) for other in boxes[max(index - _NEARBY, 0) : index + _NEARBY])
        size = size if height < size < 3 * max(around) else height
    return Word("", box, turns, size, _baseline(text_page, index, turns), first_glyph=index) if size > 0 else None


def _height(box: Box, turns: int) -> float:
    return box[2] - box[0] if turns % 2 else box[3] - box[1]


def _baseline(text_page: Any, index: int, turns: int) -> float:
    x, y = ctypes.c_double(), ctypes.c_double()
    pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
    return x.value if turns % 2 else y.value
