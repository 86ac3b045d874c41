"""The publisher's colours and logo, and the bundled fonts, as the pages and the charts need them."""

from base64 import b64encode
from dataclasses import dataclass
from io import BytesIO

from PIL import Image

from outputfloor.bundled_files import TEMPLATES
from outputfloor.edition.model import Branding
from outputfloor.errors import InputError
from outputfloor.files.text import read_bytes

FONTS = TEMPLATES / "fonts"
INK = "#1d2530"
MUTED = "#5a6573"
RULE = "#d9dee5"
TONES = {"good": "#e3f1ea", "bad": "#fbe5dc", "close": "#fdf3cf"}

_PICTURES = ("PNG", "JPEG", "GIF", "WEBP")
_LEAST_CONTRAST = 4.5  # WCAG 2, level AA


@dataclass(frozen=True)
class Palette:
    """`primary` and `accent` are dark enough to read as text on white, and to carry white text."""

    primary: str = "#14365c"
    accent: str = "#bf4f1a"

    @classmethod
    def of(cls, branding: Branding) -> "Palette":
        return cls(_legible(branding.primary_colour or cls.primary), _legible(branding.accent_colour or cls.accent))

    def colour(self, index: int) -> str:
        """The colour of a chart's series. By convention 0 is IRB or the pool, and 1 is SA or the securitisation."""
        series = (self.primary, self.accent, "#2f9591", "#dba62b", "#8fa3ba", "#7c549c", "#7aa84a", "#d98aa4")
        return series[index % len(series)]

    def tint(self, strength: float) -> str:
        return mix("#ffffff", self.primary, strength)

    @property
    def tones(self) -> dict[str, str]:
        """The background of each tone of a table's cell."""
        return TONES | {f"heat-{step}": self.tint(0.09 * step) for step in range(1, 6)}


def mix(start: str, end: str, share: float) -> str:
    pairs = zip(bytes.fromhex(start[1:]), bytes.fromhex(end[1:]), strict=True)
    return "#" + bytes(round(one + (other - one) * share) for one, other in pairs).hex()


def contrast_with_white(colour: str) -> float:
    channels = (byte / 255 for byte in bytes.fromhex(colour[1:]))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)


def _legible(colour: str) -> str:
    while contrast_with_white(colour) < _LEAST_CONTRAST:
        colour = mix(colour, "#000000", 0.05)
    return colour


def _embedded(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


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
