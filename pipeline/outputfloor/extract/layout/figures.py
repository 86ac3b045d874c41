"""Printed figures, in any of the usual number formats."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from outputfloor.extract.layout.page import Line, Number, Token, follows, join

DASHES = "-\u00ad\u2010\u2011\u2012\u2013\u2014\u2015\u2212"
ANY_DASH = re.escape(DASHES)  # For use within a character class.
UNREADABLE = "\ufffd"

_DIGIT = re.compile(rf"[0-9{UNREADABLE}\ue000-\uf8ff]")
_NIL = re.compile(rf"[$€£¥]? ?\(?[{ANY_DASH}]{{1,3}}\)? ?%?")
_WITHHELD = re.compile(r"#|\*+|n[./]? ?[admsc]\.?|k\.? ?a\.?|x|\.{1,3}|•", re.IGNORECASE)
_FOOTNOTE_MARKS = r"(?: ?(?:[*†‡^#¹²³⁴-⁹⁽⁾]+|\(\w\)|\[\w\]))*"
_FIGURE = re.compile(
    rf"[$€£¥]? ?(?P<sign>[({ANY_DASH}+<>]?) ?[$€£¥]?(?P<digits>[.,]?[0-9][0-9.,'’ ]*?) ?(?P<percent>%?) ?"
    rf"(?P<closing>[){ANY_DASH}]?) ?(?P<late_percent>%?)(?: ?[€$])?{_FOOTNOTE_MARKS}"
)
_HALF_BRACKETED_MARK = re.compile(r"^([^(]*\d[^(]*?) ?\d\)$")
_SPACED_MARK = re.compile(r"\(?\d\)|\[\d\]")
_WELL_FORMED = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:[{other}'’ ]\d{{3}})+)(?:[{mark}](\d+))?") for mark, other in (".,", ",.")
}
_LEADING_GROUPS = re.compile(rf"[({ANY_DASH}]?[1-9]\d{{0,2}}|\d{{3}}")
_NEXT_GROUP = re.compile(rf"\d{{3}}(?:[.,]\d{{1,3}})?\)?%?{_FOOTNOTE_MARKS}")


def is_figure(token: Token) -> bool:
    """A number, or a mark that stands in for one."""
    return token.stored is not None or _is_figure(token.text)


@lru_cache(maxsize=8192)
def _is_figure(text: str) -> bool:
    return len(text) < 40 and bool(_FIGURE.fullmatch(text) or _NIL.fullmatch(text) or _WITHHELD.fullmatch(text))


def holds_digits(text: str) -> bool:
    """A glyph with no character, or one from a font's private range, may be a digit too."""
    return bool(_DIGIT.search(text))


def is_nil(token: Token) -> bool:
    return bool(_NIL.fullmatch(token.text))


def read_number(token: Token, mark: str) -> Number | None:
    """None for a dash, a mark such as n/a, and digits that make no number under this decimal mark."""
    return token.stored or _parse(token.text, mark)


@lru_cache(maxsize=8192)
def _parse(text: str, mark: str) -> Number | None:
    figure = _FIGURE.fullmatch(_HALF_BRACKETED_MARK.sub(r"\1", text)) if _is_figure(text) else None
    parts = figure and _WELL_FORMED[mark].fullmatch(figure["digits"])
    if not figure or not parts:
        return None
    whole, decimals = re.sub(r"\D", "", parts[1]), parts[2] or ""
    value, percent = float(f"0{whole}.{decimals}"), bool(figure["percent"] or figure["late_percent"])
    if figure["sign"] == "<":
        return Number(0.0, value, percent)
    negative = any(sign and sign in f"({DASHES}" for sign in (figure["sign"], figure["closing"]))
    return Number(-value if negative else value, 0.5 * 10.0 ** -len(decimals), percent)


def decimal_mark(figures: Iterable[Token], band_labels: Iterable[str]) -> str:
    """The mark under which more of a table's figures are well formed. The band labels break a tie."""
    texts = [token.text for token in figures if not token.stored and ("." in token.text or "," in token.text)]
    votes = {mark: sum(_parse(text, mark) is not None for text in texts) for mark in ".,"}
    labels = "".join(band_labels)
    return max(".,", key=lambda mark: (votes[mark], labels.count(mark)))


def assemble_figures(rows: Sequence[Line]) -> list[Line]:
    """The figures of each row, with their signs and their groups of thousands joined up, and any words left out."""
    tight = any(follows(left, right) for row in rows for left, right in pairwise(row))
    gutters = _gutters(rows) if tight else set()
    assembled = []
    for row in rows:
        groups: list[list[Token]] = []
        for token in row:
            if tight and groups and _continues(groups[-1][-1], token, gutters):
                groups[-1].append(token)
            else:
                groups.append([token])
        assembled.append([token for token in map(join, groups) if is_figure(token) or _is_garbled(token)])
    return assembled


def _is_garbled(token: Token) -> bool:
    """Kept so that it is reported, and not taken for a blank. A rating such as Baa1 is not a figure at all."""
    return holds_digits(token.text) and not token.text[0].isupper() and token.text.count(" ") < 3


def _continues(left: Token, right: Token, gutters: set[int]) -> bool:
    if not follows(left, right):
        return False
    if right.text in ("%", ")", "%)") or left.text in ("(", "<", ">"):
        return True
    if right.after_space and _SPACED_MARK.fullmatch(right.text):
        return round(left.x1) not in gutters and holds_digits(left.text)
    if left.text in DASHES:
        return right.text[0].isdigit() and round(left.x1) not in gutters
    return _may_be_groups(left, right) and round(left.x1) not in gutters


def _may_be_groups(left: Token, right: Token) -> bool:
    return bool(_LEADING_GROUPS.fullmatch(left.text) and _NEXT_GROUP.fullmatch(right.text))


def _gutters(rows: Sequence[Line]) -> set[int]:
    """Where a column ends, as shown by figures that end there and cannot run on into the next word."""
    ends = Counter(
        round(left.x1) + nudge
        for row in rows
        for left, right in pairwise(row)
        if not (follows(left, right) and (_may_be_groups(left, right) or left.text in DASHES))
        for nudge in (-1, 0, 1)
    )
    return {x for x, count in ends.items() if 2 * count > len(rows)}
