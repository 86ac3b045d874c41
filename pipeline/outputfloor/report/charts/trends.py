"""Lines through time, each with dates of its own, and with a gap where its series breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from math import ceil, floor

from outputfloor.report.charts.canvas import Canvas, scale
from outputfloor.report.charts.labels import LINE
from outputfloor.report.charts.lines import thinned
from outputfloor.report.charts.model import Panel, spell_out

Point = tuple[date, float]


@dataclass(frozen=True)
class Track:
    name: str
    colour: int
    stretches: Sequence[Sequence[Point]]

    @property
    def points(self) -> list[Point]:
        return [point for stretch in self.stretches for point in stretch]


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
            for stretch in track.stretches:
                x, y = [_year_end_scale(day) for day, _ in stretch], [value for _, value in stretch]
                axes.plot(x, y, color=canvas.palette.colour(track.colour), marker="o", markersize=2.8, clip_on=False)

    def describe(self) -> str:
        lines = ["Line chart."]
        for track in self.tracks:
            days, values = zip(*track.points, strict=True)
            lines.append(f"{track.name}: {spell_out((f'at {day}' for day in days), values, self.format)}.")
        return " ".join(lines)


def _year_end_scale(day: date) -> float:
    """31 December 2021 is 2021.0, so that a year's label stands under its year end."""
    return day.year - 1 + day.month / 12
