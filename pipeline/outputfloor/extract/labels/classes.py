"""The exposure class that a table's captions name."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from outputfloor.cr6 import ExposureClass
from outputfloor.extract.labels.captions import Caption
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary

Features = frozenset[str]

CORPORATE_CLASSES = ("corporate", "corporate_sme", "specialised_lending")
RETAIL_CLASSES = ("residential", "residential_sme", "revolving", "retail_other", "retail_sme")

_COMPOUNDS = {
    "corporate_sme": {"corporate", "sme"},
    "residential_sme": {"residential", "sme"},
    "retail_sme": {"retail", "sme"},
    "retail_other": {"retail", "remainder"},
}
_SIZES = frozenset({"sme", "non_sme"})
_QUALIFIERS = _SIZES | {"remainder", "of_which"}
_FAMILIES: dict[str, str] = {
    "sovereign": "state", "institution": "institution", "equity": "equity",
    "corporate": "corporate", "specialised_lending": "corporate", "retail": "retail", "revolving": "retail",
}  # fmt: skip
# The first of these that a label has decides its class.
_PRECEDENCE: tuple[ExposureClass, ...] = (
    "total", "other", "purchased_receivables", "sovereign", "institution", "public_sector", "equity",
    "specialised_lending", "corporate", "residential", "revolving",
)  # fmt: skip
_WITH_SME: dict[str, ExposureClass] = {"corporate": "corporate_sme", "residential": "residential_sme"}
_SEGMENT = re.compile(r"(?<![Nn]on) [-–—|/] |[–—](?<![Nn]on.)(?<![Nn]on .)|[():;]")
_TRAILING_MARKS = re.compile(r"(?:\s*\(\d\)|(?<=[^\W\d]{3})\d(?:,\d)*|(?<=\))\d|[*¹²³⁴-⁹⁽⁾])+$")
_KNOWN_SHARE = 0.5


class ClassName(NamedTuple):
    """A label as printed, and what it says, such as retail and SME. `disputed`: a heading says otherwise."""

    label: str
    features: Features
    disputed: bool = False

    @property
    def is_contradictory(self) -> bool:
        return (
            self.disputed
            or len({_FAMILIES[feature] for feature in self.features if feature in _FAMILIES}) > 1
            or ("residential" in self.features and bool(self.features & {"sovereign", "institution", "equity"}))
        )

    @property
    def exposure_class(self) -> ExposureClass | None:
        """None while the label needs its context: 'SME' or 'Retail' alone."""
        found = next((name for name in _PRECEDENCE if name in self.features), None)
        if "commercial" in self.features and found == "residential" and "retail" not in self.features:
            return "other"
        sme = "sme" in self.features and "non_sme" not in self.features
        if found:
            return _WITH_SME.get(found, found) if sme else found
        split = bool(self.features & _SIZES)
        if (split and "remainder" in self.features) or (
            "retail" in self.features and self.features & _QUALIFIERS - {"of_which"}
        ):
            return "retail_sme" if sme else "retail_other"
        return None

    def after(self, previous: "ClassName") -> "ClassName":
        """A label such as 'of which SME' divides the same class as the table before it."""
        if self.exposure_class or not self.features or self.features - _QUALIFIERS:
            return self
        divided = previous.features & _SIZES or "of_which" in self.features
        if "residential" in previous.features and divided and "remainder" not in self.features:
            family = "residential"
        elif previous.features & {"retail", "residential", "revolving"} or previous.exposure_class in (
            "retail_sme",
            "retail_other",
        ):
            family = "retail"
        else:
            family = "corporate"
        return ClassName(self.label, self.features | {family})


class ClassReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._book = vocabulary.phrasebook("classes", "qualifiers")
        self._unrelated = vocabulary.phrasebook("titles", "totals", "approaches", "months", "scales", "currencies")

    def name_in(self, captions: Sequence[Caption]) -> ClassName | None:
        """The nearest name, completed by farther ones where it is only 'Retail' or 'SME'."""
        found: ClassName | None = None
        for caption in captions:
            name = self.read(caption)
            if name is None:
                continue
            if found is None:
                found = name
            elif found.exposure_class is None or caption.kind == "subtotal":
                found = _completed(found, name, insist=caption.kind == "subtotal")
        heading = next((self.read(caption) for caption in captions if caption.kind == "stub"), None)
        return found._replace(disputed=True) if found and heading and _disagree(found, heading) else found

    def unknown_name_in(self, captions: Sequence[Caption]) -> str | None:
        """Words that stand where a class is named, but that the vocabulary lacks."""
        for caption in captions:
            if caption.kind in ("side", "subtotal", "stub"):
                label = self._trim(caption.lines[-1] if caption.kind == "stub" else caption.text)
                if self._unknown_words(label) and not self._is_a_unit(label):
                    return label
                if caption.kind == "stub":
                    break
        return None

    def read(self, caption: Caption) -> ClassName | None:
        if caption.kind in ("side", "subtotal"):
            return self._read(caption.text, caption.kind)
        if caption.kind not in ("stub", "heading", "title"):
            return None
        # A stack of lines may start with the heading of a group, or of an empty class.
        lines = [line for line in caption.lines if self._features(line) or not self._is_a_unit(line)]
        lines = list(dropwhile(lambda line: not (self._says_something(line) or line is lines[-1]), lines))
        names = (self._read(" ".join(lines[start:]), caption.kind) for start in range(len(lines)))
        readable = [name for name in names if name]
        coherent = [name for name in readable if not name.is_contradictory]
        fallback = coherent[:1] or (readable[-1:] if caption.kind == "stub" else [])
        return next(iter([name for name in coherent if name.exposure_class] or fallback), None)

    def _read(self, text: str, kind: str) -> ClassName | None:
        label = self._trim(text)
        segments = [segment for segment in _SEGMENT.split(label) if words(segment)]
        from_first = list(dropwhile(lambda segment: not self._names_a_class(segment, kind), segments))
        naming = from_first[:1] + [segment for segment in from_first[1:] if self._names_a_class(segment, "side")]
        features = frozenset(feature for segment in naming for feature in self._features(segment))
        wording = self._vocabulary.terms("totals", text) if kind != "subtotal" else set()
        if (
            "subtotal" not in wording
            and wording
            and features <= {"retail"}
            and (features or self._is_only_a_total(text, kind))
        ):
            return ClassName(
                " ".join(_SEGMENT.split(text)[-1 if kind == "title" else 0 :]).strip(), frozenset({"total"})
            )
        if not features - {"commercial"}:
            return None
        if kind in ("heading", "title"):
            label = label[label.index(naming[0]) : label.rindex(naming[-1]) + len(naming[-1])].strip()
            label += ")" * (label.count("(") > label.count(")"))
        return ClassName(label, features)

    def _says_something(self, text: str) -> bool:
        """False for a date, a section's number or the stub's own heading."""
        return bool(
            self._book.terms(text) - {"stub_heading", "filler"}
            or self._unknown_words(text)
            or self._vocabulary.terms("totals", text)
        )

    def _is_a_unit(self, text: str) -> bool:
        return bool(self._vocabulary.phrasebook("scales", "currencies", "shared_currencies").find(text))

    def _is_only_a_total(self, text: str, kind: str) -> bool:
        segments = [segment for segment in _SEGMENT.split(text) if self._vocabulary.terms("totals", segment)]
        return any(not self._unknown_words(segment) for segment in segments)

    def _names_a_class(self, segment: str, kind: str) -> bool:
        """Far from the rows a class's word may be chance, as in a bank's name, so most words must be known."""
        features = self._features(segment)
        if not features:
            return False
        unknown = self._unknown_words(segment)
        if unknown and features == {"remainder"} and kind not in ("side", "subtotal"):
            return False
        if unknown and features == {"institution"} and self._is_a_bank_word(segment):
            return 3 * unknown < len(words(segment))
        return kind in ("side", "subtotal", "stub") or unknown <= (1 - _KNOWN_SHARE) * len(words(segment))

    def _is_a_bank_word(self, segment: str) -> bool:
        in_names = {match.start for match in self._vocabulary.phrasebook("publishers").find(segment)}
        return all(match.start in in_names for match in self._book.find(segment) if match.term == "institution")

    def _unknown_words(self, text: str) -> int:
        known = {index for book in (self._book, self._unrelated) for match in book.find(text) for index in match.span}
        return sum(word.isalpha() and len(word) > 2 and index not in known for index, word in enumerate(words(text)))

    def _features(self, segment: str) -> set[str]:
        features: set[str] = set()
        negated_at = None
        for match in self._book.find(segment):
            if match.term == "aside":
                break
            if match.term == "not" or (match.term == "filler" and match.start == negated_at):
                negated_at = match.end
            elif match.start == negated_at:
                features |= {"non_sme"} if match.term == "sme" else set()
            elif match.term not in ("filler", "stub_heading"):
                features |= _COMPOUNDS.get(match.term, {match.term})
        return features

    def _trim(self, text: str) -> str:
        """Without the words of the template's own title and stub heading, of a total, or of the approach."""
        stub_headings = (match for match in self._book.find(text) if match.term == "stub_heading")
        others = (
            match for match in self._unrelated.find(text) if match.term in ("cr6", "subtotal", "total", "airb", "firb")
        )
        dropped = {index for match in (*stub_headings, *others) for index in match.span}
        kept, start = [], 0
        for chunk in text.split():
            end = start + len(words(chunk))
            kept.append("|" if end > start and dropped.issuperset(range(start, end)) else chunk)
            start = end
        label = re.sub(r"(?:[-–—:] )?\|(?: [-–—:|])*", "–", " ".join(kept))
        return _TRAILING_MARKS.sub("", label.strip(" -–—:%")).strip(" -–—:")


def _disagree(name: ClassName, heading: ClassName) -> bool:
    classes = {name.exposure_class, heading.exposure_class}
    if classes & {None, "total", "other", "purchased_receivables"} or heading.is_contradictory:
        return False
    return len(classes) > 1 and not (classes <= set(CORPORATE_CLASSES) or classes <= set(RETAIL_CLASSES))


def _completed(name: ClassName, farther: ClassName, insist: bool) -> ClassName:
    """A subtotal's label is as good as any, so `insist` keeps a contradiction for the checks to find."""
    label = name.label if insist or name.features >= farther.features else f"{farther.label} – {name.label}"
    merged = ClassName(label, name.features | farther.features)
    both_sized = name.features & _SIZES and farther.features & _SIZES
    return merged if insist or not (both_sized or merged.is_contradictory) else name
