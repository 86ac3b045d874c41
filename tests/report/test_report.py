import re
from collections import Counter
from xml.etree import ElementTree

import openpyxl
import pypdfium2
import pytest

from support.reports import text_of

MARKS = "Draft · Fictional banks: for illustration only · Proposed rules"


@pytest.fixture(scope="module")
def html(branded_report):
    page = (branded_report[0] / "report.html").read_text("utf-8")
    return re.sub(r"<script.*?</script>", "", page, flags=re.DOTALL)


@pytest.fixture(scope="module")
def pdf(branded_report):
    return pypdfium2.PdfDocument(branded_report[0] / "report.pdf")


@pytest.fixture(scope="module")
def pages(pdf):
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pdf]


def test_every_link_has_one_target_and_nothing_is_fetched(html):
    ids = Counter(re.findall(r' id="([^"]+)"', html))
    assert max(ids.values()) == 1
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(ids)
    assert not re.search(r'<[^>]*(src|href)="(?!#|data:)|url\((?!#|data:)', html)


def test_a_drafts_running_head_names_the_chapter_on_its_page(pages):
    (summary,) = (page for page in pages if "The results at a glance" in page)
    assert summary.count("Executive summary") == 2
    assert "Foreword" not in summary


def test_a_name_stays_text(html, awkward_name):
    assert awkward_name in text_of(html)
    assert "<img src=x>" not in html


def test_commentary_is_placed_attributed_and_up_to_date(html, branded_report):
    text = text_of(html)
    assert "Foreword Comment by The League A word from our chair." in text
    assert "Recommendations Comment by The League Halve p." in text
    assert re.search(r"We note a weight of 60\.0%\. Chapter 5", text)
    (message,) = branded_report[1]
    assert "nowhere.md was left out" in message


def test_the_workbooks_rows_have_room_for_their_lines(branded_report):
    sheet = openpyxl.load_workbook(branded_report[0] / "annex.xlsx")["Table 3.4"]
    (head,) = {cell.row for row in sheet.iter_rows() for cell in row if cell.value == "Switch\nyear"}
    assert sheet.row_dimensions[head].height >= 30
    assert sheet.row_dimensions[head + 2].height is None


def test_the_workbook_has_every_table(html, branded_report, awkward_name):
    book = openpyxl.load_workbook(branded_report[0] / "annex.xlsx")
    captions = re.findall(r'<figcaption[^>]*><span class="number">Table\s([\w.]+)<', html)
    assert book.sheetnames == ["Contents", *(f"Table {number}" for number in captions)]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert awkward_name in {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}
    assert {sheet["A2"].value for sheet in book} == {MARKS}


def test_each_chart_is_a_file_that_carries_the_marks(html, branded_report):
    files = list((branded_report[0] / "charts").glob("*.svg"))
    assert len(files) == html.count('<div class="panel">') > 10
    assert all(MARKS in "".join(ElementTree.parse(file).getroot().itertext()) for file in files)


def test_every_page_is_a4_and_marked(pdf, pages):
    assert {tuple(map(round, page.get_size())) for page in pdf} == {(595, 842)}
    assert all(MARKS in page for page in pages)


def test_the_contents_and_the_bookmarks_give_the_true_pages(pdf, pages):
    bookmarks = [(mark.get_title(), mark.get_dest().get_index()) for mark in pdf.get_toc()]
    assert len(bookmarks) > 40
    for title, index in bookmarks[1:]:
        entry = " ".join(re.sub(r"^(Chapter|Appendix)\s\w+|^\w+\.\d+", "", title).split())
        assert entry in pages[index]
        assert f"{entry} {index + 1} " in f"{pages[1]} "


def test_the_summary_takes_one_page(pdf):
    starts = {" ".join(mark.get_title().split()): mark.get_dest().get_index() for mark in pdf.get_toc()}
    assert starts["Chapter 1 Introduction"] == starts["Executive summary"] + 1


def test_no_text_runs_into_the_margins(pdf):
    for page in pdf:
        text = page.get_textpage()
        boxes = [text.get_rect(index) for index in range(text.count_rects())]
        assert min(box[0] for box in boxes) > 57
        assert max(box[2] for box in boxes) < 538
