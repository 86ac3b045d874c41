import io
import re
from datetime import date

import numpy as np
import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from outputfloor.edition.model import Document
from outputfloor.extract import extract_document
from outputfloor.extract.corrections.apply import apply_corrections
from outputfloor.extract.model import Cell, Extraction, Finding, Notice, Place, Row, Table
from outputfloor.files.checksums import sha256_of
from outputfloor.lineage.anchors import cell_anchor, table_anchor
from outputfloor.review import write_review
from support.typed_tables import HEADER, typed_table

HOSTILE = "<img src=x onerror=alert(1)>"
ACCENT = (0x0B, 0x5C, 0xAD)
CORRECTIONS_HEADER = "document,table,action,band,column,expected,value,reason\n"


def document(path):
    return Document(path.name, path, sha256_of(path), path.stem)


def review(folder, extractions, *paths, version="1", errors=None):
    corrected = apply_corrections(folder / "corrections.csv", extractions)
    documents = [document(path) for path in paths]
    write_review(folder / "review.html", documents, corrected, folder / "cache", "Test", version, errors or {})
    return folder / "review.html"


@pytest.fixture
def typed(tmp_path):
    """Table 1 is sound. Table 2 has 5,207 where its subtotal and density call for 2,507."""
    path = tmp_path / "bank, plc.csv"
    misread = typed_table(2, "residential", HOSTILE).replace("2507000000", "5207000000")
    path.write_text(f"{HEADER}\n{typed_table()}{misread}", encoding="utf-8")
    extraction = extract_document(path)
    for table in extraction.tables:
        table.multiplier = 1e6
    return path, {path.name: extraction}


def blots(folder, second_box):
    """A PDF whose second page is blank but for a frame and one black blot, and a table whose first EAD is that blot."""
    canvas = Canvas(str(folder / "blot.pdf"), pagesize=(600, 800))
    canvas.showPage()
    canvas.setStrokeGray(0.6)
    canvas.rect(30, 30, 540, 740)
    canvas.rect(300, 800 - 420, 20, 20, stroke=0, fill=1)
    canvas.save()
    boxes = {"0.00-0.15": (300, 400, 320, 420), "default": second_box}
    rows = [Row(band, {"ead": Cell(5.0, "5", Place(2, box))}) for band, box in boxes.items()]
    return folder / "blot.pdf", {
        "blot.pdf": Extraction([Table(1, rows, date(2025, 12, 31), "airb", "corporate", "", "EUR")])
    }


def extent(mask):
    rows, columns = np.nonzero(mask)
    return np.array([columns.min(), rows.min(), columns.max(), rows.max()])


@pytest.mark.parametrize(
    ("second_box", "script", "width"),
    [((300, 600, 320, 620), True, 1400), ((500, 400, 520, 420), False, 1400), ((100, 400, 120, 420), True, 800)],
    ids=["upright", "sideways without script", "sideways the other way on a narrow screen"],
)
def test_a_link_to_a_cell_marks_it_on_the_page(tmp_path, browser_page, second_box, script, width):
    path, extractions = blots(tmp_path, second_box)
    page = browser_page.context.browser.new_page(java_script_enabled=script, viewport={"width": width, "height": 900})
    page.goto(f"{review(tmp_path, extractions, path).as_uri()}#{cell_anchor(sha256_of(path), 1, '0.00-0.15', 'ead')}")
    page.wait_for_timeout(300)
    picture = page.locator("figure img").bounding_box()
    pixels = np.asarray(Image.open(io.BytesIO(page.screenshot(clip=picture))).convert("RGB")).astype(int)
    blot, mark = extent(pixels.max(axis=2) < 40), extent(abs(pixels - ACCENT).max(axis=2) < 12)
    assert all(0 < margin < 8 for margin in (blot - mark) * (1, 1, -1, -1))


def test_the_worst_table_comes_first_with_its_cells_marked_and_its_text_inert(tmp_path, typed, browser_page):
    path, extractions = typed
    browser_page.goto(review(tmp_path, extractions, path).as_uri())
    first = browser_page.locator("section").first
    assert first.get_attribute("id") == table_anchor(sha256_of(path), 2)
    assert HOSTILE in first.locator("h3").inner_text()
    assert browser_page.locator("img").count() == 0
    assert "6,620" in first.locator("td.failed").all_inner_texts()
    assert first.locator("td", has_text="5,207").get_attribute("data-at") == "line 7"
    browser_page.fill("#search", "großkunden")
    assert browser_page.locator("section:visible").count() == 1


