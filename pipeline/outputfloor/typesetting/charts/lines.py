"""Line charts, over categories such as years or along a numeric axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

from outputfloor.typesetting.charts.canvas import Canvas, scale, text_width
from outputfloor.typesetting.charts.labels import LINE
from outputfloor.typesetting.charts.model import Panel, Series, colours, spell_out
from outputfloor.typesetting.formats import Format
from outputfloor.typesetting.palette import MUTED, mix

_MOST_MARKED_POINTS = 12


@dataclass(frozen=True)
class Area:
    """A shaded region between zero and a curve."""

    name: str
    x: Sequence[float]
    y: Sequence[float]
    colour: int


@dataclass(frozen=True)
class Lines(Panel):
    """`x` holds labels, or numbers if `x_format` is given. `reference` rules a line across at that value."""

    x: Sequence[Any]
    series: Sequence[Series]
    x_format: Format | None = None
    x_label: str = ""
    reference: float | None = None
    from_zero: bool = True
    areas: Sequence[Area] = ()

    def draw(self, canvas: Canvas) -> None:
        line_colours = colours(self.series, canvas)
        fills = [mix("#ffffff", canvas.palette.colour(area.colour), 0.6) for area in self.areas]
        lines = list(zip(self.series, line_colours, strict=True))
        shaded = list(zip(self.areas, fills, strict=True))
        canvas.legend(
            [(area.name, fill, "box") for area, fill in shaded]
            + [(one.name, colour, "--" if one.dashed else "-") for one, colour in lines if one.name]
        )
        values = [value for one in self.series for value in one.numbers]
        ticks = scale(values + ([] if self.reference is None else [self.reference]), self.format, self.from_zero)
        axes = canvas.upright_axes(ticks, LINE + 4 + (LINE + 2 if self.x_label else 0), 12 if self.x_format else 2)
        places = self._lay_out_x(canvas, axes)
        for area, fill in shaded:
            axes.fill_between(area.x, area.y, color=fill, linewidth=0)
        if self.reference is not None:
            axes.axhline(self.reference, color=MUTED, linewidth=0.9, linestyle=":")
        marker = "o" if len(self.x) <= _MOST_MARKED_POINTS else None
        for one, colour in lines:
            style = {"linestyle": "--" if one.dashed else "-", "markersize": 1.2 if one.dashed else 2.8}
            axes.plot(places, one.numbers, color=colour, marker=marker, clip_on=False, **style)

    def _lay_out_x(self, canvas: Canvas, axes: Any) -> Sequence[float]:
        if self.x_format:
            ticks = scale(self.x, self.x_format, from_zero=False)
            axes.set_xlim(min(ticks), max(ticks))
            canvas.label_bottom(axes, ticks, self.x_label, MUTED)
            return self.x
        axes.set_xlim(-0.5, max(len(self.x), 1) - 0.5)
        canvas.label_bottom(axes, thinned([str(label) for label in self.x], canvas.width - 30), self.x_label)
        return range(len(self.x))

    def describe(self) -> str:
        every = ceil(len(self.x) / _MOST_MARKED_POINTS) or 1
        picked = sorted({*range(0, len(self.x), every), len(self.x) - 1} - {-1})
        names = [f"at {self.x_format(self.x[i]) if self.x_format else self.x[i]}" for i in picked]
        lines = (
            f"{s.name or self.title}: {spell_out(names, [s.numbers[i] for i in picked], self.format)}."
            for s in self.series
        )
        shaded = [f"Shaded: {'; '.join(area.name for area in self.areas)}."] if self.areas else []
        return " ".join(["Line chart.", *lines, *shaded])


def thinned(labels: Sequence[str], width: float) -> dict[float, str]:
    """As many of the labels as fit side by side, counted back from the last."""
    every = ceil(len(labels) * (max(map(text_width, labels), default=0) + 4) / width) or 1
    return {place: labels[place] for place in range((len(labels) - 1) % every, len(labels), every)}
