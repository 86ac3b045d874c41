import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from outputfloor.deals.summary import findings
from support.deals import IRB_POOL, SA_POOL, analysed, formula, stack


def results(analysis, side):
    return {test["name"]: (test["verdict"], test["retained_share"]) for test in analysis["srt"][side]["tests"]}


@pytest.mark.parametrize(("held", "verdict"), [(0.5, "pass"), (0.51, "fail")])
def test_the_mezzanine_test_allows_half(tmp_path, held, verdict):
    found = results(analysed(tmp_path, IRB_POOL, stack(0.12, 0.02, retained=(0, held, 0))), "irb")
    assert found["mezzanine"] == (verdict, pytest.approx(held))
    assert found["first-loss"] == ("not applicable", None)


def test_the_mezzanine_test_weighs_by_rwa_and_leaves_out_light_tranches(tmp_path):
    found = results(analysed(tmp_path, SA_POOL, stack(0.6, 0.5, 0.2, 0.1, retained=(1, 1, 1, 0, 0))), "sa")
    upper, lower = 0.3 * formula(0.2, 0.5, 0.08, 1), 0.1 * formula(0.1, 0.2, 0.08, 1)
    assert found["mezzanine"] == ("pass", pytest.approx(upper / (upper + lower)))


@pytest.mark.parametrize(("point", "held", "verdict"), [(0.04, 0.2, "pass"), (0.04, 0.21, "fail"), (0.038, 0, "fail")])
def test_the_first_loss_must_be_sold_and_thick_enough(tmp_path, point, held, verdict):
    """Three years' expected loss is 1.2%, and two thirds of unexpected loss 2.67%."""
    found = results(analysed(tmp_path, IRB_POOL, stack(point, retained=(1, held))), "irb")
    assert found["first-loss"] == (verdict, pytest.approx(held))


def test_tranches_at_1250_percent_count_as_first_loss_and_the_remark_says_so(tmp_path):
    test = analysed(tmp_path, IRB_POOL, stack(0.07, 0.007, retained=(1, 0, 1)))["srt"]["sa"]["tests"][1]
    assert (test["verdict"], test["retained_share"]) == ("pass", pytest.approx(0.1))
    assert "our assumption" in test["remark"]


def test_the_principle_based_test_fills_tranches_from_the_bottom(tmp_path):
    analysis = analysed(tmp_path, IRB_POOL | {"average_life": 2.5}, stack(0.04, 0.015, retained=(1, 0.1, 1)))
    assert results(analysis, "irb")["principle-based"] == ("pass", pytest.approx((0.005 + 0.0025 + 0.01) / 0.04))
    assert results(analysis, "sa")["principle-based"] == ("fail", pytest.approx((0.005 + 0.0025 + 0.05) / 0.08))
    assert "not law" in analysis["srt"]["irb"]["tests"][2]["caveat"]


@pytest.mark.parametrize(
    ("choice", "verdict"),
    [({}, "fail"), ({"hierarchy": "basel"}, "pass"), ({"scenario": "eu-2025-proposal"}, "pass"),
     ({"srt_tests": ["simplified"]}, "pass")],
)  # fmt: skip
def test_which_tests_decide(tmp_path, choice, verdict):
    """This deal fails the mezzanine test alone."""
    analysis = analysed(tmp_path, IRB_POOL, stack(0.12, 0.08, retained=(0, 1, 0)), **choice)
    assert analysis["srt"]["irb"]["verdict"] == verdict


@pytest.mark.parametrize(("held", "said"), [(0.5, True), (0.6, False)])
def test_a_deal_that_fails_only_the_proxy_is_told_that_it_passes_the_law(tmp_path, held, said):
    analysis = analysed(tmp_path, IRB_POOL, stack(0.12, 0.02, retained=(1, held, 0)))
    assert results(analysis, "irb")["simplified"][0] == "fail"
    assert ('set srt_tests = ["mezzanine", "first-loss"]' in " ".join(findings(analysis))) == said


def test_without_an_expected_loss_the_verdict_is_not_available_and_never_a_pass(tmp_path):
    analysis = analysed(tmp_path, SA_POOL, stack(0.3, retained=(1, 0)))
    assert (analysis["srt"]["irb"], analysis["srt"]["sa"]["verdict"]) == (None, "not available")
    assert {(year["after"], year["capital_relief"]) for year in analysis["years"]} == {(None, None)}
    assert "attachment" not in " ".join(findings(analysis))


def test_the_findings_say_when_the_search_for_an_attachment_drops_a_rating(tmp_path):
    """Its rating carries the senior through the test at a point where SEC-SA would not."""
    said = " ".join(findings(analysed(tmp_path, IRB_POOL, stack(0.08, retained=(1, 0), ratings=["AAA"]))))
    assert all(words in said for words in ("is shown in every year", "must attach at", "as unrated"))


