"""The few rule values that a reader of the method must know."""

from collections.abc import Iterable

from outputfloor.portfolios import ASSET_CLASSES
from outputfloor.report.exhibits.rule_tables import SETTING_COLUMNS, setting_row
from outputfloor.report.figures import Figures
from outputfloor.scenarios import MARKS, Setting
from outputfloor.typesetting.tables import Table
from outputfloor.wording import sentence_case

# In the report's words.
_MAIN = {
    "structure.maturity": "Tranche maturity, years",
    "corporate.n": "Effective number of corporate exposures",
    "sme.n": "Effective number of SME exposures",
    "corporate.method_1": "SA weight of corporates, by PD band",
    "corporate.method_2": "SA weight of corporates, by PD band",
    "corporate.flat_weight": "SA weight of corporates",
    "corporate.unrated_share": "Share of corporates without a rating",
    "sme.risk_weight": "SA weight of SMEs",
    "sme.factors": "SME supporting factors",
    "residential.risk_weight": "SA weight of mortgages",
    "residential.ltv_weights": "SA weights of mortgages, by loan-to-value",
    "residential.split_weights": "SA weights of the two parts of a mortgage",
    "retail_other.risk_weight": "SA weight of other retail",
    "sec_irba.floor_senior": "Senior floor, SEC-IRBA, non-STC",
    "sec_irba.floor_senior_stc": "Senior floor, SEC-IRBA, STC",
    "tranche_floor.proportion": "Senior floor as a share of the pool's weight",
    "sec_sa.p": "p of SEC-SA, non-STC",
    "sec_sa.p_stc": "p of SEC-SA, STC",
    "sec_sa.senior_p": "p of SEC-SA, senior tranche, non-STC",
    "sec_sa.senior_p_stc": "p of SEC-SA, senior tranche, STC",
    "sec_irba.p_final_factor": "Factor on the p of SEC-IRBA",
    "transitional.sec_sa_p": "p of SEC-SA during the transition, non-STC",
    "transitional.sec_sa_p_stc": "p of SEC-SA during the transition, STC",
    "srt.threshold": "Most that a bank may retain and pass SRT",
}


def main_assumptions(figures: Figures) -> Table:
    absent = set(ASSET_CLASSES) - set(figures.asset_classes)
    active = {setting.key: setting for setting in figures.scenario.active_settings if setting.value}
    settings = [active[key] for key in _MAIN if key in active and active[key].section not in absent]
    rows = [setting_row(_MAIN[setting.key], setting) for setting in settings]
    return Table("assumptions", "The main rules and assumptions", SETTING_COLUMNS, rows, [_legend(settings)])


def _legend(settings: Iterable[Setting]) -> str:
    used = {setting.mark for setting in settings}
    return " ".join(f"{sentence_case(mark)}: {meaning}." for mark, meaning in MARKS.items() if mark in used)
