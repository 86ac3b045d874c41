"""A panel as SVG: the same bytes for the same data, with real text and a text alternative."""

import io
import re
import warnings
from functools import cache
from typing import Any

from markupsafe import escape

from outputfloor.report.branding import FONTS, Palette
from outputfloor.report.charts.canvas import FONT_SIZE, Canvas
from outputfloor.report.charts.model import Chart, Panel
from outputfloor.report.measure import TEXT_BLOCK
from outputfloor.report.wording import printable

_GAP = 16
_WIDTHS = {1: TEXT_BLOCK, 2: (TEXT_BLOCK - _GAP) / 2}
_FAMILIES = "'Report Sans', 'Source Sans 3', Calibri, Arial, sans-serif"
_STYLE = {
    "font.family": "Report Sans",
    "font.size": FONT_SIZE,
    "lines.linewidth": 1.5,
    "lines.dashed_pattern": (2.6, 1.4),
    "svg.fonttype": "none",
    "text.parse_math": False,
}


def draw_chart(chart: Chart, palette: Palette) -> list[str]:
    """An SVG for each panel. Panels set side by side get one height."""
    heights = [panel.height or panel.natural_height() for panel in chart.panels]
    drawings = []
    for number, panel in enumerate(chart.panels):
        first = number - number % chart.columns
        size = (_WIDTHS[chart.columns], max(heights[first : first + chart.columns]))
        body = _draw(panel, size, palette, salt=f"{chart.key}-{number}")
        drawings.append(_wrap(body, size, ": ".join(filter(None, (chart.title, panel.title))), panel.describe()))
    return drawings


def stand_alone(drawing: str, marks: str, palette: Palette) -> str:
    """A file for slides. It carries the report's marks, such as Draft, since it will be seen away from the report."""
    size = re.search(r'height="[\d.]+pt" viewBox="0 0 ([\d.]+) ([\d.]+)"', drawing)
    if marks and size:
        height = float(size[2]) + 12
        style = f'font-size="6.5" fill="{palette.accent}"'
        drawing = drawing.replace(size[0], f'height="{height:g}pt" viewBox="0 0 {size[1]} {height:g}"', 1)
        drawing = drawing.replace("</svg>", f'<text y="{height - 3:g}" {style}>{escape(marks)}</text></svg>')
    return f'<?xml version="1.0" encoding="utf-8"?>\n{drawing}\n'


@cache
def _matplotlib() -> Any:
    import matplotlib.figure
    import matplotlib.font_manager
    import matplotlib.style

    for font in sorted(FONTS.glob("ReportSans-*.ttf")):
        matplotlib.font_manager.fontManager.addfont(font)
    return matplotlib


def _draw(panel: Panel, size: tuple[float, float], palette: Palette, salt: str) -> str:
    from matplotlib.backends.backend_svg import RendererSVG

    matplotlib, (width, height), stream = _matplotlib(), size, io.StringIO()
    # The default style first, so that the user's own matplotlibrc cannot change a report.
    with matplotlib.style.context(["default", _STYLE | {"svg.hashsalt": salt}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The text stays text, so the viewer finds a font.
        canvas = Canvas(matplotlib.figure.Figure((width / 72, height / 72), 72, frameon=False), *size, palette)
        if panel.title:
            canvas.title(panel.title)
        panel.draw(canvas)
        renderer = RendererSVG(width, height, stream)
        canvas.figure.draw(renderer)
        renderer.finalize()
    return stream.getvalue()


def _wrap(drawn: str, size: tuple[float, float], title: str, description: str) -> str:
    """matplotlib's drawing without what would leak into the page around it: its style sheet and its groups' ids."""
    body = drawn[drawn.index("</defs>") + len("</defs>") :]
    body = re.sub(r"<\w+ [^>]*>", _plain_tag, re.sub(r"\n\s*", " ", body))
    width, height = size
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" '
        f'width="{width:g}pt" height="{height:g}pt" viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round" '
        f'font-family="{_FAMILIES}">'
        f"<title>{escape(printable(title))}</title><desc>{escape(printable(description))}</desc>{body}"
    )


def _plain_tag(found: re.Match[str]) -> str:
    """Its style as attributes, which are quicker to print and which more programs for slides understand."""

    def attributes(style: re.Match[str]) -> str:
        pairs = (declaration.strip().split(": ", 1) for declaration in style[1].split(";"))
        return "".join(f' {name}="{value}"' for name, value in pairs if name != "font-family")

    tag = re.sub(r'(?<=<g) id="[^"]*"| transform="rotate\(-0 [^"]*"', "", found[0])
    return re.sub(r' style="([^"]+)"', attributes, tag)
