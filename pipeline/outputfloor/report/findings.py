"""What the results say: directions, ranges, counts and years, for the templates to put into words."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import inf, isnan, nan
from statistics import fmean
from typing import Literal, NamedTuple

from outputfloor.portfolios import SECURITISED_VIEWS
from outputfloor.report.figures import SIDES, Figures, Portfolio, Record
from outputfloor.report.formats import WHOLE_PERCENT
from outputfloor.report.names import CLASS_NOUNS, DEAL_NOUNS
from outputfloor.report.tables import Cell

Outcome = Literal["worse", "better", "level", "untouched", "unknown"]


@dataclass(frozen=True)
class Race:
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


def race(deal: Portfolio) -> Race:
    """Both sides are taken over the same lenders, though one that prints no PD is in the pool's average alone."""
    same_lenders = not deal.number("securitised_lenders") < deal.number("lenders")
    pool_ratio = deal.number("pool_ratio" if same_lenders else "securitised_pool_ratio")
    return Race(deal, _rise(pool_ratio), _rise(deal.number("securitisation_ratio")), same_lenders)


def last_race(deal: Portfolio) -> Race:
    """The same in the schedule's last year, by when any transitional relief has ended."""
    year = deal.figures.scenario.years[-1]
    both = [one.years[year] for one in deal.members if not one.in_year("securitisation_ratio", year).missing]
    if not both:
        return Race(deal, nan, nan, same_lenders=True)
    pool, tranches = (
        sum(record[f"{weight}_floored"] for record in both) / sum(record[f"{weight}_irb"] for record in both)
        for weight in ("pool_rw", "sec_rw")
    )
    return Race(deal, _rise(pool), _rise(tranches), same_lenders=len(both) == len(deal.members))


def _rise(ratio: float) -> float:
    return ratio if isnan(ratio) else max(ratio - 1, 0.0)


def name_deals(deals: Iterable[Portfolio]) -> list[str]:
    return name_views((deal.asset_class, deal.view) for deal in deals)


def name_views(views: Iterable[tuple[str, str]]) -> list[str]:
    """An asset class by its name alone where both kinds of deal are meant, and otherwise with the kind."""
    kinds: dict[str, list[str]] = defaultdict(list)
    for asset_class, view in views:
        kinds[CLASS_NOUNS[asset_class]].append(DEAL_NOUNS[view])
    whole = [loans for loans, own in kinds.items() if len(own) == len(SECURITISED_VIEWS)]
    return whole + [f"{own[0]} pools of {loans}" for loans, own in kinds.items() if loans not in whole]


def group_deals(deals: Iterable[Portfolio], finding: Callable[[Portfolio], str]) -> dict[str, list[str]]:
    """The names of the deals that share each finding. A finding that no deal has gives an empty list."""
    groups: dict[str, list[Portfolio]] = defaultdict(list)
    for deal in deals:
        groups[finding(deal)].append(deal)
    return defaultdict(list, {found: name_deals(own) for found, own in groups.items()})


def outcomes(deals: Iterable[Portfolio]) -> dict[str, list[str]]:
    return group_deals(deals, lambda deal: race(deal).outcome)


class Outlook(NamedTuple):
    """The deals with each outcome in the headline year, and those that have another by the schedule's last year."""

    headline: dict[str, list[str]]
    later: dict[str, list[str]]
    last_year: str


def outlook(deals: Sequence[Portfolio]) -> Outlook:
    figures = deals[0].figures
    last = figures.scenario.years[-1]
    running_on = deals if last > figures.scenario.headline_year else []
    changed = [deal for deal in running_on if last_race(deal).outcome not in (race(deal).outcome, "unknown")]
    return Outlook(
        outcomes(deals),
        group_deals(changed, lambda deal: last_race(deal).outcome),
        figures.year_name(last),
    )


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


def partly_modelled(deals: Iterable[Portfolio]) -> list[str]:
    return name_deals(deal for deal in deals if deal.number("securitised_lenders") < deal.number("lenders"))


def gaps(figures: Figures, asset_class: str) -> list[tuple[list[str], str]]:
    """Each of the study's notes on an asset class, with the lenders that it concerns."""
    notes = figures.results.notes
    own = notes[notes["asset_class"] == asset_class]
    return [(list(lenders.unique()), message) for message, lenders in own.groupby("message", sort=False)["lender"]]


class Extremes(NamedTuple):
    low: Portfolio
    high: Portfolio
    metric: str

    @property
    def lowest(self) -> Cell:
        return self.low[self.metric]

    @property
    def highest(self) -> Cell:
        return self.high[self.metric]

    @property
    def differ(self) -> bool:
        return self.lowest.plain != self.highest.plain


def extremes(portfolios: Iterable[Portfolio], metric: str) -> Extremes | None:
    ranked = sorted((one for one in portfolios if one.has(metric)), key=lambda one: one.number(metric))
    return Extremes(ranked[0], ranked[-1], metric) if ranked else None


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


class Tally(NamedTuple):
    part: int
    whole: int


def floored_lenders(deal: Portfolio, side: str) -> Tally:
    """On how many lenders' pools, or securitisations, the floor binds at its final level."""
    ratios = [lender.number(f"{side}_ratio") for lender in deal.members if lender.has(f"{side}_ratio")]
    return Tally(sum(ratio > 1 for ratio in ratios), len(ratios))


def agreement(deals: Iterable[Portfolio]) -> Tally:
    """How many lenders' deals have the outcome of their average."""
    pairs = [
        (race(lender).outcome, average) for deal in deals for average in [race(deal).outcome] for lender in deal.members
    ]
    known = [own == average for own, average in pairs if own != "unknown"]
    return Tally(sum(known), len(known))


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


def attachment_rise(deal: Portfolio) -> float:
    """How much thicker the part below the senior is under SEC-SA, between the two average attachment points."""
    before = deal.number("irb_attachment")
    return deal.number("sa_attachment") / before - 1 if before > 0 else nan


def thickening(deals: Iterable[Portfolio]) -> tuple[float, float] | None:
    """The least and the most that SEC-SA multiplies the placed part by, among the deals that transfer risk."""
    multiples = [1 + rise for deal in deals if has_market(deal) and not isnan(rise := attachment_rise(deal))]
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
