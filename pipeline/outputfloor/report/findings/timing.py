"""When the floor first binds, and on whom."""

from collections import defaultdict
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from outputfloor.report.figures import Figures, Portfolio
from outputfloor.report.findings.naming import group_deals
from outputfloor.report.findings.ranges import Tally
from outputfloor.study.switching import SIDES


class Switches(NamedTuple):
    """The loans on which the floor first binds in each year, the earliest first, and those on which it never does."""

    by_year: list[tuple[str, list[str]]]
    never: list[str]


def switches(figures: Figures, view: str, side: str) -> Switches:
    years: dict[int, list[str]] = defaultdict(list)
    never = []
    for deal in (figures.average(asset_class, view) for asset_class in figures.asset_classes):
        loans = deal.loans + " (a close call)" * deal.flag(f"{side}_switch_close")
        if deal.has(f"{side}_switch_year"):
            years[int(deal.number(f"{side}_switch_year"))].append(loans)
        elif deal.never_switches(side):
            never.append(loans)
    return Switches([(figures.year_name(year), years[year]) for year in sorted(years)], never)


def first_to_bind(deals: Iterable[Portfolio]) -> dict[str, list[str]]:
    """Whether the floor first reaches the "pool", the "securitisation", or both "together"."""

    def first(deal: Portfolio) -> str:
        pool, tranches = (
            deal.number(f"{side}_switch_year") if deal.has(f"{side}_switch_year") else inf for side in SIDES
        )
        if pool == tranches == inf or any(deal[f"{side}_switch_year"].missing for side in SIDES):
            return "neither"
        return "together" if pool == tranches else "pool" if pool < tranches else "securitisation"

    return group_deals(deals, first)


def floored_lenders(deal: Portfolio, side: str) -> Tally:
    """On how many lenders' pools, or securitisations, the floor binds at its final level."""
    ratios = [lender.number(f"{side}_ratio") for lender in deal.members if lender.has(f"{side}_ratio")]
    return Tally(sum(ratio > 1 for ratio in ratios), len(ratios))
