"""A page as a list of marks, in points from the top left as it is read, and the fonts that measure them."""

import re
from dataclasses import dataclass, field
from functools import cache

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from fictional_reports.printed import GAP, Figure
from fictional_reports.wording import SOFT_BREAK
from outputfloor.bundled_files import TEMPLATES

PORTRAIT = (595.0, 842.0)
LANDSCAPE = (842.0, 595.0)
MARGIN = 40.0
GAP_WIDTH = 0.24

_FONTS = {
    "Helvetica": ("Helvetica", "Helvetica-Bold"),
    "Times": ("Times-Roman", "Times-Bold"),
    "Vera": ("Vera.ttf", "VeraBd.ttf"),
    "Sans": (TEMPLATES / "fonts" / "ReportSans-Regular.ttf", TEMPLATES / "fonts" / "ReportSans-Bold.ttf"),
}
# Characters that a font may lack, each with the one whose glyph it borrows.
_LOOK_ALIKES = {"\u00a0": " ", "\u202f": " ", "\u2011": "-", "\u00ad": "-", "−": "–"}


@dataclass
class Text:
    """`x` is the left end and `y` the baseline. `raised` is a footnote mark; `turned` text runs up the page."""

    x: float
    y: float
    text: str
    size: float
    bold: bool = False
    colour: str = "#000000"
    raised: str = ""
    turned: bool = False
    figure: Figure | None = None


@dataclass
class Shape:
    """A filled rectangle. A rule is a thin one."""

    x: float
    y: float
    width: float
    height: float
    colour: str


@dataclass
class Page:
    """`y` is how far down the page has been filled. A `turned` page is stored, or set, on its side."""

    size: tuple[float, float]
    turned: bool = False
    y: float = MARGIN + 22
    texts: list[Text] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)

    @property
    def width(self) -> float:
        return self.size[0] - 2 * MARGIN

    @property
    def room(self) -> float:
        return self.size[1] - MARGIN - 24 - self.y


@cache
def font_name(family: str, bold: bool) -> str:
    source = str(_FONTS[family][bold])
    if not source.endswith(".ttf"):
        return source
    font = TTFont(f"{family}{'-Bold' * bold}", source)
    for missing, borrowed in _LOOK_ALIKES.items():
        lend_glyph(font, missing, borrowed)
    pdfmetrics.registerFont(font)
    return font.fontName


def lend_glyph(font: TTFont, character: str, looks_like: str) -> None:
    font.face.charToGlyph[ord(character)] = font.face.charToGlyph[ord(looks_like)]
    font.face.charWidths[ord(character)] = font.face.charWidths[ord(looks_like)]


def printable(family: str, text: str) -> str:
    """The standard fonts hold Windows-1252 only."""
    if str(_FONTS[family][0]).endswith(".ttf"):
        return text
    return text.translate({0x202F: "\u00a0", 0x2011: "-", 0x2212: "–", 0x2264: "<="})


def width(family: str, text: str, size: float, bold: bool = False) -> float:
    glyphs = printable(family, text.replace(GAP, ""))
    return pdfmetrics.stringWidth(glyphs, font_name(family, bold), size) + text.count(GAP) * GAP_WIDTH * size


def pieces(text: str) -> list[str]:
    """The runs between the points where a line may break."""
    return re.findall(rf".+?(?:[ {SOFT_BREAK}]|(?<=\w)-|$)", text)


def wrap(family: str, text: str, size: float, limit: float, bold: bool = False) -> list[str]:
    def shown(line: str) -> str:
        return re.sub(f"{SOFT_BREAK}$", "-", line).replace(SOFT_BREAK, "").strip()

    lines: list[str] = []
    for piece in pieces(text):
        if lines and width(family, shown(lines[-1] + piece), size, bold) <= limit:
            lines[-1] += piece
        else:
            lines.append(piece)
    return [shown(line) for line in lines]
