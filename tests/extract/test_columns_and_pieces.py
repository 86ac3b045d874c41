"""Which column a figure is in, and tables that are printed in pieces."""

import pytest

from outputfloor.extract import extract_document
from support.sketches import COVER, HEADINGS, PDS, TITLE, band_eads, eads, header, save, table, with_figure


@pytest.fixture(params=[".pdf", ".xlsx"])
def read(request, tmp_path):
    return lambda *pages: extract_document(save(tmp_path / f"report{request.param}", COVER, *pages)).tables


def columns(first, last, size=1, name="Institutions"):
    head, *rows = (row._replace(figures=row.figures[first:last]) for row in (header(), *table(size)))
    return [TITLE, head, name, *rows]


@pytest.mark.parametrize("mark", ["1)", " 1)", " (1)", "(1)(2)", " [1]", "^"])
def test_a_footnote_mark_in_the_figures_own_type(read, mark):
    first, *rest = table(1)
    (found,) = read([TITLE, header(), "Institutions", with_figure(first, 6, f"31.5{mark}"), *rest])
    assert (found.status, found.row("0.00-0.15").value("lgd")) == ("ok", pytest.approx(0.315))


@pytest.mark.parametrize("text", ["", "#REF!", "#####"])
def test_an_ead_that_is_lost_beside_its_rwa_fails_the_table(read, text):
    first, *rest = table(1)
    (found,) = read([TITLE, header(), "Institutions", with_figure(first, 3, text), *rest])
    assert found.status == "failed"


@pytest.mark.parametrize(
    ("at", "heading", "figures"),
    [
        (5, "Arithmetic average PD", ["0.07", "0.20", "0.37", "0.63", "1.62", "6.25", "55.00", "100.00", "1.10"]),
        (6, "Average LGD before CRM", ["55.5"] * 8 + [""]),
    ],
)
def test_of_two_columns_headed_alike_the_one_that_gives_the_subtotal_is_taken(read, at, heading, figures):
    rows = [
        row._replace(figures=(*row.figures[:at], extra, *row.figures[at:]))
        for row, extra in zip([header(), *table(1)], [heading, *figures], strict=True)
    ]
    (found,) = read([f"{TITLE} – Institutions", *rows])
    first = found.row("0.00-0.15")
    assert (first.value("pd"), first.value("lgd")) == pytest.approx((PDS[0] / 100, 0.315))


def test_small_figures_that_count_upwards_are_not_line_numbers(read):
    rows = table(1)
    (found,) = read([TITLE, header(), "Institutions", *rows[:2]], rows[2:])
    assert [found.row(band).value("provisions") for band in ("0.00-0.15", "0.15-0.25")] == [2e6, 3e6]


def test_a_table_whose_next_page_is_lost_fails(read):
    whole, cut = read([TITLE, header(), "Institutions", *table(1), "Corporates", *table(2)[:5]])
    assert (whole.status, cut.status) == ("ok", "failed")


def test_a_subtotal_after_a_page_break_and_an_empty_default_band(read):
    *ranges, default, total = table(1)
    (found,) = read([TITLE, header(), "Institutions", *ranges], [header(), default._replace(figures=()), total])
    assert found.row("subtotal").value("ead") == sum(eads(1)) * 1e6


@pytest.mark.parametrize("cuts", [(0, 9, 12), (0, 4, 8, 12)])
def test_columns_printed_in_parts(read, cuts):
    (found,) = read(*map(columns, cuts, cuts[1:]))
    assert (found.status, band_eads(found), len(found.row("default").cells)) == ("ok", eads(1), len(HEADINGS))


def test_all_the_left_halves_before_all_the_right_ones(read):
    classes = [(1, "Institutions"), (2, "Corporates")]
    tables = read(*(columns(first, first + 6, *each) for first in (0, 6) for each in classes))
    assert [(found.status, band_eads(found)) for found in tables] == [("ok", eads(1)), ("ok", eads(2))]
