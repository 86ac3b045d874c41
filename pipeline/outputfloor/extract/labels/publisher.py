"""The name that a document gives its bank."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from outputfloor.extract.language.phrasebook import fold, words
from outputfloor.extract.language.vocabulary import Vocabulary

_PAGES_SAMPLED = 16
_LONGEST_NAME = 7  # Words.
_RUNS_ON = re.compile(r", [a-z]")
_NAME = re.compile(
    r"[A-ZÀ-Þ][\w&'’.-]*(?: (?:(?:of|di|de|dei|del|della|des|van|der|för|für|&) )?(?:[A-ZÀ-Þ][\w&'’.-]*|plc\b))*"
)


def find_publisher(texts: Sequence[str], metadata: Sequence[str], vocabulary: Vocabulary) -> str | None:
    """A name in the style of a bank's, from the cover, the running heads or the metadata, that the document repeats."""
    step = max(len(texts) // _PAGES_SAMPLED, 1)
    sample = [" ".join(words(text[:3000] + text[-300:])) for text in (*texts[:4], *texts[4::step])]
    cover = texts[0].splitlines()[:40] if texts else []
    imprint = texts[1].splitlines()[:4] if len(texts) > 1 else []
    margins = [line for text in texts[1::step] for lines in [text.splitlines()] for line in (*lines[:3], *lines[-2:])]
    prominence: Counter[str] = Counter()
    for lines, weight in ((cover, 12), (metadata, 4), (imprint, 3)):
        prominence.update(dict.fromkeys((name for line in lines for name in bank_names(line, vocabulary)), weight))
    in_margins = Counter(name for line in margins for name in bank_names(line, vocabulary))
    prominence.update({name: min(count, 4) for name, count in in_margins.items()})
    scores = {
        name: count + sum(" ".join(words(name)) in page for page in sample) / 4
        for name, count in prominence.items()
        if count > 2
    }
    return max(scores, key=scores.__getitem__, default=None)


def legal_names(line: str, vocabulary: Vocabulary) -> Iterator[str]:
    return (name for name in bank_names(line, vocabulary) if "legal_form" in vocabulary.terms("publishers", name))


def bank_names(line: str, vocabulary: Vocabulary) -> Iterator[str]:
    text = " ".join(line[:200].split())
    for found in _NAME.finditer(text):
        if not _RUNS_ON.match(text, found.end()):
            yield from filter(None, (_bank_name(piece, vocabulary) for piece in _outside_titles(found[0], vocabulary)))


def _bank_name(text: str, vocabulary: Vocabulary) -> str | None:
    """The name that ends in a legal form or in 'Group', that has 'Bank' in it, or that is one word ending in 'bank'."""
    marks = vocabulary.phrasebook("publishers").find(text)
    legal = [match for match in marks if match.term == "legal_form" and match.start]
    closing = [match for match in marks if match.term == "group" and match.start]
    if ending := legal[:1] or closing[-1:]:
        return _first_words(text, ending[0].end) if len(marks) < ending[0].end <= _LONGEST_NAME else None
    if any(match.term in ("bank", "group") for match in marks):
        return text if len(marks) < len(words(text)) <= _LONGEST_NAME else None
    compound = re.compile(rf"\w{{3,}}{vocabulary.pattern('publishers', 'bank')}")
    return next((chunk for chunk in text.split() if compound.fullmatch(fold(chunk))), None)


def _outside_titles(text: str, vocabulary: Vocabulary) -> list[str]:
    """A cover or a running head often runs the bank's name and the report's title together."""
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
