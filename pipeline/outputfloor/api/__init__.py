"""The Python interface, which the package exports at its top."""

from outputfloor.api.formulas import (
    fit_formula,
    irb_risk_weight,
    model_capital,
    sec_erba,
    sec_irba,
    sec_sa,
    solvency_charge,
)
from outputfloor.api.pipeline import analyse_deal, build
from outputfloor.errors import InputError
from outputfloor.scenarios import load_scenario

__all__ = [
    "InputError", "analyse_deal", "build", "fit_formula", "irb_risk_weight", "load_scenario", "model_capital",
    "sec_erba", "sec_irba", "sec_sa", "solvency_charge",
]  # fmt: skip
