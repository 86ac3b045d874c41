"""PD band labels, however they are spelt. They anchor the rows of every table."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from outputfloor.cr6 import BANDS, DEFAULT, PARENT_BANDS
from outputfloor.extract.language.phrasebook import fold
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.figures import ANY_DASH, is_figure
from outputfloor.extract.layout.page import Line, Token, follows, join

_BY_BOUNDS = {(round(band.lower * 100, 2), round(band.upper * 100, 2)): name for name, band in BANDS.items()}
del _BY_BOUNDS[100, 100]
BOUND = r"\d{1,3}(?:[.,]\d{1,4})?(?![.,'’]?\d)"
_HUNDRED = r"(?<![\d.,])100(?:[.,]0+)?(?![.,]?\d) ?%?"
_SIGNS = rf"[{ANY_DASH}<>‹›≤≥=;~…\ue000-\uf8ff\ufffd]"  # Symbol fonts put ≤ and ≥ in the private use area.
_WORD_BEFORE_A_SIGN = r"[^\W\d]{1,5}(?= ?[<≤])"  # It means "to", in whatever language.
_COMMA_OF_AN_INTERVAL = r",(?= ?[\d.]+ ?%? ?[)\[\]])"


class BandLabel(NamedTuple):
    """A line cut at its band label."""

    band: str
    stub: Line
    label: Token
    rest: Line


class BandReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        start, to, default = (vocabulary.pattern("bands", term) for term in ("from", "to", "default"))
        link = rf"(?:(?: ?(?:{_SIGNS}|{to}|\.\.+|{_WORD_BEFORE_A_SIGN})){{1,5}}|{_COMMA_OF_AN_INTERVAL})"
        self._range = re.compile(rf"(?<![\d.,])(?=(({BOUND}) ?%?({link}) ?({BOUND})(?: ?%)?(?: ?[\[\])])?))")
        self._lowest = re.compile(r"[<≤]=? ?0[.,](15|10)0*(?!\d)(?: ?%)?")
        self._below = re.compile(rf"(?:pd ?)?(?:(?:[<≤=]|{to}) ?)+({BOUND}) ?%?")
        self._opening = re.compile(rf"(?:{start}|{_SIGNS}|[\[\](•·]|pd)+")
        self._default = re.compile(
            rf"{_HUNDRED} ?[{ANY_DASH}(/:]? ?\(?{default}\b\)?|\b{default} ?\((?:pd ?=? ?)?{_HUNDRED} ?\)"
        )
        self._bare_default = re.compile(rf"(?:pd ?)?=? ?{_HUNDRED}(?: ?\([^()]+\))?|\(?{default}\)?(?: ?\(?[\d*]\)?)?")
        bounds = "|".join(f"{spelt(low)}%?{link}{spelt(high)}" for low, high in _BY_BOUNDS if high - low != 10)
        self._anywhere = re.compile(bounds)
        self._candidates = lru_cache(maxsize=256)(self._find_candidates)  # A line is asked about more than once.

    def count(self, text: str) -> int:
        """How many different bands a page's plain text seems to hold."""
        return len(set(self._anywhere.findall("".join(text.lower().replace("à", "a").split()))))

    def find(self, line: Line) -> BandLabel | None:
        """The first band label of the line, unless it is part of a sentence."""
        texts = [fold(token.text) for token in line]
        text, starts = " ".join(texts), [0, *accumulate(len(text) + 1 for text in texts)]
        for start, end, band in sorted(self._candidates(text)):
            first, last = bisect_right(starts, start) - 1, bisect_right(starts, end - 1)
            if self._is_label(line, first, last, text[starts[first] : start], text[end : starts[last]]):
                return self._cut(line, band, first, last, text[starts[first] : start])
        return None

    def find_default(self, line: Line, above: Token) -> BandLabel | None:
        """'100.00' or 'Default' alone, which is a band only if it stands under the label of another."""
        under = [index for index, token in enumerate(line) if token.overlap(above.x0, above.x1) > 0]
        if under and self._bare_default.fullmatch(fold(join(line[under[0] : under[-1] + 1]).text)):
            return self._cut(line, DEFAULT, under[0], under[-1] + 1, "")
        return None

    def upper_bound(self, text: str) -> str | None:
        """The number in a text such as '<0.25' or 'up to 0.25%'."""
        found = self._below.fullmatch(fold(text))
        return found[1] if found else None

    def _find_candidates(self, text: str) -> list[tuple[int, int, str]]:
        found = [(*match.span(), DEFAULT) for match in self._default.finditer(text)]
        for match in self._range.finditer(text):
            if band := band_between(match[2], match[4]):
                found.append((*match.span(1), band))
        if (
            not found
            and (match_below := self._lowest.search(text))
            and not re.search(r"\d\D+\d", text[: match_below.start()])
        ):
            found.append((*match_below.span(), "0.00-0.15" if match_below[1] == "15" else "0.00-0.10"))
        return found

    def _is_label(self, line: Line, first: int, last: int, before: str, after: str) -> bool:
        label = line[first:last]
        # Two figures with a nil dash or a minus sign between them are not a range.
        apart = any(right.x0 - left.x1 > 1.2 * left.size for left, right in pairwise(label))
        if apart and all(is_figure(token) and "<" not in token.text for token in label):
            return False
        runs_on = line[last : last + 2]
        in_sentence = len(runs_on) == 2 and all(
            follows(left, right) and not is_figure(right) for left, right in pairwise([label[-1], *runs_on])
        )
        return not in_sentence and len(after.split()) < 4 and len(before.split()) < 12

    def _cut(self, line: Line, band: str, first: int, last: int, before: str) -> BandLabel:
        while first and follows(line[first - 1], line[first]) and self._opening.fullmatch(fold(line[first - 1].text)):
            first -= 1
        stub, label = line[:first], join(line[first:last])
        if len(before.split()) > 1:  # One cell holds both the class and the band.
            stub = [*stub, Token(label.text[: len(before)], label.x0, label.top, label.x0, label.bottom, label.place)]
        return BandLabel(band, stub, label, line[last:])


@lru_cache(maxsize=8)
def band_reader(vocabulary: Vocabulary) -> BandReader:
    return BandReader(vocabulary)


def position(band: str) -> int:
    """Where a band, or the parent of a sub-band, comes in the template."""
    return PARENT_BANDS.index(BANDS[band].parent or band)


@lru_cache(maxsize=1024)
def band_between(lower: str, upper: str) -> str | None:
    """Bounds may be written as closed ranges, such as 0.16 to 0.25, or 10.00 to 99.99."""
    low, high = (float(bound.replace(",", ".")) for bound in (lower, upper))
    near = (name for (start, end), name in _BY_BOUNDS.items() if 0 <= low - start < 0.011 and 0 <= end - high < 0.011)
    return next(near, None)


def spelt(bound: float) -> str:
    whole, _, decimals = f"{bound:g}".partition(".")
    return f"{whole}[.,]{decimals}0*" if decimals else f"{whole}(?:[.,]0+)?"


def with_label(line: Line, pieces: Sequence[Token], label: Token | None) -> Line:
    """The line less the pieces of a label, and with the whole label if that belongs on it."""
    words = {word for piece in pieces for word in (piece, *piece.parts)}
    kept = [token for token in line if token not in words]
    return sorted([*kept, replace(label, parts=())], key=lambda token: token.x0) if label else kept
