from pathlib import Path

import pytest

from outputfloor.edition.identity import doubts, keep_lenders_apart, proposed_lenders
from outputfloor.edition.model import Document, Edition, Lender
from outputfloor.edition.names import lender_from_file_name, same_lender
from outputfloor.edition.summary import Summary


@pytest.mark.parametrize(
    ("name", "lender"),
    [
        ("north-2021-12-31.pdf", "north"),
        ("documents/north-holdings-2020-12-31.PDF", "north-holdings"),
        ("North_20211231.xlsx", "North"),
        ("Crédit du Nord 31.12.2024.pdf", "Crédit du Nord"),
        ("Cre\u0301dit du Nord Q4 2024.pdf", "Crédit du Nord"),
        ("north 2024.pdf", "north"),
        ("bank-07-2024-12-31.pdf", "bank-07"),
        ("bank12.pdf", "bank12"),
        ("Pillar 3 Report (1).PDF", "Pillar 3 Report (1)"),
        ("pillar3-2024-12-31.pdf", "pillar3-2024-12-31"),
        ("2024-12-31.pdf", "2024-12-31"),
    ],
)
def test_the_lender_is_the_file_name_less_a_trailing_date(name, lender):
    assert lender_from_file_name(name) == lender


@pytest.mark.parametrize(
    ("name", "other", "same"),
    [
        ("Société Boréale", "societe-boreale", True),
        ("Banca Nord S.p.A.", "Gruppo Banca Nord", True),
        ("North Pillar 3 2024", "North plc", True),
        ("North", "North UK", False),
        ("Bank 1", "Bank 2", False),
        ("Pillar 3", "Report", False),
    ],
)
def test_spellings_of_one_lender(name, other, same):
    assert same_lender(name, other) == same


def read(files, lenders=()):
    """`files` maps a name to its publisher and currency."""
    documents = tuple(Document(name, Path(name), name, lender_from_file_name(name)) for name in files)
    summaries = {name: Summary(1, publisher=publisher, currencies=(code,)) for name, (publisher, code) in files.items()}
    return Edition(Path(), "", documents=documents, lenders=tuple(map(Lender, lenders))), summaries


@pytest.mark.parametrize(
    ("name", "currency", "lenders"), [("results", "EUR", 2), ("north", "GBP", 2), ("north", "EUR", 1)]
)
def test_two_banks_under_one_file_name_stay_apart_unless_it_may_be_a_renaming(name, currency, lenders):
    edition, summaries = read({f"{name}-2023.pdf": ("South AG", currency), f"{name}-2024.pdf": ("North plc", "EUR")})
    edition = keep_lenders_apart(edition, summaries)
    assert len({document.lender for document in edition.documents}) == lenders
    assert len(doubts(edition, summaries)) == 2 - lenders


@pytest.mark.parametrize(
    ("stem", "publishers", "lenders"),
    [
        ("Pillar 3", ("North plc", "North Group"), 1),
        ("Pillar 3", ("North plc", "North UK plc"), 2),
        ("Pillar 3", ("North plc", None), 2),
        ("Pillar 3", (None, None), 2),
        ("north", ("North plc", None), 1),
        ("results", ("529900T8BM49AURSDO55", "5493001KJTIIGC8Y1R12"), 2),
    ],
)
def test_a_shared_file_name_makes_one_lender_only_on_evidence(stem, publishers, lenders):
    edition, summaries = read({f"{stem}.pdf": (publishers[0], "EUR"), f"{stem}.xlsx": (publishers[1], "EUR")})
    assert len({document.lender for document in keep_lenders_apart(edition, summaries).documents}) == lenders


def test_one_bank_under_two_file_names_is_reported_and_proposed_as_one():
    edition, summaries = read({"Report (1).pdf": ("North plc", "GBP"), "Report (2).pdf": ("North Group plc", "GBP")})
    assert "North plc seems to enter 2 times" in doubts(edition, summaries)[0]
    assert set(proposed_lenders(edition, summaries).values()) == {"North plc"}


def test_a_subsidiary_is_not_proposed_as_its_parent():
    files = {
        "a.pdf": ("North Consumer Finance", "EUR"),
        "b.pdf": ("Banco North", "EUR"),
        "c.pdf": ("North UK plc", "GBP"),
    }
    assert proposed_lenders(*read(files, ["North", "North UK"])) == {
        "a.pdf": "North Consumer Finance",
        "b.pdf": "North",
        "c.pdf": "North UK",
    }


def test_a_group_and_its_subsidiary_are_pointed_out():
    files = {"north.pdf": ("North Group", "GBP"), "north-holdings.pdf": ("NH Group", "GBP"), "south.pdf": ("S", "GBP")}
    assert doubts(*read(files)) == [
        "north and north-holdings may be one group. Each counts as a lender in the averages."
    ]
