"""A scenario's values as tables, each with its source and how well that is verified."""

from collections.abc import Iterable
from typing import Any

from outputfloor.cr6 import BANDS, DEFAULT, PARENT_BANDS
from outputfloor.portfolios import ASSET_CLASSES
from outputfloor.report.figures import Figures
from outputfloor.scenarios import MARKS, Scenario, Setting
from outputfloor.scenarios.keys import section_titles
from outputfloor.typesetting.formats import DECIMAL, WHOLE_PERCENT, short_percent
from outputfloor.typesetting.tables import Cell, Column, Table
from outputfloor.wording import sentence_case

# The few that a reader of the method must know, in the report's words.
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
_P_LINES = {
    "granular_senior": "Wholesale, granular, senior",
    "granular_non_senior": "Wholesale, granular, non-senior",
    "non_granular_senior": "Wholesale, not granular, senior",
    "non_granular_non_senior": "Wholesale, not granular, non-senior",
    "retail_senior": "Retail, senior",
    "retail_non_senior": "Retail, non-senior",
}
_COLUMNS = [
    Column("Rule or assumption", width=6.2),
    Column("Value", width=2.3),
    Column("Source", width=5.4),
    Column("Status", width=1.5),
]


def main_assumptions(figures: Figures) -> Table:
    absent = set(ASSET_CLASSES) - set(figures.asset_classes)
    active = {setting.key: setting for setting in figures.scenario.active_settings if setting.value}
    settings = [active[key] for key in _MAIN if key in active and active[key].section not in absent]
    rows = [_row(_MAIN[setting.key], setting) for setting in settings]
    return Table("assumptions", "The main rules and assumptions", _COLUMNS, rows, [_legend(settings)])


def p_coefficients(scenario: Scenario) -> Table:
    settings = {name: scenario.settings[f"p_formula.{line}"] for line, name in _P_LINES.items()}
    columns = [Column("Pool and tranche", width=4), *(Column(letter, DECIMAL) for letter in "abcde")]
    notes = [
        f"A wholesale pool is granular from N = {scenario['p_formula.granular_n']:g}.",
        _sources(settings.values()),
    ]
    return Table(
        "p-coefficients", "The coefficients of p", columns, [[n, *s.value] for n, s in settings.items()], notes
    )


def corporate_mapping(scenario: Scenario) -> Table:
    methods = {"With ratings": "corporate.method_1", "Without ratings": "corporate.method_2"}
    limits = [BANDS[band].upper for band in PARENT_BANDS if band != DEFAULT]
    columns = [Column("", width=2.3), *(Column(short_percent(limit), WHOLE_PERCENT, "PD under") for limit in limits)]
    rows = [[name + " (used here)" * scenario.is_active(key), *scenario[key]] for name, key in methods.items()]
    notes = [
        "CR6 gives no ratings, so this mapping is an estimate.",
        _sources(scenario.settings[key] for key in methods.values()),
    ]
    return Table("corporate-mapping", "Standardised weights of corporate loans, by PD band", columns, rows, notes)


def value_text(setting: Setting) -> str:
    """As a reader would say it, not as a scenario's file does."""
    if isinstance(setting.value, bool):
        return "yes" if setting.value else "no"
    return setting.text.replace("_", " ")


def full_meaning(setting: Setting) -> str:
    return f"{section_titles()[setting.section]}: {setting.meaning}"


def _row(name: str, setting: Setting) -> list[Any]:
    status = Cell(sentence_case(setting.label), tone="close" if setting.doubtful else None)
    return [name, setting.text, sentence_case(setting.source), status]


def _legend(settings: Iterable[Setting]) -> str:
    used = {setting.mark for setting in settings}
    return " ".join(f"{sentence_case(mark)}: {meaning}." for mark, meaning in MARKS.items() if mark in used)


def _sources(settings: Iterable[Setting]) -> str:
    return f"Source: {'; '.join(dict.fromkeys(f'{setting.source} ({setting.label})' for setting in settings))}."
