"""Whether a table is under the advanced or the foundation approach."""

import re
from collections.abc import Sequence
from functools import cached_property

from outputfloor.cr6 import APPROACHES, Approach
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary


class ApproachReader:
    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._texts = texts
        self._vocabulary = vocabulary

    def approach_in(self, text: str) -> Approach | None:
        """The one approach that a text names."""
        named = self._named(text)
        return named[0] if len(named) == 1 else None

    def approach_in_prose(self, text: str) -> Approach | None:
        """The same, leaving out what a sentence denies or excludes."""
        return self.approach_in(" ".join(map(self._affirmed, re.split(r"\.\s", text))))

    def introduced_before(self, page: int) -> Approach | None:
        """The approach of a page that has the template's title and leads up to its first table."""
        text = self._texts[page - 1] if page else ""
        return self.approach_in_prose(text) if "cr6" in self._vocabulary.terms("titles", text) else None

    @cached_property
    def sole_approach(self) -> Approach | None:
        """The approach of a document that never mentions the other."""
        named: set[Approach] = set()
        for text in self._texts:
            for line in text.splitlines():
                if "IR" in line:  # Elsewhere, 'advanced' is as likely to be about operational risk.
                    named.update(self._named(self._affirmed(line)))
            if len(named) > 1:
                return None
        return next(iter(named), None)

    def _affirmed(self, sentence: str) -> str:
        denial = self._vocabulary.phrasebook("denials").find(sentence)
        return " ".join(words(sentence)[: denial[0].start]) if denial else sentence

    def _named(self, text: str) -> list[Approach]:
        terms = self._vocabulary.terms("approaches", text)
        if "airb_if_cued" in terms and not terms & set(APPROACHES) and self._is_cued:
            return ["airb"]
        return [approach for approach in APPROACHES if approach in terms]

    @cached_property
    def _is_cued(self) -> bool:
        pages = (text for text in self._texts if "IRB" in text)
        return any(self._vocabulary.terms("cues", text) for text in pages)
