import pytest

from outputfloor.refresh.changes import compare
from outputfloor.report.exhibits.changes import change_tables
from support.editions import snapshot_of, write_document
from support.panels import BOOK, table

# One performing band, so that the pool's risk weight is plain to see.
LIGHT, MIDDLE, HEAVY = ({"0.25-0.50": (1000, 0.004, 0.4, rwa)} for rwa in (300, 500, 800))


def edition(folder, books, year=2024, settings=""):
    for lender, book in books.items():
        write_document(folder / f"{lender}.csv", table(book, year=year, scale=1e6))
    (folder / "edition.toml").write_text(settings)
    return snapshot_of(folder, folder / "out")


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return edition(tmp_path_factory.mktemp("old"), {"north": LIGHT, "south": MIDDLE})


def headline(changes, metric):
    (row,) = changes.headlines.query("view == 'performing' and metric == @metric").to_dict("records")
    return [row[part] for part in ("change", "panel", "data", "rules")]


def test_a_build_does_not_differ_from_itself(old):
    changes = compare(old, old)
    assert (changes.moves, changes.cautions) == ([], [])
    assert not change_tables(changes)["rules"]
    assert not changes.headlines[["change", "panel", "data", "rules"]].any(axis=None)


def test_panel_data_and_rules_are_told_apart_and_add_up(old, tmp_path):
    override = '[[overrides]]\nlender = "east"\nasset_class = "corporate"\nsa_risk_weight = 0.95\nreason = "Known."'
    changes = compare(old, edition(tmp_path, {"North": MIDDLE, "east": HEAVY}, 2025, override))
    assert changes.membership == [("corporate", ["east"], ["south"], ["North"])]
    # The average goes from 40% to 65%. North, the one lender in both, rose by 20 points.
    assert headline(changes, "pool_rw_irb") == pytest.approx([0.25, 0.05, 0.20, 0])
    # The band weighs 75% for all; the override adds 20 points for one lender of two.
    assert headline(changes, "pool_rw_sa") == pytest.approx([0.10, 0, 0, 0.10])
    parts = changes.headlines[["panel", "data", "rules"]].sum(axis="columns")
    assert list(parts) == pytest.approx(list(changes.headlines["new"] - changes.headlines["old"]), abs=1e-8)
    # 50% of 75% already exceeds 30%; it takes 70% to exceed 50%.
    assert ("corporate", "North", "performing", "pool_switch_year", "year 1", "year 5") in changes.moves
    assert any("1.06 scalar" in caution for caution in changes.cautions)


def test_another_scenario_is_all_rules(old, tmp_path):
    changes = compare(old, edition(tmp_path, {"north": LIGHT, "south": MIDDLE}, settings='scenarios = "half-p"'))
    change, panel, data, rules = headline(changes, "sec_rw_sa")
    # SEC-SA's total is (1 + p) times the pool's 75%, and p goes from 1 to 0.5.
    assert (change, panel, data, rules) == pytest.approx((-0.375, 0, 0, -0.375), abs=1e-3)
    assert change_tables(changes)["rules"]


def test_a_portfolio_that_loses_its_pd_is_not_available_rather_than_failing(old, tmp_path):
    blank = {band: (ead, None, None, rwa) for band, (ead, _, _, rwa) in BOOK.items()}
    changes = compare(old, edition(tmp_path, {"north": LIGHT, "south": blank}))
    assert {move.new for move in changes.moves if move.lender == "south" and "srt" in move.metric} == {"not available"}
    assert headline(changes, "sec_rw_irb")[2:] == [0, 0]


def test_a_renamed_lender_neither_leaves_nor_joins(old, tmp_path):
    changes = compare(old, edition(tmp_path, {"North Bank plc": LIGHT, "south": HEAVY}))
    assert changes.membership == [("corporate", [], [], ["North Bank plc", "south"])]
    assert headline(changes, "pool_rw_irb") == pytest.approx([0.15, 0, 0.15, 0])
