"""Tables, numbering, the workbook and the PDF, on a document small enough to print in a moment."""

import builtins
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import openpyxl
import pypdfium2
import pytest
from jinja2 import ChoiceLoader, DictLoader
from PIL import Image

from outputfloor.edition.model import Branding
from outputfloor.errors import InputError
from outputfloor.typesetting.formats import MULTIPLE, PERCENT
from outputfloor.typesetting.note import Note, write_note
from outputfloor.typesetting.outline import Outline
from outputfloor.typesetting.palette import Palette
from outputfloor.typesetting.tables import Cell, Column, Table, total
from outputfloor.typesetting.typesetter import templates
from outputfloor.typesetting.workbook import write_workbook
from support.reports import text_of

NAME = '=HYPERLINK("x") <b>&'
COLUMNS = [Column("Lender"), Column("Weight", PERCENT, "IRB"), Column("Ratio", MULTIPLE, "IRB")]
ROWS = [[NAME, 0.476, Cell(1.07, tone="bad", symbol="●", close_call=True)], total("Average", None, 1)]


@pytest.fixture
def note(monkeypatch):
    body = DictLoader(
        {"test-note.html": '<p>See {{ ref("second") }}.</p>{% for t in tables %}{{ show(t) }}{% endfor %}'}
    )
    monkeypatch.setattr(templates(), "loader", ChoiceLoader([body, templates().loader]))

    def make(rows=ROWS, **settings):
        tables = [Table("first", "First", COLUMNS, ROWS), Table("second", "Second", COLUMNS, rows)]
        return Note("A note", "test-note.html", {"tables": tables}, **settings)

    return make


def pages_of(pdf):
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(pdf)]


def test_tables_are_numbered_referred_to_and_keep_names_as_text(note, tmp_path):
    write_note(note(), html=tmp_path / "note.html")
    text = text_of((tmp_path / "note.html").read_text("utf-8"))
    assert "See Table 2." in text
    assert f"{NAME} 47.6% ● 1.07×† Average n/a 1.00×" in text
    assert "† Too close to call, given the rounding of the inputs. n/a: not available." in text


def test_the_workbook_holds_real_numbers_and_runs_no_name(tmp_path):
    outline = Outline()
    outline.open_chapter("one", "One", "body")
    outline.add_table(Table("first", "First", COLUMNS, ROWS))
    write_workbook(tmp_path / "annex.xlsx", "Title", ["Draft"], outline.tables, Palette())
    contents, sheet = openpyxl.load_workbook(tmp_path / "annex.xlsx")
    assert (contents["A4"].hyperlink.location, contents["B4"].value) == ("'Table 1.1'!A1", "First")
    name, weight, ratio = sheet[6]
    assert (name.value, name.data_type) == (NAME, "s")
    assert (weight.value, weight.number_format.split(";")[0]) == (0.476, "#,##0.0%")
    assert (ratio.value, ratio.number_format.split(";")[0]) == (1.07, '"●\u00a0"#,##0.00"×†"')
    assert (sheet["B7"].value, sheet["A2"].value) == ("n/a", "Draft")


def test_every_page_carries_the_marks_and_the_tables_head(note, tmp_path):
    rows = [[f"Bank {number}", 0.5, 1] for number in range(70)]
    write_note(note(rows, branding=Branding("The League", draft=True), fictional=True), pdf=tmp_path / "note.pdf")
    pages = pages_of(tmp_path / "note.pdf")
    assert len(pages) == 2
    for page in pages:
        assert all(words in page for words in ("Draft · Fictional banks", "The League", "Lender Weight Ratio"))
        assert page.count("Table 2 Second") == 1


def test_printing_fetches_nothing_that_a_logo_points_to(note, tmp_path):
    requests = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    Image.new("RGB", (9, 9), "red").save(tmp_path / "outside.png")
    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        addresses = (f"http://127.0.0.1:{server.server_port}/logo.png", (tmp_path / "outside.png").as_uri())
        images = "".join(f'<image href="{address}" width="9" height="9"/>' for address in addresses)
        logo = tmp_path / "logo.svg"
        logo.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{images}</svg>')
        write_note(note(branding=Branding(logo=logo)), pdf=tmp_path / "note.pdf")
        server.shutdown()
    assert requests == []
    page = pypdfium2.PdfDocument(tmp_path / "note.pdf")[0]
    assert not list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))


def test_a_logo_that_is_no_image_is_refused(note, tmp_path):
    (tmp_path / "logo.png").write_text("not a picture")
    with pytest.raises(InputError, match=r"logo\.png: cannot be used as a logo"):
        write_note(note(branding=Branding(logo=tmp_path / "logo.png")), html=tmp_path / "note.html")


def test_without_pango_the_html_is_written_and_the_message_says_what_to_install(note, tmp_path, monkeypatch):
    real_import = builtins.__import__

    def no_pango(name, *others):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *others)

    monkeypatch.setattr(builtins, "__import__", no_pango)
    (message,) = write_note(note(), tmp_path / "note.html", tmp_path / "note.pdf")
    assert "apt install libpango" in message
    assert [path.name for path in tmp_path.iterdir()] == ["note.html"]
