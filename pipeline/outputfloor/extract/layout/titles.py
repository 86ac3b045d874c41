"""Tells CR6 from the tables that share its bands: counterparty risk (CCR4) and back-testing (CR9)."""

import re
from collections.abc import Sequence

from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import Line, text_of
from outputfloor.extract.phrasebook import words
from outputfloor.extract.vocabulary import Vocabulary

_LONGEST_TITLE = 32  # Words.
_ONLY_IN_CR6 = {"on_balance", "off_balance", "ccf", "el", "provisions"}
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


def titled(lines: Sequence[Line], vocabulary: Vocabulary) -> str | None:
    """What the titles over a table say that it is: 'both' leaves it to the columns."""
    kinds = {title_kind(text_of(line), vocabulary) for line in lines} - {None}
    return "both" if len(kinds) > 1 else next(iter(kinds), None)


def is_cr6(grid: Grid) -> bool:
    if grid.titled == "look_alike" or len(grid.columns) < 3:
        return False
    if not grid.names - {None}:
        return grid.titled == "cr6" or len(grid.columns) >= 10
    measures = len(grid.names & {"ead", "lgd", "rwa", "density"})
    own_columns = len(grid.names & _ONLY_IN_CR6)
    if grid.titled == "cr6":
        return measures > 0 or own_columns > 0
    return measures > 1 and own_columns > 1
