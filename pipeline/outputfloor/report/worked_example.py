"""One round-numbered pool taken through the tranche formula, under the baseline's rules whatever the main case."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from outputfloor.capital import ssfa
from outputfloor.report.published_study import published_study
from outputfloor.scenarios import BASELINE, load_scenario


@dataclass(frozen=True)
class WorkedExample:
    """Amounts are shares of the pool. `ratio` is capital per unit of RWA, and `floor` the senior's lowest weight."""

    risk_weight: float
    pd: float
    lgd: float
    p: float
    ratio: float
    floor: float

    @property
    def pool_capital(self) -> float:
        return self.ratio * self.risk_weight

    @property
    def expected_loss(self) -> float:
        return self.pd * self.lgd

    @property
    def k(self) -> float:
        return self.pool_capital + self.expected_loss

    @property
    def attachment(self) -> float:
        return float(ssfa.senior_attachment(self.floor * self.ratio, self.k, self.p * self.k))

    @property
    def highest_weight(self) -> float:
        return 1 / self.ratio

    @property
    def tranches(self) -> list[tuple[float, float, float]]:
        """The attachment, detachment and capital of each of the four components."""
        points = [0.0, self.pool_capital, self.k, self.attachment, 1.0]
        return [
            (low, high, (high - low) * float(ssfa.capital_rate(low, high, self.k, self.p * self.k)))
            for low, high in pairwise(points)
        ]

    @property
    def components(self) -> list[float]:
        return [capital / self.pool_capital for _, _, capital in self.tranches]

    @property
    def multiplier(self) -> float:
        return sum(self.components)

    def curve(self, start: float, end: float) -> tuple[list[float], list[float]]:
        """The risk weight of very thin tranches, before any floor."""
        points = np.linspace(start, end, 101)
        return list(points), list(ssfa.capital_rate(points, points, self.k, self.p * self.k) / self.ratio)


@cache
def worked_example() -> WorkedExample:
    rules = load_scenario(BASELINE)
    inputs = published_study()["worked_example"]
    return WorkedExample(**inputs, ratio=rules["capital.ratio"], floor=rules["sec_irba.floor_senior"])
