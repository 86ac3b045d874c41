"""What only a workbook does: number formats, formulas and hidden cells."""

import pytest
import xlsxwriter
from openpyxl import load_workbook

from outputfloor.extract import extract_document
from support.sketches import COVER, TITLE, band_eads, eads, header, save, table

FIRST_BAND, SUBTOTAL = 4, 12


@pytest.fixture
def edited(tmp_path):
    def read(edit):
        path = save(tmp_path / "report.xlsx", COVER, [TITLE, header(), "Corporates", *table(1)])
        workbook = load_workbook(path)
        edit(workbook.worksheets[1])
        workbook.save(path)
        (found,) = extract_document(path).tables
        return found

    return read


def store(sheet, columns, factor, number_format):
    for cell in (sheet[f"{column}{row}"] for column in columns for row in range(FIRST_BAND, SUBTOTAL + 1)):
        cell.value, cell.number_format = float(cell.value.replace(",", "")) * factor, number_format


@pytest.mark.parametrize(("factor", "number_format"), [(0.01, "0.00%"), (1, "0.00"), (1, '0.00"%"'), (0.01, "0.0000")])
def test_rates_however_they_are_stored(edited, factor, number_format):
    found = edited(lambda sheet: store(sheet, "EGIL", factor, number_format))
    first = found.row("0.00-0.15")
    assert [first.value(column) for column in ("ccf", "pd", "lgd", "density")] == pytest.approx(
        [0.4, 0.0006, 0.315, 0.11]
    )
    assert (found.status, first.cells["pd"].place.cell) == ("ok", "G4")


def test_amounts_stored_whole_and_shown_in_millions(edited):
    found = edited(lambda sheet: store(sheet, "CDFKMN", 1e6, "#,##0,,"))
    assert (found.status, band_eads(found)) == ("ok", eads(1))


def test_a_formula_with_no_saved_result_is_missing(edited):
    def edit(sheet):
        sheet["I4"] = "=I5"

    found = edited(edit)
    assert (found.row("0.00-0.15").value("lgd"), found.status) == (None, "warning")


def test_a_hidden_row_does_not_count(edited):
    def edit(sheet):
        sheet.insert_rows(FIRST_BAND)
        sheet.cell(FIRST_BAND, 1, "Institutions at 31 December 2019")
        sheet.row_dimensions[FIRST_BAND].hidden = True

    found = edited(edit)
    assert (found.exposure_class, found.reference_date.year) == ("corporate", 2024)


def test_a_raised_footnote_digit_is_no_part_of_a_figure(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "report.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for index, line in enumerate([*COVER, f"{TITLE} – Corporates", header(), *table(1)]):
            sheet.write_row(index, 0, [line] if isinstance(line, str) else [line.side, line.band, *line.figures])
        sheet.write_rich_string("I6", "31.5", workbook.add_format({"font_script": 1}), "2")
    (found,) = extract_document(path).tables
    assert found.row("0.00-0.15").value("lgd") == pytest.approx(0.315)
