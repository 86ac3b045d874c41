"""Lines through time, each with dates of its own, and with a gap where its series breaks."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from math import ceil, floor, nan

from outputfloor.typesetting.charts.canvas import Canvas, scale
from outputfloor.typesetting.charts.labels import LINE
from outputfloor.typesetting.charts.lines import thinned
from outputfloor.typesetting.charts.model import Panel, spell_out

Point = tuple[date, float]

_LONGEST_STEP_DAYS = 550


@dataclass(frozen=True)
class Track:
    name: str
    colour: int
    stretches: Sequence[Sequence[Point]]

    @property
    def points(self) -> list[Point]:
        return [point for stretch in self.stretches for point in stretch]

    @property
    def gaps(self) -> list[tuple[Point, Point]]:
        """Neighbours in a stretch with a year's figures missing between them."""
        steps = (step for stretch in self.stretches for step in pairwise(stretch))
        return [(start, end) for start, end in steps if (end[0] - start[0]).days > _LONGEST_STEP_DAYS]


@dataclass(frozen=True)
class Trends(Panel):
    tracks: Sequence[Track]

    def draw(self, canvas: Canvas) -> None:
        canvas.legend([(track.name, canvas.palette.colour(track.colour), "-") for track in self.tracks])
        points = [point for track in self.tracks for point in track.points]
        axes = canvas.upright_axes(scale([value for _, value in points], self.format, True), LINE + 4, 2)
        places = [_year_end_scale(day) for day, _ in points]
        years = range(floor(min(places)), ceil(max(places)) + 1)
        axes.set_xlim(years[0] - 0.5, years[-1] + 0.5)
        labels = thinned([str(year) for year in years], canvas.width - 30)
        canvas.label_bottom(axes, {years[0] + place: label for place, label in labels.items()}, "")
        for track in self.tracks:
            look = {"color": canvas.palette.colour(track.colour), "clip_on": False}
            axes.plot(*_line(track.stretches, {end for _, end in track.gaps}), marker="o", markersize=2.8, **look)
            if track.gaps:
                axes.plot(*_line(track.gaps), linestyle=":", linewidth=0.9, **look)

    def describe(self) -> str:
        lines = ["Line chart."]
        for track in self.tracks:
            days, values = zip(*track.points, strict=True)
            lines.append(f"{track.name}: {spell_out((f'at {day}' for day in days), values, self.format)}.")
        return " ".join(lines)


def _line(stretches: Sequence[Sequence[Point]], restarts: Container[Point] = ()) -> tuple[list[float], list[float]]:
    """The x and y of one line, lifted before each stretch and each of the `restarts`."""
    points = []
    for stretch in stretches:
        for point in stretch:
            points += [(nan, nan)] * (point == stretch[0] or point in restarts) + [
                (_year_end_scale(point[0]), point[1])
            ]
    return [x for x, _ in points], [y for _, y in points]


def _year_end_scale(day: date) -> float:
    """31 December 2021 is 2021.0, so that a year's label stands under its year end."""
    return day.year - 1 + day.month / 12
