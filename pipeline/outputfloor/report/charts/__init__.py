"""Charts as data. A `Chart` is a numbered figure of one or more panels; matplotlib is loaded only to draw them."""

from outputfloor.report.charts.bars import Bars, Step, Swing, Tornado, Waterfall
from outputfloor.report.charts.grids import HeatMap, Spread, Strip
from outputfloor.report.charts.lines import Area, Lines
from outputfloor.report.charts.model import Chart, Panel, Series

__all__ = [
    "Area", "Bars", "Chart", "HeatMap", "Lines", "Panel", "Series", "Spread", "Step", "Strip", "Swing", "Tornado",
    "Waterfall",
]  # fmt: skip
