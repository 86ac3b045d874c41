import pytest

from outputfloor.bundled_files import EXAMPLES
from outputfloor.deals.analysis import analyse_deal
from support.deals import IRB_POOL, SA_POOL, analysed, formula, stack, weights
from support.published import agrees, published_rows

K_IRB = 0.08 * 0.5 + 0.01 * 0.4
NON_SENIOR_P = 0.16 + 2.87 / 100 - 1.03 * K_IRB + 0.21 * 0.4 + 0.07 * 5
NPE_POOL = SA_POOL | {"w": 1, "lifetime_expected_loss": 0.6}


def caveats(analysis):
    return {rule["source"]: rule["caveat"] for rule in analysis["rules"] if rule["caveat"]}


def test_the_esas_published_example_of_the_caps(shared):
    analysis = analyse_deal(EXAMPLES / "esas-carve-out.toml")
    holding = analysis["holding"]["sa"]
    whole = {t["name"].lower(): 0.08 * t["amount"] * t["risk_weight"] for t in analysis["tranches"]}
    held = {position["name"].lower(): position["capital"] for position in holding["positions"]}
    found = {
        **{f"capital_{name}": capital for name, capital in whole.items()},
        **{f"retained_{name}": capital for name, capital in held.items()},
        "pool_capital": holding["pool_capital"],
        "capital_all_tranches": sum(whole.values()),
        "retained_total": holding["positions_capital"],
        "art268_cap_net_of_junior": holding["overall_cap"] - held["junior"],
        "carve_out_cap_senior_and_mezzanine": holding["carve_out_cap"] - held["junior"],
    }
    found = {name: amount / 1e6 for name, amount in found.items()} | {"art267_cap_rw_pct": 100 * holding["senior_cap"]}
    for case in published_rows(shared, "cases/caps"):
        assert agrees(found[case["quantity"]], case), case


def test_the_carve_out_is_an_option_and_says_that_it_is_not_law(tmp_path):
    tranches = stack(0.1, 0.01, retained=(0.05, 0.05, 1))
    in_law = analysed(tmp_path, SA_POOL, tranches)
    advised = analysed(tmp_path, SA_POOL, tranches, esas={"carve_out": True})
    assert [a["holding"]["sa"]["capital"] for a in (in_law, advised)] == pytest.approx([17.5, 13.96], abs=1e-3)
    source = "ESAs, Joint Committee advice JC 2022 66, Recommendation 1"
    assert (caveats(in_law).get(source), caveats(advised)[source]) == (None, "proposal, not law")


def test_each_tranche_is_weighed_under_every_approach_available(tmp_path):
    analysis = analysed(tmp_path, IRB_POOL, stack(0.1, 0.03, retained=(1, 0, 0), ratings=("AAA", "BB")))
    mezzanine, junior = analysis["tranches"][1:]
    assert {name: weight["risk_weight"] for name, weight in mezzanine["approaches"].items()} == pytest.approx(
        {"sec-irba": formula(0.03, 0.1, K_IRB, NON_SENIOR_P), "sec-sa": formula(0.03, 0.1, 0.08, 1), "sec-erba": 7.068}
    )
    assert junior["unavailable"] == {"sec-erba": "the tranche is unrated"}
    assert {tranche[hierarchy]["approach"] for tranche in analysis["tranches"] for hierarchy in ("basel", "crr")} == {
        "sec-irba"
    }


@pytest.mark.parametrize(
    ("attachment", "rating", "settings", "pool", "basel", "crr"),
    [
        (0.3, "AAA", {}, {}, "sec-erba", "sec-sa"),
        (0.3, "NR", {}, {}, "sec-sa", "sec-sa"),
        (0.1, "AAA", {}, {}, "sec-erba", "sec-erba"),
        (0.3, "BBB+", {}, {}, "sec-erba", "sec-erba"),
        (0.3, "A-", {}, {}, "sec-erba", "sec-sa"),
        (0.3, "BB", {"stc": True}, {}, "sec-erba", "sec-sa"),
        (0.3, "AAA", {"elect_erba": True}, {}, "sec-erba", "sec-erba"),
        (0.3, "AAA", {}, {"auto_or_equipment": True}, "sec-erba", "sec-erba"),
        (0.3, "AAA", {"ratings_allowed": False}, {}, "sec-sa", "sec-sa"),
        (0.3, "AAA", {}, {"unknown_share": 0.06}, "sec-erba", "sec-sa"),
        (0.1, "AAA", {"resecuritisation": True}, {}, "sec-sa", "sec-sa"),
    ],
)
def test_the_two_hierarchies(tmp_path, attachment, rating, settings, pool, basel, crr):
    tranches = stack(attachment, retained=(1, 0), ratings=[rating])
    senior = analysed(tmp_path, SA_POOL | pool, tranches, role="investor", **settings)["tranches"][0]
    assert (senior["basel"]["approach"], senior["crr"]["approach"], senior["approach"]) == (basel, crr, crr)


