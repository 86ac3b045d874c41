"""Positioned text: the form in which a PDF's page and a workbook's sheet meet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple, Protocol

from outputfloor.extract.model import Place, enclose

# Gaps, in units of the font size. Words of one phrase are a space apart; a typed space can be wider.
_SPACE = 0.42
_TYPED_SPACE = 0.7

_extent = attrgetter("text", "x0", "top", "x1", "bottom")


class Number(NamedTuple):
    """A figure in its printed unit. `rounding` is half its last digit; `percent` says that it has a percent sign."""

    value: float
    rounding: float
    percent: bool = False


@dataclass(slots=True, eq=False)
class Token:
    """A word or a workbook's cell, with the text upright and y growing downwards.

    `stored` is a cell's own number. `after_space` says that a typed space joins the word to the one before.
    A token that was joined from `parts` has the `place` of the first.
    """

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    place: Place
    stored: Number | None = None
    after_space: bool = False
    parts: Sequence["Token"] = ()

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def overlap(self, x0: float, x1: float) -> float:
        """The width shared with a span, or minus the distance to it."""
        return min(self.x1, x1) - max(self.x0, x0)


Line = list[Token]


@dataclass(slots=True)
class Page:
    """`index` counts from 0. `asides` are phrases that run across the lines. A sheet has no size."""

    index: int
    name: int | str
    lines: list[Line]
    asides: list[Token] = field(default_factory=list)
    height: float | None = None
    width: float | None = None

    def follows(self, other: "Page") -> bool:
        """Whether this is the next page, or the next panel of the same one."""
        return self is not other and 0 <= self.index - other.index <= 1


class Source(Protocol):
    """A document: the plain text of all its pages, which is cheap, and the layout of any one, which is not."""

    def __len__(self) -> int: ...

    def scan(self) -> Iterator[str]: ...

    def page(self, index: int) -> Page: ...


def join(tokens: Sequence[Token], separator: str = " ") -> Token:
    first = tokens[0]
    if len(tokens) == 1:
        return first
    texts, x0, top, x1, bottom = zip(*map(_extent, tokens), strict=True)
    extent = min(x0), min(top), max(x1), max(bottom)
    return Token(separator.join(texts), *extent, first.place, None, first.after_space, tokens)


def place_of(token: Token) -> Place:
    """Where the token is printed, with all the words that it was joined from."""
    return enclose([place_of(part) for part in token.parts]) if token.parts else token.place


def follows(left: Token, right: Token) -> bool:
    """Whether two words are of one phrase."""
    size = max(left.bottom - left.top, right.bottom - right.top)
    return right.x0 - left.x1 < (_TYPED_SPACE if right.after_space else _SPACE) * size


def phrases(line: Iterable[Token]) -> list[Token]:
    groups: list[list[Token]] = []
    for token in line:
        if groups and follows(groups[-1][-1], token):
            groups[-1].append(token)
        else:
            groups.append([token])
    return [join(group) for group in groups]


def text_of(tokens: Iterable[Token]) -> str:
    return " ".join(token.text for token in tokens)


def middle_of(line: Line) -> float:
    return line[len(line) // 2].middle


def stacks(cells: Iterable[Token], reach: float = 1.7) -> list[list[Token]]:
    """Phrases that lie one under the other, within `reach` times their size."""
    found: list[list[Token]] = []
    for cell in sorted(cells, key=lambda cell: cell.middle):
        above = [
            stack
            for stack in found
            if cell.overlap(stack[-1].x0, stack[-1].x1) > 0 and 0 < cell.middle - stack[-1].middle < reach * cell.size
        ]
        if above:
            min(above, key=lambda stack: abs(stack[-1].x0 - cell.x0)).append(cell)
        else:
            found.append([cell])
    return sorted(found, key=lambda stack: stack[0].x0)
