"""The chapters on scenarios, break-even, sensitivity and rule values say what the data show."""

import re
from dataclasses import replace

import pytest

from outputfloor.scenarios import load_scenario
from outputfloor.study import run_study
from support.reports import portfolio, prose, said, study_of

CHAPTERS = ("scenario_comparison", "break_even", "sensitivity", "rule_values")
SME = portfolio("sme", top_rw=0.4, pd=0.01)
MORTGAGES = portfolio("residential", rw=0.1, pd=0.005, lgd=0.15)


def compared(study, *names):
    others = [run_study(study.panel.pools, study.panel.pool_bands, load_scenario(name)) for name in names]
    return replace(study, results=[*study.results, *others])


def test_one_scenario_has_nothing_to_compare():
    assert said(study_of(SME), "scenario_comparison") == ""


def test_the_comparison_names_the_scenario_that_gains():
    text = said(compared(study_of(SME), "uk", "srt-irb-only", "us-ssfa", "scaling-factor"), "scenario_comparison")
    assert "In the main case, neither deal transfers significant risk" in text
    assert re.search(r"Under srt-irb-only \(proposed\)[^.]*, two more do", text)
    assert "Proposed, not law: srt-irb-only and scaling-factor." in text
    assert "unverified: us-ssfa." in text
    assert "lowest under scaling-factor (proposed), at 1.30× against the main case's 2.00×" in text
    assert "2027 2028 2029 2030" in text


def test_the_comparison_says_when_nothing_gains():
    text = prose(compared(study_of(SME), "switzerland"), "scenario_comparison")
    assert "No other scenario raises that number." in text
    assert "no scenario lowers SEC-SA's multiplier" in text
    assert "Proposed" not in text


def test_a_scenario_that_needs_bands_is_not_counted_as_a_failure():
    text = said(compared(study_of(SME, portfolio("corporate")), "eu-crr3"), "scenario_comparison")
    assert "not available for corporate loans" in text
    assert "that can be compared" in text
    assert "needs PD bands" in text


def test_a_gain_that_ends_with_a_relief_says_so():
    study = compared(study_of(portfolio(rw=0.62, pd=0.01, lgd=0.3)), "eu-crr3")
    passes = study.results[1].by_year.query("lender == 'Average'").groupby("calendar_year")["srt_passes"].sum()
    assert (passes[2030], passes[2033]) == (2, 0)
    text = prose(study, "scenario_comparison")
    assert "two more do. That is in 2030; by 2033, as transitional relief ends, neither deal does." in text
    assert "By 2033, as transitional relief ends, the floor works against securitising SME loans." in text


def test_no_chart_of_risk_transfer_is_drawn_where_every_bar_would_be_zero():
    text = said(compared(study_of(SME, MORTGAGES), "srt-irb-only"), "scenario_comparison")
    assert "Risk transfer and capital relief on SME loans" in text
    assert "Risk transfer and capital relief on residential" not in text
    assert "They free no capital in any scenario." in text


def test_break_even_follows_the_data():
    study = study_of(SME, MORTGAGES)
    multipliers = study.results[0].averages.query("asset_class == 'sme' and view != 'all'").multiplier_irb
    non_stc, stc = (int(100 * (multiplier - 1)) / 100 for multiplier in multipliers)
    text = prose(study, "break_even")
    assert "For SME loans, SEC-SA is calibrated above" in text
    assert f"a p of {non_stc:.2f} in non-STC deals (now 1.00) and {stc:.2f} in STC deals (now 0.50), or" in text
    assert "For residential mortgages it is already at or below" in text
    assert "For residential mortgages, every lender fails under IRB" in text
    assert "For SME loans, SEC-SA is already calibrated" in prose(
        study_of(SME, scenario="scaling-factor"), "break_even"
    )


def test_sensitivity_says_what_survives_and_what_could_not_be_tried():
    text = said(study_of(portfolio("corporate"), MORTGAGES), "sensitivity")
    assert "Their effect there is unknown, not nil. Corporate mapping: method 2; Top part's PD limit: 0.75%" in text
    assert (
        "significant risk. Yes in every case for residential mortgages. It depends on the assumptions for corp" in text
    )
    assert "Yes, but turns on: SRT test" in text


def test_rule_values_carry_their_labels():
    text = said(compared(study_of(SME), "eu-2025-proposal"), "rule_values")
    assert "The supervisory parameter p 1 CRR Art. 261 and 262 Verified" in text
    assert "Senior tranches' own p 0.6 European Commission, COM(2025) 825 Proposed, unverified" in text
    assert "unverified." in prose(study_of(SME, scenario="us-ssfa"), "rule_values")


@pytest.mark.parametrize("scenario", ["eu-2025-proposal", "pcma", "srt-irb-only", "additive-floor"])
def test_awkward_panels_read_cleanly(scenario):
    study = study_of(portfolio("corporate"), SME, portfolio("sme", "No PD", pd=None), scenario=scenario)
    text = prose(compared(study, "study"), *CHAPTERS)
    assert "SEC-SA is" in text
    assert not re.search(r"\b(nan|None(?! of)|for \.|of not available)|\s[,.;]|\.\.", text)


def test_without_pd_there_is_no_break_even_and_no_sensitivity():
    assert said(study_of(portfolio(pd=None)), "break_even", "sensitivity") == ""
