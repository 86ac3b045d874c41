"""The headline results with one assumption changed at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from outputfloor.bundled_files import DATA
from outputfloor.files.settings import read_toml
from outputfloor.portfolios import ASSET_CLASSES, SECURITISED_VIEWS, VIEWS
from outputfloor.scenarios import Scenario
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import Group

# The groups for a PD limit of the top part. Every limit gives the same groups in the same order.
GroupsAt = Callable[[float], Sequence[Group]]

BASE = "base"
_TOP_LIMIT = "structure.top_pd_limit"
HEADLINES = (
    "multiplier_irb", "multiplier_sa", "pool_ratio", "securitised_pool_ratio", "securitisation_ratio",
    "pool_switch_year", "securitisation_switch_year",
    "srt_irb_passes", "srt_sa_passes", "srt_passes", "capital_relief",
)  # fmt: skip


@dataclass(frozen=True)
class Case:
    """One entry of data/sensitivity.toml."""

    assumption: str
    case: str
    values: dict[str, Any]
    asset_classes: Sequence[str] = tuple(ASSET_CLASSES)
    views: Sequence[str] = VIEWS

    def changes(self, scenario: Scenario) -> Scenario | None:
        """The scenario with this case, unless it is the same or leaves the case nothing to act on."""
        changed = scenario.with_values(self.values)
        differs = any(changed[key] != scenario[key] and changed.is_active(key) for key in self.values)
        return changed if differs else None


def sensitivity_table(scenario: Scenario, calculations: Sequence[Calculation], groups_at: GroupsAt) -> pd.DataFrame:
    """A row for the scenario as it stands, and one for each case that bears on the asset class and view.

    A case that would change which lenders are averaged, or lose a figure, is `not_available` and has no figures.
    """
    changes = [(case, changed) for case in cases() if (changed := case.changes(scenario))]
    rows = [
        (scenario.name, base.group.asset_class, base.group.view, *row)
        for position, base in enumerate(calculations)
        if base.group.view in SECURITISED_VIEWS
        for row in _rows(base, changes, groups_at, position)
    ]
    columns = ["scenario", "asset_class", "view", "assumption", "case", "status", "lenders", *HEADLINES]
    return pd.DataFrame(rows, columns=columns)


@cache
def cases() -> list[Case]:
    return [Case(**entry) for entry in read_toml(DATA / "sensitivity.toml")["cases"]]


def _rows(
    base: Calculation, changes: list[tuple[Case, Scenario]], groups_at: GroupsAt, position: int
) -> Iterator[tuple[Any, ...]]:
    lenders = int(base.of_average("securitised_lenders"))
    yield BASE, "", "ok", lenders, *map(base.of_average, HEADLINES)
    for case, changed in changes:
        if base.group.asset_class in case.asset_classes and base.group.view in case.views:
            limit = changed[_TOP_LIMIT]
            group = base.group if limit == base.scenario[_TOP_LIMIT] else groups_at(limit)[position]
            varied = Calculation(group, changed)
            if _is_comparable(base, varied):
                yield case.assumption, case.case, "ok", lenders, *map(varied.of_average, HEADLINES)
            else:
                yield case.assumption, case.case, "not_available", lenders, *[np.nan] * len(HEADLINES)


def _is_comparable(base: Calculation, varied: Calculation) -> bool:
    same_lenders = all(np.array_equal(base.members(name), varied.members(name)) for name in ("pool_rw_irb", "pd"))
    return same_lenders and not np.isnan(varied.of_average("pool_ratio"))
