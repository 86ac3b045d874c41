"""The text follows the data. Weights are chosen so that the expected rise or year can be worked out on paper."""

import re
from math import nan

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from outputfloor.report import findings
from outputfloor.scenarios import shipped_scenarios
from support.reports import FINDINGS, chapters_html, portfolio, prose, said, study_of

# SEC-SA doubles a non-STC pool's capital and adds half to an STC one's. The floor works against securitising where
# SEC-IRBA multiplies it by less than that, and for it where by more. A p of 0.3 or 2 settles which.
LOW_P = {"sec_irba.p_cap": 0.3, "sec_irba.p_cap_stc": 0.3}
HIGH_P = {"sec_irba.p_floor": 2, "sec_irba.p_floor_stc": 2}
SAFE = {"pd": 0.002, "lgd": 0.2}


def test_the_usual_panel_finds_against_corporates_and_for_mortgages():
    text = prose(study_of(portfolio("corporate", rw=0.4, **SAFE), portfolio("residential", rw=0.1, **SAFE)), "summary")
    assert "less attractive to securitise corporate loans:" in text
    assert "It favours securitising residential mortgages," in text


def test_where_mortgages_lose_and_corporates_gain_the_report_says_that():
    costly_wholesale = {f"p_formula.granular_{rank}": [2, 0, 0, 0, 0] for rank in ("senior", "non_senior")}
    cheap_retail = {f"p_formula.retail_{rank}": [0.3, 0, 0, 0, 0] for rank in ("senior", "non_senior")}
    panel = portfolio("corporate", rw=0.4, **SAFE), portfolio("residential", rw=0.2, **SAFE)
    study = study_of(*panel, rules=costly_wholesale | cheap_retail)
    for chapter in ("summary", "capital", "conclusions"):
        text = prose(study, chapter)
        assert "less attractive to securitise residential mortgages:" in text
        assert "It favours securitising corporate loans," in text


def test_a_favoured_deal_that_transfers_no_risk_is_said_to_free_nothing():
    # A floor of 15% or 10% on the senior tranche is more than half of a 10% pool's RWA.
    caveat = "But no deal modelled on residential mortgages then transfers significant risk"
    assert caveat in prose(study_of(portfolio("residential", rw=0.1, **SAFE)), "summary")
    text = prose(study_of(portfolio("retail_other", rw=0.52, pd=0.03, lgd=0.6), rules=HIGH_P), "summary")
    assert "favours securitising other retail loans" in text
    assert "But no deal" not in text


def test_a_count_of_passes_that_turns_on_the_test_says_so():
    lender = portfolio("corporate", rw=0.5, pd=0.005, lgd=0.4, given_rw_sa=0.7)
    other = study_of(lender, rules={"srt.test": "principle_based"})
    assert "They still pass when the test is repeated" in prose(other, "summary")
    assert "under a simpler one, on shares of RWA, no deals would pass under both." in prose(other, "summary")
    for chapter in ("summary", "srt"):
        assert "with an unverified allocation of losses, two deals would pass under both." in prose(
            study_of(lender), chapter
        )
    assert "turns on the test" not in prose(study_of(portfolio(rw=1.2)), "summary")


def test_a_class_whose_deals_disagree_is_split():
    rules = {"sec_irba.p_cap": 0.3, "sec_irba.p_floor_stc": 2}
    text = prose(study_of(portfolio(**SAFE), rules=rules), "summary")
    assert "less attractive to securitise non-STC pools of SME loans:" in text
    assert "favours securitising STC pools of SME loans" in text


@pytest.mark.parametrize(
    ("weight", "timing", "rise"),
    [
        (0.40, "binds from year 1 for SME loans", "pool rises by 54%"),  # 72.5% x 85% / 40%
        (0.50, "binds from year 3 for SME loans", "pool rises by 23%"),  # 55% x 85% < 50% < 60% x 85%
        (0.615, "binds from year 6 for SME loans", "pool rises by less than 1%"),
        (0.62, "never binds for SME loans", "pool does not rise"),
    ],
)
def test_the_switch_year_and_the_rise(weight, timing, rise):
    text = prose(study_of(portfolio(rw=weight, **SAFE), rules=LOW_P), "summary", "asset_classes")
    assert timing in text
    assert rise in text


def test_a_floor_that_never_binds():
    study = study_of(portfolio(rw=1.2), portfolio(lender="Other", rw=1.3))
    text = said(study)
    assert "the floor does not bind, on average, on SME loans, whether held or securitised" in text
    assert "binds on neither performing pool" in text
    assert "less attractive" not in text
    assert "favours" not in text
    assert study.figures().cell("sme", "Average", "top", "pool_switch_year").plain == "never"


def test_one_lender_reads_in_the_singular():
    text = prose(study_of(portfolio()))
    assert "one loan portfolio of one lender, both as" in text
    assert "Both deals modelled pass the test of risk transfer under IRB. Both fail" in text
    assert "The performing pool has an IRB risk weight of 50.0%." in text
    assert not re.search(r"\b(1|one) (lenders|deals|portfolios)\b|across lenders\)", text)


