import csv
import random
import tomllib
import zipfile
from datetime import date

import pytest

from fictional_reports.faults import damaged
from outputfloor.bundled_files import DATA
from outputfloor.cr6 import COLUMNS
from outputfloor.errors import InputError
from outputfloor.extract import extract_document
from outputfloor.extract.formats.xbrl import package as xbrl_package

DATAPOINTS = tomllib.loads((DATA / "xbrl" / "cr6.toml").read_text(encoding="utf-8"))["datapoints"]
BOOK = {
    "0.00-0.15": {"ead": 4012345678, "pd": 0.0008, "obligors": 1200, "lgd": 0.41, "rwa": 802469136, "density": 0.2},
    "0.75-2.50": {"ead": 2507000001, "pd": 0.014, "obligors": 900, "lgd": 0.38, "rwa": 2005600001, "density": 0.8},
    "default": {"ead": 101000000, "pd": 1, "obligors": 30, "lgd": 0.45},
}
BOOK_EAD = 6620345679
GENERAL, SME, LARGE, CORPORATES, SPECIALISED = "qx2013", "qx2079", "qx2077", "qx2085", "qx2015"
OTHER, NON_SME, OTHER_SME = "qx2081", "qx2007", "qx2008"


def facts(member=GENERAL, size=1, **factors):
    factors = {"ead": size, "rwa": size} | factors
    return "".join(
        f"{DATAPOINTS[band][COLUMNS.index(column)]},{value * factors.get(column, 1):.6f},eba_qAE:{member}\n"
        for band, row in BOOK.items()
        for column, value in row.items()
    )


@pytest.fixture
def read(tmp_path):
    def read_package(lines, **other_files):
        files = {
            "parameters.csv": "name,value\nentityID,rs:FICTIONAL00000000001.CON\nrefPeriod,2025-12-31\n"
            "baseCurrency,iso4217:EUR\ndecimalsMonetary,-6\ndecimalsPercentage,4",
            "FilingIndicators.csv": "reported,templateID\ntrue,K_26.00",
            "k_26.00.a.csv": lines and f"\ufeffdatapoint,factValue,qEEA\r\n{lines}",
        } | other_files
        with zipfile.ZipFile(tmp_path / "bank.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, text in files.items():
                if text:
                    archive.writestr(f"package/reports/{name}", text)
        return extract_document(tmp_path / "bank.zip")

    return read_package


def test_the_data_points_are_those_of_the_dictionary(shared):
    with (shared / "formats" / "cr6_datapoints.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 216
    assert all(
        DATAPOINTS[row["band"]]["abcdefghijkl".index(row["column_label"][0])] == row["datapoint"] for row in rows
    )


def test_a_package_gives_labelled_tables_and_the_line_of_each_fact(read):
    extraction = read(facts())
    (table,) = extraction.tables
    assert (extraction.publisher, extraction.notices) == ("FICTIONAL00000000001", [])
    assert (table.exposure_class, table.approach, table.reference_date) == ("corporate", "airb", date(2025, 12, 31))
    cell = table.row("0.75-2.50").cells["ead"]
    assert (table.status, cell.value, cell.place.cell) == ("ok", 2507000001, "line 8")
    assert table.row("default").value("rwa") is None


@pytest.mark.parametrize(("column", "factor"), [("pd", 100), ("lgd", 100), ("density", 100), ("density", 0.01)])
def test_a_rate_in_the_wrong_unit_is_repaired_with_a_warning(read, column, factor):
    (table,) = read(facts(**{column: factor})).tables
    assert table.row("0.75-2.50").value(column) == pytest.approx(BOOK["0.75-2.50"][column])
    assert (table.status, [finding.check for finding in table.findings]) == ("warning", ["rate_unit"])


def test_a_lone_band_follows_its_package_or_else_stays_in_doubt(read):
    lone = "".join(facts("qx2021", pd=100).splitlines(keepends=True)[:6])
    assert read(facts(pd=100) + lone).tables[1].rows[0].value("pd") == pytest.approx(0.0008)
    assert read(lone).tables[0].status == "failed"


@pytest.mark.parametrize("factors", [{"size": 1e-3}, {"size": 1e-6}, {"size": 1e4}, {"size": 0.05, "obligors": 100}])
def test_amounts_in_the_wrong_unit_fail(read, factors):
    (table,) = read(facts(**factors)).tables
    assert (table.status, table.findings[0].check) == ("failed", "multiplier")


def test_the_classes_are_held_against_the_filed_total(read):
    def with_total(ead):
        return read(facts(), **{"k_26.00.b.csv": f"datapoint,factValue\ndp472972,{ead}"})

    assert with_total(BOOK_EAD).notices == []
    assert "add up to an EAD of 6,620,345,679" in with_total(2 * BOOK_EAD).notices[0].message
    assert with_total(1000 * BOOK_EAD).tables[0].status == "failed"


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ({OTHER: 3, NON_SME: 2, OTHER_SME: 1}, [("total", None), ("retail_other", None), ("retail_sme", None)]),
        ({OTHER: 3, NON_SME: 2}, [("retail_other", None), ("retail_other", 1)]),
        ({GENERAL: 5, LARGE: 2, SME: 1}, [("corporate", None), ("corporate", 1), ("corporate_sme", 1)]),
        ({CORPORATES: 5, GENERAL: 2, SPECIALISED: 1},
         [("total", None), ("corporate", None), ("specialised_lending", None)]),
        ({CORPORATES: 5, "qx2023": 5}, [("corporate", None), ("total", None)]),
    ],
)  # fmt: skip
def test_totals_and_memo_items_are_not_counted_twice(read, sizes, expected):
    tables = read("".join(facts(member, size) for member, size in sizes.items())).tables
    assert [(table.exposure_class, table.part_of) for table in tables] == expected


