import pytest

from outputfloor.errors import InputError
from support.deals import IRB_POOL, SA_POOL, analysed, stack

HEADER = "obligor,class,ead,status,risk_weight_sa,pd,lgd,maturity,turnover,elbe"
# Risk weights printed in the Basel Framework, CRE99, for a PD of 1%.
CORPORATE, SME, MORTGAGE = 0.9232, 0.7240, 0.5640
TRANCHES = stack(0.2, retained=(1, 0))


def from_loans(folder, *lines, header=HEADER, **settings):
    (folder / "loans.csv").write_text("\n".join([header, *lines]), encoding="utf-8")
    return analysed(folder, {"loans": "loans.csv"}, TRANCHES, **settings)


def test_k_irb_includes_expected_loss_and_n_counts_obligors(tmp_path):
    pool = from_loans(
        tmp_path,
        "Acmé,corporate,30,performing,100%,1%,45%,2.5,,",
        " ACME\u0301,Corporate,20,performing,100%,1%,45%,2.5,,",
        "Bolt,SME,40,performing,85%,1%,45%,2.5,5,",
        "Cork,corporate,10,defaulted,150%,100%,50%,,,44%",
        "Dormant,corporate,0,performing,100%,1%,45%,2.5,,",
    )["pool"]
    weight, loss = 0.5 * CORPORATE + 0.4 * SME + 0.1 * 12.5 * 0.06, 0.9 * 0.0045 + 0.044
    assert pool["k_irb"] == pytest.approx(0.08 * weight + loss, abs=1e-5)
    assert (pool["n"], pool["lgd"], pool["w"]) == pytest.approx((100**2 / (50**2 + 40**2 + 10**2), 0.455, 0.1))
    assert pool["lifetime_expected_loss"] == pytest.approx(3 * 0.9 * 0.0045 + 0.044)


def test_k_a_from_loans_as_in_law_and_on_performing_loans_only(tmp_path):
    lines = ("a,sme,88,performing,1", "b,sme,8,delinquent,1.5", "c,sme,4,,0.5")
    w = 8 / 96
    for advised, k_sa in ((False, 0.08 * 100 / 96), (True, 0.08)):
        senior = from_loans(tmp_path, *lines, esas={"performing_k_sa": advised})["tranches"][0]
        assert senior["approaches"]["sec-sa"]["k"] == pytest.approx(0.96 * ((1 - w) * k_sa + w / 2) + 0.04)


def test_a_pool_of_retail_other_and_unrated_loans(tmp_path):
    analysis = from_loans(
        tmp_path,
        "a,corporate,57,performing,1,0.01,0.45,2.5,,",
        "b,residential,38,performing,0.35,0.01,0.45,,,",
        "c,corporate,5,performing,1,,,,,",
    )
    k_corporate, k_retail = 0.08 * CORPORATE + 0.0045, 0.08 * MORTGAGE + 0.0045
    p_corporate = 0.22 + 2.35 - 2.46 * k_corporate + 0.48 * 0.45 + 0.35
    p_retail = -5.78 * k_retail + 0.55 * 0.45 + 1.35
    junior = analysis["tranches"][1]["approaches"]["sec-irba"]
    assert junior["k"] == pytest.approx(0.57 * k_corporate + 0.38 * k_retail + 0.05 * 0.08, abs=1e-5)
    assert junior["p"] == pytest.approx(0.6 * p_corporate + 0.4 * p_retail, abs=1e-4)
    assert [rule["caveat"] for rule in analysis["rules"] if rule["source"] == "CRR Art. 259(2)"] == ["unverified"]


def test_a_single_obligors_p_can_exceed_any_that_a_scenario_may_set(tmp_path):
    lines = ("a,corporate,97,performing,1,0.001,1,1,,", "b,corporate,3,performing,1,,,,,")
    assert from_loans(tmp_path, *lines)["tranches"][0]["approaches"]["sec-irba"]["p"] > 3


def test_a_banks_own_weight_replaces_the_formula_and_a_low_pd_is_floored(tmp_path):
    analysis = from_loans(tmp_path, "a,sme,1,performing,1,0.0001,0.4,,,,0.3", header=f"{HEADER},risk_weight_irb")
    assert analysis["pool"]["k_irb"] == pytest.approx(0.08 * 0.3 + 0.0005 * 0.4)
    assert "raised to the floor" in analysis["warnings"][0]


def test_underlying_tranches_are_never_delinquent_and_make_a_resecuritisation(tmp_path):
    lines = ("a,securitisation,50,delinquent,4", "b,corporate,40,performing,1", "c,corporate,10,delinquent,1")
    analysis = from_loans(tmp_path, *lines, resecuritisation=True)
    assert analysis["pool"]["w"] == pytest.approx(0.1)
    k_a = 0.5 * 0.32 + 0.5 * (0.8 * 0.08 + 0.2 * 0.5)
    assert analysis["tranches"][0]["approaches"]["sec-sa"]["k"] == pytest.approx(k_a)
    with pytest.raises(InputError, match="resecuritisation: must be true"):
        from_loans(tmp_path, *lines)


