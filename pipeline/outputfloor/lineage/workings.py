"""The study's own terms, with the values that they took, as steps. Nothing here knows a formula."""

from collections.abc import Hashable
from functools import cache, cached_property

import numpy as np

from outputfloor.lineage.formulas import Formula, choices_in, write_formula
from outputfloor.lineage.pools import Pools
from outputfloor.lineage.rules import rule_step
from outputfloor.lineage.steps import Note, Owner, Step, number, placeholders, reach, shown
from outputfloor.portfolios import AVERAGE
from outputfloor.scenarios.terms import Across, Input, Named, Rule, Term, Varies
from outputfloor.study import METRICS
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import BAND_OF_INPUT
from outputfloor.study.metrics import Metric
from outputfloor.study.notes import note_table
from outputfloor.study.switches import switches
from outputfloor.wording import NOT_AVAILABLE, tally

_CONDITION = Metric("flag", "")
_VARIES = Note(
    "definition", "varies(x, margins) is true if x changes when the inputs move to either end of their margins"
)


class Workings:
    """One asset class and view under one scenario. A lender is a row of its arrays, and the average is row None."""

    def __init__(self, calculation: Calculation, pools: Pools, average: str = AVERAGE) -> None:
        self.calculation, self.scenario, self.pools = calculation, calculation.scenario, pools
        group = calculation.group
        self.lenders: list[str] = list(group.pools.index)
        self._owners: dict[int | None, Owner] = {
            row: Owner(group.asset_class, lender, group.view)
            for row, lender in [*enumerate(self.lenders), (None, average)]
        }
        self._pd_limit = rule_step(self.scenario.settings["structure.top_pd_limit"]) if group.view == "top" else None
        self._set_aside = pools.set_aside(group.asset_class) if average == AVERAGE else []
        self._steps: dict[Hashable, Step] = {}
        self._formulas: dict[Hashable, Formula] = {}
        self._switches = cache(lambda name: list(map(rule_step, switches(self.scenario, group.asset_class, name))))
        self._values = cache(self._evaluate)
        self._conditions = cache(lambda node: [self._values(each.condition) for each in choices_in(node.definition)])

    def figure(self, row: int | None, name: str, year: int | None = None) -> Step:
        model = self.calculation.average_model if row is None else self.calculation.lender_model
        if node := model.sheets.of_year(year).get(name):
            return self.step(node, row)
        reason = Note("not available", "The study does not work out this figure for this view or this row.")
        return Step(name, None, NOT_AVAILABLE, METRICS[name].meaning, self._owners[row], notes=(reason,))

    def step(self, node: Term, row: int | None) -> Step:
        if (found := self._steps.get((node, row))) is None:
            found = self._steps[node, row] = self._explain(node, row)
        return found

    def reasons(self, row: int | None) -> list[Note]:
        """What the study says of gaps in a lender's figures, or in those of any lender."""
        return [note for note in self._gaps if row is None or note.place == self.lenders[row]]

    def left_out(self, rows: list[int]) -> tuple[Note, ...]:
        """Names the lenders that are not among `rows`."""
        others = ", ".join(np.delete(np.array(self.lenders, dtype=object), rows))
        lacking = [Note("left out", f"For want of exposure, a risk weight, PD or LGD: {others}.")] if others else []
        return (*lacking, *self._set_aside)

    @cached_property
    def _gaps(self) -> list[Note]:
        notes = note_table(self.scenario, [self.calculation])
        return [Note("not available", note.message, note.lender) for note in notes.itertuples()]

    def _evaluate(self, node: Term) -> list[float | None]:
        return list(map(number, np.broadcast_to(self.calculation.value(node), len(self.lenders)).tolist()))

    def _explain(self, node: Term, row: int | None) -> Step:
        match node:
            case Rule():
                return rule_step(self.scenario.settings[node.key], node.position)
            case Input() if row is not None:
                return self._input(node, row)
            case Across():
                return self._across(node)
            case Named(definition=Across() as across):
                return self._across(across, node.name)
            case Named(definition=Varies() as varies):
                return self._varies(node, varies, row)
            case Named():
                return self._named(node, row)
        raise TypeError(node)

    def _begin(self, node: Term, name: str, year: int | None, row: int | None) -> Step:
        metric, value = METRICS.get(name, _CONDITION), self._values(node)[row or 0]
        name = name if year is None else f"{name}_{year}"
        return Step(name, value, shown(value, metric.unit), metric.meaning, self._owners[row])

    def _named(self, node: Named, row: int | None) -> Step:
        formula = self._formula(node, row or 0)
        inputs = [self.step(operand, row) for operand in formula.operands]
        if formula.text == "{0}" and not formula.conditions and inputs[0].name == node.name:
            return inputs[0]  # The same figure under the same name, as the pool's or as that of every year.
        step = self._begin(node, node.name, node.year, row)
        step.formula, step.inputs = formula.text, inputs
        step.conditions, step.notes = tuple(formula.conditions), tuple(formula.definitions)
        for position, source in enumerate(inputs):
            if source.name == step.name:
                step.formula = step.formula.replace(f"{{{position}}}", f"disclosed({{{position}}})")
        if node.name.endswith("_switch_year"):
            step.text = self._year_text(step)
        if row is not None:
            inputs += self._switches(node.name)
        if self._pd_limit and any(source.name in BAND_OF_INPUT for source in inputs):
            inputs.append(self._pd_limit)
        return step

    def _formula(self, node: Named, row: int) -> Formula:
        key = node, *(values[row] for values in self._conditions(node))
        if key not in self._formulas:
            self._formulas[key] = write_formula(node.definition, lambda condition: self._values(condition)[row])
        return self._formulas[key]

    def _year_text(self, step: Step) -> str:
        if step.value is None:
            return NOT_AVAILABLE if any(ratio.value is None for ratio in step.inputs) else "never"
        calendar_year = self.scenario.calendar_year(int(step.value))
        return f"year {step.text}" + (f" ({calendar_year})" if calendar_year else "")

    def _input(self, node: Input, row: int) -> Step:
        owner = self._owners[row]
        if node.name in BAND_OF_INPUT:
            return self.pools.band(*owner[:2], BAND_OF_INPUT[node.name], "ead")
        if node.name not in self.scenario.settings:
            return self.pools.figure(owner, node.name, self._pd_limit)
        country = self.calculation.group.pools["country"].iloc[row]
        step = self._begin(node, "covered", None, row)
        step.meaning = "Whether the national mortgage floor covers the lender"
        step.formula = f"{country if isinstance(country, str) and country.isalpha() else 'no country'} in {{0}}"
        step.inputs = [rule_step(self.scenario.settings[node.name])]
        return step

    def _across(self, node: Across, name: str | None = None) -> Step:
        rows = [row for row, member in enumerate(self._values(node.members)) if member == 1]
        inputs = [self.step(node.figure, row) for row in rows]
        figure = node.figure.name
        # The years that share a figure share its average.
        year = node.figure.year if any(step.name != figure for step in inputs) else None
        if (key := (node.symbol, name, figure, year, node.members)) not in self._steps:
            step = self._steps[key] = self._begin(node, name or figure, year, None)
            step.name = step.name if name else f"mean_{figure}"
            step.inputs, step.notes = inputs, self.left_out(rows)
            step.summary, step.formula = _wording(node.symbol, inputs[0].name if inputs else figure, len(rows))
        return self._steps[key]

    def _varies(self, node: Named, varies: Varies, row: int | None) -> Step:
        figure = self.step(varies.figure, row)
        used = reach([figure])
        margins = [
            self.pools.figure(self._owners[each], margin, self._pd_limit)
            for each in (range(len(self.lenders)) if row is None else [row])
            for name, margin in varies.margins
            if self.pools.figure(self._owners[each], name, self._pd_limit) in used
        ]
        step = self._begin(node, node.name, node.year, row)
        step.inputs, step.notes = [figure, *margins], (_VARIES,)
        step.formula = f"varies({placeholders(len(step.inputs), ', ')})"
        step.summary = f"varies({figure.name}, the lenders' margins of rounding)" if row is None else ""
        return step


def _wording(symbol: str, figure: str, lenders: int) -> tuple[str, str]:
    """In words, and term by term."""
    if symbol == "count":
        return f"the number of lenders whose {figure} is averaged", f"count({placeholders(lenders, ', ')})"
    over = tally(lenders, "lender")
    if not lenders:
        return f"no lender has {figure}", NOT_AVAILABLE
    if symbol == "sum":
        return f"the passes of {figure} among {over}", f"passes({placeholders(lenders, ', ')})"
    return f"the mean of {figure} over {over}", f"({placeholders(lenders, ' + ')}) / {lenders}"
