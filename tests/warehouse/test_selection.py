from datetime import date

import pytest

from outputfloor.edition import load_edition
from outputfloor.edition.model import CarryForward, Lender, Override
from outputfloor.extract.corrections.apply import apply_corrections
from support.panels import BOOK, DOUBT, build_panel, notes, panel_of, pool, table


def two_reports(comparative=1):
    return {
        "north-2023.pdf": [table(year=2023), table(exposure_class="corporate_sme", year=2023)],
        "north-2024.pdf": [table(scale=2), table(year=2023, scale=comparative)],
    }


def test_a_lender_enters_with_its_latest_date(tmp_path):
    panel = panel_of(tmp_path, two_reports() | {"south-2023.pdf": [table(year=2023)]})
    assert (pool(panel)["reference_date"], pool(panel)["ead"]) == ("2024-12-31", 2000)
    assert notes(panel, "stale") == ["south enters with figures at 2023-12-31, earlier than the panel's 2024-12-31."]


def test_a_class_that_is_no_longer_printed_is_missing_and_not_filled(tmp_path):
    panel = panel_of(tmp_path, two_reports())
    assert set(panel.pools["asset_class"]) == {"corporate"}
    assert notes(panel, "missing") == ["north, SME loans: no table at 2024-12-31. It was last given at 2023-12-31."]


def test_a_class_can_be_carried_forward(tmp_path):
    carried = CarryForward("north", "sme", date(2023, 12, 31), "No longer printed.")
    panel = panel_of(tmp_path, two_reports(), carry_forward=(carried,))
    sme = pool(panel, asset_class="sme")
    assert (sme["carried_forward"], sme["reference_date"], sme["ead"]) == (True, "2023-12-31", 1000)
    assert notes(panel, "carried_forward") == ["north, SME loans: carried forward from 2023-12-31. No longer printed."]


def test_an_earlier_date_comes_from_its_own_report_and_a_restatement_is_flagged(tmp_path):
    panel = panel_of(tmp_path, two_reports(comparative=1.1), reference_date=date(2023, 12, 31), exact_date=True)
    assert pool(panel)["ead"] == 1000
    (restated,) = notes(panel, "restated")
    assert "north-2024.pdf restates the figures at 2023-12-31" in restated
    assert notes(panel_of(tmp_path, two_reports()), "restated") == []


@pytest.mark.parametrize(("exact_date", "lenders"), [(True, {"north"}), (False, {"north", "south"})])
def test_only_a_date_named_exactly_refuses_earlier_figures(tmp_path, exact_date, lenders):
    documents = two_reports() | {"south-2023.pdf": [table(year=2023)]}
    panel = panel_of(tmp_path, documents, reference_date=date(2024, 12, 31), exact_date=exact_date)
    assert set(panel.pools["lender"]) == lenders
    assert any("south" in note for note in notes(panel, "missing" if exact_date else "stale"))


@pytest.mark.parametrize("other", [table(year=2023), table(approach="firb"), table(scale=2)])
def test_nothing_stands_in_for_a_failed_table(tmp_path, other):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(findings=[DOUBT]), other]})
    assert panel.pools.empty
    assert "the reading of table 1 in north-2024.pdf is in doubt" in notes(panel, "left_out")[0]


def test_airb_is_preferred_with_a_warning_where_it_is_the_smaller_part(tmp_path):
    documents = {
        "north-2024.pdf": [table(), table(approach="firb", scale=3)],
        "south-2024.pdf": [table(approach="firb")],
    }
    panel = panel_of(tmp_path, documents)
    assert (pool(panel)["ead"], pool(panel, lender="south")["ead"]) == (1000, 1000)
    assert "cover 25% of the class's EAD" in notes(panel, "warning")[0]
    assert "F-IRB figures are used" in notes(panel, "warning")[1]
    assert pool(panel_of(tmp_path, documents, approach="all"))["ead"] == 4000


def test_an_empty_airb_table_does_not_hide_the_firb_one(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table({"0.00-0.15": (0, None, None, 0)}), table(approach="firb")]})
    assert pool(panel)["ead"] == 1000


def test_amounts_in_two_currencies_are_not_added(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(), table(currency="GBP")]})
    assert panel.pools.empty
    assert "differ in currency" in notes(panel, "left_out")[0]


