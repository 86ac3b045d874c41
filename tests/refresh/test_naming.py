import shlex
import shutil

import pytest
from reportlab.pdfgen.canvas import Canvas

from outputfloor.builds.progress import RecordedProgress
from outputfloor.edition import load_edition
from outputfloor.extract import extract_document
from support.commands import run
from support.editions import contents, snapshot_of, write_document
from support.panels import table


def test_downloads_are_built_apart_and_one_printed_command_names_them(tmp_path, outputfloor):
    downloads, sample = tmp_path / "my downloads", load_edition("sample").documents[:2]
    write_document(downloads / "download (3).csv", table())
    for number, document in enumerate(sample, start=1):
        shutil.copyfile(document.path, downloads / f"Pillar 3 Report ({number}).PDF")
    progress = RecordedProgress()
    unnamed = snapshot_of(downloads, tmp_path / "out", progress)
    assert set(unnamed.portfolios["lender"]) == {"Pillar 3 Report (1)", "Pillar 3 Report (2)", "download (3)"}

    _, *arguments = shlex.split(progress.messages[-1].partition("build again: ")[2])
    assert "Name it in edition.toml" in outputfloor(*arguments).stdout
    named = load_edition(downloads).documents
    assert [document.lender for document in named] == [sample[0].lender, sample[1].lender, "download (3)"]
    assert all(document.assigned for document in named)


def test_a_file_that_names_no_bank_is_named_by_the_printed_command_and_its_stand_in_goes(tmp_path):
    write_document(tmp_path / "downloads/download (3).csv", table())
    progress = RecordedProgress()
    snapshot_of(tmp_path / "downloads", tmp_path / "out", progress)
    run("lenders", tmp_path / "downloads", "--accept")
    _, *arguments = shlex.split(progress.messages[-1].partition("yourself: ")[2].replace("THE BANK", "Nord Été"))
    assert run(*arguments).stdout == 'download (3).csv: "Nord Été" (1 CR6 table at 2024-12-31)\n'
    assert [lender.name for lender in load_edition(tmp_path / "downloads").lenders] == ["Nord Été"]


@pytest.mark.parametrize(
    ("file", "lender", "complaint"),
    [("nort.csv", "North", "Did you mean 'north.csv'?"), ("north.csv", " ", "lenders[1].name")],
)
def test_a_wrong_naming_is_refused_and_nothing_is_written(tmp_path, file, lender, complaint):
    write_document(tmp_path / "north.csv", table())
    done = run("lenders", tmp_path, "--name", file, lender)
    assert (done.exit_code, set(contents(tmp_path))) == (1, {"north.csv"})
    assert complaint in done.stderr


def test_a_group_beside_its_subsidiary_is_pointed_out_when_names_are_accepted(tmp_path):
    write_document(tmp_path / "north.csv", table())
    write_document(tmp_path / "north holdings.csv", table(scale=2))
    assert "north holdings and north may be one group" in run("lenders", tmp_path, "--accept").stderr


def test_a_build_does_not_read_again_what_naming_has_read(tmp_path, monkeypatch):
    write_document(tmp_path / "downloads/north.csv", table())
    run("lenders", tmp_path / "downloads")
    monkeypatch.setattr("outputfloor.edition.readings.on_all_cores", lambda _, unread: [*map(pytest.fail, unread)])
    assert set(snapshot_of(tmp_path / "downloads", tmp_path / "out").portfolios["lender"]) == {"north"}


def test_a_bank_whose_report_has_no_cr6_table_is_not_put_on_the_panel(tmp_path):
    write_document(tmp_path / "north.csv", table())
    cover = Canvas(str(tmp_path / "download.pdf"))
    cover.drawString(100, 700, "Southern Savings Bank plc")
    cover.drawString(100, 650, "Pillar 3 Disclosures 2024")
    cover.save()
    assert "no CR6 table" in run("lenders", tmp_path, "--accept").stdout
    assert extract_document(tmp_path / "download.pdf").publisher == "Southern Savings Bank plc"
    assert [lender.name for lender in load_edition(tmp_path).lenders] == ["north"]


def test_naming_says_which_files_and_folders_it_passed_over(tmp_path):
    for name in ("north.csv", "north (1).csv", "Singapore/south.csv"):
        write_document(tmp_path / name, table())
    said = run("lenders", tmp_path).stderr
    assert "north (1).csv is a copy of north.csv" in said
    assert "Singapore/ is not read" in said
    assert "is not among the documents" in run("lenders", tmp_path, "--name", "Singapore/south.csv", "South").stderr
