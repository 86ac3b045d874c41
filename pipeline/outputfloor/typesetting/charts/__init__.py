"""Charts as data. A `Chart` is a numbered figure of one or more panels; matplotlib is loaded only to draw them."""

from outputfloor.typesetting.charts.bars import Bars, Step, Swing, Tornado, Waterfall
from outputfloor.typesetting.charts.lines import Area, Lines
from outputfloor.typesetting.charts.model import Chart, Panel, Series
from outputfloor.typesetting.charts.spreads import Spread, Strip
from outputfloor.typesetting.charts.trends import Track, Trends

__all__ = [
    "Area", "Bars", "Chart", "Lines", "Panel", "Series", "Spread", "Step", "Strip", "Swing", "Tornado", "Track",
    "Trends", "Waterfall",
]  # fmt: skip
