"""Who transfers risk, what that frees, and how a new deal would differ."""

from collections.abc import Iterable, Sequence
from math import nan
from statistics import fmean
from typing import NamedTuple

from outputfloor.report.figures import Portfolio
from outputfloor.report.findings.naming import group_deals
from outputfloor.report.findings.ranges import Tally


class Passes(NamedTuple):
    """Of the deals `tested` for risk transfer, how many pass under IRB, under SA, and under both.

    `irb_only` tallies the passes of the other deals, which have no standardised verdict.
    `later` is the schedule's last year and how many then pass both, if that number is another.
    """

    tested: int
    irb: int
    sa: int
    both: int
    irb_only: Tally
    later: tuple[str, int] | None

    @property
    def lost(self) -> int:
        return self.irb - self.both


def passes(deals: Sequence[Portfolio]) -> Passes:
    def passing(lenders: list[Portfolio], verdict: str) -> int:
        return sum(lender[verdict].value == "pass" for lender in lenders)

    judged = [lender for deal in deals for lender in deal.members if lender.has("srt_irb")]
    tested = [lender for lender in judged if lender.has("srt_sa")]
    others = [lender for lender in judged if not lender.has("srt_sa")]
    irb_only = Tally(passing(others, "srt_irb"), len(others))
    figures, both = deals[0].figures, passing(tested, "srt")
    last = figures.scenario.years[-1]
    at_last = sum(lender.in_year("srt", last).value == "pass" for lender in tested)
    later = (figures.year_name(last), at_last) if at_last != both else None
    return Passes(len(tested), passing(tested, "srt_irb"), passing(tested, "srt_sa"), both, irb_only, later)


def irb_pass_rate(deal: Portfolio) -> float:
    """The share of lenders whose deal transfers risk before the floor."""
    verdicts = [lender["srt_irb"].value == "pass" for lender in deal.members if lender.has("srt_irb")]
    return fmean(verdicts) if verdicts else nan


def has_market(deal: Portfolio) -> bool:
    """Whether the typical lender's deal transfers risk today. If not, a change in its structure means little."""
    return irb_pass_rate(deal) >= 0.5


def thickening(deals: Iterable[Portfolio]) -> tuple[float, float] | None:
    """The least and the most that SEC-SA multiplies the placed part by, among the deals that transfer risk."""
    multiples = [
        1 + deal.number("attachment_growth") for deal in deals if has_market(deal) and deal.has("attachment_growth")
    ]
    return (min(multiples), max(multiples)) if multiples else None


def relief_moves(deals: Iterable[Portfolio]) -> dict[str, list[str]]:
    """Whether capital relief at the final floor is "lower" than before it, "higher", the "same", or "none" at all."""

    def move(deal: Portfolio) -> str:
        before, after = deal["capital_relief_irb"], deal["capital_relief"]
        if before.missing or after.missing:
            return "unknown"
        if before.plain == after.plain:
            return "same" if before.value else "none"
        return "lower" if after.value < before.value else "higher"

    return group_deals(deals, move)
