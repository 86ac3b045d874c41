"""Leaves out text that a reader cannot see: invisible, clipped away, white on white, or painted over."""

import ctypes
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium
from pypdfium2 import PdfMatrix

from outputfloor.extract.formats.pdf.words import Word
from outputfloor.extract.model import Box

_WHITE = 245  # Of 255.
_INVISIBLE_MODES = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_EVERYWHERE = (-1e9, -1e9, 1e9, 1e9)
_THICKEST_RULE = 3  # Points.
_STRIP = 16  # Points. Panels are indexed by the strips of the page that they cross.
_SEGMENTS_OF_A_RECTANGLE = 5


class _Panel(NamedTuple):
    """A rectangle, which may be filled, and its turn in the order of drawing."""

    box: Box
    turn: int
    drawn: Any
    matrix: PdfMatrix | None

    def paints(self, x: float, y: float) -> bool:
        pdfium.FPDFPath_GetDrawMode(self.drawn, filled := ctypes.c_int(), ctypes.c_int())
        opaque = filled.value and not pdfium.FPDFPageObj_HasTransparency(self.drawn)
        return bool(opaque) and _holds(_clip(self.drawn, self.matrix), x, y)


class _Ink(NamedTuple):
    """How a text object is drawn."""

    turn: int
    clip: Box
    shows: bool
    is_white: bool


class Painting:
    """What a page draws, in order."""

    def __init__(self, page: Any) -> None:
        self._page = page
        self._visible_area = page.get_bbox()
        self._picture = Picture(page)
        self._texts: dict[int, tuple[int, PdfMatrix | None, Box]] = {}
        self._panels: dict[int, list[_Panel]] = defaultdict(list)
        self._turns = 0
        self._ink: _Ink | None = None
        self._edges = [ctypes.c_float() for _ in range(4)]
        self._walk(pdfium.FPDFPage_GetObject(page.raw, i) for i in range(pdfium.FPDFPage_CountObjects(page.raw)))

    def shows(self, word: Word, drawn: Any) -> bool:
        """`drawn` is the text object that the word starts in."""
        x, y = (word.box[0] + word.box[2]) / 2, (word.box[1] + word.box[3]) / 2
        if not _holds(self._visible_area, x, y):
            return False
        if not drawn or (known := self._texts.get(ctypes.addressof(drawn.contents))) is None:
            return True
        turn, matrix, outer_clip = known
        if self._ink is None or self._ink.turn != turn:  # An object's words come one after another.
            self._ink = _ink(drawn, turn, _common(outer_clip, _clip(drawn, matrix)))
        if not (self._ink.shows and _meets(self._ink.clip, word)):
            return False
        panels = self._panels.get(int(y // _STRIP), [])
        if any(panel.turn > turn and _holds(panel.box, x, y) and panel.paints(x, y) for panel in panels):
            return False
        if not self._ink.is_white:
            return True
        behind = next((panel for panel in reversed(panels) if _holds(panel.box, x, y) and panel.paints(x, y)), None)
        return (behind is not None and _fill(behind.drawn)[0] <= _WHITE) or self._picture.is_shaded(word.box)

    def _walk(self, objects: Iterator[Any], matrix: PdfMatrix | None = None, clip: Box = _EVERYWHERE) -> None:
        for drawn in objects:
            self._turns += 1
            kind = pdfium.FPDFPageObj_GetType(drawn)
            if kind == pdfium.FPDF_PAGEOBJ_TEXT:
                self._texts[ctypes.addressof(drawn.contents)] = self._turns, matrix, clip
            elif kind == pdfium.FPDF_PAGEOBJ_PATH:
                self._add_panel(drawn, matrix, clip)
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                pdfium.FPDFPageObj_GetMatrix(drawn, raw := pdfium.FS_MATRIX())
                own = PdfMatrix.from_raw(raw)
                inside = (pdfium.FPDFFormObj_GetObject(drawn, i) for i in range(pdfium.FPDFFormObj_CountObjects(drawn)))
                self._walk(inside, own.multiply(matrix) if matrix else own, _common(clip, _clip(drawn, matrix)))

    def _add_panel(self, drawn: Any, matrix: PdfMatrix | None, clip: Box) -> None:
        if not 4 <= pdfium.FPDFPath_CountSegments(drawn) <= _SEGMENTS_OF_A_RECTANGLE:
            return
        left, bottom, right, top = self._edges
        pdfium.FPDFPageObj_GetBounds(drawn, left, bottom, right, top)
        box = left.value, bottom.value, right.value, top.value
        box = _common(matrix.on_rect(*box), clip) if matrix else box
        if box[2] - box[0] > _THICKEST_RULE and box[3] - box[1] > _THICKEST_RULE:
            low, high = max(box[1], self._visible_area[1]), min(box[3], self._visible_area[3])
            for strip in range(int(low // _STRIP), int(high // _STRIP) + 1):
                self._panels[strip].append(_Panel(box, self._turns, drawn, matrix))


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


def _ink(drawn: Any, turn: int, clip: Box) -> _Ink:
    mode = pdfium.FPDFTextObj_GetTextRenderMode(drawn)
    shade, opacity = _fill(drawn) if mode == pdfium.FPDF_TEXTRENDERMODE_FILL else (0, 255)
    return _Ink(turn, clip, opacity > 0 and mode not in _INVISIBLE_MODES, shade > _WHITE)


def _holds(box: Box, x: float, y: float) -> bool:
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]


def _meets(clip: Box, word: Word) -> bool:
    """A clip often shaves a word's box, so only a word with its middle line outside is hidden."""
    left, bottom, right, top = word.box
    if word.turns % 2:
        return clip[0] <= (left + right) / 2 <= clip[2] and bottom < clip[3] and top > clip[1]
    return clip[1] <= (bottom + top) / 2 <= clip[3] and left < clip[2] and right > clip[0]


def _common(a: Box, b: Box) -> Box:
    if a is _EVERYWHERE:
        return b
    return max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])


def _fill(drawn: Any) -> tuple[int, int]:
    """The darkest channel of the colour, and its opacity."""
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(255)
    pdfium.FPDFPageObj_GetFillColor(drawn, red, green, blue, alpha)
    return min(red.value, green.value, blue.value), alpha.value


def _clip(drawn: Any, matrix: PdfMatrix | None) -> Box:
    """The bounds of an object's clipping paths, in the page's space."""
    clip, box = pdfium.FPDFPageObj_GetClipPath(drawn), _EVERYWHERE
    for path in range(pdfium.FPDFClipPath_CountPaths(clip) if clip else 0):
        if corners := list(_corners(clip, path)):
            xs, ys = zip(*corners, strict=True)
            bounds = min(xs), min(ys), max(xs), max(ys)
            box = _common(box, matrix.on_rect(*bounds) if matrix else bounds)
    return box


def _corners(clip: Any, path: int) -> Iterator[tuple[float, float]]:
    x, y = ctypes.c_float(), ctypes.c_float()
    for segment in range(pdfium.FPDFClipPath_CountPathSegments(clip, path)):
        pdfium.FPDFPathSegment_GetPoint(pdfium.FPDFClipPath_GetPathSegment(clip, path, segment), x, y)
        yield x.value, y.value