def test_loans_that_do_not_suit_an_sts_deal_are_warned_of(tmp_path):
    lines = ("a,residential,50,performing,0.45", "b,retail other,25,performing,1", "c,corporate,25,performing,1")
    largest, mortgages, retail = from_loans(tmp_path, *lines, stc=True)["warnings"]
    assert ("50.00%" in largest, "45.0%" in mortgages, "unverified STS limit of 75%" in retail) == (True, True, True)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        (",sme,1,performing,1", "column obligor: has no value"),
        ("a,corprate,1,performing,1", "column class: .*Did you mean 'corporate'"),
        ("a,sme,,performing,1", "column ead: has no value"),
        ("a,sme,-1,performing,1", "column ead: -1 is below"),
        ("a,sme,1,late,1", "column status"),
        ("a,sme,1,performing,10", "column risk_weight_sa: 10 would be 1000%"),
        ("a,sme,1,performing,1,1.5,0.4,2,9,", "column pd: .*write 1.5%"),
        ("a,sme,1,performing,1,1,0.4,2,9,", "column pd: is 100%, but"),
        ("a,sme,1,performing,1,,0.4,2,9,", "column pd: is needed"),
        ("a,sme,1,performing,1,0.01,,2,9,", "column lgd: is needed"),
        ("a,sme,1,performing,1,0.01,0.4,,9,", "column maturity: is needed"),
        ("a,sme,1,performing,1,0.01,0.4,2,,", "column turnover: is needed"),
        ("a,sme,1,delinquent,1,1,0.4,2,9,", "column elbe: is needed"),
    ],
)
def test_a_bad_loan_is_named_by_line_and_column(tmp_path, line, complaint):
    with pytest.raises(InputError, match=f"loans.csv, line 3, {complaint}"):
        from_loans(tmp_path, "z,corporate,1,performing,1", line)


def test_a_loans_file_with_no_loans_is_refused(tmp_path):
    with pytest.raises(InputError, match="has no loan"):
        from_loans(tmp_path)


@pytest.mark.parametrize(
    ("w", "loss", "warned"), [(0.004, 0.4 * (0.004 + 3 * 0.006), False), (0.02, 0.4 * 3 * 0.01, True)]
)
def test_a_pd_below_the_delinquent_share_is_not_taken_for_past_defaults(tmp_path, w, loss, warned):
    analysis = analysed(tmp_path, IRB_POOL | {"w": w}, TRANCHES)
    assert analysis["pool"]["lifetime_expected_loss"] == pytest.approx(loss)
    assert any("pool.pd is below pool.w" in warning for warning in analysis["warnings"]) == warned


def test_k_irb_may_be_given_in_place_of_the_risk_weight(tmp_path):
    pool = {key: value for key, value in IRB_POOL.items() if key != "risk_weight_irb"} | {"k_irb": "4,4 %", "n": "100"}
    assert analysed(tmp_path, pool, TRANCHES)["pool"]["risk_weight_irb"] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("pool", "tranches", "settings", "complaint"),
    [
        ({"amount": 1, "risk_weight_sa": 1}, TRANCHES, {}, "pool: .* needs w"),
        (SA_POOL | {"risk_weight_sa": 10}, TRANCHES, {}, 'pool.risk_weight_sa: .*write "10%"'),
        (SA_POOL | {"w": "n/a"}, TRANCHES, {}, "pool.w: 'n/a' is not a number"),
        (SA_POOL | {"w": True}, TRANCHES, {}, "pool.w: should be a number"),
        (SA_POOL | {"lgdd": 0.4}, TRANCHES, {}, "Did you mean 'lgd'"),
        (SA_POOL | {"loans": "x.csv"}, TRANCHES, {}, "cannot be used here"),
        ({"loans": "x.csv"}, TRANCHES, {}, "x.csv: cannot be opened"),
        ({"build": "x", "portfolio": "a/b/c", "amount": 1}, TRANCHES, {}, "pool.build: 'x' is not a build"),
        (SA_POOL | {"risk_weight_irb": 0.5}, TRANCHES, {}, "needs type, pd, lgd"),
        (SA_POOL | {"floor_risk_weights": [1]}, TRANCHES, {}, "each of the 6 years"),
        (SA_POOL | {"floor_risk_weights": [1] * 6}, TRANCHES, {}, "needs an IRB pool"),
        (SA_POOL | {"w": 0.1}, TRANCHES, {"esas": {"performing_k_sa": True}}, "pool.performing_risk_weight_sa"),
        (SA_POOL | {"w": 0.95}, TRANCHES, {"stc": True}, "cannot be STS"),
        (SA_POOL, TRANCHES, {"scenario": "eu-crr"}, "deal.toml, scenario: .*eu-crr3"),
        (SA_POOL, TRANCHES, {"format": 2}, "Upgrade"),
        (SA_POOL, [TRANCHES[0], TRANCHES[1] | {"detachment": 0.15}], {}, "attaches at 0.2 but 'T1' detaches at 0.15"),
        (SA_POOL, [TRANCHES[0], TRANCHES[1] | {"attachment": 0.1}], {}, "not from 0 to 1"),
        (SA_POOL, [TRANCHES[0], TRANCHES[1] | {"rating": "AAB"}], {}, r"tranche\[2\].rating: 'AAB' is not a rating"),
        (SA_POOL, [TRANCHES[0], TRANCHES[1] | {"legal_maturity": 9}], {}, "exactly one of"),
    ],
)
def test_a_deal_file_that_cannot_be_right_is_refused_by_key(tmp_path, pool, tranches, settings, complaint):
    with pytest.raises(InputError, match=complaint):
        analysed(tmp_path, pool, tranches, **settings)


def test_the_uks_formula_for_p_needs_the_prescribed_lgd(tmp_path):
    (tmp_path / "mine.toml").write_text('extends = "uk"\n[sec_sa]\np_rule = "formula"\n', encoding="utf-8")
    with pytest.raises(InputError, match="needs prescribed_lgd"):
        analysed(tmp_path, IRB_POOL, TRANCHES, scenario="mine.toml")
    senior = analysed(tmp_path, IRB_POOL | {"prescribed_lgd": 0.75}, TRANCHES, scenario="mine.toml")["tranches"][0]
    assert senior["approaches"]["sec-sa"]["p"] == pytest.approx(3.56 / 100 - 1.85 * 0.08 + 0.55 * 0.75 + 0.35)
