"""What every chart is made of."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import nan

from outputfloor.typesetting.charts.canvas import Canvas
from outputfloor.typesetting.formats import PERCENT, Format, is_missing

_TALLEST_KEPT_TOGETHER = 260  # Points.


@dataclass(frozen=True)
class Series:
    """`colour` is a place in the palette: by default, the series' own place in the chart."""

    name: str
    values: Sequence[float | None]
    colour: int | None = None
    dashed: bool = False

    @property
    def numbers(self) -> list[float]:
        return numbers(self.values)


@dataclass(frozen=True, kw_only=True)
class Panel(ABC):
    """One drawing. `height` is in points, and is chosen to suit the data unless given."""

    title: str = ""
    format: Format = PERCENT
    height: float | None = None

    @abstractmethod
    def draw(self, canvas: Canvas) -> None: ...

    @abstractmethod
    def describe(self) -> str:
        """The text alternative: what the drawing shows, with its figures."""

    def natural_height(self) -> float:
        return 165


@dataclass(frozen=True)
class Chart:
    """`key` is unique in the report: `ref(key)` gives "Figure 3.1". Several panels are set two abreast."""

    key: str
    title: str
    panels: Sequence[Panel]
    notes: Sequence[str] = ()

    @property
    def columns(self) -> int:
        return 2 if len(self.panels) > 1 else 1

    @property
    def row_heights(self) -> list[float]:
        """Panels set side by side get one height."""
        heights = [panel.height or panel.natural_height() for panel in self.panels]
        return [max(heights[first : first + self.columns]) for first in range(0, len(heights), self.columns)]

    @property
    def long(self) -> bool:
        """Whether it may run over a page, between two rows of panels."""
        return len(self.row_heights) > 1 and sum(self.row_heights) > _TALLEST_KEPT_TOGETHER


def numbers(values: Iterable[float | None]) -> list[float]:
    return [nan if value is None or is_missing(value) else float(value) for value in values]


def colours(series: Sequence[Series], canvas: Canvas) -> list[str]:
    return [canvas.palette.colour(place if one.colour is None else one.colour) for place, one in enumerate(series)]


def spell_out(names: Iterable[object], values: Iterable[float | None], shown: Format) -> str:
    return ", ".join(f"{name} {shown(value)}" for name, value in zip(names, values, strict=True))
