"""Which words near a table give its date, unit, approach and class, and which must not."""

from datetime import date

import pytest
from openpyxl import load_workbook

from outputfloor.extract import extract_document
from support.sketches import COVER, HEADINGS, TITLE, Cells, header, save, subtotal, table

NOW, BEFORE, JUNE = "2024-12-31", "2023-12-31", "2024-06-30"
FAILED = "failed"
IN_MILLIONS = ["All figures are in EUR million unless otherwise stated."]


@pytest.fixture
def read(tmp_path):
    def read(*pages, cover=COVER, suffix=".pdf"):
        return extract_document(save(tmp_path / f"report{suffix}", cover, *pages)).tables

    return read


def shown(tables, label):
    return [FAILED if found.status == "failed" else str(getattr(found, label)) for found in tables]


def stacked(*names, first=1):
    """A table under each name, or under each list of lines."""
    headings = ([name] if isinstance(name, str) else name for name in names)
    return [line for size, lines in enumerate(headings, first) for line in (*lines, *table(size))]


def page(*names, above=(), corner="EUR million", title=TITLE, first=1):
    return [title, *above, header(corner), *stacked(*names, first=first)]


@pytest.mark.parametrize(
    ("cover", "headings", "dates"),
    [
        (["31 December 2024"], ["FY24", "FY23"], [NOW, BEFORE]),
        (["31 December 2024"], ["2024", "31 December 2023 (restated at 1 January 2024)"], [NOW, BEFORE]),
        (["31 December 2024"], ["Current period", "Prior year"], [NOW, FAILED]),
        (["31 December 2024"], ["Changes since 30 June 2024", "EBA/ITS/2023/04"], [NOW, NOW]),
        (["31 December 2024", "March 2025"], ["", ""], [NOW, NOW]),
        (["30 June 2024"], ["HY24", "FY23"], [JUNE, BEFORE]),
        (["30 June 2024"], ["2024", "2023"], [JUNE, FAILED]),
        (["For the year ended 30 June 2024"], ["2024", "2023"], [JUNE, "2023-06-30"]),
        (["Half year ended 31 March 2025"], ["2025", "2024"], ["2025-03-31", FAILED]),
        (["31 March 2025"], ["1H25", "FY24"], ["2025-03-31", "2024-09-30"]),
        (["31 March 2024"], ["2023/24", "2022/23"], ["2024-03-31", "2023-03-31"]),
        (["March 31, 2024"], ["FY2023", "FY2022"], [FAILED, FAILED]),
        (["30 September 2023"], ["30 Sep 23", "04 Apr 23"], ["2023-09-30", "2023-04-04"]),
        (["2023"], ["4 April 2023", "4 April 2022"], ["2023-04-04", "2022-04-04"]),
    ],
)
def test_dates(read, cover, headings, dates):
    pages = (page(name, above=[heading]) for name, heading in zip(("Banks", "Corporates"), headings, strict=True))
    assert shown(read(*pages, cover=cover), "reference_date") == dates


def test_a_footnote_between_two_tables_dates_neither(read):
    tables = read(page("Banks", ["(1) 2023 figures were restated", "Corporates"], above=["31 December 2024"]))
    assert shown(tables, "reference_date") == [NOW, NOW]


def test_the_headings_of_another_table_on_the_page_are_not_taken(read):
    other = ["Table 3: RWA at 31 December 2023 (FIRB)", Cells("Corporates", figures=("1,234",))]
    (found,) = read([*other, *page("Banks")], cover=[*COVER, "Advanced IRB"])
    assert (str(found.reference_date), found.approach) == (NOW, None)


def test_a_comparative_date_ends_with_its_title(read):
    first = page("", "31 December 2023", title=f"{TITLE} – Sovereigns")
    assert shown(read(first, page("", title=f"{TITLE} – Banks")), "reference_date") == [NOW, BEFORE, NOW]


@pytest.mark.parametrize(
    "note",
    [
        "(1) The number of obligors is shown in thousands.",
        "(2) Amounts shown as 0 are below half a thousand euros.",
        "(3) The RWA reported rose by EUR 1.2bn, mostly in US dollars.",
    ],
)
def test_a_note_that_does_not_give_the_tables_unit(read, note):
    (found,) = read(IN_MILLIONS, [*page("Corporates", corner=""), note])
    assert (found.multiplier, found.currency, found.status) == (1e6, "EUR", "ok")


def test_a_threshold_in_a_class_name_is_no_unit(read):
    tables = read(page("Banks", "Corporates – turnover above EUR 500 million", corner="EUR thousand"))
    assert shown(tables, "multiplier") == ["1000.0"] * 2


def test_dollars_are_those_of_the_supervisor_and_not_of_a_bond(read):
    notes = ["OSFI requires this report. We issued US$1.5 billion of notes."]
    assert shown(read(notes, page("Banks", corner="$ millions")), "currency") == ["CAD"]


