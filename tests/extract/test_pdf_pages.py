"""What only a printed page does: spreads, odd fonts, and headings that do not stand over their figures."""

import pypdfium2
import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure
from reportlab.pdfgen.canvas import Canvas

from outputfloor.extract import extract_document
from support.sketches import COVER, TITLE, Cells, band_eads, eads, header, save, table, with_figure

SHORT_HEADINGS = ("Drawn", "Undrawn", "CCF", "EAD", "PD", "Obligors", "LGD", "Maturity", "RWA")


def figures_of(path):
    (found,) = extract_document(path).tables
    assert found.status == "ok"
    return band_eads(found), [found.row("0.00-0.15").value(column) for column in ("lgd", "rwa")]


EXPECTED = eads(1), [0.315, 573e6]


def drawn(path, draw_heading, rows, title=f"{TITLE} – Institutions", leading=12):
    canvas = Canvas(str(path), pagesize=(900, 600))
    canvas.setFont("Helvetica", 7)
    canvas.drawString(30, 550, title)
    canvas.drawString(30, 535, "31 December 2024, EUR million")
    for column, heading in enumerate(SHORT_HEADINGS):
        draw_heading(canvas, 150 + 70 * column, heading)
    for index, row in enumerate(rows):
        canvas.drawString(30, 450 - leading * index, row.band or row.side)
        for column, text in enumerate(row.figures[: len(SHORT_HEADINGS)]):
            canvas.drawRightString(150 + 70 * (column + 1) - 4, 450 - leading * index, text)
    canvas.save()
    return path


def test_headings_aligned_left_over_figures_aligned_right_and_a_blank_column(tmp_path):
    rows = [with_figure(row, 7, "") for row in table(1)]
    path = drawn(tmp_path / "a.pdf", lambda canvas, x, heading: canvas.drawString(x, 465, heading), rows)
    assert figures_of(path) == EXPECTED


def test_headings_printed_on_their_side(tmp_path):
    def turned(canvas, x, heading):
        canvas.saveState()
        canvas.rotate(90)
        for line, text in enumerate((heading, "as reported")):
            canvas.drawString(465, -(x + 55 + 8 * line), text)
        canvas.restoreState()

    assert figures_of(drawn(tmp_path / "a.pdf", turned, table(1))) == EXPECTED


def test_a_type_3_font(tmp_path):
    figure = Figure(figsize=(12, 4))
    for index, line in enumerate(
        [f"{TITLE} – Institutions", "31 December 2024", header(headings=SHORT_HEADINGS), *table(1)]
    ):
        texts = [line] if isinstance(line, str) else [line.side, line.band, *line.figures[: len(SHORT_HEADINGS)]]
        for column, text in enumerate(texts):
            figure.text(0.02 + 0.09 * column, 0.9 - 0.045 * index, text, size=7)
    with rc_context({"pdf.fonttype": 3}):
        figure.savefig(tmp_path / "a.pdf")
    assert figures_of(tmp_path / "a.pdf") == EXPECTED


def test_a_dash_that_the_font_calls_a_digit(tmp_path):
    *ranges, default, _ = table(1)
    page = [TITLE, header(), "Institutions", *ranges, default._replace(figures=("—",) * 12)]
    document = save(tmp_path / "a.pdf", COVER, page).read_bytes()
    mapping = b"begincmap 1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfchar <97> <0034> endbfchar endcmap"
    stream = b"99 0 obj <</Length %d>> stream\n%s\nendstream endobj\n" % (len(mapping), mapping)
    document = document.replace(b"/BaseFont", b"/ToUnicode 99 0 R /BaseFont").replace(
        b"\nxref", b"\n" + stream + b"xref"
    )
    (tmp_path / "a.pdf").write_bytes(document)
    assert "4 4 4" in pypdfium2.PdfDocument(document)[1].get_textpage().get_text_range()
    (found,) = extract_document(tmp_path / "a.pdf").tables
    assert band_eads(found) == [*eads(1)[:-1], 0]


@pytest.mark.parametrize("table_first", [True, False])
def test_two_pages_saved_as_one_spread(tmp_path, table_first):
    other = ["Equity exposures by region", *(Cells(f"Corporates {index}", "", ("7", "8", "9")) for index in range(14))]
    pages = [[TITLE, header(), "Institutions", *table(1)], other][:: 1 if table_first else -1]
    single, spread = pypdfium2.PdfDocument(save(tmp_path / "a.pdf", COVER, *pages)), pypdfium2.PdfDocument.new()
    spread.import_pages(single, [0])
    width, height = single[1].get_size()
    sheet = spread.new_page(2 * width, height)
    for side in range(2):
        leaf = single.page_as_xobject(1 + side, spread).as_pageobject()
        leaf.transform(pypdfium2.PdfMatrix().translate(side * width, 0))
        sheet.insert_obj(leaf)
    sheet.gen_content()
    spread.save(tmp_path / "spread.pdf")
    (found,) = extract_document(tmp_path / "spread.pdf").tables
    assert (found.status, found.exposure_class, band_eads(found)) == ("ok", "institution", eads(1))


@pytest.mark.parametrize("second", ["SME", "– SME"])
def test_the_second_line_of_a_subtotals_label_set_almost_a_row_below_it(tmp_path, second):
    def heading(canvas, x, text):
        canvas.drawRightString(x + 66, 465, text)
        if text == "RWA":
            canvas.drawString(30, 450 - 12 * 8 - 10.5, second)

    (found,) = extract_document(
        drawn(tmp_path / "a.pdf", heading, table(1, total="Subtotal Corporates"), title=TITLE)
    ).tables
    assert found.exposure_class == "corporate_sme"


def test_a_subtotals_figures_level_with_the_last_of_its_labels_lines(tmp_path):
    *rows, total = table(1, total="banks")
    above = [Cells(text) for text in ("Subtotal Central", "governments", "and central")]
    path = drawn(
        tmp_path / "a.pdf",
        lambda canvas, x, text: canvas.drawRightString(x + 66, 465, text),
        [*rows, *above, total],
        TITLE,
        leading=10.5,
    )
    (found,) = extract_document(path).tables
    assert found.exposure_class == "sovereign"
