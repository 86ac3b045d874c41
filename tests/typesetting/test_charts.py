import re
from math import nan
from xml.etree import ElementTree

import matplotlib
import pytest

from outputfloor.typesetting.charts import (
    Bars,
    Chart,
    Lines,
    Series,
    Spread,
    Step,
    Strip,
    Swing,
    Tornado,
    Waterfall,
)
from outputfloor.typesetting.charts.svg import draw_chart
from outputfloor.typesetting.palette import Palette

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = '$x$ <b style="a"> & 銀行\x07'


def panels(value, name="North"):
    series = [Series(name, [value, value]), Series("Other", [value, nan])]
    return [
        Lines(x=["a", "b"], series=series),
        Bars(categories=[name, "b"], series=series),
        Bars(categories=[name, "b"], series=series, stacked=True, sideways=True),
        Waterfall(steps=[Step(name, value, 0), Step("b", -0.1, 1)]),
        Tornado(base=0.2, swings=[Swing(name, value, None)]),
        Spread(strips=[Strip(name, [value], value)]),
    ]


def draw(*shown):
    return [svg for panel in shown for svg in draw_chart(Chart("key", "Title", [panel]), Palette())]


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_every_kind_has_real_text_and_describes_its_figures():
    for svg in draw(*panels(0.425, AWKWARD)):
        assert AWKWARD.removesuffix("\x07") in texts(svg)
        assert "42.5%" in ElementTree.fromstring(svg).find(f"{SVG}desc").text


def test_missing_figures_are_not_drawn_as_zero():
    for svg in draw(*panels(nan)):
        assert "not available" in ElementTree.fromstring(svg).find(f"{SVG}desc").text
        assert "0.0%" not in texts(svg)[6:]
        assert not re.search(r"\bnan\b", svg)


def test_the_same_data_gives_the_same_bytes_whatever_the_users_settings():
    first = draw(*panels(0.3)[:2])
    with matplotlib.rc_context({"font.size": 30, "svg.fonttype": "path", "lines.linewidth": 9}):
        assert draw(*panels(0.3)[:2]) == first


def test_a_waterfalls_bars_stand_on_each_other_to_scale():
    (svg,) = draw(Waterfall(steps=[Step("a", 1.0, 0), Step("b", 0.5, 1), Step("c", -0.25, 2)]))
    boxes = [path.get("d") for path in ElementTree.fromstring(svg).iter(f"{SVG}path") if "z" in path.get("d")]
    ends = [[float(y) for y in re.findall(r"[ML] \S+ (\S+)", box)[:2]] for box in boxes]
    zero, one = ends[0]
    levels = [(zero - y) / (zero - one) for pair in ends for y in pair]
    assert levels == pytest.approx([0, 1, 1, 1.5, 1.5, 1.25, 0, 1.25], abs=1e-4)
    assert "125.0%" in texts(svg)