@pytest.mark.parametrize("line", [f"{DATAPOINTS['default'][3]},5", "dp1,5"])
def test_a_contradictory_or_unknown_fact_fails_its_table(read, line):
    assert read(f"{facts()}{line},eba_qAE:{GENERAL}").tables[0].status == "failed"


def test_an_unknown_member_or_framework_is_reported(read):
    report = '{"documentInfo": {"extends": ["pillar3/5.0/mod/codis.json"]}}'
    extraction = read(facts("qx9999"), **{"report.json": report})
    assert (extraction.tables[0].exposure_class, extraction.tables[0].status) == ("other", "warning")
    assert "framework 5.0" in extraction.notices[0].message


def test_a_package_without_cr6_gives_no_table(read):
    extraction = read("", **{"FilingIndicators.csv": "templateID,reported\nK_26.00,0"})
    assert extraction.tables == []
    assert "does not file K_26.00" in extraction.notices[0].message


@pytest.mark.parametrize(
    ("lines", "files", "message"),
    [
        ("", {}, "declares template K_26.00"),
        (facts(), {"parameters.csv": ""}, "is not an XBRL-CSV package"),
        (facts(), {"other/parameters.csv": "name,value"}, "holds 2 reports"),
        (facts(), {"report.json": "{"}, "which taxonomy"),
        ("dp1,5,eba_qAE:qx2013", {}, "none of its data points is known"),
        ("dp3293077,lots,eba_qAE:qx2013", {}, "k_26.00.a.csv, line 2, column factValue: 'lots' is not a number"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_a_faulty_package_is_refused(read, lines, files, message):
    with pytest.raises(InputError) as caught:
        read(lines, **files)
    assert message in str(caught.value)


def test_a_file_too_large_to_be_cr6_is_not_unzipped(read, monkeypatch):
    monkeypatch.setattr(xbrl_package, "_MAX_MEMBER_BYTES", 500)
    with pytest.raises(InputError, match="the limit is"):
        read(facts())


def test_a_damaged_package_is_refused_or_gives_the_same_figures(read, tmp_path):
    sound, path, dice = read(facts()).tables, tmp_path / "bank.zip", random.Random(1)
    data, refusals = path.read_bytes(), 0
    for _ in range(200):
        path.write_bytes(damaged(data, dice))
        try:
            assert extract_document(path).tables in (sound, [])
        except InputError:
            refusals += 1
    assert refusals > 100
