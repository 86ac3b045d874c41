"""Bar charts: grouped or stacked, waterfalls and tornadoes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import isnan
from typing import Any

import numpy as np

from outputfloor.typesetting.charts.canvas import Canvas, scale, text_width, wrap
from outputfloor.typesetting.charts.labels import LINE
from outputfloor.typesetting.charts.lines import thinned
from outputfloor.typesetting.charts.model import Panel, Series, colours, numbers, spell_out
from outputfloor.typesetting.formats import MISSING
from outputfloor.typesetting.palette import INK, MUTED

_TOTAL = "Total"


@dataclass(frozen=True)
class Bars(Panel):
    """A bar for each series in each category. `sideways` suits long names; `reach` is as a waterfall's."""

    categories: Sequence[str]
    series: Sequence[Series]
    stacked: bool = False
    sideways: bool = False
    reach: float = 0.0

    def natural_height(self) -> float:
        abreast = 1 if self.stacked else len(self.series)
        return 55 + len(self.categories) * (9 * abreast + 6) if self.sideways else 175

    def draw(self, canvas: Canvas) -> None:
        fills = colours(self.series, canvas)
        if len(self.series) > 1:
            canvas.legend((one.name, fill, "box") for one, fill in zip(self.series, fills, strict=True))
        thickness = 0.72 / (1 if self.stacked else max(len(self.series), 1))
        bars = list(self._bars(thickness))
        ends = [end * (1.02 if self.stacked else 1.1) for _, bases, values in bars for end in bases + values]
        axes = self._axes(canvas, scale([*ends, 1.1 * self.reach], self.format, steps=4, tight=True))
        for (places, bases, values), fill in zip(bars, fills, strict=True):
            draw_boxes(axes, places, bases, bases + values, thickness * 0.94, fill, self.sideways)
        if not self.stacked:
            self._label_bars(canvas, axes, [pair for places, _, v in bars for pair in zip(places, v, strict=True)])

    def _bars(self, thickness: float) -> Iterator[tuple[Any, Any, Any]]:
        """The places, bases and lengths of each series' bars. Negative parts stack away from the positive ones."""
        places = np.arange(len(self.categories), dtype=float)
        above, below = np.zeros_like(places), np.zeros_like(places)
        for number, one in enumerate(self.series):
            values = np.array(one.numbers)
            if self.stacked:
                yield places, np.where(values < 0, below, above), values
                above, below = above + np.fmax(values, 0), below + np.fmin(values, 0)
            else:
                yield places + thickness * (number - (len(self.series) - 1) / 2), above, values

    def _axes(self, canvas: Canvas, ticks: dict[float, str]) -> Any:
        if self.sideways:
            return canvas.sideways_axes(self.categories, ticks, right=20)
        return category_axes(canvas, self.categories, ticks)

    def _label_bars(self, canvas: Canvas, axes: Any, bars: Sequence[tuple[float, float]]) -> None:
        labels = [MISSING if isnan(value) else self.format(value) for _, value in bars]
        crowded = not self.sideways and max(map(text_width, labels), default=0) * len(bars) > canvas.width * 0.72
        for (place, value), label in zip(bars, labels, strict=True):
            end, away = (0.0 if isnan(value) else value), (-1 if value < 0 else 1)
            if self.sideways:
                canvas.label(axes, max(end, 0), place, label, dx=3, anchor="start", size=7.2)
            elif isnan(value) or not crowded:
                canvas.label(axes, place, end, label, dy=6 * away, size=7.2)

    def describe(self) -> str:
        bars = (f"{one.name}: {spell_out(self.categories, one.values, self.format)}." for one in self.series)
        return " ".join(["Stacked bar chart." if self.stacked else "Bar chart.", *bars])


@dataclass(frozen=True)
class Step:
    name: str
    value: float
    colour: int


