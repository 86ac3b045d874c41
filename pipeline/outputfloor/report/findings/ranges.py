"""The lowest and highest of a figure, and how many of a number."""

from collections.abc import Iterable
from typing import NamedTuple

from outputfloor.report.figures import Portfolio
from outputfloor.typesetting.tables import Cell


class Extremes(NamedTuple):
    low: Portfolio
    high: Portfolio
    metric: str

    @property
    def lowest(self) -> Cell:
        return self.low[self.metric]

    @property
    def highest(self) -> Cell:
        return self.high[self.metric]

    @property
    def differ(self) -> bool:
        return self.lowest.plain != self.highest.plain


def extremes(portfolios: Iterable[Portfolio], metric: str) -> Extremes | None:
    ranked = sorted((one for one in portfolios if one.has(metric)), key=lambda one: one.number(metric))
    return Extremes(ranked[0], ranked[-1], metric) if ranked else None


class Tally(NamedTuple):
    part: int
    whole: int
