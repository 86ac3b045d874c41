from datetime import date
from hashlib import sha256

import pytest

from outputfloor.edition import load_edition
from outputfloor.edition.loading import SHIPPED_EDITIONS
from outputfloor.edition.register import Register
from support.commands import run
from support.editions import contents, snapshot_of, write_document
from support.panels import notes, table


@pytest.fixture
def edition(tmp_path, outputfloor):
    assert outputfloor("init", tmp_path / "2024", "--date", "2024-12-31").returncode == 0
    return tmp_path / "2024"


def test_add_records_checksum_and_address_and_the_same_file_twice_is_harmless(edition, tmp_path, outputfloor):
    file = write_document(tmp_path / "Report (1).csv", table(), table(year=2023))
    added = outputfloor("add", edition, file, "--lender", 'Nord "Été"', "--url", "https://bank.example/p3")
    assert 'Nord "Été", 2 CR6 tables at 2023-12-31, 2024-12-31; added' in added.stdout
    (document,) = load_edition(edition).documents
    assert (document.lender, document.source_url) == ('Nord "Été"', "https://bank.example/p3")
    assert list(Register(edition).sources) == [sha256(file.read_bytes()).hexdigest()]
    assert "# [branding]" in (edition / "edition.toml").read_text(encoding="utf-8")
    before = contents(edition)
    assert "already there" in outputfloor("add", edition, file).stdout
    assert contents(edition) == before


def test_a_reissue_replaces_the_old_report_without_destroying_it(edition, tmp_path, outputfloor):
    first = write_document(tmp_path / "first/north.csv", table())
    reissue = write_document(tmp_path / "second/north.csv", table(scale=2))
    last_year = write_document(tmp_path / "third/north.csv", table(year=2023))
    other_part = write_document(tmp_path / "fourth/north.csv", table(exposure_class="residential"))
    done = outputfloor("add", edition, first, reissue, last_year, other_part, first)
    assert done.stdout.count("It replaces the report now in superseded/north.csv") == 1
    assert "was replaced by a reissue" in done.stdout
    assert (edition / "superseded/north.csv").read_bytes() == first.read_bytes()
    documents = load_edition(edition).documents
    assert {each.path.read_bytes() for each in documents} == {f.read_bytes() for f in (reissue, last_year, other_part)}
    assert {each.lender for each in documents} == {"north"}


def test_two_banks_files_of_one_common_name_are_not_taken_for_a_reissue(edition, tmp_path, outputfloor):
    files = [write_document(tmp_path / str(scale) / "Pillar 3.csv", table(scale=scale)) for scale in (1, 2)]
    outputfloor("add", edition, *files)
    assert len({document.lender for document in load_edition(edition).documents}) == 2


def test_nor_are_two_whose_common_names_differ_only_in_spelling(edition, tmp_path, outputfloor):
    files = [write_document(tmp_path / name, table(scale=len(name))) for name in ("Pillar 3.csv", "pillar3.csv")]
    outputfloor("add", edition, *files)
    assert len({document.lender for document in load_edition(edition).documents}) == 2


def test_a_file_that_cannot_be_read_is_refused_and_the_others_are_added(edition, tmp_path, outputfloor):
    (tmp_path / "empty.pdf").touch()
    good = write_document(tmp_path / "north.csv", table())
    done = outputfloor("add", edition, tmp_path / "empty.pdf", tmp_path / "absent.pdf", good)
    assert done.returncode == 1
    assert [name in done.stderr for name in ("empty.pdf", "absent.pdf")] == [True, True]
    assert [document.name for document in load_edition(edition).documents] == ["documents/north.csv"]


def test_next_years_edition_keeps_panel_settings_and_commentary_but_no_documents(edition, tmp_path, outputfloor):
    write_document(edition / "north-2024.csv", table())
    (edition / "commentary").mkdir()
    (edition / "commentary/summary.md").write_text("Our view.")
    (edition / "corrections.csv").write_text("document")
    with (edition / "edition.toml").open("a") as settings:
        settings.write('\n[branding]\norganisation = "Ours"\n')
    assert outputfloor("init", tmp_path / "2025", "--from", edition).returncode == 0
    new = load_edition(tmp_path / "2025")
    assert (new.reference_date, new.branding.organisation) == (date(2025, 12, 31), "Ours")
    assert [lender.name for lender in new.lenders] == ["north"]
    assert set(contents(new.folder)) == {"edition.toml", "commentary/summary.md"}
    assert outputfloor("init", new.folder).returncode == 1


def test_an_edition_can_start_from_the_studys_panel(tmp_path, outputfloor):
    outputfloor("init", tmp_path, "--from", "study-2022")
    edition = load_edition(tmp_path)
    assert len(edition.lenders) == 28
    assert sum(len(lender.asset_classes) for lender in edition.lenders) == 49
    assert (edition.pools_file, edition.reference_date) == (None, None)


def test_another_banks_report_under_a_wrong_lender_replaces_nothing_and_is_pointed_out(edition, tmp_path):
    own, other = (SHIPPED_EDITIONS / f"sample/documents/{bank}-2024-12-31.pdf" for bank in ("fabelbank", "ficticio"))
    assert not run("add", edition, own, "--lender", "Fabelbank").stderr
    assert 'Its text names "Banco Ficticio' in run("add", edition, other, "--lender", "Fabelbank").stderr
    assert len(load_edition(edition).documents) == 2
    assert 'Its text names "Banco Ficticio' in run("lenders", edition).stdout
    warnings = notes(snapshot_of(edition, tmp_path / "out").panel, "warning")
    assert "The documents taken for Fabelbank name different banks" in warnings[0]


def test_a_lender_that_is_put_right_leaves_no_ghost_on_the_panel(edition, tmp_path):
    file = write_document(tmp_path / "CODIS.csv", table())
    assert 'so "CODIS" is from the file\'s name' in run("add", edition, file).stderr
    assert "CODIS had no other document, and leaves the panel" in run("add", edition, file, "--lender", "Nort").stderr
    with (edition / "edition.toml").open("a") as settings:
        settings.write('country = "DE"\n')
    run("add", edition, file, "--lender", "North")
    assert [lender.name for lender in load_edition(edition).lenders] == ["Nort", "North"]


def test_a_reissue_says_that_the_old_reports_corrections_no_longer_hold(edition, tmp_path):
    run("add", edition, write_document(tmp_path / "north.csv", table()))
    (edition / "corrections.csv").write_text("north.csv,1,accept,,,1000,,Checked\n")
    done = run("add", edition, write_document(tmp_path / "new.csv", table(scale=2)), "--lender", "north")
    assert "corrections.csv has lines for north.csv" in done.stderr


def test_unreadable_corrections_stop_a_reissue_before_anything_moves(edition, tmp_path):
    run("add", edition, write_document(tmp_path / "north.csv", table()))
    (edition / "corrections.csv").write_bytes("Сбербанк".encode("cp1251"))
    before = contents(edition)
    done = run("add", edition, write_document(tmp_path / "new.csv", table(scale=2)), "--lender", "north")
    assert "corrections.csv, line 1: is in an unknown or mixed encoding" in done.stderr
    assert contents(edition) == before
