"""The name that a document gives its bank. None is better than a wrong one, or than one that two banks share."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from outputfloor.extract.labels.evidence import first
from outputfloor.extract.language.bank_names import bank_names, capitalised_phrases, is_outsider
from outputfloor.extract.language.phrasebook import fold, words
from outputfloor.extract.language.vocabulary import Vocabulary

_PAGES_SAMPLED = 16
_COVER_LINES = 40
_OPENING_PAGES = 6
_PAGES_SEARCHED = 60
_LEAST_PROMINENCE = 3
_FEWEST_LINES = 3
_ADDRESS = re.compile(r"(?:www\.|@|//)(?:[\w-]{1,40}\.){0,3}?([\w-]{1,40})\.(?:com?\.)?(?:com|[a-z]{2})(?!\.?\w)\S*")
_DEFINITION = re.compile(r"(.{0,80}) \((?:[^\W\d]{2,3} )?[“\"‘']?([A-Z]\w+)[”\"’']?\)")


def find_publisher(texts: Sequence[str], metadata: Sequence[str], vocabulary: Vocabulary) -> str | None:
    if name := _formal_name(texts, metadata, vocabulary):
        return name
    prose = _Prose(texts[:_PAGES_SEARCHED], vocabulary)
    plain = (name for name in _prominent_phrases(texts, metadata, vocabulary) if prose.calls_a_bank(name))
    return (
        first(map(prose.in_full, plain))
        or first(_defined_as_the_bank(texts, vocabulary))
        or first(map(prose.in_full, _usual_website(texts, vocabulary)))
    )


def _formal_name(texts: Sequence[str], metadata: Sequence[str], vocabulary: Vocabulary) -> str | None:
    """A name in the style of a bank's. The cover counts most; then the file's properties and the running heads."""
    prominence: Counter[str] = Counter()
    for lines, weight in ((_top_of_page(texts, 0, _COVER_LINES), 12), (metadata, 4), (_top_of_page(texts, 1, 4), 3)):
        prominence.update(dict.fromkeys((name for line in lines for name in bank_names(line, vocabulary)), weight))
    in_margins = Counter(name for line in _margins(texts) for name in bank_names(line, vocabulary))
    prominence.update({name: min(count, 4) for name, count in in_margins.items()})
    sample = [" ".join(words(text[:3000] + text[-300:])) for text in (*texts[:4], *texts[4 :: _step(texts)])]
    scores = {
        name: count + sum(" ".join(words(name)) in page for page in sample) / 4
        for name, count in prominence.items()
        if count >= _LEAST_PROMINENCE
    }
    return max(scores, key=scores.__getitem__, default=None)


def _top_of_page(texts: Sequence[str], index: int, lines: int) -> list[str]:
    return texts[index].splitlines()[:lines] if index < len(texts) else []


def _margins(texts: Sequence[str]) -> list[str]:
    pages = (text.splitlines() for text in texts[1 :: _step(texts)])
    return [line for lines in pages for line in (*lines[:3], *lines[-2:])]


def _step(texts: Sequence[str]) -> int:
    return max(len(texts) // _PAGES_SAMPLED, 1)


def _prominent_phrases(texts: Sequence[str], metadata: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    heads = (line for line in _margins(texts) if "report" in vocabulary.terms("titles", line))
    lines = (*_top_of_page(texts, 0, _COVER_LINES), *metadata, *heads)
    return list(dict.fromkeys(phrase for line in lines for phrase in capitalised_phrases(line, vocabulary)))


def _defined_as_the_bank(texts: Sequence[str], vocabulary: Vocabulary) -> Iterator[str]:
    """Names that are followed by '(the Bank)' or '(the Group)'."""
    for before, term in (found for text in texts[:_OPENING_PAGES] for found in _DEFINITION.findall(text)):
        if vocabulary.terms("publishers", term) & {"bank", "group"}:
            yield from (name for name in bank_names(before, vocabulary) if before.endswith(name))


def _usual_website(texts: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """Its name without 'group', or nothing."""
    group = re.compile(vocabulary.pattern("publishers", "group") + "|-")
    sites = Counter(group.sub("", site.lower()) for text in texts[:_PAGES_SEARCHED] for site in _ADDRESS.findall(text))
    return [site for site, _ in sites.most_common() if site and not is_outsider(site, vocabulary)][:1]


class _Prose:
    """What a document's text makes of a plain name, such as initials. A running head counts once."""

    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        lines = _ADDRESS.sub("", "\n".join(texts)).splitlines()
        self._lines = list({re.sub(r"\d", "", line): line for line in lines}.values())
        self._folded = [fold(line).replace(".", "") for line in self._lines]

    def calls_a_bank(self, name: str) -> bool:
        """Whether more than one line has it beside 'Group' or a legal form."""
        spelt = re.escape(fold(name))
        group, legal_form = (self._vocabulary.pattern("publishers", term) for term in ("group", "legal_form"))
        called = re.compile(rf"\b(?:{group} {spelt}|{spelt} (?:{group}|{legal_form}))\b")
        return sum(bool(called.search(line)) for line in self._folded) > 1

    def in_full(self, name: str) -> str | None:
        """As the text mostly spells it, with the words that mostly follow: a subsidiary's name starts as its group's.

        None if the text seldom uses it, or uses it as a common noun.
        """
        spelling = re.compile(r"\b" + "[ -]?".join(map(re.escape, "".join(name.split()))) + r"\b", re.IGNORECASE)
        uses = [line[found.start() :] for line in self._lines if (found := spelling.search(line))]
        if len(uses) < _FEWEST_LINES or 10 * sum(use[0].islower() for use in uses) > len(uses):
            return None
        phrases = [first(capitalised_phrases(use, self._vocabulary)) or "" for use in uses]
        starts = Counter(start for phrase in phrases for start in _starts(phrase) if spelling.match(start))
        return max((start for start, count in starts.items() if 3 * count > len(uses)), key=len, default=None)


def _starts(phrase: str) -> set[str]:
    chunks = re.sub(r"['’]s\b.*|\.$", "", phrase).split()
    return {" ".join(chunks[:length]) for length in range(1, len(chunks) + 1) if chunks[length - 1][0].isupper()}
