import numpy as np
import pytest

from outputfloor.capital.risk_model import best_fitting_p, neutral_pool, scaling_factor
from outputfloor.rules.calibration import calibrate_floor, floor_multiples, published_curves, published_pools
from outputfloor.scenarios import load_scenario
from support.published import agrees, published_rows


def test_the_papers_floor_calibration(shared):
    for case in published_rows(shared, "cases/calibration_floor"):
        pool = published_pools({"a": "research", "b": "calibration"}[case["panel"]])[case["asset"]]
        assert list(pool) == [float(case[name]) for name in pool._fields]
        found = calibrate_floor(pool, load_scenario("study"))
        floor = found.floors[floor_multiples().index(float(case["gamma"] or 1))]
        results = {"basel_rho": found.basel_rho, "k_irb": found.k, "floor": floor, "floor_over_k_irb": floor / found.k}
        assert agrees(100 * results[case["quantity"].removesuffix("_pct")], case), case


@pytest.mark.parametrize(("p", "surcharge", "published"), [(1, 0.3, 0.65), (1, 0.15, 0.575), (0.5, 0.15, 0.767)])
def test_the_papers_scaling_factors(p, surcharge, published):
    assert scaling_factor(p, surcharge) == pytest.approx(published, abs=5e-4)


def test_the_fits_to_the_papers_two_curves_bracket_its_choice_of_p():
    low, high = (best_fitting_p(curve, 0.3) for curve in published_curves(load_scenario("study")))
    assert 0.5 < low < 1 < high < 1.5


def test_no_neighbouring_p_fits_better():
    pool = neutral_pool(0.05, 0.4, 0.15, 0.1, years=3)
    points = np.linspace(0.05, 0.5, 5000)

    def misfit(p):
        k = 1.3 * 0.05 / (1 + p)
        return ((np.minimum(1, np.exp((1 - points / k) / p)) - pool.thin_capital(points)) ** 2).sum()

    best = best_fitting_p(pool, 0.3)
    assert misfit(best) < min(misfit(best - 0.05), misfit(best + 0.05))


def test_the_end_of_the_search_is_not_passed_off_as_a_fit():
    assert np.isnan(best_fitting_p(neutral_pool(0.1, 0.4, 0.3, 0.6), 0.0))
