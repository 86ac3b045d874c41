"""Rule values and assumptions with their sources, and the capital rules as a scenario sets them."""

from outputfloor.scenarios.loading import BASELINE, load_scenario, shipped_scenarios
from outputfloor.scenarios.loans import irb_risk_weight
from outputfloor.scenarios.model import MARKS, Scenario, Setting
from outputfloor.scenarios.storage import restore_scenario, save_scenario
from outputfloor.scenarios.tranches import TrancheWeights, tranche_weights

__all__ = [
    "BASELINE",
    "MARKS",
    "Scenario",
    "Setting",
    "TrancheWeights",
    "irb_risk_weight",
    "load_scenario",
    "restore_scenario",
    "save_scenario",
    "shipped_scenarios",
    "tranche_weights",
]
