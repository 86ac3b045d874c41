"""One round-numbered pool taken through the study, under the baseline's rules whatever the main case."""

from functools import cache
from itertools import pairwise

import numpy as np

from outputfloor import study
from outputfloor.report.inputs.published_study import published_study
from outputfloor.scenarios import BASELINE, load_scenario


class WorkedExample:
    """Amounts are shares of the pool. `ratio` is capital per unit of RWA, and `floor` the senior's lowest weight."""

    def __init__(self, risk_weight: float, pd: float, lgd: float, p: float) -> None:
        results = study.worked_example(load_scenario(BASELINE), risk_weight, pd, lgd, p)
        (pool,) = results.portfolios.itertuples()
        self.risk_weight, self.pd, self.lgd, self.p = risk_weight, pd, lgd, p
        self.ratio, self.floor = results.scenario["capital.ratio"], pool.irb_senior_floor
        self.k, self.attachment, self.multiplier = pool.k_irb, pool.irb_attachment, pool.multiplier_irb
        self.pool_capital = self.ratio * risk_weight
        self.expected_loss = self.k - self.pool_capital
        self.components = [1.0, pool.irb_el_component, pool.irb_medium_component, pool.irb_senior_component]
        self._curve = results.risk_weight_curve(pool.asset_class, pool.lender, pool.view, points=2001)

    @property
    def tranches(self) -> list[tuple[float, float, float]]:
        """The attachment, detachment and capital of each of the four components."""
        spans = pairwise([0.0, self.pool_capital, self.k, self.attachment, 1.0])
        return [(*span, share * self.pool_capital) for span, share in zip(spans, self.components, strict=True)]

    def curve(self, start: float, end: float) -> tuple[list[float], list[float]]:
        """The risk weight of very thin tranches, before any floor."""
        points = np.linspace(start, end, 101)
        return list(points), list(np.interp(points, self._curve["point"], self._curve["irb"]))


@cache
def worked_example() -> WorkedExample:
    return WorkedExample(**published_study()["worked_example"])
