"""However a bank labels its bands, a row is read as the right one, or else the table is doubted."""

import pytest

from outputfloor.extract import extract_document
from support.sketches import (
    BAND_LABELS,
    BOUNDS,
    COVER,
    HEADINGS,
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
    def read(rows, head=None, title=TITLE):
        page = [title, head or header(), "Institutions", *rows]
        return extract_document(save(tmp_path / f"report{request.param}", COVER, page))

    return read


def outcome(extraction):
    (found,) = extraction.tables
    return found.status, band_eads(found)


def relabelled(index, label):
    return table(1, labels=[*BAND_LABELS[:index], label, *BAND_LABELS[index + 1 :]])


@pytest.mark.parametrize(
    ("spelling", "default"),
    [
        ("{} to < {}%", "100% (Default)"),
        ("de {} à < {}", "100 % (défaut)"),
        (">={} <{}", "Default"),
        ("{}% - {}%", "100.00%"),
        ("{}<{}", "100 (Default)"),
        ("[{} ; {}[", "Default (100%)"),
        ("[{}%, {}%)", "Default*"),
        ("{} <= PD < {}", "PD = 100"),
        ("{} bis unter {}", "100.00 (Ausfall)"),
        ("{} do <{}", "100.00 (niewykonanie)"),
        ("{}–{}", "Defaulted"),
        (">{} to <={}", "100.00 - Default"),
        ("<{1}", "Default"),
        ("up to {1}%", "100% (Default)"),
    ],
)
def test_band_spellings(read, spelling, default):
    spelt = [*(spelling.format(*bounds) for bounds in BOUNDS), default]
    assert outcome(read(table(1, labels=spelt))) == ("ok", eads(1))


def test_lowest_band_given_only_by_its_upper_bound(read):
    assert outcome(read(relabelled(0, "< 0.15"))) == ("ok", eads(1))


def test_row_codes_before_the_band(read):
    coded = [f"{index + 1:02}0 {label}" for index, label in enumerate(BAND_LABELS)]
    (found,) = read(table(1, labels=coded)).tables
    assert (found.exposure_class, band_eads(found)) == ("institution", eads(1))


@pytest.mark.parametrize("link", [(), ("-",), ("to <",)])
def test_bounds_in_cells_of_their_own(read, link):
    blank = ("",) * len(link)
    cells = [*((lower, *link, upper) for lower, upper in BOUNDS), ("100.00", *blank, "(Default)"), ("", *blank, "")]
    rows = [Cells(row.side, first, (*rest, *row.figures)) for row, (first, *rest) in zip(table(1), cells, strict=True)]
    assert outcome(read(rows, Cells("EUR million", "PD from", (*blank, "to", *HEADINGS)))) == ("ok", eads(1))


@pytest.mark.parametrize("figures_on", [0, 1, 2])
def test_labels_wrapped_over_three_lines(read, figures_on):
    *ranges, default, total = table(1)
    rows = [
        Cells("", piece, row.figures if line == figures_on else ())
        for row, (lower, upper) in zip(ranges, BOUNDS, strict=True)
        for line, piece in enumerate((lower, "to <", upper))
    ]
    assert outcome(read([*rows, default, total])) == ("ok", eads(1))


@pytest.mark.parametrize(
    ("index", "label"), [(0, "0.03 to <0.15"), (4, "0.75 to <2.05"), (6, "10.00 and above"), (7, "Impaired")]
)
def test_a_row_with_an_odd_label_is_told_by_its_place_and_its_pd(read, index, label):
    extraction = read(relabelled(index, label))
    assert outcome(extraction) == ("warning", eads(1))
    assert label in extraction.tables[0].findings[0].message


def test_but_not_if_its_pd_is_of_another_band(read):
    rows = relabelled(4, "Unrated")
    rows[4] = with_figure(rows[4], 4, "3.20")
    assert read(rows).tables[0].status == "failed"


@pytest.mark.parametrize("with_subtotal", [True, False])
def test_a_band_that_is_not_the_templates_fails_the_table(read, with_subtotal):
    rows = table(1, labels=[*BAND_LABELS[:4], "0.75 to <3.00", "3.00 to <10.00", *BAND_LABELS[6:]])
    (found,) = read(rows if with_subtotal else rows[:-1]).tables
    assert ("reading", "failed") in {(finding.check, finding.severity) for finding in found.findings}


def test_a_scale_of_the_banks_own_gets_a_notice_even_with_no_title(read):
    extraction = read(table(1, labels=[f"Grade {grade}" for grade in "ABCDEFGH"]), title="IRB exposures")
    assert (extraction.tables, len(extraction.notices)) == ([], 1)


def test_a_loss_and_a_negative_provision_are_not_a_range(read):
    *rows, total = table(1)
    (found,) = read([*rows, with_figure(with_figure(total, 10, "5"), 11, "-10")]).tables
    assert (band_eads(found), found.row("subtotal").value("provisions")) == (eads(1), -10e6)


def default_row(ead, lgd, rwa):
    return Cells("", "100.00 (Default)", ("1", "1", "40", ead, "100.00", "9", lgd, "2.5", rwa, "52.0", "1", "1"))


def test_two_default_rows_are_added_up_if_the_subtotal_says_so(read):
    *ranges, _, total = table(1)
    extraction = read([*ranges, default_row("400", "30.0", "208"), default_row("69", "80.0", "36"), total])
    assert outcome(extraction) == ("warning", eads(1))
    assert extraction.tables[0].row("default").value("lgd") == pytest.approx((400 * 0.3 + 69 * 0.8) / 469)


def test_a_second_default_row_that_is_part_of_the_first_is_left_out(read):
    *bands, total = table(1)
    assert outcome(read([*bands, default_row("69", "80.0", "36"), total])) == ("warning", eads(1))


def test_two_default_rows_with_no_subtotal_fail_the_table(read):
    (found,) = read([*table(1)[:-1], default_row("69", "80.0", "36")]).tables
    assert found.status == "failed"


def test_bands_across_the_top(read):
    rows = [Cells(name, "", tuple(row.figures[at] for row in table(1))) for at, name in enumerate(HEADINGS)]
    (found,) = read([Cells("", "", (*BAND_LABELS, "Total")), *rows], head="EUR million").tables
    assert (found.status, found.exposure_class, band_eads(found)) == ("ok", "institution", eads(1))
    assert found.row("0.15-0.25").value("lgd") == pytest.approx(0.325)


@pytest.mark.parametrize("label", ["Subtotal", "Institutions"])
def test_a_subtotal_with_a_low_pd_is_not_the_next_tables_first_band(read, label):
    first = table(1)[0]
    tables = read([first, first._replace(band=label), "Corporates", *table(2)[1:-1]]).tables
    assert [[row.band for row in found.rows][:2] for found in tables] == [
        ["0.00-0.15", "subtotal"],
        ["0.15-0.25", "0.25-0.50"],
    ]


def test_a_heading_parts_two_sparse_tables_whose_bands_run_on(read):
    tables = read([*table(1)[:1], "Corporates", *table(2)[1:-1]]).tables
    assert [(found.exposure_class, len(found.rows)) for found in tables] == [("institution", 1), ("corporate", 7)]
