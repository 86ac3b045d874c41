"""One round-numbered pool taken through the study."""

from itertools import pairwise

import numpy as np
import pandas as pd

from outputfloor.scenarios import Scenario
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import split_into_groups

_P_LIMITS = ("p_floor", "p_cap", "senior_p_floor", "senior_p_cap")
_CURVE_POINTS = 101


class WorkedExample:
    """A non-STC corporate pool whose tranches all have the same SEC-IRBA p.

    Amounts are shares of the pool. `ratio` is capital per unit of RWA, and `floor` the senior's lowest weight.
    """

    def __init__(self, scenario: Scenario, risk_weight: float, pd: float, lgd: float, p: float) -> None:
        self.risk_weight, self.pd, self.lgd, self.p = risk_weight, pd, lgd, p
        one_p = {f"sec_irba.{limit}": p for limit in _P_LIMITS} | {"sec_irba.p_final_factor": None}
        self._calculation = _one_pool(scenario.with_values(one_p), pool_rw_irb=risk_weight, pd=pd, lgd=lgd)
        figure = self._calculation.of_average
        self.ratio, self.floor = scenario["capital.ratio"], figure("irb_senior_floor")
        self.k, self.attachment, self.multiplier = figure("k_irb"), figure("irb_attachment"), figure("multiplier_irb")
        self.pool_capital = self.ratio * risk_weight
        self.expected_loss = self.k - self.pool_capital
        self.components = [1.0, *(figure(f"irb_{part}_component") for part in ("el", "medium", "senior"))]

    @property
    def tranches(self) -> list[tuple[float, float, float]]:
        """The attachment, detachment and capital of each of the four components."""
        spans = pairwise([0.0, self.pool_capital, self.k, self.attachment, 1.0])
        return [(*span, share * self.pool_capital) for span, share in zip(spans, self.components, strict=True)]

    def curve(self, start: float, end: float) -> tuple[list[float], list[float]]:
        """Attachment points, and the risk weight of a very thin tranche at each, before any floor."""
        points = np.linspace(start, end, _CURVE_POINTS)
        weights = self._calculation.lender_model.irb.formula_weight(points, points, senior=False)
        return points.tolist(), self._calculation.value(weights).tolist()


def _one_pool(scenario: Scenario, **figures: float) -> Calculation:
    pools = pd.DataFrame([{"asset_class": "corporate", "lender": "Example", "view": "performing", **figures}])
    (group,) = split_into_groups(pools, pd.DataFrame(), scenario["structure.top_pd_limit"])
    return Calculation(group, scenario)
