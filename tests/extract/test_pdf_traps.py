"""The second reading, and where a cell is said to be."""

from contextlib import closing

import pypdfium2
import pytest

from outputfloor.extract import extract_document
from outputfloor.extract.formats.pdf import source
from outputfloor.extract.formats.pdf.second_reading import SecondReading
from outputfloor.extract.layout.page import place_of
from support.sketches import COVER, TITLE, band_eads, eads, header, save, table


@pytest.fixture
def report(tmp_path):
    return save(tmp_path / "report.pdf", COVER, [TITLE, header(), "Corporates", *table(1)])


def test_a_misreading_is_made_good_by_the_second_reading(report, monkeypatch):
    read_words = source.read_words

    def misread(text_page):
        words = read_words(text_page)
        for word in words:
            word.text = word.text.replace("5,210", "9,210")
        return words

    monkeypatch.setattr(source, "read_words", misread)
    (found,) = extract_document(report).tables
    assert (found.status, band_eads(found)) == ("ok", eads(1))


def test_a_figure_that_both_readings_find_impossible_fails(tmp_path):
    first, *rest = table(1)
    misprinted = first._replace(figures=tuple(text.replace("5,210", "9,210") for text in first.figures))
    (found,) = extract_document(
        save(tmp_path / "a.pdf", COVER, [TITLE, header(), "Corporates", misprinted, *rest])
    ).tables
    assert found.status == "failed"


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_both_readings_place_a_figure_where_it_is_displayed(report, tmp_path, rotation):
    document = pypdfium2.PdfDocument(report)
    document[1].set_mediabox(-20, -30, 860, 1000)
    document[1].set_cropbox(10, 500, 855, 950)
    document[1].set_rotation(rotation)
    document.save(turned := tmp_path / "turned.pdf")
    # The figure ends at x = 440, and is 17.5 points wide.
    along = (412.5, 430)
    expected = along if rotation in (0, 90) else (845 - along[1], 845 - along[0])
    with closing(source.PdfSource(turned)) as first:
        for reading in (first, SecondReading(first, [1])):
            (box,) = (place_of(token).bbox for line in reading.page(1).lines for token in line if token.text == "5,210")
            assert box[rotation // 90 % 2 :: 2] == pytest.approx(expected, abs=0.5)
