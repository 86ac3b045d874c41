"""A chart's text, written straight to SVG: matplotlib would spend most of a chart's time measuring it."""

from dataclasses import dataclass
from typing import Any, Literal

from markupsafe import escape

from outputfloor.typesetting.measure import ems
from outputfloor.typesetting.palette import INK
from outputfloor.wording import printable

FONT_SIZE = 8.0
LINE = 10.0


@dataclass(frozen=True)
class Label:
    """Text at a point of a matplotlib `transform`, moved by `dx` and `dy` points. It is centred there, or `hangs`."""

    transform: Any
    x: float
    y: float
    text: str
    dx: float = 0
    dy: float = 0
    anchor: Literal["start", "middle", "end"] = "middle"
    hangs: bool = False
    colour: str = INK
    size: float = FONT_SIZE
    bold: bool = False
    backed: bool = False  # On white, so that no grid line strikes through a one-line label.

    def svg(self, page_height: float) -> str:
        x, y = self.transform.transform((self.x, self.y))
        lines = printable(self.text).split("\n")
        below = 0.8 * self.size if self.hangs else 0.33 * self.size - LINE * (len(lines) - 1) / 2
        look = f'text-anchor="{self.anchor}" fill="{self.colour}" font-size="{self.size:g}"'
        look += ' font-weight="700"' * self.bold
        half = self.size * ems(self.text) / 2 + 1
        box = f'x="{x + self.dx - half:.2f}" y="{page_height - y - self.dy - 4:.2f}" width="{2 * half:.2f}" height="8"'
        return f'<rect {box} fill="#ffffff"/>' * self.backed + "".join(
            f'<text x="{x + self.dx:.2f}" y="{page_height - y - self.dy + below + LINE * number:.2f}" {look}>'
            f"{escape(line)}</text>"
            for number, line in enumerate(lines)
            if line
        )
