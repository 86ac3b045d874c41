"""Ways of laying out and wording CR6 that the corpus lacks. Each is read from a PDF and from a workbook."""

from datetime import date

import pytest

from outputfloor.cr6 import PARENT_BANDS
from outputfloor.extract import extract_document
from support.sketches import (
    COVER,
    HEADINGS,
    PDS,
    TITLE,
    Cells,
    band_eads,
    bands,
    eads,
    header,
    save,
    subtotal,
    table,
)

NOW, BEFORE = date(2024, 12, 31), date(2023, 12, 31)


@pytest.fixture(params=[".pdf", ".xlsx"])
def read(request, tmp_path):
    def read(*pages, cover=COVER):
        return extract_document(save(tmp_path / f"report{request.param}", cover, *pages)).tables

    return read


def labels(tables, *names):
    assert [finding for found in tables for finding in found.findings] == []
    return [
        tuple(getattr(found, name) for name in names) if names[1:] else getattr(found, names[0]) for found in tables
    ]


def failures(found):
    return {finding.check for finding in found.findings if finding.severity == "failed"}


def test_a_title_that_lists_classes_gives_way_to_the_side_cell(read):
    title = (
        "Table 38: IRBA exposure by PD scale and asset class – Central government and institutions portfolio (EU CR6)"
    )
    page = [
        title,
        header("In millions of euros"),
        *table(1, side="Central governments or central banks"),
        *table(2, side="Institutions"),
    ]
    foundation = ["Table 39: IRBF exposure by PD scale (EU CR6)", header(), *table(3, side="SME corporates")]
    assert labels(read(page, foundation), "exposure_class", "approach") == [
        ("sovereign", "airb"),
        ("institution", "airb"),
        ("corporate_sme", "firb"),
    ]


def test_class_at_the_end_of_the_title_and_a_bare_year(read):
    title = "Table 54: IRB approach - Credit risk exposures by exposure class and PD range for {} (UK CR6)"
    pages = [
        [
            title.format(name),
            Cells(figures=("",) * 5 + ("2024",)),
            header("US$million"),
            *table(size, total="Total"),
            Cells(figures=("",) * 5 + ("2023",)),
            header("US$million"),
            *table(size + 1, total="Total"),
        ]
        for name, size in (("central governments or central banks", 1), ("retail – qualifying revolving", 3))
    ]
    assert labels(read(*pages), "exposure_class", "reference_date", "currency") == [
        ("sovereign", NOW, "USD"),
        ("sovereign", BEFORE, "USD"),
        ("revolving", NOW, "USD"),
        ("revolving", BEFORE, "USD"),
    ]


def test_classes_divided_by_of_which(read):
    first = [
        TITLE,
        header("in € m."),
        "Corporates",
        *table(1, 2, 4),
        "of which:",
        "SMEs",
        *table(1),
        "Specialized lending",
        *table(2),
        "Other",
        *table(4),
    ]
    second = [
        TITLE,
        header("in € m."),
        "Retail",
        *table(3, 5, 6, 7),
        "of which:",
        "Secured by real estate property",
        "SMEs",
        *table(3),
        "Non-SMEs",
        *table(5),
        "Other retail",
        "SMEs",
        *table(6),
        "Non-SMEs",
        *table(7),
    ]
    tables = read(first, second)
    assert labels(tables, "exposure_class") == [
        "total",
        "corporate_sme",
        "specialised_lending",
        "corporate",
        "total",
        "residential_sme",
        "residential",
        "retail_sme",
        "retail_other",
    ]
    assert {found.part_of for found in tables} == {None}


def test_parts_that_do_not_exhaust_their_class_are_marked(read):
    page = [
        TITLE,
        header(),
        "Corporates",
        *table(1, 2, 4),
        "of which: SMEs",
        *table(1),
        "Specialised lending",
        *table(2),
    ]
    assert labels(read(page), "exposure_class", "part_of") == [
        ("corporate", None),
        ("corporate_sme", 1),
        ("specialised_lending", 1),
    ]


def test_subtotals_and_totals_that_come_first(read):
    page = [
        "EU CR6 (Million Euros. 31-12-2024)",
        header(""),
        subtotal(1, label="Prudential portfolios for FIRB approach"),
        subtotal(1, label="Corporate - Specialized lending"),
        *bands(1),
        subtotal(2, 3, label="Prudential portfolios for AIRB approach"),
        subtotal(2, label="Institutions"),
        *bands(2),
        subtotal(3, label="Retail - Other exposures Non-SMEs"),
        *bands(3),
    ]
    assert labels(read(page), "exposure_class", "approach") == [
        ("specialised_lending", "firb"),
        ("institution", "airb"),
        ("retail_other", "airb"),
    ]


def test_a_grand_total_is_not_taken_for_a_missing_subtotal(read):
    tables = read([TITLE, header(), "Institutions", *bands(1), "Corporates", *bands(2), subtotal(1, 2, label="Total")])
    assert [(found.status, found.row("subtotal")) for found in tables] == [("ok", None), ("ok", None)]


