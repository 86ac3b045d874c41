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
    """docs/method.md describes the tables. Each is worked out when first asked for."""

    scenario: Scenario
    options: StudyOptions
    pools: pd.DataFrame
    pool_bands: pd.DataFrame

    def frames(self) -> dict[str, pd.DataFrame]:
        """The tables that a build writes, by the stem of their file."""
        return {name: getattr(self, name) for name in _FILES}

    @cached_property
    def calculations(self) -> list[Calculation]:
        """The formulas behind the tables, for each asset class and view."""
        groups = split_into_groups(self.pools, self.pool_bands, self.scenario["structure.top_pd_limit"])
        return [Calculation(group, self.scenario) for group in groups]

    @cached_property
    def portfolios(self) -> pd.DataFrame:
        return tables.portfolio_table(self.scenario, self.calculations)

    @cached_property
    def averages(self) -> pd.DataFrame:
        return tables.average_table(self.scenario, self.calculations)

    @cached_property
    def by_year(self) -> pd.DataFrame:
        return tables.year_table(self.scenario, self.calculations)

    @cached_property
    def switch_grid(self) -> pd.DataFrame:
        return tables.switch_grid(self.by_year, self.scenario)

    @cached_property
    def notes(self) -> pd.DataFrame:
        return note_table(self.scenario, self.calculations)

    @cached_property
    def spread(self) -> pd.DataFrame:
        return summaries.spread_table(self.scenario.name, self.calculations)

    @cached_property
    def by_country(self) -> pd.DataFrame:
        return summaries.country_table(self.scenario.name, self.calculations)

    @cached_property
    def break_even(self) -> pd.DataFrame:
        return break_even_table(self.scenario, self.calculations)

    @cached_property
    def sensitivity(self) -> pd.DataFrame:
        @cache
        def groups_at(top_pd_limit: float) -> list[Group]:
            return split_into_groups(self.pools, self.pool_bands, top_pd_limit)

        return sensitivity_table(self.scenario, self.calculations, groups_at)

    @cached_property
    def ead_weighted(self) -> pd.DataFrame:
        return ead_weighted_table(self.scenario.name, self.calculations, self.options)

    @cached_property
    def average_pools(self) -> list[AveragePool]:
        return average_pools(self.calculations)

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
    return Results(scenario, options or StudyOptions(), pools, pool_bands)
