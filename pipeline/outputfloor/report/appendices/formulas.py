"""The formulas, and a worked example."""

from typing import Any

from outputfloor.cr6 import BANDS, DEFAULT, PARENT_BANDS
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_charts import COMPONENTS
from outputfloor.report.exhibits.rule_tables import source_note
from outputfloor.report.inputs.published_study import published_study, worked_example
from outputfloor.report.study import Study
from outputfloor.scenarios import Scenario
from outputfloor.study.worked_example import WorkedExample
from outputfloor.typesetting.formats import DECIMAL, FINE_PERCENT, PERCENT, WHOLE_PERCENT, Format, short_percent
from outputfloor.typesetting.tables import BLANK, Column, Table, total

_P_ADJUSTMENTS = ("sec_irba.p_cap", "sec_irba.senior_p", "sec_irba.p_final_factor")
_P_LINES = {
    "granular_senior": "Wholesale, granular, senior",
    "granular_non_senior": "Wholesale, granular, non-senior",
    "non_granular_senior": "Wholesale, not granular, senior",
    "non_granular_non_senior": "Wholesale, not granular, non-senior",
    "retail_senior": "Retail, senior",
    "retail_non_senior": "Retail, non-senior",
}


def chapters(study: Study) -> list[Chapter]:
    scenario = study.figures().scenario
    example = worked_example()
    context = {
        "highest_weight": 1 / scenario["capital.ratio"],
        "formulas": {scenario["sec_irba.formula"], scenario["sec_sa.formula"]},
        "p_is_adjusted": scenario["sec_irba.p_floor_stc"] != scenario["sec_irba.p_floor"]
        or any(setting.key.startswith(_P_ADJUSTMENTS) for setting in scenario.active_settings),
        "correlations": _correlations(scenario),
        "mapping": _corporate_mapping(scenario),
        "ratings": _ratings(),
        "mortgages": _mortgages(scenario),
        "coefficients": _p_coefficients(scenario),
        "example": example,
        "example_table": _example(example),
    }
    return [Chapter("formulas", "Formulas", "report/appendices/formulas.html", context)]


def _correlations(scenario: Scenario) -> Table:
    def varying(name: str, key: str) -> list[Any]:
        lowest, highest, speed = scenario[f"irb.{key}_correlation"]
        return [name, lowest, highest, speed]

    def fixed(name: str, key: str) -> list[Any]:
        return [name, scenario[f"irb.{key}_correlation"], scenario[f"irb.{key}_correlation"], BLANK]

    rows = [
        varying("Corporate and SME", "corporate"),
        fixed("Residential mortgages", "residential"),
        fixed("Qualifying revolving retail", "revolving"),
        varying("Other retail", "retail_other"),
    ]
    columns = [
        Column("Class"),
        Column("Lowest", WHOLE_PERCENT),
        Column("Highest", WHOLE_PERCENT),
        Column("k", Format()),
    ]
    most, smallest, largest = scenario["irb.size_adjustment"]
    notes = [
        f"An SME's correlation is up to {most * 100:g} points lower, fading out between a turnover of "
        f"€{smallest:g} million and €{largest:g} million.",
        f"Source: {scenario.settings['irb.corporate_correlation'].source}.",
    ]
    return Table("correlations", "Asset correlations", columns, rows, notes)


def _ratings() -> Table:
    published = published_study()
    weights = published["rated_corporates"]
    columns = [Column("Rating", width=1.4), *(Column(rating, WHOLE_PERCENT) for rating in weights)]
    note = f"Source: Basel's weights, as given in {published['citation']}, Table 8.3."
    title = "Standardised weights of corporate loans, by external rating"
    return Table("rating-weights", title, columns, [["Risk weight", *weights.values()]], [note])


def _p_coefficients(scenario: Scenario) -> Table:
    settings = {name: scenario.settings[f"p_formula.{line}"] for line, name in _P_LINES.items()}
    columns = [Column("Pool and tranche", width=4), *(Column(letter, DECIMAL) for letter in "abcde")]
    notes = [
        f"A wholesale pool is granular from N = {scenario['p_formula.granular_n']:g}.",
        source_note(settings.values()),
    ]
    return Table(
        "p-coefficients", "The coefficients of p", columns, [[n, *s.value] for n, s in settings.items()], notes
    )


def _corporate_mapping(scenario: Scenario) -> Table:
    methods = {"With ratings": "corporate.method_1", "Without ratings": "corporate.method_2"}
    limits = [BANDS[band].upper for band in PARENT_BANDS if band != DEFAULT]
    columns = [Column("", width=2.3), *(Column(short_percent(limit), WHOLE_PERCENT, "PD under") for limit in limits)]
    rows = [[name + " (used here)" * scenario.is_active(key), *scenario[key]] for name, key in methods.items()]
    notes = [
        "CR6 gives no ratings, so this mapping is an estimate.",
        source_note(scenario.settings[key] for key in methods.values()),
    ]
    return Table("corporate-mapping", "Standardised weights of corporate loans, by PD band", columns, rows, notes)


def _mortgages(scenario: Scenario) -> Table:
    limits = [short_percent(limit) for limit in scenario["residential.ltv_limits"]]
    heads = [*(f"Up to {limit}" for limit in limits), f"Above {limits[-1]}"]
    setting = scenario.settings["residential.ltv_weights"]
    columns = [Column("Loan-to-value", width=1.4), *(Column(head, WHOLE_PERCENT) for head in heads)]
    used = "" if scenario.is_active(setting.key) else "Shown for reference: the main case does not use them."
    notes = [used, source_note([setting])]
    title = "Standardised weights of whole mortgages, by loan-to-value"
    return Table("mortgage-weights", title, columns, [["Risk weight", *setting.value]], notes)


def _example(example: WorkedExample) -> Table:
    rows: list[Any] = [
        [name, low, high, capital / (high - low) / example.ratio, 100 * capital, capital / example.pool_capital]
        for name, (low, high, capital) in zip(COMPONENTS, example.tranches, strict=True)
    ]
    capital = example.multiplier * example.pool_capital
    rows.append(total("All tranches", 0.0, 1.0, capital / example.ratio, 100 * capital, example.multiplier))
    columns = [
        Column("Component", width=1.5),
        Column("From", FINE_PERCENT),
        Column("To", FINE_PERCENT),
        Column("Risk weight", WHOLE_PERCENT),
        Column("Capital per 100 of pool", Format(3)),
        Column("Share of pool capital", PERCENT),
    ]
    return Table("example-components", "The worked example", columns, rows)
