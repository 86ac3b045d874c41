"""What the averages hide: the spread of lenders, weighting by exposure, countries, and the close calls."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from outputfloor.report import findings
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_charts import lender_spreads
from outputfloor.report.exhibits.average_tables import SIMPLE_MEANS, metric_columns, uneven_means
from outputfloor.report.figures import Figures, Portfolio, metric_format, row_cell
from outputfloor.report.names import country_name
from outputfloor.report.study import Study
from outputfloor.typesetting.charts import Chart
from outputfloor.typesetting.formats import COUNT, MULTIPLE, Format, is_missing
from outputfloor.typesetting.tables import Cell, Column, Table, heading
from outputfloor.wording import listing

_SPREADS = {
    "pool_rw_irb": "Pool risk weight, IRB",
    "multiplier_irb": "Multiplier, SEC-IRBA",
    "irb_attachment": "Senior attaches, SEC-IRBA",
}
_GROUP_MEANS = {
    "Pool risk weight": {"pool_rw_irb": "IRB", "pool_rw_sa": "SA"},
    "Tranches' risk weight": {"sec_rw_irb": "SEC-IRBA", "sec_rw_sa": "SEC-SA"},
    "Senior's share of RWA": {"retained_irb": "IRB", "retained_sa": "SA"},
}
_COUNTRY_MEANS = {group: heads for group, heads in _GROUP_MEANS.items() if "retained_irb" not in heads} | {
    "Deals that transfer risk": {"securitised_lenders": "Tested", "srt_irb_passes": "IRB", "srt_passes": "Both"}
}


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    deals = figures.deals
    widest = max(
        (found for deal in deals if (found := findings.extremes(deal.members, "pool_rw_irb")) and found.differ),
        key=lambda found: found.highest.value - found.lowest.value,
        default=None,
    )
    weighted = figures.results.ead_weighted
    context = {
        "widest": widest,
        "agreement": findings.agreement(deals),
        "spread": _spread(deals),
        "ratios": _ratios(figures),
        "currencies": sorted(weighted["currency"].dropna().unique()),
        "rates": sorted(study.edition.exchange_rates.items()),
        "weighted": _weighted(deals, weighted),
        "countries": _countries(deals, figures.results.by_country),
        "without_country": len({one.lender for deal in deals for one in deal.members if not one.has("country")}),
        "close_calls": _close_calls(deals),
    }
    return [Chapter("across-lenders", "Behind the averages", "report/chapters/across_lenders.html", context)]


def _spread(deals: Sequence[Portfolio]) -> Table:
    def cells(deal: Portfolio, metric: str) -> list[Cell | None]:
        found = findings.extremes(deal.members, metric)
        return [deal[metric], found.lowest if found else None, found.highest if found else None]

    columns = [
        Column(head, metric_format(metric), group)
        for metric, group in _SPREADS.items()
        for head in ("Mean", "Lowest", "Highest")
    ]
    rows = [[deal.title, *(cell for metric in _SPREADS for cell in cells(deal, metric))] for deal in deals]
    title = "Each average, and the range of lenders around it"
    return Table("spread", title, [Column("Deal", width=2.4), *columns], rows, uneven_means(deals))


def _ratios(figures: Figures) -> Chart:
    panels = lender_spreads(figures.deals, {"Pool": "pool_ratio", "Tranches": "securitisation_ratio"}, MULTIPLE, 1)
    title = f"Floored standardised weight over IRB weight in {figures.year_name(figures.scenario.headline_year)}"
    notes = ["The floor binds to the right of the dotted line. An average divides one mean weight by the other."]
    return Chart("ratio-spread", title, panels, notes)


def _records(frame: pd.DataFrame, deal: Portfolio) -> list[dict[str, Any]]:
    return frame[(frame["asset_class"] == deal.asset_class) & (frame["view"] == deal.view)].to_dict("records")


def _weighted(deals: Sequence[Portfolio], weighted: pd.DataFrame) -> Table | None:
    metrics = [metric for heads in _GROUP_MEANS.values() for metric in heads]
    rows = [
        [
            deal.title,
            record["currency"],
            *(row_cell("ead_weighted", record, metric) for metric in ("lenders", "ead", *metrics)),
        ]
        for deal in deals
        for record in _records(weighted, deal)
    ]
    first = [
        Column("Deal", width=2.4),
        Column("Currency", width=1.1),
        Column("Lenders", COUNT),
        Column("EAD, billion", Format(1, scale=9)),
    ]
    columns = [*first, *metric_columns(_GROUP_MEANS)]
    partial = listing(findings.partly_modelled(deals))
    notes = [f"For {partial}, the tranches' figures leave out lenders whose deals cannot be modelled." * bool(partial)]
    title = "Averages weighted by exposure"
    return Table("weighted-averages", title, columns, rows, notes, sortable=True) if rows else None


def _countries(deals: Sequence[Portfolio], by_country: pd.DataFrame) -> Table | None:
    metrics = [metric for heads in _COUNTRY_MEANS.values() for metric in heads]
    rows: list[Any] = []
    for deal in deals:
        lines = [
            [
                country_name(record["country"]),
                *(row_cell("by_country", record, metric) for metric in ("lenders", *metrics)),
            ]
            for record in _records(by_country, deal)
            if not is_missing(record["country"])
        ]
        rows += [heading(deal.title), *sorted(lines, key=lambda line: str(line[0]))] if lines else []
    columns = [Column("Home country", width=2), Column("Lenders", COUNT), *metric_columns(_COUNTRY_MEANS)]
    return Table("countries", "Results by country", columns, rows, [SIMPLE_MEANS], sortable=True) if rows else None


def _close_calls(deals: Sequence[Portfolio]) -> Table | None:
    questions = {
        "pool_switch_year": "Switch year of the pool",
        "securitisation_switch_year": "Switch year of the tranches",
        "srt_irb": "Risk transfer under IRB",
        "srt_sa": "Risk transfer under SA",
    }
    rows = [
        [deal.title, portfolio.lender, question, replace(portfolio[metric], close_call=False)]
        for deal in deals
        for portfolio in (*deal.members, deal)
        for metric, question in questions.items()
        if portfolio[metric].close_call
    ]
    columns = [Column("Deal"), Column("Lender"), Column("Result"), Column("As computed", width=1.5, align="right")]
    return Table("close-calls", "Results too close to call", columns, rows, sortable=True) if rows else None
