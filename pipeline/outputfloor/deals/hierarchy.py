"""Which approach applies to a position, and why."""

from collections.abc import Mapping
from dataclasses import dataclass

from outputfloor.deals.basis import TOLERANCE, Basis
from outputfloor.deals.deal import Deal, Tranche
from outputfloor.deals.settings import Hierarchy
from outputfloor.deals.weights import Approach, Weight


@dataclass(frozen=True)
class Choice:
    approach: Approach
    reason: str


def choose(
    hierarchy: Hierarchy, deal: Deal, tranche: Tranche, weights: Mapping[Approach, Weight], basis: Basis
) -> Choice:
    """`weights` holds the approaches that are available, of which SEC-SA is always one."""
    basis.use(f"{hierarchy}_hierarchy")
    if "sec-irba" in weights:
        return Choice("sec-irba", "It comes first, and the bank can calculate K_IRB.")
    if deal.settings.resecuritisation:
        return Choice("sec-sa", "A re-securitisation takes SEC-SA alone.")
    if "sec-erba" not in weights:
        return Choice("sec-sa", "SEC-IRBA is not available, and the tranche is unrated.")
    if hierarchy == "crr":
        return _rated_under_crr(deal, tranche, weights["sec-sa"].risk_weight, weights["sec-erba"].risk_weight, basis)
    if deal.settings.ratings_allowed:
        return Choice("sec-erba", "SEC-IRBA is not available, and a rating comes before SEC-SA.")
    return Choice("sec-sa", "SEC-IRBA is not available, and the jurisdiction does not allow ratings.")


def _rated_under_crr(deal: Deal, tranche: Tranche, sa: float, erba: float, basis: Basis) -> Choice:
    if deal.settings.elect_erba:
        return Choice("sec-erba", "The bank has elected it for all its rated positions (Art. 254(3)).")
    if deal.settings.pool.auto_or_equipment:
        basis.use("switch_for_auto")
        return Choice("sec-erba", "Rated auto and equipment deals must take it (Art. 254(2)(c)).")
    if deal.too_much_unknown:
        return Choice("sec-sa", "Too much of the pool is of unknown status, and a rating does not mend that.")
    if sa > (limit := basis.use("switch_above_sa_weight").value):
        return Choice("sec-erba", f"SEC-SA gives {sa:.1%}, more than {limit:.0%} (Art. 254(2)).")
    if not tranche.stc and erba > (limit := basis.use("switch_above_erba_weight").value) + TOLERANCE:
        return Choice("sec-erba", f"It gives {erba:.1%}, more than {limit:.0%}, on a non-STS position (Art. 254(2)).")
    return Choice("sec-sa", "It comes before SEC-ERBA, and no condition of Art. 254(2) forces a switch.")
