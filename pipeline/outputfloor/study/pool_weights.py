"""A pool's risk weights under a scenario: the standardised one, and the disclosed one after national floors."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from outputfloor.capital.arrays import Floats, floats
from outputfloor.scenarios import BASELINE, Scenario, load_scenario
from outputfloor.scenarios.terms import MISSING, Input, Term, call, choose, known, larger, smaller, total
from outputfloor.study.groups import PERFORMING_BANDS, band_input

_LOOKUP = "weight_at(ltv, limits, weights) is the weight of the first range whose limit is not below ltv"


def irb_weight(scenario: Scenario, asset_class: str) -> Term:
    weight: Term = Input("pool_rw_irb")
    if asset_class != "residential":
        return weight
    split = scenario.rule("mortgage_floor.split_ltv")
    weights: list[Term] = [scenario.rule("mortgage_floor.split_weights", position) for position in (1, 2)]
    floors = {
        "mortgage_floor.pool_countries": scenario.rule("mortgage_floor.pool_weight"),
        "mortgage_floor.ltv_countries": _over_ltvs(scenario, lambda ltv: _split_loan(ltv, [split], weights)),
    }
    for countries, floor in floors.items():
        if scenario[countries]:
            weight = choose(Input(countries), larger(weight, floor), weight)
    return weight


def standardised_weight(scenario: Scenario, asset_class: str, view: str, year: int | None) -> Term:
    """With the transitional reliefs of `year`, or none if it is None. A view without exposure has no weight."""
    if asset_class == "corporate":
        weight = _corporate(scenario, view, year)
    elif asset_class == "sme":
        weight = _sme(scenario)
    elif asset_class == "residential":
        weight = _mortgage(scenario, year)
    else:
        weight = scenario.rule("retail_other.risk_weight")
    if asset_class != "corporate" and _as_in_baseline(scenario, asset_class):
        weight = unless_given("given_rw_sa", weight)
    return choose(known(Input("pool_rw_irb")), unless_given("override_rw_sa", weight), MISSING)


def reliefs_in(scenario: Scenario, year: int) -> tuple[bool, bool, int | None]:
    """Two years for which this is equal have the same standardised side."""
    sec_sa, corporate = (scenario.relief_applies(relief, year) for relief in ("sec_sa", "corporate"))
    return sec_sa, corporate, _mortgage_step(scenario, year)


def unless_given(name: str, otherwise: Term) -> Term:
    return choose(known(Input(name)), Input(name), otherwise)


def _as_in_baseline(scenario: Scenario, asset_class: str) -> bool:
    """A weight published with a pool follows the baseline's rules, and serves only under those."""
    keys = (f"{asset_class}.{name}" for name in ("risk_weight", "method", "supporting_factor"))
    return all(scenario[key] == load_scenario(BASELINE)[key] for key in keys if key in scenario.settings)


def _corporate(scenario: Scenario, view: str, year: int | None) -> Term:
    mapping = f"corporate.{scenario['corporate.mapping']}"
    if mapping == "corporate.flat":
        return scenario.rule("corporate.flat_weight")
    if view == "all":
        return MISSING  # The mappings have no weight for defaulted loans.
    limit = scenario["structure.top_pd_limit"] if view == "top" else 1.0
    eads: list[Term] = [Input(band_input(band.name)) for band in PERFORMING_BANDS if band.upper <= limit]
    by_band = total([ead * scenario.rule(mapping, position) for position, ead in enumerate(eads, start=1)])
    as_published = scenario[mapping] == load_scenario(BASELINE)["corporate.method_1"]
    rated = choose(known(eads[0]), by_band / total(eads), Input("given_rw_sa") if as_published else MISSING)
    if not (scenario.is_active("corporate.unrated_share") and scenario["corporate.unrated_share"]):
        return rated
    unrated_share = scenario.rule("corporate.unrated_share")
    if scenario["corporate.unrated_share"] == 1:
        return unrated_share * _unrated(scenario, eads, year)
    return (1 - unrated_share) * rated + unrated_share * _unrated(scenario, eads, year)


