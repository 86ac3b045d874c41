"""Values that are valid one by one but not together. Each finding is a key and what is wrong with it."""

import math
from collections.abc import Iterator

from outputfloor.scenarios.keys import keys
from outputfloor.scenarios.model import Scenario

Finding = tuple[str, str]

# The first key of each pair may not exceed the second.
_ORDERED = (
    ("sec_irba.p_floor", "sec_irba.p_cap"),
    ("sec_irba.p_floor_stc", "sec_irba.p_cap_stc"),
    ("sec_irba.senior_p_floor", "sec_irba.senior_p_cap"),
    ("sec_irba.senior_p_floor_stc", "sec_irba.senior_p_cap_stc"),
    ("residential.split_ltv", "transitional.mortgage_step_ltv"),
)
# The first list of each pair needs as many items as the second.
_PAIRED = (
    ("residential.ltv_shares", "residential.ltv"),
    ("pcma.weights", "pcma.steps"),
)
# Each proposed formula's own shape, and the value that is derived from the target surcharge unless it is given.
_PARAMETERS = {
    "european_ssfa": ("european_ssfa.adjustment_factor", "european_ssfa.p"),
    "pcma": ("pcma.steps", "pcma.weights"),
}


def conflicts(scenario: Scenario) -> Iterator[Finding]:
    for check in (_bounds, _lengths, _calendar, _formulas, _structure):
        yield from check(scenario)


def idle_settings(scenario: Scenario, parent: Scenario) -> Iterator[Finding]:
    """A value that the user changed to no effect would pass for a finding that the rule does not matter."""
    for key in scenario.settings:
        if scenario[key] != parent[key] and scenario[key] is not None and not scenario.is_active(key):
            yield key, f"has no effect unless {condition_for(key)}."


def condition_for(key: str) -> str:
    """What switches a key on, in words; empty if it always counts."""
    conditions = [_switched_on(*need) for need in keys()[key].needs.items()]
    alternatives = " or ".join(_switched_on(*need) for need in keys()[key].needs_any.items())
    return " and ".join(filter(None, [*conditions, alternatives]))


def _switched_on(switch: str, wanted: list[str] | bool) -> str:
    state = " or ".join(wanted) if isinstance(wanted, list) else "true" if keys()[switch].kind == "flag" else "set"
    return " and ".join(filter(None, [condition_for(switch), f"{switch} is {state}"]))


def _given(scenario: Scenario, *names: str) -> bool:
    return all(scenario[name] is not None and scenario.is_active(name) for name in names)


def _bounds(scenario: Scenario) -> Iterator[Finding]:
    for low, high in _ORDERED:
        if _given(scenario, low, high) and (least := scenario[low]) > scenario[high]:
            yield high, f"cannot be {scenario[high]:g}, which is below {low}. The nearest valid value is {least:g}."


def _lengths(scenario: Scenario) -> Iterator[Finding]:
    for key, other in _PAIRED:
        if None not in (scenario[key], scenario[other]) and len(scenario[key]) != len(scenario[other]):
            yield key, f"needs {len(scenario[other])} values, one for each of {other}, not {len(scenario[key])}."
    if len(scenario["residential.ltv_weights"]) != (count := len(scenario["residential.ltv_limits"]) + 1):
        yield "residential.ltv_weights", f"needs {count} values: one up to each limit, and one above the last."
    if not math.isclose(added := sum(scenario["residential.ltv_shares"]), 1.0, abs_tol=1e-6):
        yield "residential.ltv_shares", f"must add up to 1, not {added:g}."


def _calendar(scenario: Scenario) -> Iterator[Finding]:
    for key in scenario.settings:
        if key.endswith("_last_year") and scenario[key] and scenario["output_floor.first_year"] is None:
            yield key, "needs a calendar: set output_floor.first_year too."


def _formulas(scenario: Scenario) -> Iterator[Finding]:
    for formula, (shape, derived) in _PARAMETERS.items():
        if formula not in (scenario["sec_irba.formula"], scenario["sec_sa.formula"]):
            continue
        needed = [shape] if scenario[derived] is not None else [shape, "surcharge.target"]
        if missing := [key for key in needed if scenario[key] is None]:
            yield missing[0], f"is needed by the {formula} formula. Set it, or extend '{formula.replace('_', '-')}'."
        elif scenario[derived] is None:
            yield from _reaches_target(shape, scenario[shape], 1 + scenario["surcharge.target"])


def _reaches_target(key: str, shape: float | tuple[float, ...], capital: float) -> Iterator[Finding]:
    if isinstance(shape, tuple):
        if not shape[0] < capital <= shape[-1]:
            yield key, f"must start below {capital:g} and reach it, to hold the capital of surcharge.target."
    elif shape > capital:
        yield key, f"leaves p below 0 at this surcharge.target. The nearest valid value is {capital:g}."


def _structure(scenario: Scenario) -> Iterator[Finding]:
    attachment = scenario["structure.attachment"]
    if attachment == "resilient" and scenario["resilient.test"] == "none":
        yield "structure.attachment", "can be resilient only if resilient.test names a test."
    if scenario["tranche_floor.kind"] == "layer" and scenario["resilient.test"] != "none":
        yield "resilient.test", "must be none when the floor is a layer, which has no minimum to lower."
    if "pcma" in (scenario["sec_irba.formula"], scenario["sec_sa.formula"]):
        if scenario["resilient.test"] != "none":
            yield "resilient.test", "must be none under the PCMA, whose top step is the ordinary floor."
        if scenario["tranche_floor.kind"] == "layer":
            yield "tranche_floor.kind", "must be minimum under the PCMA, whose top step is the floor."
