"""A panel as SVG: the same bytes for the same data, with real text and a text alternative."""

import io
import re

from markupsafe import escape

from outputfloor.typesetting.charts.canvas import Canvas
from outputfloor.typesetting.charts.model import Chart, Panel
from outputfloor.typesetting.measure import TEXT_BLOCK
from outputfloor.typesetting.palette import Palette
from outputfloor.wording import printable

_GAP = 16
_MARGIN = 12
_WIDTHS = {1: TEXT_BLOCK, 2: (TEXT_BLOCK - _GAP) / 2}
_FAMILIES = "'Report Sans', 'Source Sans 3', Calibri, Arial, sans-serif"
_STYLE = {"lines.linewidth": 1.5, "lines.dashed_pattern": (2.6, 1.4)}


def draw_chart(chart: Chart, palette: Palette) -> list[str]:
    """An SVG for each panel."""
    drawings = []
    for number, panel in enumerate(chart.panels):
        size = (_WIDTHS[chart.columns], chart.row_heights[number // chart.columns])
        body = _draw(panel, size, palette, salt=f"{chart.key}-{number}")
        drawings.append(_wrap(body, size, ": ".join(filter(None, (chart.title, panel.title))), panel.describe()))
    return drawings


def stand_alone(drawing: str, marks: str, palette: Palette) -> str:
    """A file for slides, with a margin for a wider font, and the report's marks, since it is seen on its own."""

    def framed(size: re.Match[str]) -> str:
        width, height = float(size[1]) + 2 * _MARGIN, float(size[2]) + 2 * _MARGIN
        box = f'width="{width:g}pt" height="{height:g}pt" viewBox="-{_MARGIN} -{_MARGIN} {width:g} {height:g}"'
        mark = f'<text y="{float(size[2]) + 8:g}" font-size="6.5" fill="{palette.accent}">{escape(marks)}</text>'
        return f"{box}{size[3]}{mark if marks else ''}</svg>"

    svg = re.sub(r'width="([\d.]+)pt" height="([\d.]+)pt" viewBox="[^"]*"(.*)</svg>', framed, drawing, flags=re.DOTALL)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{svg}\n'


def _draw(panel: Panel, size: tuple[float, float], palette: Palette, salt: str) -> str:
    """The drawing's elements, without what would leak into a page: matplotlib's style sheet and its groups' ids."""
    from matplotlib import style
    from matplotlib.backends.backend_svg import RendererSVG
    from matplotlib.figure import Figure

    (width, height), stream = size, io.StringIO()
    # The default style first, so that the user's own matplotlibrc cannot change a report.
    with style.context(["default", _STYLE | {"svg.hashsalt": salt}]):
        canvas = Canvas(Figure((width / 72, height / 72), 72, frameon=False), width, height, palette)
        if panel.title:
            canvas.title(panel.title)
        panel.draw(canvas)
        renderer = RendererSVG(width, height, stream)
        canvas.figure.draw(renderer)
        renderer.finalize()
    shapes = " ".join(stream.getvalue().partition("</defs>")[2].replace("</svg>", "").split())
    shapes = re.sub(r' style="([^"]+)"', _as_attributes, re.sub(r'<g id="[^"]*"', "<g", shapes))
    return shapes + "".join(label.svg(height) for label in canvas.labels)


def _as_attributes(style: re.Match[str]) -> str:
    """Attributes are quicker to print than a style, and more programs for slides understand them."""
    return "".join(' {}="{}"'.format(*declaration.strip().split(": ", 1)) for declaration in style[1].split(";"))


def _wrap(body: str, size: tuple[float, float], title: str, description: str) -> str:
    width, height = size
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" '
        f'width="{width:g}pt" height="{height:g}pt" viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round" '
        f'font-family="{_FAMILIES}">'
        f"<title>{escape(printable(title))}</title><desc>{escape(printable(description))}</desc>{body}</svg>"
    )