def test_a_subtotal_of_performing_exposures_does_not_end_the_table(read):
    *performing, default, total = table(1)
    (found,) = read(
        [TITLE, header(), "Corporates", *performing, subtotal(2, label="Subtotal performing"), default, total]
    )
    assert (found.status, band_eads(found)) == ("ok", eads(1))


def test_bands_from_the_worst_to_the_best(read):
    tables = read([TITLE, header(), "Institutions", *bands(1)[::-1], "Corporates", *bands(2)[::-1]])
    assert [band_eads(found) for found in tables] == [eads(1), eads(2)]


def test_two_tables_side_by_side(read):
    def beside(left, right):
        return left._replace(figures=(*left.figures, right.side, "", "", right.band.replace(" ", ""), *right.figures))

    left, right = (
        [header(), Cells(name, figures=("",) * 12), *table(size)] for name, size in (("Banks", 1), ("Corporates", 2))
    )
    tables = read([TITLE, *map(beside, left, right)])
    assert [(found.exposure_class, band_eads(found)) for found in tables] == [
        ("institution", eads(1)),
        ("corporate", eads(2)),
    ]


def test_an_approach_that_the_text_excludes_is_not_the_tables(read):
    intro = "The table below gives the main parameters of the models and excludes those under the foundation approach."
    assert labels(read([TITLE, intro, header(), "Corporates", *table(1)]), "approach") == [None]


def test_a_mention_of_back_testing_does_not_hide_the_table(read):
    tables = read([TITLE, header(), "Institutions", *table(1)], ["Back-testing", header(), "Corporates", *table(2)])
    assert labels(tables, "exposure_class") == ["institution", "corporate"]


def test_a_unit_that_makes_the_bank_impossibly_large_fails_the_table(read):
    (found,) = read([TITLE, header("EUR billion"), "Corporates", *table(1)])
    assert failures(found) == {"multiplier"}


def test_date_in_the_class_heading(read):
    page = [
        TITLE,
        header("USD m, except where indicated"),
        "Corporates: other lending as of 31.12.24",
        *table(1),
        "Corporates: other lending as of 30.6.24",
        *table(2),
    ]
    assert labels(read(page), "exposure_class", "reference_date", "currency") == [
        ("corporate", NOW, "USD"),
        ("corporate", date(2024, 6, 30), "USD"),
    ]


def test_a_comparative_total_does_not_date_the_table(read):
    page = [TITLE, header(), "Corporates", *table(1), subtotal(2, label="Total 31.12.2023")]
    assert labels(read(page), "reference_date") == [NOW]


def test_fiscal_quarters_printed_under_their_year(read):
    cover = ["Imaginary Bank", "For the fourth quarter ended October 31, 2024", "All amounts are in Canadian dollars."]
    page = [f"{TITLE} – Sovereign"]
    for size, (year, quarter) in enumerate([("2024", "Q4"), ("2024", "Q3"), ("2023", "Q4")], 1):
        page += [Cells(figures=("", "", year)), Cells(figures=("", "", quarter)), header("($ millions)"), *table(size)]
    assert labels(read(page, cover=cover), "reference_date", "currency") == [
        (date(2024, 10, 31), "CAD"),
        (date(2024, 7, 31), "CAD"),
        (date(2023, 10, 31), "CAD"),
    ]


def test_two_dates_side_by_side(read):
    rows = [now._replace(figures=now.figures + before.figures) for now, before in zip(table(1), table(2), strict=True)]
    dates = Cells(figures=(*[""] * 5, "31.12.2024", *[""] * 11, "31.12.2023"))
    tables = read([TITLE, dates, header(headings=HEADINGS * 2), "Corporates", *rows])
    assert labels(tables, "reference_date") == [NOW, BEFORE]
    assert [band_eads(found) for found in tables] == [eads(1), eads(2)]


def test_two_dates_in_alternate_columns(read):
    def alternate(left, right):
        return tuple(cell for pair in zip(left, right, strict=True) for cell in pair)

    rows = [
        now._replace(figures=alternate(now.figures, before.figures))
        for now, before in zip(table(1), table(2), strict=True)
    ]
    heads = [header(headings=alternate(HEADINGS, [""] * 12)), Cells(figures=("2024", "2023") * 12)]
    tables = read([TITLE, *heads, "Corporates", *rows])
    assert labels(tables, "reference_date") == [NOW, BEFORE]
    assert [band_eads(found) for found in tables] == [eads(1), eads(2)]


@pytest.mark.parametrize("order", [(3, 4, 6, 8, 9), (3, 8, 4, 6, 0, 1, 10), (5, 0, 1, 2, 3, 6, 4, 9, 8)])
def test_columns_missing_or_reordered(read, order):
    rows = [row._replace(figures=tuple(row.figures[index] for index in order)) for row in [header(), *table(1)]]
    (found,) = read([f"{TITLE} – Institutions", *rows])
    assert (found.status, band_eads(found)) == ("ok", eads(1))
    assert [found.row(band).value("pd") * 100 for band in PARENT_BANDS] == pytest.approx(PDS)
    assert found.row("0.00-0.15").value("lgd") == pytest.approx(0.315)


