"""Pictures of the windows, rendered once for each document and kept in the cache."""

import base64
import hashlib
import io
import json
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from outputfloor.extract.model import Box
from outputfloor.files.atomic import write_atomically
from outputfloor.review.windows import Window, upright

_FORMAT = 1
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


class CropJob(NamedTuple):
    document: Path
    windows: tuple[Window, ...]
    cache_file: Path


def crop_job(document: Path, sha256: str, windows: dict[int, list[Window]], cache_folder: Path) -> CropJob:
    wanted = tuple(sorted({window for own in windows.values() for window in own}))
    key = hashlib.sha256(repr((_FORMAT, wanted)).encode()).hexdigest()[:16]
    return CropJob(document, wanted, cache_folder / "crops" / f"{sha256}-{key}.json")


def cached_crops(job: CropJob) -> dict[Window, Crop] | None:
    """None if the cache has no sound entry. A window that could not be rendered is left out."""
    try:
        stored = zip(job.windows, json.loads(job.cache_file.read_bytes()), strict=True)
        return {window: Crop(crop[0], tuple(crop[1])) for window, crop in stored if crop}
    except (OSError, ValueError, TypeError, LookupError):
        return None


def render_crops(job: CropJob) -> None:
    """Fills the cache, unless the document can no longer be opened."""
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(job.document)
    except (pypdfium2.PdfiumError, OSError):
        return
    crops: list[Crop | None] = []
    with closing(document):
        shown, picture = None, None
        for window in job.windows:
            try:
                if shown != (window.page, window.turn):
                    picture, shown = _render(document, window), (window.page, window.turn)
                crops.append(picture and _cut(picture, window))
            except pypdfium2.PdfiumError:
                crops.append(None)
    write_atomically(job.cache_file, json.dumps(crops).encode())
    for outdated in job.cache_file.parent.glob(f"{job.cache_file.name.split('-')[0]}-*.json"):
        if outdated != job.cache_file:
            outdated.unlink(missing_ok=True)


class _Picture(NamedTuple):
    """A whole page, upright and without its side margins. `left` and `top` are those of its first pixel."""

    image: Any
    left: float
    top: float
    scale: float


def _render(document: Any, window: Window) -> _Picture:
    with closing(document[window.page - 1]) as page:
        width, height = page.get_size()
        left, top, right, bottom = upright((0, 0, width, height), window.turn)
        scale = min(_PIXELS_ACROSS / (right - left), _MOST_PIXELS_DOWN / (bottom - top))
        image = page.render(scale, rotation=window.turn, grayscale=True).to_pil().convert("L").point(_GREYS)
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
