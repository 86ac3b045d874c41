"""Files that cannot be read, and pages that give no table."""

import zipfile

import pypdfium2
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from outputfloor.errors import InputError
from outputfloor.extract import extract_document
from outputfloor.extract.export import CSV_COLUMNS
from outputfloor.extract.formats.identify import MAX_BYTES, MAX_PAGES
from support.sketches import BAND_LABELS, COVER, TITLE, header, save, table

PAGE = [TITLE, header(), "Corporates", *table(1)]


def report(folder, suffix):
    return save(folder / f"whole{suffix}", COVER, PAGE).read_bytes()


def locked(folder):
    canvas = Canvas(str(path := folder / "locked.pdf"), encrypt="secret")
    canvas.showPage()
    canvas.save()
    return path.read_bytes()


def broken_sheet(folder):
    source = save(folder / "whole.xlsx", PAGE)
    with zipfile.ZipFile(source) as whole, zipfile.ZipFile(path := folder / "broken.xlsx", "w") as broken:
        for name in whole.namelist():
            broken.writestr(name, whole.read(name)[: 900 if "sheet1" in name else None])
    return path.read_bytes()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", lambda folder: b"", "is empty"),
        ("a.pdf", lambda folder: report(folder, ".pdf")[:1500], "truncated"),
        ("a.xlsx", lambda folder: report(folder, ".xlsx")[:1500], "cut short"),
        ("a.xlsx", broken_sheet, "is damaged"),
        ("a.pdf", locked, "password"),
        ("a.xlsx", lambda folder: b"\xd0\xcf\x11\xe0" + bytes(600), "password"),
        ("a.pdf", lambda folder: report(folder, ".xlsx"), "Rename it to end in .xlsx"),
        ("a.xlsx", lambda folder: report(folder, ".pdf"), "Rename it to end in .pdf"),
        ("a.pdf", lambda folder: b"<!DOCTYPE html><p>Access denied", "web page"),
        ("a.pdf", lambda folder: b"Some notes", "is not a PDF"),
    ],
)
def test_an_unreadable_file_gets_one_line_that_names_it(outputfloor, tmp_path, name, content, cause):
    (path := tmp_path / name).write_bytes(content(tmp_path))
    run = outputfloor("extract", path)
    assert (run.returncode, run.stdout) == (1, "")
    (line,) = run.stderr.splitlines()
    assert name in line
    assert cause in line


@pytest.mark.parametrize("name", ["absent.pdf", "."])
def test_a_path_that_is_no_file(tmp_path, name):
    with pytest.raises(InputError, match="cannot be opened"):
        extract_document(tmp_path / name)


def test_a_file_over_the_size_limit(tmp_path):
    with (path := tmp_path / "large.pdf").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 300 MB"):
        extract_document(path)


def test_a_file_over_the_page_limit(tmp_path):
    document = pypdfium2.PdfDocument.new()
    for _ in range(MAX_PAGES + 1):
        document.new_page(100, 100)
    document.save(path := tmp_path / "long.pdf")
    with pytest.raises(InputError, match="3,001 pages"):
        extract_document(path)


def test_a_download_with_no_suffix_is_read_by_its_content(tmp_path):
    (path := tmp_path / "download").write_bytes(report(tmp_path, ".pdf"))
    assert len(extract_document(path).tables) == 1


def test_no_table_gives_the_header_and_a_message(outputfloor, tmp_path):
    run = outputfloor("extract", save(tmp_path / "a.pdf", COVER))
    assert (run.returncode, run.stdout) == (0, ",".join(CSV_COLUMNS) + "\n")
    assert "no CR6 table" in run.stderr


@pytest.mark.parametrize(("suffix", "page"), [(".pdf", 2), (".xlsx", "Sheet1")])
def test_a_page_that_looks_like_cr6_is_reported(tmp_path, suffix, page):
    extraction = extract_document(save(tmp_path / f"a{suffix}", COVER, [TITLE, header(), *BAND_LABELS]))
    assert (extraction.tables, [notice.page for notice in extraction.notices]) == ([], [page])
    assert "CSV" in extraction.notices[0].message


@pytest.mark.parametrize("title", ["", TITLE])
def test_a_page_that_is_an_image_is_reported(tmp_path, title):
    canvas = Canvas(str(path := tmp_path / "scan.pdf"))
    canvas.drawString(50, 700, "Pillar 3")
    canvas.showPage()
    canvas.drawString(50, 700, title)
    canvas.drawImage(ImageReader(Image.new("L", (40, 30), 128)), 50, 400, 500, 250)
    canvas.save()
    (notice,) = extract_document(path).notices
    assert notice.message.startswith("Page 2 is only an image")
