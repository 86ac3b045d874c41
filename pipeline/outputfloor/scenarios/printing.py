"""A term as a line of text with gaps, which take either the names of its leaves or their values."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from outputfloor.scenarios.terms import ATOM, Choice, Constant, Operation, Term

NOT_AVAILABLE = "n/a"


@dataclass
class Pattern:
    """`text` has a {} for each of `leaves`. `conditions` are those that picked its branches, with their outcomes."""

    text: str = ""
    leaves: list[Term] = field(default_factory=list)
    conditions: list[tuple["Pattern", float]] = field(default_factory=list)
    meanings: list[str] = field(default_factory=list)


def pattern_of(node: Term, outcome: Callable[[Term], float]) -> Pattern:
    """Of each choice, only the branch that `outcome` says was taken."""
    pattern = Pattern()
    pattern.text = _text(node, 0, pattern, outcome)
    return pattern


def conditions_in(node: Term) -> Iterator[Term]:
    """Every condition on which the term's pattern can depend."""
    if isinstance(node, Choice):
        yield node.condition
    for part in _parts(node):
        yield from conditions_in(part)


def number(value: float) -> str:
    """Six significant digits, but amounts whole and nothing with an exponent that a reader could avoid."""
    if math.isnan(value):
        return NOT_AVAILABLE
    if abs(value) >= 1e5:
        return f"{value:.0f}"
    return f"(−{-value:.6g})" if value < 0 else f"{abs(value):.6g}"


def _parts(node: Term) -> tuple[Term, ...]:
    if isinstance(node, Choice):
        return node.condition, node.then, node.otherwise
    return node.operands if isinstance(node, Operation) else ()


def _text(node: Term, binding: int, pattern: Pattern, outcome: Callable[[Term], float]) -> str:
    if isinstance(node, Constant):
        return number(node.value.item())
    if isinstance(node, Choice):
        return _branch(node, binding, pattern, outcome)
    if not isinstance(node, Operation):
        pattern.leaves.append(node)
        return "{}"
    if node.meaning:
        pattern.meanings.append(node.meaning)
    if node.binding == ATOM:
        return f"{node.symbol}({', '.join(_text(operand, 0, pattern, outcome) for operand in node.operands)})"
    left = _text(node.operands[0], node.binding, pattern, outcome)
    right = _text(node.operands[1], node.binding + (node.symbol in "−/"), pattern, outcome)
    return f"({left} {node.symbol} {right})" if node.binding < binding else f"{left} {node.symbol} {right}"


def _branch(node: Choice, binding: int, pattern: Pattern, outcome: Callable[[Term], float]) -> str:
    """That an input is given, or is not, shows in the branch itself and goes unsaid."""
    result = outcome(node.condition)
    if not (isinstance(node.condition, Operation) and node.condition.symbol == "known"):
        condition = pattern_of(node.condition, outcome)
        pattern.conditions.append((condition, result))
        pattern.meanings += condition.meanings
    if math.isnan(result):
        return NOT_AVAILABLE
    return _text(node.then if result else node.otherwise, binding, pattern, outcome)