def test_risk_transfer_counts_follow_the_verdicts():
    # A 15% or 10% floor on most of the pool is more than half of a 12% pool's RWA, and far less than half of 120%.
    study = study_of(portfolio(rw=0.12), portfolio(lender="B", rw=0.5), portfolio(lender="C", rw=1.2))
    text = prose(study, "srt")
    assert "Four of the six deals modelled pass the test of risk transfer under IRB. Of those, 2 fail" in text
    assert "which leaves 2." in text


def test_no_increase_is_given_where_no_deal_transfers_risk():
    study = study_of(portfolio("residential", rw=0.1, **SAFE))
    text = said(study, "summary", "srt")
    assert "For residential mortgages, no lender passes even under IRB" in text
    assert "times as much of the pool" not in text
    assert not re.search(r"\+\d+%", text)


def test_missing_pd_is_not_available_and_never_zero():
    text = said(study_of(portfolio("residential", rw=0.2, pd=nan, lgd=nan)))
    assert "For residential mortgages the comparison is not available." in text
    assert "No deal could be tested for risk transfer." in text
    assert "Bank: PD or LGD is not disclosed" in text
    assert "binds from year 3 for residential mortgages" in text  # 55% x 35% < 20% < 60% x 35%
    assert not re.search(r"\b0\.00?[%×]", text.replace("0.00 ", ""))


def test_both_sides_of_a_comparison_rest_on_the_same_lenders():
    silent = portfolio("residential", "Silent", rw=0.3, pd=nan, lgd=nan)
    text = said(study_of(silent, portfolio("residential", rw=0.1, **SAFE)), "asset_classes")
    assert "pool rises by 154%" in text  # 72.5% x 35% / 10%, and not over the mean of 10% and 30%
    assert text.count("Both sides leave out the lenders whose deals cannot be modelled") == 1
    assert "are means over 2 lenders, and the other figures over the 1 whose deals can be modelled" in text
    assert "Over the latter, the pool's ratio in year 6 is 2.54× (STC)." in text


def test_the_summary_says_how_far_the_data_reach():
    old = portfolio(lender="Old", reference_date="2020-12-31", pd=nan)
    text = prose(study_of(old, portfolio()), "summary")
    assert "on figures dated from 31 December 2020 to 31 December 2024." in text
    assert "where the data allow" in text
    whole = said(study_of(portfolio()), "summary")
    assert "on figures at 31 December 2024." in whole
    assert "where the data allow" not in whole
    assert "can be modelled" not in whole


def test_the_summary_says_which_findings_turn_on_an_assumption():
    # With a tranche maturity of one year, SEC-IRBA's p for retail pools falls below SEC-SA's.
    text = prose(study_of(portfolio("corporate", rw=0.4, **SAFE), portfolio("retail_other", rw=0.4)), "summary")
    assert "can change whether the floor works against securitising non-STC pools of other retail loans." in text
    assert "None of those tested does so for corporate loans and STC pools of other retail loans." in text


def test_a_lenders_own_standardised_weight_is_shown_so_that_its_ratios_can_be_redone():
    study = study_of(portfolio("corporate", "A", given_rw_sa=0.6), portfolio("corporate", "B", given_rw_sa=0.9))
    assert re.search(r" A .* 50\.0% 60\.0% B .* 50\.0% 90\.0% Average", said(study, "lenders"))
    assert "standardised one" not in said(study_of(portfolio(), portfolio(lender="B")), "lenders")


@pytest.mark.parametrize(
    ("percentages", "sentence"),
    [
        ([0.725], "That percentage is 72.5% throughout"),
        ([0.6, 0.65, 0.8], "starts at 60% in year 1 and reaches 80% in year 3"),
        ([0.5 + 0.0125 * year for year in range(19)], "starts at 50% in year 1 and reaches 72.5% in year 19"),
    ],
)
def test_any_number_of_years(percentages, sentence):
    text = said(study_of(portfolio(), rules={"output_floor.percentages": percentages}))
    assert sentence in text
    assert f"Year {len(percentages)} " in text
    assert f"Year {len(percentages) + 1} " not in text


def test_a_calendar_names_the_years():
    text = said(study_of(portfolio(), rules={"output_floor.first_year": 2027}))
    assert "binds from 2029 for SME loans" in text
    assert not re.search(r"(?i)\b(year|yr) \d\b", text)


def test_a_close_call_is_marked_and_listed():
    close = portfolio(lender="Close", rw=0.51, rw_rounding=0.005)  # Year 3's floor is 51%.
    study = study_of(close, portfolio(lender="Clear", rw=0.49, rw_rounding=0.0001))
    assert str(study.figures().cell("sme", "Close", "top", "pool_switch_year")).endswith("†")
    assert str(study.figures().cell("sme", "Clear", "top", "pool_switch_year")) == "3"
    assert "SME, STC Close Switch year of the pool" in said(study, "across_lenders")
    assert "for SME loans (a close call)." in prose(study_of(close), "summary")


