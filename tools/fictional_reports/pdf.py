"""Writes laid-out pages as a PDF, with the quirks of the programs that banks publish from."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfbase import pdfdoc, pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from fictional_reports import marks
from fictional_reports.alterations import ALTERATIONS
from fictional_reports.marks import MARGIN, PORTRAIT, Page, Text
from fictional_reports.pages import Layout, running_texts
from fictional_reports.plan import Plan
from fictional_reports.printed import GAP, PrintedTable

_BOX_OFFSET = (60.0, 110.0)
_INVISIBLE = 3


def pdf_bytes(plan: Plan, tables: Sequence[PrintedTable], password: str = "") -> bytes:
    """The same plan gives the same bytes. Each figure of `tables` learns its page and position."""
    stream = io.BytesIO()
    locked = password or "encrypted" in plan.traps
    encryption = StandardEncryption(password, "owner", canModify=0, strength=128) if locked else None
    canvas = Canvas(stream, invariant=True, pageCompression=True, encrypt=encryption)
    canvas.setTitle(f"{plan.bank} (fictional)")
    canvas.setAuthor(plan.bank)
    pages = Layout(plan, tables).pages
    for trap in sorted(plan.traps & ALTERATIONS.keys()):
        ALTERATIONS[trap](plan, pages)
    for number, page in enumerate(pages, 1):
        _Printer(canvas, plan, page, number).print()
    canvas.save()
    return stream.getvalue()


class _Printer:
    def __init__(self, canvas: Canvas, plan: Plan, page: Page, number: int) -> None:
        self.canvas, self.plan, self.page, self.number = canvas, plan, page, number
        self.rotation = plan.rotation if page.turned else "none"
        self.paper = PORTRAIT if page.turned else page.size

    def print(self) -> None:
        canvas = self.canvas
        offset = _BOX_OFFSET if "page_boxes" in self.plan.traps else (0.0, 0.0)
        canvas.translate(*offset)
        sideways = self.rotation.startswith("text")
        with self._saved():
            self._turn()
            with self._form():
                self._body()
            if not sideways:
                self._draw_all(running_texts(self.plan, self.number, self.page.size), self.page.size[1])
        if sideways:
            self._draw_all(running_texts(self.plan, self.number, PORTRAIT), PORTRAIT[1])
        canvas.showPage()
        # The canvas can neither move a page's boxes off the origin nor turn a page without swapping its sides.
        stored = canvas._doc.Pages.pages[-1]
        (left, bottom), (width, height) = offset, self.paper
        stored.MediaBox = pdfdoc.PDFArray([left / 3, bottom / 5, width + 2 * left, height + 2 * bottom])
        stored.CropBox = pdfdoc.PDFArray([left, bottom, left + width, bottom + height])
        stored.Rotate = {"page_90": 90, "page_270": 270}.get(self.rotation, 0)

    @contextmanager
    def _saved(self) -> Iterator[None]:
        self.canvas.saveState()
        yield
        self.canvas.restoreState()

    @contextmanager
    def _form(self) -> Iterator[None]:
        """A table pasted in from another program arrives as a form object with an origin of its own."""
        if "inside_form" not in self.plan.traps:
            yield
            return
        name = f"pasted{self.number}"
        self.canvas.beginForm(name, -500, -500, 1500, 1500)
        self.canvas.translate(-70, -30)
        yield
        self.canvas.endForm()
        with self._saved():
            self.canvas.translate(70, 30)
            self.canvas.doForm(name)

    def _turn(self) -> None:
        if self.rotation in ("page_90", "text_up"):
            self.canvas.transform(0, 1, -1, 0, PORTRAIT[0], 0)
        elif self.rotation != "none":
            self.canvas.transform(0, -1, 1, 0, 0, PORTRAIT[1])

    def _displayed(self, x: float, y: float) -> tuple[float, float]:
        return {"text_up": (y, PORTRAIT[1] - x), "text_down": (PORTRAIT[0] - y, x)}.get(self.rotation, (x, y))

    def _body(self) -> None:
        height, figures = self.page.size[1], [text for text in self.page.texts if text.figure]
        if figures:
            self._unseen(figures)
        if "watermark" in self.plan.traps:
            self._watermark()
        for shape in self.page.shapes:
            self.canvas.setFillColor(shape.colour)
            self.canvas.rect(shape.x, height - shape.y - shape.height, shape.width, shape.height, stroke=0, fill=1)
        by_column = "drawn_by_column" in self.plan.traps
        self._draw_all(sorted(self.page.texts, key=lambda text: text.x // 45) if by_column else self.page.texts, height)
        for text in figures:
            middle = text.x + marks.width(self.plan.font, text.text, text.size, text.bold) / 2
            text.figure.page, text.figure.point = self.number, self._displayed(middle, text.y - text.size * 0.3)

    def _unseen(self, figures: Sequence[Text]) -> None:
        """Last year's figures, left in the file where no reader sees them."""
        height, dice = self.page.size[1], self.plan.dice(("unseen", self.number))
        stale = [
            replace(
                text, x=text.x + 1.5, text=text.text.translate(str.maketrans("123456789", "472915368")), figure=None
            )
            for text in dice.sample(list(figures), min(12, len(figures)))
        ]
        if "invisible_text" in self.plan.traps:
            with self._saved():
                for text in stale[:4]:
                    self._draw(text, height, _INVISIBLE)
        if "clipped_text" in self.plan.traps:
            with self._saved():
                window = self.canvas.beginPath()
                window.rect(0, 0, 5, 5)
                self.canvas.clipPath(window, stroke=0)
                self._draw_all(stale[4:8], height)
        if "covered_text" in self.plan.traps:
            self._draw_all(stale[8:], height)
            self.canvas.setFillColor("#ffffff")
            self.canvas.rect(MARGIN, MARGIN, self.page.size[0] - MARGIN, height - 2 * MARGIN, stroke=0, fill=1)
        if "page_boxes" in self.plan.traps:
            self._draw_all([replace(text, x=-19, text="77", figure=None) for text in figures[::9]], height)
            self._draw(Text(MARGIN, -8, "Proof of 31.03.2031, in USD billion", 7), height)

    def _watermark(self) -> None:
        with self._saved():
            self.canvas.translate(self.page.size[0] / 2, self.page.size[1] / 2)
            self.canvas.rotate(35)
            self.canvas.setFillColor("#ececec")
            self.canvas.setFont("Helvetica-Bold", 80)
            self.canvas.drawCentredString(0, 0, "FICTIONAL")

    def _draw_all(self, texts: Sequence[Text], height: float) -> None:
        for text in texts:
            if text.bold and "fake_bold" in self.plan.traps:
                self._draw(replace(text, bold=False, raised=""), height)
                self._draw(replace(text, bold=False, x=text.x + 0.25), height)
            elif text.text:
                self._draw(text, height)

    def _draw(self, text: Text, height: float, mode: int = 0) -> None:
        family, x = self.plan.font, text.x
        font, shown = marks.font_name(family, text.bold), marks.printable(family, text.text)
        if text.figure and text.figure.disguise:
            self._run(text, _false_font(shown, text.figure.disguise), text.figure.disguise, x, height - text.y, mode)
            return
        by_letter = "drawn_by_letter" in self.plan.traps and not text.turned
        for run in shown if by_letter else shown.replace(GAP, f"\n{GAP}\n").split("\n"):
            if run != GAP and not (by_letter and run == " "):
                self._run(text, font, run, x, height - text.y, mode)
            x += marks.width(family, run, text.size, text.bold)
        if text.raised in ("²", "*"):
            self._run(text, font, text.raised, x, height - text.y, mode)
        elif text.raised:
            self._run(
                replace(text, size=text.size * 0.6), font, text.raised, x, height - text.y + text.size * 0.35, mode
            )

    def _run(self, text: Text, font: str, glyphs: str, x: float, y: float, mode: int) -> None:
        # Page-layout programs set all type at one point, and scale it with the text matrix.
        scale = text.size if "scaled_font" in self.plan.traps else 1
        run = self.canvas.beginText()
        run.setFont(font, text.size / scale)
        run.setFillColor(text.colour)
        run.setTextRenderMode(mode)
        run.setTextTransform(*((0, scale, -scale, 0) if text.turned else (scale, 0, 0, scale)), x, y)
        run.textOut(glyphs)
        self.canvas.drawText(run)


@cache
def _false_font(shown: str, disguise: str) -> str:
    """A font in which the characters of `disguise` have the glyphs of `shown`."""
    font = TTFont(f"False{(shown + disguise).encode().hex()}", "Vera.ttf")
    font.face.name = font.fontName.encode()
    for character, looks_like in zip(disguise, shown, strict=True):
        marks.lend_glyph(font, character, looks_like if ord(looks_like) in font.face.charToGlyph else " ")
    pdfmetrics.registerFont(font)
    return font.fontName