@pytest.mark.parametrize(("corner", "status"), [("", "failed"), ("EUR million", "ok")])
def test_a_unit_from_the_preface_must_suit_the_obligors(read, corner, status):
    (found,) = read(IN_MILLIONS, page("Qualifying revolving", corner=corner))  # EUR 3 million on each card.
    assert found.status == status


@pytest.mark.parametrize(
    ("pages", "approaches"),
    [
        ([page("Banks", "Retail – Other", above=["Foundation IRB"])], ["firb", "airb"]),
        ([page("Mortgages", "Retail – Other", above=["FIRB approach"])], ["firb", "firb"]),
        ([page("Banks", title=f"{TITLE} IRB-A"), page("Banks", title=f"{TITLE} B-IRB", first=2)], ["airb", "firb"]),
        ([page("Banks", title="CR6_a: IRB: Exposures by exposure class and PD range")], ["None"]),
        ([page("Banks", title=f"{TITLE} (excluding foundation IRB)")], ["None"]),
        ([page("Banks", above=["Advanced measurement approach"])], ["None"]),
        ([["4.2 Foundation IRB approach"], page("Banks"), ["4.3 Advanced IRB"], page("Corporates")], ["firb", "airb"]),
        ([[*page("Banks", above=["FIRB"]), "Advanced IRB"], page("Corporates")[1:]], ["firb", "airb"]),
        (
            [page("Mortgages", title=f"{TITLE} – Retail AIRB"), page("Banks", title=f"{TITLE} – Wholesale"), ["FIRB"]],
            ["airb", "None"],
        ),
        ([["Of which foundation IRB - -", "Of which advanced IRB 12,345 11,234"], page("Banks")], ["airb"]),
        (
            [["Of which foundation IRB", "approach 345 312", "Of which advanced IRB 12,345 11,234"], page("Banks")],
            ["None"],
        ),
    ],
)
def test_approaches(read, pages, approaches):
    assert shown(read(*pages), "approach") == approaches


def test_a_total_closes_the_heading_of_its_approach(read):
    lines = [
        *page("Banks", above=["FIRB"]),
        subtotal(1, label="Total FIRB"),
        *stacked("Corporates", "Sovereigns", first=3),
    ]
    assert shown(read([*lines, subtotal(3, 4, label="Total AIRB")]), "approach") == ["firb", "airb", "airb"]


def test_an_empty_class_listed_above_a_table_is_not_its_class(read):
    names = (
        ["1 Central governments (A-IRB)", "2 Banks (F-IRB)"],
        ["Corporates – Specialised lending", "Corporates – Other"],
        ["Retail – Qualifying revolving (A-IRB)", "Retail – Other SME (A-IRB)"],
        ["Corporates", "Other non-SME"],
    )
    tables = read(page(*names), suffix=".xlsx")
    assert shown(tables, "exposure_class") == ["institution", "corporate", "retail_sme", "corporate"]
    assert shown(tables, "approach")[:3] == ["firb", "firb", "airb"]


@pytest.mark.parametrize(
    ("title", "names", "classes"),
    [
        ("", ["Banks", "Other"], ["institution", FAILED]),
        ("", ["Corporates", "Other SME"], ["corporate", FAILED]),
        ("", ["Mortgages", "Other SME"], ["residential", "retail_sme"]),
        ("Corporates", ["Large", "Secured by real estate"], ["corporate", FAILED]),
        ("Residential mortgages", ["Insured", "Uninsured"], ["residential"] * 2),
        ("Residential mortgages", ["Canada", "United States"], ["residential"] * 2),
    ],
)
def test_names_that_need_their_context(read, title, names, classes):
    assert shown(read(page(*names, title=f"{TITLE} – {title}")), "exposure_class") == classes


def test_a_subtotal_named_after_the_wider_class(read):
    (found,) = read([TITLE, header(), "Corporates – SME", *table(1, total="Total corporates")])
    assert found.exposure_class == "corporate_sme"


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ({"Mortgages": (5,), "QRRE": (1,), "Retail": (2,)}, ["residential", "revolving", "retail_other"]),
        ({"Retail SME": (5,), "Retail": (1,)}, ["retail_sme", FAILED]),
        ({"Retail": (9, 3, 1), "Retail – Other": (9,), "QRRE": (3,)}, ["total", "retail_other", "revolving"]),
        ({"Mortgages": (1,), "Retail": (5,)}, ["residential", FAILED]),
        ({"Banks": (3, 1), "Banks AIRB": (3,), "Banks FIRB": (1,)}, ["total", "institution", "institution"]),
    ],
)
def test_tables_that_may_be_totals(read, sizes, expected):
    lines = (line for name in sizes for line in table(*sizes[name], side=name))
    assert shown(read([TITLE, header(), *lines]), "exposure_class") == expected


