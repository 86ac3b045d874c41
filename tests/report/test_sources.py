from dataclasses import replace

import pandas as pd
import pytest

from outputfloor.edition.model import Edition
from outputfloor.extract.model import Finding
from outputfloor.report import Study
from outputfloor.scenarios import load_scenario
from outputfloor.study import run_study
from support.panels import BOOK, DOUBT, panel_of, table
from support.reports import chapters_html, said


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edition")
    documents = {
        "north-2024.pdf": [
            table(findings=[Finding("density", "warning", "The density is off.")]),
            table(exposure_class="sovereign", findings=[Finding("density", "warning", "Of no concern.")]),
        ],
        "south-2024.pdf": [table(BOOK, name, findings=[DOUBT]) for name in ("residential", "revolving")],
    }
    panel = panel_of(folder, documents)
    panel = replace(panel, documents=panel.documents.assign(source_url=["https://north.example/p3", "javascript:x"]))
    return Study(Edition(folder, "Test"), panel, [run_study(panel.pools, panel.pool_bands, load_scenario("study"))])


def test_documents_findings_and_every_note_are_listed(study):
    text = said(study, "sources")
    assert "two documents. They hold four CR6 tables, and the study uses one table." in text
    assert "One table in use carries a warning. Two tables failed the checks and were set aside." in text
    assert "The density is off." in text
    assert f"south-2024.pdf 1–2 1 Failed {DOUBT.message}" in text
    assert "Of no concern." not in text
    assert "Warnings on tables that the study does not use are in Table" in text
    notes = study.panel.panel_notes["message"]
    assert len(notes)
    assert all(note in text for note in notes)


def test_only_a_web_address_becomes_a_link(study):
    html = chapters_html(study, "sources")
    assert 'href="https://north.example/p3"' in html
    assert "javascript:" not in html


def test_one_lenders_bands_are_worked_into_the_views(study):
    text = said(study, "method")
    assert "0.75% to under 2.5% 200 130 80% 1.50% 30.0% 65.0%" in text
    assert "Top part 800 250 80% 0.45% 37.5% 31.3%" in text  # (120 + 130) / 800
    assert "All exposures 1,000 450 100% 6.11% 36.0% 45.0%" in text


def test_a_correction_is_listed_with_its_reason(study):
    assert "No figure was corrected." in said(study, "sources")
    made = {"document": "north-2024.pdf", "table_number": 1, "action": "set", "band": "default", "column_name": "ead"}
    corrections = pd.DataFrame([made | {"expected": "5", "value": "50", "reason": "A misprint"}])
    text = said(Study(study.edition, replace(study.panel, corrections=corrections), study.results), "sources")
    assert "north-2024.pdf 1 Set default / ead 5 50 A misprint" in text
    assert "No figure was corrected." not in text
