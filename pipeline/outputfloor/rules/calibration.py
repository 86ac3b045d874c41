"""The risk model with the 2025 calibration paper's parameters: its capital curve, and the floor that it implies."""

from typing import NamedTuple

from outputfloor.capital import irb
from outputfloor.capital.arrays import Floats, floats
from outputfloor.capital.risk_model import StressedPool, neutral_pool, stressed_pool
from outputfloor.rules.provisions import rule_file
from outputfloor.scenarios import Scenario, irb_risk_weight

PANELS = {"research": "Risk Control's research", "calibration": "Calibration data"}


class ModelPool(NamedTuple):
    """`rho` is the loans' correlation with the rest of the bank, and `rho_star` the pool's own on top of it."""

    pd: float
    lgd: float
    rho: float
    rho_star: float


class FloorCalibration(NamedTuple):
    """`k` is one year's unexpected loss. `floors` is the senior's capital if attached at each multiple of `k`."""

    basel_rho: float
    k: float
    floors: Floats


def published_pools(panel: str) -> dict[str, ModelPool]:
    assets = rule_file("risk_model")["assets"]
    return {name: ModelPool(a[f"{panel}_pd"], a["lgd"], a["rho"], a["rho_star"]) for name, a in assets.items()}


def model_pool(asset_class: str, pd: float, lgd: float) -> ModelPool:
    """A pool of the study, with the correlations of the paper's nearest asset type."""
    return published_pools("research")[rule_file("risk_model")["asset_classes"][asset_class]]._replace(pd=pd, lgd=lgd)


def capital_curve(pool: ModelPool, k_irb: float) -> StressedPool:
    """The multi-period model, made neutral to the pool's K_IRB."""
    return neutral_pool(k_irb, pool.lgd, pool.rho, pool.rho_star, years=rule_file("risk_model")["curve"]["years"])


def published_curves(scenario: Scenario) -> list[StressedPool]:
    """The curves of the paper's Figure 3.2, whose K_IRB is that of a corporate loan."""
    curve = rule_file("risk_model")["curve"]
    pd, lgd = curve["pool"]["pd"], curve["pool"]["lgd"]
    k_irb = (
        scenario["capital.ratio"] * float(irb_risk_weight(scenario, "corporate", pd, lgd, curve["years"])) + pd * lgd
    )
    return [capital_curve(ModelPool(**curve["pool"], rho_star=rho_star), k_irb) for rho_star in curve["rho_stars"]]


def floor_multiples() -> list[float]:
    return rule_file("risk_model")["floor"]["multiples"]


def calibrate_floor(pool: ModelPool, scenario: Scenario) -> FloorCalibration:
    """As the paper does it: the one-period model, and K at the corporate correlation whatever the asset type."""
    confidence = scenario["irb.confidence"]
    basel_rho = irb.correlation(pool.pd, *scenario["irb.corporate_correlation"])
    k = irb.unexpected_loss(pool.pd, pool.lgd, basel_rho, confidence)
    floors = stressed_pool(*pool, confidence=confidence).tranche_capital(floats(floor_multiples()) * k, 1)
    return FloorCalibration(float(basel_rho), float(k), floors)
