"""The Average row: simple means over lenders, on two stated sets of them.

The pool's risk weights and its share of exposure rest on every lender that has the weights. All else rests on those
that also give PD and LGD, even where it would not need them, so that a securitisation's two weights and their ratio
are of the same lenders.
"""

from outputfloor.scenarios import Scenario
from outputfloor.scenarios.output_floor import floor_percentage
from outputfloor.scenarios.terms import Across, Named, choose, known
from outputfloor.study.metrics import MEANS, VERDICTS
from outputfloor.study.sheet import Sheet, Sheets
from outputfloor.study.switching import WEIGHTS, define_floored, define_switch_years

_YEARLY_MEANS = (
    *(f"{weight}_{form}" for weight in WEIGHTS for form in ("irb", "sa", "binding")),
    "held_rw",
    "capital_relief",
)


class AverageModel:
    def __init__(self, scenario: Scenario, lender: Sheets) -> None:
        figures = lender.portfolio
        weighted = Named("weighted", known(figures["pool_rw_irb"]) & (figures["pool_rw_irb"] > 0))
        has_sa = Named("has_sa", weighted & known(figures["pool_rw_sa"]))
        # Where no lender has a standardised weight, the IRB side still has its average.
        self._pooled = Named("pooled", choose(Across("count", has_sa, has_sa) > 0, has_sa, weighted))
        self._securitised = Named("securitised", self._pooled & known(figures["pd"]) & known(figures["lgd"]))
        sheet = self._means(figures, (*MEANS, "ead_share"))
        sheet.define("lenders", Across("count", figures["pool_rw_irb"], self._pooled))
        sheet.define("securitised_lenders", Across("count", figures["pd"], self._securitised))
        self.sheets = Sheets(sheet)
        for year, yearly in lender.years.items():
            self.sheets.years[year] = self._means(yearly, _YEARLY_MEANS)
            define_floored(self.sheets.years[year], scenario, year)
            sa, irb = (Across("mean", yearly[name], self._securitised) for name in ("pool_rw_sa", "pool_rw_irb"))
            self.sheets.years[year].define("securitised_pool_ratio", floor_percentage(scenario, year) * sa / irb)
        if lender.years:
            define_switch_years(self.sheets, scenario)
            sheet.define("securitised_pool_ratio", self.sheets.years[scenario.headline_year]["securitised_pool_ratio"])
            sheet.define("attachment_growth", sheet["sa_attachment"] / sheet["irb_attachment"] - 1)

    def members(self, name: str) -> Named:
        """Which lenders are behind the average of a figure."""
        return self._pooled if name.startswith("pool_") or name == "ead_share" else self._securitised

    def _means(self, figures: Sheet, names: tuple[str, ...]) -> Sheet:
        sheet = Sheet(figures.year, average=True)
        for name in filter(figures.__contains__, names):
            sheet.define(name, Across("mean", figures[name], self.members(name)))
        for verdict in filter(figures.__contains__, VERDICTS):
            sheet.define(f"{verdict}_passes", Across("sum", figures[verdict], self._securitised))
        return sheet
