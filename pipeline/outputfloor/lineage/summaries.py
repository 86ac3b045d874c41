"""The figures of spread, by_country, break_even and sensitivity, each of which rests on the lenders' own."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from outputfloor.errors import InputError
from outputfloor.lineage.figures import Figure
from outputfloor.lineage.rules import rule_step
from outputfloor.lineage.steps import Note, Owner, Step, number, placeholders, shown
from outputfloor.lineage.workings import Workings
from outputfloor.portfolios import AVERAGE
from outputfloor.scenarios import Scenario
from outputfloor.scenarios.keys import keys
from outputfloor.scenarios.terms import Named
from outputfloor.study import METRICS, break_even, sensitivity
from outputfloor.study.calculation import Calculation
from outputfloor.study.summaries import QUANTILES
from outputfloor.wording import NOT_AVAILABLE

_QUANTILE = Note("definition", "quantile(q, …) sorts the values, and interpolates at the share q from first to last")
_INCOMPARABLE = Note("not available", "This case would change which lenders are averaged, or lose a figure.")
_STATUSES = {
    "found": "Found by bisection and rounded down. The target is shown at that value.",
    "never": "The target is not met even at the lowest value, at which it is shown.",
    "always": "The target is met even at the highest value, at which it is shown.",
    "not_available": "The scenario does not use this value, or the lenders lack a figure that the target needs.",
}

# The workings of the same asset class and view under other rules.
Under = Callable[[Scenario], Workings]


def explain_spread(figure: Figure, workings: Workings) -> Step:
    metric, group = figure.row["metric"], workings.calculation.group
    rows = np.flatnonzero(workings.calculation.members(metric)).tolist()
    inputs = [workings.figure(row, metric) for row in rows]
    listed, owner = placeholders(len(rows), ", "), Owner(group.asset_class, "All lenders", group.view)
    if figure.metric == "lenders":
        step = Step("lenders", len(rows), str(len(rows)), "Lenders in the spread", owner, f"count({listed})")
    else:
        share = QUANTILES[figure.metric]
        value = number(np.quantile(workings.calculation.of_lenders(metric)[rows], share)) if rows else None
        step = Step(figure.metric, value, shown(value, METRICS[metric].unit), METRICS[metric].meaning, owner)
        step.formula, step.notes = f"quantile({share}, {listed})", (_QUANTILE,)
    statistic = "number" if figure.metric == "lenders" else figure.metric.replace("_", " ")
    step.summary, step.inputs = f"the {statistic} of the lenders' {metric}", inputs
    step.notes += workings.left_out(rows)
    return step


def explain_country(figure: Figure, workings: Workings) -> Step:
    return _national(workings, figure.row["country"]).figure(None, figure.metric)


@lru_cache(maxsize=1)
def _national(workings: Workings, country: str) -> Workings:
    group = workings.calculation.group
    rows = np.flatnonzero(group.pools["country"].isin([country]))
    if not rows.size:
        raise InputError(f"the warehouse has no lender of the country '{country}'. Build the edition again.")
    inputs = {name: values[rows] for name, values in group.inputs.items()}
    national = Calculation(replace(group, pools=group.pools.iloc[rows], inputs=inputs), workings.scenario)
    return Workings(national, workings.pools, f"{AVERAGE} of {country}")


def explain_sensitivity(figure: Figure, workings: Workings, under: Under) -> Step:
    if figure.metric == "lenders":
        return workings.figure(None, "securitised_lenders")
    if figure.row["assumption"] == sensitivity.BASE:
        return workings.figure(None, figure.metric)
    if figure.row.get("status") == "not_available":
        return Step(figure.metric, None, NOT_AVAILABLE, METRICS[figure.metric].meaning, notes=(_INCOMPARABLE,))
    return under(case_rules(figure, workings.scenario)).figure(None, figure.metric)


def case_rules(figure: Figure, scenario: Scenario) -> Scenario:
    """The scenario as a row of sensitivity.csv changes it."""
    named = figure.row["assumption"], figure.row["case"]
    case = next((case for case in sensitivity.cases() if (case.assumption, case.case) == named), None)
    if case is None:
        raise InputError(f"this release has no sensitivity case '{'/'.join(named)}'. Build the edition again.")
    return scenario.with_values(case.values, f"the sensitivity case {': '.join(named)}")


def explain_break_even(figure: Figure, workings: Workings, under: Under) -> Step:
    lenders = workings.figure(None, "securitised_lenders")
    if figure.metric == "lenders":
        return lenders
    if figure.metric == "failing_irb":
        passes = workings.figure(None, "srt_irb_passes")
        failing = None if lenders.value is None or passes.value is None else lenders.value - passes.value
        meaning = "Lenders that fail under IRB, whatever SEC-SA does"
        return Step(
            "failing_irb", failing, shown(failing, "count"), meaning, lenders.owner, "{0} − {1}", [lenders, passes]
        )
    if figure.metric == "current" and figure.row["parameter"] == "sec_sa_p":
        return workings.figure(None, "sa_p_senior")
    searches = break_even.searches(workings.scenario, workings.calculation)
    search = next(search for search in searches if search.parameter == figure.row["parameter"])
    if figure.metric == "current":
        return rule_step(workings.scenario.settings[search.key])
    return _search_result(figure.row["target"], search, workings, under)


@lru_cache(maxsize=1)
def _solved(workings: Workings) -> pd.DataFrame:
    return break_even.break_even_table(workings.scenario, [workings.calculation]).set_index(["parameter", "target"])


def _search_result(target: str, search: break_even.Search, workings: Workings, under: Under) -> Step:
    status, found = _solved(workings).loc[(search.parameter, target), ["status", "value"]]
    lowest, highest = keys()[search.key].between
    value, group = number(found), workings.calculation.group
    step = Step("value", value, shown(value, "number"), f"The break-even value of {search.key}")
    step.owner = Owner(group.asset_class, AVERAGE, group.view)
    step.notes = (Note("not available" if value is None else "method", _STATUSES[status]),)
    if status != "not_available":
        trial = {"found": value, "never": lowest, "always": highest}[status]
        tried = under(search.calculation.scenario.with_values({search.key: trial}, "the break-even search"))
        conditions = dict(zip(break_even.TARGETS, break_even.targets(tried.calculation), strict=True))
        step.inputs = [tried.step(Named(target, conditions[target], average=True), None)]
        step.inputs[0].meaning = break_even.TARGETS[target]
        step.formula = f"the highest {search.key} from {lowest:g} to {highest:g} at which {target} is true"
    return step