@pytest.mark.parametrize(
    ("sizes", "wholes"),
    [
        (
            {
                "Corporates – General": (9, 3),
                "Retail – Other": (4, 5),
                "Memo: Corporates – SME": (3,),
                "Memo: Retail SME": (4,),
            },
            [None, None, 1, 2],
        ),
        ({"Corporate (including SME)": (9, 3), "Corporate SME": (3,)}, [None, 1]),
        ({"Corporates": (9, 3), "Corporate SME": (3,)}, [None, None]),
        ({"Mortgages": (9, 1), "of which SME": (1,), "Retail – Other": (2,)}, [None, 1, None]),
        ({"Corporates – SME": (3,), "Total corporates": (9, 3)}, [2, None]),
    ],
)
def test_tables_that_another_includes(read, sizes, wholes):
    lines = (line for name in sizes for line in table(*sizes[name], side=name))
    assert [found.part_of for found in read([TITLE, header(), *lines])] == wholes


@pytest.mark.parametrize("heading", ["Imaginary Hypotek AB", "Parent company"])
def test_a_subsidiarys_table_gives_way_to_the_groups_even_if_it_comes_first(read, heading):
    own, lone, groups = read([heading, *page("Corporates", "Mortgages")], ["Group", *page("Corporates", first=5)])
    assert (groups.status, groups.part_of) == ("ok", None)
    assert (own.status, own.part_of, lone.status) == ("warning", groups.number, "failed")
    assert heading in own.findings[0].message


def test_a_bank_of_the_group_with_classes_of_its_own_is_counted(read):
    tables = read(page("Corporates"), ["Imaginary Hypotek AB", *page("Mortgages")])
    assert [(found.status, found.part_of) for found in tables] == [("ok", None)] * 2


def test_a_first_table_that_a_later_one_dwarfs_is_not_taken_for_the_groups(read):
    assert shown(read(page("Corporates"), page("Corporates", first=5)), "status") == [FAILED] * 2


def test_a_scale_for_the_obligors_is_not_that_of_the_amounts(read):
    headings = [f"{heading} (thousands)" if "obligors" in heading else heading for heading in HEADINGS]
    (found,) = read([TITLE, header("Obligors in thousands, € m", headings), *stacked("Banks")])
    assert (found.multiplier, found.rows[0].value("obligors")) == (1e6, 1_736_000)


def test_a_maturity_in_days(read):
    headings = [heading.replace("(years)", "(days)") for heading in HEADINGS]
    (found,) = read([TITLE, header(headings=headings), *stacked("Banks")])
    assert found.rows[0].value("maturity") == pytest.approx(2.5 / 365)


def test_a_cell_that_shows_only_a_month_means_its_end(tmp_path):
    path = save(tmp_path / "report.xlsx", COVER, page("Banks", above=["month"]))
    workbook = load_workbook(path)
    cell = workbook.worksheets[1]["A2"]
    cell.value, cell.number_format = date(2024, 6, 1), "mmm-yy"
    workbook.save(path)
    assert shown(extract_document(path).tables, "reference_date") == [JUNE]


def test_a_quarter_to_come_does_not_shift_the_banks_year(read):
    note = "The new rules apply in Q1 2025."
    assert shown(read(page("Banks", above=[note, "Q4 2024"])), "reference_date") == [NOW]


def test_an_approach_above_a_title_holds_for_the_next_sheets_until_one_names_its_own(read):
    first, second, third = (page("", title=f"{TITLE} – {name}") for name in ("Banks", "Sovereigns", "Corporates"))
    tables = read(["AIRB", *first], second, [*third, subtotal(1, label="Total FIRB")], suffix=".xlsx")
    assert shown(tables, "approach") == ["airb", "airb", "firb"]


def test_a_restated_table_is_not_added_to_the_first(read):
    assert shown(read(page("Corporates", "Corporates (restated)")), "status") == ["warning", FAILED]


def test_a_subtotal_and_a_heading_that_name_two_parts_of_one_class(read):
    lines = ["Corporates – SME", *table(1, total="Total specialised lending"), "Other retail"]
    tables = read([TITLE, header(), *lines, *table(2, total="Total retail SME")])
    assert shown(tables, "exposure_class") == [FAILED, "retail_sme"]


def test_a_sheet_for_each_date_which_only_its_total_gives(read):
    sheets = (
        [*page("Banks", "Corporates", first=size), subtotal(size, size + 1, label=f"Total at {day}")]
        for size, day in ((1, NOW), (3, BEFORE))
    )
    assert shown(read(*sheets, suffix=".xlsx"), "reference_date") == [NOW, NOW, BEFORE, BEFORE]