@dataclass(frozen=True)
class Waterfall(Panel):
    """The first step stands on zero, each other on the one before, and a last bar sums them.

    `reach` extends the scale to that value, so that neighbouring panels can share one.
    """

    steps: Sequence[Step]
    reach: float = 0.0

    def natural_height(self) -> float:
        return 150

    def draw(self, canvas: Canvas) -> None:
        values = numbers(step.value for step in self.steps)
        levels = [0.0, *accumulate(values)]
        ticks = scale([1.08 * level for level in [*levels, self.reach]], self.format, steps=4, tight=True)
        axes = category_axes(canvas, [*(step.name for step in self.steps), _TOTAL], ticks)
        starts, ends, places = [*levels[:-1], 0.0], [*levels[1:], levels[-1]], range(len(levels))
        draw_boxes(
            axes, places, starts, ends, 0.66, [*(canvas.palette.colour(step.colour) for step in self.steps), MUTED]
        )
        axes.hlines(levels[1:], np.arange(len(values)) + 0.33, np.arange(len(values)) + 0.67, MUTED, linewidths=0.5)
        for place, start, end, value in zip(places, starts, ends, [*values, levels[-1]], strict=True):
            top, label = (0, MISSING) if isnan(end) else (max(start, end), self.format(value))
            canvas.label(axes, place, top, label, dy=6, bold=place == len(values), backed=True)

    def describe(self) -> str:
        values = numbers(step.value for step in self.steps)
        names = [*(step.name for step in self.steps), _TOTAL]
        return f"Waterfall chart. {spell_out(names, [*values, sum(values)], self.format)}."


@dataclass(frozen=True)
class Swing:
    """The result with one assumption set low and set high."""

    name: str
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Tornado(Panel):
    """Swings about a base value, the widest first. `rows` keeps room for that many, to match a neighbour."""

    base: float
    swings: Sequence[Swing]
    rows: int = 0

    def natural_height(self) -> float:
        return 36 + 12 * max(len(self.swings), self.rows)

    def draw(self, canvas: Canvas) -> None:
        swings = sorted(self.swings, key=lambda swing: -np.ptp(self._reach(swing)))
        values = [self.base, *(value for swing in swings for value in self._reach(swing))]
        names = [swing.name for swing in swings] + [""] * (self.rows - len(swings))
        axes = canvas.sideways_axes(names, scale(values, self.format, False, steps=4))
        rows, bases = range(len(swings)), [self.base] * len(swings)
        for side, ends in enumerate((numbers(s.low for s in swings), numbers(s.high for s in swings))):
            draw_boxes(axes, rows, bases, ends, 0.66, canvas.palette.colour(side), sideways=True)
        axes.axvline(self.base, color=INK, linewidth=0.8)
        for row, swing in enumerate(swings):
            if all(map(isnan, numbers([swing.low, swing.high]))):
                canvas.label(axes, self.base, row, MISSING, dx=4, anchor="start", colour=MUTED)

    def _reach(self, swing: Swing) -> list[float]:
        return [self.base, *(value for value in numbers([swing.low, swing.high]) if not isnan(value))]

    def describe(self) -> str:
        swings = (f"{s.name}: {self.format(s.low)} to {self.format(s.high)}." for s in self.swings)
        return " ".join([f"Tornado chart about {self.format(self.base)}.", *swings])


def category_axes(canvas: Canvas, names: Sequence[str], ticks: dict[float, str]) -> Any:
    room = canvas.width - 30
    wrapped = [wrap(name, room / len(names) - 2) for name in names]
    axes = canvas.upright_axes(ticks, 6 + LINE * max((name.count("\n") + 1 for name in wrapped), default=1))
    axes.set_xlim(-0.5, max(len(names), 1) - 0.5)
    canvas.label_bottom(axes, thinned(wrapped, room) if len(names) > 8 else dict(enumerate(wrapped)))
    return axes


def draw_boxes(axes: Any, places: Any, starts: Any, ends: Any, width: float, fill: Any, sideways: bool = False) -> None:
    """Bars as one collection, which draws many times faster than a patch for each."""
    from matplotlib.collections import PolyCollection

    boxes = [
        [(at - width / 2, start), (at - width / 2, end), (at + width / 2, end), (at + width / 2, start)]
        for at, start, end in zip(places, starts, ends, strict=True)
    ]
    corners = np.array(boxes, dtype=float).reshape(-1, 4, 2)
    corners[np.isnan(corners).any(axis=(1, 2))] = 0
    shapes = PolyCollection(list(corners[:, :, ::-1] if sideways else corners), facecolors=fill, linewidths=0)
    axes.add_collection(shapes, autolim=False)