def test_the_panel_says_who_lacks_a_document_or_a_class(tmp_path):
    lenders = Lender("north", "DE", ("residential", "sme")), Lender("south'; DROP TABLE pools; --")
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(), table(exposure_class="residential")]}, lenders=lenders)
    assert set(panel.pools["asset_class"]) == {"residential"}
    assert notes(panel, "missing") == [
        "south'; DROP TABLE pools; -- has no document.",
        "north, SME loans: no table at 2024-12-31.",
    ]


def test_an_override_reaches_its_pool_with_its_reason(tmp_path):
    override = Override("north", "corporate", "Its own CMS2.", sa_risk_weight=0.9, n=200)
    panel = panel_of(tmp_path, {"north-2024.pdf": [table()]}, overrides=(override,))
    assert (pool(panel, "top")["override_rw_sa"], pool(panel, "top")["override_n"]) == (0.9, 200)
    assert notes(panel, "override")[0].endswith("risk weight of 90.0% and an N of 200. Its own CMS2.")


def test_a_thousandfold_jump_is_flagged(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(scale=1e9), table(year=2023, scale=1e6)]})
    assert "EAD goes from EUR 1,000m to EUR 1,000,000m" in notes(panel, "jump")[0]


@pytest.mark.parametrize(("currency", "breaks"), [("EUR", 3), ("GBP", 0)])
def test_a_series_across_2025_breaks_in_the_eu_alone(tmp_path, currency, breaks):
    tables = [table(BOOK, year=year, currency=currency) for year in (2025, 2024)]
    found = notes(panel_of(tmp_path, {"north-2025.pdf": tables}), "break")
    assert len(found) == breaks
    assert all("earlier figures of north are not comparable" in note for note in found)


def test_the_two_slips_in_the_published_portfolios_are_flagged(tmp_path):
    edition = load_edition("study-2022")
    panel = build_panel(tmp_path, edition, {}, apply_corrections(edition.corrections_file, {}))
    assert len(panel.pools) == 49 * 3
    assert panel.panel_notes[["lender", "asset_class"]].to_numpy().tolist() == [
        ["Santander UK", "residential"],
        ["Intesa Sanpaolo", "retail_other"],
    ]


def test_corrections_reach_the_pool_and_are_recorded(tmp_path):
    (tmp_path / "corrections.csv").write_text(
        "document,table,action,band,column,expected,value,reason\n"
        "north-2024.pdf,1,set,default,lgd,0.6,0.8,Misprint\n"
        "north-2024.pdf,2,exclude,,,2000,,A subsidiary\n"
    )
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(), table(scale=2, findings=[DOUBT])]})
    assert (pool(panel)["ead"], pool(panel)["lgd"]) == pytest.approx((1000, 0.37))
    assert list(panel.corrections["reason"]) == ["Misprint", "A subsidiary"]


def test_a_lender_that_does_not_enter_is_not_called_stale(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table()], "south-2023.pdf": [table(year=2023, findings=[DOUBT])]})
    assert (notes(panel, "stale"), len(notes(panel, "left_out"))) == ([], 1)


def test_a_table_of_an_unknown_class_is_left_out_under_the_banks_own_name(tmp_path):
    unknown = table(exposure_class="other")
    unknown.class_label = "Ship finance"
    assert notes(panel_of(tmp_path, {"north-2024.pdf": [table(), unknown]}), "left_out") == [
        "north-2024.pdf, table 2: not used, as the class or date is unknown. The bank prints “Ship finance”."
    ]


def test_wholesale_tables_that_name_no_approach_get_a_warning_and_retail_ones_none(tmp_path):
    tables = [
        table(approach=None),
        table(exposure_class="residential", approach=None, scale=2, bands=dict([*BOOK.items()][:2])),
    ]
    assert notes(panel_of(tmp_path, {"north-2024.pdf": tables}), "warning") == [
        "north, corporate loans: its tables name no approach, so these may be F-IRB figures."
    ]


def test_a_class_that_the_edition_does_not_want_is_left_out_by_name(tmp_path):
    tables = [table(exposure_class=name) for name in ("corporate", "corporate_sme", "residential")]
    panel = panel_of(tmp_path, {"north-2024.pdf": tables}, lenders=(Lender("north", asset_classes=("corporate",)),))
    assert notes(panel, "left_out") == [
        "north also gives SME loans and residential mortgages, which its asset_classes in edition.toml leave out."
    ]
