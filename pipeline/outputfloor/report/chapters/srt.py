"""Significant risk transfer: existing deals, what the bank holds and saves, and future deals."""

from collections.abc import Sequence
from typing import Any

from outputfloor.portfolios import SECURITISED_VIEWS
from outputfloor.report import findings
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_charts import lender_spreads
from outputfloor.report.exhibits.average_tables import (
    SIMPLE_MEANS,
    metric_cells,
    metric_columns,
    srt_table,
    uneven_means,
    year_columns,
)
from outputfloor.report.figures import Figures, Portfolio
from outputfloor.report.names import CLASS_TITLES, DEALS
from outputfloor.report.study import Study
from outputfloor.typesetting.charts import Bars, Chart, Series
from outputfloor.typesetting.formats import CHANGE, FINE_PERCENT, WHOLE_PERCENT, short_percent
from outputfloor.typesetting.tables import BLANK, Column, Table

_ATTACHMENTS = {
    "Under SEC-IRBA": {"irb_attachment": "Share of pool", "irb_attachment_x_irb_capital": "× IRB capital"},
    "Under SEC-SA": {"sa_attachment": "Share of pool", "sa_attachment_x_sa_capital": "× SA capital"},
}


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    deals = figures.deals
    modelled = [deal for deal in deals if deal.has("retained_irb")]
    with_market = [deal for deal in modelled if findings.has_market(deal) and deal.has("retained_sa")]
    context = {
        "passes": findings.passes(deals),
        "robustness": findings.robustness(figures),
        "example": next(iter(with_market + modelled), None),
        "no_market": findings.name_deals(deal for deal in modelled if findings.irb_pass_rate(deal) == 0),
        "relief": findings.relief_moves(deals),
        "negative_relief": findings.name_deals(deal for deal in deals if deal.number("capital_relief_irb") < 0),
        "thickening": findings.thickening(deals),
        "existing": srt_table("srt-existing", "Existing deals: the senior tranche under both approaches", deals),
        "verdicts": _verdicts(figures),
        "shares": _shares(figures),
        "relief_table": _relief_table(figures),
        "future": _future(deals),
        "attachments": _attachments(deals),
    }
    return [Chapter("srt", "Significant risk transfer", "report/chapters/srt.html", context)]


def _verdicts(figures: Figures) -> Table:
    year = figures.scenario.headline_year
    counts = {"securitised_lenders": "Tested", "srt_irb_passes": "Pass, IRB", "srt_sa_passes": "Pass, SA"}
    layout = {"Number of deals": counts | {"srt_passes": "Pass both"}}
    held = {"senior_rw_binding": "Senior, if it passes", "pool_rw_binding": "Pool, if it fails", "held_rw": "As tested"}
    group = f"Risk weight held in {figures.year_name(year)}"
    columns = [Column("Deal", width=2), *metric_columns(layout), *metric_columns({group: held})]
    rows = [
        [deal.title, *metric_cells(deal, layout), *(deal.in_year(column, year) for column in held)]
        for deal in figures.deals
    ]
    notes = [
        SIMPLE_MEANS,
        "Each lender holds the higher of its IRB and its floored weight.",
        "The last column takes each lender's own verdict, and is per unit of the pool.",
        *uneven_means(figures.deals),
    ]
    return Table("srt-verdicts", "Who passes, and what the bank then holds", columns, rows, notes)


def _shares(figures: Figures) -> Chart:
    threshold = figures.scenario["srt.threshold"]
    metrics = {"Under IRB": "srt_share_irb"} | (
        {"Under SA": "srt_share_sa"} if figures.scenario["srt.under_sa"] else {}
    )
    panels = lender_spreads(figures.deals, metrics, WHOLE_PERCENT, threshold)
    note = f"A deal passes at or to the left of the dotted line, at {short_percent(threshold)}."
    return Chart("srt-shares", "The share of risk that each lender retains", panels, [note])


def _relief_table(figures: Figures) -> Table:
    years = year_columns(figures, FINE_PERCENT, "With the floor", with_floor=True)
    rows = [
        [
            deal.title,
            deal["capital_relief_irb"],
            *(deal.in_year("capital_relief", year) for year in figures.table_years),
        ]
        for deal in figures.deals
    ]
    columns = [Column("Deal", width=2.5), Column("Without the floor", FINE_PERCENT, width=1.2), *years]
    notes = [SIMPLE_MEANS, "A deal that fails the test frees no capital."]
    return Table("relief", "Capital freed, as a share of the pool", columns, rows, notes)


def _future(deals: Sequence[Portfolio]) -> Table:
    def rise(deal: Portfolio) -> Any:
        no_market = deal.has("retained_irb") and not findings.has_market(deal)
        return BLANK if no_market else deal["attachment_growth"]

    rows = [[deal.title, *metric_cells(deal, _ATTACHMENTS), rise(deal)] for deal in deals]
    columns = [Column("Deal", width=1.7), *metric_columns(_ATTACHMENTS), Column("Change", CHANGE)]
    notes = [
        SIMPLE_MEANS,
        "The change is between the two means, and is given only where at least half the deals pass under IRB.",
    ]
    return Table("srt-future", "Future deals: where the senior tranche attaches", columns, rows, notes)


def _attachments(deals: Sequence[Portfolio]) -> Chart:
    approaches = {"irb_attachment": "SEC-IRBA", "sa_attachment": "SEC-SA"}
    panels = [
        Bars(
            title=f"{DEALS[view]} deals",
            height=145,
            categories=[CLASS_TITLES[deal.asset_class] for deal in of_view],
            series=[Series(name, [deal.number(metric) for deal in of_view]) for metric, name in approaches.items()],
            reach=max((deal.number(m) for deal in deals for m in approaches if deal.has(m)), default=0),
        )
        for view in SECURITISED_VIEWS
        for of_view in [[deal for deal in deals if deal.view == view]]
    ]
    return Chart("attachments", "The share of the pool that must be placed with investors", panels)
