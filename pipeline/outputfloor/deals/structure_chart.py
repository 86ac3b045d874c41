"""The capital structure, drawn as a stack of tranches."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from outputfloor.typesetting.charts import Panel
from outputfloor.typesetting.charts.canvas import Canvas, scale, wrap
from outputfloor.typesetting.formats import FINE_PERCENT, PERCENT
from outputfloor.typesetting.palette import MUTED, mix

# Across the drawing, from 0 to 1: where the stack starts and ends, and where the tranches' labels start.
_LEFT, _RIGHT, _LABELS = 0.2, 0.55, 0.61
_HEADROOM = 1.4


@dataclass(frozen=True)
class Structure(Panel):
    """`tranches` are those of an analysis, senior first. `levels` are points to rule across, such as K_IRB.

    The scale stops a little above the senior's attachment point, or the thin tranches would not show.
    """

    tranches: Sequence[Mapping[str, Any]]
    levels: Mapping[str, float]

    def natural_height(self) -> float:
        return max(175, 40 + 26 * len(self.tranches))

    def draw(self, canvas: Canvas) -> None:
        held, placed = canvas.palette.colour(0), mix("#ffffff", canvas.palette.colour(0), 0.22)
        canvas.legend([("Held by the bank", held, "box"), ("Held by others", placed, "box")])
        ticks = scale([min(1, _HEADROOM * max(self.tranches[0]["attachment"], *self.levels.values()))], PERCENT)
        top = max(ticks)
        axes = canvas.bare_axes(30, 2, 6)
        axes.set(xlim=(0, 1), ylim=(0, top))
        for tick, label in ticks.items():
            canvas.label(axes, 0, tick, "100%" if tick == top else label, dx=-4, anchor="end", colour=MUTED)
        axes.hlines(list(ticks), 0, 0.008, MUTED, linewidths=0.5, clip_on=False)
        for rank, tranche in enumerate(reversed(self.tranches)):
            low, high = tranche["attachment"], min(tranche["detachment"], top)
            split = _LEFT + (_RIGHT - _LEFT) * tranche["retained"]
            for start, end, fill in ((_LEFT, split, held), (split, _RIGHT, placed)):
                axes.fill_between([start, end], low, high, color=fill, linewidth=0)
            axes.hlines(low, _LEFT, _RIGHT, "white", linewidths=0.8)
            self._name(canvas, axes, tranche, (low + high) / 2, top * (rank + 0.5) / len(self.tranches))
        if discount := self.tranches[-1]["attachment"]:
            axes.fill_between([_LEFT, _RIGHT], 0, discount, facecolor="none", edgecolor=MUTED, linewidth=0.5)
            canvas.label(axes, (_LEFT + _RIGHT) / 2, discount / 2, "Purchase discount", colour=MUTED)
        if top < 1:
            self._break_scale(axes, top)
        self._rule_levels(canvas, axes, top)

    @staticmethod
    def _name(canvas: Canvas, axes: Any, tranche: Mapping[str, Any], middle: float, place: float) -> None:
        axes.plot([_RIGHT + 0.005, _LABELS - 0.008], [middle, place], color=MUTED, linewidth=0.5)
        name = wrap(tranche["name"], canvas.width * (0.9 - _LABELS), most_lines=1)
        canvas.label(axes, _LABELS, place, name, dy=5, anchor="start", bold=True)
        canvas.label(axes, _LABELS, place, _terms(tranche), dy=-5, anchor="start")

    @staticmethod
    def _break_scale(axes: Any, top: float) -> None:
        teeth = range(25)
        across = [_LEFT + (_RIGHT - _LEFT) * tooth / teeth[-1] for tooth in teeth]
        axes.plot(across, [top * (0.91 + 0.025 * (tooth % 2)) for tooth in teeth], color="white", linewidth=2)

    def _rule_levels(self, canvas: Canvas, axes: Any, top: float) -> None:
        """The higher level is named above its line and the lower below, so that close ones stay legible."""
        for rank, (name, level) in enumerate(sorted(self.levels.items(), key=lambda item: -item[1])):
            axes.hlines(level, 0.03, _RIGHT, canvas.palette.colour(1), linewidths=1, linestyles="--")
            side = -1 if rank and level > 0.06 * top else 1
            canvas.label(axes, 0.03, level, f"{name} {FINE_PERCENT(level)}", dy=6 * side, anchor="start")

    def describe(self) -> str:
        tranches = (f"{t['name']}: {_terms(t)}, {PERCENT(t['retained'])} held." for t in self.tranches)
        levels = (f"{name} is {FINE_PERCENT(level)}." for name, level in self.levels.items())
        return " ".join(["Capital structure, from the senior tranche down.", *tranches, *levels])


def _terms(tranche: Mapping[str, Any]) -> str:
    points = f"{FINE_PERCENT(tranche['attachment'])} to {FINE_PERCENT(tranche['detachment'])}"
    return f"{points}, weight {PERCENT(tranche['risk_weight'])}"
