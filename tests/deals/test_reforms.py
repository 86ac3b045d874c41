"""Who gets what the proposals offer to senior tranches, and on which pools."""

import pytest

from support.deals import IRB_POOL, SA_POOL, analysed, formula, stack, weights

GRANULAR = IRB_POOL | {"n": 400}
THICK = stack(0.5, retained=(1, 0))


@pytest.mark.parametrize(("role", "floor"), [("originator", 0.12), ("sponsor", 0.15), ("investor", 0.15)])
def test_the_esas_lower_floor_is_for_originators(tmp_path, role, floor):
    analysis = analysed(tmp_path, GRANULAR, THICK, scenario="resilient-floor", role=role)
    assert weights(analysis)[0] == floor
    assert ("taken as met" if role == "originator" else f"As {role}") in analysis["warnings"][0]


@pytest.mark.parametrize(
    ("role", "stc", "attachment", "p"),
    [
        ("sponsor", False, 0.1, 0.6),
        ("investor", False, 0.1, 1),
        ("investor", False, 0.13, 1),
        ("investor", True, 0.1, 0.5),
        ("investor", True, 0.13, 0.3),
    ],
)
def test_the_commission_gives_investors_the_lower_p_only_on_resilient_sts(tmp_path, role, stc, attachment, p):
    """The senior is resilient from 1.5 times K_A, which is 12%."""
    tranches = stack(attachment, retained=(1, 0))
    analysis = analysed(tmp_path, SA_POOL | {"n": 400}, tranches, scenario="eu-2025-proposal", role=role, stc=stc)
    assert analysis["tranches"][0]["approaches"]["sec-sa"] == pytest.approx(
        {"k": 0.08, "p": p, "risk_weight": max(formula(attachment, 1, 0.08, p), 0.1)}
    )


@pytest.mark.parametrize(("life", "floor"), [(1, 0.05), (8, 0.07)])
def test_resilience_under_sec_irba_takes_the_deals_own_life(tmp_path, life, floor):
    """The senior must attach at 1.1 × (0.8% a year + 1.6%): 2.64% or 8.8%."""
    pool = GRANULAR | {"risk_weight_irb": 0.2, "pd": 0.02, "average_life": life}
    analysis = analysed(tmp_path, pool, stack(0.06, retained=(1, 0)), scenario="eu-2025-proposal", stc=True)
    assert weights(analysis)[0] == floor


@pytest.mark.parametrize(("largest", "floor"), [(1, 0.12), (4, 0.15)])
def test_one_large_obligor_costs_the_resilient_floor_however_high_n_is(tmp_path, largest, floor):
    loans = [f"{number},sme,{1 if number else largest},performing,1" for number in range(400)]
    (tmp_path / "loans.csv").write_text("\n".join(["obligor,class,ead,status,risk_weight_sa", *loans]))
    analysis = analysed(tmp_path, {"loans": "loans.csv"}, THICK, scenario="resilient-floor")
    assert analysis["pool"]["n"] > 200
    assert weights(analysis)[0] == floor


def test_a_pool_with_no_n_is_told_why_it_keeps_the_ordinary_floor(tmp_path):
    analysis = analysed(tmp_path, SA_POOL, THICK, scenario="resilient-floor")
    assert (weights(analysis)[0], "Without pool.n" in analysis["warnings"][0]) == (0.15, True)
