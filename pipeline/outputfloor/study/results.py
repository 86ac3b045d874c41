"""The study of a panel of pools under one scenario."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import pandas as pd

from outputfloor.scenarios import Scenario
from outputfloor.study import summaries, tables
from outputfloor.study.break_even import break_even_table
from outputfloor.study.calculation import Calculation
from outputfloor.study.ead_weighted import ead_weighted_table
from outputfloor.study.groups import Group, split_into_groups
from outputfloor.study.notes import note_table
from outputfloor.study.options import StudyOptions
from outputfloor.study.risk_model import AveragePool, average_pools, fit_table, floor_table
from outputfloor.study.sensitivity import sensitivity_table

_FILES = (
    "portfolios", "averages", "switch_grid", "by_year", "spread", "by_country", "ead_weighted",
    "break_even", "sensitivity", "risk_model_fit", "risk_model_floor",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Results:
    """docs/method.md describes the tables. Those that are not fields are worked out when first asked for."""

    scenario: Scenario
    options: StudyOptions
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

    @cached_property
    def ead_weighted(self) -> pd.DataFrame:
        return ead_weighted_table(self.scenario.name, list(self.calculations.values()), self.options)

    @cached_property
    def average_pools(self) -> list[AveragePool]:
        return average_pools(list(self.calculations.values()))

    @cached_property
    def risk_model_fit(self) -> pd.DataFrame:
        return fit_table(self.average_pools, self.options.surcharge)

    @cached_property
    def risk_model_floor(self) -> pd.DataFrame:
        return floor_table(self.average_pools)

    def __getstate__(self) -> dict[str, Any]:
        """Formulas hold functions, which do not pickle, and are quick to build again."""
        return {name: value for name, value in vars(self).items() if name != "calculations"}


def run_study(
    pools: pd.DataFrame, pool_bands: pd.DataFrame, scenario: Scenario, options: StudyOptions | None = None
) -> Results:
    """`pools` and `pool_bands` are the warehouse's tables. A column that they lack is missing for every pool."""
    calculations = list(_calculate(pools, pool_bands, scenario).values())
    by_year = tables.year_table(scenario, calculations)
    return Results(
        scenario,
        options or StudyOptions(),
        pools,
        pool_bands,
        tables.portfolio_table(scenario, calculations),
        tables.average_table(scenario, calculations),
        tables.switch_grid(by_year, scenario),
        by_year,
        note_table(scenario, calculations),
    )


def _calculate(pools: pd.DataFrame, pool_bands: pd.DataFrame, scenario: Scenario) -> dict[tuple[str, str], Calculation]:
    groups = split_into_groups(pools, pool_bands, scenario["structure.top_pd_limit"])
    return {(group.asset_class, group.view): Calculation(group, scenario) for group in groups}
