"""The surface that panels draw on: one visual language for titles, legends, scales and labels.

Margins come from the font's own widths, since matplotlib's layout engines would draw every chart twice.
"""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import isfinite
from typing import Any

from outputfloor.typesetting.charts.labels import FONT_SIZE, LINE, Label
from outputfloor.typesetting.formats import Format
from outputfloor.typesetting.measure import ems
from outputfloor.typesetting.palette import INK, MUTED, RULE, Palette


def text_width(text: str) -> float:
    return FONT_SIZE * ems(text)


def wrap(text: str, width: float, most_lines: int = 3) -> str:
    if text_width(text) <= width:
        return text
    letters = max(4, int(len(text) * width / text_width(text)))
    return textwrap.fill(text, letters, max_lines=most_lines, placeholder="…", break_long_words=letters > 12)


def scale(
    values: Iterable[float], shown: Format, from_zero: bool = True, steps: int = 5, tight: bool = False
) -> dict[float, str]:
    """Round ticks that span the values, each with a label as short as tells it from the others.

    A `tight` scale ends at the values themselves, with ticks that have no label and no line.
    """
    from matplotlib.ticker import MaxNLocator

    known = [value for value in values if isfinite(value)] + ([0.0] if from_zero else [])
    low, high = min(known, default=0.0), max(known, default=1.0)
    high = high if high - low > 1e-9 else low + 1
    ticks = [float(tick) for tick in MaxNLocator(steps + tight, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)]
    unit = 100 if shown.percent else 10**-shown.scale
    exact = (places for places in range(6) if all(abs(t * unit - round(t * unit, places)) < 1e-9 for t in ticks))
    short = replace(shown, decimals=next(exact, shown.decimals))
    if tight:
        return {low: "", high: ""} | {tick: short(tick) for tick in ticks if low <= tick <= high}
    return {tick: short(tick) for tick in ticks}


class Canvas:
    """A matplotlib figure measured in points. Ask for any legend first, then for the axes, which take what is left."""

    def __init__(self, figure: Any, width: float, height: float, palette: Palette) -> None:
        self.figure = figure
        self.width = width
        self.height = height
        self.palette = palette
        self.labels: list[Label] = []
        self._top = 0.0

    def title(self, text: str) -> None:
        text = wrap(text, self.width * 0.88)
        self._write(0, 1, text, size=FONT_SIZE + 0.8, bold=True, hangs=True)
        self._top += 4 + (LINE + 1) * (text.count("\n") + 1)

    def legend(self, entries: Iterable[tuple[str, str, str]]) -> None:
        """Each entry is a name, a colour and a key: "box", "dot", "diamond", or a line style such as "-" or "--"."""
        from matplotlib.lines import Line2D

        left = 0.0
        for name, colour, key in entries:
            marker = {"box": "s", "dot": "o", "diamond": "D"}.get(key)
            key_width = 7 if marker else 15
            name = wrap(name, self.width - 24, most_lines=1)
            if left and left + key_width + 3 + text_width(name) > self.width:
                left, self._top = 0.0, self._top + LINE + 1
            middle = self._top + LINE / 2
            ends = [left + 3.5] if marker else [left + 1, left + key_width - 1]
            style = {"marker": marker, "markersize": 4 if key == "diamond" else 5.5} if marker else {"linestyle": key}
            xs, ys = [x / self.width for x in ends], [1 - middle / self.height] * len(ends)
            self.figure.add_artist(Line2D(xs, ys, color=colour, markeredgewidth=0, **style))
            self._write(left + key_width + 3, middle, name)
            left += key_width + 10 + text_width(name)
        self._top += LINE + 3

    def upright_axes(self, ticks: dict[float, str], bottom: float, right: float = 2) -> Any:
        """Axes whose values run up the page, over a light grid."""
        axes = self.bare_axes(max(map(text_width, ticks.values())) + 6, right, bottom)
        axes.set_ylim(min(ticks), max(ticks))
        edge = axes.get_yaxis_transform()
        axes.hlines(list(ticks), 0, 1, transform=edge, zorder=0, clip_on=False, **_grid_style(ticks))
        for tick, label in ticks.items():
            self.label(axes, 0, tick, label, dx=-4, anchor="end", colour=MUTED, transform=edge)
        return axes

    def sideways_axes(self, names: Sequence[str], ticks: dict[float, str], right: float = 14) -> Any:
        """Axes with a named row at each whole number, downwards, and values across the page."""
        labels = [wrap(name, self.width * 0.4, most_lines=2) for name in names]
        left = max(map(text_width, labels), default=0) + 8
        axes = self.bare_axes(left, right, LINE + 4)
        axes.set(xlim=(min(ticks), max(ticks)), ylim=(max(len(names), 1) - 0.5, -0.5))
        edge = axes.get_xaxis_transform()
        axes.vlines(list(ticks), 0, 1, transform=edge, zorder=0, clip_on=False, **_grid_style(ticks))
        self.label_bottom(axes, ticks, colour=MUTED)
        for row, label in enumerate(labels):
            self.label(axes, 0, row, label, dx=-6, anchor="end", transform=axes.get_yaxis_transform())
        return axes

    def bare_axes(self, left: float, right: float, bottom: float) -> Any:
        height = max(self.height - self._top - bottom - 6, 20)
        box = (left / self.width, bottom / self.height, 1 - (left + right) / self.width, height / self.height)
        axes = self.figure.add_axes(box)
        axes.set_axis_off()
        return axes

    def label_bottom(self, axes: Any, labels: dict[float, str], caption: str = "", colour: str = INK) -> None:
        for place, label in labels.items():
            self.label(axes, place, 0, label, dy=-4, hangs=True, colour=colour, transform=axes.get_xaxis_transform())
        if caption:
            self.label(axes, 0.5, 0, caption, dy=-LINE - 6, hangs=True, colour=MUTED, transform=axes.transAxes)

    def label(self, axes: Any, x: float, y: float, text: str, transform: Any = None, **look: Any) -> None:
        """Text at a point of the axes. `look` holds any other fields of `Label`."""
        self.labels.append(Label(transform or axes.transData, x, y, text, **look))

    def _write(self, left: float, top: float, text: str, **look: Any) -> None:
        corner = self.figure.transFigure
        self.labels.append(Label(corner, 0, 1, text, dx=left, dy=-top, anchor="start", **look))


def _grid_style(ticks: dict[float, str]) -> dict[str, Any]:
    colours = [(RULE if abs(tick) > 1e-12 else MUTED) if label else "none" for tick, label in ticks.items()]
    return {"colors": colours, "linewidths": 0.5}
