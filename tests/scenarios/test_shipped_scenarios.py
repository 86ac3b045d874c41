"""Each scenario and option against figures worked out here, with the formulas of support.reference.

The SME pool has RW 50%, PD 2% and LGD 40%, so K_IRB is 4.8%; with N 150 and five years, SEC-IRBA's formula gives the
two values of p below.
"""

import math

import numpy as np
import pandas as pd
import pytest

from outputfloor.cr6 import PARENT_BANDS
from outputfloor.scenarios import load_scenario, tranche_weights
from outputfloor.study import run_study
from support import reference
from support.pool_frames import NO_BANDS, pool, pools_of

K_IRB, K_SA = 0.048, 0.068
P_SENIOR = 3.56 / 150 - 1.85 * K_IRB + 0.55 * 0.4 + 0.07 * 5
P_OTHER = 0.16 + 2.87 / 150 - 1.03 * K_IRB + 0.21 * 0.4 + 0.07 * 5
BANDS = pd.DataFrame(
    {"asset_class": "corporate", "lender": "Bank", "band": PARENT_BANDS, "ead": [30, 10, 20, 10, 20, 6, 4, 7]}
)
RATED = (30 * 0.5 + 30 * 0.75 + 30 * 1 + 10 * 1.5) / 100


def study(name, row=None, options=None, bands=NO_BANDS):
    return run_study(pools_of(row or pool()), bands, load_scenario(name).with_values(options or {}))


def figures(*arguments, **keywords):
    return study(*arguments, **keywords).portfolios.iloc[0]


def years(*arguments, **keywords):
    return study(*arguments, **keywords).by_year.query("lender == 'Bank'")


def assert_structure(result, side, expected):
    assert (result[f"{side}_attachment"], result[f"sec_rw_{side}"]) == pytest.approx(expected)


def test_study():
    result = figures("study")
    assert_structure(result, "irb", reference.securitised(K_IRB, P_SENIOR, P_OTHER, 0.15))
    assert_structure(result, "sa", reference.securitised(K_SA, 1, 1, 0.15))
    assert result.senior_rw_sa == pytest.approx(reference.weight(result.irb_attachment, 1, K_SA, 1))


def test_eu_calendar_and_sme_treatment():
    yearly, weight = years("eu-crr3"), (0.7619 + 0.85) / 2
    assert yearly.calendar_year.tolist() == list(range(2025, 2034))
    assert yearly.floor.tolist() == [0.5, 0.55, 0.6, 0.65, 0.7, 0.725, 0.725, 0.725, 0.725]
    assert yearly.pool_rw_sa.tolist() == pytest.approx([weight] * 9)
    relieved, after = (reference.securitised(0.08 * weight, p, p, 0.15)[1] for p in (0.5, 1))
    assert yearly.sec_rw_sa.tolist() == pytest.approx([relieved] * 8 + [after])
    assert figures("eu-crr3", pool(view="top")).multiplier_sa == pytest.approx(1.25)


def test_the_eu_relief_on_p_serves_only_the_floor():
    scenario = load_scenario("eu-crr3")
    p = [tranche_weights(scenario, "sec_sa", 0.1, 1, 0.08, floor_year=year).p for year in (None, 1, 8, 9)]
    assert p == [1, 0.5, 0.5, 1]


def test_eu_mortgage_relief_steps_down_and_portfolios_are_for_2030():
    mortgage = pool("residential", rw=0.12, pd=0.005, lgd=0.15)
    expected = [(55 * 0.1 + 15 * weight) / 70 for weight in [0.45] * 5 + [0.525, 0.6, 0.675]]
    unrelieved = (55 * 0.2 + 15 * 0.75) / 70
    assert years("eu-crr3", mortgage).pool_rw_sa.tolist() == pytest.approx([*expected, unrelieved])
    assert figures("eu-crr3", mortgage)[["pool_rw_sa", "k_sa"]].tolist() == pytest.approx(
        [expected[5], 0.08 * expected[5]]
    )
    apart = figures("eu-crr3", mortgage, {"transitional.relief_in_k_sa": False})
    assert [apart.pool_rw_sa, apart.k_sa] == pytest.approx([expected[5], 0.08 * unrelieved])
    assert 1 + apart.sa_medium_component + apart.sa_senior_component == pytest.approx(apart.multiplier_sa)
    above_80 = figures("eu-crr3", mortgage, {"residential.ltv": 0.9, "transitional.mortgage_share": 0.5})
    assert above_80.pool_rw_sa == pytest.approx((55 * 0.1 + 25 * 0.525 + 10 * 0.75 + 55 * 0.2 + 35 * 0.75) / 90 / 2)


