import io
from datetime import date

import pytest

from outputfloor.errors import InputError
from outputfloor.extract import extract_document
from outputfloor.extract.export import CSV_COLUMNS, csv_rows
from outputfloor.files.csv_output import write_csv
from support.typed_tables import HEADER, TYPED, typed_table


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8"):
        (tmp_path / "bank.csv").write_bytes(text.encode(encoding))
        return extract_document(tmp_path / "bank.csv")

    return read_text


def as_csv(extraction):
    stream = io.StringIO()
    write_csv(stream, CSV_COLUMNS, (row for table in extraction.tables for row in csv_rows(table)))
    return stream.getvalue()


def test_a_typed_table_is_read_with_its_lines_and_rounding(read):
    (table,) = read(TYPED).tables
    assert (table.status, table.reference_date, table.currency) == ("ok", date(2025, 12, 31), "EUR")
    cell = table.row("0.75-2.50").cells["ead"]
    assert (cell.value, cell.rounding, cell.place.cell) == (2507e6, 5e5, "line 3")


def test_a_german_spreadsheet_with_labels_typed_once_gives_the_same(read):
    saved = """CR6 Firmenkunden

Reference date;Approach;Exposure class;Class label;Band;Currency;EAD;PD;Obligors;LGD (%);RWA;Density
31.12.2025;A-IRB;Corporate;Großkunden;0,00 to <0,15;eur;4.012.000.000;0,08%;1.200;41;802.000.000;20 %
;;;;0,75 – 2,5;;2.507.000.000;1,4%;900;38;2.006.000.000;80 %
;;;;100.00 (Default);;101.000.000;100%;30;45;51.000.000;50,5 %
;;;;Sub-total;;6.620.000.000;2,1%;2.130;39,9;2.859.000.000;43,2 %
"""
    assert as_csv(read(saved, "cp1252")) == as_csv(read(TYPED))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.75-2.50", "0.75-2.75", "line 3, column band: '0.75-2.75' is not a PD band"),
        ("0.75-2.50", "0.00-0.15", "already has the band 0.00-0.15, on line 2"),
        ("corporate", "corprate", "Did you mean 'corporate'?"),
        ("default,EUR", "default,GBP", "line 4, column currency: 'GBP' differs from 'EUR' on line 2"),
        ("2025-12-31", "01/06/2025", "is ambiguous"),
        (",rwa,", ",rwas,", "lacks the column rwa"),
    ],
)
def test_what_cannot_be_understood_is_named(read, old, new, message):
    with pytest.raises(InputError) as caught:
        read(TYPED.replace(old, new))
    assert message in str(caught.value)


def test_a_typing_slip_is_caught_by_the_checks(read):
    assert read(TYPED.replace("2507000000", "5207000000")).tables[0].status == "failed"


def test_pd_typed_in_percent_is_told_by_its_bands(read):
    text = TYPED.replace(",0.0008,", ",0.08,").replace(",0.014,", ",1.4,").replace(",1,30", ",100,30")
    (table,) = read(text.replace(",0.021,", ",2.1,")).tables
    assert [row.value("pd") for row in table.rows] == pytest.approx([0.0008, 0.014, 1, 0.021])
    assert [finding.check for finding in table.findings] == ["rate_unit"]


def test_amounts_typed_in_millions_are_pointed_out(read):
    assert "whole currency units" in read(TYPED.replace("000000,", ",")).notices[0].message


def test_two_tables_of_one_class_are_pointed_out_unless_one_is_part_of_the_other(read):
    def smaller(label):
        return typed_table(2, label=label).replace("000000,", "00000,")

    assert "Tables 1 and 2" in read(TYPED + smaller("Large")).notices[0].message
    by_column = read(TYPED.replace("density", "density,part_of") + smaller("Large").replace("\n", ",1\n"))
    by_label = read(TYPED + smaller("of which large"))
    assert [(marked.notices, marked.tables[1].part_of) for marked in (by_column, by_label)] == [([], 1), ([], 1)]


def test_a_failed_table_stays_failed_until_its_status_is_cleared(read):
    written = as_csv(read(TYPED))
    assert read(written.replace(",ok", ",failed")).tables[0].status == "failed"
    assert read(written.replace(",ok", ",")).tables[0].status == "ok"


def test_a_label_that_looks_like_a_formula_survives_the_round_trip(read):
    written = as_csv(read(f"{HEADER}\n{typed_table(label='- of which')}"))
    assert read(written).tables[0].class_label == "- of which"


@pytest.mark.parametrize("name", ["dekabank-2025-06-30.zip", "credem-2025-06-30.pdf", "rbc-2025-10-31.xlsx"])
def test_what_extract_writes_reads_back_the_same(read, shared, name):
    written = as_csv(extract_document(shared / "corpus" / "documents" / name))
    assert written.count("\n") > 50
    assert as_csv(read(written)) == written
