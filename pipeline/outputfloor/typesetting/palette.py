"""The publisher's colours, as the pages, the charts and the workbook need them."""

from dataclasses import dataclass

from outputfloor.edition.model import Branding

INK = "#1d2530"
MUTED = "#5a6573"
RULE = "#d9dee5"
TONES = {"good": "#e3f1ea", "bad": "#fbe5dc", "close": "#fdf3cf"}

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
