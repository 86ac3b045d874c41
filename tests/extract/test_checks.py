"""Our misreading fails a table; the bank's own slip only warns."""

from dataclasses import replace

import pytest

from outputfloor.cr6 import PARENT_BANDS
from outputfloor.extract import extract_document
from outputfloor.extract.checks.table_checks import CHECKS, check_table, recheck
from outputfloor.extract.model import Finding
from support.sketches import COVER, TITLE, header, save, table


@pytest.fixture
def found(tmp_path):
    return extract_document(save(tmp_path / "report.pdf", COVER, [TITLE, header(), "Corporates", *table(1)])).tables[0]


def scale(found, bands, column, factor):
    for band in bands:
        cells = found.row(band).cells
        cells[column] = replace(cells[column], value=None if factor is None else cells[column].value * factor)


def verdicts(found):
    findings = check_table(found)
    assert {finding.check for finding in findings} <= CHECKS.keys()
    return {(finding.check, finding.severity) for finding in findings}


def test_a_sound_table_passes(found):
    assert check_table(found) == []


@pytest.mark.parametrize(
    ("bands", "column", "factor", "verdict"),
    [
        (["subtotal"], "ead", 1.3, ("sum", "warning")),
        (["0.25-0.50"], "ead", 1.3, ("sum", "failed")),
        (["0.25-0.50"], "rwa", 1.3, ("sum", "failed")),
        (["0.25-0.50"], "density", 1.3, ("density", "warning")),
        (PARENT_BANDS, "density", 3, ("density", "failed")),
        (["0.25-0.50"], "pd", 2, ("pd_in_band", "warning")),
        (PARENT_BANDS[:-1], "pd", 3, ("pd_in_band", "warning")),
        (PARENT_BANDS, "pd", 0.01, ("pd_in_band", "failed")),
        (["0.00-0.15"], "lgd", 2, ("average", "warning")),
        (["0.00-0.15"], "lgd", 100, ("range", "failed")),
        (["0.00-0.15"], "lgd", None, ("column_missing", "warning")),
        (PARENT_BANDS, "ead", None, ("column_missing", "failed")),
    ],
)
def test_a_changed_figure(found, bands, column, factor, verdict):
    scale(found, bands, column, factor)
    assert verdict in verdicts(found)
    assert verdict[1] == "failed" or all(severity == "warning" for _, severity in verdicts(found))


def test_a_lost_band_fails_the_table(found):
    del found.rows[2]
    assert ("sum", "failed") in verdicts(found)


def test_a_repeated_band_fails_the_table(found):
    found.rows.insert(0, found.rows[0])
    assert verdicts(found) == {("bands", "failed")}


def test_checking_again_keeps_only_the_readers_doubts(found):
    doubt = Finding("multiplier", "failed", "No unit was found.")
    found.findings = [doubt, Finding("sum", "failed", "Since corrected.")]
    recheck(found)
    assert found.findings == [doubt]
