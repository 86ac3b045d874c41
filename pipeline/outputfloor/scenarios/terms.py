"""Formulas as objects: the one that is evaluated is the one that is shown, so an explanation cannot drift.

Arithmetic on terms builds a larger term. `Evaluation` works it out on NumPy arrays. A truth value is 1 or 0, and
anything that rests on a missing value is NaN.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from outputfloor.capital.arrays import Floats, floats

Operand: TypeAlias = "Term | float | Floats"

# How tightly each kind of operation binds, for the brackets in a printed formula.
LOGIC, COMPARISON, SUM, PRODUCT, ATOM = range(5)

# A senior tranche attached exactly at a limit must not miss it by a floating-point error.
_TOLERANCE = 1e-11


class Term:
    __array_ufunc__ = None  # Makes `array * term` a term, not an array of terms.

    def __add__(self, other: Operand) -> "Term":
        return _infix(np.add, "+", SUM, self, other)

    def __radd__(self, other: Operand) -> "Term":
        return _infix(np.add, "+", SUM, other, self)

    def __sub__(self, other: Operand) -> "Term":
        return _infix(np.subtract, "−", SUM, self, other)

    def __rsub__(self, other: Operand) -> "Term":
        return _infix(np.subtract, "−", SUM, other, self)

    def __mul__(self, other: Operand) -> "Term":
        return _infix(np.multiply, "×", PRODUCT, self, other)

    def __rmul__(self, other: Operand) -> "Term":
        return _infix(np.multiply, "×", PRODUCT, other, self)

    def __truediv__(self, other: Operand) -> "Term":
        return _infix(_divide, "/", PRODUCT, self, other)

    def __rtruediv__(self, other: Operand) -> "Term":
        return _infix(_divide, "/", PRODUCT, other, self)

    def __le__(self, other: Operand) -> "Term":
        return _infix(_at_most, "≤", COMPARISON, self, other)

    def __ge__(self, other: Operand) -> "Term":
        return _infix(lambda left, right: _at_most(right, left), "≥", COMPARISON, self, other)

    def __gt__(self, other: Operand) -> "Term":
        return _infix(lambda left, right: 1.0 - _at_most(left, right), ">", COMPARISON, self, other)

    def __and__(self, other: Operand) -> "Term":
        return _infix(_both, "and", LOGIC, self, other)


@dataclass(eq=False)
class Constant(Term):
    value: Floats


@dataclass(eq=False)
class Input(Term):
    """A value of the pool, supplied at evaluation."""

    name: str


@dataclass(eq=False)
class Rule(Term):
    """A value of the scenario; `position` (from 1) when it is one item of a list."""

    key: str
    value: Floats
    position: int | None = None


@dataclass(eq=False)
class Named(Term):
    """A figure in its own right: other formulas show its name, and it is worked out once."""

    name: str
    definition: Term
    year: int | None = None
    average: bool = False


@dataclass(eq=False)
class Operation(Term):
    """A function of other terms. `meaning` defines a function that the reader cannot be expected to know."""

    function: Callable[..., Floats]
    symbol: str
    operands: tuple[Term, ...]
    binding: int = ATOM
    meaning: str | None = None


@dataclass(eq=False)
class Choice(Term):
    condition: Term
    then: Term
    otherwise: Term


@dataclass(eq=False)
class Across(Term):
    """The mean, sum or count of a figure over the lenders for which `members` is true."""

    symbol: Literal["mean", "sum", "count"]
    figure: Named
    members: Named


@dataclass(eq=False)
class Varies(Term):
    """Whether a figure changes when inputs move to either end of their margins. Each pair names two inputs.

    It is missing wherever `rests_on` is, since an empty figure may itself be an answer, such as "never".
    """

    figure: Named
    rests_on: Named
    margins: tuple[tuple[str, str], ...]


def term(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else Constant(floats(operand))


def call(function: Callable[..., Floats], symbol: str, *operands: Operand, meaning: str | None = None) -> Term:
    return Operation(function, symbol, tuple(map(term, operands)), meaning=meaning)


def larger(left: Operand, right: Operand) -> Term:
    return call(np.maximum, "max", left, right)


def smaller(left: Operand, right: Operand) -> Term:
    return call(np.minimum, "min", left, right)


def known(operand: Operand) -> Term:
    return call(lambda value: floats(~np.isnan(value)), "known", operand)


def choose(condition: Term, then: Operand, otherwise: Operand) -> Term:
    return Choice(condition, term(then), term(otherwise))


def total(terms: list[Term]) -> Term:
    return reduce(Term.__add__, terms)


MISSING = term(np.nan)


class Evaluation:
    """Terms worked out on one set of inputs, with lenders on the last axis.

    `rules` replaces scenario values by key. Given as columns, they try several values at once.
    """

    def __init__(self, inputs: Mapping[str, Floats], rules: Mapping[str, Floats] | None = None) -> None:
        self._inputs = inputs
        self._rules = rules or {}
        self._kept: dict[Term, Floats] = {}
        self._corners: dict[tuple[tuple[str, str], ...], Evaluation] = {}

    def __call__(self, node: Term) -> Floats:
        if node in self._kept:
            return self._kept[node]
        value = self._work_out(node)
        if isinstance(node, Named) or (isinstance(node, Operation) and node.meaning):
            self._kept[node] = value
        return value

    def _work_out(self, node: Term) -> Floats:
        match node:
            case Operation():
                return node.function(*map(self, node.operands))
            case Named():
                return self(node.definition)
            case Rule():
                return self._rules.get(node.key, node.value)
            case Constant():
                return node.value
            case Input():
                return self._inputs[node.name]
            case Choice():
                condition = self(node.condition)
                otherwise = np.where(condition == 0, self(node.otherwise), np.nan)
                return np.where(condition == 1, self(node.then), otherwise)
            case Across():
                return _across(node.symbol, self(node.figure), self(node.members) == 1)
            case Varies():
                return self._varies(node)
        raise TypeError(node)

    def _varies(self, node: Varies) -> Floats:
        """Each input gets an axis of its own, so that broadcasting visits every corner."""
        if node.margins not in self._corners:
            moved = dict(self._inputs)
            for axis, (name, margin) in enumerate(node.margins, start=1):
                signs = floats([-1, 1]).reshape(2, *[1] * axis)
                moved[name] = np.maximum(moved[name] + signs * np.nan_to_num(moved[margin]), 0.0)
            self._corners[node.margins] = Evaluation(moved, self._rules)
        central, corners = self(node.figure), self._corners[node.margins](node.figure)
        same = (corners == central) | (np.isnan(corners) & np.isnan(central))
        return np.where(np.isnan(self(node.rests_on)), np.nan, ~same.all(axis=tuple(range(same.ndim - 1))))


def evaluate(node: Term) -> Floats:
    """The value of a term that was built from numbers and arrays alone."""
    return Evaluation({})(node)


def _infix(function: Callable[..., Floats], symbol: str, binding: int, left: Operand, right: Operand) -> Term:
    return Operation(function, symbol, (term(left), term(right)), binding)


def _across(symbol: str, values: Floats, members: NDArray[np.bool_]) -> Floats:
    count = floats(members.sum(axis=-1, keepdims=True))
    if symbol == "count":
        return count
    added = np.where(members, values, 0.0).sum(axis=-1, keepdims=True)
    return _divide(added, count if symbol == "mean" else np.sign(count))


def _divide(numerator: Floats, denominator: Floats) -> Floats:
    return numerator / np.where(denominator == 0, np.nan, denominator)


def _at_most(left: Floats, right: Floats) -> Floats:
    return np.heaviside(right - left + _TOLERANCE * np.abs(right), 1.0)


def _both(left: Floats, right: Floats) -> Floats:
    return np.where((left == 0) | (right == 0), 0.0, left * right)
