import shutil
from datetime import date

import pytest

from outputfloor.edition import load_edition
from outputfloor.edition.published_pools import read_published_pools
from outputfloor.errors import InputError

SETTINGS = """
title = "Étude"
reference_date = 2024-12-31

[[lenders]]
name = "Société Boréale"
country = "fr"

[[lenders]]
name = "South"
documents = ["download (3).pdf"]
"""


def folder_with(tmp_path, files):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path


def test_a_bare_folder_is_an_edition_and_every_other_file_is_accounted_for(tmp_path):
    files = {"north-2024.PDF": "a", "documents/North-2023.pdf": "b", "north-2024 (1).PDF": "a", "notes.txt": "c"}
    edition = load_edition(folder_with(tmp_path, files | {".DS_Store": "d", "~$book.xlsx": "e", "old/x.pdf": "f"}))
    assert [(each.name, each.lender) for each in edition.documents] == [
        ("documents/North-2023.pdf", "north"),
        ("north-2024.PDF", "north"),
    ]
    assert [name for name, _ in edition.unused_files] == ["north-2024 (1).PDF", "notes.txt"]
    assert edition.unused_files[0].reason == "is a copy of north-2024.PDF"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_settings_name_the_lenders_however_the_file_was_saved(tmp_path, encoding):
    settings = SETTINGS.replace("\n", "\r\n").encode(encoding)
    files = {"edition.toml": settings, "societe-boreale-2024.pdf": "a", "documents/download (3).pdf": "b"}
    edition = load_edition(folder_with(tmp_path, files))
    assert (edition.title, edition.reference_date, edition.lenders[0].country) == ("Étude", date(2024, 12, 31), "FR")
    assert [document.lender for document in edition.documents] == ["South", "Société Boréale"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('titel = "x"', "unknown key 'titel'. Did you mean 'title'?"),
        ('[[lenders]]\nname = "a"\ntitle = "x"', "unknown key 'title' in this table. Move it to the top"),
        ('reference_date = "31/12/2024"', "'31/12/2024' is not a date. Write it as 2024-12-31"),
        ("scenarios = []", "scenarios: needs at least 1 entry"),
        ('scenarios = [" "]', r"scenarios\[1\]: [^\n]*$"),
        ("title = ", "not valid TOML"),
        ("format = 2", "format: this release reads format 1, not 2"),
        ("reference_date = 2024", "reference_date: 2024 is not a date"),
        (
            '[[lenders]]\nname = "a"\nasset_classes = ["smes"]',
            r"lenders\[1\].asset_classes\[1\]: .* Did you mean 'sme'",
        ),
        ('[[lenders]]\nname = "a"\n[[lenders]]\nname = "A"', "lists A twice"),
        ('[[lenders]]\nname = "average"', "names the average over lenders"),
        ('[branding]\nlogo = "../secret.svg"', "branding.logo: .* is outside the edition"),
        ('[branding]\nprimary_colour = "red;}"', "is not a colour"),
        ('[[lenders]]\nname = "a"\ncountry = "France"', "'France' is not an ISO code such as FR"),
        ("[exchange_rates]\nGBP = 1.2", "needs reporting_currency"),
        ('[[overrides]]\nlender = "nort"\nasset_class = "sme"\nn = 9\nreason = "r"', "Did you mean 'north'"),
        ('[[overrides]]\nlender = "north"\nasset_class = "sme"\nn = 9', r"overrides\[1\].reason: is missing"),
        ('[[overrides]]\nlender = "north"\nasset_class = "sme"\nsa_risk_weight = 85\nreason = "r"', "not 85"),
    ],
)
def test_a_fault_in_the_settings_is_named(tmp_path, settings, message):
    with pytest.raises(InputError, match=f"edition.toml.*{message}"):
        load_edition(folder_with(tmp_path, {"edition.toml": settings, "north.pdf": "a"}))


def test_a_wrong_name_gets_the_nearest_shipped_edition():
    with pytest.raises(InputError, match="Did you mean 'study-2022'"):
        load_edition("study2022")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",0.394,", ",39.4,", "line 2, column lgd: 39.4 is out of range"),
        ("HSBC,top", "HSBC,all", "line 4: repeats the portfolio and view of line 2"),
        ("HSBC,top", "HSBC,", "line 4, column view: is empty"),
        ("HSBC,top", "HSBC,tops", "line 4, column view: .*Did you mean 'top'"),
    ],
)
def test_a_fault_in_published_pools_is_named(tmp_path, old, new, message):
    shutil.copytree(load_edition("study-2022").folder, tmp_path, dirs_exist_ok=True)
    pools = tmp_path / "pools.csv"
    pools.write_text(pools.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError, match=f"pools.csv, {message}"):
        read_published_pools(load_edition(tmp_path))
