from datetime import date

import pytest

from outputfloor.errors import InputError
from outputfloor.extract import extract_document
from outputfloor.extract.corrections.apply import apply_corrections
from outputfloor.extract.model import Cell, Finding, Place, Row
from support.typed_tables import HEADER, typed_table

DOCUMENT = "documents/bank.csv"


@pytest.fixture
def extractions(tmp_path):
    """Table 1 is sound. Table 2 has 5,207 where its subtotal and density call for 2,507."""
    misread = typed_table(2, "residential").replace("2507000000", "5207000000")
    (tmp_path / "bank.csv").write_text(f"{HEADER}\n{typed_table()}{misread}", encoding="utf-8")
    return {DOCUMENT: extract_document(tmp_path / "bank.csv")}


@pytest.fixture
def correct(tmp_path, extractions):
    def apply(*lines):
        file = tmp_path / "corrections.csv"
        file.write_text("\n".join(["document,table,action,band,column,expected,value,reason", *lines]))
        return apply_corrections(file, extractions)

    return apply


def table(corrected, number):
    return corrected.extractions[DOCUMENT].tables[number - 1]


def test_without_a_file_nothing_changes(tmp_path, extractions):
    corrected = apply_corrections(tmp_path / "corrections.csv", extractions)
    assert (dict(corrected.extractions), corrected.excluded, corrected.applied) == (extractions, {}, [])


def test_a_corrected_cell_settles_its_table_and_leaves_the_reading_alone(correct, extractions):
    corrected = correct("Bank.csv,2,set,0.75-2.50,EAD,5207000000,2507000000,Digits swapped")
    cell = table(corrected, 2).row("0.75-2.50").cells["ead"]
    assert (table(corrected, 2).status, cell.value, cell.text, cell.correction) == (
        "ok",
        2507e6,
        "5207000000",
        "Digits swapped",
    )
    assert extractions[DOCUMENT].tables[1].status == "failed"
    (line,) = corrected.applied
    assert (line.line, line.document, line.column, line.expected, line.value) == (
        2,
        DOCUMENT,
        "ead",
        "5207000000",
        "2507000000",
    )


def test_a_wrong_correction_is_caught_by_the_checks(correct):
    assert table(correct("bank.csv,1,set,0.75-2.50,ead,2507000000,7507000000,Oops"), 1).status == "failed"


def test_a_band_that_was_not_read_can_be_added(correct):
    corrected = correct("bank.csv,1,set,0.25-0.50,pd,,0.3%,Row is an image")
    assert [row.band for row in table(corrected, 1).rows][:3] == ["0.00-0.15", "0.25-0.50", "0.75-2.50"]
    assert table(corrected, 1).row("0.25-0.50").value("pd") == 0.003


def test_labels_can_be_set_and_their_doubts_go(correct, extractions):
    extractions[DOCUMENT].tables[0].findings.append(Finding("multiplier", "failed", "No unit was found."))
    corrected = correct(
        "bank.csv,1,set,,multiplier,1,1000,Stated on the cover",
        "bank.csv,1,set,,exposure_class,corporate,corporate_sme,See the heading",
        "bank.csv,1,set,,reference_date,31 Dec 2025,2024-12-31,Prior year",
    )
    first = table(corrected, 1)
    assert (first.status, first.exposure_class, first.reference_date) == ("ok", "corporate_sme", date(2024, 12, 31))
    assert (first.row("default").value("ead"), first.row("default").value("lgd")) == (101e9, 0.45)


def test_an_accepted_table_is_used_but_keeps_its_findings(correct):
    accepted = table(correct("bank.csv,2,accept,,,9320000000,,As printed"), 2)
    assert accepted.status == "warning"
    assert accepted.findings[0].message.endswith("Accepted: As printed")


def test_excluding_one_of_two_rivals_clears_the_other(correct, extractions):
    for rival in extractions[DOCUMENT].tables:
        rival.exposure_class = "corporate"
        rival.findings.append(Finding("duplicate", "failed", "Two tables claim this class."))
    corrected = correct("bank.csv,2,exclude,,,9320000000,,A subsidiary")
    assert corrected.excluded == {(DOCUMENT, 2): "A subsidiary"}
    assert table(corrected, 1).status == "ok"


