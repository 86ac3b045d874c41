"""The output floor in one year of its schedule, and the test of significant risk transfer."""

from outputfloor.scenarios.model import Scenario
from outputfloor.scenarios.terms import Operand, Term, larger, smaller


def floor_percentage(scenario: Scenario, year: int) -> Term:
    return scenario.rule("output_floor.percentages", year)


def binding_total(scenario: Scenario, year: int, modelled: Operand, floored: Operand) -> Term:
    """What the bank holds, given the modelled amount and the floor's percentage of the standardised one."""
    binding = larger(modelled, floored)
    if scenario["output_floor.transitional_cap"] and year < scenario.headline_year:
        return smaller(binding, scenario.rule("output_floor.cap_multiple") * modelled)
    return binding


def retained_unexpected_loss(attachment: Operand, lifetime_loss: Term, unexpected_loss: Term) -> Term:
    """The senior tranche's share of unexpected loss, when losses fill the tranches from the bottom, expected first."""
    return 1 - smaller(larger(attachment - lifetime_loss, 0) / unexpected_loss, 1)
