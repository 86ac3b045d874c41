"""The study of a panel of pools under one scenario."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import pandas as pd

from outputfloor.portfolios import AVERAGE
from outputfloor.scenarios import Scenario
from outputfloor.study import summaries, tables
from outputfloor.study.break_even import break_even_table
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import Group, split_into_groups
from outputfloor.study.notes import note_table
from outputfloor.study.sensitivity import sensitivity_table

_FILES = ("portfolios", "averages", "switch_grid", "by_year", "spread", "by_country", "break_even", "sensitivity")


@dataclass(frozen=True, eq=False)
class Results:
    """docs/method.md describes the tables. Those that are not fields are worked out when first asked for."""

    scenario: Scenario
    pools: pd.DataFrame
    pool_bands: pd.DataFrame
    portfolios: pd.DataFrame
    averages: pd.DataFrame
    switch_grid: pd.DataFrame
    by_year: pd.DataFrame
    notes: pd.DataFrame

    def frames(self) -> dict[str, pd.DataFrame]:
        """The tables that a build writes, by the stem of their file."""
        return {name: getattr(self, name) for name in _FILES}

    @cached_property
    def calculations(self) -> dict[tuple[str, str], Calculation]:
        """The formulas behind the tables, by asset class and view."""
        return _calculate(self.pools, self.pool_bands, self.scenario)

    @cached_property
    def spread(self) -> pd.DataFrame:
        return summaries.spread_table(self.scenario.name, list(self.calculations.values()))

    @cached_property
    def by_country(self) -> pd.DataFrame:
        return summaries.country_table(self.scenario.name, list(self.calculations.values()))

    @cached_property
    def break_even(self) -> pd.DataFrame:
        return break_even_table(self.scenario, list(self.calculations.values()))

    @cached_property
    def sensitivity(self) -> pd.DataFrame:
        @cache
        def groups_at(top_pd_limit: float) -> list[Group]:
            return split_into_groups(self.pools, self.pool_bands, top_pd_limit)

        return sensitivity_table(self.scenario, groups_at)

    def ead_weighted(
        self, exchange_rates: Mapping[str, float] | None = None, reporting_currency: str | None = None
    ) -> pd.DataFrame:
        """`exchange_rates` gives units of the reporting currency for one of each. Without EAD there is no row."""
        calculations = list(self.calculations.values())
        return summaries.ead_weighted_table(self.scenario.name, calculations, exchange_rates or {}, reporting_currency)

    def risk_weight_curve(self, asset_class: str, lender: str, view: str, points: int = 201) -> pd.DataFrame:
        """By point in the capital structure: a thin tranche's weight before floors, and the senior's from there up."""
        calculation = self.calculations[asset_class, view]
        row = None if lender == AVERAGE else calculation.group.pools.index.get_loc(lender)
        return summaries.curve_table(calculation, row, points)

    def __getstate__(self) -> dict[str, Any]:
        """Formulas hold functions, which do not pickle, and are quick to build again."""
        return {name: value for name, value in vars(self).items() if name != "calculations"}


def run_study(pools: pd.DataFrame, pool_bands: pd.DataFrame, scenario: Scenario) -> Results:
    """`pools` and `pool_bands` are the warehouse's tables. A column that they lack is missing for every pool."""
    calculations = list(_calculate(pools, pool_bands, scenario).values())
    by_year = tables.year_table(scenario, calculations)
    return Results(
        scenario,
        pools,
        pool_bands,
        tables.portfolio_table(scenario, calculations),
        tables.average_table(scenario, calculations),
        tables.switch_grid(by_year, scenario),
        by_year,
        note_table(scenario, calculations),
    )


def worked_example(scenario: Scenario, risk_weight: float, pd_: float, lgd: float, p: float) -> Results:
    """One non-STC corporate pool, named Example, whose tranches all have the same SEC-IRBA p."""
    names = {"asset_class": "corporate", "lender": "Example", "view": "performing"}
    pool = names | {"pool_rw_irb": risk_weight, "pd": pd_, "lgd": lgd}
    limits = ("p_floor", "p_cap", "senior_p_floor", "senior_p_cap")
    one_p = {f"sec_irba.{limit}": p for limit in limits} | {"sec_irba.p_final_factor": None}
    return run_study(pd.DataFrame([pool]), pd.DataFrame(), scenario.with_values(one_p))


def _calculate(pools: pd.DataFrame, pool_bands: pd.DataFrame, scenario: Scenario) -> dict[tuple[str, str], Calculation]:
    groups = split_into_groups(pools, pool_bands, scenario["structure.top_pd_limit"])
    return {(group.asset_class, group.view): Calculation(group, scenario) for group in groups}
