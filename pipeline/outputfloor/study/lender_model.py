"""The study's formulas for one lender's portfolio, from the pool to what the bank holds in each year."""

from collections.abc import Callable

from outputfloor.portfolios import RETAIL_ASSET_CLASSES, SECURITISED_VIEWS
from outputfloor.scenarios import Scenario
from outputfloor.scenarios.output_floor import binding_total, floor_percentage, retained_unexpected_loss
from outputfloor.scenarios.securitisation import Pool, Securitisation
from outputfloor.scenarios.terms import Input, Term, choose, larger, smaller
from outputfloor.study.pool_weights import irb_weight, reliefs_in, standardised_weight, unless_given
from outputfloor.study.sheet import Sheet, Sheets
from outputfloor.study.switching import WEIGHTS, define_floored, define_switch_years, too_close_to_call


class LenderModel:
    """`sheets` holds the formulas. `irb` and `sa` are the headline year's securitisations, in a securitised view."""

    def __init__(self, scenario: Scenario, asset_class: str, view: str) -> None:
        self._scenario, self._asset_class, self._view = scenario, asset_class, view
        self._ratio = scenario.rule("capital.ratio")
        self._sheet = sheet = Sheet()
        self.sheets = Sheets(sheet)
        for name in ("ead", "on_balance", "ead_share", "pd", "lgd"):
            sheet.define(name, Input(name))
        sheet.define("pool_rw_irb", irb_weight(scenario, asset_class))
        if view not in SECURITISED_VIEWS:
            sheet.define("pool_rw_sa", standardised_weight(scenario, asset_class, view, scenario.headline_year))
            return
        sheet.define("n", unless_given("override_n", scenario.rule(f"{asset_class}.n")))
        sheet.define("maturity", unless_given("override_maturity", scenario.rule("structure.maturity")))
        self.irb = self._define_irb()
        self._define_senior_at_k()
        self.sa = self._define_sa(sheet, scenario.headline_year)
        self._define_sa_components()
        self.sheets.years = {year: self._define_year(year) for year in scenario.years}
        self._define_headlines()

    def _pool(self, k: Term, risk_weight: Term, lgd: Term) -> Pool:
        retail = self._asset_class in RETAIL_ASSET_CLASSES
        return Pool(k, risk_weight, lgd, self._sheet["n"], self._sheet["maturity"], retail)

    def _define_irb(self) -> Securitisation:
        sheet, define = self._sheet, self._sheet.define
        weight, expected_loss = sheet["pool_rw_irb"], sheet["pd"] * sheet["lgd"]
        k = define("k_irb", self._ratio * weight + expected_loss)
        pool = self._pool(k, weight, sheet["lgd"])
        deal = Securitisation(self._scenario, "sec_irba", pool, self._view == "top", name=_namer(sheet, "irb"))
        attachment = define("irb_attachment", deal.senior_attachment())
        senior = define("senior_rw_irb", deal.weight(attachment, 1, senior=True))
        non_senior = define("irb_non_senior_rw", deal.weight(0, attachment, senior=False))
        securitised = define("sec_rw_irb", non_senior * attachment + senior * (1 - attachment))
        define("multiplier_irb", securitised / weight)
        define("irb_el_component", expected_loss / (self._ratio * weight))
        define("irb_medium_component", (non_senior * attachment - k / self._ratio) / weight)
        define("irb_senior_component", senior * (1 - attachment) / weight)
        define("irb_attachment_x_irb_capital", attachment / (self._ratio * weight))
        passes = self._define_risk_transfer(sheet, "irb")
        define("capital_relief_irb", choose(passes, self._ratio * (weight - senior * (1 - attachment)), 0))
        return deal

    def _define_senior_at_k(self) -> None:
        sheet, define = self._sheet, self._sheet.define
        weight, k = sheet["pool_rw_irb"], sheet["k_irb"]
        attachment = define("at_k_attachment", larger(sheet["irb_attachment"], smaller(k, 1)))
        non_senior = self.irb.weight(0, attachment, senior=False) * attachment
        medium = define("at_k_medium_component", (non_senior - k / self._ratio) / weight)
        senior = self.irb.weight(attachment, 1, senior=True) * (1 - attachment)
        senior = define("at_k_senior_component", senior / weight)
        multiplier = define("at_k_multiplier_irb", 1 + sheet["irb_el_component"] + medium + senior)
        define("at_k_sec_rw_irb", multiplier * weight)

    def _define_sa(self, sheet: Sheet, year: int) -> Securitisation:
        scenario, define = self._scenario, sheet.define
        weight: Term = define("pool_rw_sa", standardised_weight(scenario, self._asset_class, self._view, year))
        if not scenario["transitional.relief_in_k_sa"]:
            weight = standardised_weight(scenario, self._asset_class, self._view, None)
        k = define("k_sa", self._ratio * weight)
        pool = self._pool(k, weight, scenario.rule(f"{self._asset_class}.prescribed_lgd"))
        deal = Securitisation(scenario, "sec_sa", pool, self._view == "top", year, _namer(sheet, "sa"))
        attachment = define("sa_attachment", deal.senior_attachment())
        senior = define("sa_senior_rw", deal.weight(attachment, 1, senior=True))
        non_senior = define("sa_non_senior_rw", deal.weight(0, attachment, senior=False))
        define("sec_rw_sa", non_senior * attachment + senior * (1 - attachment))
        define("senior_rw_sa", deal.weight(self._sheet["irb_attachment"], 1, senior=True))
        define("srt", self._sheet["srt_irb"] & self._define_risk_transfer(sheet, "sa"))
        return deal

    def _define_sa_components(self) -> None:
        sheet, define = self._sheet, self._sheet.define
        weight, attachment = sheet["pool_rw_sa"], sheet["sa_attachment"]
        define("multiplier_sa", sheet["sec_rw_sa"] / weight)
        define("sa_medium_component", (sheet["sa_non_senior_rw"] * attachment - weight) / weight)
        define("sa_senior_component", sheet["sa_senior_rw"] * (1 - attachment) / weight)
        define("sa_attachment_x_sa_capital", attachment / (self._ratio * weight))
        define("irb_attachment_x_sa_capital", sheet["irb_attachment"] / (self._ratio * weight))
        define("attachment_increase", attachment / sheet["irb_attachment"] - 1)

    def _define_risk_transfer(self, sheet: Sheet, side: str) -> Term:
        """The bank keeps the senior tranche as it was structured under IRB."""
        scenario, portfolio = self._scenario, self._sheet
        weight, attachment = sheet[f"pool_rw_{side}"], portfolio["irb_attachment"]
        share: Term = sheet.define(f"retained_{side}", sheet[f"senior_rw_{side}"] * (1 - attachment) / weight)
        if scenario["srt.test"] == "principle_based":
            lifetime_loss = portfolio["pd"] * portfolio["lgd"] * scenario.rule("structure.pool_life")
            share = retained_unexpected_loss(attachment, lifetime_loss, self._ratio * weight)
        share = sheet.define(f"srt_share_{side}", share)
        if side == "sa" and not scenario["srt.under_sa"]:
            return sheet.define("srt_sa", portfolio["srt_irb"])
        return sheet.define(f"srt_{side}", share <= scenario.rule("srt.threshold"))

    def _define_year(self, year: int) -> Sheet:
        scenario, sheet = self._scenario, Sheet(year)
        unchanged = ["srt_irb", *(f"{weight}_irb" for weight in WEIGHTS)]
        if reliefs_in(scenario, year) == reliefs_in(scenario, scenario.headline_year):
            unchanged += ["srt_sa", "srt", *(f"{weight}_sa" for weight in WEIGHTS)]
        else:
            self._define_sa(sheet, year)
        for name in unchanged:
            sheet.define(name, self._sheet[name])
        define_floored(sheet, scenario, year)
        for weight in WEIGHTS:
            binding = binding_total(scenario, year, sheet[f"{weight}_irb"], sheet[f"{weight}_floored"])
            sheet.define(f"{weight}_binding", binding)
        senior = sheet["senior_rw_binding"] * (1 - self._sheet["irb_attachment"])
        held = sheet.define("held_rw", choose(sheet["srt"], senior, sheet["pool_rw_binding"]))
        sheet.define("capital_relief", self._ratio * (sheet["pool_rw_binding"] - held))
        return sheet

    def _define_headlines(self) -> None:
        sheet, year = self._sheet, self._scenario.headline_year
        sheet.define("senior_rw_floored", floor_percentage(self._scenario, year) * sheet["senior_rw_sa"])
        for name in ("held_rw", "capital_relief"):
            sheet.define(name, self.sheets.years[year][name])
        define_switch_years(self.sheets, self._scenario)
        for verdict in ("srt_irb", "srt_sa"):
            sheet.define(f"{verdict}_close", too_close_to_call(sheet[verdict]))


def _namer(sheet: Sheet, side: str) -> Callable[[str, Term], Term]:
    """Prefixes a securitisation's figures with their side, but for SEC-IRBA's p, which the 2022 study names bare."""
    return lambda name, term: sheet.define(name if side == "irb" and name.startswith("p_") else f"{side}_{name}", term)