def test_unknown_status_raises_k_a_and_above_five_percent_nothing_caps_1250(tmp_path):
    pool, tranches = SA_POOL | {"risk_weight_sa": 1.125, "w": 0.06}, stack(0.25, 0.05, retained=(1, 0, 0))
    assert weights(analysed(tmp_path, pool | {"unknown_share": 0.01}, tranches))[1] == pytest.approx(9.538448)
    assert weights(analysed(tmp_path, pool | {"unknown_share": 0.051}, tranches)) == [12.5] * 3


@pytest.mark.parametrize(
    ("given", "years"),
    [
        ({"legal_maturity": 3.5}, 3),
        ({"legal_maturity": 30}, 5),
        ({"maturity": 0.5}, 1),
        ({"payments": [[1, 3], [5, 1]]}, 2),
    ],
)
def test_tranche_maturity(tmp_path, given, years):
    tranches = stack(0.2, retained=(1, 0), ratings=["A"])
    del tranches[0]["maturity"]
    tranches[0] |= given
    senior = analysed(tmp_path, SA_POOL, tranches, role="investor")["tranches"][0]
    assert senior["approaches"]["sec-erba"]["risk_weight"] == pytest.approx(0.5 + 0.15 * (years - 1) / 4)


def test_a_mixed_pool_blends_k_but_takes_p_from_its_irb_part(tmp_path):
    pool, tranches = (
        IRB_POOL | {"irb_share": 0.95, "non_irb_risk_weight_sa": 1.5, "w": 0.1},
        stack(0.1, retained=(1, 0)),
    )
    for esas, k_rest in (({}, 0.12), ({"mixed_pool_k_a": True}, 0.9 * 0.12 + 0.05)):
        junior = analysed(tmp_path, pool, tranches, esas=esas)["tranches"][1]["approaches"]["sec-irba"]
        k = 0.95 * K_IRB + 0.05 * k_rest
        assert junior == pytest.approx({"k": k, "p": NON_SENIOR_P, "risk_weight": formula(0, 0.1, k, NON_SENIOR_P)})
    too_mixed = analysed(tmp_path, pool | {"irb_share": 0.94}, tranches)
    assert too_mixed["tranches"][0]["approach"] == "sec-sa"
    assert too_mixed["years"][0]["before"]["own_rwa"] == pytest.approx(1000 * (0.94 * 0.5 + 0.06 * 1.5))


@pytest.mark.parametrize("scenario", ["study", "eu-crr3", "scaling-factor", "pcma"])
def test_a_resecuritisation_has_its_own_p_and_floor_and_no_cap(tmp_path, scenario):
    pool, tranches = IRB_POOL | {"risk_weight_sa": 0.5}, stack(0.5, 0.05, retained=(1, 1, 1), ratings=["AAA"])
    analysis = analysed(tmp_path, pool, tranches, resecuritisation=True, scenario=scenario)
    assert weights(analysis) == pytest.approx([1, formula(0.05, 0.5, 0.04, 1.5), formula(0, 0.05, 0.04, 1.5)])
    for holding in analysis["holding"].values():
        assert (holding["senior_cap"], holding["overall_cap"]) == (None, None)
        assert holding["positions"][1]["p"] == 1.5


def test_the_senior_cap_includes_expected_loss_and_overrides_the_floor(tmp_path):
    pool = IRB_POOL | {"type": "retail", "risk_weight_irb": 0.08, "pd": 0.005, "lgd": 0.1}
    assert weights(analysed(tmp_path, pool, stack(0.05, retained=(1, 0))))[0] == pytest.approx(0.08 + 12.5 * 0.0005)
    assert weights(analysed(tmp_path, pool, stack(0.05, retained=(1, 0)), look_through=False))[0] == 0.15


def test_the_overall_cap_is_for_investors_only_under_sec_irba(tmp_path):
    tranches = stack(0.1, retained=(0.2, 0.3))
    holding = analysed(tmp_path, IRB_POOL, tranches, role="investor")["holding"]
    assert holding["irb"]["capital"] == pytest.approx(0.3 * 1000 * K_IRB)
    assert holding["sa"]["overall_cap"] is None
    assert analysed(tmp_path, SA_POOL, tranches, role="sponsor")["holding"]["sa"]["capital"] == pytest.approx(24)


