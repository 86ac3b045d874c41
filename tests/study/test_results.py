"""The tables' shape, and the study at its edges."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from outputfloor.scenarios import load_scenario, shipped_scenarios
from outputfloor.study import METRICS, StudyOptions, run_study
from outputfloor.study.dependencies import pool_columns
from outputfloor.study.metrics import RISK_MODEL_METRICS
from support.pool_frames import NO_BANDS, banded_panel, pool, pools_of

pytestmark = pytest.mark.filterwarnings("error")
STUDY = load_scenario("study")


def study(*rows, scenario=STUDY):
    return run_study(pools_of(*rows), NO_BANDS, scenario)


def test_the_tables_start_with_their_agreed_columns():
    results = study(pool())
    assert list(results.portfolios)[:7] == ["scenario", "asset_class", "lender", "view", "ead", "pd", "lgd"]
    assert list(results.portfolios)[28:32] == ["pool_switch_year", "securitisation_switch_year", "srt_irb", "srt_sa"]
    assert list(results.averages)[:4] == ["scenario", "asset_class", "view", "lenders"]
    assert list(results.averages)[4:27] == list(results.portfolios)[5:28]
    assert list(results.switch_grid)[:8] == [
        "scenario",
        "asset_class",
        "lender",
        "view",
        "side",
        "year",
        "floor",
        "ratio",
    ]


@pytest.mark.parametrize("name", shipped_scenarios())
def test_components_add_up_for_any_pool(name):
    random = np.random.default_rng(5)
    rows = [
        pool(asset_class, f"Bank {number}", view, *10 ** random.uniform([-6, -6, -2], [0.6, -0.3, 0]))
        for number in range(40)
        for asset_class in ("sme", "residential")
        for view in ("performing", "top")
    ]
    table = study(*rows, scenario=load_scenario(name)).portfolios
    irb = 1 + table.irb_el_component + table.irb_medium_component + table.irb_senior_component
    assert irb.tolist() == pytest.approx(table.multiplier_irb.tolist())
    sa = 1 + table.sa_medium_component + table.sa_senior_component
    assert sa.tolist() == pytest.approx(table.multiplier_sa.tolist())
    assert table.irb_attachment.between(0, 1).all()
    assert table.srt.notna().all()


@settings(max_examples=15)
@given(st.floats(0.4, 0.65))
def test_the_switch_year_is_the_first_above_one(weight):
    floors = [0.5, 0.55, 0.6, 0.65, 0.7, 0.725]
    expected = next((year for year, floor in enumerate(floors, 1) if floor * 0.85 / weight > 1 + 1e-10), np.nan)
    assert study(pool(rw=weight)).portfolios.pool_switch_year.item() == pytest.approx(expected, nan_ok=True)


def test_a_ratio_of_exactly_one_does_not_switch():
    assert study(pool(rw=0.4675)).portfolios.pool_switch_year.item() == 3


def test_a_pool_already_under_the_floor_is_all_senior():
    result = study(pool("residential", rw=0.03, pd=0.001, lgd=0.1)).portfolios.iloc[0]
    assert [result.irb_attachment, result.sec_rw_irb, result.retained_irb] == pytest.approx([0, 0.15, 5])
    assert (result.srt_irb, result.capital_relief) == ("fail", 0)


def test_an_empty_view_has_no_figures_and_no_say_in_the_average():
    results = study(pool(lender="Empty", rw=None, pd=None, lgd=None, ead=0), pool())
    assert results.portfolios.iloc[0][["pool_rw_sa", "sec_rw_sa", "sec_rw_irb", "srt_irb", "held_rw"]].isna().all()
    assert results.averages[["lenders", "pool_rw_irb"]].values.tolist() == [[1, 0.5]]
    assert results.notes.lender.tolist() == ["Empty"]


def test_a_nil_risk_weight_gives_no_infinity():
    results = study(pool(lender="Nil", rw=0), pool())
    assert not any(np.isinf(frame.select_dtypes("number")).any().any() for frame in results.frames().values())
    assert results.averages.multiplier_irb.item() == results.portfolios.multiplier_irb[1]


def test_no_pools_give_empty_tables():
    assert {len(frame) for frame in run_study(pd.DataFrame(), NO_BANDS, STUDY).frames().values()} == {0}


def test_a_missing_pd_costs_only_what_needs_it():
    results = study(pool(lender="No PD", rw=0.2, pd=None, override_rw_sa=0.6), pool(rw=0.4), pool(lender="C", rw=0.6))
    lacking, complete, average = results.portfolios.iloc[0], results.portfolios.iloc[1:], results.averages.iloc[0]
    assert lacking[["k_irb", "sec_rw_irb", "srt_irb", "srt_sa", "securitisation_switch_year", "held_rw"]].isna().all()
    assert [lacking.pool_switch_year, lacking.sec_rw_sa] == pytest.approx([1, 1.2])
    assert [average.lenders, average.securitised_lenders, average.srt_irb_passes] == [3, 2, 2]
    assert [average.pool_rw_irb, average.sec_rw_sa] == pytest.approx([0.4, complete.sec_rw_sa.mean()])
    first_year = results.switch_grid.query("lender == 'Average' and year == 1").ratio.tolist()
    assert first_year == pytest.approx([0.5 * 2.3 / 1.2, 0.5 * complete.sec_rw_sa.sum() / complete.sec_rw_irb.sum()])


def test_overrides():
    result = study(pool(override_rw_sa=0.6, override_n=20, override_maturity=2)).portfolios.iloc[0]
    assert [result.k_sa, result.p_senior] == pytest.approx([0.048, 0.11 + 2.61 / 20 - 2.91 * 0.048 + 0.68 * 0.4 + 0.14])


def test_close_calls_follow_the_rounding():
    """The pool switches in year 3 below a weight of 51%, and passes under IRB above one of about 29%."""
    rows = [
        pool(lender=f"{rw} {margin}", rw=rw, rw_rounding=margin) for rw in (0.507, 0.29) for margin in (0.005, 1e-5)
    ]
    table = study(*rows).portfolios
    assert table.pool_switch_close.tolist() == [True, False, False, False]
    assert table.srt_irb_close.tolist() == [False, False, True, False]
    assert study(rows[0]).averages.pool_switch_close.item()


def test_a_close_call_is_empty_where_there_is_no_call_to_make():
    flags = ["pool_switch_close", "securitisation_switch_close", "srt_irb_close", "srt_sa_close"]
    table = study(pool(view="all"), pool(lender="No PD", pd=np.nan), pool(lender="Never", rw=1.4)).portfolios
    assert table[flags].isna().to_numpy().tolist() == [[True] * 4, [False, True, True, True], [False] * 4]
    assert np.isnan(table.pool_switch_year.iloc[-1])


@pytest.mark.parametrize("name", ["pd", "lgd"])
def test_rounding_of_pd_or_lgd_alone_can_make_a_close_call(name):
    def portfolio(value, margin=0):
        return study(pool(**{name: value, f"{name}_rounding": margin})).portfolios.iloc[0]

    low, high = {"pd": (0.01, 0.03), "lgd": (0.3, 0.5)}[name]
    assert portfolio(low).securitisation_switch_year != portfolio(high).securitisation_switch_year
    assert portfolio((low + high) / 2, (high - low) / 2).securitisation_switch_close
    assert not portfolio((low + high) / 2, (high - low) / 2).pool_switch_close


THREE = (
    pool(lender="A", rw=0.2, ead=100, currency="EUR", country="DE"),
    pool(lender="B", rw=0.4, ead=300, currency="EUR", country="DE"),
    pool(lender="C", rw=0.9, ead=50, currency="GBP", country="GB"),
)


def test_spread_and_countries():
    results = study(*THREE)
    spread = results.spread.query("metric == 'pool_rw_irb'").iloc[0]
    assert spread["lenders":"maximum"].tolist() == pytest.approx([3, 0.2, 0.3, 0.4, 0.65, 0.9])
    assert (spread.lowest_lender, spread.highest_lender) == ("A", "C")
    assert results.by_country.set_index("country").pool_rw_irb.to_dict() == pytest.approx({"DE": 0.3, "GB": 0.9})


def test_ead_weights_never_mix_currencies():
    def weighted(*options, pools=THREE):
        results = run_study(pd.DataFrame(pools), NO_BANDS, STUDY, StudyOptions(*options))
        return results.ead_weighted.set_index("currency").pool_rw_irb.to_dict()

    assert weighted() == weighted("EUR", {"USD": 0.9}) == pytest.approx({"EUR": 0.35, "GBP": 0.9})
    assert weighted("EUR", {"GBP": 2}) == pytest.approx({"EUR": (20 + 120 + 90) / 500})
    assert weighted("EUR", {"GBP": 2}, pools=[pool()]) == {}


def test_results_do_not_depend_on_the_order_of_bands():
    pools, bands = banded_panel()
    shuffled = run_study(pools, bands.sample(frac=1, random_state=1), STUDY)
    pd.testing.assert_frame_equal(shuffled.by_year, run_study(pools, bands, STUDY).by_year)


def test_each_figure_names_the_pool_columns_behind_it():
    columns = pool_columns(study(pool("corporate")))
    assert columns["k_irb"] == ["lgd", "pd", "pool_rw_irb"]
    assert columns["k_sa"] == ["ead", "given_rw_sa", "override_rw_sa", "pool_rw_irb"]


def test_the_docs_define_every_metric_as_the_code_does():
    page = (Path(__file__).parents[2] / "docs" / "method.md").read_text(encoding="utf-8")
    assert [
        name
        for name, metric in (METRICS | RISK_MODEL_METRICS).items()
        if f"| `{name}` | {metric.meaning} |" not in page
    ] == []
