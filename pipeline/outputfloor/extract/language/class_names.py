"""What the name of an exposure class says, and which class that makes it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from outputfloor.cr6 import ExposureClass
from outputfloor.extract.language.phrasebook import Match
from outputfloor.extract.language.vocabulary import Vocabulary

# The keys of the vocabulary's classes and qualifiers, and these: non_sme, with_sme, and whole ('Total corporates').
Features = frozenset[str]

CORPORATE_CLASSES = ("corporate", "corporate_sme", "specialised_lending")
RETAIL_CLASSES = ("residential", "residential_sme", "revolving", "retail_other", "retail_sme")

_COMPOUNDS = {
    "corporate_sme": {"corporate", "sme"},
    "residential_sme": {"residential", "sme"},
    "retail_sme": {"retail", "sme"},
    "retail_other": {"retail", "remainder"},
}
_DENIED = {"sme": "non_sme", "residential": "unsecured"}
_INCLUDED = {"sme": "with_sme"}
_WIDE, _NARROW = {"corporate", "retail", "remainder"}, {"sme", "specialised_lending", "revolving"}
_SIZES = frozenset({"sme", "non_sme"})
_REST = frozenset({"remainder", "unsecured"})
_QUALIFIERS = _SIZES | _REST | {"of_which", "part", "with_sme", "whole"}
_FAMILIES = {
    "sovereign": "state", "institution": "institution", "equity": "equity",
    "corporate": "corporate", "specialised_lending": "corporate", "retail": "retail", "revolving": "retail",
}  # fmt: skip
# The first of these that a name has decides its class.
_PRECEDENCE: tuple[ExposureClass, ...] = (
    "total", "other", "purchased_receivables", "sovereign", "institution", "public_sector", "equity",
    "specialised_lending", "corporate", "residential", "revolving",
)  # fmt: skip
_WITH_SME: dict[str, ExposureClass] = {"corporate": "corporate_sme", "residential": "residential_sme"}


class ClassName(NamedTuple):
    """A label as printed, and what it says, such as retail and SME."""

    label: str
    features: Features

    @property
    def families(self) -> set[str]:
        return {_FAMILIES[feature] for feature in self.features if feature in _FAMILIES}

    @property
    def is_contradictory(self) -> bool:
        return len(self.families) > 1 or (
            "residential" in self.features and bool(self.families - {"retail", "corporate"})
        )

    @property
    def is_bare(self) -> bool:
        """'Corporates' or 'Retail', and no word on which part of them."""
        return self.features - {"of_which", "with_sme", "whole"} in ({"corporate"}, {"retail"})

    @property
    def exposure_class(self) -> ExposureClass | None:
        """None while the label needs its context: 'SME' or 'Retail' alone."""
        found = next((name for name in _PRECEDENCE if name in self.features), None)
        if "commercial" in self.features and found == "residential" and "retail" not in self.features:
            return "other"
        sme = "sme" in self.features and "non_sme" not in self.features
        if found:
            return _WITH_SME.get(found, found) if sme else found
        said = ("retail" in self.features) + bool(self.features & _SIZES) + bool(self.features & _REST)
        return None if said < 2 else "retail_sme" if sme else "retail_other"

    @property
    def is_retail(self) -> bool:
        return "retail" in self.features or self.exposure_class in RETAIL_CLASSES

    @property
    def is_complete(self) -> bool:
        """'Other SME' is retail by custom, but not under a heading that says otherwise."""
        return self.exposure_class is not None and bool(self.features - _QUALIFIERS)

    def under(self, heading: "ClassName") -> "ClassName":
        """Completed by a heading farther up, unless that is about something else."""
        label = self.label if self.features >= heading.features else f"{heading.label} – {self.label}"
        merged = ClassName(label, self.features | heading.features)
        both_sized = self.features & _SIZES and heading.features & _SIZES
        return self if self.is_complete or both_sized or merged.is_contradictory else merged

    def after(self, previous: "ClassName") -> "ClassName":
        """A label such as 'of which SME' divides the same class as the table before it."""
        if self.exposure_class or not self.features or self.features - _QUALIFIERS:
            return self
        return ClassName(self.label, self.features | self._divided(previous))

    def _divided(self, previous: "ClassName") -> Features:
        if "part" in self.features:
            return previous.features - {"of_which"}
        if previous.is_retail:
            is_split = previous.features & _SIZES or "of_which" in self.features
            is_secured = "residential" in previous.features and is_split and not self.features & _REST
            return frozenset({"residential" if is_secured else "retail"})
        is_corporate = "corporate" in previous.families or ("sme" in self.features and bool(previous.exposure_class))
        return frozenset({"corporate"} if is_corporate else ())


def features_of(text: str, vocabulary: Vocabulary) -> Features:
    """'Non' denies the name that follows it; 'excluding' and 'including' govern all the rest of the text."""
    return frozenset(_features(text, vocabulary))


def _features(text: str, vocabulary: Vocabulary) -> Iterator[str]:
    aside: dict[str, str] | None = None
    denied, denial_end = "", None
    for term, start, end in _without_conjoined(text, vocabulary):
        if term in ("aside", "including"):
            aside = _DENIED if term == "aside" else _INCLUDED
        elif term == "not":
            denied, denial_end = "", end
        elif aside is not None:
            yield from [aside[term]] if term in aside else []
        elif start == denial_end and (term in ("filler", denied) or not denied):
            denied, denial_end = denied if term == "filler" else term, end
            yield from [_DENIED[term]] if term in _DENIED else []
        elif term not in ("filler", "stub_heading"):
            yield from _COMPOUNDS.get(term, [term])


def _without_conjoined(text: str, vocabulary: Vocabulary) -> list[Match]:
    """'Corporates and SMEs' is the wider class."""
    matches = vocabulary.phrasebook("classes", "qualifiers").find(text)
    conjunctions = {(match.start, match.end) for match in vocabulary.phrasebook("conjunctions").find(text)}
    named = [match for match in matches if match.term != "filler"]
    joined = [pair for pair in pairwise(named) if (pair[0].end, pair[1].start) in conjunctions]
    included = {
        one for pair in joined for one, other in (pair, pair[::-1]) if one.term in _NARROW and other.term in _WIDE
    }
    return [match for match in matches if match not in included]
