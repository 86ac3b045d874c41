"""A PDF as PDFium reads it."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from outputfloor.errors import InputError
from outputfloor.extract.formats.identify import MAX_PAGES
from outputfloor.extract.formats.pdf.lines import Frame, lay_out
from outputfloor.extract.formats.pdf.visibility import Painting
from outputfloor.extract.formats.pdf.words import read_words
from outputfloor.extract.layout.page import Page, text_of

_PAGES_BETWEEN_REOPENINGS = 200  # PDFium keeps every font and stream that it has parsed until the file is closed.
_PATHS_OF_OUTLINED_TEXT = 500


class PdfSource:
    """`texts` and `unreadable` fill up as the pages are scanned."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.texts: list[str] = []
        self.unreadable: list[int] = []
        self._pages: dict[int, Page] = {}
        self._being_scanned: dict[int, tuple[Any, Any]] = {}
        self._document = _open(path)

    def __len__(self) -> int:
        return len(self._document)

    def close(self) -> None:
        self._document.close()

    def scan(self) -> Iterator[str]:
        """Each page's text. The page stays open meanwhile, so that laying it out need not parse it again."""
        for index in range(len(self)):
            if index and index % _PAGES_BETWEEN_REOPENINGS == 0:
                self._document.close()
                self._document = _open(self.path)
            with ExitStack() as stack:
                try:
                    page = stack.enter_context(self.opened(index))
                    text_page = stack.enter_context(closing(page.get_textpage()))
                    self.texts.append(text_page.get_text_range())
                    self._being_scanned = {index: (page, text_page)}
                except pypdfium2.PdfiumError:
                    self.unreadable.append(index)
                    self.texts.append("")
                yield self.texts[index]
                self._being_scanned = {}

    def page(self, index: int) -> Page:
        if index in self.unreadable:
            return Page(index, index + 1, [])
        if index in self._being_scanned and index not in self._pages:
            self._pages[index] = _lay_out(*self._being_scanned[index], index)
        elif index not in self._pages:
            with self.opened(index) as page, closing(page.get_textpage()) as text_page:
                self._pages[index] = _lay_out(page, text_page, index)
        return self._pages[index]

    def visible_texts(self) -> list[str]:
        """`texts`, but only what a reader sees of the cover and of the pages that have been laid out."""
        texts = list(self.texts)
        for page in (self.page(0), *self._pages.values()):
            texts[page.index] = "\n".join([*map(text_of, page.lines), *(aside.text for aside in page.asides)])
        return texts

    @contextmanager
    def opened(self, index: int) -> Iterator[Any]:
        with closing(self._document[index]) as page:
            yield page

    def metadata(self, key: str) -> str:
        try:
            return self._document.get_metadata_value(key)
        except UnicodeError:
            return ""

    def pictured_share(self, index: int) -> float:
        """How much of a page is pictures. Text that was turned into outlines counts as one."""
        with self.opened(index) as page:
            width, height = page.get_size()
            objects = list(page.get_objects())
            if sum(drawn.type == pdfium.FPDF_PAGEOBJ_PATH for drawn in objects) > _PATHS_OF_OUTLINED_TEXT:
                return float(sum(drawn.type == pdfium.FPDF_PAGEOBJ_TEXT for drawn in objects) < 20)
            boxes = [drawn.get_bounds() for drawn in objects if drawn.type == pdfium.FPDF_PAGEOBJ_IMAGE]
            return sum((right - left) * (top - bottom) for left, bottom, right, top in boxes) / (width * height or 1)


def _lay_out(page: Any, text_page: Any, index: int) -> Page:
    painting, raw = Painting(page), text_page.raw
    drawn_in = partial(pdfium.FPDFText_GetTextObject, raw)
    words = [word for word in read_words(raw) if painting.shows(word, drawn_in(word.first_glyph))]
    return lay_out(words, frame_of(page), index)


def frame_of(page: Any) -> Frame:
    return Frame(page.get_bbox(), page.get_rotation() // 90)


def _open(path: Path) -> Any:
    try:
        document = pypdfium2.PdfDocument(path)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise InputError("is password-protected. Save a copy with no password.", path) from error
        raise InputError("is truncated or damaged. Download it again.", path) from error
    if (pages := len(document)) > MAX_PAGES:
        document.close()
        raise InputError(f"has {pages:,} pages, over the limit of {MAX_PAGES:,}.", path)
    return document
