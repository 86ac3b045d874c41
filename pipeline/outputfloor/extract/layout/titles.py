"""Titles, which tell CR6 from the tables that share its bands: counterparty risk (CCR4) and back-testing (CR9)."""

import re
from collections.abc import Sequence

from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.page import Line, phrases, text_of

LOOK_ALIKE_TITLES = ("counterparty", "back_testing")

_LONGEST_TITLE = 48  # Words.
_LONGEST_SECOND_LINE = 16
_TITLE_LEADING = 1.48  # Of the font size. The rows of a sheet are farther apart.
_SENTENCE_END = re.compile(r"[^\W\d]{3}\)?\.$|\d\)?\.$")


def ends_a_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text))


def reads_on(upper: Line, lower: Line, vocabulary: Vocabulary) -> bool:
    """Whether the wording shows that a name runs on from one line to the next."""
    if not (upper and lower) or "of_which" in vocabulary.terms("qualifiers", text_of(lower)):
        return False
    return upper[-1].text[-1] in "-–&,/" or lower[0].text[0].islower() or lower[0].text in ("-", "–")


def title_kind(text: str, vocabulary: Vocabulary) -> str | None:
    """'cr6', 'counterparty' or 'back_testing' if the text is such a table's title, not a sentence that mentions one."""
    length = len(words(text))
    matches = [match for match in vocabulary.phrasebook("titles").find(text) if match.term != "report"]
    if length > _LONGEST_TITLE or ends_a_sentence(text) or text[:1].islower():
        matches = [match for match in matches if match.start < 4]
    at_an_end = (match for match in matches if match.term == "cr6" or match.start < 12 or length - match.end < 4)
    return next((match.term for match in at_an_end), None)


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
    return (
        alike and len(phrases(line)) == 1 and len(line) <= _LONGEST_SECOND_LINE and not ends_a_sentence(text_of(line))
    )


def titled(lines: Sequence[Line], vocabulary: Vocabulary) -> str | None:
    """What the titles over a table say that it is: 'both' leaves it to the columns."""
    kinds = {title_kind(text_of(line), vocabulary) for line in lines} - {None}
    if "cr6" not in kinds and "counterparty" in kinds:
        return "counterparty"
    return "both" if len(kinds) > 1 else next(iter(kinds), None)
