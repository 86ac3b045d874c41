import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from outputfloor.capital.ssfa import capital_rate, senior_attachment
from support import reference

pytestmark = pytest.mark.filterwarnings("error")
points, ks, ps = st.floats(0, 1), st.floats(0.001, 0.9), st.floats(0.05, 2)


@given(points, points, ks, ps)
def test_it_is_the_formula_of_the_regulation(one, other, k, p):
    low, high = sorted((one, other))
    assume(high - low > 1e-6 and abs(high - k) > 1e-6)
    assert capital_rate(low, high, k, p * k) == pytest.approx(reference.ssfa(low, high, k, p * k), abs=1e-8)


@given(st.floats(0.002, 0.05), ks, ps)
def test_the_attachment_is_that_of_plain_bisection(rate, k, p):
    expected = reference.attachment(lambda point: reference.ssfa(point, 1, k, p * k), rate)
    assert senior_attachment(rate, k, p * k) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("thickness", [1e-9, 1e-13, 1e-16, 0])
def test_a_very_thin_tranche_takes_the_rate_at_its_point(thickness):
    attachments = np.array([0.04, 0.16])
    assert capital_rate(attachments, attachments + thickness, 0.08, 0.08) == pytest.approx([1, np.exp(-1)], rel=1e-7)


@pytest.mark.parametrize("k", [1e-6, 1e-12, 1e-200, 0])
def test_k_near_zero(k):
    assert capital_rate(0, 1, k, 0.5 * k) == pytest.approx(1.5 * k, rel=1e-9, abs=1e-299)
    assert capital_rate(0.01, 1, k, 0.5 * k) == 0
    assert senior_attachment(0.012, k, 0.5 * k) == 0


def test_a_floor_in_proportion_to_a_tiny_k_keeps_its_precision():
    assert senior_attachment(1e-13, 1e-12, 1e-12) == pytest.approx(1e-12 * (1 + np.log(10)), rel=1e-9, abs=0)


def test_p_of_zero_is_a_cliff():
    assert capital_rate([0, 0.08], [0.16, 0.1], 0.08, 0) == pytest.approx([0.5, 0])
    assert senior_attachment(0.012, 0.08, 0) == pytest.approx((0.08 - 0.012) / (1 - 0.012))


def test_the_attachment_at_its_ends():
    already_under_the_floor, never_under_it, all_capital = senior_attachment(0.012, [0.005, 0.6, 1.3], [0.005, 0.6, 1])
    assert (already_under_the_floor, never_under_it, all_capital) == (0, 1, 1)


def test_a_missing_input_spoils_only_its_own_row():
    assert np.isnan(capital_rate(0.1, 1, [0.08, np.nan, 0.08], [0.08, 0.08, np.nan])).tolist() == [False, True, True]
    assert np.isnan(senior_attachment(0.01, [0.08, np.nan, 0.08], [0.08, 0.08, np.nan])).tolist() == [False, True, True]