def test_exposure_weights_and_countries():
    large = portfolio(lender="Large", rw=0.4, ead=9e9, currency="EUR", country="NL")
    small = portfolio(lender="Small", rw=0.8, ead=1e9, currency="GBP", country="GB")
    apart = said(study_of(large, small), "across_lenders")
    assert "SME, STC EUR 1 9.0 40.0%" in apart
    assert "Netherlands 1 40.0% 85.0%" in apart
    assert re.search(
        r'data-figure="by_country/sme/NL/top/pool_rw_irb"[^>]*>40\.0%',
        chapters_html(study_of(large, small), "across_lenders"),
    )
    converted = said(study_of(large, small, reporting_currency="EUR", exchange_rates={"GBP": 3.0}), "across_lenders")
    assert "SME, STC EUR 2 12.0 50.0%" in converted  # (9 x 40% + 3 x 80%) / 12
    assert "exchange rates, in EUR for one unit, are GBP 3." in converted


def test_what_pool_level_input_cannot_give_is_said_to_be_not_available():
    text = said(study_of(portfolio()), "across_lenders")
    assert "Averages weighted by exposure are not available" in text
    assert "Results by country are not available" in text


def test_segments_and_carried_forward_lenders_are_marked():
    auto = portfolio("retail_other", "Wheels", segment="auto", country="FR", carried_forward=True)
    text = said(study_of(portfolio("retail_other", "Shop", segment="consumer"), auto), "lenders")
    assert re.search(r"Auto lenders Wheels \(FR\)\* .* Consumer lenders Shop ", text)
    assert "* Carried forward from an earlier date." in text


@pytest.mark.parametrize("name", shipped_scenarios())
def test_any_scenario_can_be_the_main_case(name):
    study = study_of(portfolio("corporate"), portfolio("residential", rw=0.15, **SAFE), scenario=name)
    text = prose(study, *FINDINGS, "formulas")
    assert not re.search(r"\bnan\b|\bNone\b(?! of)|\binf\b|(of|at|by|and|between) not available| [.,;]|\.\.", text)
    assert ("These results rest on" in text) == bool(study.results[0].scenario.labels)


def test_every_cell_of_a_result_names_its_figure():
    html = chapters_html(study_of(portfolio()), "asset_classes")
    assert re.search(r'data-figure="sme/Bank/top/pool_ratio_3"[^>]*>●\s1\.02<', html)  # 60% x 85% / 50%
    assert re.search(r'data-figure="sme/Average/performing/pool_rw_floored_1"[^>]*>42\.5%<', html)
    assert "data-scenario" not in html


@settings(max_examples=12)
@given(st.floats(0.02, 1.5), st.floats(0.02, 1.5), st.sampled_from([{}, LOW_P, HIGH_P]))
def test_a_direction_never_contradicts_the_figures_printed_beside_it(weight, top_weight, rules):
    for deal in study_of(portfolio(rw=weight, top_rw=top_weight), rules=rules).figures().deals:
        pool, tranches = (max(deal.number(f"{side}_ratio"), 1) for side in ("pool", "securitisation"))
        outcome = findings.effect(deal).outcome
        if abs(pool - tranches) > 0.01:
            assert outcome == ("worse" if tranches > pool else "better")
        assert (outcome == "untouched") == (pool == tranches == 1)


def test_deals_without_a_standardised_verdict_are_counted_apart():
    no_weight = portfolio("corporate", given_rw_sa=nan)
    text = prose(study_of(no_weight, portfolio("residential", rw=0.1, **SAFE)), "summary")
    assert "Neither deal that can be tested under both approaches passes" in text
    assert "For two other deals the standardised test of risk transfer is not available; under IRB, both" in text


def test_passes_that_last_only_as_long_as_a_relief_say_so():
    lender = portfolio(rw=0.62, pd=0.01, lgd=0.3)
    text = prose(study_of(lender, scenario="eu-crr3"), "summary")
    assert "standardised approach. By 2033, as transitional relief ends, no deals pass both." in text
    assert "relief ends" not in prose(study_of(lender), "summary")


def test_a_finding_that_lasts_only_as_long_as_a_relief_says_so():
    # Until 2032 SEC-SA multiplies capital by 1.5 and 1.25, then by 2 and 1.5. SEC-IRBA's multipliers lie between.
    study = study_of(portfolio(rw=0.5, pd=0.01, lgd=0.3), scenario="eu-crr3")
    assert 1.5 < study.figures().average("sme", "performing").number("multiplier_irb") < 2
    assert 1.25 < study.figures().average("sme", "top").number("multiplier_irb") < 1.5
    text = said(study, "summary", "capital")
    assert "The floor favours securitising SME loans:" in text
    assert "in 2030. By 2033, as transitional relief ends, the floor works against securitising SME loans." in text
    assert "the last column is for 2030" in text
