"""The tranche formulas that a scenario can choose from, before any floor."""

from dataclasses import dataclass

from outputfloor.capital import pcma, ssfa
from outputfloor.scenarios.model import Scenario
from outputfloor.scenarios.terms import Operand, Term, call

_SSFA = (
    "ssfa(A, D, K, s) is the capital per unit of the tranche from A to D: "
    "(max(min(D, K) − A, 0) + s × (exp(−max(A − K, 0) / s) − exp(−max(D − K, 0) / s))) / (D − A)"
)
_SSFA_ATTACHMENT = "ssfa_attachment(c, K, s) is the lowest A between 0 and 1 at which ssfa(A, 1, K, s) is at most c"
_PCMA = (
    "pcma(A, D, K, steps, weights, top) is the mean from A to D of a weight that changes at each step × K, "
    "is top above the last, and is never below top"
)
_PCMA_ATTACHMENT = "pcma_attachment(w, K, steps, weights, top) is the lowest A at which pcma(A, 1, …) is at most w"
_PCMA_RATES = (
    "pcma_rates(steps, surcharge) starts at 1 and falls by one factor at each step, "
    "so that the steps hold (1 + surcharge) × K"
)


@dataclass(frozen=True)
class Ssfa:
    threshold: Term
    decay: Term
    capital_ratio: Term

    def weight(self, attachment: Operand, detachment: Operand) -> Term:
        rate = call(ssfa.capital_rate, "ssfa", attachment, detachment, self.threshold, self.decay, meaning=_SSFA)
        return rate / self.capital_ratio

    def senior_attachment(self, weight: Term) -> Term:
        operands = (weight * self.capital_ratio, self.threshold, self.decay)
        return call(ssfa.senior_attachment, "ssfa_attachment", *operands, meaning=f"{_SSFA_ATTACHMENT}; {_SSFA}")


class Pcma:
    def __init__(self, scenario: Scenario, k: Term, top_weight: Term) -> None:
        steps = scenario.rule("pcma.steps")
        weights: Term = scenario.rule("pcma.weights")
        if scenario["pcma.weights"] is None:
            rates = call(
                pcma.geometric_rates, "pcma_rates", steps, scenario.rule("surcharge.target"), meaning=_PCMA_RATES
            )
            weights = rates / scenario.rule("capital.ratio")
        self._shape = (k, steps, weights, top_weight)

    def weight(self, attachment: Operand, detachment: Operand) -> Term:
        return call(pcma.risk_weight, "pcma", attachment, detachment, *self._shape, meaning=_PCMA)

    def senior_attachment(self, weight: Term) -> Term:
        meaning = f"{_PCMA_ATTACHMENT}; {_PCMA}"
        return call(pcma.senior_attachment, "pcma_attachment", weight, *self._shape, meaning=meaning)
