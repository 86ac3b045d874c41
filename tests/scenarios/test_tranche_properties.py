"""What must hold for every formula and floor."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputfloor.scenarios import load_scenario, shipped_scenarios, tranche_weights

pytestmark = pytest.mark.filterwarnings("error")
STUDY = load_scenario("study")

three_points = st.lists(st.floats(0, 1), min_size=3, max_size=3).map(sorted)
deals = st.fixed_dictionaries(
    {
        "approach": st.sampled_from(["sec_irba", "sec_sa"]),
        "k": st.floats(0, 1),
        "senior": st.booleans(),
        "stc": st.booleans(),
        "retail": st.booleans(),
        "lgd": st.floats(0, 1),
        "n": st.floats(1, 1000),
        "maturity": st.floats(0.5, 10),
        "w": st.floats(0, 0.3),
    }
)


@pytest.mark.parametrize("name", shipped_scenarios())
@given(three_points, deals)
def test_bounds_monotony_and_additivity(name, points, deal):
    low, middle, high = points
    result = tranche_weights(
        load_scenario(name), attachment=[low, low, middle], detachment=[high, middle, high], **deal
    )
    whole, _, upper = result.risk_weight
    assert (result.floor <= result.risk_weight + 1e-12).all()
    assert (result.risk_weight <= 12.5 + 1e-12).all()
    assert upper <= whole + 1e-9
    whole_capital, *parts = result.formula_weight * [high - low, middle - low, high - middle]
    assert sum(parts) == pytest.approx(whole_capital, abs=1e-9)


def test_a_mixed_array_gives_each_row_what_it_gets_alone():
    random, size = np.random.default_rng(3), 150_000
    rows = {flag: random.random(size) < 0.5 for flag in ("senior", "stc", "retail")}
    rows |= {name: random.uniform(0.01, 0.2, size) for name in ("attachment", "k", "lgd")}
    rows |= {"n": random.uniform(5, 50, size)}
    together = tranche_weights(STUDY, "sec_irba", detachment=0.3, maturity=4, **rows).risk_weight
    for row in [*range(20), *range(size - 20, size)]:
        alone = {name: values[row] for name, values in rows.items()}
        assert tranche_weights(STUDY, "sec_irba", detachment=0.3, maturity=4, **alone).risk_weight == together[row]


def test_only_a_needed_input_is_missed():
    pool = {"lgd": [0.4, 0.4, np.nan], "retail": [True, False, True], "maturity": 3}
    assert np.isnan(tranche_weights(STUDY, "sec_irba", 0.1, 0.2, 0.08, **pool).risk_weight).tolist() == [0, 1, 1]
    assert not np.isnan(tranche_weights(STUDY, "sec_sa", 0.1, 0.2, 0.08, **pool).risk_weight).any()


def test_too_many_loans_of_unknown_status_give_the_highest_weight():
    weights = tranche_weights(STUDY, "sec_sa", 0.9, 1, 0.02, senior=True, unknown_share=[0.05, 0.051]).risk_weight
    assert weights.tolist() == [0.15, 12.5]


def test_maturity_is_held_between_one_and_five_years():
    p = tranche_weights(STUDY, "sec_irba", 0.1, 0.2, 0.02, retail=True, lgd=0.5, maturity=[0.2, 30]).p
    assert p == pytest.approx([-5.78 * 0.02 + 0.55 * 0.5 + 0.27 * years for years in (1, 5)])
