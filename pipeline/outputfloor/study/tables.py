"""The four tables of results, from the calculations of a scenario."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outputfloor.capital.arrays import Floats, floats
from outputfloor.portfolios import AVERAGE, SECURITISED_VIEWS
from outputfloor.scenarios import Scenario
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import LABELS
from outputfloor.study.metrics import AVERAGE_FIGURES, METRICS, PORTFOLIO_FIGURES, WORDS, YEAR_FIGURES
from outputfloor.study.switching import SIDES


def portfolio_table(scenario: Scenario, calculations: Sequence[Calculation]) -> pd.DataFrame:
    names = _names(scenario, calculations, with_average=False)
    figures = {name: _column(name, [each.of_lenders(name) for each in calculations]) for name in PORTFOLIO_FIGURES}
    labels = {
        label: _joined([each.group.pools[label].to_numpy(dtype=object, na_value=None) for each in calculations])
        for label in LABELS
    }
    return pd.DataFrame(names | figures | labels, copy=False)


def average_table(scenario: Scenario, calculations: Sequence[Calculation]) -> pd.DataFrame:
    names = {
        "scenario": [scenario.name] * len(calculations),
        "asset_class": [each.group.asset_class for each in calculations],
        "view": [each.group.view for each in calculations],
    }
    figures = {name: _column(name, [[each.of_average(name) for each in calculations]]) for name in AVERAGE_FIGURES}
    return pd.DataFrame(names | figures).astype({"lenders": int, "securitised_lenders": int})


def year_table(scenario: Scenario, calculations: Sequence[Calculation]) -> pd.DataFrame:
    securitised = [each for each in calculations if each.group.view in SECURITISED_VIEWS]
    names = pd.DataFrame(_names(scenario, securitised, with_average=True))
    rows = np.repeat(names.index, len(scenario.years))
    calendar = floats([scenario.calendar_year(year) or np.nan for year in scenario.years])
    years = {"year": np.tile(scenario.years, len(names)), "calendar_year": np.tile(calendar, len(names))}
    figures = {name: _column(name, [_yearly(each, name, scenario) for each in securitised]) for name in YEAR_FIGURES}
    return pd.DataFrame({name: names[name].array.take(rows) for name in names} | years | figures, copy=False)


def switch_grid(by_year: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    """The years' two ratios in long form: each portfolio's pool side, then its securitisation side."""
    years = len(scenario.years)
    rows = np.repeat(np.arange(len(by_year)).reshape(-1, years), len(SIDES), axis=0).ravel()
    sides = np.tile(np.repeat(np.arange(len(SIDES)), years), len(by_year) // years)
    grid = by_year[["scenario", "asset_class", "lender", "view", "year", "floor", "calendar_year"]].take(rows)
    grid.insert(4, "side", _words(tuple(SIDES), sides))
    grid.insert(7, "ratio", by_year[[f"{side}_ratio" for side in SIDES]].to_numpy()[rows, sides])
    return grid.reset_index(drop=True)


def _yearly(calculation: Calculation, name: str, scenario: Scenario) -> Floats:
    """Each lender's years in turn, then the average's."""
    values = np.empty((len(calculation.group.pools) + 1, len(scenario.years)))
    for column, year in enumerate(scenario.years):
        values[:-1, column] = calculation.of_lenders(name, year)
        values[-1, column] = calculation.of_average(name, year)
    return values.ravel()


def _names(scenario: Scenario, calculations: Sequence[Calculation], with_average: bool) -> dict[str, Any]:
    groups = [each.group for each in calculations]
    lenders = [group.pools.index.to_numpy(dtype=object) for group in groups]
    if with_average:
        lenders = [np.append(names, AVERAGE) for names in lenders]
    of_row = np.repeat(np.arange(len(groups)), [len(names) for names in lenders])
    return {
        "scenario": _words([scenario.name], np.zeros_like(of_row)),
        "asset_class": _words([group.asset_class for group in groups], of_row),
        "lender": _joined(lenders),
        "view": _words([group.view for group in groups], of_row),
    }


def _words(words: Sequence[str | None], positions: NDArray[np.intp]) -> Any:
    """Taking from a short array spares pandas a look at every string."""
    return pd.Series(words).array.take(positions)


def _joined(parts: Sequence[Any]) -> NDArray[Any]:
    return np.concatenate(parts) if parts else np.empty(0)


def _column(name: str, parts: Sequence[Any]) -> Any:
    values = _joined(parts)
    if METRICS[name].unit == "verdict":
        return _words([*WORDS["verdict"], None], np.nan_to_num(values, nan=-1).astype(np.intp))
    return pd.arrays.BooleanArray(values == 1, np.isnan(values)) if METRICS[name].unit == "flag" else values