def test_eu_relief_for_unrated_corporates():
    relieved, after = 0.25 * RATED + 0.75 * (0.6 * 0.65 + 0.4), 0.25 * RATED + 0.75
    assert years("eu-crr3", pool("corporate"), bands=BANDS).pool_rw_sa.tolist() == pytest.approx(
        [relieved] * 8 + [after]
    )
    published = pool("corporate", given_rw_sa=RATED)
    assert years("eu-crr3", published).pool_rw_sa.tolist() == pytest.approx([math.nan] * 8 + [after], nan_ok=True)
    assert math.isnan(figures("eu-crr3", published).pool_switch_year)
    assert "needs PD bands" in study("eu-crr3", published).notes.message.item()
    assumed = study("eu-crr3", published, {"corporate.assumed_low_pd_share": 0.6})
    assert assumed.portfolios.pool_rw_sa.item() == pytest.approx(relieved)
    assert "60% of it is assumed" in assumed.notes.message.item()


@pytest.mark.parametrize(("name", "first", "mortgages"), [("uk", 2027, 0.318), ("switzerland", 2025, 0.35)])
def test_uk_and_switzerland(name, first, mortgages):
    yearly = years(name)
    assert yearly.calendar_year.tolist() == list(range(first, first + 4))
    assert yearly.pool_ratio.tolist() == pytest.approx([floor * 0.85 / 0.5 for floor in (0.6, 0.65, 0.7, 0.725)])
    assert figures(name, pool("residential")).pool_rw_sa == pytest.approx(mortgages, abs=5e-4)


def test_uk_options():
    formula = {"sec_sa.p_rule": "formula"}
    other = 0.16 + 2.87 / 150 - 1.03 * K_SA + 0.21 * 0.4 + 0.35
    assert figures("uk", pool(lgd=0.9), formula)[["sa_p_senior", "sa_p_non_senior"]].tolist() == pytest.approx(
        [0.5, other]
    )
    assert figures("uk", pool(view="top"), formula).sa_p_senior == 0.3
    assert figures("uk", pool("retail_other"), formula).sa_p_senior == 1
    permitted = figures("uk", pool("corporate"), {"corporate.unrated_share": 1}, BANDS)
    assert permitted.pool_rw_sa == pytest.approx(0.6 * 0.65 + 0.4 * 1.35)


def test_half_p():
    result, stc = figures("half-p"), figures("half-p", pool(view="top"))
    assert_structure(result, "irb", reference.securitised(K_IRB, P_SENIOR / 2, P_OTHER / 2, 0.15))
    assert_structure(result, "sa", reference.securitised(K_SA, 0.5, 0.5, 0.15))
    assert [stc.p_senior, stc.sa_p_senior] == [0.15, 0.25]


def test_srt_irb_only():
    before, after = figures("study"), figures("srt-irb-only")
    assert (before.srt_irb, before.srt_sa, after.srt_sa) == ("pass", "fail", "pass")
    assert before.held_rw == pytest.approx(0.725 * 0.85)
    point = reference.securitised(K_IRB, P_SENIOR, P_OTHER, 0.15)[0]
    assert after.held_rw == pytest.approx(0.725 * reference.weight(point, 1, K_SA, 1) * (1 - point))
    assert after.capital_relief == pytest.approx(0.08 * (0.725 * 0.85 - after.held_rw))
    assert figures("srt-irb-only", pool(rw=0.1)).srt_sa == "fail"


