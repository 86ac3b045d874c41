"""The tables of averages that the general chapters show for all deals, and an asset class's chapter for its own."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from outputfloor.report.figures import FLOOR_BINDS, IRB_BINDS, Figures, Portfolio, metric_format
from outputfloor.report.findings import name_deals
from outputfloor.report.names import DEALS
from outputfloor.study.switching import SIDES
from outputfloor.typesetting.formats import MULTIPLE, PERCENT, Format, short_percent
from outputfloor.typesetting.tables import Cell, Column, Table
from outputfloor.wording import listing

# The heading of each metric's column, under the heading of its group.
Heads = Mapping[str, Mapping[str, str]]

SIMPLE_MEANS = "Simple means over lenders."
NEGATIVE_RELIEF = "Capital relief is negative where the floored senior tranche needs more than the floored pool."
GRID_KEY = (
    "Each figure is the floored standardised risk weight over the IRB one; an average divides one mean by the other. "
    f"{IRB_BINDS} IRB binds. {FLOOR_BINDS} The floor binds."
)

_SRT: Heads = {
    "Pool risk weight": {"pool_rw_irb": "IRB", "pool_rw_sa": "SA"},
    "Senior attaches at": {
        "irb_attachment": "Share of pool",
        "irb_attachment_x_irb_capital": "× IRB capital",
        "irb_attachment_x_sa_capital": "× SA capital",
    },
    "Senior risk weight": {
        "senior_rw_irb": "SEC-IRBA",
        "senior_rw_sa": "SEC-SA",
        "senior_rw_floored": "Floored SEC-SA",
    },
    "Senior's share of pool RWA": {"retained_irb": "IRB", "retained_sa": "SA"},
}


def uneven_means(deals: Sequence[Portfolio], with_ratio: bool = False) -> list[str]:
    """A note wherever the pool's means take in lenders that the tranches' do not, `with_ratio` the like for like."""
    groups: dict[tuple[str, float, float], list[Portfolio]] = defaultdict(list)
    for deal in deals:
        if deal.is_uneven and deal.number("securitised_lenders"):
            groups[deal.loans, deal.number("lenders"), deal.number("securitised_lenders")].append(deal)
    notes = []
    for (_, lenders, modelled), own in groups.items():
        notes.append(
            f"For {listing(name_deals(own))}, the pool's risk weights are means over {lenders:.0f} lenders, "
            f"and the other figures over the {modelled:.0f} whose deals can be modelled."
        )
        if with_ratio:
            year = own[0].figures.year_name(own[0].figures.scenario.headline_year)
            ratios = listing(f"{MULTIPLE(deal.number('securitised_pool_ratio'))} ({deal.deal})" for deal in own)
            notes.append(f"Over the latter, the pool's ratio in {year} is {ratios}.")
    return notes


def metric_columns(layout: Heads) -> list[Column]:
    return [
        Column(head, metric_format(metric), group) for group, heads in layout.items() for metric, head in heads.items()
    ]


def metric_cells(portfolio: Portfolio, layout: Heads) -> list[Cell]:
    return [portfolio[metric] for heads in layout.values() for metric in heads]


def deal_table(
    key: str,
    title: str,
    deals: Sequence[Portfolio],
    layout: Heads,
    notes: Sequence[str] = (SIMPLE_MEANS,),
    one_class: bool = False,
) -> Table:
    """A row for each deal. In the chapter of `one_class`, a row need only say which kind of deal it is."""
    columns = metric_columns(layout)
    rows = [[DEALS[deal.view] if one_class else deal.title, *metric_cells(deal, layout)] for deal in deals]
    first = Column("Deal", width=len(columns) * (0.12 if one_class else 0.25))
    shows_pool = any(metric.startswith("pool_") for heads in layout.values() for metric in heads)
    return Table(key, title, [first, *columns], rows, [*notes, *uneven_means(deals if shows_pool else [])])


def srt_table(key: str, title: str, deals: Sequence[Portfolio], one_class: bool = False) -> Table:
    notes = [
        SIMPLE_MEANS,
        "A mean of ratios is not the ratio of the means beside it.",
        "The senior tranche is structured under SEC-IRBA, then weighted under both approaches.",
        "Capital is that on the pool, without expected loss.",
    ]
    return deal_table(key, title, deals, _SRT, notes, one_class)


def year_columns(figures: Figures, shown: Format, group: str, with_floor: bool = False) -> list[Column]:
    return [
        Column(figures.year_title(year) + (f"\n{short_percent(figures.floor(year))}" * with_floor), shown, group)
        for year in figures.table_years
    ]


def weights_table(key: str, title: str, rows: Sequence[tuple[str, Portfolio, str]]) -> Table:
    """Each row is a name, a deal and a side: its IRB weight, the floor on it year by year, and its SA weight."""
    figures = rows[0][1].figures
    years = year_columns(figures, PERCENT, "Floor percentage × standardised weight", with_floor=True)
    columns = [Column("", width=3.1), Column("IRB", PERCENT), *years, Column("SA", PERCENT)]
    body = [[name, *_weights(deal, side)] for name, deal, side in rows]
    notes = [SIMPLE_MEANS, f"{FLOOR_BINDS} The floor is above the IRB weight, and binds."]
    notes += uneven_means([deal for _, deal, side in rows if side == "pool"])
    if any(len({PERCENT(w) for w in deal.path(f"{SIDES[side]}_sa")}) > 1 for _, deal, side in rows):
        year = figures.year_name(figures.scenario.headline_year)
        notes.append(f"The standardised weight changes as transitional relief ends; the last column is for {year}.")
    return Table(key, title, columns, body, notes)


def _weights(deal: Portfolio, side: str) -> list[Any]:
    prefix = SIDES[side]

    def floored(year: int) -> Cell:
        cell = deal.in_year(f"{prefix}_floored", year)
        binds = deal.grid_cell(side, year).symbol == FLOOR_BINDS
        return replace(cell, tone="bad", symbol=FLOOR_BINDS) if binds else cell

    return [deal[f"{prefix}_irb"], *map(floored, deal.figures.table_years), deal[f"{prefix}_sa"]]
