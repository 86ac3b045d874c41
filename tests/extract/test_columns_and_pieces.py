"""Which column a figure is in, and tables that are printed in pieces."""

import pytest

from outputfloor.extract import extract_document
from support.sketches import (
    BOUNDS,
    COVER,
    HEADINGS,
    PDS,
    TITLE,
    Cells,
    band_eads,
    eads,
    header,
    save,
    table,
    with_figure,
)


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


def test_an_unknown_heading_means_in_a_sparse_table_what_the_figures_show_it_to_mean_in_the_others(read):
    head = with_figure(header(), 6, "Severity")
    sparse = [with_figure(row, 10, "-") for row in table(3)]
    tables = read([TITLE, head, "Institutions", *table(1), "Corporates", *table(2), "Sovereigns", *sparse])
    assert [(found.status, found.row("0.00-0.15").value("lgd")) for found in tables] == [("ok", 0.315)] * 3


@pytest.mark.parametrize(("usual", "printed"), [(",", "."), (".", ",")])
def test_one_mark_for_both_thousands_and_decimals(read, usual, printed):
    rows = [*table(1, side="Institutions"), *table(9, side="Corporates")]
    rows = [row._replace(figures=[text.replace(usual, printed) for text in row.figures]) for row in rows]
    tables = read([TITLE, header(), *rows])
    assert [(found.status, band_eads(found)) for found in tables] == [("ok", eads(1)), ("ok", eads(9))]
    assert tables[1].row("0.00-0.15").value("lgd") == pytest.approx(0.315)


def test_one_rate_typed_with_the_other_decimal_mark(read):
    first, *rest = table(1)
    (found,) = read([TITLE, header(), "Institutions", with_figure(first, 6, "31,5"), *rest])
    assert (found.status, found.row("0.00-0.15").value("lgd")) == ("ok", pytest.approx(0.315))


def test_three_dates_side_by_side(read):
    rows = [
        a._replace(figures=a.figures + b.figures + c.figures) for a, b, c in zip(*map(table, (1, 2, 3)), strict=True)
    ]
    dates = Cells(figures=[text for year in (2024, 2023, 2022) for text in (*[""] * 5, f"31.12.{year}", *[""] * 6)])
    tables = read([TITLE, dates, header(headings=HEADINGS * 3), "Corporates", *rows])
    assert [(found.reference_date.year, band_eads(found)) for found in tables] == [
        (2024, eads(1)),
        (2023, eads(2)),
        (2022, eads(3)),
    ]


def test_the_axis_of_a_chart_is_no_table(read):
    chart = [
        "EAD by band",
        Cells("", "", [f"{lower}-{upper}" for lower, upper in BOUNDS]),
        Cells("", "", tuple(map(str, eads(1)))),
    ]
    assert [found.status for found in read([TITLE, header(), "Institutions", *table(1), *chart])] == ["ok"]


def test_a_table_with_no_header_of_its_own_above_another_templates_title(read):
    last_page = ["Corporates", *table(2), "EU CR9 – IRB approach – Back-testing of PD per exposure class"]
    assert list(map(band_eads, read([TITLE, header(), "Institutions", *table(1)], last_page))) == [eads(1), eads(2)]


def test_a_table_with_no_last_columns_does_not_take_the_next_ones_right_half(read):
    first, second = read(columns(0, 6), columns(6, 10), columns(0, 6, 2, "Corporates"), columns(6, 12, 2, "Corporates"))
    assert [(found.status, len(found.row("default").cells)) for found in (first, second)] == [("ok", 10), ("ok", 12)]
