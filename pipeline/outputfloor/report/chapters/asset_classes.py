"""A chapter for each asset class, with every lender's results."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from outputfloor.portfolios import ASSET_CLASS_NOUNS, SECURITISED_VIEWS
from outputfloor.report import findings
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_charts import components, waterfall
from outputfloor.report.exhibits.average_tables import (
    GRID_KEY,
    deal_table,
    srt_table,
    uneven_means,
    weights_table,
    year_columns,
)
from outputfloor.report.exhibits.lender_rows import lender_notes, lender_rows
from outputfloor.report.figures import FAILS, PASSES, Figures, Portfolio, metric_format
from outputfloor.report.names import DEALS, side_title
from outputfloor.report.study import Study
from outputfloor.study.switching import SIDES
from outputfloor.typesetting.charts import Chart
from outputfloor.typesetting.formats import DECIMAL, PERCENT, YEAR, is_missing, short_percent
from outputfloor.typesetting.tables import Cell, Column, Table
from outputfloor.wording import sentence_case

_MOST_YEARS_SIDE_BY_SIDE = 6
_IRB = {
    "Pool": {"pd": "PD", "lgd": "LGD", "pool_rw_irb": "Risk weight", "k_irb": "K"},
    "Parameter p": {"p_senior": "Senior", "p_non_senior": "Non-senior"},
    "Tranches": {"irb_attachment": "Senior attaches", "sec_rw_irb": "Risk weight", "multiplier_irb": "Multiplier"},
}
_SA = {
    "Pool": {"pool_rw_sa": "Risk weight", "k_sa": "K"},
    "Senior attaches at": {"sa_attachment": "Share of pool", "sa_attachment_x_sa_capital": "× SA capital"},
    "Tranches": {"sec_rw_sa": "Risk weight", "multiplier_sa": "Multiplier"},
}
_WATERFALLS = {"irb": "under SEC-IRBA", "sa": "under SEC-SA", "at_k": "with the senior no lower than K"}
_RANGES = ("pool_rw_irb", "pool_rw_sa", "multiplier_irb", "p_senior", "p_non_senior")


def chapters(study: Study) -> list[Chapter]:
    return [
        Chapter(
            name, sentence_case(ASSET_CLASS_NOUNS[name]), "report/chapters/asset_classes.html", _context(study, name)
        )
        for name in study.figures().asset_classes
    ]


def _context(study: Study, name: str) -> dict[str, Any]:
    figures, loans = study.figures(), ASSET_CLASS_NOUNS[name]
    deals = [figures.average(name, view) for view in SECURITISED_VIEWS]
    modelled = any(deal.has("sec_rw_irb") for deal in deals)
    below_k = [deal for deal in deals if deal.number("irb_attachment") < deal.number("k_irb")]
    return {
        "name": name,
        "loans": loans,
        "modelled": modelled,
        "outlook": findings.outlook(deals),
        "gaps": _gaps(figures, name),
        "warned": _warned(study, name),
        "effects": [findings.effect(deal) for deal in deals],
        "deals": [_deal(study, deal) for deal in deals],
        "below_k": below_k,
        "passes": findings.passes(deals),
        "irb_values": deal_table(f"{name}-irb", f"Key values under SEC-IRBA: {loans}", deals, _IRB, one_class=True),
        "sa_values": deal_table(f"{name}-sa", f"Key values under SEC-SA: {loans}", deals, _SA, one_class=True),
        "waterfalls": _waterfalls(deals, ["irb", "sa", *["at_k"] * (bool(below_k) or name == "residential")]),
        "weights": weights_table(
            f"{name}-weights",
            f"Risk weights year by year: {loans}",
            [(side_title(deal.view, side), deal, side) for deal in deals for side in SIDES],
        ),
        "srt": srt_table(f"{name}-srt", f"The senior tranche of an existing deal: {loans}", deals, one_class=True),
        "srt_lenders": _srt_lenders(study, name, deals),
    }


def _gaps(figures: Figures, asset_class: str) -> list[tuple[list[str], str]]:
    """Each of the study's notes on an asset class, with the lenders that it concerns."""
    notes = figures.results.notes
    own = notes[notes["asset_class"] == asset_class]
    return [(list(lenders.unique()), message) for message, lenders in own.groupby("message", sort=False)["lender"]]


def _warned(study: Study, asset_class: str) -> list[str]:
    notes = study.panel.panel_notes
    own = notes[(notes["kind"] == "warning") & (notes["asset_class"] == asset_class)]
    return list(own["lender"].dropna().unique())


