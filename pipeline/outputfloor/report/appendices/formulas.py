"""The formulas, and a worked example."""

from typing import Any

from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_charts import COMPONENTS
from outputfloor.report.exhibits.rule_tables import corporate_mapping, p_coefficients
from outputfloor.report.inputs.published_study import worked_example
from outputfloor.report.study import Study
from outputfloor.scenarios import Scenario
from outputfloor.study.worked_example import WorkedExample
from outputfloor.typesetting.formats import FINE_PERCENT, PERCENT, WHOLE_PERCENT, Format, short_percent
from outputfloor.typesetting.tables import BLANK, Column, Table, total

_P_ADJUSTMENTS = ("sec_irba.p_cap", "sec_irba.senior_p", "sec_irba.p_final_factor")


def chapters(study: Study) -> list[Chapter]:
    scenario = study.figures().scenario
    example = worked_example()
    context = {
        "highest_weight": 1 / scenario["capital.ratio"],
        "formulas": {scenario["sec_irba.formula"], scenario["sec_sa.formula"]},
        "p_is_adjusted": scenario["sec_irba.p_floor_stc"] != scenario["sec_irba.p_floor"]
        or any(setting.key.startswith(_P_ADJUSTMENTS) for setting in scenario.active_settings),
        "correlations": _correlations(scenario),
        "mapping": corporate_mapping(scenario),
        "mortgages": _mortgages(scenario),
        "coefficients": p_coefficients(scenario),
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


def _mortgages(scenario: Scenario) -> Table:
    limits = [short_percent(limit) for limit in scenario["residential.ltv_limits"]]
    heads = [*(f"Up to {limit}" for limit in limits), f"Above {limits[-1]}"]
    setting = scenario.settings["residential.ltv_weights"]
    columns = [Column("Loan-to-value", width=1.4), *(Column(head, WHOLE_PERCENT) for head in heads)]
    used = "" if scenario.is_active(setting.key) else "Shown for reference: the main case does not use them."
    notes = [used, f"Source: {setting.source} ({setting.label})."]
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