@pytest.mark.parametrize(
    ("target", "value", "status"),
    [
        ("td:has-text('5,207')", "2,507", "ok"),
        ("td:has-text('38')", "38.1", "failed"),
        ("button[data-column=reference_date]", "2024-12-31", "failed"),
        ("button[data-column=part_of]", "1", "failed"),
        ("button[data-action=accept]", None, "warning"),
    ],
)
def test_a_composed_line_is_one_that_the_build_takes(tmp_path, typed, browser_page, target, value, status):
    path, extractions = typed
    browser_page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    browser_page.goto(review(tmp_path, extractions, path).as_uri())
    browser_page.locator("section").first.locator(target).click()
    if value:
        browser_page.fill("#value", value)
    browser_page.fill("#reason", 'The page says "so", plainly')
    browser_page.click("#copy")
    line = browser_page.evaluate("navigator.clipboard.readText()")
    (tmp_path / "corrections.csv").write_text(CORRECTIONS_HEADER + line)
    corrected = apply_corrections(tmp_path / "corrections.csv", extractions)
    assert corrected.extractions[path.name].tables[1].status == status
    assert corrected.applied[0].reason == 'The page says "so", plainly'


def test_each_suggested_line_needs_only_a_reason(tmp_path, typed, browser_page):
    path, extractions = typed
    browser_page.goto(review(tmp_path, extractions, path).as_uri())
    actions = set()
    for line in browser_page.locator("section code.line").all_inner_texts():
        (tmp_path / "corrections.csv").write_text(f"{CORRECTIONS_HEADER}{line}Checked")
        actions.add(apply_corrections(tmp_path / "corrections.csv", extractions).applied[0].action)
    assert actions == {"set", "accept", "exclude"}


def test_a_corrected_cell_shows_its_reason_and_still_expects_what_was_read(tmp_path, typed):
    path, extractions = typed
    line = f'"{path.name}",2,set,0.75-2.50,ead,5207000000,2507000000,Digits swapped'
    (tmp_path / "corrections.csv").write_text(CORRECTIONS_HEADER + line)
    html = review(tmp_path, extractions, path).read_text(encoding="utf-8")
    assert re.search(r'class=corrected [^>]*Digits swapped" data-read="5207000000">2,507<', html)


def test_notices_and_unreadable_documents_are_listed(tmp_path, typed):
    path, extractions = typed
    extractions[path.name].notices.append(Notice("Page 7 is only an image.", 7))
    (tmp_path / "locked.pdf").write_bytes(b"%PDF-")
    written = review(tmp_path, extractions, path, tmp_path / "locked.pdf", errors={"locked.pdf": "is locked."})
    html = written.read_text(encoding="utf-8")
    assert "Page 7 is only an image." in html
    assert "<b>locked.pdf</b> is locked." in html


def test_crops_are_rendered_once_and_again_if_the_cache_is_damaged(tmp_path):
    path, extractions = blots(tmp_path, (300, 600, 320, 620))
    first = review(tmp_path, extractions, path).read_bytes()
    (entry,) = (tmp_path / "cache" / "crops").iterdir()
    written = entry.stat().st_mtime_ns
    assert (review(tmp_path, extractions, path, version="2").read_bytes(), entry.stat().st_mtime_ns) == (first, written)
    entry.write_bytes(b"[[")
    assert review(tmp_path, extractions, path, version="3").read_bytes() == first


def test_a_reading_is_loaded_only_if_it_or_its_corrections_have_changed(tmp_path, typed):
    path, extractions = typed
    first = review(tmp_path, extractions, path).read_text(encoding="utf-8")
    assert review(tmp_path, {}, path).read_text(encoding="utf-8") == first
    extractions[path.name].tables[0].class_label = "Read anew"
    assert "Read anew" in review(tmp_path, extractions, path, version="2").read_text(encoding="utf-8")
    (tmp_path / "corrections.csv").write_text(f'{CORRECTIONS_HEADER}"{path.name}",1,set,,currency,EUR,SEK,Kronor')
    assert "Reason: Kronor" in review(tmp_path, extractions, path, version="2").read_text(encoding="utf-8")


def test_a_table_that_a_finding_cites_is_a_link(tmp_path, typed):
    path, extractions = typed
    extractions[path.name].tables[0].findings.append(Finding("duplicate", "failed", f"See table 2. {HOSTILE}"))
    html = review(tmp_path, extractions, path).read_text(encoding="utf-8")
    assert f'See <a href="#{table_anchor(sha256_of(path), 2)}">table 2</a>. &lt;img' in html


def test_a_line_that_the_build_would_refuse_cannot_be_copied(tmp_path, typed, browser_page):
    path, extractions = typed
    browser_page.goto(review(tmp_path, extractions, path).as_uri())
    browser_page.locator("button[data-column=exposure_class]").first.click()
    accepted = []
    for value, reason in (("mortgages", "Seen"), ("revolving", ""), ("revolving", "Seen")):
        browser_page.fill("#value", value)
        browser_page.fill("#reason", reason)
        accepted.append(browser_page.evaluate("document.forms.composer.checkValidity()"))
    assert accepted == [False, False, True]
