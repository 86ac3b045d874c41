"""Worked examples from the Basel framework, supervisors and the papers."""

import numpy as np
import pytest

from outputfloor.scenarios import irb_risk_weight, load_scenario, tranche_weights
from outputfloor.scenarios.output_floor import binding_total
from outputfloor.scenarios.terms import evaluate
from support.published import agrees, published_rows

STUDY = load_scenario("study")
IRB_CLASSES = {"residential_mortgage": "residential", "qrre": "revolving", "other_retail": "retail_other"}


def numbers(case, *columns):
    return [float(case[column] or "nan") for column in columns]


def flags(case):
    return {"senior": case["senior"] == "true", "stc": case["sts"] == "true"}


def surcharge(scenario, stc, k=0.08):
    return tranche_weights(scenario, "sec_sa", 0, 1, k, stc=stc).formula_weight * 0.08 / k - 1


def test_irb_formula(shared):
    for case in published_rows(shared, "cases/irb_cre99"):
        inputs = numbers(case, "pd", "lgd", "maturity", "turnover_eur_m")
        weight = irb_risk_weight(STUDY, IRB_CLASSES.get(case["asset_class"], "corporate"), *inputs)
        assert agrees(100 * weight, case, "published_rw_pct", "recomputed_rw_pct"), case


@pytest.mark.filterwarnings("error")
def test_irb_formula_at_the_ends_of_pd():
    weights = irb_risk_weight(STUDY, "corporate", [0, 1, np.nan], 0.4, 5)
    assert weights == pytest.approx([0, 0, np.nan], nan_ok=True)


def test_sec_irba(shared):
    for case in published_rows(shared, "cases/sec_irba"):
        tranche = numbers(case, "attachment", "detachment", "k_irb")
        lgd, n, maturity = numbers(case, "lgd", "n", "tranche_maturity")
        result = tranche_weights(STUDY, "sec_irba", *tranche, lgd=lgd, n=n, maturity=maturity, **flags(case))
        assert result.p == pytest.approx(float(case["recomputed_p"]), abs=1e-6)
        assert agrees(100 * result.risk_weight, case, "published_rw_pct", "recomputed_rw_pct"), case


def test_sec_sa(shared):
    for case in published_rows(shared, "cases/sec_sa"):
        tranche = numbers(case, "attachment", "detachment", "k_sa")
        w, unknown = numbers(case, "w", "unknown_share")
        result = tranche_weights(STUDY, "sec_sa", *tranche, w=w, unknown_share=unknown, **flags(case))
        assert [result.k, result.p] == pytest.approx(numbers(case, "recomputed_k_a", "p"), abs=1e-6)
        assert agrees(100 * result.risk_weight, case, "published_rw_pct", "recomputed_rw_pct"), case


def test_capital_surcharges(shared):
    shipped = {
        "scaled_non_sts": ("scaling-factor", False),
        "scaled_sts_p1": ("scaling-factor", True),
        "us_ssfa": ("us-ssfa", False),
        "basel_sec_sa": ("study", False),
        "esas_sts": ("study", True),
    }
    for case in published_rows(shared, "cases/capital_surcharge"):
        k, factor, p = numbers(case, "k_pool", "scaling_factor", "p")
        name, stc = shipped.get(case["case"], (None, False))
        scenario = load_scenario(name) if name else STUDY.with_values({"sec_sa.scaling_factor": factor, "sec_sa.p": p})
        assert agrees(100 * surcharge(scenario, stc, k), case, "published_surcharge_pct"), case


def test_transitional_cap(shared):
    (case,) = published_rows(shared, "cases/output_floor")
    capped, unfloored = STUDY.with_values({"output_floor.transitional_cap": True}), float(case["unfloored_rwa"])
    assert agrees(evaluate(binding_total(capped, 5, unfloored, 101.5)), case, "published_capped_rwa")
    assert evaluate(binding_total(capped, 6, unfloored, 101.5)) == 101.5
    assert evaluate(binding_total(STUDY, 5, unfloored, 101.5)) == 101.5