def test_additive_floor():
    result, (point, at_minimum) = figures("additive-floor"), reference.securitised(K_IRB, P_SENIOR, P_OTHER, 0.05)
    assert_structure(result, "irb", (point, at_minimum + 0.05))
    assert result.senior_rw_irb == pytest.approx(0.1)
    assert result.multiplier_sa == pytest.approx(2.1, abs=1e-4)
    assert tranche_weights(load_scenario("additive-floor"), "sec_sa", 0, 0.05, 0.08).risk_weight == 12.5


def test_resilient_floor():
    result, stc = figures("resilient-floor"), figures("resilient-floor", pool(view="top"))
    senior, other = P_SENIOR + 3.56 * (1 / 200 - 1 / 150), P_OTHER + 2.87 * (1 / 200 - 1 / 150)
    point, at_half_floor = reference.securitised(K_IRB, senior, other, 0.075)
    assert_structure(result, "irb", (point, at_half_floor + (0.12 - 0.075) * (1 - point)))
    assert stc.irb_attachment == pytest.approx(reference.securitised(K_IRB, 0.3, 0.3, 0.05)[0])
    assert [result.senior_rw_irb, result.sa_senior_rw, stc.senior_rw_irb, stc.sa_senior_rw] == [0.12, 0.12, 0.07, 0.1]
    assert figures("resilient-floor", pool(override_n=199)).senior_rw_irb == pytest.approx(0.15)
    assert figures("resilient-floor", options={"structure.attachment": "floor"}).senior_rw_irb == pytest.approx(0.15)


def test_scaling_factor():
    assert_structure(figures("scaling-factor"), "sa", reference.securitised(0.65 * K_SA, 1, 1, 0.15))
    stc, other_calibration = pool(view="top"), {"sec_sa.scaling_factor_stc": 0.767, "sec_sa.p_stc": 0.5}
    assert figures("scaling-factor", stc).multiplier_sa == pytest.approx(1.15)
    assert figures("scaling-factor", stc, other_calibration).multiplier_sa == pytest.approx(1.1505)
    assert figures("scaling-factor").p_non_senior == pytest.approx(P_OTHER)
    assert figures("scaling-factor", options={"sec_irba.p_cap": 0.4}).p_non_senior == 0.4


def test_proportional_floor():
    result = figures("proportional-floor")
    assert_structure(result, "irb", reference.securitised(K_IRB, P_SENIOR, P_OTHER, 0.05))
    assert_structure(result, "sa", reference.securitised(K_SA, 1, 1, 0.085))


def test_european_ssfa():
    result = figures("european-ssfa")
    assert_structure(result, "irb", reference.securitised(0.6 * K_IRB, 0.8 / 0.6, 0.8 / 0.6, 0.15))
    assert result.multiplier_sa == pytest.approx(1.4)
    with_arrears = tranche_weights(load_scenario("european-ssfa"), "sec_sa", 0.05, 0.2, 0.08, w=0.1).risk_weight
    assert with_arrears == pytest.approx(12.5 * reference.ssfa(0.05, 0.2, 0.6 * 0.9 * 0.08 + 0.05, 0.8 * 0.08))


def test_pcma():
    result = figures("pcma")
    assert_structure(result, "sa", (4 * K_SA, 1.4 * 0.85 + 0.15 * (1 - 4 * K_SA)))
    assert_structure(result, "irb", (4 * K_IRB, 1.4 * 12.5 * K_IRB + 0.15 * (1 - 4 * K_IRB)))
    own = figures("pcma", options={"pcma.steps": [1, 3], "pcma.weights": [10, 2]})
    assert_structure(own, "sa", (3 * K_SA, 14 * K_SA + 0.15 * (1 - 3 * K_SA)))


def test_us_ssfa():
    for view in ("performing", "top"):
        assert_structure(figures("us-ssfa", pool(view=view)), "sa", reference.securitised(K_SA, 0.5, 0.5, 0.2))


