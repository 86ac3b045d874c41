"""The average pools in the risk model: the supervisory formula that fits it best, and the floor that it implies."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import pandas as pd

from outputfloor.capital.arrays import Floats
from outputfloor.capital.risk_model import best_fitting_p, scaling_factor
from outputfloor.capital.ssfa import capital_rate
from outputfloor.portfolios import RETAIL_ASSET_CLASSES
from outputfloor.rules import calibration
from outputfloor.rules.calibration import ModelPool
from outputfloor.rules.provisions import rule_file
from outputfloor.scenarios import Scenario, tranche_weights
from outputfloor.study.calculation import Calculation

VIEW = "performing"


class Fit(NamedTuple):
    rho: float
    rho_star: float
    fitted_p: float
    irb_scaling_factor: float
    sa_scaling_factor: float


class SeniorFloor(NamedTuple):
    basel_rho: float
    unexpected_loss: float
    capital_floor: float
    floor_share: float


class Curves(NamedTuple):
    """The capital on a thin tranche that is neither senior nor STC, before any floor."""

    sec_irba: Floats
    sec_sa: Floats
    model: Floats
    fitted: Floats


@dataclass(frozen=True)
class AveragePool:
    """One asset class's performing pool, with the inputs of its Average row."""

    scenario: Scenario
    asset_class: str
    pd: float
    lgd: float
    k_irb: float
    k_sa: float
    n: float
    maturity: float

    @classmethod
    def of(cls, calculation: Calculation) -> "AveragePool":
        inputs = map(calculation.of_average, ("pd", "lgd", "k_irb", "k_sa", "n", "maturity"))
        return cls(calculation.scenario, calculation.group.asset_class, *inputs)

    @cached_property
    def parameters(self) -> ModelPool:
        return calibration.model_pool(self.asset_class, self.pd, self.lgd)

    def fit(self, surcharge: float) -> Fit:
        p = _fitted_p(self.parameters, self.k_irb, surcharge)
        factor = float(scaling_factor(p, surcharge))
        return Fit(self.parameters.rho, self.parameters.rho_star, p, factor, factor * self.k_irb / self.k_sa)

    def curves(self, surcharge: float, points: Floats) -> Curves:
        scenario, fit = self.scenario, self.fit(surcharge)
        terms: dict[str, Any] = {
            "retail": self.asset_class in RETAIL_ASSET_CLASSES,
            "n": self.n,
            "maturity": self.maturity,
        }
        sa_lgd, year = scenario[f"{self.asset_class}.prescribed_lgd"], scenario.headline_year
        irba = tranche_weights(scenario, "sec_irba", points, points, self.k_irb, lgd=self.lgd, **terms)
        sa = tranche_weights(scenario, "sec_sa", points, points, self.k_sa, lgd=sa_lgd, floor_year=year, **terms)
        ratio, scaled_k = scenario["capital.ratio"], fit.irb_scaling_factor * self.k_irb
        return Curves(
            ratio * irba.formula_weight,
            ratio * sa.formula_weight,
            calibration.capital_curve(self.parameters, self.k_irb).thin_capital(points),
            capital_rate(points, points, scaled_k, fit.fitted_p * scaled_k),
        )


def average_pools(calculations: Sequence[Calculation]) -> list[AveragePool]:
    """The model needs a pool that can lose something, and whose capital is less than all that it can lose."""
    pools = (AveragePool.of(calculation) for calculation in calculations if calculation.group.view == VIEW)
    return [pool for pool in pools if pool.pd > 0 and 0 < pool.k_irb < pool.lgd]


def surcharges(chosen: float | None) -> list[float]:
    """The edition's choice first, then those that the paper discusses."""
    return list(dict.fromkeys([chosen] * (chosen is not None) + rule_file("risk_model")["curve"]["surcharges"]))


def senior_floors(pool: ModelPool, scenario: Scenario) -> dict[float, SeniorFloor]:
    """By the multiple of the pool's unexpected loss at which the senior tranche attaches."""
    basel_rho, k, floors = calibration.calibrate_floor(pool, scenario)
    pairs = zip(calibration.floor_multiples(), floors.tolist(), strict=True)
    return {multiple: SeniorFloor(basel_rho, k, floor, floor / k) for multiple, floor in pairs}


def published_fits(scenario: Scenario) -> list[float]:
    """The p that fits each of the paper's own curves, at its own surcharge."""
    return [best_fitting_p(curve, surcharges(None)[0]) for curve in calibration.published_curves(scenario)]


def fit_table(pools: Sequence[AveragePool], chosen: float | None) -> pd.DataFrame:
    rows = [
        (pool.scenario.name, pool.asset_class, surcharge, *pool.fit(surcharge))
        for surcharge in surcharges(chosen)
        for pool in pools
    ]
    return pd.DataFrame(rows, columns=["scenario", "asset_class", "surcharge", *Fit._fields])


def floor_table(pools: Sequence[AveragePool]) -> pd.DataFrame:
    rows = [
        (pool.scenario.name, pool.asset_class, multiple, *floor)
        for pool in pools
        for multiple, floor in senior_floors(pool.parameters, pool.scenario).items()
    ]
    return pd.DataFrame(rows, columns=["scenario", "asset_class", "multiple", *SeniorFloor._fields])


@lru_cache(maxsize=256)
def _fitted_p(parameters: ModelPool, k_irb: float, surcharge: float) -> float:
    """The search is slow, and most scenarios leave the IRB side of a pool as it is."""
    return best_fitting_p(calibration.capital_curve(parameters, k_irb), surcharge)
