"""The values that each numeric input may take, wherever it comes from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from outputfloor.capital.arrays import Floats


class Range(NamedTuple):
    lowest: float
    highest: float
    is_rate: bool = False

    def excludes(self, values: Floats) -> NDArray[np.bool_]:
        """A missing value is not out of range."""
        return (values < self.lowest) | (values > self.highest)

    def complaint(self, value: float) -> str:
        if value < self.lowest:
            return f"{value:g} is below the lowest possible value, {self.lowest:g}."
        if self.is_rate:
            return f"{value:g} is above {self.highest:g} ({self.highest:.0%}). {percent_advice(value)}"
        return f"{value:g} is above the highest possible value, {self.highest:g}."


SHARE = Range(0, 1, is_rate=True)
RISK_WEIGHT = Range(0, 12.5, is_rate=True)
YEARS = Range(0, 100)
RANGES = dict.fromkeys(("attachment", "detachment", "k", "w", "unknown_share", "pd", "lgd", "elbe"), SHARE) | {
    "pool_risk_weight": RISK_WEIGHT,
    "risk_weight_sa": RISK_WEIGHT,
    "risk_weight_irb": RISK_WEIGHT,
    "n": Range(1, 1e18),
    "maturity": YEARS,
    "duration": YEARS,
    "years": Range(1, 100),
    "rho": Range(0, 0.99, is_rate=True),
    "rho_star": Range(1e-6, 0.99, is_rate=True),
    "surcharge": Range(0, 2, is_rate=True),
    "ead": Range(0, 1e18),
    "turnover": Range(0, 1e6),
}

# A loan's risk weight of 10 with no percent sign is likelier to mean 10% than 1000%.
MOST_BARE_RISK_WEIGHT = 2.0


def percent_advice(value: float) -> str:
    return f"If it is a percentage, write {value:g}% or {value / 100:g}."