def _unrated(scenario: Scenario, eads: list[Term], year: int | None) -> Term:
    ordinary = scenario.rule("corporate.unrated_weight")
    if scenario.relief_applies("corporate", year):
        low_weight = scenario.rule("transitional.corporate_weight")
    elif scenario["corporate.unrated_low_pd_weight"] is not None:
        low_weight = scenario.rule("corporate.unrated_low_pd_weight")
    else:
        return ordinary
    low_bands = sum(band.upper <= scenario["corporate.low_pd_limit"] for band in PERFORMING_BANDS)
    assumed = scenario["corporate.assumed_low_pd_share"] is not None
    without_bands = scenario.rule("corporate.assumed_low_pd_share") if assumed else MISSING
    low_share = choose(known(eads[0]), total(eads[:low_bands]) / total(eads), without_bands)
    return ordinary - (ordinary - low_weight) * low_share


def _sme(scenario: Scenario) -> Term:
    weight = scenario.rule("sme.risk_weight")
    if not scenario["sme.supporting_factor"]:
        return weight
    small = scenario.rule("sme.small_share")
    return weight * (small * scenario.rule("sme.factors", 1) + (1 - small) * scenario.rule("sme.factors", 2))


def _mortgage(scenario: Scenario, year: int | None) -> Term:
    if scenario["residential.method"] == "flat":
        return scenario.rule("residential.risk_weight")
    if scenario["residential.method"] == "whole_loan":
        table = scenario.rule("residential.ltv_limits"), scenario.rule("residential.ltv_weights")
        return _over_ltvs(scenario, lambda ltv: call(_weight_at, "weight_at", ltv, *table, meaning=_LOOKUP))
    split = scenario.rule("residential.split_ltv")
    below, above = (scenario.rule("residential.split_weights", position) for position in (1, 2))
    ordinary = _over_ltvs(scenario, lambda ltv: _split_loan(ltv, [split], [below, above]))
    if (step := _mortgage_step(scenario, year)) is None:
        return ordinary
    splits: list[Term] = [split, scenario.rule("transitional.mortgage_step_ltv")]
    stepped = scenario.rule("transitional.mortgage_step_weights", step)
    weights: list[Term] = [scenario.rule("transitional.mortgage_weight"), stepped, above]
    share = scenario.rule("transitional.mortgage_share")
    return share * _over_ltvs(scenario, lambda ltv: _split_loan(ltv, splits, weights)) + (1 - share) * ordinary


def _mortgage_step(scenario: Scenario, year: int | None) -> int | None:
    """Which of the relief's yearly weights applies, from 1."""
    if year is None or not scenario.relief_applies("mortgage", year):
        return None
    years_left = scenario["transitional.mortgage_last_year"] - scenario.calendar_year(year)
    return max(len(scenario["transitional.mortgage_step_weights"]) - years_left, 1)


def _over_ltvs(scenario: Scenario, weight_of: Callable[[Term], Term]) -> Term:
    positions = range(1, len(scenario["residential.ltv"]) + 1)
    weights = [weight_of(scenario.rule("residential.ltv", position)) for position in positions]
    if len(weights) == 1:
        return weights[0]
    return total([scenario.rule("residential.ltv_shares", position) * weights[position - 1] for position in positions])


def _split_loan(ltv: Term, splits: list[Term], weights: list[Term]) -> Term:
    """The mean weight of a loan whose parts, cut at shares of the property's value, have weights of their own."""
    ends = [*(smaller(ltv, split) for split in splits), ltv]
    parts = [ends[0], *(end - start for start, end in pairwise(ends))]
    return total([weight * part for weight, part in zip(weights, parts, strict=True)]) / ltv


def _weight_at(ltv: Floats, limits: Floats, weights: Floats) -> Floats:
    return floats(weights[np.searchsorted(limits, ltv)])
