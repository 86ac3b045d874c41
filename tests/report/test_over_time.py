"""The chapters on the trend and on what has changed compare only what can be compared."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from outputfloor.edition.model import Edition, Lender
from outputfloor.refresh.changes import compare
from outputfloor.refresh.snapshot import Snapshot
from outputfloor.report import Study
from outputfloor.scenarios import load_scenario
from outputfloor.study import run_study
from outputfloor.typesetting.charts import Track
from support.panels import BOOK, panel_of, table
from support.reports import portfolio, prose, said, study_of

# The performing bands of BOOK have an EAD of 950 and RWA of 430: a risk weight of 45.3%. These have 525: 55.3%.
RISKIER = BOOK | {"0.00-0.15": (600, 0.001, 0.40, 215)}


@pytest.fixture
def study_from(tmp_path):
    def build(documents, **settings):
        panel = panel_of(tmp_path, documents, **settings)
        results = run_study(panel.pools, panel.pool_bands, load_scenario("study"))
        return Study(Edition(Path("no-such-edition"), "Test"), panel, [results])

    return build


def since(old, new):
    def snapshot(study):
        (results,) = study.results
        return Snapshot("Test", False, study.panel, results.scenario, results.portfolios, results.averages)

    return replace(new, changes=compare(snapshot(old), snapshot(new)))


def test_rises_falls_and_still_portfolios_add_up(study_from):
    study = study_from(
        {
            "up-2024.pdf": [table(year=2022), table(RISKIER)],
            "down-2024.pdf": [table(RISKIER, year=2023), table()],
            "still-2024.pdf": [table(year=2023), table()],
        }
    )
    text = said(study, "trend")
    assert "rose in one of the three portfolios, and fell in one portfolio; it did not move in one portfolio." in text
    assert "The periods differ" in text
    assert "55.3% +10.0 pp" in text
    assert "break" not in prose(study, "trend")


@pytest.mark.parametrize(
    ("later", "reason"),
    [
        ({"approach": "firb"}, "31 December 2024, the tables used change from A-IRB to F-IRB."),
        ({"scale": 25}, "31 December 2024, the figures move so far that they may not describe the same loans"),
        ({"year": 2025}, "CR6 has no corporate SME class"),
    ],
)
def test_no_change_is_given_across_a_break(study_from, later, reason):
    text = said(study_from({"north-2025.pdf": [table(year=2023), table(RISKIER, **later)]}), "trend")
    assert "The series of one portfolio breaks, so no change is given for it." in text
    assert reason in text
    assert "10.0 pp" not in text


@pytest.mark.parametrize("apart_in", [2023, 2024])
def test_corporates_do_not_compare_with_a_date_at_which_they_held_the_smes(study_from, apart_in):
    tables = [table(year=2023), table(RISKIER), table(exposure_class="corporate_sme", year=apart_in)]
    text = said(study_from({"north-2024.pdf": tables}), "trend")
    assert "only one of the two dates has SME loans apart from the other corporates." in text
    assert "10.0 pp" not in text


def test_a_change_of_rule_that_no_series_crosses_is_no_break(study_from):
    documents = {"north-2024.pdf": [table(year=2023), table()], "south-2025.pdf": [table(year=2025)]}
    assert "Where the series break" not in said(study_from(documents), "trend")


def test_a_line_knows_where_years_are_missing():
    points = [(date(year, 12, 31), 0.5) for year in (2016, 2017, 2022, 2023)]
    assert Track("North", 0, [points]).gaps == [(points[1], points[2])]


def test_the_method_and_the_chapter_say_what_a_lenders_tables_cover(study_from):
    study = study_from({"north-2024.pdf": [table(approach="firb")]})
    assert "for the one lender with no such table, they may include them" in prose(study, "method")
    assert "only the advanced ones are used" in prose(study, "method")
    assert "The figures of north carry a warning" in prose(study, "asset_classes")


def test_a_finding_that_turns_leads_the_comparison():
    old = study_of(portfolio(rw=0.5))
    text = said(since(old, study_of(portfolio(rw=1.3))), "changes")
    assert text.startswith("The finding on whether the floor works for or against securitising has changed for SME")
    assert "SME, STC 23%" in text  # 72.5% x 85% / 50%
    assert "0% 0% unaffected" in text
    same = prose(since(old, old), "changes")
    assert same.startswith("The floor works in the same direction as before")
    assert "No switch year or SRT verdict moved." in same
    assert "Both editions use the same rule values." in same


def test_switch_years_under_two_schedules_show_their_floors():
    text = said(since(study_of(portfolio(), scenario="uk"), study_of(portfolio())), "changes")
    assert "Pool's switch year 2027 (60%) year 3 (60%)" in text  # 55% x 85% < 50% < 60% x 85%
    assert "The two schedules differ" in text
    assert "loan splitting (secondary) flat (assumption)" in text
    assert "135%" not in text  # The weight of unrated corporates, of which neither scenario has any.


def test_a_value_that_comes_into_use_is_among_the_changes_of_rule():
    text = said(since(study_of(portfolio()), study_of(portfolio(), scenario="eu-crr3")), "changes")
    assert "The lower p not used 0.5 (secondary)" in text


def test_older_lenders_share_one_caution_and_a_new_approach_gets_its_own(study_from):
    lagging = {f"{name}-2023.pdf": [table(year=2023)] for name in ("east", "west")}
    old = study_from(lagging | {"north-2023.pdf": [table(year=2023)]})
    text = prose(since(old, study_from(lagging | {"north-2024.pdf": [table(approach="firb")]})), "changes")
    assert "Older than the later edition's reference date: east and west at 31 December 2023." in text
    assert "enters with figures" not in text
    assert "north, corporate loans: the tables used change from A-IRB to F-IRB." in text
    assert "dated from 31 December 2023 to 31 December 2024" in text


def test_the_report_owns_up_to_an_unstated_approach_and_to_a_sliver_of_a_class(study_from):
    documents = {"north-2024.pdf": [table(approach=None)], "south-2024.pdf": [table(), table(approach="firb", scale=9)]}
    study = study_from(documents)
    assert "One corporate or SME portfolio may be under the foundation approach" in prose(study, "method")
    assert "One portfolio covers under half of the lender's class" in prose(study, "summary")
    assert "The main case is The 2022 study's rules" in prose(study, "summary")


def test_corporates_are_not_said_to_include_smes_that_the_edition_only_left_out(study_from):
    documents = {"north-2024.pdf": [table(), table(exposure_class="corporate_sme")]}
    study = study_from(documents, lenders=(Lender("north", asset_classes=("corporate",)),))
    assert "Corporate loans exclude SMEs. " in prose(study, "method")
