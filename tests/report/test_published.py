"""What the report of study-2022 prints, against what the 2022 study printed."""

import csv
import re
from html import unescape

import pytest

from outputfloor.edition import load_edition
from outputfloor.report import Study
from outputfloor.scenarios import load_scenario
from outputfloor.study import run_study
from support.editions import snapshot_of
from support.reports import FINDINGS, chapters_html, said, text_of


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    panel = snapshot_of("study-2022", tmp_path_factory.mktemp("study-2022")).panel
    return Study(load_edition("study-2022"), panel, [run_study(panel.pools, panel.pool_bands, load_scenario("study"))])


@pytest.fixture(scope="module")
def html(study):
    return chapters_html(study, *FINDINGS)


def test_every_published_average_is_printed_within_its_tolerance(study, html):
    printed = {}
    for figure, text in re.findall(r'data-figure="([^"]+)"[^>]*>([^<]+)<', html):
        printed.setdefault(unescape(figure), set()).add(text)
    rows = list(csv.DictReader(study.edition.published_file.read_text("utf-8").splitlines()))
    assert len(rows) == 168
    for row in rows:
        for text in printed[f"{row['asset_class']}/Average/{row['view']}/{row['metric']}"]:
            unit, last_digit = (0.01, 0.001) if text.endswith("%") else (1, 0.01)
            value = float(text.rstrip("%×").replace("−", "-")) * unit
            assert value == pytest.approx(float(row["value"]), abs=float(row["tolerance"]) + last_digit / 2), row


def test_the_findings_are_the_papers(html):
    text = text_of(html)
    assert "less attractive to securitise corporate loans and SME loans:" in text
    assert "favours securitising residential mortgages and other retail loans," in text
    for pool, tranches in ((19, 43), (14, 26), (127, 80), (39, 2)):  # Its section 5.
        assert (
            f"For non-STC deals the capital on the pool rises by {pool}%, and that on its tranches by {tranches}%."
            in text
        )
    assert "Other retail, non-STC 8 7 5 5" in text


def test_the_worked_example_is_the_papers_appendix_9(study):
    text = said(study, "formulas")
    assert "Medium seniority 7.00% 12.84% 675% 3.154 52.6% Senior 12.84% 100.00% 15% 1.046 17.4%" in text


def test_the_reconciliation_counts_and_qualifies_the_agreement(study):
    text = said(study, "reconciliation")
    assert "All 168 published averages are reproduced" in text
    assert "Agreement on the pools' weights therefore proves nothing." in text


def test_the_reconciliation_can_fail(study):
    changed = load_scenario("study").with_values({"sec_sa.p": 0.8})
    other = Study(study.edition, study.panel, [run_study(study.panel.pools, study.panel.pool_bands, changed)])
    assert re.search(r"1\d\d of the 168 published averages are reproduced", said(other, "reconciliation"))
