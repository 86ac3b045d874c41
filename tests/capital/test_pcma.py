import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from outputfloor.capital import pcma
from support import reference

STEPS, WEIGHTS = [1, 2, 4], [12.5, 4, 1]


def test_a_tranche_weighs_the_mean_of_its_steps():
    # From 5% to 25% with K of 10%: a quarter in the first step, half in the second, a quarter in the third.
    assert pcma.risk_weight(0.05, 0.25, 0.1, STEPS, WEIGHTS, 0.1) == pytest.approx(12.5 / 4 + 4 / 2 + 1 / 4)
    assert pcma.risk_weight([0.15, 0.5], [0.15, 0.5], 0.1, STEPS, WEIGHTS, 0.1) == pytest.approx([4, 0.1])


@given(st.floats(0.001, 0.6), st.floats(0.05, 6))
def test_the_attachment_is_that_of_plain_bisection(k, weight):
    assume(min(abs(weight - level) for level in [*WEIGHTS, 0.1]) > 1e-3)
    expected = reference.attachment(lambda point: reference.pcma(point, 1, k, STEPS, WEIGHTS, 0.1), weight)
    assert pcma.senior_attachment(weight, k, STEPS, WEIGHTS, 0.1) == pytest.approx(expected, abs=1e-7)


def test_a_senior_at_the_top_weight_attaches_at_the_last_step():
    assert pcma.senior_attachment(0.1, [0.05, 0.3], STEPS, WEIGHTS, 0.1) == pytest.approx([0.2, 1])
    assert np.isnan(pcma.senior_attachment(0.1, np.nan, STEPS, WEIGHTS, 0.1))


@given(st.floats(0.01, 3))
def test_derived_rates_hold_the_target_surcharge(surcharge):
    rates = pcma.geometric_rates(STEPS, surcharge)
    assert rates @ [1, 1, 2] == pytest.approx(1 + surcharge)
    assert rates[0] == 1
    assert (np.diff(rates) <= 1e-12).all()