def _deal(study: Study, deal: Portfolio) -> dict[str, Any]:
    return {
        "average": deal,
        "ranges": {metric: findings.extremes(deal.members, metric) for metric in _RANGES},
        "floored": {side: findings.floored_lenders(deal, side) for side in SIDES},
        "grids": _grids(study, deal),
    }


def _waterfalls(deals: Sequence[Portfolio], approaches: Sequence[str]) -> dict[str, Chart | None]:
    """A chart for each approach that has figures, all on one scale."""
    stacks = {approach: [components(deal, approach) for deal in deals] for approach in approaches}
    totals = {approach: [sum(s) for s in own if not is_missing(sum(s))] for approach, own in stacks.items()}
    reach = max((total for own in totals.values() for total in own), default=0)
    charts: dict[str, Chart | None] = dict.fromkeys(_WATERFALLS)
    for approach in filter(totals.get, approaches):
        pairs = zip(deals, stacks[approach], strict=True)
        charts[approach] = Chart(
            f"{deals[0].asset_class}-components-{approach}",
            f"From pool capital to tranche capital {_WATERFALLS[approach]}: {deals[0].loans}",
            [waterfall(DEALS[deal.view], values, reach, height=122) for deal, values in pairs],
            ["Shares of the pool's RWA, as simple means over lenders."],
        )
    return charts


def _grids(study: Study, deal: Portfolio) -> list[Table]:
    """The pool and its tranches side by side, or one after the other where there are too many years for that."""
    if len(deal.figures.table_years) <= _MOST_YEARS_SIDE_BY_SIDE:
        return [_grid(study, deal, list(SIDES))]
    return [_grid(study, deal, [side]) for side in SIDES]


def _grid(study: Study, deal: Portfolio, sides: Sequence[str]) -> Table:
    figures = deal.figures
    groups = {side: side_title(deal.view, side) for side in sides}

    def cells(portfolio: Portfolio) -> list[Cell]:
        return [
            cell
            for side in sides
            for cell in (
                *(replace(portfolio.grid_cell(side, year), format=DECIMAL) for year in figures.table_years),
                portfolio[f"{side}_switch_year"],
            )
        ]

    columns = [Column("Lender", width=3.1)]
    for side in sides:
        columns += [*_narrow_years(figures, groups[side]), Column("Switch", YEAR, groups[side], width=1.12)]
    key = "-".join([deal.asset_class, deal.view, *sides, "grid"])
    subject = deal.deal if len(sides) > 1 else f"{deal.deal} {'pool' if 'pool' in sides else 'tranches'}"
    title = f"When the floor binds, lender by lender: {deal.loans}, {subject}"
    notes = [GRID_KEY, *uneven_means([deal], with_ratio=True), *lender_notes(study, deal.asset_class)]
    return Table(key, title, columns, lender_rows(study, deal, cells), notes, sortable=True)


def _narrow_years(figures: Figures, group: str) -> list[Column]:
    return [replace(column, head=column.head.replace("Year", "Yr")) for column in year_columns(figures, DECIMAL, group)]


def _srt_lenders(study: Study, name: str, deals: Sequence[Portfolio]) -> Table:
    figures = study.figures()
    heads = {"multiplier_irb": "Multiplier", "irb_attachment": "Senior attaches"}

    def cells(portfolio: Portfolio) -> list[Cell]:
        views = (figures.portfolio(name, portfolio.lender, deal.view) for deal in deals)
        return [
            cell
            for one in views
            for cell in (
                *(one[metric] for metric in heads),
                one.tested_share("irb"),
                one.tested_share("sa"),
                one["held_rw"],
            )
        ]

    columns = [Column("Lender", width=2.1)]
    for group in (DEALS[deal.view] for deal in deals):
        columns += [Column(head, metric_format(metric), group) for metric, head in heads.items()]
        columns += [Column(f"Retained, {approach}", PERCENT, group, width=1.1) for approach in ("IRB", "SA")]
        columns.append(Column("Weight held", PERCENT, group, width=0.85))
    year = figures.year_name(figures.scenario.headline_year)
    limit = short_percent(figures.scenario["srt.threshold"])
    measure = "RWA" if figures.scenario["srt.test"] == "simplified" else "unexpected loss"
    notes = [
        f"{PASSES} Passes. {FAILS} Fails: more than {limit} of the pool's {measure} is retained.",
        "The multiplier and the attachment point are under SEC-IRBA.",
        f"The weight held is per unit of the pool in {year}, after the verdict.",
        *lender_notes(study, name),
    ]
    title = f"Risk transfer, lender by lender: {ASSET_CLASS_NOUNS[name]}"
    return Table(f"{name}-srt-lenders", title, columns, lender_rows(study, deals[0], cells), notes, sortable=True)
