import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.stats import norm

from outputfloor.capital.risk_model import neutral_pool, stressed_pool

TRANCHES = [(0.0, 0.03), (0.03, 0.08), (0.08, 0.15), (0.15, 1.0)]


def simulated_pool_losses(pd, lgd, rho, rho_star, years, risk_premium, trials=40_000, loans=20_000):
    """Each borrower's credit quality is a sum of yearly shocks. The bank's factor is stressed in the first year."""
    random = np.random.default_rng(2002)
    bank = random.standard_normal((trials, years))
    bank[:, 0] = norm.ppf(0.001)
    own = random.standard_normal((trials, years))
    shared = np.sqrt(rho) * bank + np.sqrt((1 - rho) * rho_star) * own
    shared[:, 1:] -= risk_premium
    barrier = np.sqrt(years) * norm.ppf(1 - (1 - pd) ** years)
    individual_spread = np.sqrt(years * (1 - rho) * (1 - rho_star))
    defaults = random.binomial(loans, norm.cdf((barrier - shared.sum(axis=1)) / individual_spread))
    return lgd * defaults / loans


@pytest.mark.parametrize(("years", "rho_star"), [(1, 0.05), (1, 0.2), (3, 0.05), (3, 0.2), (5, 0.1)])
def test_the_closed_form_agrees_with_a_seeded_simulation(years, rho_star):
    losses = simulated_pool_losses(0.0159, 0.45, 0.15, rho_star, years, 0.4)
    pool = stressed_pool(0.0159, 0.45, 0.15, rho_star, confidence=0.999, years=years, risk_premium=0.4)
    assert pool.capital == pytest.approx(losses.mean(), rel=0.01)
    for attachment, detachment in TRANCHES:
        lost = np.clip((losses - attachment) / (detachment - attachment), 0, 1)
        noise = 4 * lost.std() / np.sqrt(len(lost)) + 1e-5
        assert pool.tranche_capital(attachment, detachment) == pytest.approx(lost.mean(), abs=noise)
        assert pool.thin_capital(attachment) == pytest.approx((losses > attachment).mean(), abs=0.01)


pools = st.builds(
    lambda share, lgd, rho, rho_star, years: neutral_pool(share * lgd, lgd, rho, rho_star, years=years),
    st.floats(0.001, 0.9), st.floats(0.05, 1), st.floats(0, 0.3), st.floats(0.01, 0.5), st.floats(1, 7),
)  # fmt: skip


@given(pools, st.floats(0.001, 0.99))
def test_tranching_neither_adds_nor_frees_capital(pool, point):
    junior, senior = pool.tranche_capital(0, point), pool.tranche_capital(point, 1)
    assert point * junior + (1 - point) * senior == pytest.approx(pool.capital, abs=1e-10)
    assert senior <= pool.thin_capital(point) + 1e-9 <= junior + 2e-9


@given(pools, st.floats(0, 0.5), st.floats(0.01, 0.5))
def test_a_thick_tranche_is_the_mean_of_its_thin_ones(pool, attachment, thickness):
    top = max(attachment, min(attachment + thickness, float(pool.lgd)))
    integral = quad(pool.thin_capital, attachment, top, epsabs=1e-9, limit=200)[0]
    assert pool.tranche_capital(attachment, attachment + thickness) == pytest.approx(integral / thickness, abs=1e-5)


def test_a_tranche_at_the_pools_median_loss():
    assert neutral_pool(0.25, 0.5, 0.1, 0.2).thin_capital(0.25) == pytest.approx(0.5)
    assert neutral_pool(0.25, 0.5, 0.1, 0.2).tranche_capital(0.25, 0.5) == pytest.approx(np.arcsin(0.2**0.5) / np.pi)
