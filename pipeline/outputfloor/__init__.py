"""What the Basel output floor does to securitisation.

The names in `__all__` are the public interface, which docs/python.md describes. They load when first used, so that
importing the package, as every command does, costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from outputfloor.api import (
        InputError,
        analyse_deal,
        build,
        fit_formula,
        irb_risk_weight,
        load_scenario,
        model_capital,
        sec_erba,
        sec_irba,
        sec_sa,
        solvency_charge,
    )

__all__ = [
    "InputError",
    "analyse_deal",
    "build",
    "fit_formula",
    "irb_risk_weight",
    "load_scenario",
    "model_capital",
    "sec_erba",
    "sec_irba",
    "sec_sa",
    "solvency_charge",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module("outputfloor.api"), name)
    raise AttributeError(f"module 'outputfloor' has no attribute '{name}'")


def __dir__() -> list[str]:
    return sorted(__all__)
