"""Titles, which tell CR6 from the tables that share its bands: counterparty risk (CCR4) and back-testing (CR9)."""

import re
from collections.abc import Sequence

from outputfloor.extract.layout.page import Line, phrases, text_of
from outputfloor.extract.phrasebook import words
from outputfloor.extract.vocabulary import Vocabulary

_LONGEST_TITLE = 32  # Words.
_TITLE_LEADING = 1.48  # Of the font size. The rows of a sheet are farther apart.
_SENTENCE_END = re.compile(r"[^\W\d]{3}\)?\.$|\d\)?\.$")


def ends_a_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text))


def title_kind(text: str, vocabulary: Vocabulary) -> str | None:
    """'cr6' or 'look_alike' if the text is such a table's title, and not a sentence that mentions one."""
    if len(words(text)) > _LONGEST_TITLE + 16 or ends_a_sentence(text) or text[:1].islower():
        kinds = [match.term for match in vocabulary.phrasebook("titles").find(text) if match.start < 4]
    else:
        kinds = [match.term for match in vocabulary.phrasebook("titles").find(text)]
    return next((kind for kind in kinds if kind != "report"), None)


def title_spans(lines: Sequence[Line], vocabulary: Vocabulary) -> dict[int, int]:
    """The first and the last line of each title."""
    spans = {}
    for first in (index for index, line in enumerate(lines) if title_kind(text_of(line), vocabulary)):
        wraps = first + 1 < len(lines) and _carries_on(lines[first], lines[first + 1])
        spans[first] = first + (wraps and not title_kind(text_of(lines[first + 1]), vocabulary))
    return spans


def _carries_on(title: Line, line: Line) -> bool:
    size = title[-1].size
    alike = abs(line[0].size - size) < 0.03 * size and line[0].middle - title[-1].middle < _TITLE_LEADING * size
    return alike and len(phrases(line)) == 1 and len(line) <= _LONGEST_TITLE / 2 and not ends_a_sentence(text_of(line))


def titled(lines: Sequence[Line], vocabulary: Vocabulary) -> str | None:
    """What the titles over a table say that it is: 'both' leaves it to the columns."""
    kinds = {title_kind(text_of(line), vocabulary) for line in lines} - {None}
    return "both" if len(kinds) > 1 else next(iter(kinds), None)
