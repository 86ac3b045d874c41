"""Pictures of the windows, rendered once for each document and kept in the cache."""

import base64
import io
from collections.abc import Sequence
from contextlib import closing
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple, cast

from outputfloor.edition.model import Document
from outputfloor.extract.model import Box
from outputfloor.review.cache import slot
from outputfloor.review.windows import Window, upright

# Small print stays legible at this many pixels across a page, whatever the size of the paper.
_PIXELS_ACROSS = 1500
_MOST_PIXELS_DOWN = 4000
_MARGIN_PIXELS = 10
# Four greys compress well without loss, which keeps the edges of digits sharp.
_GREYS = [min(255, (level + 30) // 85 * 85) for level in range(256)]


class Crop(NamedTuple):
    """A WebP image in base 64, and what it shows, measured as in `upright`."""

    image: str
    box: Box


def crops_of(document: Document, windows: Sequence[Window], cache_folder: Path) -> dict[Window, Crop] | None:
    """None if the document can no longer be opened. A window that cannot be rendered is left out."""
    kept = slot(cache_folder / "crops", document.sha256, windows)
    crops = kept.load() if windows else []
    if crops is None:
        if (crops := _render_all(document.path, windows)) is None:
            return None
        kept.save(crops)
    return {
        window: Crop(crop[0], cast(Box, tuple(crop[1]))) for window, crop in zip(windows, crops, strict=True) if crop
    }


def _render_all(path: Path, windows: Sequence[Window]) -> list[Crop | None] | None:
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(path)
    except (pypdfium2.PdfiumError, OSError):
        return None
    crops: list[Crop | None] = []
    with closing(document):
        for (page, turn), on_page in groupby(windows, key=lambda window: (window.page, window.turn)):
            try:
                picture = _render(document, page, turn)
            except pypdfium2.PdfiumError:
                picture = None
            crops += [picture and _cut(picture, window) for window in on_page]
    return crops


class _Picture(NamedTuple):
    """A whole page, upright and without its side margins. `left` and `top` are those of its first pixel."""

    image: Any
    left: float
    top: float
    scale: float


def _render(document: Any, number: int, turn: int) -> _Picture:
    with closing(document[number - 1]) as page:
        width, height = page.get_size()
        left, top, right, bottom = upright((0, 0, width, height), turn)
        scale = min(_PIXELS_ACROSS / (right - left), _MOST_PIXELS_DOWN / (bottom - top))
        image = page.render(scale, rotation=turn, grayscale=True).to_pil().convert("L").point(_GREYS)
    ink = image.point(lambda level: 255 - level).getbbox() or (0, 0, image.width, 0)
    first, last = max(0, ink[0] - _MARGIN_PIXELS), min(image.width, ink[2] + _MARGIN_PIXELS)
    return _Picture(image.crop((first, 0, last, image.height)), left + first / scale, top, scale)


def _cut(picture: _Picture, window: Window) -> Crop | None:
    image, left, top, scale = picture
    first, last = max(0, round((window.top - top) * scale)), min(image.height, round((window.bottom - top) * scale))
    if first >= last:
        return None
    if ink := image.crop((0, first, image.width, last)).point(lambda level: 255 - level).getbbox():
        first += max(0, ink[1] - _MARGIN_PIXELS)
    encoded = io.BytesIO()
    image.crop((0, first, image.width, last)).save(encoded, "WEBP", lossless=True, quality=40, method=1)
    box = left, top + first / scale, left + image.width / scale, top + last / scale
    return Crop(base64.b64encode(encoded.getvalue()).decode(), box)
