"""Reads chosen pages again with pdfplumber, which shares no code with PDFium."""

import logging
import math
from collections.abc import Collection, Iterator
from typing import Any

import pdfplumber
from pdfplumber.utils.text import dedupe_chars, extract_words

from outputfloor.extract.formats.pdf.lines import lay_out
from outputfloor.extract.formats.pdf.source import PdfSource, frame_of
from outputfloor.extract.formats.pdf.visibility import Picture
from outputfloor.extract.formats.pdf.words import WORD_GAP, Word
from outputfloor.extract.layout.figures import UNREADABLE
from outputfloor.extract.layout.page import Page

logging.getLogger("pdfminer").setLevel(logging.ERROR)


class SecondReading:
    """The same document, with some of its pages read the other way. Only words that leave ink on the page count."""

    def __init__(self, first: PdfSource, indexes: Collection[int]) -> None:
        self._first = first
        self._pages = {index: self._lay_out(index, words) for index, words in _read_words(first, indexes).items()}

    def __len__(self) -> int:
        return len(self._first)

    def scan(self) -> Iterator[str]:
        return iter(self._first.texts)

    @property
    def succeeded(self) -> bool:
        return bool(self._pages)

    def page(self, index: int) -> Page:
        return self._pages.get(index) or self._first.page(index)

    def _lay_out(self, index: int, words: list[Word]) -> Page:
        with self._first.opened(index) as page:
            picture = Picture(page)
            return lay_out([word for word in words if picture.has_ink(word.box)], frame_of(page), index)


def _read_words(source: PdfSource, indexes: Collection[int]) -> dict[int, list[Word]]:
    found = {}
    try:
        with pdfplumber.open(source.path, pages=[index + 1 for index in indexes]) as document:
            for page in document.pages:
                page.page_obj.rotate = 0  # Keeps the glyphs in the page's own space, as PDFium gives them.
                found[page.page_number - 1] = _words(page)
                page.close()
    except Exception:  # pdfminer fails in many ways on damaged files. The first reading then stands.
        return {}
    return found


def _words(page: Any) -> list[Word]:
    left, bottom = page.page_obj.mediabox[:2]
    by_turns: dict[int, list[dict[str, Any]]] = {}
    for glyph in page.chars:
        quarters = math.atan2(glyph["matrix"][1], glyph["matrix"][0]) / (math.pi / 2)
        if abs(quarters - round(quarters)) < 0.1:
            turns = round(quarters) % 4
            x0 = glyph["x0"] - page.mediabox[0] + left
            box = x0, glyph["y0"] + bottom, x0 + glyph["width"], glyph["y1"] + bottom
            origin = glyph["matrix"][4] + left if turns % 2 else glyph["matrix"][5] + bottom
            by_turns.setdefault(turns, []).append(_upright(glyph["text"], box, origin, turns))
    return [_word(found, turns) for turns, glyphs in by_turns.items() for found in _gather(glyphs)]


def _upright(text: str, box: tuple[float, ...], origin: float, turns: int) -> dict[str, Any]:
    """A glyph in pdfplumber's terms, as if its text ran from left to right."""
    along, sign = turns % 2, 1 if turns < 2 else -1
    x0, x1 = sorted((sign * box[along], sign * box[along + 2]))
    size = box[3 - along] - box[1 - along]
    return {
        "text": UNREADABLE if text.startswith("(cid:") else text,
        "x0": x0, "x1": x1, "top": origin, "doctop": origin, "bottom": origin + size,
        "size": round(size, 1), "upright": True, "fontname": "", "box": box,
    }  # fmt: skip


def _gather(glyphs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    single = dedupe_chars([glyph for glyph in glyphs if glyph["text"].strip()], tolerance=0.6)
    return extract_words(single, x_tolerance_ratio=WORD_GAP, y_tolerance=1, extra_attrs=["size"], return_chars=True)


def _word(found: dict[str, Any], turns: int) -> Word:
    x0, y0, x1, y1 = zip(*(glyph["box"] for glyph in found["chars"]), strict=True)
    return Word(found["text"], (min(x0), min(y0), max(x1), max(y1)), turns, found["size"] or 1.0, found["top"])
