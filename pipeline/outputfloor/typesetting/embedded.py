"""The logo and the fonts as data addresses, so that a page needs no other file."""

from base64 import b64encode
from io import BytesIO

from PIL import Image

from outputfloor.edition.model import Branding
from outputfloor.errors import InputError
from outputfloor.files.text import read_bytes
from outputfloor.typesetting.measure import FONTS

_PICTURES = ("PNG", "JPEG", "GIF", "WEBP")


def logo_address(branding: Branding) -> str | None:
    """The content decides the kind of picture, since a broken one would leave a hole in the cover."""
    if branding.logo is None:
        return None
    content = read_bytes(branding.logo)
    if branding.logo.suffix.lower() == ".svg" and b"<svg" in content:
        return _embedded(content, "image/svg+xml")
    try:
        with Image.open(BytesIO(content), formats=_PICTURES) as picture:
            picture.load()
            return _embedded(content, picture.get_format_mimetype() or "")
    except (OSError, Image.DecompressionBombError) as error:
        raise InputError("cannot be used as a logo. Save it as SVG, PNG or JPEG.", branding.logo) from error


def font_faces() -> list[tuple[str, str, str]]:
    """The family, style and embedded file of each bundled font."""
    names = {path: path.stem.removeprefix("Report").split("-") for path in sorted(FONTS.glob("*.ttf"))}
    return [
        (f"Report {kind}", style, _embedded(path.read_bytes(), "font/ttf")) for path, (kind, style) in names.items()
    ]


def _embedded(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"
