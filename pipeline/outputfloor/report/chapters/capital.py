"""Capital before and after securitisation: the risk weights, the switch years and the four components."""

from collections.abc import Sequence
from typing import Any

from outputfloor.portfolios import SECURITISED_VIEWS, VIEWS
from outputfloor.report import findings
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_charts import COMPONENTS, components, like_for_like, ratio_lines, waterfall
from outputfloor.report.exhibits.average_tables import (
    GRID_KEY,
    SIMPLE_MEANS,
    deal_table,
    uneven_means,
    weights_table,
    year_columns,
)
from outputfloor.report.figures import Figures, Portfolio, metric_format
from outputfloor.report.inputs.published_study import worked_example
from outputfloor.report.names import CLASS_TITLES, DEALS, VIEW_TITLES, side_title
from outputfloor.report.study import Study
from outputfloor.study.switching import SIDES
from outputfloor.study.worked_example import WorkedExample
from outputfloor.typesetting.charts import Area, Bars, Chart, Lines, Series
from outputfloor.typesetting.formats import COUNT, MULTIPLE, WHOLE_PERCENT, YEAR, is_missing
from outputfloor.typesetting.tables import Column, Table, heading

_CHARACTERISTICS = {"pd": "PD", "lgd": "LGD", "pool_rw_irb": "Risk weight"}
_COMPONENTS = {
    "SEC-IRBA": {
        "irb_el_component": "Expected loss",
        "irb_medium_component": "Medium seniority",
        "irb_senior_component": "Senior",
        "multiplier_irb": "Multiplier",
    },
    "SEC-SA": {
        "sa_medium_component": "Medium seniority",
        "sa_senior_component": "Senior",
        "multiplier_sa": "Multiplier",
    },
}


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    deals = figures.deals
    performing = [deal for deal in deals if deal.view == "performing"]
    example = worked_example()
    component_notes = [
        SIMPLE_MEANS,
        "Components are shares of the pool's RWA under that approach. Pool capital is always 100%.",
    ]
    context = {
        "outlook": findings.outlook(figures.deals),
        "weights": findings.extremes(performing, "pool_rw_irb"),
        "switches": {
            (view, side): findings.switches(figures, view, side) for view in SECURITISED_VIEWS for side in SIDES
        },
        "order": findings.first_to_bind(deals),
        "partial": findings.partly_modelled(deals),
        "multiplier_irb": findings.extremes(deals, "multiplier_irb"),
        "senior": findings.extremes(deals, "irb_senior_component"),
        "medium_irb": findings.extremes(deals, "irb_medium_component"),
        "medium_sa": findings.extremes(deals, "sa_medium_component"),
        "negative_medium": [deal for deal in deals if deal.number("irb_medium_component") < 0],
        "example": example,
        "characteristics": _characteristics(figures),
        "pool_weights": weights_table(
            "pool-weights",
            "Risk weight of the pool, year by year",
            [(f"{CLASS_TITLES[deal.asset_class]}, {VIEW_TITLES[deal.view].lower()}", deal, "pool") for deal in deals],
        ),
        "securitisation_weights": weights_table(
            "securitisation-weights",
            "Risk weight of all the tranches together, year by year",
            [(deal.title, deal, "securitisation") for deal in deals],
        ),
        "grid": _grid(figures),
        "paths": _paths(performing),
        "curve": _curve(example),
        "components": deal_table("components", "The components of the multiplier", deals, _COMPONENTS, component_notes),
        "component_bars": _component_bars(figures),
    }
    return [Chapter("capital", "Capital before and after securitisation", "report/chapters/capital.html", context)]


def _characteristics(figures: Figures) -> Table:
    columns = [
        Column(head, metric_format(metric), VIEW_TITLES[view])
        for view in VIEWS
        for metric, head in _CHARACTERISTICS.items()
    ]
    rows = [
        [
            CLASS_TITLES[asset_class],
            figures.average(asset_class, "all")["lenders"],
            *(figures.average(asset_class, view)[metric] for view in VIEWS for metric in _CHARACTERISTICS),
        ]
        for asset_class in figures.asset_classes
    ]
    columns = [Column("Asset class", width=1.6), Column("Lenders", COUNT), *columns]
    return Table(
        "characteristics", "Risk characteristics under IRB", columns, rows, [SIMPLE_MEANS, *uneven_means(figures.deals)]
    )


def _grid(figures: Figures) -> Table:
    rows: list[Any] = []
    for deal in figures.deals:
        if deal.view == SECURITISED_VIEWS[0]:
            rows.append(heading(CLASS_TITLES[deal.asset_class]))
        for side in SIDES:
            cells = [deal.grid_cell(side, year) for year in figures.table_years]
            rows.append([side_title(deal.view, side), *cells, deal[f"{side}_switch_year"]])
    years = year_columns(figures, MULTIPLE, "", with_floor=True)
    columns = [Column("", width=2.2), *years, Column("Switch\nyear", YEAR, width=0.9)]
    notes = [GRID_KEY, *uneven_means(figures.deals, with_ratio=True)]
    return Table("switch-grid", "When the floor binds, on average", columns, rows, notes)


def _paths(deals: Sequence[Portfolio]) -> Chart:
    notes = [
        "The floor binds above the dotted line, and there works against securitising if the tranches lie higher.",
        like_for_like(deals, "both lines"),
    ]
    panels = [ratio_lines(CLASS_TITLES[deal.asset_class], deal) for deal in deals]
    return Chart("switch-paths", "Floored standardised weight over IRB weight, non-STC deals", panels, notes)


def _curve(example: WorkedExample) -> Chart:
    end = 0.25
    spans = [(low, min(high, end)) for low, high, _ in example.tranches]
    areas = [
        Area(name, *example.curve(*span), colour)
        for (name, colour), span in zip(COMPONENTS.items(), spans, strict=True)
    ]
    points, weights = example.curve(0, end)
    curve = Lines(
        title="Risk weight of a thin tranche",
        format=WHOLE_PERCENT,
        height=165,
        x=points,
        x_format=WHOLE_PERCENT,
        x_label="Attachment point",
        series=[Series("", weights)],
        areas=areas,
    )
    panels = [curve, waterfall("The same areas, as shares of pool RWA", example.components)]
    return Chart("curve", "The four components in a worked example, under SEC-IRBA", panels)


def _component_bars(figures: Figures) -> Chart:
    approaches = {"irb": "IRB", "sa": "SA"}
    parts = (components(deal, approach) for deal in figures.deals for approach in approaches)
    reach = max((total for own in parts if not is_missing(total := sum(max(part, 0) for part in own))), default=0)
    panels = []
    for view in SECURITISED_VIEWS:
        stacks = {
            f"{CLASS_TITLES[deal.asset_class]}, {name}": components(deal, approach)
            for deal in figures.deals
            if deal.view == view
            for approach, name in approaches.items()
        }
        layers = zip(COMPONENTS.items(), zip(*stacks.values(), strict=True), strict=True)
        series = [Series(name, values, colour) for (name, colour), values in layers]
        title = f"{DEALS[view]} deals"
        panels.append(
            Bars(title=title, categories=list(stacks), series=series, stacked=True, sideways=True, reach=reach)
        )
    return Chart("component-bars", "The components under each approach, as shares of pool RWA", panels)
