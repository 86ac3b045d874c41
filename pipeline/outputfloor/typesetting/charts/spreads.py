"""The spread of lenders about their average, with a row for each group."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isnan

from outputfloor.typesetting.charts.canvas import Canvas, scale
from outputfloor.typesetting.charts.model import Panel, numbers
from outputfloor.typesetting.palette import INK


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
        axes = canvas.sideways_axes([strip.name for strip in self.strips], ticks)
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
