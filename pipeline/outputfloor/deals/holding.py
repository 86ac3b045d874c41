"""What the bank must hold against the positions that it keeps, after the caps and credit risk adjustments.

Amounts here are per unit of pool.
"""

from dataclasses import dataclass, replace

from outputfloor.deals.basis import TOLERANCE, Basis
from outputfloor.deals.deal import Deal, Tranche
from outputfloor.deals.hierarchy import choose
from outputfloor.deals.weights import APPROACHES, Approach, Weight, obstacle, weigh


@dataclass(frozen=True)
class Position:
    """`risk_weight` is that of `approach`, after the senior cap. `weights` has every approach that is available."""

    tranche: Tranche
    weights: dict[Approach, Weight]
    approach: Approach
    risk_weight: float

    @property
    def rwa(self) -> float:
        return self.tranche.held * self.risk_weight


@dataclass(frozen=True)
class Holding:
    """`pool_rwa` is the pool's own, unsecuritised. A cap that the bank may not use is None.

    `senior_cap` is a risk weight; `overall_cap`, `carve_out_cap` and `adjustment` are in RWA.
    """

    positions: tuple[Position, ...]
    pool_rwa: float
    senior_cap: float | None
    adjustment: float
    overall_cap: float | None
    carve_out_cap: float | None

    @property
    def positions_rwa(self) -> float:
        return sum(position.rwa for position in self.positions)

    @property
    def rwa(self) -> float:
        limits = (self.positions_rwa - self.adjustment, self.overall_cap, self.carve_out_cap)
        return min(limit for limit in limits if limit is not None)


def hold(deal: Deal, basis: Basis, floor_year: int | None = None) -> Holding:
    """On the bank's own approaches, or for the standardised total of `floor_year`, in which SEC-IRBA has no place."""
    modelled = obstacle(deal, deal.tranches[0], "sec-irba", basis) is None
    irba = modelled and floor_year is None
    relief_year = floor_year if modelled else None  # A bank that really uses SEC-SA gets no transitional relief.
    positions = [_position(deal, tranche, irba, relief_year, basis) for tranche in deal.tranches]
    own = (deal.pool.risk_weight, deal.pool.expected_loss)
    standardised_weight = deal.pool.floor_risk_weight(floor_year)
    senior_cap = _senior_cap(deal, positions[0].approach, *(own if irba else (standardised_weight, 0.0)), basis)
    if senior_cap is not None:
        positions[0] = replace(positions[0], risk_weight=min(positions[0].risk_weight, senior_cap))
    # The pool's own capital is by IRB wherever the bank uses it, even on too little of the pool for SEC-IRBA.
    by_irb = bool(deal.pool.irb_parts) and floor_year is None
    pool_rwa, expected_loss = own if by_irb else (standardised_weight * _net_exposure(deal, basis), 0.0)
    overall_cap = carve_out_cap = None
    if not deal.settings.resecuritisation and (irba or deal.settings.role != "investor"):
        basis.use("overall_cap")
        if by_irb and deal.pool.non_irb:
            basis.use("overall_cap_of_mixed_pool")
        with_loss = pool_rwa + _net_expected_loss(deal, expected_loss, basis) / deal.ratio
        overall_cap = with_loss * max(tranche.retained for tranche in deal.tranches)
        carve_out_cap = _carve_out_cap(deal, positions, with_loss, basis) if deal.settings.esas.carve_out else None
    return Holding(
        positions=tuple(positions),
        pool_rwa=pool_rwa,
        senior_cap=senior_cap,
        adjustment=_adjustment(deal, positions, relief_year, basis),
        overall_cap=overall_cap,
        carve_out_cap=carve_out_cap,
    )


def at_highest_weight(deal: Deal, position: Position) -> bool:
    return position.risk_weight >= deal.highest_weight * (1 - TOLERANCE)


def _position(deal: Deal, tranche: Tranche, irba: bool, floor_year: int | None, basis: Basis) -> Position:
    weights = {
        approach: weigh(deal, tranche, approach, basis, floor_year)
        for approach in APPROACHES
        if (irba if approach == "sec-irba" else obstacle(deal, tranche, approach, basis) is None)
    }
    approach = choose(deal.settings.hierarchy, deal, tranche, weights, basis).approach
    return Position(tranche, weights, approach, weights[approach].risk_weight)


def _senior_cap(deal: Deal, approach: Approach, pool_weight: float, loss: float, basis: Basis) -> float | None:
    knows_the_pool = deal.settings.look_through and not deal.too_much_unknown
    if deal.settings.resecuritisation or not knows_the_pool:
        return None
    basis.use("senior_cap")
    if not deal.non_performing or approach == "sec-erba":
        return pool_weight + loss / deal.ratio
    if not deal.qualifying_npe:
        return max(pool_weight + loss / deal.ratio, basis.use("npe_floor").value)
    if approach == "sec-irba":
        basis.use("npe_net_exposure")
        pool_weight += _net_expected_loss(deal, loss, basis) / deal.ratio
        pool_weight /= 1 - deal.settings.pool.purchase_discount
    return max(pool_weight, basis.use("npe_look_through_floor").value)


def _net_exposure(deal: Deal, basis: Basis) -> float:
    if adjustments := deal.settings.pool.credit_risk_adjustments:
        basis.use("net_exposure")
    return 1 - adjustments


def _net_expected_loss(deal: Deal, expected_loss: float, basis: Basis) -> float:
    pool = deal.settings.pool
    if expected_loss and deal.is_originator and deal.qualifying_npe:
        basis.use("npe_net_expected_loss")
        return max(expected_loss - pool.purchase_discount - pool.credit_risk_adjustments, 0.0)
    if deal.is_originator and deal.settings.esas.credit_risk_adjustments:
        basis.use("credit_risk_adjustments")
        return max(expected_loss - pool.credit_risk_adjustments, 0.0)
    return expected_loss


def _carve_out_cap(deal: Deal, positions: list[Position], pool_rwa: float, basis: Basis) -> float:
    basis.use("carve_out")
    carved_out = sum(position.tranche.held for position in positions if at_highest_weight(deal, position))
    shares = [position.tranche.retained for position in positions if not at_highest_weight(deal, position)]
    return (1 - carved_out) * pool_rwa * max(shares, default=0.0) + carved_out * deal.highest_weight


def _adjustment(deal: Deal, positions: list[Position], floor_year: int | None, basis: Basis) -> float:
    """The RWA that specific credit risk adjustments take off, used from the most junior position up."""
    unused, saved = deal.settings.pool.credit_risk_adjustments, 0.0
    if not unused or not deal.is_originator:
        return 0.0
    basis.use("net_adjustments")
    for position in reversed(positions):
        tranche, k = position.tranche, position.weights[position.approach].k
        if at_highest_weight(deal, position):
            below, rwa_above = tranche.held, 0.0
        elif deal.settings.esas.credit_risk_adjustments and k and tranche.attachment < k < tranche.detachment:
            basis.use("credit_risk_adjustments")
            above = replace(tranche, attachment=k)
            below = tranche.held - above.held
            rwa_above = above.held * weigh(deal, above, position.approach, basis, floor_year).risk_weight
        else:
            continue
        netted = min(unused, below)
        unused -= netted
        saved += max(position.rwa - rwa_above - (below - netted) * deal.highest_weight, 0.0)
    return saved
