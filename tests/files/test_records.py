from datetime import date, datetime

import openpyxl
import pytest

from outputfloor.errors import InputError
from outputfloor.files import archives
from outputfloor.files.records import read_records, stream_records

COLUMNS = {"required": ("lender", "pd"), "optional": ("as_of",), "numeric": ("pd", "on_balance")}


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8"):
        path = tmp_path / "pools.csv"
        path.write_bytes(text.encode(encoding))
        return read_records(path, **COLUMNS)

    return read_text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("lender,pd,on_balance\nCrédit,0.025,1234\nB,,5\n", "utf-8"),
        ("sep=;\r\nLender;PD;On balance\r\nCrédit;0,025;1.234\r\nB;-;5", "cp1252"),
        ("Pools, 2024\n\n LENDER \tpd\tOnBalance\t\nCrédit \t2.5%\t1,234\t\n\t\t\nB\t\t5\n", "utf-16"),
        ('on-balance|PD (%)|lender\n"1 234"|2,5|Crédit\non-balance|PD (%)|lender\n5||B\n', "utf-8-sig"),
    ],
)
def test_however_it_was_saved_the_table_is_the_same(read, text, encoding):
    records = read(text, encoding)
    assert records.texts("lender") == ["Crédit", "B"]
    assert records.numbers("pd") == [0.025, None]
    assert records.numbers("on_balance") == [1234, 5]
    assert records.dates("as_of") == [None, None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("A,0.1\n", "has no header"),
        ("lendr,pd\n", "line 1: the header lacks the column lender. Is 'lendr' meant to be lender?"),
        ("lender,pd,PD\n", "pd appears twice"),
        ("lender,pd\nA,0,1\n", "line 2: has more values"),
        ('lender,pd\n"A,0.1\nB,0.2\n', "line 2: a quotation mark is not closed"),
        ('Title\nlender,pd\n"A\nB",0.1\n\nC,high\n', "line 6, column pd: 'high' is not a number"),
        ("lender;pd\nA;1.234\n", "line 2, column pd: '1.234' is ambiguous"),
        ("lender;pd\nA;0,1\nB;0.2\n", "line 3, column pd: '0.2' does not fit the decimal comma"),
    ],
)
def test_a_fault_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError) as caught:
        read(text).numbers("pd")
    assert message in str(caught.value)


def test_one_clear_date_settles_its_column(read):
    records = read("lender,pd,as_of\nA,,01/02/2024\nB,,12/31/2024\n")
    assert records.dates("as_of") == [date(2024, 1, 2), date(2024, 12, 31)]


def test_a_late_number_decides_the_mark_of_early_batches(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text("lender;pd\n" + "A;1.234\n" * 4 + "B;0,5\n")
    batches = [records.numbers("pd") for records in stream_records(path, **COLUMNS, batch_size=2)]
    assert batches == [[1234, 1234], [1234, 1234], [0.5]]


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Pools")
    for row in (
        ["Pools"], [], [None, "Lender", "PD (%)", "On balance", "As of"],
        [None, "A", 0.025, 1.234, datetime(2024, 12, 31)], [None, "B", "2,5", "1.234"], [None, "C", 2.5, "=1+1"],
    ):  # fmt: skip
        sheet.append(row)
    sheet["C4"].number_format = "0.00%"
    sheet["C6"].number_format = '0.00"%"'
    book.save(tmp_path / "pools.xlsx")
    return tmp_path / "pools.xlsx"


def test_a_workbook_is_read_as_it_is_shown(workbook):
    records = read_records(workbook, **COLUMNS)
    assert records.numbers("pd") == [0.025, 0.025, 0.025]
    assert records.numbers("on_balance") == [1.234, 1234, None]
    assert records.dates("as_of")[0] == date(2024, 12, 31)
    assert "sheet Pools, row 5, column pd" in str(records.error(1, "pd", "too high."))


def test_a_workbook_cut_short_or_too_large_is_refused(workbook, monkeypatch):
    monkeypatch.setattr(archives, "MAX_UNZIPPED_BYTES", 1000)
    with pytest.raises(InputError, match="the limit is"):
        read_records(workbook, **COLUMNS)
    workbook.write_bytes(workbook.read_bytes()[:900])
    with pytest.raises(InputError, match="cut short"):
        read_records(workbook, **COLUMNS)


def test_a_tolerant_reading_names_bad_cells_and_keeps_good_ones(tmp_path):
    path = tmp_path / "pools.csv"
    path.write_text("bank,pd\nA,12.5%\nB,high\nC,0.1,0.2\nD,1e-05\n")
    (records,) = stream_records(path, **COLUMNS, aliases={"bank": "lender"}, tolerant=True)
    assert records.numbers("pd") == [0.125, None, 0.1, 0.00001]
    assert records.bare("pd") == [False, True, True, True]
    assert records.faults.keys() == {(1, "pd"), (2, None)}
    assert records.texts("lender") == ["A", "B", "C", "D"]


@pytest.mark.parametrize("text", ["1e999", "5%0", "%", "e", "1-2"])
def test_what_only_looks_plain_is_refused(read, text):
    with pytest.raises(InputError, match="not a number"):
        read(f"lender,pd\nA,0.5\nB,{text}\n").numbers("pd")
