"""A chart's text, written straight to SVG: matplotlib would spend most of a chart's time measuring it."""

from dataclasses import dataclass
from typing import Any, Literal

from markupsafe import escape

from outputfloor.report.branding import INK
from outputfloor.report.wording import printable

FONT_SIZE = 8.0
LINE = 10.0
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


@dataclass(frozen=True)
class Label:
    """Text at a point of a matplotlib `transform`, moved by `dx` and `dy` points. It is centred there, or `hangs`.

    The other fields are named as in matplotlib.
    """

    transform: Any
    x: float
    y: float
    text: str
    dx: float = 0
    dy: float = 0
    ha: Literal["left", "center", "right"] = "center"
    hangs: bool = False
    color: str = INK
    fontsize: float = FONT_SIZE
    fontweight: Literal["normal", "bold"] = "normal"

    def svg(self, page_height: float) -> str:
        x, y = self.transform.transform((self.x, self.y))
        lines = printable(self.text).split("\n")
        below = 0.8 * self.fontsize if self.hangs else 0.33 * self.fontsize - LINE * (len(lines) - 1) / 2
        look = f'text-anchor="{_ANCHORS[self.ha]}" fill="{self.color}" font-size="{self.fontsize:g}"'
        look += ' font-weight="700"' * (self.fontweight == "bold")
        return "".join(
            f'<text x="{x + self.dx:.2f}" y="{page_height - y - self.dy + below + LINE * number:.2f}" {look}>'
            f"{escape(line)}</text>"
            for number, line in enumerate(lines)
            if line
        )
