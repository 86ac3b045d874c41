"""Real reports, scored against their answer keys by the corpus's own script."""

import re
import shlex
import subprocess
import sys

import pytest

from outputfloor.extract import extract_document
from outputfloor.extract.export import table_page


@pytest.fixture(scope="module")
def documents(shared):
    return shared / "corpus" / "documents"


def test_every_table_is_exact_and_none_is_silently_wrong(shared):
    command = shlex.join([sys.executable, "-m", "outputfloor", "extract"])
    script = shared / "corpus" / "score.py"
    run = subprocess.run([sys.executable, script, "-v", "--command", command], capture_output=True, text=True)
    exact, tables, silent = map(int, re.search(r"(\d+)/(\d+) tables exact, (\d+) silent", run.stdout).groups())
    assert tables > 700
    assert (exact, silent) == (tables, 0), run.stdout


@pytest.mark.parametrize("name", ["cassa-centrale-2025-06-30", "mediolanum-2025-06-30", "dbs-2026-03-31"])
def test_a_report_without_cr6_gives_no_table(documents, name):
    extraction = extract_document(documents / f"{name}.pdf")
    assert (extraction.tables, extraction.notices) == ([], [])


def test_a_banks_own_slips_are_warnings(documents):
    extraction = extract_document(documents / "lloyds-2024-12-31.pdf")
    found = {
        (table_page(table), finding.check, finding.severity)
        for table in extraction.tables
        for finding in table.findings
    }
    assert found == {(85, "sum", "warning"), (90, "pd_in_band", "warning"), (91, "pd_in_band", "warning")}
    assert extraction.publisher.lower().startswith("lloyds banking group")


def test_a_dash_for_pd_is_missing_and_a_dash_for_an_amount_is_nil(documents):
    tables = extract_document(documents / "unicredit-2025-06-30.pdf").tables
    (mortgages,) = (table for table in tables if table.exposure_class == "residential")
    assert (mortgages.status, mortgages.part_of) == ("warning", None)
    assert [mortgages.row("subtotal").value(column) for column in ("ead", "pd", "lgd")] == [74_579e6, None, None]
    dashes = [row.cells["ead"] for table in tables for row in table.rows if row.cells["ead"].text == "-"]
    assert {cell.value for cell in dashes} == {0}


def test_mortgages_printed_whole_and_in_parts_are_counted_once(documents):
    tables = extract_document(documents / "rbc-2025-10-31.xlsx").tables
    october = [table for table in tables if table.reference_date.month == 10 and table.part_of is None]
    counted = sum(table.row("subtotal").value("ead") for table in october if table.exposure_class == "residential")
    assert counted == pytest.approx(579_987e6)
