"""One deal, analysed whole, as plain data: what `--json` prints, and what the terminal and the note are made from."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from outputfloor.deals.basis import Basis
from outputfloor.deals.cautions import cautions
from outputfloor.deals.deal import Deal, load_deal
from outputfloor.deals.floor_years import FloorYear, attachment_keeping_srt, floor_years
from outputfloor.deals.hierarchy import choose
from outputfloor.deals.holding import Holding, Position, hold
from outputfloor.deals.liquidity import level_2b
from outputfloor.deals.risk_transfer import assess, deciding_tests, lifetime_expected_loss
from outputfloor.deals.weights import APPROACHES, obstacle

Analysis = dict[str, Any]

FORMAT = 1


def analyse_deal(path: Path, scenario: str | Path | None = None) -> Analysis:
    basis = Basis()
    deal = load_deal(path, basis, scenario)
    settings, own = deal.settings, hold(deal, basis)
    standardised = hold(deal, basis, deal.scenario.headline_year)
    modelled = bool(deal.pool.irb_parts)
    years = floor_years(deal, own, basis)
    return {
        "format": FORMAT,
        **settings.model_dump(include={"name", "currency", "fictional", "role", "hierarchy", "stc", "synthetic"}),
        "resecuritisation": settings.resecuritisation,
        "esas": settings.esas.model_dump(),
        "scenario": {
            "name": deal.scenario.name,
            "title": deal.scenario.title,
            "labels": list(deal.scenario.labels),
            "headline_year": deal.scenario.headline_year,
        },
        "pool": _pool(deal, basis),
        "tranches": [_tranche(deal, position, basis) for position in own.positions],
        "holding": {"irb": _holding(deal, own) if modelled else None, "sa": _holding(deal, standardised)},
        "liquidity_level_2b": asdict(level_2b(deal, basis)),
        "srt": _risk_transfer(deal, own, years, basis) if deal.is_originator else None,
        "years": [asdict(year) for year in years],
        "warnings": [*basis.warnings, *cautions(deal)],
        "rules": [
            {"text": rule.text, "source": rule.source, "mark": rule.mark, "caveat": rule.caveat}
            for rule in basis.provisions
        ],
    }


def _pool(deal: Deal, basis: Basis) -> dict[str, Any]:
    pool, loans = deal.pool, deal.pool.standardised

    def of_irb_loans(rate: str) -> float:
        return sum(part.share * getattr(part, rate) for part in pool.irb_parts) / pool.irb_share

    irb = {"risk_weight_irb": "risk_weight", "expected_loss": "expected_loss", "k_irb": "k_irb", "lgd": "lgd"}
    given = deal.settings.pool
    derives_loss = deal.is_originator and given.lifetime_expected_loss is None and bool(pool.irb_parts)
    return {
        "origin": pool.origin,
        "amount": pool.amount,
        "irb_share": pool.irb_share,
        **{name: of_irb_loans(rate) if pool.irb_parts else None for name, rate in irb.items()},
        "n": pool.n,
        "irb_parts": [asdict(part) for part in pool.irb_parts],
        "risk_weight_sa": loans.risk_weight,
        "k_sa": deal.ratio * loans.risk_weight,
        "w": loans.w,
        "unknown_share": loans.unknown_share,
        "non_performing": deal.non_performing,
        "credit_risk_adjustments": given.credit_risk_adjustments,
        "purchase_discount": given.purchase_discount,
        "average_life": deal.pool_life if derives_loss else given.average_life,
        "lifetime_expected_loss": lifetime_expected_loss(deal, basis) if deal.is_originator else None,
    }


def _tranche(deal: Deal, position: Position, basis: Basis) -> dict[str, Any]:
    tranche = position.tranche
    return {
        **{key: value for key, value in asdict(tranche).items() if key != "credit_quality"},
        "amount": deal.pool.amount * tranche.thickness,
        "approaches": {approach: asdict(weight) for approach, weight in position.weights.items()},
        "unavailable": {
            approach: reason for approach in APPROACHES if (reason := obstacle(deal, tranche, approach, basis))
        },
        "basel": asdict(choose("basel", deal, tranche, position.weights, basis)),
        "crr": asdict(choose("crr", deal, tranche, position.weights, basis)),
        "approach": position.approach,
        "risk_weight": position.risk_weight,
        "retained_rwa": deal.pool.amount * position.rwa,
    }


def _holding(deal: Deal, holding: Holding) -> dict[str, Any]:
    def capital(rwa: float | None) -> float | None:
        return None if rwa is None else deal.ratio * deal.pool.amount * rwa

    senior = holding.positions[0]
    return {
        "positions": [
            {"name": held.tranche.name, "approach": held.approach, "risk_weight": held.risk_weight}
            | {"p": held.weights[held.approach].p, "capital": capital(held.rwa)}
            for held in holding.positions
        ],
        "senior_cap": holding.senior_cap,
        "senior_cap_binds": senior.risk_weight < senior.weights[senior.approach].risk_weight,
        "pool_capital": capital(holding.pool_rwa),
        "positions_capital": capital(holding.positions_rwa),
        "credit_risk_adjustment": capital(holding.adjustment),
        "overall_cap": capital(holding.overall_cap),
        "carve_out_cap": capital(holding.carve_out_cap),
        "capital": capital(holding.rwa),
    }


def _risk_transfer(deal: Deal, own: Holding, years: list[FloorYear], basis: Basis) -> dict[str, Any]:
    """Under the standardised approach it is shown for the headline year, unless only others fail."""
    modelled = bool(deal.pool.irb_parts)
    failing = [year.year for year in years if year.srt_sa == "fail"]
    shown = failing[0] if failing and deal.scenario.headline_year not in failing else deal.scenario.headline_year
    return {
        "deciding_tests": list(deciding_tests(deal)),
        "needed_under_sa": deal.scenario["srt.under_sa"] or not modelled,
        "irb": asdict(assess(deal, own, basis)) if modelled else None,
        "sa": asdict(assess(deal, hold(deal, basis, shown), basis)),
        "sa_year": shown,
        "senior_attachment_without_floor": attachment_keeping_srt(deal, under_floor=False),
        "senior_attachment_in_every_year": attachment_keeping_srt(deal, under_floor=True),
    }
