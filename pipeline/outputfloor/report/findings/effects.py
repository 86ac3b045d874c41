"""Whether the floor works for or against securitising."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import isnan, nan
from typing import Literal, NamedTuple

from outputfloor.report.figures import Portfolio, Record
from outputfloor.report.findings.naming import group_deals, name_deals
from outputfloor.report.findings.ranges import Tally
from outputfloor.typesetting.formats import WHOLE_PERCENT
from outputfloor.typesetting.tables import Cell

Outcome = Literal["worse", "better", "level", "untouched", "unknown"]


@dataclass(frozen=True)
class Effect:
    """How much the final floor adds to the capital on a pool, and to that on all the tranches made of it."""

    deal: Portfolio
    pool_rise: Cell
    securitisation_rise: Cell

    @property
    def outcome(self) -> Outcome:
        return outcome_of(self.pool_rise.value, self.securitisation_rise.value)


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


def effect(deal: Portfolio, year: int | None = None) -> Effect:
    """In the headline year, unless another is given. Each rise is named for the ratio that it is the excess of.

    Both sides are taken over the same lenders, though one that prints no PD is in the pool's average alone.
    """

    def rise(metric: str) -> Cell:
        ratio = deal.in_year(metric, year) if year else deal[metric]
        return replace(ratio, value=nan if ratio.missing else _rise(ratio.value), format=WHOLE_PERCENT)

    pool_ratio = "securitised_pool_ratio" if deal.is_uneven else "pool_ratio"
    return Effect(deal, rise(pool_ratio), rise("securitisation_ratio"))


def _rise(ratio: float) -> float:
    return ratio if isnan(ratio) else max(ratio - 1, 0.0)


def outcomes(deals: Iterable[Portfolio]) -> dict[str, list[str]]:
    return group_deals(deals, lambda deal: effect(deal).outcome)


class Outlook(NamedTuple):
    """The deals with each outcome in the headline year, and those that have another by the schedule's last year.

    `without_transfer` are those that the floor favours, though no lender's deal transfers risk.
    """

    headline: dict[str, list[str]]
    later: dict[str, list[str]]
    last_year: str
    without_transfer: list[str]


def outlook(deals: Sequence[Portfolio]) -> Outlook:
    figures = deals[0].figures
    last = figures.scenario.years[-1]
    running_on = deals if last > figures.scenario.headline_year else []
    changed = [deal for deal in running_on if effect(deal, last).outcome not in (effect(deal).outcome, "unknown")]
    return Outlook(
        outcomes(deals),
        group_deals(changed, lambda deal: effect(deal, last).outcome),
        figures.year_name(last),
        name_deals(deal for deal in deals if effect(deal).outcome == "better" and deal.number("srt_passes") == 0),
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
