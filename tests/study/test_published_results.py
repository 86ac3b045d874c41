"""The 2022 study's own results, from its inputs."""

import numpy as np
import pandas as pd
import pytest

from outputfloor.scenarios import load_scenario
from outputfloor.study import run_study
from outputfloor.study.worked_example import WorkedExample
from support.pool_frames import NO_BANDS, published_pools


@pytest.fixture(scope="module")
def results(shared):
    return run_study(published_pools(shared), NO_BANDS, load_scenario("study"))


def test_every_published_average(shared, results):
    expected = pd.read_csv(shared / "study" / "expected_averages.csv")
    averages = results.averages.set_index(["asset_class", "view"])
    expected["ours"] = [averages.loc[(row.asset_class, row.view), row.metric] for row in expected.itertuples()]
    assert len(expected) == 168
    assert expected[~((expected.ours - expected.value).abs() <= expected.tolerance)].to_dict("records") == []


def test_every_published_switch_grid_cell(shared, results):
    expected = pd.read_csv(shared / "study" / "expected_switch_grids.csv")
    cells = expected.merge(results.switch_grid, "left", ["asset_class", "lender", "view", "side", "year"])
    assert len(cells) == 978
    assert cells[~((cells.ratio_x - cells.ratio_y).abs() <= 0.011)].to_dict("records") == []


@pytest.mark.parametrize(
    ("asset_class", "lenders", "performing", "top"),
    [
        ("corporate", 15, [14, 0], [15, 0]),
        ("sme", 10, [10, 1], [10, 0]),
        ("residential", 16, [0, 0], [0, 0]),
        ("retail_other", 8, [7, 5], [7, 1]),
    ],
)
def test_published_pass_counts(results, asset_class, lenders, performing, top):
    for view, counts in (("performing", performing), ("top", top)):
        where = f"asset_class == '{asset_class}' and view == '{view}'"
        average, portfolios = results.averages.query(where).iloc[0], results.portfolios.query(where)
        assert [average.lenders, average.srt_irb_passes, average.srt_sa_passes] == [lenders, *counts]
        assert [(portfolios[test] == "pass").sum() for test in ("srt_irb", "srt_sa")] == counts


def test_mortgage_senior_components_of_section_11_3_1(results):
    averages = results.averages.query("asset_class == 'residential' and view != 'all'")
    assert averages.at_k_senior_component.tolist() == pytest.approx([1.44, 1.24], abs=0.01)
    assert (results.portfolios.at_k_medium_component.dropna() > -1e-12).all()


def test_appendix_9():
    example = WorkedExample(load_scenario("study"), 0.75, 0.02, 0.5, 0.6)
    assert example.attachment == pytest.approx(0.1284, abs=5e-5)
    assert [100 * capital for *_, capital in example.tranches] == pytest.approx([6, 1, 3.154, 1.046], abs=5e-4)
    assert example.multiplier * 6 == pytest.approx(6 + 1 + 3.154 + 1.046, abs=1e-3)
    assert example.curve(0.05, 0.15)[1][::50] == pytest.approx(12.5 * np.exp([0, -0.03 / 0.042, -0.08 / 0.042]))
