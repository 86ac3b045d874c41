"""A tranche's risk weight under each approach, before any cap."""

from dataclasses import dataclass, replace
from math import isnan, nan
from typing import Any, Literal

from outputfloor.capital.erba import erba_risk_weight
from outputfloor.deals.basis import TOLERANCE, Basis
from outputfloor.deals.deal import Deal, Tranche
from outputfloor.deals.pool import IrbPart, Standardised
from outputfloor.deals.rulebook import for_resecuritisation, for_tranches, is_entitled, with_irba_p, without_privileges
from outputfloor.rules.ratings import erba_provisions, erba_tables
from outputfloor.scenarios import Scenario, TrancheWeights, tranche_weights
from outputfloor.scenarios.securitisation import FormulaApproach

Approach = Literal["sec-irba", "sec-sa", "sec-erba"]
APPROACHES: tuple[Approach, ...] = ("sec-irba", "sec-sa", "sec-erba")


@dataclass(frozen=True)
class Weight:
    """`k` and `p` are as they entered the formula, if there is one."""

    risk_weight: float
    k: float | None = None
    p: float | None = None


def obstacle(deal: Deal, tranche: Tranche, approach: Approach, basis: Basis) -> str | None:
    """Why the approach cannot weigh the tranche, if it cannot."""
    if approach == "sec-sa":
        return None
    if deal.settings.resecuritisation:
        return "a re-securitisation takes SEC-SA alone"
    if approach == "sec-erba":
        return None if tranche.credit_quality else "the tranche is unrated"
    if not deal.pool.irb_parts:
        return "the pool has no K_IRB"
    if deal.pool.irb_share < (least := basis.use("least_irb_share").value) - TOLERANCE:
        return f"K_IRB covers {deal.pool.irb_share:.2%} of the pool, less than {least:.0%}"
    if deal.non_performing and not deal.settings.pool.own_lgd:
        return "the pool is non-performing and the bank does not estimate its own LGDs"
    return None


def weigh(deal: Deal, tranche: Tranche, approach: Approach, basis: Basis, floor_year: int | None = None) -> Weight:
    """`floor_year` asks for the weight in the output floor's standardised total of that year."""
    if approach == "sec-erba":
        return _erba(tranche, basis)
    weight = _irba(deal, tranche, basis) if approach == "sec-irba" else _sa(deal, tranche, basis, floor_year)
    if not deal.non_performing:
        return weight
    basis.use("npe_share")
    floor = basis.use("npe_floor").value
    if tranche.senior and deal.qualifying_npe:
        basis.use("npe_qualifying_discount")
        return replace(weight, risk_weight=basis.use("npe_senior_weight").value)
    return replace(weight, risk_weight=max(weight.risk_weight, floor))


def _erba(tranche: Tranche, basis: Basis) -> Weight:
    rating = tranche.credit_quality
    if rating is None:
        raise ValueError(f"tranche {tranche.name} is unrated")
    basis.add(erba_provisions(rating, tranche.senior))
    terms = (tranche.senior, tranche.stc, tranche.maturity, tranche.thickness)
    return Weight(float(erba_risk_weight(erba_tables(), rating.step, rating.short_term, *terms)))


def _irba(deal: Deal, tranche: Tranche, basis: Basis) -> Weight:
    pool, scenario = deal.pool, for_tranches(deal)

    def alone(part: IrbPart, under: Scenario, k: float, n: float | None) -> Weight:
        terms = {"retail": part.retail, "lgd": part.lgd, "n": n or nan, "pool_risk_weight": pool.risk_weight}
        return _by_formula(deal, under, "sec_irba", tranche, k, **terms)

    own = [alone(part, scenario, part.k_irb, part.n) for part in pool.irb_parts]
    if len(own) == 1 and pool.non_irb is None:
        return own[0]
    k = sum(part.share * part.k_irb for part in pool.irb_parts)
    if pool.non_irb:
        k += (1 - pool.irb_share) * _non_irb_capital(deal, pool.non_irb, basis)
    if len(own) > 1:
        basis.use("split_pool_p")
    p = sum(part.share * (weight.p or 0) for part, weight in zip(pool.irb_parts, own, strict=True)) / pool.irb_share
    return alone(pool.irb_parts[0], with_irba_p(scenario, p), k, pool.n)


def _non_irb_capital(deal: Deal, loans: Standardised, basis: Basis) -> float:
    basis.use("mixed_pool")
    basis.use("mixed_pool_p")
    if not deal.settings.esas.mixed_pool_k_a:
        return deal.ratio * loans.risk_weight
    basis.use("mixed_pool_k_a")
    unscaled = deal.scenario.with_values({"sec_sa.scaling_factor": 1})
    k_sa = deal.ratio * _k_sa_weight(deal, loans, basis)
    return float(tranche_weights(unscaled, "sec_sa", 0, 1, k_sa, w=loans.w, unknown_share=loans.unknown_share).k)


def _sa(deal: Deal, tranche: Tranche, basis: Basis, floor_year: int | None) -> Weight:
    pool, loans = deal.pool, deal.pool.standardised
    weight = _k_sa_weight(deal, loans, basis)
    if floor_year and loans.risk_weight and deal.scenario["transitional.relief_in_k_sa"]:
        weight *= pool.floor_risk_weight(floor_year) / loans.risk_weight
    if loans.unknown_share:
        basis.use("unknown_status")
    scenario = for_resecuritisation(deal, basis) if deal.settings.resecuritisation else for_tranches(deal)
    return _by_formula(
        deal, scenario, "sec_sa", tranche, deal.ratio * weight, w=loans.w, unknown_share=loans.unknown_share,
        retail=bool(pool.retail), n=pool.n or nan, lgd=nan if pool.prescribed_lgd is None else pool.prescribed_lgd,
        floor_year=floor_year,
    )  # fmt: skip


def _k_sa_weight(deal: Deal, loans: Standardised, basis: Basis) -> float:
    if deal.settings.esas.performing_k_sa and loans.performing_risk_weight is not None:
        basis.use("performing_k_sa")
        return loans.performing_risk_weight
    return loans.known_risk_weight


def _by_formula(
    deal: Deal, scenario: Scenario, approach: FormulaApproach, tranche: Tranche, k: float, **pool: Any
) -> Weight:
    def under(rules: Scenario) -> TrancheWeights:
        return tranche_weights(
            rules, approach, tranche.attachment, tranche.detachment, k,
            senior=tranche.senior, stc=tranche.stc, maturity=tranche.maturity, **pool,
        )  # fmt: skip

    found = under(scenario)
    if not is_entitled(deal, resilient_stc=tranche.stc and bool(found.resilient == 1)):
        found = under(without_privileges(scenario))
    return Weight(float(found.risk_weight), float(found.k), None if isnan(found.p) else float(found.p))
