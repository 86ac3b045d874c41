"""The name that a document gives its bank."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from outputfloor.extract.phrasebook import words
from outputfloor.extract.vocabulary import Vocabulary

_PAGES_SAMPLED = 16
_LONGEST_NAME = 7  # Words.
_NAME = re.compile(r"[A-ZÀ-Þ][\w&'’.-]*(?: (?:(?:of|di|de|del|des|van|der|för|für|&) )?(?:[A-ZÀ-Þ][\w&'’.-]*|plc\b))*")


def find_publisher(texts: Sequence[str], metadata: Sequence[str], vocabulary: Vocabulary) -> str | None:
    """A name in the style of a bank's, from the cover, the running heads or the metadata, that the document repeats."""
    step = max(len(texts) // _PAGES_SAMPLED, 1)
    sample = [" ".join(words(text[:3000] + text[-300:])) for text in (*texts[:4], *texts[4::step])]
    cover = texts[0].splitlines()[:40] if texts else []
    margins = [line for text in texts[1::step] for lines in [text.splitlines()] for line in (*lines[:3], *lines[-2:])]
    prominence: Counter[str] = Counter()
    for lines, weight in ((cover, 4), (metadata, 3), (margins, 1)):
        for name in (name for line in lines if len(line) < 200 for name in _names(line, vocabulary)):
            prominence[name] += weight
    scores = {
        name: count + sum(" ".join(words(name)) in page for page in sample) / 4
        for name, count in prominence.items()
        if count > 2
    }
    return max(scores, key=scores.__getitem__, default=None)


def _names(line: str, vocabulary: Vocabulary) -> Iterator[str]:
    for found in _NAME.finditer(" ".join(line.split())):
        name = _before_title(found[0].split(), vocabulary)
        marks = vocabulary.phrasebook("publishers").find(name)
        if legal := next((match for match in marks if match.term == "legal_form" and match.start), None):
            name = _first_words(name, legal.end)
        own_words = len(words(name)) - sum(match.end - match.start for match in marks if match.end <= len(words(name)))
        if (legal or any(match.term == "bank" for match in marks)) and own_words and len(name.split()) <= _LONGEST_NAME:
            yield name


def _before_title(chunks: list[str], vocabulary: Vocabulary) -> str:
    """A running head often runs the name and the report's title together."""
    book = vocabulary.phrasebook("titles")
    text = " ".join(chunks)
    for match in book.find(f"{text} 3"):
        if match.start:
            return _first_words(text, match.start)
        return _before_title(text.removeprefix(_first_words(text, match.end)).split(), vocabulary) if chunks else ""
    return text


def _first_words(text: str, count: int) -> str:
    chunks = text.split()
    length = next((n for n in range(len(chunks)) if len(words(" ".join(chunks[:n]))) >= count), len(chunks))
    return " ".join(chunks[:length])
