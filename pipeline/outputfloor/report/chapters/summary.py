"""The executive summary: one page."""

from collections.abc import Sequence

from outputfloor.portfolios import MOST_OF_A_CLASS, SECURITISED_VIEWS
from outputfloor.report import findings
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_charts import like_for_like, rise_bars
from outputfloor.report.exhibits.average_tables import deal_table
from outputfloor.report.figures import Figures, Portfolio
from outputfloor.report.names import DEALS
from outputfloor.report.study import Study
from outputfloor.typesetting.charts import Chart
from outputfloor.typesetting.formats import short_percent
from outputfloor.typesetting.tables import Table


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    deals = figures.deals
    context = {
        "outlook": findings.outlook(figures.deals),
        "pool_switches": findings.switches(figures, "performing", "pool"),
        "multiplier_irb": findings.extremes(deals, "multiplier_irb"),
        "multiplier_sa": findings.extremes(deals, "multiplier_sa"),
        "passes": findings.passes(deals),
        "thickening": findings.thickening(deals),
        "modelled": sum(one.has("sec_rw_irb") for deal in deals if deal.view == "performing" for one in deal.members),
        "partial": int((study.panel.pools.query("view == 'all'")["selected_share"] < MOST_OF_A_CLASS).sum()),
        "robustness": findings.robustness(figures),
        "chart": _chart(figures),
        "table": _table(deals),
    }
    return [Chapter("summary", "Executive summary", "report/chapters/summary.html", context)]


def _chart(figures: Figures) -> Chart:
    effects = map(findings.effect, figures.deals)
    rises = [rise.value for one in effects for rise in (one.pool_rise, one.securitisation_rise) if not rise.missing]
    panels = [
        rise_bars(f"{DEALS[view]} deals", [deal for deal in figures.deals if deal.view == view], max(rises, default=0))
        for view in SECURITISED_VIEWS
    ]
    floor = short_percent(figures.floor(figures.scenario.headline_year))
    notes = [like_for_like(figures.deals, "both bars")]
    return Chart("summary-rise", f"Rise in capital on the average pool at a floor of {floor}", panels, notes)


def _table(deals: Sequence[Portfolio]) -> Table:
    layout = {
        "Floor binds from year": {"pool_switch_year": "Pool", "securitisation_switch_year": "Tranches"},
        "Capital multiplier": {"multiplier_irb": "SEC-IRBA", "multiplier_sa": "SEC-SA"},
        "Risk transfer, number of deals": {
            "securitised_lenders": "Tested",
            "srt_irb_passes": "Pass, IRB",
            "srt_passes": "Pass both",
        },
    }
    return deal_table(
        "summary-results",
        "The results at a glance",
        deals,
        layout,
        ["Multipliers are simple means over lenders, and switch years are those of the mean weights."],
    )
