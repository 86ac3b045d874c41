"""Picks the name of a class out of a caption, which may also hold a title, a date, a unit or another class's name."""

import re
from collections.abc import Sequence
from itertools import dropwhile

from outputfloor.extract.labels.captions import Caption, Kind
from outputfloor.extract.labels.evidence import first
from outputfloor.extract.language.class_names import ClassName, Features, features_of
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary

_SEGMENT = re.compile(r"(?<![Nn]on) [-–—|/] |[–—](?<![Nn]on.)(?<![Nn]on .)|[():;]")
_TRAILING_MARKS = re.compile(r"(?:\s*\(\d\)|(?<=[^\W\d]{3})\d(?:,\d)*|(?<=\))\d|[*¹²³⁴-⁹⁽⁾])+$")
_BESIDE_THE_ROWS = ("side", "subtotal")
_SHORT_WORD = 4  # Letters.
_NO_PART_OF_A_NAME = ("stub_heading", "cr6", "subtotal", "total", "airb", "firb", "version")
_NO_NAME_ALONE = {"commercial", "unsecured", "with_sme"}


class ClassReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._book = vocabulary.phrasebook("classes", "qualifiers")
        unrelated = vocabulary.phrasebook("titles", "totals", "approaches", "months", "scales", "currencies")
        self._books = self._book, unrelated, vocabulary.phrasebook("dates")

    def name_in(self, caption: Caption) -> ClassName | None:
        if caption.kind in _BESIDE_THE_ROWS:
            return self._read(caption.text, caption.kind)
        if caption.kind not in ("stub", "heading", "title"):
            return None
        lines = [line for line in caption.lines if self._features(line) or not self._is_a_unit(line)]
        lines = list(dropwhile(lambda line: not (self._says_something(line) or line is lines[-1]), lines))
        lines = lines[self._last_name_start(lines) :]
        # The upper lines may be the heading of a group of classes.
        names = (self._read(" ".join(lines[start:]), caption.kind) for start in range(len(lines)))
        readable = [name for name in names if name]
        coherent = [name for name in readable if not name.is_contradictory]
        fallback = coherent[:1] or (readable[-1:] if caption.kind == "stub" else [])
        return first([name for name in coherent if name.exposure_class] or fallback)

    def unknown_name_in(self, captions: Sequence[Caption]) -> str | None:
        """Words that stand where a class is named, but that the vocabulary lacks."""
        for caption in captions:
            if caption.kind in (*_BESIDE_THE_ROWS, "stub"):
                label = self._trim(caption.lines[-1] if caption.kind == "stub" else caption.text)
                if self._unknown_words(label) and not self._is_a_unit(label):
                    return label
                if caption.kind == "stub":
                    break
        return None

    def _last_name_start(self, lines: Sequence[str]) -> int:
        """A class with no exposure may be listed all the same, straight above the next."""
        starts = (start for start in range(1, len(lines)) if self._are_two_names(lines[:start], lines[start:]))
        return max(starts, default=0)

    def _are_two_names(self, upper: Sequence[str], lower: Sequence[str]) -> bool:
        above, below = (self._read(" ".join(lines), "stub") for lines in (upper, lower))
        if not (above and below and above.exposure_class and below.exposure_class and below.families):
            return False
        is_open = upper[-1][-1] in ",-–/&" or above.label.count("(") > above.label.count(")")
        return not (is_open or above.is_bare or not lower[0][0].isalnum() or self._runs_on(above.label, lower[0]))

    def _runs_on(self, upper: str, lower: str) -> bool:
        """Whether a phrase spans the two lines, or the first ends in a word such as 'by' or 'non'."""
        end = len(words(upper))
        joining = ("not", "aside", "including", "of_which", *["filler"] * (len(words(upper)[-1]) <= _SHORT_WORD))
        return lower[0].islower() or any(
            match.start < end < match.end or (match.end == end and match.term in joining)
            for match in self._book.find(f"{upper} {lower}")
        )

    def _read(self, text: str, kind: Kind) -> ClassName | None:
        label = self._trim(text)
        segments = [segment for segment in _SEGMENT.split(label) if words(segment)]
        opening, *rest = list(dropwhile(lambda segment: not self._names_a_class(segment, kind), segments)) or [""]
        naming = [opening, *filter(self._features, rest)]
        features = frozenset(feature for segment in naming for feature in self._features(segment))
        wording = self._vocabulary.terms("totals", text) if kind != "subtotal" else set()
        if wording and "subtotal" not in wording:
            if features == {"retail"} or (not features and self._is_only_a_total(text)):
                label = " ".join(_SEGMENT.split(text)[-1 if kind == "title" else 0 :]).strip()
                return ClassName(label, frozenset({"total"}))
            if features == {"corporate"} and kind != "title":
                return ClassName(text, features | {"whole"})
        if not features:
            return None
        if kind in ("heading", "title"):
            label = label[label.index(opening) : label.rindex(naming[-1]) + len(naming[-1])].strip()
            label += ")" * (label.count("(") > label.count(")"))
        return ClassName(label, features)

    def _names_a_class(self, segment: str, kind: Kind) -> bool:
        """Far from the rows a class's word may be chance, as in a bank's name, so most words must be known."""
        features = self._features(segment)
        if not features - _NO_NAME_ALONE:
            return False
        unknown = self._unknown_words(segment)
        if unknown and features <= {"remainder", "part"} and kind not in _BESIDE_THE_ROWS:
            return False
        if unknown and "institution" in features and self._is_a_bank_word(segment):
            return 3 * unknown < len(words(segment))
        return kind in (*_BESIDE_THE_ROWS, "stub") or 2 * unknown <= len(words(segment))

    def _says_something(self, text: str) -> bool:
        """False for a date, a section's number or the stub's own heading."""
        return bool(
            self._book.terms(text) - {"stub_heading", "filler"}
            or self._unknown_words(text)
            or self._vocabulary.terms("totals", text)
        )

    def _is_a_unit(self, text: str) -> bool:
        return bool(self._vocabulary.phrasebook("scales", "currencies", "shared_currencies").find(text))

    def _is_only_a_total(self, text: str) -> bool:
        segments = [segment for segment in _SEGMENT.split(text) if self._vocabulary.terms("totals", segment)]
        return any(not self._unknown_words(segment) for segment in segments)

    def _is_a_bank_word(self, segment: str) -> bool:
        in_names = {match.start for match in self._vocabulary.phrasebook("publishers").find(segment)}
        return all(match.start in in_names for match in self._book.find(segment) if match.term == "institution")

    def _unknown_words(self, text: str) -> int:
        known = {index for book in self._books for match in book.find(text) for index in match.span}
        return sum(word.isalpha() and len(word) > 2 and index not in known for index, word in enumerate(words(text)))

    def _features(self, text: str) -> Features:
        return features_of(text, self._vocabulary)

    def _trim(self, text: str) -> str:
        """Without the words of the template's title and stub heading, a total, the approach, or 'continued'."""
        matches = (match for book in self._books for match in book.find(text))
        dropped = {index for match in matches if match.term in _NO_PART_OF_A_NAME for index in match.span}
        kept, start = [], 0
        for chunk in text.split():
            end = start + len(words(chunk))
            kept.append("|" if end > start and dropped.issuperset(range(start, end)) else chunk)
            start = end
        label = re.sub(r"(?:[-–—:] )?\|(?: [-–—:|])*", "–", " ".join(kept))
        return _TRAILING_MARKS.sub("", label.strip(" -–—:%")).strip(" -–—:")
