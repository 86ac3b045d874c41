"""Charts with a row for each group: the spread of lenders about their average, and heat maps."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isnan

import numpy as np

from outputfloor.report.branding import INK
from outputfloor.report.charts.bars import draw_boxes
from outputfloor.report.charts.canvas import Canvas, scale, text_width, wrap
from outputfloor.report.charts.labels import LINE
from outputfloor.report.charts.model import Panel, numbers, spell_out


@dataclass(frozen=True)
class Strip:
    name: str
    values: Sequence[float]
    average: float

    @property
    def known(self) -> list[float]:
        return [value for value in numbers(self.values) if not isnan(value)]


@dataclass(frozen=True)
class Spread(Panel):
    """A dot for each lender and a diamond for the average. `reference` rules a line; `reach` extends the scale."""

    strips: Sequence[Strip]
    reference: float | None = None
    x_label: str = ""
    reach: float = 0.0

    def natural_height(self) -> float:
        return 58 + 15 * len(self.strips)

    def draw(self, canvas: Canvas) -> None:
        dot, diamond = canvas.palette.tint(0.5), canvas.palette.accent
        canvas.legend([("Lender", dot, "dot"), ("Average", diamond, "diamond")])
        points = [(value, row) for row, strip in enumerate(self.strips) for value in strip.known]
        ticks = scale(
            [*(1.04 * value for value, _ in [*points, (self.reach, 0)]), self.reference or 0], self.format, tight=True
        )
        axes = canvas.sideways_axes([strip.name for strip in self.strips], ticks, caption=self.x_label)
        if self.reference is not None:
            axes.axvline(self.reference, color=INK, linewidth=0.9, linestyle=":")
        plain = {"linestyle": "", "clip_on": False, "markeredgecolor": "#ffffff", "markeredgewidth": 0.4}
        axes.plot([x for x, _ in points], [y for _, y in points], marker="o", markersize=5, color=dot, **plain)
        averages = numbers(strip.average for strip in self.strips)
        axes.plot(averages, range(len(averages)), marker="D", markersize=5.5, color=diamond, **plain)

    def describe(self) -> str:
        shown = self.format
        strips = (
            f"{s.name}: average {shown(s.average)}, "
            f"from {shown(min(s.known, default=None))} to {shown(max(s.known, default=None))}."
            for s in self.strips
        )
        return " ".join(["Dot plot of lenders.", *strips])


@dataclass(frozen=True)
class HeatMap(Panel):
    """`values` holds a list for each row. Each cell shows its figure, and is darker the higher that is."""

    rows: Sequence[str]
    columns: Sequence[str]
    values: Sequence[Sequence[float | None]]

    def natural_height(self) -> float:
        return 45 + 15 * len(self.rows)

    def draw(self, canvas: Canvas) -> None:
        names = [wrap(name, canvas.width * 0.35, most_lines=1) for name in self.rows]
        left = max(map(text_width, names)) + 8
        heads = [wrap(name, (canvas.width - left) / len(self.columns) - 2) for name in self.columns]
        axes = canvas.bare_axes(left, 1, 4 + LINE * max(head.count("\n") + 1 for head in heads))
        axes.set(xlim=(-0.5, len(heads) - 0.5), ylim=(len(names) - 0.5, -0.5))
        canvas.label_bottom(axes, dict(enumerate(heads)))
        grid = np.array([numbers(row) for row in self.values])
        known = grid[~np.isnan(grid)]
        depths = np.nan_to_num((grid - known.min()) / (np.ptp(known) or 1)) if known.size else np.zeros_like(grid)
        for row, name in enumerate(names):
            canvas.label(axes, -0.5, row, name, dx=-6, anchor="end")
            fills = [canvas.palette.tint(0.04 + 0.96 * depth) for depth in depths[row]]
            draw_boxes(axes, range(len(heads)), [row - 0.47] * len(heads), [row + 0.47] * len(heads), 0.98, fills)
            for column, value in enumerate(grid[row]):
                ink = "#ffffff" if depths[row, column] > 0.55 else INK
                canvas.label(axes, column, row, "n/a" if isnan(value) else self.format(value), colour=ink)

    def describe(self) -> str:
        pairs = zip(self.rows, self.values, strict=True)
        return " ".join(["Heat map.", *(f"{n}: {spell_out(self.columns, row, self.format)}." for n, row in pairs)])
