"""What a reader must know of a deal's inputs before trusting its figures."""

from collections.abc import Iterator

from outputfloor.deals.deal import Deal
from outputfloor.deals.rulebook import is_entitled, is_too_concentrated


def cautions(deal: Deal) -> Iterator[str]:
    given = deal.settings.pool
    if deal.is_originator and deal.non_performing and "credit_risk_adjustments" not in given.model_fields_set:
        yield (
            "The pool unsecuritised is weighed at its nominal amount, which overstates the capital freed if the loans "
            "are provided for. Give pool.credit_risk_adjustments."
        )
    if given.pd_leaves_out_defaults:
        yield (
            "pool.pd is below pool.w, so it does not count the delinquent loans at 100%. If they are IRB loans in "
            "default, K_IRB and lifetime expected loss are too low."
        )
    relieved = any(deal.scenario.relief_applies(relief, 1) for relief in ("corporate", "mortgage"))
    if relieved and deal.pool.irb_parts and not deal.pool.floor_risk_weights:
        yield (
            "The pool keeps one standardised weight in every year. If its loans earn the transitional relief for "
            "unrated corporates or mortgages, give pool.floor_risk_weights."
        )
    if deal.scenario["resilient.test"] != "none" and not deal.settings.resecuritisation:
        yield from _of_resilience(deal)


def _of_resilience(deal: Deal) -> Iterator[str]:
    if not is_entitled(deal, resilient_stc=False):
        unless = ", unless the tranche is STS and resilient" if deal.scenario["resilient.stc_for_all"] else ""
        yield f"As {deal.settings.role}, the bank gets neither the resilient floor nor a senior p of its own{unless}."
    if not is_entitled(deal, resilient_stc=deal.tranches[0].stc):
        return
    if is_too_concentrated(deal):
        yield f"The largest obligor is {deal.pool.largest_obligor:.2%} of the pool, too much for the resilient floor."
    elif deal.pool.n is None:
        yield "Without pool.n the pool cannot show that it is granular, so the senior is not given the resilient floor."
    else:
        yield "Of the tests for the resilient floor, those on amortisation and collateral are taken as met."
