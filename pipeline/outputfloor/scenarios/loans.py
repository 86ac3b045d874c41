"""Loans' IRB risk weights under a scenario, on plain numbers and arrays."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from outputfloor.capital import irb
from outputfloor.capital.arrays import Floats, floats
from outputfloor.scenarios.model import Scenario

IrbClass = Literal["corporate", "residential", "revolving", "retail_other"]


def irb_risk_weight(
    scenario: Scenario,
    irb_class: IrbClass,
    pd: ArrayLike,
    lgd: ArrayLike,
    maturity: ArrayLike = np.nan,
    turnover: ArrayLike = np.nan,
) -> Floats:
    """Performing loans' IRB risk weight, with no floor on the inputs. `turnover` is in millions of euros."""
    if irb_class in ("corporate", "retail_other"):
        correlation = irb.correlation(pd, *scenario[f"irb.{irb_class}_correlation"])
    else:
        correlation = floats(scenario[f"irb.{irb_class}_correlation"])
    adjustment = floats(1.0)
    if irb_class == "corporate":
        correlation = correlation - irb.size_adjustment(turnover, *scenario["irb.size_adjustment"])
        held = np.clip(floats(maturity), *scenario["irb.maturity_limits"])
        # A loan that cannot default needs no capital, whatever the logarithm in the adjustment makes of it.
        loggable = np.where(floats(pd) == 0, 1.0, floats(pd))
        adjustment = irb.maturity_adjustment(loggable, held, *scenario["irb.maturity_adjustment"])
    capital = irb.unexpected_loss(pd, lgd, correlation, scenario["irb.confidence"]) * adjustment
    return capital / scenario["capital.ratio"]
