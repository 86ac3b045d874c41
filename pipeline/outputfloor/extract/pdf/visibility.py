"""Leaves out text that a reader cannot see: invisible, clipped away, white on white, or painted over."""

import ctypes
from collections.abc import Iterator
from typing import Any

import pypdfium2.raw as pdfium

from outputfloor.extract.pdf.words import Box, Word

_WHITE = 245  # Of 255.
_INVISIBLE_MODES = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)


def visible_words(words: list[Word], page: Any, text_page: Any) -> list[Word]:
    left, bottom, right, top = page.get_bbox()
    inks: dict[int | None, str] = {}
    picture = Picture(page)
    visible = []
    for word in words:
        if not (left < (word.box[0] + word.box[2]) / 2 < right and bottom < (word.box[1] + word.box[3]) / 2 < top):
            continue
        drawn = pdfium.FPDFText_GetTextObject(text_page, word.first_glyph)
        address = ctypes.addressof(drawn.contents) if drawn else None
        if address not in inks:
            inks[address] = _ink(drawn) if drawn else "dark"
        if inks[address] == "dark" or (inks[address] == "white" and picture.is_shaded(word.box)):
            visible.append(word)
    return visible


class Picture:
    """The page in shades of grey. It is rendered only if asked about, which costs more than reading its text."""

    def __init__(self, page: Any) -> None:
        self._page = page
        self._bitmap: Any = None

    def is_shaded(self, box: Box) -> bool:
        """Whether the paper behind a word is darker than white, so that white text would show."""
        shades = sorted(self._shades(box))
        return bool(shades) and shades[len(shades) * 3 // 5] < _WHITE

    def has_ink(self, box: Box) -> bool:
        shades = self._shades(box)
        return bool(shades) and max(shades) - min(shades) > 255 - _WHITE

    def _shades(self, box: Box) -> bytes:
        if self._bitmap is None:
            self._bitmap = self._page.render(scale=min(1.0, 2000 / max(self._page.get_size())), grayscale=True)
        bitmap = self._bitmap
        convert = bitmap.get_posconv(self._page).to_bitmap
        (x0, x1), (y0, y1) = map(sorted, zip(convert(*box[:2]), convert(*box[2:]), strict=True))
        pixels, x0, x1 = memoryview(bitmap.buffer).cast("B"), max(x0, 0), min(x1 + 1, bitmap.width)
        rows = range(max(y0, 0), min(y1 + 1, bitmap.height))
        return b"".join(pixels[y * bitmap.stride + x0 : y * bitmap.stride + x1] for y in rows)


def _ink(drawn: Any) -> str:
    mode = pdfium.FPDFTextObj_GetTextRenderMode(drawn)
    if mode in _INVISIBLE_MODES or _is_clipped_away(drawn):
        return "none"
    red, green, blue, alpha = channels = [ctypes.c_uint() for _ in range(4)]
    if mode != pdfium.FPDF_TEXTRENDERMODE_FILL or not pdfium.FPDFPageObj_GetFillColor(drawn, *channels):
        return "dark"
    if not alpha.value:
        return "none"
    return "white" if min(red.value, green.value, blue.value) > _WHITE else "dark"


def _is_clipped_away(drawn: Any) -> bool:
    clip = pdfium.FPDFPageObj_GetClipPath(drawn)
    paths = pdfium.FPDFClipPath_CountPaths(clip) if clip else 0
    if paths <= 0:
        return False
    edges = [ctypes.c_float() for _ in range(4)]
    pdfium.FPDFPageObj_GetBounds(drawn, *edges)
    left, bottom, right, top = (edge.value for edge in edges)
    for path in range(paths):
        if corners := list(_corners(clip, path)):
            xs, ys = zip(*corners, strict=True)
            if right <= min(xs) or left >= max(xs) or not min(ys) <= (top + bottom) / 2 <= max(ys):
                return True
    return False


def _corners(clip: Any, path: int) -> Iterator[tuple[float, float]]:
    x, y = ctypes.c_float(), ctypes.c_float()
    for segment in range(pdfium.FPDFClipPath_CountPathSegments(clip, path)):
        pdfium.FPDFPathSegment_GetPoint(pdfium.FPDFClipPath_GetPathSegment(clip, path, segment), x, y)
        yield x.value, y.value