def test_a_label_that_brings_two_tables_together_gets_a_warning(correct):
    relabelled = table(correct("bank.csv,1,set,,exposure_class,corporate,residential,Mortgages"), 1)
    assert relabelled.status == "warning"
    assert "table 2, so the two are added up" in relabelled.findings[0].message


def test_a_table_without_a_date_cannot_be_accepted(correct, extractions):
    extractions[DOCUMENT].tables[0].findings.append(Finding("date_missing", "failed", "No reference date was found."))
    with pytest.raises(InputError, match="cannot be accepted as it is"):
        correct("bank.csv,1,accept,,,6620000000,,Fine")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("bank.csv,1,set,default,lgd,44%,40%,Why", "to be 0.44, but it is 0.45"),
        ("bank.csv,1,set,default,lgd,,40%,Why", "to be empty, but it is 0.45"),
        ("bank.csv,1,set,,currency,GBP,USD,Why", "to be GBP, but it is EUR"),
        ("bank.csv,1,exclude,,,9320000000,,Why", "to be 9320000000, but it is 6620000000"),
        ("bonk.csv,1,exclude,,,1,,Why", "Did you mean 'bank.csv'?"),
        ("bank.csv,3,exclude,,,1,,Why", "has no table 3"),
        ("bank.csv,1,exclude,,,6620000000,,", "needs a reason"),
        ("bank.csv,1,exclud,,,6620000000,,Why", "Did you mean 'exclude'?"),
        ("bank.csv,1,exclude,default,,6620000000,,Why", "concerns the whole table"),
        ("bank.csv,1,set,default,lgd,45%,40,Why", "4000% is not a possible LGD"),
        ("bank.csv,1,set,,part_of,,1,Why", "no other table 1"),
        ("bank.csv,2,exclude,,,9320000000,,Why", "line 2 already deals with table 2"),
    ],
)  # fmt: skip
def test_a_line_that_does_not_fit_stops_everything(correct, line, message):
    with pytest.raises(InputError) as caught:
        correct("bank.csv,2,accept,,,9320000000,,As printed", line)
    assert "corrections.csv, line 3" in str(caught.value)
    assert message in str(caught.value)


def test_an_amount_in_the_unit_of_the_page_is_refused(correct, extractions):
    extractions[DOCUMENT].tables[0].multiplier = 1e6
    with pytest.raises(InputError, match="Did you mean 110000000"):
        correct("bank.csv,1,set,default,ead,101000000,110,Why")


def test_a_band_worked_out_from_its_sub_bands_follows_their_correction(correct, extractions):
    printed = {"0.00-0.10": (3000e6, 0.0004), "0.10-0.15": (1000e6, 0.0012), "0.00-0.15": (4000e6, 0.0006)}
    extractions[DOCUMENT].tables[0].rows = [
        Row(
            band,
            {
                name: Cell(value, "" if band == "0.00-0.15" else "9", Place())
                for name, value in zip(("ead", "pd"), figures, strict=True)
            },
        )
        for band, figures in printed.items()
    ]
    parent = table(correct("bank.csv,1,set,0.00-0.10,ead,3000000000,1000000000,Misread"), 1).row("0.00-0.15")
    assert (parent.value("ead"), parent.value("pd")) == pytest.approx((2000e6, 0.0008))


@pytest.mark.parametrize("separator", [",", ";"])
def test_lines_pasted_into_an_empty_file_need_no_header(tmp_path, extractions, separator):
    file = tmp_path / "corrections.csv"
    file.write_text("bank.csv,1,exclude,,,6620000000,,A subsidiary\n".replace(",", separator), encoding="utf-8")
    corrected = apply_corrections(file, extractions)
    assert corrected.excluded == {(DOCUMENT, 1): "A subsidiary"}
    assert corrected.applied[0].line == 1
