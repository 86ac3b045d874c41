"""Running heads and feet. They give the date of the report, which need not be that of a table on their page."""

from collections.abc import Sequence
from functools import cached_property

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import band_reader
from outputfloor.extract.layout.page import Line, Page, phrases, text_of

_MARGIN = 0.1
_RECURRING_SHARE = 0.25
_SHORT_TEXT = 24  # Characters.


class RunningHeads:
    def __init__(self, texts: Sequence[str], vocabulary: Vocabulary) -> None:
        self._texts = texts
        self._vocabulary = vocabulary
        self._repeated: dict[str, bool] = {}

    def holds(self, line: Line, page: Page) -> bool:
        if page.height is None or _MARGIN < line[0].middle / page.height < 1 - _MARGIN:
            return False
        if "cr6" in (titles := self._vocabulary.terms("titles", text_of(line))):
            return False
        return bool(titles) or self.is_repeated(max((cell.text for cell in phrases(line)), key=len))

    def is_repeated(self, text: str) -> bool:
        if text not in self._repeated:
            self._repeated[text] = "report" in self._vocabulary.terms("titles", text) or self._recurs(text)
        return self._repeated[text]

    def _recurs(self, text: str) -> bool:
        """Short text, such as a date, must fill a line of its own to count, and not on the cover."""
        letters = "".join(text.split())
        wanted = letters if len(letters) >= _SHORT_TEXT else f"\n{letters}\n"
        pages = [index for index, page in enumerate(self._squeezed) if (index or wanted == letters) and wanted in page]
        elsewhere = (index for index in pages if not band_reader(self._vocabulary).count(self._texts[index]))
        return len(pages) >= max(2, _RECURRING_SHARE * len(self._texts)) and any(elsewhere)

    @cached_property
    def _squeezed(self) -> list[str]:
        return [f"\n{text}\n".replace(" ", "").replace("\xa0", "").replace("\r", "") for text in self._texts]