def test_the_overall_cap_is_the_pools_own_capital_even_where_too_little_is_irb_for_sec_irba(tmp_path):
    pool = IRB_POOL | {"irb_share": 0.8, "non_irb_risk_weight_sa": 1.5}
    holding = analysed(tmp_path, pool, stack(0.1, retained=(0.2, 0.2)))["holding"]["irb"]
    assert (holding["positions"][0]["approach"], holding["senior_cap"]) == ("sec-sa", 1)
    assert holding["capital"] == pytest.approx(0.2 * 1000 * (0.8 * K_IRB + 0.2 * 0.12))


def test_adjustments_come_off_1250_positions_in_law_and_off_the_part_below_k_as_advised(tmp_path):
    pool, tranches = IRB_POOL | {"credit_risk_adjustments": 0.003}, stack(0.1, 0.001, retained=(0, 0.5, 1))
    in_law = analysed(tmp_path, pool, tranches)["holding"]
    advised = analysed(tmp_path, pool, tranches, esas={"credit_risk_adjustments": True})["holding"]
    assert [holding["irb"]["credit_risk_adjustment"] for holding in (in_law, advised)] == pytest.approx([1, 3])
    assert [holding["irb"]["overall_cap"] for holding in (in_law, advised)] == pytest.approx([44, 41])
    assert in_law["sa"]["pool_capital"] == pytest.approx(80 * 0.997)


def test_a_non_performing_pool_has_a_floor_of_100_percent_except_under_sec_erba(tmp_path):
    pool = IRB_POOL | NPE_POOL | {"pd": 1, "lgd": 0.2, "risk_weight_irb": 0.1, "risk_weight_sa": 0.8}
    analysis = analysed(tmp_path, pool, stack(0.9, 0.8, retained=(1, 0, 0), ratings=["A"]))
    assert weights(analysis)[:2] == [1, 1]
    assert analysis["tranches"][0]["approaches"]["sec-erba"]["risk_weight"] == pytest.approx(0.65)
    foundation = analysed(tmp_path, pool | {"own_lgd": False}, stack(0.9, retained=(1, 0)))
    assert (foundation["tranches"][0]["approach"], weights(foundation)[0]) == ("sec-sa", 1)
    assert "nominal amount" in foundation["warnings"][0]


@pytest.mark.parametrize(
    ("pool", "settings", "senior"),
    [
        ({"risk_weight_sa": 1.5}, {}, 1.0),
        ({"risk_weight_sa": 1.5}, {"synthetic": True}, 1.5),
        ({"risk_weight_sa": 1.5, "purchase_discount": 0.49}, {}, 1.5),
        (IRB_POOL | {"pd": 1, "lgd": 0.5, "risk_weight_irb": 0.1, "w": 1}, {}, 0.5),
        (IRB_POOL | {"pd": 1, "lgd": 0.5, "risk_weight_irb": 0.4, "w": 1}, {}, 0.8),
    ],
)
def test_the_senior_of_a_qualifying_non_performing_deal(tmp_path, pool, settings, senior):
    pool = NPE_POOL | {"purchase_discount": 0.5} | pool
    tranches = stack(0.6, retained=(1, 0), start=pool["purchase_discount"])
    assert weights(analysed(tmp_path, pool, tranches, **settings))[0] == pytest.approx(senior)


def test_in_a_synthetic_deal_only_the_originators_senior_is_sts(tmp_path):
    def p_used(role):
        analysis = analysed(tmp_path, SA_POOL, stack(0.2, retained=(1, 0)), stc=True, synthetic=True, role=role)
        return [tranche["approaches"]["sec-sa"]["p"] for tranche in analysis["tranches"]]

    assert (p_used("originator"), p_used("investor")) == ([0.5, 1], [1, 1])


@pytest.mark.parametrize(
    ("rating", "stc", "verdicts"),
    [
        ("AAA", True, ("pass", "pass")),
        ("AA+", True, ("fail", "pass")),
        ("Aa3", True, ("fail", "pass")),
        ("A+", True, ("fail", "fail")),
        ("P-1", True, ("pass", "pass")),
        ("P-2", True, ("fail", "fail")),
        ("NR", True, ("fail", "fail")),
        ("AAA", False, ("not applicable", "not applicable")),
    ],
)
def test_level_2b(tmp_path, rating, stc, verdicts):
    tranches = stack(0.2, retained=(1, 0), ratings=[rating])
    test = analysed(tmp_path, SA_POOL, tranches, stc=stc, role="investor")["liquidity_level_2b"]
    assert (test["as_written"], test["as_esas_would_amend"]) == verdicts
