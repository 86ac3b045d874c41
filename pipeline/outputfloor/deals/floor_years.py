"""A deal through the years of the output floor, and the senior attachment that keeps its risk transfer."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from outputfloor.deals.basis import Basis
from outputfloor.deals.deal import Deal
from outputfloor.deals.holding import Holding, hold
from outputfloor.deals.risk_transfer import Verdict, assess
from outputfloor.scenarios.output_floor import binding_total
from outputfloor.scenarios.terms import evaluate

BASIS_POINTS = 10_000
_STRIDE_GROWTH = 1.3


@dataclass(frozen=True)
class Requirement:
    """Amounts. `rwa` is the larger of the bank's own and the floor's share of the standardised one."""

    own_rwa: float
    standardised_rwa: float
    rwa: float
    capital: float


@dataclass(frozen=True)
class FloorYear:
    """Only an originator has a `before` and tests to pass. `after` is None where a test cannot be decided."""

    year: int
    calendar_year: int | None
    floor: float
    srt_irb: Verdict | None
    srt_sa: Verdict | None
    before: Requirement | None
    after: Requirement | None
    capital_relief: float | None


def floor_years(deal: Deal, own: Holding, basis: Basis) -> list[FloorYear]:
    """`own` is what the bank holds on its own approaches."""
    return [_floor_year(deal, own, year, basis) for year in deal.scenario.years]


def _floor_year(deal: Deal, own: Holding, year: int, basis: Basis) -> FloorYear:
    scenario, amount = deal.scenario, deal.pool.amount
    floor = scenario["output_floor.percentages"][year - 1]

    def requirement(own_rwa: float, standardised_rwa: float) -> Requirement:
        rwa = amount * float(evaluate(binding_total(scenario, year, own_rwa, floor * standardised_rwa)))
        return Requirement(amount * own_rwa, amount * standardised_rwa, rwa, deal.ratio * rwa)

    standardised = hold(deal, basis, year)
    held = requirement(own.rwa, standardised.rwa)
    if not deal.is_originator:
        return FloorYear(year, scenario.calendar_year(year), floor, None, None, None, held, None)
    before = requirement(own.pool_rwa, standardised.pool_rwa)
    srt_own = assess(deal, own, basis).verdict
    srt_sa = assess(deal, standardised, basis).verdict if scenario["srt.under_sa"] else srt_own
    after = before if "fail" in (srt_own, srt_sa) else held if srt_own == srt_sa == "pass" else None
    relief = None if after is None else before.capital - after.capital
    srt_irb = srt_own if deal.pool.irb_parts else "not applicable"
    return FloorYear(year, scenario.calendar_year(year), floor, srt_irb, srt_sa, before, after, relief)


def attachment_keeping_srt(deal: Deal, *, under_floor: bool) -> float | None:
    """The senior attachment, to a basis point, at which risk transfer is just kept. None if no higher one gains it.

    The search runs from the present attachment: down if the deal passes, up if it fails. The tranche below the senior
    stretches to meet it and every retained share stays. Both tranches lose their ratings, which would not carry over.
    """
    years = deal.scenario.years if under_floor and deal.scenario["srt.under_sa"] else range(0)
    # Years differ only in their reliefs, so one of each kind is enough.
    kinds = {(deal.scenario.relief_applies("sec_sa", year), deal.pool.floor_risk_weight(year)): year for year in years}

    def passes(points: int) -> bool:
        moved, basis = _attached_at(deal, points / BASIS_POINTS), Basis()
        return all(assess(moved, hold(moved, basis, year), basis).verdict == "pass" for year in (None, *kinds.values()))

    lowest = round(deal.tranches[1].attachment * BASIS_POINTS) + 1
    start = min(max(round(deal.tranches[0].attachment * BASIS_POINTS), lowest), BASIS_POINTS - 1)
    if passes(start):
        edge = _last_before_change(passes, start, lowest)
        return edge / BASIS_POINTS
    edge = _last_before_change(lambda points: not passes(points), start, BASIS_POINTS - 1) + 1
    return edge / BASIS_POINTS if edge < BASIS_POINTS else None


def _attached_at(deal: Deal, point: float) -> Deal:
    senior, below, *others = deal.tranches
    moved = (
        replace(senior, attachment=point, credit_quality=None),
        replace(below, detachment=point, credit_quality=None),
    )
    return replace(deal, tranches=(*moved, *others))


def _last_before_change(holds: Callable[[int], bool], start: int, end: int) -> int:
    """Walks from `start`, where `holds` is true, towards `end`: in growing strides, then by halving."""
    last, stride = start, 10.0
    while last != end:
        beyond = min(last + int(stride), end) if end > start else max(last - int(stride), end)
        if not holds(beyond):
            while abs(beyond - last) > 1:
                middle = (last + beyond) // 2
                last, beyond = (middle, beyond) if holds(middle) else (last, middle)
            break
        last, stride = beyond, stride * _STRIDE_GROWTH
    return last
