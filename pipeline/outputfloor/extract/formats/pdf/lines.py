"""Turns a page's words upright and sets them in lines, without their footnote marks and overprinted copies."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from outputfloor.extract.formats.pdf.words import Word
from outputfloor.extract.layout.page import Line, Page, Token, join, phrases
from outputfloor.extract.model import Box, Place

# In units of the font size.
_SAME_LINE = 0.4
_TOUCHING = 0.13
_TOUCHING_AT_SPACE = 0.07  # Some bold text has spaces of no width inside its words.
_ASCENT = 0.8

_LONGEST_MARK = 7  # Characters, as in (1),(2).


class Frame(NamedTuple):
    """A page's visible area in its own space, and the quarter turns clockwise with which it is displayed."""

    box: Box
    rotation: int

    def turn(self, box: Box, turns: int) -> Box:
        """As x0, top, x1, bottom from the top left, once the page is turned clockwise."""
        left, bottom, right, top = self.box
        match turns:
            case 0:
                return box[0] - left, top - box[3], box[2] - left, top - box[1]
            case 1:
                return box[1] - bottom, box[0] - left, box[3] - bottom, box[2] - left
            case 2:
                return right - box[2], box[1] - bottom, right - box[0], box[3] - bottom
        return top - box[3], right - box[2], top - box[1], right - box[0]


def lay_out(words: Sequence[Word], frame: Frame, index: int) -> Page:
    """The page is turned so that most of its figures are upright."""
    directions = Counter(word.turns for word in words if word.text[-1].isdigit())
    upright = max(directions, key=directions.__getitem__, default=frame.rotation)
    width, height = frame.turn(frame.box, upright)[2:]
    page = Page(index, index + 1, [], height=height, width=width)
    for turns in sorted({word.turns for word in words}):
        lines = _lines([_token(word, frame, index + 1) for word in words if word.turns == turns])
        if turns == upright:
            page.lines = lines
        else:
            size = frame.turn(frame.box, turns)[2:]
            page.asides += [_turn(phrase, size, upright - turns) for line in lines for phrase in phrases(line)]
    return page


def _token(word: Word, frame: Frame, page: int) -> Token:
    x0, _, x1, _ = frame.turn(word.box, word.turns)
    baseline = frame.turn((word.baseline,) * 4, word.turns)[1]
    left, top, right, bottom = frame.turn(word.box, frame.rotation)
    place = Place(page, (round(left, 2), round(top, 2), round(right, 2), round(bottom, 2)))
    ascent = _ASCENT * word.size
    return Token(word.text, x0, baseline - ascent, x1, baseline - ascent + word.size, place, None, word.after_space)


def _turn(token: Token, page_size: Sequence[float], turns: int) -> Token:
    width, height = page_size
    box = Frame((0, 0, width, height), 0).turn(
        (token.x0, height - token.bottom, token.x1, height - token.top), turns % 4
    )
    return Token(token.text, *box, token.place)


def _lines(drawn: list[Token]) -> list[Line]:
    """Figures set the lines, so that a label centred between two rows cannot draw them together."""
    order = {token: number for number, token in enumerate(drawn)}
    tokens = _without_footnote_marks(drawn)
    lines = _group([token for token in tokens if not token.text[0].isalpha()])
    levels = [line[len(line) // 2].middle for line in lines]
    apart = []
    for token in (token for token in tokens if token.text[0].isalpha()):
        after = bisect_left(levels, token.middle)
        near = min(
            range(max(after - 1, 0), min(after + 1, len(levels))),
            key=lambda at: abs(levels[at] - token.middle),
            default=None,
        )
        if near is not None and abs(levels[near] - token.middle) < _SAME_LINE * token.size:
            lines[near].append(token)
        else:
            apart.append(token)
    return [_tidy(line, order) for line in sorted(lines + _group(apart), key=lambda line: line[0].middle)]


def _group(tokens: list[Token]) -> list[Line]:
    lines: list[Line] = []
    for token in sorted(tokens, key=lambda token: token.middle):
        if lines and token.middle - lines[-1][0].middle < _SAME_LINE * min(token.size, lines[-1][0].size):
            lines[-1].append(token)
        else:
            lines.append([token])
    return lines


def _without_footnote_marks(tokens: list[Token]) -> list[Token]:
    by_foot = sorted(tokens, key=lambda token: token.bottom)
    feet = [token.bottom for token in by_foot]
    marks = set()
    for token in tokens:
        if len(token.text) <= _LONGEST_MARK and token.text != "%":
            lower = by_foot[
                bisect_left(feet, token.bottom + 0.15 * token.size) : bisect_left(feet, token.bottom + token.size)
            ]
            if any(_marks(token, host) for host in lower):
                marks.add(token)
    return [token for token in tokens if token not in marks]


def _marks(mark: Token, host: Token) -> bool:
    """A mark is smaller than its word, raised, and straight after it."""
    size = host.bottom - host.top
    if not -0.3 * size < mark.x0 - host.x1 < 0.9 * size:
        return False
    return mark.size < 0.87 * size and 0.15 * size < host.bottom - mark.bottom < 0.85 * size


def _tidy(line: Line, order: dict[Token, int]) -> Line:
    """In reading order, with the pieces of a word joined. Of two words in one spot, the later covers the earlier."""
    tidy: Line = []
    for token in sorted(line, key=lambda token: token.x0):
        last = tidy[-1] if tidy else None
        if last is None or token.x0 - last.x1 > (_TOUCHING_AT_SPACE if token.after_space else _TOUCHING) * token.size:
            tidy.append(token)
        elif token.overlap(last.x0, last.x1) > 0.6 * min(token.x1 - token.x0, last.x1 - last.x0):
            if token.text[-1].isalpha() != last.text[-1].isalpha():
                tidy.append(token)  # A long label has run into the figures.
            elif order[token] > order.get(last, -1) and not (token.text in last.text and token.x0 < last.x1):
                tidy[-1] = token
        elif last.x1 - token.x0 < 0.2 * token.size and abs(token.middle - last.middle) < 0.2 * token.size:
            tidy[-1] = join([last, token], "")
        else:
            tidy.append(token)
    return tidy
