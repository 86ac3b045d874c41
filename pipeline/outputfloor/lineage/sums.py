"""The warehouse's aggregates written out term by term, and worked out again so that they can be held against it."""

from collections.abc import Sequence
from typing import NamedTuple

from outputfloor.files.csv_output import field
from outputfloor.lineage.steps import Note, Step, placeholders, same_value
from outputfloor.wording import NOT_AVAILABLE


class Sum(NamedTuple):
    formula: str
    inputs: list[Step]
    value: float | None

    def explain(self, step: Step) -> None:
        """Gives the step this formula, and a note if it does not lead to the step's value."""
        step.formula, step.inputs = self.formula, self.inputs
        if not same_value(step.value, self.value):
            found = f"The cells give {step.name} as {field(self.value) or 'empty'}"
            step.notes += (Note("disagreement", f"{found}, but the warehouse holds {field(step.value) or 'nothing'}."),)


def added(amounts: Sequence[Step]) -> Sum:
    values = [step.value for step in amounts if step.value is not None]
    total = sum(values) if len(values) == len(amounts) else None
    return Sum(placeholders(len(amounts), " + ") or "0", list(amounts), total)


def divided(numerators: Sequence[Step], denominators: Sequence[Step]) -> Sum:
    above = [f"{{{position}}}" for position in range(len(denominators), len(denominators) + len(numerators))]
    return _over(denominators, above, list(numerators), added(numerators).value)


def weighted(weights: Sequence[Step], rates: Sequence[Step]) -> Sum:
    """A row of no weight needs no rate, so its rate is no input."""
    rows = [row for row, weight in enumerate(weights) if weight.value != 0]
    above = [f"{{{len(weights) + position}}} × {{{row}}}" for position, row in enumerate(rows)]
    pairs = [(weights[row].value, rates[row].value) for row in rows]
    products = [weight * rate for weight, rate in pairs if weight is not None and rate is not None]
    return _over(weights, above, [rates[row] for row in rows], sum(products) if len(products) == len(rows) else None)


def _over(denominators: Sequence[Step], above: list[str], more_inputs: list[Step], numerator: float | None) -> Sum:
    below = added(denominators)
    if not above:
        return Sum(NOT_AVAILABLE, below.inputs, None)
    formula = f"{_bracketed(' + '.join(above))} / {_bracketed(below.formula)}"
    value = numerator / below.value if numerator is not None and below.value else None
    return Sum(formula, below.inputs + more_inputs, value)


def _bracketed(formula: str) -> str:
    return f"({formula})" if " " in formula else formula