def test_headings_in_an_unknown_language_are_made_good_by_arithmetic(read):
    (found,) = read(
        [TITLE, header(headings=[f"Sarake {letter * 3}" for letter in "bcdfghjklmnp"]), "Institutions", *table(1)]
    )
    assert (found.status, band_eads(found)) == ("ok", eads(1))
    assert found.row("0.00-0.15").value("lgd") == pytest.approx(0.315)


def test_counterparty_risk_in_the_same_columns_is_left_out(read):
    ccr4 = [
        "EU CCR4 – IRB approach – CCR exposures by exposure class and PD scale",
        header(),
        "Institutions",
        *table(2),
    ]
    intro = "Counterparty credit risk is left out of this table, and is shown in template CCR4."
    tables = read([TITLE, intro, header(), "Institutions", *table(1)], ccr4, [header(), "Corporates", *table(3)])
    assert [band_eads(found) for found in tables] == [eads(1)]


def test_one_class_twice_with_other_figures(read):
    first, second = read([TITLE, header(), "Corporates", *table(1)], [TITLE, header(), "Corporates", *table(2)])
    assert (first.status, failures(second)) == ("warning", {"duplicate"})


def test_a_reprinted_table_is_not_counted_twice(read):
    page = [TITLE, header(), "Corporates", *table(1)]
    assert labels(read(page, page), "part_of") == [None, 1]


def test_a_title_whose_class_is_partly_unknown(read):
    (found,) = read([f"{TITLE} – Retail – Prime owner-occupier mortgages", header(), *table(1)])
    assert found.exposure_class == "residential"


def test_retail_alone_beside_another_retail_class_is_in_doubt(read):
    whole, _ = read([TITLE, header(), "Retail", *table(3), "Retail – Other", *table(1)])
    assert failures(whole) == {"exposure_class"}


def test_an_unknown_class_fails_by_its_name(read):
    (found,) = read([TITLE, header(), "Shipping ventures", *table(1)])
    assert (found.exposure_class, found.class_label, found.status) == ("other", "Shipping ventures", "failed")


def test_a_table_with_no_class_does_not_borrow_its_neighbours(read):
    _, second = read([TITLE, header(), "Corporates", *table(1), *table(2)])
    assert failures(second) == {"exposure_class"}


@pytest.mark.parametrize(
    ("corner", "cover", "doubted"),
    [
        ("EUR", COVER, "multiplier"),
        ("$ million", COVER, "currency_missing"),
        ("EUR million", COVER[:2], "date_missing"),
    ],
)
def test_a_label_that_nothing_settles_fails_the_table(read, corner, cover, doubted):
    (found,) = read([TITLE, header(corner), "Corporates", *table(1)], cover=cover)
    assert failures(found) == {doubted}


def test_the_unit_stated_for_the_whole_report_is_not_that_of_an_amount_in_prose(read):
    notes = ["Own funds amount to EUR 4.2 billion.", "Unless otherwise stated, figures are in thousands of euro."]
    assert labels(read(notes, [TITLE, header(""), "Retail SME", *table(1)]), "multiplier", "currency") == [(1e3, "EUR")]


def test_a_fiscal_quarter_printed_under_its_year_is_not_a_calendar_quarter(read):
    def quarter(name, size):
        return [Cells(figures=("", "", "", "2025")), Cells(figures=("", "", "", name)), header(), *table(size)]

    cover = ["Imaginary Bank plc", "For the Fourth Quarter Ended October 31, 2025"]
    tables = read([f"{TITLE} – Institutions", *quarter("Q4", 1), *quarter("Q3", 2)], cover=cover)
    assert labels(tables, "reference_date") == [date(2025, 10, 31), date(2025, 7, 31)]


def test_tables_named_by_region_take_the_class_of_their_title(read):
    parts = [*table(1, side="North insured"), *table(2, side="North uninsured"), *table(5, side="Overseas")]
    tables = read([f"{TITLE} – Secured retail", header(), *parts])
    assert labels(tables, "exposure_class") == ["residential"] * 3
    assert tables[2].class_label == "Secured retail – Overseas"


def test_a_bare_corporates_over_its_parts_is_a_total_even_with_a_part_unprinted(read):
    sizes = {"Corporates": (9, 3, 1), "Corporates - Other": (9,), "Corporates - SME": (3,)}
    tables = read([TITLE, header(), *(line for name in sizes for line in table(*sizes[name], side=name))])
    assert labels(tables, "exposure_class") == ["total", "corporate", "corporate_sme"]


def test_a_year_can_end_early_in_a_month(read):
    pages = [
        [TITLE, heading, header(), *table(size, side="Institutions")]
        for size, heading in ((1, "4 April 2023"), (2, "2022"))
    ]
    tables = read(*pages, cover=["Imaginary Building Society", "For the year ended 4 April 2023"])
    assert labels(tables, "reference_date") == [date(2023, 4, 4), date(2022, 4, 4)]
