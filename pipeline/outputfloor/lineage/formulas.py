"""A term of the study as text, with only the branches that were taken."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from outputfloor.lineage.steps import Note, number, shown
from outputfloor.scenarios.terms import ATOM, COMPARISON, MISSING, Choice, Constant, Operation, Term

_OPPOSITES = {"≤": ">", "≥": "<", ">": "≤"}


@dataclass
class Formula:
    """`text` and `conditions` have {0}, {1}, ... for the `operands`, which are figures, inputs and rule values."""

    text: str = ""
    operands: list[Term] = field(default_factory=list)
    conditions: dict[str, None] = field(default_factory=dict)
    definitions: dict[Note, None] = field(default_factory=dict)


def choices_in(node: Term) -> Iterator[Choice]:
    """Lenders for whom each of these goes the same way share the formula."""
    if isinstance(node, Choice):
        yield node
    parts = (node.condition, node.then, node.otherwise) if isinstance(node, Choice) else getattr(node, "operands", ())
    for part in parts:
        yield from choices_in(part)


def write_formula(node: Term, holds: Callable[[Term], float | None]) -> Formula:
    """`holds` gives a condition's value: 1, 0 or None."""
    writer = _Writer(holds)
    writer.formula.text = writer.write(node)
    return writer.formula


class _Writer:
    def __init__(self, holds: Callable[[Term], float | None]) -> None:
        self.formula = Formula()
        self._holds = holds

    def write(self, node: Term, least_binding: int = 0) -> str:
        match node:
            case Choice():
                return self.write(self._branch(node), least_binding)
            case Constant():
                return shown(number(node.value.item()), "number")
            case Operation() if node.binding == ATOM:
                for definition in node.meaning.split("; ") if node.meaning else ():
                    self.formula.definitions[Note("definition", definition)] = None
                return f"{node.symbol}({', '.join(map(self.write, node.operands))})"
            case Operation():
                text = self._infix(node, node.symbol)
                return f"({text})" if node.binding < least_binding else text
        if node not in self.formula.operands:
            self.formula.operands.append(node)
        return f"{{{self.formula.operands.index(node)}}}"

    def _infix(self, node: Operation, symbol: str) -> str:
        left, right = node.operands
        return f"{self.write(left, node.binding)} {symbol} {self.write(right, node.binding + 1)}"

    def _branch(self, choice: Choice) -> Term:
        """A test of whether a value is given is left unsaid unless it ends the formula: the branch shows the answer."""
        condition, holds = choice.condition, self._holds(choice.condition)
        branch = MISSING if holds is None else choice.then if holds else choice.otherwise
        if isinstance(condition, Operation) and condition.symbol == "known":
            if branch is MISSING and not holds:
                self.formula.conditions[self.write(condition.operands[0])] = None
        else:
            self.formula.conditions[self._denial(condition) if holds == 0 else self.write(condition)] = None
        return branch

    def _denial(self, condition: Term) -> str:
        if not isinstance(condition, Operation):
            return self.write(condition)
        if condition.binding == COMPARISON:
            return self._infix(condition, _OPPOSITES[condition.symbol])
        return f"not ({self.write(condition)})"
