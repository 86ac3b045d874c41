"""Whether the floor works for or against securitising."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isnan, nan
from typing import Literal, NamedTuple

from outputfloor.report.figures import Portfolio, Record
from outputfloor.report.findings.naming import group_deals
from outputfloor.report.findings.ranges import Tally
from outputfloor.typesetting.formats import WHOLE_PERCENT

Outcome = Literal["worse", "better", "level", "untouched", "unknown"]


@dataclass(frozen=True)
class Effect:
    """How much the final floor adds to the capital on a pool, and to that on all the tranches made of it."""

    deal: Portfolio
    pool_rise: float
    securitisation_rise: float
    same_lenders: bool

    @property
    def outcome(self) -> Outcome:
        return outcome_of(self.pool_rise, self.securitisation_rise)


def outcome_of(pool_rise: float, securitisation_rise: float) -> Outcome:
    """For securitising. Two rises that print alike are level, so that no sentence contradicts its own figures."""
    if isnan(pool_rise) or isnan(securitisation_rise):
        return "unknown"
    if pool_rise == securitisation_rise == 0:
        return "untouched"
    if WHOLE_PERCENT(pool_rise) == WHOLE_PERCENT(securitisation_rise):
        return "level"
    return "worse" if securitisation_rise > pool_rise else "better"


def rises(average: Record) -> tuple[float, float]:
    """What the final floor adds to the pool and to its tranches, from a row of averages or of sensitivity cases."""
    return _rise(average["securitised_pool_ratio"]), _rise(average["securitisation_ratio"])


def effect(deal: Portfolio) -> Effect:
    """Both sides are taken over the same lenders, though one that prints no PD is in the pool's average alone."""
    same_lenders = not deal.number("securitised_lenders") < deal.number("lenders")
    pool_ratio = deal.number("pool_ratio" if same_lenders else "securitised_pool_ratio")
    return Effect(deal, _rise(pool_ratio), _rise(deal.number("securitisation_ratio")), same_lenders)


def last_effect(deal: Portfolio) -> Effect:
    """The same in the schedule's last year, by when any transitional relief has ended."""
    year = deal.figures.scenario.years[-1]
    both = [one.years[year] for one in deal.members if not one.in_year("securitisation_ratio", year).missing]
    if not both:
        return Effect(deal, nan, nan, same_lenders=True)
    pool, tranches = (
        sum(record[f"{weight}_floored"] for record in both) / sum(record[f"{weight}_irb"] for record in both)
        for weight in ("pool_rw", "sec_rw")
    )
    return Effect(deal, _rise(pool), _rise(tranches), same_lenders=len(both) == len(deal.members))


def _rise(ratio: float) -> float:
    return ratio if isnan(ratio) else max(ratio - 1, 0.0)


def outcomes(deals: Iterable[Portfolio]) -> dict[str, list[str]]:
    return group_deals(deals, lambda deal: effect(deal).outcome)


class Outlook(NamedTuple):
    """The deals with each outcome in the headline year, and those that have another by the schedule's last year."""

    headline: dict[str, list[str]]
    later: dict[str, list[str]]
    last_year: str


def outlook(deals: Sequence[Portfolio]) -> Outlook:
    figures = deals[0].figures
    last = figures.scenario.years[-1]
    running_on = deals if last > figures.scenario.headline_year else []
    changed = [deal for deal in running_on if last_effect(deal).outcome not in (effect(deal).outcome, "unknown")]
    return Outlook(
        outcomes(deals),
        group_deals(changed, lambda deal: last_effect(deal).outcome),
        figures.year_name(last),
    )


def agreement(deals: Iterable[Portfolio]) -> Tally:
    """How many lenders' deals have the outcome of their average."""
    pairs = [
        (effect(lender).outcome, average)
        for deal in deals
        for average in [effect(deal).outcome]
        for lender in deal.members
    ]
    known = [own == average for own, average in pairs if own != "unknown"]
    return Tally(sum(known), len(known))
