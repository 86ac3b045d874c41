"""How low SEC-SA's p, or a scaling factor on its K, must be for the floor to leave securitisation alone."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from outputfloor.capital.arrays import Floats, floats
from outputfloor.portfolios import SECURITISED_VIEWS
from outputfloor.scenarios import Scenario
from outputfloor.scenarios.keys import keys
from outputfloor.scenarios.terms import Term, larger
from outputfloor.study.calculation import Calculation

TARGETS = {
    "neutral": "The floor multiplies the average securitisation's IRB weight by no more than the average pool's",
    "half_pass": "At least half of the lenders pass SRT under the standardised approach",
    "all_pass": "Every lender passes SRT under the standardised approach",
}
COLUMNS = (
    "scenario", "asset_class", "view", "parameter", "target", "status", "value", "current", "lenders", "failing_irb",
)  # fmt: skip

_HALVINGS = 24
# p is tried as one number for every tranche, so whatever else would set it is switched off.
_ONE_P = {
    "sec_sa.p_rule": "fixed",
    "sec_sa.senior_p": None,
    "sec_sa.senior_p_stc": None,
    "transitional.sec_sa_last_year": None,
}


class Search(NamedTuple):
    parameter: str
    key: str
    current: float
    calculation: Calculation


def break_even_table(scenario: Scenario, calculations: Sequence[Calculation]) -> pd.DataFrame:
    """The highest value of each parameter at which each target is met, in the headline year.

    `failing_irb` counts the lenders that fail SRT under IRB, whatever SEC-SA is.
    The status is `found`, `never` or `always` within the parameter's valid range, or `not_available`.
    """
    rows = [
        (scenario.name, calculation.group.asset_class, calculation.group.view, *row)
        for calculation in calculations
        if calculation.group.view in SECURITISED_VIEWS
        for search in searches(scenario, calculation)
        for row in _solve(search, scenario)
    ]
    return pd.DataFrame(rows, columns=list(COLUMNS))


def searches(scenario: Scenario, as_set: Calculation) -> Iterator[Search]:
    suffix = "_stc" if as_set.group.view == "top" else ""
    one_p = Calculation(as_set.group, scenario.with_values(_ONE_P))
    yield Search("sec_sa_p", f"sec_sa.p{suffix}", as_set.of_average("sa_p_senior"), one_p)
    key = f"sec_sa.scaling_factor{suffix}"
    yield Search("scaling_factor", key, scenario[key], as_set)


def _solve(search: Search, scenario: Scenario) -> Iterator[tuple[Any, ...]]:
    calculation = search.calculation
    conditions = targets(calculation)

    def met(trials: Floats) -> Floats:
        """Each target at its own trial value."""
        value = calculation.evaluation({search.key: trials[:, np.newaxis]})
        return floats(
            [np.broadcast_to(value(target), (len(conditions), 1))[row, 0] for row, target in enumerate(conditions)]
        )

    lowest, highest = (np.full(len(conditions), bound, dtype=float) for bound in keys()[search.key].between)
    at_lowest = met(lowest) if scenario.is_active(search.key) else np.full(len(conditions), np.nan)
    statuses = np.select(
        [np.isnan(at_lowest), at_lowest == 0, met(highest) == 1], ["not_available", "never", "always"], "found"
    )
    values = np.where(statuses == "found", _last_met(met, lowest, highest), np.nan)
    lenders = int(calculation.of_average("securitised_lenders"))
    failing = lenders - calculation.of_average("srt_irb_passes")
    for target, status, value in zip(TARGETS, statuses.tolist(), values, strict=True):
        yield search.parameter, target, status, value, search.current, lenders, failing


def targets(calculation: Calculation) -> list[Term]:
    """The conditions of TARGETS. A floor that does not bind multiplies capital by 1."""
    average = calculation.average_model.sheets.portfolio
    neutral = average["securitisation_ratio"] <= larger(average["securitised_pool_ratio"], 1)
    passes, lenders = average["srt_sa_passes"], average["securitised_lenders"]
    return [neutral, passes >= lenders / 2, passes >= lenders]


def _last_met(met: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Bisection, since a count of passes has no slope to follow. Gives six decimals at which the target is met."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        holds = met(middle) == 1
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    nearest = low.round(6)
    return np.where(met(nearest) == 1, nearest, np.floor(low * 1e6) / 1e6)
