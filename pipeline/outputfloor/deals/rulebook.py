"""The scenario as it bears on one deal: its pool, its kind, and who holds it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from outputfloor.deals.basis import TOLERANCE, Basis
from outputfloor.deals.deal import Deal
from outputfloor.scenarios import BASELINE, Scenario, load_scenario

_NOT_RESILIENT = {"resilient.test": "none"}
_SENIOR_IRBA_P = ("sec_irba.senior_p_scale", "sec_irba.senior_p_floor", "sec_irba.senior_p_cap")
_HOLDERS = {"originator": ("originator",), "originator_or_sponsor": ("originator", "sponsor")}


def for_tranches(deal: Deal) -> Scenario:
    """With the deal's own pool life, and without the senior cap, which a deal applies on its own conditions."""
    values = {"structure.senior_cap": False, "structure.pool_life": deal.pool_life}
    return _pinned(deal.scenario, values | _NOT_RESILIENT if is_too_concentrated(deal) else values)


def for_resecuritisation(deal: Deal, basis: Basis) -> Scenario:
    """No reform or relief reaches re-securitisations, so they start from the baseline."""
    floors = ("sec_sa.floor_senior", "sec_sa.floor_non_senior")
    values = dict.fromkeys(floors, basis.use("resecuritisation_floor").value)
    values |= {"sec_sa.p": basis.use("resecuritisation_p").value, "capital.ratio": deal.ratio}
    return _pinned(load_scenario(BASELINE), values)


def is_too_concentrated(deal: Deal) -> bool:
    """For the resilient floor. Its lowest N stands for a limit on each obligor, which a high N does not ensure."""
    return (deal.pool.largest_obligor or 0.0) > 1 / deal.scenario["resilient.lowest_n"] + TOLERANCE


def is_entitled(deal: Deal, *, resilient_stc: bool) -> bool:
    """Whether the holder gets the resilient floor and senior tranches' own p, where the scenario reserves them."""
    scenario = deal.scenario
    if scenario["resilient.test"] == "none" or scenario["resilient.holders"] not in _HOLDERS:
        return True
    return deal.settings.role in _HOLDERS[scenario["resilient.holders"]] or (
        resilient_stc and scenario["resilient.stc_for_all"]
    )


def without_privileges(scenario: Scenario) -> Scenario:
    """For a holder that is not entitled to them."""
    return _pinned(scenario, _stc_or_not(dict.fromkeys((*_SENIOR_IRBA_P, "sec_sa.senior_p"))) | _NOT_RESILIENT)


def with_irba_p(scenario: Scenario, p: float) -> Scenario:
    """For a pool whose p does not come from the K that it is weighed with."""
    values = dict.fromkeys(("sec_irba.p_cap", *_SENIOR_IRBA_P)) | {"sec_irba.p_scale": 0.0, "sec_irba.p_floor": p}
    return _pinned(scenario, _stc_or_not(values) | {"sec_irba.p_final_factor": None})


def _stc_or_not(values: Mapping[str, Any]) -> dict[str, Any]:
    return {f"{key}{suffix}": value for key, value in values.items() for suffix in ("", "_stc")}


def _pinned(scenario: Scenario, values: Mapping[str, Any]) -> Scenario:
    """Not `with_values`, since a real pool's p or life can lie beyond any that a scenario file may set."""
    changed = {key: replace(scenario.settings[key], value=value) for key, value in values.items()}
    return replace(scenario, settings=scenario.settings | changed)
