import shlex
import shutil

from outputfloor.edition import load_edition
from support.editions import Listener, snapshot_of, write_document
from support.panels import table


def test_downloads_are_built_apart_and_one_printed_command_names_them(tmp_path, outputfloor):
    downloads, sample = tmp_path / "my downloads", load_edition("sample").documents[:2]
    write_document(downloads / "download (3).csv", table())
    for number, document in enumerate(sample, start=1):
        shutil.copyfile(document.path, downloads / f"Pillar 3 Report ({number}).PDF")
    progress = Listener()
    unnamed = snapshot_of(downloads, tmp_path / "out", progress)
    assert set(unnamed.portfolios["lender"]) == {"Pillar 3 Report (1)", "Pillar 3 Report (2)", "download (3)"}

    _, *arguments = shlex.split(progress.messages[-1].partition("build again: ")[2])
    assert "Name it in edition.toml" in outputfloor(*arguments).stdout
    named = load_edition(downloads).documents
    assert [document.lender for document in named] == [sample[0].lender, sample[1].lender, "download (3)"]
    assert all(document.assigned for document in named)