def test_a_bank_that_keeps_only_1250_percent_positions_needs_no_test(tmp_path):
    analysis = analysed(tmp_path, SA_POOL, stack(0.05, retained=(0, 1)))
    assert (results(analysis, "sa")["first-loss"][0], analysis["srt"]["sa"]["verdict"]) == ("fail", "pass")
    assert analysis["years"][0]["capital_relief"] == pytest.approx(80 - 50)


def test_capital_in_each_year_is_the_larger_of_irb_and_the_floor(tmp_path):
    years = analysed(tmp_path, IRB_POOL, stack(0.2, retained=(1, 0)))["years"]
    floors, standardised = [0.5, 0.55, 0.6, 0.65, 0.7, 0.725], formula(0.2, 1, 0.08, 1)
    assert [year["before"]["capital"] for year in years] == pytest.approx([80 * floor for floor in floors])
    assert [year["after"]["capital"] for year in years] == pytest.approx(
        [64 * max(0.15, floor * standardised) for floor in floors]
    )


def test_a_failure_under_sa_undoes_the_relief_unless_the_scenario_drops_that_test(tmp_path):
    tranches = stack(0.08, retained=(1, 0))
    assert {year["capital_relief"] for year in analysed(tmp_path, IRB_POOL, tranches)["years"]} == {0}
    last = analysed(tmp_path, IRB_POOL, tranches, scenario="srt-irb-only")["years"][-1]
    assert last["after"]["rwa"] == pytest.approx(0.725 * 1000 * 0.92 * 1.0)


def test_the_eus_lower_p_ends_in_2032_and_never_serves_a_bank_on_sec_sa(tmp_path):
    tranches = stack(0.11, retained=(1, 0))
    years = analysed(tmp_path, IRB_POOL, tranches, scenario="eu-crr3")["years"]
    assert [(year["calendar_year"], year["srt_sa"]) for year in years[-2:]] == [(2032, "pass"), (2033, "fail")]
    assert years[0]["after"]["standardised_rwa"] == pytest.approx(890 * formula(0.11, 1, 0.08, 0.5))
    assert analysed(tmp_path, SA_POOL, tranches, scenario="eu-crr3")["holding"]["sa"]["positions"][0]["p"] == 1


def test_yearly_standardised_weights_feed_both_the_pool_and_k_sa(tmp_path):
    pool = IRB_POOL | {"floor_risk_weights": [0.65] * 8 + [1.0]}
    first = analysed(tmp_path, pool, stack(0.06, retained=(1, 0)), scenario="eu-crr3")["years"][0]
    assert first["before"]["standardised_rwa"] == pytest.approx(650)
    assert first["after"]["standardised_rwa"] == pytest.approx(940 * formula(0.06, 1, 0.052, 0.5))


@pytest.mark.parametrize("present", [0.06, 0.3])
def test_the_attachment_that_keeps_srt_is_where_the_senior_holds_half_the_pools_rwa(tmp_path, present):
    def half(k, p, pool_weight):
        return brentq(lambda point: (1 - point) * formula(point, 1, k, p) - pool_weight / 2, 0.01, 0.5)

    srt = analysed(tmp_path, IRB_POOL, stack(present, retained=(1, 0)))["srt"]
    senior_p = 3.56 / 100 - 1.85 * 0.044 + 0.55 * 0.4 + 0.35
    assert 0 <= srt["senior_attachment_in_every_year"] - half(0.08, 1, 1.0) < 1e-4
    assert 0 <= srt["senior_attachment_without_floor"] - half(0.044, senior_p, 0.5) < 1e-4


def test_no_attachment_helps_a_bank_that_keeps_everything(tmp_path):
    assert analysed(tmp_path, IRB_POOL, stack(0.1, retained=(1, 1)))["srt"]["senior_attachment_in_every_year"] is None


@settings(max_examples=8)
@given(st.floats(0.02, 0.4), st.floats(0.2, 1), st.floats(0, 0.15), st.sampled_from(["study", "eu-crr3", "half-p"]))
def test_the_attachment_given_passes_in_every_year_and_caps_never_raise_capital(
    tmp_path_factory, point, weight, junior, scenario
):
    folder, pool = tmp_path_factory.mktemp("deal"), IRB_POOL | {"risk_weight_irb": weight}
    analysis = analysed(folder, pool, stack(point, retained=(1, junior)), scenario=scenario)
    for holding in analysis["holding"].values():
        assert holding["capital"] <= min(holding["positions_capital"], holding["overall_cap"])
    needed = analysis["srt"]["senior_attachment_in_every_year"]
    if needed is not None:
        moved = analysed(folder, pool, stack(needed, retained=(1, junior)), scenario=scenario)
        assert {(year["srt_irb"], year["srt_sa"]) for year in moved["years"]} == {("pass", "pass")}