def test_eu_2025_proposal():
    result = figures("eu-2025-proposal")
    assert_structure(result, "irb", reference.securitised(K_IRB, 0.7 * P_SENIOR, P_OTHER, 0.12))
    risky = figures("eu-2025-proposal", pool(rw=1))
    assert risky.senior_rw_irb == pytest.approx(0.15 * 12.5 * 0.088)
    scenario = load_scenario("eu-2025-proposal")
    assert tranche_weights(scenario, "sec_sa", 0.1, 1, 0.03, senior=[True, False]).p.tolist() == [0.6, 1]
    thin_or_lumpy = {"attachment": [0.045, 0.044, 0.045], "n": [50, 50, 49]}
    floors = tranche_weights(scenario, "sec_sa", detachment=1, k=0.03, senior=True, stc=True, **thin_or_lumpy).floor
    assert floors.tolist() == [0.05, 0.07, 0.07]
    restructured = figures("eu-2025-proposal", options={"structure.attachment": "resilient"})
    assert [restructured.irb_attachment, restructured.senior_rw_irb] == pytest.approx([1.1 * (0.008 * 3 + 0.04), 0.1])


@pytest.mark.parametrize(
    ("options", "view", "expected"),
    [
        ({}, "performing", RATED),
        ({}, "top", (15 + 22.5 + 30) / 90),
        ({"corporate.mapping": "method_2"}, "performing", 0.6 * 0.65 + 0.4),
        ({"corporate.mapping": "flat", "corporate.flat_weight": 0.9}, "performing", 0.9),
        ({"structure.top_pd_limit": 0.0025}, "top", (15 + 7.5) / 40),
    ],
)
def test_corporate_mappings(options, view, expected):
    row = pool("corporate", view=view) | {"pd_limit": options.get("structure.top_pd_limit", 0.025)}
    assert figures("study", row, options, BANDS).pool_rw_sa == pytest.approx(expected)


@pytest.mark.parametrize("options", [{"corporate.mapping": "method_2"}, {"structure.top_pd_limit": 0.005}])
def test_an_option_that_needs_bands_is_not_available_without_them(options):
    results = study("study", pool("corporate", view="top", given_rw_sa=0.7), options)
    assert np.isnan(results.portfolios.pool_rw_sa.item())
    assert "needs PD bands" in results.notes.message.item()


def test_mortgage_weights_by_loan_to_value():
    options = {"residential.method": "whole_loan", "residential.ltv": [0.5, 0.8, 1.1]}
    result = figures("study", pool("residential"), options | {"residential.ltv_shares": [0.5, 0.3, 0.2]})
    assert result.pool_rw_sa == pytest.approx(0.5 * 0.2 + 0.3 * 0.3 + 0.2 * 0.7)


def test_national_mortgage_floors():
    """The Dutch floor is 26.85% at a loan-to-value of 100%, by its notification to the EBA."""
    options = {"mortgage_floor.pool_countries": ["GB"], "mortgage_floor.ltv_countries": ["NL"], "residential.ltv": 1}
    cases = [("GB", 0.06), ("GB", 0.14), ("NL", 0.06), ("FR", 0.06), (None, 0.06)]
    weights = [figures("study", pool("residential", rw=rw, country=land), options).pool_rw_irb for land, rw in cases]
    assert weights == pytest.approx([0.1, 0.14, 0.2685, 0.06, math.nan], nan_ok=True)


def test_senior_cap_overrides_the_floor():
    result = figures("study", pool("residential", rw=0.08, pd=0.005, lgd=0.1), {"structure.senior_cap": True})
    assert [result.senior_rw_irb, result.senior_rw_sa] == pytest.approx([0.08 + 12.5 * 0.0005, 0.35])


def test_transitional_cap_ends_with_the_phase_in():
    yearly = years("study", pool(rw=0.3), {"output_floor.transitional_cap": True})
    assert yearly.pool_rw_binding.tolist() == pytest.approx([0.375] * 5 + [0.725 * 0.85])


def test_principle_based_test():
    options = {"srt.test": "principle_based", "structure.attachment": "multiple", "structure.attachment_multiple": 1.1}
    result, transferred = figures("study", options=options), 1.1 * K_IRB - 3 * 0.008
    assert [result.srt_share_irb, result.srt_share_sa] == pytest.approx(
        [1 - transferred / 0.04, 1 - transferred / K_SA]
    )
    assert (result.srt_irb, result.srt_sa) == ("pass", "fail")
