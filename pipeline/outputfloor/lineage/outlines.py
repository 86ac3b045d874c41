"""Figures that need the study run again under other rules, in outline: a page cannot hold a whole chain for each."""

from typing import NamedTuple

from outputfloor.lineage.figures import Figure
from outputfloor.lineage.rules import rule_step
from outputfloor.lineage.steps import Note, Owner, Step, shown
from outputfloor.lineage.summaries import case_rules
from outputfloor.portfolios import AVERAGE
from outputfloor.scenarios import Scenario
from outputfloor.study import METRICS, break_even, sensitivity

_IN_FULL = Note("method", "The command outputfloor trace gives every step with this figure’s own numbers.")


class Outline(NamedTuple):
    """`counterpart` names the figure, as the scenario stands, whose formulas were run again."""

    step: Step
    counterpart: str


def outline_of(figure: Figure, scenario: Scenario) -> Outline | None:
    """None for a figure that needs no run of its own."""
    row, stored = figure.row, figure.stored[figure.file]
    if figure.file == "sensitivity" and row["assumption"] != sensitivity.BASE and figure.metric != "lenders":
        metric, (unit, meaning) = figure.metric, METRICS[figure.metric]
        formula = f"the average’s {metric}, worked out again with the rule values below"
        changed = case_rules(figure, scenario)
        rules = [rule_step(setting) for key, setting in changed.settings.items() if setting != scenario.settings[key]]
    elif figure.file == "break_even" and figure.metric == "value":
        metric = "securitisation_ratio" if row["target"] == "neutral" else "srt_sa_passes"
        unit, meaning, rules = "number", f"The target: {break_even.TARGETS[row['target']]}", []
        formula = f"the highest {row['parameter']} at which the target is met, found by bisection"
    else:
        return None
    value, owner = float(stored) if stored else None, Owner(row["asset_class"], AVERAGE, row["view"])
    text = "never" if value is None and unit == "year" and row["status"] == "ok" else shown(value, unit)
    step = Step(figure.metric, value, text, meaning, owner, formula, rules, notes=(_IN_FULL,))
    return Outline(step, "/".join((*owner, metric)))
