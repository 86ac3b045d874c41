"""The names of banks in a line of text."""

import re
from collections.abc import Iterator

from outputfloor.extract.language.phrasebook import fold, words
from outputfloor.extract.language.vocabulary import Vocabulary

_LONGEST_NAME = 7  # Words.
_LONGEST_LINE = 200  # Characters.
_RUNS_ON = re.compile(r", [a-z]")
_CAPITALISED = re.compile(
    r"[A-ZÀ-Þ][\w&'’./-]*(?: (?:(?:of|di|de|dei|del|della|des|van|der|för|für|&) )?(?:[A-ZÀ-Þ][\w&'’./-]*|plc\b))*"
)


def capitalised_phrases(line: str, vocabulary: Vocabulary) -> Iterator[str]:
    """Without the report's title, which often runs on from the bank's name, and without supervisors and the like."""
    text = " ".join(line[:_LONGEST_LINE].split())
    for found in _CAPITALISED.finditer(text):
        if not _RUNS_ON.match(text, found.end()):
            yield from (piece for piece in _outside_titles(found[0], vocabulary) if not is_outsider(piece, vocabulary))


def bank_names(line: str, vocabulary: Vocabulary) -> Iterator[str]:
    return filter(None, (_bank_name(phrase, vocabulary) for phrase in capitalised_phrases(line, vocabulary)))


def legal_names(line: str, vocabulary: Vocabulary) -> Iterator[str]:
    return (name for name in bank_names(line, vocabulary) if "legal_form" in vocabulary.terms("publishers", name))


def is_outsider(name: str, vocabulary: Vocabulary) -> bool:
    return "outsider" in vocabulary.terms("publishers", name)


def _bank_name(text: str, vocabulary: Vocabulary) -> str | None:
    """The name that ends in a legal form or in 'Group', that has 'Bank' in it, or that is one word ending in 'bank'."""
    marks = vocabulary.phrasebook("publishers").find(text)
    legal = [match.end for match in marks if match.term == "legal_form" and match.start]
    closing = [match.end for match in marks if match.term == "group" and match.start]
    if legal or any(match.term in ("bank", "group") for match in marks):
        length = (legal[:1] or closing[-1:] or [len(words(text))])[0]
        common = sum(len(match.span) for match in marks if match.end <= length)
        return _first_words(text, length) if common < length <= _LONGEST_NAME else None
    compound = re.compile(rf"\w{{3,}}{vocabulary.pattern('publishers', 'bank')}")
    return next((chunk for chunk in text.split() if compound.fullmatch(fold(chunk))), None)


def _outside_titles(text: str, vocabulary: Vocabulary) -> list[str]:
    pieces: list[list[str]] = [[]]
    for chunk in text.split():
        if "title" in vocabulary.terms("publishers", chunk):
            pieces.append([])
        elif pieces[-1] or chunk[0].isupper():
            pieces[-1].append(chunk)
    return [" ".join(piece) for piece in pieces if piece]


def _first_words(text: str, count: int) -> str:
    chunks = text.split()
    length = next((n for n in range(len(chunks)) if len(words(" ".join(chunks[:n]))) >= count), len(chunks))
    return " ".join(chunks[:length])
